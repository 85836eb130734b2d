//! Resolution with the loop checks of Apt, Bol and Klop, which section 8 compares with completion.
//!
//! Goals are sets: an atom that is repeated counts once. A check on resultants asks for one
//! substitution that takes both the ancestor to the goal and its resultant to the goal's.

use super::index::{Index, Match};
use super::{Budget, Engine, Halt, Options, Trace};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::logic::{Evaluator, Renamer, Substitution, shift};
use crate::ir::rewrite::primitive::{self, Verdict, show};
use crate::passes::rewrite::linked::{Call, Callee, Linked};
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;

/// When to prune a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum LoopCheck {
    /// Contains a variant of an atom that it was derived from
    Cva,
    /// Contains an instance of an atom that it was derived from
    Cia,
    /// Equals a variant of an ancestor goal
    Evg,
    /// Equals an instance of an ancestor goal
    Eig,
    /// Subsumed by a variant of an ancestor goal
    Svg,
    /// Subsumed by an instance of an ancestor goal
    Sig,
    /// As evg, for the goal and its resultant
    Evr,
    /// As eig, for the goal and its resultant
    Eir,
    /// As svg, for the goal and its resultant
    Svr,
    /// As sig, for the goal and its resultant
    Sir,
}

impl LoopCheck {
    fn is_on_atoms(self) -> bool {
        matches!(self, Self::Cva | Self::Cia)
    }

    fn is_on_resultants(self) -> bool {
        matches!(self, Self::Evr | Self::Eir | Self::Svr | Self::Sir)
    }

    /// Whether an ancestor that matched in this way prunes a goal of `length` atoms.
    fn accepts(self, found: &Match, length: usize) -> bool {
        let needs_variant =
            matches!(self, Self::Cva | Self::Evg | Self::Svg | Self::Evr | Self::Svr);
        let needs_all = matches!(self, Self::Evg | Self::Eig | Self::Evr | Self::Eir);
        let mut seen = FxHashSet::default();
        let is_new_variable = |value: &&Term| value.as_var().is_some_and(|var| seen.insert(var));
        (!needs_all || found.positions.len() == length)
            && (!needs_variant || found.values.iter().all(is_new_variable))
    }
}

struct Goal {
    /// The answer atom, which stands for the resultant.
    head: Term,
    /// Each atom, with the depth of the goal whose selected atom it was derived from.
    atoms: Vec<(Call, Option<usize>)>,
    limit: u32,
    traced: Option<usize>,
}

impl Goal {
    /// What the ancestors are indexed by.
    fn key(&self, check: LoopCheck) -> impl Iterator<Item = &Term> {
        let atoms = self.atoms.iter().take(if check.is_on_atoms() { 1 } else { usize::MAX });
        let head = check.is_on_resultants().then_some(&self.head);
        head.into_iter().chain(atoms.map(|(call, _)| &call.term))
    }
}

/// Prolog's search, pruned by a loop check.
pub struct CheckedResolution<'a> {
    program: &'a Linked,
    check: LoopCheck,
    start: Option<Goal>,
    /// The current goal's ancestors, each with the rules that it has yet to try.
    path: Vec<(Goal, std::vec::IntoIter<usize>)>,
    /// Their depths.
    ancestors: Index<Vec<usize>>,
    stuck: Option<Diagnostic>,
    evaluator: Evaluator,
    budget: Budget,
    trace: Option<Trace>,
}

