//! Names for a clause's variables that are distinct and draw no singleton warning.

use crate::ir::horn::{Goal, GoalKind, Variables};
use hornpipe_runtime::syntax::{Term, Var, deep, letter_name, starts_variable};
use rustc_hash::{FxHashMap, FxHashSet};

/// The name of each variable, given every occurrence. The user's names are kept where they can be.
pub(super) fn choose(variables: &Variables, occurrences: impl Iterator<Item = Var>) -> Vec<String> {
    let mut counts = vec![0_usize; variables.count()];
    for var in occurrences {
        counts.resize(counts.len().max(var.index() + 1), 0);
        counts[var.index()] += 1;
    }
    let wishes: Vec<Option<String>> = (0..counts.len())
        .map(|index| wish(variables.name(Var(index as u32))?, counts[index]))
        .collect();
    let mut taken = FxHashSet::default();
    let grant = |wish: &Option<String>| wish.clone().filter(|name| taken.insert(name.clone()));
    let mut names: Vec<Option<String>> = wishes.iter().map(grant).collect();
    let mut tried: FxHashMap<Option<&str>, u64> = FxHashMap::default();
    for (index, name) in names.iter_mut().enumerate().filter(|(index, _)| counts[*index] > 1) {
        let stem = wishes[index]
            .as_deref()
            .map(|name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
        while name.is_none() {
            let attempt = tried.entry(stem).or_default();
            let candidate =
                stem.map_or(letter_name(*attempt), |stem| format!("{stem}{}", *attempt + 1));
            *attempt += 1;
            *name = taken.insert(candidate.clone()).then_some(candidate);
        }
    }
    names.into_iter().map(|name| name.unwrap_or_else(|| "_".into())).collect()
}

/// What a variable of this name that occurs `count` times should be called. SWI-Prolog wants a
/// singleton to be `_` or `_Name`, and any other variable not to be.
fn wish(name: &str, count: usize) -> Option<String> {
    let mut letters = name.trim_start_matches('_').chars();
    let bare: String = letters.next()?.to_uppercase().chain(letters).collect();
    match count {
        _ if !bare.starts_with(starts_variable) => None,
        0 => None,
        1 => name.starts_with('_').then(|| format!("_{bare}")),
        _ => Some(bare),
    }
}

/// Gives a variable that occurs once in a branch, and on no path that leads to or from there, a
/// number of its own. It is then a plain singleton, which SWI-Prolog would otherwise warn about.
pub(super) fn separate_branches(head: &Term, body: &mut Goal, variables: &mut Variables) {
    let has_branches = |goal: &Goal| !goal.children().is_empty();
    if !body.conjuncts().iter().any(has_branches) {
        return;
    }
    let mut shared = FxHashSet::default();
    let mut occurrences = Occurrences { next: 0, shared: &mut shared };
    let outside: FxHashSet<Var> = head.vars().collect();
    occurrences.collect(body);
    let mut number = 0;
    body.update_calls(&mut |call| {
        *call = call.map_vars(&mut |var| {
            number += 1;
            let is_alone = !outside.contains(&var) && !shared.contains(&(number - 1));
            let marked = variables.name(var).filter(|name| name.starts_with('_')).cloned();
            Term::Var(if is_alone { variables.fresh(marked) } else { var })
        });
    });
}

/// Numbers the occurrences of variables in source order, and finds those that share a path.
struct Occurrences<'a> {
    next: usize,
    shared: &'a mut FxHashSet<usize>,
}

/// For each variable of a goal, its occurrences that share a path with no other so far.
type Lonely = FxHashMap<Var, Vec<usize>>;

impl Occurrences<'_> {
    fn collect(&mut self, goal: &Goal) -> Lonely {
        let mut found = Lonely::default();
        if let GoalKind::Call(call) = &goal.kind {
            for var in call.vars() {
                self.next += 1;
                found = self.merge(found, [(var, vec![self.next - 1])].into_iter().collect(), true);
            }
        }
        for (index, child) in goal.children().iter().enumerate() {
            let same_path = match goal.kind {
                GoalKind::Or(_) => false,
                GoalKind::If(_) | GoalKind::SoftIf(_) => index < 2,
                _ => true,
            };
            let inner = deep(|| self.collect(child));
            found = self.merge(found, inner, same_path);
        }
        found
    }

    fn merge(&mut self, left: Lonely, right: Lonely, same_path: bool) -> Lonely {
        let (mut large, small) =
            if left.len() < right.len() { (right, left) } else { (left, right) };
        for (var, mut numbers) in small {
            let met = large.contains_key(&var);
            let all = large.entry(var).or_default();
            if all.len() < numbers.len() {
                std::mem::swap(all, &mut numbers);
            }
            all.extend(numbers);
            if met && same_path {
                self.shared.extend(all.drain(..));
            }
        }
        large
    }
}
