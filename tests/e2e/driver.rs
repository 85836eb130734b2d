//! The one pipeline, from the library, a build script and the command line.

use crate::support::{Run, Scratch, hornpipe, on_text, root};
use hornpipe::load::Memory;
use hornpipe::{Build, Options, Target, Transform};

const NAT: &str = "nat(0).\nnat(s(N)) :-\n    nat(N).\n";

#[test]
fn the_library_writes_what_the_command_line_writes() {
    let equations = "double(z) -> z.\ndouble(s(X)) -> s(s(double(X))).\n";
    let cases = [
        ("a.pl", NAT, Target::Curry, "curry"),
        ("a.pl", NAT, Target::Rust, "rust"),
        ("a.pl", NAT, Target::Rewrite, "rewrite"),
        ("a.eq", equations, Target::Prolog, "prolog"),
        ("a.eq", equations, Target::Cluster, "cluster"),
        ("a.ghc", "p(X) :- X = a | true.\n", Target::Nghc, "nghc"),
    ];
    for (name, text, target, flag) in cases {
        let mut options = Options::default();
        options.target = target;
        let compilation = hornpipe::compile(&[name], &Memory(&[(name, text)]), &options);
        assert_eq!(
            compilation.text,
            Some(on_text(name, text, "compile", &["--to", flag]).success())
        );
    }
}

#[test]
fn a_build_writes_curry_and_prolog() {
    let scratch = Scratch::new();
    let file = scratch.write("nat.pl", NAT);
    let mut build = Build::new();
    build.file(&file).out_dir(scratch.path(""));
    build
        .clone()
        .target(Target::Curry)
        .transform(Transform::Functional)
        .try_compile("Nat")
        .unwrap();
    assert!(scratch.read("Nat.curry").contains("module Nat where"));
    build.target(Target::Prolog).cps(true).try_compile("nat_cps").unwrap();
    assert!(scratch.read("nat_cps.pl").contains("nat_c(s(N), "));
    let error = build.try_compile("nat").unwrap_err().to_string();
    assert!(error.contains("also an input") && scratch.read("nat.pl") == NAT, "{error}");
}

#[test]
fn the_prompt_takes_the_transformations() {
    let mut repl = hornpipe();
    repl.arg("repl").arg(root().join("samples/paper/lists.pl")).args(["--transform", "demand"]);
    assert_eq!(repl.run_with("dup([], Z).\n", 60).quiet(), "false\n");
    let mut repl = hornpipe();
    repl.args(["repl", "samples/demand/search.pl", "--transform", "demand"]);
    let answers = repl.run_with("plus(X, Y, R), plus(R, Z, o), X = s(_).\n", 60).quiet();
    assert_eq!(answers, "false\n");
}

#[test]
fn a_dump_shows_the_program_after_a_pass() {
    let dump = |pass| on_text("a.pl", NAT, "compile", &["--cps", "--dump-after", pass]);
    assert!(!dump("load").quiet().contains("nat_c"));
    assert!(dump("cps").quiet().contains("nat_c(s(N), "));
    assert!(dump("fuse").stderr.contains("no option asks for `fuse`"));
    let error = dump("cpss").error();
    assert!(error.contains("load, goal-arguments, ") && error.contains("`cps`"), "{error}");
}

#[test]
fn idle_options_and_unknown_codes_draw_notes_that_cannot_be_denied() {
    let cases: [(&[&str], &str); 3] = [
        (&["--skip-untranslatable"], "`--skip-untranslatable` has no effect"),
        (&["--assume-total"], "add `--transform demand`"),
        (&["--allow", "singleton"], "the nearest is `singleton-variable`"),
    ];
    for (flags, expected) in cases {
        let flags = [&["--to", "prolog", "--deny-warnings"], flags].concat();
        let output = on_text("a.pl", NAT, "compile", &flags);
        assert!(output.stderr.contains("note") && output.stderr.contains(expected), "{output:?}");
        assert_eq!(output.success(), NAT);
    }
    on_text("a.pl", NAT, "compile", &["--assume-total", "-A", "never-succeeds"]).quiet();
}

#[test]
fn explain_reports_what_the_options_and_the_target_do() {
    let program = "twice(Xs, Ys) :- append(Xs, Xs, Ys).\nid(X, f(X)).\n";
    let explain = |flags: &[&str]| on_text("a.pl", program, "explain", flags).quiet();
    let line = |text: &str, topic: &str| {
        let found = text.lines().find_map(|line| line.trim().strip_prefix(topic));
        found.map(|rest| rest.trim().split(" (").next().unwrap().to_owned())
    };
    let library = explain(&["twice/2", "--transform", "demand"]);
    assert_eq!(line(&library, "curry:").unwrap(), "lazy function");
    assert_eq!(line(&library, "run:").unwrap(), "strict");
    assert_eq!(line(&explain(&["id/2", "--transform", "demand"]), "run:").unwrap(), "lazy");
    assert_eq!(line(&explain(&["id/2"]), "run:").unwrap(), "strict");
    assert_eq!(line(&explain(&["id/2", "--to", "prolog"]), "curry:"), None);
}
