//! The clauses that a derivation works on, and paths to the goals inside them.
//!
//! Bodies are terms, so that goals and goal arguments are one thing. Goal equalities have
//! functors of their own here, because no law of term equality holds for them.

use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, Variables};
use crate::ir::logic::Renamer;
use crate::ir::print::Printer;
use crate::passes::goals::primitives::unwrapped;
use crate::passes::goals::typing::{ClauseTypes, Signatures, Symbols};
use hornpipe_runtime::syntax::{Term, Var, deep};

pub use crate::ir::horn::terms::{and, conjuncts, disjuncts, or};

/// `=` between goals.
pub const GOAL_EQ: &str = "$goal=";
/// `eq_c/3` between goals.
pub const GOAL_EQ_C: &str = "$goal_eq_c";

/// Wraps an if-then-else or a negation, which the rules treat as a call that they cannot see into.
pub const OPAQUE: &str = "$opaque";

/// A clause of the language of section 3, with patterns for the terms in its head.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) head: Term,
    pub(crate) body: Term,
    pub(crate) variables: Variables,
}

/// The argument positions that lead from a body to a goal inside it.
pub type Path = Vec<usize>;

pub fn is(goal: &Term, name: &str, arity: usize) -> bool {
    goal.functor().is_some_and(|(found, args)| found == name && args.len() == arity)
}

fn is_guarded(goal: &Term) -> bool {
    is(goal, "->", 2) || is(goal, "*->", 2)
}

pub fn equation(left: Term, right: Term) -> Term {
    Term::compound("=", [left, right])
}

/// `term` with `value` for `var`.
pub fn substitute(term: &Term, var: Var, value: &Term) -> Term {
    term.map_vars(&mut |other| if other == var { value.clone() } else { Term::Var(other) })
}

pub fn goal_at<'a>(body: &'a Term, path: &[usize]) -> &'a Term {
    path.iter().fold(body, |goal, index| &goal.args()[*index])
}

pub fn replace_at(body: &Term, path: &[usize], new: Term) -> Term {
    let (Some(name), [index, rest @ ..]) = (body.name(), path) else { return new };
    let mut args = body.args().to_vec();
    args[*index] = deep(|| replace_at(&args[*index], rest, new));
    Term::compound(name.clone(), args)
}

/// Whether the goal at `first` is a conjunct that has succeeded whenever that at `later` is run.
pub fn dominates(body: &Term, first: &[usize], later: &[usize]) -> bool {
    let shared = first.iter().zip(later).take_while(|(a, b)| a == b).count();
    first < later
        && shared < first.len()
        && (shared..first.len()).all(|length| is(goal_at(body, &first[..length]), ",", 2))
}

impl Signatures {
    /// Whether the argument at `index` of a goal of a [`Rule`] is itself a goal.
    pub(crate) fn is_goal_in_rule(&self, goal: &Term, index: usize) -> bool {
        is(goal, GOAL_EQ, 2) || is(goal, GOAL_EQ_C, 3) || self.is_goal(goal, index)
    }

    /// `goal` with `change` applied to each of its arguments that is a goal.
    pub(crate) fn map_goals(
        &self,
        goal: &Term,
        mut change: impl FnMut(usize, &Term) -> Term,
    ) -> Term {
        let Some(name) = goal.name() else { return goal.clone() };
        let arg = |(index, arg): (usize, &Term)| match self.is_goal_in_rule(goal, index) {
            true => deep(|| change(index, arg)),
            false => arg.clone(),
        };
        Term::compound(name.clone(), goal.args().iter().enumerate().map(arg))
    }

    /// The path to every goal in `body`, goal arguments included, from left to right.
    pub(crate) fn paths(&self, body: &Term) -> Vec<Path> {
        let mut found = Vec::new();
        let mut pending = vec![(body, Path::new())];
        while let Some((goal, path)) = pending.pop() {
            let inner = goal.args().iter().enumerate().rev();
            let inner = inner.filter(|(index, _)| self.is_goal_in_rule(goal, *index));
            pending.extend(inner.map(|(index, arg)| (arg, [&path[..], &[index]].concat())));
            found.push(path);
        }
        found
    }

    /// `goal` with each of `eq_c(X, Y, C)` and its kin spelled out as `X = Y, C`.
    pub(crate) fn spell_out(&self, goal: &Term) -> Term {
        let goal = self.map_goals(goal, |_, inner| self.spell_out(inner));
        let name = if is(&goal, GOAL_EQ_C, 3) { Some(GOAL_EQ) } else { unwrapped(&goal) };
        match (name.filter(|_| !self.is_declared(&goal)), goal.args()) {
            (Some(name), [left, right, next]) => {
                and([Term::compound(name, [left.clone(), right.clone()]), next.clone()])
            }
            _ => goal,
        }
    }

    /// `goal` with `call/1` around each variable that a connective holds. Otherwise Prolog would
    /// compile all the goals that are nested behind it at once, and overflow its stack.
    fn call_variables(&self, goal: &Term) -> Term {
        let is_connective = is(goal, ",", 2) || is(goal, ";", 2);
        self.map_goals(goal, |_, inner| match inner {
            Term::Var(_) if is_connective => Term::compound("call", [inner.clone()]),
            _ => self.call_variables(inner),
        })
    }

