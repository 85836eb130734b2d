//! Executables of guarded clauses behave as `run` does, whose machine shares no code with them.

use super::{PIPELINE, cases, run};
use crate::support::{Output, Run, Scratch, root, seeds};
use fastrand::Rng;
use std::process::Command;

/// A built program.
struct Built(Scratch);

impl Built {
    fn new(name: &str, text: &str) -> Built {
        let scratch = Scratch::new();
        scratch.write(name, text);
        scratch.hornpipe().args(["build", name, "-o", "program"]).run_with("", 900).success();
        Built(scratch)
    }

    fn run(&self, goal: &str, options: &[&str]) -> Output {
        Command::new(self.0.path("program")).args(["-g", goal]).args(options).run()
    }
}

#[test]
fn programs_succeed_fail_and_deadlock() {
    for cases in cases().chunk_by(|a, b| a.1 == b.1) {
        let built = Built::new(cases[0].0, &cases[0].1);
        for &(_, _, goal, code, answer) in cases {
            let output = built.run(goal, &["--collect-often"]);
            assert_eq!((output.code, output.stdout.as_str()), (Some(code), answer), "{goal}");
        }
    }
}

#[test]
fn streams_take_constant_memory_and_a_deadlock_is_reported_as_by_run() {
    let text = std::fs::read_to_string(root().join(PIPELINE)).unwrap()
        + "twice([], Out) :- Out = [].\ntwice([X|Xs], Out) :- Out = [X|Rest], again(X, Xs, Rest).
        again(X, Xs, Out) :- Out = [X|Rest], twice(Xs, Rest).
        merge([X|Xs], Ys, Out) :- Out = [X|Rest], merge(Xs, Ys, Rest).
        merge(Xs, [Y|Ys], Out) :- Out = [Y|Rest], merge(Xs, Ys, Rest).
        merge([], _, Out) :- Out = [].
        spin(stop).\nspin(S) :- spin(S).\nhalt(0, S) :- S = stop.
        halt(N, S) :- N > 0 | M := N - 1, halt(M, S).
        go(In) :- double(In, Mid), sum(Mid, 0, _).";
    let built = Built::new("p.ghc", &text);
    let answer = |goal| built.run(goal, &["--memory-limit", "1M"]).quiet();
    assert_eq!(answer("pipeline(300000, S)"), "S = 90000600000\n");
    let fan = "count(1, 300000, _A), twice(_A, _B), sum(_B, 0, S), sum(_A, 0, _)";
    assert_eq!(answer(fan), "S = 90000300000\n");
    assert_eq!(
        answer("count(1, 3000000, _A), merge(_A, Idle, _), merge([], Idle, _)"),
        "Idle = _A\n"
    );
    assert_eq!(answer("spin(S), halt(500000, S)"), "S = stop\n");
    assert!(
        built.run("count(1, 300000, Kept)", &["--memory-limit", "1M"]).error().contains("memory")
    );
    assert_eq!(built.run("spin(_)", &["--step-limit", "50"]).code, Some(3));

    let (ours, theirs) = (built.run("go(Input)", &[]), run("p.ghc", &text, "go(Input)", &[]));
    assert_eq!((ours.code, ours.stderr.lines().count()), (Some(3), 2));
    assert_eq!(ours.stderr, theirs.stderr);
}

#[test]
fn a_large_table_is_built() {
    let fact = |key| format!("square({key}, X) :- true | X = f(Y), Y := {key} * {key}.\n");
    let built = Built::new("p.ghc", &(0..150).map(fact).collect::<String>());
    assert_eq!(built.run("square(K, X), K = 149", &[]).quiet(), "K = 149, X = f(22201)\n");
}

fn term(rng: &mut Rng, variables: &[&str], depth: u32) -> String {
    match rng.u32(..if depth == 0 { 5 } else { 7 }) {
        0..3 => variables[rng.usize(..variables.len())].into(),
        3 | 4 => ["a", "1", "2"][rng.usize(..3)].into(),
        5 => format!("f({})", term(rng, variables, depth - 1)),
        _ => format!("[{}|{}]", term(rng, variables, depth - 1), term(rng, variables, depth - 1)),
    }
}

#[test]
fn random_guards_commit_wait_and_fail_as_under_run() {
    let (mut text, mut goals) = (String::new(), Vec::new());
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        for clause in 0..4 {
            let [first, second] = [2, 1].map(|depth| term(rng, &["X", "Y", "_"], depth));
            let head = format!("p{seed}({first}, {second}, R)");
            let tests = ["true", "true", "otherwise", "X > 1", "X \\= a", "integer(X)"];
            let guard = tests[rng.usize(..if head.contains('X') { 6 } else { 3 })];
            text += &format!("{head} :- {guard} | R = {clause}.\n");
        }
        for _ in 0..6 {
            let [first, second] = [2, 1].map(|depth| term(rng, &["A", "B"], depth));
            goals.push(format!("p{seed}({first}, {second}, R)"));
        }
    }
    let (built, mut codes) = (Built::new("p.ghc", &text), std::collections::BTreeSet::new());
    for goal in goals {
        let (ours, theirs) = (built.run(&goal, &[]), run("p.ghc", &text, &goal, &[]));
        assert_eq!((ours.code, ours.stdout), (theirs.code, theirs.stdout), "{goal}\n{text}");
        codes.extend(ours.code);
    }
    assert_eq!(Vec::from_iter(codes), [0, 1, 3]);
}
