//! Finishing a long search with the runtime's tables, which have far cheaper steps and indexes.
//!
//! If the tables complete, they hold every answer that completion could still find. If they meet
//! a test or an expression with an unbound variable, or outgrow their budget, completion goes on.

use crate::ir::rewrite::primitive::Primitive;
use crate::passes::rewrite::linked::{Call, Callee, Clause, Linked};
use hornpipe_runtime::syntax::Term;
use hornpipe_runtime::{Engine, Error, Moment, Settings};

/// About how many of the machine's steps take as long as one of completion.
pub(super) const STEPS_PER_STEP: u64 = 128;

/// What has come of an attempt.
pub(super) enum Attempt {
    /// How many answers there are, and the arguments of each in turn.
    Complete(usize, Vec<Term>),
    OverBudget,
    Impossible,
}

/// An atom of a predicate, by a name that is none of the library's.
fn renamed(index: usize, atom: &Term) -> Term {
    Term::compound(format!("p{index}"), atom.args().iter().cloned())
}

fn goal(Call { term, callee, .. }: &Call) -> Term {
    match *callee {
        Callee::Defined(index) => renamed(index, term),
        Callee::Primitive(Primitive::Test) => {
            let is_decided = match term.functor() {
                Some(("\\=" | "==" | "\\==", sides)) => Term::compound("?=", sides.iter().cloned()),
                Some((_, [only])) => Term::compound("nonvar", [only.clone()]),
                _ => Term::compound("ground", [term.clone()]),
            };
            let decide = Term::compound("->", [is_decided, term.clone()]);
            Term::compound(";", [decide, Term::compound("throw", [Term::atom("undecided")])])
        }
        Callee::Primitive(_) => term.clone(),
        Callee::Answer(_) | Callee::Undefined => Term::atom("fail"),
    }
}

fn rule(index: usize, clause: &Clause) -> Term {
    let goals = clause.body.iter().rev().map(goal);
    let body = goals.reduce(|rest, goal| Term::compound(",", [goal, rest]));
    Term::compound(":-", [renamed(index, &clause.head), body.unwrap_or(Term::atom("true"))])
}

/// Whether a rule has a variable inside a compound, and so may need the occurs check.
fn builds_terms(clause: &Clause) -> bool {
    let is_data = |call: &&Call| {
        !matches!(call.callee, Callee::Primitive(Primitive::Evaluate | Primitive::Compare))
    };
    let atoms = clause.body.iter().filter(is_data).map(|call| &call.term).chain([&clause.head]);
    atoms.flat_map(Term::args).any(|arg| !arg.args().is_empty() && !arg.is_ground())
}

fn has_rules(clauses: &[Clause]) -> bool {
    clauses.iter().any(|clause| !clause.body.is_empty())
}

/// Whether the question is one tabled call and hides no variable, so that no answer comes twice.
fn shows_one_table(Linked { query, predicates, .. }: &Linked) -> bool {
    query.variables == query.head_variables
        && matches!(query.body[..], [Call { callee: Callee::Defined(n), .. }] if has_rules(&predicates[n].clauses))
}

fn solve(program: &Linked, engine: &mut Engine) -> Result<Attempt, Error> {
    let own = program.predicates.iter().map(|predicate| &predicate.clauses[..]);
    let all = own.chain([std::slice::from_ref(&program.query)]);
    for (index, clauses) in all.clone().enumerate() {
        let arity = program
            .predicates
            .get(index)
            .map_or(program.query.head.args().len(), |own| own.key.arity);
        let name = format!("p{index}");
        engine.define(&name, arity, false, clauses.iter().map(|clause| rule(index, clause)))?;
        let is_query = index == program.predicates.len();
        if has_rules(clauses) && !(is_query && shows_one_table(program)) {
            let indicator = Term::compound("/", [Term::atom(name), Term::Int(arity as i64)]);
            engine.add_directive(Moment::Load, Term::compound("table", [indicator]));
        }
    }
    if all.flatten().any(builds_terms) {
        let flag = ["occurs_check", "true"].map(Term::atom);
        engine.add_directive(Moment::Load, Term::compound("set_prolog_flag", flag));
    }
    let width = program.query.head.args().len() as u32;
    let question = Term::compound("answer", (0..width).map(Term::var));
    let (mut count, mut values) = (0, Vec::new());
    for answer in engine.query_term(&renamed(program.predicates.len(), &question)) {
        let answer = answer?;
        values.extend((0..width).filter_map(|number| answer.value(number).cloned()));
        count += 1;
    }
    Ok(Attempt::Complete(count, values))
}

/// Tries to answer the question within a budget. Also gives the steps that this has taken.
pub(super) fn attempt(program: &Linked, steps: u64, bytes: usize) -> (Attempt, u64) {
    let mut settings = Settings::default();
    (settings.step_limit, settings.memory_limit) =
        (Some(steps.saturating_mul(STEPS_PER_STEP)), bytes);
    let mut engine = Engine::with_settings(settings);
    let is_memory = |ball: &Term| {
        ball.args().first().and_then(Term::name).is_some_and(|name| name == "resource_error")
    };
    let attempt = solve(program, &mut engine).unwrap_or_else(|error| match error {
        Error::StepLimit => Attempt::OverBudget,
        Error::Uncaught(ball) if is_memory(&ball) => Attempt::OverBudget,
        _ => Attempt::Impossible,
    });
    (attempt, (engine.statistics().steps / STEPS_PER_STEP).min(steps))
}
