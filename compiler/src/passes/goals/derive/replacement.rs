//! Rule R4: goal replacement, by a law of section 5 or by one that is proved or assumed.

use super::formula::{Rule, and, conjuncts, goal_at};
use super::laws::UserLaw;
use super::rules::Checked;
use super::testing::Evidence;
use super::{Derivation, Law, Strength, Target};
use crate::ir::horn::Variables;
use crate::passes::goals::typing::Symbols;
use hornpipe_runtime::syntax::{Atom, Term};

fn assumption(what: &str, evidence: &Evidence, strength: Strength) -> String {
    let caveat = evidence.ends_sooner.as_ref().filter(|_| strength == Strength::Strong);
    let caveat = caveat.map(|goal| format!("; but `{goal}` seems to end only after it"));
    format!("{what} (tested on {} goals{})", evidence.agreed, caveat.unwrap_or_default())
}

impl Derivation {
    pub(super) fn replace(
        &mut self,
        target: &Target,
        clauses: &[Term],
        names: &Variables,
    ) -> Checked {
        let [old, new] = self.restate(target, clauses, names)?;
        let Err(difference) = self.signatures.compare(&old, &new) else { return Ok(()) };
        if let Some(weak_law) = self.law_between(&old, &new) {
            self.report.strength =
                self.report.strength.min(weak_law.map_or(Strength::Strong, |_| Strength::Weak));
            return Ok(());
        }
        Err(match self.law_between(&new, &old).flatten() {
            Some(law) => format!("the law {law} does not hold backwards: the new goal may not end"),
            None => format!("no replacement law gives these clauses: {difference}"),
        })
    }

    /// The one law that, with the two-way laws, leads from `old` to `new`: its name if it is weak.
    fn law_between(&self, old: &[Rule], new: &[Rule]) -> Option<Option<&'static str>> {
        let rewrites = old.iter().enumerate().flat_map(|(index, rule)| {
            self.rewrites(rule).into_iter().map(move |found| (index, found))
        });
        let fitting = rewrites.filter_map(|(index, (rule, law))| {
            let mut rules = old.to_vec();
            rules[index] = rule;
            self.signatures.compare(&rules, new).ok().map(|()| law)
        });
        fitting.min()
    }

    fn assume(&mut self, what: String) {
        self.report.assumed.insert(what);
        self.first_assumption.get_or_insert(self.steps.len());
    }

    pub(super) fn use_law(&mut self, target: &Target, law: &Law) -> Checked {
        const IDLE: &str = "the law applies nowhere in these clauses";
        let differs =
            |old: &Rule, new: Rule| (conjuncts(&new.body) != conjuncts(&old.body)).then_some(new);
        let mut strength = Strength::Weak;
        match law {
            Law::Hoist => {
                self.update(target, |this, rule| differs(rule, this.hoist(rule)), IDLE)?
            }
            Law::Called => {
                self.update(target, |_, rule| differs(rule, Self::anticipate(rule)), IDLE)?;
                self.assume(format!(
                    "the goals that {} builds are always called (tested on the final program)",
                    target.key
                ));
            }
            Law::Functional(moded) => {
                self.check_initial_only(&moded.to_term(), "R4")?;
                self.update(target, |this, rule| differs(rule, this.share(rule, moded)), IDLE)?;
                strength = Strength::Strong;
                let what = format!("{} is functional", moded.to_term());
                if self.is_functional(moded) {
                    self.report.proved.insert(what);
                } else {
                    let evidence = self
                        .test_functionality(moded)
                        .map_err(|why| format!("it is false that {what}: {why}"))?;
                    self.assume(assumption(&what, &evidence, strength));
                }
            }
            Law::Named(name) => {
                let (law, what) =
                    self.laws.get(name).cloned().ok_or(format!("no law is named {name}"))?;
                self.update(target, |this, rule| this.apply_law(rule, &law), IDLE)?;
                let new = &law.sides.body;
                self.report.keeps_safety &= self
                    .signatures
                    .paths(new)
                    .iter()
                    .all(|path| goal_at(new, path).as_var().is_none());
                strength = law.strength;
                self.assume(what);
            }
        }
        self.report.strength = self.report.strength.min(strength);
        Ok(())
    }

    pub(super) fn declare(
        &mut self,
        name: &Atom,
        strength: Strength,
        sides: [&Term; 2],
        names: &Variables,
    ) -> Checked {
        let side = |goal: &Term| {
            Rule::new(
                &Term::atom("true"),
                goal,
                names.clone(),
                &self.signatures,
                Symbols::InEqualities,
            )
        };
        let law = UserLaw { strength, sides: Rule { head: side(sides[0]).body, ..side(sides[1]) } };
        self.check_initial_only(&and([law.sides.head.clone(), law.sides.body.clone()]), "R4")?;
        let evidence =
            self.test_law(&law).map_err(|why| format!("the law {name} does not hold: {why}"))?;
        self.laws.insert(
            name.clone(),
            (law, assumption(&format!("the law {name}"), &evidence, strength)),
        );
        Ok(())
    }
}
