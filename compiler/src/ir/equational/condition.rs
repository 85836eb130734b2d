//! Conditional rules. The conditions are a part of the right side, so whatever walks, renames or
//! instantiates a rule takes them along.
//!
//! ```text
//! max(X, Y) -> Y :- less(X, Y) = true.      max(X, Y) -> '$if'(Y, '$same'(less(X, Y), true))
//! ```

use super::system::{Rule, System};
use crate::ir::diagnostic::Diagnostic;
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashSet;

const IF: &str = "$if";
const SAME: &str = "$same";
const DIFFER: &str = "$differ";

/// The predicate of a cluster that holds of two different values.
pub const DIFFERENT: &str = "\\=";

/// What a condition asks of the values of its sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// They are equal. The right side may be a pattern with new variables.
    Same,
    Differ,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub relation: Relation,
    pub left: Term,
    pub right: Term,
}

/// The right side of a rule that gives `result` if the conditions hold, from first to last.
pub fn provided(result: Term, conditions: impl IntoIterator<Item = Condition>) -> Term {
    let encode = |Condition { relation, left, right }| {
        Term::compound(if relation == Relation::Same { SAME } else { DIFFER }, [left, right])
    };
    let mut parts: Vec<Term> = conditions.into_iter().map(encode).collect();
    if parts.is_empty() {
        return result;
    }
    parts.insert(0, result);
    Term::compound(IF, parts)
}

/// For a symbol that only joins the parts of a conditional rule: the two positions that have one
/// sort, where the position after the last argument is the result's.
pub fn tied_sorts(term: &Term) -> Option<(usize, usize)> {
    match term.functor()? {
        (IF, parts @ [_, _, ..]) => Some((0, parts.len())),
        (SAME | DIFFER, [_, _]) => Some((0, 1)),
        _ => None,
    }
}

impl Rule {
    /// The right side without its conditions.
    pub(crate) fn result(&self) -> &Term {
        match self.right.functor() {
            Some((IF, [result, _, ..])) => result,
            _ => &self.right,
        }
    }

    pub(crate) fn conditions(&self) -> Vec<Condition> {
        let Some((IF, [_, conditions @ ..])) = self.right.functor() else { return Vec::new() };
        let decode = |term: &Term| {
            let (name, [left, right]) = term.functor()? else { return None };
            let relation = if name == SAME { Relation::Same } else { Relation::Differ };
            Some(Condition { relation, left: left.clone(), right: right.clone() })
        };
        conditions.iter().filter_map(decode).collect()
    }

    /// The first variable that is used before the left side or a pattern has given it a value.
    pub(crate) fn unbound_variable(&self) -> Option<Var> {
        let mut known: FxHashSet<Var> = self.left.vars().collect();
        for Condition { relation, left, right } in self.conditions() {
            let compared = right.vars().filter(|_| relation == Relation::Differ);
            if let Some(var) = left.vars().chain(compared).find(|var| !known.contains(var)) {
                return Some(var);
            }
            known.extend(right.vars());
        }
        self.result().vars().find(|var| !known.contains(var))
    }
}

impl System {
    pub(crate) fn is_conditional(&self) -> bool {
        self.rules.iter().any(|rule| matches!(rule.right.functor(), Some((IF, [_, _, ..]))))
    }

    /// An error for each rule in which a side of a condition has both a call and a new variable.
    pub(crate) fn check_patterns(&self) -> impl Iterator<Item = Diagnostic> {
        let is_faulty = |rule: &&Rule| {
            let mut known: FxHashSet<Var> = rule.left.vars().collect();
            rule.conditions().iter().any(|Condition { right, .. }| {
                let before = known.len();
                known.extend(right.vars());
                known.len() > before && !self.is_value(right)
            })
        };
        self.rules.iter().filter(is_faulty).map(|rule| {
            Diagnostic::error("extra-variable", "a condition has a new variable beside a call")
                .at(rule.span, "")
                .help("a side that gives values to variables may hold only constructors")
        })
    }
}
