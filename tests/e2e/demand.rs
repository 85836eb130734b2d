//! `--transform demand` under `run`, built and as Prolog.

mod outside;

use crate::curry::{goals_of, oracle, random};
use crate::support::{Run, Scratch, files_in, gprolog, hornpipe, swipl};
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

const LISTS: &str = "samples/paper/lists.pl";
const SEARCH: &str = "samples/demand/search.pl";

/// Goals that loop in Prolog, or that test sharing, and their answers.
const CASES: [(&str, &str, &str); 9] = [
    (LISTS, "dup([], Z)", "false\n"),
    (LISTS, "dup([1,2,2,1], Z)", "Z = 1\nZ = 2\n"),
    (LISTS, "app3(Xs, Ys, Zs, [])", "Xs = [], Ys = [], Zs = []\n"),
    (SEARCH, "plus(X, Y, R), plus(R, Z, o)", "X = o, Y = o, R = o, Z = o\n"),
    (SEARCH, "first(4, Xs)", "Xs = [0,1,2,3]\n"),
    (
        SEARCH,
        "leaves(T, s(s(s(o))))",
        "T = node(leaf,node(leaf,leaf))\nT = node(node(leaf,leaf),leaf)\n",
    ),
    (SEARCH, "sentence([the,big,cat,V,the,dog])", "V = sees\nV = chases\n"),
    (SEARCH, "double_coin(Y)", "Y = 0\nY = 2\n"),
    (SEARCH, "main", "[1,2,3]\ntrue\n"),
];

fn run(file: &str, goal: &str, transform: &str) -> crate::support::Output {
    hornpipe()
        .args(["run", file, "-g", goal, "--transform", transform, "--step-limit", "2000000"])
        .run()
}

#[test]
fn searches_end_under_run() {
    for (file, goal, expected) in CASES {
        let output = run(file, goal, "demand");
        assert_eq!((output.stdout.as_str(), output.stderr.as_str()), (expected, ""), "{goal}");
    }
    assert_eq!(run(LISTS, "dup([], Z)", "functional").code, Some(3));
}

#[test]
fn searches_end_when_built() {
    for file in [LISTS, SEARCH] {
        let scratch = Scratch::new();
        let program = scratch.build(&[Path::new(file)], &["--transform", "demand"]);
        let run = |goal: &str| Command::new(&program).args(["-g", goal, "--stats"]).run();
        for (_, goal, expected) in CASES.into_iter().filter(|case| case.0 == file) {
            assert_eq!(run(goal).stdout, expected, "{goal}");
        }
        if file == SEARCH {
            let output = run("from(0, _L), take(2, _L, Xs), Xs = [_,N], M is N + 1");
            assert_eq!(output.stdout, "Xs = [0,1], N = 1, M = 2\n");
            assert!(!output.stderr.contains("thunks: 0"), "{}", output.stderr);
        }
    }
}

#[test]
fn random_programs_keep_the_promise_when_built() {
    let (source, goals) = random::programs(random::seed(), 12);
    let scratch = Scratch::new();
    let file = scratch.write("random.pl", source);
    let program = scratch.build(&[&file], &["--transform", "demand"]);
    let lines = |text: String| -> BTreeSet<String> { text.lines().map(String::from).collect() };
    for goal in goals {
        let expected = lines(run(file.to_str().unwrap(), &goal, "functional").stdout);
        let built = Command::new(&program).args(["-g", &goal, "--collect-often"]).run();
        assert_eq!(lines(built.stdout), expected, "{goal}");
    }
}

#[test]
fn generate_and_test_is_pruned() {
    // Trying all 9! permutations would use up the step limit.
    let goal = "permutation_sort([9,8,7,6,5,4,3,2,1], Ys)";
    assert_eq!(run(SEARCH, goal, "demand").quiet(), "Ys = [1,2,3,4,5,6,7,8,9]\n");
}

#[test]
fn a_result_that_is_built_on_the_way_back_is_not_copied() {
    // Copying it at each level would use up the step limit.
    assert_eq!(run(SEARCH, "first(5000, _Xs), length(_Xs, N)", "demand").quiet(), "N = 5000\n");
}

