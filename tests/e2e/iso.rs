//! The standard's error cases, tokens and `writeq/1`, under the flag `iso`, against GNU Prolog.

use crate::support::{Run, Scratch, copy_folder, gprolog, on_text, root};

#[test]
#[ignore = "needs GNU Prolog"]
fn only_the_listed_cases_differ_from_gnu_prolog() {
    let scratch = Scratch::new();
    copy_folder(&root().join("tests/cases/iso"), &scratch.path(""));
    let (driver, flag) = (
        root().join("tests/oracles/iso.pl"),
        scratch.write("on.pl", ":- set_prolog_flag(iso, true).\n"),
    );
    let ours = scratch.hornpipe().arg("run").args([&flag, &driver]).run().success();
    let theirs = gprolog(&driver, "main").current_dir(scratch.path("")).run().success();
    let theirs: Vec<&str> = theirs.lines().collect();
    let differing: Vec<&str> = ours.lines().filter(|line| !theirs.contains(line)).collect();
    assert!(ours.lines().count() > 400);
    insta::assert_snapshot!(differing.join("\n"));
}

#[test]
fn a_caret_inside_a_disjunction_hides_its_variable() {
    let output = on_text(
        "a.pl",
        "p(S) :- bagof(X, (Y^(X = 1 ; Y = 1) ; X = 3), S).\n",
        "run",
        &["-g", "p(S)"],
    );
    assert_eq!(output.success(), "S = [1,_A,3]\n");
}
