//! `--specialise`, with SWI-Prolog as the judge.

use super::{ask, sample};
use crate::prolog::compile;
use crate::support::{Run, Scratch, curry_tool, hornpipe, on_text, seeds};
use fastrand::Rng;
use std::process::Command;

const GCD: [&str; 3] = ["--specialise", "run(gcd, [A, B], R)", "-Aspecialise"];

#[test]
fn an_interpreter_leaves_only_its_object_program() {
    let options = [&GCD[..], &["-g", "run(gcd, [84, 36], R)"]].concat();
    let text = compile(&sample("interpreter"), &options);
    assert!(!text.contains("value(") && !text.contains("=.."), "{text}");
    insta::assert_snapshot!("specialised_gcd", text);
}

#[test]
fn other_calls_get_the_answers_of_the_original() {
    let scratch = Scratch::new();
    let program = scratch.build(&[&sample("interpreter")], &GCD);
    for (goal, expected) in [
        ("run(gcd, [84, 36], R)", "R = 12\n"),
        ("run(power, [2, 10], R)", "R = 1024\n"),
        ("run(P, [3, 3], R)", "P = gcd, R = 3\nP = power, R = 27\n"),
        ("catch(run(gcd, [_, 1], _), error(E, _), true)", "E = instantiation_error\n"),
    ] {
        let run =
            hornpipe().arg("run").arg(sample("interpreter")).args(GCD).args(["-g", goal]).run();
        assert_eq!(run.quiet(), expected, "{goal}");
        assert_eq!(Command::new(&program).args(["-g", goal]).run().quiet(), expected, "{goal}");
    }
}

#[test]
#[ignore = "needs the Curry tools"]
fn a_specialised_interpreter_goes_on_to_curry() {
    let scratch = Scratch::new();
    let options = ["-g", "run(gcd, [84, 36], R)", "-o", "Gcd.curry"];
    scratch
        .hornpipe()
        .arg("compile")
        .arg(sample("interpreter"))
        .args(GCD)
        .args(options)
        .run()
        .quiet();
    let run = curry_tool("sprite-exec").arg("Gcd.curry").current_dir(scratch.path("")).run();
    assert_eq!(run.success(), "12\n");
}

#[test]
fn what_cannot_be_specialised_is_said() {
    let source = ":- dynamic d/1. d(1). p(X) :- d(X).";
    let said = |goal| on_text("p.pl", source, "compile", &["--to=prolog", "--specialize", goal]);
    assert!(said("q(X)").error().contains("does not define q/1"));
    assert!(said("p(X), p(X)").error().contains("only one call"));
    assert!(said("p(").error().contains("syntax-error"));
    assert!(said("d(1)").stderr.contains("d/1 stays as it is: it is dynamic"));
    assert!(said("p(X)").stderr.contains("nothing in this goal can be done ahead"));
}

#[test]
fn it_ends_where_the_program_does_not() {
    let source = "up(N) :- M is N + 1, up(M).  grow(X) :- grow(f(X, X)).  spin :- spin.
        fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y ).
        down(0). down(N) :- N > 0, M is N - 1, down(M).";
    for goal in ["up(0)", "grow(a)", "spin", "fib(80, F)", "down(100000000)"] {
        let text =
            on_text("p.pl", source, "compile", &["--to=prolog", "--specialise", goal]).success();
        assert!(text.len() < 30_000, "{goal}");
    }
}

/// Programs with all that a careless specialiser gets wrong: cuts, output, errors, tests of
/// instantiation, and goals that are built.
struct Generator(Rng);

const PREDICATES: usize = 5;

impl Generator {
    fn term(&mut self, variables: &[&str], depth: usize) -> String {
        match self.0.usize(..if depth == 0 { 9 } else { 12 }) {
            0..4 => ["a", "b", "[]", "1"][self.0.usize(..4)].into(),
            9 => format!("f({})", self.term(variables, depth - 1)),
            10 | 11 => format!("[{}|{}]", self.term(variables, 0), self.term(variables, depth - 1)),
            _ => variables[self.0.usize(..variables.len())].into(),
        }
    }

