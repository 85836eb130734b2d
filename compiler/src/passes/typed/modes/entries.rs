//! The modes in which a program is entered, where no goal says.

use super::Modes;
use super::refusal::{Lowered, Refusal};
use crate::analysis::{Call, declared_results};
use crate::ir::horn::{self, Clause, Predicate, PredicateKey};
use crate::ir::typed::{INPUT, Mode, is_input};
use hornpipe_runtime::syntax::Term;

fn mode(key: &PredicateKey, outputs: &[usize]) -> Mode {
    let argument = |position| match outputs.iter().position(|output| *output == position) {
        Some(number) => Term::var(number as u32),
        None => Term::atom(INPUT),
    };
    Mode { key: key.clone(), predefined: false, pattern: (0..key.arity).map(argument).collect() }
}

/// The outputs of each mode that the user declared.
fn declared(predicate: &Predicate) -> Vec<Vec<usize>> {
    if let Some(results) = declared_results(predicate) {
        return vec![results.positions];
    }
    let outputs = |line: &horn::ModeComment| {
        let marks: Vec<horn::Mode> = line.arguments.iter().map(|argument| argument.mode).collect();
        let outputs = (0..marks.len()).filter(|&at| marks[at] == horn::Mode::Output);
        (!marks.contains(&horn::Mode::Either)).then(|| outputs.collect())
    };
    predicate.modes.iter().filter_map(outputs).collect()
}

/// Whether the clause gives the argument its value, as opposed to selecting on it.
fn computes(clause: &Clause, position: usize) -> bool {
    let argument = &clause.head.args()[position];
    let first_use =
        clause.body.calls().find(|(call, _)| call.subterms().any(|part| part == argument));
    argument.as_var().is_some()
        && first_use.is_some_and(|(call, _)| match Call::builtin(call) {
            Call::Is(result, _) | Call::Unify(result, _) => result == argument,
            Call::Other => call.args().last() == Some(argument) && call.args().len() > 1,
            _ => false,
        })
}

impl Modes<'_> {
    /// The function for a mode whose outputs must all come back ground.
    pub fn grounding(&mut self, key: &PredicateKey, outputs: &[usize]) -> Lowered<usize> {
        let id = self.solve(mode(key, outputs))?;
        let exit = self.instances[id].exit.clone()?.unwrap_or_default();
        match exit.iter().position(|term| !is_input(term)) {
            Some(open) => Err(Refusal::uneven(&format!("argument {} of {key}", outputs[open] + 1))),
            None => Ok(id),
        }
    }

    /// The functions for the modes that the user declared for a predicate.
    pub fn declared_entries(&mut self, index: usize) -> Lowered<Vec<usize>> {
        let key = &self.program.predicates.keys()[index];
        let modes = declared(&self.program.predicates[index]);
        modes.iter().map(|outputs| self.grounding(key, outputs)).collect()
    }

    /// The function for the mode that a predicate seems to be written for: from the last argument
    /// to the first, each becomes an output for as long as it comes back ground. The first argument
    /// that selects clauses stays an input.
    pub fn inferred_entry(&mut self, index: usize) -> Lowered<usize> {
        let (key, clauses) =
            (&self.program.predicates.keys()[index], &self.program.predicates[index].clauses);
        let selects =
            |&at: &usize| clauses.iter().any(|clause| clause.head.args()[at].as_var().is_none());
        let last = key.arity.saturating_sub(1);
        let selecting = (0..last).find(selects);
        let may_be_output = |&at: &usize| match at {
            0 => clauses.iter().all(|clause| computes(clause, 0)),
            _ => Some(at) != selecting,
        };
        let (mut outputs, mut best) = (Vec::new(), None);
        for position in (0..key.arity).rev().take_while(may_be_output) {
            outputs.insert(0, position);
            let Ok(id) = self.grounding(key, &outputs) else { break };
            best = Some(id);
        }
        if let Some(found) = best {
            return Ok(found);
        }
        // Some predicates have their output first, as `member/2` does.
        let is_fact = |clause: &Clause| clause.body.is_true();
        if key.arity > 1
            && !clauses.iter().all(is_fact)
            && clauses.iter().all(|clause| computes(clause, 0))
            && let Ok(id) = self.grounding(key, &[0])
        {
            return Ok(id);
        }
        self.grounding(key, &[])
    }

    /// Whether the predicate calls one of its arguments, so that only its callers can give it a mode.
    pub fn takes_goals(&mut self, index: usize) -> bool {
        let key = self.program.predicates.keys()[index].clone();
        !self.static_positions(&key, false).is_empty()
    }

    /// The program's predicates that have a function among those that `roots` reach.
    pub fn covered(&self, roots: &[usize], seen: &mut Vec<bool>, covered: &mut [bool]) {
        seen.resize(self.instances.len(), false);
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                let (mode, function) = (&self.instances[id].mode, &self.instances[id].function);
                let index =
                    self.program.predicates.get_index_of(&mode.key).filter(|_| !mode.predefined);
                index.into_iter().for_each(|index| covered[index] = true);
                pending.extend(function.iter().flat_map(|function| function.body.callees()));
            }
        }
    }
}