#[test]
fn fair_search_passes_infinite_branches_and_ends_on_finite_trees() {
    let scratch = Scratch::new();
    scratch.write("p.pl", "p(X) :- p(X). p(a). n(s(X)) :- n(X). n(o). say :- write(a).");
    let fair = |file: &str, options: &[&str]| {
        hornpipe().args(["run", file, "--search", "fair"]).args(options).run()
    };
    let file = scratch.path("p.pl").display().to_string();
    assert_eq!(fair(&file, &["-g", "p(X)", "--limit", "1"]).quiet(), "X = a\n");
    assert_eq!(
        fair(&file, &["-g", "n(X)", "--limit", "3"]).quiet(),
        "X = o\nX = s(o)\nX = s(s(o))\n"
    );
    assert!(fair(&file, &["-g", "say"]).error().contains("write/1"));
    assert_eq!(fair(LISTS, &["-g", "app(X, _, [1,2])"]).quiet(), "X = []\nX = [1]\nX = [1,2]\n");
    let lazy = fair(LISTS, &["-g", "dup([1,2,2,1], Z)", "--transform", "demand"]).quiet();
    assert!(["Z = 1\nZ = 2\n", "Z = 2\nZ = 1\n"].contains(&lazy.as_str()), "{lazy}");
}

#[test]
fn failures_that_nothing_demands_are_kept() {
    assert_eq!(run("tests/curry/naive.pl", "unused(X)", "demand").stdout, "false\n");
}

#[test]
fn impure_goals_see_what_an_unneeded_call_would_bind() {
    let scratch = Scratch::new();
    let file = scratch.write("p.pl", "f(a,c). f(b,c). f(c,c). t(X) :- f(X,_), X \\== a.");
    assert_eq!(run(file.to_str().unwrap(), "t(X)", "demand").quiet(), "X = b\nX = c\n");
}

fn assert_same_answers(file: &str, goals: &[String]) {
    for goal in goals {
        let answers = |transform| -> BTreeSet<String> {
            run(file, goal, transform).stdout.lines().map(String::from).collect()
        };
        assert_eq!(answers("demand"), answers("functional"), "{file}: {goal}");
    }
}

#[test]
fn programs_with_control_keep_their_answers() {
    for file in files_in("tests/curry", "pl") {
        assert_same_answers(
            file.to_str().unwrap(),
            &goals_of(&std::fs::read_to_string(&file).unwrap()),
        );
    }
}

#[test]
fn random_programs_keep_the_promise_under_run() {
    let scratch = Scratch::new();
    for n in 0..40 {
        let (source, goals) = random::programs(random::seed() * 100 + n, 1);
        assert_same_answers(scratch.write("random.pl", source).to_str().unwrap(), &goals);
    }
}

fn as_prolog(file: &str) -> String {
    hornpipe().args(["compile", file, "--to", "prolog", "--transform", "demand"]).run().success()
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_programs_keep_the_promise_as_prolog() {
    let (source, goals) = random::programs(random::seed(), 200);
    let scratch = Scratch::new();
    let lazy = as_prolog(scratch.write("random.pl", &source).to_str().unwrap());
    let (ended, _) = oracle::prolog_answers(&source, &goals);
    let goals: Vec<String> = ended.into_iter().map(|n| goals[n].clone()).collect();
    let expected = oracle::prolog_answers(&source, &goals);
    assert!(lazy.contains("$thunk") && goals.len() > 300);
    assert_eq!(oracle::prolog_answers(&lazy, &goals), expected);
}

#[test]
#[ignore = "needs SWI-Prolog and GNU Prolog"]
fn searches_end_as_prolog() {
    let scratch = Scratch::new();
    for (file, goal, answers) in
        CASES.into_iter().filter(|case| !["main", CASES[3].1].contains(&case.1))
    {
        let lazy = scratch.write("lazy.pl", as_prolog(file));
        let count = format!("{}\n", answers.lines().filter(|line| *line != "false").count());
        let goal = format!("findall(x, {goal}, All), length(All, N), write(N), nl");
        assert_eq!(swipl(&[&lazy], &goal).run().quiet(), count);
        let printed = gprolog(&lazy, &goal).run().success();
        assert!(printed.ends_with(&count) && !printed.contains("warning"), "{printed}");
    }
}
