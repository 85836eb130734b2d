//! One function: its signature, and its loop if it has one.

use super::Output;
use super::layout::{Form, Layout, generics, parameter_name};
use super::loops::{Delivery, Plan, Stride, TailCall};
use super::syntax::{Block, End, Statement, followed, print};
use super::tree::Sink;
use super::values::{Holding, Local};
use crate::analysis::types::Type;
use crate::back::rust_text::code::{Code, commas, tuple};
use crate::back::rust_text::names::Locals;
use crate::ir::logic::Symbol;
use crate::ir::typed::{Body, Function, Shape, Source};
use crate::passes::typed::Behaviour;
use hornpipe_runtime::syntax::{Term, Var, deep};

/// Clippy finds fault with more parameters than this.
const MAX_PARAMETERS: usize = 7;

pub struct Printer<'a, 'o> {
    pub output: &'o mut Output<'a>,
    pub layout: &'a Layout<'a>,
    pub behaviour: Behaviour<'a>,
    pub id: usize,
    pub function: &'a Function,
    pub plan: &'a Plan,
    pub locals: Locals<'a>,
    pub state: Vec<Local>,
    /// How many closures and `for` loops the code at hand is in.
    pub depth: usize,
    /// The locals that code around the code at hand needs later.
    pub pending: Vec<Var>,
    /// The locals that the statement at hand may move.
    pub movable: Vec<Var>,
    /// The pattern that each local was matched with on the way here.
    pub matched: Vec<(Var, &'a Term)>,
    /// For each result, the variable that holds it so far, and that of its hole.
    accumulators: Vec<(String, String)>,
    /// The parameters that the loop changes.
    assigned: Vec<Var>,
}

pub fn raises(shape: Shape) -> bool {
    shape.throws || shape.overflows
}

impl<'a, 'o> Printer<'a, 'o> {
    pub fn new(output: &'o mut Output<'a>, id: usize) -> Printer<'a, 'o> {
        let (layout, behaviour, plan) =
            (output.layout, output.module.behaviour(id), &output.plans[id]);
        let function = behaviour.function;
        let callees = function.body.callees().map(|callee| output.names[callee].as_str());
        let locals = Locals::avoiding(
            &function.names,
            &callees.chain(["found", "ended", "put"]).collect::<Vec<_>>().join(" "),
        );
        let (pending, movable, matched, accumulators, assigned) = Default::default();
        let state = vec![Local::default(); function.names.len()];
        Printer {
            output,
            layout,
            behaviour,
            id,
            function,
            plan,
            locals,
            state,
            depth: 0,
            pending,
            movable,
            matched,
            accumulators,
            assigned,
        }
    }

    pub fn print(mut self) -> Code {
        let Function { parameters, shape, results, .. } = self.function;
        for (position, &parameter) in parameters.iter().enumerate() {
            let holding = match self.plan.owned[position] {
                _ if self.plan.deliveries.contains(&Delivery::InPlace(position)) => Holding::Place,
                true => Holding::Value,
                false => Holding::Reference,
            };
            self.declare(parameter, holding, None);
            self.locals.of(parameter);
        }
        let [mut block, round] = self.limits();
        block.extend(self.accumulators());
        let mut body = match shape.is_many() {
            true => followed(
                self.scope(&self.function.body, &Sink::Callback("found".into()), true),
                vec![Statement::Leave(None, "Ok(())".into())],
            ),
            false => self.tree(&self.function.body, &Sink::Return, true),
        };
        if self.plan.is_loop {
            block.extend(self.stride());
            body = vec![Statement::Loop([round, body].concat())];
        }
        block.extend(body);
        let mut declared: Vec<String> =
            (0..parameters.len()).map(|position| self.parameter(position)).collect();
        let values = self.type_of_all(results);
        let returned = match (shape.is_many(), shape.can_fail, results.is_empty()) {
            (true, ..) => {
                let given = if results.is_empty() { "" } else { &values };
                let is_used = print(&block, End::GoesOn).render().contains("found");
                let unused = if is_used { "" } else { "_" };
                declared.push(format!("{unused}found: &mut dyn FnMut({given}) -> Search"));
                self.output.support.want("Search").to_owned()
            }
            (_, true, true) => "bool".into(),
            (_, true, false) => format!("Option<{values}>"),
            (_, false, _) => values,
        };
        let returned = match returned.as_str() {
            _ if raises(*shape) && !shape.is_many() => format!(" -> Result<{returned}, Error>"),
            "()" => String::new(),
            _ => format!(" -> {returned}"),
        };
        self.output.can_raise |= raises(*shape);
        let mut code = self.output.documentation(self.id);
        if declared.len() > MAX_PARAMETERS {
            code.line("#[allow(clippy::too_many_arguments)]");
        }
        if !self.plan.is_loop && self.always_recurses(&self.function.body) {
            code.line("#[allow(unconditional_recursion)] // It does not end in Prolog either.");
        }
        if self.has_idle_parameter() {
            code.line("#[allow(clippy::only_used_in_recursion)]");
        }
        let bounds = (0..self.function.type_parameters()).map(|number| {
            format!("{}: {}", parameter_name(number), self.output.bounds(self.id, number))
        });
        let bounds = self.plan.mixes_references.then(|| "'a".to_owned()).into_iter().chain(bounds);
        let visibility = if self.function.mode.predefined { "" } else { "pub " };
        let opening =
            format!("{visibility}fn {}{}", self.output.own_name(self.id, 0), generics(bounds));
        code.function(opening, declared, returned, print(&block, End::Value(None)));
        code
    }

