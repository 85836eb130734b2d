//! The signatures of `--idiomatic`, as directives and a declaration that the user might have written.
//!
//! ```text
//! parent(tom, bob).      parent Bob = Tom       parent Tom = Bob
//! late(bob).             late = Bob             late Bob = True, if it is only tested
//! ```

use super::{Options, Plan, Prepared, Role};
use crate::analysis::types::pair_declaration;
use crate::analysis::{Call, Flow, Origin};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::FunctionDirective;
use hornpipe_runtime::syntax::Var;
use rustc_hash::FxHashSet;

/// Gives pairs a type of their own, tests no result, and functions their natural direction.
pub fn prefer_idioms(prepared: &mut Prepared, options: &Options) -> Result<(), Vec<Diagnostic>> {
    let mut paired = prepared.clone();
    paired.program.types.push(pair_declaration());
    let plan = match Plan::of(paired.clone(), options, None) {
        Ok(plan) => {
            *prepared = paired;
            plan
        }
        Err(_) => Plan::of(prepared.clone(), options, None)?,
    };
    let (only_tested, mut flow) = (only_tested(&plan), Flow::new(&plan.program, &plan.graph));
    for (index, (key, predicate)) in prepared.program.predicates.iter_mut().enumerate() {
        let (positions, origin) = (&plan.results[index].positions, plan.results[index].origin);
        let is_declared = matches!(origin, Origin::Directive | Origin::ModeComment);
        let Some(&last_result) =
            positions.last().filter(|_| !is_declared && plan.roles[index] != Role::Main)
        else {
            continue;
        };
        let last = key.arity - 1;
        let mut yields_last = || {
            let pattern = (0..key.arity).map(|n| n != last).collect();
            !plan.needs.inputs[index].contains(&last) && flow.success(index, pattern).ground[last]
        };
        let results = match () {
            () if only_tested[index] => Vec::new(),
            () if last_result != last && yields_last() => vec![last],
            () if last_result != last && plan.generators[index] => Vec::new(),
            () => continue,
        };
        predicate.function = Some(FunctionDirective { results, span: predicate.span });
    }
    Ok(())
}

/// For each predicate, whether others call it, and all of them with its results known already.
fn only_tested(plan: &Plan) -> Vec<bool> {
    let mut verdicts = vec![None; plan.roles.len()];
    for (caller, predicate) in plan.program.predicates.values().enumerate() {
        for clause in &predicate.clauses {
            let inputs = plan.results[caller].inputs(clause.head.args().len());
            let mut known: FxHashSet<Var> =
                inputs.iter().flat_map(|&n| clause.head.args()[n].vars()).collect();
            for (call, _) in clause.body.calls() {
                if let Call::User(callee, args) = Call::of(&plan.program, call)
                    && callee != caller
                {
                    let mut outputs =
                        plan.results[callee].positions.iter().flat_map(|&n| args[n].vars());
                    // A function that computes its result is no worse for being compared.
                    let computes = plan.totality.is_total(callee)
                        && !plan.generators[callee]
                        && args.len() > 1;
                    *verdicts[callee].get_or_insert(true) &=
                        !computes && outputs.all(|var| known.contains(&var));
                }
                known.extend(call.vars());
            }
        }
    }
    verdicts.into_iter().map(|verdict| verdict == Some(true)).collect()
}
