//! The clauses that can be unfolded, and how freely their calls can be moved or dropped.

use super::control::{Control, leaves};
use super::embedding::MAX_SIZE;
use crate::analysis::CallGraph;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, PredicateKey, Program, Reference, Variables};
use crate::ir::logic::{Renamer, var_limit};
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Atom, Term, deep};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// A predicate with a longer clause is only called.
const MAX_GOALS: usize = 256;

/// The library predicates that are unfolded, with their arities.
const LIBRARY: [(&str, &[usize]); 9] = [
    ("append", &[3]),
    ("member", &[2]),
    ("memberchk", &[2]),
    ("select", &[3]),
    ("maplist", &[2, 3, 4, 5]),
    ("foldl", &[4, 5, 6]),
    ("include", &[3]),
    ("exclude", &[3]),
    ("partition", &[4]),
];

/// A clause whose body is a term, and whose variables are numbered from 0.
#[derive(Clone)]
pub(super) struct Rule {
    pub head: Term,
    pub body: Term,
    pub names: Vec<Option<Atom>>,
}

impl Rule {
    /// The rule with the variables numbered anew. `names` has their old numbers.
    pub fn new(head: &Term, body: &Term, names: &[Option<Atom>]) -> Rule {
        let mut renamer = Renamer::default();
        let (head, body) = (renamer.term(head), renamer.term(body));
        let names = renamer.originals().iter().map(|var| names[var.index()].clone()).collect();
        Rule { head, body, names }
    }

    pub fn into_clause(self, span: Span) -> Clause {
        let called = |_| Goal::call(Term::compound("call", [self.body.clone()]), span);
        let body = Goal::from_term(&self.body, span).unwrap_or_else(called);
        Clause {
            head: self.head,
            body,
            variables: Variables { names: self.names },
            span,
            comments: Vec::new(),
        }
    }

    pub fn of(clause: &Clause) -> Rule {
        Rule {
            head: clause.head.clone(),
            body: clause.body.to_term(),
            names: clause.variables.names.clone(),
        }
    }
}

/// What may become of a call that is not unfolded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// It is the user's, and may get a specialised version.
    Own,
    /// It is the library's, and may get one too.
    Library,
    /// It stays a call.
    Called,
    /// It is a part of the library that other Prolog systems lack, so it must not be left.
    Hidden,
    /// It is a specialised one that may be inlined, and else stays a call.
    Made,
}

pub(super) struct Procedure {
    pub rules: Vec<Rule>,
    pub role: Role,
}

/// How far a goal is from pure logic.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Purity {
    /// A binding gives the same answers before it as after it.
    Logical,
    /// It may test how far a term is bound, but has no effect and raises no error.
    Silent,
    Loud,
}

#[derive(Clone, Default)]
pub(super) struct Source {
    pub procedures: FxHashMap<PredicateKey, Rc<Procedure>>,
    /// That of every predicate that is not predefined.
    pub purity: FxHashMap<PredicateKey, Purity>,
    /// Whether the program changes terms in place, so that a copy is not as good as the original.
    mutates: bool,
    /// The predicates whose clauses the program reads or changes.
    reflected: FxHashSet<PredicateKey>,
}

/// Whether this predefined predicate tests its arguments, and does no more.
pub(super) fn is_test(call: &Term) -> bool {
    matches!(
        call.functor(),
        Some(
            ("==" | "\\==" | "\\=" | "@<" | "@>" | "@=<" | "@>=", [_, _])
                | ("var" | "nonvar" | "atom" | "number" | "integer" | "float" | "atomic", [_])
                | ("compound" | "callable" | "is_list" | "ground", [_])
        )
    )
}

impl Source {
    pub fn new(program: &Program) -> Source {
        let references = program.calls().flat_map(|(call, _)| program.references(call));
        let updated = |reference| match reference {
            Reference::Update(key) => Some(key),
            _ => None,
        };
        let updated: FxHashSet<PredicateKey> = references.filter_map(updated).collect();
        let mut source = Source { reflected: program.reflected(), ..Source::default() };
        let sets = |part: &Term| {
            matches!(part.functor(), Some(("setarg" | "nb_setarg" | "nb_linkarg", _)))
        };
        source.mutates = program.calls().any(|(call, _)| call.subterms().any(sets));
        for (key, predicate) in &program.predicates {
            let rules: Vec<Rule> = predicate.clauses.iter().map(Rule::of).collect();
            let is_small = |rule: &Rule| {
                leaves(&rule.body).len() <= MAX_GOALS
                    && rule.head.subterms().chain(rule.body.subterms()).nth(MAX_SIZE).is_none()
            };
            if !predicate.dynamic && !updated.contains(key) && rules.iter().all(is_small) {
                source
                    .procedures
                    .insert(key.clone(), Rc::new(Procedure { rules, role: Role::Own }));
            }
            source.purity.insert(key.clone(), Purity::Logical);
        }
        source.find_purity(program);
        for (name, arities) in LIBRARY {
            arities.iter().for_each(|&arity| source.add_library(PredicateKey::new(name, arity)));
        }
        source
    }

