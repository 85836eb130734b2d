//! Control: answers, failure, backtracking and cuts, in each style.

use super::Builder;
use super::style::{Count, Monad, Style};
use crate::back::curry::syntax::{
    alternative, appended, apply, chained, conditional, cons, defined, for_each, is_comprehension,
    is_open, is_repeated, lambda, list, nil, not, occurrences, sequenced, substitute, wildcard,
    word,
};
use crate::ir::functional::{Expr, Kind};
use crate::ir::typed::{Body, Source};
use hornpipe_runtime::syntax::Var;

/// What follows a source: the pattern for its answer, and the ways on with and without one.
struct Ways {
    pattern: Expr,
    then: Expr,
    otherwise: Option<Expr>,
}

impl Builder<'_, '_> {
    /// A body whose cuts are its own.
    pub fn scope_of(&mut self, body: &Body, style: Style) -> Expr {
        let is_cut = body.has_cut() && (style.count == Count::Many || style.monad == Monad::Stream);
        let answers = self.body(body, Style { is_cut, ..style });
        match style.monad {
            _ if !is_cut => answers,
            Monad::Stream => apply("cutAnswers", [answers]),
            _ => apply("untilCut", [answers]),
        }
    }

    pub fn body(&mut self, body: &Body, style: Style) -> Expr {
        self.scoped(|own| match body {
            Body::Yield(values) => {
                style.answer(Expr::tuple(values.iter().map(|value| own.value(value)).collect()))
            }
            Body::Fail => style.failure(),
            Body::Match { .. } => own.case(body, style),
            Body::If(test, branches) => {
                let test = own.test(test);
                conditional(test, own.body(&branches[0], style), own.body(&branches[1], style))
            }
            Body::First { source, results, then, otherwise } => {
                own.first(source, results, [Some(then), otherwise.as_deref()], style)
            }
            Body::Each { source, results, then } => own.each(source, results, then, style),
            Body::Both(all) => own.both(all, style),
            Body::Cut(then) if style.is_cut => {
                let cut = Style { is_cut: false, ..style }.answer(word("Nothing"));
                joined(own.body(then, style), cut, style)
            }
            Body::Cut(then) => own.body(then, style),
            Body::Try(label, bodies) => {
                let later = own.body(&bodies[1], style);
                let local = own.fresh(Some("next".into()));
                own.labels.insert(*label, local);
                let mut first = own.body(&bodies[0], style);
                match occurrences(&first, local) {
                    0 | 1 => substitute(&mut first, local, &later),
                    _ => first = defined(Expr::leaf(Kind::Var(local)), later, first),
                }
                first
            }
            Body::Next(label) => Expr::leaf(Kind::Var(own.labels[label])),
            Body::Throw(ball) => own.throw(ball, style),
        })
    }

    fn both(&mut self, all: &[Body], style: Style) -> Expr {
        let Some((last, earlier)) = all.split_last() else { return style.failure() };
        let earlier_style = if style.monad == Monad::Io { Style::LOOP } else { style };
        let earlier: Vec<Expr> =
            earlier.iter().map(|body| self.body(body, earlier_style)).collect();
        earlier
            .into_iter()
            .rev()
            .fold(self.body(last, style), |rest, first| joined(first, rest, style))
    }

    fn pattern(&mut self, results: &[Var]) -> Expr {
        Expr::tuple(results.iter().map(|&result| self.declare(result)).collect())
    }

    fn each(&mut self, source: &Source, results: &[Var], then: &Body, style: Style) -> Expr {
        if !self.behaviour.source(source).is_many() {
            return self.first(source, results, [Some(then), Some(&Body::Fail)], style);
        }
        let (answers, own) = self.source(source, results);
        let pattern = self.pattern(results);
        match style.monad {
            Monad::Pure if then.yields(results) && !style.is_cut => answers,
            Monad::Pure => for_each(pattern, answers, self.body(then, style)),
            Monad::Io => {
                let name = if own.monad == Monad::Pure { "mapM_" } else { "eachAnswer" };
                let round = lambda(pattern, self.body(then, Style::LOOP));
                joined(apply(name, [round, answers]), style.failure(), style)
            }
            Monad::Stream => {
                let answers =
                    if own.monad == Monad::Pure { apply("choose", [answers]) } else { answers };
                sequenced(pattern, answers, self.body(then, style), "return")
            }
        }
    }

    fn first(
        &mut self,
        source: &Source,
        results: &[Var],
        [then, otherwise]: [Option<&Body>; 2],
        style: Style,
    ) -> Expr {
        let (then, shape) = (then.unwrap_or(&Body::Fail), self.behaviour.source(source));
        let (value, own) = self.source(source, results);
        let otherwise = otherwise.filter(|_| shape.can_fail);
        let just_fails = otherwise.is_none_or(Body::is_fail);
        let is_same =
            own == style || own.monad == Monad::Stream && style.monad == own.monad && !style.is_cut;
        if is_same && own.count != Count::Many && just_fails && then.yields(results) {
            return value;
        }
        // A name for what the source gives, before that is taken apart.
        let outcome = Expr::leaf(Kind::Var(self.fresh(Some("found".into()))));
        let otherwise = otherwise.map(|body| self.body(body, style));
        let pattern = self.pattern(results);
        let ways = Ways { pattern, then: self.body(then, style), otherwise };
        let (action, count) = match (own.monad, style.monad) {
            (Monad::Pure, _) => return taken_apart(value, own.count, ways, shape.throws, style),
            (Monad::Io, Monad::Stream) => (apply("perform", [value]), own.count),
            (Monad::Io, _) => (value, own.count),
            (_, Monad::Stream) if own.count != Count::Many && just_fails => (value, Count::One),
            (_, Monad::Stream) => (apply("firstOf", [value]), Count::Maybe),
            _ => (apply("firstAnswer", [value]), Count::Maybe),
        };
        match count {
            Count::One => sequenced(ways.pattern, action, ways.then, "return"),
            Count::Loop => {
                let rest = ways.otherwise.unwrap_or_else(|| style.failure());
                sequenced(Expr::tuple(Vec::new()), action, rest, "return")
            }
            _ => sequenced(
                outcome.clone(),
                action,
                taken_apart(outcome, count, ways, false, style),
                "return",
            ),
        }
    }

