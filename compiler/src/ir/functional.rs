//! The functional IR: first-order functions with overlapping rules, free variables and guards.

use super::logic::Symbol;
use hornpipe_runtime::syntax::{Atom, Term, deep};

/// Curry's Prelude can unify tuples up to this size. Larger ones are nested.
pub(crate) const MAX_TUPLE: usize = 7;
/// Curry has tuples up to this size.
pub(crate) const MAX_ANSWER: usize = 15;

/// A function's identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Callee {
    /// The predicate's index in the plan's program.
    pub predicate: usize,
    /// Whether this is its *twin*: a copy that is a relation and calls only relations, for the
    /// calls that depend on Prolog's order of evaluation.
    pub twin: bool,
}

/// A function and its rules, of which all that match apply.
pub struct Function {
    /// Its identity.
    pub callee: Callee,
    /// Its rules.
    pub rules: Vec<Rule>,
}

/// `f patterns = body`.
pub struct Rule {
    /// The patterns, in which a variable may occur twice.
    pub patterns: Vec<Expr>,
    /// The right-hand side.
    pub body: Expr,
    /// The source name of each local variable.
    pub locals: Vec<Option<Atom>>,
    /// The clause's comments.
    pub comments: Vec<String>,
}

/// An expression or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    /// What it is.
    pub kind: Kind,
    /// Its parts, as [`Kind`] describes.
    pub args: Vec<Expr>,
}

/// The forms of an expression.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// The local variable with this number. Each is declared once in its rule.
    Var(usize),
    /// `_`: a pattern that matches anything, or a free variable that is used once.
    Anonymous,
    /// An integer or a float.
    Number(Term),
    /// A constructor, those of lists among them, and its arguments.
    Constructor(Symbol),
    /// A tuple of none, two or more.
    Tuple,
    /// A call and its arguments.
    Call(Callee),
    /// A function or operator of Curry's, and its arguments. `&&` and `?` take any number.
    Primitive(&'static str),
    /// A run-time error with this message.
    Error(String),
    /// Condition, then, else.
    If,
    /// The scrutinee, then [`Kind::Alternative`]s of which the first that matches applies.
    Case,
    /// Pattern, guard, body.
    Alternative,
    /// These free variables; a guard, which is an `&&`; a result; then [`Kind::Binding`]s, each
    /// of which uses only the ones before it.
    Let(Vec<usize>),
    /// Pattern and value.
    Binding,
    /// The set of the values of a call with these arguments.
    ValuesOf(Callee),
    /// Argument, pattern, body: the set of the values of the body, which is closed but for the
    /// pattern, when the pattern is bound to the argument.
    Values,
    /// An expression with a type, or with the name of an identity function that fixes its type.
    Typed(String),
    /// See [`Kind::Typed`].
    TypedBy(String),
}

impl Expr {
    /// An expression of this kind.
    pub fn new(kind: Kind, args: impl IntoIterator<Item = Expr>) -> Expr {
        Expr { kind, args: args.into_iter().collect() }
    }

    /// An expression without parts.
    pub fn leaf(kind: Kind) -> Expr {
        Expr { kind, args: Vec::new() }
    }

    /// A primitive applied to `args`.
    pub fn primitive(name: &'static str, args: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::new(Kind::Primitive(name), args)
    }

    /// The tuple of `items`; a single item stands for itself.
    pub fn tuple(mut items: Vec<Expr>) -> Expr {
        while items.len() > MAX_TUPLE {
            items = items.chunks(MAX_TUPLE).map(|chunk| Expr::tuple(chunk.to_vec())).collect();
        }
        match <[Expr; 1]>::try_from(items) {
            Ok([only]) => only,
            Err(items) => Expr::new(Kind::Tuple, items),
        }
    }

    /// The tuple of a goal's answer. Nothing unifies it, so it may be as long as Curry has them.
    pub(crate) fn answer(items: Vec<Expr>) -> Expr {
        match items.len() {
            2..=MAX_ANSWER => Expr::new(Kind::Tuple, items),
            _ => Expr::tuple(items),
        }
    }

    /// Whether this applies the primitive with this name.
    pub fn is(&self, primitive: &str) -> bool {
        matches!(self.kind, Kind::Primitive(name) if name == primitive)
    }

    /// Whether the first part is a pattern, or for [`Kind::Values`] the second.
    pub fn is_pattern_at(&self, position: usize) -> bool {
        match self.kind {
            Kind::Alternative | Kind::Binding => position == 0,
            Kind::Values => position == 1,
            _ => false,
        }
    }

    /// Calls `visit` on this and every expression inside it, parents first.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        for arg in &self.args {
            if arg.args.is_empty() { visit(arg) } else { deep(|| arg.visit(visit)) }
        }
    }

    /// Moves the expression out, leaving `_`.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::leaf(Kind::Anonymous))
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if !self.args.is_empty() {
            deep(|| self.args.clear());
        }
    }
}
