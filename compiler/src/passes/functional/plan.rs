//! Runs the analyses in order, and decides how each clause is to be translated.

use super::prepare::{Prepared, prepare};
use super::{Options, Role, Transform, refusal};
use crate::analysis::facts::{Facts, Modes, Typed};
use crate::analysis::types::Types;
use crate::analysis::{
    Call, CallGraph, Flow, Needs, Origin, Requirements, Results, Totality, Violation,
};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, Goal, GoalKind, PredicateKey, Program, Query};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// A prepared program and all that is known about it. Each table is indexed by predicate.
pub struct Plan {
    /// The options that it was made with.
    pub options: Options,
    /// The program, with the user's predicates at their old indices.
    pub program: Program,
    /// Its call graph.
    pub graph: CallGraph,
    /// Where each predicate comes from.
    pub roles: Vec<Role>,
    /// The arguments that a cut needs unbound.
    pub unbound: Vec<Vec<usize>>,
    /// The types.
    pub types: Types,
    /// The arguments that must be ground.
    pub needs: Needs,
    /// The result positions.
    pub results: Vec<Results>,
    /// The functions whose calls may stay unevaluated.
    pub totality: Totality,
    /// The predicates that cannot be translated, and why.
    pub refusals: Vec<(usize, Diagnostic)>,
    /// For each predicate, whether its inferred results may stay open for ground inputs.
    pub(super) generators: Vec<bool>,
    /// The clauses that call twins, because they rely on Prolog's order of evaluation.
    pub(super) strict: FxHashSet<(usize, usize)>,
    /// The clauses of the functions whose goals were reordered, as they were before.
    pub(super) unsunk: FxHashMap<usize, Vec<Clause>>,
}

impl Plan {
    /// Analyses `program`. Only a fault in its `:- type` declarations is an error here.
    pub fn new(
        program: Program,
        query: Option<&Query>,
        options: &Options,
    ) -> Result<Plan, Vec<Diagnostic>> {
        Plan::of(prepare(program, query), options, None)
    }

    /// The plan for a prepared program, whose types may be known already.
    pub(crate) fn of(
        prepared: Prepared,
        options: &Options,
        typed: Option<Typed<'static>>,
    ) -> Result<Plan, Vec<Diagnostic>> {
        let Prepared { mut program, roles, unbound, mut refusals } = prepared;
        let (graph, Typed { program: boxed, types }, Modes { needs, mut results, generators }) =
            Facts::new(&program, options.settings()).with_types(typed).into_parts()?;
        if let Cow::Owned(boxed) = boxed {
            program = boxed;
        }
        let main = roles.iter().position(|&role| role == Role::Main);
        let mut backward = Vec::new();
        if let Some(main) = main {
            results[main].positions = (0..types.signatures[main].len()).collect();
            backward = run_backwards(&program, &graph, &results, &generators, main);
        }
        for (index, clause, violation) in &needs.violations {
            let clause = &program.predicates[*index].clauses[*clause];
            refusals.push((*index, explain(&program, &roles, clause, violation)));
        }
        let unsunk = sink_results(&mut program, &results);
        let totality = totality(&program, &graph, &results, &types, options);
        let mut strict = FxHashSet::default();
        strict
            .extend(main.filter(|_| backward.iter().any(|&n| !totality.is_total(n))).zip(Some(0)));
        let options = options.clone();
        let mut plan = Plan {
            options,
            program,
            graph,
            roles,
            unbound,
            types,
            needs,
            results,
            totality,
            refusals,
            generators,
            strict,
            unsunk,
        };
        plan.find_strict_clauses();
        Ok(plan)
    }

    /// The name and arity of a predicate.
    pub fn key(&self, predicate: usize) -> &PredicateKey {
        self.program.predicates.get_index(predicate).expect("an index of this program").0
    }

    /// The places at which a predicate collects answers.
    pub(crate) fn collects(&self, predicate: usize) -> impl Iterator<Item = Span> {
        let calls =
            self.program.predicates[predicate].clauses.iter().flat_map(|own| own.body.calls());
        let is_find_all = |name: &Atom| name.trim_start_matches(char::is_control) == "findall";
        calls.filter(move |(call, _)| call.name().is_some_and(is_find_all)).map(|(_, span)| span)
    }

    /// Whether a total function, and all that it calls, compares no terms.
    pub(crate) fn is_linear(&self, predicate: usize) -> bool {
        let reached = self.program.predicates.values().zip(self.graph.reachable([predicate]));
        let clauses = reached.filter(|own| own.1).flat_map(|(own, _)| &own.clauses);
        clauses.flat_map(|clause| clause.body.calls()).all(|(call, _)| {
            matches!(
                Call::of(&self.program, call),
                Call::User(..) | Call::Is(..) | Call::Compare(..)
            )
        })
    }

    /// Adds the clauses in which a test might meet a variable that a lazy call has yet to bind,
    /// or that only a function's result would have bound.
    fn find_strict_clauses(&mut self) {
        let lazy = |n: usize| self.totality.is_total(n).then_some(&self.results[n].positions[..]);
        let count = self.roles.len();
        let mut flow =
            Flow::new(&self.program, &self.graph).with_lazy((0..count).map(lazy).collect());
        let requirements = Requirements { calls: &self.needs.inputs, arithmetic: true };
        let has_function = self.graph.reaching(|n| !self.results[n].positions.is_empty());
        // Without lazy calls, only a predicate that needs all its arguments can fail the check.
        let has_lazy = self.graph.reaching(|n| self.totality.is_total(n));
        let may_fail = |n: usize| has_lazy[n] || self.needs.inputs[n].len() == self.key(n).arity;
        let suspects = (0..count).filter(|&n| self.needs.has_tests[n] && has_function[n]);
        for index in suspects.filter(|&n| may_fail(n)).collect::<Vec<_>>() {
            for (number, clause) in self.program.predicates[index].clauses.iter().enumerate() {
                if flow.check(clause, &self.needs.inputs[index], requirements).is_some() {
                    self.strict.insert((index, number));
                }
            }
        }
    }
}

