//! Reports how many programs of a folder translate to Curry or to plain Rust, load, and agree
//! with SWI-Prolog.
//!
//! ```text
//! HORNPIPE_CURRY_BIN=target/curry/bin cargo run --example corpus -- FOLDER [load|agree|plain]
//! ```
//!
//! Goals come from a line such as `%query: qs(i,o).`, with random inputs of the inferred types.

#[path = "../../tests/e2e/curry/oracle.rs"]
mod oracle;

use hornpipe::Target;
use hornpipe::analysis::CallGraph;
use hornpipe::analysis::types::{self, Type, Types};
use hornpipe::curry::Options;
use hornpipe::functional::{Plan, Transform};
use hornpipe::horn::PredicateKey;
use hornpipe::load::{Memory, load_text};
use hornpipe_runtime::syntax::Term;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

const GOALS: usize = 12;
const SECONDS: u64 = 60;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().expect("usage: corpus FOLDER [load|agree|plain]");
    let only = arguments.next();
    let (mut files, scratch) = (Vec::new(), tempfile::tempdir().unwrap());
    find_programs(Path::new(&folder), &mut files);
    files.sort();
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for file in &files {
        let source = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
        let mut record = |outcome: String, detail: String| {
            println!("{}: {outcome} {}", file.display(), detail.trim());
            *counts.entry(outcome).or_default() += 1;
        };
        let is_chosen = |check| only.as_deref().is_none_or(|only| only == check);
        for transform in [Transform::Conservative, Transform::Functional, Transform::Demand] {
            if is_chosen("load") {
                let (outcome, detail) = load(&source, transform, scratch.path());
                record(format!("{transform:?}: {outcome}"), detail);
            }
        }
        if is_chosen("agree") {
            let (outcome, detail) = agree(&source);
            record(format!("Goals: {outcome}"), detail);
        }
        if is_chosen("plain") {
            let (outcome, detail) = plain(&source, scratch.path());
            record(format!("Plain Rust: {outcome}"), detail);
        }
    }
    println!();
    counts.iter().for_each(|(outcome, count)| println!("{count:5} of {}  {outcome}", files.len()));
    let has_fault = counts.keys().any(|outcome| outcome.contains("FAULT"));
    std::process::exit(has_fault.into());
}

fn find_programs(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(folder).expect("a folder").flatten() {
        match entry.path() {
            path if path.is_dir() => find_programs(&path, files),
            path => {
                files.extend(path.extension().is_some_and(|e| e == "pl").then_some(path.clone()))
            }
        }
    }
}

fn load(source: &str, transform: Transform, scratch: &Path) -> (&'static str, String) {
    let mut options = Options::default();
    options.transform.transform = transform;
    match oracle::compile(source, &[], &[], &options)
        .map(|output| oracle::front_end(scratch, &output.text))
    {
        Err(errors) => (
            "refused",
            errors.iter().find(|d| d.is_error()).map_or("".into(), |d| d.message.clone()),
        ),
        Ok(Err(message)) => ("FAULT, does not load", message),
        Ok(Ok(())) => ("translates and loads", String::new()),
    }
}

fn agree(source: &str) -> (&'static str, String) {
    let goals = goals(source).unwrap_or_default();
    let (ended, expected) = oracle::prolog_answers(source, &goals);
    if ended.is_empty() {
        return ("none ends in SWI-Prolog", String::new());
    }
    let Ok(output) = oracle::compile(source, &goals, &ended, &Options::default()) else {
        return ("refused", String::new());
    };
    match oracle::curry_answers(&output, SECONDS) {
        Ok((found, true)) if found == expected => {
            ("agree", format!("({} goals, {} answers)", ended.len(), found.len()))
        }
        Ok((found, false)) if found.is_subset(&expected) => {
            ("no end in Sprite", format!("{goals:?}"))
        }
        Ok((found, _)) => (
            "FAULT, answers differ",
            format!("{goals:?}\n  Prolog {expected:?}\n  Curry {found:?}"),
        ),
        Err(message) => ("FAULT, Sprite stops", message),
    }
}

/// The predicate of the `%query:` line, and for each argument whether it is an output.
fn query(source: &str) -> Option<(&str, Vec<bool>)> {
    let query = source.lines().find_map(|line| line.strip_prefix("%query:"))?;
    let mut words = query.split(|c: char| " (),.\r".contains(c)).filter(|word| !word.is_empty());
    Some((words.next()?, words.map(|mode| mode == "o" || mode == "f").collect()))
}

