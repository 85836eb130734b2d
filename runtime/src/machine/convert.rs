//! Between terms on the heap and owned terms.

use super::{Machine, Raised};
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Cell, Tag, Word};
use crate::machine::arith::Number;
use crate::syntax::{CONS, Term};
use rustc_hash::{FxHashMap, FxHashSet};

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

/// The state of one export.
#[derive(Default)]
struct Export {
    /// The compounds at which cycles close, in order and as a set.
    points: Vec<Word>,
    stops: FxHashSet<Word>,
    /// For a term that shares much, each compound's copy and size.
    shared: Option<FxHashMap<Word, (Term, usize)>>,
    /// The size so far, with each shared part counted wherever it occurs.
    bytes: usize,
}

/// The heap variables of imported terms, by their numbers.
pub type Bindings = FxHashMap<u32, Word>;

impl Machine {
    /// Builds an owned term on the heap.
    pub(crate) fn import(&mut self, term: &Term, bindings: &mut Bindings) -> Result<Word, Raised> {
        let root = self.allocate(1);
        let mut pending = smallvec::SmallVec::<[(&Term, Cell); 16]>::new();
        let mut next = Some((term, root));
        while let Some((term, cell)) = next.take().or_else(|| pending.pop()) {
            cell.set(match term {
                Term::Var(var) => *bindings.entry(var.0).or_insert(Word::pointer(Tag::Ref, cell)),
                Term::Atom(name) => self.atom(name),
                Term::Int(value) => self.integer(*value)?,
                Term::Big(value) => {
                    self.number(&Number::from(crate::syntax::big::to_fast(value)))?
                }
                Term::Float(value) => self.float(*value),
                Term::Str(text) => self.string(text)?,
                Term::Compound(compound) => {
                    let args = compound.args();
                    self.reserve(args.len() + 1)?;
                    let name = compound.name();
                    let name = if name == CONS { known!("[|]") } else { self.atom(name) };
                    let functor = name.with_arity(args.len());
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
    pub(crate) fn export(&mut self, term: Word, numbering: &mut Numbering) -> Result<Term, Raised> {
        self.try_export(term, numbering).ok_or_else(|| self.out_of_memory())
    }

    /// As `export`. There is none if the term, written out without sharing, would pass the memory
    /// limit: whoever gets it may print it or walk it.
    pub(crate) fn try_export(&self, term: Word, numbering: &mut Numbering) -> Option<Term> {
        let term = term.resolved();
        if !term.is_compound() {
            return Some(self.export_leaf(term, numbering));
        }
        let mut export = Export::default();
        if self.outgrows_heap(term) {
            export.points = self.cycle_points(term);
            export.stops = export.points.iter().copied().collect();
            export.shared = Some(FxHashMap::default());
        }
        let template = self.export_finite(term, false, &mut export, numbering)?;
        if export.points.is_empty() {
            return Some(template);
        }
        let mut equations = Vec::new();
        for point in std::mem::take(&mut export.points) {
            let variable = numbering.variable(point);
            let value = self.export_finite(point, true, &mut export, numbering)?;
            equations.push(Term::compound("=", [variable, value]));
        }
        Some(Term::compound("@", [template, Term::list(equations)]))
    }

    /// Exports with variables in place of the cycle points, except at the root if `enter` is set.
    fn export_finite(
        &self,
        mut term: Word,
        mut enter: bool,
        export: &mut Export,
        numbering: &mut Numbering,
    ) -> Option<Term> {
        // For each open compound: where its arguments start in `done`, the bytes before it, and how
        // deep a writer has recursed there, which it does not for the tail of a list.
        let mut open: Vec<(Word, usize, usize, usize)> = Vec::new();
        let mut done: Vec<Term> = Vec::new();
        loop {
            let is_entered =
                term.is_compound() && (std::mem::take(&mut enter) || !export.stops.contains(&term));
            let known =
                export.shared.as_ref().filter(|_| is_entered).and_then(|all| all.get(&term));
            if is_entered && known.is_none() {
                let depth = open.last().map_or(0, |&(parent, start, _, depth)| {
                    depth + usize::from(parent.key() != Word::CONS || done.len() == start)
                });
                if depth == crate::platform::MAX_DEPTH {
                    return None;
                }
                open.push((term, done.len(), export.bytes, depth));
                export.bytes += self.text_bytes(term.key().name());
            } else {
                let leaf = || (self.export_leaf(term, numbering), self.text_bytes(term));
                let (mut finished, bytes) = known.cloned().unwrap_or_else(leaf);
                export.bytes += bytes;
                loop {
                    if export.bytes > self.settings.memory_limit {
                        return None;
                    }
                    let Some(&(parent, start, before, _)) = open.last() else {
                        return Some(finished);
                    };
                    done.push(finished);
                    export.bytes += CELL_BYTES;
                    if done.len() - start < parent.arguments().1 {
                        break;
                    }
                    open.pop();
                    finished =
                        Term::compound(self.atoms.owned(parent.key().name()), done.drain(start..));
                    if let Some(shared) = &mut export.shared {
                        shared.insert(parent, (finished.clone(), export.bytes - before));
                    }
                }
            }
            if let Some((parent, start, ..)) = open.last() {
                term = parent.arguments().0.plus(done.len() - start).get().resolved();
            }
        }
    }

    /// The bytes that the text of a resolved term takes beyond its own cell.
    #[inline]
    pub(crate) fn text_bytes(&self, term: Word) -> usize {
        let blob = || term.blob().map_or(0, |(_, bytes)| bytes.len());
        let length = if term.is_atom() { self.atoms.text(term).len() } else { blob() };
        length.saturating_sub(CELL_BYTES)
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
