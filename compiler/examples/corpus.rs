//! Reports how many programs of a folder translate to Curry, load, and agree with SWI-Prolog.
//!
//! ```text
//! HORNPIPE_CURRY_BIN=target/curry/bin cargo run --example corpus -- FOLDER [load|agree]
//! ```
//!
//! Goals come from a line such as `%query: qs(i,o).`, with random inputs of the inferred types.

#[path = "../../tests/e2e/curry/oracle.rs"]
mod oracle;

use hornpipe::analysis::types::{Type, Types};
use hornpipe::curry::Options;
use hornpipe::functional::{Plan, Transform};
use hornpipe::horn::PredicateKey;
use hornpipe_runtime::syntax::Term;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const GOALS: usize = 12;
const SECONDS: u64 = 12;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().expect("usage: corpus FOLDER [load|agree]");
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
        for transform in [Transform::Conservative, Transform::Functional, Transform::Demand] {
            if only.as_deref() != Some("agree") {
                let (outcome, detail) = load(&source, transform, scratch.path());
                record(format!("{transform:?}: {outcome}"), detail);
            }
        }
        if only.as_deref() != Some("load") {
            let (outcome, detail) = agree(&source);
            record(format!("Goals: {outcome}"), detail);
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
    let Ok(plain) = oracle::compile(source, &[], &[], &Options::default()) else {
        return ("program refused", String::new());
    };
    let goals = goals(source, &plain.module.plan).unwrap_or_default();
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

fn goals(source: &str, plan: &Plan) -> Option<Vec<String>> {
    let query = source.lines().find_map(|line| line.strip_prefix("%query:"))?;
    let mut words = query.split(|c: char| " (),.\r".contains(c)).filter(|word| !word.is_empty());
    let (name, modes) = (words.next()?, words.collect::<Vec<_>>());
    let index = plan.program.predicates.get_index_of(&PredicateKey::new(name, modes.len()))?;
    let mut random = fastrand::Rng::with_seed(1);
    let goal = |size| {
        let args = plan.types.signatures[index].iter().enumerate().map(|(n, ty)| match modes[n] {
            "o" | "f" => Term::var(n as u32),
            _ => value(&plan.types, ty, 1 + size / 3, &mut random),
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
