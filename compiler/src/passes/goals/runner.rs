//! The predicate that runs goals which have become data. Prolog indexes it, and reuses its frame
//! for a last call, neither of which it does for `call/1`.
//!
//! ```text
//! resume(true) :- !.
//! resume(len_1(N, M, C)) :- !, N is M + 1, resume(C).
//! resume(Goal) :- call(Goal).
//! ```

use crate::ir::diagnostic::Span;
use crate::ir::horn::terms::unused_name;
use crate::ir::horn::{Clause, Goal, GoalKind, Predicate, PredicateKey, Program, Variables};
use crate::ir::logic::is_variant;
use hornpipe_runtime::syntax::{Atom, Term};
use rustc_hash::FxHashSet;

pub(super) struct Runner {
    name: Atom,
    clauses: Vec<Clause>,
}

fn call_of_variable() -> Goal {
    Goal::call(Term::compound("call", [Term::var(0)]), Span::default())
}

fn last_clause(name: &Atom) -> Clause {
    let (head, variables) = (
        Term::compound(name.clone(), [Term::var(0)]),
        Variables { names: vec![Some("Goal".into())] },
    );
    Clause {
        head,
        body: call_of_variable(),
        variables,
        span: Span::default(),
        comments: Vec::new(),
    }
}

impl Runner {
    pub fn new(taken: &mut FxHashSet<Atom>) -> Runner {
        let mut runner = Runner { name: unused_name("resume".into(), taken), clauses: Vec::new() };
        // An unbound goal takes the first clause and raises the error. A test would spoil the index.
        let unbound = Term::Atom(unused_name("unbound".into(), taken));
        runner.insert(0, unbound, call_of_variable(), Variables { names: vec![None] });
        runner.insert(1, Term::atom("true"), Goal::truth(Span::default()), Variables::default());
        runner.clauses[0].comments =
            vec!["Runs a continuation: the rest of a clause, or any other goal.".into()];
        runner
    }

    pub fn key(&self) -> PredicateKey {
        PredicateKey::new(self.name.clone(), 1)
    }

    pub fn call(&self, continuation: Term) -> Term {
        Term::compound(self.name.clone(), [continuation])
    }

    /// The position that the next clause would get.
    pub fn end(&self) -> usize {
        self.clauses.len()
    }

    /// Adds the clause that runs `rest` for `continuation`.
    pub fn insert(
        &mut self,
        position: usize,
        continuation: Term,
        rest: Goal,
        variables: Variables,
    ) {
        let span = rest.span;
        let body = Goal::and([Goal { kind: GoalKind::Cut, span }, rest], span);
        let mut clause =
            Clause { head: self.call(continuation), body, variables, span, comments: Vec::new() };
        clause.renumber();
        self.clauses.insert(position, clause);
    }

    pub fn add_to(mut self, program: &mut Program) {
        self.clauses.push(last_clause(&self.name));
        program
            .predicates
            .insert(self.key(), Predicate { clauses: self.clauses, ..Predicate::default() });
    }
}

/// Turns each runner of `program` back into `call/1`, and each of its clauses into a predicate.
/// That is the same program in the paper's language, where no goal is taken apart.
pub(super) fn dissolve(program: &mut Program) {
    let is_case = |clause: &Clause| {
        let starts_with_cut =
            clause.body.conjuncts().first().is_some_and(|goal| matches!(goal.kind, GoalKind::Cut));
        starts_with_cut && clause.head.args()[0].name().is_some()
    };
    let is_runner =
        |(key, predicate): &(&PredicateKey, &Predicate)| match &predicate.clauses[..] {
            [first, second, cases @ .., last] if key.arity == 1 => {
                is_variant(&last.to_term(), &last_clause(&key.name).to_term())
                    && [first, second].into_iter().chain(cases).all(is_case)
                    && first.body.conjuncts().last().is_some_and(|goal| {
                        is_variant(&goal.to_term(), &call_of_variable().to_term())
                    })
            }
            _ => false,
        };
    let runners: Vec<PredicateKey> =
        program.predicates.iter().filter(is_runner).map(|(key, _)| key.clone()).collect();
    for runner in runners {
        let clauses = &mut program.predicates[&runner].clauses;
        let cases: Vec<Clause> = clauses.drain(..clauses.len() - 1).skip(2).collect();
        for case in cases {
            let (head, body) = (
                case.head.args()[0].clone(),
                Goal::and(case.body.conjuncts()[1..].to_vec(), case.span),
            );
            if let Some(key) = PredicateKey::of(&head) {
                let (span, clauses) = (case.span, vec![Clause { head, body, ..case }]);
                program.predicates.insert(key, Predicate { clauses, span, ..Predicate::default() });
            }
        }
    }
}
