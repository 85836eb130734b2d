//! The least fixpoint of Definition 5.1, one power at a time.
//!
//! An atom with variables stands for all its ground instances. Each round joins only with what
//! the round before has added.

use super::index::Index;
use super::{Budget, Halt};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::logic::{Evaluator, Substitution, canonical, shift, var_limit};
use crate::ir::rewrite::Form;
use crate::ir::rewrite::heads::Heads;
use crate::ir::rewrite::primitive::{self, Primitive, Verdict};
use crate::passes::rewrite::linked::{Call, Callee, Clause, Linked};
use hornpipe_runtime::syntax::{Term, deep};
use indexmap::IndexSet;

/// An atom of more symbols than this counts as this many steps, and is then measured no further.
const MAX_SYMBOLS: usize = 1 << 26;

/// The powers of a program's function.
pub struct Model<'a> {
    program: &'a Linked,
    /// Each rule in each direction that can add an atom, with the predicate that it adds to.
    implications: Vec<(usize, Clause)>,
    /// For each predicate, the implications and body positions that call it.
    uses: Vec<Vec<(usize, usize)>>,
    relations: Vec<Relation>,
    /// The predicates that grew in the last round; `None` before the first.
    grown: Option<IndexSet<usize>>,
    general: Index<()>,
    /// What this round has found.
    found: Vec<(usize, Term)>,
    evaluator: Evaluator,
    budget: Budget,
    /// The first test that could not be decided, for which atoms may be missing.
    pub stuck: Option<Diagnostic>,
}

#[derive(Clone, Default)]
struct Relation {
    atoms: Heads,
    /// How many of them were there before the last round.
    old: usize,
}

/// One use of an implication, in which the atom at `fresh` is from the last round.
struct Join<'a> {
    predicate: usize,
    rule: &'a Clause,
    fresh: Option<usize>,
    relations: &'a [Relation],
    unifier: Substitution,
}

/// The implications from the head and the rest of the body to each body atom of an iff-rule.
/// They do not hold if the body has variables of its own.
fn backwards(predicate: usize, rule: &Clause) -> impl Iterator<Item = (usize, Clause)> {
    let holds = rule.form == Form::Iff && rule.variables == rule.head_variables;
    rule.body.iter().enumerate().filter(move |_| holds).filter_map(move |(position, call)| {
        let Callee::Defined(callee) = call.callee else { return None };
        let mut reversed = Clause { head: call.term.clone(), ..rule.clone() };
        reversed.body[position] =
            Call { term: rule.head.clone(), callee: Callee::Defined(predicate), span: call.span };
        Some((callee, reversed))
    })
}

