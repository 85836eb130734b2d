//! The language of the input files, by their extension.

use crate::front::equational::is_specification;
use crate::front::files::Files;
use crate::front::guarded::kl1::is_kl1;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::source::decode;
use std::path::{Path, PathBuf};

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Any extension that is not named below, and standard input.
    Prolog,
    /// `.eq`, `.trs`, `.ari`, `.xml` and `.rec`.
    Equations,
    /// `.cluster`.
    Cluster,
    /// `.rw`.
    Rewrite,
    /// `.ghc` and `.nghc`.
    Guarded,
    /// `.kl1`.
    Kl1,
}

/// Whether a file of an equational program is in the competition's format, so that terms are
/// rewritten to normal forms.
pub fn has_specification(paths: &[PathBuf]) -> bool {
    paths.iter().any(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case("rec")))
}

/// For a file that is taken for Prolog only because nothing else has its extension: the formats.
pub fn unknown_extension(path: &Path) -> Option<Diagnostic> {
    let extension = path.extension()?.to_string_lossy().to_ascii_lowercase();
    let is_prolog = ["pl", "plt", "pro", "prolog", "p", "yap"].contains(&extension.as_str());
    (!is_prolog).then(|| {
        Diagnostic::note("unknown-format", format!("{} was read as Prolog", path.display())).help(
            "the other formats are .eq, .trs, .ari, .xml and .rec for equations, .cluster, .rw, \
             and .ghc, .nghc and .kl1 for guarded clauses",
        )
    })
}

impl Language {
    /// Prolog has been kept under any extension, so a `.rec` or `.kl1` file is judged by its text.
    pub fn of(path: &Path, files: &dyn Files) -> Language {
        let holds =
            |test: fn(&str) -> bool| files.read(path).map_or(true, |own| test(&decode(&own).text));
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("eq" | "trs" | "ari" | "xml") => Language::Equations,
            Some("rec") if holds(is_specification) => Language::Equations,
            Some("cluster") => Language::Cluster,
            Some("rw") => Language::Rewrite,
            Some("kl1") if holds(is_kl1) => Language::Kl1,
            Some("ghc" | "nghc") => Language::Guarded,
            _ => Language::Prolog,
        }
    }

    /// The one language of the files.
    pub fn of_all(paths: &[PathBuf], files: &dyn Files) -> Result<Language, Diagnostic> {
        let Some((first, rest)) = paths.split_first() else { return Ok(Language::Prolog) };
        let language = Language::of(first, files);
        let Some(other) = rest.iter().find(|path| Language::of(path, files) != language) else {
            return Ok(language);
        };
        let describe =
            |path: &Path| format!("{} is {}", path.display(), Language::of(path, files).describe());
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
            Language::Kl1 => "a KL1 program",
        }
    }
}
