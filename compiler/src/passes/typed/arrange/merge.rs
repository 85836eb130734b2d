//! Putting bodies together: alternatives into one tree, and inner bodies into the outer one.

use super::Arranger;
use super::known::{Fact, is_same};
use super::simplify::joined;
use crate::ir::logic::{Symbol, distinct_vars};
use crate::ir::typed::{Answers, Body, Source};
use hornpipe_runtime::syntax::{Term, Var};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

/// A body of at most this many nodes is copied wherever it is needed.
const SMALL: usize = 2;
/// More alternatives than this are left to be tried in turn, since merging takes quadratic time.
const MAX_MERGED: usize = 300;
/// While an inner body is merged, its answers are balls with this name, since nothing follows those.
const ANSWER: &str = "\u{1}answer";

/// `first`, in which `Next(label)` stands for `fallback`.
pub(super) fn attempt(label: usize, mut first: Body, fallback: Body) -> Body {
    let uses = first.paths().filter(|node| **node == Body::Next(label)).count();
    if uses > 1 && fallback.size() > SMALL {
        return Body::Try(label, Box::new([first, fallback]));
    }
    first.update(&mut |node| match node {
        Body::Next(own) if *own == label => *node = fallback.clone(),
        Body::Both(all) => *node = sequence(std::mem::take(all)),
        _ => {}
    });
    first
}

/// The answers of each, in order.
fn sequence(members: impl IntoIterator<Item = Body>) -> Body {
    let mut all = Vec::new();
    for member in members {
        match member {
            Body::Both(inner) => all.extend(inner),
            Body::Fail => {}
            _ => all.push(member),
        }
        if matches!(all.last(), Some(Body::Cut(_) | Body::Throw(_))) {
            break;
        }
    }
    if all.len() > 1 { Body::Both(all) } else { all.pop().unwrap_or_default() }
}

/// `then`, with `locals` set to `values`.
fn binding(locals: Vec<Var>, values: Vec<Term>, then: Body) -> Body {
    Body::Each {
        source: Source::Block(Box::new(Body::Yield(values))),
        results: locals,
        then: Box::new(then),
    }
}

/// The local that a clause starts by matching, if it fails otherwise.
fn subject_of(body: &Body) -> Option<Var> {
    match body {
        Body::Match { subject, default: Some(default), .. } if default.is_fail() => Some(*subject),
        _ => None,
    }
}

/// One match for neighbours that all match `subject`: a step of the definitional tree.
fn grouped(subject: Var, run: &[Body]) -> Body {
    let mut groups: IndexMap<Option<Symbol>, (Term, Vec<Body>), FxBuildHasher> =
        IndexMap::default();
    for member in run {
        let Body::Match { cases, .. } = member else { continue };
        for (pattern, then) in cases {
            let (shared, members) =
                groups.entry(Symbol::of(pattern)).or_insert_with(|| (pattern.clone(), Vec::new()));
            let mut then = then.clone();
            rename(&mut then, &pattern.vars().zip(shared.vars()).collect::<Vec<_>>());
            members.push(binding(pattern.vars().collect(), shared.args().to_vec(), then));
        }
    }
    let cases = groups.into_values().map(|(pattern, members)| (pattern, Body::Both(members)));
    Body::Match { subject, cases: cases.collect(), default: Some(Box::default()) }
}

/// Makes the leading matches of a clause look at the shared fields, so that they group in turn.
fn rename(mut body: &mut Body, fields: &[(Var, Var)]) {
    while let Body::Match { subject, cases, .. } = body {
        *subject = fields.iter().find(|(own, _)| own == subject).map_or(*subject, |pair| pair.1);
        let [(_, then)] = &mut cases[..] else { return };
        body = then;
    }
}

