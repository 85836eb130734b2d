//! `compile --to prolog`. Each case prints its results from `main/0`.

use crate::support::{Run, Scratch, files_in, gprolog, hornpipe, on_text, swipl};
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

#[test]
fn every_form_of_mode_line_adds_a_method_and_changes_none() {
    let source = "/** sum(+A:integer, -B:integer) is det.\n\nAdds nothing.\n*/\nsum(A, A).
        %! sum(+A:atom, -B:atom, -C:atom) is det.\nsum(A, A, A).
        %! user:query(+A:integer) is semidet.\nquery(1).
        %! word(-W:atom)// is det.\nword(a) --> [].
        %! long(-A:integer,\n%   +B:integer) is det.\nlong(1, a). long(2, b).";
    let rust = on_text("p.pl", source, "compile", &["--to", "rust"]).quiet();
    for method in [
        "fn sum(&mut self, a: &str)",
        "fn sum_1(&mut self, a: i64)",
        "/// Adds nothing.",
        "fn query_1(&mut self, a: i64)",
        "fn word(&mut self)",
        "fn long(&mut self, b: i64)",
    ] {
        assert!(rust.contains(method), "{method}");
    }
    assert!(on_text("p.pl", source, "compile", &[]).quiet().contains("long 1 = A"));
}

#[test]
fn a_mode_line_that_is_ignored_gets_a_note() {
    let source =
        "%! p(+X is det.\np(1).\n%! q(+X, -Y) is det.\nq(1).\n%% r(X) :- old.\n%% s(X)\nr(1).";
    let output = on_text("p.pl", source, "check", &["--deny-warnings"]);
    let notes: Vec<&str> = output.stderr.lines().filter(|l| l.contains("[mode-line]")).collect();
    assert_eq!((output.code, notes.len()), (Some(0), 2), "{}", output.stderr);
    assert!(notes[0].starts_with("p.pl:1:1: note") && notes[1].contains("q/2 is not defined"));
}

#[test]
fn undefined_predicates_are_named_beside_an_error() {
    let source = "p :- q, absent, r, s.\nq :- a b.\nr\ns.\n";
    let reported = on_text("p.pl", source, "check", &[]).error();
    assert!(reported.contains("absent/0 is not defined"), "{reported}");
    assert_eq!(reported.matches("undefined-predicate").count(), 1, "{reported}");
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn foreign_libraries_and_unicode_operators_reach_swi_prolog() {
    let scratch = Scratch::new();
    let source = scratch.write(
        "in_swi.pl",
        ":- use_module(library(dcg/high_order), [sequence//2]).
        :- op(700, xfx, →), op(200, fy, ¬), op(700, xfx, né).
        a → ¬ b.  c né d.  one(X) --> [X].
        main :- X → Y, Z né _, phrase(sequence(one, L), [1,2]), write_canonical(X-Y-Z-L), nl.",
    );
    assert_same_behaviour(&source, &compile(&source, &["-A", "warnings"]));
}
