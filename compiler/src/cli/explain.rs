//! `hornpipe explain`.

use super::{Outcome, Session};
use crate::driver::explain;
use crate::ir::diagnostic::Diagnostic;
use crate::passes::functional::Transform;
use std::path::PathBuf;

/// Show what the analyses find out about each predicate, and why
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe explain samples/paper/peano.pl ackermann/3")]
pub struct Arguments {
    /// The program; `-` is standard input
    file: PathBuf,
    /// The one predicate to explain
    #[arg(value_name = "NAME/ARITY")]
    predicate: Option<String>,
    /// The form of the report
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    transformation: super::curry::Transformation,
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
    let program = session.job(std::slice::from_ref(&arguments.file), None, false)?.loaded.program;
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
    let options = arguments.transformation.options(Transform::Demand);
    let reports = explain::reports(&program, &wanted, &options)
        .map_err(|errors| session.fail_all(&errors))?;
    let text = match arguments.format {
        Format::Text => explain::text(&reports),
        Format::Dot => explain::dot(&reports),
        Format::Json => explain::json(&reports),
    };
    session.write(None, text)
}
