//! `hornpipe derive`.

use super::exit::Outcome;
use super::session::{Session, remark};
use crate::back::prolog;
use crate::driver::{Options, Target};
use crate::front::files::{Disk, read_source};
use crate::ir::diagnostic::Span;
use crate::passes::goals::cps::Style;
use crate::passes::goals::derive::{Derivation, script};
use std::path::PathBuf;

/// Apply a script of checked unfold/fold steps, and print the final program
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  hornpipe derive samples/goals/deepest.pl samples/goals/deepest.script"
)]
pub struct Arguments {
    /// The initial program; `-` is standard input
    file: PathBuf,
    /// The steps, as Prolog terms
    script: PathBuf,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Show the program after each step, on standard error
    #[arg(long)]
    show_steps: bool,
    /// What a goal argument is in the final program
    #[arg(long, value_enum, value_name = "STYLE", default_value_t)]
    cps_style: Style,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let (files, options) =
        ([arguments.file.clone()], Options { target: Target::Prolog, ..Options::default() });
    let loaded = session.drive(|pipeline| pipeline.load_horn(&files, &options))?.loaded;
    let mut warnings = Vec::new();
    let file = read_source(&arguments.script, &Disk, &mut session.pipeline.sources, &mut warnings);
    let file = file.map_err(|error| session.fail(error))?;
    session.report(&warnings)?;
    let text = session.pipeline.sources.get(file).map_or("", |file| &file.text);
    let show = |derivation: &Derivation, span: Span| {
        if arguments.show_steps {
            let step = format!(
                "Step {}: {}",
                derivation.steps().len(),
                session.pipeline.sources.slice(span)
            );
            let program = crate::ir::horn::Program { header: vec![step], ..derivation.program() };
            remark(&prolog::emit(&program));
        }
    };
    let (derivation, report) =
        script::run(&loaded, text, file, show).map_err(|error| session.fail(error))?;
    session.report(&report.notes())?;
    let program = match arguments.cps_style {
        Style::Flat => derivation.flat_program(),
        Style::Paper => derivation.program(),
    };
    session.write(arguments.output.as_deref(), prolog::emit(&program))
}
