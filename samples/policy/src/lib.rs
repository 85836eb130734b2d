//! An access policy whose rules are Prolog, compiled to Rust by `build.rs`.

use hornpipe_runtime::{Error, Term};

hornpipe_runtime::include_prolog!(pub rules);

/// The policy with these users' roles, and a clock that gives the hour.
pub fn policy(
    roles: &[(&str, &str)],
    clock: impl Fn() -> i64 + Send + 'static,
) -> Result<rules::Program, Error> {
    let mut program = rules::Program::new();
    program.define_foreign("hour", 1, move |_| Ok(Some(vec![Term::Int(clock())])))?;
    for &(user, role) in roles {
        program.assert(&Term::compound("has_role", [Term::atom(user), Term::atom(role)]))?;
    }
    Ok(program)
}
