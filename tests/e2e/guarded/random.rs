//! The paper's theorems on generated programs. Success sets come from the search behind `--all`.

use super::run_as_prolog;
use crate::support::{on_text, seeds};
use fastrand::Rng;
use hornpipe::guarded::{self, Ending, Levels, Machine, Model, Normalised, Outcome, Program};
use hornpipe::guarded::{Semantics, Settings, operators};
use hornpipe::load::{Memory, Sentence, read_sentences};
use hornpipe::source::Sources;
use hornpipe_runtime::Term;
use std::collections::HashSet;

const NAMES: [&str; 4] = ["p", "q", "r", "s"];
const BUDGET: usize = 60;

fn term(rng: &mut Rng, variable: &mut dyn FnMut(&mut Rng) -> String) -> String {
    match rng.usize(..10) {
        0..5 => "a".into(),
        5 => "b".into(),
        6..8 => format!("f({})", variable(rng)),
        _ => variable(rng),
    }
}

fn guard(atoms: &[String]) -> String {
    if atoms.is_empty() { "true".into() } else { format!("{{{}}}", atoms.join(", ")) }
}

/// An admissible clause for `name` that may call `callees`.
fn clause(rng: &mut Rng, name: &str, callees: &[&str]) -> String {
    let mut known: Vec<String> = ["X", "Y", "Z"].map(String::from).into();
    let pick = |rng: &mut Rng, known: &[String]| match rng.usize(..8) {
        0 => "Local".into(),
        _ => known[rng.usize(..known.len())].clone(),
    };
    let mut layers = Vec::new();
    for layer in 0..rng.usize(1..3) {
        let mut new = Vec::new();
        let mut fresh = |rng: &mut Rng| {
            new.push(format!("V{layer}{}", rng.usize(..2)));
            new[new.len() - 1].clone()
        };
        let count = [0, 0, 1, 1, 1, 2][rng.usize(..6)];
        let input = |_| format!("{} <= {}", pick(rng, &known), term(rng, &mut fresh));
        let inputs: Vec<String> = (0..count).map(input).collect();
        known.extend(new);
        let count = [0, 1, 1, 1, 2][rng.usize(..5)];
        let output = |_| format!("{} = {}", pick(rng, &known), term(rng, &mut |r| pick(r, &known)));
        let outputs: Vec<String> = (0..count).map(output).collect();
        layers.push(format!("{} | {}", guard(&inputs), guard(&outputs)));
    }
    let count = if callees.is_empty() { 0 } else { rng.usize(..3) };
    let call = |_| {
        let arguments = [(); 3].map(|()| pick(rng, &known)).join(", ");
        format!("{}({arguments})", callees[rng.usize(..callees.len())])
    };
    let body: Vec<String> = (0..count).map(call).collect();
    let arrow = if body.is_empty() { "" } else { " <- " };
    format!("{name}(X, Y, Z) :- {}{arrow}{}.\n", layers.join(", "), body.join(", "))
}

/// One program in four is recursive.
fn program(rng: &mut Rng) -> String {
    let is_recursive = rng.usize(..4) == 0;
    let clauses = |n: usize| {
        let callees = if is_recursive && n > 0 { &NAMES[..=n] } else { &NAMES[..n] };
        (0..rng.usize(1..4)).map(|_| clause(rng, NAMES[n], callees)).collect::<String>()
    };
    (0..NAMES.len()).map(clauses).collect()
}

fn goal(rng: &mut Rng) -> String {
    let length = rng.usize(1..3);
    let atom = |_| {
        let arguments = [(); 3].map(|()| ["A", "B", "C", "a", "a", "f(A)", "f(a)"][rng.usize(..7)]);
        format!("{}({})", NAMES[rng.usize(..4)], arguments.join(", "))
    };
    (0..length).map(atom).collect::<Vec<_>>().join(", ")
}

fn read(text: &str) -> Program {
    let files = Memory(&[("p.nghc", text)]);
    let read = read_sentences(&["p.nghc"], operators(), &files, &mut Sources::new());
    let (program, faults) = guarded::read(&read.sentences, |_| false);
    assert!(!faults.iter().chain(&read.diagnostics).any(|own| own.is_error()), "{text}{faults:?}");
    program
}

fn emit(program: &Program) -> String {
    guarded::emit(program, &operators())
}

fn levels(program: &Program, goal: &str) -> Levels {
    let goal = Sentence::goal(goal, &operators(), &mut Sources::new()).unwrap();
    Levels::new(program, Some(&guarded::read_goal(&goal, program).unwrap().0))
}

/// `None` if there are too many states.
fn outcomes(program: &Program, goal: &str) -> Option<Vec<Outcome>> {
    let found = guarded::explore(&levels(program, goal), 4000);
    found.is_complete.then(|| found.outcomes.into_iter().collect())
}