    /// Whether every way through `body` calls the function itself.
    fn always_recurses(&self, body: &Body) -> bool {
        let mut branches =
            body.branches().into_iter().map(|own| deep(|| self.always_recurses(own)));
        match (body, body.source()) {
            (_, Some((Source::Call { callee, .. }, _))) if *callee == self.id => true,
            (Body::Both(_), _) => branches.any(|recurses| recurses),
            (Body::Each { .. }, _) => false,
            _ => branches.len() > 0 && branches.all(|recurses| recurses),
        }
    }

    /// Whether a parameter is only handed on to the function itself.
    fn has_idle_parameter(&self) -> bool {
        let own_calls = || {
            self.function.body.nodes().filter_map(|node| match node.source()?.0 {
                Source::Call { callee, args, .. } if *callee == self.id => Some(args),
                _ => None,
            })
        };
        self.function.parameters.iter().any(|parameter| {
            let handed =
                own_calls().flatten().filter(|arg| arg.as_var() == Some(*parameter)).count();
            handed > 0
                && handed == self.function.body.uses(*parameter)
                && self.state[parameter.index()].is_used
        })
    }

    fn parameter(&mut self, position: usize) -> String {
        let local = self.function.parameters[position];
        let Local { holding, is_used, .. } = self.state[local.index()];
        let before = match holding {
            Holding::Place => "",
            _ if !is_used => "_",
            _ if self.assigned.contains(&local) => "mut ",
            _ => "",
        };
        let reference = match holding {
            Holding::Reference if self.plan.mixes_references => "&'a ",
            Holding::Reference => "&",
            _ => "",
        };
        format!(
            "{before}{}: {reference}{}",
            self.locals.of(local),
            self.layout.text(self.function.type_of(local))
        )
    }

    fn accumulators(&mut self) -> Block {
        let mut block = Block::new();
        for (&result, delivery) in self.function.results.iter().zip(&self.plan.deliveries) {
            let (ty, whole) = (
                self.function.type_of(result),
                self.locals.temporary(if *delivery == Delivery::Summed {
                    "total"
                } else {
                    "result"
                }),
            );
            let (start, hole) = match *delivery {
                Delivery::Returned => (None, String::new()),
                Delivery::Summed => (Some("0".to_owned()), String::new()),
                Delivery::Hole => (
                    self.layout.placeholder(ty).map(|term| self.owned(&term)),
                    self.locals.temporary("hole"),
                ),
                Delivery::InPlace(position) => {
                    let name = self.name(self.function.parameters[position]);
                    (Some(name.clone()), name)
                }
            };
            block.extend(start.map(|start| Statement::Line(format!("let mut {whole} = {start}"))));
            block.extend(
                (!hole.is_empty())
                    .then(|| Statement::Line(format!("let mut {hole} = &mut {whole}"))),
            );
            self.accumulators.push((whole, hole));
        }
        block
    }

    /// Takes all the rounds that only count.
    fn stride(&mut self) -> Block {
        let Some(Stride { falling, rising, gains }) =
            Stride::of(self.id, self.function, self.layout)
        else {
            return Block::new();
        };
        let steps = self.locals.temporary("steps");
        let counts = falling.iter().map(|&local| format!("{}.0", self.name(local)));
        let mut lines = vec![format!(
            "let {steps} = {}",
            counts.reduce(|a, b| format!("{a}.min({b})")).unwrap_or_default()
        )];
        lines
            .extend(falling.iter().map(|&local| format!("{}.0 -= {steps}", self.locals.of(local))));
        let totals = self
            .accumulators
            .iter()
            .map(|own| own.0.clone())
            .zip(self.function.results.iter().copied())
            .zip(gains);
        let mut growing: Vec<(String, Var, i64)> = totals
            .filter(|own| own.1 > 0)
            .map(|((name, result), gain)| (name, result, gain))
            .collect();
        for (local, gain) in rising {
            let field = if *self.function.type_of(local) == Type::Int { "" } else { ".0" };
            growing.push((format!("{}{field}", self.name(local)), local, gain));
        }
        for (name, local, gain) in growing {
            lines.push(if *self.function.type_of(local) == Type::Int {
                let scaled = if gain == 1 {
                    format!("{steps} as i64")
                } else {
                    format!("{}({steps} as i64, {gain})?", self.output.support.want("checked::mul"))
                };
                format!("{name} = {}({name}, {scaled})?", self.output.support.want("checked::add"))
            } else {
                self.output.counted.extend(self.data_type_of(&Term::Var(local)));
                let scaled = if gain == 1 {
                    steps.clone()
                } else {
                    format!("{steps}.saturating_mul({gain})")
                };
                format!("{name} = {}", self.output.count_sum(&name, &scaled))
            });
        }
        lines.into_iter().map(Statement::Line).collect()
    }

