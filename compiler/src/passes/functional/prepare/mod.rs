//! Reduces a program to what the transformations handle: pure first-order clauses with
//! disjunction, if-then-else, negation, arithmetic and `findall/3`.

mod cuts;
mod directions;
mod expand;
mod higher_order;
mod lifting;
mod outputs;

use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, FunctionDirective, Goal, Predicate, PredicateKey, Program, Query};
use hornpipe_runtime::syntax::{Atom, Term, Var};
use rustc_hash::FxHashSet;

/// Where a predicate of the prepared program comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The user defined it.
    User,
    /// The user defined it with a goal as an argument. Only its specialised copies are used.
    HigherOrder,
    /// It comes from the library, but each call goes to a definition for its own direction.
    Replaced,
    /// It comes from the library, or is a specialised copy or a part of another predicate.
    Support,
    /// It is a copy of the predicate with this index, for calls whose outputs are already bound.
    BoundOutputs(usize),
    /// It is called, but not defined.
    Undefined,
    /// It is the goal of `-g`, and its arguments are the goal's named variables.
    Main,
}

/// The program, with the user's predicates at their old indices.
#[derive(Clone)]
pub struct Prepared {
    pub program: Program,
    pub roles: Vec<Role>,
    /// For each predicate, the arguments that are taken to be unbound at a call.
    pub unbound: Vec<Vec<usize>>,
    /// The predicates that cannot be translated, and why.
    pub refusals: Vec<(usize, Diagnostic)>,
}

pub fn prepare(program: Program, query: Option<&Query>) -> Prepared {
    let roles = vec![Role::User; program.predicates.len()];
    let mut prepared = Prepared { program, roles, unbound: Vec::new(), refusals: Vec::new() };
    if let Some(query) = query {
        prepared.add_main(query);
    }
    expand::run(&mut prepared);
    directions::run(&mut prepared);
    outputs::run(&mut prepared);
    let refused: FxHashSet<usize> = prepared.refusals.iter().map(|(index, _)| *index).collect();
    prepared.clear(|index| refused.contains(&index));
    prepared
}

impl Prepared {
    /// Takes the clauses of some predicates away.
    pub fn clear(&mut self, is_chosen: impl Fn(usize) -> bool) {
        let predicates = self.program.predicates.values_mut().enumerate();
        predicates.filter(|(index, _)| is_chosen(*index)).for_each(|(_, own)| own.clauses.clear());
    }

    /// Adds a predicate under a name like `wish` that is not in use. `clauses` are given it.
    fn add(&mut self, wish: &str, arity: usize, mut predicate: Predicate, role: Role) -> Atom {
        let numbered = (self.roles.len()..).map(|n| format!("{wish}{n}"));
        let keys =
            std::iter::once(wish.into()).chain(numbered).map(|n| PredicateKey::new(n, arity));
        let mut unused = keys.filter(|key| !self.program.predicates.contains_key(key));
        let key = unused.next().unwrap_or_else(|| PredicateKey::new(wish, arity));
        for clause in &mut predicate.clauses {
            clause.head = Term::compound(key.name.clone(), clause.head.args().to_vec());
        }
        self.program.predicates.insert(key.clone(), predicate);
        self.roles.push(role);
        key.name
    }

    /// Adds `main(A, B) :- Goal, A = X, B = Y`, where `X` and `Y` are the goal's variables.
    fn add_main(&mut self, query: &Query) {
        let (span, mut variables) = (query.goal.span, query.variables.clone());
        let is_shown = |var: &Var| query.variables.name(*var).is_some_and(|n| !n.starts_with('_'));
        let shown: Vec<Var> = (0..variables.count() as u32).map(Var).filter(is_shown).collect();
        let answers: Vec<Term> = shown.iter().map(|_| Term::Var(variables.fresh(None))).collect();
        let copies =
            answers.iter().zip(shown).map(|(a, var)| unify(a.clone(), Term::Var(var), span));
        let body = Goal::and(std::iter::once(query.goal.clone()).chain(copies), span);
        let function = Some(FunctionDirective { results: (0..answers.len()).collect(), span });
        let (arity, head) = (answers.len(), Term::compound("main", answers));
        let clauses = vec![Clause { head, body, variables, span, comments: Vec::new() }];
        let main = Predicate { clauses, span, function, ..Predicate::default() };
        self.add("$goal", arity, main, Role::Main);
    }
}

fn unify(left: Term, right: Term, span: Span) -> Goal {
    Goal::call(Term::compound("=", [left, right]), span)
}
