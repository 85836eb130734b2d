//! The reader of `.nghc` files, with the checks of Definitions 3 and 4, and what it shares with
//! that of Flat GHC.

use super::flat;
use crate::front::lint::undefined_predicate;
use crate::front::prolog::{MAX_ARITY, Sentence, variables_of};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::guarded::condition::Condition;
use crate::ir::guarded::{Call, Clause, Equation, Layer, Program};
use crate::ir::horn::PredicateKey;
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Located, Operators, Specifier, Term, Var};
use rustc_hash::FxHashSet;

pub(super) type Outcome<T> = Result<T, Diagnostic>;

const SHAPE: &str = "write `p(X, Y) :- {X <= a} | {Y = b}, {...} | {...} <- q(X), r(Y).`";

/// The operators of guarded programs. `≤` and `←` are the paper's spellings.
pub fn operators() -> Operators {
    let mut operators = Operators::new();
    for (priority, name) in [(700, "<="), (700, "≤"), (1150, "<-"), (1150, "←")] {
        // These names and priorities are valid.
        let _ = operators.define(priority, Specifier::Xfx, name);
    }
    operators
}

/// The program that `sentences` spell, and its faults. `is_flat` tells Flat GHC from NGHC.
pub fn read(
    sentences: &[Sentence],
    is_flat: impl Fn(&Sentence) -> bool,
) -> (Program, Vec<Diagnostic>) {
    let (mut program, mut diagnostics) = (Program::default(), Vec::new());
    let mut follows_otherwise = false;
    for sentence in sentences {
        let at = sentence.read.located();
        let clause = match at.term.functor() {
            Some(("otherwise", [])) => {
                follows_otherwise = true;
                continue;
            }
            Some((":-", [_])) => sentence.dynamic(at.arg(0)).map(|key| (key, None)),
            _ if is_flat(sentence) => {
                diagnostics.extend(sentence.singletons());
                flat::clause(sentence, &mut diagnostics)
            }
            _ => nested(sentence).map(|(key, clause)| (key, Some(clause))),
        };
        match clause {
            Ok((key, clause)) => {
                program.predicates.entry(key).or_default().extend(clause.map(|own| Clause {
                    is_otherwise: std::mem::take(&mut follows_otherwise) || own.is_otherwise,
                    ..own
                }))
            }
            Err(error) => diagnostics.push(error),
        }
    }
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(check_calls(&program, program.clauses().flat_map(|own| &own.body)));
    }
    (program, diagnostics)
}

/// The goal of `-g` as a clause whose head holds the variables that an answer shows.
pub fn read_goal(goal: &Sentence, program: &Program) -> Outcome<(Clause, Vec<Diagnostic>)> {
    let at = goal.read.located();
    let at = if matches!(at.term.functor(), Some(("?-" | ":-", [_]))) { at.arg(0) } else { at };
    let (outputs, body) = flat::body(at, goal)?;
    let variables = variables_of(&goal.read);
    let is_shown = |var: &Var| variables.name(*var).is_some_and(|name| !name.starts_with('_'));
    let shown = distinct_vars(at.term.vars().filter(is_shown)).into_iter().map(Term::Var);
    let (head, layers) =
        (Term::compound("goal", shown), vec![Layer { outputs, ..Layer::default() }]);
    let diagnostics = check_calls(program, &body);
    let (span, comments) = (goal.span(at), Vec::new());
    Ok((Clause { head, layers, body, is_otherwise: false, variables, span, comments }, diagnostics))
}

pub(super) fn malformed(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error("malformed-clause", message).at(span, "")
}

/// Whether the name belongs to the language, so that it is neither defined nor called.
fn is_reserved(atom: &Term) -> bool {
    matches!(
        atom.functor(),
        Some(
            ("true" | "otherwise" | "!", [])
                | ("{}" | "\\+" | ":-" | "?-", [_])
                | ("," | "|" | ";" | "->" | "*->" | ":-" | "-->" | "<-" | "←" | "[|]", [_, _])
                | (
                    "=" | "<=" | "≤" | ":=" | "is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=",
                    [_, _]
                )
        )
    )
}

