//! Coroutines, CLP(FD) and tabling: what the cases under `tests/cases/run` cannot show.

use super::{assert_built, assert_interpreted, report};
use crate::curry::random::seed;
use crate::support::{Run, Scratch, hornpipe, on_text, root, swipl};
use fastrand::Rng;
use std::process::Command;

const IMPORT: &str = ":- use_module(library(clpfd)).\n";

#[test]
fn random_constraints_have_the_solutions_that_brute_force_finds() {
    let (scratch, file) = (Scratch::new(), root().join("tests/cases/random/constraints.pl"));
    let program = scratch.build(&[&file], &[]);
    for (count, options) in [(1000, &[][..]), (150, &["--collect-often"])] {
        let mut interpreted = hornpipe();
        interpreted.arg("run").arg(&file);
        for mut command in [interpreted, Command::new(&program)] {
            let goal = format!("check({}, {count})", seed() % 1_000_000);
            let printed = command.args(["-g", &goal]).args(options).run().success();
            let solvable =
                printed.strip_suffix(" have solutions\ntrue\n").and_then(|own| own.parse().ok());
            assert!(solvable.is_some_and(|own: u32| count / 4 < own && own < count), "{printed}");
        }
    }
}

/// Tabled relations over five nodes, in two strata, with one of them also as least costs.
fn tabled_program(random: &mut Rng, id: usize) -> String {
    let mut text =
        format!(":- table p{id}_0/2, p{id}_1/2, p{id}_2/2, p{id}_3/2, cost{id}(_, _, min).\n");
    for _ in 0..random.usize(3..9) {
        text += &format!("e{id}({}, {}).\n", random.u8(..5), random.u8(..5));
    }
    for (number, _) in (0..4).flat_map(|number| (0..3).map(move |clause| (number, clause))) {
        let (callees, low) = (if number < 2 { 2 } else { 4 }, random.usize(..2));
        let mut call = |a: &str, b: &str| {
            let (a, b) = if random.u8(..4) == 0 { (b, a) } else { (a, b) };
            match random.u8(..8) {
                0..3 => format!("e{id}({a}, {b})"),
                3 => format!("catch(p{id}_{}({a}, {b}), _, fail)", random.usize(..callees)),
                _ => format!("p{id}_{}({a}, {b})", random.usize(..callees)),
            }
        };
        let (whole, first, second) = (call("X", "Y"), call("X", "Z"), call("Z", "Y"));
        let body = match random.u8(..6) {
            0 | 1 => whole,
            2 if number >= 2 => format!("{whole}, tnot(p{id}_{low}(Y, X))"),
            3 => format!("{first}, ( e{id}(Z, Next) -> Y = Next ; Y = Z )"),
            _ => format!("{first}, {second}"),
        };
        text += &format!("p{id}_{number}(X, Y) :- {body}.\n");
    }
    text += &format!("cost{id}(X, Y, C) :- p{id}_2(X, Y), C is (X * 3 + Y) mod 7.\n");
    text += &format!("cost{id}(X, Y, C) :- cost{id}(X, Z, A), cost{id}(Z, Y, B), C is A + B.\n");
    for _ in 0..4 {
        let [a, b] = [(); 2].map(|()| ["_", "_", "X", "X", "1", "2"][random.usize(..6)]);
        text += &format!("t(L) :- answers(p{id}_{}({a}, {b}), L).\n", random.usize(..4));
    }
    text + &format!("t(L) :- answers(cost{id}(1, _, _), L).\n")
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_tabled_programs_have_swi_prologs_answer_sets() {
    let (scratch, mut random) = (Scratch::new(), Rng::with_seed(seed()));
    let programs: String = (0..15).map(|id| tabled_program(&mut random, id)).collect();
    let head = ":- style_check(-singleton).\n:- discontiguous t/1.
                answers(Goal, Sorted) :- findall(Goal, Goal, All), msort(All, Sorted).\n";
    let file = scratch.write("random.pl", format!("{head}{programs}"));
    let expected = swipl(&[&report(), &file], "report").run().success();
    assert!(expected.lines().filter(|line| line.len() > 30).count() > 15, "{expected}");
    assert_interpreted(&file, &expected);
    assert_built(&file, &expected);
}

#[test]
fn an_answer_shows_the_goals_that_wait() {
    for (goal, line) in [
        ("X #> 3, X #< 7, Y = f(X)", "Y = f(X), X in 4..6"),
        ("dif(X, a)", "dif(X,a)"),
        ("dif(X, a), Y = X, Z = g(_)", "Y = X, Z = g(_A), dif(X,a)"),
        ("length(L, 1), L ins 0..1", "L = [_A], _A in 0..1"),
        ("freeze(X, write(X))", "freeze(X,write(X))"),
        ("X #= Y + 2, Y #> 0", "X in 3..sup, Y+2#=X, Y in 1..sup"),
        ("dif(X, a), X = b", "X = b"),
    ] {
        assert_eq!(on_text("a.pl", IMPORT, "run", &["-g", goal]).quiet(), format!("{line}\n"));
    }
}

#[test]
fn code_that_expects_no_attributes_gives_way_to_its_clauses() {
    let scratch = Scratch::new();
    let text =
        "first(a) :- !. first(b). hidden(X) :- term_to_atom(G, 'dif(_, a)'), arg(1, G, X), G.";
    let program = scratch.build(&[&scratch.write("a.pl", text)], &[]);
    let run = |goal: &str| Command::new(&program).args(["-g", goal]).run();
    assert_eq!(run("dif(X, a), first(X)").quiet(), "X = b\n");
    assert!(run("hidden(X), first(X)").error().contains("library(dif)"));
}

#[test]
fn limits_stop_propagation_and_tables() {
    let goal = "[X, Y] ins 0..10000000000000, X #> Y, Y #> X";
    assert_eq!(
        on_text("a.pl", IMPORT, "run", &["-g", goal, "--step-limit", "100000"]).code,
        Some(3)
    );
    let goal = format!("catch(call_with_time_limit(0.05, ({goal})), E, true)");
    assert!(on_text("a.pl", IMPORT, "run", &["-g", &goal]).quiet().contains("time_limit_exceeded"));

    let text = ":- table n/1.\n:- dynamic(bounded/0).\nn(0). n(N) :- n(M), ( bounded -> M < 2 ; true ), N is M + 1.";
    let goal = "catch(n(_), error(E, _), true), assertz(bounded), findall(_N, n(_N), L)";
    let printed = on_text("a.pl", text, "run", &["-g", goal, "--memory-limit", "4M"]).quiet();
    assert_eq!(printed, "E = resource_error(memory), L = [0,1,2]\n");
}

#[test]
fn what_needs_a_table_before_it_is_complete_is_an_error() {
    let text =
        ":- table p/0, q/1.\np :- tnot(p).\nq(0). q(N) :- findall(M, q(M), L), length(L, N).";
    assert!(on_text("a.pl", text, "run", &["-g", "p"]).error().contains("well_founded_negation"));
    assert!(on_text("a.pl", text, "run", &["-g", "q(_)"]).error().contains("incomplete_table"));
}

#[test]
fn passes_leave_such_programs_alone_and_typed_targets_refuse() {
    let tabled = ":- table p/1.\np(1). p(X) :- p(X).";
    let waiting = "p(X) :- freeze(Y, write(woken)), ( q(Y), fail ; X = 1 ).\nq(1).";
    for (text, expected) in [(tabled, "X = 1\n"), (waiting, "woken\nX = 1\n")] {
        for pass in
            [&["--cps"][..], &["--fuse"], &["--specialise", "p(_)"], &["--transform", "demand"]]
        {
            assert_eq!(
                on_text("a.pl", text, "run", &[pass, &["-g", "p(X)"]].concat()).success(),
                expected
            );
        }
        for target in [&["--to", "curry"][..], &["--to", "rust", "--plain", "-g", "p(X)"]] {
            assert!(on_text("a.pl", text, "compile", target).error().contains("a.pl:1:"));
        }
    }
}

#[test]
fn constraints_that_only_test_or_assign_stay_in_the_function_tier() {
    let text =
        format!("{IMPORT}sum(0, 0). sum(N, S) :- N #> 0, N #= M + 1, S #= T + N, sum(M, T).");
    let scratch = Scratch::new();
    let program = scratch.build(&[&scratch.write("a.pl", text)], &[]);
    let output = Command::new(program).args(["-g", "sum(100000, S)", "--stats"]).run();
    assert!(output.stderr.contains("choice points: ") && output.stdout == "S = 5000050000\n");
    let steps = output.stderr.lines().find_map(|line| line.strip_prefix("steps: ")?.parse().ok());
    assert!(steps.is_some_and(|steps: u32| steps < 1000), "{}", output.stderr);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn as_prolog_they_keep_their_directives_and_answers() {
    for name in ["clpfd", "coroutines", "tabling"] {
        let (scratch, file) = (Scratch::new(), root().join(format!("tests/cases/run/{name}.pl")));
        let text = hornpipe().args(["compile", "--to", "prolog"]).arg(&file).run().success();
        let found = swipl(&[&report(), &scratch.write("out.pl", text)], "report").run().success();
        assert_eq!(
            found,
            std::fs::read_to_string(file.with_extension("answers")).unwrap(),
            "{name}"
        );
    }
}