/// Moves a binding past the match that follows it, where that does not look at its locals.
fn match_first(body: &Body) -> Body {
    if let Body::Each { source: Source::Block(values), results, then } = body
        && let Body::Yield(values) = &**values
        && let Body::Match { subject, cases, default } = match_first(then)
        && !results.contains(&subject)
        && default.as_ref().is_some_and(|default| default.is_fail())
    {
        let cases = cases
            .into_iter()
            .map(|(pattern, then)| (pattern, binding(results.clone(), values.clone(), then)));
        return Body::Match { subject, cases: cases.collect(), default };
    }
    body.clone()
}

impl Arranger<'_> {
    pub(super) fn alternatives(&mut self, all: &[Body]) -> Body {
        if self.is_revisiting {
            return sequence(all.iter().map(|member| self.simplify(member)).collect::<Vec<_>>());
        }
        let all: Vec<Body> = all.iter().map(match_first).collect();
        let runs = all.chunk_by(|a, b| subject_of(a).is_some() && subject_of(a) == subject_of(b));
        let members: Vec<Body> = runs
            .map(|run| match subject_of(&run[0]).filter(|_| run.len() > 1) {
                Some(subject) => self.simplify(&grouped(subject, run)),
                None => self.simplify(&run[0]),
            })
            .collect();
        if members.len() > MAX_MERGED {
            return sequence(members);
        }
        members
            .into_iter()
            .rev()
            .reduce(|later, first| self.either(first, later))
            .unwrap_or_default()
    }

    /// The answers of `first`, then those of `later`. Both are arranged.
    fn either(&mut self, first: Body, later: Body) -> Body {
        if later.is_fail() {
            return first;
        }
        let room = first.size() + later.size() + 4 * SMALL;
        let merged = self.push(first.clone(), &later, None);
        if merged.size() <= room {
            return merged;
        }
        self.labels += 1;
        let label = self.labels;
        let shared = self.push(first, &later, Some(label));
        attempt(label, shared, later)
    }

    /// `body`, with what is left of `later` after each of its leaves. With a label, much that is
    /// left is not copied, but referred to.
    fn push(&mut self, body: Body, later: &Body, label: Option<usize>) -> Body {
        let inside = |own: &mut Self, fact: Option<Fact>, body: Body| {
            own.assuming(fact, |own| own.push(body, later, label))
        };
        match body {
            Body::Cut(_) | Body::Throw(_) | Body::Next(_) => body,
            Body::Match { subject, cases, default } => {
                let roots = cases.iter().filter_map(|case| Symbol::of(&case.0)).collect();
                let case = |(pattern, then): (Term, Body)| {
                    (pattern.clone(), inside(self, Some(Fact::Shape(subject, pattern)), then))
                };
                let cases = cases.into_iter().map(case).collect();
                joined(
                    subject,
                    cases,
                    default.map(|default| {
                        inside(self, Some(Fact::Excluded(subject, roots)), *default)
                    }),
                )
            }
            Body::If(test, branches) => {
                let ([yes, no], facts) =
                    (*branches, [true, false].map(|holds| Some(self.fact(&test, holds))));
                let [holds, fails] = facts;
                Body::If(test, Box::new([inside(self, holds, yes), inside(self, fails, no)]))
            }
            Body::Try(own, parts) => {
                Body::Try(own, Box::new(parts.map(|part| inside(self, None, part))))
            }
            Body::Both(mut all) => {
                let last = all.pop().map(|last| inside(self, None, last));
                sequence(all.into_iter().chain(last))
            }
            body => {
                let rest = self.revisit(later);
                let shape = self.behaviour.body(&body);
                let is_final =
                    |node: &Body| matches!(node, Body::Cut(_) | Body::Next(_) | Body::Throw(_));
                match body {
                    _ if rest.is_fail() => body,
                    Body::First { source, results, then, otherwise }
                        if then
                            .paths()
                            .chain(otherwise.iter().flat_map(|own| own.paths()))
                            .any(is_final)
                            || rest
                                .nodes()
                                .filter_map(Body::source)
                                .any(|(other, _)| is_same(other, &source)) =>
                    {
                        let [gave, failed] = self.outcomes(&source, &results);
                        let then = Box::new(inside(self, gave, *then));
                        let otherwise =
                            otherwise.map(|otherwise| Box::new(inside(self, failed, *otherwise)));
                        Body::First { source, results, then, otherwise }
                    }
                    _ if shape.answers == Answers::None && !shape.can_fail => body,
                    _ => sequence([
                        body,
                        label.filter(|_| rest.size() > SMALL).map_or(rest, Body::Next),
                    ]),
                }
            }
        }
    }

    /// What is known after a source has succeeded, and after it has failed.
    fn outcomes(&self, source: &Source, results: &[Var]) -> [Option<Fact>; 2] {
        let shape = self.behaviour.source(source);
        let is_repeatable = is_same(source, source) && !shape.effects && !shape.is_many();
        [Some(results.to_vec()), None]
            .map(|outcome| is_repeatable.then(|| Fact::Outcome(source.clone(), outcome)))
    }

    pub(super) fn first(
        &mut self,
        source: Source,
        results: &[Var],
        then: &Body,
        otherwise: &Body,
    ) -> Body {
        let (shape, function) = (self.behaviour.source(&source), self.behaviour.function);
        let have_same_types = |known: &[Var]| {
            known
                .iter()
                .map(|own| function.type_of(*own))
                .eq(results.iter().map(|own| function.type_of(*own)))
        };
        match (&source, self.known.outcome(&source)) {
            (Source::Block(body), _) if let Body::Yield(values) = &**body => {
                return self.with_values(results, values, then);
            }
            (Source::Block(body), _) if body.is_fail() => return self.simplify(otherwise),
            (Source::Evaluate(value, _), _)
                if value.args().is_empty() && value.name().is_none() =>
            {
                return self.with_values(results, std::slice::from_ref(value), then);
            }
            (_, Some(None)) => return self.simplify(otherwise),
            (_, Some(Some(known))) if have_same_types(&known) => {
                return self.with_values(
                    results,
                    &known.into_iter().map(Term::Var).collect::<Vec<_>>(),
                    then,
                );
            }
            _ => {}
        }
        let [gave, failed] = self.outcomes(&source, results);
        let then = self.assuming(gave, |own| own.simplify(then));
        let otherwise =
            shape.can_fail.then(|| self.assuming(failed, |own| own.simplify(otherwise)));
        match source {
            Source::Block(body)
                if !self.is_revisiting
                    && ends_with_answers(&body)
                    && fits(&body, &then, results) =>
            {
                self.inlined(*body, results, &then, otherwise.unwrap_or_default())
            }
            Source::Evaluate(..) if !shape.throws && then.uses(results[0]) == 0 => then,
            _ => Body::First {
                source,
                results: results.to_vec(),
                then: Box::new(then),
                otherwise: otherwise.map(Box::new),
            },
        }
    }

    pub(super) fn each(&mut self, source: Source, results: &[Var], then: &Body) -> Body {
        let shape = self.behaviour.source(&source);
        if !shape.is_many() || matches!(then, Body::Cut(_)) {
            return self.first(source, results, then, &Body::Fail);
        }
        let then = self.simplify(then);
        let commits = matches!(then, Body::Cut(_));
        let each =
            |source, then| Body::Each { source, results: results.to_vec(), then: Box::new(then) };
        match source {
            _ if commits => {
                let otherwise = shape.can_fail.then(Box::default);
                Body::First { source, results: results.to_vec(), then: Box::new(then), otherwise }
            }
            Source::Block(body)
                if !self.is_revisiting
                    && !body.has_cut()
                    && !then.has_cut()
                    && fits(&body, &then, results) =>
            {
                self.inlined(*body, results, &then, Body::Fail)
            }
            _ => search_then_commit(each(source, then)),
        }
    }

    /// `body`, with `then` in place of its answers, and `otherwise` where it has none.
    fn inlined(&mut self, mut body: Body, results: &[Var], then: &Body, otherwise: Body) -> Body {
        let is_conditional = !otherwise.is_fail();
        each_path(&mut body, &mut |node| match node {
            Body::Yield(values) if is_conditional => {
                *node = Body::Throw(Term::compound(ANSWER, std::mem::take(values)))
            }
            Body::Yield(values) => {
                *node = binding(results.to_vec(), std::mem::take(values), then.clone())
            }
            _ => {}
        });
        let mut body = self.either(body, otherwise);
        each_path(&mut body, &mut |node| {
            if let Body::Throw(ball) = node
                && let Some((ANSWER, values)) = ball.functor()
            {
                *node = binding(results.to_vec(), values.to_vec(), then.clone());
            }
        });
        self.revisit(&body)
    }
}

