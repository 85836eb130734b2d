//! A machine's atom table: the known atoms, then the compiled program's, then those made since.

use crate::heap::Word;
use crate::syntax::Atom;
use rustc_hash::FxHashMap;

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

/// The texts of the atoms, and the way back from a text to its atom.
pub struct Atoms {
    /// Sorted, so that a new machine need not hash them.
    program: &'static [&'static str],
    added: Vec<Atom>,
    numbers: FxHashMap<Atom, Word>,
    /// Roughly what all that were ever added take.
    bytes: usize,
}

impl Atoms {
    /// A table that starts with a compiled program's atoms, which are sorted and not known.
    pub fn new(program: &'static [&'static str]) -> Atoms {
        Atoms { program, added: Vec::new(), numbers: FxHashMap::default(), bytes: 0 }
    }

    /// The atom with this text.
    pub fn intern(&mut self, text: &str) -> Word {
        if let Some(&atom) = self.numbers.get(text) {
            return atom;
        }
        let name = Atom::new(text);
        let atom = if let Some(number) = known_number(text) {
            Word::atom(number)
        } else if let Ok(index) = self.program.binary_search(&text) {
            Word::program_atom(index)
        } else {
            self.added.push(name.clone());
            self.bytes += text.len() + 3 * size_of::<Atom>();
            Word::program_atom(self.program.len() + self.added.len() - 1)
        };
        self.numbers.insert(name, atom);
        atom
    }

    /// The text of an atom.
    #[inline]
    pub fn text(&self, atom: Word) -> &str {
        let number = atom.atom_number();
        let Some(index) = number.checked_sub(KNOWN.len()) else { return KNOWN[number] };
        self.program.get(index).copied().unwrap_or_else(|| &self.added[index - self.program.len()])
    }

    /// The text of an atom, free of the table.
    pub fn owned(&self, atom: Word) -> Atom {
        match atom.atom_number().checked_sub(KNOWN.len() + self.program.len()) {
            Some(index) => self.added[index].clone(),
            None => Atom::new(self.text(atom)),
        }
    }

    /// Roughly the memory that making atoms has taken.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// How many atoms were made at run time.
    pub fn added(&self) -> usize {
        self.added.len()
    }

    /// Forgets all but the first `count` atoms made at run time. Nothing may refer to them.
    pub fn forget_after(&mut self, count: usize) {
        for name in self.added.drain(count..) {
            self.numbers.remove(&name);
        }
    }
}
