//! `compile --to prolog`. Each case prints its results from `main/0`.

use crate::support::{Run, Scratch, files_in, gprolog, hornpipe, swipl};
use std::path::Path;

/// The Prolog that `path` compiles to, with no diagnostic.
pub fn compile(path: &Path, options: &[&str]) -> String {
    hornpipe().args(["compile", "--to", "prolog"]).args(options).arg(path).run().quiet()
}

/// Checks that `text` loads without warnings, and that its `main/0` prints what that of the
/// program at `path` prints. GNU Prolog runs the cases whose names do not end in `_swi`.
pub fn assert_same_behaviour(path: &Path, text: &str) {
    let scratch = Scratch::new();
    let output = scratch.write("out.pl", text);
    let expected = swipl(&[path], "main").run().success();
    assert!(!expected.is_empty());
    assert_eq!(swipl(&[&output], "main").run().quiet(), expected, "{path:?}\n{text}");
    if !path.to_string_lossy().ends_with("_swi.pl") {
        let printed = gprolog(&output, "main").run().quiet();
        let from_program = printed.lines().skip(2).collect::<Vec<_>>();
        assert_eq!(from_program, expected.lines().collect::<Vec<_>>(), "{path:?}");
    }
}

#[test]
fn the_output_is_readable_and_stable() {
    for path in files_in("tests/cases/prolog", "pl") {
        let text = compile(&path, &[]);
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), text);
        let scratch = Scratch::new();
        let code = |text: &str| -> Vec<String> {
            text.lines()
                .filter(|line| !line.starts_with('%') && !line.is_empty())
                .map(String::from)
                .collect()
        };
        assert_eq!(code(&compile(&scratch.write("again.pl", &text), &[])), code(&text));
    }
}

#[test]
#[ignore = "needs SWI-Prolog and GNU Prolog"]
fn the_output_behaves_as_the_input() {
    for path in files_in("tests/cases/prolog", "pl") {
        assert_same_behaviour(&path, &compile(&path, &[]));
    }
}

#[test]
fn compiling_runs_no_goal() {
    let scratch = Scratch::new();
    scratch.write("in.pl", ":- open(made, write, S), close(S).\n:- initialization(halt(7)).");
    scratch.hornpipe().args(["compile", "--to", "prolog", "in.pl"]).run().success();
    assert!(!scratch.path("made").exists());
}

#[test]
fn declarations_reach_the_program() {
    use hornpipe::horn::{Determinism, Mode};
    let loaded = hornpipe::load::load_text(
        ":- op(1150, fx, function). function(_).
        :- function p/3: [2,1]. :- function q/1. :- function r/2: [].
        :- type tree(A) = leaf(A) ; node(tree(A), tree(A)).
        %! p(+Xs:list(integer), -Sum:integer,
        %!   ?Rest) is semidet.
        %   Adds up.
        p(_, _, _).
        %! This is (just) prose.
        q(type). r(type, X) :- X = type(type).",
    );
    assert_eq!(loaded.diagnostics, []);
    let predicates = &loaded.program.predicates;
    let results: Vec<_> =
        predicates.values().map(|p| p.function.clone().unwrap().results).collect();
    assert_eq!(results, [vec![0, 1], vec![0], vec![]]);
    assert!(loaded.program.directives.is_empty() && predicates[1].modes.is_empty());
    assert_eq!(loaded.program.types[0].constructors.len(), 2);
    let mode = &predicates[0].modes[0];
    let modes: Vec<Mode> = mode.arguments.iter().map(|argument| argument.mode).collect();
    assert_eq!(modes, [Mode::Input, Mode::Output, Mode::Either]);
    assert_eq!(mode.arguments[0].annotation.as_ref().unwrap().to_string(), "list(integer)");
    assert_eq!(
        (mode.determinism, &mode.text[..]),
        (Some(Determinism::Semidet), &["Adds up.".to_owned()][..])
    );
}
