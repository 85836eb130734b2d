//! `:=`, `$:=` and comparisons. Flat GHC has Prolog's arithmetic. KL1 keeps integers of 60 bits,
//! which wrap around, apart from floats.

use super::objects::VERSIONED;
use super::terms::{parts, resolve};
use super::{ASSIGN_FLOAT, Comparison, Ending, OPERAND, Remark, Run, Site, Step};
use crate::heap::Word;
use crate::syntax::deep;

/// An operator on KL1's integers. A unary one has 0 as its left operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrapping {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    Not,
    ShiftLeft,
    ShiftRight,
}

impl Wrapping {
    pub fn from_name(name: &str, arity: usize) -> Option<Wrapping> {
        Some(match (name, arity) {
            ("+", 1 | 2) => Wrapping::Add,
            ("-", 1 | 2) => Wrapping::Subtract,
            ("*", 2) => Wrapping::Multiply,
            ("/", 2) => Wrapping::Divide,
            ("mod", 2) => Wrapping::Modulo,
            ("/\\", 2) => Wrapping::And,
            ("\\/", 2) => Wrapping::Or,
            ("xor", 2) => Wrapping::Xor,
            ("\\", 1) => Wrapping::Not,
            ("<<", 2) => Wrapping::ShiftLeft,
            (">>", 2) => Wrapping::ShiftRight,
            _ => return None,
        })
    }

    /// There is no result for a division by zero or a shift by a negative count.
    #[inline(always)]
    pub fn on_ints(self, a: i64, b: i64) -> Option<i64> {
        const SPARE_BITS: u32 = 4;
        let count = || u64::try_from(b).ok().map(|count| count.min(63));
        let value = match self {
            Wrapping::Add => a.wrapping_add(b),
            Wrapping::Subtract => a.wrapping_sub(b),
            Wrapping::Multiply => a.wrapping_mul(b),
            Wrapping::Divide => a.checked_div(b)?,
            Wrapping::Modulo => a.checked_rem(b)?,
            Wrapping::And => a & b,
            Wrapping::Or => a | b,
            Wrapping::Xor => a ^ b,
            Wrapping::Not => !b,
            Wrapping::ShiftLeft => a << count()?,
            Wrapping::ShiftRight => (a & i64::MAX >> (SPARE_BITS - 1)) >> count()?,
        };
        Some(value << SPARE_BITS >> SPARE_BITS)
    }
}

fn float_function(name: &str, arity: usize) -> Option<fn(f64, f64) -> f64> {
    Some(match (name, arity) {
        ("+", 1 | 2) => |a, b| a + b,
        ("-", 2) => |a, b| a - b,
        ("*", 2) => |a, b| a * b,
        ("/", 2) => |a, b| a / b,
        ("pow", 2) => f64::powf,
        ("-", 1) => |_, x| -x,
        ("sin", 1) => |_, x| x.sin(),
        ("cos", 1) => |_, x| x.cos(),
        ("tan", 1) => |_, x| x.tan(),
        ("asin", 1) => |_, x| x.asin(),
        ("acos", 1) => |_, x| x.acos(),
        ("atan", 1) => |_, x| x.atan(),
        ("sinh", 1) => |_, x| x.sinh(),
        ("cosh", 1) => |_, x| x.cosh(),
        ("tanh", 1) => |_, x| x.tanh(),
        ("exp", 1) => |_, x| x.exp(),
        ("log", 1) => |_, x| x.ln(),
        ("sqrt", 1) => |_, x| x.sqrt(),
        ("ceil", 1) => |_, x| x.ceil(),
        ("floor", 1) => |_, x| x.floor(),
        _ => return None,
    })
}

pub fn is_float_function(name: &str, arity: usize) -> bool {
    float_function(name, arity).is_some()
}

/// Why an expression has no value.
pub(super) enum Fault {
    Waits,
    Error(std::borrow::Cow<'static, str>),
}

fn fault(reason: &'static str) -> Fault {
    Fault::Error(reason.into())
}

impl Run<'_> {
    /// The name and arity of a resolved expression.
    fn root(&self, term: Word) -> (&str, usize) {
        match term.is_compound() && !term.has_functor(VERSIONED) {
            true => (self.machine.atoms.text(term.key().name()), term.key().arity()),
            false => ("", 0),
        }
    }

