//! A faster way for ground inputs, in front of the original clauses. With any other input, the order
//! of the answers would show the change.

use crate::ir::diagnostic::Span;
use crate::ir::horn::terms::unused_name;
use crate::ir::horn::{Clause, Goal, Predicate, PredicateKey, Program, Variables};
use hornpipe_runtime::syntax::{Atom, Term};
use rustc_hash::FxHashSet;

pub fn renamed(call: &Term, name: &Atom) -> Term {
    Term::compound(name.clone(), call.args().to_vec())
}

pub fn clause(head: Term, goals: Vec<Goal>, variables: Variables, span: Span) -> Clause {
    let mut clause =
        Clause { head, body: Goal::and(goals, span), variables, span, comments: Vec::new() };
    clause.renumber();
    clause
}

/// `head :- ( ground(Inputs), tests -> then ; the original clauses ).`
pub struct Guard {
    pub head: Term,
    pub variables: Variables,
    pub inputs: Vec<Term>,
    pub tests: Vec<Term>,
    pub then: Term,
    /// The clauses of the new predicates.
    pub clauses: Vec<Clause>,
}

impl Guard {
    pub fn install(self, program: &mut Program, key: &PredicateKey, taken: &mut FxHashSet<Atom>) {
        let Some((index, _, predicate)) = program.predicates.get_full_mut(key) else { return };
        let (span, general) = (predicate.span, unused_name(format!("{}_general", key.name), taken));
        let call = |goal: Term| Goal::call(goal, span);
        let are_ground = self.inputs.into_iter().map(|input| Term::compound("ground", [input]));
        let condition = Goal::and(are_ground.chain(self.tests).map(call), span);
        let choice = Goal::if_then_else(
            condition,
            call(self.then),
            call(renamed(&self.head, &general)),
            span,
        );
        let entry = clause(self.head, vec![choice], self.variables, span);
        let mut originals = std::mem::replace(&mut predicate.clauses, vec![entry]);
        predicate.clauses[0].comments = std::mem::take(&mut originals[0].comments);
        for clause in &mut originals {
            let old = clause.head.clone();
            clause.head = renamed(&old, &general);
            clause.body.update_calls(&mut |call| {
                *call = if call.same_root(&old) { renamed(call, &general) } else { call.clone() };
            });
        }
        let mut place = index;
        for clause in self.clauses.into_iter().chain(originals) {
            let Some(key) = PredicateKey::of(&clause.head) else { continue };
            if !program.predicates.contains_key(&key) {
                place += 1;
                program.predicates.shift_insert(
                    place,
                    key.clone(),
                    Predicate { span, ..Predicate::default() },
                );
            }
            program.predicates[&key].clauses.push(clause);
        }
    }
}
