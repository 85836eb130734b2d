//! Which functions make no garbage: all that they build ends up in their results.
//!
//! `app/3` is such a function, and naive `rev/2` is not. Collecting inside one would only walk
//! live data, so it just checks the memory limit and leaves collecting to its caller.

use super::Functions;
use super::ir::{FunctionId, Operation, Statement, statements};
use super::loops::constructs;
use crate::analysis::CallGraph;
use crate::ir::formula::Formula;
use hornpipe_runtime::native::Binary;
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashSet;

#[derive(Clone, PartialEq)]
struct Summary {
    is_tidy: bool,
    /// For each parameter, whether it is always a part of the results.
    keeps: Vec<bool>,
}

/// What has been allocated on the way to a statement.
#[derive(Clone, Default)]
struct Path {
    made: Vec<Var>,
    /// Pairs of a whole and a part of it, oldest first.
    parts: Vec<(Var, Var)>,
    /// Whether it has stepped a counter, which makes a little garbage if that is a float.
    counts: bool,
}

struct Walk<'a> {
    summaries: &'a [Summary],
    allocates: &'a [bool],
    parameters: &'a [Var],
    found: Summary,
}

/// For each function, whether it makes no garbage.
pub fn tidy(functions: &Functions, calls: &CallGraph, allocates: &[bool]) -> Vec<bool> {
    let hopeful = |id: FunctionId| {
        let count = if functions.viable[id] { functions[id].parameters.len() } else { 0 };
        Summary { is_tidy: true, keeps: vec![true; count] }
    };
    let mut summaries: Vec<Summary> = (0..allocates.len()).map(hopeful).collect();
    calls.fixpoint(|id| {
        if !functions.viable[id] {
            return false;
        }
        let (parameters, found) = (&functions[id].parameters, summaries[id].clone());
        let mut walk = Walk { summaries: &summaries, allocates, parameters, found };
        walk.block(&functions[id].body, Path::default());
        let found = walk.found;
        std::mem::replace(&mut summaries[id], found.clone()) != found
    });
    summaries.into_iter().map(|summary| summary.is_tidy).collect()
}

fn is_counter(formula: &Formula) -> bool {
    matches!(formula, Formula::Binary(Binary::Add | Binary::Subtract, parts) if matches!(parts[1], Formula::Int(_)))
}

impl Walk<'_> {
    fn block(&mut self, block: &[Statement], mut path: Path) {
        for statement in block {
            match statement {
                Statement::Let { results, operation, .. } => {
                    self.operation(results, operation, &mut path);
                }
                Statement::Scope { results, body, .. } => {
                    self.block(body, path.clone());
                    let allocates = |inner: &Statement| self.may_allocate(inner);
                    self.found.is_tidy &= results.is_empty() || !statements(body).any(allocates);
                    continue;
                }
                Statement::Return(values) => self.finish(values, &path),
                _ => self.found.is_tidy &= !constructs(statement),
            }
            // What a branch has made is lost if it gives way to the next.
            self.found.is_tidy &= statement.target().is_none() || path.made.is_empty();
        }
    }

    fn may_allocate(&self, statement: &Statement) -> bool {
        constructs(statement)
            || statement.callee().is_some_and(|callee| self.allocates[callee])
            || matches!(statement, Statement::Let { operation: Operation::Evaluate(_), .. })
    }

    fn operation(&mut self, results: &[Var], operation: &Operation, path: &mut Path) {
        let mut include = |term: &Term| {
            path.parts.extend(
                term.vars().flat_map(|part| results.iter().map(move |&whole| (whole, part))),
            );
        };
        let allocates = match operation {
            Operation::Build(term) => {
                include(term);
                true
            }
            Operation::Call(callee, args) => {
                let summary = &self.summaries[*callee];
                self.found.is_tidy &= summary.is_tidy;
                args.iter()
                    .zip(&summary.keeps)
                    .filter(|pair| *pair.1)
                    .for_each(|(arg, _)| include(arg));
                self.allocates[*callee]
            }
            Operation::Evaluate(formula) => {
                path.counts |= is_counter(formula);
                !is_counter(formula)
            }
            Operation::NameAndArity(_) | Operation::Argument(..) => false,
            Operation::Order(..) | Operation::Length(_) | Operation::Builtin(_) => {
                self.found.is_tidy = false;
                false
            }
        };
        path.made.extend(results.iter().filter(|_| allocates));
    }

    fn finish(&mut self, values: &[Term], path: &Path) {
        let mut kept: FxHashSet<Var> = values.iter().flat_map(Term::vars).collect();
        for (whole, part) in path.parts.iter().rev() {
            if kept.contains(whole) {
                kept.insert(*part);
            }
        }
        // A counter's garbage is small beside a term that is built in the same round.
        let builds = values.iter().any(|value| !value.is_ground() && !value.args().is_empty());
        self.found.is_tidy &=
            path.made.iter().all(|var| kept.contains(var)) && (builds || !path.counts);
        for (keeps, parameter) in self.found.keeps.iter_mut().zip(self.parameters) {
            *keeps &= kept.contains(parameter);
        }
    }
}
