//! `:- if`, `:- elif`, `:- else` and `:- endif`, for conditions that need no goal to be run.
//!
//! The unit tests between `:- begin_tests` and `:- end_tests` are skipped in the same way.

use super::{Loader, Outcome, Scope, USER};
use crate::front::unsupported;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::Substitution;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Located, Term, deep};

/// The conditionals that are open in one file.
#[derive(Default)]
pub(super) struct Conditions {
    open: Vec<(Branch, Span)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// Skipped, but a later branch may be taken.
    Waiting,
    /// Skipped, as all later branches will be.
    Finished,
}

impl Conditions {
    pub fn is_active(&self) -> bool {
        self.open.last().is_none_or(|(branch, _)| *branch == Branch::Taken)
    }

    pub fn unclosed(&self) -> Option<Diagnostic> {
        let (_, span) = self.open.last()?;
        Some(Diagnostic::error("malformed-directive", "this block is never ended").at(*span, ""))
    }
}

impl Loader<'_> {
    /// Handles `directive` if it is a conditional one, and says whether it was.
    pub(super) fn conditional(
        &mut self,
        directive: Located<'_>,
        conditions: &mut Conditions,
        scope: &Scope,
    ) -> Outcome<bool> {
        let span = scope.span(directive);
        let is_active = conditions.is_active();
        let mut close = || {
            let error = || Diagnostic::error("malformed-directive", "no `:- if` is open here");
            conditions.open.pop().ok_or_else(|| error().at(span, ""))
        };
        let (before, condition) = match directive.term.functor() {
            Some(("if", [_])) if is_active => (Branch::Waiting, Some(directive.arg(0))),
            Some(("if", [_]) | ("begin_tests", [_] | [_, _])) => (Branch::Finished, None),
            Some(("elif", [_])) => (close()?.0, Some(directive.arg(0))),
            Some(("else", [])) => (close()?.0, None),
            Some(("endif", []) | ("end_tests", [_])) => return close().map(|_| true),
            _ => return Ok(false),
        };
        let branch = match (before, condition) {
            (Branch::Waiting, Some(condition)) => self.branch(condition, scope),
            (Branch::Waiting, None) => Branch::Taken,
            _ => Branch::Finished,
        };
        conditions.open.push((branch, span));
        Ok(true)
    }

    fn branch(&mut self, condition: Located<'_>, scope: &Scope) -> Branch {
        match self.decide(condition.term, &mut Substitution::new(), scope) {
            Some(true) => Branch::Taken,
            Some(false) => Branch::Waiting,
            None => {
                let message = "this condition of conditional compilation needs a goal to be run";
                let help = "test a flag, current_predicate/1 or exists_source/1";
                let diagnostic = Diagnostic::error("unsupported", message).help(help);
                self.report(diagnostic.at(scope.span(condition), ""));
                Branch::Finished
            }
        }
    }

    /// Whether `goal` holds, if that can be told. Every goal here has at most one answer.
    fn decide(&self, goal: &Term, bindings: &mut Substitution, scope: &Scope) -> Option<bool> {
        let goal = bindings.apply(goal);
        let mut holds = |goal| deep(|| self.decide(goal, bindings, scope));
        let is_defined = |key: PredicateKey| {
            let defined_in = |module| self.state.definitions.contains_key(&(module, key.clone()));
            defined_in(scope.module)
                || defined_in(USER)
                || self.state.modules[scope.module].imports.contains_key(&key)
                || catalog::provider(&key.name, key.arity).is_some()
        };
        Some(match goal.functor()? {
            ("true", []) => true,
            ("fail" | "false", []) => false,
            ("\\+", [inner]) => !deep(|| self.decide(inner, &mut bindings.clone(), scope))?,
            (",", [left, right]) => holds(left)? && holds(right)?,
            (";", [left, right]) if goal.is_ground() => holds(left)? || holds(right)?,
            ("catch", [inner, _, _]) => holds(inner)?,
            ("=", [left, right]) => bindings.unify(left, right),
            ("==", [left, right]) => left == right,
            ("\\==", [left, right]) => left != right,
            ("<", [Term::Int(left), Term::Int(right)]) => left < right,
            (">", [Term::Int(left), Term::Int(right)]) => left > right,
            ("=<", [Term::Int(left), Term::Int(right)]) => left <= right,
            (">=", [Term::Int(left), Term::Int(right)]) => left >= right,
            ("current_prolog_flag", [flag, value]) => {
                self.flag(flag.as_atom()?)?.is_some_and(|actual| bindings.unify(value, &actual))
            }
            ("current_predicate", [indicator]) => {
                is_defined(PredicateKey::from_indicator(indicator)?)
            }
            ("predicate_property", [head, property]) => match property.as_atom()? {
                "defined" | "visible" => is_defined(PredicateKey::of(head)?),
                "built_in" | "system" => {
                    catalog::provider(head.name()?, head.args().len()).is_some()
                }
                _ => return None,
            },
            ("exists_source", [source]) => match source.functor() {
                Some(("library", [name])) => unsupported::is_provided_library(&name.to_string()),
                _ => self.find_file(source, scope).is_some(),
            },
            _ => return None,
        })
    }

    /// The value of a flag that is fixed before the program runs; `Some(None)` if it is not set.
    fn flag(&self, name: &str) -> Option<Option<Term>> {
        Some(Some(match name {
            "dialect" => Term::atom("swi"),
            "version" => Term::Int(90_004),
            "bounded" | "iso" | "threads" | "xref" => Term::atom("false"),
            "double_quotes" => Term::atom(self.state.read_options.double_quotes.name()),
            "emulated_dialect" | "generate_debug_info" => return Some(None),
            _ => return None,
        }))
    }
}
