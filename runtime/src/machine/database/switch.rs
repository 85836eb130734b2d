//! The clauses of a static predicate, sorted ahead of time by the key of one argument.
//!
//! A call then finds its candidates by one lookup, and a choice point remembers one address.
//! Calls for which that argument leaves many candidates use the general indexes instead.

use super::clauses::Fingerprint;
use crate::heap::{Tag, Word};
use crate::machine::database::interpreter::Clause;
use rustc_hash::FxHashSet;

/// A larger predicate has the general indexes alone.
const MAX_CLAUSES: usize = 512;
/// The most candidates that are scanned when another argument may have a better index.
const MAX_SCANNED: usize = 16;

/// One candidate. The next one follows it in memory.
pub struct Link {
    /// The clause's address.
    pub clause: Word,
    pub print: Fingerprint,
    pub is_last: bool,
}

impl Link {
    /// The first candidate from the one at `address` on that a call may match.
    #[inline(always)]
    pub fn find<'a>(mut address: Word, call: Fingerprint) -> Option<&'a Link> {
        loop {
            let link: &Link = address.to_ref();
            if link.print.agrees(call) {
                return Some(link);
            }
            address = link.after()?;
        }
    }

    /// The address of the next candidate.
    #[inline(always)]
    pub fn after(&self) -> Option<Word> {
        (!self.is_last).then(|| Word(Word::from_ref(self).0 + size_of::<Link>() as u64))
    }
}

/// The candidates for one key.
#[derive(Default)]
pub struct Chain {
    pub links: Box<[Link]>,
    /// The fingerprint bits that tell them apart.
    pub mask: u64,
    /// Whether the general indexes serve this key better.
    pub is_long: bool,
}

/// A clause and the key of each of its arguments.
type Keyed<'a> = (&'a Clause, Vec<Word>);

impl Chain {
    fn new(clauses: &[Keyed], column: usize, key: Word) -> Chain {
        let admits = |own: Word| key == Word::UNBOUND || own == Word::UNBOUND || own == key;
        let chosen: Vec<&Keyed> =
            clauses.iter().filter(|own| admits(key_of(own, column))).collect();
        let links = chosen.iter().enumerate().map(|(index, &&(clause, _))| Link {
            clause: Word::from_ref(clause),
            print: clause.fingerprint,
            is_last: index + 1 == chosen.len(),
        });
        let is_settled = |at: usize| at == column && key != Word::BOXED;
        let differs = |at: &usize| chosen.iter().any(|(_, keys)| keys[*at] != chosen[0].1[*at]);
        let arity = chosen.first().map_or(0, |(_, keys)| keys.len());
        let telling: Vec<usize> =
            (0..arity).filter(|&at| !is_settled(at)).filter(differs).collect();
        Chain {
            links: links.collect(),
            mask: telling.iter().fold(0, |mask, &at| mask | Fingerprint::field(at)),
            is_long: chosen.len() > MAX_SCANNED && !telling.is_empty(),
        }
    }
}

fn key_of((_, keys): &Keyed, column: usize) -> Word {
    match keys.get(column) {
        Some(key) if key.is(Tag::Boxed) => Word::BOXED,
        Some(&key) => key,
        None => Word::UNBOUND,
    }
}

/// The chains of a predicate.
pub struct Switch {
    column: usize,
    /// A hash table with open addressing, at most half full. A free place has the key `FREE`,
    /// and means the chain `other`.
    table: Box<[(Word, Chain)]>,
    other: Chain,
}

/// No term has this key.
const FREE: Word = Word(Tag::Header as u64);

#[inline(always)]
fn home(key: Word) -> usize {
    ((key.0 ^ key.0 >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48) as usize
}

impl Switch {
    /// The switch for clauses that will never change or move, unless it would be too large.
    pub fn new<'a>(clauses: impl Iterator<Item = &'a Clause>) -> Option<Switch> {
        let keyed =
            |clause: &'a Clause| (clause, (0..clause.arity()).map(|at| clause.key(at)).collect());
        let clauses: Vec<Keyed> = clauses.take(MAX_CLAUSES + 1).map(keyed).collect();
        let keys = |column: usize| -> FxHashSet<Word> {
            clauses.iter().map(|clause| key_of(clause, column)).collect()
        };
        // The first argument is the likeliest to be bound.
        let arity = clauses.first().filter(|_| clauses.len() <= MAX_CLAUSES)?.1.len();
        let column = (0..arity).find(|&column| keys(column).len() > 1).unwrap_or(0);
        let mut keys = keys(column);
        keys.insert(Word::UNBOUND);
        let size = (2 * keys.len()).next_power_of_two();
        let mut table: Box<[(Word, Chain)]> = (0..size).map(|_| (FREE, Chain::default())).collect();
        for key in keys {
            let place = (home(key)..).map(|at| at % size).find(|&at| table[at].0 == FREE)?;
            table[place] = (key, Chain::new(&clauses, column, key));
        }
        Some(Switch { column, table, other: Chain::new(&clauses, column, FREE) })
    }

    /// The candidates for a call on these registers.
    #[inline(always)]
    pub fn chain(&self, registers: &[Word]) -> &Chain {
        if self.table.len() == 2 {
            return &self.other;
        }
        let key = registers[self.column].resolved().key();
        let mut place = home(key);
        loop {
            match &self.table[place & (self.table.len() - 1)] {
                (own, chain) if *own == key => return chain,
                (FREE, _) => return &self.other,
                _ => place += 1,
            }
        }
    }
}
