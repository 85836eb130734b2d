//! One predicate in one mode: its clauses, and the control constructs in them.

use super::Modes;
use super::refusal::{Lowered, Refusal};
use super::state::{Binding, Clash, Locals, State, checked};
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, GoalKind};
use crate::ir::logic::{Symbol, distinct_vars, shift};
use crate::ir::typed::{Body, Function, IGNORED, Mode, Shape, Source, is_input};
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The most goals that are run for each clause of a function. Going on in each branch by itself
/// can multiply them.
const GOALS_PER_CLAUSE: usize = 4_000;

/// Where a goal was written.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// Whether its calls mean the library's predicates, whatever the program defines.
    pub in_library: bool,
    /// For the library's code: the user's goal that it stands for, if there is one.
    pub span: Option<Span>,
    /// How many calls were replaced by their clauses on the way here.
    pub depth: usize,
}

/// What is still to run.
#[derive(Clone)]
pub enum Rest {
    Goal(Rc<(Goal, Place, Rest)>),
    /// An answer, which consists of these terms. Its pattern goes to the exit with this number.
    Answer(Rc<[Term]>, usize),
}

impl Rest {
    pub fn after(goal: Goal, place: Place, rest: &Rest) -> Rest {
        Rest::Goal(Rc::new((goal, place, rest.clone())))
    }

    /// The variables that it mentions.
    pub fn variables(&self, state: &State) -> FxHashSet<Var> {
        let (mut found, mut rest) = (FxHashSet::default(), self);
        while let Rest::Goal(next) = rest {
            found.extend(next.0.vars());
            rest = &next.2;
        }
        if let Rest::Answer(terms, _) = rest {
            found.extend(terms.iter().flat_map(Term::vars));
        }
        let all = Term::compound("all", found.into_iter().map(Term::Var));
        state.bindings.apply(&all).vars().collect()
    }
}

/// A body whose answers bind `unbound` as `exit` says. There is no exit if it has no answer.
pub struct Inner {
    pub body: Body,
    pub unbound: Vec<Var>,
    pub exit: Option<Vec<Term>>,
}

pub struct Lowering<'m, 'p> {
    pub modes: &'m mut Modes<'p>,
    pub locals: Locals,
    exits: Vec<Option<Vec<Term>>>,
    fuel: usize,
}

/// The function for a mode, and its exit.
pub fn function(modes: &mut Modes, mode: Mode) -> Lowered<(Function, Option<Vec<Term>>)> {
    let found = modes.definitions.find(mode.key.clone(), mode.predefined);
    let clauses = found.map_or(Rc::from([]), |(_, clauses)| clauses);
    let own = modes.program.predicates.get(&mode.key).filter(|_| !mode.predefined);
    let fuel = GOALS_PER_CLAUSE * clauses.len().max(1);
    let mut lowering = Lowering { modes, locals: Locals::default(), exits: vec![None], fuel };
    let (mut parameters, mut unbound) = (Vec::new(), FxHashMap::default());
    let args: Vec<Term> = mode
        .pattern
        .iter()
        .map(|part| lowering.instance(part, &mut parameters, &mut unbound))
        .collect();
    for (argument, declared) in args
        .iter()
        .zip(own.iter().flat_map(|own| own.modes.first()).flat_map(|line| &line.arguments))
    {
        argument
            .as_var()
            .into_iter()
            .for_each(|var| lowering.locals.names[var.index()].clone_from(&declared.name));
    }
    let outputs: Vec<Var> = (0..unbound.len() as u32).map(|number| unbound[&Var(number)]).collect();
    let answer = Rest::Answer(outputs.iter().copied().map(Term::Var).collect(), 0);
    let place = Place { in_library: mode.predefined, ..Place::default() };
    let body = lowering.clauses(&clauses, &args, place, &answer, State::default())?;
    let (exit, mut results) = (lowering.exits.swap_remove(0), Vec::new());
    lowering.bind_exit(
        &outputs,
        exit.as_deref().unwrap_or_default(),
        &mut results,
        &mut State::default(),
    );
    let prose = own.iter().flat_map(|own| own.modes.first()).flat_map(|line| line.text.clone());
    let comments =
        own.iter().flat_map(|own| &own.clauses).flat_map(|clause| clause.comments.clone());
    let mut comments: Vec<String> = comments.collect();
    comments.extend(prose.filter(|_| comments.is_empty()).collect::<Vec<_>>());
    let function = Function {
        span: own.map_or(Span::default(), |own| own.span),
        names: lowering.locals.names,
        exit: exit.clone().unwrap_or_default(),
        types: Vec::new(),
        defaulted: Vec::new(),
        shape: Shape::default(),
        mode,
        parameters,
        results,
        body,
        comments,
    };
    Ok((function, exit))
}

