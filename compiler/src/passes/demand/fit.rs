//! The check that terms from outside fit the types over which functions were found total.
//!
//! A type is a term: `any`, `list(T)`, or a data type applied to its parameters. `'$fits'/1` looks
//! constructors up in a table, and takes any term for a type that `'$open'/1` lists.
//!
//! ```text
//! '$fields'(s(N), type0, Typed, [N-type0|Typed]).
//! ```

use super::narrowing::{clause, vars};
use crate::analysis::Symbol;
use crate::analysis::coverage::{closed_types, containment};
use crate::analysis::types::{Type, Types, boxed};
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, Program};
use crate::ir::logic::var_limit;
use hornpipe_runtime::syntax::{CONS, Term, deep};

pub(super) const SUPPORT: &str = include_str!("fit.pl");

const ANY: &str = "any";

/// What stands for the parameters of a type.
#[derive(Clone, Copy)]
pub(super) enum Parameters {
    /// `any`. That serves one call, which never looks inside a parameter's values.
    Any,
    /// The variables from this number on, so that calls can share their types.
    From(usize),
}

pub(super) struct Checks {
    types: Types,
    closed: Vec<bool>,
    /// Whether a data type is closed, or has a list or a closed type inside it.
    matters: Vec<bool>,
}

fn has_list(ty: &Type) -> bool {
    match ty {
        Type::List(_) => true,
        Type::Data(_, args) => args.iter().any(has_list),
        _ => false,
    }
}

pub(super) fn fact(head: Term) -> Clause {
    let variables = var_limit(&head) as usize;
    clause(head, Goal::truth(Span::default()), variables)
}

impl Checks {
    pub fn new(program: &Program, types: Types) -> Checks {
        let closed = closed_types(program, &types);
        let fields = |n: usize| types.data[n].constructors.iter().flat_map(|(_, fields)| fields);
        let matters = containment(&types).reaching(|n| closed[n] || fields(n).any(has_list));
        Checks { types, closed, matters }
    }

    fn term(&self, ty: &Type, parameters: Parameters) -> Term {
        let inner = |ty| deep(|| self.term(ty, parameters));
        match (ty, parameters) {
            (Type::Var(n), Parameters::From(first)) => Term::var((first + n) as u32),
            (Type::Var(_) | Type::Int | Type::Float, _) => Term::atom(ANY),
            (Type::List(element), _) => Term::compound("list", [inner(element)]),
            (Type::Data(data, args), _) => {
                let args: Vec<Term> = args.iter().map(inner).collect();
                match self.matters[*data] || !args.iter().all(is_any) {
                    true => Term::compound(format!("type{data}"), args),
                    false => Term::atom(ANY),
                }
            }
        }
    }

    fn pairs(&self, terms: &[Term], types: &[Type], parameters: Parameters) -> Vec<Term> {
        let pair =
            |(term, ty): (&Term, _)| Term::compound("-", [term.clone(), self.term(ty, parameters)]);
        terms.iter().zip(types).map(pair).collect()
    }

    /// Each of the `args` of a call, paired with its type.
    pub fn arguments(&self, predicate: usize, args: &[Term], parameters: Parameters) -> Vec<Term> {
        self.pairs(args, &self.types.signatures[predicate], parameters)
    }

    /// The list that `'$fits'/1` takes for one call, unless all terms fit.
    pub fn of_call(&self, predicate: usize, args: &[Term]) -> Option<Term> {
        let pairs = self.arguments(predicate, args, Parameters::Any);
        pairs.iter().any(|pair| !is_any(&pair.args()[1])).then(|| Term::list(pairs))
    }

    /// The rows of `'$fields'/4` and `'$open'/1`.
    pub fn tables(&self) -> Vec<Clause> {
        let mut rows = Vec::new();
        for (index, data) in self.types.data.iter().enumerate() {
            if !self.matters[index] && data.parameters == 0 {
                continue;
            }
            let ty = |first| {
                Term::compound(format!("type{index}"), vars(first..first + data.parameters))
            };
            rows.extend((!self.closed[index]).then(|| fact(Term::compound("$open", [ty(0)]))));
            for (symbol, fields) in &data.constructors {
                let (args, rest) = (vars(1..fields.len() + 1), Term::var(0));
                let first = fields.len() + 1;
                let pairs = self.pairs(&args, fields, Parameters::From(first));
                let columns = [
                    unboxed(symbol, args),
                    ty(first),
                    rest.clone(),
                    Term::list_with_tail(pairs, rest),
                ];
                let is_needed = self.closed[index] || !fields.is_empty();
                rows.extend(is_needed.then(|| fact(Term::compound("$fields", columns))));
            }
        }
        rows
    }
}

fn is_any(ty: &Term) -> bool {
    ty.as_atom() == Some(ANY)
}

/// The term that a constructor of the typed program stands for.
fn unboxed(symbol: &Symbol, args: Vec<Term>) -> Term {
    match symbol {
        Symbol::Functor(name, _) if name == boxed::NIL => Term::nil(),
        Symbol::Functor(name, _) if name == boxed::CONS => Term::compound(CONS, args),
        _ => boxed::number(symbol).unwrap_or_else(|| symbol.apply(args)),
    }
}
