//! Users' builds: Cargo crates with a build script, and Make.

use crate::support::{Output, Run, Scratch, copy_folder, curry_tool, root, swipl};
use std::fs;
use std::path::Path;
use std::process::Command;

/// A copy of a crate outside the checkout, with the sample's manifest and our own lock file.
fn outside(folder: &str, name: &str) -> Scratch {
    let scratch = Scratch::new();
    copy_folder(&root().join(folder), &scratch.path(""));
    let manifest = fs::read_to_string(root().join("samples/policy/Cargo.toml")).unwrap();
    let manifest = manifest.replace("../..", root().to_str().unwrap());
    scratch.write("Cargo.toml", manifest.replace("\"policy\"", &format!("{name:?}")));
    scratch.write("Cargo.lock", fs::read(root().join("Cargo.lock")).unwrap());
    scratch
}

fn cargo(scratch: &Scratch, args: &str) -> Output {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(scratch.path("")).arg("--offline").args(args.split(' '));
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("embedding"));
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_TERM_COLOR", "never");
    cargo.run_with("", 900)
}

#[test]
fn the_policy_sample_decides() {
    let scratch = outside("samples/policy", "policy");
    let expected = include_str!("../platforms/policy.txt");
    assert_eq!(cargo(&scratch, "run --example decide").success(), expected);
    assert_eq!(cargo(&scratch, "run --example timing 100").success().lines().count(), 2);
    let crowd = cargo(&scratch, "run --example crowd").success();
    assert!(crowd.split(' ').next().unwrap().parse::<u64>().unwrap() < 1000, "{crowd}");
    cargo(&scratch, "clippy --all-targets -- -D warnings").success();
}

#[test]
fn a_crate_gets_typed_methods_and_rebuilds_when_it_must() {
    let scratch = outside("tests/embedding", "user");
    scratch.write("src/lists.pl", fs::read(root().join("samples/paper/lists.pl")).unwrap());
    assert!(cargo(&scratch, "test --lib").success().contains("10 passed"));
    cargo(&scratch, "clippy --all-targets -- -D warnings").success();
    assert!(!scratch.read("Cargo.lock").contains("\"clap\""));

    cargo(&scratch, "build").success();
    assert!(!cargo(&scratch, "build").stderr.contains("Compiling"));
    scratch.write("src/legs.pl", "leg(oslo, Unused, 7).\n");
    let warned = cargo(&scratch, "build").stderr;
    assert!(warned.contains("Compiling user") && warned.contains("legs.pl:1:11"), "{warned}");
    scratch.write("src/legs.pl", "leg(oslo, bergen, 7).\nleg(bergen voss).\n");
    let failed = cargo(&scratch, "build");
    let message = &failed.stderr;
    assert!(message.contains("legs.pl:2:12") && message.contains("bergen voss"), "{message}");
    assert_ne!(failed.code, Some(0));
}

#[test]
#[ignore = "needs Make, SWI-Prolog and the Curry tools"]
fn the_makefile_makes_curry_and_continuation_passing_prolog() {
    let scratch = Scratch::new();
    copy_folder(&root().join("samples/make"), &scratch.path(""));
    let make = || {
        let mut make = Command::new("make");
        make.env("HORNPIPE", env!("CARGO_BIN_EXE_hornpipe")).current_dir(scratch.path(""));
        make.run().success().matches(" compile ").count()
    };
    assert_eq!((make(), make()), (2, 0));
    scratch.write("parents.pl", scratch.read("parents.pl") + "parent(eli, alex).\n");
    assert_eq!(make(), 2);
    let goal = "forall(ancestor(Who, dana), writeln(Who))";
    let printed = swipl(&[&scratch.path("out/family_cps.pl")], goal).run().quiet();
    assert_eq!(printed, "billie\nalex\neli\n");
    let mut sprite = curry_tool("sprite-exec");
    let values = sprite.arg("Family.curry").current_dir(scratch.path("out")).run().success();
    let mut values: Vec<&str> = values.lines().collect();
    values.sort_unstable();
    assert_eq!(values, ["Alex", "Billie", "Eli"]);
}
