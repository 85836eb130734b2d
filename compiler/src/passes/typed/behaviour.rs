//! The shape of a body: determinism, failure, effects and errors.

use super::Module;
use super::numbers::{Number, Numbers};
use crate::ir::typed::{Answers, Body, Function, Primitive, Shape, Source, Test};
use hornpipe_runtime::syntax::{Term, deep};

/// Answers questions about the parts of one function.
#[derive(Clone, Copy)]
pub struct Behaviour<'a> {
    pub module: &'a Module,
    pub function: &'a Function,
    /// Whether a ball that is thrown here may be caught.
    pub guarded: bool,
}

/// The shape of a body that control never comes back from.
const NEVER: Shape = Shape { can_fail: false, ..Shape::FAILURE };

impl Behaviour<'_> {
    fn numbers(&self) -> Numbers<'_> {
        Numbers { types: &self.module.types, locals: &self.function.types }
    }

    pub fn number(&self, expression: &Term) -> Number {
        self.numbers().kind(expression)
    }

    pub fn expression(&self, expression: &Term) -> Shape {
        self.numbers().shape(expression)
    }

    pub fn operation(&self, expression: &Term) -> Shape {
        self.numbers().operation(expression)
    }

    pub fn test(&self, test: &Test) -> Shape {
        match test {
            Test::Compare(_, a, b, _) => self.expression(a).after(self.expression(b)),
            _ => Shape::default(),
        }
    }

    pub fn source(&self, source: &Source) -> Shape {
        match source {
            Source::Call { callee, .. } => self.module.functions[*callee].shape,
            Source::Evaluate(expression, _) => {
                let shape = self.expression(expression);
                Shape { handles: shape.throws && self.guarded, ..shape }
            }
            Source::Primitive(Primitive::Output(_) | Primitive::ReadCode | Primitive::Halt, ..) => {
                Shape { effects: true, ..Shape::default() }
            }
            Source::Primitive(primitive, ..) => {
                Shape { can_fail: *primitive == Primitive::Number, ..Shape::default() }
            }
            Source::Block(body) => self.body(body),
            Source::Collect(body, _) => Shape::default().after(self.body(body)),
            Source::Catch(bodies, ..) => {
                let (body, handler) = (self.body(&bodies[0]), self.body(&bodies[1]));
                Shape { handles: true, ..body.or(handler) }
            }
        }
    }

    pub fn body(&self, body: &Body) -> Shape {
        let branches = || body.branches().into_iter().map(|branch| deep(|| self.body(branch)));
        match body {
            Body::Yield(_) => Shape::default(),
            Body::Fail => Shape::FAILURE,
            Body::Throw(_) => Shape { throws: true, handles: self.guarded, ..NEVER },
            Body::If(test, _) => branches().fold(NEVER, Shape::or).after(self.test(test)),
            Body::First { source, .. } => {
                branches().fold(NEVER, Shape::or).after(self.source(source))
            }
            Body::Each { source, then, .. } => {
                let (source, own) = (self.source(source), deep(|| self.body(then)));
                let shape = own.or(Shape { can_fail: source.can_fail, ..NEVER }).after(source);
                Shape {
                    answers: if is_loop(then, own.after(source)) {
                        Answers::None
                    } else {
                        Answers::Many
                    },
                    ..shape
                }
            }
            Body::Both(all) => {
                let shapes: Vec<Shape> = branches().collect();
                let (shape, last) = (shapes.iter().copied().fold(NEVER, Shape::or), all.len() - 1);
                let are_loops =
                    all.iter().zip(&shapes).take(last).all(|(member, own)| is_loop(member, *own));
                let can_fail =
                    shapes.iter().all(|own| own.can_fail) || all.iter().any(Body::has_cut);
                Shape {
                    answers: if are_loops { shape.answers } else { Answers::Many },
                    can_fail,
                    ..shape
                }
            }
            Body::Match { .. } | Body::Cut(_) | Body::Try(..) | Body::Next(_) => {
                branches().fold(NEVER, Shape::or)
            }
        }
    }
}

/// Whether a body runs only for its effects, and then lets backtracking go on.
fn is_loop(body: &Body, shape: Shape) -> bool {
    shape.answers == Answers::None && shape.effects && !body.has_cut()
}
