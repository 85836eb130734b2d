//! Reification: constraints as truth values, and the connectives between those.

use super::domain::Domain;
use super::int::{Int, ONE, ZERO};
use super::solver::{Event, Kind, Outcome, Propagator, Solver, require};
use crate::heap::Word;
use crate::machine::arith::Comparison;
use crate::syntax::deep;

/// A truth table: bit `2 * A + B` is the value for `A` and `B`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Connective(pub i64);

impl Connective {
    pub const AND: Connective = Connective(0b1000);
    pub const OR: Connective = Connective(0b1110);
    pub const SAME: Connective = Connective(0b1001);
    pub const DIFFERENT: Connective = Connective(0b0110);
    pub const NAMES: [(&str, Connective); 6] = [
        ("#/\\", Connective::AND),
        ("#\\/", Connective::OR),
        ("#<==>", Connective::SAME),
        ("#\\", Connective::DIFFERENT),
        ("#==>", Connective(0b1011)),
        ("#<==", Connective(0b1101)),
    ];
}

const TRUE: Word = Word::int(1);
const FALSE: Word = Word::int(0);

/// The comparison that a constraint of this name makes.
pub fn comparison_named(name: &str) -> Option<Comparison> {
    match name.strip_prefix('#')? {
        "=" => Some(Comparison::Equal),
        "\\=" => Some(Comparison::Unequal),
        "=:=" | "=\\=" => None,
        name => Comparison::from_name(name),
    }
}

