//! The four smaller papers: derivations, rewriting, completion and guarded clauses.

use crate::measure::{Measure, assert_agree, best, once, source, write};
use crate::systems::{build, command, compile, hornpipe, printing, swipl};
use crate::table::{self, Ratios, figure, megabytes, seconds};
use std::collections::BTreeSet;
use std::fs;

pub fn derivations() {
    let cases = [
        ("deepest", "random_tree(50000, 500, leaves, T), all_deepest(T, _)", 5.2),
        ("flipcheck", "random_tree(10000, 500, inner, T), flipcheck(T, _)", 1.0),
        ("treesum", "random_tree(10000, 500, leaves, T), treesum(T, _)", 9.2),
        ("regexpr", "random_string(50000, S), match(S, _)", 1.8),
        ("maxmark", "(successors(700, N), random_rows(1000, 800, L)), mmark(N, L, _)", 1.8),
    ];
    let columns = ["Program", "Initial", "Derived", "Speed-up", "In the paper"];
    table::start("Derived programs in SWI-Prolog", &columns);
    let inputs = fs::read_to_string(source("tests/bench/programs/inputs.pl")).unwrap();
    for (name, arguments, paper) in cases {
        let file = source(&format!("samples/goals/{name}.pl"));
        let derived = once(hornpipe("derive", &file, &[]).arg(file.with_extension("script")));
        let [before, after] = [fs::read_to_string(&file).unwrap(), derived.stdout].map(|text| {
            let run = once(&mut swipl(
                &write("derived.pl", &(text + &inputs)),
                &format!("timed({arguments})"),
            ));
            let (time, hash) = run.stdout.split_once('\n').unwrap();
            Measure { seconds: time.parse().unwrap(), stdout: hash.to_owned(), ..run }
        });
        assert_agree(name, &[&before, &after]);
        let speed_up = Ratios::default().add(&before, &after);
        table::row(name, [seconds(&before), seconds(&after), speed_up, format!("{paper:.1}")]);
    }
}

pub fn rewriting() {
    table::start("Rewriting", &["Workload", "Built", "Maude", "Maude / built"]);
    let mut ratios = Ratios::default();
    for name in ["factorial", "fibonacci", "sorting", "sieve", "mirror"] {
        let file = source(&format!("tests/bench/rewriting/{name}.eq"));
        let ours = best(&mut command(build(&file, &[]), &["-g", "result(R)", "--limit", "1"]));
        let script = "ulimit -s unlimited; exec maude -no-banner -no-wrap \"$0\"";
        let mut maude = best(command("sh", &["-c", script]).arg(file.with_extension("maude")));
        let result = maude.stdout.lines().find_map(|line| line.strip_prefix("result ")).unwrap();
        maude.stdout = format!("R = {}", result.split_once(": ").unwrap().1.replace(' ', ""));
        assert_agree(name, &[&ours, &maude]);
        table::row(name, [seconds(&ours), seconds(&maude), ratios.add(&maude, &ours)]);
    }
    table::at_least("Mean speed-up over Maude", ratios.mean(), 5.0);
}

pub fn reachability() {
    let columns = ["Goal", "Nodes", "`--engine completion`", "swipl with tabling"];
    table::start("Reachability in a cyclic graph", &columns);
    let file = |name: &str| source(&format!("tests/bench/reachability/{name}.pl"));
    for nodes in [100, 1000] {
        let edges = once(&mut hornpipe("run", &file("graph"), &["--", &nodes.to_string()]));
        let edges = write("edges.pl", &edges.stdout);
        for (goal, count) in [("left(0, R)", nodes), ("right(0, R)", nodes), ("left(0, none)", 0)] {
            let options = ["--engine", "completion", "-g", goal];
            let ours = best(hornpipe("run", &file("paths"), &options).arg(&edges));
            let all = format!("forall(({}), true)", printing(goal));
            let swi = best(swipl(&file("tabled"), &all).arg(&edges));
            let [found, expected] = [&ours, &swi].map(|run| {
                run.stdout.lines().filter(|line| *line != "false").collect::<BTreeSet<&str>>()
            });
            assert_eq!((&found, ours.stdout.lines().count()), (&expected, count.max(1)), "{goal}");
            table::row(&format!("`{goal}`"), [nodes.to_string(), seconds(&ours), seconds(&swi)]);
        }
    }
}

pub fn streams() {
    table::start("A pipeline of guarded clauses", &["Goal", "`run`", "MB", "As Prolog in swipl"]);
    let file = source("tests/bench/streams/pipeline.ghc");
    let goals = [
        "pipeline(100000, R)",
        "pipeline(1000000, R)",
        "beside(100000, 0, R)",
        "beside(100000, 1000000, R)",
    ];
    let [_, (million, swi), (idle, _), (both, _)] = goals.map(|goal| {
        let ours = best(&mut hornpipe("run", &file, &["-g", goal]));
        let swi = best(&mut swipl(
            &compile(&file, "pipeline.pl", &["--to", "prolog", "-g", goal]),
            "true",
        ));
        assert_agree(goal, &[&ours, &swi]);
        table::row(&format!("`{goal}`"), [seconds(&ours), megabytes(&ours), seconds(&swi)]);
        (ours, swi)
    });
    table::at_least("Speed-up for a million messages", swi.seconds / million.seconds, 1.0);
    let beside = (both.seconds - idle.seconds) / million.seconds;
    print!("\nBeside 100,000 suspended goals, they take {} times as long.", figure(beside));
}
