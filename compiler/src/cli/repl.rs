//! `hornpipe repl`.

use super::exit::{Exit, Outcome};
use super::flags::{self, Limits, Transformation};
use super::session::Session;
use crate::driver::{Consumer, Target};
use crate::ir::diagnostic::Diagnostic;
use crate::passes::demand::Host;
use hornpipe_runtime::syntax::{Operators, ReadOptions, Reader};
use hornpipe_runtime::{Engine, Error, toplevel};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

/// Ask goals at a prompt
#[derive(clap::Args)]
#[command(after_help = "\
After an answer, `;` asks for the next. Ctrl-C stops a query; `halt.` or Ctrl-D leaves.

Example:\n  hornpipe repl lists.pl")]
pub struct Arguments {
    /// The program's files
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    transformation: Transformation,
}

fn say(line: &str) -> Outcome {
    writeln!(io::stdout(), "{line}").map_err(|_| Exit(0))
}

/// The file that keeps the lines typed on a terminal.
fn history_file() -> Option<PathBuf> {
    let default = || Some(std::env::home_dir()?.join(".hornpipe_history"));
    std::env::var_os("HORNPIPE_HISTORY")
        .map(PathBuf::from)
        .or_else(default)
        .filter(|_| io::stdin().is_terminal())
}

struct Prompt {
    editor: DefaultEditor,
    /// A line that was typed in place of `;`, and starts the next query.
    ahead: Option<String>,
}

impl Prompt {
    /// The lines up to a full stop; `None` at the end of the input.
    fn query(&mut self) -> Option<String> {
        let mut text = String::new();
        loop {
            let prompt = if text.is_empty() { "?- " } else { "|  " };
            match self.ahead.take().map_or_else(|| self.editor.readline(prompt), Ok) {
                // A request for one more answer than there were.
                Ok(line) if text.is_empty() && line.trim() == ";" => {}
                Ok(line) => text += &(line + "\n"),
                Err(ReadlineError::Interrupted) => text.clear(),
                Err(_) => return Some(text).filter(|text| !text.is_empty()),
            }
            // Only the full stop matters here, so the program's operators do not.
            match Reader::new(&text).read(&Operators::new(), ReadOptions::default()) {
                Ok(None) => text.clear(),
                Err(error) if error.incomplete => {}
                _ => {
                    let _ = self.editor.add_history_entry(text.trim_end());
                    return Some(text);
                }
            }
        }
    }

    fn wants_more(&mut self) -> bool {
        let line = self.editor.readline("more? (; or Enter) ").unwrap_or_default();
        let reply = line.trim();
        self.ahead = (!matches!(reply, ";" | "." | "")).then(|| line.clone());
        reply == ";"
    }
}

/// Prints answers for as long as the user asks. The error says why the query stopped.
fn answer(engine: &mut Engine, goal: &str, prompt: &mut Prompt) -> Outcome<Result<(), Error>> {
    let mut answers = engine.query(goal);
    loop {
        let answer = match answers.next().transpose() {
            Ok(answer) => answer,
            Err(error) => return Ok(Err(error)),
        };
        say(&answers.line(answer.as_ref()))?;
        if answer.is_none() || answers.is_exhausted() || !prompt.wants_more() {
            return Ok(Ok(()));
        }
    }
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let options = arguments.transformation.options(Target::Rust, None);
    flags::note_idle(&options, session)?;
    let job = arguments.transformation.drive(session, |pipeline| {
        let job = pipeline.load_horn(&arguments.files, &options)?;
        // As in an executable, the goals come after the passes have run.
        pipeline.transform(job, &options, Consumer::Horn(Host::Native))
    });
    let loaded = job?.loaded;
    let mut engine = arguments.limits.engine(&loaded.program, session)?;
    let terminal_error = |error: &dyn std::fmt::Display| {
        session.fail(Diagnostic::error("repl", format!("cannot use the terminal: {error}")))
    };
    let (interrupt, flag) = (engine.interrupt_flag(), engine.interrupt_flag());
    ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed))
        .map_err(|error| terminal_error(&error))?;
    let mut prompt = Prompt {
        editor: DefaultEditor::new().map_err(|error| terminal_error(&error))?,
        ahead: None,
    };
    // History is a convenience: the prompt works without it.
    let _ = history_file().map(|file| prompt.editor.load_history(&file));
    let mut outcome = toplevel::run_directives(&mut engine).map(drop);
    loop {
        match outcome {
            Err(Error::Halted(0)) => return Ok(()),
            Err(Error::Halted(status)) => return Err(Exit(status as u8)),
            Err(error) => drop(session.fail(Diagnostic::error("query", error.to_string()))),
            Ok(()) => {}
        }
        let Some(goal) = prompt.query() else { return Ok(()) };
        let _ = history_file().map(|file| prompt.editor.append_history(&file));
        interrupt.store(false, Ordering::Relaxed);
        outcome = answer(&mut engine, &goal, &mut prompt)?;
    }
}