/// Lets `change` rewrite each node that control may go on to, the later ones first.
fn each_path(body: &mut Body, change: &mut impl FnMut(&mut Body)) {
    body.branches_mut()
        .into_iter()
        .for_each(|branch| hornpipe_runtime::syntax::deep(|| each_path(branch, change)));
    change(body);
}

fn answers(body: &Body) -> usize {
    body.paths().filter(|node| matches!(node, Body::Yield(_))).count()
}

/// Whether `then` may be copied to each answer of `body`.
fn fits(body: &Body, then: &Body, results: &[Var]) -> bool {
    let is_simple = |term: &Term| term.args().is_empty() || results.len() <= 1;
    answers(body) <= 1
        || then.size() <= SMALL + usize::from(matches!(then, Body::Cut(_)))
            && then.terms().into_iter().all(is_simple)
        || is_short(then)
}

/// Whether a body is one step and an answer.
fn is_short(body: &Body) -> bool {
    body.paths().filter(|node| !matches!(node, Body::Fail | Body::Cut(_))).count() <= SMALL
        && body.nodes().count() == body.paths().count()
}

/// Whether a body has no cut, and nothing left to try after any of its answers.
fn ends_with_answers(body: &Body) -> bool {
    body.paths().all(|node| match node {
        Body::Cut(_) => false,
        Body::Each { then, .. } => answers(then) == 0,
        Body::Both(all) => all[..all.len() - 1].iter().all(|member| answers(member) == 0),
        _ => true,
    })
}

