//! What native code is made of, for `explain` and `--dump-after`.

use super::flatten::flatten;
use super::function::Functions;
use super::{link, steps};
use crate::ir::horn::{PredicateKey, Program};
use crate::passes::closures::lambdas;
use indexmap::IndexMap;

/// How native code runs a predicate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tier {
    /// As a Rust function, when the arguments at these positions (from 0) are unbound and the
    /// others are bound. Any other call runs in the general tier.
    Function(Vec<usize>),
    /// As compiled code with choice points and a trail.
    General,
    /// As indexed data, in the interpreter.
    Interpreted,
}

impl Tier {
    /// The tier's name, and why a predicate runs in it.
    pub fn describe(&self) -> (&'static str, String) {
        match self {
            Tier::Function(results) => {
                let positions: Vec<String> =
                    results.iter().map(|at| (at + 1).to_string()).collect();
                let mode = match &positions[..] {
                    [] => "all arguments bound".to_owned(),
                    [one] => format!("argument {one} unbound and the rest bound"),
                    _ => format!("arguments {} unbound and the rest bound", positions.join(", ")),
                };
                ("function tier", format!("with {mode}, it needs no choice point"))
            }
            Tier::General => {
                let reason = "it has effects, leaves choice points or returns unbound variables";
                ("general tier", reason.to_owned())
            }
            Tier::Interpreted => {
                ("interpreted", "it is dynamic, or too large to be worth compiling".to_owned())
            }
        }
    }
}

/// The tier of each of the program's predicates, in source order.
pub fn tiers(program: &Program) -> IndexMap<PredicateKey, Tier> {
    let unit = link(&lambdas::lift(program));
    let mut functions = Functions::new(&unit);
    let mut tier = |key: &PredicateKey| match unit.exported.get(key) {
        None => Tier::Interpreted,
        Some(&id) => functions
            .natural(id)
            .map_or(Tier::General, |function| Tier::Function(functions[function].mode.outputs())),
    };
    program.predicates.keys().map(|key| (key.clone(), tier(key))).collect()
}

/// The step IR of a program as text, for reading.
pub fn describe_steps(program: &Program) -> String {
    let unit = link(&lambdas::lift(program));
    let mut text = String::new();
    let mut functions = Functions::new(&unit);
    for step in steps::lower(&unit, &flatten(&unit, &mut functions), &mut functions).steps {
        text.extend(step.comment.lines().map(|line| format!("% {line}\n")));
        text += &format!("{} {:?}:\n", step.label.predicate, step.label.part);
        text.extend(step.body.iter().map(|instruction| format!("    {instruction:?}\n")));
    }
    text
}
