//! A decision tree as Rust statements.

use super::layout::{Form, generics};
use super::loops::TailCall;
use super::printer::{Printer, raises};
use super::syntax::{Block, Condition, Statement, branch, diverges, followed, leaves};
use super::values::{Holding, number};
use crate::back::rust_text::code::commas;
use crate::ir::logic::Symbol;
use crate::ir::typed::{Answers, Body, Primitive, Source};
use hornpipe_runtime::syntax::{Term, Var, deep};

/// Where the answers of a body go.
#[derive(Clone)]
pub enum Sink {
    /// The function returns the only one.
    Return,
    /// The block with this label has the only one as its value, in an `Option` if it can fail.
    Block { label: String, can_fail: bool, has_results: bool },
    /// To the closure with this name.
    Callback(String),
    /// The first is put into this variable, and ends the search.
    First(String),
    /// The first leaves the loops around it, and the block with this label or else the function.
    Found(Option<String>),
    /// Each is pushed onto this vector.
    Collect(String),
}

impl<'a> Printer<'a, '_> {
    /// `is_last` says that nothing of the function is left to do after this body.
    pub fn tree(&mut self, body: &'a Body, sink: &Sink, is_last: bool) -> Block {
        if let Some(call) = TailCall::of(body, self.id, self.function, self.layout)
            .filter(|_| is_last && self.plan.is_loop)
        {
            return self.tail_call(&call);
        }
        deep(|| match body {
            Body::Yield(values) => self.deliver(values, sink),
            Body::Fail => self.failure(sink),
            Body::Match { subject, cases, default } => {
                self.matching(*subject, cases, default.as_deref(), sink, is_last)
            }
            Body::If(test, branches) => {
                let condition = self.condition(test);
                branch(
                    condition,
                    self.tree(&branches[0], sink, is_last),
                    self.tree(&branches[1], sink, is_last),
                )
            }
            Body::First { source, results, then, otherwise } => {
                self.first(source, results, (then, otherwise.as_deref()), sink, is_last)
            }
            Body::Each { source, results, then } => {
                let block = self.each(source, results, then, sink);
                followed(block, self.failure(sink))
            }
            Body::Both(all) => self.sequence(all, sink, is_last),
            Body::Cut(then) => self.cut(then, sink),
            Body::Try(number, parts) => {
                let (label, done) = (format!("next{number}"), self.locals.temporary("done"));
                let first = self.needing(&[&parts[1]], |own| own.tree(&parts[0], sink, is_last));
                let body =
                    followed(first, vec![Statement::Leave(Some(done.clone()), String::new())]);
                let whole = followed(
                    vec![Statement::Labelled { binding: None, label, body }],
                    self.tree(&parts[1], sink, is_last),
                );
                if leaves(&whole, &done) == 0 {
                    whole
                } else {
                    vec![Statement::Labelled { binding: None, label: done, body: whole }]
                }
            }
            Body::Next(number) => {
                vec![Statement::Leave(Some(format!("next{number}")), String::new())]
            }
            Body::Throw(ball) => {
                self.output.support.want("Thrown");
                let conversion = if self.in_search() { ".into()" } else { "" };
                let text = self.text(
                    &[crate::ir::typed::Style::Quoted],
                    std::slice::from_ref(ball),
                    Default::default(),
                );
                vec![Statement::Leave(
                    None,
                    format!("Err(Error::Thrown({}.into()){conversion})", text.string()),
                )]
            }
        })
    }

    /// Prints code after which `later` will still run.
    pub fn needing<T>(&mut self, later: &[&Body], print: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.pending.len();
        self.pending.extend(later.iter().flat_map(|body| body.nodes()).flat_map(Body::reads));
        let printed = print(self);
        self.pending.truncate(mark);
        printed
    }

    fn deliver(&mut self, values: &[Term], sink: &Sink) -> Block {
        if let Sink::Return | Sink::Found(None) = sink {
            return self.answer(values);
        }
        self.allow_moves(values.iter(), &[]);
        let all = self.all_owned(values);
        match sink {
            Sink::Block { label, can_fail, has_results } => {
                let value = match (can_fail, has_results) {
                    (true, true) => format!("Some({all})"),
                    (true, false) => "true".into(),
                    (false, true) => all,
                    (false, false) => String::new(),
                };
                vec![Statement::Leave(Some(label.clone()), value)]
            }
            Sink::First(name) => {
                let value = if values.is_empty() { "true".into() } else { format!("Some({all})") };
                vec![
                    Statement::Line(format!("{name} = {value}")),
                    Statement::Leave(None, "Err(Stop::Enough)".into()),
                ]
            }
            Sink::Found(label) => {
                let value = if values.is_empty() { "true".into() } else { format!("Some({all})") };
                vec![Statement::Leave(label.clone(), value)]
            }
            Sink::Collect(name) => vec![Statement::Line(format!("{name}.push({all})"))],
            Sink::Callback(name) => vec![Statement::Line(format!(
                "{name}({})?",
                if values.is_empty() { "" } else { &all }
            ))],
            Sink::Return => Block::new(),
        }
    }

    pub fn failure(&self, sink: &Sink) -> Block {
        match sink {
            Sink::Return if self.function.shape.can_fail => vec![self.returned(None)],
            Sink::Block { label, can_fail: true, has_results } => {
                vec![Statement::Leave(
                    Some(label.clone()),
                    if *has_results { "None" } else { "false" }.into(),
                )]
            }
            Sink::Return | Sink::Block { .. } => vec![Statement::Diverge("unreachable!()".into())],
            _ => Block::new(),
        }
    }

    fn matching(
        &mut self,
        subject: Var,
        cases: &'a [(Term, Body)],
        default: Option<&'a Body>,
        sink: &Sink,
        is_last: bool,
    ) -> Block {
        let (ty, by_value) = (self.function.type_of(subject), self.is_copy(subject));
        let mut arms = Vec::new();
        for (pattern, then) in cases {
            let root = Symbol::of(pattern).filter(|_| !pattern.is_number());
            let constructor = root.map(|root| self.layout.constructor(&root));
            let fields: Vec<Var> = pattern.vars().collect();
            // What is copied out of an owned value does not keep that from being moved or changed.
            let copies_out = !by_value
                && self.state[subject.index()].holding != Holding::Reference
                && self.state[subject.index()].holding != Holding::Shared
                || self.function.parameters.iter().any(|&own| {
                    self.state[own.index()].holding == Holding::Place && self.depends(subject, own)
                });
            for (&field, &is_shared) in
                fields.iter().zip(constructor.iter().flat_map(|own| &own.shared))
            {
                match () {
                    () if by_value || copies_out && self.is_copy(field) => {
                        self.declare(field, Holding::Value, None)
                    }
                    () => self.declare(
                        field,
                        if is_shared { Holding::Shared } else { Holding::Reference },
                        Some(subject),
                    ),
                }
            }
            self.matched.push((subject, pattern));
            let mut body = self.tree(then, sink, is_last);
            self.matched.pop();
            let copied = fields.iter().filter(|field| {
                !by_value
                    && self.state[field.index()].holding == Holding::Value
                    && self.state[field.index()].is_used
            });
            let copies: Block = copied
                .copied()
                .collect::<Vec<Var>>()
                .into_iter()
                .map(|field| Statement::Line(format!("let {0} = *{0}", self.locals.of(field))))
                .collect();
            body.splice(0..0, copies);
            let binders: Vec<String> = fields.iter().map(|&field| self.binder(field)).collect();
            arms.push(match constructor {
                None => (number(pattern), body),
                Some(own) if own.form == Form::Peano => {
                    let named = binders.first().filter(|binder| *binder != "_");
                    let less = named.map(|binder| {
                        format!("let {binder} = {}({}.0 - 1)", own.path, self.name(subject))
                    });
                    (
                        fields.len().to_string(),
                        less.map(Statement::Line).into_iter().chain(body).collect(),
                    )
                }
                Some(own) if binders.is_empty() => (own.path, body),
                Some(own) => (format!("{}({})", own.path, commas(binders)), body),
            });
        }
        let is_covered = self.layout.alternatives(ty) == Some(cases.len());
        let rest = (!is_covered).then(|| {
            default.map_or(vec![Statement::Diverge("unreachable!()".into())], |default| {
                self.tree(default, sink, is_last)
            })
        });
        if self.layout.form(ty) == Some(Form::Peano) {
            let (count, (first, body)) = (format!("{}.0", self.name(subject)), arms.remove(0));
            let (zero, more) = (format!("{count} == 0"), format!("{count} > 0"));
            let condition = if first == "0" {
                Condition::Test { holds: zero, fails: more }
            } else {
                Condition::Test { holds: more, fails: zero }
            };
            return branch(
                condition,
                body,
                rest.or(arms.pop().map(|arm| arm.1)).unwrap_or_default(),
            );
        }
        let value =
            if by_value { self.place(subject) } else { self.reference(&Term::Var(subject)) };
        if rest.is_none()
            && let Some(idle) =
                arms.iter().position(|arm| arm.1.is_empty()).filter(|_| arms.len() == 2)
        {
            arms.remove(idle);
            let (pattern, body) = arms.remove(0);
            return branch(Condition::Matches(pattern, value), body, Block::new());
        }
        match (<[_; 1]>::try_from(arms), rest) {
            (Ok([(pattern, body)]), None) => [Statement::Line(format!("let {pattern} = {value}"))]
                .into_iter()
                .chain(body)
                .collect(),
            (Ok([(pattern, body)]), Some(rest)) if cases[0].0.is_number() => branch(
                Condition::Test {
                    holds: format!("{value} == {pattern}"),
                    fails: format!("{value} != {pattern}"),
                },
                body,
                rest,
            ),
            (Ok([(pattern, body)]), Some(rest)) => {
                branch(Condition::Matches(pattern, value), body, rest)
            }
            (Err(mut arms), rest) => {
                arms.extend(rest.map(|rest| ("_".to_owned(), rest)));
                vec![Statement::Match(value, arms)]
            }
        }
    }

    /// A call, without its callback.
    pub fn call(
        &mut self,
        callee: usize,
        args: &[Term],
        (slots, results): (&[Var], &[Var]),
        later: &[&Body],
    ) -> (String, Vec<String>) {
        let (target, owned) =
            (&self.behaviour.module.functions[callee], &self.output.plans[callee].owned);
        self.allow_moves(args.iter(), later);
        self.output.want_function(callee);
        let formal = |position: usize| target.type_of(target.parameters[position]);
        let argument = |(position, arg)| {
            if owned[position] { self.owned(arg) } else { self.borrowed(arg, formal(position)) }
        };
        let printed = args.iter().enumerate().map(argument).collect();
        // Rust infers a type parameter from a variable, but not from `List::Nil` or from `1`.
        let is_inferred = |number| {
            (0..args.len()).any(|at| {
                args[at].as_var().is_some() && formal(at).variables().any(|own| own == number)
            })
        };
        let mut name = if callee == self.id {
            self.output.own_name(callee, 1)
        } else {
            self.output.names[callee].clone()
        };
        if !(0..target.type_parameters()).all(is_inferred) {
            name += &format!(
                "::{}",
                generics(
                    self.function
                        .instantiation(target, slots, results)
                        .iter()
                        .map(|ty| self.layout.text(ty))
                )
            );
        }
        (name, printed)
    }

    /// The statements that compute a source's first answer, and the expression for it.
    fn outcome(&mut self, source: &'a Source, results: &[Var], later: &[&Body]) -> (Block, String) {
        let shape = self.behaviour.source(source);
        match source {
            Source::Collect(body, element) => {
                self.needing(later, |own| own.collect(body, *element, results[0]))
            }
            Source::Block(body) if shape.is_many() && self.has_only_loops(body) => {
                let (label, name) =
                    (self.locals.temporary("search"), self.locals.temporary("first"));
                let none = if results.is_empty() { "false" } else { "None" };
                let loops = self
                    .needing(later, |own| own.tree(body, &Sink::Found(Some(label.clone())), false));
                let body =
                    followed(loops, vec![Statement::Leave(Some(label.clone()), none.into())]);
                (vec![Statement::Labelled { binding: Some(name.clone()), label, body }], name)
            }
            _ if shape.is_many() => self.needing(later, |own| own.first_of_many(source, results)),
            Source::Call { callee, args, slots } => {
                let (name, args) = self.call(*callee, args, (slots, results), later);
                (
                    Block::new(),
                    format!("{name}({}){}", commas(args), if raises(shape) { "?" } else { "" }),
                )
            }
            Source::Evaluate(expression, span) => {
                (Block::new(), self.expression(expression, *span).0)
            }
            Source::Block(body) => {
                let (label, name) =
                    (self.locals.temporary("answer"), self.locals.temporary("outcome"));
                let sink = Sink::Block {
                    label: label.clone(),
                    can_fail: shape.can_fail,
                    has_results: !results.is_empty(),
                };
                let body = self.needing(later, |own| own.tree(body, &sink, false));
                (vec![Statement::Labelled { binding: Some(name.clone()), label, body }], name)
            }
            Source::Primitive(Primitive::Output(styles), args, span) => {
                let text = self.text(styles, args, *span);
                (
                    Block::new(),
                    if self.behaviour.module.main.is_some() {
                        format!("{}({})", self.output.support.want("put"), text.slice())
                    } else {
                        text.print()
                    },
                )
            }
            Source::Primitive(Primitive::Halt, args, span) => (
                Block::new(),
                format!("std::process::exit({} as i32)", self.expression(&args[0], *span).0),
            ),
            Source::Primitive(_, _, span) | Source::Catch(_, _, span) => {
                let message = if matches!(source, Source::Catch(..)) {
                    "plain Rust does not catch balls"
                } else {
                    "this makes or takes apart a term of any type"
                };
                self.output.refuse(
                    message,
                    *span,
                    "it needs terms that have no static type",
                    "use `--to rust` without `--plain`",
                );
                Default::default()
            }
        }
    }

    fn first(
        &mut self,
        source: &'a Source,
        results: &'a [Var],
        (then, otherwise): (&'a Body, Option<&'a Body>),
        sink: &Sink,
        is_last: bool,
    ) -> Block {
        let later: Vec<&Body> = [then].into_iter().chain(otherwise).collect();
        let (shape, own) = (self.behaviour.source(source), self.function.shape);
        if let (Source::Block(body), Sink::Return, false) = (source, sink, self.plan.is_loop)
            && shape.is_many()
            && self.has_only_loops(body)
            && then.yields(results)
            && let Some(otherwise) = otherwise
        {
            let loops = self.needing(&later, |own| own.tree(body, &Sink::Found(None), false));
            return followed(loops, self.tree(otherwise, sink, is_last));
        }
        let (mut block, value) = self.outcome(source, results, &later);
        if diverges(&block) {
            return block;
        }
        let is_plain = matches!(sink, Sink::Return)
            && !self.plan.is_loop
            && otherwise.is_none_or(Body::is_fail)
            && block.is_empty();
        if let (true, Source::Call { .. } | Source::Evaluate(..)) =
            (is_plain && then.yields(results) && shape.can_fail == own.can_fail, source)
        {
            let value = match value.strip_suffix('?') {
                Some(call)
                    if raises(shape) && !matches!(source, Source::Evaluate(..))
                        || is_one_call(call) =>
                {
                    call.to_owned()
                }
                _ if raises(own) => format!("Ok({value})"),
                _ => value,
            };
            return vec![Statement::Leave(None, value)];
        }
        results.iter().for_each(|&result| self.declare(result, Holding::Value, None));
        let rest = match then {
            // The source has no answer, so control never gets here.
            Body::Fail if shape.answers == Answers::None && !shape.can_fail => {
                vec![Statement::Diverge("unreachable!()".into())]
            }
            _ => self.tree(then, sink, is_last),
        };
        let is_named = results.iter().any(|result| self.state[result.index()].is_used);
        let pattern = if is_named { self.binders(results) } else { "_".to_owned() };
        let is_optional =
            shape.can_fail || shape.is_many() && !matches!(source, Source::Collect(..));
        if !is_optional {
            match block.last_mut() {
                Some(Statement::Labelled { binding, .. }) => {
                    *binding = (!results.is_empty())
                        .then(|| format!("{pattern}: {}", self.type_of_all(results)))
                }
                _ if results.is_empty() => block.push(Statement::Line(value)),
                _ if matches!(source, Source::Evaluate(..)) && !is_named => {
                    block.push(Statement::Line(format!("let _ = {value}")))
                }
                _ if matches!(source, Source::Evaluate(expression, _) if expression.is_ground()) => {
                    block.push(Statement::Line(format!(
                        "let {pattern}: {} = {value}",
                        self.type_of_all(results)
                    )))
                }
                _ => block.push(Statement::Line(format!("let {pattern} = {value}"))),
            }
            return block.into_iter().chain(rest).collect();
        }
        if let Some(Statement::Labelled { binding: Some(name), .. }) =
            block.last_mut().filter(|_| !results.is_empty())
        {
            *name = format!("{name}: Option<{}>", self.type_of_all(results));
        }
        let no = otherwise.map_or(vec![Statement::Diverge("unreachable!()".into())], |otherwise| {
            self.tree(otherwise, sink, is_last)
        });
        block.extend(match () {
            () if results.is_empty() => branch(Condition::of(value), rest, no),
            () if no == [Statement::Leave(None, "None".into())] => {
                let line = if is_named {
                    format!("let {pattern} = {value}?")
                } else {
                    format!("{value}?")
                };
                [Statement::Line(line)].into_iter().chain(rest).collect()
            }
            () if is_named => {
                branch(Condition::Matches(format!("Some({pattern})"), value), rest, no)
            }
            () => branch(
                Condition::Test {
                    holds: format!("{value}.is_some()"),
                    fails: format!("{value}.is_none()"),
                },
                rest,
                no,
            ),
        });
        block
    }
}

/// Whether an expression is a single call, with nothing around it.
fn is_one_call(expression: &str) -> bool {
    let mut depth = 0;
    let closes = expression.char_indices().filter(|(_, character)| {
        depth += i32::from(*character == '(') - i32::from(*character == ')');
        depth == 0 && (*character == ')' || *character == ' ')
    });
    closes.map(|(at, _)| at + 1).eq([expression.len()])
        && expression.starts_with(char::is_alphabetic)
}
