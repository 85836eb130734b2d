//! The examples of Falaschi, Gabbrielli, Levi and Murakami, and the cases where they go wrong.

use super::{run, sample};
use crate::support::{Output, on_text};
use hornpipe::guarded::operators;
use hornpipe::logic::canonical;
use hornpipe_runtime::syntax::{ReadOptions, Reader};

/// The clauses of a text, up to renaming and order.
fn clauses(text: &str) -> Vec<String> {
    let mut reader = Reader::new(text);
    let terms = std::iter::from_fn(|| reader.read(&operators(), ReadOptions::default()).unwrap());
    let mut clauses: Vec<String> = terms.map(|read| canonical(&read.term).to_string()).collect();
    clauses.sort();
    clauses
}

#[track_caller]
fn assert_clauses(output: Output, expected: &str) {
    let text = output.success();
    assert_eq!(clauses(&text), clauses(expected), "{text}");
}

fn normalise(text: &str) -> Output {
    on_text("p.nghc", text, "compile", &["--to", "nghc"])
}

fn unfold(name: &str, text: &str, times: &str) -> Output {
    on_text(name, text, "compile", &["--to", "nghc", "--unfold", times])
}

fn models(text: &str) -> [Output; 2] {
    ["unfolding", "fixpoint"].map(|own| on_text("p.nghc", text, "model", &["--semantics", own]))
}

#[test]
fn examples_1_3_and_5_normalise() {
    let cases = [
        (
            "p(X,Y) :- {f(X,Y) <= f(g(Z),b)} | {f(Z) = f(f(K))}, {Z <= f(g(M))} | {M = b}.",
            "p(X,Y) :- {X <= g(Z), Y <= b} | {Z = f(K)}, {K <= g(M)} | {M = b}.",
        ),
        ("p(X,Y) :- true | {X = a}, true | {Y = b}.", "p(X,Y) :- true | {X = a, Y = b}."),
        ("p(X,Y) :- {X <= a} | true, {Y <= b} | true.", "p(X,Y) :- {X <= a, Y <= b} | true."),
        (
            "p(X,Y) :- {f(X,Y) <= f(g(Z),b)} | {f(Z) = f(f(K))} <- q(X,Y).",
            "p(X,Y) :- {X <= g(Z), Y <= b} | {Z = f(K)} <- q(g(f(K)), b).",
        ),
        ("p(X,Y) :- {X <= f(Z), Y <= Z} | true.", "p(X,Y) :- {X <= f(Z), Y <= Z} | true."),
    ];
    for (clause, normal) in cases {
        assert_clauses(normalise(clause), normal);
    }
}

/// Example 2, and the clauses of note A.3 (iii).
#[test]
fn clauses_that_never_succeed_are_dropped_with_a_warning() {
    let hopeless = [
        "p(X,Y) :- {X <= g(Z), Y <= b} | {Z = f(K), W = a}, {X <= g(g(M))} | {M = b}.",
        "p(X,Y) :- {X <= g(Z), Y <= b} | true, {K <= f(a)} | true.",
        "p(X,_) :- {Z <= K, M <= K} | true.",
        "p(X,_) :- {W <= Y, X <= f(Y)} | true.",
        "p(X,_) :- true | {X = f(X)}.",
    ];
    for clause in hopeless {
        let text = format!("p(X,Y) :- true | {{X = Y}}.\n{clause}");
        let (compiled, checked) = (normalise(&text), on_text("p.nghc", &text, "check", &[]));
        assert!(
            checked.stderr.starts_with("p.nghc:2:") && checked.stderr.contains("can never succeed")
        );
        assert_eq!(compiled.stderr, checked.stderr);
        assert_clauses(compiled, "p(X,Y) :- true | {Y = X}.");
    }
}

#[test]
fn example_4_embeds_flat_ghc() {
    let flat = "p(X,Y,Z) :- X = f(Y) | Z = g(X), Y = b, q(Y,Z).\nq(b, f(_)) :- true | true.";
    let nested = "p(X,Y,Z) :- {X <= f(K), Y <= K} | {K = b, Z = g(f(b))} <- q(b, g(f(b))).
        q(X,Y) :- {X <= b, Y <= f(Z)} | true.";
    assert_clauses(on_text("p.ghc", flat, "compile", &["--to", "nghc"]), nested);
    assert_eq!(run("p.ghc", flat, "p(f(b), Y, Z)", &[]).code, Some(3));
}

#[test]
fn example_6_drops_the_subsumed_clause() {
    let c1 = "p(X,Z) :- {X <= f(Y), Z <= f(b)} | {Y = a}.\n";
    let c2 = "p(X,Z) :- {Z <= f(K)} | {X = f(a), K = b}.\n";
    assert_clauses(normalise(&format!("{c1}{c2}")), c2);
    assert_clauses(normalise(&format!("{c2}{c1}{c2}")), c2);
}

#[test]
fn example_7_succeeds_before_and_after_unfolding() {
    let flat = sample("handshake.ghc");
    let unfolded = "s(X,Y) :- true | {X = a}, {Y <= b} | true.
        t(X,Y) :- {Y <= b} | true.\np(X,Y) :- {X <= a} | {Y = b}.";
    assert_clauses(unfold("p.ghc", &flat, "1"), unfolded);
    for (name, text) in [("p.ghc", flat.clone()), ("p.nghc", unfold("p.ghc", &flat, "1").quiet())] {
        assert_eq!(run(name, &text, "s(X,Y), p(X,Y)", &[]).quiet(), "X = a, Y = b\n");
        assert_eq!(run(name, &text, "s(X,Y), p(X,Y)", &["--all"]).quiet(), "X = a, Y = b\n");
    }
}

