//! Predefined predicates with a continuation, such as `eq_c/3` and `geq_c/3` (section 7).

use crate::ir::diagnostic::Span;
use crate::ir::horn::terms::general_call;
use crate::ir::horn::{Clause, Goal, Predicate, PredicateKey, Program};
use crate::ir::logic::is_variant;
use hornpipe_runtime::syntax::{Atom, Term};

/// The word for each symbolic predicate of two arguments. With `_c` it names the wrapper.
pub const WORDS: [(&str, &str); 16] = [
    ("=", "eq"),
    ("\\=", "diff"),
    (">=", "geq"),
    ("<", "lt"),
    (">", "gt"),
    ("=<", "leq"),
    ("=:=", "num_eq"),
    ("=\\=", "num_diff"),
    ("is", "is"),
    ("==", "same"),
    ("\\==", "not_same"),
    ("@<", "before"),
    ("@>", "after"),
    ("@=<", "not_after"),
    ("@>=", "not_before"),
    ("=..", "univ"),
];

/// `term` with one more argument, under another name.
pub fn with_continuation(name: &Atom, term: &Term, continuation: Term) -> Term {
    Term::compound(name.clone(), term.args().iter().cloned().chain([continuation]))
}

/// `name(X, Y, C) :- key(X, Y), C.`, or `name(X, X, C) :- C.` for `=/2`.
pub fn wrapper(name: &Atom, key: &PredicateKey, span: Span) -> Predicate {
    let (mut call, mut variables) = general_call(key);
    let continuation = Term::Var(variables.fresh(Some("C".into())));
    let mut goals = vec![Goal::call(Term::compound("call", [continuation.clone()]), span)];
    if key.name == "=" && key.arity == 2 {
        call = call.map_vars(&mut |_| Term::var(0));
    } else {
        goals.insert(0, Goal::call(call.clone(), span));
    }
    let head = with_continuation(name, &call, continuation);
    let clause =
        Clause { head, body: Goal::and(goals, span), variables, span, comments: Vec::new() };
    Predicate { clauses: vec![clause], span, ..Predicate::default() }
}

/// The predicate that a call such as `geq_c(X, Y, C)` runs before its continuation.
pub fn unwrapped(call: &Term) -> Option<&'static str> {
    let (name, [_, _, _]) = call.functor()? else { return None };
    let word = name.strip_suffix("_c")?;
    WORDS.iter().find(|(_, known)| *known == word).map(|(symbol, _)| *symbol)
}

/// Whether `predicate` is just the definition that [`define_used`] would give it.
pub fn is_primitive(key: &PredicateKey, predicate: &Predicate) -> bool {
    let (Some(symbol), [clause]) = (unwrapped(&general_call(key).0), &predicate.clauses[..]) else {
        return false;
    };
    let standard = wrapper(&key.name, &PredicateKey::new(symbol, 2), predicate.span);
    !predicate.dynamic && is_variant(&clause.to_term(), &standard.clauses[0].to_term())
}

/// Defines each of `eq_c/3` and its kin that `program` uses and lacks.
pub fn define_used(program: &mut Program) {
    let mut used = Vec::new();
    for (call, span) in program.calls() {
        let primitive = |part: &Term| Some((part.name()?.clone(), unwrapped(part)?, span));
        used.extend(call.subterms().filter_map(primitive));
    }
    for (name, symbol, span) in used {
        let definition = || wrapper(&name, &PredicateKey::new(symbol, 2), span);
        program.predicates.entry(PredicateKey::new(name.clone(), 3)).or_insert_with(definition);
    }
}

/// Whether `call` evaluates arithmetic, and so raises an error unless its inputs are numbers.
pub fn is_arithmetic(call: &Term) -> bool {
    matches!(call.functor(), Some(("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", [_, _])))
}
