//! `cargo run --example decide`

fn main() -> Result<(), hornpipe_runtime::Error> {
    println!("{}", policy::report()?.join("\n"));
    Ok(())
}
