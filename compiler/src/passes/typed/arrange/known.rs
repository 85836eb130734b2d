//! What is known on the way to a node of a decision tree.

use crate::ir::logic::Symbol;
use crate::ir::typed::{Kind, Source};
use hornpipe_runtime::syntax::{Term, Var};

/// How two terms are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    StandardOrder,
    Integers,
    Numbers,
}

#[derive(Clone)]
pub enum Fact {
    /// The local is just another name for this value.
    Alias(Var, Term),
    /// The local has this root, with these locals as its arguments.
    Shape(Var, Term),
    /// It has none of these roots.
    Excluded(Var, Vec<Symbol>),
    /// The order of two terms is among those of less, equal and greater that are set.
    Ordered(Scale, [bool; 3], Term, Term),
    Kind(Kind, Term, bool),
    /// A pure source gave these results, or failed.
    Outcome(Source, Option<Vec<Var>>),
}

#[derive(Default)]
pub struct Known(pub Vec<Fact>);

impl Known {
    /// The term with no alias left in it.
    pub fn resolved(&self, term: &Term) -> Term {
        term.map_vars(&mut |var| {
            let alias = self.0.iter().rev().find_map(|fact| match fact {
                Fact::Alias(own, value) if *own == var => Some(value.clone()),
                _ => None,
            });
            alias.unwrap_or(Term::Var(var))
        })
    }

    /// The term itself, or for a local, the root that it is known to have.
    pub fn shape<'a>(&'a self, term: &'a Term) -> &'a Term {
        let found = self.0.iter().find_map(|fact| match fact {
            Fact::Shape(own, shape) if term.as_var() == Some(*own) => Some(shape),
            _ => None,
        });
        found.unwrap_or(term)
    }

    /// The local that is known to be this compound.
    pub fn holder(&self, compound: &Term) -> Option<Var> {
        self.0.iter().find_map(|fact| match fact {
            Fact::Shape(own, shape) if shape == compound => Some(*own),
            _ => None,
        })
    }

    /// Whether a local may have this root.
    pub fn admits(&self, local: Var, symbol: &Symbol) -> bool {
        let subject = Term::Var(local);
        if let Symbol::Constant(number @ Term::Int(_)) = symbol
            && !self.orders(Scale::Integers, &subject, number)[1]
        {
            return false;
        }
        self.0.iter().all(|fact| match fact {
            Fact::Excluded(own, symbols) if *own == local => !symbols.contains(symbol),
            Fact::Kind(kind, term, holds) if *term == subject && *kind != Kind::List => {
                super::super::has_kind(symbol, *kind) == *holds
            }
            _ => true,
        })
    }

    /// Which of less, equal and greater the order of two terms may be.
    pub fn orders(&self, scale: Scale, left: &Term, right: &Term) -> [bool; 3] {
        let only = |order: std::cmp::Ordering| [order.is_lt(), order.is_eq(), order.is_gt()];
        let (left, right) = (self.constant(left), self.constant(right));
        match (left, right) {
            (Term::Int(a), Term::Int(b)) => return only(a.cmp(b)),
            _ if left == right => return [false, true, false],
            (Term::Int(_), _) => return flipped(self.orders(scale, right, left)),
            _ => {}
        }
        let (mut possible, mut bounds) = ([true; 3], Vec::new());
        for fact in &self.0 {
            let (orders, other) = match fact {
                Fact::Ordered(own, orders, a, b) if *own == scale && a == left => (*orders, b),
                Fact::Ordered(own, orders, a, b) if *own == scale && b == left => {
                    (flipped(*orders), a)
                }
                Fact::Excluded(own, symbols)
                    if scale == Scale::Integers && left.as_var() == Some(*own) =>
                {
                    bounds.extend(
                        symbols
                            .iter()
                            .filter_map(|symbol| match symbol {
                                Symbol::Constant(Term::Int(bound)) => {
                                    Some(([true, false, true], i128::from(*bound)))
                                }
                                _ => None,
                            })
                            .take(MAX_BOUNDS),
                    );
                    continue;
                }
                _ => continue,
            };
            match other {
                _ if other == right => (0..3).for_each(|at| possible[at] &= orders[at]),
                Term::Int(bound) => bounds.push((orders, i128::from(*bound))),
                _ => {}
            }
        }
        if let (Term::Int(own), Scale::Integers | Scale::Numbers) = (right, scale) {
            // In halves, so that a float has a place between any two integers.
            let (own, step) = (i128::from(*own), if scale == Scale::Integers { 2 } else { 1 });
            let near = bounds
                .iter()
                .map(|bound| bound.1)
                .chain([own])
                .flat_map(|at| [2 * at - step, 2 * at, 2 * at + step]);
            let fits = |point: &i128| {
                bounds
                    .iter()
                    .all(|(orders, bound)| orders[(point.cmp(&(2 * bound)) as isize + 1) as usize])
            };
            let found: Vec<[bool; 3]> =
                near.filter(fits).map(|point| only(point.cmp(&(2 * own)))).collect();
            (0..3).for_each(|at| possible[at] &= found.iter().any(|orders| orders[at]));
        }
        possible
    }

    fn constant<'a>(&'a self, term: &'a Term) -> &'a Term {
        Some(self.shape(term))
            .filter(|shape| shape.as_var().is_none() && shape.args().is_empty())
            .unwrap_or(term)
    }

    pub fn kind(&self, kind: Kind, term: &Term) -> Option<bool> {
        self.0.iter().find_map(|fact| match fact {
            Fact::Kind(own, subject, holds) if subject == term && *own == kind => Some(*holds),
            Fact::Kind(own, subject, true)
                if subject == term && *own != Kind::List && kind != Kind::List =>
            {
                Some(false)
            }
            _ => None,
        })
    }

    pub fn outcome(&self, source: &Source) -> Option<Option<Vec<Var>>> {
        self.0.iter().find_map(|fact| match fact {
            Fact::Outcome(own, results) if is_same(own, source) => Some(results.clone()),
            _ => None,
        })
    }
}

/// Only this many of a long list of excluded integers are reasoned about.
const MAX_BOUNDS: usize = 16;

fn flipped([less, equal, greater]: [bool; 3]) -> [bool; 3] {
    [greater, equal, less]
}

/// Whether two sources are the same call or the same expression.
pub fn is_same(a: &Source, b: &Source) -> bool {
    match (a, b) {
        (Source::Call { callee: f, args: xs, .. }, Source::Call { callee: g, args: ys, .. }) => {
            (f, xs) == (g, ys)
        }
        (Source::Evaluate(x, _), Source::Evaluate(y, _)) => x == y,
        _ => false,
    }
}
