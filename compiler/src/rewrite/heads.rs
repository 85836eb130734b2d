//! A growing list of atoms of one predicate, indexed on every argument for unification.

use hornpipe_runtime::syntax::Term;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};

/// How many symbols of a ground term its fingerprint covers.
const FINGERPRINT_SYMBOLS: usize = 48;
/// Arguments after these are not indexed.
const MAX_COLUMNS: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Heads {
    pub atoms: Vec<Term>,
    columns: Vec<Column>,
}

/// The atoms by one of their arguments.
#[derive(Clone, Debug, Default)]
struct Column {
    by_root: FxHashMap<u64, Vec<u32>>,
    variables: Vec<u32>,
    /// Those with a ground compound.
    by_value: FxHashMap<u64, Vec<u32>>,
    not_ground: Vec<u32>,
}

/// A hash of the first `symbols` symbols of `term`.
fn hash_prefix(term: &Term, symbols: usize) -> u64 {
    let mut hasher = FxHasher::default();
    for part in term.subterms().take(symbols) {
        match part {
            Term::Compound(compound) => (compound.name(), compound.args().len()).hash(&mut hasher),
            _ => part.hash(&mut hasher),
        }
    }
    hasher.finish()
}

/// A hash that takes constant time, and is the same for equal terms.
pub(super) fn fingerprint(term: &Term) -> u64 {
    hash_prefix(term, FINGERPRINT_SYMBOLS)
}

impl Heads {
    pub fn push(&mut self, atom: Term) {
        let number = self.atoms.len() as u32;
        self.columns.resize_with(atom.args().len().min(MAX_COLUMNS), Column::default);
        for (column, argument) in self.columns.iter_mut().zip(atom.args()) {
            match argument {
                Term::Var(_) => column.variables.push(number),
                _ => column.by_root.entry(hash_prefix(argument, 1)).or_default().push(number),
            }
            if !argument.is_ground() {
                column.not_ground.push(number);
            } else if !argument.args().is_empty() {
                column.by_value.entry(fingerprint(argument)).or_default().push(number);
            }
        }
        self.atoms.push(atom);
    }

    /// The positions, ascending, of some atoms among which are all that unify with `atom`.
    pub fn candidates<'a>(&'a self, atom: &Term) -> impl Iterator<Item = usize> + use<'a> {
        self.candidates_from(atom, 0)
    }

    /// As [`Heads::candidates`], without those before `first`.
    pub fn candidates_from<'a>(
        &'a self,
        atom: &Term,
        first: usize,
    ) -> impl Iterator<Item = usize> + use<'a> {
        let late = |list: &'a [u32]| &list[list.partition_point(|n| (*n as usize) < first)..];
        let mut all = first..self.atoms.len();
        let (mut left, mut right): (&[u32], &[u32]) = (&[], &[]);
        for (column, argument) in self.columns.iter().zip(atom.args()) {
            let by_root = argument
                .as_var()
                .is_none()
                .then(|| (column.by_root.get(&hash_prefix(argument, 1)), &column.variables));
            let by_value = (argument.is_ground() && !argument.args().is_empty())
                .then(|| (column.by_value.get(&fingerprint(argument)), &column.not_ground));
            for (equal, open) in by_root.into_iter().chain(by_value) {
                let (equal, open) = (late(equal.map_or(&[], Vec::as_slice)), late(open));
                if equal.len() + open.len() < all.len() + left.len() + right.len() {
                    (all, left, right) = (0..0, equal, open);
                }
            }
        }
        all.chain(std::iter::from_fn(move || {
            let is_left = right.is_empty() || left.first().is_some_and(|next| *next < right[0]);
            let list = if is_left { &mut left } else { &mut right };
            list.split_off_first().map(|next| *next as usize)
        }))
    }
}
