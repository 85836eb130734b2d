//! What the analyses found out about each predicate, with the reasons, for `hornpipe explain`.

#[cfg(feature = "cli")]
mod chosen;
mod format;
mod tree;

pub use format::{dot, json, text};
pub use tree::TreeLine;

use crate::analysis::{DefinitionalTree, Flow, Origin, overlap, purity};
use crate::back::curry::{self, Names};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Clause, PredicateKey, Program};
use crate::ir::print::Printer;
use crate::ir::typed::Function;
use crate::passes::functional::{Options, Plan, Transform};
use crate::passes::routes::{self, Freedom, Routed};
use rustc_hash::FxHashSet;

/// The findings about one predicate. Positions and clauses are counted from 1.
pub struct Report {
    /// The predicate.
    pub key: PredicateKey,
    /// The result positions.
    pub results: Vec<usize>,
    /// A minimal inductively sequential set, if there is a definitional tree.
    pub sequential: Option<Vec<usize>>,
    /// The findings, in the order in which they are shown.
    pub findings: Vec<Finding>,
    /// The definitional tree, or as much of one as there is.
    pub tree: Vec<TreeLine>,
    /// The numbers and texts of two clauses that apply to the same inputs.
    pub overlap: Vec<(usize, String)>,
}

/// One property of a predicate.
pub struct Finding {
    /// The property, such as `totality`.
    pub topic: &'static str,
    /// What holds.
    pub verdict: String,
    /// Why; may be empty.
    pub reason: String,
}

impl Finding {
    /// A finding.
    pub fn new(topic: &'static str, verdict: impl Into<String>, reason: impl Into<String>) -> Self {
        Finding { topic, verdict: verdict.into(), reason: reason.into() }
    }
}

/// A report for each predicate whose index is in `wanted`.
pub fn reports(
    program: &Program,
    wanted: &[usize],
    options: &Options,
) -> Result<Vec<Report>, Vec<Diagnostic>> {
    let plan = Plan::new(program.clone(), None, options)?;
    let names = Names::new(&plan, std::iter::empty());
    let pure = purity(&plan.program, &plan.graph);
    let routed = routes(program, options)?;
    let narrowed: FxHashSet<usize> =
        routed.module.functions.iter().map(|own| own.callee.predicate).collect();
    let mut flow = Flow::new(&plan.program, &plan.graph).with_determinism();
    let tiers = crate::passes::native::tiers(program);
    let report = |&index: &usize| {
        let (key, clauses) = (plan.key(index).clone(), &program.predicates[index].clauses);
        let inputs = plan.results[index].inputs(key.arity);
        let all: Vec<usize> = (0..key.arity).collect();
        let minimal = DefinitionalTree::minimal(clauses, &all);
        let sequential = minimal.as_ref().map(|tree| from_one(&tree.arguments()));
        let tree = minimal.unwrap_or_else(|| DefinitionalTree::split(clauses, &all));
        let pair = overlapping(&plan, index, clauses);
        let mut findings = Vec::new();
        if routed.reasons[index].is_some() && !narrowed.contains(&index) {
            findings.extend(off_narrowing(&routed, index));
        } else {
            let pattern = all.iter().map(|n| inputs.contains(n)).collect();
            findings.extend([
                results(&plan, index),
                Finding::new("type", curry::signature(&plan, &names, index), ""),
                determinism(&plan, index, flow.success(index, pattern).single),
                totality(&plan, index),
                purity_of(pure[index]),
                in_curry(&plan, index),
            ]);
        }
        let (verdict, reason) = tiers[index].describe();
        findings.push(Finding::new("native", verdict, reason));
        let printer = Printer::new();
        let shown =
            |n: usize| (n + 1, printer.clause(&Clause { comments: vec![], ..clauses[n].clone() }));
        Report {
            tree: tree::lines(&tree, &key, clauses),
            results: from_one(&plan.results[index].positions),
            overlap: pair.into_iter().flat_map(|(a, b)| [shown(a), shown(b)]).collect(),
            key,
            sequential,
            findings,
        }
    };
    Ok(wanted.iter().map(report).collect())
}

/// The routes that `compile` takes, with what it refuses left out.
fn routes(program: &Program, options: &Options) -> Result<Routed, Vec<Diagnostic>> {
    let attempt = |skip_untranslatable| {
        let options = Options { skip_untranslatable, ..options.clone() };
        let (routed, errors) =
            routes::translate(program.clone(), None, &options, Freedom::default());
        routed.ok_or(errors)
    };
    attempt(false).or_else(|_| attempt(true))
}

