//! No use of the safe interface ends in a panic, a signal or a hang.

use hornpipe_runtime::{Engine, Error, Settings, catalog};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::time::Duration;

/// Goals that bind `X` to something that few predicates expect.
const ARGUMENTS: [&str; 20] = [
    "true",
    "X = a",
    "X = 2",
    "X = -1",
    "X = 1.5",
    "X = \"s\"",
    "X = []",
    "X = [a|_]",
    "X = f(_, [1])",
    "X is 1 << 59",
    "X is 1 << 200",
    "X = f(X, X)",
    "X = [0'a|X]",
    "X = [X]",
    "X = m:X",
    "X = m:n:X",
    "X = (X, X)",
    "X = X + 1",
    "X = _^X",
    "X = (a :- X)",
];

/// Every pair of arguments, and for more than two a seeded sample.
fn choices(arity: usize, random: &mut fastrand::Rng) -> Vec<Vec<usize>> {
    let count = ARGUMENTS.len();
    if arity <= 2 {
        let digits =
            |number: usize| (0..arity as u32).map(move |at| number / count.pow(at) % count);
        return (0..count.pow(arity as u32)).map(|number| digits(number).collect()).collect();
    }
    // The first few arguments are plain enough to get past a predicate's first checks.
    let mut pick = || if random.bool() { random.usize(..3) } else { random.usize(..count) };
    (0..200).map(|_| (0..arity).map(|_| pick()).collect()).collect()
}

fn call_with_every_choice(name: &str, arity: usize, progress: &mpsc::Sender<String>) {
    let mut settings = Settings::default();
    (settings.memory_limit, settings.step_limit) = (4 << 20, Some(400));
    let mut engine = Engine::with_settings(settings);
    engine.set_output(std::io::sink());
    for choice in choices(arity, &mut fastrand::Rng::with_seed(arity as u64)) {
        let variables: Vec<String> = (0..arity).map(|at| format!("A{at}")).collect();
        let bindings = choice
            .iter()
            .zip(&variables)
            .map(|(&at, name)| ARGUMENTS[at].replace('X', name) + ", ");
        let name = hornpipe_runtime::Term::atom(name);
        let goal = format!(
            "open_string('', _I), set_input(_I), {}_G =.. [({name})|[{}]], call(_G)",
            bindings.collect::<String>(),
            variables.join(", ")
        );
        progress.send(goal.clone()).unwrap();
        for answer in engine.query(&goal).take(3) {
            assert!(!matches!(answer, Err(Error::Syntax(_))), "{goal}");
        }
    }
    engine.set_step_limit(None);
    assert_eq!(engine.query("X is 1 + 1").next().unwrap().unwrap().to_string(), "X = 2");
}

#[test]
fn every_predefined_predicate_takes_cyclic_unbound_and_ill_typed_arguments() {
    // Some of the calls make files.
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("robustness");
    std::fs::create_dir_all(&folder).and_then(|()| std::env::set_current_dir(&folder)).unwrap();
    let (progress, goals) = mpsc::channel();
    let worker = std::thread::spawn(move || {
        for (name, arity) in catalog::predicates().filter(|(name, _)| *name != "sleep") {
            call_with_every_choice(name, arity, &progress);
        }
    });
    let (mut last, mut count) = (String::new(), 0);
    loop {
        match goals.recv_timeout(Duration::from_secs(30)) {
            Ok(goal) => (last, count) = (goal, count + 1),
            Err(mpsc::RecvTimeoutError::Timeout) => panic!("this does not end: {last}"),
            Err(mpsc::RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(worker.join().is_ok(), "this panics: {last}");
    assert!(count > 50_000);
}

#[test]
fn a_query_is_safe_to_use_after_a_closure_has_panicked_in_it() {
    let mut engine = Engine::new();
    engine.define_foreign("boom", 1, |_| panic!("on purpose")).unwrap();
    for goal in ["member(X, [1, 2]), boom(X), Y = X", "format('~@', [boom(1)])"] {
        let mut answers = engine.query(goal);
        assert!(catch_unwind(AssertUnwindSafe(|| answers.next())).is_err());
        assert!(matches!(answers.next(), Some(Err(Error::System(_)))));
        assert!(answers.next().is_none());
        assert_eq!(engine.query("member(X, [1, 2])").count(), 2);
    }
}

#[test]
fn assert_text_translates_a_grammar_rule_and_refuses_a_directive() {
    let mut engine = Engine::new();
    engine.assert_text("greeting --> [hello], [_]").unwrap();
    assert!(engine.query("phrase(greeting, [hello, you])").next().unwrap().is_ok());
    let error = engine.assert_text(":- dynamic(p/1)").unwrap_err();
    assert!(error.to_string().contains("expected clause"), "{error}");
}
