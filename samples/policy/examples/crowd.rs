//! `cargo run --release --example crowd` prints what a clone of a large `Program` takes, and the
//! memory of ten thousand small ones.

use hornpipe_runtime::Term;
use policy::rules::Program;
use std::time::Instant;

const PROGRAMS: usize = 10_000;
const FACTS: usize = 100_000;

/// The memory that the process has touched, page tables included, where Linux tells it.
fn megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let field = |name| status.split(name).nth(1)?.split_whitespace().next()?.parse::<u64>().ok();
    Some((field("VmRSS:")? + field("VmPTE:")?) / 1024)
}

fn main() -> Result<(), hornpipe_runtime::Error> {
    let mut crowd = Vec::new();
    for _ in 0..PROGRAMS {
        let mut program = policy::policy(&[("ada", "admin")], || 12)?;
        assert_eq!(program.role("ada").count(), 3);
        crowd.push(program);
    }
    println!("{} MB for {PROGRAMS} programs", megabytes().unwrap_or_default());
    drop(crowd);

    let mut large = Program::new();
    for user in 0..FACTS {
        large
            .assert(&Term::compound("has_role", [format!("user{user}").into(), "editor".into()]))?;
    }
    assert_eq!(large.role("user7").count(), 2);
    let start = Instant::now();
    let mut copies = vec![large; 101];
    println!("{} µs for a clone with {FACTS} facts", start.elapsed().as_micros() / 100);
    assert!(copies.iter_mut().all(|copy| copy.role("user99999").count() == 2));
    Ok(())
}