/// `A, !, B` as `once(A), B`, where `search` has one cut and no answer before it.
fn search_then_commit(mut search: Body) -> Body {
    fn find_cuts<'a>(body: &'a mut Body, found: &mut Vec<&'a mut Body>) {
        match body {
            Body::Cut(_) => found.push(body),
            _ => body
                .branches_mut()
                .into_iter()
                .for_each(|branch| hornpipe_runtime::syntax::deep(|| find_cuts(branch, found))),
        }
    }
    let (count, mut cuts) = (answers(&search), Vec::new());
    find_cuts(&mut search, &mut cuts);
    let [cut] = &mut cuts[..] else { return search };
    if answers(cut) != count || cut.paths().any(|node| matches!(node, Body::Next(_))) {
        return search;
    }
    let then = std::mem::replace(*cut, Body::Throw(Term::atom(ANSWER)));
    let set: FxHashSet<Var> = search.paths().flat_map(Body::sets).collect();
    let results =
        distinct_vars(then.nodes().flat_map(Body::reads).filter(|local| set.contains(local)));
    each_path(&mut search, &mut |node| {
        if *node == Body::Throw(Term::atom(ANSWER)) {
            *node = Body::Yield(results.iter().copied().map(Term::Var).collect());
        }
    });
    Body::First {
        source: Source::Block(Box::new(search)),
        results,
        then: Box::new(then),
        otherwise: Some(Box::default()),
    }
}