    fn goal(&mut self, name: &str, level: usize, depth: usize) -> String {
        let [x, y] = [0, 1].map(|depth| self.term(&["X", "Y", "Z", "T"], depth));
        let callee = format!("{name}_{}", self.0.usize(..level.max(1)));
        let inner = |this: &mut Self| this.body(name, level, depth - 1);
        match self.0.usize(..if depth == 0 { 24 } else { 30 }) {
            0..7 if level > 0 => format!("{callee}({x}, {y})"),
            7 if level > 0 => format!("call({callee}({x}), {y})"),
            8 if level > 0 => format!("G =.. [{callee}, {x}, {y}], G"),
            9 if level > 0 => format!("findall(Z, {callee}({x}, Z), {y})"),
            10 | 11 => "!".into(),
            12 => format!("show({x})"),
            13 => format!("{x} \\= {y}"),
            14 => format!("{x} {} {y}", ["==", "\\=="][self.0.usize(..2)]),
            15 => format!("{}({x})", ["var", "nonvar", "atomic", "integer"][self.0.usize(..4)]),
            16 => "Z is X + 1".into(),
            17 => format!("member({x}, [a, {y}, b])"),
            24 | 25 => format!("( {} -> {} ; {} )", inner(self), inner(self), inner(self)),
            26 => format!("( {} *-> {} ; {} )", inner(self), inner(self), inner(self)),
            27 => format!("( {} ; {} )", inner(self), inner(self)),
            28 => format!("\\+ ( {} )", inner(self)),
            29 => format!("once(( {} ))", inner(self)),
            _ => format!("{x} = {y}"),
        }
    }

    fn body(&mut self, name: &str, level: usize, depth: usize) -> String {
        let goals: Vec<String> =
            (0..self.0.usize(1..3)).map(|_| self.goal(name, level, depth)).collect();
        goals.join(", ")
    }

    fn program(&mut self, name: &str) -> String {
        let mut text = String::new();
        for level in (0..PREDICATES).flat_map(|level| [level; 3]) {
            let (own, result) = (format!("{name}_{level}"), self.term(&["X", "Y", "Z"], 1));
            let [before, after] = [(); 2]
                .map(|()| if self.0.bool() { self.body(name, level, 1) } else { "true".into() });
            text += &match self.0.usize(..3) {
                0 => format!("{own}([X|T], {result}) :- {before}, {own}(T, Y), {after}.\n"),
                _ => format!(
                    "{own}({}, {result}) :- {before}, {after}.\n",
                    self.term(&["X", "T"], 1)
                ),
            };
        }
        text
    }
}

/// Prints a line for each goal: all that it writes, answers and raises, in order.
const TRACER: &str = "
    :- use_module(library(lists)). % Autoloading would use up the limit.
    show(X) :- \\+ \\+ ( acyclic_term(X) -> numbervars(X, 0, _), print(X) ; write(cyclic) ).
    trace_all :- forall(goal(G), ( trace_goal(G, Text), write(Text), nl )).
    trace_goal(G, Text) :-
        Run = catch(forall(G, show(answer(G))), error(E, _), ( functor(E, Kind, _), write(Kind) )),
        with_output_to(string(Found), call_with_inference_limit(Run, 20000, Outcome)),
        ( Outcome == inference_limit_exceeded -> Text = runs ; Text = Found ).";

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_programs_keep_their_answers_effects_and_errors() {
    let mut all_expected = String::new();
    for seed in seeds(3) {
        let mut generator = Generator(Rng::with_seed(seed));
        let (mut source, mut goals) = (String::from(":- dynamic show/1.\n"), String::new());
        let mut options = vec!["-Awarnings".to_owned()];
        for name in (0..12).map(|number| format!("p{number}")) {
            source += &generator.program(&name);
            let [first, second] = [2, 1].map(|depth| generator.term(&["A", "B"], depth));
            let call = format!("{name}_{}", PREDICATES - 1);
            options.extend(["--specialise".into(), format!("{call}({first}, {second})")]);
            for _ in 0..12 {
                let [a, b] = [(); 2].map(|()| generator.term(&["C", "D"], 2));
                goals += &format!("goal((A = {a}, B = {b}, {call}({first}, {second}))).\n");
            }
            goals += &format!("goal({call}([a, _], _)).\n");
        }
        let trace = |text: &str| ask(&format!("{text}{goals}{TRACER}"), "trace_all");
        let scratch = Scratch::new();
        let (file, expected) = (scratch.write("in.pl", &source), trace(&source));
        all_expected += &expected;
        let options: Vec<&str> = options.iter().map(String::as_str).collect();
        for options in [&options[..], &["--cps", "-Awarnings"], &["--fuse", "-Awarnings"]] {
            let found = trace(&compile(&file, options));
            assert_eq!(found.lines().count(), expected.lines().count());
            let outcomes = goals.lines().zip(expected.lines().zip(found.lines()));
            for (goal, (expected, found)) in
                outcomes.filter(|(_, (expected, _))| *expected != "runs")
            {
                assert_eq!(found, expected, "seed {seed}, {:?}: {goal}", options.get(..2));
            }
        }
    }
    let count = |word| all_expected.lines().filter(|line| line.contains(word)).count();
    assert!(count("answer") > 40 && count("_error") > 5, "{all_expected}");
}
