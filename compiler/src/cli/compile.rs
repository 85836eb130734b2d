//! `hornpipe compile`.

use super::exit::Outcome;
use super::flags::{self, Transformation};
use super::session::Session;
use crate::driver::{CurryOptions, Language, Options, Target};
use crate::passes::functional::Transform;
use std::path::PathBuf;

/// Translate a program to another language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe compile lists.pl --to prolog -o out.pl")]
pub struct Arguments {
    /// The program's files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The language to write
    #[arg(long, value_enum, default_value = "curry", value_name = "TARGET")]
    to: Target,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// A goal for the output to run
    #[arg(short, long, allow_hyphen_values = true)]
    goal: Option<String>,
    /// Also write a rule for Make or Ninja that lists every file read
    #[arg(long, value_name = "PATH", requires = "output")]
    depfile: Option<PathBuf>,
    /// With `--to rust`: write ordinary typed Rust, which needs no runtime
    #[arg(long)]
    plain: bool,
    /// Print the program as it is after this pass, and stop. An unknown name lists the passes
    #[arg(long, value_name = "PASS")]
    dump_after: Option<String>,
    #[command(flatten)]
    transformation: Transformation,
    #[command(flatten)]
    curry: CurryOptions,
    /// The same as `--transform conservative`
    #[arg(short, long, conflicts_with_all = ["transform", "nodemand"], help_heading = "Curry")]
    conservative: bool,
    /// The same as `--transform functional`
    #[arg(long, conflicts_with = "transform", help_heading = "Curry")]
    nodemand: bool,
    /// Accepted for pl2curry's sake: any argument can always be a result
    #[arg(long, help_heading = "Curry")]
    anyresult: bool,
    /// Print errors alone
    #[arg(short, long, help_heading = "Diagnostics")]
    quiet: bool,
    /// With `--to nghc`: unfold N times
    #[arg(long, value_name = "N", help_heading = "Guarded programs")]
    unfold: Option<usize>,
    /// Stop with exit status 3 if an unfolding has more than N clauses [default: 10000]
    #[arg(long, value_name = "N", requires = "unfold", help_heading = "Guarded programs")]
    max_clauses: Option<usize>,
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = Options {
            output: self.output.clone(),
            curry: self.curry.clone(),
            plain: self.plain,
            unfold: self.unfold,
            max_clauses: self.max_clauses,
            dump_after: self.dump_after.clone(),
            ..self.transformation.options(self.to, self.goal.as_deref())
        };
        if self.conservative {
            options.passes.transform = Some(Transform::Conservative);
        } else if self.nodemand {
            options.passes.transform = Some(Transform::Functional);
        }
        options
    }
}

/// Refuses the flags that mean nothing for this language and target, or notes that they are idle.
fn check_flags(language: Language, options: &Options, session: &Session) -> Outcome {
    let (own, subject): (&[&str], _) = match (language, options.target) {
        (Language::Guarded, Target::Prolog) => (&["goal"], "a guarded program as Prolog"),
        (Language::Guarded | Language::Kl1, Target::Rust) => {
            (&["goal"], "a guarded program as Rust")
        }
        (_, Target::Nghc) => (&["unfold", "max-clauses"], "`--to nghc`"),
        (_, Target::Cluster) => (&["quiet"], "`--to cluster`"),
        (_, Target::Rewrite) => (&["goal"], "`--to rewrite`"),
        _ => {
            session.refuse(&["unfold"], "this target")?;
            return flags::note_idle(options, session);
        }
    };
    session.accept_only(&[&["to", "output", "depfile"], own].concat(), subject)
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    if arguments.quiet {
        session.pipeline.warnings.allow.push("warnings".into());
    }
    let (files, options) = (&arguments.files, arguments.options());
    check_flags(session.language(files)?, &options, session)?;
    let text =
        arguments.transformation.drive(session, |pipeline| pipeline.compile(files, &options))?;
    session.write(arguments.output.as_deref(), text)?;
    match (&arguments.depfile, &arguments.output) {
        (Some(depfile), Some(output)) => session.write_depfile(depfile, output),
        _ => Ok(()),
    }
}
