//! KL1's vectors, strings and functors, and the order of terms.
//!
//! A small vector is a compound named `{}`, and is copied when an element is set. A large one is
//! a version of an array (Baker, "Shallow binding makes functional arrays fast"): the version that
//! was used last has the array, and each other has its difference from a newer one.

use super::Run;
use super::terms::{parts, resolve};
use crate::heap::{Blob, Cell, Word};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// The most elements of a vector that is a plain compound.
pub const SMALL_VECTOR: usize = 32;

/// A large vector. It holds the array, or a `DIFFERENCE`.
pub(super) const VERSIONED: Word = Word::atom(u32::MAX as usize - 1).with_arity(1);
/// An index, the element there, and the version that has all the others.
const DIFFERENCE: Word = Word::atom(u32::MAX as usize - 2).with_arity(3);

fn cell(term: Word, index: usize) -> Cell {
    term.arguments().0.plus(index)
}

/// The array of a large vector, after making it that version's.
fn reroot(vector: Word) -> Word {
    let (mut path, mut owner) = (Vec::new(), vector);
    while cell(owner, 0).get().has_functor(DIFFERENCE) {
        path.push(owner);
        owner = cell(cell(owner, 0).get(), 2).get();
    }
    let array = cell(owner, 0).get();
    for version in path.into_iter().rev() {
        let difference = cell(version, 0).get();
        let [index, element] = difference.fields();
        let slot = cell(array, index.int_value() as usize);
        cell(difference, 1).write([slot.get(), version]);
        slot.set(element);
        cell(owner, 0).set(difference);
        cell(version, 0).set(array);
        owner = version;
    }
    array
}

pub(super) fn bytes<'a>(term: Word) -> Option<&'a [u8]> {
    term.blob().filter(|(blob, _)| *blob == Blob::Str).map(|(_, bytes)| bytes)
}

/// A resolved term as a number below `limit`.
pub(super) fn index(term: Word, limit: usize) -> Option<usize> {
    usize::try_from(term.small()?).ok().filter(|index| *index < limit)
}

pub(super) fn count(value: usize) -> Word {
    Word::int(value as i64)
}

