//! The terms of a clause as flat patterns, which build a term or match one.

use super::Slot;
use crate::heap::{Cell, Tag, Word};
use crate::machine::database::clauses::index_key;
use crate::machine::{Machine, Stored, unbind};
use std::slice::Iter;

/// How deep patterns nest, last arguments aside. Anything deeper is `Stored`.
pub const MAX_DEPTH: usize = 48;

/// One node of a term. A compound is followed by its arguments.
#[derive(Clone)]
pub enum Pattern {
    /// The first occurrence of a variable of the head.
    First(Slot),
    /// A variable whose slot is filled.
    Again(Slot),
    /// A variable of the head that occurs nowhere else.
    Void,
    Constant(Word),
    List,
    Struct(Word),
    /// `t(Term, Variables...)`, followed by a pattern for each of the variables.
    Stored(Box<Stored>),
}

impl Pattern {
    /// The index key of the term that starts with this node.
    #[inline]
    pub(super) fn key(&self) -> Word {
        match self {
            Pattern::First(_) | Pattern::Again(_) | Pattern::Void => Word::UNBOUND,
            Pattern::Constant(key) | Pattern::Struct(key) => *key,
            Pattern::List => Word::CONS,
            Pattern::Stored(stored) => index_key(stored.first_argument()),
        }
    }

    /// How many patterns belong to this one and follow it directly.
    #[inline]
    pub fn followers(&self) -> usize {
        match self {
            Pattern::List => 2,
            Pattern::Struct(functor) => functor.arity(),
            Pattern::Stored(stored) => stored.cells()[1].arity() - 1,
            _ => 0,
        }
    }
}

/// What follows the first `count` of some patterns.
pub fn skip(mut patterns: &[Pattern], mut count: usize) -> &[Pattern] {
    while count > 0
        && let [first, rest @ ..] = patterns
    {
        (patterns, count) = (rest, count - 1 + first.followers());
    }
    patterns
}

impl Machine {
    /// Builds the next pattern.
    #[inline(always)]
    pub(super) fn build(&mut self, patterns: &mut Iter<Pattern>, environment: Cell) -> Word {
        match patterns.next() {
            Some(Pattern::Again(slot)) => environment.plus(*slot as usize).get(),
            Some(Pattern::Constant(constant)) => *constant,
            Some(pattern) => self.build_node(pattern, patterns, environment),
            None => Word::NIL,
        }
    }

    fn build_node<'a>(
        &mut self,
        mut pattern: &'a Pattern,
        patterns: &mut Iter<'a, Pattern>,
        environment: Cell,
    ) -> Word {
        let root = self.allocate(1);
        let (mut cell, mut left) = (root, 1);
        loop {
            let (word, inner) = match pattern {
                Pattern::Again(slot) => (environment.plus(*slot as usize).get(), None),
                Pattern::Constant(constant) => (*constant, None),
                Pattern::Void => (unbind(cell), None),
                Pattern::First(slot) => {
                    environment.plus(*slot as usize).set(unbind(cell));
                    (cell.get(), None)
                }
                Pattern::Stored(stored) => (self.build_stored(stored, patterns, environment), None),
                _ if left > 1 => (self.build_node(pattern, patterns, environment), None),
                Pattern::List => {
                    let first = self.allocate(2);
                    (Word::pointer(Tag::List, first), Some((first, 2)))
                }
                Pattern::Struct(functor) => {
                    let (word, first) = self.open_compound(*functor);
                    (word, Some((first, functor.arity())))
                }
            };
            cell.set(word);
            (cell, left) = inner.unwrap_or((cell.plus(1), left - 1));
            match if left > 0 { patterns.next() } else { None } {
                Some(next) => pattern = next,
                None => return root.get(),
            }
        }
    }

    #[inline(never)]
    fn build_stored(
        &mut self,
        stored: &Stored,
        patterns: &mut Iter<Pattern>,
        environment: Cell,
    ) -> Word {
        let (first, count) = self.load_unchecked(stored).arguments();
        // The variables are new and distinct, so this cannot fail and binds only them.
        self.match_inner((first.plus(1), count - 1), patterns, environment);
        first.get()
    }

    #[inline(never)]
    fn match_inner(
        &mut self,
        (cell, count): (Cell, usize),
        patterns: &mut Iter<Pattern>,
        environment: Cell,
    ) -> bool {
        self.match_cells(cell, count, patterns, environment)
    }

    /// Unifies `count` consecutive cells with the next patterns.
    #[inline(always)]
    pub(super) fn match_cells(
        &mut self,
        mut cell: Cell,
        mut count: usize,
        patterns: &mut Iter<Pattern>,
        environment: Cell,
    ) -> bool {
        while count > 0 {
            let Some(pattern) = patterns.next() else { break };
            let term = cell.get();
            (cell, count) = (cell.plus(1), count - 1);
            let matches = match pattern {
                Pattern::First(slot) => {
                    environment.plus(*slot as usize).set(term);
                    true
                }
                Pattern::Void => true,
                Pattern::Again(slot) => {
                    self.unify_quickly(term, environment.plus(*slot as usize).get())
                }
                Pattern::Constant(constant) => self.unify_atomic(term, *constant),
                Pattern::List | Pattern::Struct(_) | Pattern::Stored(_) => {
                    let term = term.resolved();
                    let inner = match pattern {
                        Pattern::List if term.is_cons() => (term.target(Tag::List), 2),
                        Pattern::Struct(functor) if term.has_functor(*functor) => {
                            (term.target(Tag::Struct).plus(1), functor.arity())
                        }
                        _ if term.is_var() => {
                            let value = self.build_node(pattern, patterns, environment);
                            self.bind_any(term, value);
                            continue;
                        }
                        Pattern::Stored(stored) => {
                            let value = self.build_stored(stored, patterns, environment);
                            if self.unify(term, value) {
                                continue;
                            }
                            return false;
                        }
                        _ => return false,
                    };
                    if let (2, [Pattern::First(a), Pattern::First(b), rest @ ..]) =
                        (inner.1, patterns.as_slice())
                    {
                        environment.plus(*a as usize).set(inner.0.get());
                        environment.plus(*b as usize).set(inner.0.plus(1).get());
                        *patterns = rest.iter();
                        continue;
                    }
                    if count == 0 {
                        (cell, count) = inner;
                        continue;
                    }
                    self.match_inner(inner, patterns, environment)
                }
            };
            if !matches {
                return false;
            }
        }
        true
    }
}
