//! The deterministic route. Each program in `tests/ordered` has a `main/0` that prints.

use super::oracle;
use crate::support::{Run, Scratch, files_in, hornpipe, on_text, seeds, swipl};
use crate::well_moded;
use std::path::Path;

fn module(file: &Path, options: &[&str]) -> String {
    let scratch = Scratch::new();
    scratch
        .hornpipe()
        .arg("compile")
        .arg(file)
        .args(["-o", "Main.curry"])
        .args(options)
        .run()
        .success();
    scratch.read("Main.curry")
}

fn printed(text: &str) -> String {
    let (out, did_end) =
        oracle::sprite(text, 240).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(did_end, "{text}");
    out
}

fn assert_prints_as_prolog(file: &Path, options: &[&str]) {
    let expected = swipl(&[file], "main").env("LANG", "C.UTF-8").run().success();
    let text = module(file, &[&["-g", "main"], options].concat());
    assert_eq!(printed(&text), expected, "{file:?}\n{text}");
}

#[test]
#[ignore = "needs SWI-Prolog and the Curry tools"]
fn main_prints_what_prolog_prints() {
    for file in files_in("tests/ordered", "pl") {
        assert_prints_as_prolog(&file, &[]);
    }
    assert_prints_as_prolog(
        &crate::support::root().join("tests/ordered/libraries.pl"),
        &["--idiomatic"],
    );
}

#[test]
#[ignore = "needs the Curry tools"]
fn programs_load_without_a_goal() {
    let scratch = Scratch::new();
    for file in files_in("tests/ordered", "pl").into_iter().chain(files_in("tests/curry", "pl")) {
        for options in [&[][..], &["--idiomatic"]] {
            let text = module(&file, options);
            oracle::front_end(&scratch.path(""), &text)
                .unwrap_or_else(|error| panic!("{error}\n{text}"));
        }
    }
}

#[test]
#[ignore = "needs SWI-Prolog and the Curry tools"]
fn random_programs_with_cuts_output_and_text_print_what_prolog_prints() {
    for seed in seeds(2) {
        let scratch = Scratch::new();
        assert_prints_as_prolog(
            &scratch.write("random.pl", well_moded::programs(seed, 6, true)),
            &[],
        );
    }
}

#[test]
#[ignore = "needs the Curry tools"]
fn a_goal_without_effects_has_a_value_for_each_answer() {
    let cases = [
        ("cuts", "on_time(Ps)", "[Ann,Cy]\n"),
        ("cuts", "first_over(3, [1, 5, 8], X)", "5\n"),
        ("terms", "mean([1, 2], M), fact(5, F)", "(Real 1.5,120)\n"),
        ("text", "shout(hey, B)", "Atom \"hey!\"\n"),
    ];
    for (name, goal, expected) in cases {
        let file = crate::support::root().join(format!("tests/ordered/{name}.pl"));
        assert_eq!(printed(&module(&file, &["-g", goal])).replace(", ", ","), expected, "{goal}");
    }
}

#[test]
fn each_shape_has_its_type() {
    let text = hornpipe().args(["compile", "tests/ordered/cuts.pl"]).run().success();
    for line in [
        "first_over :: Int -> [Int] -> Maybe Int\n",
        "in_branch :: [Int]\n",
        "on_time = [p | p <- [Ann, Bob, Cy], not (late_i p)]\n",
        "pick (x:xs) x xs = True\n",
    ] {
        assert!(text.contains(line), "{line}: {text}");
    }
    let plain = on_text("p.pl", "p(X) :- member(X, [1, 2]), !.", "compile", &[]).quiet();
    assert!(!plain.contains("Term") && !plain.contains("Answers"), "{plain}");
}

#[test]
fn only_what_the_goal_reaches_is_refused() {
    let source = "note(X) :- assertz(seen(X)). two(2).";
    assert!(
        on_text("p.pl", source, "compile", &[]).error().contains("pass the facts as an argument")
    );
    assert!(
        on_text("p.pl", source, "compile", &["-g", "two(X)"]).quiet().contains("--   note/1\n")
    );
}

#[test]
fn a_type_with_parts_may_meet_a_number_inside_it() {
    let source = ":- type pair(A, B) = A - B. f(N) :- N > 0, f(N - 1). g(N) :- f(N).";
    assert!(on_text("p.pl", source, "compile", &[]).error().contains("does not fit"));
}

#[test]
fn explain_names_the_route() {
    let text =
        hornpipe().args(["explain", "tests/ordered/cuts.pl", "first_over/3"]).run().success();
    assert!(text.contains("deterministic route") && text.contains("order of answers"), "{text}");
    assert!(text.contains("first_over(+, +, -) is a function that may fail"), "{text}");
}
