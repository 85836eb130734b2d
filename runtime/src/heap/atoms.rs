//! A machine's atom table: the known atoms, then the compiled program's, then those made since.

use crate::heap::Word;
use crate::syntax::Atom;
use rustc_hash::FxHashMap;
use std::sync::Arc;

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

/// Some of the atoms that a machine has met.
#[derive(Clone, Default)]
struct Layer {
    /// Those that are neither known nor the program's, in the order of their numbers.
    added: Vec<Atom>,
    numbers: FxHashMap<Atom, Word>,
}

/// The texts of the atoms, and the way back from a text to its atom. Clones share their layers.
#[derive(Clone)]
pub struct Atoms {
    /// Sorted, so that a new machine need not hash them.
    program: &'static [&'static str],
    /// What there was when a clone was made. It is not copied for the sake of a few new atoms.
    older: Arc<Layer>,
    newer: Arc<Layer>,
    /// Roughly what all that were ever added take.
    bytes: usize,
}

impl Atoms {
    /// A table that starts with a compiled program's atoms, which are sorted and not known.
    pub fn new(program: &'static [&'static str]) -> Atoms {
        Atoms { program, older: Arc::default(), newer: Arc::default(), bytes: 0 }
    }

    /// The newer layer, to be changed.
    fn newer(&mut self) -> &mut Layer {
        if Arc::strong_count(&self.newer) > 1 && self.newer.numbers.len() > self.older.numbers.len()
        {
            let older = std::mem::replace(&mut self.older, std::mem::take(&mut self.newer));
            if !older.numbers.is_empty() {
                let merged = Arc::make_mut(&mut self.older);
                merged.added.splice(..0, older.added.iter().cloned());
                merged
                    .numbers
                    .extend(older.numbers.iter().map(|(name, &atom)| (name.clone(), atom)));
            }
        }
        Arc::make_mut(&mut self.newer)
    }

    /// The atom with this text.
    pub fn intern(&mut self, text: &str) -> Word {
        if let Some(&atom) = self.newer.numbers.get(text).or_else(|| self.older.numbers.get(text)) {
            return atom;
        }
        let (name, program, added) = (Atom::new(text), self.program, self.added());
        let layer = self.newer();
        let atom = if let Some(number) = known_number(text) {
            Word::atom(number)
        } else if let Ok(index) = program.binary_search(&text) {
            Word::program_atom(index)
        } else {
            layer.added.push(name.clone());
            Word::program_atom(program.len() + added)
        };
        layer.numbers.insert(name, atom);
        self.bytes += (self.added() - added) * (text.len() + 3 * size_of::<Atom>());
        atom
    }

    #[inline]
    fn added_atom(&self, index: usize) -> &Atom {
        let older = &self.older.added;
        older.get(index).unwrap_or_else(|| &self.newer.added[index - older.len()])
    }

    /// The text of an atom.
    #[inline]
    pub fn text(&self, atom: Word) -> &str {
        let number = atom.atom_number();
        let Some(index) = number.checked_sub(KNOWN.len()) else { return KNOWN[number] };
        self.program
            .get(index)
            .copied()
            .unwrap_or_else(|| self.added_atom(index - self.program.len()))
    }

    /// The text of an atom, free of the table.
    pub fn owned(&self, atom: Word) -> Atom {
        match atom.atom_number().checked_sub(KNOWN.len() + self.program.len()) {
            Some(index) => self.added_atom(index).clone(),
            None => Atom::new(self.text(atom)),
        }
    }

    /// Roughly the memory that making atoms has taken.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// How many atoms were made at run time.
    pub fn added(&self) -> usize {
        self.older.added.len() + self.newer.added.len()
    }

    /// Forgets all but the first `count` atoms made at run time. Nothing may refer to them.
    #[inline]
    pub fn forget_after(&mut self, count: usize) {
        if count < self.added() {
            self.newer();
            let kept = count.saturating_sub(self.older.added.len());
            let Layer { added, numbers } = self.newer();
            added.drain(kept..).for_each(|name| _ = numbers.remove(&name));
        }
    }
}
