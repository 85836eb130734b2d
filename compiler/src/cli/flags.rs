//! The flags that several commands share, and which flags apply to what.

use super::exit::Outcome;
use super::session::Session;
use crate::driver::{Options, Passes, Pipeline, Step, Target};
use crate::ir::diagnostic::Diagnostic;
use crate::passes::functional::Transform;
use clap::parser::ValueSource;
use clap::{ArgMatches, Command};
use hornpipe_runtime::Settings;
use std::path::PathBuf;

/// The flags of every command that transforms a program.
#[derive(clap::Args)]
pub struct Transformation {
    #[command(flatten)]
    pub passes: Passes,
    /// Write the `derive` script that --fuse found
    #[arg(long, value_name = "PATH", requires = "fuse", help_heading = "Transformation")]
    fuse_script: Option<PathBuf>,
}

impl Transformation {
    /// The driver's options for these flags.
    pub fn options(&self, target: Target, goal: Option<&str>) -> Options {
        let (passes, goal) = (self.passes.clone(), goal.map(String::from));
        Options { target, goal, passes, ..Options::default() }
    }

    /// Runs stages that include the passes, and writes what those leave besides the program.
    pub fn drive<T>(
        &self,
        session: &mut Session,
        stages: impl FnOnce(&mut Pipeline) -> Step<T>,
    ) -> Outcome<T> {
        let outcome = session.drive(stages);
        if let (Some(path), Some(script)) = (&self.fuse_script, &session.pipeline.fuse_script) {
            session.write(Some(path), script)?;
        }
        outcome
    }
}

/// The flags that limit a machine.
#[derive(clap::Args)]
pub struct Limits {
    /// Raise `resource_error` when the stacks take more than SIZE
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = Settings::parse_size)]
    pub memory_limit: usize,
    /// Stop with exit status 3 after N steps
    #[arg(long, value_name = "N")]
    pub step_limit: Option<u64>,
    /// Collect garbage at nearly every step, to test the collector
    #[arg(long, hide = true)]
    collect_often: bool,
}

impl Limits {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.memory_limit = self.memory_limit;
        settings.step_limit = self.step_limit;
        settings.collect_often = self.collect_often;
        settings
    }

    /// An engine with these limits that interprets `program`.
    pub fn engine(
        &self,
        program: &crate::ir::horn::Program,
        session: &Session,
    ) -> Outcome<hornpipe_runtime::Engine> {
        let mut engine = crate::engines::interpreter::engine(program, self.settings())
            .map_err(|error| session.fail(Diagnostic::error("load", error.to_string())))?;
        engine.set_library_path(&session.pipeline.library_path);
        Ok(engine)
    }
}

/// The long names of the subcommand's own options that the user typed.
pub fn given(command: &Command, matches: &ArgMatches) -> Vec<String> {
    let Some((name, matches)) = matches.subcommand() else { return Vec::new() };
    let options = command.find_subcommand(name).into_iter().flat_map(Command::get_arguments);
    options
        .filter(|option| !option.is_global_set())
        .filter(|option| option.get_long().is_some() || option.is_last_set())
        .filter(|option| {
            matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine)
        })
        .map(|option| option.get_long().unwrap_or_default().to_owned())
        .collect()
}

/// Why a flag changes nothing under these options, and what comes nearest to its meaning.
fn why_idle(flag: &str, options: &Options) -> Option<(&'static str, &'static str)> {
    const NOT_CURRY: &str = "it is for the Curry target";
    let transform = options.passes.transform;
    let is_curry = options.target == Target::Curry;
    let is_lazy = transform.map_or(is_curry, |chosen| chosen == Transform::Demand);
    Some(match flag {
        "plain" if options.target != Target::Rust => {
            ("it is for the Rust target", "add `--to rust`")
        }
        "transform" if options.plain && is_lazy && !is_curry => {
            ("plain Rust evaluates every call", "leave out `--plain`")
        }
        "assume-total" if !is_lazy => ("every call is evaluated", "add `--transform demand`"),
        "no-infer" if is_curry && transform == Some(Transform::Conservative) => {
            ("`conservative` makes no functions", "use `--transform functional`")
        }
        _ if is_curry => return None,
        "no-infer" if !is_lazy => ("only `demand` uses results here", "add `--transform demand`"),
        "conservative" | "transform" if transform == Some(Transform::Conservative) => (
            "`conservative` and `functional` differ only in Curry",
            "this target already keeps Prolog's meaning, as both do",
        ),
        "nodemand" => (NOT_CURRY, "this target evaluates every call unless `demand` is chosen"),
        "skip-untranslatable" => (NOT_CURRY, "this target takes every predicate"),
        "failfuncs" => (NOT_CURRY, "to have every call evaluated, leave out `--transform demand`"),
        "nowarn" => (NOT_CURRY, "`--allow warnings` turns off Hornpipe's own warnings"),
        "no-inline" | "nolists" | "set-functions" | "anyresult" => (NOT_CURRY, "add `--to curry`"),
        _ => return None,
    })
}

/// Notes each flag that was given and has no effect. `run` and `build` count as the Rust target.
pub fn note_idle(options: &Options, session: &Session) -> Outcome {
    let notes = session.given.iter().filter_map(|flag| {
        let (reason, help) = why_idle(flag, options)?;
        Some(
            Diagnostic::note("no-effect", format!("`--{flag}` has no effect: {reason}")).help(help),
        )
    });
    session.report(&notes.collect::<Vec<_>>())
}
