//! Start-up, build and compile times, memory in long loops, and calls from Rust.

use crate::measure::{best, once, source, work, write};
use crate::native::{classic, program};
use crate::systems::{build, command, hornpipe, swipl};
use crate::table::{self, figure, megabytes, seconds};

pub fn turnaround() {
    let lists = source("samples/paper/lists.pl");
    let facts: String = (0..100_000).map(|n| format!("edge(n{n}, n{}, {n}).\n", n / 2)).collect();
    table::start("Start-up and builds, on the clock", &["Command", "Seconds", "Target"]);
    let run = best(&mut hornpipe("run", &lists, &["-g", "app(X, Y, [1]), length(X, _)"]));
    table::row("`run`, a small goal", [figure(run.wall_seconds), "0.02".into()]);
    // This fills the cache.
    build(&program("rev"), &[]);
    let builds = [
        ("a small program", lists, 5),
        ("chat_parser", classic("chat_parser"), 60),
        ("2,500 clauses", write("large.pl", &clauses(2500)), 30),
        ("100,000 facts", write("facts.pl", &facts), 20),
    ];
    for (name, file, target) in builds {
        let built = once(hornpipe("build", &file, &["-o"]).arg(work("timed")));
        table::row(&format!("`build`, {name}"), [figure(built.wall_seconds), target.to_string()]);
    }
    let found = once(&mut command(work("timed"), &["-g", "edge(X, n7, 15)"]));
    assert_eq!(found.stdout, "X = n15\n");
}

pub fn garbage() {
    let file = source("tests/cases/limits/memory.pl");
    let (program, churn) = (build(&file, &[]), "churn(100000000, z, _)");
    table::start("100 million iterations that make garbage", &["Where", "Seconds", "MB"]);
    let mut most = 0.0_f64;
    for (name, mut command) in [
        ("Function tier", command(&program, &["-g", churn])),
        ("General tier", command(&program, &["-g", "weave(100000000)"])),
        ("Interpreter", hornpipe("run", &file, &["-g", churn])),
    ] {
        let run = once(&mut command);
        assert_eq!(run.stdout, "true\n");
        most = most.max(run.megabytes);
        table::row(name, [seconds(&run), megabytes(&run)]);
    }
    table::at_most("Most memory in MB", most, 64.0);
}

/// Half rules and half facts.
fn clauses(count: usize) -> String {
    let mut text = String::new();
    for n in 0..count / 4 {
        let step = if n == 0 { "Y = X".to_owned() } else { format!("walk{}([X], [Y])", n / 2) };
        text += &format!("walk{n}([], []) :- link{}(_, _).\n", n / 25);
        text += &format!("walk{n}([X|Xs], [Y|Ys]) :- {step}, walk{n}(Xs, Ys).\n");
    }
    text.extend((0..count / 2).map(|n| format!("link{}(n{n}, {n}).\n", n / 50)));
    text
}

pub fn compiling() {
    let columns = ["Clauses", "`compile --to curry`", "On the clock", "MB", "swipl loads them"];
    table::start("Compiling large programs", &columns);
    let [small, large] = [10_000, 100_000].map(|count| {
        let file = write("large.pl", &clauses(count));
        let ours = best(hornpipe("compile", &file, &["-o"]).arg(work("Large.curry")));
        let swi = best(&mut swipl(&file, "true"));
        let cells = [seconds(&ours), figure(ours.wall_seconds), megabytes(&ours), seconds(&swi)];
        table::row(&count.to_string(), cells);
        (ours, swi)
    });
    let speed_up = large.1.wall_seconds / large.0.wall_seconds;
    table::at_least("Speed-up over loading, on the clock", speed_up, 3.0);
    table::at_most("Growth for ten times the clauses", large.0.seconds / small.0.seconds, 15.0);
}

pub fn embedding() {
    let mut cargo = command(env!("CARGO"), &["build", "--release", "--examples"]);
    cargo.current_dir(source("samples/policy")).env("CARGO_TARGET_DIR", work("policy"));
    once(&mut cargo);
    let run = |calls: &str| best(&mut command(work("policy/release/examples/timing"), &[calls]));
    let (few, many) = (run("10000"), run("10000000"));
    let figures: Vec<f64> = many.stdout.lines().map(|line| line.parse().unwrap()).collect();
    println!("\n### Calls from Rust");
    table::at_most("Nanoseconds for a typed call", figures[0], 200.0);
    table::at_most("Microseconds to make and drop a `Program`", figures[1], 100.0);
    let [few, many] = [&few, &many].map(megabytes);
    print!("\nPeak memory: {few} MB after ten thousand calls, {many} MB after ten million.");
    let crowd = best(&mut std::process::Command::new(work("policy/release/examples/crowd")));
    crowd.stdout.lines().for_each(|line| print!("\n{line}."));
}
