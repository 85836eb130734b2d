//! Goals and clauses to and from terms.

use super::{Clause, Goal, GoalKind, PredicateKey};
use crate::ir::diagnostic::{Diagnostic, FileId, Span, brief};
use hornpipe_runtime::syntax::{Located, Operators, Term, WriteOptions, deep, term_to_string};
use std::fmt;

/// How deep control constructs may nest in one body. Conjunctions and disjunctions of any length
/// count once; each `else if` of a chain counts.
pub const MAX_CONTROL_NESTING: usize = 20_000;

impl Goal {
    /// The goal that `term` stands for, with every part of it placed at `span`.
    pub fn from_term(term: &Term, span: Span) -> Result<Goal, Diagnostic> {
        Goal::from_located(Located::at(term, span.range()), span.file)
    }

    /// The goal that a term read from `file` stands for.
    pub fn from_located(term: Located<'_>, file: FileId) -> Result<Goal, Diagnostic> {
        convert(term, file, 0)
    }

    /// The term that means this goal.
    pub fn to_term(&self) -> Term {
        deep(|| match &self.kind {
            GoalKind::Call(term) => term.clone(),
            GoalKind::Cut => Term::atom("!"),
            GoalKind::And(goals) => chain(",", goals.iter().map(Goal::to_term), "true"),
            GoalKind::Or(goals) => chain(";", goals.iter().map(Goal::to_branch), "fail"),
            GoalKind::If(parts) => conditional("->", parts),
            GoalKind::SoftIf(parts) => conditional("*->", parts),
            GoalKind::Not(goal) => Term::compound("\\+", [goal.to_term()]),
        })
    }

    /// As [`Goal::to_term`], but never a bare `C -> T`, which would capture the next branch.
    fn to_branch(&self) -> Term {
        let term = self.to_term();
        match term.functor() {
            Some(("->" | "*->", [_, _])) => Term::compound(";", [term, Term::atom("fail")]),
            _ => term,
        }
    }
}

impl Clause {
    /// `Head :- Body`, or `Head` for a fact.
    pub fn to_term(&self) -> Term {
        match self.body.is_true() {
            true => self.head.clone(),
            false => Term::compound(":-", [self.head.clone(), self.body.to_term()]),
        }
    }
}

impl PredicateKey {
    /// The term `Name/Arity`.
    pub fn to_term(&self) -> Term {
        Term::compound("/", [Term::Atom(self.name.clone()), Term::Int(self.arity as i64)])
    }

    /// The predicate that `Name/Arity` or `Name//Arity` stands for.
    pub fn from_indicator(term: &Term) -> Option<PredicateKey> {
        let (slash @ ("/" | "//"), [Term::Atom(name), Term::Int(arity)]) = term.functor()? else {
            return None;
        };
        let arity = usize::from(u16::try_from(*arity).ok()?) + if slash == "//" { 2 } else { 0 };
        Some(PredicateKey::new(name.clone(), arity))
    }
}

/// Writes `name/arity`, quoted so that it reads back.
impl fmt::Display for PredicateKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&term_to_string(&self.to_term(), &Operators::new(), &WriteOptions::WRITEQ))
    }
}

fn chain(operator: &str, terms: impl DoubleEndedIterator<Item = Term>, empty: &str) -> Term {
    let joined = terms.rev().reduce(|rest, term| Term::compound(operator, [term, rest]));
    joined.unwrap_or_else(|| Term::atom(empty))
}

fn conditional(arrow: &str, [condition, then, otherwise]: &[Goal; 3]) -> Term {
    let guarded = Term::compound(arrow, [condition.to_term(), then.to_term()]);
    if otherwise.is_fail() { guarded } else { Term::compound(";", [guarded, otherwise.to_term()]) }
}

fn is_guarded(term: &Term) -> bool {
    matches!(term.functor(), Some(("->" | "*->", [_, _])))
}

/// Whether `term` is `A ; B` and not an if-then-else.
fn is_disjunction(term: &Term) -> bool {
    matches!(term.functor(), Some((";" | "|", [left, _])) if !is_guarded(left))
}

fn convert(at: Located<'_>, file: FileId, depth: usize) -> Result<Goal, Diagnostic> {
    let span = Span::new(file, at.span());
    if depth > MAX_CONTROL_NESTING {
        let message = format!("control constructs are nested more than {MAX_CONTROL_NESTING} deep");
        return Err(Diagnostic::error("limit", message).at(span, ""));
    }
    let inner = |part| deep(|| convert(part, file, depth + 1));
    let all = |parts: Vec<_>| parts.into_iter().map(inner).collect::<Result<Vec<_>, _>>();
    let guarded = |guard, otherwise: Goal| {
        let parts = Box::new([inner(Located::arg(guard, 0))?, inner(guard.arg(1))?, otherwise]);
        let is_soft = guard.term.name().is_some_and(|arrow| arrow == "*->");
        Ok::<_, Diagnostic>(if is_soft { GoalKind::SoftIf(parts) } else { GoalKind::If(parts) })
    };
    let kind = match at.term.functor() {
        Some(("true", [])) => GoalKind::And(Vec::new()),
        Some(("fail" | "false", [])) => GoalKind::Or(Vec::new()),
        Some(("!", [])) => GoalKind::Cut,
        Some((",", [_, _])) => return Ok(Goal::and(all(at.operands(","))?, span)),
        Some(_) if is_disjunction(at.term) => GoalKind::Or(all(branches(at))?),
        Some((";" | "|", [_, _])) => guarded(at.arg(0), inner(at.arg(1))?)?,
        Some(_) if is_guarded(at.term) => guarded(at, Goal::failure(span))?,
        Some(("\\+", [_])) => GoalKind::Not(Box::new(inner(at.arg(0))?)),
        Some(_) => GoalKind::Call(at.term.clone()),
        None if at.term.as_var().is_some() => {
            GoalKind::Call(Term::compound("call", [at.term.clone()]))
        }
        None => {
            let message = format!("`{}` is not a goal", brief(at.term));
            return Err(Diagnostic::error("not-callable", message).at(span, ""));
        }
    };
    Ok(Goal { kind, span })
}

fn branches(mut rest: Located<'_>) -> Vec<Located<'_>> {
    let mut branches = Vec::new();
    while is_disjunction(rest.term) {
        branches.push(rest.arg(0));
        rest = rest.arg(1);
    }
    branches.push(rest);
    branches
}
