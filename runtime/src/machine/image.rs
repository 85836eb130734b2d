//! A compiled program, as static data.

use crate::machine::Code;
use crate::machine::{Bindings, Machine};

use crate::catalog::MUTATORS;
use crate::heap::Word;
use crate::syntax::{Operators, ReadOptions, Term, parse_term};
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

    pub(crate) fn has_code(&self) -> bool {
        self.predicates.iter().any(|predicate| predicate.code.is_some())
    }

    pub(crate) fn predicate(&self, name: &str, arity: usize) -> Option<&'static Predicate> {
        let found =
            self.predicates.binary_search_by_key(&(name, arity), |own| (own.name, own.arity));
        found.ok().map(|index| &self.predicates[index])
    }
}

impl Machine {
    /// Prepares for a goal or clause that the compiler has not seen. If it may change a term in
    /// place, compiled code stops sharing terms: it copies its constants, and uses no functions.
    pub(crate) fn admit(&mut self, term: &Term) {
        self.admit_attributes(term);
        let is_mutator =
            |part: &Term| part.name().is_some_and(|name| MUTATORS.contains(&name.as_str()));
        if self.functions.shares_terms
            && self.database.image.has_code()
            && term.subterms().any(is_mutator)
        {
            self.functions.shares_terms = false;
            self.copied_constants = std::mem::take(&mut self.constants);
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn copy_constant(&mut self, index: usize) -> Word {
        let constant = self.copied_constants[index];
        self.copy_term(constant).unwrap_or_else(|_| {
            self.postpone_ball();
            constant
        })
    }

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
