//! Prolog to Prolog: what `--cps` costs in SWI-Prolog, and what `--specialise` and `--fuse` gain.

use crate::measure::{assert_agree, best, once, source, work, write};
use crate::native::{CLASSICS, classic};
use crate::systems::{command, compile, hornpipe, swipl};
use crate::table::{self, Ratios, figure, seconds};
use std::path::{Path, PathBuf};

const QUIET_PROLOG: [&str; 4] = ["--to", "prolog", "--allow", "warnings"];

pub fn continuations() {
    table::start(
        "Continuation-passing style in SWI-Prolog",
        &["Program", "Source", "`--cps`", "Ratio"],
    );
    let (mut ratios, options) = (Ratios::default(), [&QUIET_PROLOG[..], &["--cps"]].concat());
    for (name, _) in CLASSICS {
        let files = [classic(name), compile(&classic(name), "cps.pl", &options)];
        let [before, after] = files.map(|file| best(&mut swipl(&file, "main")));
        assert_agree(name, &[&before, &after]);
        table::row(name, [seconds(&before), seconds(&after), ratios.add(&after, &before)]);
    }
    table::at_most("Mean", ratios.mean(), 1.3);
    table::at_most("Most", ratios.most(), 2.5);
    let text = "loop(N) :- ( N =:= 0 -> true ; down(N, M), loop(M) ).
        down(N, M) :- less(N, K), M = K.  less(N, M) :- M is N - 1.";
    let looping =
        once(&mut swipl(&compile(&write("loop.pl", text), "cps.pl", &options), "loop(50000000)"));
    table::at_most("MB for a loop of 50 million rounds", looping.megabytes, 32.0);
}

/// The benchmarks that print, that name a module, or whose program is not in the folder `orig`.
const LEFT_OUT: [&str; 4] = ["partialevaluator", "processalgebra", "regexp1", "ng_unify"];

fn driver(goal: &str) -> String {
    let options = ["-q", "-f", "none", "-g", goal, "-t", "halt"];
    once(command("swipl", &options).arg(source("tests/bench/programs/dppd.pl"))).stdout
}

/// The hash of the answers, the inferences and the seconds of each program on the queries of `file`.
fn compare(file: &Path, programs: &[PathBuf; 3]) -> Vec<(String, f64, f64)> {
    let quoted = programs.each_ref().map(|program| format!("'{}'", program.display()));
    let lines = driver(&format!("compare_programs('{}', [{}])", file.display(), quoted.join(", ")));
    let figures = |line: &str| {
        let words: Vec<&str> = line.split(' ').collect();
        (words[0].to_owned(), words[1].parse().unwrap(), words[2].parse().unwrap())
    };
    lines.lines().map(figures).collect()
}

/// The DPPD library, from the folder `ecce_benchmarks` of ECCE, which `HORNPIPE_DPPD` names.
pub fn specialisation() {
    let Some(folder) = std::env::var_os("HORNPIPE_DPPD").map(PathBuf::from) else {
        return print!("\nHORNPIPE_DPPD names no folder, so specialisation is not measured.");
    };
    let columns = ["Benchmark", "Inferences", "Specialised", "Its time", "Fused", "Its time"];
    table::start("Specialisation and fusion", &columns);
    let mut files: Vec<PathBuf> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "bm"));
    files.sort();
    let (mut ratios, mut slowest): ([Ratios; 4], f64) = Default::default();
    for file in files {
        let name = file.file_stem().unwrap().to_str().unwrap();
        if LEFT_OUT.contains(&name) {
            continue;
        }
        let description = driver(&format!("describe('{}')", file.display()));
        let (program, goal) = description.trim().split_once('\n').unwrap();
        let program = folder.join(program.trim_start_matches('/'));
        let versions = [
            ("original", &[][..]),
            ("specialised", &["--specialise", goal]),
            ("fused", &["--fuse"]),
        ];
        let programs = versions.map(|(version, options)| {
            let output = work(&format!("{version}.pl"));
            let run = once(
                hornpipe("compile", &program, &QUIET_PROLOG).args(options).arg("-o").arg(&output),
            );
            slowest = slowest.max(run.seconds);
            output
        });
        let [original, specialised, fused] = &compare(&file, &programs)[..] else {
            panic!("{name}")
        };
        assert!(original.0 == specialised.0 && original.0 == fused.0, "{name}");
        let texts = programs.map(|program| std::fs::read(program).unwrap());
        let shares = [(specialised, &texts[1]), (fused, &texts[2])].map(|(new, text)| {
            // The same text takes the same time.
            if *text == texts[0] { [1.0; 2] } else { [new.1 / original.1, new.2 / original.2] }
        });
        let cells =
            ratios.iter_mut().zip(shares.concat()).map(|(ratios, share)| ratios.record(share));
        table::row(name, [format!("{}", original.1)].into_iter().chain(cells));
    }
    table::at_most("Specialised, the mean share of inferences", ratios[0].mean(), 0.333);
    table::at_most("The mean share of time", ratios[1].mean(), 0.5);
    table::at_most("The largest share of either", ratios[0].most().max(ratios[1].most()), 1.05);
    table::at_most(
        "Fused, the largest share of either",
        ratios[2].most().max(ratios[3].most()),
        1.05,
    );
    print!("\nThe slowest compilation takes {} seconds (target under 1).", figure(slowest));
}
