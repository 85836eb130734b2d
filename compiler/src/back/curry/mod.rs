//! The Curry target: names, class constraints and text for a functional module.

mod constraints;
mod declarations;
mod expression;
mod forcing;
mod frame;
mod idioms;
mod names;
mod ordered;
mod prelude;
mod support;
mod syntax;

pub use names::{Names, module_name};

use crate::ir::diagnostic::Diagnostic;
use crate::ir::functional::Callee;
use crate::ir::horn::{Program, Query};
use crate::ir::parallel;
use crate::passes::functional::{self, Module, Plan, Role, Transform};
use crate::passes::routes::{self, Freedom, Routed};
use hornpipe_runtime::syntax::Operators;

/// The module that has the set functions before base 3.2.
const SET_MODULE: &str = "Control.SetFunctions";

/// How to write the module.
#[derive(Clone, Debug)]
pub struct Options {
    /// The transformation.
    pub transform: functional::Options,
    /// The module's name, which [`module_name`] makes legal.
    pub module: String,
    /// The module that has the set functions. With the default, each Curry system finds its own.
    pub set_functions: String,
    /// Whether to turn off all of the Curry front end's warnings.
    pub no_warnings: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            transform: functional::Options::default(),
            module: "Main".into(),
            set_functions: SET_MODULE.into(),
            no_warnings: false,
        }
    }
}

/// The [`Options`], and what the driver knows besides.
pub(crate) struct Settings<'a> {
    pub options: &'a Options,
    pub freedom: Freedom,
    /// Whether the user named the module with the set functions.
    pub names_set_functions: bool,
    /// The operators with which terms are written.
    pub operators: &'a Operators,
}

/// A Curry module.
pub struct Output {
    /// Its text.
    pub text: String,
    /// What it is made of.
    pub module: Module,
    /// The names that it uses.
    pub names: Names,
}

/// Translates `program`, with `query` as `main`. There is no output if a diagnostic is an error.
///
/// ```
/// use hornpipe::{curry, load};
/// let program = load::load_text("plus(o,Y,Y). plus(s(X),Y,s(Z)) :- plus(X,Y,Z).").program;
/// let (output, _) = curry::compile(program, None, &curry::Options::default());
/// assert!(output.unwrap().text.contains("plus (S x) y = S (plus x y)"));
/// ```
pub fn compile(
    program: Program,
    query: Option<&Query>,
    options: &Options,
) -> (Option<Output>, Vec<Diagnostic>) {
    let operators = &program.operators();
    let names_set_functions = options.set_functions != SET_MODULE;
    compile_with(
        program,
        query,
        &Settings { options, freedom: Freedom::default(), names_set_functions, operators },
    )
}

pub(crate) fn compile_with(
    program: Program,
    query: Option<&Query>,
    settings: &Settings,
) -> (Option<Output>, Vec<Diagnostic>) {
    let (routed, diagnostics) =
        routes::translate(program, query, &settings.options.transform, settings.freedom);
    (routed.map(|routed| print(routed, settings)), diagnostics)
}

fn print(Routed { mut module, ordered, is_new, .. }: Routed, settings: &Settings) -> Output {
    let universal = ordered.as_ref().map(|ordered| ordered.universal);
    let mut names =
        Names::beside(universal, &module.plan, module.functions.iter().map(|f| f.callee));
    if settings.freedom.idiomatic {
        names.use_tuples(&module.plan);
    }
    let plan = &module.plan;
    let demands = parallel::map_each(&mut module.functions, |own| {
        let is_goal = plan.roles[own.callee.predicate] == Role::Main;
        if plan.options.transform == Transform::Demand && !is_goal {
            own.rules.iter_mut().for_each(forcing::mark);
        }
        constraints::demands(plan, own)
    });
    let constraints = constraints::solve(&mut module, &demands, &mut names);
    let Module { plan, functions, .. } = &mut module;
    let mut part =
        ordered.map_or_else(Default::default, |own| ordered::lower(&own, plan, &mut names));
    idioms::apply_all(functions, plan);
    let (count, mut all): (_, Vec<_>) = (plan.roles.len(), functions.iter_mut().collect());
    all.extend(part.definitions.iter_mut().map(|own| &mut own.function));
    let mut unused =
        prelude::replace_library(&mut all, |Callee { predicate, .. }| match predicate < count {
            true => plan.roles[predicate] == Role::Support,
            false => part.library.contains(&predicate),
        });
    // An importer of the release's output may call them. It finds the Prelude's under its own name.
    unused.retain(|own| is_new || own.predicate >= count || names.functions[own] == "length");
    unused.iter().for_each(|callee| names.release(*callee));
    functions.retain(|own| !unused.contains(&own.callee));
    part.definitions.retain(|own| !unused.contains(&own.function.callee));
    let text = declarations::module(&mut module, &part, &names, &constraints, settings);
    Output { text, module, names }
}

/// The type of a predicate's function, without class constraints.
pub fn signature(plan: &Plan, names: &Names, predicate: usize) -> String {
    let signature = constraints::Signature::of(plan, Callee { predicate, twin: false });
    declarations::signature_parts(names, &signature, &[]).join(" ")
}
