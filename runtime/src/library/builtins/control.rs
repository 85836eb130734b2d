//! Meta-calls, exceptions, and what the library's all-solutions predicates stand on.

use super::Answer;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::control::{self, split_module};
use crate::machine::{Ball, Bindings, Machine, Numbering, Stored, cleanup};
use crate::syntax::Term;
use crate::syntax::grammar::{self, GrammarError};
use rustc_hash::FxHashSet;

builtins! {
    Test "true"/0 = |_, []| Ok(true),
    Test "otherwise"/0 = |_, []| Ok(true),
    Test "fail"/0 = |_, []| Ok(false),
    Test "false"/0 = |_, []| Ok(false),
    Control "call"/1 = control::call::<1>,
    Control "call"/2 = control::call::<2>,
    Control "call"/3 = control::call::<3>,
    Control "call"/4 = control::call::<4>,
    Control "call"/5 = control::call::<5>,
    Control "call"/6 = control::call::<6>,
    Control "call"/7 = control::call::<7>,
    Control "call"/8 = control::call::<8>,
    Control "call"/9 = control::call::<9>,
    Control "call"/10 = control::call::<10>,
    Control "call"/11 = control::call::<11>,
    Control "catch"/3 = control::catch,
    Effect "$enter_catch"/2 = |m, [catcher, recovery]| {
        m.enter_catch(catcher, recovery);
        Ok(true)
    },
    Effect "throw"/1 = throw,
    Effect "halt"/0 = |m, []| halt(m, [Word::int(0)]),
    Effect "halt"/1 = halt,
    // Code from the first release calls the next two.
    Effect "$barrier"/1 = |m, [barrier]| Ok(m.unify_atomic(barrier, m.barrier())),
    Effect "$cut_to"/1 = cut_to,
    Control "$watch"/3 = cleanup::watch,
    Effect "$unwatch"/2 = unwatch,
    Effect "$open_bag"/1 = open_bag,
    Effect "$open_bag"/2 = open_bag_for,
    Effect "$add_to_bag"/2 = add_to_bag,
    Effect "$close_bag"/2 = close_bag,
    Pure "$free_variables"/4 = free_variables,
    Pure "$grammar_body"/4 = grammar_body,
    Pure "dcg_translate_rule"/2 = grammar_rule,
}

fn throw(m: &mut Machine, [ball]: [Word; 1]) -> Answer {
    Err(if ball.is_var() { m.instantiation_error() } else { m.throw(ball) })
}

fn halt(m: &mut Machine, [status]: [Word; 1]) -> Answer {
    m.require_access("halt")?;
    let status = m.expect_int(status)?;
    Err(m.raise(Ball::Halt(status as i32)))
}

/// Cuts back to a `'$barrier'`, if that choice point is still there.
fn cut_to(m: &mut Machine, [barrier]: [Word; 1]) -> Answer {
    let found = m.choice.and_older().find(|choice| choice.to_word() == barrier);
    Ok(found.map(|choice| m.prune_to(choice)).is_some())
}

/// `outcome` is `true` if the goal of a `'$watch'` has left no choice point.
fn unwatch(m: &mut Machine, [mark, outcome]: [Word; 2]) -> Answer {
    let is_done = m.unwatch(mark);
    Ok(m.unify_atomic(outcome, if is_done { known!("true") } else { known!("false") }))
}

fn open_bag(m: &mut Machine, [bag]: [Word; 1]) -> Answer {
    m.session.bags.push(Stored::list());
    m.unify_count(bag, m.session.bags.len() - 1)
}

/// As `'$open_bag'/1`, after ISO's check of the list that is to hold the answers.
fn open_bag_for(m: &mut Machine, [list, bag]: [Word; 2]) -> Answer {
    if m.is_iso {
        m.expect_partial_list(list)?;
    }
    open_bag(m, [bag])
}

