//! Guarded programs: reading, running, and the Prolog target.

mod built;
mod kl1;
mod paper;
mod random;

use crate::support::{Output, Run, Scratch, hornpipe, on_text, root};
use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

const PIPELINE: &str = "tests/bench/streams/pipeline.ghc";

fn sample(name: &str) -> String {
    fs::read_to_string(root().join("samples/guarded").join(name)).unwrap()
}

fn run(name: &str, text: &str, goal: &str, options: &[&str]) -> Output {
    on_text(name, text, "run", &[&["-g", goal, "-A", "singleton-variable"], options].concat())
}

/// Runs the `--to prolog` output in SWI-Prolog, which must load it without a warning.
fn run_as_prolog(name: &str, text: &str, goal: &str) -> Output {
    let scratch = Scratch::new();
    let prolog = on_text(name, text, "compile", &["--to", "prolog", "-g", goal]).success();
    let mut swipl = Command::new("swipl");
    swipl.env("LC_ALL", "C.UTF-8").args(["-f", "none"]).arg(scratch.write("out.pl", &prolog));
    let output = swipl.run();
    assert!(!output.stderr.contains("Warning"), "{}\n{prolog}", output.stderr);
    output
}

const FLAT: &str = r#"
    max(X, Y, Z) :- X >= Y | Z = X.
    max(X, Y, Z) :- X < Y | Z = Y.
    kind(X, K) :- integer(X) | K = integer.
    kind(X, K) :- atom(X) | K = atom.
    kind(_, K) :- otherwise | K = other.
    sign(X, S) :- X > 0 | S = positive.
    otherwise.
    sign(_, S) :- S = other.
    same(X, X, R) :- true | R = yes.
    same(X, Y, R) :- X \= Y | R = no.
    both(a, b).
    later(X, V) :- true | X = V.
    after(X, Y) :- wait(X) | Y = seen.
    length([], N) :- true | N = 0.
    length([_|Xs], N) :- true | N := M + 1, length(Xs, M).
    'odd\n% "name" */'(X) :- true | X = 'it''s\\'("s", 1.5).
"#;

const NESTED: &str = "
    shared(X, Y, Z) :- {X <= go} | {Y = asked}, {Z <= a} | true.
    shared(A, B, C) :- {A <= go} | {B = asked}, {C <= b} | true.
    split(Y, Z) :- true | {Y = one}, {Z <= a} | true.
    split(Y, Z) :- true | {Y = two}, {Z <= b} | true.
    reply(Y, Z) :- {Y ≤ asked} | {Z = b} ← done.
    done.
";