    fn elaborate(&self, goal: &Term, types: &ClauseTypes, symbols: Symbols) -> Term {
        let holds_goal = |index| self.holds_goal(goal, index, types, symbols);
        let name = match goal.functor() {
            Some(("call", [inner])) => return deep(|| self.elaborate(inner, types, symbols)),
            Some((";", [left, _])) if is_guarded(left) => {
                return Term::compound(OPAQUE, [goal.clone()]);
            }
            Some(("\\+", [_])) => return Term::compound(OPAQUE, [goal.clone()]),
            // With its else branch spelled out, it cannot capture a disjunct that follows it.
            Some(_) if is_guarded(goal) => {
                return Term::compound(
                    OPAQUE,
                    [Term::compound(";", [goal.clone(), Term::atom("fail")])],
                );
            }
            Some(("false", [])) => "fail",
            Some(("=", [_, _])) if holds_goal(0) => GOAL_EQ,
            Some(_) if self.is_equality(goal) && holds_goal(0) => GOAL_EQ_C,
            Some((name, _)) => name,
            None => return goal.clone(),
        };
        let arg = |(index, arg): (usize, &Term)| match holds_goal(index) {
            true => deep(|| self.elaborate(arg, types, symbols)),
            false => arg.clone(),
        };
        Term::compound(name, goal.args().iter().enumerate().map(arg))
    }
}

impl Rule {
    /// The rule that a clause in Prolog's notation stands for.
    pub(crate) fn new(
        head: &Term,
        body: &Term,
        mut variables: Variables,
        signatures: &Signatures,
        symbols: Symbols,
    ) -> Rule {
        let (head, equalities) =
            signatures.separate_head(head, || Term::Var(variables.fresh(Some("G".into()))));
        let body = and(equalities
            .into_iter()
            .map(|sides| Term::compound("=", sides))
            .chain([body.clone()]));
        let types = signatures.clause_types(&head, &body, symbols);
        Rule { body: signatures.elaborate(&body, &types, symbols), head, variables }
    }

    /// The same head with another body.
    pub(crate) fn with_body(&self, body: Term) -> Rule {
        Rule { head: self.head.clone(), body, variables: self.variables.clone() }
    }

    /// The head and body of `other`, with new variables of this rule in place of its own.
    pub(crate) fn adopt(&mut self, other: &Rule) -> (Term, Term) {
        let mut renamer = Renamer::starting_at(self.variables.count() as u32);
        let renamed = (renamer.term(&other.head), renamer.term(&other.body));
        let names = renamer.originals().iter().map(|var| other.variables.name(*var).cloned());
        self.variables.names.extend(names);
        renamed
    }

    /// The body of `other` for `call`, after the equalities that match its head's patterns.
    pub(crate) fn instantiate(&mut self, other: &Rule, call: &Term) -> Term {
        let (head, body) = self.adopt(other);
        let mut parameters = rustc_hash::FxHashMap::default();
        let mut goals = Vec::new();
        for (pattern, arg) in head.args().iter().zip(call.args()) {
            match pattern.as_var().filter(|var| !parameters.contains_key(var)) {
                Some(var) => _ = parameters.insert(var, arg.clone()),
                None => goals.push(equation(arg.clone(), pattern.clone())),
            }
        }
        goals.push(body);
        and(goals).map_vars(&mut |var| parameters.get(&var).cloned().unwrap_or(Term::Var(var)))
    }

    /// The clause in Prolog's notation, with leading goal equalities moved into the head.
    pub(crate) fn to_clause(&self, signatures: &Signatures, span: Span) -> Clause {
        let (mut head, mut goals) =
            (self.head.clone(), conjuncts(&signatures.call_variables(&self.body)));
        while let Some((GOAL_EQ, [Term::Var(var), value])) = goals.first().and_then(Term::functor)
            && head.vars().any(|other| other == *var)
            && goals.iter().flat_map(Term::vars).filter(|other| other == var).count() == 1
            && value.subterms().count() <= 3
        {
            head = substitute(&head, *var, value);
            goals.remove(0);
        }
        let body = erase(&and(goals));
        let body = Goal::from_term(&body, span)
            .unwrap_or_else(|_| Goal::call(Term::compound("call", [body.clone()]), span));
        let variables = self.variables.clone();
        let mut clause = Clause { head: erase(&head), body, variables, span, comments: Vec::new() };
        clause.renumber();
        clause
    }

    /// `Head :- Body` in Prolog's notation, as a script would state it.
    pub(crate) fn to_term(&self) -> Term {
        Term::compound(":-", [self.head.clone(), erase(&self.body)])
    }

    /// The clause on one line, for a message.
    pub(crate) fn to_line(&self) -> String {
        let text = Printer::new().term(&self.to_term(), &self.variables);
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

fn erase(term: &Term) -> Term {
    let name = match term.functor() {
        Some((OPAQUE, [goal])) => return goal.clone(),
        Some((GOAL_EQ, [_, _])) => "=",
        Some((GOAL_EQ_C, [_, _, _])) => "eq_c",
        Some((name, [_, ..])) => name,
        _ => return term.clone(),
    };
    deep(|| Term::compound(name, term.args().iter().map(erase)))
}
