//! The Curry target: names, class constraints and text for a functional module.

mod constraints;
mod declarations;
mod expression;
mod names;
mod support;

pub use names::{Names, module_name};

use crate::ir::diagnostic::Diagnostic;
use crate::ir::functional::Callee;
use crate::ir::horn::{Program, Query};
use crate::passes::functional::{self, Module, Plan};

/// How to write the module.
#[derive(Clone, Debug)]
pub struct Options {
    /// The transformation.
    pub transform: functional::Options,
    /// The module's name, which [`module_name`] makes legal.
    pub module: String,
    /// The module that has the set functions.
    pub set_functions: String,
    /// Whether to turn off all of the Curry front end's warnings.
    pub no_warnings: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            transform: functional::Options::default(),
            module: "Main".into(),
            set_functions: "Control.SetFunctions".into(),
            no_warnings: false,
        }
    }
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
    let (module, diagnostics) = functional::translate(program, query, &options.transform);
    let output = module.map(|mut module| {
        let mut names = Names::new(&module.plan, module.functions.iter().map(|f| f.callee));
        let constraints = constraints::solve(&mut module, &mut names);
        let text = declarations::module(&module, &names, &constraints, options);
        Output { text, module, names }
    });
    (output, diagnostics)
}

/// The type of a predicate's function, without class constraints.
pub fn signature(plan: &Plan, names: &Names, predicate: usize) -> String {
    let signature = constraints::Signature::of(plan, Callee { predicate, twin: false });
    declarations::signature_parts(names, &signature, &[]).join(" ")
}
