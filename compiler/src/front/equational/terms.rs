//! Building a rule from the names that the rewriting formats use.

use super::Outcome;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::condition::{Condition, Relation, provided};
use crate::ir::equational::system::Rule;
use crate::ir::horn::Variables;
use hornpipe_runtime::syntax::{
    CONS, MAX_NESTING, Term, Var, deep, is_alphanumeric, starts_variable,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// The term that a user would type for `name(args)`: `0` is a number, and `.` a list cell.
pub(super) fn application(name: &str, args: Vec<Term>) -> Term {
    let number = name.parse::<i64>().ok().filter(|number| number.to_string() == name);
    match (number, args.len()) {
        (Some(number), 0) => Term::Int(number),
        (_, 2) if name == "." => Term::compound(CONS, args),
        _ => Term::compound(name, args),
    }
}

/// Refuses a use of `name` with other than its declared number of arguments.
pub(super) fn check_arity(name: &str, declared: Option<usize>, found: usize, at: Span) -> Outcome {
    let Some(arity) = declared.filter(|arity| *arity != found) else { return Ok(()) };
    let message = format!("`{}` is declared with arity {arity}, but has {found} here", brief(name));
    Err(Diagnostic::error("sort-clash", message).at(at, ""))
}

/// The variables and places of the rule that is being read.
#[derive(Default)]
pub(super) struct Builder {
    variables: Variables,
    numbers: FxHashMap<String, Var>,
    taken: FxHashSet<String>,
    places: Vec<Span>,
    conditions: Vec<Condition>,
    depth: usize,
}

impl Builder {
    /// A variable. Its name becomes one that Prolog reads as a variable: `x'` is `X_`.
    pub fn variable(&mut self, name: &str, span: Span) -> Term {
        self.places.push(span);
        Term::Var(*self.numbers.entry(name.into()).or_insert_with(|| {
            let mut letters = name.chars().map(|c| if is_alphanumeric(c) { c } else { '_' });
            let first = letters.next().into_iter().flat_map(char::to_uppercase);
            let mut stem: String = first.chain(letters).collect();
            if !stem.starts_with(starts_variable) || stem.starts_with('_') {
                stem.insert(0, 'V');
            }
            let mut legal = stem.clone();
            for number in self.variables.count().. {
                if self.taken.insert(legal.clone()) {
                    break;
                }
                legal = format!("{stem}{number}");
            }
            self.variables.fresh(Some(legal.into()))
        }))
    }

    /// A symbol at `span`, applied to what `args` reads.
    pub fn apply(
        &mut self,
        name: &str,
        span: Span,
        args: impl FnOnce(&mut Builder) -> Outcome<Vec<Term>>,
    ) -> Outcome<Term> {
        if self.depth >= MAX_NESTING {
            let message = format!("terms are nested more than {MAX_NESTING} deep");
            return Err(Diagnostic::error("limit", message).at(span, ""));
        }
        self.places.push(span);
        self.depth += 1;
        let args = deep(|| args(self))?;
        self.depth -= 1;
        Ok(application(name, args))
    }

    /// Adds the condition that `read` reads. Conditions come after both sides of the rule.
    pub fn condition(
        &mut self,
        span: Span,
        read: impl FnOnce(&mut Builder) -> Outcome<(Term, Relation, Term)>,
    ) -> Outcome {
        self.places.push(span);
        let (left, relation, right) = read(self)?;
        self.conditions.push(Condition { relation, left, right });
        Ok(())
    }

    pub fn finish(mut self, left: Term, right: Term, span: Span) -> Rule {
        if !self.conditions.is_empty() {
            self.places.insert(left.subterms().count(), span);
        }
        let right = provided(right, self.conditions);
        Rule { places: self.places, ..Rule::new(left, right, self.variables, span) }
    }
}
