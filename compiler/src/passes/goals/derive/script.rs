//! Derivation scripts: steps as Prolog terms, read and written.

use super::{Derivation, Law, Moded, Refusal, Report, Selection, Step, Strength, Target};
use crate::front::prolog::{Loaded, variables_of};
use crate::front::syntax_errors::syntax_diagnostic;
use crate::ir::diagnostic::{Diagnostic, FileId, Span, brief};
use crate::ir::horn::{PredicateKey, Variables};
use crate::ir::print::Printer;
use hornpipe_runtime::syntax::{Reader, Term};

const FORMS: &str =
    "the steps are define/1, unfold/1,2, fold/2, replace/2, apply/2, law/4, redirect/1 and keep/1";

/// Runs the script in `text` on a program, calling `observe` after each step.
pub fn run(
    loaded: &Loaded,
    text: &str,
    file: FileId,
    mut observe: impl FnMut(&Derivation, Span),
) -> Result<(Derivation, Report), Diagnostic> {
    let mut derivation = Derivation::new(&loaded.program);
    let mut reader = Reader::new(text);
    let mut spans = Vec::new();
    let refused = |refusal: Refusal, spans: &[Span]| {
        let message = format!("step {}: {}", refusal.step + 1, refusal.reason);
        Diagnostic::error("refused-step", message).at(spans[refusal.step], "")
    };
    while let Some(read) = reader
        .read(&loaded.operators, loaded.read_options)
        .map_err(|error| syntax_diagnostic(&error, file))?
    {
        let span = Span::new(file, read.span.clone());
        spans.push(span);
        let malformed =
            || Diagnostic::error("malformed-step", "this is not a step").at(span, "").help(FORMS);
        let step = parse(&read.term).ok_or_else(malformed)?;
        check_pure(&derivation, &step)
            .map_err(|reason| refused(Refusal { step: spans.len() - 1, reason }, &spans))?;
        derivation.apply(step, &variables_of(&read)).map_err(|refusal| refused(refusal, &spans))?;
        observe(&derivation, span);
    }
    let report = derivation.finish().map_err(|refusal| refused(refusal, &spans))?;
    Ok((derivation, report))
}

/// The laws drop, repeat and reorder goals, so these may have no effects.
fn check_pure(derivation: &Derivation, step: &Step) -> Result<(), String> {
    let (Step::Fold(target, _) | Step::Replace(target, _) | Step::Apply(target, _)) = step else {
        return Ok(());
    };
    let is_pure =
        |goal: &Term| goal.as_var().is_some() || matches!(goal.functor(), Some(("\\=", [_, _])));
    let mut rules = derivation.rules(&target.key).unwrap_or_default().iter();
    match rules.find_map(|rule| derivation.foreign_goal(&rule.body, is_pure)) {
        Some(goal) => {
            let name = match PredicateKey::of(&goal) {
                Some(key) if key.name != super::formula::OPAQUE => brief(key),
                _ => "a negation or an if-then-else".into(),
            };
            Err(format!(
                "{} depends on {name}, which is outside the pure language of the rules",
                target.key
            ))
        }
        None => Ok(()),
    }
}

fn one_or_list(term: &Term) -> Vec<&Term> {
    term.as_list().unwrap_or_else(|| vec![term])
}

fn parse(term: &Term) -> Option<Step> {
    let clauses = |term| one_or_list(term).into_iter().cloned().collect();
    Some(match term.functor()? {
        ("define", [clause]) => Step::Define(clause.clone()),
        ("unfold", [place]) => Step::Unfold(target(place)?, Selection::Leftmost),
        ("unfold", [place, calls]) => Step::Unfold(
            target(place)?,
            match calls.functor()? {
                ("last", [callee]) => Selection::Last(PredicateKey::from_indicator(callee)?),
                _ => Selection::All(PredicateKey::from_indicator(calls)?),
            },
        ),
        ("fold", [place, new]) => Step::Fold(target(place)?, clauses(new)),
        ("replace", [place, new]) => Step::Replace(target(place)?, clauses(new)),
        ("apply", [place, name]) => Step::Apply(target(place)?, law(name)?),
        ("law", [Term::Atom(name), Term::Atom(strength), old, new]) => {
            let strength =
                [Strength::Weak, Strength::Strong].into_iter().find(|s| strength == word(*s))?;
            Step::Declare(name.clone(), strength, old.clone(), new.clone())
        }
        ("redirect", [clause]) => Step::Redirect(clause.clone()),
        ("keep", [keys]) => Step::Keep(
            one_or_list(keys)
                .into_iter()
                .map(PredicateKey::from_indicator)
                .collect::<Option<_>>()?,
        ),
        _ => return None,
    })
}