/// The predicate that a head defines.
pub(super) fn defined(head: Located, sentence: &Sentence) -> Outcome<PredicateKey> {
    let span = sentence.span(head);
    match PredicateKey::of(head.term).filter(|_| !is_reserved(head.term)) {
        Some(key) if key.arity <= MAX_ARITY => Ok(key),
        Some(key) => {
            let message = format!("{} has more than {MAX_ARITY} arguments", brief(key));
            Err(Diagnostic::error("limit", message).at(span, ""))
        }
        None => Err(malformed("this cannot be the head of a clause", span)),
    }
}

/// The members of a conjunction, without `true`.
pub(super) fn members(at: Located) -> impl Iterator<Item = Located> {
    at.operands(",").into_iter().filter(|member| member.term.as_atom() != Some("true"))
}

pub(super) fn equation(at: Located, sentence: &Sentence) -> Equation {
    Equation {
        left: at.arg(0).term.clone(),
        right: at.arg(1).term.clone(),
        span: sentence.span(at),
    }
}

/// A body atom that is not a unification.
pub(super) fn call(at: Located, sentence: &Sentence) -> Outcome<Call> {
    let span = sentence.span(at);
    match at.term.functor() {
        Some((":=" | "is", sides @ [_, _])) => {
            Ok(Call { term: Term::compound(":=", sides.to_vec()), span })
        }
        Some(("=" | "<=" | "≤", [_, _])) => {
            let message = "a body cannot hold a unification (Definition 4, iv)";
            Err(inadmissible(message, span).help("move it into a guard"))
        }
        _ if at.term.name().is_none() || is_reserved(at.term) => {
            let help = Condition::of(at.term).map(|_| "a test belongs before the bar `|`".into());
            Err(Diagnostic { help, ..malformed("this cannot be a goal of a guarded clause", span) })
        }
        _ => Ok(Call { term: at.term.clone(), span }),
    }
}

/// A member of an input guard that is a test.
pub(super) fn condition(at: Located, sentence: &Sentence, unifier: &str) -> Outcome<Call> {
    let span = sentence.span(at);
    Condition::of(at.term).map(|_| Call { term: at.term.clone(), span }).ok_or_else(|| {
        let help = format!(
            "it may hold `{unifier}`, `\\=`, comparisons, wait/1, type tests and `otherwise`"
        );
        malformed("an input guard cannot hold this", span).help(help)
    })
}

fn inadmissible(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error("inadmissible", message).at(span, "")
}

fn nested(sentence: &Sentence) -> Outcome<(PredicateKey, Clause)> {
    let at = sentence.read.located();
    let is_arrow = |at: Located| matches!(at.term.functor(), Some(("<-" | "←", [_, _])));
    let (head, sequence, body) = match at.term.functor() {
        Some((":-", [_, _])) if is_arrow(at.arg(1)) => {
            (at.arg(0), Some(at.arg(1).arg(0)), Some(at.arg(1).arg(1)))
        }
        Some((":-", [_, _])) => (at.arg(0), Some(at.arg(1)), None),
        _ if is_arrow(at) => (at.arg(0), None, Some(at.arg(1))),
        _ => (at, None, None),
    };
    let key = defined(head, sentence)?;
    let mut known = FxHashSet::default();
    if let Some(bad) = head.args().find(|arg| !arg.term.as_var().is_some_and(|v| known.insert(v))) {
        let message = "a head's arguments must be distinct variables (Definition 4, i)";
        let help = "match the argument in an input guard, as in `p(X) :- {X <= a} | true`";
        return Err(inadmissible(message, sentence.span(bad)).help(help));
    }
    let mut clause = Clause {
        head: head.term.clone(),
        layers: Vec::new(),
        body: body
            .into_iter()
            .flat_map(members)
            .map(|at| call(at, sentence))
            .collect::<Outcome<_>>()?,
        is_otherwise: false,
        variables: variables_of(&sentence.read),
        span: sentence.span(head),
        comments: sentence.comments.clone(),
    };
    for [input, output] in sequence.map_or(Ok(Vec::new()), |at| guards(at, sentence))? {
        add_layer(&mut clause, [input, output], &known, sentence)?;
        known.extend(input.term.vars().chain(output.term.vars()));
    }
    if clause.layers.is_empty() {
        clause.layers.push(Layer::default());
    }
    Ok((key, clause))
}

