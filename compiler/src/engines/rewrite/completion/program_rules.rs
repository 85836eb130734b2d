//! Simplify, by the rules of the program and the answers found so far.

use super::Completion;
use super::goal::{Goal, Subgoal};
use crate::engines::rewrite::Halt;
use crate::ir::logic::{Substitution, shift, unify};
use crate::ir::rewrite::primitive::{Primitive, Verdict};
use crate::passes::rewrite::linked::{Call, Callee, Predicate};
use hornpipe_runtime::syntax::Term;

/// A goal that is being simplified. Its unifier is applied to an atom when the atom's turn comes,
/// so a run of steps does not rebuild the whole goal at each.
struct Pass {
    /// Its atoms are those already looked at.
    goal: Goal,
    /// The others, the next one last.
    pending: Vec<Subgoal>,
    unifier: Substitution,
    /// Whether every atom looked at is arithmetic that waits for a value.
    is_leftmost: bool,
    /// Whether a step has bound a variable. Rewriting a term that may grow might then not end.
    has_bound: bool,
}

/// What became of an atom.
enum Change {
    None,
    False,
    /// It was replaced by the body of this rule of this predicate, which overlapped it if `true`.
    Rule(usize, usize, bool),
    Evaluated,
    Answered,
}

impl Completion<'_> {
    /// `goal` under `unifier`, simplified atom by atom; `None` if one of its atoms is false.
    pub(super) fn simplify_atoms(
        &mut self,
        goal: Goal,
        unifier: Substitution,
    ) -> Result<Option<Goal>, Halt> {
        let mut pass =
            Pass { goal, pending: Vec::new(), unifier, is_leftmost: true, has_bound: false };
        pass.restart();
        while let Some(mut atom) = pass.pending.pop() {
            atom.call.term = pass.unifier.apply(&atom.call.term);
            let mark = pass.unifier.mark();
            let change = match atom.call.callee {
                Callee::Defined(index) => self.by_rule(&mut pass, &atom, index),
                Callee::Primitive(kind) => self.by_primitive(&mut pass, &atom.call, kind)?,
                Callee::Answer(n) if self.queries[n].subsumes(&atom.call.term) => Change::Answered,
                Callee::Answer(_) => Change::None,
                Callee::Undefined => Change::False,
            };
            let step = |this: &Self| match change {
                Change::Rule(index, number, is_overlap) => {
                    let verb = if is_overlap { "overlap with" } else { "simplify by" };
                    format!("{verb} {}", this.program.predicates[index].rule_name(number))
                }
                Change::Answered => "simplify by an answer".into(),
                _ => format!("simplify by {}", predicate_of(&atom.call)),
            };
            match change {
                Change::None => {
                    pass.is_leftmost &= matches!(atom.call.callee, Callee::Primitive(_));
                    pass.goal.atoms.push(atom);
                    continue;
                }
                Change::False => {
                    self.end(&pass.goal, |_| format!("fail at {}", predicate_of(&atom.call)));
                    return Ok(None);
                }
                _ => self.budget.spend(1)?,
            }
            if self.trace.is_some() {
                let mut whole = pass.goal.clone();
                whole.atoms.extend(pass.pending.iter().rev().cloned());
                self.record(&mut whole, &pass.unifier, step);
                pass.goal.traced = whole.traced;
            }
            if pass.is_leftmost && pass.unifier.mark() > mark {
                pass.restart();
            }
        }
        pass.goal.settle(&pass.unifier);
        Ok(Some(pass.goal))
    }

    fn by_rule(&self, pass: &mut Pass, atom: &Subgoal, index: usize) -> Change {
        let (predicate, term) = (&self.program.predicates[index], &atom.call.term);
        let is_bounded = predicate.has_only_facts
            || predicate.measure.as_ref().is_some_and(|positions| {
                positions.iter().all(|position| term.args()[*position].is_ground())
            });
        let may_rewrite = is_bounded || !pass.has_bound;
        let matching = self.simplifiers.find(Some(term), &[], |number, _| {
            (may_rewrite || predicate.clauses[*number].body.is_empty()).then_some(*number)
        });
        let number = matching.or_else(|| unifying(predicate, term, pass.goal.limit).next());
        let Some(number) = number else { return Change::False };
        // An overlap that has no alternative and cannot go on for ever need not be remembered.
        let is_forced = || {
            pass.is_leftmost
                && is_bounded
                && unifying(predicate, term, pass.goal.limit).nth(1).is_none()
        };
        if matching.is_none() && !is_forced() {
            return Change::None;
        }
        let rule = &predicate.clauses[number];
        pass.unifier.unify(term, &shift(&rule.head, pass.goal.limit));
        pass.has_bound |= matching.is_none();
        let body = pass.goal.body_of(rule, atom.is_shared, predicate.is_exclusive);
        pass.pending.extend(body.into_iter().rev());
        Change::Rule(index, number, matching.is_none())
    }

    fn by_primitive(
        &mut self,
        pass: &mut Pass,
        call: &Call,
        kind: Primitive,
    ) -> Result<Change, Halt> {
        Ok(match kind.decide(&call.term, &mut self.evaluator) {
            Verdict::Decided(true) => Change::Evaluated,
            Verdict::Decided(false) => Change::False,
            Verdict::Equate(left, right) if pass.is_leftmost => {
                pass.has_bound = true;
                pass.unifier.unify(&left, &right);
                Change::Evaluated
            }
            Verdict::Error(error) if pass.goal.atoms.is_empty() => {
                return Err(crate::engines::rewrite::search::raised(&call.term, &error, call.span));
            }
            _ => {
                pass.is_leftmost &= kind != Primitive::Test;
                Change::None
            }
        })
    }

    /// `goal` without an atom that its other atoms imply by an if-rule.
    pub(super) fn by_if_rule(&mut self, goal: &mut Goal) -> bool {
        // A test may rely on the atom to bind its arguments in time.
        let is_test = |atom: &Subgoal| atom.call.callee == Callee::Primitive(Primitive::Test);
        if goal.atoms.len() < 2 || goal.atoms.iter().any(is_test) {
            return false;
        }
        let found = self.if_rules.find(None, &goal.terms(), |rule, found| {
            let is_shared = |position: &usize| goal.atoms[*position].is_shared;
            Some((*rule, found.positions[0], found.positions[1..].iter().all(is_shared)))
        });
        let Some(((index, number), position, has_shared_reasons)) = found else { return false };
        let implied = goal.atoms.remove(position);
        goal.is_exact &= has_shared_reasons || !implied.is_shared;
        self.record(goal, &Substitution::new(), |this| {
            format!("simplify by {}", this.program.predicates[index].rule_name(number))
        });
        true
    }
}

impl Pass {
    /// Looks at every atom again.
    fn restart(&mut self) {
        self.pending.extend(self.goal.atoms.drain(..).rev());
    }
}

/// The numbers of the rules whose heads unify with `term`, whose variables are below `limit`.
fn unifying(predicate: &Predicate, term: &Term, limit: u32) -> impl Iterator<Item = usize> {
    let unifies =
        move |n: &usize| unify(term, &shift(&predicate.clauses[*n].head, limit)).is_some();
    predicate.heads.candidates(term).filter(unifies)
}

fn predicate_of(call: &Call) -> String {
    crate::ir::horn::PredicateKey::of(&call.term).map_or(String::new(), |key| key.to_string())
}
