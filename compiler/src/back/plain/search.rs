//! Bodies with several answers. A search hands each answer to a callback, which may stop it.

use super::printer::{Printer, raises};
use super::syntax::{Block, Statement, followed};
use super::tree::Sink;
use super::values::Holding;
use crate::analysis::types::{Type, boxed};
use crate::back::rust_text::code::commas;
use crate::ir::logic::Symbol;
use crate::ir::typed::{Body, Shape, Source};
use hornpipe_runtime::syntax::{Term, Var};

enum Items<'a> {
    Range(&'a Term, &'a Term),
    List(Var),
}

fn finished(block: Block) -> Block {
    followed(block, vec![Statement::Leave(None, "Ok(())".into())])
}

impl<'a> Printer<'a, '_> {
    /// Whether the code at hand is in a function or closure that returns a `Search`.
    pub fn in_search(&self) -> bool {
        self.function.shape.is_many() || self.output.closures > 0
    }

    /// The body of a closure, which must not move what is around it.
    fn closure(&mut self, print: impl FnOnce(&mut Self) -> Block) -> Block {
        self.output.support.want("Search");
        (self.depth, self.output.closures) = (self.depth + 1, self.output.closures + 1);
        let block = print(self);
        (self.depth, self.output.closures) = (self.depth - 1, self.output.closures - 1);
        finished(block)
    }

    /// A body whose cuts are its own.
    pub fn scope(&mut self, body: &'a Body, sink: &Sink, is_last: bool) -> Block {
        if !body.has_cut() {
            return self.tree(body, sink, is_last);
        }
        let (flag, search) = (self.locals.temporary("is_cut"), self.locals.temporary("search"));
        self.output.cuts.push(flag.clone());
        let inner = self.closure(|own| own.tree(body, sink, false));
        self.output.cuts.pop();
        let outcome = self.locals.temporary("outcome");
        let stop = super::syntax::branch(
            super::syntax::Condition::of(flag.clone()),
            Block::new(),
            vec![Statement::Line(format!("{outcome}?"))],
        );
        let mut block = vec![
            Statement::Line(format!("let mut {flag} = false")),
            Statement::Closure(format!("let mut {search} = || -> Search"), inner, ";".into()),
            Statement::Line(format!("let {outcome} = {search}()")),
        ];
        block.extend(stop);
        block
    }

    pub fn cut(&mut self, then: &'a Body, sink: &Sink) -> Block {
        let flag = self.output.cuts.last().cloned().unwrap_or_default();
        let stop = vec![
            Statement::Line(format!("{flag} = true")),
            Statement::Leave(None, "Err(Stop::Enough)".into()),
        ];
        followed(self.tree(then, sink, false), stop)
    }

    pub fn sequence(&mut self, all: &'a [Body], sink: &Sink, is_last: bool) -> Block {
        let mut block = Block::new();
        for (index, member) in all.iter().enumerate() {
            let later: Vec<&Body> = all[index + 1..].iter().collect();
            // Where there is one answer at most, a member before the last has none to deliver.
            let own = match sink {
                Sink::Return | Sink::Block { .. } if !later.is_empty() => {
                    &Sink::Callback(String::new())
                }
                _ => sink,
            };
            let later = if later.len() > MAX_LOOKAHEAD { None } else { Some(later) };
            let printed = match later {
                Some(later) => self.needing(&later, |printer| {
                    printer.tree(member, own, is_last && later.is_empty())
                }),
                None => {
                    self.depth += 1;
                    let printed = self.tree(member, own, false);
                    self.depth -= 1;
                    printed
                }
            };
            block = followed(block, printed);
        }
        block
    }

    /// Runs a search that nothing outside it can stop. What is left of its outcome is its error.
    fn settled(&mut self, before: String, body: Block, after: &str, shape: Shape) -> Statement {
        match raises(shape) {
            true => Statement::Closure(
                format!("{}({before}", self.output.support.want("ended")),
                body,
                format!("{after})?;"),
            ),
            false => Statement::Closure(format!("let _ = {before}"), body, format!("{after};")),
        }
    }

    /// The same for any statements.
    fn enclosed(&mut self, shape: Shape, print: impl FnOnce(&mut Self) -> Block) -> Block {
        let mut body = self.closure(print);
        if let [Statement::Closure(before, inner, after), Statement::Leave(..)] = &mut body[..]
            && after == ")?;"
        {
            return vec![self.settled(std::mem::take(before), std::mem::take(inner), ")", shape)];
        }
        let name = self.locals.temporary("search");
        let run = match raises(shape) {
            true => format!("{}({name}())?", self.output.support.want("ended")),
            false => format!("let _ = {name}()"),
        };
        vec![
            Statement::Closure(format!("let mut {name} = || -> Search"), body, ";".into()),
            Statement::Line(run),
        ]
    }

    pub fn each(
        &mut self,
        source: &'a Source,
        results: &'a [Var],
        then: &'a Body,
        sink: &Sink,
    ) -> Block {
        let sink = if matches!(sink, Sink::Return | Sink::Block { .. }) {
            &Sink::Callback(String::new())
        } else {
            sink
        };
        let declare = |own: &mut Self, holding| {
            results.iter().for_each(|&result| own.declare(result, holding, None))
        };
        if let Some(items) = self.items(source) {
            let (items, holding) = match items {
                Items::Range(low, high) => {
                    let [low, high] =
                        [low, high].map(|end| self.expression(end, self.function.span).0);
                    (format!("{low}..={high}"), Holding::Value)
                }
                Items::List(list) => (format!("{}.iter()", self.name(list)), Holding::Reference),
            };
            self.depth += 1;
            declare(self, holding);
            let body = self.tree(then, sink, false);
            self.depth -= 1;
            return vec![Statement::For(format!("for {} in {items}", self.binders(results)), body)];
        }
        let is_in_search = self.in_search();
        if let (Source::Call { callee, args, slots }, Sink::Callback(name), true) =
            (source, sink, then.yields(results))
        {
            let (callee, args) = self.call(*callee, args, (slots, results), &[]);
            let callback =
                if name == "found" { "&mut *found".to_owned() } else { format!("&mut {name}") };
            let callback =
                if name == "found" && self.output.closures == 0 { name.clone() } else { callback };
            return vec![Statement::Line(format!(
                "{callee}({})?",
                commas(args.into_iter().chain([callback]))
            ))];
        }
        let body = self.closure(|own| {
            declare(own, Holding::Value);
            own.tree(then, sink, false)
        });
        let pattern = if results.is_empty() { String::new() } else { self.binders(results) };
        let shape = self.behaviour.source(source).after(self.behaviour.body(then));
        match source {
            Source::Call { callee, args, slots } => {
                let (name, args) = self.call(*callee, args, (slots, results), &[then]);
                let before = format!(
                    "{name}({}",
                    commas(args.into_iter().chain([format!("&mut |{pattern}|")]))
                );
                vec![if is_in_search {
                    Statement::Closure(before, body, ")?;".into())
                } else {
                    self.settled(before, body, ")", shape)
                }]
            }
            _ => {
                let name = self.locals.temporary("rest");
                let typed = if results.is_empty() {
                    pattern
                } else {
                    format!("{pattern}: {}", self.type_of_all(results))
                };
                let define = Statement::Closure(
                    format!("let mut {name} = |{typed}| -> Search"),
                    body,
                    ";".into(),
                );
                let search = |own: &mut Self| {
                    own.needing(&[then], |own| own.answers(source, results, &Sink::Callback(name)))
                };
                followed(
                    vec![define],
                    if is_in_search { search(self) } else { self.enclosed(shape, search) },
                )
            }
        }
    }

    /// What a `for` loop can run over in place of this source.
    fn items(&self, source: &'a Source) -> Option<Items<'a>> {
        let Source::Call { callee, args, .. } = source else { return None };
        let target = &self.behaviour.module.functions[*callee];
        let signs = target.mode.signs().filter(|_| target.mode.predefined)?;
        match (
            target.mode.key.name.as_str(),
            signs.as_str(),
            &target.signature().collect::<Vec<_>>()[..],
        ) {
            ("$between", "++-", [Type::Int, Type::Int, Type::Int]) => {
                Some(Items::Range(&args[0], &args[1]))
            }
            ("member", "-+", [Type::List(_), _]) => args[0].as_var().map(Items::List),
            _ => None,
        }
    }

    /// Whether a search is `for` loops alone, which need no callback to be left.
    pub fn has_only_loops(&self, body: &'a Body) -> bool {
        body.paths().all(|node| match node {
            Body::Each { source, .. } => self.items(source).is_some(),
            _ => !matches!(node, Body::Cut(_)),
        })
    }

    /// Hands each answer of a source to a sink.
    fn answers(&mut self, source: &'a Source, results: &[Var], sink: &Sink) -> Block {
        match source {
            Source::Block(body) => self.scope(body, sink, false),
            Source::Call { callee, args, slots } => {
                let (name, args) = self.call(*callee, args, (slots, results), &[]);
                let (answer, value) =
                    if results.is_empty() { ("", "true") } else { ("answer", "Some(answer)") };
                let Sink::First(first) = sink else { return Block::new() };
                let body = vec![
                    Statement::Line(format!("{first} = {value}")),
                    Statement::Leave(None, "Err(Stop::Enough)".into()),
                ];
                let before = format!(
                    "{name}({}",
                    commas(args.into_iter().chain([format!("&mut |{answer}|")]))
                );
                vec![Statement::Closure(before, body, ")?;".into())]
            }
            _ => {
                let span =
                    if let Source::Catch(_, _, span) = source { *span } else { self.function.span };
                self.output.refuse(
                    "plain Rust does not catch balls",
                    span,
                    "it needs terms that have no static type",
                    "use `--to rust` without `--plain`",
                );
                Block::new()
            }
        }
    }

    pub fn first_of_many(&mut self, source: &'a Source, results: &[Var]) -> (Block, String) {
        let name = self.locals.temporary(if results.is_empty() { "holds" } else { "first" });
        let start = match results {
            [] => format!("let mut {name} = false"),
            _ => format!("let mut {name}: Option<{}> = None", self.type_of_all(results)),
        };
        let search = self.enclosed(self.behaviour.source(source), |own| {
            own.answers(source, results, &Sink::First(name.clone()))
        });
        (followed(vec![Statement::Line(start)], search), name)
    }

    pub fn collect(&mut self, body: &'a Body, element: Var, list: Var) -> (Block, String) {
        let name = self.locals.temporary("answers");
        let start = Statement::Line(format!(
            "let mut {name}: Vec<{}> = Vec::new()",
            self.type_of_all(&[element])
        ));
        let sink = Sink::Collect(name.clone());
        let search = match body.has_cut() {
            true => self.enclosed(self.behaviour.body(body), |own| own.scope(body, &sink, false)),
            false => self.tree(body, &sink, false),
        };
        let list = match self.function.type_of(list) {
            Type::List(_) => format!("List::from_iter({name})"),
            _ => {
                let [nil, cons] = [(boxed::NIL, 0), (boxed::CONS, 2)].map(|(name, arity)| {
                    self.layout.constructor(&Symbol::Functor(name.into(), arity))
                });
                let head = if cons.shared[0] { "Rc::new(head)" } else { "head" };
                format!(
                    "{name}.into_iter().rfold({}, |tail, head| {}({head}, Rc::new(tail)))",
                    nil.path, cons.path
                )
            }
        };
        (followed(vec![start], search), list)
    }
}

/// With more alternatives after it than this, one is taken to need every local again.
const MAX_LOOKAHEAD: usize = 32;
