//! Grammar rules to clauses (ISO/IEC 13211-3).
//!
//! ```text
//! greeting --> [hello], name, !.      greeting([hello|A], S) :- name(A, B), !, S = B.
//! ```
//!
//! The translation is steadfast: the rest of the input is unified only after every cut and
//! `{}` goal, so a rule behaves the same whether or not that rest is bound at the call.

use super::{DoubleQuotes, Term, deep};

/// Why a grammar rule or body has no translation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GrammarError {
    /// `instantiation_error`: the head is a variable.
    Unbound,
    /// `type_error(callable, Term)`.
    NotCallable(Term),
    /// `type_error(list, Term)`: terminals or pushback that are not a proper list.
    NotList(Term),
}

type Outcome<T> = Result<T, GrammarError>;

/// The clause `Head :- Body` for `head --> body`. New variables are numbered from `next_var`,
/// which is moved past them.
pub fn translate_rule(head: &Term, body: &Term, next_var: &mut u32) -> Outcome<Term> {
    let mut translator = Translator { next_var };
    let (head, pushback) = match head.functor() {
        Some((",", [head, pushback])) => (head, Some(pushback)),
        _ => (head, None),
    };
    let end = translator.fresh();
    let body_end = if pushback.is_some() { translator.fresh() } else { end.clone() };

    // Leading terminals go into the head, where indexing sees them.
    let items = conjuncts(body);
    let leading = items.iter().take_while(|item| is_terminals(item)).count();
    let mut prefix = Vec::new();
    for item in &items[..leading] {
        prefix.extend(terminals(item)?);
    }
    let rest = &items[leading..];
    let middle = if rest.is_empty() { body_end.clone() } else { translator.fresh() };
    let start = Term::list_with_tail(prefix, middle.clone());
    let mut goals = translator.sequence(rest, middle, &body_end)?;
    if let Some(pushback) = pushback {
        // What is pushed back is parsed from the rest, so it may be any body.
        goals.push(translator.body(pushback, &end, &body_end)?);
    }
    Ok(Term::compound(":-", [non_terminal(head, start, end)?, conjunction(goals)]))
}

/// The goal that parses `body` from the list `start`, leaving `end`: what `phrase/3` calls.
/// New variables are numbered from `next_var`, which is moved past them.
pub fn translate_body(body: &Term, start: &Term, end: &Term, next_var: &mut u32) -> Outcome<Term> {
    Translator { next_var }.body(body, start, end)
}

struct Translator<'a> {
    next_var: &'a mut u32,
}

impl Translator<'_> {
    fn fresh(&mut self) -> Term {
        *self.next_var += 1;
        Term::var(*self.next_var - 1)
    }

    fn body(&mut self, body: &Term, start: &Term, end: &Term) -> Outcome<Term> {
        deep(|| self.sequence(&conjuncts(body), start.clone(), end)).map(conjunction)
    }

    fn sequence(&mut self, items: &[&Term], mut at: Term, end: &Term) -> Outcome<Vec<Term>> {
        let mut goals = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let is_last = index + 1 == items.len();
            if let Some(test) = self.test(item, &at)? {
                goals.push(test);
                if is_last {
                    goals.push(unify(end.clone(), at.clone()));
                }
            } else {
                let next = if is_last { end.clone() } else { self.fresh() };
                goals.push(self.consumer(item, &at, &next)?);
                at = next;
            }
        }
        Ok(goals)
    }

    /// The goal for an item that consumes nothing.
    fn test(&mut self, item: &Term, at: &Term) -> Outcome<Option<Term>> {
        Ok(match item.functor() {
            Some(("!", [])) => Some(item.clone()),
            Some(("{}", [])) => Some(Term::atom("true")),
            Some(("{}", [goal])) => Some(goal.clone()),
            Some(("\\+", [inner])) => {
                let ignored = self.fresh();
                Some(Term::compound("\\+", [self.body(inner, at, &ignored)?]))
            }
            _ => None,
        })
    }

    fn consumer(&mut self, item: &Term, start: &Term, end: &Term) -> Outcome<Term> {
        if is_terminals(item) {
            return Ok(unify(start.clone(), Term::list_with_tail(terminals(item)?, end.clone())));
        }
        if item.as_cons().is_some() {
            let ((known, tail), middle) = (item.list_parts(), self.fresh());
            let front = unify(
                start.clone(),
                Term::list_with_tail(known.into_iter().cloned(), middle.clone()),
            );
            return Ok(Term::compound(",", [front, self.consumer(tail, &middle, end)?]));
        }
        match item.functor() {
            Some((";" | "|", [left, right])) => {
                let branches = [self.body(left, start, end)?, self.body(right, start, end)?];
                Ok(Term::compound(";", branches))
            }
            Some((arrow @ ("->" | "*->"), [condition, then])) => {
                let middle = self.fresh();
                let parts = [self.body(condition, start, &middle)?, self.body(then, &middle, end)?];
                Ok(Term::compound(arrow, parts))
            }
            Some((":", [module, inner])) => {
                Ok(Term::compound(":", [module.clone(), self.body(inner, start, end)?]))
            }
            _ if item.as_var().is_some() => {
                Ok(Term::compound("phrase", [item.clone(), start.clone(), end.clone()]))
            }
            _ => non_terminal(item, start.clone(), end.clone()),
        }
    }
}

fn non_terminal(term: &Term, start: Term, end: Term) -> Outcome<Term> {
    match term.functor() {
        Some((":", [module, inner])) => {
            Ok(Term::compound(":", [module.clone(), deep(|| non_terminal(inner, start, end))?]))
        }
        Some((name, args)) if !is_terminals(term) && term.as_cons().is_none() => {
            Ok(Term::compound(name, args.iter().cloned().chain([start, end])))
        }
        _ if term.as_var().is_some() => Err(GrammarError::Unbound),
        _ => Err(GrammarError::NotCallable(term.clone())),
    }
}

/// Whether a term is a text or a list. A partial list is left until the rule runs.
fn is_terminals(term: &Term) -> bool {
    term.is_nil()
        || term.as_cons().is_some() && term.list_parts().1.as_var().is_none()
        || matches!(term, Term::Str(_))
}

fn terminals(term: &Term) -> Outcome<Vec<Term>> {
    if let Term::Str(text) = term {
        return terminals(&DoubleQuotes::Codes.term(text));
    }
    let items = term.as_list().ok_or_else(|| GrammarError::NotList(term.clone()))?;
    Ok(items.into_iter().cloned().collect())
}

fn unify(left: Term, right: Term) -> Term {
    Term::compound("=", [left, right])
}

fn conjuncts(mut body: &Term) -> Vec<&Term> {
    let mut items = Vec::new();
    while let Some((",", [first, rest])) = body.functor() {
        items.extend(deep(|| conjuncts(first)));
        body = rest;
    }
    items.push(body);
    items
}

fn conjunction(goals: Vec<Term>) -> Term {
    let joined = goals.into_iter().rev().reduce(|rest, goal| Term::compound(",", [goal, rest]));
    joined.unwrap_or_else(|| Term::atom("true"))
}
