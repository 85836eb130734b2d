//! Picks the definition of a library predicate that fits the way it is called.
//!
//! Prolog's `length/2` looks at which of its arguments is bound, which Curry cannot do. So the
//! groundness analysis looks instead, at each place that calls it.

use super::expand::placed_at;
use super::{Prepared, Role};
use crate::analysis::{CallGraph, Flow};
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Goal, GoalKind, PredicateKey, Program};
use crate::passes::functional::refusal;
use crate::passes::library::PURE;
use hornpipe_runtime::syntax::Term;

/// A library predicate with several definitions.
struct Directed {
    name: &'static str,
    arity: usize,
    /// The arguments with which the usual definition ends, or all if another is always better.
    usual: &'static [usize],
    /// Whether the usual definition finds its answers without those arguments too.
    searches: bool,
    /// The other definitions, with the arguments that each needs ground.
    others: &'static [(&'static str, &'static [usize])],
}

const DIRECTED: [Directed; 5] = [
    Directed {
        name: "length",
        arity: 2,
        usual: &[0],
        searches: true,
        others: &[("$of_length", &[1])],
    },
    Directed {
        name: "nth0",
        arity: 3,
        usual: &[0, 1, 2],
        searches: true,
        others: &[("$at0", &[0])],
    },
    Directed {
        name: "nth1",
        arity: 3,
        usual: &[0, 1, 2],
        searches: true,
        others: &[("$at1", &[0])],
    },
    Directed {
        name: "succ",
        arity: 2,
        usual: &[0],
        searches: false,
        others: &[("$predecessor", &[1])],
    },
    Directed {
        name: "plus",
        arity: 3,
        usual: &[0, 1],
        searches: false,
        others: &[("$plus_second", &[0, 2]), ("$plus_first", &[1, 2])],
    },
];

/// A call: the predicate that it is in, its span, and the ground arguments of each way to reach it.
struct Site {
    caller: usize,
    span: Span,
    patterns: Vec<Vec<bool>>,
}

pub(super) fn run(prepared: &mut Prepared) {
    for directed in &DIRECTED {
        let key = PredicateKey::new(directed.name, directed.arity);
        let Some(index) = prepared.program.predicates.get_index_of(&key) else { continue };
        if prepared.roles[index] != Role::Support {
            continue;
        }
        let sites = sites(prepared, &key, directed.searches);
        let names: Vec<&str> = sites.iter().map(|site| choose(prepared, directed, site)).collect();
        let mut names_left = names.iter();
        update_sites(&mut prepared.program, &key, &mut |_, _| {
            names_left.next().map_or_else(String::new, |name| name.to_string())
        });
        if !names.contains(&directed.name) {
            prepared.roles[index] = Role::Replaced;
            prepared.program.predicates[index].clauses.clear();
        }
    }
}

/// The name of the definition for `site`, which is then part of the program.
fn choose(prepared: &mut Prepared, directed: &Directed, site: &Site) -> &'static str {
    let has = |needed: &[usize]| site.patterns.iter().all(|p| needed.iter().all(|&n| p[n]));
    if has(directed.usual) {
        return directed.name;
    }
    for &(name, needed) in directed.others {
        let key = PredicateKey::new(name, directed.arity);
        let known = prepared.program.predicates.get_index_of(&key);
        if has(needed) && known.is_none_or(|index| prepared.roles[index] == Role::Support) {
            if known.is_none() {
                let definition = placed_at(&PURE.predicates[&key], site.span);
                prepared.add(name, key.arity, definition, Role::Support);
            }
            return name;
        }
    }
    if !directed.searches {
        let message =
            format!("this call of {}/{} has no one direction", directed.name, directed.arity);
        let error = refusal(message, site.span, "Curry cannot test which argument is unbound");
        prepared.refusals.push((site.caller, error));
    }
    directed.name
}

/// The calls of `key`, as the goal reaches them. For the others, each of the user's predicates is
/// called with nothing ground if `searches`, and else with everything ground.
fn sites(prepared: &Prepared, key: &PredicateKey, searches: bool) -> Vec<Site> {
    let mut program = prepared.program.clone();
    let (first, mut sites) = (program.predicates.len(), Vec::new());
    let marker = |n: usize| format!("{}{n}", crate::analysis::types::boxed::MARK);
    update_sites(&mut program, key, &mut |caller, span| {
        sites.push(Site { caller, span, patterns: Vec::new() });
        marker(sites.len() - 1)
    });
    for n in 0..sites.len() {
        let mut probe = prepared.program.predicates[key].clone();
        probe.clauses.truncate(1);
        for clause in &mut probe.clauses {
            clause.head = Term::compound(marker(n), (0..key.arity as u32).map(Term::var));
            clause.variables.names = vec![None; key.arity];
            let call = Term::compound(key.name.clone(), clause.head.args().to_vec());
            clause.body = Goal::call(call, clause.span);
        }
        program.predicates.insert(PredicateKey::new(marker(n), key.arity), probe);
    }
    let graph = CallGraph::new(&program);
    let mut flow = Flow::new(&program, &graph);
    let leads_to_site = graph.reaching(|n| n >= first);
    for role in [Role::Main, Role::User] {
        let is_open: Vec<bool> = sites.iter().map(|site| site.patterns.is_empty()).collect();
        for root in (0..first).filter(|&n| prepared.roles[n] == role && leads_to_site[n]) {
            let ground = role == Role::User && !searches;
            let calls = flow.calls_from(root, vec![ground; program.predicates.keys()[root].arity]);
            for (callee, pattern) in calls.filter(|(n, _)| *n >= first && is_open[n - first]) {
                sites[callee - first].patterns.push(pattern);
            }
        }
    }
    sites
}

/// Renames each call of `key` outside its own clauses, given the caller and the call's span.
fn update_sites(
    program: &mut Program,
    key: &PredicateKey,
    rename: &mut impl FnMut(usize, Span) -> String,
) {
    let callers = program.predicates.iter_mut().enumerate().filter(|(_, (own, _))| *own != key);
    for (caller, (_, predicate)) in callers {
        let mut pending: Vec<&mut Goal> =
            predicate.clauses.iter_mut().map(|c| &mut c.body).collect();
        while let Some(goal) = pending.pop() {
            let span = goal.span;
            let mut renamed = |call: &Term| match PredicateKey::of(call).as_ref() == Some(key) {
                true => Term::compound(rename(caller, span), call.args().to_vec()),
                false => call.clone(),
            };
            if let GoalKind::Call(call) = &mut goal.kind {
                *call = match call.functor() {
                    Some(("findall", [template, inner, list])) => {
                        Term::compound("findall", [template.clone(), renamed(inner), list.clone()])
                    }
                    _ => renamed(call),
                };
            } else {
                pending.extend(goal.children_mut());
            }
        }
    }
}
