//! `hornpipe compile`. Each target is a function from a [`Job`] to text.

use super::language::Language;
use super::passes::{Order, Passes};
use super::{Outcome, Session};
use crate::back::prolog;
use crate::front::prolog::Loaded;
use crate::ir::horn::{Directive, Moment, Query};
use crate::passes::demand::Host;
use std::path::PathBuf;

/// Translate a program to another language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe compile lists.pl --to prolog -o out.pl")]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The language to write
    #[arg(long, value_enum, default_value = "curry", value_name = "TARGET")]
    pub to: Target,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// A goal for the output to run
    #[arg(short, long, allow_hyphen_values = true)]
    pub goal: Option<String>,
    /// Also write a rule for Make or Ninja that lists every file read
    #[arg(long, value_name = "PATH", requires = "output")]
    pub depfile: Option<PathBuf>,
    #[command(flatten)]
    passes: Passes,
    #[command(flatten)]
    pub transformation: super::curry::Transformation,
    #[command(flatten)]
    pub curry: super::curry::Arguments,
    #[command(flatten)]
    pub unfolding: super::guarded::Unfolding,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// A typed Curry module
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

/// What a target translates.
pub struct Job {
    pub loaded: Loaded,
    /// The goal of `-g`.
    pub query: Option<Query>,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let text = match (session.language(&arguments.files)?, arguments.to) {
        (Language::Guarded, _) | (_, Target::Nghc) => super::guarded::compile(arguments, session)?,
        (_, Target::Cluster) => super::equational::to_cluster(arguments, session)?,
        (Language::Rewrite, _) | (_, Target::Rewrite) => {
            super::rewrite::compile(arguments, session)?
        }
        _ => from_prolog(arguments, session)?,
    };
    session.write(arguments.output.as_deref(), text)?;
    match (&arguments.depfile, &arguments.output) {
        (Some(depfile), Some(output)) => session.write_depfile(depfile, output),
        _ => Ok(()),
    }
}

fn from_prolog(arguments: &Arguments, session: &mut Session) -> Outcome<String> {
    session.refuse(&["unfold"], "this target")?;
    if arguments.curry.quiet {
        session.allow("warnings");
    }
    arguments.transformation.allow_infinite_data(session);
    let (goal, is_for_prolog) = (arguments.goal.as_deref(), arguments.to == Target::Prolog);
    let Job { mut loaded, mut query } = session.job(&arguments.files, goal, is_for_prolog)?;
    let order = if arguments.to == Target::Prolog { Order::Higher } else { Order::First };
    arguments.passes.apply(&mut loaded.program, query.as_mut(), order, session)?;
    let job = Job { loaded, query };
    match arguments.to {
        Target::Curry => super::curry::compile(job, arguments, session),
        Target::Rust => super::build::to_rust(
            arguments.transformation.apply(Host::Native, job, session)?,
            session,
        ),
        _ => Ok(to_prolog(arguments.transformation.apply(Host::Prolog, job, session)?)),
    }
}

fn to_prolog(Job { loaded, query }: Job) -> String {
    let mut program = loaded.program;
    program.directives.extend(loaded.foreign_imports);
    let moment = Moment::Initialization;
    program.directives.extend(query.map(|query| Directive { query, moment }));
    prolog::emit(&program)
}