#[test]
fn examples_8_and_9_unfold_to_the_model() {
    let program = sample("exchange.nghc");
    let units = "t(X,Y) :- {Y <= b} | true.\nr(X,Y) :- {X <= a} | {Y = b}.
        s(X,Y) :- true | {X = a}, {Y <= b} | true.\n";
    let rounds = [
        "q(X,Y) :- {X <= a} | {Y = b} <- s(a,b).\nq(X,Y) :- true | {X = a, Y = b} <- t(a,b).
         q(X,Y) :- true | {X = a} <- r(a,Y), t(a,Y).",
        "q(X,Y) :- true | {X = a, Y = b}.\nq(X,Y) :- true | {X = a, Y = b} <- t(a,b).
         q(X,Y) :- true | {X = a}, {Y <= b} | true <- r(a,b).",
        "q(X,Y) :- true | {X = a, Y = b}.",
    ];
    for (times, own) in ["1", "2", "3"].into_iter().zip(rounds) {
        assert_clauses(unfold("p.nghc", &program, times), &format!("{units}{own}"));
    }
    for model in models(&program) {
        assert!(model.stdout.contains("% The fixpoint is reached after"));
        assert_eq!(run("m.nghc", &model.stdout, "s(X,Y)", &[]).code, Some(3));
        assert_eq!(run("m.nghc", &model.stdout, "s(X,b)", &[]).quiet(), "X = a\n");
        assert_eq!(run("m.nghc", &model.stdout, "q(X,Y)", &[]).quiet(), "X = a, Y = b\n");
        assert_clauses(model, &format!("{units}{}", rounds[2]));
    }
}

#[test]
fn example_10_has_two_clauses_for_q() {
    let units = "r(X,Y) :- {X <= a} | {Y = b}.\ns(X,Y) :- {Y <= b} | {X = a}.\n";
    let program = format!("{units}q(X,Y) :- true | true <- r(X,Y), s(X,Y).");
    let expected =
        format!("{units}q(X,Y) :- {{X <= a}} | {{Y = b}}.\nq(X,Y) :- {{Y <= b}} | {{X = a}}.");
    assert_clauses(unfold("p.nghc", &program, "2"), &expected);
    for model in models(&program) {
        assert_eq!(run("m.nghc", &model.stdout, "q(X,b)", &[]).quiet(), "X = a\n");
        assert_eq!(run("m.nghc", &model.stdout, "q(X,Y)", &[]).code, Some(3));
        assert_clauses(model, &expected);
    }
}

/// The body of `m` must run while `n` is between its layers. Definition 12 gives `q` no clause.
#[test]
fn theorems_3_and_6_need_a_clause_kept() {
    let program = "q :- true | true <- m(A, B, C), n(A, B, C).
        m(A, B, C) :- true | {A = a}, {B <= b} | true <- k(C).
        n(A, B, C) :- {A <= a} | {B = b}, {C <= c} | true.
        k(C) :- true | {C = c}.";
    let unfolded = unfold("p.nghc", program, "1").quiet();
    let for_q: Vec<&str> = unfolded.lines().filter(|line| line.starts_with('q')).collect();
    assert_eq!(for_q, ["q :- true | true <- m(A, B, C), n(A, B, C)."], "only the kept clause");
    let [by_unfolding, by_fixpoint] = models(program).map(Output::quiet);
    for text in [program, &unfolded, &by_unfolding, &by_fixpoint] {
        assert_eq!(run("p.nghc", text, "q", &["--all"]).quiet(), "true\n", "{text}");
    }
}

/// The union of Definition 17 keeps the first clause, which the fixpoint semantics drops.
#[test]
fn theorem_7_needs_the_union_minimalised() {
    let program = "p(X) :- {X <= a} | true.\np(X) <- q(X).\nq(X) :- true | {X = a}.";
    let start = on_text("p.nghc", program, "model", &["--rounds", "0"]).quiet();
    assert!(start.contains("p(X) :- {X <= a} | true.") && start.contains("is not reached"));
    for model in models(program) {
        assert_clauses(model, "p(X) :- true | {X = a}.\nq(X) :- true | {X = a}.");
    }
}

#[test]
fn arithmetic_is_left_as_it_is() {
    let sieve = sample("sieve.ghc");
    let unfolded = unfold("p.ghc", &sieve, "2");
    assert!(unfolded.stderr.contains("7 clauses are left unchanged"), "{}", unfolded.stderr);
    let model = on_text("p.ghc", &sieve, "model", &[]);
    assert!(model.stderr.contains("copied, not modelled"), "{}", model.stderr);
    for text in [unfolded.success(), model.success()] {
        assert_eq!(run("p.nghc", &text, "primes(10, P)", &[]).quiet(), "P = [2,3,5,7]\n");
    }
}

#[test]
fn infinite_unfoldings_stop_at_their_budget() {
    let merge = sample("merge.ghc");
    let options = ["--to", "nghc", "--unfold", "9", "--max-clauses", "50"];
    let squaring = "t(X) :- X = f(Y, Y), t(Y).";
    for text in [&merge, squaring] {
        let output = on_text("p.ghc", text, "compile", &options);
        assert_eq!((output.code, output.stdout.as_str()), (Some(3), ""));
        assert!(output.stderr.contains("budget of 50 clauses"), "{}", output.stderr);
    }
    let model = on_text("p.ghc", &merge, "model", &["--max-clauses", "50"]);
    assert!(model.code == Some(3) && model.stdout.contains("is not reached"));
    assert_eq!(run("m.nghc", &model.stdout, "merge([1], [], X)", &[]).quiet(), "X = [1]\n");
}
