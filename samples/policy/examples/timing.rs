//! `cargo run --release --example timing CALLS` prints the nanoseconds that a typed call takes,
//! and the microseconds that it takes to make and drop a `Program`.

use policy::rules::Program;
use std::hint::black_box;
use std::time::Instant;

const PROGRAMS: u32 = 2000;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let calls: u32 = std::env::args().nth(1).map_or(Ok(1_000_000), |count| count.parse())?;
    let (mut program, start) = (Program::new(), Instant::now());
    for level in (0..calls).map(i64::from) {
        assert_eq!(program.quota(black_box(level))?, (1000 * level).max(100));
    }
    println!("{}", start.elapsed().as_secs_f64() * 1e9 / f64::from(calls));
    let start = Instant::now();
    (0..PROGRAMS).for_each(|_| drop(black_box(Program::new())));
    println!("{}", start.elapsed().as_secs_f64() * 1e6 / f64::from(PROGRAMS));
    Ok(())
}
