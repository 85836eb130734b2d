//! Running a command and taking its processor time and peak memory.

use std::fs;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// The best of a few runs of a command.
#[derive(Clone, Debug)]
pub struct Measure {
    /// User and system time, with that of its children.
    pub seconds: f64,
    pub wall_seconds: f64,
    pub megabytes: f64,
    pub stdout: String,
}

/// Runs a command once. It must exit with 0, or with 1 for "no answer".
#[track_caller]
pub fn once(command: &mut Command) -> Measure {
    let mut files = [(); 2].map(|()| tempfile::tempfile().unwrap());
    command.stdin(Stdio::null());
    command.stdout(files[0].try_clone().unwrap()).stderr(files[1].try_clone().unwrap());
    let start = Instant::now();
    let child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let ended = child.wait4().unwrap();
    let wall_seconds = start.elapsed().as_secs_f64();
    let [stdout, stderr] = files.each_mut().map(|file| {
        let mut text = String::new();
        file.rewind().and_then(|()| file.read_to_string(&mut text)).unwrap();
        text
    });
    let is_no = ended.status.code() == Some(1) && stdout == "false\n";
    assert!(ended.status.success() || is_no, "{command:?}: {}\n{stdout}{stderr}", ended.status);
    let seconds = (ended.rusage.utime + ended.rusage.stime).as_secs_f64();
    Measure { seconds, wall_seconds, megabytes: ended.rusage.maxrss as f64 / 1048576.0, stdout }
}

/// The fastest of up to five runs, which stop once they have taken three seconds.
#[track_caller]
pub fn best(command: &mut Command) -> Measure {
    let mut runs = vec![once(command)];
    while runs.len() < 5 && runs.iter().map(|run| run.seconds).sum::<f64>() < 3.0 {
        runs.push(once(command));
    }
    runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

/// Checks that all printed the same, and something.
#[track_caller]
pub fn assert_agree(name: &str, measures: &[&Measure]) {
    assert!(!measures[0].stdout.trim().is_empty(), "{name} printed nothing");
    for other in &measures[1..] {
        assert_eq!(measures[0].stdout.trim(), other.stdout.trim(), "{name}");
    }
}

/// A path in the checkout.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

/// A path in the folder for what the benchmark makes.
pub fn work(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
    fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

/// Writes a file into that folder.
pub fn write(name: &str, text: &str) -> PathBuf {
    fs::write(work(name), text).unwrap();
    work(name)
}
