//! Puts the specialised predicates into the program, behind the names that callers know.
//!
//! ```text
//! match(P, S) :- ( P == [a,a,b] -> match_1(S) ; match_general(P, S) ).
//! ```

use super::define::callee;
use super::reach::reached;
use super::resultant::{are_open, equation};
use super::source::{Rule, may_unify};
use super::tidy::{Residual, map_calls};
use crate::analysis::CallGraph;
use crate::ir::diagnostic::Span;
use crate::ir::horn::terms::{general_call, unused_name};
use crate::ir::horn::{Clause, Goal, Predicate, PredicateKey, Program, Query, Variables};
use crate::ir::logic::Matcher;
use hornpipe_runtime::syntax::{Atom, Term, Var, deep, is_alphanumeric};
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// A goal that was specialised, and the call that stands for it.
pub(super) struct Version {
    pub pattern: Term,
    pub replacement: Term,
    pub variables: Variables,
}

/// What has become of one predicate.
struct Entry {
    /// Those for some of its calls.
    versions: Vec<Version>,
    /// The name of the predicate that answers all its other calls.
    general: Atom,
}

impl Entry {
    fn specialised(&self, call: &Term) -> Option<Term> {
        self.versions.iter().find_map(|version| {
            let mut matcher = Matcher::new();
            matcher.matches(&version.pattern, call).then(|| matcher.apply(&version.replacement))
        })
    }

    fn general(&self, call: &Term) -> Term {
        Term::compound(self.general.clone(), call.args().to_vec())
    }
}

pub(super) fn install(
    program: &mut Program,
    residual: &Residual,
    versions: Vec<Version>,
    query: Option<&Query>,
) {
    let mut taken = program.names();
    taken.extend(
        versions
            .iter()
            .flat_map(|version| version.pattern.subterms())
            .filter_map(Term::name)
            .cloned(),
    );
    let live = residual.reached(versions.iter().map(|version| &version.replacement));
    let (mut entries, mut names) = entries(versions, &mut taken);
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    for &index in &live {
        let stem = residual.definitions[index].calls[0]
            .name()
            .filter(|name| name.contains(is_alphanumeric));
        let stem = stem.map_or("specialised", Atom::as_str);
        names.entry(index).or_insert_with(|| {
            let count = counts.entry(stem).or_default();
            *count += 1;
            unused_name(format!("{stem}_{count}"), &mut taken)
        });
    }
    let named = |term: &Term| {
        map_calls(term, &|index, args| Term::compound(names[&index].clone(), args.to_vec()))
    };
    for version in entries.values_mut().flat_map(|entry| &mut entry.versions) {
        version.replacement = named(&version.replacement);
    }
    redirect_calls(program, &entries);
    add_entries(program, &entries);
    for &index in &live {
        let definition = &residual.definitions[index];
        let origin =
            PredicateKey::of(&definition.calls[0]).and_then(|key| program.predicates.get(&key));
        let span = origin.map_or(Span::default(), |origin| origin.span);
        let clause = |rule: &Rule| {
            let mut clause = Rule {
                head: named(&rule.head),
                body: named(&rule.body),
                names: rule.names.clone(),
            }
            .into_clause(span);
            clause.body.update_calls(&mut |call| {
                let entry = PredicateKey::of(call).and_then(|key| entries.get(&key));
                *call = entry.map_or(call.clone(), |entry| entry.general(call));
            });
            clause
        };
        let key = PredicateKey::new(names[&index].clone(), definition.parameters.len());
        let predicate =
            program.predicates.entry(key).or_insert(Predicate { span, ..Predicate::default() });
        let comments = predicate.clauses.first().map(|first| first.comments.clone());
        predicate.clauses = definition.rules.iter().map(clause).collect();
        predicate.clauses[0].comments = comments.unwrap_or_default();
    }
    if let Some(query) = query {
        prune(program, &entries, query);
    }
}

/// The entries, and the names of the definitions that take the place of a whole predicate.
fn entries(
    versions: Vec<Version>,
    taken: &mut FxHashSet<Atom>,
) -> (IndexMap<PredicateKey, Entry>, FxHashMap<usize, Atom>) {
    let mut grouped: IndexMap<PredicateKey, Vec<Version>> = IndexMap::new();
    for version in versions {
        if let Some(key) = PredicateKey::of(&version.pattern) {
            grouped.entry(key).or_default().push(version);
        }
    }
    let mut names = FxHashMap::default();
    let entry = |(key, all): (PredicateKey, Vec<Version>)| {
        let (whole, versions): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|version| are_open(version.pattern.args()));
        let general = match versions.is_empty() {
            true => key.name.clone(),
            false => unused_name(format!("{}_general", key.name), taken),
        };
        names.extend(
            whole
                .iter()
                .filter_map(|version| Some((callee(&version.replacement)?, general.clone()))),
        );
        (key, Entry { versions, general })
    };
    let entries = grouped.into_iter().map(entry).collect();
    (entries, names)
}

