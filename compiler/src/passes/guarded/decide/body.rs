//! What a clause does once it has committed: it computes, then binds, then starts goals.

use super::{Builder, Scope};
use crate::ir::diagnostic::Span;
use crate::ir::guarded::tree::*;
use crate::ir::guarded::{Call, Equation};
use crate::ir::horn::PredicateKey;
use crate::passes::guarded::levels::{Choice, Then};
use hornpipe_runtime::guarded::{ASSIGN, ASSIGN_FLOAT, Dialect};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashSet;

impl Builder<'_> {
    fn place(&mut self, span: Span) -> Place {
        (Some(span.file) != self.library).then(|| self.trees.places.insert_full(span).0 as u32)
    }

    /// The runtime's procedure for a call that assigns.
    fn assignment(&self, call: &Call) -> Option<usize> {
        match call.term.functor()? {
            (":=", [_, _]) => Some(ASSIGN),
            ("$:=", [_, _]) if self.trees.dialect == Dialect::Kl1 => Some(ASSIGN_FLOAT),
            _ => None,
        }
    }

    fn value(&mut self, term: &Term, scope: &mut Scope, body: &mut Body) -> Operand {
        let mut builds = Vec::new();
        let value = self.build(term, scope, &mut builds);
        body.actions.extend(builds.into_iter().map(Action::Build));
        value
    }

    pub fn body(&mut self, choice: &Choice, scope: &mut Scope) -> Body {
        let is_cell = |term: &Term| term.as_cons().is_some();
        let reads = choice.layer.inputs.iter().any(|own| own.right.subterms().any(is_cell));
        let mut body = Body { comments: choice.comments.clone(), reads, ..Body::default() };
        let calls = if let Then::Body(calls) = &choice.then { &calls[..] } else { &[] };
        let (assignments, calls): (Vec<&Call>, Vec<&Call>) =
            calls.iter().partition(|call| self.assignment(call).is_some());
        // A unification that only names a term comes first, unless it needs a computed value.
        let computed: FxHashSet<Var> =
            assignments.iter().flat_map(|own| own.term.args()[0].vars()).collect();
        let mut outputs: Vec<&Equation> = choice.layer.outputs.iter().collect();
        outputs.retain(|own| {
            own.left.vars().chain(own.right.vars()).any(|var| computed.contains(&var))
                || !self.define(own, scope, &mut body)
        });
        assignments.into_iter().for_each(|call| self.assign(call, scope, &mut body));
        for output in outputs {
            if !self.define(output, scope, &mut body) {
                let [left, right] =
                    [&output.left, &output.right].map(|side| self.value(side, scope, &mut body));
                body.actions.push(Action::Unify(self.place(output.span), left, right));
            }
        }
        let sides = choice.layer.outputs.iter().flat_map(|own| [&own.left, &own.right]);
        let tails = sides.filter(|side| is_cell(side) && !reads).map(|side| side.list_parts().1);
        let tails: Vec<&Term> = tails.filter(|tail| tail.as_var().is_some()).collect();
        calls.into_iter().for_each(|call| self.start(call, &tails, scope, &mut body));
        if let Then::Level(procedure) = choice.then {
            let known = (0..self.levels.levels[procedure].known).map(Term::var);
            let args = known.map(|var| self.value(&var, scope, &mut body)).collect();
            let is_ahead = !tails.is_empty();
            body.starts.push(Start { place: None, procedure, args, is_ahead, priority: None });
        }
        body
    }

    /// If one side is a new variable that the other lacks, makes it stand for the other.
    fn define(&mut self, output: &Equation, scope: &mut Scope, body: &mut Body) -> bool {
        for (side, other) in [(&output.left, &output.right), (&output.right, &output.left)] {
            if let Some(var) = scope.unseen(side).filter(|var| other.vars().all(|own| own != *var))
            {
                let value = self.value(other, scope, body);
                self.bind(var, value, scope);
                return true;
            }
        }
        false
    }

    fn assign(&mut self, call: &Call, scope: &mut Scope, body: &mut Body) {
        let (procedure, sides) = (self.assignment(call).unwrap_or(ASSIGN), call.term.args());
        let (variables, formula) = self.arguments(&sides[1..], scope);
        let is_hopeful = variables.is_empty() && procedure == ASSIGN;
        let shortcut = self.formula(&sides[1], scope, 0).filter(|_| is_hopeful);
        body.actions.extend(variables.into_iter().map(Action::Build));
        let target = match scope.unseen(&sides[0]).filter(|_| shortcut.is_some()) {
            Some(var) => {
                let (slot, name) = self.declare(var, scope);
                Target::New(slot, name)
            }
            None => Target::Old(self.value(&sides[0], scope, body)),
        };
        let place = self.place(call.span);
        body.actions.push(Action::Assign(Assignment {
            place,
            procedure,
            target,
            formula,
            shortcut,
        }));
    }

    fn start(&mut self, call: &Call, tails: &[&Term], scope: &mut Scope, body: &mut Body) {
        let (goal, priority) = match call.term.functor() {
            Some((PRAGMA, [goal, is_lower, amount])) if self.trees.dialect == Dialect::Kl1 => {
                (goal, Some((is_lower.as_atom() == Some("true"), self.value(amount, scope, body))))
            }
            _ => (&call.term, None),
        };
        let Some(key) = PredicateKey::of(goal) else { return };
        let procedure = match self.levels.entries.get(&key) {
            Some(level) => *level,
            None => self.levels.levels.len() + self.undefined.insert_full(key).0,
        };
        let args = goal.args().iter().map(|arg| self.value(arg, scope, body)).collect();
        let is_ahead = goal.args().iter().any(|arg| tails.contains(&arg));
        body.starts.push(Start {
            place: self.place(call.span),
            procedure,
            args,
            is_ahead,
            priority,
        });
    }
}
