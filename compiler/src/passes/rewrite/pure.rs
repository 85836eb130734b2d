//! Pure Prolog as plain implications. A disjunction becomes a predicate of its own, and any goal
//! that has no logical meaning is refused.

use crate::analysis::CallGraph;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::horn::{Goal, GoalKind, PredicateKey, Program, Query, Variables};
use crate::ir::logic::distinct_vars;
use crate::ir::rewrite::primitive::Primitive;
use crate::ir::rewrite::{Form, Literal, Question, Rule, Rules};
use crate::passes::library::PURE;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Term, deep};
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// Pure definitions of the common library predicates.
static LIBRARY: LazyLock<Program> = LazyLock::new(|| {
    let keys =
        [("member", 2), ("append", 3), ("select", 3), ("last", 2), ("length", 2), ("between", 3)];
    let keys = keys.map(|(name, arity)| PredicateKey::new(name, arity));
    let predicates =
        keys.into_iter().map(|key| (key.clone(), PURE.predicates[&key].clone())).collect();
    Program { predicates, ..Program::default() }
});

/// The if-rules of `program`: of all of it, or of the part that `query` reaches.
pub(super) fn implications(
    program: &Program,
    query: Option<&Query>,
    whole: bool,
) -> Result<Rules, Vec<Diagnostic>> {
    let roots = query.map_or(Vec::new(), |query| CallGraph::called_by(program, &query.goal));
    let reached = CallGraph::new(program).reachable(roots);
    let mut builder = Builder::new(program);
    builder.rules.header.clone_from(&program.header);
    for (key, reached) in program.predicates.keys().zip(reached) {
        if whole || reached {
            builder.predicate(program, key, None);
        }
    }
    if let Some(Query { goal, variables }) = query {
        let atoms = builder.body(goal, "goal", variables, None);
        builder.rules.question = Some(Question { atoms, variables: variables.clone() });
    }
    builder.finish()
}

/// Adds the library predicates that `rules` call and do not define.
pub(super) fn add_library(rules: &mut Rules) {
    let mut wanted = FxHashSet::default();
    let calls =
        rules.literals().filter_map(|call| Some((PredicateKey::of(&call.term)?, call.span)));
    let missing: Vec<(PredicateKey, Span)> = calls
        .filter(|(key, _)| LIBRARY.predicates.contains_key(key) && wanted.insert(key.clone()))
        .filter(|(key, _)| !rules.definitions.contains_key(key))
        .collect();
    let mut builder = Builder::new(&LIBRARY);
    for (key, span) in missing {
        builder.predicate(&LIBRARY, &key, Some(span));
    }
    rules.definitions.extend(builder.rules.definitions);
}

/// The error for a call of `key`, unless it is pure. The program does not define it.
pub(super) fn refuse_call(atom: &Term, key: &PredicateKey, span: Span) -> Option<Diagnostic> {
    let is_predefined = catalog::provider(&key.name, key.arity).is_some() || key.name == "call";
    (is_predefined && Primitive::of(atom).is_none() && !LIBRARY.predicates.contains_key(key))
        .then(|| impure(&brief(key), span))
}

fn impure(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error("impure", format!("a rewrite program cannot express {what}"))
        .at(span, "")
        .help("use only pure predicates, disjunction, unification, arithmetic and comparisons")
}

struct Builder<'a> {
    program: &'a Program,
    rules: Rules,
    disjunctions: usize,
    errors: Vec<Diagnostic>,
}

impl<'a> Builder<'a> {
    fn new(program: &'a Program) -> Builder<'a> {
        Builder { program, rules: Rules::default(), disjunctions: 0, errors: Vec::new() }
    }

    fn finish(self) -> Result<Rules, Vec<Diagnostic>> {
        if self.errors.is_empty() { Ok(self.rules) } else { Err(self.errors) }
    }

    /// A library predicate has no place in the user's files, so it takes the `place` of a call.
    fn predicate(&mut self, program: &Program, key: &PredicateKey, place: Option<Span>) {
        self.rules.definitions.entry(key.clone()).or_default();
        for clause in &program.predicates[key].clauses {
            let body = self.body(&clause.body, &key.name, &clause.variables, place);
            let (head, variables) = (clause.head.clone(), clause.variables.clone());
            let (span, comments) = (place.unwrap_or(clause.span), clause.comments.clone());
            self.rules.add(Rule { head, body, form: Form::If, variables, span, comments });
        }
    }

    fn body(
        &mut self,
        body: &Goal,
        owner: &str,
        variables: &Variables,
        place: Option<Span>,
    ) -> Vec<Literal> {
        let literal = |goal: &Goal| {
            let term = match &goal.kind {
                GoalKind::Call(call) => self.call(call, goal.span),
                GoalKind::Or(_) if goal.is_fail() => Ok(Term::atom("fail")),
                GoalKind::Or(_) => Ok(deep(|| self.disjunction(goal, owner, variables))),
                GoalKind::Cut => Err(impure("a cut", goal.span)),
                GoalKind::Not(_) => Err(impure("negation", goal.span)),
                _ => Err(impure("an if-then-else", goal.span)),
            };
            let term = term.map_err(|error| self.errors.push(error)).ok()?;
            Some(Literal { term, span: place.unwrap_or(goal.span) })
        };
        body.conjuncts().iter().filter_map(literal).collect()
    }

    fn call(&self, call: &Term, span: Span) -> Result<Term, Diagnostic> {
        let foreign =
            PredicateKey::of(call).filter(|key| !self.program.predicates.contains_key(key));
        foreign.and_then(|key| refuse_call(call, &key, span)).map_or(Ok(call.clone()), Err)
    }

    fn disjunction(&mut self, goal: &Goal, owner: &str, variables: &Variables) -> Term {
        let arguments = distinct_vars(goal.vars());
        let name = loop {
            self.disjunctions += 1;
            let name = format!("{owner}_or{}", self.disjunctions);
            if !self.program.predicates.contains_key(&PredicateKey::new(&name, arguments.len())) {
                break name;
            }
        };
        let head = Term::compound(name, arguments.into_iter().map(Term::Var));
        for branch in goal.children() {
            let body = self.body(branch, owner, variables, None);
            let (head, variables, span) = (head.clone(), variables.clone(), branch.span);
            self.rules.add(Rule { head, body, form: Form::If, variables, span, comments: vec![] });
        }
        head
    }
}
