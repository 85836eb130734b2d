//! What a program has written reaches a pipe at once, and survives an interrupt.
#![cfg(unix)]

use crate::support::{Run, Scratch, hornpipe};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

const PROGRAM: &str = "
main :- write(line), nl, write(part), open(started, write, S), close(S), spin(1).
spin(N) :- ( N > 0 -> spin(N) ; true ).";

#[test]
fn a_line_arrives_at_once_and_the_rest_on_an_interrupt() {
    let scratch = Scratch::new();
    let file = scratch.write("spin.pl", PROGRAM);
    let mut interpreted = hornpipe();
    interpreted.arg("run").arg(&file);
    for mut command in [interpreted, Command::new(scratch.build(&[&file], &[]))] {
        let folder = Scratch::new();
        let mut child =
            command.current_dir(folder.path("")).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        output.read_line(&mut text).unwrap();
        assert_eq!(text, "line\n");
        while !folder.path("started").exists() {
            std::thread::yield_now();
        }
        // A shell makes its background jobs ignore SIGINT, which has the same handler.
        Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).run().success();
        output.read_to_string(&mut text).unwrap();
        assert_eq!((text.as_str(), child.wait().unwrap().signal()), ("line\npart", Some(15)));
    }
}
