//! Takes out the laws that need no clause, and applies them to the right sides of the rest.
//!
//! ```text
//! twice(X) -> rev(rev(X)).    rev(rev(X)) -> X.      =>    twice(X) -> X.
//! or(true, Y) -> true.        or(X, Y) -> or(Y, X).  =>    or(true, Y) -> true.
//!                                                          or(Y, true) -> true.
//! ```

use crate::analysis::laws::{Role, call_graph};
use crate::ir::diagnostic::{Diagnostic, brief};
use crate::ir::equational::system::{Rule, System, tuple, with_args};
use crate::ir::logic::{Matcher, canonical};
use hornpipe_runtime::syntax::{Term, deep};
use rustc_hash::FxHashSet;

/// The most times that laws are applied to one right side.
const MAX_REWRITES: usize = 1000;
/// The most rules that reordering may give one function.
const MAX_REORDERED: usize = 1000;

struct Rewriter<'a> {
    system: &'a System,
    laws: Vec<&'a Rule>,
    /// Whether a law's variable may stand for a call, which no other rule could then match.
    takes_calls: bool,
    fuel: usize,
}

impl Rewriter<'_> {
    fn rewrite(&mut self, term: &Term) -> Term {
        let term = with_args(term, term.args().iter().map(|arg| deep(|| self.rewrite(arg))));
        for law in self.laws.iter().filter(|_| self.fuel > 0) {
            let mut matcher = Matcher::new();
            // A call may have several values or none, so it must be neither copied nor dropped.
            let is_kept = |matcher: &Matcher, var| {
                let once = |side: &Term| side.vars().filter(|own| *own == var).count() == 1;
                self.takes_calls && once(&law.left) && once(&law.right)
                    || matcher.get(var).is_some_and(|value| self.system.is_value(value))
            };
            if matcher.matches(&law.left, &term) && law.left.vars().all(|v| is_kept(&matcher, v)) {
                self.fuel -= 1;
                let result = matcher.apply(&law.right);
                return deep(|| self.rewrite(&result));
            }
        }
        term
    }
}

/// The rules of one function without those that reorder arguments, but in each order that they
/// lead to. `None` if that makes too many.
fn reordered(rules: &[Rule]) -> Option<Vec<Rule>> {
    let (orders, mut closed): (Vec<Rule>, Vec<Rule>) =
        rules.iter().cloned().partition(Rule::is_permutation);
    let key = |rule: &Rule| canonical(&tuple(&[rule.left.clone(), rule.right.clone()]));
    let mut seen: FxHashSet<Term> = closed.iter().map(key).collect();
    let mut done = 0;
    while done < closed.len() {
        for order in &orders {
            let mut matcher = Matcher::new();
            matcher.matches(&order.right, &closed[done].left);
            let Rule { right, variables, span, .. } = closed[done].clone();
            let rule = Rule::new(matcher.apply(&order.left), right, variables, span);
            closed.extend(seen.insert(key(&rule)).then_some(rule));
        }
        done += 1;
        (closed.len() <= MAX_REORDERED).then_some(())?;
    }
    Some(closed)
}

/// A system with the same values, and a note for each rule that it no longer has.
pub(super) fn simplify(system: &System, roles: &[Role], notes: &mut Vec<Diagnostic>) -> System {
    let is_needed = |number: &usize| roles[*number] == Role::Needed;
    let needed = |numbers: &[usize]| -> Vec<&Rule> {
        numbers.iter().copied().filter(is_needed).map(|own| &system.rules[own]).collect()
    };
    let rules: Vec<Vec<&Rule>> = system.functions.values().map(|own| needed(&own.rules)).collect();
    let below = |rule: &&Rule| system.calls(&rule.left).skip(1).collect::<Vec<_>>();
    let inner: FxHashSet<usize> = rules.iter().flatten().flat_map(below).collect();
    let graph = call_graph(system, &rules);
    let mut laws = Vec::new();
    for (law, role) in system.rules.iter().zip(roles).filter(|(_, role)| **role != Role::Needed) {
        let message = "this law follows from the other rules, so it needs no clause";
        notes.push(Diagnostic::note("proved-law", message).at(law.span, "proved by induction"));
        if *role == Role::Simplifying
            || system.calls(&law.right).count() < system.calls(&law.left).count()
        {
            // Within the definition of a function that the law calls, it could start a loop.
            laws.push((law, graph.reachable(system.calls(&law.right))));
        }
    }
    let mut simplified = System { rules: Vec::new(), ..system.clone() };
    for (function, rules) in rules.iter().enumerate() {
        let laws = laws.iter().filter(|(_, called)| !called[function]).map(|(law, _)| *law);
        let mut rewriter =
            Rewriter { system, laws: laws.collect(), takes_calls: inner.is_empty(), fuel: 0 };
        let mut own: Vec<Rule> = rules.iter().copied().cloned().collect();
        for rule in own.iter_mut().filter(|_| !rewriter.laws.is_empty()).collect::<Vec<_>>() {
            rewriter.fuel = MAX_REWRITES;
            rule.right = rewriter.rewrite(&rule.right);
        }
        if let Some(order) = rules.iter().find(|rule| rule.is_permutation()) {
            let name = system.functions.get_index(function).map(|(name, _)| brief(name));
            let name = name.unwrap_or_default();
            notes.push(match reordered(&own).filter(|_| !inner.contains(&function)) {
                Some(closed) => {
                    own = closed;
                    let message = format!("{name} gets its other rules in each order of arguments");
                    Diagnostic::note("reordering-rule", message).at(order.span, "in place of this")
                }
                None => {
                    Diagnostic::warning("looping-rule", format!("a search of {name} never ends"))
                        .at(order.span, "this rule can always be applied again")
                        .help("`hornpipe run` does not loop on it")
                }
            });
        }
        let first = simplified.rules.len();
        simplified.functions[function].rules = (first..first + own.len()).collect();
        simplified.rules.extend(own);
    }
    simplified
}
