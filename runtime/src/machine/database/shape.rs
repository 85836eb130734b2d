//! Indexes on several arguments at once, and on what is inside them.
//!
//! A shape says which parts of a call are ground. The index for it tells clauses by a hash of
//! those parts, so `cell(at(3, 4), V)` and `cell(at(3, Y), V)` each get an index of their own.

use super::interpreter::{Clause, Pattern, skip};
use crate::heap::{Cell, Tag, Word};
use rustc_hash::FxHasher;
use smallvec::SmallVec;
use std::hash::Hasher;

/// How many nodes of one part count.
const MAX_NODES: usize = 256;
/// How deep in compounds a part may lie.
const MAX_DEPTH: usize = 4;
/// A call's further parts are not looked at.
const MAX_PARTS: usize = 12;

/// What an index makes of one argument.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Ignored,
    Hashed,
    /// A compound with this many arguments, whose parts follow.
    Entered(u8),
}

/// The parts of the first arguments, depth first.
#[derive(Clone, PartialEq, Eq)]
pub struct Shape(SmallVec<[Part; 2 * MAX_PARTS]>);

fn hash_blob(hasher: &mut FxHasher, header: Cell) {
    (0..=header.get().raw_cells()).for_each(|index| hasher.write_u64(header.plus(index).get().0));
}

/// Hashes the first nodes of a term, unless one of them is a variable.
fn hash_term(hasher: &mut FxHasher, term: Word, nodes: &mut usize) -> Option<()> {
    let mut term = term.resolved();
    while *nodes > 0 {
        *nodes -= 1;
        match term.tag() {
            Tag::Ref => return None,
            Tag::Boxed => hash_blob(hasher, term.cell()),
            _ => hasher.write_u64(term.key().0),
        }
        let mut args = term.args();
        let Some(last) = args.next_back() else { break };
        args.take(MAX_NODES).try_for_each(|arg| hash_term(hasher, arg, nodes))?;
        term = last;
    }
    Some(())
}

/// The same for the first of some patterns.
fn hash_pattern(hasher: &mut FxHasher, patterns: &[Pattern]) -> Option<()> {
    let mut open = 1;
    for pattern in patterns.iter().take(MAX_NODES) {
        match pattern {
            Pattern::Constant(key) | Pattern::Struct(key) => hasher.write_u64(key.0),
            Pattern::List => hasher.write_u64(Word::CONS.0),
            Pattern::Stored(stored) => {
                let term = stored.first_argument();
                term.is(Tag::Boxed).then(|| hash_blob(hasher, term.cell()))?
            }
            Pattern::First(_) | Pattern::Again(_) | Pattern::Void => return None,
        }
        open = open - 1 + pattern.followers();
        if open == 0 {
            break;
        }
    }
    Some(())
}

fn key(hasher: &FxHasher) -> Word {
    Word(hasher.finish() | Tag::Boxed as u64)
}

impl Shape {
    /// The shape of a call, if it tells more than the root of one argument does.
    pub fn of_call(args: &[Word]) -> Option<Shape> {
        let mut shape = Shape(SmallVec::new());
        args.iter().take(2 * MAX_PARTS).for_each(|arg| shape.add(arg.resolved(), 0));
        let hashed = shape.0.iter().filter(|part| **part == Part::Hashed).count();
        let is_inside = |(part, arg): (&Part, &Word)| match part {
            Part::Hashed => arg.resolved().is_compound(),
            part => *part != Part::Ignored,
        };
        (hashed > 1 || shape.0.iter().zip(args).any(is_inside)).then_some(shape)
    }

    fn add(&mut self, term: Word, depth: usize) {
        let (start, count) = (self.0.len(), term.arguments().1);
        let is_ground = || hash_term(&mut FxHasher::default(), term, &mut { MAX_NODES }).is_some();
        if term.is_atomic() || term.is_compound() && is_ground() {
            return self.0.push(Part::Hashed);
        }
        if depth < MAX_DEPTH && start < 2 * MAX_PARTS && (1..=MAX_PARTS).contains(&count) {
            self.0.push(Part::Entered(count as u8));
            term.args().for_each(|arg| self.add(arg, depth + 1));
            if self.0[start..].contains(&Part::Hashed) {
                return;
            }
            self.0.truncate(start);
        }
        self.0.push(Part::Ignored);
    }

    /// The key of a call, if it has this shape.
    pub fn key_of_call(&self, args: &[Word]) -> Option<Word> {
        fn visit(
            hasher: &mut FxHasher,
            parts: &mut std::slice::Iter<Part>,
            term: Word,
        ) -> Option<()> {
            match parts.next() {
                None | Some(Part::Ignored) => Some(()),
                Some(Part::Hashed) => hash_term(hasher, term, &mut { MAX_NODES }),
                Some(Part::Entered(count)) => {
                    (term.arguments().1 == usize::from(*count)).then_some(())?;
                    hasher.write_u64(term.key().0);
                    term.args().try_for_each(|arg| visit(hasher, parts, arg))
                }
            }
        }
        let (mut hasher, mut parts) = (FxHasher::default(), self.0.iter());
        args.iter().try_for_each(|arg| visit(&mut hasher, &mut parts, arg.resolved()))?;
        Some(key(&hasher))
    }

    /// The key of the calls of this shape that a clause may match, or `UNBOUND` for any.
    pub fn key_of_clause(&self, clause: &Clause) -> Word {
        let (mut hasher, mut patterns) = (FxHasher::default(), clause.head());
        for part in &self.0 {
            patterns = match (part, patterns) {
                (Part::Ignored, _) => skip(patterns, 1),
                (Part::Hashed, _) if hash_pattern(&mut hasher, patterns).is_some() => {
                    skip(patterns, 1)
                }
                (
                    Part::Entered(count),
                    [first @ (Pattern::List | Pattern::Struct(_)), rest @ ..],
                ) if first.followers() == usize::from(*count) => {
                    hasher.write_u64(if let Pattern::Struct(own) = first {
                        own.0
                    } else {
                        Word::CONS.0
                    });
                    rest
                }
                // No call of this shape matches it, so any key will do.
                (
                    Part::Entered(_),
                    [Pattern::List | Pattern::Struct(_) | Pattern::Constant(_), ..],
                ) => {
                    return Word::NIL;
                }
                _ => return Word::UNBOUND,
            };
        }
        key(&hasher)
    }
}
