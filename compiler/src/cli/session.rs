//! What every command does at its edges: read the files, report, and write the result.

use super::exit::{Exit, Outcome};
use crate::driver::{Language, Pipeline, Step, Stop, Warnings, output};
use crate::engines::rewrite::Halt;
use crate::front::files::Disk;
use crate::ir::diagnostic::{Diagnostic, MessageFormat, Renderer};
use rustc_hash::FxHashMap;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

/// People are shown this many warnings of one kind. The other formats show all.
const MAX_SHOWN: usize = 50;

/// The options of every command: how diagnostics are reported, and where libraries are.
#[derive(clap::Args)]
#[command(next_help_heading = "Diagnostics")]
pub struct Reporting {
    /// How to print errors and warnings
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,
    #[command(flatten)]
    warnings: Warnings,
    /// A folder in which library(Name) is looked for; it may be repeated
    #[arg(short = 'L', long, global = true, value_name = "DIR", help_heading = "Libraries")]
    library_path: Vec<PathBuf>,
}

/// One run of a command.
pub struct Session {
    pub pipeline: Pipeline<'static>,
    /// The long names of the options that the user typed.
    pub given: Vec<String>,
    format: MessageFormat,
}

impl Session {
    pub fn new(reporting: Reporting, given: Vec<String>) -> Session {
        let mut pipeline = Pipeline::new(&Disk, reporting.warnings);
        pipeline.library_path = reporting.library_path;
        Session { pipeline, given, format: reporting.message_format }
    }

    /// Runs stages of the pipeline, and prints what they have to say.
    pub fn drive<T>(&mut self, stages: impl FnOnce(&mut Pipeline) -> Step<T>) -> Outcome<T> {
        let outcome = stages(&mut self.pipeline);
        let diagnostics = std::mem::take(&mut self.pipeline.diagnostics);
        let reported = self.report(&diagnostics);
        let exit = |stop| if stop == Stop::Budget { Exit::NO_VERDICT } else { Exit::ERROR };
        outcome.map_err(exit).and_then(|value| reported.map(|()| value))
    }

    /// The one language of the files.
    pub fn language(&mut self, files: &[PathBuf]) -> Outcome<Language> {
        self.drive(|pipeline| pipeline.language(files))
    }

    /// Whether the user typed the option with this long name.
    pub fn is_given(&self, option: &str) -> bool {
        self.given.iter().any(|given| given == option)
    }

    /// Refuses every option but these, as not applying to `subject`.
    pub fn accept_only(&self, options: &[&str], subject: &str) -> Outcome {
        self.refuse_if(|given| !options.contains(&given), subject)
    }

    /// Refuses these options, as not applying to `subject`.
    pub fn refuse(&self, options: &[&str], subject: &str) -> Outcome {
        self.refuse_if(|given| options.contains(&given), subject)
    }

    fn refuse_if(&self, is_refused: impl Fn(&str) -> bool, subject: &str) -> Outcome {
        let Some(option) = self.given.iter().find(|given| is_refused(given)) else {
            return Ok(());
        };
        let message = format!("`--{option}` does not apply to {subject}");
        Err(self.fail(Diagnostic::error("usage", message)))
    }

    /// Prints the diagnostics, and stops if one is an error or a denied warning.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Outcome {
        let format = self.format;
        let wants_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let colour = io::stderr().is_terminal() && !wants_plain;
        let renderer = Renderer { sources: &self.pipeline.sources, format, colour };
        let mut stderr = io::BufWriter::new(io::stderr().lock());
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        let mut outcome = Ok(());
        for mut diagnostic in self.pipeline.warnings.judge(diagnostics.iter().cloned()) {
            if diagnostic.is_error() {
                outcome = Err(Exit::ERROR);
            }
            let count = counts.entry(diagnostic.code).or_default();
            *count += 1;
            if format == MessageFormat::Human && *count > MAX_SHOWN {
                if *count > MAX_SHOWN + 1 {
                    continue;
                }
                diagnostic = Diagnostic::note(diagnostic.code, "more of this kind are not shown")
                    .help("`--message-format short` lists them all");
            }
            // With standard error closed there is nobody to tell.
            let _ = stderr.write_all(renderer.render(&diagnostic).as_bytes());
        }
        outcome
    }

    /// Prints an error, and gives the exit code for it.
    pub fn fail(&self, error: Diagnostic) -> Exit {
        self.fail_all(&[error])
    }

    /// The same for several diagnostics.
    pub fn fail_all(&self, errors: &[Diagnostic]) -> Exit {
        let _ = self.report(errors);
        Exit::ERROR
    }

    /// Says that a budget of `limit` steps is used up, and gives the exit code for that.
    pub fn out_of_steps(&self, limit: u64) -> Exit {
        let error =
            Diagnostic::error("step-limit", format!("stopped at the limit of {limit} steps"));
        self.fail(error.help("`--step-limit N` changes it"));
        Exit::NO_VERDICT
    }

    /// Says why a search over a rewrite program stopped, and gives the exit code for that.
    pub fn halted(&self, halt: Halt) -> Exit {
        match halt {
            Halt::Steps(limit) => self.out_of_steps(limit),
            Halt::Memory => {
                let error = Diagnostic::error("limit", "the search has outgrown its memory");
                self.fail(error.help("it may be infinite; if not, raise `--memory-limit`"))
            }
            Halt::Error(error) => self.fail(error),
        }
    }

    /// Refuses an output path that is one of the files read.
    pub fn check_output(&self, path: &Path) -> Outcome {
        if output::is_input(path, &self.pipeline.sources) {
            let message = format!("the output {} is also an input", path.display());
            return Err(self.fail(Diagnostic::error("output", message).help("name another file")));
        }
        Ok(())
    }

    /// Writes the result to the file at `path`; without one, or for `-`, to standard output.
    pub fn write(&self, path: Option<&Path>, content: impl AsRef<[u8]>) -> Outcome {
        let (name, written) = match path.filter(|path| *path != Path::new("-")) {
            Some(path) => {
                self.check_output(path)?;
                (path.display().to_string(), output::write_if_changed(path, content.as_ref()))
            }
            None => {
                let mut stdout = io::stdout().lock();
                let written = stdout.write_all(content.as_ref()).and_then(|()| stdout.flush());
                ("to standard output".into(), written)
            }
        };
        written.map_err(|error| match error.kind() {
            // The reader, such as `head`, has all that it wants.
            io::ErrorKind::BrokenPipe => Exit(0),
            _ => self.fail(Diagnostic::error("output", format!("cannot write {name}: {error}"))),
        })
    }

    /// Writes to `path` the rule that makes `target` depend on every file read.
    pub fn write_depfile(&self, path: &Path, target: &Path) -> Outcome {
        let inputs = || self.pipeline.sources.paths();
        let rules = output::depfile(target, inputs())
            .and_then(|rule| Ok(rule + &output::phony_targets(inputs())?));
        let rule = rules.map_err(|path| {
            self.fail(Diagnostic::error(
                "output",
                format!("a depfile cannot name the path {path:?}"),
            ))
        })?;
        self.write(Some(path), rule)
    }
}

/// Prints a line on standard error. If that is closed, there is nobody to tell.
pub fn remark(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
