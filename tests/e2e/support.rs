//! Running `hornpipe` and the oracles, each with a time limit.
//!
//! A test that needs an oracle is marked `#[ignore = "needs ..."]`; `tests/run` runs those too.

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use wait_timeout::ChildExt;

/// What a process did.
#[derive(Debug)]
pub struct Output {
    /// The exit code; `None` if a signal or the time limit ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    /// The standard output of a process that must have exited with 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.code, Some(0), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self.stdout
    }

    /// As [`Output::success`], and standard error must be empty.
    #[track_caller]
    pub fn quiet(self) -> String {
        assert_eq!(self.stderr, "");
        self.success()
    }

    /// The standard error of a process that must have exited with 2.
    #[track_caller]
    pub fn error(self) -> String {
        assert_eq!(self.code, Some(2), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        assert!(!self.stderr.contains("panicked"), "{}", self.stderr);
        self.stderr
    }
}

/// Runs a process to its end.
pub trait Run {
    /// Runs with `input` on standard input, and kills the process after `seconds`.
    fn run_with(&mut self, input: &str, seconds: u64) -> Output;

    /// Runs with no input and a generous time limit.
    fn run(&mut self) -> Output {
        self.run_with("", 120)
    }
}

impl Run for Command {
    fn run_with(&mut self, input: &str, seconds: u64) -> Output {
        let [mut stdin, stdout, stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
        stdin.write_all(input.as_bytes()).unwrap();
        stdin.rewind().unwrap();
        self.stdin(stdin).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
        let mut child = self.spawn().unwrap_or_else(|error| panic!("cannot run {self:?}: {error}"));
        let status = child.wait_timeout(Duration::from_secs(seconds)).unwrap();
        if status.is_none() {
            child.kill().unwrap();
        }
        let code = child.wait().unwrap().code();
        Output { code, stdout: contents(stdout), stderr: contents(stderr) }
    }
}

fn contents(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().unwrap();
    file.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The root of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The files with this extension in a folder of the checkout, sorted. There must be some.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> =
        entries.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} files in {folder}");
    paths
}

/// The Rust files in a folder of the checkout and below it.
pub fn rust_files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let below = entries.flat_map(|path| if path.is_dir() { rust_files(path) } else { vec![path] });
    below.filter(|path| path.extension().is_some_and(|found| found == "rs")).collect()
}

/// A shell that runs `line` in the folder, with `hornpipe` on its path.
pub fn shell(line: &str, scratch: &Scratch) -> Command {
    let folder = Path::new(env!("CARGO_BIN_EXE_hornpipe")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", line]).env("PATH", path).env("HORNPIPE_CACHE", cache());
    shell.current_dir(scratch.path(""));
    shell
}

/// Copies a folder, without what builds have left in it.
pub fn copy_folder(from: &Path, to: &Path) {
    const BUILT: [&str; 5] = ["target", "out", "node_modules", "dist", "generated"];
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.file_name() {
            name if BUILT.iter().any(|built| name == *built) => {}
            name if entry.path().is_dir() => copy_folder(&entry.path(), &to.join(name)),
            name => drop(fs::copy(entry.path(), to.join(name)).unwrap()),
        }
    }
}

/// The folder in which `build` keeps the compiled runtime.
pub fn cache() -> PathBuf {
    let own = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    std::env::var_os("HORNPIPE_CACHE").map_or(own, PathBuf::from)
}

/// `hornpipe`, to be run from the root of the checkout.
pub fn hornpipe() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hornpipe"));
    command.current_dir(root()).env("HORNPIPE_CACHE", cache());
    command
}

/// Runs `hornpipe COMMAND FILE OPTIONS` on a file with this name and text.
pub fn on_text(name: &str, text: impl AsRef<[u8]>, command: &str, options: &[&str]) -> Output {
    let scratch = Scratch::new();
    scratch.write(name, text);
    scratch.hornpipe().args([command, name, "--message-format", "short"]).args(options).run()
}

/// The seeds of a property test. `HORNPIPE_SEEDS` asks for a longer run.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("HORNPIPE_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// SWI-Prolog, which loads `files`, runs `goal` once and halts. Warnings go to standard error.
pub fn swipl(files: &[&Path], goal: &str) -> Command {
    let mut command = Command::new("swipl");
    command.env("LC_ALL", "C.UTF-8").current_dir(root());
    command.args(["-f", "none", "-q", "-g", goal, "-t", "halt"]).args(files);
    command
}

/// GNU Prolog, which loads `file`, runs `goal` once and halts. Warnings go to standard output.
pub fn gprolog(file: &Path, goal: &str) -> Command {
    let mut command = Command::new("gprolog");
    let goal = format!("consult('{}'), ({goal}) -> halt ; halt(1)", file.display());
    command.args(["--init-goal", &goal]);
    command
}

/// `sprite-exec` or `curry-frontend`, from the folder that `tests/run` sets up.
pub fn curry_tool(name: &str) -> Command {
    let folder = std::env::var_os("HORNPIPE_CURRY_BIN").map(PathBuf::from);
    let folder = folder.unwrap_or_else(|| root().join("target/curry/bin"));
    let path = std::env::var_os("PATH").unwrap_or_default();
    let path = [folder.clone()].into_iter().chain(std::env::split_paths(&path));
    let mut command = Command::new(folder.join(name));
    command.env("PATH", std::env::join_paths(path).unwrap());
    command
}

/// A folder that is removed when the test ends.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    /// The path of `name` in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, with the folders above it, and gives its path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// The text of a file.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Builds an executable in the folder. The first build also compiles the runtime.
    pub fn build(&self, files: &[&Path], options: &[&str]) -> PathBuf {
        let program = self.path("program");
        let mut command = hornpipe();
        command.arg("build").args(files).args(options).arg("-o").arg(&program);
        command.run_with("", 900).success();
        program
    }

    /// `hornpipe`, to be run from this folder.
    pub fn hornpipe(&self) -> Command {
        let mut command = hornpipe();
        command.current_dir(self.0.path());
        command
    }
}

/// A text whose characters are all in Latin-1, in that encoding.
pub fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

/// The ways of saving a text that mean the same in every language, each with its name.
pub fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("clean", text.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-32", marked.chars().flat_map(|c| (c as u32).to_le_bytes()).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last newline", text.trim_end().into()),
        ("script", format!("#!/usr/bin/env -S hornpipe run\n{text}").into()),
    ]
}
