//! The predefined predicates that have a logical meaning once their arguments are bound.

use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::logic::{Evaluator, Renamer, unify};
use hornpipe_runtime::Error;
use hornpipe_runtime::syntax::{Operators, Term, Var, WriteOptions, letter_name, term_to_string};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    /// `=`.
    Unify,
    /// `is`.
    Evaluate,
    /// An arithmetic comparison. Prolog raises an error for an unbound argument, so to wait for
    /// a value contradicts none of its answers.
    Compare,
    /// A test to which Prolog gives a verdict even on unbound arguments, which the logic does not
    /// share. It must be decided when its turn comes.
    Test,
}

/// What a primitive atom amounts to.
pub(crate) enum Verdict {
    Decided(bool),
    /// It holds exactly when these are equal.
    Equate(Term, Term),
    /// It depends on an unbound variable.
    Open,
    Error(Error),
}

impl Primitive {
    pub fn of(atom: &Term) -> Option<Primitive> {
        Some(match atom.functor()? {
            ("=" | "unify_with_occurs_check", [_, _]) => Primitive::Unify,
            ("is", [_, _]) => Primitive::Evaluate,
            ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", [_, _]) => Primitive::Compare,
            ("\\=" | "==" | "\\==" | "@<" | "@>" | "@=<" | "@>=", [_, _])
            | ("integer" | "float" | "number" | "atom" | "atomic" | "compound", [_])
            | ("fail" | "false", []) => Primitive::Test,
            _ => return None,
        })
    }

    pub fn decide(self, atom: &Term, evaluator: &mut Evaluator) -> Verdict {
        let equate = |left: &Term, right: &Term| match unify(left, right) {
            None => Verdict::Decided(false),
            Some(unifier) if unifier.domain().is_empty() => Verdict::Decided(true),
            Some(_) => Verdict::Equate(left.clone(), right.clone()),
        };
        match (self, atom.functor().unwrap_or_default()) {
            (Primitive::Unify, (_, [left, right])) => equate(left, right),
            (Primitive::Evaluate, (_, [result, formula])) if formula.is_ground() => {
                evaluator.value(formula).map_or_else(Verdict::Error, |value| equate(result, &value))
            }
            (_, (name @ ("\\=" | "==" | "\\=="), [left, right])) => match equate(left, right) {
                Verdict::Decided(equal) => Verdict::Decided(equal == (name == "==")),
                _ => Verdict::Open,
            },
            (_, (name, [Term::Compound(_)])) => Verdict::Decided(name == "compound"),
            (_, (_, [])) => Verdict::Decided(false),
            _ if atom.is_ground() => {
                evaluator.holds(atom).map_or_else(Verdict::Error, Verdict::Decided)
            }
            _ => Verdict::Open,
        }
    }
}

/// `term` on one line, with its variables called `A`, `B`, ... as `renamer` meets them.
pub(crate) fn show(term: &Term, renamer: &mut Renamer, operators: &Operators) -> String {
    let name = |var: Var| letter_name(var.0.into());
    let options = WriteOptions {
        quoted: true,
        priority: 999,
        variable_name: Some(&name),
        ..WriteOptions::PLAIN
    };
    term_to_string(&renamer.term(term), operators, &options)
}

pub(crate) fn quote(atom: &Term) -> String {
    brief(show(atom, &mut Renamer::default(), &Operators::new()))
}

/// The report of an atom that nothing will decide.
pub(crate) fn stuck(atom: &Term, span: Span) -> Diagnostic {
    Diagnostic::error("stuck", format!("`{}` has an unbound argument", quote(atom)))
        .at(span, "answers that depend on this may be missing")
        .help("bind its arguments before it")
}
