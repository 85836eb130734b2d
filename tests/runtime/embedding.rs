//! The engine as a Rust program uses it: conversions, clones, iterators and text at run time.

use hornpipe_runtime::{BigInt, Engine, Error, Settings, Term};
use std::io::{self, Write};
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, Mutex};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn answers(engine: &mut Engine, goal: &str) -> String {
    let line = |answer: Result<_, Error>| match answer {
        Ok(answer) => format!("{answer}"),
        Err(Error::Uncaught(ball)) => ball.args().first().unwrap_or(&ball).to_string(),
        Err(other) => other.to_string(),
    };
    engine.query(goal).map(line).collect::<Vec<_>>().join("; ")
}

fn loaded(text: &str) -> Engine {
    let mut engine = Engine::new();
    engine.consult_text(text).unwrap();
    engine
}

#[test]
fn rust_values_convert() {
    let value = (vec![Some(1_u8), None], "Ada".to_owned(), (u64::MAX, 0.5), true);
    let converted = Term::from(value.clone());
    assert_eq!(converted, term("[some(1), none]-'Ada'-(18446744073709551615-0.5)-true"));
    assert_eq!(converted.try_into(), Ok(value));
    assert_eq!((&term("(1, \"b\", c)")).try_into(), Ok((1, 'b', term("c"))));
    assert_eq!(Term::from(BigInt::from(7)), Term::Int(7));
    assert_eq!(term("-36893488147419103232").try_into(), Ok(-(BigInt::from(1) << 65_u8)));
    assert_eq!(Option::<i32>::try_from(term("some(3)")), Ok(Some(3)));
    let unfit = Error::Type { expected: "an integer that fits u8", found: Term::Int(256) };
    assert_eq!(Vec::<u8>::try_from(term("[1, 256]")), Err(unfit));
    assert!(Vec::<u8>::try_from(term("[1|_]")).is_err() && i64::try_from(term("1.0")).is_err());
    assert!(f32::try_from(term("1.0e300")).is_err());
    assert!(matches!("f(".parse::<Term>(), Err(Error::Syntax(_))));
}

#[test]
fn clones_change_their_own_databases() {
    let mut first = loaded(":- dynamic n/2.\nodd(X) :- n(X, _), X mod 2 =:= 1.");
    answers(&mut first, "forall(between(1, 50, X), (atom_concat(a, X, A), assertz(n(X, A))))");
    assert_eq!(answers(&mut first, "n(X, a7)"), "X = 7");
    let (mut second, mut third) = (first.clone(), first.clone());
    answers(&mut first, "retract(n(7, _)), assertz(n(51, first)), retract((odd(_) :- _))");
    // A call sees the clauses that there were when it started.
    let seen = "aggregate_all(count, (n(_, _), retractall(n(_, _))), N), assertz(n(1, second))";
    assert_eq!(answers(&mut second, seen), "N = 50");
    let state =
        "findall(_A, (member(_X, [1, 7, 51]), n(_X, _A)), As), aggregate_all(count, odd(_), N)";
    assert_eq!(answers(&mut first, state), "As = [a1,first], N = 0");
    assert_eq!(answers(&mut second.clone(), state), "As = [second], N = 1");
    drop((first, second));
    assert_eq!(answers(&mut third, state), "As = [a1,a7], N = 25");
}

#[test]
fn a_clone_keeps_what_outlasts_the_open_query() {
    let mut engine = loaded(
        ":- op(700, xfx, likes).\n:- nb_setval(k, f(\"kept\")).\n:- table p/1.\n\
         p(X) :- p(X).\np(a likes b).",
    );
    assert!(engine.query("p(_), b_setval(k, lost), (true ; true)").next().is_some());
    let goal = "nb_getval(k, V), p(X)";
    assert_eq!(answers(&mut engine.clone(), goal), answers(&mut engine, goal));
    assert_eq!(
        answers(&mut engine.clone(), "nb_getval(k, V), p(_ likes W)"),
        "V = f(\"kept\"), W = b"
    );
}