    /// What the function returns for these values, which are printed already, or for none.
    pub fn returned(&self, values: Option<&[String]>) -> Statement {
        let shape = self.function.shape;
        let plain = match (values, self.function.results.is_empty(), shape.can_fail) {
            (None, true, _) => "false".to_owned(),
            (None, false, _) => "None".into(),
            (Some(_), true, true) => "true".into(),
            (Some(values), false, true) => format!("Some({})", tuple(values)),
            (Some(_), true, false) if !raises(shape) => String::new(),
            (Some(values), _, false) => tuple(values),
        };
        Statement::Leave(None, if raises(shape) { format!("Ok({plain})") } else { plain })
    }

    /// Gives the function's answer, after what the rounds of its loop have built.
    pub fn answer(&mut self, values: &[Term]) -> Block {
        self.allow_moves(values.iter(), &[]);
        let (mut block, mut places, mut contents, mut returned) =
            (Block::new(), Vec::new(), Vec::new(), Vec::new());
        let is_in_place =
            self.plan.deliveries.iter().any(|delivery| matches!(delivery, Delivery::InPlace(_)));
        for (position, value) in values.iter().enumerate() {
            let ((whole, hole), ty) = (
                self.accumulators[position].clone(),
                self.function.type_of(self.function.results[position]),
            );
            returned.push(match self.plan.deliveries[position] {
                Delivery::Returned if is_in_place && !value.is_ground() => {
                    let name = self.locals.temporary("answer");
                    block.push(Statement::Line(format!("let {name} = {}", self.owned(value))));
                    name
                }
                Delivery::Returned => self.owned(value),
                Delivery::Summed if *ty == Type::Int && *value == Term::Int(0) => whole,
                Delivery::Summed if *ty == Type::Int => format!(
                    "{}({whole}, {})?",
                    self.output.support.want("checked::add"),
                    self.owned(value)
                ),
                Delivery::Summed => {
                    let (count, base) = (value.subterms().count() - 1, value.vars().next());
                    let sum = if count == 0 { whole } else { format!("{whole} + {count}") };
                    self.output.counted.extend(self.data_type_of(value).filter(|_| base.is_some()));
                    format!(
                        "{}({})",
                        self.layout.text(ty),
                        base.map_or(sum.clone(), |base| {
                            let count = format!("{}.0", self.name(base));
                            self.output.count_sum(&sum, &count)
                        })
                    )
                }
                Delivery::InPlace(parameter) if self.is_unchanged(parameter, value) => whole,
                Delivery::Hole if self.layout.placeholder(ty).as_ref() == Some(value) => whole,
                _ => {
                    places.push(format!("*{hole}"));
                    contents.push(self.owned(value));
                    whole
                }
            });
        }
        block.extend(
            (!places.is_empty())
                .then(|| Statement::Line(format!("{} = {}", tuple(&places), tuple(&contents)))),
        );
        block.push(self.returned(Some(&returned)));
        block
    }

    fn is_unchanged(&self, position: usize, value: &Term) -> bool {
        let parameter = self.function.parameters[position];
        value.as_var() == Some(parameter) || self.matched.contains(&(parameter, value))
    }

