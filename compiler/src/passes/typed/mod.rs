//! From the Horn IR to the [typed IR](crate::ir::typed), which the deterministic route to Curry
//! and plain Rust are printed from.
//!
//! ```text
//! max(X, Y, X) :- X >= Y, !.        max(+, +, -) : Int, Int -> Int, one answer
//! max(_, Y, Y).                     if x >= y then yield x else yield y
//! ```
//!
//! `modes` makes a function for each mode, `typing` has their types inferred, and `arrange` turns
//! their clauses into decision trees and finds out how many answers each has.

mod arrange;
mod behaviour;
mod modes;
mod numbers;
mod typing;

pub use behaviour::Behaviour;
pub use numbers::Number;
pub use typing::{Typing, World, has_kind, unboxed};

use crate::analysis::CallGraph;
use crate::analysis::types::Types;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Clause, GoalKind, Predicate, PredicateKey, Program, Query};
use crate::ir::typed::{Body, Function, Mode, Source};
use hornpipe_runtime::syntax::{Atom, Term, Var};
use modes::{Modes, Refusal};

/// The name of the predicate that stands for the goal.
const GOAL: &str = "$goal";

/// Functions without types yet.
pub struct Moded {
    functions: Vec<Function>,
    main: Option<Main>,
    /// The predicates that were asked for and have no function, and why.
    pub refusals: Vec<(usize, Diagnostic)>,
    /// The functions with a soft cut, whose condition runs twice.
    repeating: Vec<usize>,
}

/// The function for the goal of `-g`.
#[derive(Clone)]
pub struct Main {
    pub function: usize,
    /// The names of the variables that an answer shows. The function's exit has their values.
    pub shown: Vec<Atom>,
}

/// A typed program.
pub struct Module {
    pub functions: Vec<Function>,
    pub main: Option<Main>,
    pub types: Types,
    /// The data type that holds any term, if one is needed.
    pub universal: Option<usize>,
    /// For each function, whether a ball that it throws may be caught.
    pub guarded: Vec<bool>,
}

/// What to make functions for.
pub enum Entries<'a> {
    Goal(&'a Query),
    /// These predicates, in their declared modes. One with none gets the modes that the others
    /// call it in, or else the mode that it seems to be written for.
    Predicates(Vec<usize>),
}

/// The functions for `entries` and for all that they call. The error is why the goal has none.
pub fn moded(program: &Program, entries: Entries) -> Result<Moded, Diagnostic> {
    let mut program = std::borrow::Cow::Borrowed(program);
    let mut shown = Vec::new();
    if let Entries::Goal(query) = entries {
        let named = query.variables.names.iter().zip(0..).filter_map(|(name, number)| {
            Some((name.clone().filter(|name| !name.starts_with('_'))?, Term::var(number)))
        });
        let (args, span): (Vec<Term>, _);
        ((shown, args), span) = (named.unzip(), query.goal.span);
        let (head, Query { goal: body, variables }) = (Term::compound(GOAL, args), query.clone());
        let clauses = vec![Clause { head, body, variables, span, comments: Vec::new() }];
        let goal = Predicate { clauses, span, ..Predicate::default() };
        program.to_mut().predicates.insert(PredicateKey::new(GOAL, shown.len()), goal);
    }
    let mut modes = Modes::new(&program);
    let (roots, refusals) = match &entries {
        Entries::Goal(query) => {
            let (key, pattern) =
                (PredicateKey::new(GOAL, shown.len()), (0..shown.len() as u32).map(Term::var));
            let goal = modes.solve(Mode { key, predefined: false, pattern: pattern.collect() });
            (vec![goal.map_err(|refusal| refusal.diagnostic(query.goal.span))?], Vec::new())
        }
        Entries::Predicates(wanted) => enter(&program, wanted, &mut modes),
    };
    let (functions, roots) = modes.finish(&roots);
    let main = matches!(entries, Entries::Goal(_)).then(|| Main { function: roots[0], shown });
    let repeating = repeating(&program, &functions);
    Ok(Moded { functions, main, refusals, repeating })
}

/// The functions for predicates with these outputs, and the place of each that has one.
pub fn in_modes(
    program: &Program,
    wanted: &[(PredicateKey, Vec<usize>)],
) -> (Moded, Vec<Option<usize>>) {
    let mut modes = Modes::new(program);
    let found: Vec<Option<usize>> =
        wanted.iter().map(|(key, outputs)| modes.grounding(key, outputs).ok()).collect();
    let (functions, roots) = modes.finish(&found.iter().copied().flatten().collect::<Vec<_>>());
    let (mut roots, repeating) = (roots.into_iter(), repeating(program, &functions));
    let places = found.iter().map(|own| own.and_then(|_| roots.next())).collect();
    (Moded { functions, main: None, refusals: Vec::new(), repeating }, places)
}

fn repeating(program: &Program, functions: &[Function]) -> Vec<usize> {
    let repeats = |function: &Function| {
        let clauses =
            program.predicates.get(&function.mode.key).into_iter().flat_map(|own| &own.clauses);
        clauses
            .flat_map(|clause| clause.body.subgoals())
            .any(|goal| matches!(goal.kind, GoalKind::SoftIf(_)))
    };
    (0..functions.len()).filter(|&id| repeats(&functions[id])).collect()
}

