//! Guarded programs as Prolog with SWI-Prolog's coroutining.
//!
//! Each choice is a clause that tests without binding and then cuts. A last clause suspends the
//! goal if some guard may yet succeed.
//!
//! ```text
//! p(X, Y) :- {X <= [A|_]} | {Y = A}.
//!
//! p(X, Y) :- nonvar(X), X = [A|_], !, unify_with_occurs_check(Y, A).
//! p(X, Y) :- ghc_blocked([[match(X, [_|_])]], Wake), !, ghc_suspend(Wake, p(X, Y)).
//! ```

use crate::back::prolog;
use crate::ir::diagnostic::Span;
use crate::ir::guarded::condition::Condition;
use crate::ir::guarded::{Call, Equation};
use crate::ir::horn::{self, Directive, Goal, GoalKind, Moment, PredicateKey, Query, Variables};
use crate::ir::logic::Renamer;
use crate::passes::guarded::levels::{Callee, Choice, Level, Levels, Then};
use hornpipe_runtime::catalog::{self, Provider};
use hornpipe_runtime::syntax::{Atom, Term, Var};
use rustc_hash::FxHashSet;

/// SWI-Prolog warns of a guard whose outcome it can foresee, and a program may well have one.
const STYLE: &str = ":- style_check(-no_effect).\n";
const SUPPORT: &str = include_str!("guarded.pl");

/// Beside ISO's: the names that SWI-Prolog protects or calls as hooks, or that the support uses.
const TAKEN: &str = "length numbervars phrase predicate_property dynamic discontiguous multifile \
    initialization char_conversion current_char_conversion set_stream_position with_mutex \
    term_expansion goal_expansion portray message_hook exception file_search_path resource \
    library_directory expand_query expand_answer prolog_load_file message_property : \
    when freeze flag unifiable format compound_name_arguments ?=";

/// The text of the program. If it has a goal, SWI-Prolog answers that as `run` does, and halts.
pub fn to_prolog(levels: &Levels) -> String {
    let mut program = horn::Program::default();
    let translator = Translator { levels, names: names(levels) };
    for (number, level) in levels.levels.iter().enumerate() {
        let key = PredicateKey::new(translator.names[number].clone(), level.known as usize);
        let clauses = &mut program.predicates.entry(key).or_default().clauses;
        for tier in level.choices.chunk_by(|a, b| a.tier == b.tier) {
            clauses.extend(tier.iter().map(|choice| translator.commit(number, choice)));
            clauses.extend(translator.suspend(number, tier));
        }
        if let [horn::Clause { body, span, .. }] = &mut clauses[..] {
            let goals = body.conjuncts().iter().filter(|goal| !matches!(goal.kind, GoalKind::Cut));
            *body = Goal::and(goals.cloned(), *span);
        }
    }
    if let Some(goal) = levels.goal {
        let variables = levels.shown();
        let named = variables.names.iter().flatten().zip(0..);
        let pairs =
            named.map(|(name, n)| Term::compound("=", [Term::Atom(name.clone()), Term::var(n)]));
        let run = Term::compound("ghc_run", [translator.head(goal), Term::list(pairs)]);
        let query = Query { goal: Goal::call(run, Span::default()), variables };
        program.directives.push(Directive { query, moment: Moment::Main });
    }
    let parts = [&prolog::comment(&levels.header), STYLE, &prolog::emit(&program), SUPPORT];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

/// The name of each level's predicate. A user's name is kept unless Prolog needs it.
fn names(levels: &Levels) -> Vec<Atom> {
    let mut used: FxHashSet<Atom> = levels.entries.keys().map(|key| key.name.clone()).collect();
    let name = |(number, Level { key, .. }): (usize, &Level)| {
        let is_taken = catalog::provider(&key.name, key.arity) == Some(Provider::System)
            || ["ghc_", "thread_", "mutex_", "message_queue_", "$"]
                .iter()
                .any(|own| key.name.starts_with(own))
            || key.name == "call"
            || TAKEN.split_whitespace().any(|own| key.name == own);
        let mut name = match number {
            _ if Some(number) == levels.goal => "ghc_goal".into(),
            _ if number >= levels.entries.len() => format!("{}_level{number}", key.name),
            _ if is_taken => format!("{}_", key.name),
            _ => return key.name.clone(),
        };
        while !used.insert(name.as_str().into()) {
            name.push('_');
        }
        name.into()
    };
    levels.levels.iter().enumerate().map(name).collect()
}

struct Translator<'a> {
    levels: &'a Levels,
    names: Vec<Atom>,
}

/// The inputs with no variable twice in their patterns, and the pairs that must then be identical.
fn linear(inputs: &[Equation], variables: &mut Variables) -> (Vec<(Term, Term)>, Vec<[Term; 2]>) {
    let (mut seen, mut same) = (FxHashSet::default(), Vec::new());
    let mut separate = |var: Var| {
        if seen.insert(var) {
            return Term::Var(var);
        }
        let other = Term::Var(variables.fresh(variables.name(var).cloned()));
        same.push([Term::Var(var), other.clone()]);
        other
    };
    let matches = inputs.iter().map(|own| (own.left.clone(), own.right.map_vars(&mut separate)));
    (matches.collect(), same)
}