impl<'a> Model<'a> {
    /// The bottom of the lattice.
    pub fn new(program: &'a Linked, budget: Budget) -> Model<'a> {
        let mut implications = Vec::new();
        for (index, predicate) in program.predicates.iter().enumerate() {
            for rule in &predicate.clauses {
                implications.push((index, rule.clone()));
                // Where no two heads unify, a true head has a true body already (Theorem 7.1).
                if !predicate.is_exclusive {
                    implications.extend(backwards(index, rule));
                }
            }
        }
        let mut uses = vec![Vec::new(); program.predicates.len()];
        for (number, (_, rule)) in implications.iter().enumerate() {
            for (position, call) in rule.body.iter().enumerate() {
                if let Callee::Defined(callee) = call.callee {
                    uses[callee].push((number, position));
                }
            }
        }
        Model {
            program,
            implications,
            relations: vec![Relation::default(); uses.len()],
            uses,
            grown: None,
            general: Index::default(),
            found: Vec::new(),
            evaluator: Evaluator::default(),
            budget,
            stuck: None,
        }
    }

    /// Whether no rule builds a term or computes a number, so that the rounds must end.
    pub fn is_surely_finite(&self) -> bool {
        let is_flat =
            |atom: &Term| atom.args().iter().all(|a| a.is_ground() || a.args().is_empty());
        let builds = |call: &Call| match call.callee {
            Callee::Primitive(Primitive::Evaluate) => true,
            Callee::Primitive(Primitive::Compare | Primitive::Test) => false,
            _ => !is_flat(&call.term),
        };
        let mut rules = self.implications.iter().map(|(_, rule)| rule);
        rules.all(|rule| is_flat(&rule.head) && !rule.body.iter().any(builds))
    }

    /// The atoms of the program's own predicates that the next power adds; `None` at the fixpoint.
    pub fn next_round(&mut self) -> Result<Option<Vec<Term>>, Halt> {
        let (implications, relations) =
            (std::mem::take(&mut self.implications), std::mem::take(&mut self.relations));
        let mut joins: Vec<(usize, Option<usize>)> = match &self.grown {
            None => (0..implications.len()).map(|number| (number, None)).collect(),
            Some(grown) => {
                grown.iter().flat_map(|n| &self.uses[*n]).map(|(n, at)| (*n, Some(*at))).collect()
            }
        };
        joins.sort_unstable();
        let outcome = joins.into_iter().try_for_each(|(number, fresh)| {
            let (predicate, rule) = (implications[number].0, &implications[number].1);
            let unifier = Substitution::new();
            let mut join = Join { predicate, rule, fresh, relations: &relations, unifier };
            self.extend(&mut join, 0, rule.variables, &[])
        });
        (self.implications, self.relations) = (implications, relations);
        outcome?;
        for index in self.grown.replace(IndexSet::new()).unwrap_or_default() {
            self.relations[index].old = self.relations[index].atoms.atoms.len();
        }
        let is_fixpoint = self.found.is_empty();
        let mut added = Vec::new();
        for (index, atom) in self.found.drain(..) {
            self.grown.get_or_insert_default().insert(index);
            self.relations[index].atoms.push(atom.clone());
            added.extend((index < self.program.own).then_some(atom));
        }
        Ok((!is_fixpoint).then_some(added))
    }

    /// Goes on after `done` atoms of the body, with the primitives in `waiting` still undecided.
    fn extend(
        &mut self,
        join: &mut Join,
        done: usize,
        limit: u32,
        waiting: &[&Call],
    ) -> Result<(), Halt> {
        let rule = join.rule;
        if done == rule.body.len() {
            return self.conclude(join, waiting);
        }
        // The fresh atom goes first, since it has the fewest candidates.
        let position = match join.fresh {
            Some(fresh) if done == 0 => fresh,
            Some(fresh) if done <= fresh => done - 1,
            _ => done,
        };
        let call = &rule.body[position];
        let mark = join.unifier.mark();
        let Callee::Defined(callee) = call.callee else {
            let waiting = [waiting, &[call]].concat();
            if let Some(waiting) = self.decide(join, waiting)? {
                deep(|| self.extend(join, done + 1, limit, &waiting))?;
            }
            join.unifier.undo(mark);
            return Ok(());
        };
        let Relation { atoms, old } = &join.relations[callee];
        let (first, end) = match join.fresh.map(|fresh| position.cmp(&fresh)) {
            Some(std::cmp::Ordering::Less) => (0, *old),
            Some(std::cmp::Ordering::Equal) => (*old, usize::MAX),
            _ => (0, usize::MAX),
        };
        let atom = join.unifier.apply(&call.term);
        for number in atoms.candidates_from(&atom, first).take_while(|number| *number < end) {
            self.budget.spend(1)?;
            let known = &atoms.atoms[number];
            if join.unifier.unify(&atom, &shift(known, limit)) {
                deep(|| self.extend(join, done + 1, limit + var_limit(known), waiting))?;
                join.unifier.undo(mark);
            }
        }
        Ok(())
    }

    /// Decides what it can of `calls`, and gives the rest; `None` if one of them is false.
    fn decide<'c>(
        &mut self,
        join: &mut Join,
        mut calls: Vec<&'c Call>,
    ) -> Result<Option<Vec<&'c Call>>, Halt> {
        let mut position = 0;
        while let Some(call) = calls.get(position) {
            let Callee::Primitive(kind) = call.callee else { return Ok(None) };
            let atom = join.unifier.apply(&call.term);
            match kind.decide(&atom, &mut self.evaluator) {
                Verdict::Decided(false) => return Ok(None),
                Verdict::Decided(true) => _ = calls.remove(position),
                Verdict::Equate(left, right) => {
                    join.unifier.unify(&left, &right);
                    calls.remove(std::mem::take(&mut position));
                }
                Verdict::Error(error) if position == 0 => {
                    return Err(super::search::raised(&atom, &error, call.span));
                }
                _ => position += 1,
            }
        }
        Ok(Some(calls))
    }

    fn conclude(&mut self, join: &mut Join, waiting: &[&Call]) -> Result<(), Halt> {
        let mark = join.unifier.mark();
        match self.decide(join, waiting.to_vec())?.as_deref() {
            None => {}
            Some([call, ..]) => {
                let atom = join.unifier.apply(&call.term);
                self.stuck.get_or_insert_with(|| primitive::stuck(&atom, call.span));
            }
            Some([]) => {
                let atom = canonical(&join.unifier.apply(&join.rule.head));
                if !self.general.subsumes(&atom) {
                    self.budget.spend(atom.subterms().take(MAX_SYMBOLS).count() as u64)?;
                    self.general.entry([&atom]);
                    self.found.push((join.predicate, atom));
                }
            }
        }
        join.unifier.undo(mark);
        Ok(())
    }
}