    fn find_purity(&mut self, program: &Program) {
        let of_rule = |rule: &Rule| self.purity_of(&rule.body);
        let own = |key| match self.procedures.get(key) {
            Some(procedure) => procedure.rules.iter().map(of_rule).max().unwrap_or(Purity::Logical),
            None => Purity::Loud,
        };
        let own: Vec<Purity> = program.predicates.keys().map(own).collect();
        let graph = CallGraph::new(program);
        for level in [Purity::Silent, Purity::Loud] {
            let reaching = program.predicates.keys().zip(graph.reaching(|n| own[n] >= level));
            self.purity.extend(reaching.filter(|(_, is)| *is).map(|(key, _)| (key.clone(), level)));
        }
    }

    /// Adds a library predicate and its helpers, unless they call what the user has replaced.
    fn add_library(&mut self, key: PredicateKey) {
        let is_known = self.purity.contains_key(&key) || self.procedures.contains_key(&key);
        let Some(clauses) = catalog::clauses(&key.name, key.arity).filter(|_| !is_known) else {
            return;
        };
        let rule = |clause: &Term| {
            let names = vec![None; var_limit(clause) as usize];
            match clause.functor() {
                Some((":-", [head, body])) => {
                    Rule { head: head.clone(), body: body.clone(), names }
                }
                _ => Rule { head: clause.clone(), body: Term::atom("true"), names },
            }
        };
        let rules: Vec<Rule> = clauses.iter().map(rule).collect();
        let callees = rules.iter().flat_map(|rule| leaves(&rule.body)).filter_map(PredicateKey::of);
        let is_basic =
            |callee: &PredicateKey| matches!(callee.name.as_str(), "call" | "=" | "true");
        let others: Vec<PredicateKey> =
            callees.filter(|callee| *callee != key && !is_basic(callee)).collect();
        if others.iter().any(|callee| self.purity.contains_key(callee)) {
            return;
        }
        let role = match () {
            () if key.name.starts_with('$') => Role::Hidden,
            // Other systems have that one built in, and faster.
            () if others.is_empty() && key.name != "memberchk" => Role::Library,
            () => Role::Called,
        };
        self.procedures.insert(key, Rc::new(Procedure { rules, role }));
        others
            .into_iter()
            .filter(|key| key.name.starts_with('$'))
            .for_each(|key| self.add_library(key));
    }

    pub fn procedure(&self, call: &Term) -> Option<&Rc<Procedure>> {
        self.procedures.get(&PredicateKey::of(call)?)
    }

    /// Whether a predicate can get other clauses without the program's noticing.
    pub fn can_replace(&self, key: &PredicateKey) -> bool {
        !self.mutates && !self.reflected.contains(key) && self.procedures.contains_key(key)
    }

    pub fn is_predefined(&self, call: &Term) -> bool {
        PredicateKey::of(call).is_some_and(|key| !self.purity.contains_key(&key))
    }

    /// The user's predicate whose clauses `call` reads, if it is `clause/2` on a known head.
    pub fn read_by(&self, call: &Term) -> Option<&Rc<Procedure>> {
        let ("clause", [head, _]) = call.functor()? else { return None };
        self.procedure(head).filter(|procedure| procedure.role == Role::Own)
    }

    pub fn is_unfoldable(&self, call: &Term) -> bool {
        self.procedure(call).is_some() || self.read_by(call).is_some()
    }

    pub fn purity_of(&self, goal: &Term) -> Purity {
        let worst = |goals: &[Term]| {
            goals.iter().map(|goal| deep(|| self.purity_of(goal))).max().unwrap_or(Purity::Logical)
        };
        match (Control::of(goal), goal.functor()) {
            (Some(Control::Or(branches)), _) => worst(&branches),
            (Some(Control::If(_, parts)), _) => worst(&parts).max(Purity::Silent),
            (Some(Control::Not(inner)), _) => worst(&[inner]).max(Purity::Silent),
            (_, Some((",", goals @ [_, _]))) => worst(goals),
            _ if let Some(own) = PredicateKey::of(goal).and_then(|key| self.purity.get(&key)) => {
                *own
            }
            (
                _,
                Some(
                    ("true" | "fail", [])
                    | ("=" | "member", [_, _])
                    | ("append" | "select", [_, _, _]),
                ),
            ) => Purity::Logical,
            _ if is_test(goal) => Purity::Silent,
            _ => Purity::Loud,
        }
    }
}

/// Whether the terms agree wherever neither has a variable. It needs no renaming.
pub(super) fn may_unify(left: &Term, right: &Term) -> bool {
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        if left.as_var().is_none() && right.as_var().is_none() {
            if !left.same_root(right) {
                return false;
            }
            pending.extend(left.args().iter().zip(right.args()).rev());
        }
    }
    true
}
