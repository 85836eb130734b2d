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
    let mut keyed =
        items.map(|item| Ok((key_of(m, item)?, item))).collect::<Result<Vec<_>, _>>()?;
    // Cyclic terms have no total order, and the standard sort may then panic on a long list.
    const ALWAYS_SAFE: usize = 20;
    let is_cyclic = |&(key, _): &(Word, Word)| key.is_compound() && m.is_cyclic(key);
    if keyed.len() > ALWAYS_SAFE && keyed.iter().any(is_cyclic) {
        return Err(m.representation_error("acyclic_term"));
    }
    match order {
        Order::Ascending => keyed.sort_by(|a, b| m.order(a.0, b.0)),
        Order::Descending => keyed.sort_by(|a, b| m.order(b.0, a.0)),
    }
    if distinct {
        keyed.dedup_by(|a, b| m.identical(a.0, b.0));
    }
    m.unify_list(sorted, &keyed.into_iter().map(|(_, item)| item).collect::<Vec<Word>>())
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
