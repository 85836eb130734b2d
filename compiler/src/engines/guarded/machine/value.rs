//! Run-time terms. They are counted references, so a message is freed once it has been read.

use hornpipe_runtime::syntax::{Term, deep};
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

#[derive(Clone, Debug, Default)]
pub(super) enum Value {
    /// A clause's variable that has no value yet. No term holds one.
    #[default]
    Unset,
    Int(i64),
    /// An atom, by its number among the program's symbols.
    Atom(u32),
    /// Any other constant.
    Other(Rc<Term>),
    Struct(Rc<Struct>),
    Var(Rc<Variable>),
}

#[derive(Debug)]
pub(super) struct Struct {
    /// The number of its name and arity.
    pub functor: u32,
    /// Set once a walk has found no unbound variable in it.
    is_ground: Cell<bool>,
    /// The last walk that came here.
    stamp: Cell<u64>,
    pub args: Box<[Value]>,
}

#[derive(Debug)]
pub(super) struct Variable {
    pub value: OnceCell<Value>,
    /// The goals to wake when it is bound. Some may have been woken by another variable already.
    pub waiting: RefCell<Vec<Ticket>>,
    /// The number of its name in the source.
    pub name: u32,
}

/// A place in the table of suspended goals, and which suspension at that place is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ticket {
    pub slot: usize,
    pub serial: u64,
}

impl Value {
    pub fn fresh(name: u32) -> Value {
        Value::Var(Rc::new(Variable { value: OnceCell::new(), waiting: RefCell::default(), name }))
    }

    pub fn structure(functor: u32, args: Box<[Value]>) -> Value {
        Value::Struct(Rc::new(Struct { functor, is_ground: false.into(), stamp: 0.into(), args }))
    }

    /// The end of its chain of bindings.
    #[inline]
    pub fn resolved(&self) -> &Value {
        let mut value = self;
        while let Value::Var(variable) = value
            && let Some(next) = variable.value.get()
        {
            value = next;
        }
        value
    }

    /// Whether two resolved values are the same constant, variable or cell.
    #[inline]
    pub fn is(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Atom(a), Value::Atom(b)) => a == b,
            (Value::Other(a), Value::Other(b)) => a == b,
            (Value::Struct(a), Value::Struct(b)) => Rc::ptr_eq(a, b),
            (Value::Var(a), Value::Var(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The first unbound variable that `wanted` accepts. `stamp` must be new for each walk.
    ///
    /// Ground parts are marked, so that the occurs check does not walk a message twice.
    pub fn find_variable(
        &self,
        stamp: u64,
        wanted: &impl Fn(&Rc<Variable>) -> bool,
    ) -> Option<&Rc<Variable>> {
        let cell = match self.resolved() {
            Value::Var(variable) => return wanted(variable).then_some(variable),
            Value::Struct(cell) if !cell.is_ground.get() && cell.stamp.replace(stamp) != stamp => {
                cell
            }
            _ => return None,
        };
        let mut is_ground = true;
        for argument in cell.args.iter().map(Value::resolved) {
            match argument {
                Value::Var(variable) if wanted(variable) => return Some(variable),
                Value::Var(_) => is_ground = false,
                Value::Struct(inner) if !inner.is_ground.get() => {
                    if let found @ Some(_) = deep(|| argument.find_variable(stamp, wanted)) {
                        return found;
                    }
                    is_ground &= inner.is_ground.get();
                }
                _ => {}
            }
        }
        cell.is_ground.set(is_ground);
        None
    }

    /// Whether dropping this would free a cell that holds further values.
    #[inline]
    fn is_last_owner(&self) -> bool {
        match self {
            Value::Struct(cell) => Rc::strong_count(cell) == 1,
            Value::Var(variable) => Rc::strong_count(variable) == 1,
            _ => false,
        }
    }
}

/// About how many bytes can be reached from `roots`. `stamp` must be new.
pub(super) fn bytes<'a>(roots: impl Iterator<Item = &'a Value>, stamp: u64) -> usize {
    const CELL: usize = 80;
    let (mut total, mut pending) = (0, Vec::new());
    for root in roots {
        pending.push(root);
        while let Some(value) = pending.pop() {
            total += size_of::<Value>();
            match value {
                Value::Var(variable) => {
                    total += CELL / Rc::strong_count(variable);
                    pending.extend(variable.value.get());
                }
                Value::Struct(cell) if cell.stamp.replace(stamp) != stamp => {
                    total += CELL;
                    pending.extend(cell.args.iter().rev());
                }
                _ => {}
            }
        }
    }
    total
}

/// Drops `value` with a work list, so that a long stream does not overflow the stack.
#[inline]
fn release(value: Value) {
    let (mut next, mut pending) = (Some(value), Vec::new());
    while let Some(value) = next.take().or_else(|| pending.pop()) {
        match value {
            Value::Var(variable) => {
                next = Rc::into_inner(variable).and_then(|mut own| own.value.take())
            }
            Value::Struct(cell) => {
                for argument in Rc::into_inner(cell).iter_mut().flat_map(|own| &mut own.args) {
                    let argument = std::mem::take(argument);
                    if argument.is_last_owner() {
                        pending.extend(next.replace(argument));
                    }
                }
            }
            _ => {}
        }
    }
}

impl Drop for Struct {
    fn drop(&mut self) {
        self.args.iter_mut().map(std::mem::take).filter(Value::is_last_owner).for_each(release);
    }
}

impl Drop for Variable {
    fn drop(&mut self) {
        self.value.take().into_iter().filter(Value::is_last_owner).for_each(release);
    }
}