impl Lowering<'_, '_> {
    /// A pattern with a new value for each input, and a new variable for each of its variables.
    fn instance(
        &mut self,
        pattern: &Term,
        values: &mut Vec<Var>,
        unbound: &mut FxHashMap<Var, Var>,
    ) -> Term {
        match (pattern, pattern.name()) {
            (Term::Var(number), _) => {
                Term::Var(*unbound.entry(*number).or_insert_with(|| self.locals.unbound(None)))
            }
            (_, Some(name)) if name == IGNORED => Term::Var(self.locals.unbound(None)),
            _ if is_input(pattern) => {
                values.push(self.locals.value(None));
                Term::Var(values[values.len() - 1])
            }
            (_, Some(name)) => {
                let args =
                    pattern.args().iter().map(|arg| deep(|| self.instance(arg, values, unbound)));
                Term::compound(name.clone(), args.collect::<Vec<Term>>())
            }
            _ => pattern.clone(),
        }
    }

    /// Binds `unbound` as an exit says. The values that it gives them go to `results`.
    pub fn bind_exit(
        &mut self,
        unbound: &[Var],
        exit: &[Term],
        results: &mut Vec<Var>,
        state: &mut State,
    ) {
        let mut renamed = FxHashMap::default();
        for (&var, pattern) in unbound.iter().zip(exit) {
            let value = self.instance(pattern, results, &mut renamed);
            if let Some(own) = value.as_var().filter(|own| self.locals.names[own.index()].is_none())
            {
                self.locals.names[own.index()] = self.locals.names[var.index()].clone();
            }
            state.bindings.bind(var, value);
        }
    }

    /// What messages call a variable.
    pub fn named(&self, var: Var) -> String {
        self.locals.names[var.index()]
            .as_ref()
            .map_or("a variable".into(), |name| format!("`{name}`"))
    }

    pub fn clauses(
        &mut self,
        clauses: &[Clause],
        args: &[Term],
        place: Place,
        rest: &Rest,
        mut state: State,
    ) -> Lowered<Body> {
        let mut alternatives = Vec::new();
        for clause in clauses {
            let offset = self.locals.names.len() as u32;
            clause.variables.names.iter().for_each(|name| _ = self.locals.unbound(name.clone()));
            let mut body = clause.body.clone();
            body.update_calls(&mut |call| *call = shift(call, offset));
            let head =
                args.iter().cloned().zip(clause.head.args().iter().map(|arg| shift(arg, offset)));
            let span = if place.in_library { place.span } else { Some(clause.span) };
            let lowered =
                self.unify(head, Binding::Allowed, &Rest::after(body, place, rest), state.clone());
            let alternative = lowered.map_err(|refusal| refusal.at(span))?;
            let is_last = matches!(alternative, Body::Cut(_));
            if let Body::Match { subject, cases, .. } = &alternative
                && let [(shape, Body::Cut(_))] = &cases[..]
            {
                state.excluded.extend(Symbol::of(shape).map(|symbol| (*subject, symbol)));
            }
            alternatives.push(alternative);
            if is_last {
                break;
            }
        }
        Ok(both(alternatives))
    }

    pub fn unify(
        &mut self,
        pairs: impl DoubleEndedIterator<Item = (Term, Term)>,
        binding: Binding,
        rest: &Rest,
        mut state: State,
    ) -> Lowered<Body> {
        match state.unify(pairs, binding, &mut self.locals) {
            Ok(checks) => Ok(checked(checks, self.run(rest, state)?, &mut self.locals)),
            Err(Clash::Different) => Ok(Body::Fail),
            Err(Clash::Cyclic) => {
                let help = "use unify_with_occurs_check/2, or `--to rust`";
                Err(Refusal::new("this makes a cyclic term", "a value is a finite tree", help))
            }
        }
    }

