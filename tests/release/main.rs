//! The release gate: what was written against a release must still compile, run and answer alike.
//! `README.md` says what it holds, and how a release is added.

#[allow(dead_code)]
#[path = "../e2e/support.rs"]
mod support;
mod transcript;
#[path = "0.1.0/mod.rs"]
mod v0_1_0;

use libtest_mimic::{Arguments, Trial};
use std::process::ExitCode;

/// What the text that `freeze` writes takes for granted.
#[allow(dead_code)]
mod prelude {
    pub use std::fmt::Debug;
    pub use std::panic::{RefUnwindSafe, UnwindSafe};
    pub use {hornpipe as hp, hornpipe_runtime as rt};

    pub trait Same<T: ?Sized> {}
    impl<T: ?Sized> Same<T> for T {}

    /// Compiles if the value has exactly the type `T`, with no coercion.
    pub fn is<T: ?Sized, Found: ?Sized + Same<T>>(_: &Found) {}

    /// A value of a type that has no public path.
    pub const fn unnameable<T>() -> T {
        panic!("this code is only compiled")
    }
}

/// Functions with their names.
type Named<T> = &'static [(&'static str, fn() -> T)];

/// What is kept of a release, besides its folder.
struct Release {
    version: &'static str,
    /// The `main` of each program that it generated.
    programs: Named<ExitCode>,
    /// Checks that are written in Rust, and panic to fail.
    checks: Named<()>,
}

const RELEASES: [Release; 1] = [v0_1_0::RELEASE];

fn trials(release: &Release) -> Vec<Trial> {
    let folder = support::root().join("tests/release").join(release.version);
    let trial = |&(name, check): &(&str, fn())| {
        Trial::test(format!("release {}: {name}", release.version), move || {
            check();
            Ok(())
        })
    };
    release.checks.iter().map(trial).chain(transcript::trials(&folder)).collect()
}

/// Runs the generated program that `role` names as `VERSION/NAME`.
fn run_program(role: &str) -> Option<ExitCode> {
    let (version, name) = role.split_once('/')?;
    let release = RELEASES.iter().find(|release| release.version == version)?;
    release.programs.iter().find(|program| program.0 == name).map(|program| program.1())
}

fn main() -> ExitCode {
    match std::env::var("GATE_ROLE").as_deref() {
        Ok("record") => transcript::record(),
        Ok("has_fields") => transcript::has_fields(),
        Ok(role) => run_program(role).expect("no such released program"),
        Err(_) => {
            let trials = RELEASES.iter().flat_map(trials).collect();
            libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
        }
    }
}
