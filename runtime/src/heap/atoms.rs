//! A machine's atom table: the known atoms, then the compiled program's, then those made since.

use crate::heap::text::{self, Indexed};
use crate::heap::{Tag, Word};
use crate::syntax::{Atom, new_atom};
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::Hasher;
use triomphe::Arc;

/// The atoms that the runtime's own code needs as constants.
pub const KNOWN: &[&str] = &[
    "[]",
    "[|]",
    "true",
    "fail",
    "false",
    "!",
    ",",
    ";",
    "->",
    "*->",
    "\\+",
    ":",
    ":-",
    "call",
    "=",
    "<",
    ">",
    "is",
    "arg",
    "-",
    "+",
    "*",
    "/",
    "^",
    "error",
    "context",
    "system",
    "$stream",
    "$VAR",
    "t",
    "end_of_file",
];

/// The number of a known atom.
pub const fn known_number(name: &str) -> Option<usize> {
    let mut number = 0;
    while number < KNOWN.len() {
        if same_text(KNOWN[number], name) {
            return Some(number);
        }
        number += 1;
    }
    None
}

/// `==` on strings, for constants.
pub const fn same_text(a: &str, b: &str) -> bool {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    if a.len() != b.len() {
        return false;
    }
    let mut index = 0;
    while index < a.len() && a[index] == b[index] {
        index += 1;
    }
    index == a.len()
}

/// A known atom, or with an arity its functor, as a constant.
macro_rules! known {
    ($name:literal) => {
        const { $crate::heap::Word::known($name) }
    };
    ($name:literal / $arity:literal) => {
        const { $crate::heap::Word::known($name).with_arity($arity) }
    };
}
pub(crate) use known;

/// An atom in a hash table.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    number: u32,
}

impl Entry {
    /// The hash of a text.
    #[inline]
    fn hash_of(text: &str) -> u32 {
        let mut hasher = FxHasher::default();
        hasher.write(text.as_bytes());
        hasher.finish() as u32
    }

    /// A table looks at both ends of a hash.
    #[inline]
    fn spread(hash: u32) -> u64 {
        u64::from(hash) << 32 | u64::from(hash)
    }

    #[inline]
    fn atom(self) -> Word {
        Word::atom(self.number as usize)
    }

    #[inline]
    fn insert_into(self, table: &mut HashTable<Entry>) {
        table.insert_unique(Entry::spread(self.hash), self, |own| Entry::spread(own.hash));
    }
}

/// Some of the atoms that a machine has met.
#[derive(Clone, Default)]
struct Layer {
    /// Those that are neither known nor the program's, in the order of their numbers.
    added: Vec<Atom>,
    numbers: HashTable<Entry>,
    /// The places in `added` that a collection has freed. Only the newer layer's are used again.
    free: Vec<usize>,
}

/// How many bytes of atoms may be made between collections while few are in use.
const MIN_GROWTH_BYTES: usize = 1 << 20;

/// Roughly the memory that an atom takes.
fn footprint(text: &str) -> usize {
    text.len() + 3 * size_of::<Atom>()
}

/// Which of the atoms that a collection may free are in use.
pub struct UsedAtoms {
    /// The number of the first of them.
    first: usize,
    marks: Vec<bool>,
    /// How many words were looked at.
    searched: usize,
}

impl UsedAtoms {
    /// Keeps the atom that a word is or is named by, if any.
    #[inline(always)]
    pub fn add(&mut self, word: Word) {
        self.searched += 1;
        let atom = if word.is(Tag::Functor) { word.name() } else { word };
        if atom.is(Tag::Atom)
            && let Some(mark) = self.marks.get_mut(atom.atom_number().wrapping_sub(self.first))
        {
            *mark = true;
        }
    }

    pub fn add_all(&mut self, words: &[Word]) {
        self.extend(words.iter().copied());
    }

    pub fn extend(&mut self, words: impl Iterator<Item = Word>) {
        words.for_each(|word| self.add(word));
    }
}