fn add_to_bag(m: &mut Machine, [bag, term]: [Word; 2]) -> Answer {
    let index = m.expect_count(bag)?;
    let Some(mut stored) = m.session.bags.get_mut(index).map(std::mem::take) else {
        return Ok(false);
    };
    stored.push(m, term);
    let fits = m.has_room_for(stored.size());
    m.session.bags[index] = stored;
    if fits { Ok(true) } else { Err(m.out_of_memory()) }
}

fn close_bag(m: &mut Machine, [bag, list]: [Word; 2]) -> Answer {
    let index = m.expect_count(bag)?.min(m.session.bags.len());
    let Some(stored) = m.session.bags.drain(index..).next() else { return Ok(false) };
    let found = m.load(&stored)?;
    Ok(m.unify(list, found))
}

/// The goal of `bagof/3` without its quantifiers, and the list of its free variables.
fn free_variables(m: &mut Machine, [template, quantified, goal, free]: [Word; 4]) -> Answer {
    let mut bound: FxHashSet<Word> = m.variables(template).into_iter().collect();
    let (mut module, mut inner) = split_module(quantified);
    let mut quantifiers = FxHashSet::default();
    while let Some([variables, body]) = inner.match_functor(known!("^" / 2)) {
        if !quantifiers.insert(inner) {
            return Err(m.representation_error("acyclic_term"));
        }
        bound.extend(m.variables(variables));
        let (own, plain) = split_module(body);
        (module, inner) = (own.or(module), plain);
    }
    // A quantifier inside a conjunction, a disjunction or a condition also hides its variables.
    let mut pending = vec![inner];
    while let Some(part) = pending.pop().map(|part| split_module(part).1) {
        let is_control = [
            known!("," / 2),
            known!(";" / 2),
            known!("->" / 2),
            known!("*->" / 2),
            known!("^" / 2),
        ];
        if is_control.contains(&part.key()) && quantifiers.insert(part) {
            let [left, right] = part.fields();
            if part.key() == known!("^" / 2) {
                bound.extend(m.variables(left))
            } else {
                pending.push(left)
            }
            pending.push(right);
        }
    }
    let mut variables = m.variables(inner);
    variables.retain(|variable| !bound.contains(variable));
    let inner = m.in_module(module, inner);
    Ok(m.unify(goal, inner) && m.unify_list(free, &variables)?)
}

/// Runs a translation of the grammar module on heap terms, and unifies `result` with its outcome.
fn translate<const N: usize>(
    m: &mut Machine,
    inputs: [Word; N],
    result: Word,
    translation: impl FnOnce([Term; N], &mut u32) -> Result<Term, GrammarError>,
) -> Answer {
    let mut numbering = Numbering::default();
    let mut terms = [const { Term::nil() }; N];
    for (term, input) in terms.iter_mut().zip(inputs) {
        if m.is_cyclic(input) {
            return Err(m.representation_error("acyclic_term"));
        }
        *term = m.export(input, &mut numbering)?;
    }
    let outcome = translation(terms, &mut (numbering.words.len() as u32));
    let mut bindings: Bindings = (0..).zip(numbering.words).collect();
    let (expected, term) = match outcome {
        Ok(term) => return m.import(&term, &mut bindings).map(|term| m.unify(result, term)),
        Err(GrammarError::Unbound) => return Err(m.instantiation_error()),
        Err(GrammarError::NotCallable(term)) => ("callable", term),
        Err(GrammarError::NotList(term)) => ("list", term),
    };
    let culprit = m.import(&term, &mut bindings)?;
    Err(m.type_error(expected, culprit))
}

/// `goal` parses `body` between two lists, which are not bound yet.
fn grammar_body(m: &mut Machine, [body, start, end, goal]: [Word; 4]) -> Answer {
    translate(m, [body, start, end], goal, |[body, start, end], next| {
        grammar::translate_body(&body, &start, &end, next)
    })
}

fn grammar_rule(m: &mut Machine, [rule, clause]: [Word; 2]) -> Answer {
    let arrow = m.atom("-->").with_arity(2);
    let Some(parts) = rule.match_functor(arrow) else { return Ok(false) };
    translate(m, parts, clause, |[head, body], next| grammar::translate_rule(&head, &body, next))
}
