//! `.rec` files, conditional rules and normal forms. The normal forms are Maude's.

use super::{on_file, sample};
use crate::support::{Run, Scratch, hornpipe, root, swipl};
use std::process::Command;

const SORTING: &str = "samples/equational/sorting.rec";
const SORTED: &str = "cons(z,cons(s(z),cons(s(s(z)),nil)))\ns(head(nil))\n";
const LESS: &str = "less(_, z) -> no. less(z, s(_)) -> yes. less(s(X), s(Y)) -> less(X, Y).\n";
const MAX: &str = "max(X, Y) -> Y :- less(X, Y) = yes. max(X, Y) -> X :- less(X, Y) = no.\n";

fn numeral(value: usize) -> String {
    format!("{}z{}", "s(".repeat(value), ")".repeat(value))
}

#[test]
fn a_specification_prints_its_normal_forms_when_run_and_when_built() {
    assert_eq!(hornpipe().args(["run", SORTING]).run().quiet(), SORTED);
    let scratch = Scratch::new();
    let program = scratch.build(&[&root().join(SORTING)], &[]);
    assert_eq!(Command::new(&program).run().quiet(), SORTED);
    assert_eq!(Command::new(&program).args(["-g", "less(z, s(z), B)"]).run().quiet(), "B = true\n");
}

#[test]
fn imports_are_found_beside_the_file_in_lib_and_on_the_path() {
    let user = "REC-SPEC User : Sorting EVAL less(z, s(z)) END-SPEC";
    for place in ["rec", "lib", "elsewhere"] {
        let scratch = Scratch::new();
        scratch.write("rec/user.rec", user);
        scratch.write(&format!("{place}/sorting.rec"), sample(SORTING));
        let output = scratch.hornpipe().args(["run", "rec/user.rec", "-L", "elsewhere"]).run();
        assert_eq!(output.quiet(), "true\n", "{place}");
    }
}

#[test]
fn prolog_still_loads_under_any_extension_and_other_text_is_told_the_formats() {
    assert_eq!(on_file("run", "a.rec", "p(1).", &["-g", "p(X)"]).quiet(), "X = 1\n");
    let message = on_file("run", "a.maude", "fmod A is sort B . endfm", &[]).error();
    assert!(message.contains(".rec") && message.contains(".kl1"), "{message}");
}

#[test]
fn conditions_mean_the_same_in_each_format_and_engine() {
    let trs = "(CONDITIONTYPE ORIENTED) (VAR x y) (RULES less(x,z) -> no less(z,s(y)) -> yes
        less(s(x),s(y)) -> less(x,y) max(x,y) -> y | less(x,y) == yes max(x,y) -> x | less(x,y) == no)";
    let ari = "(format CTRS oriented) (fun z 0) (fun s 1) (fun yes 0) (fun no 0) (fun less 2)
        (fun max 2) (rule (less x z) no) (rule (less z (s y)) yes)
        (rule (less (s x) (s y)) (less x y))
        (rule (max x y) y (= (less x y) yes)) (rule (max x y) x (= (less x y) no))";
    let eq = format!("{LESS}{MAX}");
    let clusters = on_file("compile", "a.eq", &eq, &["--to", "cluster"]).quiet();
    for (name, text) in [("a.eq", &*eq), ("a.trs", trs), ("a.ari", ari), ("a.cluster", &clusters)] {
        for options in [&[][..], &["--normal-form"], &["--trace"], &["--cps"]] {
            let arguments = [&["--eval", "max(max(s(z), z), s(s(z)))"], options].concat();
            let output = on_file("run", name, text, &arguments);
            assert_eq!(output.success(), "s(s(z))\n", "{name} {options:?}");
        }
    }
}

#[test]
fn a_condition_may_bind_variables_and_have_several_values() {
    let rules = "pick -> a. pick -> b. pick -> c. other(X) -> Y :- pick = Y, X \\= Y.";
    assert_eq!(on_file("run", "a.eq", rules, &["--eval", "other(b)"]).quiet(), "a\nc\n");
}

#[test]
fn a_difference_waits_for_values_that_a_goal_leaves_open() {
    let rules = "other(X, Y) -> yes :- X \\= Y. pick -> a. pick -> b.";
    let output = on_file("run", "a.eq", rules, &["-g", "other(X, a, R), pick(X)"]);
    assert_eq!(output.quiet(), "X = b, R = yes\n");
}

#[test]
#[ignore = "needs swipl"]
fn conditional_rules_run_as_prolog() {
    let scratch = Scratch::new();
    let text = hornpipe().args(["compile", SORTING, "--to", "prolog"]).run().success();
    let goal = "forall(insert(s(z), cons(z, cons(s(z), nil)), L), (print(L), nl))";
    let output = swipl(&[&scratch.write("a.pl", text)], goal).run();
    assert_eq!(output.quiet(), "cons(z,cons(s(z),nil))\n");
}

#[test]
fn a_stuck_call_is_named_or_kept() {
    let rules = "head(cons(X, _)) -> X. tail(cons(_, L)) -> L.";
    let term = "s(head(tail(cons(a, nil))))";
    let output = on_file("run", "a.eq", rules, &["--eval", term]);
    assert_eq!((output.code, &*output.stdout), (Some(1), ""));
    assert!(output.stderr.contains("no rule rewrites `head(nil)`"), "{}", output.stderr);
    let kept = on_file("run", "a.eq", rules, &["--eval", term, "--normal-form"]);
    assert_eq!(kept.quiet(), "s(head(nil))\n");
}

/// Each of these takes 2 to the power of 40 steps if any work is repeated.
#[test]
fn shared_conditions_repeated_calls_and_harmless_overlaps_cost_no_repeated_work() {
    let systems = [
        "f(z) -> z. f(s(N)) -> s(z) :- f(N) = s(s(z)). f(s(N)) -> z :- f(N) = z.",
        "f(z) -> z. f(s(N)) -> first(f(N), f(N)). first(X, _) -> X.",
        "f(z) -> z. f(s(N)) -> add(f(N), z). add(z, X) -> X. add(X, z) -> X.
         add(s(X), s(Y)) -> s(s(add(X, Y))).",
    ];
    let (term, goal) = (format!("f({})", numeral(40)), format!("f({}, R)", numeral(40)));
    let limit = ["--step-limit", "10000"];
    for rules in systems {
        let run = |options: &[&str]| on_file("run", "a.eq", rules, &[options, &limit].concat());
        assert_eq!(run(&["--eval", &term]).success(), "z\n", "{rules}");
        assert_eq!(run(&["--eval", &term, "--normal-form"]).success(), "z\n", "{rules}");
        assert_eq!(run(&["-g", &goal]).success(), "R = z\n", "{rules}");
        assert_eq!(run(&["--eval", &term, "--cps"]).success(), "z\n", "{rules}");
    }
}

#[test]
fn a_deterministic_system_leaves_no_choice_points() {
    let rules = "loop(s(N), z) -> step(loop(N, z), loop(N, s(z))). loop(s(N), s(M)) -> loop(N, M).
        loop(z, _) -> z. step(_, z) -> z. step(z, s(_)) -> z.";
    let term = format!("loop({}, z)", numeral(27));
    let output = on_file("run", "a.eq", rules, &["--eval", &term, "--memory-limit", "4M"]);
    assert_eq!(output.quiet(), "z\n");
}