    /// An expression without its mark, and whether it must be a number.
    fn operand(&mut self, term: Word) -> Result<(Word, bool), Fault> {
        let is_marked = self.root(resolve(term)) == (OPERAND, 1);
        let term = self.read(if is_marked { resolve(term).fields::<1>()[0] } else { term });
        if term.is_var() { Err(Fault::Waits) } else { Ok((term, is_marked || !term.is_compound())) }
    }

    fn operands<T: Default>(
        &mut self,
        term: Word,
        value: fn(&mut Self, Word) -> Result<T, Fault>,
    ) -> Result<(T, T), Fault> {
        parts(term)
            .try_fold(Default::default(), |(_, last), own| Ok((last, deep(|| value(self, own))?)))
    }

    fn integer(&mut self, term: Word) -> Result<i64, Fault> {
        let (term, is_leaf) = self.operand(term)?;
        if is_leaf {
            return term.small().ok_or(fault("an operand is not an integer"));
        }
        let (name, arity) = self.root(term);
        if (name, arity) == ("int", 1) {
            let value = self.float(term.fields::<1>()[0])?.round() as i64;
            return Ok(Wrapping::Add.on_ints(0, value).unwrap_or(0));
        }
        let operator = Wrapping::from_name(name, arity).ok_or(fault("an operator is unknown"))?;
        let (a, b) = self.operands(term, Self::integer)?;
        operator.on_ints(a, b).ok_or(fault(if b == 0 {
            "division by zero"
        } else {
            "a negative shift"
        }))
    }

    fn float(&mut self, term: Word) -> Result<f64, Fault> {
        let (term, is_leaf) = self.operand(term)?;
        if is_leaf {
            return term.as_float().ok_or(fault("an operand is not a float"));
        }
        let (name, arity) = self.root(term);
        if (name, arity) == ("float", 1) {
            return Ok(self.integer(term.fields::<1>()[0])? as f64);
        }
        let function = float_function(name, arity).ok_or(fault("an operator is unknown"))?;
        self.operands(term, Self::float).map(|(a, b)| function(a, b))
    }

    /// Waits for the first variable of a term.
    fn need_ground(&mut self, term: Word) -> Result<(), Fault> {
        match self.read(term) {
            term if term.is_var() => Err(Fault::Waits),
            term if term.is_compound() => {
                parts(term).try_for_each(|own| deep(|| self.need_ground(own)))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn value(&mut self, formula: Word, is_float: bool) -> Result<Word, Fault> {
        if is_float {
            return self.float(formula).map(|value| self.machine.float(value));
        } else if self.is_kl1() {
            return self.integer(formula).map(Word::int);
        }
        self.need_ground(formula)?;
        let value = self.machine.evaluate(formula).and_then(|own| self.machine.number(&own));
        value.map_err(|_| Fault::Error(self.machine.take_error().to_string().into()))
    }

    /// Whether a comparison holds by now. It is false if a side has no value.
    pub(super) fn compare(
        &mut self,
        how: Comparison,
        [a, b]: [Word; 2],
        is_float: bool,
    ) -> Option<()> {
        if !self.is_kl1() {
            self.need_ground(a).and_then(|()| self.need_ground(b)).ok()?;
        }
        let mut number = |side| crate::machine::arith::Number::of(self.value(side, is_float).ok()?);
        how.holds(number(a)?.compare(&number(b)?)).then_some(())
    }

    /// `result := formula` in a body, or `$:=`. It waits for the operands.
    pub fn assign(&mut self, site: Site, procedure: usize, result: Word, formula: Word) -> Step {
        self.waits.clear();
        match self.value(formula, procedure == ASSIGN_FLOAT) {
            Ok(value) => self.unify(site, result, value),
            Err(Fault::Waits) => self.suspend(site, procedure, 0, &[result, formula]),
            Err(Fault::Error(reason)) => {
                let goal = self.show(self.name_of(procedure), &[result, formula]);
                let remark = Remark::new("evaluation", format!("in `{goal}`: {reason}"), site);
                Err(self.end(Ending::Error(remark)))
            }
        }
    }
}