    pub fn run(&mut self, rest: &Rest, state: State) -> Lowered<Body> {
        let Some(fuel) = self.fuel.checked_sub(1) else {
            let reason =
                "its branches bind different variables, so each needs its own copy of the rest";
            return Err(Refusal::new(
                "this predicate is too large",
                reason,
                "split it into smaller ones",
            ));
        };
        self.fuel = fuel;
        let (goal, place, rest) = match rest {
            Rest::Goal(next) => (&next.0, next.1, &next.2),
            Rest::Answer(terms, exit) => return self.answer(terms, *exit, &state),
        };
        let span = if place.in_library { place.span } else { Some(goal.span) };
        deep(|| self.goal(goal, Place { span, ..place }, rest, state))
            .map_err(|refusal| refusal.at(span.filter(|_| !goal.is_true())))
    }

    fn goal(&mut self, goal: &Goal, place: Place, rest: &Rest, state: State) -> Lowered<Body> {
        match &goal.kind {
            GoalKind::Call(call) => self.call(&state.bindings.apply(call), place, rest, state),
            GoalKind::Cut => Ok(Body::Cut(Box::new(self.run(rest, state)?))),
            GoalKind::And(goals) => {
                let all = goals
                    .iter()
                    .rev()
                    .fold(rest.clone(), |rest, goal| Rest::after(goal.clone(), place, &rest));
                self.run(&all, state)
            }
            GoalKind::Not(inner) => {
                let first = self.first(inner, place, &FxHashSet::default(), &state)?;
                let otherwise = self.unless_sure(&first, rest, state)?;
                let source = Source::Block(Box::new(first.body));
                Ok(Body::First { source, results: Vec::new(), then: Box::default(), otherwise })
            }
            _ if has_cut(goal) || matches!(rest, Rest::Answer(..)) => {
                self.branches(goal, place, rest, state)
            }
            _ => {
                let wanted = rest.variables(&state);
                let branches = |own: &mut Self, answer: &Rest| {
                    own.branches(goal, place, answer, state.clone())
                };
                match self.inner(goal, &wanted, &state, branches) {
                    Ok(inner) => self.each(
                        Source::Block(Box::new(inner.body)),
                        &inner.unbound,
                        inner.exit,
                        rest,
                        state,
                    ),
                    Err(refusal) if refusal.is_uneven => self.branches(goal, place, rest, state),
                    Err(refusal) => Err(refusal),
                }
            }
        }
    }

    /// A disjunction or an if-then-else, with `rest` after each of its branches.
    fn branches(&mut self, goal: &Goal, place: Place, rest: &Rest, state: State) -> Lowered<Body> {
        let after = |goal: &Goal| Rest::after(goal.clone(), place, rest);
        match &goal.kind {
            GoalKind::If(parts) => {
                let (then, otherwise) = (after(&parts[1]), after(&parts[2]));
                let first = self.first(&parts[0], place, &then.variables(&state), &state)?;
                let otherwise = self.unless_sure(&first, &otherwise, state.clone())?;
                let (results, then) = self.after_exit(&first.unbound, first.exit, &then, state)?;
                Ok(Body::First {
                    source: Source::Block(Box::new(first.body)),
                    results,
                    then,
                    otherwise,
                })
            }
            GoalKind::SoftIf(parts) => {
                let then = after(&parts[1]);
                let all = self.opaque(&parts[0], place, &then.variables(&state), &state)?;
                let (source, none) = (Source::Block(Box::new(all.body)), FxHashSet::default());
                let first = self.first(&parts[0], place, &none, &state)?;
                let otherwise = self.unless_sure(&first, &after(&parts[2]), state.clone())?;
                let then = Box::new(self.each(source, &all.unbound, all.exit, &then, state)?);
                // The condition is tried once to see if it has an answer, and again for them all.
                let source = Source::Block(Box::new(first.body));
                Ok(Body::First { source, results: Vec::new(), then, otherwise })
            }
            _ => {
                let all =
                    goal.children().iter().map(|branch| self.run(&after(branch), state.clone()));
                Ok(both(all.collect::<Lowered<_>>()?))
            }
        }
    }

    /// The way on if a condition fails. There is none if it is known to succeed.
    fn unless_sure(
        &mut self,
        condition: &Inner,
        rest: &Rest,
        state: State,
    ) -> Lowered<Option<Box<Body>>> {
        let mut start = &condition.body;
        while let Body::Both(all) = start {
            start = &all[0];
        }
        let is_sure = matches!(start, Body::Cut(then) if matches!(**then, Body::Yield(_)));
        (!is_sure).then(|| self.run(rest, state).map(Box::new)).transpose()
    }

