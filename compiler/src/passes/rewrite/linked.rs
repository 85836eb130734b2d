//! A rewrite program made ready to run: calls resolved, heads indexed and rules oriented.

use super::criterion::{choose_forms, has_iff_rule, overlap};
use super::order::{Orientation, orient};
use super::pure;
use crate::analysis::CallGraph;
use crate::ir::diagnostic::Span;
use crate::ir::horn::PredicateKey;
use crate::ir::logic::{Renamer, shift};
use crate::ir::rewrite::heads::Heads;
use crate::ir::rewrite::primitive::Primitive;
use crate::ir::rewrite::{Definition, Form, Literal, Rule, Rules};
use hornpipe_runtime::syntax::Term;

/// A program that the searches can run.
#[derive(Debug)]
pub struct Linked {
    pub(crate) predicates: Vec<Predicate>,
    /// How many of the predicates are the user's. The library's follow them.
    pub(crate) own: usize,
    /// The query rule, with its answer atom as the head. Without a question it is `answer`.
    pub(crate) query: Clause,
    /// What answer atoms are called.
    pub(crate) answer_name: String,
}

#[derive(Debug)]
pub(crate) struct Predicate {
    pub key: PredicateKey,
    pub clauses: Vec<Clause>,
    pub heads: Heads,
    pub has_only_facts: bool,
    /// Whether it has iff-rules, and no two heads unify, so that they are true equivalences.
    pub is_exclusive: bool,
    /// If rewriting with its iff-rules ends, the positions of the arguments that shrink.
    pub measure: Option<Vec<usize>>,
    /// Whether its recursion can make goals longer and longer, though no argument shrinks.
    pub grows_goals: bool,
    /// Whether its recursion has a call before the end of a body.
    pub calls_before_end: bool,
}

/// A rule whose variables are numbered as they appear, so that those of the head come first.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub head: Term,
    pub body: Vec<Call>,
    pub form: Form,
    pub head_variables: u32,
    pub variables: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Call {
    pub term: Term,
    pub callee: Callee,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    /// The predicate with this index.
    Defined(usize),
    Primitive(Primitive),
    /// The answers to the query rule with this index.
    Answer(usize),
    /// A predicate without rules, which is false.
    Undefined,
}

impl Call {
    /// The same call, with another atom.
    pub fn with(&self, term: Term) -> Call {
        Call { term, callee: self.callee, span: self.span }
    }

    pub fn shifted(&self, offset: u32) -> Call {
        self.with(shift(&self.term, offset))
    }
}

impl Predicate {
    /// What a trace calls one of its rules.
    pub fn rule_name(&self, number: usize) -> String {
        format!("{} rule {}", self.key, number + 1)
    }
}

impl Linked {
    /// Links `rules` with one another and with the library.
    pub fn new(mut rules: Rules) -> Linked {
        let own = rules.definitions.len();
        pure::add_library(&mut rules);
        choose_forms(&mut rules, own);
        let is_exclusive = |rules: &[Rule]| has_iff_rule(rules) && overlap(rules).is_none();
        let exclusive: Vec<bool> =
            rules.definitions.values().map(|own| is_exclusive(&own.rules)).collect();
        let orientations = orient(&rules, |n, rule| exclusive[n] && rule.form == Form::Iff);
        let link = |(index, (key, definition)): (usize, (&PredicateKey, &Definition))| {
            let is_exclusive = exclusive[index];
            let clauses = definition.rules.iter().map(|r| clause(&r.head, &r.body, r.form, &rules));
            let clauses: Vec<Clause> = clauses.collect();
            let mut heads = Heads::default();
            clauses.iter().for_each(|clause| heads.push(clause.head.clone()));
            let is_all_iff = clauses.iter().all(|clause| clause.form == Form::Iff);
            let measure = match &orientations[index] {
                Orientation::Decreasing(positions) if is_exclusive && is_all_iff => {
                    Some(positions.clone())
                }
                _ => None,
            };
            let has_only_facts = clauses.iter().all(|clause| clause.body.is_empty());
            Predicate {
                key: key.clone(),
                clauses,
                heads,
                has_only_facts,
                is_exclusive,
                measure,
                grows_goals: false,
                calls_before_end: false,
            }
        };
        let mut predicates: Vec<_> = rules.definitions.iter().enumerate().map(link).collect();
        mark_growing(&mut predicates);
        let answer_name = rules.answer_name();
        let (shown, atoms) =
            rules.question.as_ref().map_or((Vec::new(), &[][..]), |q| (q.shown().0, &q.atoms));
        let query = clause(&Term::compound(&answer_name, shown), atoms, Form::Iff, &rules);
        Linked { predicates, own, query, answer_name }
    }
}

fn clause(head: &Term, body: &[Literal], form: Form, rules: &Rules) -> Clause {
    let mut renamer = Renamer::default();
    let head = renamer.term(head);
    let head_variables = renamer.originals().len() as u32;
    let call = |Literal { term, span }: &Literal| {
        let callee = (rules.callee(term).map(Callee::Defined))
            .or_else(|| Primitive::of(term).map(Callee::Primitive));
        Call { term: renamer.term(term), callee: callee.unwrap_or(Callee::Undefined), span: *span }
    };
    let body = body.iter().map(call).collect();
    Clause { head, body, form, head_variables, variables: renamer.originals().len() as u32 }
}

/// Marks the groups that have a recursive call before the end of a body, and a rule that does not
/// simplify.
fn mark_growing(predicates: &mut [Predicate]) {
    let defined = |call: &Call| if let Callee::Defined(n) = call.callee { Some(n) } else { None };
    let callees = |predicate: &Predicate| {
        predicate.clauses.iter().flat_map(|clause| &clause.body).filter_map(defined).collect()
    };
    let graph = CallGraph::from_edges(predicates.iter().map(callees).collect());
    for (number, group) in graph.components().iter().enumerate() {
        let clauses = group.iter().flat_map(|member| &predicates[*member].clauses);
        let inner = clauses.flat_map(|clause| clause.body.iter().rev().skip(1));
        let calls_before_end =
            inner.filter_map(defined).any(|callee| graph.component_of(callee) == number);
        let grows =
            calls_before_end && group.iter().any(|member| predicates[*member].measure.is_none());
        for &member in group {
            (predicates[member].grows_goals, predicates[member].calls_before_end) =
                (grows, calls_before_end);
        }
    }
}
