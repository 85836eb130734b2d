//! Calls of predicates, and of goals that are passed to them.

use super::Modes;
use super::goals::{Lowering, Place, Rest, has_cut};
use super::library;
use super::refusal::{Lowered, Refusal, unsupported};
use super::state::State;
use crate::ir::horn::{Goal, PredicateKey};
use crate::ir::typed::{Body, IGNORED, INPUT, Mode, Source};
use crate::passes::closures::known_goal;
use crate::passes::library::Name;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Term, Var};

/// How many calls in a row may be replaced by their clauses.
const MAX_DEPTH: usize = 2;
/// The most nodes in the terms of one goal. Unifications can double them at each step.
const MAX_GOAL_SIZE: usize = 200_000;

/// A function, and its exit if it has an answer.
type Outcome = (usize, Option<Vec<Term>>);

/// A call, taken apart by its mode.
struct Abstracted {
    mode: Mode,
    inputs: Vec<Term>,
    unbound: Vec<Var>,
}

impl Modes<'_> {
    /// The arguments that must be known at compile time: goals and format strings.
    pub(super) fn static_positions(&mut self, key: &PredicateKey, predefined: bool) -> Vec<usize> {
        let positions = self.definitions.called(&Name { key: key.clone(), predefined });
        positions.into_iter().map(|(position, _)| position).collect()
    }
}

impl Lowering<'_, '_> {
    pub fn call(&mut self, call: &Term, place: Place, rest: &Rest, state: State) -> Lowered<Body> {
        let Some(key) = PredicateKey::of(call) else { return Err(unknown_goal()) };
        if call.subterms().nth(MAX_GOAL_SIZE).is_some() {
            return Err(Refusal::new(
                "a term here is too large",
                "it would be written out",
                "build it in a predicate of its own",
            ));
        }
        if let Some((":", [Term::Atom(module), goal])) = call.functor()
            && catalog::is_library_module(module)
        {
            let goal = self.goal_of(goal, &[], place)?;
            return self.run(&Rest::after(goal, Place { in_library: true, ..place }, rest), state);
        }
        if self.modes.definitions.is_predefined(&key, place.in_library) {
            if super::constraints::is_constraint(call) {
                return self.constraint(call, place, rest, state);
            }
            if let Some(goal) = library::expansion(call, &mut |name| self.locals.unbound(name)) {
                return self
                    .run(&Rest::after(goal, Place { in_library: true, ..place }, rest), state);
            }
            if let Some(body) = self.builtin(call, place, rest, &state)? {
                return Ok(body);
            }
        } else if self.modes.changed.contains(&key) {
            let help = "pass its facts as an argument, in a list or an assoc";
            return Err(Refusal::new(
                format!("{key} is changed at run time"),
                "a function has fixed rules",
                help,
            ));
        }
        let Some((Name { key, predefined }, clauses)) =
            self.modes.definitions.find(key.clone(), place.in_library)
        else {
            return match catalog::provider(&key.name, key.arity) {
                Some(_) => Err(unsupported(&key.name, &key.to_string())),
                None => Ok(error(Term::compound(
                    "existence_error",
                    [Term::atom("procedure"), key.to_term()],
                ))),
            };
        };
        let statics = self.modes.static_positions(&key, predefined);
        let mode = Mode { key, predefined, pattern: Vec::new() };
        let (mut taken, mut outcome) = self.instance_for(call, mode.clone(), &statics);
        if outcome.as_ref().is_err_and(|refusal| refusal.is_uneven) {
            let wanted = rest.variables(&state);
            let is_ignored =
                |var| !wanted.contains(&var) && call.vars().filter(|own| *own == var).count() == 1;
            let marked =
                call.map_vars(&mut |var| match self.locals.is_unbound(var) && is_ignored(var) {
                    true => Term::atom(IGNORED),
                    false => Term::Var(var),
                });
            (taken, outcome) = self.instance_for(&marked, mode, &statics);
        }
        match outcome {
            Ok((callee, exit)) => {
                let slots = taken.inputs.iter().map(|_| self.locals.value(None)).collect();
                self.each(
                    Source::Call { callee, args: taken.inputs, slots },
                    &taken.unbound,
                    exit,
                    rest,
                    state,
                )
            }
            Err(refusal)
                if refusal.is_uneven
                    && place.depth < MAX_DEPTH
                    && !clauses.iter().any(|clause| has_cut(&clause.body)) =>
            {
                let inside = Place { in_library: predefined, depth: place.depth + 1, ..place };
                self.clauses(&clauses, call.args(), inside, rest, state)
            }
            Err(refusal)
                if predefined
                    && refusal.span.is_none()
                    && !place.in_library
                    && !refusal.message.contains('/') =>
            {
                let message = format!("{} cannot be translated in this mode", taken.mode);
                Err(Refusal { message, ..refusal })
            }
            Err(refusal) => Err(refusal),
        }
    }

    fn instance_for(
        &mut self,
        call: &Term,
        mode: Mode,
        statics: &[usize],
    ) -> (Abstracted, Lowered<Outcome>) {
        let mut taken = Abstracted { mode, inputs: Vec::new(), unbound: Vec::new() };
        for (position, argument) in call.args().iter().enumerate() {
            let pattern = self.abstraction(argument, statics.contains(&position), &mut taken);
            taken.mode.pattern.push(pattern);
        }
        let id = self.modes.instance(taken.mode.clone());
        let outcome = id.and_then(|id| Ok((id, self.modes.instances[id].exit.clone()?)));
        (taken, outcome)
    }

    fn abstraction(&self, term: &Term, is_static: bool, taken: &mut Abstracted) -> Term {
        let is_kept = is_static || term.subterms().any(|part| part.as_atom() == Some(IGNORED));
        match term.name() {
            Some(name) if is_kept => {
                let args: Vec<Term> =
                    term.args().iter().map(|arg| self.abstraction(arg, is_static, taken)).collect();
                Term::compound(name.clone(), args)
            }
            None if is_static && term.as_var().is_none() => term.clone(),
            _ if self.locals.unbound_in(term).is_none() => {
                taken.inputs.push(term.clone());
                Term::atom(INPUT)
            }
            _ => self.locals.pattern(term, &mut taken.inputs, &mut taken.unbound),
        }
    }

    /// The goal that `call(closure, extra...)` runs.
    pub fn goal_of(&self, closure: &Term, extra: &[Term], place: Place) -> Lowered<Goal> {
        known_goal(closure, extra, place.span.unwrap_or_default()).ok_or_else(unknown_goal)
    }

    /// Calls a goal that was passed as an argument. It means the program's own predicates.
    pub fn meta_call(
        &mut self,
        goal: Goal,
        place: Place,
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        let place = Place { in_library: false, ..place };
        if !has_cut(&goal) {
            return self.run(&Rest::after(goal, place, rest), state);
        }
        let inner = self.opaque(&goal, place, &rest.variables(&state), &state)?;
        self.each(Source::Block(Box::new(inner.body)), &inner.unbound, inner.exit, rest, state)
    }
}

/// Throws `error(Formal, _)`.
pub fn error(formal: Term) -> Body {
    Body::Throw(Term::compound("error", [formal, Term::atom("_")]))
}

fn unknown_goal() -> Refusal {
    let help = "write the goal out, or pass it as an argument from a call that names it";
    Refusal::new(
        "this calls a goal that is only known at run time",
        "a goal argument must name its predicate",
        help,
    )
}
