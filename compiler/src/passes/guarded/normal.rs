//! The strong normal form (Definitions 5 and 7), by the appendix's NORM.
//!
//! All that a sequence shows to its caller is how the head is instantiated after each guard. So
//! NORM solves the guards in turn and keeps those instances; a guard that changes nothing joins
//! its neighbours (step d). The normal guards are the differences between successive instances.

use crate::ir::diagnostic::Span;
use crate::ir::guarded::{Call, Clause, Equation, Layer};
use crate::ir::horn::Variables;
use crate::ir::logic::{Matcher, Renamer, Substitution, distinct_vars, shift, subsumes};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// A clause in strong normal form.
#[derive(Clone, Debug)]
pub(crate) struct Normal {
    pub head: State,
    /// The head after each input guard and after its output guard. There is at least one.
    pub layers: Vec<[State; 2]>,
    /// It shares the variables of the last state.
    pub body: Vec<Call>,
    pub span: Span,
    pub comments: Vec<String>,
}

/// An instance of the head, with its variables numbered from 0.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub term: Term,
    pub variables: Variables,
}

/// Why a sequence can never succeed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Never {
    /// A guard contradicts itself or an earlier one.
    Clash,
    /// An input guard waits for a variable that nothing can bind (step a-2).
    Hidden,
}

/// A sequence that is being normalised.
#[derive(Clone)]
pub(crate) struct Sequence {
    pub unifier: Substitution,
    pub variables: Variables,
    layers: Vec<[Term; 2]>,
    /// The head as it is now, which is the last of `layers` up to a renaming.
    pub now: Term,
}

/// A point to which a [`Sequence`] can go back.
pub(crate) struct Mark {
    bindings: usize,
    variables: usize,
    layers: usize,
    last: Option<[Term; 2]>,
    now: Term,
}

impl Sequence {
    /// The sequence of `clause`, to go on with, and its body.
    pub fn after(clause: &Normal) -> (Sequence, Vec<Call>) {
        let (unifier, variables) = Default::default();
        let mut sequence = Sequence { unifier, variables, layers: Vec::new(), now: Term::nil() };
        let mut offset = 0;
        for [input, output] in &clause.layers {
            let input = sequence.import(input).0;
            (sequence.now, offset) = sequence.import(output);
            sequence.layers.push([input, sequence.now.clone()]);
        }
        (sequence, clause.shifted_body(offset))
    }

    /// A copy of `state` with new variables, and what was added to their numbers.
    pub fn import(&mut self, state: &State) -> (Term, u32) {
        let offset = self.variables.count() as u32;
        self.variables.names.extend_from_slice(&state.variables.names);
        (shift(&state.term, offset), offset)
    }

    pub fn mark(&self) -> Mark {
        Mark {
            bindings: self.unifier.mark(),
            variables: self.variables.count(),
            layers: self.layers.len(),
            last: self.layers.last().cloned(),
            now: self.now.clone(),
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.unifier.undo(mark.bindings);
        self.variables.names.truncate(mark.variables);
        self.layers.truncate(mark.layers - 1);
        self.layers.extend(mark.last);
        self.now = mark.now;
    }

    /// Adds the input guard `value <= pattern`. The pattern's variables must be new.
    pub fn input(&mut self, value: &Term, pattern: &Term) -> Result<(), Never> {
        let value = self.unifier.apply(value);
        let visible: FxHashSet<Var> = self.now.vars().collect();
        let hidden = distinct_vars(value.vars().filter(|var| !visible.contains(var)));
        if !self.unifier.unify(&value, pattern) {
            return Err(Never::Clash);
        }
        let after = self.unifier.apply(&self.now);
        let mut taken: FxHashSet<Var> = after.vars().collect();
        let mut is_untouched = |var: Var| {
            self.unifier.resolve(&Term::Var(var)).as_var().is_some_and(|now| taken.insert(now))
        };
        if !hidden.into_iter().all(&mut is_untouched) {
            return Err(Never::Hidden);
        }
        if !subsumes(&after, &self.now) {
            self.layers.pop_if(|[input, output]| subsumes(output, input));
            self.layers.push([after.clone(), after.clone()]);
        }
        self.now = after;
        Ok(())
    }

    /// Adds the output guard `left = right`.
    pub fn output(&mut self, left: &Term, right: &Term) -> Result<(), Never> {
        if !self.unifier.unify(left, right) {
            return Err(Never::Clash);
        }
        self.now = self.unifier.apply(&self.now);
        if let Some([_, output]) = self.layers.last_mut() {
            *output = self.now.clone();
        }
        Ok(())
    }

    fn state(&self, term: &Term, body: &mut [Call]) -> State {
        let mut renamer = Renamer::default();
        let term = renamer.term(term);
        body.iter_mut().for_each(|call| call.term = renamer.term(&self.unifier.apply(&call.term)));
        let names = renamer.originals().iter().map(|var| self.variables.name(*var).cloned());
        State { term, variables: Variables { names: names.collect() } }
    }

    /// The clause with this sequence. An output guard must have come last.
    pub fn finish(&self, head: State, mut body: Vec<Call>, span: Span) -> Normal {
        let states = |(index, [input, output]): (usize, &[Term; 2])| {
            let body = if index + 1 == self.layers.len() { &mut body[..] } else { &mut [] };
            [self.state(input, &mut []), self.state(output, body)]
        };
        let layers = self.layers.iter().enumerate().map(states).collect();
        Normal { head, layers, body, span, comments: Vec::new() }
    }
}

impl Normal {
    /// The normal form of `clause` without its conditions, or why it fails and at which guard.
    pub fn of(clause: &Clause) -> Result<Normal, (Never, Span)> {
        let Clause { head, variables, .. } = clause;
        let layers = vec![[head.clone(), head.clone()]];
        let (unifier, variables) = (Substitution::new(), variables.clone());
        let mut sequence = Sequence { unifier, variables, layers, now: head.clone() };
        let place = |guard: &[Equation]| match guard {
            [first, .., last] => Span { end: last.span.end, ..first.span },
            _ => guard.first().map_or(clause.span, |only| only.span),
        };
        for Layer { inputs, outputs, .. } in &clause.layers {
            let (values, patterns) = Equation::sides(inputs);
            sequence.input(&values, &patterns).map_err(|never| (never, place(inputs)))?;
            let (lefts, rights) = Equation::sides(outputs);
            sequence.output(&lefts, &rights).map_err(|never| (never, place(outputs)))?;
        }
        let normal =
            sequence.finish(sequence.state(head, &mut []), clause.body.clone(), clause.span);
        Ok(Normal { comments: clause.comments.clone(), ..normal })
    }

