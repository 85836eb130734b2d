//! What follows partial deduction: a definition that merely copies a predicate gives way to it, one
//! that is small or called once is inlined, and dead clauses and redundant arguments go.

use super::control::{Control, and, conjuncts, failure, leaves};
use super::define::{Definition, Specialiser, callee, name};
use super::resultant::are_open;
use super::source::{Procedure, Purity, Role, Rule};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::{Matcher, Symbol, distinct_vars, is_variant};
use hornpipe_runtime::syntax::{Term, Var, deep};
use indexmap::IndexSet;
use std::rc::Rc;

/// The specialised predicates.
pub(super) struct Residual {
    pub definitions: Vec<Definition>,
    /// Whether each is the same as the predicate that it was made from.
    is_copy: Vec<bool>,
}

/// `term` with `change` applied to each call of a definition, inside goal arguments too.
pub(super) fn map_calls(term: &Term, change: &impl Fn(usize, &[Term]) -> Term) -> Term {
    match (callee(term), term.name()) {
        (Some(index), _) => change(index, term.args()),
        (None, Some(name)) if calls(term).next().is_some() => Term::compound(
            name.clone(),
            term.args().iter().map(|arg| deep(|| map_calls(arg, change))),
        ),
        _ => term.clone(),
    }
}

/// The definitions that `body` calls, with repeats.
fn calls(body: &Term) -> impl Iterator<Item = usize> {
    body.subterms().filter_map(callee)
}

fn reached<'a>(
    definitions: &[Definition],
    goals: impl IntoIterator<Item = &'a Term>,
) -> IndexSet<usize> {
    let mut found = IndexSet::new();
    let mut pending: Vec<usize> = goals.into_iter().flat_map(calls).collect();
    pending.reverse();
    while let Some(index) = pending.pop() {
        if found.insert(index) {
            let callees: Vec<usize> =
                definitions[index].rules.iter().flat_map(|rule| calls(&rule.body)).collect();
            pending.extend(callees.into_iter().rev());
        }
    }
    found
}

impl Residual {
    /// The definitions that `goals` lead to, each before those that it calls first.
    pub fn reached<'a>(&self, goals: impl IntoIterator<Item = &'a Term>) -> IndexSet<usize> {
        reached(&self.definitions, goals)
    }

    /// The call that stands for `goal`, which `root` defines, unless that would change nothing.
    pub fn call(&self, root: usize, goal: &Term) -> Option<Term> {
        let call =
            Term::compound(name(root), distinct_vars(goal.vars()).into_iter().map(Term::Var));
        if let [Rule { head, body, .. }] = &self.definitions[root].rules[..]
            && are_open(head.args())
            && !are_open(goal.args())
            && callee(body).is_some()
            && body.vars().all(|var| head.vars().any(|other| other == var))
        {
            let mut matcher = Matcher::new();
            matcher.matches(head, &call);
            return Some(matcher.apply(body));
        }
        (!self.is_copy[root]).then_some(call)
    }
}

pub(super) fn tidy(mut specialiser: Specialiser, roots: &[usize]) -> Residual {
    let is_copy = drop_copies(&mut specialiser);
    let source = &mut specialiser.unfolder.source;
    for (index, definition) in specialiser.definitions.iter().enumerate() {
        let purity = source.purity_of(&and(definition.calls.clone()));
        source.purity.insert(key(index, definition), purity);
    }
    drop_hopeless(&mut specialiser);
    let goals: Vec<Term> = roots.iter().map(|&root| Term::Atom(name(root))).collect();
    for _ in 0..2 {
        inline(&mut specialiser, &goals, |rules, _| is_trivial(rules));
        inline(&mut specialiser, &goals, |rules, uses| uses == 1 || rules.is_empty());
    }
    let mut definitions = specialiser.definitions;
    drop_redundant_arguments(&mut definitions, roots);
    put_keys_first(&mut definitions, roots);
    for (index, definition) in
        definitions.iter_mut().enumerate().filter(|(_, own)| own.rules.is_empty())
    {
        let arity = definition.parameters.len();
        let head = Term::compound(name(index), (0..arity as u32).map(Term::var));
        definition.rules.push(Rule { head, body: failure(), names: vec![None; arity] });
    }
    Residual { definitions, is_copy }
}

fn key(index: usize, definition: &Definition) -> PredicateKey {
    PredicateKey::new(name(index), definition.parameters.len())
}

fn update_bodies(definitions: &mut [Definition], change: &impl Fn(usize, &[Term]) -> Term) {
    for rule in definitions.iter_mut().flat_map(|definition| &mut definition.rules) {
        rule.body = map_calls(&rule.body, change);
    }
}

fn update_rules(definitions: &mut [Definition], change: &impl Fn(usize, &[Term]) -> Term) {
    update_bodies(definitions, change);
    for rule in definitions.iter_mut().flat_map(|definition| &mut definition.rules) {
        rule.head = map_calls(&rule.head, change);
    }
}

/// Calls the original predicate where a definition has come to the very same clauses.
fn drop_copies(Specialiser { definitions, unfolder, .. }: &mut Specialiser) -> Vec<bool> {
    let original = |definition: &Definition| match &definition.calls[..] {
        [call] if are_open(call.args()) && call.args().len() == definition.parameters.len() => {
            call.name().cloned()
        }
        _ => None,
    };
    let mut originals: Vec<_> = definitions.iter().map(original).collect();
    loop {
        let known = originals.clone();
        let restore = |index: usize, args: &[Term]| {
            Term::compound(known[index].clone().unwrap_or_else(|| name(index)), args.to_vec())
        };
        let is_same = |(new, old): (&Rule, &Rule)| {
            let restored =
                Term::cons(map_calls(&new.head, &restore), map_calls(&new.body, &restore));
            is_variant(&restored, &Term::cons(old.head.clone(), old.body.clone()))
        };
        for (definition, original) in definitions.iter().zip(&mut originals) {
            let old =
                unfolder.source.procedure(&definition.calls[0]).map_or(&[][..], |own| &own.rules);
            original.take_if(|_| {
                old.len() != definition.rules.len()
                    || !definition.rules.iter().zip(old).all(is_same)
            });
        }
        if known == originals {
            update_bodies(definitions, &restore);
            return originals.iter().map(Option::is_some).collect();
        }
    }
}

