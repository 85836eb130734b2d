//! Equational programs to the Horn IR, with the values of the primitive strategy.
//!
//! The predicate of a function relates constructor terms to each value that a call on them has.
//! Its result position is declared, so the functional transformations need not guess it.

mod clauses;
// Only `run` asks it for anything but the normal forms of a specification.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) mod innermost;
mod names;
mod overlaps;
mod shapes;
mod simplify;
mod tree;
mod types;
mod unravel;

use crate::analysis::laws;
use crate::front::equational::query::EVALUATE;
use crate::front::prolog::MAX_ARITY;
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::cluster::equation;
use crate::ir::equational::sorts::{self, Sorts};
use crate::ir::equational::system::{Rule, System};
use crate::ir::horn::{Directive, Goal, GoalKind, Moment, Program, Query, Variables};
use clauses::{Body, Translator};
use hornpipe_runtime::syntax::{Operators, Term, deep};
use shapes::HOLE;

/// How to translate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether other Prolog systems must load the result. They reserve more names.
    pub is_for_prolog: bool,
}

/// Translates `system`, and makes `query` a goal for the result: its predicates get their new
/// names, and the calls among their arguments are evaluated first.
///
/// The diagnostics say what became of each rule that is not simply a clause of its function.
pub fn translate(
    system: &System,
    sorts: &Sorts,
    query: Option<&mut Query>,
    options: Options,
) -> (Program, Vec<Diagnostic>) {
    translate_for(system, sorts, query, options, Reader::People)
}

/// Whom the clauses are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    People,
    /// Native code or the interpreter, which gain by tests that tell rules apart.
    Machine,
}

pub(crate) fn translate_for(
    system: &System,
    sorts: &Sorts,
    query: Option<&mut Query>,
    options: Options,
    reader: Reader,
) -> (Program, Vec<Diagnostic>) {
    let mut notes = Vec::new();
    let wider = query.as_deref().map(|query| sorts::check(system, &uses(system, query)));
    let wider = wider.transpose().map_err(|errors| notes.extend(errors)).unwrap_or(None);
    // A recursive program is Algorithm B's, unless a law would make it loop.
    let is_plain = system.is_recursive() && !system.rules.iter().any(Rule::is_permutation);
    let (sorts, is_conditional) = (wider.as_ref().unwrap_or(sorts), system.is_conditional());
    let roles = |system: &System, is_wanted: bool| match is_wanted && !is_conditional {
        true => laws::roles(system, sorts),
        false => vec![laws::Role::Needed; system.rules.len()],
    };
    let system = &unravel::unravel(system);
    let system = &simplify::simplify(system, &roles(system, !is_plain), &mut notes);
    let names = names::Names::new(system, options.is_for_prolog, &mut notes);
    let mut translator = Translator::new(system, names, reader, roles(system, is_plain));
    for (&left, rules) in translator.shapes.lefts.iter().flat_map(|lefts| lefts.iter().skip(1)) {
        let name = brief(translator.name_of(left));
        let message = format!("this rule has a call among its arguments, so it becomes {name}");
        let label = "used wherever a right side can lead to its left side";
        let note = |rule: &usize| {
            Diagnostic::note("nested-rule", &message).at(system.rules[*rule].span, label)
        };
        notes.extend(rules.iter().map(note));
    }
    if let Some(Query { goal, variables }) = query {
        translate_goal(system, &mut translator, goal, variables);
    }
    let mut program = Program {
        header: system.header.clone(),
        types: types::parameterised(&system.types),
        directives: operator_directives(&system.operators),
        ..Program::default()
    };
    if let Err(error) = translator.finish(&mut program) {
        return (program, vec![error]);
    }
    if let Some((_, predicate)) = program.predicates.iter().find(|(key, _)| key.arity > MAX_ARITY) {
        let message = format!("this rule needs a predicate of more than {MAX_ARITY} arguments");
        notes.push(Diagnostic::error("limit", message).at(predicate.span, ""));
    }
    notes.sort_by_key(|note| note.labels.first().map(|label| label.span));
    notes.dedup();
    (program, notes)
}

/// The term that `atom` evaluates and its result, unless the atom is Prolog's.
fn evaluation(system: &System, atom: &Term) -> Option<(Term, Term)> {
    if let Some((EVALUATE, [term, result])) = atom.functor() {
        return Some((term.clone(), result.clone()));
    }
    let (call, result) = equation(atom)?;
    system.function_of(&call).map(|_| (call, result.clone()))
}

/// The evaluations in `query`, as equations.
fn uses(system: &System, query: &Query) -> Vec<Rule> {
    let as_rule = |(atom, span)| {
        let (term, result) = evaluation(system, atom)?;
        Some(Rule::new(term, result, query.variables.clone(), span))
    };
    query.goal.calls().filter_map(as_rule).collect()
}

fn translate_goal(
    system: &System,
    translator: &mut Translator,
    goal: &mut Goal,
    variables: &mut Variables,
) {
    for child in goal.children_mut() {
        deep(|| translate_goal(system, translator, child, variables));
    }
    let span = goal.span;
    let (call, result) = match &mut goal.kind {
        GoalKind::And(members) => return *goal = Goal::and(std::mem::take(members), span),
        GoalKind::Call(atom) => match evaluation(system, atom) {
            Some(sides) => sides,
            None => return,
        },
        _ => return,
    };
    let known = variables.count();
    let mut body = Body { goals: Vec::new(), variables: std::mem::take(variables), span };
    let [result, value] = [result, call].map(|term| {
        let node = translator.shapes.add_term(&term);
        translator.reach(node, HOLE, &mut body).remove(0)
    });
    match (body.goals.last_mut(), value.as_var().filter(|var| var.index() >= known)) {
        // The call comes last, and its value is a new variable.
        (Some(last), Some(value)) => {
            let given = |var| if var == value { result.clone() } else { Term::Var(var) };
            *last = last.map_vars(&mut { given });
        }
        _ => body.goals.push(Term::compound("=", [result, value])),
    }
    *variables = body.variables;
    *goal = Goal::and(body.goals.into_iter().map(|call| Goal::call(call, span)), span);
}

/// The directives that declare the program's own operators, for goals and answers.
fn operator_directives(operators: &Operators) -> Vec<Directive> {
    let standard = Operators::new();
    let own = operators
        .iter()
        .filter(|(name, own)| standard.get(name, own.specifier.fixity()) != Some(*own));
    own.map(|(name, own)| {
        let specifier = Term::atom(own.specifier.name());
        let args = [Term::Int(own.priority.into()), specifier, Term::Atom(name.clone())];
        let goal = Goal::call(Term::compound("op", args), Span::default());
        Directive { query: Query { goal, variables: Variables::default() }, moment: Moment::Load }
    })
    .collect()
}
