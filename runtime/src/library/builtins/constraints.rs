//! The predicates of `library(clpfd)` that the solver answers itself.

use super::Answer;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::library::fd::labeling::Selection;
use crate::library::fd::{Domain, Int, Outcome, Solver, Stop, solve};
use crate::machine::Machine;
use crate::machine::arith::{Binary, Comparison};

builtins! {
    Effect "#="/2 = |m, sides| compare(m, Comparison::Equal, sides),
    Effect "#\\="/2 = |m, sides| compare(m, Comparison::Unequal, sides),
    Effect "#<"/2 = |m, sides| compare(m, Comparison::Less, sides),
    Effect "#>"/2 = |m, sides| compare(m, Comparison::Greater, sides),
    Effect "#=<"/2 = |m, sides| compare(m, Comparison::AtMost, sides),
    Effect "#>="/2 = |m, sides| compare(m, Comparison::AtLeast, sides),
    Effect "#<==>"/2 = |m, parts| formula(m, "#<==>", &parts),
    Effect "#==>"/2 = |m, parts| formula(m, "#==>", &parts),
    Effect "#<=="/2 = |m, parts| formula(m, "#<==", &parts),
    Effect "#\\/"/2 = |m, parts| formula(m, "#\\/", &parts),
    Effect "#/\\"/2 = |m, parts| formula(m, "#/\\", &parts),
    Effect "#\\"/2 = |m, parts| formula(m, "#\\", &parts),
    Effect "#\\"/1 = |m, parts| formula(m, "#\\", &parts),
    Effect "$fd_in"/2 = restrict_all,
    Effect "$fd_global"/1 = |m, [goal]| solve(m, |solver| solver.post_global(goal)),
    Effect "$fd_unified"/2 = |m, [state, other]| solve(m, |solver| solver.unified(state, other)),
    Effect "$fd_resume"/1 = resume,
    Effect "$fd_goals"/2 = goals,
    Effect "$fd_select"/4 = select,
    Effect "$fd_finite"/1 = check_finite,
    Effect "$fd_fix"/2 = |m, [term, value]| solve(m, |own| own.fix(term, &Int::of(value))),
    Effect "$fd_remove"/2 = |m, [term, value]| solve(m, |own| own.remove(term, &Int::of(value))),
    Effect "$fd_set"/3 = set,
    Effect "fd_inf"/2 = |m, [term, low]| describe(m, low, |own| Ok(own.bounds(term)?.0)),
    Effect "fd_sup"/2 = |m, [term, high]| describe(m, high, |own| Ok(own.bounds(term)?.1)),
    Effect "fd_size"/2 = |m, [term, size]| describe(m, size, |own| Ok(own.domain(term)?.size())),
    Effect "fd_degree"/2 = degree,
    Effect "fd_dom"/2 = domain,
}

/// The value of a small sum or product of small integers, which needs no solver.
fn known_value(term: Word, depth: usize) -> Option<i64> {
    let term = term.resolved();
    let operator = match term.key() {
        key if key == known!("+" / 2) => Binary::Add,
        key if key == known!("-" / 2) => Binary::Subtract,
        key if key == known!("*" / 2) => Binary::Multiply,
        _ => return term.small(),
    };
    let ([a, b], depth) = (term.fields(), depth.checked_sub(1)?);
    operator.on_ints(known_value(a, depth)?, known_value(b, depth)?)
}

fn compare(m: &mut Machine, comparison: Comparison, sides: [Word; 2]) -> Answer {
    let is_plain =
        |term: Word| comparison == Comparison::Equal && term.is_var() && !m.is_attributed(term);
    let (variable, value) = match sides.map(|side| known_value(side, 4)) {
        [Some(a), Some(b)] => return Ok(comparison.holds(Some(a.cmp(&b)))),
        [None, Some(value)] if is_plain(sides[0]) => (sides[0], value),
        [Some(value), None] if is_plain(sides[1]) => (sides[1], value),
        _ => return solve(m, |solver| solver.compare(comparison, sides)),
    };
    let value = m.integer(value)?;
    m.bind(variable, value);
    Ok(true)
}

fn formula(m: &mut Machine, name: &str, parts: &[Word]) -> Answer {
    let formula = m.compound(name, parts);
    solve(m, |solver| solver.reify(formula, Word::int(1), 0))
}

fn restrict_all(m: &mut Machine, [terms, domain]: [Word; 2]) -> Answer {
    let (terms, domain) = (m.expect_list(terms)?, Domain::parse(m, domain)?);
    solve(m, |solver| terms.iter().try_for_each(|&term| solver.restrict(term, &domain)))
}

fn resume(m: &mut Machine, [state]: [Word; 1]) -> Answer {
    solve(m, |solver| {
        solver.resume(state);
        Ok(())
    })
}

/// Unifies `result` with what `find` gives.
fn answer(
    m: &mut Machine,
    result: Word,
    find: impl FnOnce(&mut Solver) -> Outcome<Word>,
) -> Answer {
    let mut found = Word::NIL;
    Ok(solve(m, |solver| find(solver).map(|word| found = word))? && m.unify(result, found))
}

fn describe(
    m: &mut Machine,
    result: Word,
    find: impl FnOnce(&mut Solver) -> Outcome<Int>,
) -> Answer {
    answer(m, result, |solver| Ok(find(solver)?.to_term(solver.m)?))
}

fn domain(m: &mut Machine, [term, domain]: [Word; 2]) -> Answer {
    answer(m, domain, |solver| Ok(solver.domain(term)?.to_term(solver.m)?))
}

fn degree(m: &mut Machine, [term, degree]: [Word; 2]) -> Answer {
    describe(m, degree, |solver| {
        solver.value(term)?;
        Ok(Int::Small(solver.state(term).map_or(0, |state| state.propagators().count() as i64)))
    })
}

fn goals(m: &mut Machine, [variable, goals]: [Word; 2]) -> Answer {
    answer(m, goals, |solver| {
        let goals = solver.goals(variable)?;
        Ok(solver.m.list(&goals)?)
    })
}

/// Fails if the list has no variable.
fn select(m: &mut Machine, [selection, list, variable, rest]: [Word; 4]) -> Answer {
    let (selection, mut left) = (Selection::named(&m.expect_atom(selection)?), list);
    let found = answer(m, variable, |solver| {
        let [variable, rest] = solver.select(selection, list)?.ok_or(Stop::Fail)?;
        left = rest;
        Ok(variable)
    });
    Ok(found? && m.unify(rest, left))
}

/// Raises an error unless each of a list's terms has finitely many values.
fn check_finite(m: &mut Machine, [terms]: [Word; 1]) -> Answer {
    let terms = m.expect_list(terms)?;
    solve(m, |solver| {
        terms.iter().try_for_each(|&term| match solver.bounds(term)? {
            (low, high) if low.is_finite() && high.is_finite() => Ok(()),
            _ => Err(solver.m.instantiation_error().into()),
        })
    })
}

/// A domain in its normal form, or with `complement` all other integers.
fn set(m: &mut Machine, [operation, domain, result]: [Word; 3]) -> Answer {
    let domain = Domain::parse(m, domain)?;
    let domain =
        if m.expect_atom(operation)? == "complement" { domain.complement() } else { domain };
    let term = domain.to_term(m)?;
    Ok(m.unify(result, term))
}
