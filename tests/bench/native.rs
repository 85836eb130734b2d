//! Native code and the interpreter beside GHC, SWI-Prolog and GNU Prolog.

use crate::measure::{Measure, assert_agree, best, once, source, work, write};
use crate::systems::{build, command, compile, gplc, hornpipe, printing, swipl};
use crate::table::{self, Ratios, megabytes, seconds};
use std::path::{Path, PathBuf};

pub const TABLE_1: [(&str, u32); 4] =
    [("rev", 4096), ("tak_int", 27), ("tak_peano", 27), ("ackermann", 9)];

pub fn program(name: &str) -> PathBuf {
    source(&format!("tests/bench/programs/{name}.pl"))
}

/// `bench(size, R)` in a built executable.
pub fn built(name: &str, size: u32, options: &[&str]) -> Measure {
    let goal = format!("bench({size}, R)");
    best(&mut command(build(&program(name), options), &["-g", &goal, "--limit", "1"]))
}

/// The same as plain Rust under `rustc -O`, with a `main` that reads the size.
fn plain(name: &str, size: u32) -> Measure {
    let options = ["--to", "rust", "--plain", "-g", &format!("bench({size}, R)")];
    let text = std::fs::read_to_string(compile(&program(name), "plain.rs", &options)).unwrap();
    let call = format!("bench({size})");
    assert!(text.contains(&call), "{text}");
    let text = text.replace(&call, "bench(std::env::args().nth(1).unwrap().parse().unwrap())");
    let mut rustc = command("rustc", &["--edition=2024", "-O", "-o"]);
    once(rustc.arg(work("plain")).arg(write("plain.rs", &text)));
    best(&mut command(work("plain"), &[size.to_string()]))
}

/// The same in SWI-Prolog and in GNU Prolog.
fn peers(name: &str, size: u32) -> [Measure; 2] {
    let goal = printing(&format!("bench({size}, R)"));
    [swipl(&program(name), &goal), gplc(&program(name), &goal)].map(|mut peer| best(&mut peer))
}

pub fn table_1() {
    let haskell = work("Table1");
    let mut ghc = command("ghc", &["-O2", "-outputdir"]);
    once(
        ghc.arg(work("ghc")).arg(source("tests/bench/programs/Table1.hs")).arg("-o").arg(&haskell),
    );
    let columns = [
        "Program",
        "Built",
        "MB",
        "`--plain`",
        "GHC -O2",
        "swipl -O",
        "gplc",
        "GHC / built",
        "GHC / plain",
    ];
    table::start("Hanus's Table 1", &columns);
    let (mut ratios, mut plain_ratios, mut memory) =
        (Ratios::default(), Ratios::default(), 0.0_f64);
    for (name, size) in TABLE_1 {
        let ghc = best(&mut command(&haskell, &[name, &size.to_string()]));
        let (ours, [swi, gnu]) = (built(name, size, &[]), peers(name, size));
        let plain = plain(name, size);
        assert_agree(name, &[&ours, &plain, &ghc, &swi, &gnu]);
        memory = memory.max(ours.megabytes);
        let times = [&plain, &ghc, &swi, &gnu].map(seconds);
        let cells = [seconds(&ours), megabytes(&ours)].into_iter().chain(times);
        table::row(
            &format!("{name} {size}"),
            cells.chain([ratios.add(&ghc, &ours), plain_ratios.add(&ghc, &plain)]),
        );
    }
    table::at_least("Mean speed-up over GHC", ratios.mean(), 5.0);
    table::at_least("Least", ratios.least(), 2.5);
    table::at_most("Most memory in MB", memory, 64.0);
    table::at_least("Mean speed-up of `--plain`", plain_ratios.mean(), 3.0);
}

