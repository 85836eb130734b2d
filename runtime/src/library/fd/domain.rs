//! Sets of integers as intervals, outside the heap.

use super::int::{Int, ONE, ZERO};
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::{Machine, Raised};

/// The least and the greatest of some integers.
pub type Interval = (Int, Int);

/// Intervals in ascending order, with a gap between any two.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain(pub Vec<Interval>);

/// The intervals of a domain on the heap, which is `t(Low, High, Low, High, ...)`.
pub fn intervals(domain: Word) -> impl DoubleEndedIterator<Item = [Word; 2]> {
    let (first, count) = domain.arguments();
    (0..count / 2).map(move |index| first.plus(2 * index).read())
}

impl Domain {
    pub fn all() -> Domain {
        Domain(vec![(Int::Inf, Int::Sup)])
    }

    /// The union of any intervals. Empty ones are left out.
    pub fn union(parts: impl IntoIterator<Item = Interval>) -> Domain {
        let has_members =
            |(low, high): &Interval| low <= high && *low != Int::Sup && *high != Int::Inf;
        let mut parts: Vec<Interval> = parts.into_iter().filter(has_members).collect();
        parts.sort_unstable();
        parts.dedup_by(|next, kept| {
            let touches = next.0 <= &kept.1 + &ONE;
            if touches && next.1 > kept.1 {
                kept.1 = next.1.clone();
            }
            touches
        });
        Domain(parts)
    }

    pub fn of_values(values: impl IntoIterator<Item = Int>) -> Domain {
        Domain::union(values.into_iter().map(|value| (value.clone(), value)))
    }

    /// The domain that is on the heap.
    pub fn load(domain: Word) -> Domain {
        Domain(intervals(domain).map(|[low, high]| (Int::of(low), Int::of(high))).collect())
    }

    /// Puts it on the heap.
    pub fn store(&self, m: &mut Machine) -> Result<Word, Raised> {
        m.reserve(2 * self.0.len())?;
        let bounds = self.0.iter().flat_map(|(low, high)| [low, high]);
        let words: Result<Vec<Word>, Raised> = bounds.map(|bound| bound.to_word(m)).collect();
        Ok(m.apply(known!("t"), &words?))
    }

    pub fn intersection(&self, other: &Domain) -> Domain {
        let (mut common, mut mine, mut theirs) = (Vec::new(), &self.0[..], &other.0[..]);
        while let ([a, ..], [b, ..]) = (mine, theirs) {
            let (low, high) = ((&a.0).max(&b.0), (&a.1).min(&b.1));
            common.extend((low <= high).then(|| (low.clone(), high.clone())));
            if a.1 < b.1 { mine = &mine[1..] } else { theirs = &theirs[1..] }
        }
        Domain(common)
    }

    pub fn complement(&self) -> Domain {
        let lows = [Int::Inf].into_iter().chain(self.0.iter().map(|(_, high)| high + &ONE));
        Domain::union(lows.zip(self.0.iter().map(|(low, _)| low - &ONE).chain([Int::Sup])))
    }

    pub fn negated(&self) -> Domain {
        Domain(self.0.iter().rev().map(|(low, high)| (-high, -low)).collect())
    }

    pub fn shifted(&self, by: &Int) -> Domain {
        Domain(self.0.iter().map(|(low, high)| (low + by, high + by)).collect())
    }

    /// It and its negation together.
    pub fn mirrored(&self) -> Domain {
        Domain::union(self.negated().0.into_iter().chain(self.0.iter().cloned()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn size(&self) -> Int {
        self.0.iter().fold(ZERO, |size, (low, high)| &(&size + &(high - low)) + &ONE)
    }

    /// Reads `Low..High`, an integer, or a union of those with `\/`.
    pub fn parse(m: &mut Machine, whole: Word) -> Result<Domain, Raised> {
        let (mut parts, mut pending, mut count) = (Vec::new(), vec![whole.resolved()], 0);
        while let Some(term) = pending.pop() {
            count += 1;
            if term.is_var() {
                return Err(m.instantiation_error());
            }
            let bound = |own: Word, infinite: Int, name: &str| {
                let is_named = own.is_atom() && m.atoms.text(own) == name;
                Int::of_term(own).or(is_named.then_some(infinite))
            };
            let is_binary = term.arguments().1 == 2 && !m.is_endless_at(count, whole);
            let name = if is_binary { m.atoms.text(term.key().name()) } else { "" };
            let part = match name {
                "\\/" => {
                    pending.extend(term.args());
                    continue;
                }
                ".." if term.args().any(Word::is_var) => return Err(m.instantiation_error()),
                ".." => {
                    let [low, high] = term.fields().map(Word::resolved);
                    bound(low, Int::Inf, "inf").zip(bound(high, Int::Sup, "sup"))
                }
                _ => Int::of_term(term).map(|value| (value.clone(), value)),
            };
            parts.push(part.ok_or_else(|| m.domain_error("clpfd_domain", whole))?);
        }
        Ok(Domain::union(parts))
    }

    /// The term that `parse` reads.
    pub fn to_term(&self, m: &mut Machine) -> Result<Word, Raised> {
        let mut whole = None;
        for (low, high) in if self.is_empty() { &[(ONE, ZERO)] } else { &self.0[..] } {
            m.reserve(6)?;
            let ends = [low.to_term(m)?, high.to_term(m)?];
            let is_single = low == high && self.0.len() > 1;
            let part = if is_single { ends[0] } else { m.compound("..", &ends) };
            whole = Some(whole.map_or(part, |before| m.compound("\\/", &[before, part])));
        }
        Ok(whole.unwrap_or(Word::NIL))
    }
}
