//! `--cps` and `--fuse` on seeded random programs, with SWI-Prolog as the judge.

use super::answers;
use fastrand::Rng;
use hornpipe::goals::{cps, fuse};
use hornpipe::horn::Program;
use hornpipe::load::load_text;

/// A list walker `w{index}(List, Result)`, which may call the walkers before it.
fn random_walker(rng: &mut Rng, prefix: &str, index: usize, impure: bool) -> String {
    let name = format!("{prefix}w{index}");
    let mut text = format!("{name}([], {}).\n", ["[]", "[a]", "_"][rng.usize(..3)]);
    for _ in 0..rng.usize(1..8).div_ceil(5) {
        let extra = |rng: &mut Rng| match rng.usize(..if impure { 14 } else { 9 }) {
            0 => "X = a".into(),
            1 => "(X = a ; X = b)".into(),
            2 => "X \\= b".into(),
            3 if index > 0 => format!("{prefix}w{}(Xs, _)", rng.usize(..index)),
            9 => "!".into(),
            10 => "(X = a -> true ; X = b, !)".into(),
            11 => "\\+ (X = b, Xs = [])".into(),
            12 => "(X = a, ! ; true)".into(),
            13 => "((X = a ; X = c) *-> true ; fail)".into(),
            _ => "true".to_owned(),
        };
        let result = ["[X|Ys]", "[X,X|Ys]", "Ys", "[b|Ys]", "[X|Ys]"][rng.usize(..5)];
        text += &format!(
            "{name}([X|Xs], {result}) :- {}, {name}(Xs, Ys), {}.\n",
            extra(rng),
            extra(rng)
        );
    }
    text
}

/// Many small programs in one, and goals for them.
fn random_programs(seed: u64, impure: bool) -> (Program, Vec<String>) {
    let mut rng = Rng::with_seed(seed);
    let (mut text, mut goals) = (String::new(), Vec::new());
    for number in 0..60 {
        let prefix = format!("p{number}");
        text.extend((0..3).map(|index| random_walker(&mut rng, &prefix, index, impure)));
        let [first, second] = [(); 2].map(|()| format!("{prefix}w{}", rng.usize(..3)));
        text += &match rng.bool() {
            true => format!("{prefix}(L, R) :- {first}(L, M), {second}(M, R).\n"),
            false => format!("{prefix}(L, R) :- {first}(L, M), M \\= [], {second}(L, R).\n"),
        };
        let inputs = ["[], R", "[a,b], R", "[A,b,B], R", "[a,a], [a|R]", "[c|T], []", "L, [a]"];
        goals.extend(inputs.map(|input| format!("{prefix}({input})")));
    }
    (load_text(&text).program, goals)
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_programs_keep_their_termination_and_answers() {
    let run = |program: &Program, goals: &[String], limit| {
        answers(&hornpipe::prolog::emit(program), goals, limit)
    };
    for (seed, impure) in [(7, false), (8, true)] {
        let (program, goals) = random_programs(seed, impure);
        let expected = run(&program, &goals, 1000);
        let fused = fuse::transform(&program, 100_000);
        let count = fused.notes.iter().filter(|note| note.message.starts_with("fused")).count();
        assert!(impure || count > 0, "{count}");
        let ending: Vec<usize> =
            (0..goals.len()).filter(|index| expected[*index] != "runs").collect();
        assert!(ending.len() > 200);
        let goals: Vec<String> = ending.iter().map(|index| goals[*index].clone()).collect();
        for changed in [
            cps::transform(&program).0,
            cps::transform_in(&program, cps::Style::Flat).0,
            cps::transform_in(&fused.program, cps::Style::Flat).0,
            fused.program.clone(),
            fused.first_order(),
        ] {
            for (index, found) in ending.iter().zip(run(&changed, &goals, 100_000)) {
                assert_eq!(found, expected[*index]);
            }
        }
    }
}