impl<'a> CheckedResolution<'a> {
    /// A search that has not yet begun.
    pub fn new(program: &'a Linked, check: LoopCheck, options: Options) -> CheckedResolution<'a> {
        let query = &program.query;
        let atoms = query.body.iter().map(|call| (call.clone(), None)).collect();
        let mut start =
            Goal { head: query.head.clone(), atoms, limit: query.variables, traced: None };
        let mut search = CheckedResolution {
            program,
            check,
            start: None,
            path: Vec::new(),
            ancestors: Index::default(),
            stuck: None,
            evaluator: Evaluator::default(),
            budget: options.budget,
            trace: options.trace.map(Trace::new),
        };
        search.record(&mut start, || "query".into());
        search.start = Some(start);
        search
    }

    fn record(&mut self, goal: &mut Goal, step: impl Fn() -> String) {
        let Some(trace) = &mut self.trace else { return };
        let mut renamer = Renamer::default();
        let mut text = show(&goal.head, &mut renamer, &trace.operators);
        for (index, (call, _)) in goal.atoms.iter().enumerate() {
            text += if index == 0 { " :- " } else { ", " };
            text += &show(&call.term, &mut renamer, &trace.operators);
        }
        goal.traced = Some(trace.add(goal.traced, step(), Some(text)));
    }

    fn end(&mut self, goal: &Goal, step: impl Fn(&Trace) -> String) {
        if let Some(trace) = &mut self.trace {
            trace.add(goal.traced, step(trace), None);
        }
    }

    /// The depth of an ancestor that prunes `goal`.
    fn pruner(&self, goal: &Goal) -> Option<usize> {
        let (check, length) = (self.check, goal.atoms.len());
        if !check.is_on_atoms() {
            let atoms: Vec<&Term> = goal.atoms.iter().map(|(call, _)| &call.term).collect();
            let head = check.is_on_resultants().then_some(&goal.head);
            return self.ancestors.find(head, &atoms, |depths, found| {
                depths.last().copied().filter(|_| check.accepts(found, length))
            });
        }
        goal.atoms.iter().find_map(|(call, parent)| {
            self.ancestors.find(Some(&call.term), &[], |depths, found| {
                let mut lineage = std::iter::successors(*parent, |n| self.path[*n].0.atoms[0].1);
                (!depths.is_empty() && check.accepts(found, length))
                    .then(|| lineage.find(|depth| depths.binary_search(depth).is_ok()))?
            })
        })
    }

    /// The next child of the deepest goal that has one.
    fn next_goal(&mut self) -> Result<Option<Goal>, Halt> {
        while let Some((_, numbers)) = self.path.last_mut() {
            let Some(number) = numbers.next() else {
                if let Some((goal, _)) = self.path.pop() {
                    self.ancestors.entry(goal.key(self.check)).pop();
                }
                continue;
            };
            if let Some(child) = self.resolve(number)? {
                return Ok(Some(child));
            }
        }
        Ok(None)
    }

    /// The resolvent of the deepest goal with a rule for its first atom.
    fn resolve(&mut self, number: usize) -> Result<Option<Goal>, Halt> {
        let (program, depth) = (self.program, self.path.len() - 1);
        let goal = &self.path[depth].0;
        let Call { term, callee, span } = &goal.atoms[0].0;
        let mut unifier = Substitution::new();
        let (holds, body) = match *callee {
            Callee::Defined(index) => {
                let rule = &program.predicates[index].clauses[number];
                (unifier.unify(term, &shift(&rule.head, goal.limit)), &rule.body[..])
            }
            Callee::Primitive(kind) => match kind.decide(term, &mut self.evaluator) {
                Verdict::Decided(holds) => (holds, &[][..]),
                Verdict::Equate(left, right) => (unifier.unify(&left, &right), &[][..]),
                Verdict::Error(error) => return Err(super::search::raised(term, &error, *span)),
                Verdict::Open => {
                    self.stuck.get_or_insert_with(|| primitive::stuck(term, *span));
                    return Ok(None);
                }
            },
            _ => return Ok(None),
        };
        if !holds {
            return Ok(None);
        }
        let mut renamer = Renamer::default();
        let head = renamer.term(&unifier.apply(&goal.head));
        let body = body.iter().map(|call| (call.shifted(goal.limit), Some(depth)));
        let mut seen = FxHashSet::default();
        let atoms = (body.chain(goal.atoms[1..].iter().cloned()))
            .map(|(call, parent)| (call.with(renamer.term(&unifier.apply(&call.term))), parent))
            .filter(|(call, _)| seen.insert(call.term.clone()))
            .collect();
        let (limit, callee) = (renamer.originals().len() as u32, *callee);
        let mut child = Goal { head, atoms, limit, traced: goal.traced };
        self.record(&mut child, || match callee {
            Callee::Defined(index) => program.predicates[index].rule_name(number),
            _ => "built in".into(),
        });
        Ok(Some(child))
    }
}

impl Engine for CheckedResolution<'_> {
    fn next_answer(&mut self) -> Result<Option<Vec<Term>>, Halt> {
        while let Some(goal) =
            self.start.take().map_or_else(|| self.next_goal(), |g| Ok(Some(g)))?
        {
            self.budget.spend(1)?;
            // The goals on the path take a few times as much as their index.
            self.budget
                .hold(4 * self.ancestors.bytes() + self.path.len() * goal.atoms.len() * 64)?;
            let Some((first, _)) = goal.atoms.first() else {
                self.end(&goal, |_| "answer".into());
                return Ok(Some(goal.head.args().to_vec()));
            };
            if let Some(depth) = self.pruner(&goal) {
                let ancestor = self.path[depth].0.traced.unwrap_or(0);
                self.end(&goal, |trace| format!("pruned by {}", trace.name(ancestor)));
                continue;
            }
            let numbers = match first.callee {
                Callee::Defined(n) => {
                    self.program.predicates[n].heads.candidates(&first.term).collect()
                }
                _ => vec![0],
            };
            self.ancestors.entry(goal.key(self.check)).push(self.path.len());
            self.path.push((goal, numbers.into_iter()));
        }
        Ok(None)
    }

    fn omissions(&self) -> Vec<Diagnostic> {
        self.stuck.iter().cloned().collect()
    }

    fn trace(&self) -> Option<&Trace> {
        self.trace.as_ref()
    }

    fn budget(&self) -> &Budget {
        &self.budget
    }
}
