//! Variables that goals wait for, unification, and the way to and from owned terms.
//!
//! The cell of an unbound variable holds its name, as a functor word, or else a *hook*: a
//! suspension, and what the cell held before.

use super::objects::{SMALL_VECTOR, VERSIONED};
use super::{Run, Site, Step};
use crate::heap::{Blob, Cell, Tag, Word};
use crate::machine::arith::Number;
use crate::syntax::{Term, deep, kl1};
use rustc_hash::FxHashSet;

/// No term has this functor, since no table of atoms is that long.
pub(super) const HOOK: Word = Word::atom(u32::MAX as usize).with_arity(2);

/// Bindings that are made to see whether they can be, and then undone.
#[derive(Default)]
pub(super) struct Trial {
    pub is_on: bool,
    /// Each variable that was bound, and what its cell held.
    pub trail: Vec<(Word, Word)>,
}

/// The term at the end of a chain of bound variables.
#[inline(always)]
pub(super) fn resolve(mut word: Word) -> Word {
    while word.is_var() {
        let next = word.target(Tag::Ref).get();
        if next.is(Tag::Functor) || next.has_functor(HOOK) {
            break;
        }
        word = next;
    }
    word
}

/// The resolved arguments of a resolved term.
pub(super) fn parts(term: Word) -> impl DoubleEndedIterator<Item = Word> + ExactSizeIterator {
    let (first, count) = term.arguments();
    (0..count).map(move |index| resolve(first.plus(index).get()))
}

