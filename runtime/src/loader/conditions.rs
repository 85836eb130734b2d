//! `:- if`, `:- elif`, `:- else` and `:- endif`. A unit of tests is skipped in the same way.

use super::{Host, Loader, Outcome, Place, Problem, Scope, Severity, Units};
use crate::machine::Error;
use crate::syntax::{Located, ReadTerm, Term, deep};

/// The conditionals that are open in one file.
#[derive(Default)]
pub(super) struct Conditions {
    open: Vec<(Branch, Place)>,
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

    pub fn unclosed(&self) -> Option<Box<Problem>> {
        let (_, place) = self.open.last()?;
        Some(Problem::error("malformed-directive", "this block is never ended", place.clone()))
    }
}

impl<H: Host> Loader<'_, H> {
    /// Handles a directive if it is a conditional one, and says whether it was.
    pub(super) fn conditional(
        &mut self,
        read: &ReadTerm,
        conditions: &mut Conditions,
        scope: &mut Scope,
    ) -> Outcome<H, bool> {
        let directive = read.located().arg(0);
        let is_active = conditions.is_active();
        let skips_units = self.options.units == Units::Skip;
        let mut close = || {
            let error = || {
                Problem::error(
                    "malformed-directive",
                    "no `:- if` is open here",
                    scope.place(directive),
                )
            };
            conditions.open.pop().map(|(branch, _)| branch).ok_or_else(error)
        };
        let (before, condition) = match directive.term.functor() {
            Some(("if", [_])) if is_active => (Branch::Waiting, Some(directive.arg(0))),
            Some(("if", [_])) => (Branch::Finished, None),
            Some(("begin_tests", [_] | [_, _])) if skips_units => {
                self.has_skipped_units = true;
                (Branch::Finished, None)
            }
            Some(("elif", [_])) => (close()?, Some(directive.arg(0))),
            Some(("else", [])) => (close()?, None),
            Some(("endif", [])) => return Ok(close().map(|_| true)?),
            Some(("end_tests", [_])) if skips_units => return Ok(close().map(|_| true)?),
            _ => return Ok(false),
        };
        let branch = match (before, condition) {
            (Branch::Waiting, Some(condition)) => self.branch(condition, read, scope),
            (Branch::Waiting, None) => Branch::Taken,
            _ => Branch::Finished,
        };
        conditions.open.push((branch, scope.place(directive)));
        Ok(true)
    }

    fn branch(&mut self, condition: Located, read: &ReadTerm, scope: &mut Scope) -> Branch {
        let goal = self.settled(condition.term, scope);
        match self.solve(goal, &Term::nil(), &[], read, scope) {
            Ok(Some(_)) => Branch::Taken,
            Ok(None) => Branch::Waiting,
            Err(error) => {
                let mut problem = self.stopped("this condition", &error, scope.place(condition));
                // As in SWI-Prolog, a condition that raises an exception is false.
                let is_false = matches!(error, Error::Uncaught(_)) && problem.code != "limit";
                if is_false {
                    problem.severity = Severity::Warning;
                }
                self.host.report(problem.into());
                if is_false { Branch::Waiting } else { Branch::Finished }
            }
        }
    }

    /// A goal with the questions answered that only the loader can answer.
    pub(super) fn settled(&mut self, goal: &Term, scope: &Scope) -> Term {
        let equation = |value: &Term, actual| Term::compound("=", [value.clone(), actual]);
        match goal.functor() {
            Some(
                (name @ ("," | ";" | "->" | "*->"), args @ [_, _])
                | (name @ ("\\+" | "not"), args @ [_])
                | (name @ "catch", args @ [_, _, _]),
            ) => Term::compound(
                name,
                args.iter().map(|arg| deep(|| self.settled(arg, scope))).collect::<Vec<_>>(),
            ),
            Some(("exists_source", [source])) if source.is_ground() => {
                let exists =
                    self.find_file(source, scope).is_some() || self.provided(source).is_some();
                Term::atom(if exists { "true" } else { "fail" })
            }
            Some(("current_prolog_flag", [Term::Atom(flag), value])) => match flag.as_str() {
                "dialect" => equation(value, Term::atom("swi")),
                "double_quotes" => {
                    equation(value, Term::atom(scope.read_options.double_quotes.name()))
                }
                "threads" | "xref" => equation(value, Term::atom("false")),
                _ => goal.clone(),
            },
            _ => goal.clone(),
        }
    }
}
