//! Equational programs: the paper's examples, the cluster engine, and the commands.

mod conditions;
mod formats;
mod random;
mod targets;

use crate::support::{Output, Run, Scratch, hornpipe, root};
use hornpipe::equational::cluster::{ClusterSequent, algorithm_a};
use hornpipe::equational::{self, Source};
use hornpipe::horn::Variables;
use hornpipe::load::Memory;
use hornpipe::logic::is_variant;
use hornpipe::source::Sources;
use hornpipe_runtime::syntax::{Operators, ReadOptions, Term, parse_term};

const REVERSE: &str = "samples/equational/reverse.eq";

#[track_caller]
fn load(name: &str, text: &str) -> Source {
    let (source, diagnostics) =
        equational::load(&[name], &Memory(&[(name, text)]), &mut Sources::new());
    source.unwrap_or_else(|| panic!("{text}\n{diagnostics:?}"))
}

fn sample(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

fn term(text: &str) -> Term {
    parse_term(text, &Operators::new(), ReadOptions::default()).unwrap().term
}

/// Runs `hornpipe COMMAND NAME ARGUMENTS...` on a file with this content.
fn on_file(command: &str, name: &str, content: impl AsRef<[u8]>, arguments: &[&str]) -> Output {
    let scratch = Scratch::new();
    scratch.write(name, content);
    scratch.hornpipe().args([command, name, "--message-format", "short"]).args(arguments).run()
}

/// Sequents as one term, in which an inferred variable is marked.
fn as_term(sequent: &ClusterSequent) -> Term {
    let sides = [&sequent.conclusion, &sequent.premise].map(|atoms| Term::list(atoms.clone()));
    Term::list(sides).map_vars(&mut |var| match sequent.inferred.contains(&var) {
        true => Term::compound("$inferred", [Term::Var(var)]),
        false => Term::Var(var),
    })
}

#[track_caller]
fn assert_same_sequents(found: &Source, expected: &Source) {
    let (found, expected) = (&found.clusters.sequents, &expected.clusters.sequents);
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().map(as_term).zip(expected.iter().map(as_term)) {
        assert!(is_variant(&found, &expected), "{found} is not {expected}");
    }
}

fn list(length: usize) -> String {
    let cells: String = (0..length).map(|item| format!("cons({item},")).collect();
    format!("{cells}nil{}", ")".repeat(length))
}

#[test]
fn example_3_gives_the_papers_cluster() {
    let source = load("a.eq", ":- func 'F'(a, b) = c, 'G'(d) = a, 'H'(a) = e.");
    let (mut variables, mut cluster) = (Variables { names: vec![None] }, Vec::new());
    let example = term("f('F'('G'(X), g(a)), 'H'('G'(X)))");
    let output = algorithm_a(source.system().unwrap(), &example, &mut variables, &mut cluster);
    let paper = "['G'(X, Y3), 'F'(Y3, g(a), Y1), 'G'(X, Y4), 'H'(Y4, Y2)] - f(Y1, Y2)";
    assert!(is_variant(&Term::compound("-", [Term::list(cluster), output]), &term(paper)));
}

#[test]
fn example_1_gives_the_sequents_of_example_4() {
    let paper = "append(nil, X, X) :- true.
        append(cons(I, X), Y, cons(I, Z)) :- append(X, Y, Z).
        append(X, Y, *U), append(*U, Z, W) :- append(Y, Z, *V), append(X, *V, W).
        rev(nil, nil) :- true.
        rev(cons(I, X), Z) :- rev(X, *Y), append(*Y, cons(I, nil), Z).
        rev(X, *Y), rev(*Y, X) :- true.
        append(X, Y, *W), rev(*W, Z) :- rev(Y, *V), rev(X, *U), append(*V, *U, Z).";
    let printed = hornpipe().args(["compile", REVERSE, "--to", "cluster"]).run().quiet();
    assert_same_sequents(&load("a.cluster", &printed), &load("b.cluster", paper));
}

#[test]
fn example_2_takes_the_papers_step() {
    let program = "a(X, Z, f(X, *V)) :- a(g(Z), *W, X).\nb(none, none).";
    let goal = "a(h(x, *U), *U, *Y), b(*Y, x)";
    let trace = on_file("run", "a.cluster", program, &["-g", goal, "--trace"]).stderr;
    assert!(trace.contains("1. a(g(*A), *B, h(x, *A)), b(f(h(x, *A), *C), x) "), "{trace}");
}

#[test]
fn reversing_twice_takes_as_many_steps_for_any_length() {
    let only_law = "append(nil, X) -> X. append(cons(I, X), Y) -> cons(I, append(X, Y)).
        rev(nil) -> nil. rev(cons(I, X)) -> append(rev(X), cons(I, nil)). rev(rev(X)) -> X.";
    let clusters = hornpipe().args(["compile", REVERSE, "--to", "cluster"]).run().quiet();
    for (name, text) in [("a.eq", &*sample(REVERSE)), ("a.eq", only_law), ("a.cluster", &clusters)]
    {
        for length in [10, 1000] {
            let goal = format!("rev({}, _Y), rev(_Y, Z)", list(length));
            let output = on_file("run", name, text, &["-g", &goal, "--stats"]);
            assert!(output.stderr.starts_with("steps: 1\n"), "{}", output.stderr);
            assert_eq!(output.success(), format!("Z = {}\n", list(length)));
        }
    }
}

#[test]
fn associativity_makes_reversal_linear() {
    let term = format!("rev({})", list(200));
    let output = hornpipe().args(["run", REVERSE, "--stats", "--eval", &term]).run();
    let steps: usize = output.stderr.split_whitespace().nth(1).unwrap().parse().unwrap();
    assert!(steps < 1000, "{steps}");
    assert!(output.success().starts_with("cons(199,cons(198,"));
}

#[test]
fn a_law_does_not_skip_a_variable_that_is_wanted_elsewhere() {
    let run = |goal| hornpipe().args(["run", REVERSE, "-g", goal]).run();
    let answer = run("rev(cons(a,cons(b,nil)), Y), rev(Y, Z)").quiet();
    assert_eq!(answer, "Y = cons(b,cons(a,nil)), Z = cons(a,cons(b,nil))\n");
    let answer = run("rev(cons(a,cons(b,nil)), _Y), rev(_Y, _), append(_Y, nil, Z)").quiet();
    assert_eq!(answer, "Z = cons(b,cons(a,nil))\n");
    let run =
        |goal| on_file("run", "a.cluster", "p(*X), q(*X). r(*X). s(a).", &["-g", goal]).stdout;
    assert_eq!(run("q(_Y), p(_Y)"), "true\n");
    assert_eq!(run("r(Y)"), "Y = _A\n");
    for goal in ["p(Y), q(Y)", "p(a), q(a)", "p(_Y), q(_Y), s(_Y)", "p(_)", "r(a)", "r(_Y), s(_Y)"]
    {
        assert_eq!(run(goal), "false\n", "{goal}");
    }
}

#[test]
fn an_atom_waits_for_the_rest_of_a_conclusion() {
    let rules = "f(g(X), g(Y)) -> pair(X, Y). g(a) -> g(b). k(X) -> g(X).";
    let mut values: Vec<String> = on_file("run", "a.eq", rules, &["--eval", "f(g(c), k(a))"])
        .quiet()
        .lines()
        .map(String::from)
        .collect();
    values.sort();
    assert_eq!(values, ["pair(c,a)", "pair(c,b)"]);
    let program = "p(*Y), q(*Y, done). r(Y, Z) :- q(Y, Z).";
    assert_eq!(
        on_file("run", "a.cluster", program, &["-g", "p(_Y), r(_Y, Z)"]).quiet(),
        "Z = done\n"
    );
}

#[test]
fn a_call_that_waits_is_no_value() {
    let rules = "f(g(a)) -> done. f(X) -> f(s(X)). f(X) -> k(X). k(X) -> f(X). g(b) -> b.";
    assert_eq!(on_file("run", "a.eq", rules, &["--eval", "f(g(a))"]).quiet(), "done\n");
    assert_eq!(on_file("run", "a.eq", rules, &["--eval", "k(g(a))"]).code, Some(1));
}

#[test]
fn commutativity_does_not_loop() {
    // The law follows from the first set of rules, and is needed with the second.
    let proved = "plus(X, Y) -> plus(Y, X). plus(0, Y) -> Y. plus(s(X), Y) -> s(plus(X, Y)).";
    let needed = "plus(X, Y) -> plus(Y, X). plus(0, Y) -> Y. plus(s(X), s(Y)) -> s(s(plus(X, Y))).";
    for rules in [proved, needed] {
        let sum = on_file("run", "a.eq", rules, &["--eval", "plus(s(s(0)), s(0))"]).quiet();
        assert_eq!(sum, "s(s(s(0)))\n");
        let goal = ["-g", "plus(s(s(0)), s(0), R)", "--cps"];
        let answers = on_file("run", "a.eq", rules, &goal).quiet();
        assert!(answers.lines().all(|line| line == "R = s(s(s(0)))"), "{answers}");
    }
}

#[test]
fn an_infinite_branch_hides_no_value() {
    let rules = "f(X) -> f(s(X)). f(s(s(X))) -> X.";
    assert_eq!(on_file("run", "a.eq", rules, &["--eval", "f(0)", "--limit", "1"]).quiet(), "0\n");
    let endless =
        |rules, option, limit| on_file("run", "a.eq", rules, &["--eval", "f(0)", option, limit]);
    assert_eq!(endless(rules, "--step-limit", "50").code, Some(3));
    assert_eq!(endless("f(X) -> f(s(X)).", "--step-limit", "50").code, Some(3));
    assert!(endless(rules, "--memory-limit", "10K").error().contains("--memory-limit"));
    let doubling = ["-g", "f(X, Y)", "--memory-limit", "1M"];
    let message = on_file("run", "a.cluster", "f(X, Y) :- f(p(X, X), Y).", &doubling).error();
    assert!(message.contains("--memory-limit"));
}

#[test]
fn eval_prints_each_value_once() {
    let rules =
        ":- op(700, xfx, and). toss -> h. toss -> t. toss -> h. twice(X) -> X and X. only(h) -> h.";
    let eval = |term| on_file("run", "a.eq", rules, &["--eval", term]);
    assert_eq!(eval("twice(toss)").quiet(), "h and h\nt and t\n");
    assert_eq!(eval("twice(Coin)").quiet(), "Coin and Coin\n");
    for stuck in [eval("only(t)"), eval("only(Coin)")] {
        assert_eq!((stuck.code, &*stuck.stdout), (Some(1), ""));
    }
    let eval = |term| on_file("run", "a.eq", "1 -> s(0). p(s(X)) -> X.", &["--eval", term]);
    assert_eq!(eval("pair(p(1), 1)").quiet(), "pair(0,s(0))\n");
    assert_eq!(eval("p(s(X))").quiet(), "X\n");
    assert_eq!(eval("0").quiet(), "0\n");
    assert_eq!(eval("p(0)").code, Some(1));
}

#[test]
fn a_question_that_cannot_be_answered_is_refused() {
    for (arguments, words) in [
        (&["run", REVERSE][..], "--eval TERM"),
        (&["run", REVERSE, "-g", "rev(nil)"], "add an argument for the result"),
        (&["run", REVERSE, "--eval", "rev(nul)"], "nul/0 is neither a function nor a constructor"),
        (&["run", REVERSE, "--eval", "X", "--cps"], "`--cps` does not apply"),
        (&["run", REVERSE, "-g", "rev(nil, X), write(X)", "--trace"], "write/1 is Prolog's"),
        (&["run", "samples/paper/lists.pl", "--eval", "a"], "`--eval` does not apply"),
        (&["compile", "samples/paper/lists.pl", "--to", "cluster"], "a Prolog program"),
        (&["compile", REVERSE, "--to", "nghc"], "nghc"),
    ] {
        let message = hornpipe().args(arguments).run().error();
        assert!(message.contains(words), "{message}");
    }
    let message = on_file("compile", "a.cluster", "p(*X), q(*X).", &["--to", "prolog"]).error();
    assert!(message.contains("1:1: error: this sequent does not come from an equation"));
}

#[test]
#[ignore = "needs Graphviz"]
fn the_trace_is_a_graph() {
    let eval = ["--eval", "f('\"\\\\')", "--trace=dot"];
    let graph = on_file("run", "a.eq", "f(X) -> X. f(X) -> g(X). g(X) -> b.", &eval).stderr;
    let plain = std::process::Command::new("dot").arg("-Tplain").run_with(&graph, 60).quiet();
    assert_eq!(plain.lines().filter(|line| line.starts_with("edge")).count(), 3);
}
