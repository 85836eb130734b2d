//! Plain Rust inside a program on the runtime, which redoes any call that ends in an error.
//!
//! So what would exhaust a Prolog system is an error here too: a deep recursion, or a loop that
//! stands for a recursion or counts a Peano number up without end.

use super::layout::{Form, Layout};
use super::loops::{self, Delivery, TailCall};
use super::printer::Printer;
use super::syntax::{Block, Statement};
use super::{Output, name_parameters};
use crate::analysis::types::Type;
use crate::back::rust_text::code::Code;
use crate::ir::typed::{Body, Function, Test};
use crate::passes::typed::{Module, call_graph, unboxed};
use hornpipe_runtime::syntax::{Operators, Term};

/// How a value crosses between words and a typed function.
pub enum Scalar {
    Int,
    Float,
    /// The Rust type, its zero, and the successor of that.
    Count(String, Term, Term),
}

/// A typed function that can be called from words.
pub struct Entry {
    pub name: String,
    pub inputs: Vec<Scalar>,
    pub results: Vec<Scalar>,
    pub can_fail: bool,
}

/// A recursive function is unrolled for as long as its copies have no more nodes than this.
const MAX_UNROLLED: usize = 400;
const MAX_LEVELS: usize = 3;

pub(super) struct Hosted {
    /// For each function, how often it recurses other than through its loop.
    recursions: Vec<usize>,
    /// Which copy of the function at hand is printed. All but the first are inlined.
    level: usize,
}

/// The code for those of `roots` that need no heap, and how to call each.
pub fn emit(mut module: Module, roots: &[usize]) -> Option<(Code, Vec<Option<Entry>>)> {
    name_parameters(&mut module);
    module.functions.iter_mut().for_each(|function| function.shape.overflows = true);
    let (module, operators) = (&module, Operators::new());
    let layout = Layout::new(module, &operators);
    let plans = loops::plans(module, &layout);
    let mut output = Output::new(module, &layout, &plans, &operators);
    let graph = call_graph(&module.functions);
    let is_flat = |ty: &Type| {
        matches!(ty, Type::Var(_))
            || layout.is_copy(ty)
                && ty.all().all(
                    |own| !matches!(own, Type::Data(data, _) if module.universal == Some(*data)),
                )
    };
    let is_unfit = |own: &Function| !own.types.iter().all(is_flat) || identifies_floats(own);
    let is_unfit = graph.reaching(|id| is_unfit(&module.functions[id]));
    let scalar = |ty: &Type| match ty {
        Type::Int => Some(Scalar::Int),
        Type::Float => Some(Scalar::Float),
        Type::Data(data, _) if layout.form(ty) == Some(Form::Peano) => {
            let root = |arity| {
                module.types.data[*data].constructors.iter().find(|own| own.0.arity() == arity)
            };
            let zero = unboxed(&root(0)?.0.apply([]));
            Some(Scalar::Count(layout.text(ty), zero.clone(), unboxed(&root(1)?.0.apply([zero]))))
        }
        _ => None,
    };
    let entry = |&id: &usize| {
        let function = Some(&module.functions[id]).filter(|_| !is_unfit[id])?;
        let mut inputs = function.signature().map(scalar).collect::<Option<Vec<Scalar>>>()?;
        let results = inputs.split_off(function.parameters.len());
        Some(Entry {
            name: output.names[id].clone(),
            inputs,
            results,
            can_fail: function.shape.can_fail,
        })
    };
    let entries: Vec<Option<Entry>> = roots.iter().map(entry).collect();
    output.wanted =
        roots.iter().zip(&entries).filter(|own| own.1.is_some()).map(|own| *own.0).collect();
    let grows = |id: usize| {
        let function = &module.functions[id];
        let calls = function
            .body
            .callees()
            .filter(|&own| graph.component_of(own) == graph.component_of(id));
        let nodes = loops::last_nodes(&function.body).into_iter().filter(|_| plans[id].is_loop);
        calls.count() - nodes.filter_map(|node| TailCall::of(node, id, function, &layout)).count()
    };
    output.hosted = Some(Hosted { recursions: (0..plans.len()).map(grows).collect(), level: 0 });
    let functions = output.functions();
    let code = output.assemble(&[], functions);
    (output.refusals.is_empty() && !output.wanted.is_empty()).then_some((code, entries))
}

/// Whether it may ask if two floats are the same term, which `0.0` and `-0.0` are not.
fn identifies_floats(function: &Function) -> bool {
    function.body.nodes().any(|node| match node {
        Body::Match { subject: own, .. }
        | Body::If(Test::Same(.., own) | Test::Order(.., own), _) => {
            matches!(function.type_of(*own), Type::Float | Type::Var(_))
        }
        _ => false,
    })
}

impl Output<'_> {
    /// How many copies of a function call each other in turn. Most calls then need no frame.
    fn levels(&self, id: usize) -> usize {
        let (Some(hosted), body) = (&self.hosted, &self.module.functions[id].body) else {
            return 1;
        };
        let fits = |&levels: &usize| {
            hosted.recursions[id].saturating_pow(levels as u32 - 1).saturating_mul(body.size())
                <= MAX_UNROLLED
        };
        let calls_itself = hosted.recursions[id] > 0 && body.callees().any(|callee| callee == id);
        (1..=MAX_LEVELS).rfind(fits).filter(|_| calls_itself).unwrap_or(1)
    }

    /// The name of a function's copy that is `ahead` of the one at hand.
    pub(super) fn own_name(&self, id: usize, ahead: usize) -> String {
        match (self.hosted.as_ref().map_or(0, |own| own.level) + ahead) % self.levels(id) {
            0 => self.names[id].clone(),
            level => format!("{}__{level}", self.names[id]),
        }
    }

    /// The copies of a function after the first.
    pub(super) fn unrolled(&mut self, id: usize) -> Code {
        let mut code = Code::default();
        for level in (0..self.levels(id)).rev() {
            self.hosted.iter_mut().for_each(|hosted| hosted.level = level);
            if level > 0 {
                code.gap();
                code.line("#[inline(always)]");
                code.line("#[allow(non_snake_case)]");
                code.append(Printer::new(self, id).print());
            }
        }
        code
    }
}

impl Printer<'_, '_> {
    /// What a hosted function checks when it starts, and in each round of its loop.
    pub fn limits(&mut self) -> [Block; 2] {
        let (mut start, mut round) = (Block::new(), Block::new());
        let Some(hosted) = &self.output.hosted else { return [start, round] };
        let check = |test: &str| {
            let leave = vec![Statement::Leave(None, "Err(Error::Overflow)".into())];
            super::syntax::branch(super::syntax::Condition::of(test.into()), leave, Block::new())
        };
        if hosted.recursions[self.id] > 0 && hosted.level == 0 {
            start = check("hornpipe_runtime::native::is_too_deep()");
        }
        let counts = |&own| self.layout.form(self.function.type_of(own)) == Some(Form::Peano);
        let may_grow = self.function.parameters.iter().any(counts)
            || self.plan.deliveries.contains(&Delivery::Summed);
        if self.plan.is_loop && may_grow {
            let rounds = self.locals.temporary("rounds");
            start.push(Statement::Line(format!("let mut {rounds} = 1_u32 << 28")));
            round.push(Statement::Line(format!("{rounds} -= 1")));
            round.extend(check(&format!("{rounds} == 0")));
        }
        [start, round]
    }
}
