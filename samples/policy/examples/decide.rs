//! `cargo run --example decide`

use policy::rules::Action;

fn main() -> Result<(), hornpipe_runtime::Error> {
    let mut program = policy::policy(&[("ada", "admin"), ("bo", "reader")], || 22)?;
    program.assert_text("owns(bo, notes)")?;
    let roles: Vec<String> = program.role("ada").collect::<Result<_, _>>()?;
    println!("ada is {}", roles.join(", "));
    for (user, action, document) in [
        ("ada", Action::Edit, "plan"),
        ("ada", Action::Delete, "plan"),
        ("bo", Action::Edit, "plan"),
        ("bo", Action::Edit, "notes"),
    ] {
        println!("{user} {action:?} {document}: {:?}", program.decide(user, &action, document)?);
    }
    Ok(())
}
