//! Which recursions are loops, and which arguments are owned.
//!
//! ```text
//! app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
//! ```
//! The call's result goes under a constructor, so the loop fills a *hole*: the place where that
//! result belongs. The constructor is the one that was matched, so the list itself is put into the
//! hole and updated in place, as in Perceus (Reinking et al., 2021). `Rc::make_mut` copies a cell
//! only if it is shared.

use super::layout::{Form, Layout};
use crate::analysis::types::Type;
use crate::ir::logic::Symbol;
use crate::ir::typed::{Body, Function, Source};
use crate::passes::typed::{Module, call_graph};
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashMap;

/// A function's call of itself, after which it only builds its answer.
pub struct TailCall<'b> {
    pub args: &'b [Term],
    pub results: &'b [Var],
    /// For each result, the answer's value, in which that result occurs once. A sum stands for itself.
    pub values: Vec<Term>,
}

/// How a loop delivers one result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    /// The last round gives it.
    Returned,
    /// Each round adds to a number.
    Summed,
    /// Each round builds a part of it.
    Hole,
    /// The same, by updating the parameter at this position.
    InPlace(usize),
}

/// How one function is printed.
#[derive(Clone, Default)]
pub struct Plan {
    pub is_loop: bool,
    pub deliveries: Vec<Delivery>,
    /// For each parameter, whether it is passed by value.
    pub owned: Vec<bool>,
    /// Whether the loop moves a reference from one parameter to another, so they need one lifetime.
    pub mixes_references: bool,
}

/// The local that each field was matched out of, with the pattern.
fn parents(body: &Body) -> FxHashMap<Var, (Var, &Term)> {
    let cases = body.nodes().flat_map(|node| match node {
        Body::Match { subject, cases, .. } => {
            cases.iter().map(|case| (*subject, &case.0)).collect()
        }
        _ => Vec::new(),
    });
    cases
        .flat_map(|(subject, pattern)| pattern.vars().map(move |field| (field, (subject, pattern))))
        .collect()
}

impl<'b> TailCall<'b> {
    pub fn of(
        node: &'b Body,
        id: usize,
        function: &Function,
        layout: &Layout,
    ) -> Option<TailCall<'b>> {
        let (Source::Call { callee, args, .. }, results) = node.source()? else { return None };
        let then = match node {
            Body::First { then, otherwise, .. }
                if !function.shape.is_many()
                    && otherwise.as_ref().is_none_or(|own| own.is_fail()) =>
            {
                then
            }
            Body::Each { then, .. } if function.shape.is_many() && then.yields(results) => then,
            _ => return None,
        };
        let values = match &**then {
            _ if *callee != id => return None,
            Body::Yield(values) => values.clone(),
            Body::First { source: Source::Evaluate(sum, _), results: total, then, .. }
                if then.yields(total) =>
            {
                let is_part = |term: &Term| {
                    term.as_var().map_or(matches!(term, Term::Int(_)), |var| {
                        *function.type_of(var) == Type::Int
                    })
                };
                matches!(sum.functor(), Some(("+", [a, b])) if is_part(a) && is_part(b))
                    .then(|| vec![sum.clone()])?
            }
            _ => return None,
        };
        let is_linear = |(result, value): (&Var, &Term)| {
            let ty = function.type_of(*result);
            let is_peano = |part: &Term| {
                Symbol::of(part).is_none_or(|root| layout.constructor(&root).form == Form::Peano)
            };
            let is_reachable = |part: &Term| {
                part.vars().all(|var| var != *result)
                    || Symbol::of(part)
                        .is_none_or(|root| layout.constructor(&root).form != Form::Peano)
            };
            values.iter().flat_map(Term::vars).filter(|var| var == result).count() == 1
                && value.vars().any(|var| var == *result)
                && match layout.form(ty) {
                    _ if value.as_var().is_some() => true,
                    _ if *ty == Type::Int => matches!(**then, Body::First { .. }),
                    Some(Form::Peano) => value.subterms().all(is_peano),
                    _ => {
                        matches!(**then, Body::Yield(_))
                            && layout.placeholder(ty).is_some()
                            && value.subterms().all(is_reachable)
                    }
                }
        };
        (values.len() == results.len() && results.iter().zip(&values).all(is_linear))
            .then_some(TailCall { args, results, values })
    }
}

