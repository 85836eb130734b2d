//! The criterion of section 3.1: a predicate gets iff-rules if no two of its heads unify and each
//! head is greater than its body, and if-rules otherwise.

use super::order::{Orientation, orient};
use super::pure;
use crate::front::prolog::Loaded;
use crate::ir::diagnostic::{Diagnostic, brief};
use crate::ir::horn::{GoalKind, PredicateKey, Query};
use crate::ir::logic::{shift, unify, var_limit};
use crate::ir::rewrite::heads::Heads;
use crate::ir::rewrite::{Form, Reason, Rule, Rules};

/// The rewrite program for a Prolog program: all of it if `whole`, else what `query` reaches.
/// It is `None` if one of the diagnostics is an error.
pub fn translate(
    loaded: &Loaded,
    query: Option<&Query>,
    whole: bool,
) -> (Option<Rules>, Vec<Diagnostic>) {
    let mut rules = match pure::implications(&loaded.program, query, whole) {
        Ok(rules) => rules,
        Err(errors) => return (None, errors),
    };
    let mut diagnostics = ignored_directives(loaded);
    for (key, is_iff, span) in &loaded.rewrite_forms {
        if !loaded.program.predicates.contains_key(key) {
            let message = format!("{} is given a form but is not defined", brief(key));
            diagnostics.push(Diagnostic::error("malformed-directive", message).at(*span, ""));
        } else if let Some(definition) = rules.definitions.get_mut(key) {
            let form = if *is_iff { Form::Iff } else { Form::If };
            definition.reason = Some(Reason::Directive(form));
        }
    }
    choose_forms(&mut rules, 0);
    diagnostics.extend(false_equivalences(&rules));
    ((!diagnostics.iter().any(Diagnostic::is_error)).then_some(rules), diagnostics)
}

fn ignored_directives(loaded: &Loaded) -> Vec<Diagnostic> {
    let goals = loaded.program.directives.iter().flat_map(|own| own.query.goal.conjuncts());
    let ignored = goals.filter(|goal| {
        !matches!(&goal.kind, GoalKind::Call(call)
            if matches!(call.functor(), Some(("op" | "set_prolog_flag" | "$module", _))))
    });
    let message = "a rewrite program does not run this goal";
    ignored
        .map(|goal| Diagnostic::warning("ignored-directive", message).at(goal.span, ""))
        .collect()
}

/// Gives each predicate from the index `first` on its form.
pub(super) fn choose_forms(rules: &mut Rules, first: usize) {
    for definition in rules.definitions.values_mut().skip(first) {
        if definition.rules.iter().all(|rule| rule.body.is_empty()) {
            definition.reason = Some(Reason::Facts);
        } else if definition.reason.is_none() {
            definition.reason = overlap(&definition.rules).map(|(a, b)| Reason::Overlap(a, b));
        }
    }
    let is_open =
        |rules: &Rules, index: usize| index >= first && rules.definitions[index].reason.is_none();
    for (index, orientation) in orient(rules, |n, _| is_open(rules, n)).into_iter().enumerate() {
        let definition = &mut rules.definitions[index];
        if index < first {
            continue;
        }
        let reason = definition.reason.get_or_insert_with(|| match orientation {
            Orientation::Decreasing(positions) => Reason::Exclusive(positions),
            Orientation::Failing { rule, atom } => {
                let call = &definition.rules[rule].body[atom].term;
                let name = call.name().cloned().unwrap_or_default();
                Reason::NotSmaller(rule, PredicateKey::new(name, call.args().len()))
            }
        });
        let is_iff = matches!(reason, Reason::Exclusive(_) | Reason::Directive(Form::Iff));
        for rule in &mut definition.rules {
            rule.form = if is_iff || rule.body.is_empty() { Form::Iff } else { Form::If };
        }
    }
}

/// The first two rules whose heads unify.
pub(super) fn overlap(rules: &[Rule]) -> Option<(usize, usize)> {
    let mut heads = Heads::default();
    for (later, rule) in rules.iter().enumerate() {
        let clashes = |earlier: &usize| {
            unify(&rule.head, &shift(&heads.atoms[*earlier], var_limit(&rule.head))).is_some()
        };
        if let Some(earlier) = heads.candidates(&rule.head).find(clashes) {
            return Some((earlier, later));
        }
        heads.push(rule.head.clone());
    }
    None
}

/// Whether some rule is an iff-rule, and not just a fact rule.
pub(super) fn has_iff_rule(rules: &[Rule]) -> bool {
    rules.iter().any(|rule| rule.form == Form::Iff && !rule.body.is_empty())
}

/// A warning for each predicate that has an iff-rule but is not mutually exclusively defined.
pub(super) fn false_equivalences(rules: &Rules) -> Vec<Diagnostic> {
    let definitions = rules.definitions.iter().filter(|(_, definition)| {
        !matches!(definition.reason, Some(Reason::Exclusive(_))) && has_iff_rule(&definition.rules)
    });
    let warnings = definitions.filter_map(|(key, definition)| {
        let (earlier, later) = overlap(&definition.rules)?;
        let message = format!("{} has an iff-rule, but two of its heads unify", brief(key));
        let warning = Diagnostic::warning("overlapping-iff-rules", message)
            .at(definition.rules[later].span, "")
            .at(definition.rules[earlier].span, "it unifies with this")
            .help("completion reads these rules as implications only; write them as if-rules");
        Some(warning)
    });
    warnings.collect()
}