fn totality(
    program: &Program,
    graph: &CallGraph,
    results: &[Results],
    types: &Types,
    options: &Options,
) -> Totality {
    let failing: FxHashSet<&str> = options.failing.iter().map(String::as_str).collect();
    let fails = graph.reaching(|n| failing.contains(program.predicates.keys()[n].name.as_str()));
    match options.transform {
        Transform::Demand if options.assume_total => Totality::assumed(results, |n| !fails[n]),
        Transform::Demand => Totality::new(program, graph, results, types, |n| !fails[n]),
        _ => Totality::assumed(results, |_| false),
    }
}

/// The inferred functions that the goal calls with a result that is known, or partly so. Prolog
/// is guided by it, where a function that is not lazy might search without end.
fn run_backwards(
    program: &Program,
    graph: &CallGraph,
    results: &[Results],
    generators: &[bool],
    main: usize,
) -> Vec<usize> {
    let mut flow = Flow::new(program, graph);
    let calls = flow.calls_from(main, vec![false; results[main].positions.len()]);
    let ground = calls.filter(|(n, pattern)| results[*n].positions.iter().any(|&n| pattern[n]));
    // A generator's result that is known goes to a test.
    let mut known: Vec<usize> = ground.map(|(n, _)| n).filter(|&n| !generators[n]).collect();
    let reached = program.predicates.values().zip(graph.reachable([main]));
    let clauses = reached.filter(|(_, reached)| *reached).flat_map(|(p, _)| &p.clauses);
    for (call, _) in clauses.flat_map(|clause| clause.body.calls()) {
        if let Call::User(callee, args) = Call::of(program, call)
            && results[callee].positions.iter().any(|&n| args[n].as_var().is_none())
            && !(generators[callee]
                && results[callee].positions.iter().all(|&n| args[n].is_ground()))
        {
            known.push(callee);
        }
    }
    let recursive = graph.reaching(|n| graph.is_recursive(n));
    known.retain(|&n| recursive[n] && results[n].origin != Origin::Directive);
    known
}

/// Moves `Result = Term` after the goals that compute the parts of the term.
fn sink_results(program: &mut Program, results: &[Results]) -> FxHashMap<usize, Vec<Clause>> {
    let mut originals = FxHashMap::default();
    for (index, predicate) in program.predicates.values_mut().enumerate() {
        let unifies = |(call, _)| matches!(Call::builtin(call), Call::Unify(..));
        let positions = &results[index].positions;
        if positions.is_empty()
            || !predicate.clauses.iter().flat_map(|c| c.body.calls()).any(unifies)
        {
            continue;
        }
        originals.insert(index, predicate.clauses.clone());
        for Clause { head, body, .. } in &mut predicate.clauses {
            let only_here = |var: &Var| head.vars().filter(|other| other == var).count() == 1;
            let vars = positions.iter().filter_map(|&n| head.args()[n].as_var()).filter(only_here);
            sink(body, &vars.collect::<Vec<_>>());
        }
    }
    originals
}

fn sink(goal: &mut Goal, results: &[Var]) {
    let mut results = results.to_vec();
    let first_branch = match &mut goal.kind {
        GoalKind::And(goals) => {
            let mentions = |var| goals.iter().flat_map(Goal::vars).filter(|&v| v == var).count();
            let sinking: Vec<Var> = results.iter().copied().filter(|&v| mentions(v) == 1).collect();
            goals.sort_by_key(|goal| match &goal.kind {
                GoalKind::Call(call) => matches!(Call::builtin(call), Call::Unify(Term::Var(var), _) if sinking.contains(var)),
                _ => false,
            });
            let last = goals.len().saturating_sub(1);
            results.retain(|var| !goals[..last].iter().flat_map(Goal::vars).any(|v| v == *var));
            last
        }
        GoalKind::If(_) => 1,
        GoalKind::Or(_) => 0,
        _ => return,
    };
    goal.children_mut()[first_branch..].iter_mut().for_each(|goal| deep(|| sink(goal, &results)));
}

fn explain(
    program: &Program,
    roles: &[Role],
    clause: &Clause,
    violation: &Violation,
) -> Diagnostic {
    let named = |var| clause.variables.name(var).map_or("a variable".into(), |n| format!("`{n}`"));
    match *violation {
        Violation::Test(span, var) => refusal(
            format!("{} may be unbound in this test", named(var)),
            span,
            "Curry has no tests on unbound variables",
        ),
        Violation::Argument(span, var, callee, position) => {
            let shown =
                if let Role::BoundOutputs(original) = roles[callee] { original } else { callee };
            let key = program.predicates.keys()[shown].to_string().replace('$', "");
            let message = format!("{} may be unbound in this call of {key}", named(var));
            let reason = format!("a condition, negation or cut tests argument {}", position + 1);
            refusal(message, span, reason).at(program.predicates[shown].span, "it is defined here")
        }
        Violation::FirstAnswer(span, var) => refusal(
            "this cut or condition depends on the order of answers",
            span,
            format!("it keeps the first of several values of {}", named(var)),
        ),
        Violation::Template(span, var) => refusal(
            format!("findall/3 may collect {} unbound", named(var)),
            span,
            "a set function collects ground values",
        ),
    }
}
