//! Transformation sequences (sections 5 and 6): rules R1 to R4, each checked as it is applied.
//!
//! A [`Derivation`] changes only through [`Derivation::apply`], so whatever drives it, a script
//! or the fusion strategy, Theorem 6.7 holds for the result.

mod analysis;
mod closures;
mod evaluate;
pub(crate) mod formula;
mod laws;
mod replacement;
mod rules;
pub mod script;
mod simplify;
mod testing;

pub use analysis::Moded;
pub use formula::Rule;

use super::primitives::{define_used, is_primitive};
use super::typing::{Signatures, Symbols};
use crate::ir::diagnostic::Span;
use crate::ir::horn::{
    Clause, Goal, GoalKind, Predicate, PredicateKey, Program, Reference, Variables,
};
use crate::ir::logic::var_limit;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Atom, Term};
use indexmap::{IndexMap, IndexSet};
use laws::UserLaw;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Which way a law, or a whole derivation, keeps termination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// What ended before still ends, with the same most general answers.
    Weak,
    /// The same goals end, with the same most general answers.
    Strong,
}

/// The clauses that a step changes.
#[derive(Clone, Debug)]
pub struct Target {
    /// Their predicate.
    pub key: PredicateKey,
    /// Their positions, counted from 0; all if `None`.
    pub clauses: Option<Vec<usize>>,
}

/// The calls that a step unfolds.
#[derive(Clone, Debug)]
pub enum Selection {
    /// The first goal of each disjunct: the parallel leftmost unfolding of Definition 5.
    Leftmost,
    /// Every call of this predicate, inside goal arguments too.
    All(PredicateKey),
    /// The last call of this predicate in each clause.
    Last(PredicateKey),
}

/// A law that is applied wherever it fits.
#[derive(Clone, Debug)]
pub enum Law {
    /// Law 3: term equalities move to the left.
    Hoist,
    /// A repeated call gives the outputs of the first.
    Functional(Moded),
    /// The assumption that the goals of goal equalities are always called.
    Called,
    /// A law that the script has declared.
    Named(Atom),
}

/// One step of a derivation. A clause is given as `Head :- Body` in Prolog's notation.
#[derive(Clone, Debug)]
pub enum Step {
    /// R1: a new definition.
    Define(Term),
    /// R2: unfolding.
    Unfold(Target, Selection),
    /// R3: folding, to the stated clauses.
    Fold(Target, Vec<Term>),
    /// R4: goal replacement by the laws of section 5, to the stated clauses.
    Replace(Target, Vec<Term>),
    /// R4: goal replacement by a named law.
    Apply(Target, Law),
    /// Declares that the first goal may be replaced by the second.
    Declare(Atom, Strength, Term, Term),
    /// Makes a predicate of the initial program an entry to a definition that equals it.
    Redirect(Term),
    /// Drops all that these predicates do not need.
    Keep(Vec<PredicateKey>),
}

/// Why a step is refused.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The step at fault, counted from 0.
    pub step: usize,
    /// The condition that it breaks.
    pub reason: String,
}

/// What holds of a finished derivation.
#[derive(Clone, Debug)]
pub struct Report {
    /// Whether it is strongly or weakly correct (Theorem 6.7).
    pub strength: Strength,
    /// Whether a goal that did not get stuck still does not (Theorem 6.8).
    pub keeps_safety: bool,
    /// The laws that were proved by analysis.
    pub proved: IndexSet<String>,
    /// The laws that were only tested, on which all of the above depends.
    pub assumed: IndexSet<String>,
}

#[derive(Clone, Debug)]
struct Definition {
    rule: Rule,
    /// Whether the first change to its clause was the parallel leftmost unfolding.
    is_admissible: bool,
    /// The first step that folded with it.
    first_fold: Option<usize>,
}

