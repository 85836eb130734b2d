//! Library paths, the order of directives, and the goals that run inside the compiler.

use crate::support::{Run, Scratch, on_text};
use hornpipe::{Build, Target};

const PACK: &str = ":- module(twice, [twice/2]).\ntwice(X, Y) :- Y is 2 * X.\n";
const USER: &str = ":- use_module(library(twice)).\nfour(X) :- twice(2, X).\n";

#[test]
fn a_library_is_found_by_flag_by_build_and_by_search_path() {
    let scratch = Scratch::new();
    scratch.write("pack/prolog/twice.pl", PACK);
    let file = scratch.write("a.pl", USER);
    scratch.write("b.pl", format!("user:file_search_path(library, 'pack/prolog').\n{USER}"));
    for args in [&["a.pl", "-L", "pack/prolog"][..], &["a.pl", "-L", "pack"], &["b.pl"]] {
        let output = scratch.hornpipe().args(["run", "-g", "four(X)"]).args(args).run();
        assert_eq!(output.quiet(), "X = 4\n");
    }
    let mut build = Build::new();
    build.file(file).library_path(scratch.path("pack")).out_dir(scratch.path(""));
    build.target(Target::Prolog).try_compile("out").unwrap();
    assert!(scratch.read("out.pl").contains("twice(X, Y) :-"));
}

#[test]
fn a_directive_that_needs_a_later_predicate_waits_with_those_after_it() {
    let text = ":- write(a).\n:- later.\n:- write(c), nl.\nlater :- write(b).\n";
    assert_eq!(on_text("a.pl", text, "run", &["-g", "true"]).success(), "abc\ntrue\n");
}

#[test]
fn an_expansion_that_loops_fills_memory_or_opens_a_file_is_a_diagnostic_at_the_clause() {
    let bodies = [
        "repeat, fail",
        "repeat, catch((repeat, fail), _, fail)",
        "numlist(1, 1000000000, _)",
        "between(1, inf, N), numlist(N, N, L), length(M, 1000), assertz(kept(L, M)), fail",
        "_ is 7 ** (10 ** 10)",
        "open(made, write, _)",
        "getenv('HOME', _)",
        "halt",
    ];
    for body in bodies {
        let scratch = Scratch::new();
        scratch.write("a.pl", format!("term_expansion(a, b) :- {body}.\na.\n"));
        let mut command = scratch.hornpipe();
        let errors = command.args(["check", "a.pl", "--message-format", "short"]).run().error();
        assert!(errors.contains("a.pl:2:1: error"), "{body}: {errors}");
        assert!(!scratch.path("made").exists());
    }
}

#[test]
fn an_unsupported_predicate_is_a_warning_and_an_error_only_when_it_runs() {
    let text = "near(1).\nfar :- thread_create(true, _, []).\n";
    let output = on_text("a.pl", text, "run", &["-g", "near(X)"]);
    assert!(output.stderr.contains("warning") && output.stderr.contains("thread"), "{output:?}");
    assert_eq!(output.success(), "X = 1\n");
    assert!(on_text("a.pl", text, "run", &["-g", "far"]).error().contains("thread_create/3"));
}
