//! `--transform demand`: what it costs, and what it gains over Prolog and over Curry.

use crate::measure::{Measure, assert_agree, best, source, write};
use crate::native::{TABLE_1, built, program};
use crate::systems::{build, command, compile, printing, swipl};
use crate::table::{self, Ratios, figure, seconds};
use std::path::Path;

const DEMAND: [&str; 2] = ["--transform", "demand"];

pub fn cost() {
    table::start("The cost of `demand`", &["Program", "Built", "With `demand`", "Ratio"]);
    let mut ratios = Ratios::default();
    for (name, size) in TABLE_1 {
        let (strict, lazy) = (built(name, size, &[]), built(name, size, &DEMAND));
        assert_agree(name, &[&strict, &lazy]);
        table::row(name, [seconds(&strict), seconds(&lazy), ratios.add(&lazy, &strict)]);
    }
    table::at_most("Most", ratios.most(), 2.0);
    let sorted = built("permsort", 17, &DEMAND);
    assert_eq!(sorted.stdout, format!("R = {:?}\n", Vec::from_iter(1..=17)).replace(", ", ","));
    table::at_most("Seconds for permutation sort of 17 elements", sorted.seconds, 1.0);
    let swi = best(&mut swipl(&program("permsort"), &printing("bench(10, R)")));
    print!("\nSWI-Prolog takes {} for 10.", seconds(&swi));
}

fn sprite(file: &Path, goal: &str) -> Measure {
    let tools = std::env::var("HORNPIPE_CURRY_BIN").expect("HORNPIPE_CURRY_BIN names the tools");
    let module = compile(file, "Search.curry", &["-g", goal]);
    let mut sprite = command(Path::new(&tools).join("sprite-exec"), &[&module]);
    sprite.env("PATH", format!("{tools}:{}", std::env::var("PATH").unwrap()));
    // The first run also compiles the module; later ones find that in Sprite's cache.
    crate::measure::once(sprite.current_dir(module.parent().unwrap()));
    best(&mut sprite)
}

/// Each search is run in both systems, and again at a trivial size to take their start-up off.
pub fn search() {
    let read = |path: &str| std::fs::read_to_string(source(path)).unwrap();
    let sample = read("samples/demand/search.pl");
    let pure = sample.lines().filter(|line| !line.starts_with("main"));
    let text = pure.collect::<Vec<&str>>().join("\n") + &read("tests/bench/programs/searches.pl");
    let file = write("searches.pl", &text);
    let program = build(&file, &DEMAND);
    let columns = ["Search", "Answers", "Built", "sprite-exec", "sprite-exec / built"];
    table::start("Searches beside Curry, without start-up", &columns);
    let mut ratios = Ratios::default();
    for (name, size) in [
        ("duplicates", 400),
        ("sums", 140),
        ("prefix", 8000),
        ("shapes", 11),
        ("parses", 100_000),
        ("sorts", 15),
    ] {
        let goal = |size: u32| format!("{name}({size})");
        let ours = |size| best(&mut command(&program, &["-g", &goal(size)]));
        let [ours, curry] =
            [(ours(size), ours(2)), (sprite(&file, &goal(size)), sprite(&file, &goal(2)))]
                .map(|(whole, start)| Measure { seconds: whole.seconds - start.seconds, ..whole });
        let answers = ours.stdout.lines().count();
        assert_eq!(answers, curry.stdout.lines().count(), "{name}");
        let cells = [answers.to_string(), figure(ours.seconds), figure(curry.seconds)];
        table::row(&goal(size), cells.into_iter().chain([ratios.add(&curry, &ours)]));
    }
    table::at_least("Mean speed-up over Sprite", ratios.mean(), 20.0);
    table::at_least("Least", ratios.least(), 20.0);
}