/// A transformation sequence in progress. Cloning one is cheap enough to try a step out.
#[derive(Clone)]
pub struct Derivation {
    program: Rc<Program>,
    /// The predicates of the initial program that are in the paper's language.
    initial: Rc<FxHashMap<PredicateKey, Vec<Rule>>>,
    pub(crate) signatures: Rc<Signatures>,
    definitions: IndexMap<PredicateKey, Definition>,
    /// The present clauses of each predicate that a step has changed.
    changed: IndexMap<PredicateKey, Vec<Rule>>,
    laws: FxHashMap<Atom, (UserLaw, String)>,
    redirected: Vec<(PredicateKey, usize)>,
    kept: Option<Vec<PredicateKey>>,
    first_assumption: Option<usize>,
    report: Report,
    steps: Vec<(Step, Variables)>,
}

/// The library predicates, such as `append/3`, that `program` calls and that call only themselves.
fn library_rules(program: &Program) -> Vec<(PredicateKey, Vec<Rule>)> {
    let called: IndexSet<PredicateKey> =
        program.calls().filter_map(|(call, _)| PredicateKey::of(call)).collect();
    let rule = |clause: &Term| {
        let (head, body) = rules::head_and_body(clause);
        let variables = Variables { names: vec![None; var_limit(clause) as usize] };
        let is_closed = formula::conjuncts(&body).iter().all(|goal| goal.same_root(head));
        is_closed.then(|| Rule { head: head.clone(), body, variables })
    };
    let rules = |key: PredicateKey| {
        let rules =
            catalog::clauses(&key.name, key.arity)?.iter().map(rule).collect::<Option<_>>()?;
        Some((key, rules))
    };
    called
        .into_iter()
        .filter(|key| !program.predicates.contains_key(key))
        .filter_map(rules)
        .collect()
}

/// Whether a predicate is static and has no cut.
fn is_in_language(predicate: &Predicate, with_goal_variables: bool) -> bool {
    let is_allowed = |goal: &Goal| match &goal.kind {
        GoalKind::Call(call) => match call.functor() {
            Some(("call", [inner])) => with_goal_variables && inner.as_var().is_some(),
            _ => true,
        },
        GoalKind::Cut => false,
        _ => true,
    };
    !predicate.dynamic
        && predicate.clauses.iter().flat_map(|clause| clause.body.subgoals()).all(is_allowed)
}

impl Derivation {
    /// The sequence that so far holds only `program`, which may have goals as arguments.
    pub fn new(program: &Program) -> Derivation {
        Derivation::start(program, true)
    }

    /// As [`Derivation::new`], for a Prolog program that may also use its goals as data. No
    /// argument of its predicates counts as a goal, so no step rewrites one.
    pub fn ordinary(program: &Program) -> Derivation {
        Derivation::start(program, false)
    }

    fn start(program: &Program, with_goal_variables: bool) -> Derivation {
        let mut signatures = Signatures::of(program);
        let is_eligible = |(key, predicate): &(&PredicateKey, &Predicate)| {
            !is_primitive(key, predicate) && is_in_language(predicate, with_goal_variables)
        };
        let eligible = || program.predicates.iter().filter(is_eligible);
        let library = library_rules(program);
        library.iter().for_each(|(key, _)| signatures.declare(key.clone(), vec![false; key.arity]));
        let parts = |clause: &Clause| (clause.head.clone(), clause.body.to_term());
        let clauses: Vec<_> =
            eligible().flat_map(|(_, predicate)| &predicate.clauses).map(parts).collect();
        signatures.infer(&clauses, Symbols::Nowhere);
        let rule = |clause: &Clause| {
            Rule::new(
                &clause.head,
                &clause.body.to_term(),
                clause.variables.clone(),
                &signatures,
                Symbols::Nowhere,
            )
        };
        let initial = eligible()
            .map(|(key, predicate)| (key.clone(), predicate.clauses.iter().map(rule).collect()));
        Derivation {
            program: Rc::new(program.clone()),
            initial: Rc::new(initial.chain(library).collect()),
            signatures: Rc::new(signatures),
            definitions: IndexMap::new(),
            changed: IndexMap::new(),
            laws: FxHashMap::default(),
            redirected: Vec::new(),
            kept: None,
            first_assumption: None,
            report: Report {
                strength: Strength::Strong,
                keeps_safety: true,
                proved: IndexSet::new(),
                assumed: IndexSet::new(),
            },
            steps: Vec::new(),
        }
    }

