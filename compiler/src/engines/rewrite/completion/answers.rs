//! The answer rules of one query rule, and the goals that wait for them.

use super::Open;
use crate::engines::rewrite::index::Index;
use crate::ir::rewrite::heads::Heads;
use hornpipe_runtime::syntax::Term;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Answers {
    /// For Overlap.
    pub found: Heads,
    /// The goals that overlap with each answer, even one that is found after them.
    pub consumers: Vec<Rc<Open>>,
    /// The selected atom of each consumer.
    pub wanted: Heads,
    /// For Simplify.
    general: Index<()>,
}

impl Answers {
    /// Whether `atom` is an instance of an answer.
    pub fn subsumes(&self, atom: &Term) -> bool {
        self.general.subsumes(atom)
    }

    /// Adds an answer, and gives the bytes by which the index grew.
    pub fn add(&mut self, answer: &Term) -> usize {
        let before = self.general.bytes();
        self.general.entry([answer]);
        self.found.push(answer.clone());
        self.general.bytes() - before
    }
}
