//! The levels of a program, with their terms as templates over a goal's values.

use super::value::{Value, Variable};
use crate::ir::diagnostic::Span;
use crate::ir::guarded::condition::Condition;
use crate::ir::guarded::{Call, Equation};
use crate::ir::horn::Variables;
use crate::passes::guarded::levels::{self, Callee, Levels, Then};
use hornpipe_runtime::native::{Binary, Unary};
use hornpipe_runtime::syntax::{Atom, Term, deep};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::rc::Rc;

/// Templates nested deeper than this are entered through the stack's guard.
const GUARD_EVERY: usize = 32;

pub(super) struct Code<'a> {
    pub source: &'a Levels,
    /// The choices of each level.
    pub levels: Vec<Vec<Choice>>,
    pub symbols: Symbols,
}

/// Names with arities. Atoms and the names of variables have the arity 0.
#[derive(Default)]
pub(super) struct Symbols(IndexSet<(Atom, usize), FxBuildHasher>);

pub(super) struct Choice {
    pub tier: usize,
    pub inputs: Vec<(Template, Template)>,
    /// Whether a variable occurs twice in the patterns.
    pub compares: bool,
    /// Whether a pattern takes a structure apart.
    pub reads: bool,
    pub conditions: Vec<(Condition, Template)>,
    pub outputs: Vec<(Template, Template, Span)>,
    pub next_level: Option<usize>,
    /// The assignments, then the other calls.
    pub body: Vec<Site>,
    pub variables: usize,
}

/// A body atom.
pub(super) struct Site {
    pub callee: Callee,
    pub name: Atom,
    pub arguments: Vec<Template>,
    pub span: Span,
    /// How many values its goal may come to hold.
    pub capacity: usize,
}

pub(super) enum Template {
    /// The position among the goal's values, and the number of the name.
    Var(usize, u32),
    Constant(Value),
    Struct(Box<Shape>),
}

pub(super) struct Shape {
    pub functor: u32,
    pub arguments: Vec<Template>,
    operator: Operator,
    /// Whether to check the stack before going into the arguments.
    pub is_deep: bool,
}

#[derive(Clone, Copy)]
enum Operator {
    None,
    Unary(Unary),
    Binary(Binary),
}

impl Symbols {
    fn number(&mut self, name: &Atom, arity: usize) -> u32 {
        self.0.insert_full((name.clone(), arity)).0 as u32
    }

    pub fn name(&self, number: u32) -> &Atom {
        &self.0[number as usize].0
    }

    pub fn variable(&mut self, name: Option<&Atom>) -> u32 {
        self.number(name.unwrap_or(&Atom::new_inline("_")), 0)
    }

    /// `value` as a compile-time term. Once `budget` compounds are written, the others are `...`.
    pub fn export(
        &self,
        value: &Value,
        budget: &mut usize,
        variable: &mut impl FnMut(&Rc<Variable>) -> Term,
    ) -> Term {
        match value.resolved() {
            Value::Int(value) => Term::Int(*value),
            Value::Atom(number) => Term::Atom(self.name(*number).clone()),
            Value::Other(term) => Term::clone(term),
            Value::Var(own) => variable(own),
            Value::Struct(cell) if *budget > 0 => deep(|| {
                *budget -= 1;
                let arguments = cell.args.iter().map(|own| self.export(own, budget, variable));
                Term::compound(self.name(cell.functor).clone(), arguments)
            }),
            _ => Term::atom("..."),
        }
    }

    fn template(&mut self, term: &Term, variables: &Variables, depth: usize) -> Template {
        let (name, arguments) = match term {
            Term::Var(var) => {
                return Template::Var(var.index(), self.variable(variables.name(*var)));
            }
            Term::Atom(name) => return Template::Constant(Value::Atom(self.number(name, 0))),
            Term::Compound(compound) => (compound.name(), compound.args()),
            _ => return Template::Constant(number(term)),
        };
        let functor = self.number(name, arguments.len());
        let parts = arguments.iter().map(|own| deep(|| self.template(own, variables, depth + 1)));
        if term.is_ground() {
            let values = parts.map(|part| part.build(&mut []));
            return Template::Constant(Value::structure(functor, values.collect()));
        }
        let operator = match arguments.len() {
            1 => Unary::from_name(name).map(Operator::Unary),
            2 => Binary::from_name(name).map(Operator::Binary),
            _ => None,
        };
        let (operator, is_deep) =
            (operator.unwrap_or(Operator::None), (depth + 1).is_multiple_of(GUARD_EVERY));
        Template::Struct(Box::new(Shape { functor, arguments: parts.collect(), operator, is_deep }))
    }
}

