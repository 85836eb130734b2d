//! An access policy whose rules are Prolog, compiled to Rust by `build.rs`.

use hornpipe_runtime::{Error, Term};
use rules::Action;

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

/// What the policy says of a few requests at ten in the evening.
pub fn report() -> Result<Vec<String>, Error> {
    let mut program = policy(&[("ada", "admin"), ("bo", "reader")], || 22)?;
    program.assert_text("owns(bo, notes)")?;
    let roles: Vec<String> = program.role("ada").collect::<Result<_, _>>()?;
    let mut lines = vec![format!("ada is {}", roles.join(", "))];
    for (user, action, document) in [
        ("ada", Action::Edit, "plan"),
        ("ada", Action::Delete, "plan"),
        ("bo", Action::Edit, "plan"),
        ("bo", Action::Edit, "notes"),
    ] {
        let decision = program.decide(user, &action, document)?;
        lines.push(format!("{user} {action:?} {document}: {decision:?}"));
    }
    Ok(lines)
}
