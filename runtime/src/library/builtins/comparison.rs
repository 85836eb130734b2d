//! Type tests, unification and comparison of terms.

use super::Answer;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::Machine;
use std::cmp::Ordering;

builtins! {
    Test "var"/1 = |_, [term]| Ok(term.is_var()),
    Test "nonvar"/1 = |_, [term]| Ok(term.is_nonvar()),
    Test "atom"/1 = |_, [term]| Ok(term.is_atom()),
    Test "number"/1 = |_, [term]| Ok(term.is_number()),
    Test "integer"/1 = |_, [term]| Ok(term.is_integer()),
    Test "rational"/1 = |_, [term]| Ok(term.is_integer()),
    Test "float"/1 = |_, [term]| Ok(term.is_float()),
    Test "atomic"/1 = |_, [term]| Ok(term.is_atomic()),
    Test "compound"/1 = |_, [term]| Ok(term.is_compound()),
    Test "callable"/1 = |_, [term]| Ok(term.is_callable()),
    Test "string"/1 = |_, [term]| Ok(term.is_string()),
    Test "is_list"/1 = |_, [term]| Ok(term.skip_list().1 == Word::NIL),
    Test "ground"/1 = |m, [term]| Ok(m.is_ground(term)),
    Test "acyclic_term"/1 = |m, [term]| Ok(!m.is_cyclic(term)),
    Test "cyclic_term"/1 = |m, [term]| Ok(m.is_cyclic(term)),
    Pure "="/2 = |m, [a, b]| Ok(m.unify(a, b)),
    Pure "unify_with_occurs_check"/2 = |m, [a, b]| Ok(m.unify_with_occurs_check(a, b)),
    Test "\\="/2 = |m, [a, b]| Ok(!m.unifiable(a, b)),
    Test "=="/2 = |m, [a, b]| Ok(m.identical(a, b)),
    Test "\\=="/2 = |m, [a, b]| Ok(!m.identical(a, b)),
    Test "@<"/2 = |m, [a, b]| Ok(m.order(a, b).is_lt()),
    Test "@>"/2 = |m, [a, b]| Ok(m.order(a, b).is_gt()),
    Test "@=<"/2 = |m, [a, b]| Ok(m.order(a, b).is_le()),
    Test "@>="/2 = |m, [a, b]| Ok(m.order(a, b).is_ge()),
    Test "=@="/2 = |m, [a, b]| m.is_variant(a, b),
    Test "\\=@="/2 = |m, [a, b]| Ok(!m.is_variant(a, b)?),
    Test "?="/2 = |m, [a, b]| Ok(m.identical(a, b) || !m.try_unifying(a, b).0),
    Test "same_term"/2 = |m, [a, b]| Ok(a == b || a.is_atomic() && m.identical(a, b)),
    Test "subsumes_term"/2 = subsumes,
    Pure "compare"/3 = compare,
}

impl Word {
    /// The atom `<`, `=` or `>`.
    #[inline(always)]
    pub fn of_order(order: Ordering) -> Word {
        match order {
            Ordering::Less => known!("<"),
            Ordering::Equal => known!("="),
            Ordering::Greater => known!(">"),
        }
    }
}

fn compare(m: &mut Machine, [order, a, b]: [Word; 3]) -> Answer {
    if order.is_nonvar() && ![known!("<"), known!("="), known!(">")].contains(&order) {
        return Err(if order.is_atom() {
            m.domain_error("order", order)
        } else {
            m.type_error("atom", order)
        });
    }
    Ok(m.unify_atomic(order, Word::of_order(m.order(a, b))))
}

fn subsumes(m: &mut Machine, [general, specific]: [Word; 2]) -> Answer {
    let before = m.variables(specific);
    Ok(m.tentatively(|m| {
        m.unify(general, specific)
            && before.iter().all(|variable| variable.resolved().is_var())
            && m.variables(specific).len() == before.len()
    }))
}
