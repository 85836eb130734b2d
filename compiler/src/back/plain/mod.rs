//! Plain Rust: the typed IR as ordinary functions and enums, with no dependency and no `unsafe`.
//!
//! ```text
//! len([], 0).                                 pub fn len<T: Clone>(mut list: &List<T>) -> ... {
//! len([_|T], N) :- len(T, M), N is M + 1.         let mut total = 0;
//!                                                 loop { match list { ... } }
//! ```

mod arithmetic;
pub mod hosted;
mod layout;
mod loops;
mod methods;
mod printer;
mod search;
mod show;
mod syntax;
mod tree;
mod values;

use super::rust_text::code::Code;
use super::rust_text::names::{Namer, snake_case};
use super::support::Support;
use super::type_names;
use crate::analysis::types::{Type, boxed};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Program, Query};
use crate::ir::typed::{Body, Function, Primitive, Source, Test};
use crate::passes::typed::{self, Entries, Module, Typing, World};
use hornpipe_runtime::syntax::{Operators, Term};
use indexmap::IndexSet;
use layout::{Form, Layout};
use loops::Plan;
use printer::Printer;

/// What the printers of one module share.
struct Output<'a> {
    module: &'a Module,
    layout: &'a Layout<'a>,
    plans: &'a [Plan],
    operators: &'a Operators,
    names: Vec<String>,
    /// For `PartialEq`, `PartialOrd` and `Show`: which type parameters of each function need it.
    traits: [Vec<Vec<bool>>; 3],
    /// The functions to print.
    wanted: IndexSet<usize>,
    support: Support,
    /// The types whose values are written, evaluated, tested for being lists, or added as counts.
    shown: IndexSet<Type>,
    evaluated: IndexSet<usize>,
    listed: IndexSet<usize>,
    counted: IndexSet<usize>,
    can_raise: bool,
    hosted: Option<hosted::Hosted>,
    /// How many closures the code at hand is in, and the flags of the cuts that can stop them.
    closures: usize,
    cuts: Vec<String>,
    refusals: Vec<Diagnostic>,
}

/// The program as one file of Rust. With a goal, it has what that reaches, and a `main`.
pub fn emit(
    program: &Program,
    query: Option<&Query>,
    operators: &Operators,
) -> Result<String, Vec<Diagnostic>> {
    let mut module = typed_module(program, query)?;
    name_parameters(&mut module);
    let layout = Layout::new(&module, operators);
    let plans = loops::plans(&module, &layout);
    let mut output = Output::new(&module, &layout, &plans, operators);
    let functions = output.functions();
    let main = module.main.as_ref().map(|main| output.main(main));
    let code = output.assemble(&program.header, functions.into_iter().chain(main).collect());
    output.refusals.dedup();
    if output.refusals.is_empty() { Ok(code.render()) } else { Err(output.refusals) }
}

/// The typed functions that plain Rust is printed from.
pub fn typed_module(program: &Program, query: Option<&Query>) -> Result<Module, Vec<Diagnostic>> {
    let entries = query.map_or_else(
        || Entries::Predicates((0..program.predicates.len()).collect()),
        Entries::Goal,
    );
    let moded = typed::moded(program, entries).map_err(|error| vec![error])?;
    if !moded.refusals.is_empty() {
        let mut errors: Vec<Diagnostic> =
            moded.refusals.into_iter().map(|(_, error)| error).collect();
        errors.sort_by_key(|error| error.labels.first().map(|label| label.span));
        errors.dedup();
        return Err(errors);
    }
    let host = Program { types: program.types.clone(), ..Program::default() };
    Ok(moded
        .typed(Typing { host: &host, world: World::Closed, is_universal: false, has_pairs: true })?
        .0)
}

/// Names a parameter that no clause names after its type.
fn name_parameters(module: &mut Module) {
    let types = type_names::wishes(&module.types, type_names::hints_from_locals(module));
    for function in &mut module.functions {
        for own in function.parameters.clone() {
            function.names[own.index()] =
                function.local_name(own).or(match function.type_of(own) {
                    Type::Data(data, _) => Some(types[*data].trim().into()),
                    _ => None,
                });
        }
    }
}

fn name_wish(function: &Function) -> String {
    let closures = function.mode.closures().take(2).map(|name| format!("_{name}"));
    snake_case(&(function.mode.key.name.to_string() + &closures.collect::<String>()))
}

