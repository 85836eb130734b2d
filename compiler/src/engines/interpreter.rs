//! Loading a program into the runtime's interpreter.

use crate::ir::horn::{Moment, Program};
use hornpipe_runtime::{Engine, Error, Settings};

impl From<Moment> for hornpipe_runtime::Moment {
    fn from(moment: Moment) -> hornpipe_runtime::Moment {
        match moment {
            Moment::Load => hornpipe_runtime::Moment::Load,
            Moment::Initialization => hornpipe_runtime::Moment::Initialization,
            Moment::Main => hornpipe_runtime::Moment::Main,
        }
    }
}

/// An engine that interprets `program`. Its directives run before its first query.
///
/// ```
/// let loaded = hornpipe::load::load_text("colour(red). colour(green).");
/// let mut engine = hornpipe::interpret::engine(&loaded.program, Default::default())?;
/// assert_eq!(engine.query("colour(C)").count(), 2);
/// # Ok::<(), hornpipe_runtime::Error>(())
/// ```
///
/// # Errors
/// The program does not fit the memory limit, or redefines one of ISO's predicates.
pub fn engine(program: &Program, settings: Settings) -> Result<Engine, Error> {
    let mut engine = Engine::with_settings(settings);
    for (key, predicate) in &program.predicates {
        let clauses = predicate.clauses.iter().map(|clause| clause.to_term());
        engine.define(&key.name, key.arity, predicate.dynamic, clauses)?;
    }
    for directive in &program.directives {
        engine.add_directive(directive.moment.into(), directive.query.goal.to_term());
    }
    Ok(engine)
}
