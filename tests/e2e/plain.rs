//! `compile --to rust --plain`: the output passes clippy, and prints what SWI-Prolog prints.

use crate::support::{Run, Scratch, on_text, root, seeds, swipl};
use crate::well_moded;
use std::path::Path;
use std::process::Command;

fn translated(file: &Path, options: &[&str]) -> String {
    let mut command = crate::support::hornpipe();
    command.arg("compile").arg(file).args(["--to", "rust", "--plain"]).args(options).run().success()
}

/// Builds `text` with clippy's lints as errors, and runs it.
fn run(text: &str) -> crate::support::Output {
    let scratch = Scratch::new();
    let mut build = Command::new("clippy-driver");
    build.args(["--edition=2024", "-Dwarnings", "-o"]).arg(scratch.path("plain"));
    build.arg(scratch.write("plain.rs", text)).run().success();
    Command::new(scratch.path("plain")).run()
}

fn assert_prints_as_prolog(file: &Path, goal: &str) -> String {
    let text = translated(file, &["-g", goal]);
    assert!(!text.contains("unsafe") && !text.contains("hornpipe_runtime"), "{text}");
    let expected = swipl(&[file], goal).run().success();
    assert_eq!(run(&text).success().strip_suffix("true\n"), Some(&*expected), "{file:?}\n{text}");
    text
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_benchmarks_are_short_and_right() {
    let sizes = [
        ("ackermann", 3),
        ("permsort", 5),
        ("queens", 6),
        ("rev", 30),
        ("tak_int", 4),
        ("tak_peano", 4),
        ("tree", 6),
    ];
    for (name, size) in sizes {
        let file = root().join(format!("tests/bench/programs/{name}.pl"));
        assert_prints_as_prolog(&file, &format!("once(bench({size}, _R)), print(_R), nl"));
        assert!(translated(&file, &["-g", "bench(9, R)"]).lines().count() < 250, "{name}");
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn cuts_and_searches_keep_prologs_order() {
    for name in ["cuts", "whole_numbers"] {
        assert_prints_as_prolog(&root().join(format!("tests/ordered/{name}.pl")), "once(main)");
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_well_moded_programs_agree_with_prolog() {
    for seed in seeds(4) {
        let scratch = Scratch::new();
        let file = scratch.write("random.pl", well_moded::programs(seed, 6, false));
        let text = translated(&file, &["-g", "main"]);
        // Random programs compare constants, as people would not, so only rustc is asked.
        let mut build = Command::new("rustc");
        build.args(["--edition=2024", "-o"]).arg(scratch.path("random"));
        build.arg(scratch.write("random.rs", &text)).run().success();
        let found = Command::new(scratch.path("random")).run().success();
        assert_eq!(found, swipl(&[&file], "main").run().success() + "true\n", "{text}");
    }
}

#[test]
fn a_library_takes_its_modes_from_comments_and_drops_long_lists() {
    let source = "%! upto(+N, -List) is det.\n% The numbers from N down.\n\
        upto(0, []) :- !.\nupto(N, [N|Rest]) :- M is N - 1, upto(M, Rest).\n";
    let text = on_text("upto.pl", source, "compile", &["--to", "rust", "--plain"]).quiet();
    assert!(text.contains("The numbers from N down."), "{text}");
    let main = "fn main() { println!(\"{}\", upto(1_000_000).unwrap().iter().count()); }";
    assert_eq!(run(&(text + main)).success(), "1000000\n");
}

#[test]
fn an_overflow_is_an_error() {
    let scratch = Scratch::new();
    let file = scratch.write("f.pl", "f(0, 1) :- !. f(N, F) :- M is N - 1, f(M, G), F is N * G.");
    assert_eq!(run(&translated(&file, &["-g", "f(20, F)"])).success(), "F = 2432902008176640000\n");
    assert!(run(&translated(&file, &["-g", "f(21, F)"])).error().contains("too large for 64 bits"));
}

#[test]
fn equational_programs_translate() {
    let scratch = Scratch::new();
    let file = scratch.write("add.eq", "add(z, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).");
    let printed = run(&translated(&file, &["-g", "add(s(z), s(z), X)"])).success();
    assert!(printed.contains("s(s(z))"), "{printed}");
}

#[test]
fn a_logic_variable_is_refused() {
    let source = "blanks(0, []) :- !. blanks(N, [_|T]) :- M is N - 1, blanks(M, T).";
    let options = ["--to", "rust", "--plain", "-g", "blanks(2, L)"];
    assert!(on_text("b.pl", source, "compile", &options).error().contains("may be unbound"));
}

#[test]
fn a_loop_may_swap_its_borrowed_lists() {
    let scratch = Scratch::new();
    let file = scratch.write("turns.pl", "turns([], _). turns([_|Xs], Ys) :- turns(Ys, Xs).");
    assert_eq!(run(&translated(&file, &["-g", "turns([1, 2], [3, 4])"])).success(), "true\n");
}
