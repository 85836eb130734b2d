//! Support for the general tier: calls, built-ins and arithmetic.

use crate::heap::{Cell, Tag, Word};
use crate::machine::Code;
use crate::machine::arith::{Binary, Comparison, Step, Unary};
use crate::machine::database::Scope;
use crate::machine::{Answer, Builtin};
use crate::machine::{Flow, Machine, Neck, Raised};

/// Runs arithmetic on machine numbers. `None` means that the general evaluator must take over.
#[inline(always)]
pub fn quick<T>(compute: impl FnOnce() -> Option<T>) -> Option<T> {
    compute()
}

impl Word {
    /// A small integer times eight, which is how it is stored.
    #[inline(always)]
    pub fn scaled(self) -> Option<i64> {
        self.is(Tag::Int).then_some(self.0 as i64)
    }

    /// The inverse of [`Word::scaled`].
    #[inline(always)]
    pub fn from_scaled(value: i64) -> Word {
        Word(value as u64)
    }

    /// Whether a resolved term is unbound or has this key.
    #[inline(always)]
    pub fn may_be(self, key: Word) -> bool {
        let matches = match key.tag() {
            _ if key == Word::CONS => self.is_cons(),
            Tag::Functor => self.has_functor(key),
            Tag::Boxed => self.is(Tag::Boxed),
            _ => self == key,
        };
        matches || self.is_var()
    }
}

impl Unary {
    /// The result for a float, if it is a finite float.
    #[inline(always)]
    pub fn on_finite(self, value: f64) -> Option<f64> {
        self.on_float(value).filter(|result| result.is_finite())
    }
}

impl Binary {
    /// The result for two floats, if it is a finite float.
    #[inline(always)]
    pub fn on_finite(self, a: f64, b: f64) -> Option<f64> {
        self.on_floats(a, b).filter(|result| result.is_finite())
    }
}

impl Machine {
    /// `term = constant`, in a program without attributed variables.
    #[inline(always)]
    pub fn unify_constant(&mut self, term: Word, constant: Word) -> bool {
        let term = term.resolved();
        if term.is_var() {
            self.bind(term, constant);
            return true;
        }
        term == constant
    }

    /// `term = value`, in such a program, for a value that is neither a variable nor a reference.
    #[inline(always)]
    pub fn unify_value(&mut self, term: Word, value: Word) -> bool {
        let term = term.resolved();
        if term.is_var() {
            self.bind(term, value);
            return true;
        }
        term == value || term.is_pointer() && value.is_pointer() && self.unify_pointers(term, value)
    }

    /// `a = b`, in such a program.
    #[inline(always)]
    pub fn unify_terms(&mut self, a: Word, b: Word) -> bool {
        let (a, b) = (a.resolved(), b.resolved());
        // Of two variables the younger is bound.
        let (variable, value) = if b.is_var() && (a.is_nonvar() || a < b) {
            (b, a)
        } else if a.is_var() {
            (a, b)
        } else {
            return a == b || a.is_pointer() && b.is_pointer() && self.unify_pointers(a, b);
        };
        self.bind(variable, value);
        true
    }

    /// Starts a clause. Its bindings need only be undone here if there is a `next` one to try.
    #[inline(always)]
    pub fn neck_for(&mut self, next: Option<Code>) -> Neck {
        self.neck_if(next.is_some())
    }

    /// Goes on into a clause's body, with a choice point if there is a `next` clause.
    #[inline(always)]
    pub fn leave_neck<const N: usize>(&mut self, neck: Neck, next: Option<Code>, args: [Word; N]) {
        if let Some(next) = next {
            self.or_else(neck, next, args);
        }
    }

    /// `N` argument registers from `first` on.
    #[inline(always)]
    pub fn registers<const N: usize>(&self, first: usize) -> [Word; N] {
        Cell::of(&self.args[first..first + N]).read()
    }

    /// Fills the argument registers from `first` on.
    #[inline(always)]
    pub fn set_registers<const N: usize>(&mut self, first: usize, words: [Word; N]) {
        self.args[first..first + N].copy_from_slice(&words);
    }

    /// Returns to the loop for more fuel. It then runs `entry` on `arity` argument registers,
    /// the first of which are set from `args`.
    #[inline(always)]
    pub fn suspend<const N: usize>(&mut self, entry: Code, arity: usize, args: [Word; N]) -> Flow {
        std::hint::cold_path();
        self.set_registers(0, args);
        self.jump(entry, arity)
    }

    /// Calls a predicate that has no compiled code, by its functor.
    #[inline(always)]
    pub fn call<const N: usize>(&mut self, functor: Word, args: [Word; N]) -> Flow {
        self.set_registers(0, args);
        self.call_in(Scope::User, functor)
    }

    /// Calls a predefined predicate that has no compiled code, whatever the program defines.
    #[inline(always)]
    pub fn call_predefined<const N: usize>(&mut self, functor: Word, args: [Word; N]) -> Flow {
        self.set_registers(0, args);
        self.call_in(Scope::Library, functor)
    }

    #[inline(never)]
    fn call_in(&mut self, scope: Scope, functor: Word) -> Flow {
        let id = self.database.id(scope, functor);
        self.enter(id)
    }

    /// Operands go through the machine, not the stack, so that the caller's own last call can
    /// still become a jump.
    #[inline(always)]
    pub(super) fn operands<const N: usize>(&mut self, operands: [Word; N]) -> Cell {
        self.functions.operands[..N].copy_from_slice(&operands);
        Cell::of(&self.functions.operands)
    }

    /// Runs a deterministic built-in.
    #[inline(always)]
    pub fn builtin<const N: usize>(&mut self, builtin: &Builtin, args: [Word; N]) -> Answer {
        let args = self.operands(args);
        builtin.call(self, args)
    }

    /// A ground term of the program, which `setarg/3` refuses to change.
    #[inline(always)]
    pub fn constant(&self, index: usize) -> Word {
        self.constants.get(index).copied().unwrap_or_else(|| self.copied_constants[index])
    }

    /// A ground term of the program; a copy of it, once a goal may change terms in place.
    #[inline(always)]
    pub fn ground_term(&mut self, index: usize) -> Word {
        match self.constants.get(index) {
            Some(&shared) => shared,
            None => self.copy_constant(index),
        }
    }

    /// The value of a formula.
    #[inline(always)]
    pub fn value<const N: usize>(
        &mut self,
        formula: &[Step],
        operands: [Word; N],
    ) -> Result<Word, Raised> {
        let operands = self.operands(operands);
        self.formula_value(formula, operands)
    }

    /// Compares the two values that a formula leaves.
    #[inline(always)]
    pub fn holds<const N: usize>(
        &mut self,
        comparison: Comparison,
        formula: &[Step],
        operands: [Word; N],
    ) -> Answer {
        let operands = self.operands(operands);
        self.formula_holds(comparison, formula, operands)
    }

    /// `functor(Term, name, arity)` for an unbound `Term`.
    #[inline(never)]
    pub fn fresh_term(&mut self, name: Word, arity: Word) -> Result<Word, Raised> {
        self.general_term(name.resolved(), arity.resolved())
            .inspect_err(|_| self.blame("functor", 3))
    }

    /// What the cell `offset` places past the heap top holds when it is an unbound variable.
    /// The next allocation must put it there.
    #[inline(always)]
    pub fn var_at(&self, offset: usize) -> Word {
        Word::pointer(Tag::Ref, self.top.plus(offset))
    }
}
