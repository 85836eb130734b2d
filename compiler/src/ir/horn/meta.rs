//! Which arguments of the predefined predicates name other predicates.

use super::{PredicateKey, Program};
use hornpipe_runtime::syntax::{Term, grammar};

/// What an argument is to its predicate, as in SWI-Prolog's `meta_predicate/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MetaArgument {
    /// Data.
    Plain,
    /// A goal that is called with this many more arguments.
    Goal(usize),
    /// A goal that may follow `Var^`, as in `bagof/3`.
    Existential,
    /// The body of a grammar rule.
    Grammar,
    /// A clause or head that is added to or removed from the database.
    Clause,
    /// A head whose clauses or properties are looked at.
    Head,
    /// `Name/Arity`.
    Indicator,
}

/// One character for each argument: a digit, `^`, `g`rammar, `c`lause, `h`ead, `i`ndicator or `?`.
fn signature(name: &str, arity: usize) -> Option<&'static str> {
    Some(match (name, arity) {
        ("," | ";" | "|" | "->" | "*->" | "forall" | "foreach" | "call_cleanup", 2) => "00",
        ("\\+" | "not" | "once" | "ignore" | "time" | "initialization", 1) => "0",
        ("initialization", 2) => "0",
        ("catch" | "catch_with_backtrace", 3) => "0?0",
        ("setup_call_cleanup", 3) => "000",
        ("findall", 3 | 4) | ("aggregate_all", 3) => "?0",
        ("with_output_to" | "limit" | "offset" | "distinct" | "order_by" | "^", 2) => "?0",
        ("call_nth", 2) | ("distinct", 1) => "0",
        ("findnsols" | "aggregate_all", 4) => "??0",
        ("bagof" | "setof" | "aggregate", 3) => "?^",
        ("aggregate", 4) => "??^",
        ("phrase", 2 | 3) => "g",
        ("maplist", 2) | ("include" | "exclude", 3) | ("partition", 4) => "1",
        ("maplist" | "convlist" | "max_member" | "min_member", 3) | ("partition", 6) => "2",
        ("map_assoc", 2) => "1",
        ("map_assoc" | "map_list_to_pairs", 3) => "2",
        ("maplist" | "foldl" | "scanl", 4) | ("predsort", 3) => "3",
        ("maplist" | "foldl" | "scanl", 5) => "4",
        ("maplist" | "foldl" | "scanl", 6) => "5",
        ("maplist" | "foldl", 7) => "6",
        ("assert" | "asserta" | "assertz" | "retract" | "retractall", 1) => "c",
        ("clause" | "predicate_property" | "current_predicate", 2) => match name {
            "current_predicate" => "?h",
            _ => "h",
        },
        ("abolish" | "current_predicate" | "dynamic" | "listing", 1) => "i",
        _ => return None,
    })
}

/// What each argument of `call` is, if it calls a predefined predicate that takes goals or names
/// predicates. The caller must check that the program does not define that predicate itself.
pub fn meta_arguments(call: &Term) -> Option<Vec<MetaArgument>> {
    let (name, args) = call.functor()?;
    let mut roles = match (name, args) {
        ("call", [_, extra @ ..]) => vec![MetaArgument::Goal(extra.len())],
        (">>", [parameters, _, extra @ ..]) => {
            let parameters = match parameters.functor() {
                Some(("/", [_free, parameters])) => parameters,
                _ => parameters,
            };
            let left_over = extra.len().saturating_sub(parameters.as_list()?.len());
            vec![MetaArgument::Plain, MetaArgument::Goal(left_over)]
        }
        _ => signature(name, args.len())?.chars().map(role).collect(),
    };
    roles.resize(args.len(), MetaArgument::Plain);
    Some(roles)
}

fn role(mark: char) -> MetaArgument {
    match mark {
        '0'..='9' => MetaArgument::Goal(mark as usize - '0' as usize),
        '^' => MetaArgument::Existential,
        'g' => MetaArgument::Grammar,
        'c' => MetaArgument::Clause,
        'h' => MetaArgument::Head,
        'i' => MetaArgument::Indicator,
        _ => MetaArgument::Plain,
    }
}

/// `closure` with `extra` more arguments, each a variable that stands for any term.
pub fn extend_closure(closure: &Term, extra: usize) -> Option<Term> {
    let padding = std::iter::repeat_n(Term::var(0), extra);
    let name = closure.name()?.clone();
    Some(match extra {
        0 => closure.clone(),
        _ => Term::compound(name, closure.args().iter().cloned().chain(padding)),
    })
}

/// How a goal uses a predicate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reference {
    /// It calls it.
    Call(PredicateKey),
    /// It adds or removes its clauses, or declares it dynamic.
    Update(PredicateKey),
    /// It looks at its clauses or properties.
    Inspect(PredicateKey),
    /// It calls a goal that is not known until run time.
    Unknown,
}

impl Program {
    /// Every predicate that `call` uses, itself first, then those in its goal arguments.
    pub fn references(&self, call: &Term) -> Vec<Reference> {
        references(call, &|key| self.predicates.contains_key(key))
    }
}

/// As [`Program::references`], with a test for the predicates that the user defines.
pub(crate) fn references(
    call: &Term,
    is_defined: &dyn Fn(&PredicateKey) -> bool,
) -> Vec<Reference> {
    let mut found = Vec::new();
    let mut pending = vec![(call.clone(), MetaArgument::Goal(0))];
    while let Some((term, role)) = pending.pop() {
        match (role, term.functor()) {
            (MetaArgument::Plain, _) => {}
            (MetaArgument::Existential, Some(("^", [_, goal]))) => {
                pending.push((goal.clone(), role))
            }
            (MetaArgument::Existential, _) => pending.push((term, MetaArgument::Goal(0))),
            (MetaArgument::Goal(_) | MetaArgument::Grammar, None) => {
                found.extend(term.as_var().map(|_| Reference::Unknown));
            }
            (MetaArgument::Grammar, Some(_)) => {
                let goal = grammar::translate_body(&term, &Term::nil(), &Term::nil(), &mut 0);
                pending.extend(goal.map(|goal| (goal, MetaArgument::Goal(0))));
            }
            (MetaArgument::Goal(extra), Some(_)) => {
                let goal = extend_closure(&term, extra).unwrap_or(term);
                let key = PredicateKey::of(&goal);
                if let Some(roles) = meta_arguments(&goal).filter(|_| !key.iter().any(is_defined)) {
                    pending.extend(goal.args().iter().cloned().zip(roles).rev());
                }
                found.extend(key.map(Reference::Call));
            }
            (MetaArgument::Clause, Some((":-", [head, body]))) => {
                pending.extend([(body.clone(), MetaArgument::Goal(0)), (head.clone(), role)]);
            }
            (MetaArgument::Clause, _) => {
                found.extend(PredicateKey::of(&term).map(Reference::Update))
            }
            (MetaArgument::Head, _) => {
                found.extend(PredicateKey::of(&term).map(Reference::Inspect))
            }
            (MetaArgument::Indicator, _) => {
                let is_update =
                    matches!(found.last(), Some(Reference::Call(by)) if by.name == "dynamic");
                let reference = if is_update { Reference::Update } else { Reference::Inspect };
                found.extend(
                    term.subterms().filter_map(PredicateKey::from_indicator).map(reference),
                );
            }
        }
    }
    found
}
