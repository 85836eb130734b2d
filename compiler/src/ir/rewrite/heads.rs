//! A growing list of atoms of one predicate, indexed on every argument for unification.

use hornpipe_runtime::syntax::Term;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::{Hash, Hasher};

/// How many symbols of a ground term its fingerprint covers.
const FINGERPRINT_SYMBOLS: usize = 48;
/// How many arguments are indexed: of an atom, of its arguments, and of theirs.
const WIDTHS: [usize; 3] = [16, 4, 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Heads {
    pub atoms: Vec<Term>,
    columns: Vec<Column>,
}

/// The atoms by what they have at one place.
#[derive(Clone, Debug, Default)]
struct Column {
    by_root: FxHashMap<u64, Vec<u32>>,
    variables: Vec<u32>,
    /// Those with a ground compound.
    by_value: FxHashMap<u64, Vec<u32>>,
    not_ground: Vec<u32>,
    /// The places just below.
    columns: Vec<Column>,
}

/// Ascending lists of atoms, no two with a common member: those that agree at a place, and for
/// that place and each above it those that have a variable there.
type Lists<'a> = [&'a [u32]; WIDTHS.len() + 1];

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
pub(crate) fn fingerprint(term: &Term) -> u64 {
    hash_prefix(term, FINGERPRINT_SYMBOLS)
}

fn add(columns: &mut Vec<Column>, term: &Term, number: u32, depth: usize) {
    let width = term.args().len().min(WIDTHS.get(depth).copied().unwrap_or(0));
    columns.resize_with(columns.len().max(width), Column::default);
    for (column, argument) in columns.iter_mut().zip(term.args()) {
        match argument {
            Term::Var(_) => column.variables.push(number),
            _ => column.by_root.entry(hash_prefix(argument, 1)).or_default().push(number),
        }
        if !argument.is_ground() {
            column.not_ground.push(number);
        } else if !argument.args().is_empty() {
            column.by_value.entry(fingerprint(argument)).or_default().push(number);
        }
        add(&mut column.columns, argument, number, depth + 1);
    }
}

/// Offers the lists for each place of `term`. `above` has those of the places above.
fn offer<'a>(
    columns: &'a [Column],
    term: &Term,
    (above, depth): (Lists<'a>, usize),
    consider: &mut impl FnMut(Lists<'a>),
) {
    for (column, argument) in columns.iter().zip(term.args()) {
        let lists = |equal: Option<&'a Vec<u32>>, open: &'a [u32]| {
            let mut lists = above;
            (lists[0], lists[depth + 1]) = (equal.map_or(&[][..], Vec::as_slice), open);
            lists
        };
        if argument.as_var().is_none() {
            let by_root = lists(column.by_root.get(&hash_prefix(argument, 1)), &column.variables);
            consider(by_root);
            offer(&column.columns, argument, (by_root, depth + 1), consider);
        }
        if argument.is_ground() && !argument.args().is_empty() {
            consider(lists(column.by_value.get(&fingerprint(argument)), &column.not_ground));
        }
    }
}

impl Heads {
    pub fn push(&mut self, atom: Term) {
        add(&mut self.columns, &atom, self.atoms.len() as u32, 0);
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
        let (mut all, mut best) = (first..self.atoms.len(), Lists::default());
        let size = |lists: &Lists| lists.iter().map(|list| list.len()).sum::<usize>();
        offer(&self.columns, atom, Default::default(), &mut |lists| {
            let lists = lists.map(|list| &list[list.partition_point(|n| (*n as usize) < first)..]);
            if size(&lists) < all.len() + size(&best) {
                (all, best) = (0..0, lists);
            }
        });
        all.chain(std::iter::from_fn(move || {
            let list =
                best.iter_mut().filter(|list| !list.is_empty()).min_by_key(|list| list[0])?;
            list.split_off_first().map(|next| *next as usize)
        }))
    }
}
