//! `hornpipe explain`.

use super::exit::Outcome;
use super::flags::Transformation;
use super::session::Session;
use crate::driver::{Target, codes, explain};
use crate::ir::diagnostic::Diagnostic;
use std::path::PathBuf;

/// Show what the analyses find out about each predicate, and why
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe explain samples/paper/peano.pl ackermann/3")]
pub struct Arguments {
    /// The program; `-` is standard input
    #[arg(required_unless_present = "code")]
    file: Option<PathBuf>,
    /// The one predicate to explain
    #[arg(value_name = "NAME/ARITY")]
    predicate: Option<String>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Say what a diagnostic means, with an example and its cure
    #[arg(long, value_name = "CODE", conflicts_with = "file")]
    code: Option<String>,
    #[command(flatten)]
    transformation: Transformation,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For reading
    Text,
    /// The definitional trees, for Graphviz
    Dot,
    /// For other programs
    Json,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    if let Some(code) = &arguments.code {
        return session.write(None, codes::explanation(code).map_err(|error| session.fail(error))?);
    }
    let (files, options) =
        (arguments.file.as_slice(), arguments.transformation.options(Target::Curry, None));
    let program = session.drive(|pipeline| pipeline.load_horn(files, &options))?.loaded.program;
    let is_wanted = |key: &crate::ir::horn::PredicateKey| {
        let spellings =
            [key.to_string(), format!("{}/{}", key.name, key.arity), key.name.to_string()];
        arguments.predicate.as_ref().is_none_or(|wanted| spellings.contains(wanted))
    };
    let wanted: Vec<usize> = program
        .predicates
        .keys()
        .zip(0..)
        .filter(|(key, _)| is_wanted(key))
        .map(|(_, n)| n)
        .collect();
    if let (Some(name), []) = (&arguments.predicate, &wanted[..]) {
        let error =
            Diagnostic::error("undefined-predicate", format!("the program does not define {name}"));
        return Err(session.fail(error.help("without NAME/ARITY, every predicate is explained")));
    }
    let options = options.passes.functional();
    let reports = explain::reports(&program, &wanted, &options)
        .map_err(|errors| session.fail_all(&errors))?;
    let text = match arguments.format {
        Format::Text => explain::text(&reports),
        Format::Dot => explain::dot(&reports),
        Format::Json => explain::json(&reports),
    };
    session.write(None, text)
}