/// The nodes after which a function has nothing left to do.
pub fn last_nodes(body: &Body) -> Vec<&Body> {
    let (mut found, mut pending) = (Vec::new(), vec![body]);
    while let Some(node) = pending.pop() {
        found.push(node);
        match node {
            Body::Both(all) => pending.extend(all.last()),
            Body::Each { .. } => {}
            _ => pending.extend(node.branches()),
        }
    }
    found
}

fn plan(id: usize, function: &Function, layout: &Layout) -> Plan {
    let nodes = if function.body.has_cut() { Vec::new() } else { last_nodes(&function.body) };
    let calls: Vec<TailCall> =
        nodes.into_iter().filter_map(|node| TailCall::of(node, id, function, layout)).collect();
    let (parents, mut deliveries) = (parents(&function.body), Vec::new());
    for (position, &result) in function.results.iter().enumerate() {
        let ty = function.type_of(result);
        // The parameter whose own field is passed on, where the answer has the call's result.
        let updates = |parameter: &usize| {
            let is_updated = |call: &TailCall| {
                let (value, field) = (&call.values[position], call.args[*parameter].as_var()?);
                let (subject, pattern) = parents.get(&field)?;
                let at = pattern.args().iter().position(|own| own.as_var() == Some(field))?;
                (*subject == function.parameters[*parameter]
                    && pattern.same_root(value)
                    && value.args()[at].as_var() == Some(call.results[position]))
                .then_some(())
            };
            function.type_of(function.parameters[*parameter]) == ty
                && calls.iter().any(|call| is_updated(call).is_some())
        };
        deliveries.push(match (0..function.parameters.len()).find(updates) {
            _ if calls.iter().all(|call| call.values[position].as_var().is_some()) => {
                Delivery::Returned
            }
            _ if *ty == Type::Int || layout.form(ty) == Some(Form::Peano) => Delivery::Summed,
            Some(parameter) if !deliveries.contains(&Delivery::InPlace(parameter)) => {
                Delivery::InPlace(parameter)
            }
            _ => Delivery::Hole,
        });
    }
    let is_owned = |(position, parameter): (usize, &Var)| {
        layout.is_copy(function.type_of(*parameter))
            || deliveries.contains(&Delivery::InPlace(position))
    };
    Plan {
        is_loop: !calls.is_empty(),
        owned: function.parameters.iter().enumerate().map(is_owned).collect(),
        deliveries,
        mixes_references: false,
    }
}

