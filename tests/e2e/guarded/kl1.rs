//! KL1, under `run` and built.

use crate::support::{Output, Run, Scratch, on_text, root};
use std::process::Command;

/// Each case of `features.kl1`. An answer that is a number is an exit status.
fn check_features(run: impl Fn(&str) -> Output) {
    let cases = include_str!("features.kl1").lines().filter_map(|line| line.strip_prefix("%? "));
    let cases: Vec<(&str, &str)> = cases.map(|case| case.split_once(" => ").unwrap()).collect();
    assert!(cases.len() > 20);
    for (goal, answer) in cases {
        let output = run(goal);
        let expected = match answer.parse() {
            Ok(status) => (Some(status), String::new()),
            Err(_) => (Some(0), answer.replace("\\n", "\n") + "\n"),
        };
        assert_eq!((output.code, output.stdout), expected, "{goal}\n{}", output.stderr);
    }
}

#[test]
fn the_features_run() {
    let (scratch, file) = (Scratch::new(), root().join("tests/e2e/guarded/features.kl1"));
    check_features(|goal| scratch.hornpipe().arg("run").arg(&file).args(["-g", goal]).run());
}

#[test]
fn the_features_are_built_and_survive_collections() {
    let scratch = Scratch::new();
    let program = scratch.build(&[&root().join("tests/e2e/guarded/features.kl1")], &[]);
    let run = |goal: &str| {
        let mut command = Command::new(&program);
        command.current_dir(scratch.path("")).args(["--collect-often", "-g", goal]).run()
    };
    check_features(run);
}

#[test]
fn main_reads_its_input_and_arguments_and_prints_nothing_more() {
    let scratch = Scratch::new();
    scratch.write(
        "echo.kl1",
        ":- module main.
        main :- klicio:klicio([stdin(normal(I)), stdout(normal(O))]), unix:argv(Words),
            O = [putt(Words), nl|More], I = [gett(T)|Rest], echo(T, Rest, More).
        echo(end_of_file, I, O) :- I = [], O = [].
        otherwise.
        echo(T, I, O) :- O = [putt(T), nl|More], I = [gett(U)|Rest], echo(U, Rest, More).",
    );
    let mut command = scratch.hornpipe();
    let output = command.args(["run", "echo.kl1", "--", "a"]).run_with("1 +\n 2. x y. {b}.\n", 60);
    assert!(output.stderr.contains("syntax error on line 2"), "{}", output.stderr);
    assert_eq!(output.success(), "[\"a\"]\n1+2\n{b}\n");
}

#[test]
fn a_deadlock_and_a_failure_in_the_library_point_at_the_call() {
    let run =
        |body: &str| on_text("p.kl1", format!(":- module main.\nmain :- {body}."), "run", &[]);
    let stuck = run("vector_element(V, 0, _), X := Y + 1");
    assert_eq!(stuck.code, Some(3));
    assert!(
        stuck.stderr.contains("p.kl1:2:9: error: deadlock: `vector_element(V,0,_1)` waits for V")
    );
    assert!(stuck.stderr.contains("p.kl1:2:34: error: deadlock: `X:=Y+1` waits for Y"));
    let failed = run("vector_element({a}, 1, _)");
    assert_eq!((failed.code, &*failed.stdout), (Some(1), ""));
    assert!(failed.stderr.starts_with("p.kl1:2:9: note"), "{}", failed.stderr);
}

#[test]
fn what_cannot_be_run_is_refused_by_name() {
    let cases = [
        (":- inline:\"#include <stdio.h>\".", "inline C is not supported"),
        ("p(X) :- inline:\"%0 = 1;\":[X-int] | true.", "inline C is not supported"),
        ("p(R) :- unix:unix([connect(unix(\"s\"), R)]).", "sockets are not supported"),
        ("p(R) :- generic:new(random_numbers, R, 5).", "`random_numbers` is not supported"),
        ("p(T) :- timer:get_time_of_day(T).", "`timer` is not supported"),
        ("p(X) :- q(X) | true.", "a guard cannot hold this"),
        ("p(X) :- '$swap'(1, X, a, _) | true.", "a guard cannot hold this"),
        ("p(X) :- X := 1.5 + 1.", "not an integer expression"),
        ("p(X) :- X = 1152921504606846976.", "60 bits"),
        ("p(X) :- p(X)@soon.", "unknown pragma"),
        ("p(X) :- ( X > 0 -> true ; p(X) ).", "needs a guard"),
    ];
    for (clause, words) in cases {
        let error = on_text("p.kl1", format!(":- module m.\n{clause}"), "check", &[]).error();
        assert!(error.starts_with("p.kl1:2:") && error.contains(words), "{error}");
    }
}

#[test]
fn a_goal_may_call_the_library() {
    let output = on_text("p.kl1", ":- module m.", "run", &["-g", "new_vector(V, 2)"]);
    assert_eq!(output.quiet(), "V = {0,0}\n");
}

#[test]
fn prolog_in_a_kl1_file_is_still_prolog() {
    let output = on_text("p.kl1", "p(X) :- X = 1 | X = 2.", "run", &["-g", "p(X)"]);
    assert_eq!(output.quiet(), "X = 1\nX = 2\n");
}