impl Solver<'_> {
    /// A new variable in `0..1`.
    pub(super) fn truth_value(&mut self) -> Outcome<Word> {
        let truth = self.m.var();
        self.narrow(truth, &ZERO, &ONE).map(|()| truth.resolved())
    }

    /// Makes `truth`, which is within `0..1`, say whether a formula holds.
    pub fn reify(&mut self, formula: Word, truth: Word, depth: usize) -> Outcome {
        let (formula, truth) = (formula.resolved(), truth.resolved());
        self.check_depth(depth, formula)?;
        self.m.reserve(0)?;
        if formula.is_var() || formula == TRUE || formula == FALSE {
            self.narrow(formula, &ZERO, &ONE)?;
            return self.equate(formula, truth);
        }
        let (name, arity) = (self.name(formula), formula.arguments().1);
        let connective = Connective::NAMES.iter().find(|own| own.0 == name).map(|own| own.1);
        match (name, arity, connective) {
            ("?" | "#", 1, _) if !formula.fields::<1>()[0].resolved().is_compound() => {
                self.reify(formula.fields::<1>()[0], truth, depth + 1)
            }
            ("#\\", 1, _) => {
                let [inner] = formula.fields();
                deep(|| self.connect(Connective::DIFFERENT, [inner, TRUE], truth, depth + 1))
            }
            (_, 2, Some(connective)) => {
                if truth == TRUE
                    && let Some((variable, domain)) = self.alternatives(formula)?
                {
                    return self.restrict(variable, &domain);
                }
                deep(|| self.connect(connective, formula.fields(), truth, depth + 1))
            }
            ("in" | "in_set", 2, _) => {
                let [term, domain] = formula.fields();
                let domain = Domain::parse(self.m, domain)?.store(self.m)?;
                self.post(
                    Kind::ReifiedMember,
                    &[truth, term, domain],
                    Event::Domain,
                    &[truth, term],
                )
            }
            ("tuples_in", 2, _) => {
                let cases = self.tuples_as_formula(formula.fields())?;
                self.reify(cases, truth, depth + 1)
            }
            (name, 2, _) if let Some(comparison) = comparison_named(name) => {
                self.reify_comparison(comparison, formula.fields().map(Word::resolved), truth)
            }
            _ => Err(self.m.domain_error("clpfd_reifiable_expression", formula).into()),
        }
    }

    fn reify_comparison(
        &mut self,
        comparison: Comparison,
        sides: [Word; 2],
        mut truth: Word,
    ) -> Outcome {
        if truth == TRUE {
            return self.compare(comparison, sides);
        }
        let mut conditions = Vec::new();
        let constraint = self.compared(comparison, sides, Some(&mut conditions))?;
        for condition in conditions {
            let rest = self.truth_value()?;
            self.post_connective(Connective::AND, [condition, rest], truth)?;
            truth = rest;
        }
        self.post_linear(constraint, Some(truth))
    }

    fn connect(
        &mut self,
        connective: Connective,
        [a, b]: [Word; 2],
        truth: Word,
        depth: usize,
    ) -> Outcome {
        match (connective, truth, b.resolved()) {
            (Connective::AND, TRUE, _) | (Connective::OR, FALSE, _) => {
                self.reify(a, truth, depth)?;
                self.reify(b, truth, depth)
            }
            (Connective::DIFFERENT, TRUE, TRUE) => self.reify(a, FALSE, depth),
            (Connective::SAME, TRUE, _) => {
                let (simple, other) = if a.resolved().is_compound() { (b, a) } else { (a, b) };
                let shared = self.truth_of(simple, depth)?;
                self.reify(other, shared, depth)
            }
            _ => {
                let operands = [self.truth_of(a, depth)?, self.truth_of(b, depth)?];
                self.post_connective(connective, operands, truth)
            }
        }
    }

    fn truth_of(&mut self, formula: Word, depth: usize) -> Outcome<Word> {
        let formula = formula.resolved();
        if formula.is_var() || formula == TRUE || formula == FALSE {
            return self.narrow(formula, &ZERO, &ONE).map(|()| formula);
        }
        let truth = self.truth_value()?;
        self.reify(formula, truth, depth).map(|()| truth)
    }

    /// The variable and its values, if a formula is like `X #= 1 #\/ X in 3..5`.
    fn alternatives(&mut self, formula: Word) -> Outcome<Option<(Word, Domain)>> {
        const MOST: usize = 1 << 10;
        let (mut pending, mut subject, mut parts) = (vec![formula], None, Vec::new());
        for _ in 0..MOST {
            let Some(part) = pending.pop() else {
                return Ok(subject.zip(Some(Domain::union(parts))));
            };
            let Some([a, b]) = (part.arguments().1 == 2)
                .then(|| [0, 1].map(|at| part.arguments().0.plus(at).get().resolved()))
            else {
                break;
            };
            let (variable, values) = match self.name(part) {
                "#\\/" => {
                    pending.extend([a, b]);
                    continue;
                }
                "#=" if a.is_integer() => (b, a),
                "#=" if b.is_integer() => (a, b),
                "in" => (a, b),
                _ => break,
            };
            if variable.is_nonvar() || *subject.get_or_insert(variable) != variable {
                break;
            }
            parts.extend(Domain::parse(self.m, values)?.0);
        }
        Ok(None)
    }

    /// That each tuple equals one of the rows.
    fn tuples_as_formula(&mut self, [tuples, rows]: [Word; 2]) -> Outcome<Word> {
        let mut all = TRUE;
        for tuple in self.m.expect_list(tuples)? {
            let (tuple, mut any) = (self.m.expect_list(tuple)?, FALSE);
            for row in self.m.expect_list(rows)? {
                let row = self.m.expect_list(row)?;
                self.m.reserve(6 * row.len())?;
                let mut each = if row.len() == tuple.len() { TRUE } else { FALSE };
                for (&term, value) in tuple.iter().zip(row) {
                    let equation = self.m.compound("#=", &[term, value]);
                    each = self.m.compound("#/\\", &[each, equation]);
                }
                any = self.m.compound("#\\/", &[any, each]);
            }
            all = self.m.compound("#/\\", &[all, any]);
        }
        Ok(all)
    }

    pub(super) fn post_connective(
        &mut self,
        connective: Connective,
        [a, b]: [Word; 2],
        truth: Word,
    ) -> Outcome {
        self.post(
            Kind::Connective,
            &[a, b, truth, Word::int(connective.0)],
            Event::Value,
            &[a, b, truth],
        )
    }

    /// `A, B, Truth, Table`
    pub(super) fn connective(&mut self, propagator: Propagator) -> Outcome {
        let [a, b, truth, table] = propagator.args();
        let (terms, mut seen, mut rows) = ([a, b, truth], [[false; 2]; 3], 0);
        for case in 0..4 {
            let row = [case >> 1, case & 1, table.int_value() >> case & 1];
            let agrees = |i: usize| (0..i).all(|j| terms[i] != terms[j] || row[i] == row[j]);
            if (0..3).all(|i| (terms[i].is_var() || terms[i] == Word::int(row[i])) && agrees(i)) {
                rows += 1;
                (0..3).for_each(|i| seen[i][row[i] as usize] = true);
            }
        }
        require(rows > 0)?;
        if rows == 1 << seen.iter().filter(|both| **both == [true; 2]).count() {
            self.retire(propagator);
        }
        for (term, [may_be_false, may_be_true]) in terms.into_iter().zip(seen) {
            if may_be_false != may_be_true {
                self.fix(term, &Int::Small(may_be_true.into()))?;
            }
        }
        Ok(())
    }

    /// `Truth, X, Domain`
    pub(super) fn reified_member(&mut self, propagator: Propagator) -> Outcome {
        let [truth, term, set] = propagator.args();
        let set = Domain::load(set);
        if let Some(truth) = self.value(truth)? {
            self.retire(propagator);
            return self.restrict(term, &if truth == ZERO { set.complement() } else { set });
        }
        let own = self.domain(term)?;
        match own.intersection(&set) {
            common if common.is_empty() => self.fix(truth, &ZERO),
            common if common == own => self.fix(truth, &ONE),
            _ => Ok(()),
        }
    }

    /// `Shown, Order, X, Y`. The library posts the comparison once the order is known.
    pub(super) fn order(&mut self, propagator: Propagator) -> Outcome {
        let [_, order, x, y] = propagator.args();
        if order.is_nonvar() {
            self.retire(propagator);
            return Ok(());
        }
        let (a, b) = (self.bounds(x)?, self.bounds(y)?);
        if a.1 < b.0 || b.1 < a.0 || x == y || x.is_nonvar() && y.is_nonvar() {
            self.retire(propagator);
            self.m.bind_any(order, Word::of_order(a.cmp(&b)));
        }
        Ok(())
    }
}