/// The value of a number or a string.
pub(super) fn number(term: &Term) -> Value {
    if let Term::Int(value) = term {
        Value::Int(*value)
    } else {
        Value::Other(Rc::new(term.clone()))
    }
}

impl Choice {
    /// Whether the first input fails at its root: the usual way for a guard to be false.
    #[inline]
    pub fn is_ruled_out(&self, known: &[Value]) -> bool {
        let Some((Template::Var(position, _), pattern)) = self.inputs.first() else { return false };
        match (known.get(*position).map(Value::resolved), pattern) {
            (None | Some(Value::Var(_)), _) | (_, Template::Var(..)) => false,
            (Some(Value::Struct(cell)), Template::Struct(shape)) => cell.functor != shape.functor,
            (_, Template::Struct(_)) => true,
            (_, Template::Constant(Value::Struct(_))) => false,
            (Some(value), Template::Constant(constant)) => !value.is(constant),
        }
    }
}

impl Template {
    /// The term, with a new variable for each of `values` that is unset.
    #[inline]
    pub fn build(&self, values: &mut [Value]) -> Value {
        match self {
            Template::Var(position, name) => {
                if let Value::Unset = values[*position] {
                    values[*position] = Value::fresh(*name);
                }
                values[*position].resolved().clone()
            }
            Template::Constant(value) => value.clone(),
            Template::Struct(shape) => shape.build(values),
        }
    }

    /// The value of an expression, if it needs nothing but small integers.
    pub fn small_value(&self, values: &[Value]) -> Option<i64> {
        let value = match self {
            Template::Var(position, _) => values[*position].resolved(),
            Template::Constant(value) => value,
            Template::Struct(shape) => {
                let operand = |position: usize| shape.arguments[position].small_value(values);
                return match shape.operator {
                    Operator::Unary(operator) if !shape.is_deep => operator.on_int(operand(0)?),
                    Operator::Binary(operator) if !shape.is_deep => {
                        operator.on_ints(operand(0)?, operand(1)?)
                    }
                    _ => None,
                };
            }
        };
        if let Value::Int(value) = value { Some(*value) } else { None }
    }
}

impl Shape {
    fn build(&self, values: &mut [Value]) -> Value {
        let mut arguments = || self.arguments.iter().map(|own| own.build(values)).collect();
        Value::structure(self.functor, if self.is_deep { deep(arguments) } else { arguments() })
    }
}

impl Drop for Shape {
    fn drop(&mut self) {
        deep(|| self.arguments.clear());
    }
}

impl<'a> Code<'a> {
    pub fn new(source: &'a Levels) -> Code<'a> {
        let most =
            |level: &levels::Level| level.choices.iter().map(|own| own.variables.count()).max();
        let capacities: Vec<usize> =
            source.levels.iter().map(|own| most(own).unwrap_or(0)).collect();
        let mut code = Code { source, levels: Vec::new(), symbols: Symbols::default() };
        for level in &source.levels {
            let choices = level.choices.iter().map(|own| code.choice(own, &capacities)).collect();
            code.levels.push(choices);
        }
        code
    }

    fn choice(&mut self, choice: &levels::Choice, capacities: &[usize]) -> Choice {
        let levels::Choice { tier, layer, then, variables, .. } = choice;
        let mut template = |term: &Term| self.symbols.template(term, variables, 0);
        let mut sides = |own: &Equation| (template(&own.left), template(&own.right), own.span);
        let inputs =
            layer.inputs.iter().map(&mut sides).map(|(left, right, _)| (left, right)).collect();
        let outputs = layer.outputs.iter().map(sides).collect();
        let condition = |Call { term, .. }: &Call| Some((Condition::of(term)?, template(term)));
        let conditions = layer.conditions.iter().filter_map(condition).collect();
        let (next_level, calls) = match then {
            Then::Level(next) => (Some(*next), &[][..]),
            Then::Body(calls) => (None, &calls[..]),
        };
        let site = |call: &Call| {
            let callee = self.source.callee(call);
            let capacity = if let Callee::Level(level) = callee { capacities[level] } else { 2 };
            let arguments = call.term.args().iter().map(&mut template).collect();
            let name = call.term.name().cloned().unwrap_or_default();
            Site { callee, name, arguments, span: call.span, capacity }
        };
        let mut body: Vec<Site> = calls.iter().map(site).collect();
        body.sort_by_key(|site| site.callee != Callee::Assignment);
        let mut seen = FxHashSet::default();
        let compares =
            !layer.inputs.iter().flat_map(|own| own.right.vars()).all(|v| seen.insert(v));
        let reads = layer.inputs.iter().any(|own| !own.right.args().is_empty());
        let (tier, variables) = (*tier, variables.count());
        Choice { tier, inputs, compares, reads, conditions, outputs, next_level, body, variables }
    }
}