/// Gives each of the `wanted` predicates a function, callers first.
fn enter(
    program: &Program,
    wanted: &[usize],
    modes: &mut Modes,
) -> (Vec<usize>, Vec<(usize, Diagnostic)>) {
    let count = program.predicates.len();
    let (mut is_wanted, mut covered, mut seen) =
        (vec![false; count], vec![false; count], Vec::new());
    wanted.iter().for_each(|&index| is_wanted[index] = true);
    let (mut roots, mut refusals) = (Vec::new(), Vec::new());
    let graph = CallGraph::new(program);
    for &index in graph.components().iter().rev().flatten().filter(|&&index| is_wanted[index]) {
        let found = match modes.declared_entries(index) {
            _ if modes.takes_goals(index) => {
                let message = format!(
                    "{} calls a goal that is only known at run time",
                    program.predicates.keys()[index]
                );
                let help = "call it from a predicate that names the goal";
                if covered[index] {
                    Ok(Vec::new())
                } else {
                    Err(Refusal::new(message, "no call names the goal to give it", help))
                }
            }
            Ok(none) if none.is_empty() && !covered[index] => {
                match unbound_test(&program.predicates[index]) {
                    Some(refusal) => Err(refusal),
                    None => modes.inferred_entry(index).map(|id| vec![id]),
                }
            }
            declared => declared,
        };
        match found {
            Ok(found) => {
                modes.covered(&found, &mut seen, &mut covered);
                roots.extend(found);
            }
            Err(refusal) => {
                refusals.push((index, refusal.diagnostic(program.predicates[index].span)))
            }
        }
    }
    refusals.sort_by_key(|(index, _)| *index);
    (roots, refusals)
}

/// Why no mode can be guessed for a predicate that asks whether its own argument is bound.
fn unbound_test(predicate: &Predicate) -> Option<Refusal> {
    predicate.clauses.iter().find_map(|clause| {
        let is_argument = |term: &Term| term.as_var().is_some() && clause.head.args().contains(term);
        let (_, span) = clause.body.calls().find(|(call, _)| {
            matches!(call.functor(), Some(("var" | "nonvar" | "ground", [term])) if is_argument(term))
        })?;
        let help = "give each mode a PlDoc line, such as `%! p(+X, -Y)`, or give a goal with `-g`";
        let refusal = Refusal::new("this argument may be bound or unbound", "no call says which", help);
        Some(refusal.at(Some(span)))
    })
}

impl Moded {
    /// The predicates of `source` that have a function.
    pub fn predicates(&self, source: &Program) -> Vec<usize> {
        let modes = self.functions.iter().map(|own| &own.mode).filter(|own| !own.predefined);
        modes.filter_map(|mode| source.predicates.get_index_of(&mode.key)).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.functions.is_empty()
    }

    /// Types and arranges the functions. The error is a clash with a declaration, or a refusal.
    pub fn typed(&self, typing: Typing) -> Result<(Module, Program), Vec<Diagnostic>> {
        let (functions, types, universal, host) = typing.infer(self.functions.clone())?;
        let graph = call_graph(&functions);
        let catching = (0..functions.len()).filter(|&id| {
            functions[id]
                .body
                .nodes()
                .any(|node| matches!(node.source(), Some((Source::Catch(..), _))))
        });
        let guarded = graph.reachable(catching);
        let mut module = Module { functions, main: self.main.clone(), types, universal, guarded };
        arrange::all(&mut module, &graph);
        if let Some(&id) = self.repeating.iter().find(|&&id| module.functions[id].shape.effects) {
            let reason = "its condition would run twice";
            let refusal = Refusal::new(
                "this predicate has both `*->` and input or output",
                reason,
                "use `->`",
            );
            return Err(vec![refusal.diagnostic(module.functions[id].span)]);
        }
        Ok((module, host))
    }
}

impl Module {
    /// The functions as text, for reading.
    pub fn describe(&self) -> String {
        let mut text = String::new();
        for (id, function) in self.functions.iter().enumerate() {
            let signature: Vec<_> = function.signature().collect();
            text += &format!(
                "{id}: {} on {:?}: {signature:?}\n  {:?}\n",
                function.mode, function.parameters, function.shape
            );
            function.body.describe(1, &mut text);
        }
        text
    }

    pub fn is_main(&self, id: usize) -> bool {
        self.main.as_ref().is_some_and(|main| main.function == id)
    }

    pub fn behaviour(&self, id: usize) -> Behaviour<'_> {
        Behaviour { module: self, function: &self.functions[id], guarded: self.guarded[id] }
    }

    /// For each function and each of its type variables, whether `needs` says that the function
    /// asks something of that type, or a function that it calls does.
    pub fn constrained(&self, needs: impl Fn(&Function, &Body) -> Vec<Var>) -> Vec<Vec<bool>> {
        let mut found: Vec<Vec<bool>> =
            self.functions.iter().map(|function| vec![false; function.type_parameters()]).collect();
        call_graph(&self.functions).fixpoint(|id| {
            let (function, mut own) = (&self.functions[id], found[id].clone());
            for node in function.body.nodes() {
                let mut types: Vec<_> = needs(function, node)
                    .into_iter()
                    .map(|local| function.type_of(local).clone())
                    .collect();
                if let Some((Source::Call { callee, slots, .. }, results)) = node.source() {
                    let given = function.instantiation(&self.functions[*callee], slots, results);
                    types.extend(
                        given
                            .into_iter()
                            .zip(&found[*callee])
                            .filter(|(_, is_needed)| **is_needed)
                            .map(|pair| pair.0),
                    );
                }
                types.iter().flat_map(|ty| ty.variables()).for_each(|number| own[number] = true);
            }
            std::mem::replace(&mut found[id], own) != found[id]
        });
        found
    }
}

pub fn call_graph(functions: &[Function]) -> CallGraph {
    CallGraph::from_edges(
        functions.iter().map(|function| function.body.callees().collect()).collect(),
    )
}

fn renumber_calls(functions: &mut [Function], place: impl Fn(usize) -> usize) {
    for function in functions {
        function.body.update(&mut |node| {
            if let Some(Source::Call { callee, .. }) = node.source_mut() {
                *callee = place(*callee);
            }
        });
    }
}
