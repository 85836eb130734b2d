//! A compiled program, as static data.

use crate::machine::Code;
use crate::machine::{Bindings, Machine};

use crate::syntax::{Operators, ReadOptions, parse_term};
use std::io;

/// A compiled program. Its texts are Prolog, written with the standard operators.
pub struct Image {
    /// The atoms that its code names, sorted.
    pub atoms: &'static [&'static str],
    /// The ground terms that its code shares.
    pub constants: &'static [&'static str],
    /// Its predicates, sorted by name and arity.
    pub predicates: &'static [Predicate],
    /// The goals that run when it starts.
    pub directives: &'static [Directive],
    /// How many groups of mutually recursive predicates try the function tier.
    pub groups: usize,
}

/// A predicate of a compiled program.
pub struct Predicate {
    /// Its name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    /// Its entry. Without one, its clauses are interpreted.
    pub code: Option<Code>,
    /// Its clauses, if they are interpreted or the program may inspect them.
    pub clauses: &'static str,
    /// Whether its clauses may change.
    pub dynamic: bool,
}

/// A goal that runs when a program starts.
pub struct Directive {
    /// When it runs.
    pub moment: Moment,
    /// Its text.
    pub goal: &'static str,
}

/// When a directive's goal runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moment {
    /// `:- Goal.`
    Load,
    /// `:- initialization(Goal).`
    Initialization,
    /// `:- initialization(Goal, main).`
    Main,
}

impl Image {
    /// A program with nothing in it.
    pub const EMPTY: Image =
        Image { atoms: &[], constants: &[], predicates: &[], directives: &[], groups: 0 };

    pub(crate) fn predicate(&self, name: &str, arity: usize) -> Option<&'static Predicate> {
        let found =
            self.predicates.binary_search_by_key(&(name, arity), |own| (own.name, own.arity));
        found.ok().map(|index| &self.predicates[index])
    }
}

impl Machine {
    pub(crate) fn load_constants(&mut self, image: &Image) -> io::Result<()> {
        for text in image.constants {
            let read = parse_term(text, &Operators::new(), ReadOptions::default())
                .map_err(io::Error::other)?;
            let constant = self.import(&read.term, &mut Bindings::default());
            self.constants.push(constant.map_err(|_| io::ErrorKind::OutOfMemory)?);
        }
        Ok(())
    }
}
