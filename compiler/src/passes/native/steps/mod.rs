//! From flattened predicates to the [step IR](crate::ir::steps).
//!
//! ```text
//! p(a) :- q, r.        Entry:              if argument 0 may be a, Clause(0); may be b, Clause(1)
//! p(b).                Clause(0):          unify, push Continuation(0, 0), jump to q
//!                      Continuation(0, 0): jump to r
//!                      Retry(1):           restore the arguments, Clause(1)
//!                      Clause(1):          unify, proceed
//! ```

mod calls;
mod clause;
mod goals;
mod index;
mod terms;

use super::flatten::Flat;
use super::function::Functions;
use super::function::ir::FunctionId;
use super::unit::Unit;
use crate::analysis::CallGraph;
use crate::ir::steps::{Attempt, Block, Instruction, Label, Operand, Part, Step, Steps, Target};
use index::Index;
use std::collections::BTreeSet;

/// The steps of every predicate that can be reached, each followed by those of the constructs lifted out of it.
pub fn lower<'u>(unit: &'u Unit, flats: &[Flat], functions: &mut Functions<'u>) -> Steps {
    let output = Steps { steps: Vec::new(), groups: unit.graph.components().len() };
    let mut lowering = Lowering { unit, functions, output };
    let graph = CallGraph::from_edges(flats.iter().map(|flat| flat.callees().collect()).collect());
    let is_reached = graph.reachable(unit.exported.values().copied());
    let mut order: Vec<usize> = (0..flats.len()).filter(|&id| is_reached[id]).collect();
    order.sort_by_key(|&id| flats[id].owner);
    for id in order {
        lowering.predicate(&Predicate {
            id,
            flat: &flats[id],
            index: Index::new(&flats[id], unit.wakes),
        });
    }
    lowering.output
}

struct Lowering<'l, 'u> {
    unit: &'u Unit,
    functions: &'l mut Functions<'u>,
    output: Steps,
}

/// One predicate that is being lowered.
struct Predicate<'a> {
    id: usize,
    flat: &'a Flat,
    index: Index,
}

impl Predicate<'_> {
    /// A step that takes the predicate's arguments, and has no locals.
    fn step(&self, part: Part, body: Block) -> Step {
        let (label, arity) = (Label { predicate: self.id, part }, self.flat.arity);
        let is_in_line = matches!(part, Part::Try(_))
            && self.flat.rules.len() == 2
            && self.flat.callees().any(|callee| callee == self.id);
        Step { label, comment: String::new(), arity, is_in_line, locals: [].into(), body }
    }
}

impl Lowering<'_, '_> {
    fn predicate(&mut self, predicate: &Predicate) {
        let (index, first) = (&predicate.index, self.output.steps.len());
        let mut selection = Part::Entry;
        if let Some(function) = self.entry_function(predicate.id) {
            selection = Part::Selection;
            self.entries(predicate, function);
        }
        let mut body = vec![Instruction::Tick];
        body.extend(index.columns.iter().copied().map(Instruction::ResolveArgument));
        body.push(Instruction::Dispatch(index.after(None)));
        self.output.steps.push(predicate.step(selection, body));
        if let Some(procedure) = self.unit.procedures.get(predicate.id) {
            self.output.steps[first].comment = procedure.key.to_string();
        }
        let clauses = 0..predicate.flat.rules.len();
        clauses.clone().for_each(|number| clause::lower(self, predicate, number));
        let targets = |clause| index.after(clause).into_iter().map(|(_, target)| target);
        let retries: BTreeSet<Target> = clauses.flat_map(|clause| targets(Some(clause))).collect();
        for target in targets(None).chain(retries.iter().copied()).collect::<BTreeSet<Target>>() {
            if let Target::Switch(first) = target {
                let (cases, default) = index.cases(first);
                let switch = Instruction::Switch { argument: index.columns[0], cases, default };
                self.output.steps.push(predicate.step(Part::Try(target), vec![switch]));
            }
            if retries.contains(&target) {
                let body = vec![Instruction::Tick, Instruction::Resume(target)];
                self.output.steps.push(predicate.step(Part::Retry(target), body));
            }
        }
    }

    /// The function that a recursive predicate's entry tries before its clauses.
    fn entry_function(&mut self, id: usize) -> Option<FunctionId> {
        (id < self.unit.procedures.len() && self.unit.graph.is_recursive(id))
            .then(|| self.functions.natural(id))?
    }

    /// The two entries of such a predicate: from outside its recursion, and from inside.
    fn entries(&mut self, predicate: &Predicate, function: FunctionId) {
        let group = self.unit.graph.component_of(predicate.id);
        let outputs = self.functions[function].mode.outputs();
        let inputs = (0..predicate.flat.arity).filter(|position| !outputs.contains(position));
        let inputs = inputs.map(Operand::Argument).collect();
        let attempt = Attempt { function, group: Some(group), inputs };
        let outside = vec![Instruction::Arrive(group), Instruction::Forward(Part::Reentry)];
        let inside = vec![
            Instruction::WholeFunction(attempt, outputs),
            Instruction::Forward(Part::Selection),
        ];
        self.output.steps.push(predicate.step(Part::Entry, outside));
        self.output.steps.push(predicate.step(Part::Reentry, inside));
    }
}
