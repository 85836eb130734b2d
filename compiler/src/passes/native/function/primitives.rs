//! Built-in predicates inside functions.

use super::ir::{Exit, Operation, Statement, Test};
use super::symbolic::{Lowering, Path, Step};
use crate::ir::formula::Formula;
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::catalog;
use hornpipe_runtime::native::Comparison;
use hornpipe_runtime::syntax::{Term, Var};
use std::cmp::Ordering;

/// The type tests that generated code makes by itself.
pub const TYPE_TESTS: [&str; 10] = [
    "var", "nonvar", "atom", "number", "integer", "float", "atomic", "compound", "callable",
    "string",
];

/// Pure built-ins whose results may hold new variables, or that may recurse on the stack.
const NOT_FOR_FUNCTIONS: [&str; 6] =
    ["functor", "$fresh_list", "numbervars", "$grammar_body", "dcg_translate_rule", "is"];

/// The comparison of the standard order that has this name.
pub fn order_comparison(name: &str) -> Option<Comparison> {
    Comparison::from_name(name.strip_prefix('@')?)
        .filter(|found| !matches!(found, Comparison::Equal | Comparison::Unequal))
}

/// The outcome of `test` that follows from a fact.
pub fn implied((known, outcome): &(Test, bool), test: &Test) -> Option<bool> {
    let from_orders = |held: Comparison, asked: Comparison, is_flipped: bool| {
        // A comparison that holds for some order only rules NaN out, unless it is `=\=`.
        let orders = [Some(Ordering::Less), Some(Ordering::Equal), Some(Ordering::Greater), None];
        let possible = orders.into_iter().filter(|&order| held.holds(order) == *outcome);
        let mut answers = possible.map(|order| {
            asked.holds(order.map(|order| if is_flipped { order.reverse() } else { order }))
        });
        answers.next().filter(|&first| answers.all(|answer| answer == first))
    };
    match (known, test) {
        _ if known == test => Some(*outcome),
        (Test::Same(a, b), Test::Same(c, d)) if (a, b) == (d, c) => Some(*outcome),
        (Test::Compare(held, [a, b]), Test::Compare(asked, [c, d]))
            if (a, b) == (c, d) || (a, b) == (d, c) =>
        {
            from_orders(*held, *asked, a != c)
        }
        (Test::Order(held, a, b), Test::Order(asked, c, d))
            if (a, b) == (c, d) || (a, b) == (d, c) =>
        {
            from_orders(*held, *asked, a != c)
        }
        _ => None,
    }
}

/// The outcome of a type test on a term that is not a variable.
fn has_type(name: &str, term: &Term) -> bool {
    match term {
        _ if name == "nonvar" => true,
        Term::Atom(_) => matches!(name, "atom" | "atomic" | "callable"),
        Term::Int(_) | Term::Big(_) => matches!(name, "integer" | "number" | "atomic"),
        Term::Float(_) => matches!(name, "float" | "number" | "atomic"),
        Term::Str(_) => matches!(name, "string" | "atomic"),
        Term::Compound(_) | Term::Var(_) => matches!(name, "compound" | "callable"),
    }
}

impl Lowering<'_, '_> {
    /// Lowers the call of a built-in.
    pub fn primitive(&mut self, call: &Term, otherwise: Exit, path: &mut Path) -> Step {
        let holds = |outcome: bool| if outcome { Ok(()) } else { Err(otherwise) };
        match call.functor().ok_or(Exit::GiveUp)? {
            ("=", [a, b]) => self.unify(a, b, otherwise, path),
            ("\\=", [a, b]) if self.value(call, &path.state).is_err() => {
                self.not_unifiable(a, b, otherwise, path)
            }
            (name @ ("==" | "\\==" | "\\="), [a, b]) => {
                let (a, b) = (self.value(a, &path.state)?, self.value(b, &path.state)?);
                self.require_same(&a, &b, name == "==", otherwise, path)
            }
            (name, [a, b]) if let Some(comparison) = order_comparison(name) => {
                let test = Test::Order(
                    comparison,
                    self.value(a, &path.state)?,
                    self.value(b, &path.state)?,
                );
                self.require(test, true, otherwise, path)
            }
            (name, [a, b]) if let Some(comparison) = Comparison::from_name(name) => {
                let sides = [self.formula(a, path)?, self.formula(b, path)?];
                match sides[0].constant().zip(sides[1].constant()) {
                    Some((a, b)) => holds(comparison.holds(Some(a.cmp(&b)))),
                    None => self.require(Test::Compare(comparison, sides), true, otherwise, path),
                }
            }
            ("is", [result, expression]) => match self.formula(expression, path)? {
                formula if let Some(value) = formula.constant() => {
                    self.unify(result, &Term::Int(value), otherwise, path)
                }
                formula => self.compute(Operation::Evaluate(formula), &[result], otherwise, path),
            },
            (name, [term]) if TYPE_TESTS.contains(&name) || name == "is_list" => {
                let term = self.value(term, &path.state)?;
                let known = term.as_var().map_or(Some(&term), |var| path.state.shapes.get(&var));
                if let Some(known) = known.filter(|_| name != "is_list") {
                    return holds(has_type(name, known));
                }
                let var = self.resolved(&term, path);
                match name {
                    "var" | "nonvar" => holds(name == "nonvar"),
                    _ => self.require(Test::Type(name.into(), var), true, otherwise, path),
                }
            }
            ("compare", [order, a, b])
                if self.is_unbound_or(order, path, |term| {
                    matches!(term.as_atom(), Some("<" | "=" | ">"))
                })? =>
            {
                let operation =
                    Operation::Order(self.value(a, &path.state)?, self.value(b, &path.state)?);
                self.compute(operation, &[order], otherwise, path)
            }
            ("functor", [term, name, arity]) => {
                let term = self.resolved(&self.value(term, &path.state)?, path);
                self.compute(Operation::NameAndArity(term), &[name, arity], otherwise, path)
            }
            ("arg", [position, term, arg]) => {
                let position = self.resolved(&self.value(position, &path.state)?, path);
                let term = self.resolved(&self.value(term, &path.state)?, path);
                self.compute(Operation::Argument(position, term), &[arg], otherwise, path)
            }
            (name, args)
                if catalog::builtin(name, args.len()).is_some_and(|builtin| builtin.is_pure())
                    && !NOT_FOR_FUNCTIONS.contains(&name) =>
            {
                self.pure_builtin(call, otherwise, path)
            }
            _ => Err(Exit::GiveUp),
        }
    }

