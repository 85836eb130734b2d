//! The `Program` of a generated module, with a method for each PlDoc comment that has types.

use super::code::{Code, array, tuple};
use super::names::{Namer, snake_case};
use super::symbols::Symbols;
use super::types::{Type, Types};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Determinism, Mode, ModeComment, PredicateKey, Program};

/// The methods that a `Program` has through `Deref`, and that a typed method would hide.
const ENGINE_METHODS: &str = "call define define_foreign add_directive query query_term assert \
    assert_text retract retract_all set_output set_step_limit set_memory_limit interrupt_flag \
    statistics into try_into deref deref_mut";

/// What every `Program` has. The engine's other methods are reached through `Deref`.
const PROGRAM: &str = "\
/// The compiled program and its state. It dereferences to [`hornpipe_runtime::Engine`], for
/// queries, facts, Rust predicates, output and limits. A clone has a database of its own.
#[derive(Clone, Debug)]
#[allow(dead_code)]
pub struct Program {
    engine: hornpipe_runtime::Engine,
}

#[allow(dead_code)]
impl Program {
    /// A program in its initial state. Its directives run before its first query.
    #[must_use]
    pub fn new() -> Self {
        Self::with_settings(hornpipe_runtime::Settings::default())
    }

    /// A program in its initial state, with these limits.
    #[must_use]
    pub fn with_settings(settings: hornpipe_runtime::Settings) -> Self {
        Self { engine: hornpipe_runtime::Engine::from_image(&code::IMAGE, settings) }
    }
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

impl std::ops::Deref for Program {
    type Target = hornpipe_runtime::Engine;

    fn deref(&self) -> &Self::Target {
        &self.engine
    }
}

impl std::ops::DerefMut for Program {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.engine
    }
}";

/// The `Program`, the enums and the typed methods, with warnings about types that are not known.
/// The `added` mode lines get the names that are left.
pub fn interface(
    program: &Program,
    added: &[(PredicateKey, ModeComment)],
    symbols: &mut Symbols,
) -> (Code, Vec<Diagnostic>) {
    let types = Types::new(program);
    let (enums, mut hidden) = types.definitions();
    let mut printer = Printer {
        types,
        symbols,
        namer: Namer::avoiding("new with_settings default"),
        diagnostics: Vec::new(),
    };
    let mut methods = Code::default();
    let is_typed = |comment: &ModeComment| {
        comment.arguments.is_empty()
            || comment.arguments.iter().any(|argument| argument.annotation.is_some())
    };
    for (key, predicate) in &program.predicates {
        for comment in predicate.modes.iter().filter(|comment| is_typed(comment)) {
            methods.gap();
            methods.append(printer.method(key, comment));
        }
    }
    printer.namer.avoid(ENGINE_METHODS);
    for (key, comment) in added.iter().filter(|(_, comment)| is_typed(comment)) {
        methods.gap();
        methods.append(printer.method(key, comment));
    }
    let mut code = Code::of("");
    PROGRAM.lines().for_each(|line| code.line(line));
    code.append(enums);
    hidden.gap();
    hidden.block("impl Program", methods);
    let mut module = Code::of("use super::*;");
    module.line("use hornpipe_runtime::typed;");
    module.gap();
    module.append(hidden);
    code.gap();
    code.line("#[rustfmt::skip]");
    code.line("#[allow(unused, rustdoc::all, clippy::all, clippy::pedantic, clippy::nursery)]");
    code.block("mod methods", module);
    (code, printer.diagnostics)
}

struct Printer<'a> {
    types: Types<'a>,
    symbols: &'a mut Symbols,
    namer: Namer,
    diagnostics: Vec<Diagnostic>,
}

impl Printer<'_> {
    fn method(&mut self, key: &PredicateKey, comment: &ModeComment) -> Code {
        let mut locals = Namer::avoiding("c value");
        let (mut parameters, mut encoded, mut pattern, mut outputs, mut decoded) =
            (String::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for argument in &comment.arguments {
            let kind = argument
                .annotation
                .as_ref()
                .map_or(Type::Term, |annotation| self.types.of(annotation, &[]));
            if let Some(name) = argument
                .annotation
                .as_ref()
                .and_then(|annotation| annotation.name())
                .filter(|_| kind == Type::Term)
                && !matches!(
                    name.as_str(),
                    "term"
                        | "any"
                        | "callable"
                        | "number"
                        | "atomic"
                        | "compound"
                        | "ground"
                        | "nonvar"
                )
            {
                let note = Diagnostic::note(
                    "untyped-argument",
                    format!("the type `{name}` has no Rust type, so `{key}` uses `Term` for it"),
                );
                self.diagnostics.push(note.at(comment.span, "").help("declare it with `:- type`"));
            }
            let local = locals.fresh(&snake_case(argument.name.as_deref().unwrap_or("arg")), "_");
            if argument.mode == Mode::Input {
                let (rust_type, is_reference) = self.types.borrowed(&kind);
                parameters += &format!(", {local}: {rust_type}");
                encoded.push(self.types.convert(
                    "encode",
                    &kind,
                    &format!("{}{local}", if is_reference { "" } else { "&" }),
                ));
                pattern.push("_".to_owned());
            } else {
                encoded.push("c.output()".to_owned());
                outputs.push(self.types.owned(&kind));
                decoded.push(self.types.convert("decode", &kind, &local) + "?");
                pattern.push(local);
            }
        }
        let item = tuple(&outputs);
        let (result, ending) = match comment.determinism.unwrap_or(Determinism::Nondet) {
            Determinism::Det => {
                (format!("typed::Result<{item}>"), format!(".only({:?})", key.to_string()))
            }
            Determinism::Semidet if outputs.is_empty() => (
                "typed::Result<bool>".to_owned(),
                ".first().map(|found| found.is_some())".to_owned(),
            ),
            Determinism::Semidet => {
                (format!("typed::Result<Option<{item}>>"), ".first()".to_owned())
            }
            Determinism::Nondet | Determinism::Multi => {
                (format!("typed::Solutions<'_, {item}, {}>", key.arity), String::new())
            }
        };
        let mut body = Code::of("self.engine.call(");
        body.line(format!("    code::{},", self.symbols.functor(&key.name, key.arity)));
        body.line(format!("    |c| {},", array(encoded)));
        body.line(format!("    |c, {}| Ok({}),", array(pattern), tuple(&decoded)));
        body.line(format!("){ending}"));

        let mut code = Code::default();
        // Indented or fenced text would be compiled as a documentation test.
        let text: Vec<String> = comment
            .text
            .iter()
            .map(|line| line.trim().replace("```", "").replace("~~~", ""))
            .collect();
        code.comment(
            "///",
            format!("{}\n\nCalls the Prolog predicate `{key}`.", text.join("\n").trim()).trim(),
        );
        let name = self.namer.fresh(&snake_case(&key.name), "_");
        code.block(format!("pub fn {name}(&mut self{parameters}) -> {result}"), body);
        code
    }
}
