//! What every command shares: help, message formats, exit codes and safe output.

use crate::support::{Run, Scratch, hornpipe};
use std::fs;
use std::process::Stdio;

const TO_PROLOG: [&str; 3] = ["compile", "--to", "prolog"];

#[test]
fn every_help_shows_an_example() {
    let help = hornpipe().arg("--help").run().quiet();
    assert!(help.contains("Example"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<&str> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"check"));
    for command in commands.into_iter().filter(|command| *command != "help") {
        let help = hornpipe().args([command, "--help"]).run().quiet();
        let (_, example) = help.split_once("Example").expect(command);
        assert!(example.contains(&format!("hornpipe {command}")), "{help}");
    }
}

#[test]
fn completions_and_the_manual_know_the_options() {
    assert!(hornpipe().args(["completions", "bash"]).run().quiet().contains("--depfile"));
    assert!(hornpipe().arg("man").run().quiet().contains("depfile"));
}

#[test]
fn bad_usage_and_a_missing_file_exit_with_2() {
    hornpipe().args(["compile", "--to", "cobol", "x.pl"]).run().error();
    assert!(hornpipe().args(["check", "absent.pl"]).run().error().contains("absent.pl"));
}

#[test]
fn the_message_formats_agree_on_the_place() {
    let check = |format| {
        let arguments = ["check", "-", "--message-format", format];
        hornpipe().args(arguments).run_with("p.\n\u{e9}(a b).\n", 60).error()
    };
    assert!(check("short").starts_with("<stdin>:2:5: error: expected an operator"));
    let human = check("human");
    assert!(human.contains("<stdin>:2:5") && human.contains("2 │ \u{e9}(a b)."), "{human}");
    assert!(!human.contains('\x1b'));
    let json: serde_json::Value = serde_json::from_str(&check("json")).unwrap();
    assert_eq!(json["code"], "syntax-error");
    assert_eq!((&json["labels"][0]["line"], &json["labels"][0]["column"]), (&2.into(), &5.into()));
}

#[test]
fn warnings_can_be_denied_or_allowed() {
    let check =
        |options: &[&str]| hornpipe().args(["check", "-"]).args(options).run_with("p(X).", 60);
    let plain = check(&[]);
    assert!(plain.code == Some(0) && plain.stderr.contains("singleton"));
    assert!(check(&["--deny-warnings"]).error().contains("singleton"));
    check(&["--deny-warnings", "--allow", "singleton-variable"]).quiet();
    check(&["--deny-warnings", "--allow", "undefined-predicate"]).error();
    check(&["-A", "warnings"]).quiet();
}

