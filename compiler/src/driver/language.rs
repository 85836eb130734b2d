//! The language of the input files, by their extension.

use crate::ir::diagnostic::Diagnostic;
use std::path::{Path, PathBuf};

/// A source language.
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

    /// The one language of the files.
    pub fn of_all(paths: &[PathBuf]) -> Result<Language, Diagnostic> {
        let Some((first, rest)) = paths.split_first() else { return Ok(Language::Prolog) };
        let language = Language::of(first);
        let Some(other) = rest.iter().find(|path| Language::of(path) != language) else {
            return Ok(language);
        };
        let describe =
            |path: &Path| format!("{} is {}", path.display(), Language::of(path).describe());
        let message = format!("{}, but {}", describe(first), describe(other));
        Err(Diagnostic::error("usage", message).help("name files of one language"))
    }

    pub fn is_equational(self) -> bool {
        matches!(self, Language::Equations | Language::Cluster)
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
