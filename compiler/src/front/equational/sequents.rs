//! `.cluster`: sequents with their inferred variables starred, checked against Definition 5.

use super::Outcome;
use crate::front::files::Files;
use crate::front::prolog::{MAX_ARITY, Sentence, read_sentences, variables_of};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::cluster::{ClusterProgram, ClusterSequent};
use crate::ir::equational::system::with_args;
use crate::ir::source::Sources;
use hornpipe_runtime::syntax::{Located, Operators, Specifier, Term, Var, deep};
use rustc_hash::FxHashMap;
use std::path::Path;

/// Atoms with their places.
type Atoms = Vec<(Term, Span)>;

/// An occurrence of a variable.
#[derive(Clone, Copy)]
pub(super) struct Occurrence {
    var: Var,
    is_starred: bool,
    span: Span,
}

/// `operators`, and `*` before a variable.
pub(super) fn with_star(mut operators: Operators) -> Operators {
    let _ = operators.define(100, Specifier::Fy, "*");
    operators
}

/// The term without its stars. `*(X)` is a compound, and only `*X` is a variable.
fn unstar(sentence: &Sentence, at: Located, found: &mut Vec<Occurrence>) -> Term {
    let span = sentence.span(at);
    let (var, is_starred) = match at.term.functor() {
        Some(("*", [Term::Var(var)])) if at.arg(0).span().end == at.span().end => {
            (Some(*var), true)
        }
        _ => (at.term.as_var(), false),
    };
    match var {
        Some(var) => {
            found.push(Occurrence { var, is_starred, span });
            Term::Var(var)
        }
        None if at.term.is_ground() => at.term.clone(),
        None => with_args(at.term, at.args().map(|arg| deep(|| unstar(sentence, arg, found)))),
    }
}

/// The atoms of a conjunction, with their places, and the occurrences of variables in them.
pub(super) fn cluster(sentence: &Sentence, at: Located) -> Outcome<(Atoms, Vec<Occurrence>)> {
    let (mut atoms, mut found) = (Vec::new(), Vec::new());
    for at in at.operands(",").into_iter().filter(|at| at.term.as_atom() != Some("true")) {
        let (atom, span) = (unstar(sentence, at, &mut found), sentence.span(at));
        if atom.name().is_none() {
            return Err(Diagnostic::error("not-callable", "this is not an atom of a cluster")
                .at(span, "")
                .help("write `p(X, *Y), q(*Y) :- r(X).`"));
        }
        if atom.args().len() > MAX_ARITY {
            let message = format!("this atom has more than {MAX_ARITY} arguments");
            return Err(Diagnostic::error("limit", message).at(span, ""));
        }
        atoms.push((atom, span));
    }
    Ok((atoms, found))
}

fn sequent(sentence: &Sentence) -> Outcome<ClusterSequent> {
    let (at, variables) = (sentence.read.located(), variables_of(&sentence.read));
    let span = sentence.span(at);
    let ((conclusion, above), (premise, mut below)) = match at.term.functor() {
        Some((":-", [_, _])) => (cluster(sentence, at.arg(0))?, cluster(sentence, at.arg(1))?),
        Some((":-", [_])) => Default::default(),
        _ => (cluster(sentence, at)?, Default::default()),
    };
    let refuse =
        |message: String, span| Diagnostic::error("malformed-sequent", message).at(span, "");
    if conclusion.is_empty() {
        return Err(refuse("the conclusion of this sequent has no atom".into(), span));
    }
    below.iter_mut().for_each(|own| own.is_starred |= variables.name(own.var).is_none());
    let mut first: FxHashMap<Var, (Occurrence, bool)> = FxHashMap::default();
    let sides = above.iter().map(|own| (own, false)).chain(below.iter().map(|own| (own, true)));
    for (own, is_premise) in sides {
        let (earlier, was_premise) = *first.entry(own.var).or_insert((*own, is_premise));
        let name = || brief(variables.name(own.var).map_or("_", |name| name.as_str()));
        if earlier.is_starred != own.is_starred {
            let message = format!("{} is both a fixed and an inferred variable", name());
            return Err(refuse(message, own.span).at(earlier.span, "its first use"));
        } else if own.is_starred && was_premise != is_premise {
            let message = format!("the inferred variable {} is on both sides", name());
            return Err(refuse(message, own.span)
                .at(earlier.span, "in the conclusion")
                .help("make it fixed, or give each side a variable of its own"));
        } else if was_premise && !own.is_starred {
            let message = format!("the fixed variable {} is not in the conclusion", name());
            return Err(refuse(message, own.span).help(format!("to infer it, write `*{}`", name())));
        }
    }
    let inferred = first.values().filter(|(own, _)| own.is_starred).map(|(own, _)| own.var);
    let [conclusion, premise] =
        [conclusion, premise].map(|atoms| atoms.into_iter().map(|(atom, _)| atom).collect());
    let (inferred, comments) = (inferred.collect(), sentence.comments.clone());
    Ok(ClusterSequent { conclusion, premise, inferred, variables, span, comments })
}

pub(super) fn read(
    paths: &[impl AsRef<Path>],
    files: &dyn Files,
    sources: &mut Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> ClusterProgram {
    let read = read_sentences(paths, with_star(Operators::new()), files, sources);
    diagnostics.extend(read.diagnostics);
    let checked = |sentence| sequent(sentence).map_err(|error| diagnostics.push(error)).ok();
    let sequents = read.sentences.iter().filter_map(checked).collect();
    let mut operators = read.operators;
    let _ = operators.define(0, Specifier::Fy, "*");
    ClusterProgram { sequents, operators, ..ClusterProgram::default() }
}
