//! Clauses by a key, in order of rank.

use super::interpreter::Clause;
use crate::heap::Word;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use triomphe::Arc;

pub type List = VecDeque<Arc<Clause>>;

/// The place of the first clause whose rank is at least `rank`.
#[inline(always)]
pub fn position(list: &List, rank: i64) -> usize {
    let Some(first) = list.front().filter(|first| first.rank < rank) else { return 0 };
    let guess = (rank - first.rank) as usize;
    match list.get(guess) {
        Some(clause) if clause.rank == rank => guess,
        _ => list.partition_point(|clause| clause.rank < rank),
    }
}

/// Adds a clause that ranks before or after all others.
pub fn add(list: &mut List, clause: Arc<Clause>) {
    if list.front().is_some_and(|first| first.rank > clause.rank) {
        list.push_front(clause)
    } else {
        list.push_back(clause)
    }
}

/// Puts a clause in place of the one of its rank.
pub fn replace(list: &mut List, clause: Arc<Clause>) {
    let place = position(list, clause.rank);
    list[place] = clause;
}

/// The clauses with one key. Most keys have just one, which then needs no list.
#[derive(Clone)]
pub enum Bucket {
    One(Arc<Clause>),
    Many(Box<List>),
}

/// The clauses by the key of one argument, or of a shape.
#[derive(Clone, Default)]
pub struct Index {
    pub keyed: FxHashMap<Word, Bucket>,
    /// Those with a variable there.
    pub open: List,
}

impl Index {
    /// Adds a clause that ranks before or after all others.
    pub fn add(&mut self, key: Word, clause: Arc<Clause>) {
        if key == Word::UNBOUND {
            return add(&mut self.open, clause);
        }
        match self.keyed.entry(key) {
            Entry::Vacant(entry) => _ = entry.insert(Bucket::One(clause)),
            Entry::Occupied(entry) => match entry.into_mut() {
                Bucket::Many(list) => add(list, clause),
                bucket => {
                    let Bucket::One(first) = bucket else { return };
                    let mut list = List::from([first.clone()]);
                    add(&mut list, clause);
                    *bucket = Bucket::Many(Box::new(list));
                }
            },
        }
    }

    /// Puts a clause in place of the one of its rank.
    pub fn replace(&mut self, key: Word, clause: Arc<Clause>) {
        match self.keyed.get_mut(&key) {
            Some(Bucket::One(own)) => *own = clause,
            Some(Bucket::Many(list)) => replace(list, clause),
            None => replace(&mut self.open, clause),
        }
    }

    /// Drops the garbage at the front of a key's clauses.
    pub fn trim(&mut self, key: Word, is_garbage: impl Fn(&Arc<Clause>) -> bool) {
        if let Some(Bucket::Many(list)) = self.keyed.get_mut(&key) {
            while list.pop_front_if(|clause| is_garbage(clause)).is_some() {}
        }
    }

    /// How many clauses a call with this key must look at.
    #[inline]
    pub fn candidates(&self, key: Word) -> usize {
        self.open.len()
            + self.keyed.get(&key).map_or(0, |bucket| match bucket {
                Bucket::One(_) => 1,
                Bucket::Many(list) => list.len(),
            })
    }
}