fn successes(program: &Program, goal: &str) -> Option<HashSet<Vec<Term>>> {
    let values = |outcome| if let Outcome::Success(values) = outcome { Some(values) } else { None };
    Some(outcomes(program, goal)?.into_iter().filter_map(values).collect())
}

/// Checks that each program that `change` gives, as it reads back, has the success set of the
/// generated one.
fn preserves_successes(count: u64, change: impl Fn(&str) -> Vec<String>) {
    let mut succeeding = 0;
    for seed in seeds(count) {
        let rng = &mut Rng::with_seed(seed);
        let text = program(rng);
        let (original, changed) = (read(&text), change(&text));
        let others: Vec<Program> = changed.iter().map(|text| read(text)).collect();
        for goal in (0..12).map(|_| goal(rng)) {
            let Some(expected) = successes(&original, &goal) else { continue };
            for (other, changed) in others.iter().zip(&changed) {
                let Some(found) = successes(other, &goal) else { continue };
                assert_eq!(found, expected, "seed {seed}\n{text}\n{changed}\n?- {goal}");
                succeeding += u64::from(!found.is_empty());
            }
        }
    }
    assert!(succeeding > count, "only {succeeding} goals succeeded");
}

fn normalised(text: &str) -> String {
    emit(&Normalised::new(&read(text)).to_program())
}

#[test]
fn theorem_1_normalisation() {
    preserves_successes(50, |text| vec![text.lines().map(normalised).collect()]);
}

#[test]
fn theorem_2_minimalisation() {
    preserves_successes(50, |text| {
        let minimal = normalised(text);
        assert_eq!(normalised(&minimal), minimal, "what is written reads back the same");
        vec![minimal]
    });
}

#[test]
fn theorem_3_unfolding() {
    preserves_successes(50, |text| {
        let program = Normalised::new(&read(text));
        let unfolded = (1..3).filter_map(|times| program.unfold(times, BUDGET).ok());
        unfolded.map(|own| emit(&own.to_program())).collect()
    });
}

fn model(text: &str, semantics: Semantics) -> Option<Program> {
    let mut model = Model::new(&read(text), semantics, BUDGET);
    for _ in 0..if model.is_surely_finite() { 9 } else { 3 } {
        if model.is_fixpoint() {
            return Some(model.program());
        }
        model.next_round().ok()?;
    }
    None
}

#[test]
fn theorems_6_and_7_models() {
    preserves_successes(50, |text| {
        let models = [Semantics::Unfolding, Semantics::Fixpoint].map(|own| model(text, own));
        if let [Some(unfolding), Some(fixpoint)] = &models {
            let (left, right) = (Normalised::new(unfolding), Normalised::new(fixpoint));
            assert!(left.covers(&right) && right.covers(&left), "{text}");
        }
        models.iter().flatten().map(emit).collect()
    });
}

#[test]
fn every_run_ends_in_a_listed_outcome() {
    let mut counts = [0; 3];
    for seed in seeds(80) {
        let rng = &mut Rng::with_seed(seed);
        let text = program(rng);
        let program = read(&text);
        for goal in (0..6).map(|_| goal(rng)) {
            let Some(listed) = outcomes(&program, &goal) else { continue };
            let levels = levels(&program, &goal);
            for seed in [None, Some(1), Some(2)] {
                let (step_limit, memory_limit) = (200, usize::MAX);
                let settings = Settings { seed, step_limit, memory_limit, operators: operators() };
                let (kind, is_listed) = match Machine::new(&levels).run(&settings) {
                    Ending::Success(values) => (0, listed.contains(&Outcome::Success(values))),
                    Ending::Failure(_) => (1, listed.contains(&Outcome::Failure)),
                    Ending::Deadlock(goals) => {
                        let is_it = |own: &Outcome| matches!(own, Outcome::Deadlock(_, all) if all.len() == goals.len());
                        (2, listed.iter().any(is_it))
                    }
                    _ => continue,
                };
                assert!(is_listed, "{text}?- {goal}\n{kind} {listed:?}");
                counts[kind] += 1;
            }
        }
    }
    assert!(counts.iter().all(|count| *count > 50), "{counts:?}");
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_prolog_target_ends_in_a_listed_outcome() {
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let text: String = (0..4)
            .map(|n| clause(rng, NAMES[n], &NAMES[..n]) + &clause(rng, NAMES[n], &[]))
            .collect();
        let goal = goal(rng);
        let listed = on_text("p.nghc", &text, "run", &["-g", &goal, "--all"]).stdout;
        let output = run_as_prolog("p.nghc", &text, &goal);
        let line = if output.code == Some(3) { "deadlock" } else { output.stdout.trim_end() };
        let is_it = |own: &str| own == line || own.split(':').next() == Some(line);
        assert!(listed.lines().any(is_it), "{text}?- {goal}\n{listed}{output:?}");
    }
}
