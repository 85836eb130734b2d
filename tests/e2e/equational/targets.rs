//! The Horn program in SWI-Prolog, Curry and native code, against Maude and known values.

use super::{REVERSE, load, on_file, sample, term};
use crate::support::{Run, Scratch, curry_tool, files_in, hornpipe, root, swipl};
use hornpipe::equational::horn;
use hornpipe::native::{Tier, tiers};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A law that is proved, a rule that is needed, and functions named like built-in predicates.
const MIXED: &str = "
    append(nil, X) -> X.
    append(cons(I, X), Y) -> cons(I, append(X, Y)).
    rev(nil) -> nil.
    rev(cons(I, X)) -> append(rev(X), cons(I, nil)).
    rev(rev(X)) -> X.
    same(X) -> rev(rev(X)).
    open(seal(X)) -> X.
    seal(nil) -> nil.
    post(X) -> seal(rev(X)).
    deliver(X) -> open(post(X)).
    sort(X) -> X.
    length(nil) -> z.
    length(cons(I, X)) -> s(length(sort(X))).";

const GOAL: &str = "deliver(cons(a, cons(b, nil)), R)";

#[test]
fn no_rule_is_dropped_in_silence() {
    let output = on_file("compile", "a.eq", MIXED, &["--to", "prolog"]);
    let notes: Vec<&str> = output.stderr.lines().collect();
    let expected = [
        ("6:5", "follows from"),
        ("8:5", "open_seal/2"),
        ("12:5", "sort_p/2"),
        ("13:5", "length_p/2"),
    ];
    assert_eq!(notes.len(), expected.len(), "{notes:?}");
    for (note, (place, words)) in notes.iter().zip(expected) {
        assert!(note.starts_with(&format!("a.eq:{place}: note")) && note.contains(words), "{note}");
    }
    assert!(output.success().contains("\nsame(X, X).\n"));
}

#[test]
fn a_translation_that_would_explode_is_refused() {
    // Each rule has a left side of its own shape, and any term may be rewritten by any of them.
    let tree = |bits: usize| {
        let wrap = |inner, bit: usize| match (bits >> bit) & 1 {
            0 => format!("ap({inner}, k)"),
            _ => format!("ap(k, {inner})"),
        };
        (0..9).fold("X".to_owned(), wrap)
    };
    let rule = |n: usize| format!("{} -> {}.\n", tree(n), tree((n * 7 + 1) % 512));
    let rules: String = (0..512).map(rule).collect();
    let message = on_file("compile", "a.eq", &rules, &["--to", "prolog"]).error();
    assert!(message.contains("in too many ways") && message.lines().count() == 1, "{message}");
    assert_eq!(on_file("run", "a.eq", &rules, &["--eval", "k"]).quiet(), "k\n");
}

