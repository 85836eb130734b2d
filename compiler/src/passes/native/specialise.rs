//! Copying a higher-order predicate for a closure that is known at compile time.
//!
//! ```text
//! maplist(add(N), Xs, Ys)      maplist'(Xs, Ys, N)
//!                         ==>  maplist'([], [], _).
//!                              maplist'([X|Xs], [Y|Ys], N) :- add(N, X, Y), maplist'(Xs, Ys, N).
//! ```
//! This is also how `findall/3`, `forall/2` and `once/1` come to call their goals directly.

use super::link::{Definitions, Source};
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, PredicateKey};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Term, Var};
use rustc_hash::FxHashMap;

/// For each predicate, the arguments that it calls and passes on unchanged.
#[derive(Default)]
pub struct ClosurePositions {
    known: FxHashMap<Source, Vec<usize>>,
    depth: usize,
}

impl ClosurePositions {
    /// How many calls a closure is followed through.
    const MAX_DEPTH: usize = 16;

    pub fn of(&mut self, source: &Source, definitions: &mut Definitions) -> Vec<usize> {
        if let Some(positions) = self.known.get(source) {
            return positions.clone();
        }
        let found = definitions.find(source.key.clone(), source.predefined);
        let Some((_, clauses)) = found.filter(|_| self.depth < Self::MAX_DEPTH) else {
            return Vec::new();
        };
        self.known.insert(source.clone(), Vec::new());
        self.depth += 1;
        let positions: Vec<usize> = (0..source.key.arity)
            .filter(|&at| clauses.iter().all(|clause| is_static(clause, at, &source.key)))
            .filter(|&at| {
                clauses.iter().any(|clause| self.is_called(clause, at, source, definitions))
            })
            .collect();
        self.depth -= 1;
        self.known.insert(source.clone(), positions.clone());
        positions
    }

    fn is_called(
        &mut self,
        clause: &Clause,
        at: usize,
        source: &Source,
        definitions: &mut Definitions,
    ) -> bool {
        let closure = &clause.head.args()[at];
        clause.body.calls().filter(|(call, _)| call.args().contains(closure)).any(|(call, _)| {
            let callee =
                PredicateKey::of(call).and_then(|key| definitions.find(key, source.predefined));
            let positions = match callee {
                Some((callee, _)) => self.of(&callee, definitions),
                None if call.name().is_some_and(|name| name == "call") => vec![0],
                None => Vec::new(),
            };
            positions.into_iter().any(|position| call.args()[position] == *closure)
        })
    }
}

/// Whether an argument is a variable of its own, which recursive calls pass on as it is.
fn is_static(clause: &Clause, at: usize, key: &PredicateKey) -> bool {
    let arg = &clause.head.args()[at];
    let is_own = arg
        .as_var()
        .is_some_and(|var| clause.head.vars().filter(|other| *other == var).count() == 1);
    let mut recursive =
        clause.body.calls().filter(|(call, _)| PredicateKey::of(call).as_ref() == Some(key));
    is_own && recursive.all(|(call, _)| call.args()[at] == *arg)
}

/// The closures at `positions`, with their variables numbered from 0, and the arguments of the
/// copy: the other arguments, then those variables.
pub fn split(args: &[Term], positions: &[usize]) -> (Vec<(usize, Term)>, Vec<Term>) {
    let free = distinct_vars(positions.iter().flat_map(|&at| args[at].vars()));
    let mut number =
        |var: Var| Term::var(free.iter().position(|own| *own == var).unwrap_or(0) as u32);
    let closures = positions.iter().map(|&at| (at, args[at].map_vars(&mut number))).collect();
    let others = (0..args.len()).filter(|at| !positions.contains(at)).map(|at| args[at].clone());
    (closures, others.chain(free.iter().copied().map(Term::Var)).collect())
}

/// The clause of the copy for the closures that [`split`] gave.
pub fn instantiate(clause: &Clause, closures: &[(usize, Term)]) -> Clause {
    let mut copy = clause.clone();
    if closures.is_empty() {
        return copy;
    }
    let count = distinct_vars(closures.iter().flat_map(|(_, closure)| closure.vars())).len();
    let free: Vec<Term> = (0..count).map(|_| Term::Var(copy.variables.fresh(None))).collect();
    let args = clause.head.args();
    let values: FxHashMap<&Term, Term> = closures
        .iter()
        .map(|(at, closure)| (&args[*at], closure.map_vars(&mut |var| free[var.index()].clone())))
        .collect();
    let mut replace = |var: Var| values.get(&Term::Var(var)).cloned().unwrap_or(Term::Var(var));
    copy.body.update_calls(&mut |call| *call = call.map_vars(&mut replace));
    let others = args.iter().filter(|arg| !values.contains_key(arg)).cloned();
    copy.head = Term::compound(clause.head.name().cloned().unwrap_or_default(), others.chain(free));
    copy
}

/// The goal that `call(closure, extra...)` runs, if no binding can change its control structure.
pub fn known_goal(closure: &Term, extra: &[Term]) -> Option<Goal> {
    let term = Term::compound(closure.name()?.clone(), closure.args().iter().chain(extra).cloned());
    let mut pending = vec![&term];
    while let Some(goal) = pending.pop() {
        match goal.functor()? {
            ("," | ";" | "->" | "*->", args @ [_, _]) | ("\\+", args @ [_]) => pending.extend(args),
            (":" | "|", [_, _]) => return None,
            _ => {}
        }
    }
    Goal::from_term(&term, Span::default()).ok()
}