/// The texts of the atoms, and the way back from a text to its atom. Clones share their layers.
#[derive(Clone)]
pub struct Atoms {
    /// Sorted, so that a new machine need not hash them.
    program: &'static [&'static str],
    /// Whether the layers have all known atoms and all the program's, so that any other is new.
    has_fixed: bool,
    /// What there was when a clone was made. It is not copied for the sake of a few new atoms.
    older: Arc<Layer>,
    newer: Arc<Layer>,
    /// Roughly what all that were ever added take.
    bytes: usize,
    /// The values of `bytes` past which a collection is due, and overdue.
    limits: [usize; 2],
    /// The index of each long atom whose characters have been counted.
    indexes: FxHashMap<Word, Arc<[u8]>>,
}

impl Atoms {
    /// A table that starts with a compiled program's atoms, which are sorted and not known.
    pub fn new(program: &'static [&'static str]) -> Atoms {
        let (older, newer, indexes) = Default::default();
        Atoms {
            program,
            has_fixed: false,
            older,
            newer,
            bytes: 0,
            limits: [usize::MAX; 2],
            indexes,
        }
    }

    /// Readies the newer layer for a change: one that is shared and large joins the older.
    #[inline]
    fn settle(&mut self) {
        if !self.newer.is_unique() && self.newer.numbers.len() > self.older.numbers.len() {
            let older = std::mem::replace(&mut self.older, std::mem::take(&mut self.newer));
            if !older.numbers.is_empty() {
                let merged = Arc::make_mut(&mut self.older);
                merged.added.splice(..0, older.added.iter().cloned());
                older.numbers.iter().for_each(|entry| entry.insert_into(&mut merged.numbers));
            }
        }
    }

    /// The atom with this text.
    pub fn intern(&mut self, text: &str) -> Word {
        let hash = Entry::hash_of(text);
        let is_it = |own: &Entry| own.hash == hash && self.text(own.atom()) == text;
        let find = |layer: &Layer| layer.numbers.find(Entry::spread(hash), is_it).copied();
        match find(&self.newer).or_else(|| find(&self.older)) {
            Some(entry) => entry.atom(),
            None => self.add(text, hash),
        }
    }

    #[inline(never)]
    fn add(&mut self, text: &str, hash: u32) -> Word {
        self.settle();
        let (first, program) = (self.first_newer(), self.program);
        let fixed = || {
            known_number(text).or_else(|| Some(KNOWN.len() + program.binary_search(&text).ok()?))
        };
        let layer = Arc::make_mut(&mut self.newer);
        let number = (!self.has_fixed).then(fixed).flatten().unwrap_or_else(|| {
            self.bytes += footprint(text);
            let place = layer.free.pop().unwrap_or_else(|| {
                layer.added.push(Atom::default());
                layer.added.len() - 1
            });
            layer.added[place] = new_atom(text);
            first + place
        });
        Entry { hash, number: number as u32 }.insert_into(&mut layer.numbers);
        // By now, searching for each new atom among the fixed ones has cost more than hashing them.
        if !self.has_fixed && layer.added.len() > 4 * (KNOWN.len() + program.len()) {
            self.has_fixed = true;
            self.add_fixed();
        }
        Word::atom(number)
    }

    #[cold]
    fn add_fixed(&mut self) {
        let numbers = &mut Arc::make_mut(&mut self.newer).numbers;
        for (text, number) in KNOWN.iter().chain(self.program).zip(0..) {
            let hash = Entry::hash_of(text);
            let has = |table: &HashTable<Entry>| {
                table.find(Entry::spread(hash), |own| own.number == number).is_some()
            };
            if !has(numbers) && !has(&self.older.numbers) {
                Entry { hash, number }.insert_into(numbers);
            }
        }
    }

    /// The number of the newer layer's first atom.
    fn first_newer(&self) -> usize {
        KNOWN.len() + self.program.len() + self.older.added.len()
    }

    #[inline]
    fn added_atom(&self, index: usize) -> &Atom {
        let older = &self.older.added;
        older.get(index).unwrap_or_else(|| &self.newer.added[index - older.len()])
    }

    /// The text of an atom.
    #[inline(always)]
    pub fn text(&self, atom: Word) -> &str {
        let number = atom.atom_number();
        let Some(index) = number.checked_sub(KNOWN.len()) else { return KNOWN[number] };
        self.program
            .get(index)
            .copied()
            .unwrap_or_else(|| self.added_atom(index - self.program.len()))
    }

    /// The text of an atom, free of the table.
    #[inline]
    pub fn owned(&self, atom: Word) -> Atom {
        match atom.atom_number().checked_sub(KNOWN.len() + self.program.len()) {
            Some(index) => self.added_atom(index).clone(),
            None => Atom::new_static(match atom.atom_number().checked_sub(KNOWN.len()) {
                Some(index) => self.program[index],
                None => KNOWN[atom.atom_number()],
            }),
        }
    }

    /// The text of an atom, for finding characters by their position.
    #[inline]
    pub fn indexed(&mut self, atom: Word) -> Indexed<'_> {
        if self.text(atom).len() <= text::SHORT_BYTES {
            return Indexed::new(self.text(atom), &[]);
        }
        if !self.indexes.contains_key(&atom) {
            self.indexes.insert(atom, text::index_of(self.text(atom)).into());
        }
        Indexed::new(self.text(atom), &self.indexes[&atom])
    }

    /// Whether enough atoms were made for a collection to be worth it.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.bytes > self.limits[0]
    }

    /// Whether as many again were made since.
    #[inline]
    pub fn is_overdue(&self) -> bool {
        self.bytes > self.limits[1]
    }

    /// Sets the next collection, given how many bytes the last one kept or searched.
    pub fn schedule_collection(&mut self, work: usize, often: bool) {
        let growth = if often { work / 256 } else { work.max(MIN_GROWTH_BYTES) };
        let slack = growth.max(MIN_GROWTH_BYTES);
        self.limits = [growth, growth + slack].map(|more| self.bytes.saturating_add(more));
    }

    /// Leaves out a collection that is due.
    pub fn put_off_collection(&mut self) {
        self.schedule_collection(self.bytes, false);
    }

    /// Starts a collection. Atoms that clones share are not freed.
    pub fn begin_collection(&mut self) -> UsedAtoms {
        self.settle();
        let marks = vec![false; self.newer.added.len()];
        UsedAtoms { first: self.first_newer(), marks, searched: 0 }
    }

    /// Ends a collection.
    pub fn free_unused(&mut self, used: &UsedAtoms, often: bool) {
        let Layer { added, numbers, free } = Arc::make_mut(&mut self.newer);
        let is_kept = |atom: &Word| {
            used.marks.get(atom.atom_number().wrapping_sub(used.first)).is_none_or(|mark| *mark)
        };
        let mut work = size_of::<Word>() * (used.searched + added.len());
        let kept: Vec<Entry> = numbers.drain().filter(|entry| is_kept(&entry.atom())).collect();
        kept.into_iter().for_each(|entry| entry.insert_into(numbers));
        free.clear();
        // The places are used again in the order of memory.
        for (place, name) in added.iter_mut().enumerate().rev() {
            if used.marks[place] {
                work += footprint(name);
            } else {
                free.push(place);
                *name = Atom::default();
            }
        }
        self.indexes.retain(|atom, _| is_kept(atom));
        self.schedule_collection(work, often);
    }

    /// Roughly the memory that making atoms has taken.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// How many atoms have been looked up or made, and not freed.
    pub fn count(&self) -> usize {
        self.older.numbers.len() + self.newer.numbers.len()
    }

    /// How many numbers the atoms that were made at run time have taken.
    pub fn added(&self) -> usize {
        self.older.added.len() + self.newer.added.len()
    }

    /// Forgets all but the first `count` atoms made at run time. Nothing may refer to them.
    #[inline]
    pub fn forget_after(&mut self, count: usize) {
        if count < self.added() {
            self.settle();
            let (kept, first) = (count.saturating_sub(self.older.added.len()), self.first_newer());
            let Layer { added, numbers, free } = Arc::make_mut(&mut self.newer);
            for (name, number) in added.drain(kept..).zip(first + kept..) {
                let hash = Entry::spread(Entry::hash_of(&name));
                if let Ok(entry) = numbers.find_entry(hash, |own| own.number as usize == number) {
                    entry.remove();
                }
                if name.len() > text::SHORT_BYTES {
                    self.indexes.remove(&Word::atom(number));
                }
            }
            free.retain(|place| *place < kept);
        }
    }
}
