//! Testing assumptions on generated goals. The goals are the same on every run.

use super::evaluate::{Evaluator, Verdict, Version};
use super::formula::{and, equation};
use super::laws::UserLaw;
use super::{Derivation, Moded};
use crate::ir::horn::PredicateKey;
use crate::ir::horn::terms::general_call;
use crate::ir::logic::{Matcher, canonical, distinct_vars, subsumes, var_limit};
use fastrand::Rng;
use hornpipe_runtime::syntax::{Operators, Term, Var, WriteOptions, letter_name, term_to_string};
use indexmap::IndexSet;

const SAMPLES: usize = 120;
/// The calls allowed to the old goal. The new one gets many times as many before it is blamed.
const BUDGET: usize = 150;
const GENEROUS: usize = BUDGET * 20;

/// What testing found, short of a counterexample.
#[derive(Debug, Default)]
pub struct Evidence {
    /// How many goals ended on both sides, with the same answers.
    pub agreed: usize,
    /// A goal that ended on the new side only.
    pub ends_sooner: Option<String>,
}

fn show(term: &Term) -> String {
    let name = |var: Var| letter_name(u64::from(var.0));
    let options = WriteOptions { variable_name: Some(&name), ..WriteOptions::WRITEQ };
    term_to_string(&canonical(term), &Operators::new(), &options)
}

fn equally_general(these: &[Term], those: &[Term]) -> bool {
    let covers = |general: &[Term], all: &[Term]| {
        all.iter().all(|one| general.iter().any(|g| subsumes(g, one)))
    };
    covers(these, those) && covers(those, these)
}

impl Derivation {
    /// Values for the `parameters` of `goal`: near an answer, with some left unbound or mixed up.
    fn generate(&self, goal: &Term, parameters: &[Var]) -> IndexSet<Term> {
        let mut rng = Rng::with_seed(2002);
        let mut previous: Vec<Term> = Vec::new();
        let mut found = IndexSet::from([Term::list(parameters.iter().map(|var| Term::Var(*var)))]);
        for _ in 0..SAMPLES {
            let Some(sample) = Evaluator::sample(self, goal, &mut rng) else { continue };
            let mut matcher = Matcher::new();
            matcher.matches(goal, &sample);
            let values = Term::list(parameters.iter().map(|var| matcher.apply(&Term::Var(*var))));
            let numbers: Vec<i64> =
                (0..var_limit(&canonical(&values))).map(|_| rng.i64(0..4)).collect();
            let values = canonical(&values).map_vars(&mut |var| Term::Int(numbers[var.index()]));
            let values: Vec<Term> = values.list_parts().0.into_iter().cloned().collect();
            for _ in 0..3 {
                found.insert(Term::list(values.iter().enumerate().map(|(index, value)| {
                    match (rng.usize(..6), previous.get(index)) {
                        (0 | 1, _) => Term::Var(parameters[index]),
                        (2, Some(other)) => other.clone(),
                        _ => value.clone(),
                    }
                })));
            }
            previous = values;
        }
        found
    }

    /// Compares instances of two goals on the variables that they share. The old goal runs in
    /// the initial program. Within one program, the new goal's proof may not be deeper.
    fn contrast(
        &self,
        old: &Term,
        new: &Term,
        version: Version,
        evidence: &mut Evidence,
    ) -> Result<(), String> {
        let mut shared = distinct_vars(old.vars());
        shared.retain(|var| new.vars().any(|other| other == *var));
        let parameters = Term::list(shared.iter().map(|var| Term::Var(*var)));
        let mut cases = self.generate(old, &shared);
        if old != new {
            cases.extend(self.generate(new, &shared));
        }
        for values in cases {
            let mut matcher = Matcher::new();
            matcher.matches(&parameters, &values);
            let run = |goal: &Term, version, steps| {
                // An equality that always holds carries the values into the answers.
                let goal = Term::compound(
                    ",",
                    [equation(values.clone(), values.clone()), matcher.apply(goal)],
                );
                match Evaluator::run(self, version, &goal, steps) {
                    Verdict::Ends(answers, depth) => {
                        Verdict::Ends(answers.iter().map(|a| a.args()[0].clone()).collect(), depth)
                    }
                    other => other,
                }
            };
            let goal = || show(&matcher.apply(old));
            let before = run(old, Version::Initial, BUDGET);
            let steps = if matches!(before, Verdict::Ends(..)) { GENEROUS } else { BUDGET / 10 };
            match (before, run(new, version, steps)) {
                (Verdict::Ends(these, _), Verdict::Ends(those, _))
                    if !equally_general(&these, &those) =>
                {
                    return Err(format!("`{}` gets other answers", goal()));
                }
                (Verdict::Ends(_, old), Verdict::Ends(_, new))
                    if new > old && matches!(version, Version::Initial) =>
                {
                    return Err(format!(
                        "it deepens the proof of `{}` from {old} to {new} (Definition 3)",
                        goal()
                    ));
                }
                (Verdict::Ends(..), Verdict::Ends(..)) => evidence.agreed += 1,
                (Verdict::Ends(..), Verdict::Runs) => {
                    return Err(format!("`{}` no longer ends", goal()));
                }
                (Verdict::Runs, Verdict::Ends(..)) => {
                    _ = evidence.ends_sooner.get_or_insert_with(goal)
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Tests a declared law in the empty context.
    pub(super) fn test_law(&self, law: &UserLaw) -> Result<Evidence, String> {
        let mut evidence = Evidence::default();
        let (old, new) = (&law.sides.head, &law.sides.body);
        self.contrast(old, new, Version::Initial, &mut evidence)?;
        Ok(evidence)
    }

    /// Tests that two calls with the same inputs have the same outputs.
    pub(super) fn test_functionality(&self, moded: &Moded) -> Result<Evidence, String> {
        let (first, _) = general_call(&moded.key);
        let other = |var: Var| {
            Term::var(var.0 + if moded.inputs[var.index()] { 0 } else { moded.key.arity as u32 })
        };
        let second = first.map_vars(&mut { other });
        let same =
            equation(Term::list(moded.args(&first, false)), Term::list(moded.args(&second, false)));
        let mut evidence = Evidence::default();
        self.contrast(
            &and([first.clone(), second]),
            &and([first, same]),
            Version::Initial,
            &mut evidence,
        )?;
        Ok(evidence)
    }

    /// Tests that the changed predicates of the initial program still have their answers.
    pub(super) fn test_program(&self) -> Result<Evidence, String> {
        let mut evidence = Evidence::default();
        let is_ordinary = |key: &&PredicateKey| {
            let (call, _) = general_call(key);
            !self.definitions.contains_key(*key)
                && (0..key.arity).all(|index| !self.signatures.is_goal(&call, index))
        };
        for key in self.changed.keys().filter(is_ordinary) {
            let (goal, _) = general_call(key);
            self.contrast(&goal, &goal, Version::Current, &mut evidence)?;
        }
        Ok(evidence)
    }
}
