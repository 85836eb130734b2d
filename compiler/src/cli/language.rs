//! The language of the input files, by their extension, and the options that each one takes.

use super::{Outcome, Session};
use crate::ir::diagnostic::Diagnostic;
use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Any extension that is not named below, and standard input.
    Prolog,
    /// `.eq`, `.trs`, `.ari` and `.xml`.
    Equations,
    /// `.cluster`.
    Cluster,
    /// `.rw`.
    Rewrite,
    /// `.ghc` and `.nghc`.
    Guarded,
}

impl Language {
    pub fn of(path: &Path) -> Language {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("eq" | "trs" | "ari" | "xml") => Language::Equations,
            Some("cluster") => Language::Cluster,
            Some("rw") => Language::Rewrite,
            Some("ghc" | "nghc") => Language::Guarded,
            _ => Language::Prolog,
        }
    }

    /// What messages call a program in this language.
    pub fn describe(self) -> &'static str {
        match self {
            Language::Prolog => "a Prolog program",
            Language::Equations => "an equational program",
            Language::Cluster => "a cluster program",
            Language::Rewrite => "a rewrite program",
            Language::Guarded => "a guarded program",
        }
    }
}

/// The long names of the subcommand's own options that the user typed.
pub fn given_options(command: &Command, matches: &ArgMatches) -> Vec<String> {
    let Some((name, matches)) = matches.subcommand() else { return Vec::new() };
    let options = command.find_subcommand(name).into_iter().flat_map(Command::get_arguments);
    options
        .filter(|option| !option.is_global_set())
        .filter(|option| option.get_long().is_some() || option.is_last_set())
        .filter(|option| {
            matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine)
        })
        .map(|option| option.get_long().unwrap_or_default().to_owned())
        .collect()
}

impl Session {
    /// The one language of the files.
    pub fn language(&self, files: &[PathBuf]) -> Outcome<Language> {
        let Some((first, rest)) = files.split_first() else { return Ok(Language::Prolog) };
        let language = Language::of(first);
        let Some(other) = rest.iter().find(|path| Language::of(path) != language) else {
            return Ok(language);
        };
        let describe =
            |path: &Path| format!("{} is {}", path.display(), Language::of(path).describe());
        let message = format!("{}, but {}", describe(first), describe(other));
        Err(self.fail(Diagnostic::error("usage", message).help("name files of one language")))
    }

    /// Whether the user typed the option with this long name.
    pub fn is_given(&self, option: &str) -> bool {
        self.options.iter().any(|given| given == option)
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
        let Some(option) = self.options.iter().find(|given| is_refused(given)) else {
            return Ok(());
        };
        let message = format!("`--{option}` does not apply to {subject}");
        Err(self.fail(Diagnostic::error("usage", message)))
    }
}

/// How `run --trace` prints.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum TraceFormat {
    /// Indented text
    Text,
    /// A Graphviz graph
    Dot,
}
