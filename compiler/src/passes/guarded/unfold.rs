//! Unfolding (Definitions 12 and 13).
//!
//! For some of a body's atoms a clause is chosen, and the layers of those clauses are interleaved
//! after the clause's own. Choices and interleavings are normalised as they are built, so that a
//! contradiction cuts off all that would follow it.

use super::minimal::{Entry, Minimal, Normalised};
use super::normal::{Normal, Sequence, State};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::guarded::Call;
use crate::ir::horn::PredicateKey;
use crate::ir::logic::{Substitution, shift, subsumes};
use hornpipe_runtime::syntax::{Term, deep};
use rustc_hash::FxHashSet;

/// For each clause of the budget, this many symbols may be built or compared.
const SYMBOLS_PER_CLAUSE: usize = 1000;
/// A round can square the size of a term, so one may have only this many symbols more than the
/// program's largest.
const MAX_GROWTH: usize = 4096;
const KEPT: &str =
    "Kept beside its unfoldings, which cannot interleave with the bodies of its goals.";

/// An unfolding has outgrown its budget of clauses, or the work or size that goes with that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// One round.
pub(crate) struct Unfolder<'a> {
    /// The clauses to unfold with.
    callees: &'a Normalised,
    /// Whether to build unit clauses only.
    wants_units: bool,
    clauses_left: usize,
    symbols_left: usize,
    max_size: usize,
    result: Minimal,
}

/// A body atom and the clause chosen for it.
struct Process<'a> {
    atom: Call,
    clause: Option<&'a Normal>,
    /// How many layers of the clause are in the sequence.
    done: usize,
    /// What was added to the variables of its last state.
    offset: u32,
}

impl Normalised {
    /// The predicates that have a clause outside the theory.
    pub(crate) fn outside(&self) -> FxHashSet<&PredicateKey> {
        self.predicates.iter().filter(|(_, own)| own.has_verbatim()).map(|(key, _)| key).collect()
    }

    /// The most symbols in an atom of a normal clause.
    pub(crate) fn largest_atom(&self) -> usize {
        let clauses = self.predicates.values().flat_map(Minimal::normal);
        let atoms =
            clauses.flat_map(|own| own.body.iter().map(|c| &c.term).chain([&own.last().term]));
        atoms.map(|atom| atom.subterms().count()).max().unwrap_or(0)
    }

    /// The note that names the clauses which unfolding leaves as they are, if there are any.
    pub fn left_alone(&self) -> Option<Diagnostic> {
        const SHOWN: usize = 5;
        let outside = self.outside();
        let entries = self.predicates.values().flat_map(Minimal::entries);
        let left: Vec<&Entry> =
            entries.filter(|entry| unfoldable(entry, &outside).is_none()).collect();
        let subject = if left.len() == 1 {
            "1 clause is".into()
        } else {
            format!("{} clauses are", left.len())
        };
        let message = format!(
            "{subject} left unchanged: arithmetic, other tests and `otherwise` are outside the theory of unfolding"
        );
        let note = Diagnostic::note("not-unfolded", message);
        (!left.is_empty())
            .then(|| left.iter().take(SHOWN).fold(note, |note, own| note.at(own.span(), "")))
    }

    /// The program unfolded `times` times, with at most `budget` clauses at any time.
    pub fn unfold(&self, times: usize, budget: usize) -> Result<Normalised, Exhausted> {
        let (largest, mut program) = (self.largest_atom(), self.clone());
        for _ in 0..times {
            let next = program.unfold_once(budget, largest)?;
            let is_stable = program.covers(&next) && next.covers(&program);
            program = next;
            if is_stable {
                break;
            }
        }
        Ok(program)
    }

    /// Whether each normal clause of `other` is subsumed by one of these.
    pub fn covers(&self, other: &Normalised) -> bool {
        other.predicates.iter().all(|(key, theirs)| {
            theirs
                .normal()
                .all(|clause| self.predicates.get(key).is_some_and(|own| own.covers(clause)))
        })
    }

