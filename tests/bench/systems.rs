//! The commands that run a program in Hornpipe and in its peers.

use crate::measure::{once, work, write};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

pub fn command<S: AsRef<OsStr>>(program: impl AsRef<OsStr>, args: &[S]) -> Command {
    let mut command = Command::new(program);
    command.args(args).env("LC_ALL", "C.UTF-8");
    command
}

pub fn hornpipe(subcommand: &str, file: &Path, options: &[&str]) -> Command {
    let mut command = command(env!("CARGO_BIN_EXE_hornpipe"), &[subcommand]);
    command.arg(file).args(options);
    command
}

fn stem(file: &Path) -> String {
    file.file_stem().unwrap().to_string_lossy().into_owned()
}

/// Builds an executable.
pub fn build(file: &Path, options: &[&str]) -> PathBuf {
    let program = work(&(stem(file) + &options.concat()));
    once(hornpipe("build", file, options).arg("-o").arg(&program));
    program
}

/// Compiles a program to another language.
pub fn compile(file: &Path, output: &str, options: &[&str]) -> PathBuf {
    once(hornpipe("compile", file, options).arg("-o").arg(work(output)));
    work(output)
}

pub fn swipl(file: &Path, goal: &str) -> Command {
    let options = ["-O", "-q", "-f", "none", "--stack-limit=8g", "-g", goal, "-t", "halt"];
    let mut command = command("swipl", &options);
    command.arg(file);
    command
}

/// Compiles a program and a goal with GNU Prolog.
pub fn gplc(file: &Path, goal: &str) -> Command {
    let text = std::fs::read_to_string(file).unwrap();
    let main = format!("{text}\n:- initialization((({goal}) -> halt ; halt(2))).\n");
    let (source, program) = (write("gplc.pl", &main), work(&format!("{}-gplc", stem(file))));
    once(command("gplc", &["--no-top-level", "-o"]).arg(&program).arg(source));
    let mut command = Command::new(program);
    command.envs([("GLOBALSZ", "900000"), ("LOCALSZ", "700000"), ("TRAILSZ", "300000")]);
    command
}

/// A goal that prints `R` as Hornpipe prints an answer.
pub fn printing(goal: &str) -> String {
    format!("{goal}, write('R = '), writeq(R), nl")
}