    /// Lowers `goal` by itself. Its answers are the bindings of its variables that are `wanted`.
    pub fn inner(
        &mut self,
        goal: &Goal,
        wanted: &FxHashSet<Var>,
        state: &State,
        lower: impl FnOnce(&mut Self, &Rest) -> Lowered<Body>,
    ) -> Lowered<Inner> {
        let own = state.bindings.apply(&Term::compound("all", goal.vars().map(Term::Var)));
        let unbound = distinct_vars(
            own.vars().filter(|var| self.locals.is_unbound(*var) && wanted.contains(var)),
        );
        let (body, exit) =
            self.answering(unbound.iter().copied().map(Term::Var).collect(), lower)?;
        Ok(Inner { body, unbound, exit })
    }

    /// A body whose answers are `terms`, and their pattern.
    pub fn answering(
        &mut self,
        terms: Rc<[Term]>,
        lower: impl FnOnce(&mut Self, &Rest) -> Lowered<Body>,
    ) -> Lowered<(Body, Option<Vec<Term>>)> {
        let number = self.exits.len();
        self.exits.push(None);
        let body = lower(self, &Rest::Answer(terms, number))?;
        Ok((body, self.exits[number].take()))
    }

    /// A goal whose cuts are its own.
    pub fn opaque(
        &mut self,
        goal: &Goal,
        place: Place,
        wanted: &FxHashSet<Var>,
        state: &State,
    ) -> Lowered<Inner> {
        self.inner(goal, wanted, state, |own, answer| {
            own.run(&Rest::after(goal.clone(), place, answer), state.clone())
        })
    }

    /// The first answer of a goal.
    fn first(
        &mut self,
        goal: &Goal,
        place: Place,
        wanted: &FxHashSet<Var>,
        state: &State,
    ) -> Lowered<Inner> {
        let cut = Goal { kind: GoalKind::Cut, span: goal.span };
        self.opaque(&Goal::and([goal.clone(), cut], goal.span), place, wanted, state)
    }

    /// Goes on with each answer of a source.
    pub fn each(
        &mut self,
        source: Source,
        unbound: &[Var],
        exit: Option<Vec<Term>>,
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        let (results, then) = self.after_exit(unbound, exit, rest, state)?;
        Ok(Body::Each { source, results, then })
    }

    fn after_exit(
        &mut self,
        unbound: &[Var],
        exit: Option<Vec<Term>>,
        rest: &Rest,
        mut state: State,
    ) -> Lowered<(Vec<Var>, Box<Body>)> {
        let (Some(exit), mut results) = (exit, Vec::new()) else { return Ok(Default::default()) };
        self.bind_exit(unbound, &exit, &mut results, &mut state);
        Ok((results, Box::new(self.run(rest, state)?)))
    }

    fn answer(&mut self, terms: &[Term], exit: usize, state: &State) -> Lowered<Body> {
        let (mut values, mut unbound) = (Vec::new(), Vec::new());
        let pattern =
            |term| self.locals.pattern(&state.bindings.apply(term), &mut values, &mut unbound);
        let pattern: Vec<Term> = terms.iter().map(pattern).collect();
        let known = self.exits[exit].get_or_insert_with(|| pattern.clone());
        match known.iter().zip(&pattern).position(|(known, own)| known != own) {
            Some(at) => Err(Refusal::uneven(
                &terms[at].as_var().map_or("a variable".into(), |var| self.named(var)),
            )),
            None => Ok(Body::Yield(values)),
        }
    }
}

/// Whether a goal has a cut that cuts its clause.
pub fn has_cut(goal: &Goal) -> bool {
    match &goal.kind {
        GoalKind::Cut => true,
        GoalKind::Not(_) => false,
        GoalKind::If(parts) | GoalKind::SoftIf(parts) => {
            parts[1..].iter().any(|part| deep(|| has_cut(part)))
        }
        _ => goal.children().iter().any(|part| deep(|| has_cut(part))),
    }
}

fn both(mut alternatives: Vec<Body>) -> Body {
    alternatives.retain(|alternative| !alternative.is_fail());
    if alternatives.len() > 1 {
        Body::Both(alternatives)
    } else {
        alternatives.pop().unwrap_or_default()
    }
}