#[test]
fn output_is_replaced_only_by_different_and_complete_output() {
    let scratch = Scratch::new();
    let compile = |source: &str| {
        scratch.write("in.pl", source);
        scratch.hornpipe().args(TO_PROLOG).args(["in.pl", "-o", "out.pl"]).run()
    };
    let modified = || fs::metadata(scratch.path("out.pl")).unwrap().modified().unwrap();
    compile("p(1).").quiet();
    let long_ago = std::time::UNIX_EPOCH;
    fs::File::open(scratch.path("out.pl")).unwrap().set_modified(long_ago).unwrap();
    compile("p( 1 ).").quiet();
    compile("p(2").error();
    assert_eq!((modified(), scratch.read("out.pl").as_str()), (long_ago, "p(1).\n"));
    compile("p(2).").quiet();
    assert_eq!(scratch.read("out.pl"), "p(2).\n");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn an_output_that_is_an_input_is_refused() {
    let scratch = Scratch::new();
    scratch.write("in.pl", ":- include(part).");
    scratch.write("part.pl", "p( 1 ).");
    for output in ["./in.pl", "part.pl"] {
        let message =
            scratch.hornpipe().args(TO_PROLOG).args(["in.pl", "-o", output]).run().error();
        assert!(message.contains("is also an input"));
    }
    assert_eq!(scratch.read("part.pl"), "p( 1 ).");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let mut command = hornpipe();
    command.args(TO_PROLOG).args(["-", "-o", "/dev/full"]);
    assert!(command.run_with("p.", 60).error().contains("No space left"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    scratch.write("in.pl", "p(abcdefgh).\n".repeat(10_000));
    let mut command = scratch.hornpipe();
    command.args(TO_PROLOG).arg("in.pl").stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_depfile_lists_every_file_with_escapes() {
    let scratch = Scratch::new();
    scratch.write("my [1].pl", ":- include('a#b').\n:- ensure_loaded('sub/$c').");
    scratch.write("a#b.pl", "p.");
    scratch.write("sub/$c.pl", "q.");
    scratch.write("x\ny.pl", "r.");
    let compile = |file| {
        scratch.hornpipe().args(TO_PROLOG).args([file, "-o", "out.pl", "--depfile", "out.d"]).run()
    };
    compile("my [1].pl").quiet();
    let phony = "my\\ [1].pl:\na\\#b.pl:\nsub/$$c.pl:\n";
    assert_eq!(scratch.read("out.d"), format!("out.pl: my\\ [1].pl a\\#b.pl sub/$$c.pl\n{phony}"));
    assert!(compile("x\ny.pl").error().contains("a depfile cannot name"));
}

#[test]
#[ignore = "needs Make"]
fn make_survives_a_deleted_include() {
    let scratch = Scratch::new();
    let recipe = format!(
        "{} compile a.pl --to prolog -o $@ --depfile out.d",
        env!("CARGO_BIN_EXE_hornpipe")
    );
    scratch.write("Makefile", format!("out.pl: a.pl\n\t{recipe}\n-include out.d\n"));
    scratch.write("a.pl", ":- include('50% b').");
    let included = scratch.write("50% b.pl", "old.");
    let make = || std::process::Command::new("make").current_dir(scratch.path("")).run().success();
    make();
    std::fs::remove_file(included).unwrap();
    scratch.write("a.pl", "new.");
    make();
    assert_eq!(scratch.read("out.pl"), "new.\n");
}

/// Compiling the runtime takes a minute, so a stand-in for rustc stops at its first dependency.
#[test]
#[cfg(unix)]
fn build_heeds_the_lock_file_and_not_the_cargo_configuration() {
    let scratch = Scratch::new();
    let configuration = r#"
        build = { target = "wasm32-unknown-unknown", target-dir = "t", build-dir = "b", rustc = "absent" }
        target.'cfg(all())'.rustflags = ["--no-such-flag"]
        profile.release = { panic = "unwind", lto = "fat", package."*".debug-assertions = true }"#;
    scratch.write(".cargo/config.toml", configuration);
    scratch.write("a.pl", "main :- write(built).");
    let script = r#"#!/bin/sh
        case "$*" in *--out-dir*--target*) echo "$@" >>"$0.log"; exit 1;; esac
        exec rustc "$@""#;
    let rustc = scratch.write("stand-in", script);
    std::fs::set_permissions(&rustc, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    let mut build = scratch.hornpipe();
    build.env("HORNPIPE_CACHE", scratch.path("cache")).env("RUSTC", rustc);
    build
        .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1")
        .args(["build", "a.pl", "-o", "a"])
        .run()
        .error();
    let log = scratch.read("stand-in.log");
    let last = |key: &str| {
        // A build script's own probes of the compiler may come first.
        log.lines()
            .find(|line| line.contains("dep-info"))
            .unwrap()
            .rsplit_once(key)
            .unwrap()
            .1
            .split(' ')
            .next()
            .unwrap()
    };
    assert_eq!(
        [last("opt-level="), last("panic="), last("debug-assertions=")],
        ["3", "abort", "off"]
    );
    assert!(["wasm32", "no-such-flag", "-lto"].iter().all(|word| !log.contains(word)), "{log}");
    assert!(!scratch.path("t").exists() && !scratch.path("b").exists());

    let entry = std::fs::read_dir(scratch.path("cache")).unwrap().next().unwrap().unwrap().path();
    let [used, ours] = [&entry.join("work"), crate::support::root()]
        .map(|folder| std::fs::read_to_string(folder.join("Cargo.lock")).unwrap());
    let sums: Vec<&str> = used.lines().filter(|line| line.starts_with("checksum")).collect();
    assert!(!sums.is_empty() && sums.iter().all(|sum| ours.contains(sum)), "{used}");
}
