//! Copying a generator for one call, with the rest of the caller's body inside it.
//!
//! ```text
//! p(L, M) :- el(k(X), L), X > M, q(X).        p(L, M) :- el'(L, M).
//! el(X, [X|_]).                          ==>  el'([k(X)|_], M) :- X > M, q(X).
//! el(X, [_|L]) :- el(X, L).                   el'([_|L], M) :- el'(L, M).
//! ```
//!
//! A generator is a small loop that may have several answers, a table of facts, `between/3`, or a
//! single clause that calls one of them. In the copy, the caller's tests run before a choice point
//! is pushed, its new variables take no cell, and its pattern is matched in line. The rest of the
//! body moves and is not repeated, so the code grows only by the generator.

use super::flatten::{Flat, FlatRule};
use super::function::Functions;
use super::unit::{Goal, ProcedureId, Rule, Unit};
use crate::ir::horn::Variables;
use crate::ir::logic::{Symbol, distinct_vars};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most term nodes in a generator, and in a pattern that moves into one.
const MAX_SIZE: usize = 48;
/// The most arguments of a copy. A choice point saves them all.
const MAX_ARITY: usize = 14;
/// How many single clauses may lie between a call and its generator.
const MAX_WRAPPERS: usize = 3;
const MAX_COPIES: usize = 300;

type Seen = FxHashSet<Var>;

/// Copies the generators that the rules of `flats` call, wherever no function would do.
pub fn fuse<'u>(unit: &'u Unit, flats: &mut Vec<Flat>, functions: &mut Functions<'u>) {
    let is_small = |flat: &Flat| {
        let rules = flat.rules.iter().map(|flat| &flat.rule);
        let goals = rules.clone().flat_map(|rule| &rule.body);
        let terms = rules.flat_map(|rule| &rule.head).chain(goals.clone().flat_map(Goal::args));
        goals.clone().all(is_plain)
            && terms.flat_map(Term::subterms).count() + goals.count() <= MAX_SIZE
    };
    let procedures = flats[..unit.procedures.len()].iter();
    let sources = procedures.map(|flat| is_small(flat).then(|| flat.rules.clone())).collect();
    let most = flats.len() + MAX_COPIES;
    let mut fuser = Fuser { unit, functions, sources, flats, most };
    let mut id = 0;
    while id < fuser.flats.len() {
        let mut rules = std::mem::take(&mut fuser.flats[id].rules);
        for FlatRule { rule, barrier } in &mut rules {
            let seen = rule.head.iter().flat_map(Term::vars).chain([*barrier]).collect();
            fuser.body(&mut rule.body, seen, fuser.flats[id].owner, &rule.variables);
        }
        fuser.flats[id].rules = rules;
        id += 1;
    }
}

struct Fuser<'a, 'u> {
    unit: &'u Unit,
    functions: &'a mut Functions<'u>,
    /// The rules of each procedure that is small enough to copy, before any has changed.
    sources: Vec<Option<Vec<FlatRule>>>,
    flats: &'a mut Vec<Flat>,
    /// The number of flats at which copying stops.
    most: usize,
}

/// A call of a generator, and what is around it.
struct Site<'a> {
    callee: ProcedureId,
    args: Vec<Term>,
    rest: &'a [Goal],
    /// The variables that occur before it.
    seen: &'a Seen,
    owner: ProcedureId,
    variables: &'a Variables,
}

/// The arguments with which a rule of `id` goes round again.
fn next_round(rule: &Rule, id: ProcedureId) -> Option<&[Term]> {
    match rule.body.last() {
        Some(Goal::Call(callee, args)) if *callee == id => Some(args),
        _ => None,
    }
}

/// Whether more goals may follow one. A choice that is no guard is last, and so is a catch.
fn is_plain(goal: &Goal) -> bool {
    match goal {
        Goal::Builtin(call) => call.name().is_none_or(|name| name != "$enter_catch"),
        Goal::Choice(_) => goal.is_guard(),
        _ => true,
    }
}

fn as_terms(vars: &[Var]) -> impl Iterator<Item = Term> + '_ {
    vars.iter().copied().map(Term::Var)
}

impl Fuser<'_, '_> {
    /// Ends a body at its first generator, with a call of the copy.
    fn body(
        &mut self,
        goals: &mut Vec<Goal>,
        mut seen: Seen,
        owner: ProcedureId,
        variables: &Variables,
    ) {
        for at in 0..goals.len() {
            if !goals[at].is_guard()
                && let Goal::Choice(choice) = &mut goals[at]
            {
                for branch in &mut choice.branches {
                    let tested = branch.condition.iter().flatten().flat_map(Goal::vars);
                    let seen = seen.iter().copied().chain(tested).collect();
                    self.body(&mut branch.body, seen, owner, variables);
                }
                return;
            }
            let rest = &goals[at + 1..];
            if self.flats.len() < self.most
                && let Some((callee, args)) = self.generator(&goals[at], rest, &seen, owner)
                && let Some(call) =
                    self.copy(&Site { callee, args, rest, seen: &seen, owner, variables })
            {
                goals.truncate(at);
                return goals.push(call);
            }
            seen.extend(goals[at].vars());
        }
    }