impl Run<'_> {
    /// A resolved term, or for a large vector a copy that is a plain compound.
    #[inline]
    pub(super) fn plain(&mut self, term: Word) -> Word {
        if !term.has_functor(VERSIONED) {
            return term;
        }
        let elements: Vec<Word> = parts(reroot(term)).collect();
        match self.machine.reserve(elements.len()) {
            Ok(()) => self.machine.apply(self.braces, &elements),
            Err(_) => self.no_room(),
        }
    }

    /// The compound that holds a vector's elements, until another version of it is used.
    #[inline]
    pub(super) fn array(&self, term: Word) -> Option<Word> {
        if term.has_functor(VERSIONED) {
            return Some(reroot(term));
        }
        let name = if term.is_compound() { term.key().name() } else { term };
        (name == self.braces).then_some(term)
    }

    /// Whether a resolved term is no atom, integer or functor structure to KL1.
    pub(super) fn is_object(&self, term: Word) -> bool {
        let is_code =
            || ["$predicate", "$module"].contains(&self.machine.atoms.text(term.key().name()));
        term.blob().is_some() || self.array(term).is_some() || term.is_compound() && is_code()
    }

    /// `name(args...)`, which is a vector if the name is `{}`.
    pub(super) fn compound(&mut self, name: Word, args: &[Word]) -> Word {
        match self.machine.reserve(args.len()) {
            Err(_) => self.no_room(),
            Ok(()) if args.is_empty() => name,
            Ok(()) => self.make(name.with_arity(args.len()), args),
        }
    }

    /// The elements of a list, or that many zeros. It waits for the list's end.
    pub(super) fn initial(&mut self, mut list: Word) -> Option<Vec<Word>> {
        if let Some(size) = index(list, usize::MAX) {
            if size > Word::MAX_ARITY || self.machine.reserve(size).is_err() {
                self.out_of_memory();
                return None;
            }
            return Some(vec![Word::int(0); size]);
        }
        let mut items = Vec::new();
        while list.is_cons() && items.len() < Word::MAX_ARITY {
            let [head, tail] = list.list_cell();
            items.push(head);
            list = self.read(tail);
        }
        (list == Word::NIL).then_some(items)
    }

    pub(super) fn new_string(&mut self, initial: Word) -> Option<Word> {
        let items = self.initial(initial)?.into_iter();
        let bytes: Option<Vec<u8>> =
            items.map(|own| Some(index(self.read(own), 256)? as u8)).collect();
        Some(self.boxed(Blob::Str, &bytes?))
    }

    pub(super) fn size(&self, term: Word) -> Option<usize> {
        bytes(term).map(<[u8]>::len).or_else(|| Some(self.array(term)?.arguments().1))
    }

    #[inline]
    pub(super) fn vector_element(&self, vector: Word, at: Word) -> Option<Word> {
        let array = self.array(vector)?;
        Some(cell(array, index(at, array.arguments().1)?).get())
    }

    pub(super) fn string_element(&self, string: Word, at: Word) -> Option<Word> {
        bytes(string)?.get(index(at, usize::MAX)?).map(|byte| Word::int((*byte).into()))
    }

    /// A compound with the argument at an index from 0 replaced.
    pub(super) fn replaced(&mut self, term: Word, at: usize, element: Word) -> Word {
        let mut args: Vec<Word> = parts(term).collect();
        args[at] = element;
        self.make(term.key(), &args)
    }

    pub(super) fn set_element(&mut self, term: Word, at: Word, element: Word) -> Option<Word> {
        let at = index(at, self.size(term)?)?;
        if let Some(mut bytes) = bytes(term).map(<[u8]>::to_vec) {
            bytes[at] = index(self.read(element), 256)? as u8;
            return Some(self.boxed(Blob::Str, &bytes));
        } else if !term.has_functor(VERSIONED) {
            return Some(self.replaced(term, at, element));
        }
        let array = reroot(term);
        let newer = self.machine.structure(VERSIONED, [array]);
        let old = [count(at), cell(array, at).get(), newer];
        cell(term, 0).set(self.machine.structure(DIFFERENCE, old));
        cell(array, at).set(element);
        Some(newer)
    }

    pub(super) fn split(&mut self, term: Word, at: Word) -> Option<[Word; 2]> {
        let at = index(at, self.size(term)? + 1)?;
        if let Some(bytes) = bytes(term) {
            return Some([&bytes[..at], &bytes[at..]].map(|half| self.boxed(Blob::Str, half)));
        }
        let elements: Vec<Word> = parts(self.array(term)?).collect();
        Some([&elements[..at], &elements[at..]].map(|half| self.compound(self.braces, half)))
    }

    pub(super) fn join(&mut self, lower: Word, upper: Word) -> Option<Word> {
        if let (Some(lower), Some(upper)) = (bytes(lower), bytes(upper)) {
            return Some(self.boxed(Blob::Str, &[lower, upper].concat()));
        }
        let mut elements: Vec<Word> = parts(self.array(lower)?).collect();
        elements.extend(parts(self.array(upper)?));
        Some(self.compound(self.braces, &elements))
    }

    /// The name and arity, as `functor/3` gives them.
    pub(super) fn principal(&mut self, term: Word) -> [Word; 2] {
        match term.is_compound() && !self.is_object(term) {
            true if term.is_cons() => [self.machine.atom("."), count(2)],
            true => [term.functor().name(), count(term.functor().arity())],
            false => [term, count(0)],
        }
    }

    /// `\=`. KL1 compares only the principal functors, and the classes of objects.
    pub(super) fn differ(&mut self, a: Word, b: Word) -> Option<()> {
        if !self.is_kl1() {
            let (unifies, bindings) = self.attempt(|run| run.unifies(a, b));
            self.waits.extend(bindings.into_iter().flatten().filter(|own| unifies && own.is_var()));
            return (!unifies).then_some(());
        }
        (!self.read(a).is_var() && !self.read(b).is_var()).then_some(())?;
        let class = |term: Word| match self.array(term) {
            Some(_) => (self.braces, None),
            None => (term.key(), term.blob().map(|(blob, _)| blob)),
        };
        (class(a) != class(b)).then_some(())
    }

    /// The standard order: integers, floats, atoms, strings, then compounds by arity and name. Two
    /// strings give one more than the index at which they differ.
    pub(super) fn order(&mut self, a: Word, b: Word) -> Option<i64> {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.read(a), self.read(b));
            (!a.is_var() && !b.is_var()).then_some(())?;
            if let (Some(a), Some(b)) = (bytes(a), bytes(b))
                && a != b
            {
                let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
                return Some(a.cmp(b) as i64 * (same as i64 + 1));
            }
            let (a, b) = (self.plain(a), self.plain(b));
            let rank = |term: Word| {
                let kinds = [term.is_integer(), term.is_float(), term.is_atom(), term.is_string()];
                let name =
                    term.is_callable().then(|| self.machine.atoms.text(term.goal_functor().name()));
                (kinds.map(|is| !is), term.small(), term.as_float(), term.arguments().1, name)
            };
            match rank(a).partial_cmp(&rank(b))? {
                Ordering::Equal => pending.extend(parts(a).zip(parts(b)).rev()),
                order => return Some(order as i64),
            }
        }
        Some(0)
    }

    pub(super) fn hash(&mut self, term: Word) -> Option<Word> {
        let (mut hasher, mut pending) = (rustc_hash::FxHasher::default(), vec![term]);
        while let Some(term) = pending.pop() {
            (!self.read(term).is_var()).then_some(())?;
            let term = self.plain(resolve(term));
            (term.key(), term.blob().map(|(_, bytes)| bytes)).hash(&mut hasher);
            pending.extend(parts(term));
        }
        Some(Word::int((hasher.finish() & 0x7ff_ffff) as i64))
    }
}