impl<'a> Output<'a> {
    fn new(
        module: &'a Module,
        layout: &'a Layout,
        plans: &'a [Plan],
        operators: &'a Operators,
    ) -> Output<'a> {
        let mut namer = Namer::avoiding("answers counted drop ended found put");
        module.main.iter().for_each(|_| _ = namer.fresh("main", ""));
        let mut name = |function: &Function| match name_wish(function) {
            // A `main` of the user's must not be taken for Rust's.
            wish if wish == "main" => namer.fresh("main_0", "_"),
            wish => namer.fresh(&wish, "_"),
        };
        let names = module.functions.iter().map(&mut name).collect();
        let traits = [
            module.constrained(|_, node| {
                if let Body::If(Test::Same(.., slot), _) = node { vec![*slot] } else { Vec::new() }
            }),
            module.constrained(|_, node| {
                if let Body::If(Test::Order(.., slot), _) = node { vec![*slot] } else { Vec::new() }
            }),
            module.constrained(|_, node| match node.source() {
                Some((Source::Primitive(Primitive::Output(_), ..), _)) => node.reads(),
                _ if matches!(node, Body::Throw(_)) => node.reads(),
                _ => Vec::new(),
            }),
        ];
        let is_root = |id: &usize| {
            module
                .main
                .as_ref()
                .map_or(!module.functions[*id].mode.predefined, |main| main.function == *id)
        };
        Output {
            wanted: (0..module.functions.len()).filter(is_root).collect(),
            support: Support::new(include_str!("support.txt"), "//# "),
            shown: IndexSet::new(),
            evaluated: IndexSet::new(),
            listed: IndexSet::new(),
            counted: IndexSet::new(),
            can_raise: false,
            hosted: None,
            closures: 0,
            cuts: Vec::new(),
            refusals: Vec::new(),
            module,
            layout,
            plans,
            operators,
            names,
            traits,
        }
    }

    /// The functions that are wanted, and those that they call.
    fn functions(&mut self) -> Vec<Code> {
        let mut functions = Vec::new();
        while let Some(&id) = self.wanted.get_index(functions.len()) {
            let mut code = Printer::new(self, id).print();
            code.append(self.unrolled(id));
            functions.push((id, code));
        }
        functions.sort_by_key(|(id, _)| *id);
        functions.into_iter().map(|(_, code)| code).collect()
    }

    /// The sum of two counts.
    fn count_sum(&self, a: &str, b: &str) -> String {
        format!("counted({a}, {b}){}", if self.hosted.is_some() { "?" } else { "" })
    }

    fn refuse(&mut self, message: impl Into<String>, span: Span, reason: &str, help: &str) {
        self.refusals
            .push(Diagnostic::error("untranslatable", message).at(span, reason).help(help));
    }

    fn want_function(&mut self, id: usize) {
        self.wanted.insert(id);
    }

    fn bounds(&self, id: usize, parameter: usize) -> String {
        let [compared, ordered, shown] = [0, 1, 2].map(|at| self.traits[at][id][parameter]);
        let bounds = [
            ("Clone", true),
            ("PartialEq", compared && !ordered),
            ("PartialOrd", ordered),
            ("Show", shown),
        ];
        bounds.iter().filter(|bound| bound.1).map(|bound| bound.0).collect::<Vec<_>>().join(" + ")
    }

    fn documentation(&self, id: usize) -> Code {
        let (function, mut code) = (&self.module.functions[id], Code::default());
        if self.module.is_main(id) {
            return code;
        }
        let is_first = self.module.functions[..id]
            .last()
            .is_none_or(|other| other.mode.key != function.mode.key);
        let comments = function.comments.iter().filter(|line| is_first && !line.starts_with('!'));
        // Rustdoc would take an indented line for code, and Clippy a list for one that goes on.
        let lines: Vec<&str> = comments.map(|line| line.trim()).collect();
        let is_prose =
            lines.iter().all(|line| line.is_empty() || line.starts_with(char::is_alphabetic))
                && !lines.iter().any(|line| line.contains('\t'));
        code.comment(if is_prose { "///" } else { "//" }, lines.join("\n").trim());
        if is_prose && !code.is_empty() {
            code.line("///");
        }
        code.comment("///", &format!("`{}`", function.mode));
        code
    }

    /// The whole file: data types, functions, and the support code that they use.
    fn assemble(&mut self, header: &[String], functions: Vec<Code>) -> Code {
        let module = self.module;
        let printed = self.wanted.iter().map(|&id| &module.functions[id]);
        let used: Vec<Type> = printed.flat_map(|function| function.types.iter().cloned()).collect();
        let data_in = |types: &mut dyn Iterator<Item = &Type>| {
            let roots = types
                .flat_map(Type::all)
                .filter_map(|ty| if let Type::Data(data, _) = ty { Some(*data) } else { None });
            let reached = self.layout.reached(roots.collect::<Vec<_>>());
            (0..reached.len()).filter(|&data| reached[data]).collect::<Vec<usize>>()
        };
        let holds =
            |types: &mut dyn Iterator<Item = &Type>, data: &[usize], test: fn(&Type) -> bool| {
                let fields = data
                    .iter()
                    .flat_map(|&data| &module.types.data[data].constructors)
                    .flat_map(|own| &own.1);
                types.flat_map(Type::all).any(test) || fields.flat_map(Type::all).any(test)
            };
        let (declared, shown) = (data_in(&mut used.iter()), data_in(&mut self.shown.iter()));
        let is_list = |ty: &Type| matches!(ty, Type::List(_));
        let needs = [
            ("List", holds(&mut used.iter(), &declared, is_list)),
            ("Rc", declared.iter().any(|&data| self.layout.has_shared_field(data))),
            ("text::List", holds(&mut self.shown.iter(), &shown, is_list)),
            ("text::float", holds(&mut self.shown.iter(), &shown, |ty| *ty == Type::Float)),
            ("text::Text", self.traits[2].iter().flatten().any(|is_shown| *is_shown)),
        ];
        needs.into_iter().filter(|need| need.1).for_each(|need| _ = self.support.want(need.0));
        let is_mixed = |data: &usize| {
            module.types.data[*data]
                .constructors
                .iter()
                .any(|own| matches!(boxed::number(&own.0), Some(Term::Float(_))))
        };
        if self.refusals.is_empty()
            && declared.iter().any(|data| is_mixed(data) || Some(*data) == module.universal)
        {
            let help = "write each number of a position as an integer, or each as a float";
            self.refuse(
                "floats share a position with other terms",
                module.functions[0].span,
                "",
                help,
            );
        }
        let mut items: Vec<Code> = Vec::new();
        let is_declared =
            |data: &&usize| self.layout.form(&Type::Data(**data, Vec::new())) != Some(Form::Pair);
        items
            .extend(declared.iter().filter(is_declared).map(|&data| self.layout.declaration(data)));
        items.extend(functions);
        for next in 0.. {
            let Some(&data) = self.evaluated.get_index(next) else { break };
            items.push(self.evaluator(data));
        }
        items.extend(self.listed.iter().map(|&data| self.list_test(data)));
        items.extend(shown.into_iter().map(|data| self.show_implementation(data)));
        self.with_support(header, items)
    }

    fn with_support(&mut self, header: &[String], mut items: Vec<Code>) -> Code {
        let support = &mut self.support;
        if self.can_raise && !support.has("Thrown") {
            support.want("Error");
        }
        if support.has("Search") {
            support.want(if self.can_raise { "StopOrError" } else { "Stop" });
        }
        if !self.counted.is_empty() {
            support.want(if self.hosted.is_some() { "counted or error" } else { "counted" });
        }
        let texts = |pieces: Vec<&str>| Code::text(&pieces.join("\n\n"));
        if support.has("List") {
            items.push(texts(support.texts(|name| matches!(name, "List" | "push"))));
            items.last_mut().into_iter().for_each(|list| {
                list.append(layout::drop_by_loop("List", "<T>", "List::Cons(_, tail)", "List::Nil"))
            });
        }
        items.push(texts(
            support.texts(|name| !name.contains("::") && !matches!(name, "List" | "push")),
        ));
        for (name, purpose, import) in [
            ("checked", "Arithmetic that never wraps.", "use super::Error;\n\n"),
            ("text", "Terms as text.", ""),
        ] {
            let pieces = support.texts(|piece| piece.starts_with(name) && piece.contains("::"));
            let mut code = Code::default();
            if !pieces.is_empty() {
                code.comment("///", purpose);
                code.block(
                    format!("pub mod {name}"),
                    Code::text(&(import.to_owned() + &pieces.join("\n\n"))),
                );
            }
            items.push(code);
        }
        let mut code = Code::default();
        code.comment("//", "Generated by Hornpipe from Prolog.");
        code.comment("//", &header.join("\n"));
        code.gap();
        let imports = [("Rc", "use std::rc::Rc;"), ("text::Text", "use text::Show;")];
        imports
            .into_iter()
            .filter(|import| support.has(import.0))
            .for_each(|import| code.line(import.1));
        for item in items.into_iter().filter(|item| !item.is_empty()) {
            code.gap();
            code.append(item);
        }
        code
    }
}