    /// The generator that a goal is a call of, and its arguments, if a copy is likely to pay.
    fn generator(
        &mut self,
        goal: &Goal,
        rest: &[Goal],
        seen: &Seen,
        owner: ProcedureId,
    ) -> Option<(ProcedureId, Vec<Term>)> {
        let unit = self.unit;
        let (callee, args) = match goal {
            Goal::Call(callee, args) if *callee < unit.procedures.len() => (*callee, args),
            _ if goal.is_between() && !rest.is_empty() => {
                return Some((unit.counter?, goal.args().to_vec()));
            }
            _ => return None,
        };
        let is_new = |arg: &Term| arg.as_var().is_some_and(|var| !seen.contains(&var));
        let is_pattern = |arg: &Term| !arg.args().is_empty() && !arg.is_ground();
        if unit.same_group(callee, owner) || rest.is_empty() && !args.iter().any(is_pattern) {
            return None;
        }
        let new: Vec<bool> = args.iter().map(is_new).collect();
        let wants_first = matches!(rest, [Goal::CutTo(_), ..]);
        let has_function = |fuser: &mut Self| {
            fuser
                .functions
                .attempt(callee, args, &|var| !seen.contains(&var), wants_first)
                .is_some()
        };
        if self.is_table(callee) {
            let row = |args: &[Term]| match args {
                [only] => only.clone(),
                _ => Term::compound("row", args.iter().cloned()),
            };
            let rows = unit.procedures[callee].rules.iter().map(|rule| row(&rule.head));
            (!new.contains(&false) && !has_function(self)).then_some(())?;
            return Some((unit.member?, vec![row(args), Term::list(rows)]));
        }
        let is_wanted = if self.is_loop(callee) {
            self.may_go_on(callee, &new) && (!wants_first || !has_function(self))
        } else {
            // A function gives up at a second answer, which such a loop is likely to have.
            let last = unit.procedures[callee].rules.first().and_then(|rule| rule.body.last());
            let goes_on = !wants_first && last.is_some_and(|goal| self.is_open_loop(goal));
            self.wraps_generator(callee, MAX_WRAPPERS) && (goes_on || !has_function(self))
        };
        is_wanted.then(|| (callee, args.clone()))
    }

    fn is_table(&self, id: ProcedureId) -> bool {
        !self.unit.mutates && self.unit.procedures[id].is_table()
    }

    /// Whether a procedure recurses, and only by calling itself last.
    fn is_loop(&self, id: ProcedureId) -> bool {
        let Some(rules) = &self.sources[id] else { return false };
        let rounds = rules.iter().filter(|flat| next_round(&flat.rule, id).is_some()).count();
        let inside =
            self.unit.procedures[id].callees().filter(|&own| self.unit.same_group(own, id));
        (1..rules.len()).contains(&rounds) && inside.count() == rounds
    }

    /// Whether a loop may go round again after an answer, in a call with these `new` arguments.
    fn may_go_on(&mut self, id: ProcedureId, new: &[bool]) -> bool {
        let outputs =
            self.functions.natural(id).map(|natural| self.functions[natural].mode.outputs());
        let lacks_input =
            |outputs: Vec<usize>| (0..new.len()).any(|at| new[at] && !outputs.contains(&at));
        let rules = self.unit.procedures[id].rules.iter();
        let (rounds, exits): (Vec<&Rule>, Vec<&Rule>) =
            rules.partition(|rule| next_round(rule, id).is_some());
        // Tests and cuts usually tell rules apart.
        let decides = |rule: &Rule| rule.body.iter().any(|goal| matches!(goal, Goal::Cut));
        let tests = |rule: &Rule| rule.body.iter().any(Goal::is_test);
        let overlap = |a: &Rule, b: &Rule| {
            let keys = |at: usize| Symbol::of(&a.head[at]).zip(Symbol::of(&b.head[at]));
            !(decides(a) || decides(b) || tests(a) && tests(b))
                && (0..new.len()).all(|at| new[at] || keys(at).is_none_or(|(a, b)| a == b))
        };
        outputs.is_some_and(lacks_input)
            || exits.iter().any(|exit| rounds.iter().any(|round| overlap(exit, round)))
    }

    /// Whether a goal calls a loop that may go round again after an answer, whatever is bound.
    fn is_open_loop(&mut self, goal: &Goal) -> bool {
        let Goal::Call(callee, args) = goal else { return false };
        self.is_loop(*callee) && self.may_go_on(*callee, &vec![false; args.len()])
    }

    /// Whether a procedure is a single clause that calls a generator.
    fn wraps_generator(&mut self, id: ProcedureId, depth: usize) -> bool {
        let unit = self.unit;
        let ([rule], Some(_)) = (&unit.procedures[id].rules[..], &self.sources[id]) else {
            return false;
        };
        let generates = |goal: &Goal| match goal {
            Goal::Call(callee, _) => {
                self.is_table(*callee)
                    || self.is_open_loop(goal)
                    || self.wraps_generator(*callee, depth - 1)
            }
            _ => goal.is_between(),
        };
        depth > 0 && !unit.graph.is_recursive(id) && rule.body.iter().any(generates)
    }