#[test]
fn every_transformation_keeps_the_values() {
    for options in
        [&[][..], &["--cps"], &["--fuse"], &["--transform", "demand"], &["--search", "fair"]]
    {
        let run =
            |goal| on_file("run", "a.eq", MIXED, &[&["-g", goal], options].concat()).success();
        assert_eq!(run(GOAL), "R = cons(b,cons(a,nil))\n", "{options:?}");
        assert_eq!(
            run("open(seal(cons(a, nil)), R), sort(R, S)"),
            "R = cons(a,nil), S = cons(a,nil)\n"
        );
        let term = ["--eval", "cons(open(seal(nil)), deliver(cons(a, nil)))"];
        let value = on_file("run", "a.eq", MIXED, &[&term, options].concat()).success();
        assert_eq!(value, "cons(nil,cons(a,nil))\n", "{options:?}");
        let mut splits: Vec<String> =
            run("append(X, Y, cons(a, nil))").lines().map(String::from).collect();
        splits.sort();
        assert_eq!(splits, ["X = cons(a,nil), Y = nil", "X = nil, Y = cons(a,nil)"], "{options:?}");
    }
    let goal = ["-g", "findall(X, append(X, _, cons(a, nil)), Xs)"];
    assert_eq!(on_file("run", "a.eq", MIXED, &goal).quiet(), "X = _A, Xs = [nil,cons(a,nil)]\n");
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_prolog_runs_both_ways() {
    let scratch = Scratch::new();
    let goal = format!(
        "forall({GOAL}, writeln(R)), forall(append(X, _, cons(a, nil)), writeln(X)), \
         once(rev(L, cons(a, cons(b, nil)))), writeln(L), length_p(L, N), writeln(N)"
    );
    for options in [&[][..], &["--cps"]] {
        let text = on_file("compile", "a.eq", MIXED, &[&["--to", "prolog"], options].concat());
        let printed = swipl(&[&scratch.write("a.pl", text.success())], &goal).run().quiet();
        assert_eq!(
            printed,
            "cons(b,cons(a,nil))\nnil\ncons(a,nil)\ncons(b,cons(a,nil))\ns(s(z))\n"
        );
    }
}

#[test]
#[ignore = "needs the Curry tools"]
fn the_curry_has_the_values() {
    let scratch = Scratch::new();
    let sorted = sample(REVERSE) + "deliver(X) -> rev(rev(rev(X))).";
    for rules in [MIXED, &sorted] {
        let text = on_file("compile", "Main.eq", rules, &["-g", GOAL]).success();
        let module = scratch.write("Main.curry", text);
        let output = curry_tool("sprite-exec").arg(module).current_dir(scratch.path("")).run();
        assert_eq!(output.success(), "Cons B (Cons A Nil)\n");
    }
}

#[test]
fn the_functions_of_the_workloads_are_native_functions() {
    for file in files_in("tests/bench/rewriting", "eq") {
        let (system, sorts) =
            load("a.eq", &std::fs::read_to_string(&file).unwrap()).equations.unwrap();
        for (key, tier) in tiers(&horn::translate(&system, &sorts, None, Default::default()).0) {
            let is_function =
                matches!(&tier, Tier::Function(results) if results.contains(&(key.arity - 1)));
            assert!(is_function, "{file:?}: {key} is {tier:?}");
        }
    }
}

#[test]
#[ignore = "needs Maude"]
fn an_executable_gives_maudes_normal_forms() {
    let scratch = Scratch::new();
    let program = scratch.build(&[&root().join("tests/bench/rewriting/sorting.eq")], &[]);
    let module = sample("tests/bench/rewriting/sorting.maude");
    let input = "cons(s(s(z)), cons(z, cons(s(s(s(z))), cons(s(z), nil))))";
    for (name, args) in [("isort", input), ("alternate", input), ("input", "s(s(s(z)))")] {
        let script = module.replace("reduce result", &format!("reduce {name}({args})"));
        let printed =
            Command::new("maude").args(["-no-banner", "-no-wrap"]).run_with(&script, 60).quiet();
        let expected =
            term(printed.split_once("\nresult ").unwrap().1.split(['\n', ':']).nth(1).unwrap());
        let goal = format!("{name}({args}, R)");
        let found = Command::new(&program).args(["-g", &goal]).run().quiet();
        assert_eq!(found, format!("R = {expected}\n"));
    }
}

fn systems(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            systems(&path, found);
        } else if path
            .extension()
            .is_some_and(|own| ["eq", "trs", "ari", "xml"].iter().any(|e| own == *e))
        {
            found.push(path);
        }
    }
}

/// Translates the systems under the folder that `HORNPIPE_TRS_FOLDER` names, else our samples.
#[test]
#[ignore = "needs SWI-Prolog"]
fn a_folder_of_systems_translates_and_loads() {
    let folder = std::env::var_os("HORNPIPE_TRS_FOLDER").map(PathBuf::from);
    let (mut files, scratch) = (Vec::new(), Scratch::new());
    systems(&folder.unwrap_or_else(|| root().join("samples/equational")), &mut files);
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for file in &files {
        let compile = |target| {
            hornpipe()
                .args(["compile", "--message-format", "short", "--to", target])
                .arg(file)
                .run()
        };
        let (clusters, prolog) = (compile("cluster"), compile("prolog"));
        let verdict = match (clusters.code, prolog.code) {
            (Some(2), Some(2)) if !clusters.stderr.contains("panicked") => {
                format!("refused: {}", clusters.stderr.trim_end().rsplit_once(' ').unwrap().1)
            }
            (Some(0), Some(2)) if prolog.stderr.ends_with("[limit]\n") => {
                "not recursive, and too large for Horn clauses".into()
            }
            (Some(0), Some(0)) => {
                let sequents = load("a.cluster", &clusters.stdout).clusters.sequents;
                let is_recursive = sequents.iter().all(|sequent| sequent.conclusion.len() == 1);
                let loading = swipl(&[&scratch.write("a.pl", &prolog.stdout)], "true").run();
                match (loading.code == Some(0) && loading.stderr.is_empty(), is_recursive) {
                    (true, true) => "recursive, and loads".into(),
                    (true, false) => "not recursive, and loads".into(),
                    (false, _) => format!("FAULT: {file:?}: {}", loading.stderr),
                }
            }
            _ => format!("FAULT: {file:?}: {}", prolog.stderr.lines().last().unwrap_or_default()),
        };
        *counts.entry(verdict).or_default() += 1;
    }
    println!("{} files: {counts:#?}", files.len());
    assert!(!files.is_empty() && counts.keys().all(|verdict| !verdict.starts_with("FAULT")));
}
