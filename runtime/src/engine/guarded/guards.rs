//! Whether guards that wait can still hold.
//!
//! A decision tree leaves a clause at the first variable that it meets, though a later test may
//! rule the clause out. That matters before `otherwise`, and to tell a failure from a deadlock.

use super::terms::resolve;
use super::{FIRST_PROCEDURE, Primitive, Run, parse};
use crate::heap::Word;
use crate::syntax::Term;
use std::sync::Arc;

impl Run<'_> {
    /// Whether a clause of the tier, none of which could commit, may do so later.
    #[inline(always)]
    pub fn waits_in(&mut self, procedure: usize, tier: usize, args: &[Word]) -> bool {
        !self.waits.is_empty() && self.may_commit(procedure, tier, args)
    }

    fn may_commit(&mut self, procedure: usize, tier: usize, args: &[Word]) -> bool {
        let Some(index) = procedure.checked_sub(FIRST_PROCEDURE) else { return true };
        let text = self.program.procedures[index].guards;
        let tiers = self.guards[index].get_or_insert_with(|| Arc::new(parse(text))).clone();
        let guards =
            tiers.list_parts().0.get(1 + tier).map_or(Vec::new(), |own| own.list_parts().0);
        let (first_waits, mut is_open) = (std::mem::take(&mut self.waits), guards.is_empty());
        for guard in guards {
            is_open |= self.may_hold(guard, args);
        }
        if is_open && self.waits.is_empty() {
            self.waits = first_waits;
        }
        is_open
    }

    /// Runs `work` with bindings that are then undone. Gives also each variable that was bound,
    /// and its value.
    pub(super) fn attempt(
        &mut self,
        work: impl FnOnce(&mut Self) -> bool,
    ) -> (bool, Vec<[Word; 2]>) {
        let (was_on, start) =
            (std::mem::replace(&mut self.trial.is_on, true), self.trial.trail.len());
        let holds = work(self);
        self.trial.is_on = was_on;
        let undo = |(variable, held): (Word, Word)| {
            let value = variable.cell().get();
            variable.cell().set(held);
            [variable, value]
        };
        (holds, self.trial.trail.drain(start..).map(undo).collect())
    }

    /// Tries a list of `Value = Pattern` and `test(Name, Inputs, Outputs)`, in which the first
    /// variables are the arguments. If it may hold, this adds what it waits for.
    fn may_hold(&mut self, guard: &Term, args: &[Word]) -> bool {
        let (own_from, start) = (self.machine.top, self.waits.len());
        let mut variables: Vec<Option<Word>> = args.iter().copied().map(Some).collect();
        let (holds, bindings) = self.attempt(|run| {
            guard.list_parts().0.iter().all(|test| run.may_pass(test, &mut variables))
        });
        let asked = self.waits.split_off(start);
        let waits = bindings.into_iter().flat_map(|[variable, value]| {
            [variable, value].into_iter().filter(move |_| variable.cell() < own_from)
        });
        let is_shared = |own: &Word| holds && own.is_var() && own.cell() < own_from;
        self.waits.extend(waits.chain(asked).map(resolve).filter(is_shared));
        holds
    }

    fn may_pass(&mut self, test: &Term, variables: &mut Vec<Option<Word>>) -> bool {
        let mut import = |terms: Vec<&Term>| -> Vec<Word> {
            terms.into_iter().map(|term| self.import(term, variables)).collect()
        };
        match test.args() {
            [Term::Atom(name), inputs, outputs] => {
                let [mut inputs, patterns] =
                    [inputs, outputs].map(|own| import(own.list_parts().0));
                let primitive = Primitive::find(name, inputs.len() + patterns.len());
                let Some(primitive) = primitive.filter(|own| !own.has_effect) else { return true };
                let (start, mut outputs) = (self.waits.len(), patterns.clone());
                match self.apply(primitive, &mut inputs, &mut outputs) {
                    true => outputs.iter().zip(patterns).all(|(own, to)| self.unifies(*own, to)),
                    false => self.waits.len() > start,
                }
            }
            sides => {
                let sides = import(sides.iter().collect());
                self.unifies(sides[0], sides[1])
            }
        }
    }
}