    /// The head once every guard has succeeded.
    pub fn last(&self) -> &State {
        self.layers.last().map_or(&self.head, |[_, output]| output)
    }

    pub fn shifted_body(&self, offset: u32) -> Vec<Call> {
        self.body.iter().map(|call| call.map(|term| shift(term, offset))).collect()
    }

    /// Whether it waits for anything.
    pub fn has_input(&self) -> bool {
        self.layers.len() > 1 || !subsumes(&self.layers[0][0].term, &self.head.term)
    }

    pub fn to_clause(&self) -> Clause {
        let mut writer = Writer {
            variables: self.head.variables.clone(),
            now: self.head.term.clone(),
            renaming: FxHashMap::default(),
            span: self.span,
        };
        let layer = |[input, output]: &[State; 2]| {
            let inputs = writer.guard(input, true);
            Layer { inputs, conditions: Vec::new(), outputs: writer.guard(output, false) }
        };
        let layers = self.layers.iter().map(layer).collect();
        let body = self.body.iter().map(|call| call.map(|term| writer.rename(term, self.last())));
        let (head, body, comments) =
            (self.head.term.clone(), body.collect(), self.comments.clone());
        let variables = writer.variables;
        Clause { head, layers, body, is_otherwise: false, variables, span: self.span, comments }
    }
}

/// Turns states into guards.
struct Writer {
    variables: Variables,
    /// The last state, with the clause's variables.
    now: Term,
    /// From the variables of that state to the clause's.
    renaming: FxHashMap<Var, Var>,
    span: Span,
}

impl Writer {
    fn rename(&mut self, term: &Term, state: &State) -> Term {
        term.map_vars(&mut |var| {
            let fresh = || self.variables.fresh(state.variables.name(var).cloned());
            Term::Var(*self.renaming.entry(var).or_insert_with(fresh))
        })
    }

    /// The atoms that lead to `state`. A variable that stays free needs none, unless an input
    /// guard asks that it equal something else.
    fn guard(&mut self, state: &State, is_input: bool) -> Vec<Equation> {
        let mut matcher = Matcher::new();
        matcher.matches(&self.now, &state.term);
        let value = |var: Var| (var, matcher.apply(&Term::Var(var)));
        let mut bindings: Vec<(Var, Term)> =
            distinct_vars(self.now.vars()).into_iter().map(value).collect();
        let mut uses: FxHashMap<Var, usize> = FxHashMap::default();
        bindings
            .iter()
            .flat_map(|(_, value)| value.vars())
            .for_each(|v| *uses.entry(v).or_default() += 1);
        self.renaming.clear();
        bindings.retain(|(var, value)| match value.as_var() {
            Some(same) if !is_input || uses[&same] == 1 => {
                self.renaming.entry(same).or_insert(*var) != var
            }
            _ => true,
        });
        self.now = self.rename(&state.term, state);
        let equation = |(var, value): &(Var, Term)| Equation {
            left: Term::Var(*var),
            right: self.rename(value, state),
            span: self.span,
        };
        bindings.iter().map(equation).collect()
    }
}
