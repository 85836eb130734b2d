//! What every command does at its edges: read the files, report, and write the result.

use super::language::Language;
use super::{Exit, Outcome};
use crate::driver::output;
use crate::front::files::Disk;
use crate::front::prolog as load;
use crate::front::prolog::Loaded;
use crate::ir::diagnostic::{Diagnostic, MessageFormat, Renderer, Severity};
use crate::ir::horn::Query;
use crate::ir::source::Sources;
use rustc_hash::FxHashMap;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

/// People are shown this many warnings of one kind. The other formats show all.
const MAX_SHOWN: usize = 50;

/// The options that say how diagnostics are reported.
#[derive(clap::Args)]
#[command(next_help_heading = "Diagnostics")]
pub struct Reporting {
    /// How to print errors and warnings
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,
    /// Turn off the warnings with this code; `warnings` turns off all
    #[arg(short = 'A', long, global = true, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Treat warnings as errors
    #[arg(long, global = true)]
    deny_warnings: bool,
}

/// One run of a command.
pub struct Session {
    /// The texts read so far.
    pub sources: Sources,
    /// The long names of the options that the user typed.
    pub options: Vec<String>,
    reporting: Reporting,
}

impl Session {
    pub fn new(reporting: Reporting, options: Vec<String>) -> Session {
        Session { sources: Sources::new(), options, reporting }
    }

    /// Loads the files as one program, reports on it, and stops if it has errors.
    pub fn load(&mut self, paths: &[PathBuf]) -> Outcome<Loaded> {
        if let Some(path) = paths.iter().find(|path| Language::of(path) != Language::Prolog) {
            let what = Language::of(path).describe();
            let message = format!("{} is {what}, and this needs Prolog", path.display());
            return Err(self.fail(Diagnostic::error("usage", message)));
        }
        let loaded = load::load(paths, &Disk, &mut self.sources);
        self.report(&loaded.diagnostics)?;
        Ok(loaded)
    }

    /// Reads the text of `-g`.
    pub fn query(&mut self, loaded: &Loaded, text: &str) -> Outcome<Query> {
        loaded.query(text, &mut self.sources).map_err(|error| self.fail(error))
    }

    /// Prints the diagnostics, and stops if one is an error or a denied warning.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Outcome {
        let Reporting { message_format: format, deny_warnings, .. } = self.reporting;
        let wants_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let colour = io::stderr().is_terminal() && !wants_plain;
        let renderer = Renderer { sources: &self.sources, format, colour };
        let mut stderr = io::BufWriter::new(io::stderr().lock());
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        let mut outcome = Ok(());
        for diagnostic in diagnostics.iter().filter(|diagnostic| !self.is_allowed(diagnostic)) {
            let mut diagnostic = diagnostic.clone();
            if deny_warnings && diagnostic.severity == Severity::Warning {
                diagnostic.severity = Severity::Error;
            }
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

    /// Turns off the warnings with this code.
    pub fn allow(&mut self, code: &str) {
        self.reporting.allow.push(code.into());
    }

    fn is_allowed(&self, diagnostic: &Diagnostic) -> bool {
        let names_it = |code: &String| code == diagnostic.code || code == "warnings";
        !diagnostic.is_error() && self.reporting.allow.iter().any(names_it)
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

    /// Refuses an output path that is one of the files read.
    pub fn check_output(&self, path: &Path) -> Outcome {
        let Ok(output) = path.canonicalize() else { return Ok(()) };
        if self.sources.paths().any(|input| input.canonicalize().is_ok_and(|input| input == output))
        {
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
        let rule = output::depfile(target, self.sources.paths()).map_err(|path| {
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
