//! What is known at one point of a clause. Unification happens here, at compile time.
//!
//! A variable is either a *value*, which holds a ground term at run time, or it is unbound. So
//! unifying two terms binds the unbound ones now, and leaves checks on values for later.

use crate::ir::logic::{Substitution, Symbol};
use crate::ir::typed::{Body, INPUT, Test};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::FxHashMap;

/// The variables of the function that is being made.
#[derive(Default)]
pub struct Locals {
    pub names: Vec<Option<Atom>>,
    is_value: Vec<bool>,
}

impl Locals {
    pub fn unbound(&mut self, name: Option<Atom>) -> Var {
        self.names.push(name.filter(|name| !name.starts_with('_')));
        self.is_value.push(false);
        Var(self.names.len() as u32 - 1)
    }

    pub fn value(&mut self, name: Option<Atom>) -> Var {
        let var = self.unbound(name);
        self.is_value[var.index()] = true;
        var
    }

    pub fn is_unbound(&self, var: Var) -> bool {
        !self.is_value[var.index()]
    }

    /// The first unbound variable of a term in which no bound one is left.
    pub fn unbound_in(&self, term: &Term) -> Option<Var> {
        term.vars().find(|&var| self.is_unbound(var))
    }

    /// A term with [`INPUT`] for each of its largest ground parts, which go to `inputs`, and with
    /// its unbound variables numbered by their place in `unbound`.
    pub fn pattern(&self, term: &Term, inputs: &mut Vec<Term>, unbound: &mut Vec<Var>) -> Term {
        match (term.as_var(), term.name()) {
            _ if self.unbound_in(term).is_none() => {
                inputs.push(term.clone());
                Term::atom(INPUT)
            }
            (Some(var), _) => {
                let known = unbound.iter().position(|own| *own == var);
                unbound.extend(known.is_none().then_some(var));
                Term::var(known.unwrap_or(unbound.len() - 1) as u32)
            }
            (_, name) => {
                let args =
                    term.args().iter().map(|arg| deep(|| self.pattern(arg, inputs, unbound)));
                Term::compound(name.cloned().unwrap_or_default(), args.collect::<Vec<Term>>())
            }
        }
    }
}

/// What a unification leaves for run time.
pub enum Check {
    /// The value has this root, whose arguments are new values.
    Match(Var, Term),
    Same(Var, Term),
}

/// Why two terms cannot be made equal here.
#[derive(PartialEq, Eq)]
pub enum Clash {
    Different,
    /// Prolog would make a cyclic term.
    Cyclic,
}

/// Whether unbound variables may be bound, as by `=`, or not, as by `==`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Allowed,
    Forbidden,
}

#[derive(Clone, Default)]
pub struct State {
    pub bindings: Substitution,
    /// The roots that values were found to have.
    shapes: FxHashMap<Var, Term>,
    /// The roots that they were found not to have.
    pub excluded: Vec<(Var, Symbol)>,
}

impl State {
    pub fn unify(
        &mut self,
        pairs: impl DoubleEndedIterator<Item = (Term, Term)>,
        binding: Binding,
        locals: &mut Locals,
    ) -> Result<Vec<Check>, Clash> {
        let (mut pending, mut checks): (Vec<(Term, Term)>, _) = (pairs.rev().collect(), Vec::new());
        // Comparisons go last, so that what tells clauses apart by its root comes first.
        let mut comparisons = Vec::new();
        while let Some((left, right)) = pending.pop() {
            let (left, right) =
                (self.bindings.resolve(&left).clone(), self.bindings.resolve(&right).clone());
            let is_unbound = |var: &Var| locals.is_unbound(*var);
            match (&left, &right) {
                _ if left.as_var().is_some() && left == right => {}
                (other, Term::Var(var)) | (Term::Var(var), other) if is_unbound(var) => {
                    if binding == Binding::Forbidden {
                        return Err(Clash::Different);
                    }
                    self.bind(*var, other, locals)?;
                }
                (Term::Var(var), Term::Var(_)) => comparisons.push(Check::Same(*var, right)),
                (Term::Var(var), other) | (other, Term::Var(var)) => {
                    let shape = self.shape(*var, other, locals, &mut checks)?;
                    pending.extend(shape.args().iter().cloned().zip(other.args().to_vec()).rev());
                }
                _ if left.same_root(&right) => {
                    pending.extend(left.args().iter().cloned().zip(right.args().to_vec()).rev());
                }
                _ => return Err(Clash::Different),
            }
        }
        checks.append(&mut comparisons);
        Ok(checks)
    }

    fn bind(&mut self, var: Var, value: &Term, locals: &mut Locals) -> Result<(), Clash> {
        if self.bindings.occurs(var, value) {
            return Err(Clash::Cyclic);
        }
        if let Some(other) = value.as_var().filter(|other| locals.names[other.index()].is_none()) {
            locals.names[other.index()] = locals.names[var.index()].clone();
        }
        self.bindings.bind(var, value.clone());
        Ok(())
    }

    /// The value's root with a value for each argument, if that can be the root of `model`.
    fn shape(
        &mut self,
        var: Var,
        model: &Term,
        locals: &mut Locals,
        checks: &mut Vec<Check>,
    ) -> Result<Term, Clash> {
        if let Some(known) = self.shapes.get(&var) {
            return known.same_root(model).then(|| known.clone()).ok_or(Clash::Different);
        }
        let symbol = Symbol::of(model).ok_or(Clash::Different)?;
        if self.excluded.iter().any(|(own, other)| *own == var && *other == symbol) {
            return Err(Clash::Different);
        }
        let shape = symbol.apply(model.args().iter().map(|_| Term::Var(locals.value(None))));
        self.shapes.insert(var, shape.clone());
        checks.push(Check::Match(var, shape.clone()));
        Ok(shape)
    }
}

/// `then`, after the checks.
pub fn checked(checks: Vec<Check>, then: Body, locals: &mut Locals) -> Body {
    checks.into_iter().rev().fold(then, |then, check| match check {
        _ if then.is_fail() => then,
        Check::Match(subject, shape) => {
            Body::Match { subject, cases: vec![(shape, then)], default: Some(Box::default()) }
        }
        Check::Same(var, other) => {
            Body::guarded(Test::Same(Term::Var(var), other, locals.value(None)), then)
        }
    })
}
