//! Building terms and unifying with them.

use super::clause::{ClauseLowering, Path};
use crate::ir::logic::{Symbol, distinct_vars};
use crate::ir::steps::{Instruction, Operand, Test, Value};
use crate::passes::native::function::symbolic::is_immediate;
use hornpipe_runtime::syntax::Term;

/// Each level of a pattern has code to build all below it, so deeper levels are built outright.
const MAX_MATCHED_DEPTH: usize = 4;

impl ClauseLowering<'_, '_, '_> {
    /// The operand for a term. New variables and compounds are made first.
    pub fn build(&mut self, term: &Term, path: &mut Path) -> Operand {
        let Some(symbol) = Symbol::of(term) else {
            return variable(term, Value::NewVariable, path);
        };
        if is_immediate(term) {
            return Operand::Immediate(term.clone());
        }
        if self.program.unit.shares(term) {
            return self.define("Constant", Value::Shared(term.clone()), path);
        }
        // Compounds go first, so that nothing is allocated between a new variable and its cell.
        let mut build_bound = |arg: &Term| arg.as_var().is_none().then(|| self.build(arg, path));
        let bound: Vec<Option<Operand>> = term.args().iter().map(&mut build_bound).collect();
        let cells = usize::from(term.as_cons().is_none())..;
        let args = bound.into_iter().zip(term.args()).zip(cells).map(|((built, arg), cell)| {
            built.unwrap_or_else(|| variable(arg, Value::VariableAt(cell), path))
        });
        self.define("Term", Value::Compound(symbol, args.collect()), path)
    }

    pub fn build_all(&mut self, terms: &[Term], path: &mut Path) -> Vec<Operand> {
        terms.iter().map(|term| self.build(term, path)).collect()
    }

    /// As `build`, with bound variables followed.
    pub fn build_resolved(&mut self, term: &Term, path: &mut Path) -> Operand {
        let operand = self.build(term, path);
        if let Some(var) = term.as_var().filter(|var| !path.resolved.contains(var)) {
            path.push(Instruction::Let(var, Value::Resolved(operand.clone())));
        }
        operand
    }

    pub fn unify(&mut self, value: Operand, term: &Term, path: &mut Path) {
        self.unify_at(value, term, 0, path);
    }

    fn unify_at(&mut self, value: Operand, term: &Term, depth: usize, path: &mut Path) {
        match (term, Symbol::of(term)) {
            (Term::Var(var), _) if path.seen.insert(*var) => {
                if !self.is_void(*var) {
                    path.push(Instruction::Let(*var, Value::Copy(value)));
                }
            }
            (_, Some(shape)) if depth < MAX_MATCHED_DEPTH && !term.is_ground() => {
                self.destructure(value, term, shape, depth, path)
            }
            _ => {
                let other = self.build(term, path);
                let is_value = |operand: &Operand| match operand {
                    Operand::Local(var) => path.resolved.contains(var),
                    operand => matches!(operand, Operand::Immediate(_)),
                };
                let test = if term.as_var().is_none() || is_value(&other) && !is_value(&value) {
                    Test::UnifyValue(value, other)
                } else if is_value(&value) {
                    Test::UnifyValue(other, value)
                } else {
                    Test::Unify(value, other)
                };
                path.push(Instruction::Require(test, path.failure()));
            }
        }
    }

    /// Reads the arguments of a compound that is there, or builds one for a variable.
    fn destructure(
        &mut self,
        value: Operand,
        term: &Term,
        shape: Symbol,
        depth: usize,
        path: &mut Path,
    ) {
        let subject = self.temporary("Term");
        path.push(Instruction::Let(subject, Value::Resolved(value)));
        let results = distinct_vars(
            term.vars().filter(|var| !path.seen.contains(var) && !self.is_void(*var)),
        );
        let (mut write, mut read) = (path.fork(), path.fork());
        let built = self.build(term, &mut write);
        write.push(Instruction::Bind(Operand::Local(subject), built));

        let (mut fields, mut pending) = (Vec::new(), Vec::new());
        for arg in term.args() {
            fields.push(match arg.as_var() {
                Some(var) if read.seen.insert(var) => (!self.is_void(var)).then_some(var),
                _ => {
                    let part = self.temporary("Part");
                    pending.push((Operand::Local(part), arg));
                    Some(part)
                }
            });
        }
        for (part, arg) in pending {
            self.unify_at(part, arg, depth + 1, &mut read);
        }
        path.seen = read.seen;
        let (read, write, failure) = (read.block, write.block, path.failure());
        path.push(Instruction::Destructure {
            subject,
            shape,
            fields,
            read,
            write,
            results,
            failure,
        });
    }
}

/// The local of a variable, which is set to `new` if it has none yet.
fn variable(term: &Term, new: Value, path: &mut Path) -> Operand {
    let var = term.as_var().expect("a term without a root is a variable");
    if path.seen.insert(var) {
        path.push(Instruction::Let(var, new));
    }
    Operand::Local(var)
}