/// The pairs of guards in `I1 | O1, I2 | O2`, which reads as `I1 | (O1, I2) | O2`.
fn guards<'a>(at: Located<'a>, sentence: &Sentence) -> Outcome<Vec<[Located<'a>; 2]>> {
    let parts = at.operands("|");
    if let [only] = parts[..] {
        let error = malformed("a clause needs guards with a bar between them", sentence.span(only));
        return members(only).next().map_or(Ok(Vec::new()), |_| Err(error.help(SHAPE)));
    }
    let mut guards = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let found = part.operands(",");
        if found.len() != if index == 0 || index == parts.len() - 1 { 1 } else { 2 } {
            let message = "each guard must be `true` or stand in braces";
            return Err(malformed(message, sentence.span(*part)).help(SHAPE));
        }
        guards.extend(found);
    }
    Ok(guards.chunks_exact(2).map(|pair| [pair[0], pair[1]]).collect())
}

fn add_layer(
    clause: &mut Clause,
    guards: [Located; 2],
    known: &FxHashSet<Var>,
    sentence: &Sentence,
) -> Outcome<()> {
    let [input, output] = guards.map(|at| match at.term.functor() {
        Some(("{}", [_])) => members(at.arg(0)).collect(),
        Some(("{}", [])) => Vec::new(),
        _ => members(at).collect(),
    });
    let (mut layer, mut patterns) = (Layer::default(), Vec::new());
    for at in input {
        match at.term.functor() {
            Some(("<=" | "≤", [_, _])) => {
                layer.inputs.push(equation(at, sentence));
                patterns.push(at.arg(1));
            }
            Some(("otherwise", [])) if clause.layers.is_empty() => clause.is_otherwise = true,
            Some(("otherwise", [])) => {
                return Err(malformed("`otherwise` belongs in the first guard", sentence.span(at)));
            }
            Some(("=", [_, _])) => {
                let message = "an input guard cannot hold a unification (Definition 4, ii)";
                return Err(inadmissible(message, sentence.span(at)).help("match with `<=`"));
            }
            _ => layer.conditions.push(condition(at, sentence, "<=")?),
        }
    }
    let values: FxHashSet<Var> = layer.inputs.iter().flat_map(|input| input.left.vars()).collect();
    for pattern in patterns {
        if let Some(var) = pattern.term.vars().find(|v| known.contains(v) || values.contains(v)) {
            let name = brief(clause.variables.name(var).cloned().unwrap_or_default());
            let message = match known.contains(&var) {
                true => format!("{name} occurs before this pattern (Definition 3, ii)"),
                false => format!("{name} is also on the left of `<=` (Definition 3, i)"),
            };
            let help = "a pattern's variables must be new; `{X <= K, Y <= K}` tests for equality";
            return Err(inadmissible(message, sentence.span(pattern)).help(help));
        }
    }
    for at in output {
        let Some(("=", [_, _])) = at.term.functor() else {
            let message = "an output guard holds only unifications (Definition 4, ii)";
            return Err(inadmissible(message, sentence.span(at)).help("goals come after `<-`"));
        };
        layer.outputs.push(equation(at, sentence));
    }
    clause.layers.push(layer);
    Ok(())
}

/// A warning for each predicate that `calls` use and nothing defines. Such a goal fails.
fn check_calls<'a>(
    program: &Program,
    calls: impl IntoIterator<Item = &'a Call>,
) -> Vec<Diagnostic> {
    let mut reported = FxHashSet::default();
    let check = |call: &Call| {
        let key =
            PredicateKey::of(&call.term).filter(|key| !program.predicates.contains_key(key))?;
        if call.is_assignment()
            || call.term.as_atom() == Some("fail")
            || !reported.insert(key.clone())
        {
            return None;
        }
        let mut warning =
            undefined_predicate(&key, call.span, program.predicates.keys(), reported.len());
        if catalog::provider(&key.name, key.arity).is_some() || Condition::of(&call.term).is_some()
        {
            warning.help = Some("a body has only `=` and `:=` built in".into());
        }
        Some(warning)
    };
    calls.into_iter().filter_map(check).collect()
}
