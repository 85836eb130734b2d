//! The manual's page of diagnostics: it has every code, and each example draws its own.

use crate::support::{Run, Scratch, copy_folder, hornpipe, root, rust_files, shell};
use std::collections::BTreeSet;

/// No input causes these.
const OF_THE_MACHINE: [&str; 1] = ["repl"];

fn entries() -> Vec<(String, String)> {
    let page = std::fs::read_to_string(root().join("docs/diagnostics.md")).unwrap();
    let entry = |text: &str| {
        let (code, rest) = text.split_once('\n').unwrap();
        (code.to_owned(), rest.split("```").nth(1).expect(code).to_owned())
    };
    page.split("\n### ").skip(1).map(entry).collect()
}

#[test]
fn every_code_in_the_source_has_an_entry() {
    let listed: BTreeSet<String> = entries().into_iter().map(|(code, _)| code).collect();
    let mut raised = BTreeSet::new();
    for path in rust_files("compiler/src") {
        let text = std::fs::read_to_string(path).unwrap();
        for maker in ["Diagnostic::error(", "Diagnostic::warning(", "Diagnostic::note("] {
            let codes = text.split(maker).skip(1).filter_map(|rest| rest.trim().strip_prefix('"'));
            raised.extend(codes.map(|rest| rest.split('"').next().unwrap().to_owned()));
        }
    }
    assert!(raised.len() > 50);
    let missing: Vec<_> = raised.difference(&listed).collect();
    assert!(missing.is_empty(), "add to docs/diagnostics.md: {missing:?}");
}

#[test]
fn every_example_draws_its_diagnostic() {
    let mut failures = String::new();
    for (code, example) in entries().iter().filter(|(code, _)| !OF_THE_MACHINE.contains(&&**code)) {
        let (scratch, mut said) = (Scratch::new(), String::new());
        if example.contains("samples/") {
            copy_folder(&root().join("samples"), &scratch.path("samples"));
        }
        for step in example.split("\n$ ").skip(1) {
            match step.strip_prefix("cat ").and_then(|file| file.split_once('\n')) {
                Some((name, text)) => drop(scratch.write(name, format!("{text}\n"))),
                None => said += &shell(step, &scratch).run().stderr,
            }
        }
        if !said.contains(&format!("[{code}]")) {
            failures += &format!("{code}:\n{said}\n");
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn explain_prints_an_entry() {
    let text = hornpipe().args(["explain", "--code", "singleton-variable"]).run().quiet();
    assert!(text.contains("    greet(Name) :- write(Nmae).") && text.ends_with("`_`.\n"), "{text}");
    let error = hornpipe().args(["explain", "--code", "singleton"]).run().error();
    assert!(error.contains("the nearest is `singleton-variable`"), "{error}");
}
