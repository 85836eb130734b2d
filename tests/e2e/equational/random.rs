//! Generated systems: the engine and the Horn program against the plain rewriter, and round trips.

use super::{assert_same_sequents, load, term};
use fastrand::Rng;
use hornpipe::equational::cluster::ClusterGoal;
use hornpipe::equational::engine::{Budget, Engine};
use hornpipe::equational::laws::{self, Role};
use hornpipe::equational::{Source, horn, print, rewriter};
use hornpipe::horn::{Goal, Query, Variables};
use hornpipe_runtime::Settings;
use hornpipe_runtime::syntax::{Operators, Term, Var, WriteOptions, term_to_string};
use std::collections::BTreeSet;

type Symbols<'a> = &'a [(&'a str, usize)];
type Values = BTreeSet<String>;

const CONSTRUCTORS: Symbols = &[("z", 0), ("s", 1), ("p", 2)];
const FUNCTIONS: Symbols = &[("f", 1), ("g", 1), ("h", 2), ("c", 0)];

fn generate(random: &mut Rng, symbols: Symbols, variables: &[Term], depth: usize) -> Term {
    if !variables.is_empty() && (depth == 0 || random.usize(..3) == 0) {
        return random.choice(variables).unwrap().clone();
    }
    let fitting: Vec<_> = symbols.iter().filter(|(_, arity)| depth > 0 || *arity == 0).collect();
    let (name, arity) = random.choice(fitting).unwrap();
    Term::compound(*name, (0..*arity).map(|_| generate(random, symbols, variables, depth - 1)))
}

/// A rule for `root`, with `below` under it on the left, and `all` on the right.
fn rule(random: &mut Rng, root: (&str, usize), below: Symbols, all: Symbols) -> [Term; 2] {
    let variables: Vec<Term> = (0..4).map(Term::var).collect();
    let argument = |_| {
        let depth = random.usize(..3);
        generate(random, below, &variables, depth)
    };
    let left = Term::compound(root.0, (0..root.1).map(argument));
    let depth = random.usize(..4);
    let right = generate(random, all, &left.vars().map(Term::Var).collect::<Vec<_>>(), depth);
    [left, right]
}

/// Rules for every function. Those of the first round have constructor terms as arguments.
fn rules(random: &mut Rng, functions: Symbols, is_recursive: bool) -> Vec<[Term; 2]> {
    let all = [CONSTRUCTORS, functions].concat();
    let mut rules: Vec<_> =
        functions.iter().map(|f| rule(random, *f, CONSTRUCTORS, &all)).collect();
    for _ in 0..random.usize(1..6) {
        let root = *random.choice(functions).unwrap();
        rules.push(rule(random, root, if is_recursive { CONSTRUCTORS } else { &all }, &all));
    }
    rules
}

fn equations(rules: &[[Term; 2]]) -> String {
    let write = |side| term_to_string(side, &Operators::new(), &WriteOptions::CANONICAL);
    rules
        .iter()
        .map(|[left, right]| format!("({}) -> ({}).\n", write(left), write(right)))
        .collect()
}

/// The values that the cluster engine finds, and whether it came to an end.
fn by_clusters(source: &Source, roles: &[Role], goal: &ClusterGoal) -> (Values, bool) {
    let budget = Budget { steps: 300, memory: 1 << 18 };
    let outcomes: Vec<_> = Engine::new(&source.clusters, roles, goal, budget).collect();
    (outcomes.iter().flatten().map(Term::to_string).collect(), outcomes.iter().all(Result::is_ok))
}

/// The values that the interpreter finds with the Horn program, and whether it came to an end.
fn by_resolution(source: &Source, call: &Term) -> (Values, bool) {
    let (system, sorts) = source.equations.as_ref().unwrap();
    let atom =
        Term::compound(call.name().unwrap().clone(), [call.args(), &[Term::var(0)]].concat());
    let variables = Variables { names: vec![None] };
    let mut query = Query { goal: Goal::call(atom, Default::default()), variables };
    let (program, _) = horn::translate(system, sorts, Some(&mut query), Default::default());
    let mut settings = Settings::default();
    settings.step_limit = Some(20_000);
    settings.memory_limit = 16 << 20;
    let mut engine = hornpipe::interpret::engine(&program, settings).unwrap();
    let answers: Vec<_> = engine.query_term(&query.goal.to_term()).take(200).collect();
    let values = answers.iter().flatten().map(|answer| answer.value(0).unwrap().to_string());
    (values.collect(), answers.len() < 200 && answers.iter().all(Result::is_ok))
}

/// Compares the engines on calls that the rewriter finishes, and counts those that have a value.
fn compare(seed: u64, is_recursive: bool) -> usize {
    let random = &mut Rng::with_seed(seed);
    let text = equations(&rules(random, FUNCTIONS, is_recursive));
    let source = load("a.eq", &text);
    let (system, sorts) = source.equations.as_ref().unwrap();
    let mut count = 0;
    for (name, arity) in FUNCTIONS {
        let all = [CONSTRUCTORS, FUNCTIONS].concat();
        let symbols = if random.bool() { CONSTRUCTORS } else { &all };
        let call = Term::compound(*name, (0..*arity).map(|_| generate(random, symbols, &[], 2)));
        let found = rewriter::values(system, &call, 600);
        if !found.is_complete {
            continue;
        }
        let expected: Values = found.values.iter().map(Term::to_string).collect();
        let context = format!("seed {seed}: {call} has {expected:?} in\n{text}");
        let goal = ClusterGoal::evaluating(system, &call);
        let (values, ended) = by_clusters(&source, &laws::roles(system, sorts), &goal);
        // Corollary 4, and for a recursive program Theorem 4.
        assert!(!ended || values.is_superset(&expected), "{values:?}, but {context}");
        assert!(!is_recursive || values.is_subset(&expected), "{values:?}, but {context}");
        for value in &expected {
            let mut goal = goal.clone();
            let given =
                |var| if Term::Var(var) == goal.output { term(value) } else { Term::Var(var) };
            goal.atoms = goal.atoms.iter().map(|atom| atom.map_vars(&mut { given })).collect();
            let budget = Budget { steps: 100_000, memory: 1 << 28 };
            let first =
                Engine::new(&source.clusters, &[], &ClusterGoal::showing(goal.atoms, &[]), budget)
                    .next();
            assert!(matches!(first, Some(Ok(_))), "no proof of {value}, but {context}");
        }
        let (values, ended) = by_resolution(&source, &call);
        assert!(
            values == expected || !ended && values.is_subset(&expected),
            "{values:?}, but {context}"
        );
        count += usize::from(ended && !expected.is_empty());
    }
    count
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("HORNPIPE_SEEDS").map_or(200, |count| count.parse().unwrap())
}

#[test]
fn a_recursive_program_has_exactly_the_values_of_the_primitive_strategy() {
    assert!(seeds().map(|seed| compare(seed, true)).sum::<usize>() > 100);
}

#[test]
fn any_program_keeps_the_values_of_the_primitive_strategy() {
    assert!(seeds().map(|seed| compare(seed, false)).sum::<usize>() > 100);
}

#[test]
fn only_true_laws_are_proved() {
    const DEFINITIONS: &str = "add(z, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).
        max(z, Y) -> Y. max(s(X), z) -> s(X). max(s(X), s(Y)) -> s(max(X, Y)).
        sub(X, z) -> X. sub(z, s(Y)) -> z. sub(s(X), s(Y)) -> sub(X, Y).
        half(z) -> z. half(s(z)) -> z. half(s(s(X))) -> s(half(X)).\n";
    let functions = [("add", 2), ("max", 2), ("sub", 2), ("half", 1)];
    let all = [&functions[..], &[("z", 0), ("s", 1)]].concat();
    fn value(term: &Term, of: &impl Fn(Var) -> u32) -> u32 {
        let args: Vec<u32> = term.args().iter().map(|arg| value(arg, of)).collect();
        match (term.name().map(|name| name.as_str()), &args[..]) {
            (Some("add"), [x, y]) => x + y,
            (Some("max"), [x, y]) => *x.max(y),
            (Some("sub"), [x, y]) => x.saturating_sub(*y),
            (Some("half"), [x]) => x / 2,
            (_, [x]) => x + 1,
            _ => term.as_var().map_or(0, of),
        }
    }
    let mut proved = 0;
    for seed in seeds() {
        let random = &mut Rng::with_seed(seed);
        let root = *random.choice(&functions).unwrap();
        let law = rule(random, root, &all, &all);
        let source =
            load("a.eq", &(DEFINITIONS.to_owned() + &equations(std::slice::from_ref(&law))));
        let (system, sorts) = source.equations.as_ref().unwrap();
        if laws::roles(system, sorts).last() != Some(&Role::Needed) {
            proved += 1;
            for point in 0..625_u32 {
                let of = |var: Var| point / 5_u32.pow(var.0) % 5;
                assert_eq!(value(&law[0], &of), value(&law[1], &of), "{} -> {}", law[0], law[1]);
            }
        }
    }
    assert!(proved > 10, "{proved}");
}

/// A term in one of the rewriting formats.
fn spell(term: &Term, format: &str) -> String {
    let args: Vec<String> = term.args().iter().map(|arg| spell(arg, format)).collect();
    match (format, term.name()) {
        ("xml", None) => format!("<var>{term}</var>"),
        (_, None) => term.to_string(),
        ("trs", Some(name)) => format!("{name}({})", args.join(", ")),
        ("ari", Some(name)) if args.is_empty() => format!("|{name}|"),
        ("ari", Some(name)) => format!("(|{name}| {})", args.join(" ")),
        (_, Some(name)) => {
            let args: String = args.iter().map(|arg| format!("<arg>{arg}</arg>")).collect();
            let name = name.replace('&', "&amp;").replace('<', "&lt;");
            format!("<funapp><name>{name}</name>{args}</funapp>")
        }
    }
}

#[test]
fn what_is_written_reads_back() {
    let names =
        ["*", "-", "+", "<=", "&", "a'b", "F", "\\", ":-", "[]", "{}", "é", "true", "dynamic", "%"];
    for seed in seeds() {
        let random = &mut Rng::with_seed(seed);
        let mut names = names;
        random.shuffle(&mut names);
        let functions = [(names[0], 1), (names[1], 2), (names[2], 0), (names[3], 1)];
        // The last is left without rules, so it is a constructor.
        let mut rules = rules(random, &functions, false);
        rules.retain(|[left, _]| left.name().unwrap() != names[3]);
        let source = load("a.eq", &equations(&rules));
        let again = load("a.cluster", &print::emit(&source.clusters));
        assert_same_sequents(&again, &source);
        let each = |format, form: fn(String, String) -> String| -> String {
            rules
                .iter()
                .map(|[left, right]| form(spell(left, format), spell(right, format)))
                .collect()
        };
        let symbols = CONSTRUCTORS.iter().chain(&functions);
        let declarations: String = symbols.map(|(name, n)| format!("(fun |{name}| {n})")).collect();
        let trs = each("trs", |left, right| format!("{left} -> {right}\n"));
        let ari = each("ari", |left, right| format!("(rule {left} {right})\n"));
        let xml =
            each("xml", |left, right| format!("<rule><lhs>{left}</lhs><rhs>{right}</rhs></rule>"));
        for (name, text) in [
            ("a.trs", format!("(VAR _0 _1 _2 _3) (RULES {trs})")),
            ("a.ari", format!("(format TRS) {declarations} {ari}")),
            ("a.xml", format!("<problem><trs><rules>{xml}</rules></trs></problem>")),
        ] {
            assert_same_sequents(&load(name, &text), &source);
        }
    }
}
