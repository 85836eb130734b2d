//! What the compiler and the machine must both know about coroutines, constraints and tables.

use crate::syntax::Term;

/// The predicates that make attributed variables, and whose names hardly mean anything else.
const DISTINCTIVE: &str = r"put_attr put_attrs freeze dif #= #\= #< #> #=< #>= #<==> #==> #<==
    #\/ #/\ #\ ins in_set all_different all_distinct tuples_in global_cardinality lex_chain zcompare
    scalar_product disjoint2";

/// The others, whose names are also common as data.
const COMMON: [(&str, usize); 11] = [
    ("when", 2),
    ("in", 2),
    ("sum", 3),
    ("element", 3),
    ("chain", 2),
    ("circuit", 1),
    ("cumulative", 1),
    ("cumulative", 2),
    ("serialized", 2),
    ("automaton", 3),
    ("automaton", 8),
];

/// Whether a term with this name is likely to be a goal or closure that makes attributed variables.
#[doc(hidden)]
pub fn suggests_attributes(name: &str) -> bool {
    static NAMES: std::sync::LazyLock<rustc_hash::FxHashSet<&str>> =
        std::sync::LazyLock::new(|| DISTINCTIVE.split_whitespace().collect());
    NAMES.contains(name)
}

/// Whether a predefined predicate, or a closure of one, may make attributed variables.
#[doc(hidden)]
pub fn may_attribute(name: &str, arity: usize) -> bool {
    suggests_attributes(name) || COMMON.iter().any(|own| own.0 == name && arity <= own.1)
}

/// What is wrong with a part of `:- table`.
pub(crate) enum TableFlaw {
    /// The part, and what was expected in its place.
    Malformed(Term, &'static str),
    /// The option, which names a kind of table that there is not.
    Unsupported(Term),
}

/// The goals that `table(Specification)` stands for, one for each predicate.
///
/// ```text
/// path(_, _, lattice(shorter/3))   ==>   '$table'(path/3, [index, index, lattice], [shorter/3])
/// ```
pub(crate) fn table_goals(specification: &Term) -> Result<Vec<Term>, TableFlaw> {
    let (mut goals, mut pending) = (Vec::new(), vec![(None, specification)]);
    while let Some((module, item)) = pending.pop() {
        let (indicator, modes) = match item.functor() {
            Some(("[]", [])) => continue,
            Some(("," | "[|]", [first, rest])) => {
                pending.extend([(module, rest), (module, first)]);
                continue;
            }
            Some((":", [module @ Term::Atom(_), inner])) => {
                pending.push((Some(module), inner));
                continue;
            }
            Some(("as", [inner, options])) => {
                check_options(options)?;
                pending.push((module, inner));
                continue;
            }
            Some(("/", [name @ Term::Atom(_), Term::Int(arity @ 0..=1021)])) => {
                (indicator(name.clone(), *arity), &[][..])
            }
            Some(("//", [name @ Term::Atom(_), Term::Int(arity @ 0..=1019)])) => {
                (indicator(name.clone(), arity + 2), &[][..])
            }
            Some(("/" | "//", [_, _])) | None => {
                return Err(TableFlaw::Malformed(item.clone(), "Name/Arity or a head with modes"));
            }
            Some((name, modes)) => (indicator(Term::atom(name), modes.len() as i64), modes),
        };
        let mut closures = Vec::new();
        let modes: Result<Vec<Term>, _> =
            modes.iter().map(|own| mode(own, &mut closures)).collect();
        let goal = Term::compound("$table", [indicator, Term::list(modes?), Term::list(closures)]);
        goals.push(module.map_or(goal.clone(), |own| Term::compound(":", [own.clone(), goal])));
    }
    Ok(goals)
}

fn indicator(name: Term, arity: i64) -> Term {
    Term::compound("/", [name, Term::Int(arity)])
}

/// Every table gives the answers of a subsumptive one, and there is one thread to share it.
fn check_options(options: &Term) -> Result<(), TableFlaw> {
    let is_met = |part: &&Term| {
        matches!(part.functor(), Some((",", [_, _])))
            || matches!(part.as_atom(), Some("variant" | "subsumptive" | "shared" | "private"))
    };
    let unmet = options.subterms().find(|part| !is_met(part));
    unmet.map_or(Ok(()), |option| Err(TableFlaw::Unsupported(option.clone())))
}

fn mode(mode: &Term, closures: &mut Vec<Term>) -> Result<Term, TableFlaw> {
    let malformed =
        || TableFlaw::Malformed(mode.clone(), "_, min, max, sum, first, last, lattice(P) or po(P)");
    Ok(Term::atom(match mode.functor() {
        None if mode.as_var().is_some() => "index",
        Some(("index" | "+", [])) => "index",
        Some(("-", [])) => "first",
        Some((name @ ("min" | "max" | "sum" | "first" | "last"), [])) => name,
        Some((name @ ("lattice" | "po"), [closure])) => {
            let arity = if name == "po" { 2 } else { 3 };
            closures.push(closure_indicator(closure, arity).ok_or_else(malformed)?);
            name
        }
        _ => return Err(malformed()),
    }))
}

/// `Name/Arity` for a name, an indicator or a head.
fn closure_indicator(closure: &Term, arity: i64) -> Option<Term> {
    match closure.functor()? {
        (":", [module @ Term::Atom(_), inner]) if inner.name().is_some_and(|name| name != ":") => {
            Some(Term::compound(":", [module.clone(), closure_indicator(inner, arity)?]))
        }
        ("/", [Term::Atom(_), Term::Int(own)]) => (*own == arity).then(|| closure.clone()),
        (name, args) => (args.is_empty() || args.len() as i64 == arity)
            .then(|| indicator(Term::atom(name), arity)),
    }
}