    /// The answers of a source, and their style.
    fn source(&mut self, source: &Source, results: &[Var]) -> (Expr, Style) {
        let style = Style::of(self.behaviour.source(source), results.len());
        let answers = self.scoped(|own| match source {
            Source::Call { callee, args, slots } => own.call(*callee, args, slots, results),
            Source::Evaluate(expression, _) => own.evaluation(expression, results[0], style),
            Source::Primitive(primitive, args, _) => own.primitive(primitive, args, results),
            Source::Block(body) => own.scope_of(body, style),
            Source::Collect(body, _) => {
                let all = match style.monad {
                    Monad::Pure => own.scope_of(body, Style::new(Monad::Pure, Count::Many)),
                    Monad::Io => apply("allAnswers", [own.scope_of(body, Style::STREAM)]),
                    Monad::Stream => apply("collect", [own.scope_of(body, Style::STREAM)]),
                };
                own.fitted_list(all, results[0], style)
            }
            Source::Catch(bodies, ball, _) => {
                let (goal, ball) = (own.scope_of(&bodies[0], style), own.declare(*ball));
                apply("catching", [goal, lambda(ball, own.scope_of(&bodies[1], style))])
            }
        });
        (answers, style)
    }
}

/// The answers of `first`, and then those of `rest`. In `IO`, the first has none.
fn joined(first: Expr, rest: Expr, style: Style) -> Expr {
    match style.monad {
        Monad::Pure => appended(first, rest),
        Monad::Io => sequenced(Expr::tuple(Vec::new()), first, rest, "return"),
        Monad::Stream if first.is("Done") => rest,
        Monad::Stream => chained("andThen", first, rest),
    }
}

/// Goes on with the first answer of a pure value. One that may raise an error is evaluated now.
fn taken_apart(value: Expr, count: Count, ways: Ways, throws: bool, style: Style) -> Expr {
    let Ways { pattern, mut then, otherwise } = ways;
    let just_fails = otherwise.as_ref().is_none_or(|other| *other == style.failure());
    let is_unit = pattern.kind == Kind::Tuple && pattern.args.is_empty();
    let (matched, unmatched) = match (count, otherwise.is_some()) {
        (Count::Test, false) if throws => return apply("&>", [value, then]),
        (Count::Test, false) => return then,
        (Count::Test, true) => return conditional(value, then, otherwise.unwrap_or_else(wildcard)),
        (Count::Many, true) if is_unit => {
            return conditional(
                not(apply("null", [value])),
                then,
                otherwise.unwrap_or_else(wildcard),
            );
        }
        (Count::Maybe, _) if just_fails && style == Style::new(Monad::Pure, Count::Maybe) => {
            return sequenced(pattern, value, then, "Just");
        }
        (Count::Maybe, _)
            if just_fails
                && style.monad == Monad::Pure
                && style.count == Count::Many
                && is_comprehension(&then) =>
        {
            return for_each(apply("Just", [pattern]), list([value]), then);
        }
        (Count::Maybe, _) => (apply("Just", [pattern]), word("Nothing")),
        (Count::Many, _) => (cons(pattern, wildcard()), nil()),
        _ => match pattern.kind {
            Kind::Var(local) => {
                let uses = occurrences(&then, local);
                let is_forced = uses == 1 && is_needed_first(&then, local);
                let is_small = value.args.is_empty() && !matches!(value.kind, Kind::Call(_));
                let is_once = uses == 1
                    && !is_open(&value)
                    && !is_repeated(&then, local)
                    && style.monad != Monad::Stream;
                if throws
                    && !is_forced
                    && let Some(wrap) = style.wrapper()
                {
                    return sequenced(pattern, apply("$!", [word(wrap), value]), then, wrap);
                }
                if throws && !is_forced {
                    return defined(pattern.clone(), value, apply("seq", [pattern, then]));
                }
                if uses == 0 || is_small || is_once || then == pattern {
                    substitute(&mut then, local, &value);
                    return then;
                }
                return defined(pattern, value, then);
            }
            _ if throws => (pattern, wildcard()),
            _ => return defined(pattern, value, then),
        },
    };
    let otherwise = otherwise.map(|other| alternative(unmatched, Vec::new(), other));
    Expr::new(
        Kind::Case,
        [value, alternative(matched, Vec::new(), then)].into_iter().chain(otherwise),
    )
}

/// Whether evaluating `expr` begins with the local.
fn is_needed_first(expr: &Expr, local: usize) -> bool {
    match expr.kind {
        Kind::Var(own) => own == local,
        Kind::If | Kind::Case | Kind::Primitive("&&" | "||" | "not" | "seq") => {
            expr.args.first().is_some_and(|first| is_needed_first(first, local))
        }
        Kind::Primitive("+" | "-" | "*" | "==" | "/=" | "<" | "<=" | ">" | ">=") => {
            expr.args.iter().any(|operand| is_needed_first(operand, local))
        }
        _ => false,
    }
}
