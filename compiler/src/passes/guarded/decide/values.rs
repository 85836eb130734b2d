//! Terms as operands, and the steps that build them.

use super::Builder;
use crate::ir::guarded::tree::{Arguments, Build, Formula, Operand, Slot};
use crate::ir::horn::Variables;
use hornpipe_runtime::guarded::{Binary, Dialect, OPERAND, SMALL_VECTOR, Unary, Word, Wrapping};
use hornpipe_runtime::native::is_known_atom;
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use std::ops::Range;

/// An expression that is nested deeper than this is always evaluated as a term.
const MAX_FORMULA_DEPTH: usize = 32;

/// The values that the variables of a choice have so far.
pub(super) struct Scope<'a> {
    variables: &'a Variables,
    values: Vec<Option<Operand>>,
}

impl<'a> Scope<'a> {
    pub fn new(variables: &'a Variables) -> Scope<'a> {
        Scope { variables, values: vec![None; variables.count()] }
    }

    pub fn get(&self, var: Var) -> Option<Operand> {
        self.values[var.index()]
    }

    /// The variable that `term` is, if it has no value yet.
    pub fn unseen(&self, term: &Term) -> Option<Var> {
        term.as_var().filter(|var| self.get(*var).is_none())
    }
}

impl Builder<'_> {
    pub fn new_slots(&mut self, count: usize) -> Range<Slot> {
        let start = self.slots.len();
        self.slots.resize(start + count, None);
        start..start + count
    }

    pub fn bind(&mut self, var: Var, value: Operand, scope: &mut Scope) {
        scope.values[var.index()] = Some(value);
        if let Operand::Slot(slot) = value {
            self.slots[slot] = self.slots[slot].take().or(scope.variables.name(var).cloned());
        }
    }

    fn symbol(&mut self, name: &Atom, arity: usize) -> Word {
        let atom = match is_known_atom(name) {
            true => Word::known(name),
            false => Word::program_atom(self.trees.atoms.insert_full(name.clone()).0),
        };
        let word = if arity == 0 { atom } else { atom.with_arity(arity) };
        self.trees.symbols.insert(word, (name.clone(), arity));
        word
    }

    /// The root of an atom, a small integer or a compound.
    pub fn key(&mut self, term: &Term) -> Word {
        match term {
            Term::Int(value) => Word::int(*value),
            _ => self.symbol(&term.name().cloned().unwrap_or_default(), term.args().len()),
        }
    }

    /// A slot for a new variable, and the atom that names it.
    pub fn declare(&mut self, var: Var, scope: &mut Scope) -> (Slot, Word) {
        let slot = self.new_slots(1).start;
        self.bind(var, Operand::Slot(slot), scope);
        (slot, self.symbol(scope.variables.name(var).unwrap_or(&"_".into()), 0))
    }

    /// The value of `term`, after the steps that this adds to `builds`.
    pub fn build(&mut self, term: &Term, scope: &mut Scope, builds: &mut Vec<Build>) -> Operand {
        // The first version of a large vector would keep all later ones alive.
        let is_versioned =
            term.args().len() > SMALL_VECTOR && term.name().is_some_and(|own| own == "{}");
        match term {
            Term::Var(var) => scope.get(*var).unwrap_or_else(|| {
                let (slot, name) = self.declare(*var, scope);
                builds.push(Build::Var(slot, name));
                Operand::Slot(slot)
            }),
            Term::Atom(_) => Operand::Word(self.key(term)),
            Term::Int(value) if Word::try_int(*value).is_some() => Operand::Word(self.key(term)),
            _ if term.is_ground() && !is_versioned => {
                Operand::Constant(self.trees.constants.insert_full(term.to_string()).0)
            }
            _ => {
                let args = term.args().iter().map(|arg| deep(|| self.build(arg, scope, builds)));
                let (args, slot) = (args.collect(), self.new_slots(1).start);
                builds.push(Build::Compound(slot, self.key(term), args));
                Operand::Slot(slot)
            }
        }
    }

    /// The steps that make the new variables of `terms`, and those that make the terms.
    pub fn arguments(&mut self, terms: &[Term], scope: &mut Scope) -> (Vec<Build>, Arguments) {
        let mut steps = Vec::new();
        let values = terms.iter().map(|term| self.build(term, scope, &mut steps)).collect();
        let (variables, builds) = steps.into_iter().partition(|own| matches!(own, Build::Var(..)));
        (variables, Arguments { builds, values })
    }

    /// An expression over small integers, if it can be one.
    pub fn formula(&self, term: &Term, scope: &Scope, depth: usize) -> Option<Formula> {
        let part = |term| self.formula(term, scope, depth + 1);
        let (name, args) = match term {
            Term::Int(value) => return Some(Formula::Int(*value)),
            Term::Var(var) => {
                return match scope.get(*var)? {
                    Operand::Slot(slot) => Some(Formula::Slot(slot)),
                    Operand::Word(word) => word.small().map(Formula::Int),
                    Operand::Constant(_) => None,
                };
            }
            _ => term.functor().filter(|_| depth < MAX_FORMULA_DEPTH)?,
        };
        let wrapping = || Wrapping::from_name(name, args.len());
        Some(match (self.trees.dialect, args) {
            (Dialect::Ghc, [a]) => Formula::Unary(Unary::from_name(name)?, part(a)?.into()),
            (Dialect::Ghc, [a, b]) => {
                Formula::Binary(Binary::from_name(name)?, [part(a)?, part(b)?].into())
            }
            (Dialect::Kl1, [a]) if name == OPERAND => part(a).filter(|_| a.args().is_empty())?,
            (Dialect::Kl1, [a]) => {
                Formula::Wrapping(wrapping()?, [Formula::Int(0), part(a)?].into())
            }
            (Dialect::Kl1, [a, b]) => Formula::Wrapping(wrapping()?, [part(a)?, part(b)?].into()),
            _ => return None,
        })
    }
}