#[derive(Clone, Default)]
struct Sink(Arc<Mutex<Vec<u8>>>);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn clones_on_threads_share_closures_and_output() {
    let (mut engine, sink, mut count) = (Engine::new(), Sink::default(), 0);
    engine.set_output(sink.clone());
    let next = move |_: &[Term]| {
        count += 1;
        Ok(Some(vec![Term::Int(count)]))
    };
    engine.define_foreign("next", 1, next).unwrap();
    std::thread::scope(|scope| {
        for mut copy in vec![engine; 4] {
            scope.spawn(move || answers(&mut copy, "between(1, 50, _), next(N), writeln(N)"));
        }
    });
    let text = String::from_utf8(sink.0.lock().unwrap().clone()).unwrap();
    let mut numbers: Vec<i64> = text.lines().map(|line| line.parse().unwrap()).collect();
    numbers.sort_unstable();
    assert_eq!(numbers, Vec::from_iter(1..=200));
}

#[test]
fn an_iterator_gives_answers_on_demand() {
    let mut settings = Settings::default();
    settings.collect_often = true;
    let (mut engine, pulled) = (Engine::with_settings(settings), Arc::new(AtomicI64::new(0)));
    let counter = pulled.clone();
    let naturals = move |args: &[Term]| {
        let (counter, tag) = (counter.clone(), args[0].clone());
        (0..).map(move |n| {
            counter.fetch_add(1, Ordering::Relaxed);
            if n < 100 { Ok(vec![tag.clone(), (n, tag.clone()).into()]) } else { Err(term("end")) }
        })
    };
    engine.define_foreign_iter("nat", 2, naturals).unwrap();
    engine.define_foreign_iter("bit", 1, |_| [0, 1].map(|bit| Ok(vec![bit.into()]))).unwrap();
    assert_eq!(answers(&mut engine, "nat(f(T), N-f(x)), N > 1, !"), "T = x, N = 2");
    assert_eq!(pulled.load(Ordering::Relaxed), 3);
    assert_eq!(
        answers(&mut engine, "findall(_A-_B-_C, (bit(_A), once(nat(a, _B-_)), bit(_C)), L)"),
        "L = [0-0-0,0-0-1,1-0-0,1-0-1]"
    );
    assert_eq!(answers(&mut engine, "catch(nat(a, none), E, true), bit(1)"), "E = end");
    assert_eq!(answers(&mut engine, "dif(X, 0), bit(X)"), "X = 1");
    assert_eq!(Arc::strong_count(&pulled), 2);
}

#[test]
fn text_loads_as_a_file_does() {
    let mut engine = loaded("greeting --> [hello].\nlimit(1).\n:- initialization(assertz(ready)).");
    engine.consult_text("limit(2).\nlimit(3).").unwrap();
    assert_eq!(answers(&mut engine, "ready, phrase(greeting, [hello]), limit(X)"), "X = 2; X = 3");
    let Err(Error::Uncaught(ball)) = engine.consult_text("a.\nb :- .\nc.") else { panic!() };
    assert_eq!(
        (ball.args()[0].name().unwrap().as_str(), &ball.args()[1]),
        ("syntax_error", &term("line(2)"))
    );
    assert_eq!(answers(&mut engine, "a, c"), "true");
}

#[test]
fn a_confined_program_cannot_reach_the_system() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    let file = format!("{folder}/confined.pl");
    std::fs::write(&file, "secret(1).").unwrap();
    let mut engine = Engine::new();
    engine.set_system_access(false);
    let mut copy = engine.clone();
    for goal in [
        "halt",
        "halt(1)",
        "getenv('PATH', _)",
        "setenv(a, b)",
        "sleep(0)",
        "read(_)",
        "working_directory(D, D)",
        "open(F, read, _)",
        "exists_file(F)",
        "delete_file(F)",
        "consult(F)",
        "[F]",
        "use_module(F)",
        "see(F)",
        "read_file_to_string(F, _, [])",
    ] {
        let outcome = answers(&mut copy, &format!("F = {file:?}, {goal}"));
        assert!(outcome.starts_with("permission_error"), "{goal}: {outcome}");
    }
    assert!(copy.consult_text(&format!(":- include({file:?}).")).is_err());
    assert!(matches!(copy.consult_text(":- halt."), Err(Error::Uncaught(_))));
    copy.consult_text(":- use_module(library(lists)).\nroll(X) :- random_between(1, 1, X).")
        .unwrap();
    assert_eq!(answers(&mut copy, "roll(X), \\+ current_predicate(secret/1)"), "X = 1");
    engine.set_system_access(true);
    assert_eq!(answers(&mut engine, &format!("consult({file:?}), secret(_X)")), "true");
}
