//! Goals whose terms the program never mentions. SWI-Prolog says which of them hold.

use super::{as_prolog, run};
use crate::curry::{oracle, random};
use crate::support::{Run, Scratch};
use fastrand::Rng;
use hornpipe::curry::Options;
use hornpipe::load::load_text;
use std::collections::BTreeSet;
use std::process::Command;

/// Each last predicate of a paragraph drops a call that fails outside of its types.
const DROPPING: &str = "
    age(ann, 31). age(bob, 25).
    person(X) :- age(X, _).

    len([], 0). len([_|T], s(N)) :- len(T, N).
    proper(L) :- len(L, _).

    lens([], []). lens([L|Ls], [N|Ns]) :- len(L, N), lens(Ls, Ns).
    rows(Ls) :- lens(Ls, _).

    add(0, Y, Y). add(s(X), Y, s(Z)) :- add(X, Y, Z).
    aliased(L, N, A, A) :- len(L, _), add(N, 0, _).

    :- type colour = red ; green.
    other(red, green). other(green, red).
    colour(C) :- other(C, _).

    keyed(_-L) :- len(L, _).

    built(X) :- G =.. [small, Y], call(G), Y = X.
    empty([], yes). empty([_|_], no).
    small(L) :- empty(L, _).

    effect(X) :- nl(user_error), len(X, _), len([a], N), add(N, N, _).
";

const VERDICTS: [(&str, &str); 15] = [
    ("person(zed)", "false\n"),
    ("person(X)", "X = ann\nX = bob\n"),
    ("proper(foo)", "false\n"),
    ("proper([a|foo])", "false\n"),
    ("proper([foo])", "true\n"),
    ("rows([[a], b])", "false\n"),
    ("aliased([], foo, a, a)", "false\n"),
    ("colour(blue)", "false\n"),
    ("colour(red)", "true\n"),
    ("keyed(k-v)", "false\n"),
    ("built(foo)", "false\n"),
    ("effect(foo)", "false\n"),
    ("small(X), X = foo", "false\n"),
    ("empty(X, _), other(X, _)", "false\n"),
    ("X = foo, len(X, _), len([], _)", "false\n"),
];

#[test]
fn a_goal_that_does_not_fit_the_types_runs_strictly() {
    let scratch = Scratch::new();
    let file = scratch.write("dropping.pl", DROPPING);
    let program = scratch.build(&[&file], &["--transform", "demand"]);
    for (goal, expected) in VERDICTS {
        assert_eq!(run(file.to_str().unwrap(), goal, "demand").stdout, expected, "{goal}");
        assert_eq!(Command::new(&program).args(["-g", goal]).run().stdout, expected, "{goal}");
    }
}

/// A term of the constructors of random program `id`, of lists, and of strangers.
fn term(random: &mut Rng, id: &str, depth: usize) -> String {
    match random.usize(..if depth == 0 { 6 } else { 10 }) {
        0 | 1 => format!("a{id}"),
        2 | 3 => format!("b{id}"),
        4 => ["zed", "[]", "7"][random.usize(..3)].into(),
        5 => format!("g({id})"),
        6 => format!("[{}]", term(random, id, depth - 1)),
        _ => format!("f{id}({})", term(random, id, depth - 1)),
    }
}

/// Random programs, each predicate with a caller that needs no result, and ground goals for those.
fn cases(count: usize) -> (String, Vec<String>) {
    let (mut source, _) = random::programs(random::seed(), count);
    let (mut random, mut goals) = (Rng::with_seed(random::seed()), Vec::new());
    for key in load_text(&source).program.predicates.into_keys() {
        let Some((id, _)) = key.name.strip_prefix('p').and_then(|rest| rest.split_once('_')) else {
            continue;
        };
        let (name, inputs) = (&key.name, ["X", "Y"][..key.arity - 1].join(", "));
        source += &format!("some_{name}({inputs}) :- {name}({inputs}, _).\n");
        for _ in 0..3 {
            let args: Vec<String> = (1..key.arity).map(|_| term(&mut random, id, 2)).collect();
            goals.push(format!("some_{name}({})", args.join(", ")));
        }
    }
    (source, goals)
}

#[test]
#[ignore = "needs SWI-Prolog and the Curry tools"]
fn ground_goals_hold_exactly_when_they_do_in_prolog() {
    let (source, goals) = cases(8);
    let (ended, expected) = oracle::prolog_answers(&source, &goals);
    assert!(ended.len() == goals.len() && (10..goals.len() - 10).contains(&expected.len()));
    let scratch = Scratch::new();
    let file = scratch.write("random.pl", &source);
    let (path, program) =
        (file.to_str().unwrap(), scratch.build(&[&file], &["--transform", "demand"]));
    let holding = |holds: &dyn Fn(&str) -> bool| -> BTreeSet<String> {
        ended.iter().filter(|&&n| holds(&goals[n])).map(|n| format!("answer_{n}")).collect()
    };
    assert_eq!(holding(&|goal| run(path, goal, "demand").code == Some(0)), expected);
    let built = |goal: &str| Command::new(&program).args(["-g", goal]).run().code == Some(0);
    assert_eq!(holding(&built), expected);
    assert_eq!(oracle::prolog_answers(&as_prolog(path), &goals).1, expected);
    let module = oracle::compile(&source, &goals, &ended, &Options::default()).unwrap();
    assert_eq!(oracle::curry_answers(&module, 120), Ok((expected.clone(), true)));

    // The goals do tell: without the checks, some that fail in Prolog succeed.
    let options = ["compile", path, "--to", "prolog", "--transform", "demand", "--assume-total"];
    let unchecked = scratch.hornpipe().args(options).run().success();
    assert!(oracle::prolog_answers(&unchecked, &goals).1.len() > expected.len());
}
