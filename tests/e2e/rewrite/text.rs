//! Reading and writing `.rw` files and traces.

use super::{ask, translate};
use crate::support::{Run, on_text};
use std::process::Command;

const AWKWARD: &str = r#"% A comment with */ and "quotes".
:- op(700, xfx, likes).
'it''s\n% "odd" \\ &lt; }'(X) :- X likes (a :- b, c), answer(X).
'\"}];\nx' likes (a :- b, c).
answer(_).
- .
(dynamic) :- - .
"#;
const AWKWARD_GOAL: &str = r#"'it''s\n% "odd" \\ &lt; }'(X), (dynamic)"#;

#[test]
fn awkward_text_reads_back() {
    let expected = on_text("p.pl", AWKWARD, "run", &["-g", AWKWARD_GOAL]).quiet();
    assert_eq!(ask(AWKWARD, AWKWARD_GOAL, &[]).quiet(), expected);
    assert_eq!(on_text("p.rw", translate(AWKWARD), "run", &["-g", AWKWARD_GOAL]).quiet(), expected);
    let with_query = on_text("p.pl", AWKWARD, "compile", &["--to", "rewrite", "-g", AWKWARD_GOAL]);
    assert_eq!(on_text("p.rw", with_query.quiet(), "run", &[]).quiet(), expected);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_trace_whatever_it_holds() {
    let long = format!("{AWKWARD_GOAL}, answer({})", "x".repeat(20_000));
    let graph = ask(AWKWARD, &long, &["--trace=dot"]).stderr;
    let drawn = Command::new("dot").arg("-Tplain").run_with(&graph, 60).success();
    let nodes = drawn.lines().filter(|line| line.starts_with("node ")).count();
    assert_eq!(nodes, ask(AWKWARD, &long, &["--trace"]).stderr.lines().count());
}

#[test]
fn malformed_rules_are_named_at_their_place() {
    let cases = [
        ("p, q -> r.", "1:1", "none of the three kinds"),
        ("p :- q.", "1:1", "a Prolog clause"),
        ("p -> X, X.", "1:6", "a variable is not an atom"),
        ("p -> true\nq -> true.", "1:10", "full stop"),
        ("true -> p.", "1:1", "none of the three kinds"),
        ("X = X -> true.", "1:1", "built in"),
        (":- initialization(p).", "1:4", "cannot have this directive"),
        ("p -> answer.\np -> answer.", "2:1", "at most one query rule"),
    ];
    for (text, place, words) in cases {
        let error = on_text("p.rw", text, "check", &[]).error();
        assert!(
            error.contains(&format!("p.rw:{place}: error")) && error.contains(words),
            "{error}"
        );
    }
    let typo = on_text("p.rw", "parent(a) -> true.\np -> parnet(a).", "check", &[]);
    assert!(typo.stderr.contains("parnet/1 is not defined"), "{}", typo.stderr);
}

#[test]
fn large_predicates_and_long_bodies_take_linear_time() {
    const SIZE: usize = 3000;
    let rules: String = (0..SIZE).map(|n| format!("r(f({n}, X)) :- q(X).\n")).collect();
    let body: Vec<String> = (0..SIZE).map(|n| format!("r(f({n}, X{n})), q(X{n})")).collect();
    let program = format!("q(a).\n{rules}p(X0) :- {}.", body.join(", "));
    let limits = ["--step-limit", "20000", "--memory-limit", "1M"];
    assert_eq!(ask(&program, "p(X)", &limits).quiet(), "X = a\n");
}

#[test]
fn long_lists_and_deep_terms_take_linear_time() {
    const SIZE: usize = 20_000;
    let (list, deep) = (vec!["0"; SIZE].join(","), "s(".repeat(SIZE) + "0" + &")".repeat(SIZE));
    let program = format!(
        "data([{list}], {deep}).\nnat(0).\nnat(s(X)) :- nat(X).
         p(N) :- data(L, D), nat(D), append(L, [1], M), length(M, N), member(1, M)."
    );
    let output = on_text("p.rw", translate(&program), "run", &["-g", "p(N)"]);
    assert_eq!(output.quiet(), format!("N = {}\n", SIZE + 1));
}