    /// Goes round the loop again.
    pub fn tail_call(&mut self, call: &TailCall) -> Block {
        self.allow_moves(call.args.iter().chain(&call.values), &[]);
        let (mut before, mut after, mut places, mut contents) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (position, (value, &result)) in call.values.iter().zip(call.results).enumerate() {
            let ((whole, hole), ty) =
                (self.accumulators[position].clone(), self.function.type_of(result));
            let filler = match self.plan.deliveries[position] {
                Delivery::InPlace(parameter) => call.args[parameter].clone(),
                _ if value.as_var().is_some() => continue,
                Delivery::Summed if *ty == Type::Int => {
                    let other = value
                        .args()
                        .iter()
                        .find(|arg| arg.as_var() != Some(result))
                        .map(|arg| self.owned(arg));
                    before.push(format!(
                        "{whole} = {}({whole}, {})?",
                        self.output.support.want("checked::add"),
                        other.unwrap_or_default()
                    ));
                    continue;
                }
                Delivery::Summed => {
                    before.push(format!("{whole} += {}", value.subterms().count() - 1));
                    continue;
                }
                _ => self.layout.placeholder(ty).unwrap_or(Term::nil()),
            };
            let filled = value
                .map_vars(&mut |var| if var == result { filler.clone() } else { Term::Var(var) });
            match self.plan.deliveries[position] {
                Delivery::InPlace(parameter)
                    if let Some(old) =
                        self.pattern_of(parameter).filter(|old| old.same_root(value)) =>
                {
                    self.update(&hole, [old, &filled], (value, result), [&mut before, &mut after]);
                }
                Delivery::InPlace(parameter) if self.is_unchanged(parameter, &filled) => {}
                Delivery::Hole
                    if let Some((head, Term::Var(_))) = value
                        .as_cons()
                        .filter(|(head, _)| head.vars().all(|var| var != result)) =>
                {
                    before.push(format!(
                        "{hole} = {hole}.{}({})",
                        self.output.support.want("push"),
                        self.owned(head)
                    ));
                }
                _ => {
                    places.push(format!("*{hole}"));
                    contents.push(self.owned(&filled));
                    self.descend(&hole, value, result, &[], &mut after);
                }
            }
        }
        for (position, (arg, &parameter)) in
            call.args.iter().zip(&self.function.parameters).enumerate()
        {
            if arg.as_var() != Some(parameter)
                && !self.plan.deliveries.contains(&Delivery::InPlace(position))
            {
                places.push(self.name(parameter));
                contents.push(if self.plan.owned[position] {
                    self.owned(arg)
                } else {
                    self.borrowed(arg, self.function.type_of(parameter))
                });
                self.assigned.push(parameter);
            }
        }
        before.extend(
            (!places.is_empty()).then(|| format!("{} = {}", tuple(&places), tuple(&contents))),
        );
        before.into_iter().chain(after).map(Statement::Line).chain([Statement::Continue]).collect()
    }

    fn pattern_of(&self, position: usize) -> Option<&'a Term> {
        self.matched
            .iter()
            .find(|(subject, _)| *subject == self.function.parameters[position])
            .map(|found| found.1)
    }

    /// Changes the fields of the cell in `hole` that differ, and moves the hole to `result`.
    fn update(
        &mut self,
        hole: &str,
        [old, new]: [&Term; 2],
        (value, result): (&Term, Var),
        [before, after]: [&mut Vec<String>; 2],
    ) {
        let shared =
            Symbol::of(old).map_or(Vec::new(), |root| self.layout.constructor(&root).shared);
        let mut changes = Vec::new();
        for position in (0..shared.len()).filter(|&at| old.args()[at] != new.args()[at]) {
            let name = self.locals.temporary("new");
            before.push(format!(
                "let {name} = {}",
                self.field(&new.args()[position], shared[position])
            ));
            changes.push((position, name));
        }
        self.descend(hole, value, result, &changes, after);
    }

    /// Moves the hole from `value` to the place of `result` in it, and sets fields on the way.
    fn descend(
        &mut self,
        hole: &str,
        value: &Term,
        result: Var,
        changes: &[(usize, String)],
        lines: &mut Vec<String>,
    ) {
        let (mut cell, mut value, mut changes) = (hole.to_owned(), value, changes);
        while let Some(root) = Symbol::of(value) {
            let constructor = self.layout.constructor(&root);
            let inner = value
                .args()
                .iter()
                .position(|arg| arg.vars().any(|var| var == result))
                .unwrap_or(0);
            let wish = |at| {
                if at == inner {
                    Some("rest")
                } else {
                    changes.iter().any(|change| change.0 == at).then_some("field")
                }
            };
            let names: Vec<String> = (0..root.arity())
                .map(|at| wish(at).map_or("_".into(), |wish| self.locals.temporary(wish)))
                .collect();
            let is_only = constructor.form == Form::Pair
                || self.data_type_of(value).is_some_and(|data| {
                    self.behaviour.module.types.data[data].own_constructors().count() == 1
                });
            let otherwise = if is_only { "" } else { " else { unreachable!() }" };
            lines.push(format!("let {}({}) = {cell}{otherwise}", constructor.path, commas(&names)));
            lines.extend(changes.iter().map(|(at, new)| format!("*{} = {new}", names[*at])));
            cell = if constructor.shared[inner] {
                format!("Rc::make_mut({})", names[inner])
            } else {
                names[inner].clone()
            };
            (value, changes) = (&value.args()[inner], &[]);
        }
        lines.extend((cell != hole).then(|| format!("{hole} = {cell}")));
    }
}
