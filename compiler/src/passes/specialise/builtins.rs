//! Predefined predicates whose outcome is known ahead. One that might raise an error, or whose
//! result depends on the Prolog system, is left for run time.

use super::control::{Control, and, failure, inlined};
use super::resultant::{Solution, Vars, equation, solve};
use crate::ir::logic::{Evaluator, Renamer};
use hornpipe_runtime::Engine;
use hornpipe_runtime::syntax::Term;

/// The functions that all systems compute alike.
const FUNCTIONS: &str = r"+ - * // mod rem min max abs sign gcd >> /\ \/ xor";

/// Predicates that have one answer, once so many of their first arguments are ground.
const DETERMINATE: [(&str, usize, usize); 9] = [
    ("atom_length", 2, 1),
    ("atom_codes", 2, 1),
    ("atom_chars", 2, 1),
    ("char_code", 2, 1),
    ("atom_concat", 3, 2),
    ("succ", 2, 1),
    ("plus", 3, 2),
    ("msort", 2, 1),
    ("sort", 2, 1),
];

#[derive(Default)]
pub(super) struct Builtins {
    evaluator: Evaluator,
    engine: Option<Engine>,
}

fn verdict(holds: bool) -> Term {
    if holds { Term::atom("true") } else { failure() }
}

fn is_computable(expression: &Term) -> bool {
    let is_portable = |part: &Term| match part.functor() {
        Some((name, args)) => !args.is_empty() && FUNCTIONS.split(' ').any(|known| known == name),
        None => matches!(part, Term::Int(_)),
    };
    expression.subterms().all(is_portable)
}

/// Systems disagree on whether `[]` is an atom, and on the name of a list cell.
fn is_portable(term: &Term) -> bool {
    !term.is_nil() && term.as_cons().is_none() && !matches!(term, Term::Str(_))
}

fn type_test(name: &str, term: &Term, is_fresh: bool) -> Option<bool> {
    if term.as_var().is_some() {
        return is_fresh.then_some(name == "var");
    }
    let is_compound = !term.args().is_empty();
    Some(match name {
        "var" => false,
        "nonvar" => true,
        "number" => term.is_number(),
        "integer" => matches!(term, Term::Int(_) | Term::Big(_)),
        "float" => matches!(term, Term::Float(_)),
        "compound" => is_compound,
        "atomic" => !is_compound,
        "atom" if !term.is_nil() => term.as_atom().is_some(),
        "callable" if !term.is_nil() => term.name().is_some(),
        "is_list" => term.list_parts().1.as_var().is_none().then(|| term.as_list().is_some())?,
        "ground" => term.is_ground().then_some(true)?,
        _ => return None,
    })
}

/// `==` or `\==`, decided or reduced to the one place in which the terms may differ.
fn identity(name: &str, left: &Term, right: &Term, seen: &Vars) -> Option<Term> {
    let is_identity = name == "==";
    let Some(Solution { bindings, cyclic }) = solve(left, right, |var| seen.contains(&var).into())
    else {
        return Some(verdict(!is_identity));
    };
    let has_fresh = bindings.domain().iter().any(|var| !seen.contains(var));
    match bindings.domain() {
        _ if !cyclic.is_empty() => None,
        [] => Some(verdict(is_identity)),
        _ if has_fresh => Some(verdict(!is_identity)),
        [var] if left.as_var().is_none() && right.as_var().is_none() => {
            Some(Term::compound(name, [Term::Var(*var), bindings.apply(&Term::Var(*var))]))
        }
        _ => None,
    }
}

