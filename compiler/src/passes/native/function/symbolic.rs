//! Unification at compile time.
//!
//! A variable of a function is either a value that exists at run time, or free: it stands for a
//! Prolog variable that is known to be unbound, and is bound here rather than by the machine.

use super::Functions;
use super::ir::{Block, Exit, Label, Operation, Statement, Test};
use crate::passes::native::unit::ProcedureId;
use hornpipe_runtime::native::Word;
use hornpipe_runtime::syntax::{Atom, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most nodes in a term after its free variables are replaced.
const MAX_TERM_SIZE: usize = 400;
/// A larger ground term is compared as a whole.
const MAX_MATCHED_CONSTANT: usize = 6;

/// `Err` says that control never goes on from here, and where it goes instead.
pub type Step<T = ()> = Result<T, Exit>;

/// What is known at one point of a function.
#[derive(Clone, Default)]
pub struct State {
    /// The terms that free variables are bound to.
    pub bindings: FxHashMap<Var, Term>,
    /// The constant, or the compound of values, that a value is known to be.
    pub shapes: FxHashMap<Var, Term>,
    /// The values that are known not to be variables.
    pub resolved: FxHashSet<Var>,
    /// The tests that are known to have an outcome.
    pub facts: Vec<(Test, bool)>,
}

/// The code so far of one path through a function, and what is known at its end.
#[derive(Default)]
pub struct Path {
    pub block: Block,
    pub state: State,
}

impl Path {
    /// An empty block that starts where this one ends.
    pub fn fork(&self) -> Path {
        Path { block: Vec::new(), state: self.state.clone() }
    }
}

/// Lowers one function.
pub struct Lowering<'f, 'a> {
    pub functions: &'f mut Functions<'a>,
    pub procedure: ProcedureId,
    pub names: Vec<Option<Atom>>,
    pub is_value: Vec<bool>,
    pub labels: Label,
}

/// Whether a term is a word by itself: an atom or a small integer.
pub fn is_immediate(term: &Term) -> bool {
    matches!(term, Term::Atom(_))
        || matches!(term, Term::Int(value) if Word::try_int(*value).is_some())
}

impl Lowering<'_, '_> {
    pub fn variable(&mut self, name: Option<Atom>, is_value: bool) -> Var {
        self.names.push(name);
        self.is_value.push(is_value);
        Var(self.names.len() as u32 - 1)
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    pub fn is_free(&self, var: Var) -> bool {
        !self.is_value[var.index()]
    }

    /// A term with its bound free variables replaced.
    pub fn substitute(&self, term: &Term, state: &State) -> Step<Term> {
        fn replace(term: &Term, state: &State, budget: &mut usize) -> Term {
            term.map_vars(&mut |var| match state.bindings.get(&var) {
                Some(value) if *budget > 0 => {
                    *budget -= 1;
                    replace(value, state, budget)
                }
                _ => Term::Var(var),
            })
        }
        let mut budget = MAX_TERM_SIZE;
        let term = replace(term, state, &mut budget);
        if budget == 0 || term.vars().nth(MAX_TERM_SIZE).is_some() {
            Err(Exit::GiveUp)
        } else {
            Ok(term)
        }
    }

    /// A term that must hold no free variable. Parts that exist already are not built again.
    pub fn value(&self, term: &Term, state: &State) -> Step<Term> {
        let term = self.substitute(term, state)?;
        if term.vars().any(|var| self.is_free(var)) {
            Err(Exit::GiveUp)
        } else {
            Ok(self.reuse(&term, state))
        }
    }

    pub fn reuse(&self, term: &Term, state: &State) -> Term {
        let (Some(name), false) = (term.name(), term.is_ground() || self.functions.unit.mutates)
        else {
            return term.clone();
        };
        let term =
            Term::compound(name.clone(), term.args().iter().map(|arg| self.reuse(arg, state)));
        let existing =
            state.shapes.iter().filter(|(_, shape)| **shape == term).map(|(var, _)| *var).min();
        existing.map_or(term, Term::Var)
    }

    /// A variable that holds a term of values.
    pub fn built(&mut self, term: &Term, path: &mut Path) -> Var {
        term.as_var().unwrap_or_else(|| {
            let var = self.variable(None, true);
            path.block.push(Statement::Let {
                results: vec![var],
                operation: Operation::Build(term.clone()),
                otherwise: Exit::Fail,
            });
            path.state.shapes.insert(var, term.clone());
            path.state.resolved.insert(var);
            var
        })
    }

    pub fn resolve(&self, var: Var, path: &mut Path) {
        if path.state.resolved.insert(var) {
            path.block.push(Statement::Resolve(var));
        }
    }

    /// Goes on only if a test has this outcome.
    pub fn require(&self, test: Test, outcome: bool, otherwise: Exit, path: &mut Path) -> Step {
        match path.state.facts.iter().find_map(|fact| super::primitives::implied(fact, &test)) {
            Some(known) if known == outcome => Ok(()),
            Some(_) => Err(otherwise),
            None => {
                path.state.facts.push((test.clone(), outcome));
                path.block.push(Statement::Require { test, outcome, otherwise });
                Ok(())
            }
        }
    }

    /// `a = b`.
    pub fn unify(&mut self, a: &Term, b: &Term, otherwise: Exit, path: &mut Path) -> Step {
        let (a, b) = (self.substitute(a, &path.state)?, self.substitute(b, &path.state)?);
        match (&a, &b) {
            _ if a == b => Ok(()),
            (_, Term::Var(var)) if self.is_free(*var) => self.bind(*var, &a, path),
            (Term::Var(var), _) if self.is_free(*var) => self.bind(*var, &b, path),
            (Term::Var(_), Term::Var(_)) => self.require_same(&a, &b, true, otherwise, path),
            (Term::Var(var), other) | (other, Term::Var(var)) => {
                self.match_value(*var, other, otherwise, path)
            }
            _ if a.same_root(&b) => a
                .args()
                .iter()
                .zip(b.args())
                .try_for_each(|(a, b)| self.unify(a, b, otherwise, path)),
            _ => Err(otherwise),
        }
    }

    fn bind(&mut self, var: Var, term: &Term, path: &mut Path) -> Step {
        if term.vars().any(|other| other == var) {
            return Err(Exit::GiveUp);
        }
        if let Term::Var(other) = term
            && self.names[other.index()].is_none()
        {
            self.names[other.index()] = self.names[var.index()].clone();
        }
        path.state.bindings.insert(var, term.clone());
        Ok(())
    }

    /// Goes on only if two terms of values are, or are not, the same.
    pub fn require_same(
        &mut self,
        a: &Term,
        b: &Term,
        outcome: bool,
        otherwise: Exit,
        path: &mut Path,
    ) -> Step {
        let shape = |term: &Term| {
            term.as_var().and_then(|var| path.state.shapes.get(&var)).unwrap_or(term).clone()
        };
        let (x, y) = (shape(a), shape(b));
        let differs = x.as_var().or(y.as_var()).is_none() && !x.same_root(&y);
        if x == y || differs || x.is_ground() && y.is_ground() {
            return if (x == y) == outcome { Ok(()) } else { Err(otherwise) };
        }
        if let (Term::Var(var), constant) | (constant, Term::Var(var)) = (a, b)
            && is_immediate(constant)
        {
            self.resolve(*var, path);
        }
        self.require(Test::Same(a.clone(), b.clone()), outcome, otherwise, path)
    }

    fn match_value(&mut self, subject: Var, term: &Term, otherwise: Exit, path: &mut Path) -> Step {
        if let Some(shape) = path.state.shapes.get(&subject).cloned() {
            return self.unify(&shape, term, otherwise, path);
        }
        let is_large = term.is_ground() && term.subterms().nth(MAX_MATCHED_CONSTANT).is_some();
        if is_large || term.args().is_empty() && !is_immediate(term) {
            self.require_same(&Term::Var(subject), term, true, otherwise, path)?;
            path.state.shapes.insert(subject, term.clone());
            return Ok(());
        }
        let differs = (Test::Same(Term::Var(subject), term.clone()), false);
        if path.state.facts.contains(&differs) {
            return Err(otherwise);
        }
        self.resolve(subject, path);
        let fields: Vec<Term> =
            term.args().iter().map(|_| Term::Var(self.variable(None, true))).collect();
        let shape = term.name().map_or(term.clone(), |name| Term::compound(name.clone(), fields));
        path.state.shapes.insert(subject, shape.clone());
        path.block.push(Statement::Match { subject, shape: shape.clone(), otherwise });
        self.unify(&shape, term, otherwise, path)
    }
}
