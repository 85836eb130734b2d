//! The paper's theorems on generated programs, against a naive model and a naive resolution.

use crate::support::seeds;
use fastrand::Rng;
use hornpipe::horn::{Clause, Program};
use hornpipe::load::{Memory, load_text, read_sentences};
use hornpipe::logic::{Substitution, shift, subsumes, var_limit};
use hornpipe::rewrite::{self, Budget, Completion, Engine, Linked, Model, Options};
use hornpipe::source::Sources;
use hornpipe_runtime::Term;
use hornpipe_runtime::syntax::Operators;
use std::collections::HashSet;

const PREDICATES: [(&str, usize); 4] = [("p", 1), ("q", 2), ("r", 2), ("s", 1)];
/// Programs mention all but the last, which stands for any other term.
const CONSTANTS: [&str; 4] = ["a", "b", "c", "other"];

fn term(rng: &mut Rng, depth: usize) -> String {
    match rng.usize(..if depth == 0 { 5 } else { 8 }) {
        0..3 => ["X", "Y", "Z"][rng.usize(..3)].into(),
        3..5 => CONSTANTS[rng.usize(..3)].into(),
        5..7 => format!("f({})", term(rng, depth - 1)),
        _ => format!("g({}, {})", term(rng, depth - 1), term(rng, 0)),
    }
}

fn atom(rng: &mut Rng, (name, arity): (&str, usize), depth: usize) -> String {
    format!("{name}({})", (0..arity).map(|_| term(rng, depth)).collect::<Vec<_>>().join(", "))
}

fn conjunction(rng: &mut Rng, length: usize, depth: usize) -> String {
    let one = |_| {
        let predicate = PREDICATES[rng.usize(..4)];
        let depth = rng.usize(..=depth);
        atom(rng, predicate, depth)
    };
    (0..length).map(one).collect::<Vec<_>>().join(", ")
}

fn program(rng: &mut Rng, depth: usize) -> String {
    let mut text = String::new();
    for predicate in PREDICATES {
        for _ in 0..rng.usize(1..4) {
            let (head, length) = (atom(rng, predicate, depth), rng.usize(..5).saturating_sub(1));
            let neck = if length == 0 { "" } else { " :- " };
            text += &format!("{head}{neck}{}.\n", conjunction(rng, length, depth));
        }
    }
    text
}

fn body(clause: &Clause) -> Vec<Term> {
    clause.body.calls().map(|(call, _)| call.clone()).collect()
}

fn clauses(program: &Program) -> impl Iterator<Item = &Clause> {
    program.predicates.values().flat_map(|predicate| &predicate.clauses)
}

/// Every instance of `term` over the constants.
fn instances(term: &Term) -> impl Iterator<Item = Term> {
    (0..4_usize.pow(var_limit(term)))
        .map(|code| term.map_vars(&mut |var| Term::atom(CONSTANTS[code / 4_usize.pow(var.0) % 4])))
}

fn least_model(program: &Program) -> HashSet<Term> {
    let whole = |own: &Clause| Term::compound("rule", [vec![own.head.clone()], body(own)].concat());
    let ground: Vec<Term> =
        clauses(program).flat_map(|own| instances(&whole(own)).collect::<Vec<_>>()).collect();
    let mut model = HashSet::new();
    while let Some(rule) = ground
        .iter()
        .map(Term::args)
        .find(|rule| !model.contains(&rule[0]) && rule[1..].iter().all(|atom| model.contains(atom)))
    {
        model.insert(rule[0].clone());
    }
    model
}

/// The instances of `goal`, a list of atoms, that have a proof in at most `steps` resolutions.
fn resolve(program: &Program, goal: &Term, atoms: &[Term], steps: usize, found: &mut Vec<Term>) {
    let Some((first, rest)) = atoms.split_first() else { return found.push(goal.clone()) };
    let limit = atoms.iter().chain([goal]).map(var_limit).max().unwrap();
    for clause in clauses(program).filter(|clause| clause.head.same_root(first)) {
        let mut unifier = Substitution::new();
        if steps >= atoms.len() && unifier.unify(first, &shift(&clause.head, limit)) {
            let body = body(clause).into_iter().map(|atom| shift(&atom, limit));
            let next: Vec<Term> = body.chain(rest.to_vec()).map(|a| unifier.apply(&a)).collect();
            resolve(program, &unifier.apply(goal), &next, steps - 1, found);
        }
    }
}

fn by_resolution(program: &Program, goal: &Term, steps: usize) -> Vec<Term> {
    let mut found = Vec::new();
    resolve(program, goal, goal.args(), steps, &mut found);
    found
}

struct Search {
    /// The goal as a term whose arguments are its atoms.
    goal: Term,
    /// Its instances.
    answers: Vec<Term>,
    has_halted: bool,
    has_note: bool,
}

