//! The readers. The extension of a file chooses among them.

mod ari;
mod cursor;
mod equations;
pub mod query;
mod rec;
mod sequents;
mod terms;
mod trs;
mod xtc;

pub(crate) use rec::is_specification;

use super::files::{Files, read_source};
use super::prolog::MAX_ARITY;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::cluster::{self, ClusterProgram};
use crate::ir::equational::sorts::{self, Sorts};
use crate::ir::equational::system::{Rule, Symbol, System};
use crate::ir::source::Sources;
use std::path::{Path, PathBuf};

/// Reading a file stops after this many errors.
const MAX_ERRORS: usize = 100;

type Outcome<T = ()> = Result<T, Diagnostic>;

/// A program in both of its forms. Rule `n` and sequent `n` say the same.
#[derive(Debug)]
pub struct Source {
    /// The sequents.
    pub clusters: ClusterProgram,
    /// The rules and their sorts, or why a cluster program has none.
    pub equations: Result<(System, Sorts), Diagnostic>,
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The error for a feature of a rewriting format that an equational program cannot have.
fn unsupported(feature: &str, span: Span) -> Diagnostic {
    Diagnostic::error("unsupported", format!("{feature} are not supported"))
        .at(span, "")
        .help("an equational program has only first-order rules")
}

/// What a condition `s == t` of the competitions' formats means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// Both sides rewrite to one term.
    Join,
    /// `s` rewrites to `t`. That is the same where `t` is a constructor term.
    Oriented,
}

impl Reading {
    fn named(name: &str, span: Span) -> Outcome<Reading> {
        match name {
            "join" => Ok(Reading::Join),
            "oriented" => Ok(Reading::Oriented),
            _ => Err(unsupported(&format!("{} conditions", brief(name)), span)),
        }
    }

    /// Refuses the rules from `first` on that ask for more than equal values.
    fn check(self, system: &System, first: usize) -> Outcome {
        let has_call = |rule: &&Rule| rule.conditions().iter().any(|c| !system.is_value(&c.right));
        match system.rules[first..].iter().find(has_call).filter(|_| self == Reading::Oriented) {
            Some(rule) => Err(unsupported("oriented conditions that end in a call", rule.span)),
            None => Ok(()),
        }
    }
}

/// Loads files of equations, or files of cluster sequents, as one program. There is none if a
/// diagnostic is an error.
pub fn load(
    paths: &[impl AsRef<Path>],
    files: &dyn Files,
    sources: &mut Sources,
) -> (Option<Source>, Vec<Diagnostic>) {
    let (loaded, diagnostics) = load_with(paths, &[], files, sources);
    (loaded.map(|(source, _)| source), diagnostics)
}

/// A program, and the `EVAL` terms of its `.rec` files as the left sides of equations.
pub(crate) type Specified = (Source, Vec<Rule>);

/// Like [`load`], with more folders in which to look for imports.
pub(crate) fn load_with(
    paths: &[impl AsRef<Path>],
    library_path: &[PathBuf],
    files: &dyn Files,
    sources: &mut Sources,
) -> (Option<Specified>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let source = match paths.iter().any(|path| extension(path.as_ref()) == "cluster") {
        true => {
            let clusters = sequents::read(paths, files, sources, &mut diagnostics);
            let equations = clusters.system().and_then(|system| {
                let sorts = sorts::check(&system, &[]).map_err(|mut errors| errors.remove(0))?;
                Ok((system, sorts))
            });
            Some((Source { clusters, equations }, Vec::new()))
        }
        false => load_equations(paths, library_path, files, sources, &mut diagnostics),
    };
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
    diagnostics.dedup();
    (source.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)), diagnostics)
}

fn load_equations(
    paths: &[impl AsRef<Path>],
    library_path: &[PathBuf],
    files: &dyn Files,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Specified> {
    let mut system = System::default();
    let mut specifications = rec::Specifications::new(files, library_path);
    for path in paths.iter().map(AsRef::as_ref) {
        let read = match extension(path).as_str() {
            "trs" => trs::read,
            "ari" => ari::read,
            "xml" => xtc::read,
            "rec" => {
                specifications.add(path, sources, diagnostics);
                continue;
            }
            _ => {
                equations::read(path, files, sources, &mut system, diagnostics);
                continue;
            }
        };
        let mut errors = Vec::new();
        let outcome = read_source(path, files, sources, diagnostics).and_then(|file| {
            let text = sources.get(file).map_or("", |file| &file.text);
            read(cursor::Cursor::new(text, file), &mut system, &mut errors)
        });
        diagnostics.extend(errors.into_iter().take(MAX_ERRORS).chain(outcome.err()));
    }
    let terms = specifications.read(sources, &mut system, diagnostics);
    let terms = terms.map_err(|error| diagnostics.push(error)).unwrap_or_default();
    diagnostics.extend(system.check_patterns().take(MAX_ERRORS));
    for (name, function) in system.functions.iter().filter(|(name, _)| name.arity >= MAX_ARITY) {
        let message = format!("{} has more than {} arguments", brief(name), MAX_ARITY - 1);
        diagnostics.push(Diagnostic::error("limit", message).at(function.span, ""));
    }
    if let Some(function) = system.functions.get(&Symbol::new(",", 1)) {
        let message = "the atoms of the function ','/1 would be conjunctions";
        let error = Diagnostic::error("malformed-rule", message).at(function.span, "");
        diagnostics.push(error.help("give it another name"));
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    let sorts = sorts::check(&system, &terms)
        .map_err(|errors| diagnostics.extend(errors.into_iter().take(MAX_ERRORS)))
        .ok()?;
    Some((Source { clusters: cluster::transform(&system), equations: Ok((system, sorts)) }, terms))
}
