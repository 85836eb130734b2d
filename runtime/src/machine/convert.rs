//! Between terms on the heap and owned terms.

use super::{Machine, Raised};
use crate::heap::{Cell, Tag, Word};
use crate::machine::arith::Number;
use crate::syntax::{Atom, Term};
use rustc_hash::FxHashMap;

/// The heap variables of exported terms, numbered in order of first appearance.
#[derive(Default)]
pub struct Numbering {
    numbers: FxHashMap<Word, u32>,
    pub(crate) words: Vec<Word>,
}

impl Numbering {
    fn variable(&mut self, word: Word) -> Term {
        Term::var(*self.numbers.entry(word).or_insert_with(|| {
            self.words.push(word);
            self.words.len() as u32 - 1
        }))
    }
}

/// The heap variables of imported terms, by their numbers.
pub type Bindings = FxHashMap<u32, Word>;

impl Machine {
    /// Builds an owned term on the heap.
    pub(crate) fn import(&mut self, term: &Term, bindings: &mut Bindings) -> Result<Word, Raised> {
        let root = self.allocate(1);
        let mut pending: Vec<(&Term, Cell)> = Vec::new();
        let mut next = Some((term, root));
        while let Some((term, cell)) = next.take().or_else(|| pending.pop()) {
            cell.set(match term {
                Term::Var(var) => *bindings.entry(var.0).or_insert(Word::pointer(Tag::Ref, cell)),
                Term::Atom(name) => self.atom(name),
                Term::Int(value) => self.integer(*value)?,
                Term::Big(value) => self.number(&Number::from((**value).clone()))?,
                Term::Float(value) => self.float(*value),
                Term::Str(text) => self.string(text)?,
                Term::Compound(compound) => {
                    let args = compound.args();
                    self.reserve(args.len() + 1)?;
                    let functor = self.atom(compound.name()).with_arity(args.len());
                    let (word, first) = self.open_compound(functor);
                    for (index, arg) in args.iter().enumerate().rev() {
                        pending.extend(next.replace((arg, first.plus(index))));
                    }
                    word
                }
            });
        }
        Ok(root.get())
    }

    /// An owned copy of a term. A cyclic one becomes `@(Template, [Var=Value, ...])`.
    pub(crate) fn export(&self, term: Word, numbering: &mut Numbering) -> Term {
        let points = if term.resolved().is_compound() { self.cycle_points(term) } else { vec![] };
        let template = self.export_finite(term.resolved(), false, &points, numbering);
        if points.is_empty() {
            return template;
        }
        let equations: Vec<Term> = (points.iter())
            .map(|&point| {
                let variable = numbering.variable(point);
                Term::compound("=", [variable, self.export_finite(point, true, &points, numbering)])
            })
            .collect();
        Term::compound("@", [template, Term::list(equations)])
    }

    /// Exports with variables in place of `points`, except at the root if `enter` is set.
    fn export_finite(
        &self,
        term: Word,
        mut enter: bool,
        points: &[Word],
        numbering: &mut Numbering,
    ) -> Term {
        let mut open: Vec<(Atom, Word, usize)> = Vec::new();
        let mut done: Vec<Term> = Vec::new();
        let mut term = term;
        loop {
            if term.is_compound() && (std::mem::take(&mut enter) || !points.contains(&term)) {
                open.push((self.atoms.owned(term.key().name()), term, done.len()));
            } else {
                let mut finished = self.export_leaf(term, numbering);
                loop {
                    let Some((_, parent, start)) = open.last() else { return finished };
                    done.push(finished);
                    if done.len() - start < parent.arguments().1 {
                        break;
                    }
                    let args = done.drain(*start..);
                    finished =
                        Term::compound(open.pop().map(|top| top.0).unwrap_or_default(), args);
                }
            }
            if let Some((_, parent, start)) = open.last() {
                term = parent.arguments().0.plus(done.len() - start).get().resolved();
            }
        }
    }

    fn export_leaf(&self, term: Word, numbering: &mut Numbering) -> Term {
        if term.is_atom() {
            Term::Atom(self.atoms.owned(term))
        } else if let Some(number) = Number::of(term) {
            number.into()
        } else if let Some(text) = term.as_string() {
            Term::Str(text.into())
        } else {
            numbering.variable(term)
        }
    }
}
