//! Rewrite programs: the paper's queries, the criterion, the traces and the model.

mod random;
mod text;

use crate::support::{Output, Run, Scratch, hornpipe, on_text, swipl};
use std::collections::BTreeSet;

const APPEND: &str = "samples/rewrite/append.pl";
const LOOPS: &str = "samples/rewrite/loops.pl";
const SPLITS: &str = "append(X, [b|Y], [a,b,c|Z])";
const FIRST_SPLITS: &str = "X = [a], Y = [c|_A], Z = _A\nX = [a,b,c], Y = _A, Z = [b|_A]\n";

fn complete(file: &str, goal: &str, options: &[&str]) -> Output {
    hornpipe().args(["run", file, "--engine", "completion", "-g", goal]).args(options).run()
}

fn ask(program: &str, goal: &str, options: &[&str]) -> Output {
    on_text("p.pl", program, "run", &[&["--engine", "completion", "-g", goal], options].concat())
}

fn translate(program: &str) -> String {
    on_text("p.pl", program, "compile", &["--to", "rewrite", "-A", "warnings"]).quiet()
}

#[track_caller]
fn assert_false(output: Output) {
    assert_eq!((output.code, output.stdout.as_str()), (Some(1), "false\n"), "{}", output.stderr);
}

#[test]
fn the_papers_queries_halt_with_its_answers() {
    let longer = "X = [a,b,c,_A], Y = _B, Z = [_A,b|_B]\n";
    let cases = [
        (APPEND, SPLITS, FIRST_SPLITS),
        (APPEND, "split(X, Y, Z)", longer),
        (APPEND, "append(X, [b|Y], [a,b,c|Z]), long(X)", longer),
        ("samples/rewrite/ancestor.rw", "ancestor(jb, Z)", "Z = lc\nZ = gg\nZ = wm\n"),
        (LOOPS, "p(X)", "X = a\nX = _A\n"),
        (LOOPS, "a(X)", "X = 0\nX = 1\n"),
    ];
    let scratch = Scratch::new();
    for (file, goal, answers) in cases {
        let text = hornpipe().args(["compile", file, "--to", "rewrite"]).run().quiet();
        let written = scratch.write("written.rw", text);
        for file in [file, written.to_str().unwrap()] {
            for search in ["depth-first", "fair"] {
                assert_eq!(
                    complete(file, goal, &["--search", search]).success(),
                    answers,
                    "{goal}"
                );
            }
        }
    }
}

#[test]
fn a_conjunct_that_always_fails_ends_an_infinite_generator() {
    let program = "p(X, Y, Z) :- append(X, [b|Y], [a,b,c|Z]), non_member(a, X).\np(x, y, z).
        non_member(_, []).\nnon_member(X, [Y|Ys]) :- X \\= Y, non_member(X, Ys).";
    assert_eq!(ask(program, "p(X, Y, Z)", &[]).quiet(), "X = x, Y = y, Z = z\n");
}

#[test]
fn a_note_says_when_answers_stand_for_more() {
    let naturals = "nat(0).\nnat(s(X)) :- nat(X).\n";
    let output = ask(naturals, "nat(X)", &[]);
    assert!(output.stderr.contains("by `answer(s(A)) -> answer(A)`"), "{}", output.stderr);
    assert_eq!(output.success(), "X = 0\n");
    let overridden = format!(":- rewrite(nat/1, if).\n{naturals}");
    let output = ask(&overridden, "nat(X)", &["--limit", "3"]);
    assert_eq!(output.quiet(), "X = 0\nX = s(0)\nX = s(s(0))\n");
    let by_resolution = on_text("p.pl", &overridden, "run", &["-g", "nat(s(0))"]);
    assert_eq!(by_resolution.quiet(), "true\n");
}

#[test]
fn loop_checks_compare_as_in_section_8() {
    let run = |file, goal, check| {
        let options = ["--loop-check", check, "--limit", "5", "--stats", "--step-limit", "500"];
        hornpipe().args(["run", file, "-g", goal]).args(options).run()
    };
    let steps = |output: &Output| output.stderr.split(' ').next().unwrap().parse::<u64>().unwrap();
    for check in ["cva", "cia"] {
        assert_eq!(run(APPEND, SPLITS, check).success(), FIRST_SPLITS);
        assert_false(run(APPEND, "split(X, Y, Z)", check));
    }
    for check in ["evg", "eig", "svg", "sig"] {
        assert_eq!(run(LOOPS, "p(X)", check).success(), "X = a\n");
        assert_eq!(run(LOOPS, "a(X)", check).success(), "X = 0\n");
    }
    let best = steps(&run(LOOPS, "a(X)", "sir"));
    for check in ["evr", "eir", "svr", "sir"] {
        assert_eq!(run(LOOPS, "p(X)", check).success(), "X = a\nX = _A\n");
        let output = run(LOOPS, "a(X)", check);
        assert!(check == "sir" || steps(&output) > best, "{check} prunes later than sir");
        assert_eq!(output.success(), "X = 0\nX = 1\n");
        // The paper expects eir and sir to halt here. But no answer is an instance of another, so
        // a check that loses none cannot.
        assert_eq!(run(APPEND, SPLITS, check).success().lines().count(), 5);
    }
}