/// Goals that match `value` against a linear pattern, one functor at a time.
fn take_apart(value: Term, pattern: &Term, variables: &mut Variables, goals: &mut Vec<Term>) {
    let mut pending = vec![(value, pattern)];
    while let Some((value, pattern)) = pending.pop() {
        if pattern.is_ground() {
            goals.push(Term::compound("==", [value, pattern.clone()]));
        } else if let Term::Compound(compound) = pattern {
            let part = |part| match part {
                &Term::Var(var) => Term::Var(var),
                _ => {
                    let own = Term::Var(variables.fresh(None));
                    pending.push((own.clone(), part));
                    own
                }
            };
            let shallow = Term::compound(compound.name().clone(), compound.args().iter().map(part));
            goals.push(Term::compound("nonvar", [value.clone()]));
            goals.push(Term::compound("=", [value, shallow]));
        } else {
            goals.push(Term::compound("=", [pattern.clone(), value]));
        }
    }
}

fn test(condition: &Term) -> Term {
    match (Condition::of(condition), condition.functor()) {
        (_, Some(("wait", argument))) => Term::compound("nonvar", argument.to_vec()),
        (Some(Condition::Differ), Some((_, sides))) => Term::compound("ghc_differ", sides.to_vec()),
        (Some(Condition::Compare(_)), _) => Term::compound("ghc_holds", [condition.clone()]),
        _ => condition.clone(),
    }
}

fn clause(
    head: Term,
    [guard, body]: [Vec<Term>; 2],
    variables: Variables,
    span: Span,
) -> horn::Clause {
    let goal = |term| Goal::call(term, span);
    let goals = guard.into_iter().map(goal).chain([Goal { kind: GoalKind::Cut, span }]);
    let body = Goal::and(goals.chain(body.into_iter().map(goal)), span);
    horn::Clause { head, body, variables, span, comments: Vec::new() }
}

impl Translator<'_> {
    fn head(&self, level: usize) -> Term {
        Term::compound(
            self.names[level].clone(),
            (0..self.levels.levels[level].known).map(Term::var),
        )
    }

    fn call(&self, call: &Call) -> Term {
        match self.levels.callee(call) {
            Callee::Level(level) => {
                Term::compound(self.names[level].clone(), call.term.args().to_vec())
            }
            Callee::Assignment => Term::compound("ghc_assign", call.term.args().to_vec()),
            Callee::Undefined => Term::atom("fail"),
        }
    }

    fn commit(&self, level: usize, choice: &Choice) -> horn::Clause {
        let (head, mut variables, mut guard) =
            (self.head(level), choice.variables.clone(), Vec::new());
        let (matches, same) = linear(&choice.layer.inputs, &mut variables);
        for (value, pattern) in &matches {
            take_apart(value.clone(), pattern, &mut variables, &mut guard);
        }
        guard.extend(same.into_iter().map(|pair| Term::compound("==", pair)));
        guard.extend(choice.layer.conditions.iter().map(|condition| test(&condition.term)));
        let mut seen: FxHashSet<Var> = guard.iter().chain([&head]).flat_map(Term::vars).collect();
        let output = |Equation { left, right, .. }: &Equation| {
            // No cycle can arise if one side has only new variables, each once.
            let old =
                [left, right].map(|side| side.vars().filter(|var| !seen.insert(*var)).count());
            let is_safe = old[1] == 0 || left.is_ground();
            Term::compound(
                if is_safe { "=" } else { "unify_with_occurs_check" },
                [left.clone(), right.clone()],
            )
        };
        let mut body: Vec<Term> = choice.layer.outputs.iter().map(output).collect();
        match &choice.then {
            Then::Level(next) => body.push(self.head(*next)),
            Then::Body(calls) => {
                let (first, rest): (Vec<_>, Vec<_>) =
                    calls.iter().partition(|own| own.is_assignment());
                body.extend(first.into_iter().chain(rest).map(|call| self.call(call)));
            }
        }
        let clause = clause(head, [guard, body], variables, choice.span);
        horn::Clause { comments: choice.comments.clone(), ..clause }
    }

    /// The clause that suspends a goal on the guards of `tier`, unless one of them always holds.
    fn suspend(&self, level: usize, tier: &[Choice]) -> Option<horn::Clause> {
        let (head, known) = (self.head(level), self.levels.levels[level].known);
        let mut variables =
            Variables { names: tier.first()?.variables.names[..known as usize].to_vec() };
        let guard = |choice: &Choice| {
            let mut own = choice.variables.clone();
            let (matches, same) = linear(&choice.layer.inputs, &mut own);
            let matches = matches
                .into_iter()
                .map(|(value, pattern)| Term::compound("match", [value, pattern]));
            let same = same.into_iter().map(|pair| Term::compound("same", pair));
            let tests =
                choice.layer.conditions.iter().map(|call| match Condition::of(&call.term) {
                    Some(Condition::Differ) => Term::compound("differ", call.term.args().to_vec()),
                    Some(Condition::Bound) => {
                        Term::compound("bound", [call.term.args()[0].clone(), test(&call.term)])
                    }
                    _ => Term::compound("holds", [call.term.clone()]),
                });
            let guard = Term::list(matches.chain(same).chain(tests));
            let mut renamer = Renamer::starting_at(variables.count() as u32);
            let guard = guard
                .map_vars(&mut |var| Term::Var(if var.0 < known { var } else { renamer.var(var) }));
            variables.names.extend(renamer.originals().iter().map(|var| own.name(*var).cloned()));
            (!guard.is_nil()).then_some(guard)
        };
        let guards = Term::list(tier.iter().map(guard).collect::<Option<Vec<Term>>>()?);
        let wake = Term::Var(variables.fresh(Some("Wake".into())));
        let blocked = Term::compound("ghc_blocked", [guards, wake.clone()]);
        let suspend = Term::compound("ghc_suspend", [wake, head.clone()]);
        Some(clause(head, [vec![blocked], vec![suspend]], variables, tier[0].span))
    }
}