    pub(crate) fn unfold_once(
        &self,
        budget: usize,
        largest: usize,
    ) -> Result<Normalised, Exhausted> {
        let outside = self.outside();
        Unfolder::new(self, false, budget, largest).each(self, |unfolder, entry| {
            match unfoldable(entry, &outside) {
                Some(clause) => unfolder.unfold(clause),
                None => unfolder.add(entry.clone()),
            }
        })
    }
}

/// The clause, if it is normal and calls neither `:=` nor a predicate among `outside`.
pub(crate) fn unfoldable<'a>(
    entry: &'a Entry,
    outside: &FxHashSet<&PredicateKey>,
) -> Option<&'a Normal> {
    let is_outside = |call: &Call| {
        call.is_assignment()
            || PredicateKey::of(&call.term).is_some_and(|key| outside.contains(&key))
    };
    entry.as_normal().filter(|clause| !clause.body.iter().any(is_outside))
}

impl<'a> Unfolder<'a> {
    pub fn new(callees: &'a Normalised, wants_units: bool, budget: usize, largest: usize) -> Self {
        let symbols_left = budget.saturating_mul(SYMBOLS_PER_CLAUSE).saturating_add(100 * largest);
        let (max_size, result) = (largest + MAX_GROWTH, Minimal::default());
        Unfolder { callees, wants_units, clauses_left: budget, symbols_left, max_size, result }
    }

    /// The program of all that `step` adds for the clauses of `program`.
    pub fn each(
        mut self,
        program: &Normalised,
        step: impl Fn(&mut Self, &Entry) -> Result<(), Exhausted>,
    ) -> Result<Normalised, Exhausted> {
        let mut next = Normalised::default();
        for (key, clauses) in &program.predicates {
            clauses.entries().try_for_each(|entry| step(&mut self, entry))?;
            self.clauses_left -= self.result.count;
            next.predicates.insert(key.clone(), std::mem::take(&mut self.result));
        }
        Ok(next)
    }

    fn charge(&mut self, term: &Term, times: usize) -> Result<(), Exhausted> {
        let size = term.subterms().take(self.max_size + 1).count();
        self.symbols_left = self.symbols_left.checked_sub(size * times).ok_or(Exhausted)?;
        if size > self.max_size { Err(Exhausted) } else { Ok(()) }
    }

    fn add(&mut self, entry: Entry) -> Result<(), Exhausted> {
        let last = entry.as_normal().map(|clause| clause.last().term.clone());
        let compared = self.result.insert(entry);
        last.map_or(Ok(()), |last| self.charge(&last, compared))?;
        if self.result.count > self.clauses_left { Err(Exhausted) } else { Ok(()) }
    }

    fn clauses_for(&self, atom: &Term) -> impl Iterator<Item = &'a Normal> + use<'a> {
        let own = PredicateKey::of(atom).and_then(|key| self.callees.predicates.get(&key));
        own.into_iter().flat_map(Minimal::normal)
    }

    /// Adds `Unf(clause, callees)`.
    pub fn unfold(&mut self, clause: &Normal) -> Result<(), Exhausted> {
        if clause.body.is_empty() {
            return self.add(Entry::Normal(clause.clone()));
        }
        let (mut sequence, body) = Sequence::after(clause);
        let process = |atom| Process { atom, clause: None, done: 0, offset: 0 };
        let mut processes: Vec<Process> = body.into_iter().map(process).collect();
        let limit = sequence.variables.count() as u32;
        self.choose(clause, &mut sequence, &mut processes, (0, limit), &mut Substitution::new())?;
        if self.would_lose_runs(clause) {
            self.add(Entry::Normal(Normal { comments: vec![KEPT.into()], ..clause.clone() }))?;
        }
        Ok(())
    }