/// Runs completion on the program as it reads back from `--to rewrite`.
fn by_completion(text: &str, goal: &str, fair: bool, steps: u64) -> Search {
    let (loaded, mut sources) = (load_text(text), Sources::new());
    let query = loaded.query(goal, &mut sources).unwrap();
    let rules = rewrite::translate(&loaded, Some(&query), true).0.unwrap();
    let written = rewrite::emit(&rules, &loaded.operators);
    let files = Memory(&[("p.rw", &written)]);
    let read = read_sentences(&["p.rw"], Operators::new(), &files, &mut sources);
    let (rules, _) = rewrite::read(&read.sentences, None);
    let code = |text: &str| {
        text.lines().filter(|line| !line.starts_with('%')).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(code(&rewrite::emit(&rules, &loaded.operators)), code(&written));
    let program = Linked::new(rules);
    let options = Options { fair, budget: Budget::new(steps, 1 << 20), trace: None };
    let mut search = Completion::new(&program, options);
    let goal = Term::compound("goal", query.goal.calls().map(|(call, _)| call.clone()));
    let mut answers = Vec::new();
    let has_halted = loop {
        match search.next_answer() {
            Ok(Some(values)) => answers.push(goal.map_vars(&mut |var| values[var.index()].clone())),
            ending => break ending.is_ok(),
        }
    };
    Search { goal, answers, has_halted, has_note: !search.omissions().is_empty() }
}

/// Theorems 6.2 and 7.1. Without function symbols, both searches must also halt.
#[test]
fn goals_succeed_exactly_when_they_are_in_the_least_model() {
    let mut counts = [0; 2];
    for seed in seeds(70) {
        let rng = &mut Rng::with_seed(seed);
        let text = program(rng, 0);
        let loaded = load_text(&text);
        let expected = least_model(&loaded.program);
        let linked = Linked::new(rewrite::translate(&loaded, None, true).0.unwrap());
        let mut model = Model::new(&linked, Budget::new(u64::MAX, usize::MAX));
        let atoms: Vec<Term> =
            std::iter::from_fn(|| model.next_round().unwrap()).flatten().collect();
        assert_eq!(atoms.iter().flat_map(instances).collect::<HashSet<_>>(), expected, "{text}");
        for round in 0..6 {
            let mut goal = conjunction(rng, 1 + round % 2, 0);
            if round < 2 {
                goal = goal.replace('X', "a").replace('Y', "b").replace('Z', "other");
            }
            let search = by_completion(&text, &goal, rng.bool(), 100_000);
            assert!(search.has_halted, "{text}?- {goal}");
            let is_true = |goal: &Term| goal.args().iter().all(|atom| expected.contains(atom));
            let truths: HashSet<Term> = instances(&search.goal).filter(is_true).collect();
            let found: HashSet<Term> = search.answers.iter().flat_map(instances).collect();
            assert!(found.is_subset(&truths), "{text}?- {goal}");
            assert_eq!(found.is_empty(), truths.is_empty(), "{text}?- {goal}");
            assert!(search.has_note || found == truths, "{text}?- {goal}");
            counts[usize::from(found.is_empty())] += 1;
        }
    }
    assert!(counts.iter().all(|count| *count > 50), "{counts:?}");
}

/// Theorem 7.2 and Lemma 7.2. A search that halts without a note has also left nothing out.
#[test]
fn answers_are_prologs_and_some_is_found() {
    let mut answered = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let text = program(rng, 1);
        let program = load_text(&text).program;
        for length in [1, 1, 2] {
            let goal = conjunction(rng, length, 1);
            let search = by_completion(&text, &goal, true, 400);
            for answer in search.answers.iter().take(3) {
                // With constants for its variables, a proof shows that it is an answer's instance.
                let frozen = answer.map_vars(&mut |var| Term::Int(var.0.into()));
                let is_proved = |atom: &Term| {
                    let goal = Term::compound("goal", [atom.clone()]);
                    (1..30).any(|steps| !by_resolution(&program, &goal, steps).is_empty())
                };
                assert!(frozen.args().iter().all(is_proved), "{text}?- {goal}\n{answer}");
            }
            let prologs = by_resolution(&program, &search.goal, 4);
            assert!(prologs.is_empty() || !search.answers.is_empty(), "{text}?- {goal}");
            let is_covered = |answer| search.answers.iter().any(|own| subsumes(own, answer));
            let is_whole = search.has_halted && !search.has_note;
            assert!(!is_whole || prologs.iter().all(is_covered), "{text}?- {goal}");
            answered += usize::from(!prologs.is_empty());
        }
    }
    assert!(answered > 50, "{answered}");
}