/// File, program, goal, exit status and standard output.
fn cases() -> Vec<(&'static str, String, &'static str, i32, &'static str)> {
    let flat = |goal, code, answer| ("p.ghc", FLAT.to_owned(), goal, code, answer);
    let nested = |goal, code, answer| ("p.nghc", NESTED.to_owned(), goal, code, answer);
    let from = |name, goal, answer| (name, sample(name), goal, 0, answer);
    vec![
        from("sieve.ghc", "primes(30, P)", "P = [2,3,5,7,11,13,17,19,23,29]\n"),
        from("merge.ghc", "merge(_A, [], X), _A = [1,2]", "X = [1,2]\n"),
        from("buffer.ghc", "squares(3, 100, S)", "S = 338350\n"),
        from("handshake.ghc", "s(X, Y), p(X, Y)", "X = a, Y = b\n"),
        flat("max(A, 2.5, M), later(A, 3)", 0, "A = 3, M = 3\n"),
        flat("X := 2 ** Y, Y := 7 * 10", 0, "X = 1180591620717411303424, Y = 70\n"),
        flat(
            "kind(1, A), kind(_X, B), kind(f(_), C), later(_X, x)",
            0,
            "A = integer, B = atom, C = other\n",
        ),
        flat("sign(1, A), sign(0, B), sign(text, C)", 0, "A = positive, B = other, C = other\n"),
        flat("same(A, B, R), later(A, B)", 0, "A = _A, B = _A, R = yes\n"),
        flat("same(f(_A, _A), f(a, b), R)", 0, "R = no\n"),
        flat("after(_X, Y), later(_X, f(_))", 0, "Y = seen\n"),
        flat("length([a,b], N)", 0, "N = 2\n"),
        flat(r#"'odd\n% "name" */'(X)"#, 0, "X = 'it\\'s\\\\'(\"s\",1.5)\n"),
        flat("kind(_, K)", 3, ""),
        flat("same(_, _, R)", 3, ""),
        flat("X := _ + 1", 3, ""),
        flat("both(X, X)", 1, "false\n"),
        flat("both(_, c)", 1, "false\n"),
        flat("later(X, f(X))", 1, "false\n"),
        flat("max(1, 2, 1)", 1, "false\n"),
        flat("X := 1 / 0", 2, ""),
        nested("shared(go, Y, Z), reply(Y, Z)", 0, "Y = asked, Z = b\n"),
        nested("split(_, b)", 1, "false\n"),
    ]
}

#[test]
fn programs_succeed_fail_and_deadlock() {
    for (name, text, goal, code, answer) in cases() {
        let output = run(name, &text, goal, &[]);
        assert_eq!((output.code, output.stdout.as_str()), (Some(code), answer), "{goal}");
    }
}

#[test]
fn the_normal_form_runs_alike() {
    for (name, text, goal, code, answer) in cases() {
        let normal = on_text(name, &text, "compile", &["--to", "nghc"]).success();
        let output = run("p.nghc", &normal, goal, &[]);
        assert_eq!((output.code, output.stdout.as_str()), (Some(code), answer), "{goal}\n{normal}");
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_prolog_target_runs_alike() {
    for (name, text, goal, code, answer) in cases() {
        let output = run_as_prolog(name, &text, goal);
        assert_eq!((output.code, output.stdout.as_str()), (Some(code), answer), "{goal}");
    }
}

#[test]
fn a_deadlock_names_each_goal_its_variable_and_its_place() {
    let text = "go(In) :- true |\n    take(In, Mid),\n    take(Mid, _).\ntake([_|_], _).\n";
    let output = run("p.ghc", text, "go(Input)", &[]);
    assert_eq!((output.code, output.stdout.as_str()), (Some(3), ""));
    let lines: Vec<&str> = output.stderr.lines().collect();
    assert!(lines[0].starts_with("p.ghc:2:5: error") && lines[1].starts_with("p.ghc:3:5: error"));
    assert!(lines[0].contains("`take(Input,Mid)` waits for Input"), "{}", lines[0]);
    assert!(lines[1].contains("`take(Mid,_1)` waits for Mid"), "{}", lines[1]);
}

#[test]
fn all_lists_each_outcome_and_seeds_reach_them() {
    let (merge, goal) = (sample("merge.ghc"), "merge([1,2], [a], X)");
    let all = run("p.ghc", &merge, goal, &["--all"]).quiet();
    assert_eq!(all, "X = [1,2,a]\nX = [1,a,2]\nX = [a,1,2]\n");
    let seeded = |seed: u32| run("p.ghc", &merge, goal, &["--seed", &seed.to_string()]).quiet();
    assert_eq!((0..16).map(seeded).collect::<BTreeSet<_>>().into_iter().collect::<String>(), all);
    assert!((0..4).all(|seed| seeded(seed) == seeded(seed)));

    let choices = "c(X) :- X = a.\nc(X) :- X = b.\nc(_).\nt(a).\nloop :- loop.\nup(X) :- up(s(X)).";
    let all = |goal| run("p.ghc", choices, goal, &["--all", "--step-limit", "9999"]);
    assert_eq!(
        all("c(X), t(X)").success(),
        "X = a\ndeadlock: X = _A, suspended = [t(_A)]\nfalse\n"
    );
    assert_eq!(all("loop, c(X), t(X)").stdout, "false\n");
    assert_eq!(
        [all("t(_)"), all("t(b)"), all("loop"), all("up(0)")].map(|own| own.code.unwrap()),
        [3, 1, 3, 3]
    );
}

#[test]
fn a_busy_goal_starves_no_other() {
    let text = "spin(stop).\nspin(S) :- true | spin(S).
        flood(stop, _).\nflood(S, Out) :- true | Out = [x|Rest], flood(S, Rest).
        halt(0, S) :- true | S = stop.\nhalt(N, S) :- N > 0 | M := N - 1, halt(M, S).";
    for options in [&["--step-limit", "100000"][..], &["--step-limit", "100000", "--seed", "1"]] {
        let output = run("p.ghc", text, "spin(S), flood(S, _), halt(5000, S)", options);
        assert_eq!(output.quiet(), "S = stop\n");
    }
    assert_eq!(run("p.ghc", text, "spin(_)", &["--step-limit", "50"]).code, Some(3));
    assert!(
        run("p.ghc", text, "flood(_, Kept)", &["--memory-limit", "1M"]).error().contains("memory")
    );
}

#[test]
fn a_pipeline_runs_in_constant_memory_and_sleepers_are_not_polled() {
    let run = |goal: &str, limit| {
        let output = hornpipe()
            .args(["run", PIPELINE, "-g", goal, "--stats", "--memory-limit", limit])
            .run();
        (output.stderr.split(' ').next().unwrap().parse::<u64>().unwrap(), output.success())
    };
    // Each stream, if it were kept, would take several times this.
    let (alone, sum) = run("pipeline(30000, S)", "1M");
    assert_eq!(sum, "S = 900060000\n");
    let (beside, _) = run("beside(5000, 30000, S)", "100M");
    assert!(beside - alone < 5 * 5000, "{alone} {beside}");
}

#[test]
fn streams_that_fan_out_or_go_unread_take_constant_memory() {
    let text = fs::read_to_string(root().join(PIPELINE)).unwrap()
        + "twice([], Out) :- Out = [].\ntwice([X|Xs], Out) :- Out = [X|Rest], again(X, Xs, Rest).
           again(X, Xs, Out) :- Out = [X|Rest], twice(Xs, Rest).";
    for readers in ["double(_B, _)", "sum(_B, 0, _), sum(_A, 0, _)"] {
        let goal = format!("count(1, 30000, _A), twice(_A, _B), {readers}");
        assert_eq!(run("p.ghc", &text, &goal, &["--memory-limit", "1M"]).quiet(), "true\n");
    }
}

#[test]
fn long_streams_and_deep_terms_do_not_overflow() {
    const SIZE: usize = 20_000;
    let (list, deep) = (vec!["_"; SIZE].join(","), "s(".repeat(SIZE) + "_" + &")".repeat(SIZE));
    let text = format!("make(L, D) :- true | L = [{list}], D = {deep}.\ntake({deep}).\n{FLAT}");
    let normal = on_text("p.ghc", &text, "compile", &["--to", "nghc", "--unfold", "1"]).success();
    let output = run("p.nghc", &normal, "make(_L, _D), take(_D), length(_L, N)", &[]);
    assert_eq!(output.quiet(), format!("N = {SIZE}\n"));
}

#[test]
fn inadmissible_clauses_are_named_at_their_place() {
    let cases = [
        ("p.nghc", "p(X, X) :- true | true.", "1:6", "Definition 4, i)"),
        ("p.nghc", "p(a) :- true | true.", "1:3", "Definition 4, i)"),
        ("p.nghc", "p(X) :- {X = a} | true.", "1:10", "Definition 4, ii)"),
        ("p.nghc", "p(X) :- true | {X <= a}.", "1:17", "Definition 4, ii)"),
        ("p.nghc", "p(X) :- true | true <- X = a.", "1:24", "Definition 4, iv)"),
        ("p.nghc", "p(X) :- {X <= f(K), K <= a} | true.", "1:15", "Definition 3, i)"),
        ("p.nghc", "p(X, Y) :- {X <= f(Y)} | true.", "1:18", "Definition 3, ii)"),
        ("p.nghc", "p(X) :- true | {X = f(K)}, {X <= f(K)} | true.", "1:34", "Definition 3, ii)"),
        ("p.nghc", "p(X) :- q(X).", "1:9", "needs guards"),
        ("p.nghc", "p(X, Y) :- X <= a, Y <= b | true.", "1:12", "braces"),
        ("p.ghc", "p(X) :- q(X) | true.", "1:9", "input guard cannot hold"),
        ("p.ghc", "p(X) :- true | X > 1.", "1:16", "cannot be a goal"),
        ("p.ghc", "p(X) :- true | X.", "1:16", "cannot be a goal"),
        ("p.ghc", "X := X.", "1:1", "cannot be the head"),
    ];
    for (name, text, place, words) in cases {
        let error = on_text(name, text, "check", &[]).error();
        assert!(
            error.contains(&format!("{name}:{place}: error")) && error.contains(words),
            "{error}"
        );
    }
    assert!(on_text("p.ghc", "p.", "compile", &[]).error().contains("cannot express"));
    assert!(on_text("p.pl", "p.", "compile", &["--to", "nghc"]).error().contains("guarded"));
    assert!(on_text("p.pl", "p.", "run", &["--all"]).error().contains("does not apply"));
}