fn word(strength: Strength) -> &'static str {
    if strength == Strength::Strong { "strong" } else { "weak" }
}

/// `Name/Arity`, `Name/Arity:2` or `Name/Arity:[2,3]`.
fn target(term: &Term) -> Option<Target> {
    let Some((":", [indicator, numbers])) = term.functor() else {
        return Some(Target { key: PredicateKey::from_indicator(term)?, clauses: None });
    };
    let index = |number: &Term| match number {
        Term::Int(number @ 1..) => usize::try_from(number - 1).ok(),
        _ => None,
    };
    let clauses = one_or_list(numbers).into_iter().map(index).collect::<Option<_>>()?;
    Some(Target { key: PredicateKey::from_indicator(indicator)?, clauses: Some(clauses) })
}

fn law(term: &Term) -> Option<Law> {
    Some(match term.functor()? {
        ("hoist", []) => Law::Hoist,
        ("called", []) => Law::Called,
        ("functional", [modes]) => {
            let is_input = |mark: &Term| {
                matches!(mark.as_atom()?, "+" | "-").then(|| mark.as_atom() == Some("+"))
            };
            let inputs = modes.args().iter().map(is_input).collect::<Option<_>>()?;
            Law::Functional(Moded { key: PredicateKey::of(modes)?, inputs })
        }
        (name, []) => Law::Named(name.into()),
        _ => return None,
    })
}

/// The script that takes these steps.
pub fn write(steps: &[(Step, Variables)]) -> String {
    steps.iter().map(|(step, names)| Printer::new().term(&step_term(step), names)).collect()
}

fn step_term(step: &Step) -> Term {
    let place = |Target { key, clauses }: &Target| match clauses {
        Some(indices) => Term::compound(
            ":",
            [key.to_term(), Term::list(indices.iter().map(|index| Term::Int(*index as i64 + 1)))],
        ),
        None => key.to_term(),
    };
    let (name, args) = match step {
        Step::Define(clause) => ("define", vec![clause.clone()]),
        Step::Unfold(target, Selection::Leftmost) => ("unfold", vec![place(target)]),
        Step::Unfold(target, Selection::All(key)) => ("unfold", vec![place(target), key.to_term()]),
        Step::Unfold(target, Selection::Last(key)) => {
            ("unfold", vec![place(target), Term::compound("last", [key.to_term()])])
        }
        Step::Fold(target, clauses) => ("fold", vec![place(target), Term::list(clauses.clone())]),
        Step::Replace(target, clauses) => {
            ("replace", vec![place(target), Term::list(clauses.clone())])
        }
        Step::Apply(target, law) => (
            "apply",
            vec![
                place(target),
                match law {
                    Law::Hoist => Term::atom("hoist"),
                    Law::Called => Term::atom("called"),
                    Law::Functional(moded) => Term::compound("functional", [moded.to_term()]),
                    Law::Named(name) => Term::Atom(name.clone()),
                },
            ],
        ),
        Step::Declare(name, strength, old, new) => (
            "law",
            vec![Term::Atom(name.clone()), Term::atom(word(*strength)), old.clone(), new.clone()],
        ),
        Step::Redirect(clause) => ("redirect", vec![clause.clone()]),
        Step::Keep(keys) => ("keep", vec![Term::list(keys.iter().map(PredicateKey::to_term))]),
    };
    Term::compound(name, args)
}

impl Report {
    /// What holds, as notes for the user.
    pub fn notes(&self) -> Vec<Diagnostic> {
        let safety = if self.keeps_safety { "keeps" } else { "may not keep" };
        let condition = if self.assumed.is_empty() { "" } else { ", given its assumptions" };
        let verdict = format!(
            "the derivation is {}ly correct and {safety} safety{condition}",
            word(self.strength)
        );
        let proved =
            self.proved.iter().map(|law| Diagnostic::note("derivation", format!("proved: {law}")));
        let assumed = self
            .assumed
            .iter()
            .map(|law| Diagnostic::note("assumption", format!("assumed: {law}")));
        proved.chain(assumed).chain([Diagnostic::note("derivation", verdict)]).collect()
    }
}
