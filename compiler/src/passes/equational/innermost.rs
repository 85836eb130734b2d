//! Innermost rewriting as a Horn program: the arguments first, from left to right, and then the
//! first rule that applies. It makes no choice, so it leaves no choice point.

use super::names::Names;
use super::tree::{Bindings, Knowledge, Subject, Tree};
use super::{evaluation, operator_directives, overlaps, unravel};
use crate::analysis::laws::{self, Role};
use crate::ir::diagnostic::Span;
use crate::ir::equational::sorts;
use crate::ir::equational::system::{Rule, System};
use crate::ir::horn::{Clause, Goal, Predicate, PredicateKey, Program, Query, Variables};
use hornpipe_runtime::syntax::{Atom, Term, Var};
use rustc_hash::FxHashSet;

/// The most tests in one clause. Further rules go to a predicate that it calls when none applies.
const MAX_TESTS: usize = 600;

/// The name of the ball that holds a stuck call.
pub const STUCK: &str = "$stuck";

/// What becomes of a call to which no rule applies.
#[derive(Clone, Copy)]
pub enum Stuck {
    /// It stays, as a part of the normal form.
    Keep,
    Fail,
    /// It is thrown, inside [`STUCK`].
    Throw,
}

/// The Horn program of a system, under construction.
pub struct Innermost<'a> {
    system: &'a System,
    names: Names,
    predicates: Vec<Atom>,
    program: Program,
}

/// The rules that decide `query`, if it only asks for the values of calls on known terms, and
/// none of those can have two. Innermost rewriting by them then finds all that there is to find.
pub fn sufficient_rules(system: &System, query: &Query) -> Option<System> {
    let (mut known, mut called) = (FxHashSet::default(), Vec::new());
    for goal in query.goal.conjuncts() {
        let (term, result) = evaluation(system, goal.calls().next()?.0)?;
        let is_call = matches!(goal.kind, crate::ir::horn::GoalKind::Call(_));
        let is_known = term.vars().all(|var| known.contains(&var));
        (is_call && is_known && system.is_value(&result)).then_some(())?;
        known.extend(result.vars());
        called.extend(system.calls(&term));
    }
    let all_single = |system: &System, roles: &[Role]| {
        let is_single = overlaps::single_valued(system, roles);
        called.iter().all(|function| is_single[*function])
    };
    system.is_recursive().then_some(())?;
    let sorts = sorts::check(system, &super::uses(system, query)).ok()?;
    if all_single(&unravel::unravel(system), &[]) {
        return Some(system.clone());
    }
    let roles = laws::roles(system, &sorts);
    (!system.is_conditional() && all_single(system, &roles)).then(|| {
        let mut needed = system.clone();
        for function in needed.functions.values_mut() {
            function.rules.retain(|rule| roles[*rule] == Role::Needed);
        }
        needed
    })
}

fn variables(count: usize) -> Variables {
    Variables { names: vec![None; count] }
}

impl<'a> Innermost<'a> {
    pub fn new(system: &'a System, stuck: Stuck) -> Innermost<'a> {
        let mut names = Names::new(system, false, &mut Vec::new());
        let name = |symbol: &PredicateKey| names.fresh(&format!("reduce_{}", symbol.name));
        let predicates = system.functions.keys().map(name).collect();
        let directives = operator_directives(&system.operators);
        let program = Program { header: system.header.clone(), directives, ..Program::default() };
        let mut own = Innermost { system, names, predicates, program };
        for (number, (symbol, function)) in system.functions.iter().enumerate() {
            let rules: Vec<&Rule> = function.rules.iter().map(|own| &system.rules[*own]).collect();
            let args: Vec<Term> = (0..symbol.arity as u32).map(Term::var).collect();
            let (result, span) = (Term::var(symbol.arity as u32), function.span);
            let call = match rules.first() {
                Some(rule) if args.is_empty() => rule.left.clone(),
                _ => Term::compound(symbol.name.clone(), args.clone()),
            };
            let otherwise = match stuck {
                Stuck::Keep => Goal::call(Term::compound("=", [result.clone(), call]), span),
                Stuck::Fail => Goal::failure(span),
                Stuck::Throw => {
                    Goal::call(Term::compound("throw", [Term::compound(STUCK, [call])]), span)
                }
            };
            own.define(own.predicates[number].clone(), &rules, Subject { args, result, otherwise });
        }
        own
    }

    fn tree(&self, variables: Variables, budget: usize, span: Span) -> Tree<'_> {
        Tree { system: self.system, predicates: &self.predicates, variables, budget, span }
    }

