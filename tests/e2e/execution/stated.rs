//! Programs that state their own answers, as `%? Goal ==> First | Second`.
//!
//! The answers are SWI-Prolog's. A folder stands for its `main.pl`.

use crate::support::{Run, Scratch, hornpipe, root, swipl};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn programs() -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join("tests/cases/stated")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.map(|path| if path.is_dir() { path.join("main.pl") } else { path }).collect()
}

/// Each goal of a program, with the lines of its answers.
fn goals(program: &Path) -> Vec<(String, String)> {
    let text = fs::read_to_string(program).unwrap();
    let stated = text.lines().filter_map(|line| line.strip_prefix("%? ")?.split_once(" ==> "));
    let goals: Vec<_> =
        stated.map(|(goal, answers)| (goal.into(), answers.replace(" | ", "\n") + "\n")).collect();
    assert!(!goals.is_empty(), "{program:?}");
    goals
}

fn assert_answers(program: &Path, command: impl Fn() -> Command) {
    for (goal, answers) in goals(program) {
        for options in [&[][..], &["--collect-often"]] {
            let output = command().args(["-g", &goal]).args(options).run();
            assert_eq!(
                output.stdout, answers,
                "{program:?}: {goal} {options:?}\n{}",
                output.stderr
            );
        }
    }
}

fn assert_swi_prologs_answers(program: &Path, file: &Path) {
    let oracle = root().join("tests/oracles/stated.pl");
    for (goal, answers) in goals(program) {
        let mut command = swipl(&[&oracle, file], "stated:print_answers");
        let output = command.env("GOAL", &goal).run();
        assert_eq!(output.stdout, answers, "{program:?}: {goal}\n{}", output.stderr);
    }
}

#[test]
fn under_run() {
    for program in programs() {
        assert_answers(&program, || {
            let mut command = hornpipe();
            command.arg("run").arg(&program);
            command
        });
    }
}

#[test]
fn when_built() {
    for program in programs() {
        let scratch = Scratch::new();
        let executable = scratch.build(&[&program], &[]);
        assert_answers(&program, || {
            let mut command = Command::new(&executable);
            command.current_dir(root());
            command
        });
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn in_swi_prolog_as_written_and_as_compiled() {
    for program in programs() {
        assert_swi_prologs_answers(&program, &program);
        let scratch = Scratch::new();
        let text = hornpipe().args(["compile", "--to", "prolog"]).arg(&program).run().success();
        assert_swi_prologs_answers(&program, &scratch.write("out.pl", text));
    }
}
