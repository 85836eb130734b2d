//! `run` and `build`: the interpreter and native code give SWI-Prolog's answers.
//!
//! Each program under `tests/cases/run` defines `t/1`. The `.answers` file beside it is what
//! SWI-Prolog prints for `report` of `tests/oracles/report.pl`.

mod constraints;
mod interrupts;
mod limits;
mod random;
mod stated;

use crate::support::{Run, Scratch, files_in, hornpipe, root, swipl};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn report() -> PathBuf {
    root().join("tests/oracles/report.pl")
}

/// Compares line by line, so that a failure shows one answer.
#[track_caller]
fn assert_same_lines(found: &str, expected: &str, context: &str) {
    for (number, pair) in found.lines().zip(expected.lines()).enumerate() {
        assert_eq!(pair.0, pair.1, "{context}, answer {}", number + 1);
    }
    assert_eq!(found.lines().count(), expected.lines().count(), "{context}");
}

/// Checks what `command` reports, with and without frequent collections.
fn assert_reports(command: impl Fn() -> Command, expected: &str, context: &str) {
    for options in [&[][..], &["--collect-often"]] {
        let found = command().args(["-g", "report"]).args(options).run().success();
        assert_same_lines(&found, &format!("{expected}true\n"), &format!("{context} {options:?}"));
    }
}

fn assert_interpreted(file: &Path, expected: &str) {
    let run = || {
        let mut command = hornpipe();
        command.arg("run").args([&report(), file]);
        command
    };
    assert_reports(run, expected, &format!("run {}", file.display()));
}

fn assert_built(file: &Path, expected: &str) {
    let scratch = Scratch::new();
    let program = scratch.build(&[&report(), file], &[]);
    let run = || {
        let mut command = Command::new(&program);
        command.current_dir(root());
        command
    };
    assert_reports(run, expected, &format!("build {}", file.display()));
}

fn cases() -> impl Iterator<Item = (PathBuf, String)> {
    files_in("tests/cases/run", "pl").into_iter().map(|file| {
        let expected = fs::read_to_string(file.with_extension("answers")).unwrap();
        (file, expected)
    })
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_recorded_answers_are_swi_prologs() {
    for (file, expected) in cases() {
        let found = swipl(&[&report(), &file], "report").run().success();
        assert_same_lines(&found, &expected, &file.display().to_string());
    }
}

#[test]
fn the_interpreter_gives_the_recorded_answers() {
    cases().for_each(|(file, expected)| assert_interpreted(&file, &expected));
}

#[test]
fn executables_give_the_recorded_answers() {
    cases().for_each(|(file, expected)| assert_built(&file, &expected));
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_programs_agree_with_swi_prolog() {
    let scratch = Scratch::new();
    let seed = crate::curry::random::seed();
    let file = scratch.write("random.pl", random::programs(seed, 20));
    // SWI-Prolog moves unifications into heads, which can change the meaning of a cut.
    let oracle = scratch.write("flags.pl", ":- set_prolog_flag(optimise_unify, false).");
    let expected = swipl(&[&oracle, &report(), &file], "report").run().success();
    assert!(expected.lines().filter(|line| line.contains("-[p")).count() > 30, "{expected}");
    assert_interpreted(&file, &expected);
    assert_built(&file, &expected);
}

#[test]
fn answers_and_exit_codes_follow_the_interface() {
    let scratch = Scratch::new();
    let file = scratch.write(
        "lists.pl",
        "app([], Ys, Ys). app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
         main(Words) :- print(Words), nl.",
    );
    let program = scratch.build(&[&file], &[]);
    let table: [(&[&str], &str, i32); 10] = [
        (&["-g", "app(X, Y, [1])"], "X = [], Y = [1]\nX = [1], Y = []\n", 0),
        (&["-g", "app([a], Y, Z)"], "Y = _A, Z = [a|_A]\n", 0),
        (&["-g", "app(X, _Y, _)", "--limit", "2"], "X = []\nX = [_A]\n", 0),
        (&["-g", "app([], [], [])"], "true\n", 0),
        (&["-g", "app([a], [], [])"], "false\n", 1),
        (&["-g", "X = (a :- b), Y is 2**62 + 2**62"], "X = (a:-b), Y = 9223372036854775808\n", 0),
        (&["-g", "throw(up)"], "", 2),
        (&["-g", "app(X, X, a), fail ; repeat, fail", "--step-limit", "1000"], "", 3),
        (&["-g", "write(bye), halt(7)"], "bye", 7),
        (&["--", "a", "b"], "[a,b]\n", 0),
    ];
    for (options, expected, code) in table {
        let interpreted = hornpipe().arg("run").arg(&file).args(options).run();
        for output in [interpreted, Command::new(&program).args(options).run()] {
            assert_eq!(
                (output.stdout.as_str(), output.code),
                (expected, Some(code)),
                "{options:?}"
            );
        }
    }
}

#[test]
fn without_cargo_build_says_what_is_missing() {
    let scratch = Scratch::new();
    scratch.write("p.pl", "main.");
    let message =
        scratch.hornpipe().args(["build", "p.pl", "-o", "p"]).env("PATH", "").run().error();
    assert!(message.contains("not on the path") && message.contains("rustup"), "{message}");
    assert!(!scratch.path("p").exists());
}

#[test]
fn the_repl_gives_more_answers_on_request() {
    let input = "app(X, _, [1]).\n;\n;\nassertz(seen(\n  yes)).\nnonsense(.\nseen(S).\n";
    let output = hornpipe().args(["repl", "samples/paper/lists.pl"]).run_with(input, 20);
    assert!(output.stderr.contains("error"), "{output:?}");
    let printed = output.success();
    let places = ["X = []", "X = [1]", "true", "S = yes"].map(|part| printed.find(part));
    assert!(places[0].is_some() && places.is_sorted(), "{printed}");
}

#[test]
fn a_large_program_is_built_in_parts_and_rebuilt() {
    let scratch = Scratch::new();
    let rules = |last: u32| {
        let rule = |n: u32| format!("p{n}(X, Y) :- ( q(X, Z) ; Z = X ), p{}(Z, Y).\n", n + 1);
        (0..400).map(rule).collect::<String>() + &format!("p400(X, X-{last}). q(0, 1).")
    };
    for last in [7, 8] {
        let file = scratch.write("large.pl", rules(last));
        let text = hornpipe().arg("compile").arg(&file).args(["--to", "rust"]).run().success();
        assert!(text.matches("mod part_of_").count() > 3);
        let mut program = Command::new(scratch.build(&[&file], &[]));
        let found = program.args(["-g", "p0(0, Y)", "--limit", "1"]).run().success();
        assert_eq!(found, format!("Y = 1-{last}\n"));
    }
}