/// Empties the definitions that have no effect, and whose every clause leads to another of them.
fn drop_hopeless(Specialiser { definitions, unfolder, .. }: &mut Specialiser) {
    let is_loud =
        |(index, definition)| unfolder.source.purity[&key(index, definition)] == Purity::Loud;
    let mut may_succeed: Vec<bool> = definitions.iter().enumerate().map(is_loud).collect();
    loop {
        let known = may_succeed.clone();
        for (index, definition) in definitions.iter().enumerate().rev() {
            let passes = |goal: &Term| callee(goal).is_none_or(|index| may_succeed[index]);
            may_succeed[index] |=
                definition.rules.iter().any(|rule| conjuncts(&rule.body).iter().all(passes));
        }
        if known == may_succeed {
            break;
        }
    }
    let hopeless = definitions.iter_mut().zip(may_succeed).filter(|(_, may_succeed)| !may_succeed);
    hopeless.for_each(|(definition, _)| definition.rules.clear());
}

fn is_trivial(rules: &[Rule]) -> bool {
    match rules {
        [] => true,
        [only] => leaves(&only.body).len() == 1 && Control::of(&only.body).is_none(),
        _ => false,
    }
}

/// Unfolds the definitions that are `chosen`, given their clauses and how often they are called.
fn inline(specialiser: &mut Specialiser, goals: &[Term], chosen: impl Fn(&[Rule], usize) -> bool) {
    let live = reached(&specialiser.definitions, goals);
    let mut uses = vec![0; specialiser.definitions.len()];
    let bodies =
        live.iter().flat_map(|&index| &specialiser.definitions[index].rules).map(|rule| &rule.body);
    bodies.chain(goals).flat_map(calls).for_each(|index| uses[index] += 1);
    let offer = |specialiser: &mut Specialiser, index: usize| {
        let definition = &specialiser.definitions[index];
        let is_recursive =
            definition.rules.iter().any(|rule| calls(&rule.body).any(|other| other == index));
        if chosen(&definition.rules, uses[index]) && !is_recursive {
            let procedure = Procedure { rules: definition.rules.clone(), role: Role::Made };
            specialiser
                .unfolder
                .source
                .procedures
                .insert(key(index, definition), Rc::new(procedure));
        }
    };
    specialiser.unfolder.source.procedures.clear();
    specialiser.unfolder.steps = specialiser.budget;
    for &index in live.iter().rev() {
        let rules = std::mem::take(&mut specialiser.definitions[index].rules);
        specialiser.definitions[index].rules = specialiser.unfolded(&rules);
        offer(specialiser, index);
    }
}

/// Drops each argument that is only ever passed on to such arguments (Leuschel and Sørensen, 1996).
fn drop_redundant_arguments(definitions: &mut [Definition], roots: &[usize]) {
    let all =
        |(index, own): (usize, &Definition)| vec![roots.contains(&index); own.parameters.len()];
    let mut is_used: Vec<Vec<bool>> = definitions.iter().enumerate().map(all).collect();
    loop {
        let known = is_used.clone();
        let filter = |index: usize, args: &[Term]| {
            let used = args.iter().zip(&known[index]).filter(|(_, is_used)| **is_used);
            Term::compound(name(index), used.map(|(arg, _)| arg.clone()))
        };
        for (definition, is_used) in definitions.iter().zip(&mut is_used) {
            for Rule { head, body, .. } in &definition.rules {
                let others: Vec<Var> = head.vars().chain(map_calls(body, &filter).vars()).collect();
                for (arg, is_used) in head.args().iter().zip(is_used.iter_mut()) {
                    *is_used |= arg
                        .as_var()
                        .is_none_or(|var| others.iter().filter(|other| **other == var).count() > 1);
                }
            }
        }
        if known == is_used {
            update_rules(definitions, &filter);
            for (definition, is_used) in definitions.iter_mut().zip(&known) {
                let mut is_used = is_used.iter();
                definition.parameters.retain(|_| is_used.next() == Some(&true));
            }
            return;
        }
    }
}

/// Moves an argument that tells the clauses apart to the front, where every system indexes, unless
/// the first one does so.
fn put_keys_first(definitions: &mut [Definition], roots: &[usize]) {
    let key = |(index, Definition { rules, parameters, .. }): (usize, &Definition)| {
        let column = |position: usize| rules.iter().map(move |rule| &rule.head.args()[position]);
        let is_key = |&position: &usize| {
            let symbols: Option<IndexSet<Symbol>> = column(position).map(Symbol::of).collect();
            symbols.is_some_and(|symbols| symbols.len() > 1)
        };
        let is_idle = !roots.contains(&index)
            && !parameters.is_empty()
            && column(0).all(|arg| arg.as_var().is_some());
        (0..parameters.len()).find(is_key).filter(|_| is_idle)
    };
    let keys: Vec<Option<usize>> = definitions.iter().enumerate().map(key).collect();
    let reorder = |index: usize, args: &[Term]| {
        let mut args = args.to_vec();
        keys[index].into_iter().for_each(|key| args[..=key].rotate_right(1));
        Term::compound(name(index), args)
    };
    update_rules(definitions, &reorder);
}