    /// Whether the argument at a position can move into the copy: no rule looks at it there, and
    /// the next round gets it untouched.
    fn can_move(&self, site: &Site, rules: &[FlatRule], at: usize) -> bool {
        let passes_on = |FlatRule { rule, .. }: &FlatRule| {
            let Some(var) = rule.head[at].as_var() else { return false };
            let all =
                rule.head.iter().flat_map(Term::vars).chain(rule.body.iter().flat_map(Goal::vars));
            let uses = all.filter(|own| *own == var).count();
            next_round(rule, site.callee).is_none_or(|next| next[at] == rule.head[at] && uses == 2)
        };
        let arg = &site.args[at];
        let may_repeat =
            !self.unit.mutates && (arg.is_ground() || arg.subterms().nth(MAX_SIZE).is_none());
        (arg.args().is_empty() || may_repeat) && rules.iter().all(passes_on)
    }

    fn add(&mut self, site: &Site, rules: Vec<FlatRule>) -> usize {
        let role = self.unit.procedures[site.callee].key.name.clone();
        let arity = rules[0].rule.head.len();
        self.flats.push(Flat { owner: site.owner, role: Some(role), arity, is_soft: false, rules });
        self.flats.len() - 1
    }

    /// Adds the copy for a call, and gives the call of it.
    fn copy(&mut self, site: &Site) -> Option<Goal> {
        let rules = self.sources[site.callee].clone()?;
        let (moved, kept): (Vec<usize>, Vec<usize>) =
            (0..site.args.len()).partition(|&at| self.can_move(site, &rules, at));
        let vars_at = |positions: &[usize]| -> Vec<Var> {
            positions.iter().flat_map(|&at| site.args[at].vars()).collect()
        };
        let (in_moved, in_kept) = (vars_at(&moved), vars_at(&kept));
        let in_rest = distinct_vars(site.rest.iter().flat_map(Goal::vars));
        let exists = |var: &Var| site.seen.contains(var) || in_kept.contains(var);
        let context = distinct_vars(in_moved.iter().chain(&in_rest).copied().filter(exists));
        (kept.len() + context.len() <= MAX_ARITY).then_some(())?;

        let exits = rules.iter().filter(|flat| next_round(&flat.rule, site.callee).is_none());
        let is_short = matches!(site.rest, [] | [Goal::Call(..)]);
        let mut rest = site.rest.to_vec();
        if exits.count() > 1 && !is_short {
            let is_needed = |var: &Var| exists(var) || in_moved.contains(var);
            let head: Vec<Term> = in_rest.into_iter().filter(is_needed).map(Term::Var).collect();
            let mut variables = site.variables.clone();
            let barrier = variables.fresh(Some("Barrier".into()));
            let rule = Rule { head: head.clone(), body: rest, variables, text: String::new() };
            rest = vec![Goal::Call(self.add(site, vec![FlatRule { rule, barrier }]), head)];
        }
        let id = self.flats.len();
        let arguments = |args: &[Term]| -> Vec<Term> {
            kept.iter().map(|&at| args[at].clone()).chain(as_terms(&context)).collect()
        };
        let copies = rules.iter().map(|flat| {
            let mut copy = instance(flat, site, &moved);
            copy.rule.head = arguments(&copy.rule.head);
            match copy.rule.body.last_mut() {
                Some(Goal::Call(callee, args)) if *callee == site.callee => {
                    (*callee, *args) = (id, arguments(args))
                }
                _ => copy.rule.body.extend_from_slice(&rest),
            }
            copy
        });
        Some(Goal::Call(self.add(site, copies.collect()), arguments(&site.args)))
    }
}

/// A generator's rule among the caller's variables, with the arguments at `moved` put in.
fn instance(FlatRule { rule, barrier }: &FlatRule, site: &Site, moved: &[usize]) -> FlatRule {
    let shifted = |var: Var| Var(var.0 + site.variables.count() as u32);
    let (mut values, mut body) = (FxHashMap::default(), Vec::new());
    for &at in moved {
        let value = &site.args[at];
        let first = *values.entry(rule.head[at].as_var()).or_insert(value);
        body.extend((first != value).then(|| Goal::unify(first.clone(), value.clone())));
    }
    let mut value =
        |var: Var| values.get(&Some(var)).map_or(Term::Var(shifted(var)), |&own| own.clone());
    let head = rule.head.iter().map(|arg| arg.map_vars(&mut value)).collect();
    body.extend(rule.body.iter().map(|goal| goal.map_vars(&mut value)));
    let variables =
        Variables { names: [&site.variables.names[..], &rule.variables.names].concat() };
    FlatRule {
        rule: Rule { head, body, variables, text: rule.text.clone() },
        barrier: shifted(*barrier),
    }
}
