//! Programs of today's kind beside SWI-Prolog, and work that must stay linear.

use crate::measure::{assert_agree, best, source};
use crate::systems::{build, command, hornpipe, printing, swipl};
use crate::table::{self, Ratios, megabytes, seconds};

pub fn programs() {
    let columns =
        ["Program", "Built", "MB", "`run`", "swipl -O", "MB", "swipl / built", "swipl / `run`"];
    table::start("Everyday programs", &columns);
    let folder = std::fs::read_dir(source("tests/bench/everyday")).unwrap();
    let mut files: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let [mut built_ratios, mut run_ratios, mut memory] = std::array::from_fn(|_| Ratios::default());
    for file in files {
        let (name, options) = (file.file_stem().unwrap().to_string_lossy(), ["-g", "bench(R)"]);
        let built = best(&mut command(build(&file, &[]), &options));
        let run = best(&mut hornpipe("run", &file, &options));
        let swi = best(&mut swipl(&file, &printing("bench(R)")));
        assert_agree(&name, &[&built, &run, &swi]);
        memory.record(built.megabytes.max(run.megabytes) / (2.0 * swi.megabytes + 32.0));
        let ours = [seconds(&built), megabytes(&built), seconds(&run)];
        let ratios = [built_ratios.add(&swi, &built), run_ratios.add(&swi, &run)];
        table::row(&name, ours.into_iter().chain([seconds(&swi), megabytes(&swi)]).chain(ratios));
    }
    table::at_least("Mean speed-up over SWI-Prolog", built_ratios.mean(), 5.0);
    table::at_least("Least", built_ratios.least(), 0.5);
    table::at_least("Mean speed-up of `run`", run_ratios.mean(), 1.5);
    table::at_most("Most memory against twice SWI-Prolog's plus 32 MB", memory.most(), 1.0);
}

pub fn scaling() {
    const CASES: [(&str, usize); 9] = [
        ("read", 100_000),
        ("atom_length", 100_000),
        ("sub_atom", 100_000),
        ("sub_string", 100_000),
        ("string_code", 100_000),
        ("inner_key", 50_000),
        ("findnsols", 100_000),
        ("atoms", 500_000),
        ("b_setval", 1_000_000),
    ];
    table::start("Ten times the input", &["Case", "Size", "Built", "Ten times", "MB", "Ratio"]);
    let (program, mut ratios) = (build(&crate::native::program("scaling"), &[]), Ratios::default());
    for (name, size) in CASES {
        let [small, large] = [size, 10 * size].map(|size| {
            best(&mut command(&program, &["-g", &format!("once(case({name}, {size}, R))")]))
        });
        let cells = [size.to_string(), seconds(&small), seconds(&large), megabytes(&large)];
        table::row(name, cells.into_iter().chain([ratios.add(&large, &small)]));
    }
    table::at_most("Most", ratios.most(), 15.0);
}
