//! `compile --to curry` and `explain`. Each program in `tests/curry` lists goals as `%?- Goal`.

mod command_line;
pub mod oracle;
mod ordered;
pub mod random;

use crate::support::{Scratch, files_in};
use hornpipe::curry::Options;
use hornpipe::functional::Transform;

const TRANSFORMS: [Transform; 3] =
    [Transform::Conservative, Transform::Functional, Transform::Demand];

pub fn goals_of(source: &str) -> Vec<String> {
    source.lines().filter_map(|line| line.strip_prefix("%?- ")).map(String::from).collect()
}

fn options(transform: Transform) -> Options {
    let mut options = Options::default();
    options.transform.transform = transform;
    options
}

/// Checks that each goal that ends in SWI-Prolog has the same answers in Sprite, and ends there.
#[track_caller]
fn assert_agreement(source: &str, goals: &[String], transforms: &[Transform]) -> usize {
    let (ended, expected) = oracle::prolog_answers(source, goals);
    for &transform in transforms {
        let output = oracle::compile(source, goals, &ended, &options(transform)).unwrap();
        let (found, did_end) = oracle::curry_answers(&output, 120)
            .unwrap_or_else(|error| panic!("{transform:?}: {error}\n{}", output.text));
        let differing: Vec<_> = found.symmetric_difference(&expected).collect();
        assert!(differing.is_empty() && did_end, "{transform:?}: {differing:?}\n{}", output.text);
    }
    ended.len()
}

#[test]
fn programs_translate_to_their_snapshots() {
    for file in files_in("tests/curry", "pl").into_iter().chain(files_in("samples/paper", "pl")) {
        let source = std::fs::read_to_string(&file).unwrap();
        let lines = source.lines().filter(|line| !line.starts_with("%?-"));
        let source = lines.collect::<Vec<_>>().join("\n");
        let output = oracle::compile(&source, &[], &[], &Options::default()).unwrap();
        let name = file.file_stem().unwrap().to_str().unwrap();
        insta::assert_snapshot!(name, format!("{source}\n\n=====\n\n{}", output.text));
    }
}

#[test]
#[ignore = "needs SWI-Prolog and the Curry tools"]
fn programs_have_prologs_answers() {
    for file in files_in("tests/curry", "pl") {
        let source = std::fs::read_to_string(&file).unwrap();
        let goals = goals_of(&source);
        assert_eq!(assert_agreement(&source, &goals, &TRANSFORMS), goals.len(), "{file:?}");
    }
}

#[test]
#[ignore = "needs the Curry tools"]
fn programs_load_without_inlining_or_lists() {
    let mut options = Options::default();
    options.transform.no_inline = true;
    let scratch = Scratch::new();
    for file in files_in("tests/curry", "pl") {
        options.transform.no_lists = file.ends_with("naive.pl");
        let output =
            oracle::compile(&std::fs::read_to_string(file).unwrap(), &[], &[], &options).unwrap();
        let outcome = oracle::front_end(&scratch.path(""), &output.text);
        outcome.unwrap_or_else(|error| panic!("{error}\n{}", output.text));
    }
}

#[test]
#[ignore = "needs the Curry tools"]
fn the_papers_searches_end_with_its_answers() {
    let read = |file| std::fs::read_to_string(file).unwrap();
    let source: String = files_in("samples/paper", "pl").into_iter().map(read).collect();
    let cases = [
        ("dup([], Z)", vec![]),
        ("dup([1,2,2,1], Z)", vec!["answer_1(1)", "answer_1(2)"]),
        ("app3(Xs, Ys, Zs, [])", vec!["answer_2([],[],[])"]),
        ("plus(X, Y, R), plus(R, Z, o)", vec!["answer_3(o,o,o,o)"]),
        ("fac(5, F), length([a,b], N), rev([1,2], R)", vec!["answer_4(120,2,[2,1])"]),
        ("two(T), ackermann(s(o), T, V)", vec!["answer_5(s(s(o)),s(s(s(s(o)))))"]),
    ];
    let goals = cases.each_ref().map(|(goal, _)| goal.to_string());
    let output =
        oracle::compile(&source, &goals, &[0, 1, 2, 3, 4, 5], &Options::default()).unwrap();
    let expected = cases.iter().flat_map(|(_, answers)| answers).map(|a| a.to_string()).collect();
    assert_eq!(oracle::curry_answers(&output, 120), Ok((expected, true)));
}

#[test]
#[ignore = "needs SWI-Prolog and the Curry tools"]
fn random_programs_keep_each_transformations_promise() {
    let (source, goals) = random::programs(random::seed(), 12);
    assert!(assert_agreement(&source, &goals, &TRANSFORMS) > goals.len() / 2);
}
