//! `hornpipe run`, with a file for each engine.

mod arguments;
mod equational;
mod guarded;
mod kl1;
mod resolution;
mod rewrite;

pub use arguments::Arguments;

use super::exit::Outcome;
use super::session::Session;
use crate::driver::Language;
use arguments::Engine;

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let checks_loops =
        arguments.engine == Some(Engine::Completion) || arguments.loop_check.is_some();
    match session.language(&arguments.files)? {
        Language::Prolog if !checks_loops => resolution::run(arguments, session),
        Language::Prolog | Language::Rewrite => rewrite::run(arguments, session),
        Language::Equations | Language::Cluster => equational::run(arguments, session),
        Language::Kl1 => kl1::run(arguments, session),
        Language::Guarded => guarded::run(arguments, session),
    }
}
