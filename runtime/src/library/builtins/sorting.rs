//! Sorting lists by the standard order.

use super::Answer;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::{Machine, Raised};

builtins! {
    Pure "sort"/2 = |m, args| sort_by(m, args, Order::Ascending, true, whole),
    Pure "msort"/2 = |m, args| sort_by(m, args, Order::Ascending, false, whole),
    Pure "keysort"/2 = |m, args| sort_by(m, args, Order::Ascending, false, pair_key),
    Pure "sort"/4 = sort_on_argument,
}

#[derive(Clone, Copy, PartialEq)]
enum Order {
    Ascending,
    Descending,
}

fn whole(_: &mut Machine, item: Word) -> Result<Word, Raised> {
    Ok(item)
}

fn pair_key(m: &mut Machine, item: Word) -> Result<Word, Raised> {
    item.match_functor(known!("-" / 2)).map(|[key, _]| key).ok_or_else(|| m.expected("pair", item))
}

struct Keyed {
    /// A number whose order agrees with that of the keys, wherever two differ.
    prefix: u64,
    key: Word,
    item: Word,
}

/// Gives finite keys their prefixes, if they all start with the same functors and then with an
/// integer, or all with an atom or a string. Sorting by those follows no pointers.
fn abridge_keys(m: &Machine, keyed: &mut [Keyed], order: Order) -> bool {
    let first_argument = |term: Word| term.arguments().0.get().resolved();
    let path = std::iter::successors(Some(keyed[0].key), |&term| {
        term.is_compound().then(|| first_argument(term))
    });
    let path: Vec<Word> = path.map(Word::key).collect();
    let Some((&model, functors)) = path.split_last() else { return false };
    let start = |text: &str| {
        u64::from_be_bytes(std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)))
    };
    let prefix = |key: Word| {
        let enter =
            |term: Word, functor: &Word| (term.key() == *functor).then(|| first_argument(term));
        let leaf = functors.iter().try_fold(key, enter).filter(|leaf| leaf.tag() == model.tag())?;
        let ascending = match leaf.small() {
            Some(value) => value as u64 ^ 1 << 63,
            None if leaf.is_atom() => start(m.atoms.text(leaf)),
            None => start(leaf.as_string()?),
        };
        Some(if order == Order::Ascending { ascending } else { !ascending })
    };
    let is_done =
        keyed.iter_mut().all(|own| prefix(own.key).map(|found| own.prefix = found).is_some());
    if !is_done {
        keyed.iter_mut().for_each(|own| own.prefix = 0);
    }
    is_done
}

/// A stable sort. With `distinct`, only the first item with each key stays.
fn sort_by(
    m: &mut Machine,
    [list, sorted]: [Word; 2],
    order: Order,
    distinct: bool,
    key_of: impl Fn(&mut Machine, Word) -> Result<Word, Raised>,
) -> Answer {
    let items = m.expect_list(list)?.into_iter();
    if m.is_iso {
        m.expect_partial_list(sorted)?;
        sorted
            .elements()
            .filter(|item| item.is_nonvar())
            .try_for_each(|item| key_of(m, item).map(drop))?;
    }
    let mut keyed = Vec::with_capacity(items.len());
    for item in items {
        keyed.push(Keyed { prefix: 0, key: key_of(m, item)?, item });
    }
    // Cyclic terms have no total order, and the standard sort may then panic on a long list.
    const ALWAYS_SAFE: usize = 20;
    let is_cyclic = |own: &Keyed| own.key.is_compound() && m.is_cyclic(own.key);
    if keyed.len() > ALWAYS_SAFE && keyed.iter().any(is_cyclic) {
        return Err(m.representation_error("acyclic_term"));
    }
    let compare = |a: &Keyed, b: &Keyed| match order {
        Order::Ascending => m.order(a.key, b.key),
        Order::Descending => m.order(b.key, a.key),
    };
    if keyed.len() > ALWAYS_SAFE && abridge_keys(m, &mut keyed, order) {
        keyed.sort_by_key(|own| own.prefix);
        keyed.chunk_by_mut(|a, b| a.prefix == b.prefix).for_each(|run| run.sort_by(compare));
    } else {
        keyed.sort_by(compare);
    }
    if distinct {
        keyed.dedup_by(|a, b| a.prefix == b.prefix && m.identical(a.key, b.key));
    }
    m.unify_list(sorted, &keyed.into_iter().map(|own| own.item).collect::<Vec<Word>>())
}

fn sort_on_argument(m: &mut Machine, [key, order, list, sorted]: [Word; 4]) -> Answer {
    let position = m.expect_count(key)?;
    let (direction, distinct) = match m.expect_atom(order)?.as_str() {
        "@<" | "<" => (Order::Ascending, true),
        "@=<" | "=<" => (Order::Ascending, false),
        "@>" | ">" => (Order::Descending, true),
        "@>=" | ">=" => (Order::Descending, false),
        _ => return Err(m.domain_error("order", order)),
    };
    sort_by(m, [list, sorted], direction, distinct, |m, item| {
        match item.argument_cell(position as i64) {
            _ if position == 0 => Ok(item),
            Some(cell) => Ok(cell.get().resolved()),
            None if item.is_compound() => {
                Err(m.worded_error("existence_error", &["argument"], &[key, item]))
            }
            None => Err(m.expected("compound", item)),
        }
    })
}