impl Run<'_> {
    /// A new variable, which messages call by this atom.
    #[inline(always)]
    pub fn var(&mut self, name: Word) -> Word {
        let cell = self.machine.allocate(1);
        cell.set(name.with_arity(0));
        Word::pointer(Tag::Ref, cell)
    }

    /// A compound, a list cell or a vector.
    #[inline(always)]
    pub fn make(&mut self, functor: Word, args: &[Word]) -> Word {
        let (term, first) = self.machine.open_compound(functor);
        args.iter().enumerate().for_each(|(index, arg)| first.plus(index).set(*arg));
        let is_large = args.len() > SMALL_VECTOR && functor.name() == self.braces && self.is_kl1();
        if is_large { self.machine.structure(VERSIONED, [term]) } else { term }
    }

    /// The resolved term. If that is a variable, the goal will wait for it.
    #[inline(always)]
    pub fn read(&mut self, term: Word) -> Word {
        let term = resolve(term);
        if term.is_var() {
            self.waits.push(term);
        }
        term
    }

    /// The value of a term, if that is a small integer by now.
    #[inline(always)]
    pub fn small(&self, term: Word) -> Option<i64> {
        resolve(term).small()
    }

    /// The arguments of a resolved compound or list cell, for the interpreter.
    pub fn arguments_of(&self, term: Word) -> impl Iterator<Item = Word> + use<> {
        parts(term)
    }

    /// Unifies in a body, and wakes whoever waits for a variable that gets a value.
    #[inline(always)]
    pub fn unify(&mut self, site: Site, left: Word, right: Word) -> Step {
        let (variable, value) = (resolve(left), resolve(right));
        let is_apart = |part: Word| resolve(part) != variable && !resolve(part).is_compound();
        let is_simple = !value.is_pointer()
            || value.is_cons() && (self.is_kl1() || value.list_cell().into_iter().all(is_apart));
        if variable.is_var() && is_simple {
            self.bind(variable, value);
            return Ok(());
        }
        self.unify_or_fail(site, variable, value)
    }

    fn unify_or_fail(&mut self, site: Site, left: Word, right: Word) -> Step {
        match self.unifies(left, right) {
            true => Ok(()),
            false => Err(self.fail(site, "=", &[left, right], "fails")),
        }
    }

    #[inline(always)]
    fn bind(&mut self, variable: Word, value: Word) {
        let cell = variable.target(Tag::Ref);
        let held = cell.get();
        cell.set(value);
        if held.is_pointer() {
            self.wake(held);
        }
    }

    pub(super) fn unifies(&mut self, left: Word, right: Word) -> bool {
        self.pairwise(left, right, |run, a, b| {
            // A trial binds its own variables, which are newer. Otherwise few goals should wake.
            let keeps_a = !a.is_var()
                || b.is_var() && if run.trial.is_on { a < b } else { a.cell().get().is_pointer() };
            let (variable, value) = if keeps_a { (b, a) } else { (a, b) };
            if value.is_compound() && !run.is_kl1() && run.occurs(variable, value) {
                return false;
            }
            if run.trial.is_on {
                run.trial.trail.push((variable, variable.cell().get()));
                variable.cell().set(value);
            } else {
                run.bind(variable, value);
            }
            true
        })
    }

    /// Whether two terms agree. `meet` judges each pair of different parts that has a variable.
    #[inline]
    pub(super) fn pairwise(
        &mut self,
        left: Word,
        right: Word,
        mut meet: impl FnMut(&mut Self, Word, Word) -> bool,
    ) -> bool {
        let (mut next, mut pending) = (Some((left, right)), Vec::new());
        while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            let (a, b) = (resolve(a), resolve(b));
            let agree = if a == b {
                true
            } else if a.is_var() || b.is_var() {
                meet(self, a, b)
            } else if a.is_compound() {
                let (a, b) = (self.plain(a), self.plain(b));
                let mut pairs = parts(a).zip(parts(b));
                next = pairs.next();
                pending.extend(pairs.rev());
                a.key() == b.key()
            } else {
                a.blob().is_some() && a.blob() == b.blob()
            };
            if !agree {
                return false;
            }
        }
        true
    }

    fn ground_bit(&self, term: Word) -> (usize, u64) {
        let index = term.cell().above(self.machine.heap_base);
        (index / 64, 1 << (index % 64))
    }

    /// The occurs check. It marks ground parts, so that it does not walk a message twice.
    fn occurs(&mut self, variable: Word, term: Word) -> bool {
        if parts(term).all(|part| !part.is_compound()) {
            return parts(term).any(|part| part == variable);
        }
        // Each open compound, its parts that are left, and whether the others are ground.
        let (mut open, mut seen) = (vec![(term, parts(term), true)], FxHashSet::default());
        while let Some((_, rest, is_ground)) = open.last_mut() {
            match rest.next() {
                Some(part) if part == variable => return true,
                Some(part) if part.is_compound() => {
                    let (block, bit) = self.ground_bit(part);
                    if seen.contains(&part) {
                        *is_ground = false;
                    } else if self.ground.get(block).is_none_or(|bits| bits & bit == 0) {
                        open.push((part, parts(part), true));
                    }
                }
                Some(part) => *is_ground &= !part.is_var(),
                None => match open.pop() {
                    Some((done, _, true)) if self.trial.trail.is_empty() => {
                        let (block, bit) = self.ground_bit(done);
                        self.ground.resize(self.ground.len().max(block + 1), 0);
                        self.ground[block] |= bit;
                    }
                    done => {
                        open.last_mut().into_iter().for_each(|parent| parent.2 = false);
                        seen.extend(done.filter(|_| !open.is_empty()).map(|done| done.0));
                    }
                },
            }
        }
        false
    }

    /// A boxed term; the run ends if there is no room.
    pub(super) fn boxed(&mut self, blob: Blob, bytes: &[u8]) -> Word {
        self.machine.boxed(blob, bytes).unwrap_or_else(|_| self.no_room())
    }

    pub(super) fn no_room(&mut self) -> Word {
        self.out_of_memory();
        Word::NIL
    }

    /// Builds an owned term. `variables` has, or gets, the value of each of its variables.
    pub(super) fn import(&mut self, term: &Term, variables: &mut Vec<Option<Word>>) -> Word {
        match term {
            Term::Var(var) => {
                variables.resize(variables.len().max(var.index() + 1), None);
                let name = self.machine.atom("_");
                *variables[var.index()].get_or_insert_with(|| self.var(name))
            }
            Term::Str(text) if self.is_kl1() => self.boxed(Blob::Str, &kl1::bytes(text)),
            Term::Compound(compound) => {
                let functor = self.machine.atom(compound.name()).with_arity(compound.args().len());
                let args = compound.args().iter().map(|arg| deep(|| self.import(arg, variables)));
                let args: Vec<Word> = args.collect();
                self.make(functor, &args)
            }
            _ => self
                .machine
                .import(term, &mut Default::default())
                .unwrap_or_else(|_| self.no_room()),
        }
    }

    /// An owned term, whose variables are numbered by their place in `variables`. Once `budget`
    /// compounds are written, the others are `...`, and so is the rest of a cyclic term.
    pub(super) fn export(&mut self, term: Word, variables: &mut Seen, budget: &mut usize) -> Term {
        self.export_below(term, self.machine.top.above(self.machine.heap_base), variables, budget)
    }

    fn export_below(
        &mut self,
        term: Word,
        depth: usize,
        variables: &mut Seen,
        budget: &mut usize,
    ) -> Term {
        let (mut term, mut items) = (resolve(term), Vec::new());
        while term.is_cons() && *budget > 0 && items.len() < depth {
            *budget -= 1;
            let ([head, tail], depth) = (term.list_cell(), depth - items.len() - 1);
            items.push(deep(|| self.export_below(head, depth, variables, budget)));
            term = resolve(tail);
        }
        let tail = if term.is_var() {
            Term::var(variables.number(term))
        } else if term.is_atom() {
            Term::Atom(self.machine.atoms.owned(term))
        } else if let Some((Blob::Str, bytes)) = term.blob() {
            Term::Str(kl1::text(bytes).as_str().into())
        } else if let Some(number) = Number::of(term) {
            number.into()
        } else if *budget == 0 || items.len() == depth {
            Term::atom("...")
        } else {
            *budget -= 1;
            let (term, depth) = (self.plain(term), depth - items.len() - 1);
            let name = self.machine.atoms.owned(term.functor().name());
            let args =
                parts(term).map(|own| deep(|| self.export_below(own, depth, variables, budget)));
            let mut args: Vec<Term> = args.collect();
            match name == super::OPERAND && args.len() == 1 {
                true => args.remove(0),
                false => Term::compound(name, args),
            }
        };
        Term::list_with_tail(items, tail)
    }

    /// All of a term.
    pub(super) fn export_whole(&mut self, term: Word, variables: &mut Seen) -> Option<Term> {
        let mut budget = self.machine.settings.memory_limit / 16;
        let term = self.export(term, variables, &mut budget);
        if budget == 0 {
            self.out_of_memory();
        }
        (budget > 0).then_some(term)
    }
}

/// The variables of exported terms, in order of first appearance.
#[derive(Default)]
pub(super) struct Seen {
    numbers: rustc_hash::FxHashMap<Word, u32>,
    pub cells: Vec<Cell>,
}

impl Seen {
    pub fn number(&mut self, variable: Word) -> u32 {
        *self.numbers.entry(variable).or_insert_with(|| {
            self.cells.push(variable.cell());
            self.cells.len() as u32 - 1
        })
    }
}