    fn add(&mut self, head: Term, body: Goal, variables: Variables, span: Span) -> &mut Predicate {
        let key = PredicateKey::of(&head).expect("a head has a name");
        let mut clause = Clause { head, body, variables, span, comments: Vec::new() };
        clause.renumber();
        let predicate = Predicate { clauses: vec![clause], span, ..Predicate::default() };
        self.program.predicates.entry(key).or_insert(predicate)
    }

    fn define(&mut self, name: Atom, rules: &[&Rule], subject: Subject) {
        let (span, arity) = (subject.otherwise.span, subject.args.len() + 1);
        let head = |name: &Atom| Term::compound(name.clone(), (0..arity as u32).map(Term::var));
        let budget = if rules.len() > 1 { MAX_TESTS } else { usize::MAX };
        let mut tree = self.tree(variables(arity), budget, span);
        if let Some(body) = tree.decide(rules, &subject, Knowledge::default()) {
            self.add(head(&name), body, tree.variables, span);
            return;
        }
        let ((first, later), next) = (rules.split_at(rules.len() / 2), self.names.fresh(&name));
        let (args, result) = (subject.args.clone(), subject.result.clone());
        self.define(
            name,
            first,
            Subject { args, result, otherwise: Goal::call(head(&next), span) },
        );
        self.define(next, later, subject);
    }

    /// The program, and `query` as a goal for it. Each of its calls must be an evaluation.
    pub fn answering(self, query: &Query) -> (Program, Query) {
        let span = query.goal.span;
        let (mut tree, mut goals) = (self.tree(query.variables.clone(), 0, span), Vec::new());
        for (term, result) in query.goal.calls().filter_map(|own| evaluation(self.system, own.0)) {
            goals.extend(tree.reduce(
                &term,
                &result,
                &Bindings::default(),
                &mut Knowledge::default(),
            ));
        }
        let goal = Goal::and(goals.into_iter().map(|goal| Goal::call(goal, span)), span);
        let variables = tree.variables;
        (self.program, Query { goal, variables })
    }

    /// The program, with a `main/0` that prints the normal form of each left side of `terms`.
    pub fn printing(mut self, terms: &[Rule]) -> Program {
        let (mut steps, value) = (Vec::new(), Term::var(0));
        for Rule { left, span, .. } in terms {
            let name = self.names.fresh("eval");
            let mut tree = self.tree(variables(1), 0, *span);
            let goals = tree.reduce(left, &value, &Bindings::default(), &mut Knowledge::default());
            let body = Goal::and(goals.into_iter().map(|goal| Goal::call(goal, *span)), *span);
            self.add(Term::compound(name.clone(), [value.clone()]), body, tree.variables, *span);
            let own = Term::var(steps.len() as u32 / 3);
            let goals = [Term::compound(name, [own.clone()]), Term::compound("writeq", [own])];
            steps.extend(goals.into_iter().chain([Term::atom("nl")]).map(|g| Goal::call(g, *span)));
        }
        let span = Span::default();
        self.add(Term::atom("main"), Goal::and(steps, span), variables(terms.len()), span);
        self.add_entries();
        self.program
    }

    /// The predicates that a later goal may call. A tree would bind a variable to the pattern of
    /// its first test, so they take only ground arguments. They stay data, to spare rustc.
    fn add_entries(&mut self) {
        for (number, (symbol, function)) in self.system.functions.iter().enumerate() {
            let call = |name: &Atom, count: usize| {
                Term::compound(name.clone(), (0..count as u32).map(Term::var))
            };
            let (arity, span) = (symbol.arity + 1, function.span);
            let context = Term::Var(Var(arity as u32));
            let error = Term::compound("error", [Term::atom("instantiation_error"), context]);
            let [test, then, otherwise] = [
                Term::compound("ground", [call(&symbol.name, symbol.arity)]),
                call(&self.predicates[number], arity),
                Term::compound("throw", [error]),
            ]
            .map(|goal| Goal::call(goal, span));
            let head = call(self.names.function(number), arity);
            let body = Goal::if_then_else(test, then, otherwise, span);
            self.add(head, body, variables(arity + 1), span).dynamic = true;
        }
    }
}
