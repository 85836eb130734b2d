//! `hornpipe explain`.

use super::exit::Outcome;
use super::flags::Transformation;
use super::session::Session;
use crate::driver::{Target, codes, explain};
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
    /// Leave out what concerns only other targets
    #[arg(long, value_enum, value_name = "TARGET")]
    to: Option<Target>,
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
    let target = arguments.to.unwrap_or_default();
    let options = arguments.transformation.options(target, None);
    let reports = arguments.transformation.drive(session, |pipeline| {
        let (files, wanted) = (arguments.file.as_slice(), arguments.predicate.as_deref());
        pipeline.explain(files, &options, arguments.to, wanted)
    })?;
    let text = match arguments.format {
        Format::Text => explain::text(&reports),
        Format::Dot => explain::dot(&reports),
        Format::Json => explain::json(&reports),
    };
    session.write(None, text)
}
