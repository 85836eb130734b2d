//! The clause that callers by name meet. It picks a definition by what the arguments are.
//!
//! ```text
//! proper(L) :- ( '$fits'([L-list(any)]) -> 'proper lazy'(L) ; 'proper strict'(L) ).
//! ```

use super::fit::Checks;
use super::narrowing::{clause, vars};
use super::variant;
use crate::analysis::Results;
use crate::ir::horn::{Clause, Goal, PredicateKey};
use hornpipe_runtime::syntax::Term;

/// The definition that suits a predicate's ground inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    /// Demand saves nothing.
    Strict,
    /// It saves work only inside some of the calls, which go to their own entries.
    Eager,
    /// It saves work between the calls.
    Lazy,
}

pub(super) struct Entries<'a> {
    /// Without them, every function is assumed to be total.
    pub checks: Option<&'a Checks>,
    /// Whether the program calls goals that it builds. Those reach an entry, and the goals after
    /// them may bind what it left open to a term of another type.
    pub has_unknown_calls: bool,
}

impl Entries<'_> {
    pub fn entry(&self, index: usize, key: &PredicateKey, results: &Results, way: Way) -> Clause {
        let span = Default::default();
        let args = vars(0..key.arity);
        let head = Term::compound(key.name.clone(), args.clone());
        let call = |suffix| Goal::call(variant(&head, suffix, args.clone()), span);
        let when = |test: &str, term: Term, then, otherwise| {
            let test = Goal::call(Term::compound(test, [term]), span);
            Goal::if_then_else(test, then, otherwise, span)
        };
        let inputs = Term::list(results.inputs(key.arity).into_iter().map(|n| args[n].clone()));
        let mut body = match way {
            Way::Eager => when("ground", inputs.clone(), call("eager"), call("lazy")),
            Way::Strict | Way::Lazy => call("lazy"),
        };
        if let Some(typed) = self.checks.and_then(|checks| checks.of_call(index, &args)) {
            if self.has_unknown_calls {
                let completion = when("$settled", typed.clone(), Goal::truth(span), call("strict"));
                body = Goal::and([body, completion], span);
            }
            body = when("$fits", typed, body, call("strict"));
        }
        if way == Way::Strict {
            body = when("ground", inputs, call("strict"), body);
        }
        clause(head, body, key.arity)
    }
}