impl Builtins {
    /// A simpler goal that does what `call` does, when the variables not in `seen` are unbound.
    pub fn simplify(
        &mut self,
        call: &Term,
        seen: &Vars,
        new_var: &mut impl FnMut() -> Term,
    ) -> Option<Term> {
        let is_fresh = |term: &Term| term.as_var().is_some_and(|var| !seen.contains(&var));
        let (name, args) = call.functor()?;
        match (name, args) {
            // A lambda expression may be compiled, or else copied, depending on how it is called.
            ("call", [closure, ..])
                if matches!(closure.functor(), Some((">>" | ":" | "^" | "\\", _))) =>
            {
                None
            }
            ("call", [closure, extra @ ..]) => {
                inlined(&Term::compound(closure.name()?.clone(), [closure.args(), extra].concat()))
            }
            ("not", [goal]) => Some(Control::Not(inlined(goal)?).to_term()),
            ("once" | "ignore", [goal]) => {
                let parts = [inlined(goal)?, verdict(true), verdict(name == "ignore")];
                Some(Control::If("->", parts).to_term())
            }
            ("==" | "\\==", [left, right]) => identity(name, left, right, seen),
            // Systems compile this form inline, where they call the predicate.
            ("\\=", [left, right]) => {
                Some(Control::Not(equation(left.clone(), right.clone())).to_term())
            }
            ("is", [result, expression]) if is_computable(expression) => {
                let value = self.evaluator.value(expression).ok()?;
                matches!(value, Term::Int(_)).then(|| equation(result.clone(), value))
            }
            ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", [_, _])
                if args.iter().all(is_computable) =>
            {
                self.evaluator.holds(call).ok().map(verdict)
            }
            ("@<" | "@>" | "@=<" | "@>=", [_, _]) if args.iter().all(is_ordered) => {
                self.evaluator.holds(call).ok().map(verdict)
            }
            ("compare", [order, rest @ ..]) if rest.len() == 2 && rest.iter().all(is_ordered) => {
                (is_fresh(order) || order.is_ground()).then(|| self.answer(call))?
            }
            ("functor", [term, name, arity]) if term.as_var().is_none() && is_portable(term) => {
                let root = term.name().cloned().map_or(term.clone(), Term::Atom);
                let count = Term::Int(term.args().len() as i64);
                Some(and([equation(name.clone(), root), equation(arity.clone(), count)]))
            }
            ("functor", [term, Term::Atom(name), Term::Int(arity @ 0..=255)])
                if term.as_var().is_some() =>
            {
                Some(equation(
                    term.clone(),
                    Term::compound(name.clone(), (0..*arity).map(|_| new_var())),
                ))
            }
            ("arg", [Term::Int(index @ 1..), term @ Term::Compound(_), value]) => {
                let field = term.args().get(*index as usize - 1);
                Some(field.map_or(failure(), |field| equation(value.clone(), field.clone())))
            }
            ("=..", [term, parts]) => univ(term, parts, is_fresh(parts.list_parts().1)),
            ("length", [items, length]) if is_fresh(length) || matches!(length, Term::Int(0..)) => {
                Some(equation(length.clone(), Term::Int(items.as_list()?.len() as i64)))
            }
            (_, [term]) if super::source::is_test(call) => {
                type_test(name, term, is_fresh(term)).map(verdict)
            }
            _ => {
                let (_, _, inputs) =
                    DETERMINATE.iter().find(|own| (own.0, own.1) == (name, args.len()))?;
                let (inputs, outputs) = args.split_at(*inputs);
                let is_input = |term: &Term| {
                    term.as_list().map_or(is_ordered(term), |all| all.into_iter().all(is_ordered))
                };
                let is_known =
                    inputs.iter().all(is_input) && (!inputs[0].is_nil() || name.ends_with("sort"));
                (is_known && outputs.iter().all(|term| is_fresh(term) || term.is_ground()))
                    .then(|| self.answer(call))?
            }
        }
    }

    /// The first answer of a call, as an equation.
    fn answer(&mut self, call: &Term) -> Option<Term> {
        let mut renamer = Renamer::default();
        let query = renamer.term(call);
        let answer = self.engine.get_or_insert_with(Engine::new).query_term(&query).next();
        let Some(answer) = answer.transpose().ok()? else { return Some(failure()) };
        let binding = |(number, var)| Some(equation(Term::Var(var), answer.value(number)?.clone()));
        Some(and((0..)
            .zip(renamer.originals().iter().copied())
            .map(binding)
            .collect::<Option<Vec<_>>>()?))
    }
}

/// Whether all systems put the term at the same place in the standard order.
fn is_ordered(term: &Term) -> bool {
    term.is_ground()
        && term.subterms().all(|part| is_portable(part) && !matches!(part, Term::Float(_)))
}

fn univ(term: &Term, parts: &Term, has_fresh_tail: bool) -> Option<Term> {
    if term.as_var().is_none() {
        let root = term.name().cloned().map_or(term.clone(), Term::Atom);
        let is_safe = is_portable(term)
            && (has_fresh_tail || parts.as_list().is_some_and(|all| !all.is_empty()));
        return is_safe
            .then(|| equation(parts.clone(), Term::cons(root, Term::list(term.args().to_vec()))));
    }
    let parts = parts.as_list()?;
    let (Term::Atom(name), args) = parts.split_first()? else { return None };
    let built = Term::compound(name.clone(), args.iter().copied().cloned());
    (is_portable(&built) && name != ".").then(|| equation(term.clone(), built))
}