pub fn deterministic() {
    let programs = [
        ("fib", 32),
        ("collatz", 50_000),
        ("sorts", 200_000),
        ("trees", 100),
        ("tree", 300_000),
        ("mandelbrot", 300),
    ];
    let columns = ["Program", "Built", "MB", "swipl -O", "MB", "swipl / built"];
    table::start("Other deterministic programs", &columns);
    let mut ratios = Ratios::default();
    for (name, size) in programs {
        let goal = printing(&format!("bench({size}, R)"));
        let (ours, swi) = (built(name, size, &[]), best(&mut swipl(&program(name), &goal)));
        assert_agree(name, &[&ours, &swi]);
        let cells = [&ours, &swi].into_iter().flat_map(|run| [seconds(run), megabytes(run)]);
        table::row(&format!("{name} {size}"), cells.chain([ratios.add(&swi, &ours)]));
    }
    table::at_least("Least speed-up over SWI-Prolog", ratios.least(), 8.0);
}

/// The classic programs, with how often each runs.
pub const CLASSICS: [(&str, u32); 13] = [
    ("boyer", 30),
    ("browse", 30),
    ("chat_parser", 100),
    ("crypt", 2000),
    ("ham", 30),
    ("meta_qsort", 2000),
    ("nand", 800),
    ("poly_10", 300),
    ("qsort", 20_000),
    ("query", 3000),
    ("reducer", 400),
    ("sendmore", 100),
    ("zebra", 300),
];

/// A classic program with a `main` that shows its result once and then repeats it quietly. It
/// comes from the folder that `HORNPIPE_CLASSICS` names, or from Debian's `gprolog-doc`.
pub fn classic(name: &str) -> PathBuf {
    let folder = std::env::var_os("HORNPIPE_CLASSICS")
        .unwrap_or_else(|| "/usr/share/doc/gprolog-doc/examples/ExamplesPl".into());
    let text = std::fs::read(Path::new(&folder).join(format!("{name}.pl"))).unwrap();
    let mut text = String::from_utf8_lossy(&text).replace(":- include(common).", "");
    if name == "chat_parser" {
        // SWI-Prolog would run its own string/1 there, and parse nothing.
        text = text.replace("string(", "sample_sentence(");
    }
    let quiet = if name == "query" { "fail" } else { "false" };
    let count = CLASSICS.iter().find(|(own, _)| *own == name).unwrap().1;
    let main = format!(
        "main :- ( benchmark(true) -> true ; true ), between(1, {count}, _), once(benchmark({quiet})), fail.
         main :- write(done), nl."
    );
    write(&format!("{name}.pl"), &format!("{text}\n{main}\n"))
}

pub fn classics() {
    let columns = ["Program", "Built", "`run`", "swipl -O", "gplc"];
    let ratios = ["swipl / built", "gplc / built", "`run` / swipl"];
    table::start("The classic suite", &[&columns[..], &ratios].concat());
    let report = |name: &str, runs: [Measure; 4], ratios: &mut [Ratios; 3]| {
        let [ours, run, swi, gnu] = &runs;
        assert_agree(name, &[ours, run, swi]);
        let pairs = ratios.iter_mut().zip([(swi, ours), (gnu, ours), (run, swi)]);
        let cells = pairs.map(|(ratios, (slow, fast))| ratios.add(slow, fast));
        table::row(name, runs.iter().map(seconds).chain(cells));
    };
    let mut ratios: [Ratios; 3] = Default::default();
    for (name, count) in CLASSICS {
        let file = classic(name);
        let ours = std::process::Command::new(build(&file, &[]));
        let commands =
            [ours, hornpipe("run", &file, &[]), swipl(&file, "main"), gplc(&file, "main")];
        report(&format!("{name} × {count}"), commands.map(|mut each| best(&mut each)), &mut ratios);
    }
    for (name, size) in [("queens", 11), ("tree", 300_000)] {
        let goal = format!("bench({size}, R)");
        let run = best(&mut hornpipe("run", &program(name), &["-g", &goal, "--limit", "1"]));
        let [swi, gnu] = peers(name, size);
        let runs = [built(name, size, &[]), run, swi, gnu];
        report(&format!("{name} {size}"), runs, &mut Default::default());
    }
    table::at_least("Over the first 13, the mean speed-up over SWI-Prolog", ratios[0].mean(), 10.0);
    table::at_least("Least", ratios[0].least(), 4.0);
    table::at_least("Mean speed-up over GNU Prolog", ratios[1].mean(), 2.0);
    table::at_most("Mean time of `run` against SWI-Prolog", ratios[2].mean(), 1.5);
    table::at_most("Most", ratios[2].most(), 1.5);
}
