//! The goals that would post what still constrains a variable.

use super::domain::Domain;
use super::functions::Function;
use super::int::{Int, ONE, ZERO};
use super::linear::{Constraint, Relation};
use super::logic::Connective;
use super::solver::{Kind, Outcome, Propagator, Solver};
use crate::heap::Word;

impl Solver<'_> {
    /// The goals for a resolved term. Their propagators end, so that each is shown once.
    pub fn goals(&mut self, variable: Word) -> Outcome<Vec<Word>> {
        let Some(state) = self.state(variable) else { return Ok(Vec::new()) };
        let (domain, mut goals) = (Domain::load(state.domain()), Vec::new());
        let is_alone = !state.watching().any(Propagator::is_pending);
        if domain != Domain::all() || is_alone {
            let domain = domain.to_term(self.m)?;
            goals.push(self.m.compound("in", &[variable, domain]));
        }
        for propagator in state.propagators() {
            self.m.reserve(6 * propagator.arity())?;
            goals.extend(self.goal(propagator)?);
            self.mark_shown(propagator);
        }
        Ok(goals)
    }

    fn goal(&mut self, propagator: Propagator) -> Outcome<Option<Word>> {
        let (goal, truth) = match propagator.kind() {
            Kind::Linear | Kind::ReifiedLinear => {
                let constraint = self.constraint(propagator)?;
                (self.linear_goal(constraint)?, propagator.args::<1>()[0])
            }
            Kind::Apart => {
                let [x, y, offset] = propagator.args();
                let terms = vec![(ONE, x), (Int::Small(-1), y)];
                let constraint =
                    Constraint { terms, relation: Relation::Unequal, constant: Int::of(offset) };
                (self.linear_goal(constraint)?, Word::int(1))
            }
            Kind::Distance => {
                let [x, y, distance] = propagator.args();
                let difference = self.m.compound("-", &[x, y]);
                let size = self.m.compound("abs", &[difference]);
                (self.m.compound("#\\=", &[size, distance]), Word::int(1))
            }
            Kind::Function => {
                let [function, x, y, z] = propagator.args();
                let value = match Function::of(function) {
                    Function::Unary(operator) => self.m.compound(operator.name(), &[x]),
                    Function::Binary(operator) => self.m.compound(operator.name(), &[x, y]),
                };
                (self.m.compound("#=", &[value, z]), Word::int(1))
            }
            Kind::ReifiedMember => {
                let [truth, term, domain] = propagator.args();
                let domain = Domain::load(domain).to_term(self.m)?;
                (self.m.compound("in", &[term, domain]), truth)
            }
            Kind::Connective => {
                let [a, b, truth, table] = propagator.args();
                let named = Connective::NAMES.iter().find(|own| own.1.0 == table.int_value());
                (self.m.compound(named.map_or("", |own| own.0), &[a, b]), truth)
            }
            _ => {
                let shown = propagator.args::<1>()[0].arguments().0;
                let goal = Some(shown.get()).filter(|&goal| goal != Word::NIL);
                self.m.assign(shown, Word::NIL);
                return Ok(goal);
            }
        };
        Ok(Some(if truth == Word::int(1) {
            goal
        } else {
            self.m.compound("#<==>", &[goal, truth])
        }))
    }

    /// The terms with positive factors go on one side, and the others on the other.
    fn linear_goal(
        &mut self,
        Constraint { terms, relation, constant }: Constraint,
    ) -> Outcome<Word> {
        let is_plain = terms.len() == 2 && terms.iter().all(|(factor, _)| factor.abs() == ONE);
        let (negative, positive): (Vec<_>, Vec<_>) =
            terms.into_iter().partition(|own| own.0.is_negative());
        let is_on_left = positive.is_empty()
            || constant.is_negative()
                && !negative.is_empty()
                && !(is_plain && relation == Relation::AtMost);
        let (left_constant, right_constant) =
            if is_on_left { (-&constant, ZERO) } else { (ZERO, constant.clone()) };
        let weight = |terms: &[(Int, Word)], constant: &Int| {
            terms.iter().map(|own| 1 + usize::from(own.0.abs() != ONE)).sum::<usize>()
                + usize::from(*constant != ZERO && !terms.is_empty())
        };
        let is_right_heavier =
            weight(&negative, &right_constant) > weight(&positive, &left_constant);
        let (left, right) =
            (self.side(&positive, &left_constant)?, self.side(&negative, &right_constant)?);
        Ok(match relation {
            Relation::Equal if is_right_heavier => self.m.compound("#=", &[right, left]),
            Relation::Equal => self.m.compound("#=", &[left, right]),
            Relation::Unequal => self.m.compound("#\\=", &[left, right]),
            Relation::AtMost if positive.is_empty() || is_plain && constant == ZERO => {
                self.m.compound("#>=", &[right, left])
            }
            Relation::AtMost => self.m.compound("#=<", &[left, right]),
        })
    }

    fn side(&mut self, terms: &[(Int, Word)], constant: &Int) -> Outcome<Word> {
        let mut parts = Vec::new();
        for (factor, variable) in terms {
            let size = factor.abs().to_word(self.m)?;
            parts.push(if size == Word::int(1) {
                *variable
            } else {
                self.m.compound("*", &[size, *variable])
            });
        }
        if *constant != ZERO {
            parts.push(constant.to_word(self.m)?);
        }
        Ok(parts
            .into_iter()
            .reduce(|sum, part| self.m.compound("+", &[sum, part]))
            .unwrap_or(Word::int(0)))
    }
}