/// Spares a call the entry's test if its outcome is known, or if the call is part of a recursion.
fn redirect_calls(program: &mut Program, entries: &IndexMap<PredicateKey, Entry>) {
    let (graph, reflected) = (CallGraph::new(program), program.reflected());
    let component =
        |key| program.predicates.get_index_of(key).map(|index| graph.component_of(index));
    let components: Vec<Option<usize>> = entries.keys().map(component).collect();
    for (index, (key, predicate)) in program.predicates.iter_mut().enumerate() {
        let mut redirect = |call: &mut Term| {
            let Some((number, _, entry)) =
                PredicateKey::of(call).and_then(|key| entries.get_full(&key))
            else {
                return;
            };
            let is_general = components[number] == Some(graph.component_of(index))
                || !entry.versions.iter().any(|version| may_unify(&version.pattern, call));
            *call = entry
                .specialised(call)
                .or(is_general.then(|| entry.general(call)))
                .unwrap_or(call.clone());
        };
        if !predicate.dynamic && !reflected.contains(key) {
            predicate.clauses.iter_mut().for_each(|clause| clause.body.update_calls(&mut redirect));
        }
    }
}

fn add_entries(program: &mut Program, entries: &IndexMap<PredicateKey, Entry>) {
    for (key, entry) in entries.iter().filter(|(_, entry)| !entry.versions.is_empty()) {
        let Some((index, _, predicate)) = program.predicates.get_full_mut(key) else { continue };
        let span = predicate.span;
        let (head, mut variables) = general_call(key);
        for (position, name) in variables.names.iter_mut().enumerate() {
            let own = |clause: &Clause| {
                clause.variables.name(clause.head.args()[position].as_var()?).cloned()
            };
            *name = predicate.clauses.iter().find_map(own).or(name.take());
        }
        let mut body = Goal::call(entry.general(&head), span);
        for version in entry.versions.iter().rev() {
            let mut test = InstanceTest {
                version,
                variables: &mut variables,
                values: FxHashMap::default(),
                goals: Vec::new(),
            };
            head.args()
                .iter()
                .zip(version.pattern.args())
                .for_each(|(arg, pattern)| test.add(arg, pattern));
            let call = version.replacement.map_vars(&mut |var| test.values[&var].clone());
            let condition =
                Goal::and(test.goals.into_iter().map(|goal| Goal::call(goal, span)), span);
            body = Goal::if_then_else(condition, Goal::call(call, span), body, span);
        }
        let mut general = Predicate { modes: Vec::new(), ..predicate.clone() };
        general.clauses.iter_mut().for_each(|clause| clause.head = entry.general(&clause.head));
        let comments = std::mem::take(&mut general.clauses[0].comments);
        predicate.clauses = vec![Clause { head, body, variables, span, comments }];
        program.predicates.shift_insert(
            index + 1,
            PredicateKey::new(entry.general.clone(), key.arity),
            general,
        );
    }
}

/// Goals that succeed if a call is an instance of a pattern, and that bind none of its variables.
/// Unlike `subsumes_term/2`, they look no deeper than the pattern.
struct InstanceTest<'a> {
    version: &'a Version,
    variables: &'a mut Variables,
    /// The part of the call that each variable of the pattern stands for.
    values: FxHashMap<Var, Term>,
    goals: Vec<Term>,
}

impl InstanceTest<'_> {
    /// A compound gets a name first, as systems compile `==` inline only for variables and constants.
    fn add_identity(&mut self, value: &Term, mut known: Term) {
        if !known.args().is_empty() {
            let name = Term::Var(self.variables.fresh(Some("Known".into())));
            self.goals.push(equation(name.clone(), std::mem::replace(&mut known, name)));
        }
        self.goals.extend((known != *value).then(|| Term::compound("==", [value.clone(), known])));
    }

    fn add(&mut self, value: &Term, pattern: &Term) {
        let known = match pattern.as_var() {
            Some(var) => self.values.entry(var).or_insert(value.clone()).clone(),
            None => pattern.clone(),
        };
        let Some(name) = pattern.name().filter(|_| !pattern.is_ground()) else {
            return self.add_identity(value, known);
        };
        let field = |arg: &Term| {
            let name = arg.as_var().and_then(|var| self.version.variables.name(var));
            Term::Var(self.variables.fresh(name.cloned()))
        };
        let shape = Term::compound(name.clone(), pattern.args().iter().map(field));
        self.goals.push(Term::compound("nonvar", [value.clone()]));
        self.goals.push(equation(value.clone(), shape.clone()));
        shape
            .args()
            .iter()
            .zip(pattern.args())
            .for_each(|(field, arg)| deep(|| self.add(field, arg)));
    }
}

/// Keeps what `query` reaches. An entry that only gets instances of its goals needs no test.
fn prune(program: &mut Program, entries: &IndexMap<PredicateKey, Entry>, query: &Query) {
    for (key, entry) in entries {
        let calls = || program.calls().chain(query.goal.calls()).map(|(call, _)| call);
        let used =
            |version: &&Version| calls().any(|call| Matcher::new().matches(&version.pattern, call));
        let [version] = entry.versions.iter().filter(used).collect::<Vec<_>>()[..] else {
            continue;
        };
        let instead = |call: &Term| {
            let mut matcher = Matcher::new();
            matcher.matches(&version.pattern, call).then(|| matcher.apply(&version.replacement))
        };
        if reached(program, &query.goal, instead).is_some_and(|found| !found.contains(key)) {
            let Version { pattern, replacement, variables } = version;
            let old = &mut program.predicates[key].clauses[0];
            let new = Rule {
                head: pattern.clone(),
                body: replacement.clone(),
                names: variables.names.clone(),
            }
            .into_clause(old.span);
            *old = Clause { comments: std::mem::take(&mut old.comments), ..new };
        }
    }
    if let Some(found) = reached(program, &query.goal, |_| None) {
        program.predicates.retain(|key, _| found.contains(key));
    }
}
