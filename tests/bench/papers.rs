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
        let all_pairs = ("left(Q, R)", (nodes + 1) * nodes);
        for (goal, count) in
            [("left(0, R)", nodes), ("right(0, R)", nodes), ("left(0, none)", 0), all_pairs]
        {
            let options = ["--engine", "completion", "-g", goal];
            let ours = best(hornpipe("run", &file("paths"), &options).arg(&edges));
            let first = if goal.contains('Q') { "format('Q = ~q, ', [Q])" } else { "true" };
            let all = format!("forall(({}), true)", printing(&format!("{goal}, {first}")));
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
    let columns = ["Goal", "`run`", "MB", "Built", "MB", "As Prolog in swipl"];
    table::start("A pipeline of guarded clauses", &columns);
    let file = source("tests/bench/streams/pipeline.ghc");
    let program = build(&file, &[]);
    let goals = [
        "pipeline(100000, R)",
        "pipeline(1000000, R)",
        "beside(100000, 0, R)",
        "beside(100000, 1000000, R)",
    ];
    let [_, (million, built, swi), (idle, ..), (both, ..)] = goals.map(|goal| {
        let ours = best(&mut hornpipe("run", &file, &["-g", goal]));
        let swi = best(&mut swipl(
            &compile(&file, "pipeline.pl", &["--to", "prolog", "-g", goal]),
            "true",
        ));
        let built = best(&mut command(&program, &["-g", goal]));
        assert_agree(goal, &[&ours, &built, &swi]);
        let cells = [&ours, &built].into_iter().flat_map(|run| [seconds(run), megabytes(run)]);
        table::row(&format!("`{goal}`"), cells.chain([seconds(&swi)]));
        (ours, built, swi)
    });
    table::at_least("Speed-up for a million messages", swi.seconds / million.seconds, 1.0);
    table::at_least("Built, over `run`", million.seconds / built.seconds, 5.0);
    table::at_most("Built, in MB", built.megabytes, 32.0);
    let beside = (both.seconds - idle.seconds) / million.seconds;
    print!("\nBeside 100,000 suspended goals, they take {} times as long.", figure(beside));
}

/// `HORNPIPE_KLIC` names the folder `test` of KLIC, in which `X.res.cmp` is the output of `X.kl1`.
pub fn klic() {
    let Some(folder) = std::env::var_os("HORNPIPE_KLIC") else {
        return println!("\nSet HORNPIPE_KLIC to the folder of KLIC's test programs.");
    };
    table::start("KLIC's test programs", &["Program", "`run`", "Built"]);
    let entries = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.filter(|path| path.extension().is_some_and(|own| own == "kl1"));
    let mut exact = 0.0;
    for file in files.collect::<BTreeSet<_>>() {
        let expected = fs::read_to_string(file.with_extension("res.cmp")).unwrap_or_default();
        if expected.is_empty() {
            continue;
        }
        let commands = [hornpipe("run", &file, &[]), command::<&str>(build(&file, &[]), &[])];
        let runs = commands.map(|mut command| best(command.current_dir(&folder)));
        exact += f64::from(runs.iter().all(|run| run.stdout == expected));
        let cell =
            |run: Measure| if run.stdout == expected { seconds(&run) } else { "wrong".into() };
        table::row(file.file_stem().unwrap().to_str().unwrap(), runs.map(cell));
    }
    table::at_least("Programs with the exact output both ways", exact, 15.0);
}
