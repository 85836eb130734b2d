//! The Rust back end: it prints a program as one module that needs only `hornpipe-runtime`.
//!
//! The module holds a `Program` with a typed method for each PlDoc comment, a `main` for an
//! executable, and in a private module the code of both tiers.

mod api;
mod arithmetic;
mod function;
mod image;

pub(crate) mod parts;
mod statements;
mod steps;
mod symbols;
mod types;
mod unboxed;

use super::rust_text::{code, names};
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{ModeComment, PredicateKey, Program, Query};
use crate::passes::closures::lambdas;
use crate::passes::native::flatten::flatten;
use crate::passes::native::function::Functions;
use crate::passes::native::function::ir::FunctionId;
use crate::passes::native::link_with;
use crate::passes::native::unit::{Goal, Unit};
use code::Code;
use indexmap::IndexMap;
use names::{Namer, snake_case};
use symbols::Symbols;

/// The most steps of a program that counts as small.
const MAX_SMALL_STEPS: usize = 3000;

/// What to print besides the program's code.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether to print `fn main`, which takes the command line of a built executable.
    pub main: bool,
    /// The goal that `main` answers when it is given none.
    pub goal: Option<Query>,
    /// The mode lines that only add a typed method.
    pub(crate) added_modes: Vec<(PredicateKey, ModeComment)>,
    /// Whether the program imports a library that makes attributed variables.
    pub(crate) imports_coroutines: bool,
}

/// A program in Rust.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The source, for a file of its own or for `include!`.
    pub text: String,
    /// Warnings about PlDoc comments and types that get no typed interface.
    pub diagnostics: Vec<Diagnostic>,
}

/// What the printers of one program share.
struct Context<'u> {
    unit: &'u Unit,
    functions: Functions<'u>,
    symbols: Symbols,
    /// The entry of each predicate of the general tier.
    names: Vec<String>,
    function_names: IndexMap<FunctionId, String>,
    /// The entries that try an unboxed twin, for calls from outside a function's recursion.
    entry_names: IndexMap<FunctionId, String>,
    function_namer: Namer,
    /// Whether the program computes with floats.
    floats: bool,
    /// Whether rustc has time to put small loops, and the usual cases of unification, in line.
    is_small: bool,
    /// Whether functions look at the interrupt flag. A signal ends an executable without it.
    is_interruptible: bool,
}

impl Context<'_> {
    /// The name of a function, which is then sure to be printed: `app_3_iio` for `app(+, +, -)`.
    fn function_name(&mut self, id: FunctionId) -> String {
        let mode = &self.functions[id].mode;
        let name = self.function_names.entry(id).or_insert_with(|| {
            let letters: String = mode
                .pattern
                .iter()
                .map(|pattern| if pattern.is_ground() { 'i' } else { 'o' })
                .collect();
            let wish = format!(
                "{}_as_{letters}{}",
                self.names[mode.procedure],
                if mode.first { "_first" } else { "" }
            );
            self.function_namer.fresh(wish.replace("__", "_").trim_end_matches('_'), "_v")
        });
        name.clone()
    }
}

/// Prints a program as Rust.
///
/// ```
/// let loaded = hornpipe::load::load_text("%! double(+N:integer, -M:integer) is det.\ndouble(N, M) :- M is 2 * N.");
/// let output = hornpipe::rust::emit(&loaded.program, &Default::default());
/// assert!(output.text.contains("pub fn double(&mut self, n: i64)"));
/// ```
pub fn emit(program: &Program, options: &Options) -> Output {
    let program = &*lambdas::lift(program);
    let is_constrained = |query: &Query| program.attribute_use(Some(&query.goal)).is_some();
    let unit = link_with(
        program,
        options.imports_coroutines || options.goal.as_ref().is_some_and(is_constrained),
    );
    let mut functions = Functions::new(&unit);
    let flats = flatten(&unit, &mut functions);
    // Every step's name ends in a word after the arity, so no suffix makes another entry's name.
    let mut namer = Namer::default();
    let names = flats.iter().map(|flat| {
        let words = [&unit.procedures[flat.owner].key.name].into_iter().chain(&flat.role);
        let stem = words.map(|word| snake_case(word)).collect::<Vec<String>>().join("_");
        namer.fresh(&format!("{stem}_{}", flat.arity), "_")
    });
    let terms = unit.goals().flat_map(Goal::args).chain(
        unit.procedures.iter().flat_map(|procedure| &procedure.rules).flat_map(|rule| &rule.head),
    );
    let floats = terms.into_iter().any(arithmetic::hints_at_floats);
    let steps = crate::passes::native::steps::lower(&unit, &flats, &mut functions);
    let (function_names, entry_names, function_namer) = Default::default();
    let mut context = Context {
        unit: &unit,
        functions,
        symbols: Symbols::new(),
        names: names.collect(),
        function_names,
        entry_names,
        function_namer,
        floats,
        is_small: steps.steps.len() <= MAX_SMALL_STEPS,
        is_interruptible: !options.main,
    };

    let mut code = Code::default();
    code.comment("//", "Generated by Hornpipe from Prolog. Edit the Prolog, not this file.");
    code.comment("//", &program.header.join("\n"));
    let (interface, diagnostics) =
        api::interface(program, &options.added_modes, &mut context.symbols);
    code.append(interface);
    if options.main {
        code.gap();
        code.line(
            "/// Runs the program as `hornpipe build` would: `-g GOAL` prints the goal's answers.",
        );
        code.line("#[allow(dead_code)]");
        let goal = options.goal.as_ref().map(symbols::quoted_query);
        let run = format!("hornpipe_runtime::toplevel::main(&code::IMAGE, {goal:?})");
        code.block("pub fn main() -> std::process::ExitCode", Code::of(run));
    }

    let (general, functions) = (context.general_tier(&steps.steps), context.function_tier(program));
    let mut module = Code::of("use hornpipe_runtime::native::*;");
    module.line("use std::cmp::Ordering;");
    for part in
        [context.symbols.definitions(), functions, general, context.image(program, steps.groups)]
    {
        module.gap();
        module.append(part);
    }
    code.gap();
    code.line("#[rustfmt::skip]");
    code.line("#[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]");
    code.block("mod code", module);
    Output { text: code.render(), diagnostics }
}