fn to_plain(source: &str, goal: &str) -> Result<String, String> {
    let mut options = hornpipe::Options::default();
    (options.target, options.plain, options.goal) = (Target::Rust, true, Some(goal.into()));
    let compilation = hornpipe::compile(&["a.pl"], &Memory(&[("a.pl", source)]), &options);
    let error = compilation.diagnostics.iter().find(|own| own.is_error());
    compilation.text.ok_or(error.map_or(String::new(), |error| error.message.clone()))
}

/// Compiles the goals that end in SWI-Prolog, or else any goal in the query's mode.
fn plain(source: &str, scratch: &Path) -> (&'static str, String) {
    let goals = goals(source).unwrap_or_default();
    let (ended, expected) = oracle::prolog_answers(source, &goals);
    let clause = |&n: &usize| {
        let goal =
            load_text(&format!("{}.", goals[n])).program.predicates[0].clauses[0].head.clone();
        let answer = Term::compound(format!("answer_{n}"), goal.vars().map(Term::Var));
        oracle::show(&Term::compound(":-", [Term::compound("answer", [answer]), goal])) + ".\n"
    };
    let chosen = if ended.is_empty() { (0..goals.len().min(1)).collect() } else { ended.clone() };
    let source = format!("{source}\n{}", chosen.iter().map(clause).collect::<String>());
    let text = match to_plain(&source, "answer(A), writeq(A), write('.\\n'), fail ; true") {
        Ok(text) if !goals.is_empty() => text,
        outcome => return ("refused", outcome.err().unwrap_or_default()),
    };
    std::fs::write(scratch.join("plain.rs"), text).unwrap();
    let mut rustc = Command::new("rustc");
    match oracle::run(
        rustc.args(["--edition=2024", "-Dwarnings", "plain.rs"]).current_dir(scratch),
        120,
    ) {
        (Some(0), ..) if ended.is_empty() => {
            return ("compiles; none ends in SWI-Prolog", String::new());
        }
        (Some(0), ..) => {}
        (.., errors) => return ("FAULT, does not compile", errors),
    }
    let (_, out, _) = oracle::run(&mut Command::new(scratch.join("plain")), SECONDS);
    let facts = load_text(&out).program.predicates.into_values().flat_map(|own| own.clauses);
    let answers =
        facts.map(|fact| oracle::show(&fact.head)).filter(|text| text.starts_with("answer_"));
    match answers.collect::<oracle::Answers>() {
        found if found == expected => ("agree", format!("({} answers)", found.len())),
        found => ("FAULT, answers differ", format!("\n  Prolog {expected:?}\n  Rust {found:?}")),
    }
}

fn goals(source: &str) -> Option<Vec<String>> {
    let ((name, outputs), program) = (query(source)?, load_text(source).program);
    let index = program.predicates.get_index_of(&PredicateKey::new(name, outputs.len()))?;
    let plan = Plan::new(program.clone(), None, &Default::default()).ok()?;
    // A plan knows nothing of the predicates that narrowing refuses.
    let types = match plan.refusals.is_empty() {
        true => plan.types,
        false => types::infer(program.clone(), &CallGraph::new(&program), true).ok()?.1,
    };
    let mut random = fastrand::Rng::with_seed(1);
    let goal = |size| {
        let args = types.signatures[index].iter().enumerate().map(|(n, ty)| match outputs[n] {
            true => Term::var(n as u32),
            false => value(&types, ty, 1 + size / 3, &mut random),
        });
        oracle::show(&Term::compound(name, args))
    };
    let mut goals: Vec<String> = (0..GOALS).map(goal).collect();
    goals.sort();
    goals.dedup();
    Some(goals)
}

/// A random ground term, which takes a small integer wherever any type will do.
fn value(types: &Types, ty: &Type, depth: usize, random: &mut fastrand::Rng) -> Term {
    match ty {
        Type::List(element) => {
            let length = random.usize(..=depth);
            Term::list((0..length).map(|_| value(types, element, depth.saturating_sub(1), random)))
        }
        Type::Data(data, _) => {
            let all = types.data[*data].constructors.iter();
            let wants_leaf = depth == 0 || random.usize(..4) == 0;
            let fitting: Vec<_> = all.clone().filter(|c| c.1.is_empty() == wants_leaf).collect();
            let any = random.choice(all.filter(|_| depth > 0).collect::<Vec<_>>());
            let Some((symbol, fields)) = random.choice(fitting).or(any) else {
                return Term::atom("other");
            };
            let args =
                fields.iter().map(|field| value(types, field, depth.saturating_sub(1), random));
            oracle::unboxed(symbol, args.collect())
        }
        Type::Float => Term::Float(f64::from(random.i8(0..8)) / 2.0),
        Type::Int | Type::Var(_) => Term::Int(random.i64(0..4)),
    }
}