    /// Definition 12 finishes every chosen sequence before any body starts. So it has no clause for
    /// a run in which one atom's body starts while another atom is between two of its layers, and
    /// Theorem 3 fails. This says whether the clause's atoms could run so.
    fn would_lose_runs(&self, clause: &Normal) -> bool {
        let positions = |has: fn(&Normal) -> bool| -> Vec<usize> {
            let is_such = |n: &usize| self.clauses_for(&clause.body[*n].term).any(has);
            (0..clause.body.len()).filter(is_such).take(2).collect()
        };
        let pausing = positions(|own| own.layers.len() > 1);
        let calling = positions(|own| !own.body.is_empty() && own.has_input());
        calling.iter().any(|caller| pausing.iter().any(|other| other != caller))
    }

    /// Chooses clauses for the atoms from `next` on. `results` unifies each earlier atom with the
    /// last state of its clause, using the variables below `limit`.
    fn choose(
        &mut self,
        parent: &Normal,
        sequence: &mut Sequence,
        processes: &mut [Process<'a>],
        (next, limit): (usize, u32),
        results: &mut Substitution,
    ) -> Result<(), Exhausted> {
        let Some(atom) = processes.get(next).map(|process| process.atom.term.clone()) else {
            let is_chosen = processes.iter().any(|process| process.clause.is_some());
            return if is_chosen { self.interleave(parent, sequence, processes) } else { Ok(()) };
        };
        let (mark, mut can_succeed) = (results.mark(), false);
        for clause in self.clauses_for(&atom) {
            let last = clause.last();
            self.charge(&last.term, 1)?;
            if results.unify(&atom, &shift(&last.term, limit)) {
                (processes[next].clause, can_succeed) = (Some(clause), true);
                let limit = limit + last.variables.count() as u32;
                deep(|| self.choose(parent, sequence, processes, (next + 1, limit), results))?;
                results.undo(mark);
            }
        }
        processes[next].clause = None;
        // An atom that no clause fits would fail later just as well.
        if can_succeed && !self.wants_units {
            deep(|| self.choose(parent, sequence, processes, (next + 1, limit), results))?;
        }
        Ok(())
    }

    fn interleave(
        &mut self,
        parent: &Normal,
        sequence: &mut Sequence,
        processes: &mut [Process<'a>],
    ) -> Result<(), Exhausted> {
        let layer_of = |process: &Process<'a>| process.clause?.layers.get(process.done);
        let mut ready: Vec<_> =
            processes.iter().enumerate().filter_map(|(n, own)| Some((n, layer_of(own)?))).collect();
        self.charge(&sequence.now, 1 + ready.len())?;
        if ready.is_empty() {
            return self.finish(parent, sequence, processes);
        }
        // A layer that need not wait goes first: the orders that delay it are subsumed.
        let is_free = |(n, [input, _]): &(usize, &[State; 2])| {
            subsumes(&input.term, &sequence.unifier.apply(&processes[*n].atom.term))
        };
        if let Some(free) = ready.iter().copied().find(is_free) {
            ready = vec![free];
        }
        for (number, [input, output]) in ready {
            let (mark, atom) = (sequence.mark(), &processes[number].atom.term);
            self.charge(&output.term, 1)?;
            let ((pattern, _), (result, offset)) =
                (sequence.import(input), sequence.import(output));
            if sequence.input(atom, &pattern).and_then(|()| sequence.output(atom, &result)).is_ok()
            {
                processes[number].done += 1;
                processes[number].offset = offset;
                deep(|| self.interleave(parent, sequence, processes))?;
                processes[number].done -= 1;
            }
            sequence.undo(mark);
        }
        Ok(())
    }

    fn finish(
        &mut self,
        parent: &Normal,
        sequence: &Sequence,
        processes: &[Process],
    ) -> Result<(), Exhausted> {
        let body = processes.iter().flat_map(|Process { atom, clause, offset, .. }| {
            clause.map_or_else(|| vec![atom.clone()], |clause| clause.shifted_body(*offset))
        });
        let clause = sequence.finish(parent.head.clone(), body.collect(), parent.span);
        let states = clause.layers.iter().flatten().map(|state| &state.term);
        clause
            .body
            .iter()
            .map(|call| &call.term)
            .chain(states)
            .try_for_each(|term| self.charge(term, 1))?;
        self.add(Entry::Normal(clause))
    }
}