    /// `length/2` on a list that is there. A bound length must be valid, or Prolog raises an error.
    pub fn length(&mut self, list: &Term, length: &Term, otherwise: Exit, path: &mut Path) -> Step {
        let operation = Operation::Length(self.value(list, &path.state)?);
        let is_valid = self.is_unbound_or(length, path, |term| matches!(term, Term::Int(0..)))?;
        self.compute(operation, &[length], if is_valid { otherwise } else { Exit::GiveUp }, path)
    }

    fn is_unbound_or(&self, term: &Term, path: &Path, is_valid: fn(&Term) -> bool) -> Step<bool> {
        let term = self.substitute(term, &path.state)?;
        Ok(term.as_var().is_some_and(|var| self.is_free(var)) || is_valid(&term))
    }

    fn resolved(&mut self, term: &Term, path: &mut Path) -> Var {
        let var = self.built(term, path);
        self.resolve(var, path);
        var
    }

    fn formula(&mut self, term: &Term, path: &mut Path) -> Step<Formula> {
        let term = self.substitute(term, &path.state)?;
        let known =
            |var: Var| path.state.shapes.get(&var).filter(|shape| shape.is_number()).cloned();
        let term = term.map_vars(&mut |var| known(var).unwrap_or(Term::Var(var)));
        let formula = Formula::of(&term)
            .filter(|_| !term.vars().any(|var| self.is_free(var)))
            .ok_or(Exit::GiveUp)?;
        distinct_vars(term.vars()).into_iter().for_each(|var| self.resolve(var, path));
        Ok(formula)
    }

    /// Runs an operation and unifies its results with `targets`.
    fn compute(
        &mut self,
        operation: Operation,
        targets: &[&Term],
        otherwise: Exit,
        path: &mut Path,
    ) -> Step {
        let results: Vec<Var> = targets.iter().map(|_| self.variable(None, true)).collect();
        let may_fail = matches!(operation, Operation::Argument(..));
        path.state.resolved.extend(results.iter().filter(|_| !may_fail));
        path.block.push(Statement::Let {
            results: results.clone(),
            operation,
            otherwise: if may_fail { otherwise } else { Exit::Fail },
        });
        results.into_iter().zip(targets).try_for_each(|(result, target)| {
            self.unify(&Term::Var(result), target, otherwise, path)
        })
    }

    /// `a \= b`, where one of them has free variables.
    fn not_unifiable(&mut self, a: &Term, b: &Term, otherwise: Exit, path: &mut Path) -> Step {
        let (label, mut inner) = (self.label(), path.fork());
        let exit = self.unify(a, b, Exit::Break(label), &mut inner).err().unwrap_or(otherwise);
        inner.block.push(Statement::Exit(exit));
        path.block.push(Statement::Scope { label, results: Vec::new(), body: inner.block });
        Ok(())
    }

    /// A built-in that is called as the general tier would, on ground inputs. An answer that
    /// leaves a variable unbound is caught by whatever looks at that variable next.
    fn pure_builtin(&mut self, call: &Term, otherwise: Exit, path: &mut Path) -> Step {
        let call = self.substitute(call, &path.state)?;
        let free: Vec<Var> = distinct_vars(call.vars().filter(|&var| self.is_free(var)));
        let results = self.give_values(&free, path);
        let operation = Operation::Builtin(self.substitute(&call, &path.state)?);
        path.block.push(Statement::Let { results, operation, otherwise });
        Ok(())
    }
}
