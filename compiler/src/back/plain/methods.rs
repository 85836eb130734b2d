//! The methods of data types that the program needs, and the `main` for a goal.

use super::Output;
use super::arithmetic::checked_operation;
use super::layout::{generics, parameter_name};
use super::printer::raises;
use super::show::Formatted;
use crate::analysis::arithmetic::operation;
use crate::analysis::types::{Type, boxed};
use crate::back::rust_text::code::{Code, tuple};
use crate::back::rust_text::names::Locals;
use crate::ir::logic::Symbol;
use crate::ir::typed::is_input;
use crate::passes::typed::Main;
use hornpipe_runtime::syntax::{Term, Var, letter_name};

/// The stack of the thread that answers the goal.
const STACK_BYTES: &str = "1 << 30";

impl Output<'_> {
    fn implementation(&self, data: usize, signature: &str, body: Code) -> Code {
        let parameters = generics((0..self.module.types.data[data].parameters).map(parameter_name));
        let (mut method, mut code) = (Code::default(), Code::default());
        method.block(signature, body);
        code.block(format!("impl{parameters} {}{parameters}", self.layout.names[data]), method);
        code
    }

    /// `is/2` on a value of this type.
    pub fn evaluator(&mut self, data: usize) -> Code {
        let (own, mut arms, mut is_partial) =
            (&self.module.types.data[data], Code::default(), false);
        for (symbol, fields) in own.own_constructors() {
            let (path, Symbol::Functor(name, arity)) =
                (self.layout.constructor(symbol).path, symbol)
            else {
                is_partial = true;
                continue;
            };
            let mut operand = |at: usize| {
                let name = ["a", "b"][at];
                let Type::Data(inner, _) = fields[at] else { return format!("*{name}") };
                self.evaluated.insert(inner);
                format!("{name}.value()?")
            };
            match (name.as_str(), arity, checked_operation(name)) {
                (boxed::INT, ..) => arms.line(format!("{path}(value) => Ok(*value),")),
                _ if operation(name, *arity).is_none() => is_partial = true,
                ("-", 1, _) => arms.line(format!("{path}(a) => checked::sub(0, {}),", operand(0))),
                ("min" | "max", ..) => arms.line(format!(
                    "{path}(a, b) => Ok(i64::{name}({}, {})),",
                    operand(0),
                    operand(1)
                )),
                (_, 2, Some(piece)) => {
                    arms.line(format!("{path}(a, b) => {piece}({}, {}),", operand(0), operand(1)))
                }
                _ => {
                    let message = format!("a variable may hold an expression with `{name}`");
                    self.refuse(
                        message,
                        self.module.functions[0].span,
                        "",
                        "evaluate it with `is` where it is made",
                    );
                }
            }
            checked_operation(name).into_iter().for_each(|piece| _ = self.support.want(piece));
        }
        if is_partial {
            arms.line("_ => Err(Error::Undefined),");
        }
        let mut body = Code::default();
        body.block("match self", arms);
        self.implementation(data, "pub fn value(&self) -> Result<i64, Error>", body)
    }

    /// `is_list/1` on a type that holds lists among other things.
    pub fn list_test(&self, data: usize) -> Code {
        let path = |name: &str, arity| {
            let symbol = Symbol::Functor(name.into(), arity);
            let place = self.module.types.constructors.get(&symbol).filter(|place| place.0 == data);
            place.map(|&(_, number)| {
                (
                    self.layout.constructor(&symbol).path,
                    &self.module.types.data[data].constructors[number].1,
                )
            })
        };
        let mut body = Code::default();
        let subject = match path(boxed::CONS, 2) {
            Some((cons, _)) => {
                body.line("let mut rest = self;");
                body.block(format!("while let {cons}(_, tail) = rest"), Code::of("rest = tail;"));
                "rest"
            }
            None => "self",
        };
        body.line(
            path(boxed::NIL, 0)
                .map_or("false".into(), |(nil, _)| format!("matches!({subject}, {nil})")),
        );
        self.implementation(data, "pub fn is_list(&self) -> bool", body)
    }

    /// Prints each answer of the goal, and exits as `hornpipe run` does.
    pub fn main(&mut self, Main { function: id, shown }: &Main) -> Code {
        let (function, mut line) = (&self.module.functions[*id], Formatted::default());
        let mut locals = Locals::avoiding(&function.names, "goal answers put any");
        let mut results = function.results.iter();
        for (number, (name, exit)) in shown.iter().zip(&function.exit).enumerate() {
            line.literal(&format!("{}{name} = ", if number == 0 { "" } else { ", " }));
            let value = filled(exit, &mut || Term::Var(results.next().copied().unwrap_or(Var(0))));
            self.write(&mut line, &value, (true, 699), &mut |var| {
                (locals.of(var), function.type_of(var).clone())
            });
        }
        line.literal(if shown.is_empty() { "true\n" } else { "\n" });
        let has_output = self.support.has("put");
        let print = |text: &Formatted| {
            let mut code = Code::default();
            if has_output {
                code.block("if put(\"\")", Code::of("put(\"\\n\");"));
            }
            code.line(text.print() + ";");
            code
        };
        let (shape, goal, pattern) =
            (function.shape, &self.names[*id], tuple(&locals.all(&function.results)));
        let (mut body, mut found) = (Code::of("let mut any = false;"), print(&line));
        found.line("any = true;");
        let call = format!("{goal}(){}", if raises(shape) { "?" } else { "" });
        match (shape.is_many(), shape.can_fail, function.results.is_empty()) {
            (true, _, no_results) => {
                found.line("Ok(())");
                let opening = format!("{goal}(&mut |{}|", if no_results { "" } else { &pattern });
                match raises(shape) {
                    true => body.chain(
                        vec![(format!("{}({opening}", self.support.want("ended")), found)],
                        "))?;",
                    ),
                    false => body.chain(vec![(format!("let _ = {opening}"), found)], ");"),
                }
            }
            (_, true, true) => body.block(format!("if {call}"), found),
            (_, true, false) => body.block(format!("if let Some({pattern}) = {call}"), found),
            (_, false, no_results) => {
                body = Code::of(if no_results {
                    format!("{call};")
                } else {
                    format!("let {pattern} = {call};")
                });
                body.append(print(&line));
            }
        }
        let may_fail = shape.is_many() || shape.can_fail;
        if may_fail {
            let mut none = Formatted::default();
            none.literal("false\n");
            body.block("if !any", print(&none));
        }
        let outcome = if may_fail { "any" } else { "true" };
        body.line(if raises(shape) { format!("Ok({outcome})") } else { outcome.into() });
        let mut code = Code::of("/// Prints the goal's answers, and says whether there are any.");
        code.block(
            format!(
                "fn answers() -> {}",
                if raises(shape) { "Result<bool, Error>" } else { "bool" }
            ),
            body,
        );
        let mut main = Code::of(format!(
            "let thread = std::thread::Builder::new().stack_size({STACK_BYTES}).spawn(answers);"
        ));
        main.line("let outcome = thread.expect(\"a thread can start\").join().expect(\"nothing panics\");");
        if raises(shape) {
            main.line("let status = outcome.inspect_err(|error| eprintln!(\"error: {error}\"));");
            main.line("std::process::ExitCode::from(status.map_or(2, |any| u8::from(!any)))");
        } else {
            main.line("std::process::ExitCode::from(u8::from(!outcome))");
        }
        code.gap();
        code.block("fn main() -> std::process::ExitCode", main);
        code
    }
}

/// An exit with a value for each of its results, and a letter for each of its variables.
fn filled(exit: &Term, result: &mut dyn FnMut() -> Term) -> Term {
    match (exit, exit.name()) {
        (Term::Var(var), _) => {
            Term::compound("$VAR", [Term::atom(format!("_{}", letter_name(var.0.into())))])
        }
        _ if is_input(exit) => result(),
        (_, Some(name)) => Term::compound(
            name.clone(),
            exit.args().iter().map(|arg| filled(arg, result)).collect::<Vec<_>>(),
        ),
        _ => exit.clone(),
    }
}
