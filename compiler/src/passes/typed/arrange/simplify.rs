//! One node, in the light of what is known.

use super::Arranger;
use super::known::{Fact, Scale};
use crate::analysis::types::{Type, boxed};
use crate::ir::logic::Symbol;
use crate::ir::typed::{Body, Kind, Source, Test};
use crate::passes::typed::{Number, has_kind, unboxed};
use hornpipe_runtime::syntax::{Term, Var, deep};

impl Arranger<'_> {
    pub(super) fn simplify(&mut self, body: &Body) -> Body {
        deep(|| match body {
            Body::Yield(values) => {
                Body::Yield(values.iter().map(|value| self.value(value)).collect())
            }
            Body::Fail | Body::Next(_) => body.clone(),
            Body::Throw(ball) => Body::Throw(self.known.resolved(ball)),
            Body::Match { subject, cases, default } => {
                self.matching(*subject, cases, default.as_deref())
            }
            Body::If(test, branches) => self.test(test, branches),
            Body::First { source, results, then, otherwise } => {
                let source = self.source(source);
                self.first(source, results, then, otherwise.as_deref().unwrap_or(&Body::Fail))
            }
            Body::Each { source, results, then } => {
                let source = self.source(source);
                self.each(source, results, then)
            }
            Body::Both(all) => self.alternatives(all),
            Body::Cut(then) => match self.simplify(then) {
                then @ Body::Cut(_) => then,
                then => Body::Cut(Box::new(then)),
            },
            Body::Try(label, parts) => {
                let (first, fallback) = (self.simplify(&parts[0]), self.simplify(&parts[1]));
                super::merge::attempt(*label, first, fallback)
            }
        })
    }

    /// A value, with a local in place of each compound that one is known to hold.
    fn value(&self, term: &Term) -> Term {
        fn shared(arranger: &Arranger, term: &Term) -> Term {
            let Some(name) = term.name().filter(|_| !term.is_ground()) else { return term.clone() };
            let built = Term::compound(
                name.clone(),
                term.args().iter().map(|arg| deep(|| shared(arranger, arg))),
            );
            // A constructor that leaves a parameter of its type open could be wanted at another type.
            let types = &arranger.behaviour.module.types;
            let is_exact = Symbol::of(term)
                .and_then(|symbol| types.constructors.get(&symbol))
                .is_none_or(|&(data, number)| {
                    let (own, fields) =
                        (&types.data[data], &types.data[data].constructors[number].1);
                    own.name.is_none()
                        || (0..own.parameters).all(|open| {
                            fields.iter().flat_map(Type::variables).any(|used| used == open)
                        })
                });
            arranger.known.holder(&built).filter(|_| is_exact).map_or(built, Term::Var)
        }
        shared(self, &self.known.resolved(term))
    }

    /// An expression, in which a number that was just boxed is not unboxed again.
    fn expression(&self, term: &Term) -> Term {
        let resolved = self.known.resolved(term);
        fn opened(arranger: &Arranger, term: &Term) -> Term {
            match term.functor() {
                Some((boxed::VALUE, [inner])) => match arranger.known.shape(inner).functor() {
                    Some((boxed::INT, [number])) => number.clone(),
                    _ => term.clone(),
                },
                Some((name, args)) => {
                    Term::compound(name, args.iter().map(|arg| deep(|| opened(arranger, arg))))
                }
                None => term.clone(),
            }
        }
        let opened = opened(self, &resolved);
        if self.behaviour.number(&opened) == self.behaviour.number(term) {
            opened
        } else {
            resolved
        }
    }

    fn source(&mut self, source: &Source) -> Source {
        match source {
            Source::Call { callee, args, slots } => Source::Call {
                callee: *callee,
                args: args.iter().map(|arg| self.value(arg)).collect(),
                slots: slots.clone(),
            },
            Source::Evaluate(expression, span) => {
                Source::Evaluate(self.expression(expression), *span)
            }
            Source::Primitive(primitive, args, span) => Source::Primitive(
                primitive.clone(),
                args.iter().map(|arg| self.known.resolved(arg)).collect(),
                *span,
            ),
            Source::Block(body) => Source::Block(Box::new(self.scope(body))),
            Source::Collect(body, element) => Source::Collect(Box::new(self.scope(body)), *element),
            Source::Catch(bodies, ball, span) => Source::Catch(
                Box::new([self.scope(&bodies[0]), self.scope(&bodies[1])]),
                *ball,
                *span,
            ),
        }
    }

    /// `body`, with the locals standing for the values.
    pub(super) fn with_values(&mut self, locals: &[Var], values: &[Term], body: &Body) -> Body {
        for (local, value) in locals.iter().zip(values) {
            if let Some(other) = value.as_var().filter(|other| self.names[other.index()].is_none())
            {
                self.names[other.index()] = self.names[local.index()].clone();
            }
        }
        let aliases =
            locals.iter().zip(values).map(|(local, value)| Fact::Alias(*local, value.clone()));
        self.assuming(aliases, |own| own.simplify(body))
    }

    fn matching(&mut self, subject: Var, cases: &[(Term, Body)], default: Option<&Body>) -> Body {
        let value = self.known.resolved(&Term::Var(subject));
        let shape = self.known.shape(&value).clone();
        let Some(subject) = shape.as_var() else {
            return match cases.iter().find(|case| case.0.same_root(&shape)) {
                Some((pattern, then)) => {
                    self.with_values(&pattern.vars().collect::<Vec<_>>(), shape.args(), then)
                }
                None => default.map_or(Body::Fail, |default| self.simplify(default)),
            };
        };
        let (mut kept, mut roots) = (Vec::new(), Vec::new());
        for (pattern, then) in cases {
            let Some(root) = Symbol::of(pattern).filter(|root| self.known.admits(subject, root))
            else {
                continue;
            };
            kept.push((
                pattern.clone(),
                self.assuming([Fact::Shape(subject, pattern.clone())], |own| own.simplify(then)),
            ));
            roots.push(root);
        }
        let default = self.assuming([Fact::Excluded(subject, roots)], |own| {
            default.filter(|_| !own.is_exhausted(subject)).map(|default| own.simplify(default))
        });
        joined(subject, kept, default)
    }

    /// The roots that values of a type can have, if they can be listed.
    fn roots(&self, ty: &Type) -> Option<Vec<Symbol>> {
        let module = self.behaviour.module;
        match ty {
            Type::List(_) => {
                [Term::nil(), Term::cons(Term::nil(), Term::nil())].iter().map(Symbol::of).collect()
            }
            Type::Data(data, _) if Some(*data) != module.universal => {
                let roots: Vec<Symbol> =
                    module.types.data[*data].own_constructors().map(|own| own.0.clone()).collect();
                Some(roots).filter(|roots| !roots.is_empty())
            }
            _ => None,
        }
    }

    /// Whether no root is left for a local.
    pub(super) fn is_exhausted(&self, local: Var) -> bool {
        let roots = self.roots(self.behaviour.function.type_of(local));
        roots.is_some_and(|roots| roots.iter().all(|root| !self.known.admits(local, root)))
    }

    fn test(&mut self, test: &Test, branches: &[Body; 2]) -> Body {
        let is_int = |slot: &Var| *self.behaviour.function.type_of(*slot) == Type::Int;
        let test = match test {
            Test::Order(accepts, a, b, slot) if is_int(slot) => {
                Test::Compare(*accepts, self.value(a), self.value(b), Default::default())
            }
            Test::Same(a, b, slot) => Test::Same(self.value(a), self.value(b), *slot),
            Test::Order(accepts, a, b, slot) => {
                Test::Order(*accepts, self.value(a), self.value(b), *slot)
            }
            Test::Compare(accepts, a, b, span) => {
                Test::Compare(*accepts, self.expression(a), self.expression(b), *span)
            }
            Test::Is(kind, term, span) => Test::Is(*kind, self.known.resolved(term), *span),
        };
        if let Some(holds) = self.verdict(&test) {
            return self.simplify(&branches[usize::from(!holds)]);
        }
        let [yes, no] = [true, false].map(|holds| {
            self.assuming([self.fact(&test, holds)], |own| {
                own.simplify(&branches[usize::from(!holds)])
            })
        });
        match yes.is_fail() && no.is_fail() && !self.behaviour.test(&test).throws {
            true => Body::Fail,
            false => Body::If(test, Box::new([yes, no])),
        }
    }

    /// What it means that a test holds, or does not.
    pub(super) fn fact(&self, test: &Test, holds: bool) -> Fact {
        let is_int = |slot: &Var| *self.behaviour.function.type_of(*slot) == Type::Int;
        let (scale, accepts, a, b) = match test {
            Test::Is(kind, term, _) => return Fact::Kind(*kind, term.clone(), holds),
            Test::Same(a, b, slot) => (
                if is_int(slot) { Scale::Integers } else { Scale::StandardOrder },
                [false, true, false],
                a,
                b,
            ),
            Test::Order(accepts, a, b, _) => (Scale::StandardOrder, *accepts, a, b),
            Test::Compare(accepts, a, b, _) => {
                let are_ints =
                    [a, b].into_iter().all(|side| self.behaviour.number(side) == Number::Int);
                (if are_ints { Scale::Integers } else { Scale::Numbers }, *accepts, a, b)
            }
        };
        Fact::Ordered(scale, accepts.map(|accepted| accepted == holds), a.clone(), b.clone())
    }

    fn verdict(&self, test: &Test) -> Option<bool> {
        match self.fact(test, true) {
            Fact::Ordered(scale, accepts, a, b) => {
                let (left, right) = (self.known.shape(&a), self.known.shape(&b));
                let mut possible = self.known.orders(scale, &a, &b);
                possible[1] &= scale != Scale::StandardOrder
                    || left.as_var().or(right.as_var()).is_some()
                    || left.same_root(right);
                let mut outcomes = (0..3).filter(|&at| possible[at]).map(|at| accepts[at]);
                let first = outcomes.next().unwrap_or(false);
                outcomes.all(|other| other == first).then_some(first)
            }
            Fact::Kind(kind, term, _) => {
                self.known.kind(kind, &term).or_else(|| self.kind_of(kind, self.known.shape(&term)))
            }
            _ => None,
        }
    }

    fn kind_of(&self, kind: Kind, term: &Term) -> Option<bool> {
        let Some(local) = term.as_var() else {
            return match (kind, unboxed(term).as_cons()) {
                (Kind::List, Some((_, tail))) => self.kind_of(kind, tail),
                _ => Symbol::of(term).map(|root| has_kind(&root, kind)),
            };
        };
        match self.behaviour.function.type_of(local) {
            Type::Int => Some(kind == Kind::Integer),
            Type::Float => Some(kind == Kind::Float),
            Type::List(_) if kind == Kind::List => Some(true),
            ty => {
                let roots = self.roots(ty)?;
                let mut outcomes = roots
                    .iter()
                    .filter(|root| self.known.admits(local, root))
                    .map(|root| has_kind(root, kind));
                let first = outcomes.next()?;
                outcomes
                    .all(|other| other == first)
                    .then_some(first)
                    .filter(|&holds| !holds || kind != Kind::List)
            }
        }
    }
}

/// A match, with the cases of a default that looks at the same local.
pub(super) fn joined(subject: Var, mut cases: Vec<(Term, Body)>, default: Option<Body>) -> Body {
    let default = match default {
        Some(Body::Match { subject: same, cases: more, default }) if same == subject => {
            cases.extend(more);
            default
        }
        default => default.map(Box::new),
    };
    if default.as_ref().is_some_and(|default| default.is_fail()) {
        cases.retain(|case| !case.1.is_fail());
    }
    match cases.iter().all(|case| case.1.is_fail())
        && default.as_ref().is_none_or(|default| default.is_fail())
        || cases.is_empty()
    {
        true => default.map_or(Body::Fail, |default| *default),
        false => Body::Match { subject, cases, default },
    }
}
