//! Arithmetic and tests on compile-time terms, with the runtime's results and errors.

use hornpipe_runtime::native::{Binary, Comparison, Unary};
use hornpipe_runtime::{Engine, Error, Term};

/// Expressions nested deeper than this go to the engine, which guards its stack.
const MAX_DEPTH: usize = 64;

/// Computes with small integers itself, and starts an engine for all else.
#[derive(Default)]
pub struct Evaluator {
    engine: Option<Engine>,
}

impl Evaluator {
    /// The value of a ground expression.
    pub fn value(&mut self, expression: &Term) -> Result<Term, Error> {
        if let Some(value) = small_value(expression, 0) {
            return Ok(Term::Int(value));
        }
        let goal = Term::compound("is", [Term::var(0), expression.clone()]);
        let answer = self.engine.get_or_insert_with(Engine::new).query_term(&goal).next();
        let value = answer.transpose()?.and_then(|answer| answer.value(0).cloned());
        value.ok_or(Error::Failed { predicate: "is/2" })
    }

    /// Whether a call of a predefined test succeeds.
    pub fn holds(&mut self, test: &Term) -> Result<bool, Error> {
        if let Some((name, [left, right])) = test.functor()
            && let Some(comparison) = Comparison::from_name(name)
            && let (Some(left), Some(right)) = (small_value(left, 0), small_value(right, 0))
        {
            return Ok(comparison.holds(Some(left.cmp(&right))));
        }
        let answer = self.engine.get_or_insert_with(Engine::new).query_term(test).next();
        Ok(answer.transpose()?.is_some())
    }
}

fn small_value(expression: &Term, depth: usize) -> Option<i64> {
    if let Term::Int(value) = expression {
        return Some(*value);
    }
    let operand = |term| small_value(term, depth + 1);
    match expression.functor().filter(|_| depth < MAX_DEPTH)? {
        (name, [only]) => Unary::from_name(name)?.on_int(operand(only)?),
        (name, [left, right]) => Binary::from_name(name)?.on_ints(operand(left)?, operand(right)?),
        _ => None,
    }
}

/// Whether the runtime can evaluate a term with this root.
pub(crate) fn is_evaluable(name: &str, arity: usize) -> bool {
    thread_local!(static EVALUATOR: std::cell::RefCell<Evaluator> = Default::default());
    let example = Term::compound(name, vec![Term::Int(1); arity]);
    match EVALUATOR.with_borrow_mut(|evaluator| evaluator.value(&example)) {
        Err(Error::Uncaught(ball)) => {
            ball.subterms().all(|part| part.as_atom() != Some("evaluable"))
        }
        _ => true,
    }
}
