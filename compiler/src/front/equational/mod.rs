//! The readers. The extension of a file chooses among them.

mod ari;
mod cursor;
mod equations;
pub mod query;
mod sequents;
mod terms;
mod trs;
mod xtc;

use super::files::{Files, read_source};
use super::prolog::MAX_ARITY;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::cluster::{self, ClusterProgram};
use crate::ir::equational::sorts::{self, Sorts};
use crate::ir::equational::system::{Symbol, System};
use crate::ir::source::Sources;
use std::path::Path;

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
        .help("an equational program has only unconditional first-order rules")
}

/// Loads files of equations, or files of cluster sequents, as one program. There is none if a
/// diagnostic is an error.
pub fn load(
    paths: &[impl AsRef<Path>],
    files: &dyn Files,
    sources: &mut Sources,
) -> (Option<Source>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let source = match paths.iter().any(|path| extension(path.as_ref()) == "cluster") {
        true => {
            let clusters = sequents::read(paths, files, sources, &mut diagnostics);
            let equations = clusters.system().and_then(|system| {
                let sorts = sorts::check(&system, &[]).map_err(|mut errors| errors.remove(0))?;
                Ok((system, sorts))
            });
            Some(Source { clusters, equations })
        }
        false => load_equations(paths, files, sources, &mut diagnostics),
    };
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
    diagnostics.dedup();
    (source.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)), diagnostics)
}

fn load_equations(
    paths: &[impl AsRef<Path>],
    files: &dyn Files,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Source> {
    let mut system = System::default();
    for path in paths.iter().map(AsRef::as_ref) {
        let read = match extension(path).as_str() {
            "trs" => trs::read,
            "ari" => ari::read,
            "xml" => xtc::read,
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
    let sorts = sorts::check(&system, &[])
        .map_err(|errors| diagnostics.extend(errors.into_iter().take(MAX_ERRORS)))
        .ok()?;
    Some(Source { clusters: cluster::transform(&system), equations: Ok((system, sorts)) })
}