const PATHS: [&str; 4] = [
    "path(X, Y) :- edge(X, Y).\npath(X, Y) :- edge(X, Z), path(Z, Y).\n",
    "path(X, Y) :- path(X, Z), edge(Z, Y).\npath(X, Y) :- edge(X, Y).\n",
    "path(X, Y) :- path(X, Z), path(Z, Y).\npath(X, Y) :- edge(X, Y).\n",
    "path(X, Y) :- ( edge(X, Y) ; hop(X, Z), edge(Z, Y) ).\nhop(X, Y) :- path(X, Y).\n",
];

/// A ring of `size` nodes with chords, and the node `size`, which only leads into it.
fn graph(size: usize) -> String {
    let edges = |n| format!("edge({n}, {}).\nedge({n}, {}).\n", (n + 1) % size, (n * 7 + 3) % size);
    (0..=size).map(edges).collect()
}

#[test]
fn reachability_halts_with_every_node_once() {
    const SIZE: usize = 12;
    for rules in PATHS {
        let program = graph(SIZE) + rules;
        for search in ["depth-first", "fair"] {
            let ask = |goal: &str| ask(&program, goal, &["--search", search]);
            let mut found: Vec<usize> =
                ask("path(0, X)").quiet().lines().map(|line| line[4..].parse().unwrap()).collect();
            found.sort_unstable();
            assert_eq!(found, (0..SIZE).collect::<Vec<_>>(), "{rules}");
            assert_eq!(ask("path(X, Y)").quiet().lines().count(), SIZE * (SIZE + 1));
            assert_eq!(ask("path(3, 2)").quiet(), "true\n");
            assert_false(ask(&format!("path(0, {SIZE})")));
        }
    }
}

