//! The lazy definitions. Each follows the definitional tree: an argument that all remaining
//! clauses inspect is evaluated once, and then selects among them.
//!
//! ```text
//! 'app head'(Xs, Ys, H) :- '$hnf'(Xs, Root), 'app case 1'(Root, Ys, H).
//! 'app case 1'([], Ys, H) :- '$hnf'(Ys, H).
//! 'app case 1'([X|Xs], Ys, H) :- Zs = '$thunk'('app head'(Xs, Ys), _), H = [X|Zs].
//! ```

use super::clause::{Rule, call};
use super::{FORCE, Host, Laziness, key, variant};
use crate::analysis::Symbol;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, Program, Variables};
use hornpipe_runtime::syntax::{Term, deep};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

/// A clause and its patterns that are still to be matched.
type Row<'a> = (&'a Clause, Vec<&'a Term>);

pub(super) struct Generator<'a> {
    pub program: &'a Program,
    pub laziness: &'a Laziness,
    /// The definitions asked for: a predicate, and whether as a function.
    pub wanted: IndexSet<(usize, bool), FxBuildHasher>,
    host: Host,
    clauses: Vec<Clause>,
    cases: usize,
}

/// The clauses of the `wanted` definitions, and of all that they need.
pub(super) fn definitions(
    program: &Program,
    laziness: &Laziness,
    wanted: impl IntoIterator<Item = (usize, bool)>,
    host: Host,
) -> Vec<Clause> {
    let wanted = wanted.into_iter().collect();
    let mut generator =
        Generator { program, laziness, wanted, host, clauses: Vec::new(), cases: 0 };
    let mut done = 0;
    while let Some(&(index, as_function)) = generator.wanted.get_index(done) {
        generator.define(index, laziness.delayed[index].filter(|_| as_function));
        done += 1;
    }
    if generator.wanted.iter().all(|(_, as_function)| !as_function) {
        let head = Term::compound(FORCE, vars(0..2));
        generator.clauses.push(clause(head, Goal::failure(Span::default()), 2));
    }
    generator.clauses
}

pub(super) fn vars(numbers: std::ops::Range<usize>) -> Vec<Term> {
    numbers.map(|n| Term::var(n as u32)).collect()
}

pub(super) fn clause(head: Term, body: Goal, variables: usize) -> Clause {
    let variables = Variables { names: vec![None; variables] };
    Clause { head, span: body.span, body, variables, comments: Vec::new() }
}

impl<'a> Generator<'a> {
    fn define(&mut self, index: usize, result: Option<usize>) {
        let (key, predicate) = (key(self.program, index), &self.program.predicates[index]);
        let name = Term::atom(key.name.clone());
        let suffix = if result.is_some() { "head" } else { "lazy" };
        let head = variant(&name, suffix, vars(0..key.arity));
        if result.is_some() {
            let thunk = variant(&name, suffix, vars(0..key.arity - 1));
            let force = Term::compound(FORCE, [thunk, Term::var(key.arity as u32 - 1)]);
            let count =
                (self.host != Host::Prolog).then(|| call("$count_thunk", [], predicate.span));
            let goals = count.into_iter().chain([Goal::call(head.clone(), predicate.span)]);
            self.clauses.push(clause(force, Goal::and(goals, predicate.span), key.arity));
        }
        let row = |clause: &'a Clause| {
            let args = clause.head.args().iter().enumerate();
            (clause, args.filter(|(n, _)| Some(*n) != result).map(|(_, arg)| arg).collect())
        };
        let rows: Vec<Row> = predicate.clauses.iter().map(row).collect();
        let cases = match rows.is_empty() {
            true => vec![clause(head, Goal::failure(predicate.span), key.arity)],
            false => self.select(&name, rows, result),
        };
        let named = |case: Clause| Clause {
            head: variant(&name, suffix, case.head.args().to_vec()),
            ..case
        };
        self.clauses.extend(cases.into_iter().map(named));
    }

    /// Clauses for `rows` whose head arguments are variables: one for each pattern, and then one
    /// for the result.
    fn select(&mut self, name: &Term, rows: Vec<Row<'a>>, result: Option<usize>) -> Vec<Clause> {
        let (width, span) = (rows[0].1.len(), rows[0].0.span);
        let is_needed = |&n: &usize| rows.iter().all(|row| row.1[n].as_var().is_none());
        let Some(column) = (0..width).find(is_needed).filter(|_| rows.len() > 1) else {
            return rows.iter().map(|row| Rule::translate(self, row.0, &row.1, result)).collect();
        };
        self.cases += 1;
        let suffix = format!("case {}", self.cases);
        let mut groups: IndexMap<Symbol, Vec<Row>, FxBuildHasher> = IndexMap::default();
        for (source, mut patterns) in rows {
            let pattern = patterns.remove(column);
            patterns.splice(0..0, pattern.args());
            let Some(symbol) = Symbol::of(pattern) else { continue };
            groups.entry(symbol).or_default().push((source, patterns));
        }
        for (symbol, rows) in groups {
            for case in deep(|| self.select(name, rows, result)) {
                let (fields, others) = case.head.args().split_at(symbol.arity());
                let args = std::iter::once(symbol.apply(fields.to_vec())).chain(others.to_vec());
                self.clauses.push(Clause { head: variant(name, &suffix, args.collect()), ..case });
            }
        }
        let count = width + usize::from(result.is_some());
        let (mut args, root) = (vars(0..count), Term::var(count as u32));
        let evaluate = call("$hnf", [args.remove(column), root.clone()], span);
        args.insert(0, root);
        let body = Goal::and([evaluate, Goal::call(variant(name, &suffix, args), span)], span);
        vec![clause(Term::compound("case", vars(0..count)), body, count + 1)]
    }
}
