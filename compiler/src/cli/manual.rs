//! `hornpipe completions` and `hornpipe man`, both made from the definition of the command line.

use super::exit::Outcome;
use super::session::Session;
use crate::ir::diagnostic::Diagnostic;
use clap::Command;
use clap_mangen::Man as Page;
use std::io;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(hornpipe completions bash)")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe man | man -l -")]
pub struct Man {}

pub fn completions(arguments: &Completions, mut command: Command, session: &Session) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "hornpipe", &mut script);
    session.write(None, script)
}

pub fn man(command: Command, session: &Session) -> Outcome {
    let page = page(command)
        .map_err(|error| session.fail(Diagnostic::error("output", error.to_string())))?;
    session.write(None, page)
}

/// One page: the overview, then a section with the options of each command.
fn page(command: Command) -> io::Result<String> {
    let command = command.disable_help_subcommand(true);
    let mut page = Vec::new();
    Page::new(command.clone()).render(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned();
    for subcommand in command.get_subcommands() {
        let mut options = Vec::new();
        Page::new(subcommand.clone()).render_options_section(&mut options)?;
        let heading = format!(".SH \"HORNPIPE {}\"", subcommand.get_name().to_uppercase());
        page += &String::from_utf8_lossy(&options).replace(".SH OPTIONS", &heading);
    }
    Ok(page)
}
