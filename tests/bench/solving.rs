//! Constraints and tabling beside SWI-Prolog, and `#=` beside `is`.

use crate::measure::{assert_agree, best, source, write};
use crate::systems::{build, command, printing, swipl};
use crate::table::{self, Ratios, megabytes, seconds};

fn beside_swi_prolog(title: &str, folder: &str, names: &[&str], speed_up: f64) {
    table::start(title, &["Program", "Built", "MB", "swipl -O", "MB", "swipl / built"]);
    let (mut ratios, mut memory) = (Ratios::default(), Ratios::default());
    for name in names {
        let (file, options) =
            (source(&format!("tests/bench/{folder}/{name}.pl")), ["-g", "bench(R)"]);
        let ours = best(&mut command(build(&file, &[]), &options));
        let swi = best(&mut swipl(&file, &printing("bench(R)")));
        assert_agree(name, &[&ours, &swi]);
        memory.record(ours.megabytes / swi.megabytes);
        let cells = [seconds(&ours), megabytes(&ours), seconds(&swi), megabytes(&swi)];
        table::row(name, cells.into_iter().chain([ratios.add(&swi, &ours)]));
    }
    table::at_least("Mean speed-up over SWI-Prolog", ratios.mean(), speed_up);
    table::at_least("Least", ratios.least(), 1.0);
    table::at_most("Most memory against SWI-Prolog", memory.most(), 2.0);
}

pub fn constraints() {
    let names = ["queens", "sudoku", "cryptarithm", "magic", "golomb", "schedule"];
    beside_swi_prolog("Constraints", "constraints", &names, 10.0);
}

pub fn tabling() {
    let names = ["closure", "generation", "knapsack", "shortest", "grammar"];
    beside_swi_prolog("Tabling", "tabling", &names, 3.0);
}

/// Programs with `is` and comparisons, and the same with each of those as a constraint.
pub fn arithmetic() {
    const RELATIONS: [(&str, &str); 7] = [
        (" is ", " #= "),
        (" =:= ", " #= "),
        (" =\\= ", " #\\= "),
        (" < ", " #< "),
        (" > ", " #> "),
        (" =< ", " #=< "),
        (" >= ", " #>= "),
    ];
    table::start("Constraints as arithmetic", &["Program", "With `is`", "With `#=`", "Ratio"]);
    let mut ratios = Ratios::default();
    for (name, size) in [("fib", 36), ("collatz", 300_000), ("tak_int", 30)] {
        let file = crate::native::program(name);
        let text = std::fs::read_to_string(&file).unwrap();
        let text = RELATIONS.iter().fold(text, |text, (old, new)| text.replace(old, new));
        let constrained =
            write(&format!("{name}_fd.pl"), &format!(":- use_module(library(clpfd)).\n{text}"));
        let options = ["-g", &format!("bench({size}, R)"), "--limit", "1"];
        let [plain, ours] =
            [file, constrained].map(|own| best(&mut command(build(&own, &[]), &options)));
        assert_agree(name, &[&plain, &ours]);
        table::row(
            &format!("{name} {size}"),
            [seconds(&plain), seconds(&ours), ratios.add(&ours, &plain)],
        );
    }
    table::at_most("Most", ratios.most(), 1.5);
}
