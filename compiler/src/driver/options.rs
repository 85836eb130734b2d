//! What to compile to, and how. The command line's flags are these fields.

use crate::passes::functional::{self, Transform};
use crate::passes::goals::{cps, fuse};
use std::path::PathBuf;

/// How to compile. The default writes Curry, as `hornpipe compile` does.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The language to write.
    pub target: Target,
    /// A goal for the output to run.
    pub goal: Option<String>,
    /// The file that the output is for. A Curry module is named after it, or else after the input.
    pub output: Option<PathBuf>,
    /// Where `library(Name)` is looked for.
    pub library_path: Vec<PathBuf>,
    /// Whether to load units of tests, and the `.plt` file of each file.
    pub(crate) tests: bool,
    /// The transformations.
    pub passes: Passes,
    /// The options of the Curry target.
    pub curry: CurryOptions,
    /// Whether Rust output is a module to include, with no `main`.
    pub library: bool,
    /// Whether Rust output is ordinary typed Rust, which needs no runtime.
    pub plain: bool,
    /// How often to unfold a guarded program.
    pub unfold: Option<usize>,
    /// The most clauses that unfolding may make.
    pub max_clauses: Option<usize>,
    /// The pass after which to stop, with the program as it then is for the output.
    pub dump_after: Option<String>,
    /// Which warnings count.
    pub warnings: Warnings,
}

/// A language to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// A typed Curry module
    #[default]
    Curry,
    /// Prolog that loads in any system
    Prolog,
    /// A Rust module, with a `main`, that needs only hornpipe-runtime
    Rust,
    /// A rewrite program, from pure Prolog
    Rewrite,
    /// Nested Guarded Horn Clauses in strong normal form, from a guarded program
    Nghc,
    /// Cluster sequents, from an equational program
    Cluster,
}

impl Target {
    /// The extension of a file in this language.
    pub fn extension(self) -> &'static str {
        match self {
            Target::Curry => "curry",
            Target::Prolog => "pl",
            Target::Rust => "rs",
            Target::Rewrite => "rw",
            Target::Nghc => "nghc",
            Target::Cluster => "cluster",
        }
    }
}

/// The transformations, which come before any target.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Transformation"))]
#[non_exhaustive]
pub struct Passes {
    /// The transformation [default: demand for Curry, else functional]
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "T"))]
    pub transform: Option<Transform>,
    /// With `demand`, drop the failures that nothing demands, as the paper does
    #[cfg_attr(feature = "cli", arg(long))]
    pub assume_total: bool,
    /// Take result positions from `function` directives alone
    #[cfg_attr(feature = "cli", arg(long, visible_alias = "noanalysis"))]
    pub no_infer: bool,
    /// Keep bindings as `where` clauses
    #[cfg_attr(feature = "cli", arg(long, visible_alias = "noinline"))]
    pub no_inline: bool,
    /// Specialise the program to the instances of GOAL; may be repeated
    #[cfg_attr(
        feature = "cli",
        arg(long, visible_alias = "specialize", value_name = "GOAL", allow_hyphen_values = true)
    )]
    pub specialise: Vec<String>,
    /// Make calls that walk the same structure take one pass
    #[cfg_attr(feature = "cli", arg(long))]
    pub fuse: bool,
    /// The most steps that --fuse may take [default: 2000]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", requires = "fuse"))]
    pub fuse_budget: Option<usize>,
    /// Translate to continuation-passing style
    #[cfg_attr(feature = "cli", arg(long))]
    pub cps: bool,
    /// What a continuation is [default: flat]
    #[cfg_attr(feature = "cli", arg(long, value_enum, value_name = "STYLE", requires = "cps"))]
    pub cps_style: Option<cps::Style>,
    /// Type goal arguments, and exit with 3 when a goal gets stuck
    #[cfg_attr(feature = "cli", arg(long))]
    pub goal_arguments: bool,
    /// Whether the search is fair. It is for `run` alone.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub(crate) fair: bool,
}

impl Passes {
    pub(crate) fn fuse_budget(&self) -> usize {
        self.fuse_budget.unwrap_or(fuse::DEFAULT_BUDGET)
    }

    pub(crate) fn has_demand(&self) -> bool {
        self.transform == Some(Transform::Demand)
    }

    /// The options of Hanus's transformations, of which `demand` is the default.
    pub(crate) fn functional(&self) -> functional::Options {
        let Passes { assume_total, no_infer, no_inline, .. } = *self;
        let transform = self.transform.unwrap_or(Transform::Demand);
        functional::Options { transform, assume_total, no_infer, no_inline, ..Default::default() }
    }
}

/// The options of the Curry target.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Curry"))]
#[non_exhaustive]
pub struct CurryOptions {
    /// Leave out what Curry cannot express, and its callers, and list them
    #[cfg_attr(feature = "cli", arg(long))]
    pub skip_untranslatable: bool,
    /// The best signatures: tuples for pairs, tests for tests, functions in their natural direction
    #[cfg_attr(feature = "cli", arg(long))]
    pub idiomatic: bool,
    /// The module with the set functions [default: each Curry system's own]
    #[cfg_attr(feature = "cli", arg(long, value_name = "MODULE", value_parser = module))]
    pub set_functions: Option<String>,
    /// Represent lists by constructors of the module's own
    #[cfg_attr(feature = "cli", arg(long = "nolists"))]
    pub no_lists: bool,
    /// A file of lines `Module function`: functions whose calls are always evaluated
    #[cfg_attr(feature = "cli", arg(long = "failfuncs", value_name = "FILE"))]
    pub failing_functions: Option<PathBuf>,
    /// Turn off the Curry front end's warnings about the module
    #[cfg_attr(feature = "cli", arg(short = 'w', long = "nowarn"))]
    pub no_warnings: bool,
}

#[cfg(feature = "cli")]
fn module(name: &str) -> Result<String, &'static str> {
    let is_legal = name.split('.').all(|part| crate::back::curry::module_name(part) == part);
    is_legal.then(|| name.into()).ok_or("not a Curry module name")
}

/// Which warnings count.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Diagnostics"))]
#[non_exhaustive]
pub struct Warnings {
    /// Turn off the warnings with this code; `warnings` turns off all
    #[cfg_attr(
        feature = "cli",
        arg(short = 'A', long, global = true, value_name = "CODE", value_delimiter = ',')
    )]
    pub allow: Vec<String>,
    /// Treat warnings as errors
    #[cfg_attr(feature = "cli", arg(long = "deny-warnings", global = true))]
    pub deny: bool,
}