#[test]
fn steps_grow_in_step_with_the_graph() {
    for rules in &PATHS[..2] {
        let output = ask(&(graph(1000) + rules), "path(0, X)", &["--step-limit", "20000"]);
        assert_eq!(output.quiet().lines().count(), 1000);
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn answers_are_those_of_tabling() {
    let rules = "sg(X, X) :- edge(X, _).\nsg(X, Y) :- edge(P, X), sg(P, Q), edge(Q, Y).
        far(0, 0).\nfar(Y, N) :- far(X, M), M < 5, edge(X, Y), N is M + 1.\n";
    let program = graph(12) + rules + PATHS[2];
    let scratch = Scratch::new();
    let tabled = scratch.write("t.pl", format!(":- table sg/2, far/2, path/2.\n{program}"));
    for goal in ["sg(X, Y)", "far(X, Y)", "path(X, Y), far(Y, 2)", "X = 3, sg(X, Y)"] {
        let print = format!("forall(({goal}), format('X = ~q, Y = ~q~n', [X, Y]))");
        let (expected, found) = (swipl(&[&tabled], &print).run().quiet(), ask(&program, goal, &[]));
        let lines = |text: &str| text.lines().map(String::from).collect::<BTreeSet<_>>();
        assert_eq!(lines(&found.quiet()), lines(&expected), "{goal}");
    }
}

#[test]
fn a_left_recursive_grammar_that_builds_a_tree_halts() {
    let rules = "sum(A + B) --> sum(A), [+], sum(B).\nsum(n) --> [n].\nrow(s(A)) --> row(A), [n].\nrow(z) --> [].";
    let found = ask(rules, "sum(T, [n,+,n,+,n], [])", &["--step-limit", "20000"]).quiet();
    assert_eq!(found.lines().collect::<BTreeSet<_>>(), ["T = n+n+n", "T = n+(n+n)"].into());
    assert_eq!(ask(rules, "row(T, [n,n], [])", &["--step-limit", "1000"]).quiet(), "T = s(s(z))\n");
}

#[test]
fn the_tables_finish_a_long_search_and_repeat_no_answer() {
    let found = ask(&(graph(300) + PATHS[0]), "path(X, Y)", &["--step-limit", "130000"]).quiet();
    assert_eq!(
        [found.lines().count(), found.lines().collect::<BTreeSet<_>>().len()],
        [301 * 300; 2]
    );
}

/// If two atoms of an ancestor may match one of the goal, as with sets they may, then the query
/// deletes its only child and Lemma 7.2 fails.
#[test]
fn an_ancestor_does_not_delete_its_own_factor() {
    assert_eq!(ask("p(a).\np(b).\nq :- p(_), p(_).\nq :- fail.", "q", &[]).quiet(), "true\n");
}

/// As printed, the query becomes `b(X), a(W) -> answer(X)`, which would rewrite the false
/// `b(1), a(no)` to the true `answer(1)`, against Theorem 7.2.
#[test]
fn own_variables_of_an_iff_rule_are_existential() {
    let program = "c(X) :- b(X), a(_).\na(yes).\nb(1).\nb(2) :- b(1), a(no).\nb(3) :- b(X), a(X).";
    assert!(translate(program).contains("c(X) -> b(X), a(_)."));
    assert_eq!(ask(program, "c(X)", &[]).quiet(), "X = 1\n");
    let model = on_text("p.pl", program, "model", &[]).quiet();
    assert!(model.contains("c(1).") && !model.contains("a(_)"), "{model}");
}

/// Theorem 6.2 holds only for rules that meet the criterion of section 3.1.
#[test]
fn iff_rules_with_overlapping_heads_get_a_warning() {
    let rules = "p -> true.\np -> q.\n:- dynamic(q/0).\n";
    let model = on_text("p.rw", rules, "model", &[]);
    assert!(model.stderr.contains("p.rw:2:1: warning"), "{}", model.stderr);
    assert!(model.success().contains("% Round 2\nq.\n"));
    assert_false(on_text("p.rw", rules, "run", &["-g", "q"]));
}

#[test]
fn the_criterion_says_why() {
    let text = translate(
        "ack(0, N, s(N)).\nack(s(M), 0, R) :- ack(M, s(0), R).
         ack(s(M), s(N), R) :- ack(s(M), N, T), ack(M, T, R).
         rev(Acc, [], Acc).\nrev(Acc, [X|Xs], R) :- rev([X|Acc], Xs, R).
         even(0).\neven(s(X)) :- odd(X).\nodd(X) :- other(X).\nother(s(X)) :- even(X).
         up(X) :- up(s(X)).\nswap(X, Y) :- swap(Y, X).\nsame(X, X) :- up(X).\nsame(Y, f(Y)).
         :- rewrite(forced/1, iff).\nforced(X) :- forced(f(X)).",
    );
    let expected = [
        "% ack/3: iff-rules, as no two heads unify and recursion shrinks argument 1, then 2.",
        "ack(s(M), s(N), R) -> ack(s(M), N, T), ack(M, T, R).",
        "% rev/3: iff-rules, as no two heads unify and recursion shrinks argument 2.",
        "odd(X) -> other(X).",
        "% up/1: if-rules, as the call of up/1 in clause 1 is not below its head.",
        "swap(X, Y), swap(Y, X) -> swap(Y, X).",
        "same(X, X) -> up(X).",
        "% forced/1: iff-rules, as a directive asks.\nforced(X) -> forced(f(X)).",
    ];
    expected.iter().for_each(|line| assert!(text.contains(line), "{line}\n{text}"));
    let undefined = on_text("p.pl", ":- rewrite(q/1, if).\np.", "compile", &["--to", "rewrite"]);
    assert!(undefined.error().contains("p.pl:1:4: error"));
}

#[test]
fn arithmetic_simplifies_once_it_is_bound() {
    let program = "fib(0, 0).\nfib(1, 1).
        fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
        big(X) :- X > 1, member(X, [1, 2.5, 3]).\nopen(X) :- X > 0.\nodd(X) :- X \\= a, X = b.
        safe(X, Y) :- member(X, [0, 4]), X =\\= 0, Y is 8 / X.";
    assert_eq!(ask(program, "fib(100, F)", &[]).quiet(), "F = 354224848179261915075\n");
    assert_eq!(ask(program, "big(X)", &[]).quiet(), "X = 2.5\nX = 3\n");
    assert_eq!(ask(program, "safe(X, Y)", &[]).quiet(), "X = 4, Y = 2\n");
    assert!(ask(program, "X is 1 / 0", &[]).error().contains("<goal>:1:1"));
    for (goal, place) in [("open(X)", "p.pl:5:12"), ("odd(X)", "p.pl:6:11")] {
        let output = ask(program, goal, &[]);
        assert_eq!((output.code, output.stdout.as_str()), (Some(3), ""));
        assert!(output.stderr.contains(place), "{}", output.stderr);
    }
}

#[test]
fn impure_goals_are_refused_where_they_are_reached() {
    for goal in ["!", "\\+ q", "write(a)", "var(_)", "assertz(z)", "call(q)", "(q -> q ; q)"] {
        let program = format!("q.\np :- q,\n    {goal}.\n");
        let error = ask(&program, "p", &[]).error();
        assert!(error.contains("p.pl:3:") && error.contains("cannot express"), "{error}");
        assert_eq!(ask(&program, "q", &[]).quiet(), "true\n");
    }
    assert!(on_text("p.rw", "p -> write(a).", "check", &[]).error().contains("p.rw:1:6"));
    assert!(ask("q.", "q", &["--fuse"]).error().contains("`--fuse` does not apply"));
}

#[test]
fn budgets_and_fair_search() {
    let program = "p(X) :- p(s(X)).\np(0).\n";
    let output = ask(program, "p(0)", &["--step-limit", "100"]);
    assert_eq!(output.quiet(), "true\n", "a fact simplifies before any overlap");
    let program = "p(N, X) :- p(s(N), X).\np(s(s(0)), found).\n";
    let output = ask(program, "p(0, X)", &["--step-limit", "1000"]);
    assert_eq!((output.code, output.stdout.as_str()), (Some(3), ""));
    let output = ask(program, "p(0, X)", &["--search", "fair", "--limit", "1"]);
    assert_eq!(output.quiet(), "X = found\n");
    assert!(ask(program, "p(0, X)", &["--memory-limit", "1M"]).error().contains("memory"));
}

#[test]
fn the_trace_is_the_tree_of_figure_2() {
    let trace = complete(APPEND, SPLITS, &["--trace"]).stderr;
    let end = "        G6: append(A,[b|B],C) -> answer([a,b,c,D|A],B,[D|C])  [overlap with append/3 rule 2]
          G7: answer([a,b,c,A|B],C,[A|D]) -> answer([a,b,c|B],C,D)  [simplify by G4]
            [orient: no overlap on the greater side]\n";
    assert!(trace.starts_with("G0: append(A,[b|B],[a,b,c|C]) -> answer(A,B,C)  [query]\n"));
    assert!(trace.ends_with(end), "{trace}");
}

#[test]
fn the_model_of_section_5_comes_round_by_round() {
    let expected = "% Round 1\nparent(jb, lc).\nparent(jb, gg).\nparent(gg, wm).
% Round 2\nancestor(jb, lc).\nancestor(jb, gg).\nancestor(gg, wm).
% Round 3\nancestor(jb, wm).\n% The fixpoint is reached after 3 rounds.\n";
    for options in [&[][..], &["--rounds", "3"]] {
        let mut command = hornpipe();
        command.args(["model", "samples/rewrite/ancestor.rw"]).args(options);
        assert_eq!(command.run().quiet(), expected);
    }
}

#[test]
fn an_infinite_model_has_a_bound() {
    let model = |text, options| on_text("p.pl", text, "model", options);
    let naturals = "nat(0).\nnat(s(X)) :- nat(X).";
    let two = "% Round 1\nnat(0).\n% Round 2\nnat(s(0)).\n% The fixpoint is not reached after 2 rounds.\n";
    assert_eq!(model(naturals, &["--rounds", "2"]).quiet(), two);
    assert_eq!(model(naturals, &[]).code, Some(3));
    assert_eq!(model("t(a).\nt(f(X, X)) :- t(X).", &["--step-limit", "9999"]).code, Some(3));
    let counted = model("n(0).\nn(Y) :- Y is X + 1, X < 2, n(X).", &[]).quiet();
    assert!(counted.ends_with("n(2).\n% The fixpoint is reached after 3 rounds.\n"), "{counted}");
    assert_eq!(model("positive(X) :- X > 0.", &[]).code, Some(3));
    let chain: String = (0..300).map(|n| format!("edge({n}, {}).\n", n + 1)).collect();
    let chain = chain + "at(0).\nat(Y) :- at(X), edge(X, Y).";
    assert!(model(&chain, &[]).quiet().ends_with("is reached after 301 rounds.\n"));
}
