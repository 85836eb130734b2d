//! Which tier runs each predicate, for `explain`.

use super::function::Functions;
use super::link;
use crate::horn::{PredicateKey, Program};
use indexmap::IndexMap;
use std::fmt;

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

impl fmt::Display for Tier {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tier::Function(results) if results.is_empty() => {
                out.write_str("function: it has at most one answer when all arguments are bound")
            }
            Tier::Function(results) => {
                let positions: Vec<String> =
                    results.iter().map(|position| (position + 1).to_string()).collect();
                write!(
                    out,
                    "function: with argument {} unbound and the rest bound, it has at most one answer",
                    positions.join(", ")
                )
            }
            Tier::General => out.write_str(
                "general: it has effects, leaves choice points or returns unbound variables",
            ),
            Tier::Interpreted => {
                out.write_str("interpreted: it is dynamic, or too large to be worth compiling")
            }
        }
    }
}

/// The tier of each of the program's predicates, in source order.
pub fn tiers(program: &Program) -> IndexMap<PredicateKey, Tier> {
    let unit = link(program);
    let mut functions = Functions::new(&unit);
    let mut tier = |key: &PredicateKey| match unit.exported.get(key) {
        None => Tier::Interpreted,
        Some(&id) => functions
            .natural(id)
            .map_or(Tier::General, |function| Tier::Function(functions[function].mode.outputs())),
    };
    program.predicates.keys().map(|key| (key.clone(), tier(key))).collect()
}
