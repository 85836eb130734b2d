//! The options of the functional transformations, and `compile --to curry`.

use super::compile::Job;
use super::{Outcome, Session};
use crate::back::curry;
use crate::ir::diagnostic::Diagnostic;
use crate::passes::demand::Host;
use crate::passes::functional::{Options, Transform};
use std::path::{Path, PathBuf};

/// The options that choose a transformation.
#[derive(clap::Args)]
#[command(next_help_heading = "Transformation")]
pub struct Transformation {
    /// The transformation [default: demand for Curry, else functional]
    #[arg(long, value_enum, value_name = "T")]
    pub transform: Option<Transform>,
    /// With `demand`, drop the failures that nothing demands, as the paper does
    #[arg(long)]
    pub assume_total: bool,
    /// Take result positions from `function` directives alone
    #[arg(long, visible_alias = "noanalysis")]
    pub no_infer: bool,
    /// Keep bindings as `where` clauses
    #[arg(long, visible_alias = "noinline")]
    pub no_inline: bool,
}

impl Transformation {
    /// The options, with `default` unless the user chose a transformation.
    pub fn options(&self, default: Transform) -> Options {
        let Transformation { assume_total, no_infer, no_inline, .. } = *self;
        let transform = self.transform.unwrap_or(default);
        Options { transform, assume_total, no_infer, no_inline, ..Options::default() }
    }

    /// Under `demand`, a predicate that never succeeds in Prolog may be an infinite list.
    pub fn allow_infinite_data(&self, session: &mut Session) {
        if self.transform == Some(Transform::Demand) {
            session.allow("never-succeeds");
        }
    }

    /// The job for a target that runs Horn clauses. Only `demand` changes those.
    pub fn apply(&self, host: Host, job: Job, session: &Session) -> Outcome<Job> {
        let Job { mut loaded, query } = job;
        if self.transform != Some(Transform::Demand) {
            return Ok(Job { loaded, query });
        }
        let options = self.options(Transform::Demand);
        let (program, query) =
            crate::passes::demand::transform(loaded.program, query, &options, host)
                .map_err(|errors| session.fail_all(&errors))?;
        loaded.program = program;
        Ok(Job { loaded, query })
    }
}

/// The options of the Curry target.
#[derive(clap::Args)]
#[group(id = "curry")]
#[command(next_help_heading = "Curry")]
pub struct Arguments {
    /// Leave out what Curry cannot express, and its callers, and list them
    #[arg(long)]
    skip_untranslatable: bool,
    /// The module with the set functions; base 3.4 has Control.Search.SetFunctions
    #[arg(long, default_value = "Control.SetFunctions", value_name = "MODULE", value_parser = module)]
    set_functions: String,
    /// The same as `--transform conservative`
    #[arg(short, long, conflicts_with_all = ["transform", "nodemand"])]
    conservative: bool,
    /// The same as `--transform functional`
    #[arg(long, conflicts_with = "transform")]
    nodemand: bool,
    /// Accepted for pl2curry's sake: any argument can always be a result
    #[arg(long)]
    anyresult: bool,
    /// Represent lists by constructors of the module's own
    #[arg(long)]
    nolists: bool,
    /// A file of lines `Module function`: functions whose calls are always evaluated
    #[arg(long, value_name = "FILE")]
    failfuncs: Option<PathBuf>,
    /// Turn off the Curry front end's warnings about the module
    #[arg(short = 'w', long)]
    nowarn: bool,
    /// Print errors alone
    #[arg(short, long)]
    pub quiet: bool,
}

fn module(name: &str) -> Result<String, &'static str> {
    let is_legal = name.split('.').all(|part| curry::module_name(part) == part);
    is_legal.then(|| name.into()).ok_or("not a Curry module name")
}

/// The module's text. It is named after the output file, or else after the input.
pub fn compile(
    Job { loaded, query }: Job,
    command: &super::compile::Arguments,
    session: &Session,
) -> Outcome<String> {
    let (arguments, transformation) = (&command.curry, &command.transformation);
    let (input, output) = (command.files[0].as_path(), command.output.as_deref());
    let path = output.into_iter().chain([input]).find(|path| *path != Path::new("-"));
    let stem = path.and_then(Path::file_stem).map_or("Main".into(), |stem| stem.to_string_lossy());
    let mut module = curry::module_name(&stem);
    if path != output {
        module[..1].make_ascii_uppercase();
        module = curry::module_name(&module);
    }
    let mut transform = transformation.options(match arguments {
        Arguments { conservative: true, .. } => Transform::Conservative,
        Arguments { nodemand: true, .. } => Transform::Functional,
        _ => Transform::Demand,
    });
    transform.no_lists = arguments.nolists;
    transform.skip_untranslatable = arguments.skip_untranslatable;
    if let Some(path) = &arguments.failfuncs {
        transform.failing =
            failing_functions(path, &module).map_err(|error| session.fail(error))?;
    }
    let (set_functions, no_warnings) = (arguments.set_functions.clone(), arguments.nowarn);
    let options = curry::Options { transform, module, set_functions, no_warnings };
    let (output, diagnostics) = curry::compile(loaded.program, query.as_ref(), &options);
    session.report(&diagnostics)?;
    let mut output = output.ok_or(super::Exit::ERROR)?;
    let text = std::mem::take(&mut output.text);
    // The process is about to end, and freeing a large module takes a while.
    std::mem::forget(output);
    Ok(text)
}

/// The functions that the file lists for `module`.
fn failing_functions(path: &Path, module: &str) -> Result<Vec<String>, Diagnostic> {
    let error =
        |reason: String| Diagnostic::error("failfuncs", format!("{}: {reason}", path.display()));
    let text = std::fs::read_to_string(path).map_err(|cause| error(cause.to_string()))?;
    let mut functions = Vec::new();
    for (number, line) in text.lines().enumerate() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [owner, function] if owner.eq_ignore_ascii_case(module) => {
                functions.push(function.into())
            }
            [] | [_, _] => {}
            _ => return Err(error(format!("line {} is not `Module function`", number + 1))),
        }
    }
    Ok(functions)
}