/// A parameter is owned if it is built into something, or if a loop gives it a value of its own.
pub fn plans(module: &Module, layout: &Layout) -> Vec<Plan> {
    let mut plans: Vec<Plan> = module
        .functions
        .iter()
        .enumerate()
        .map(|(id, function)| plan(id, function, layout))
        .collect();
    call_graph(&module.functions).fixpoint(|id| {
        let (function, before) = (&module.functions[id], plans[id].owned.clone());
        let parents = parents(&function.body);
        let root = |mut local: Var| {
            while let Some((parent, _)) = parents.get(&local) {
                local = *parent;
            }
            function.parameters.iter().position(|own| *own == local)
        };
        let mut consumed = Vec::new();
        for node in function.body.paths().filter(|_| !function.shape.is_many()) {
            if let Body::Yield(values) = node {
                consumed.extend(values.iter().flat_map(Term::vars));
            } else if let Some((Source::Call { callee, args, .. }, _)) = node.source() {
                let given = args
                    .iter()
                    .zip(&plans[*callee].owned)
                    .filter(|(arg, owned)| **owned || arg.as_var().is_none());
                consumed.extend(given.flat_map(|(arg, _)| arg.vars()));
            }
        }
        let mut owned = before.clone();
        function
            .parameters
            .iter()
            .zip(&mut owned)
            .for_each(|(parameter, owned)| *owned |= consumed.contains(parameter));
        let nodes = if plans[id].is_loop { last_nodes(&function.body) } else { Vec::new() };
        let calls: Vec<TailCall> =
            nodes.into_iter().filter_map(|node| TailCall::of(node, id, function, layout)).collect();
        for _ in 0..owned.len() {
            for (position, arg) in calls.iter().flat_map(|call| call.args.iter().enumerate()) {
                let is_borrowed = arg.as_var().and_then(root).is_some_and(|source| !owned[source]);
                owned[position] |= !is_borrowed;
            }
        }
        let mut args = calls.iter().flat_map(|call| call.args.iter().enumerate());
        plans[id].mixes_references = args.any(|(position, arg)| {
            !owned[position] && arg.as_var().and_then(root) != Some(position)
        });
        plans[id].owned = owned;
        plans[id].owned != before
    });
    plans
}

/// Rounds of a loop that only count Peano numbers down and others up, and so can be taken at once.
pub struct Stride {
    /// The parameters that lose one in each round.
    pub falling: Vec<Var>,
    /// The parameters that gain, and how much.
    pub rising: Vec<(Var, i64)>,
    /// What each result gains.
    pub gains: Vec<i64>,
}

impl Stride {
    pub fn of(id: usize, function: &Function, layout: &Layout) -> Option<Stride> {
        let (mut node, mut falling, mut steps) = (&function.body, Vec::new(), FxHashMap::default());
        let call = loop {
            match node {
                Body::Match { subject, cases, .. }
                    if layout.form(function.type_of(*subject)) == Some(Form::Peano)
                        && function.parameters.contains(subject) =>
                {
                    let (pattern, then) = cases.iter().find(|case| !case.0.args().is_empty())?;
                    steps.insert(pattern.args()[0].clone(), (*subject, -1));
                    falling.push(*subject);
                    node = then;
                }
                Body::First { source: Source::Evaluate(sum, _), results, then, .. } => {
                    let ("+", [Term::Var(counter), Term::Int(step @ 1..)]) = sum.functor()? else {
                        return None;
                    };
                    (*function.type_of(*counter) == Type::Int).then_some(())?;
                    steps.insert(Term::Var(results[0]), (*counter, *step));
                    node = then;
                }
                _ => break TailCall::of(node, id, function, layout)?,
            }
        };
        // How much a term is more than the local in it.
        let excess = |term: &Term, local: Var| match (
            term.functor(),
            layout.form(function.type_of(local)),
        ) {
            (None, _) | (_, Some(Form::Peano)) if term.vars().eq([local]) => {
                Some(term.subterms().count() as i64 - 1)
            }
            (
                Some((
                    "+",
                    [Term::Var(own), Term::Int(step @ 1..)]
                    | [Term::Int(step @ 1..), Term::Var(own)],
                )),
                None,
            ) if *own == local && *function.type_of(local) == Type::Int => Some(*step),
            _ => None,
        };
        let mut rising = Vec::new();
        for (&parameter, arg) in function.parameters.iter().zip(call.args) {
            let step = steps
                .get(arg)
                .filter(|step| step.0 == parameter)
                .map(|step| step.1)
                .or_else(|| excess(arg, parameter))?;
            (falling.contains(&parameter) == (step < 0)).then_some(())?;
            rising.extend((step > 0).then_some((parameter, step)));
        }
        let gains = call
            .values
            .iter()
            .zip(call.results)
            .map(|(value, result)| excess(value, *result))
            .collect::<Option<_>>()?;
        (!falling.is_empty()).then_some(Stride { falling, rising, gains })
    }
}