/// The findings about a predicate that has no function by narrowing.
fn off_narrowing(routed: &Routed, index: usize) -> Vec<Finding> {
    let (key, reason) =
        (routed.module.plan.key(index), routed.reasons[index].clone().unwrap_or_default());
    let functions = routed.ordered.iter().flat_map(|ordered| ordered.functions(key));
    let mode = |function: &Function| {
        let shape = function.shape;
        let gives = match () {
            () if shape.effects => "an action",
            () if shape.is_many() => "the list of its answers, in Prolog's order",
            () if function.results.is_empty() => "a test",
            () if shape.can_fail => "a function that may fail",
            () => "a function",
        };
        format!("{} is {gives}", function.mode)
    };
    match functions.map(mode).collect::<Vec<_>>() {
        modes if modes.is_empty() => vec![Finding::new("curry", "not translated", reason)],
        modes => vec![
            Finding::new("modes", modes.join("; "), ""),
            Finding::new(
                "curry",
                "deterministic route",
                format!("narrowing will not do: {reason}"),
            ),
        ],
    }
}

fn from_one(positions: &[usize]) -> Vec<usize> {
    positions.iter().map(|n| n + 1).collect()
}

/// Two clauses that keep the predicate from being a function of all but its last argument.
fn overlapping(plan: &Plan, index: usize, clauses: &[Clause]) -> Option<(usize, usize)> {
    let (results, arity) = (&plan.results[index], plan.key(index).arity);
    let inputs = results.inputs(arity);
    let fewer = &inputs[..inputs.len().saturating_sub(usize::from(results.positions.is_empty()))];
    let is_merged = plan.program.predicates[index].clauses.len() < clauses.len();
    overlap(clauses, &inputs).or_else(|| overlap(clauses, fewer)).filter(|_| !is_merged)
}

fn results(plan: &Plan, index: usize) -> Finding {
    let results = &plan.results[index];
    let numbers: Vec<String> = from_one(&results.positions).iter().map(usize::to_string).collect();
    let reason = match (results.origin, numbers.is_empty()) {
        (Origin::Directive, _) => "a `function` directive says so",
        (Origin::ModeComment, _) => "the mode comment says so",
        (Origin::Sequential, false) => "the other arguments tell the clauses apart",
        (Origin::Guards, false) => "the other arguments and the guards tell the clauses apart",
        (Origin::SingleRule, false) => "the only rule yields it",
        (Origin::SingleRule, true) => "the only rule does not yield its last argument",
        (Origin::Sequential | Origin::Guards, true) => {
            "each argument selects a clause or is tested"
        }
        (Origin::Overlap(..), _) => "two clauses overlap",
        (Origin::Undeclared, _) => "none was declared",
    };
    let verdict =
        if numbers.is_empty() { "none, so it is a relation".into() } else { numbers.join(", ") };
    Finding::new("results", verdict, reason)
}

fn determinism(plan: &Plan, index: usize, single: bool) -> Finding {
    let inputs = plan.results[index].inputs(plan.key(index).arity);
    let (verdict, reason) = match overlap(&plan.program.predicates[index].clauses, &inputs) {
        _ if single && plan.totality.is_total(index) => ("det", "ground inputs give one answer"),
        _ if single => ("semidet", "ground inputs give at most one answer"),
        Some(_) => ("nondet", "two clauses may apply to the same inputs"),
        None => ("nondet", "a goal in a body may have several answers"),
    };
    Finding::new("determinism", verdict, reason)
}

fn totality(plan: &Plan, index: usize) -> Finding {
    let (verdict, reason) = match plan.totality.is_total(index) {
        true => ("total", "rules that cannot fail cover all inputs".into()),
        false if plan.options.transform != Transform::Demand => {
            ("partial", "only `demand` asks, so it is taken to be".into())
        }
        false if plan.results[index].positions.is_empty() => {
            ("partial", "a relation may fail".into())
        }
        false => {
            let mut callees = plan.graph.callees(index).iter();
            match callees.find(|&&callee| callee != index && !plan.totality.is_total(callee)) {
                Some(&callee) => {
                    ("partial", format!("it calls {}, which may fail", plan.key(callee)))
                }
                None => ("partial", "some inputs match no rule that is sure to succeed".into()),
            }
        }
    };
    Finding::new("totality", verdict, reason)
}

fn in_curry(plan: &Plan, index: usize) -> Finding {
    let (verdict, reason) = match plan.results[index].positions[..] {
        [] => ("relation", "it is pure, so it runs by narrowing"),
        _ if plan.totality.is_total(index) => {
            ("lazy function", "it is total, and runs by narrowing")
        }
        _ => ("strict function", "it runs by narrowing, and each call is forced"),
    };
    Finding::new("curry", verdict, reason)
}

fn purity_of(pure: bool) -> Finding {
    match pure {
        true => Finding::new("purity", "pure", "it uses logic and arithmetic alone"),
        false => Finding::new("purity", "impure", "it depends on how far its arguments are bound"),
    }
}