    /// The clauses that unfolding uses: those of the initial program, or the definition.
    pub(crate) fn original(&self, key: &PredicateKey) -> Option<&[Rule]> {
        let defined =
            || self.definitions.get(key).map(|definition| std::slice::from_ref(&definition.rule));
        self.initial.get(key).map(Vec::as_slice).or_else(defined)
    }

    /// The predicates of the initial program that can be unfolded, in no particular order.
    pub(crate) fn initial_keys(&self) -> impl Iterator<Item = &PredicateKey> {
        self.initial.keys()
    }

    /// The present clauses of a predicate in the paper's language.
    pub fn rules(&self, key: &PredicateKey) -> Option<&[Rule]> {
        self.changed.get(key).map(Vec::as_slice).or_else(|| self.original(key))
    }

    /// The predicates that a step has defined or changed.
    pub(crate) fn touched(&self) -> impl Iterator<Item = &PredicateKey> {
        self.changed.keys()
    }

    /// The steps so far, each with the names of its variables.
    pub fn steps(&self) -> &[(Step, Variables)] {
        &self.steps
    }

    /// Checks what can be checked only at the end, and says what holds.
    pub fn finish(&self) -> Result<Report, Refusal> {
        for (key, definition) in &self.definitions {
            if let Some(step) = definition.first_fold.filter(|_| !definition.is_admissible) {
                return Err(Refusal { step, reason: rules::inadmissible(key) });
            }
        }
        for (key, step) in &self.redirected {
            self.check_entry(key).map_err(|reason| Refusal { step: *step, reason })?;
        }
        if let Some(step) = self.first_assumption {
            let refuse = |why| Refusal {
                step,
                reason: format!("an assumption is false: in the final program, {why}"),
            };
            self.test_program().map_err(refuse)?;
        }
        Ok(self.report.clone())
    }

    /// The present program, with the definitions of the primitives such as `eq_c/3` that it uses.
    pub fn program(&self) -> Program {
        let mut program = Program::clone(&self.program);
        let first_span =
            program.predicates.values().next().map_or(Span::default(), |first| first.span);
        for key in self.changed.keys().chain(self.definitions.keys()) {
            let predicate = program
                .predicates
                .entry(key.clone())
                .or_insert_with(|| Predicate { span: first_span, ..Predicate::default() });
            let comments = predicate.clauses.first().map(|first| first.comments.clone());
            let rules = self.rules(key).unwrap_or_default().iter();
            predicate.clauses =
                rules.map(|rule| rule.to_clause(&self.signatures, predicate.span)).collect();
            predicate.dynamic = predicate.clauses.is_empty();
            if let Some(first) = predicate.clauses.first_mut() {
                first.comments = comments.unwrap_or_default();
            }
        }
        define_used(&mut program);
        if let Some(kept) = &self.kept {
            let needed = needed(&program, kept.clone());
            program.predicates.retain(|key, _| needed.contains(key));
        }
        program
    }
}

/// The predicates that `roots` and the directives may call. Any subterm may be a goal.
fn needed(program: &Program, mut roots: Vec<PredicateKey>) -> IndexSet<PredicateKey> {
    let mentioned = |call: &Term| {
        let called = program.references(call).into_iter().filter_map(|reference| match reference {
            Reference::Call(key) | Reference::Update(key) | Reference::Inspect(key) => Some(key),
            Reference::Unknown => None,
        });
        call.subterms().filter_map(PredicateKey::of).chain(called).collect::<Vec<_>>()
    };
    roots.extend(program.directives.iter().flat_map(|run| mentioned(&run.query.goal.to_term())));
    let mut needed = IndexSet::new();
    while let Some(key) = roots.pop() {
        if let Some(predicate) = program.predicates.get(&key).filter(|_| needed.insert(key.clone()))
        {
            let parts = |clause: &Clause| [clause.head.clone(), clause.body.to_term()];
            roots
                .extend(predicate.clauses.iter().flat_map(parts).flat_map(|part| mentioned(&part)));
        }
    }
    needed
}
