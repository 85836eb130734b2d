//! The built-ins that need the compiler's knowledge. The others are in the `.pl` files here.

use super::calls::error;
use super::format;
use super::goals::{Lowering, Place, Rest};
use super::refusal::{Lowered, Refusal};
use super::state::{Binding, Clash, State};
use crate::analysis::{Call, arithmetic};
use crate::ir::horn::Goal;
use crate::ir::logic::{Symbol, distinct_vars, is_evaluable};
use crate::ir::typed::{Body, INPUT, Kind, Primitive, Source, Style, Test};
use crate::passes::closures::lambdas::Lambda;
use hornpipe_runtime::syntax::{Term, Var, grammar};
use rustc_hash::FxHashMap;

/// The largest arity of a term that `functor/3` makes at compile time.
const MAX_ARITY: i64 = 64;

fn binary(name: &str, left: Term, right: Term) -> Term {
    Term::compound(name, [left, right])
}

impl Lowering<'_, '_> {
    /// The body for a call of a built-in. None if it is not one of these.
    pub fn builtin(
        &mut self,
        call: &Term,
        place: Place,
        rest: &Rest,
        state: &State,
    ) -> Lowered<Option<Body>> {
        let (state, span) = (state.clone(), place.span.unwrap_or_default());
        let pair = |a: &Term, b: &Term| [(a.clone(), b.clone())].into_iter();
        Ok(Some(match Call::builtin(call) {
            Call::Unify(a, b) => self.unify(pair(a, b), Binding::Allowed, rest, state)?,
            Call::Identical(a, b, true) => {
                self.unify(pair(a, b), Binding::Forbidden, rest, state)?
            }
            Call::Is(result, expression) => match self.check_expression(expression)? {
                Some(error) => error,
                None if expression.is_number() => {
                    self.unify(pair(result, expression), Binding::Allowed, rest, state)?
                }
                None => self.compute(
                    Source::Evaluate(expression.clone(), span),
                    &[result],
                    rest,
                    state,
                )?,
            },
            Call::Compare(how, a, b) if how.standard_order => {
                self.ground(call, "this comparison")?;
                let test = Test::Order(how.accepts, a.clone(), b.clone(), self.locals.value(None));
                Body::guarded(test, self.run(rest, state)?)
            }
            Call::Compare(how, a, b) => {
                match self.check_expression(&binary("+", a.clone(), b.clone()))? {
                    Some(error) => error,
                    None => self.comparison(how.accepts, [a, b], place, rest, state)?,
                }
            }
            _ => return self.other_builtin(call, place, rest, state),
        }))
    }

    fn other_builtin(
        &mut self,
        call: &Term,
        place: Place,
        rest: &Rest,
        state: State,
    ) -> Lowered<Option<Body>> {
        let (name, args) = call.functor().unwrap_or_default();
        let span = place.span.unwrap_or_default();
        let is_unbound = |term: &Term| term.as_var().is_some_and(|var| self.locals.is_unbound(var));
        let holds = |outcome: bool| Term::atom(if outcome { "true" } else { "fail" });
        let goal = match (name, args) {
            ("var", [term]) => holds(is_unbound(term)),
            ("ground", [term]) => holds(self.locals.unbound_in(term).is_none()),
            ("$static", [term]) => holds(term.as_var().is_none()),
            ("$is", [Term::Atom(kind), term]) => match (kind_named(kind), term.list_parts().1) {
                (Kind::List, end) if end.as_var().is_some() && !is_unbound(end) => {
                    return Ok(Some(Body::guarded(
                        Test::Is(Kind::List, end.clone(), span),
                        self.run(rest, state)?,
                    )));
                }
                (Kind::List, end) => holds(end.is_nil()),
                (kind, _) => match Symbol::of(term) {
                    Some(symbol) => holds(super::super::has_kind(&symbol, kind)),
                    None if is_unbound(term) => holds(false),
                    None => {
                        return Ok(Some(Body::guarded(
                            Test::Is(kind, term.clone(), span),
                            self.run(rest, state)?,
                        )));
                    }
                },
            },
            ("call", [closure, extra @ ..]) => {
                return self
                    .meta_call(self.goal_of(closure, extra, place)?, place, rest, state)
                    .map(Some);
            }
            (">>", [head, body, extra @ ..]) => {
                self.application(&binary(">>", head.clone(), body.clone()), extra)?
            }
            ("phrase", [body, list, end]) => {
                let mut next = self.locals.names.len() as u32;
                let goal = grammar::translate_body(body, list, end, &mut next)
                    .ok()
                    .filter(|_| body.as_var().is_none());
                (self.locals.names.len() as u32..next).for_each(|_| _ = self.locals.unbound(None));
                Term::compound("call", [goal.unwrap_or_else(|| body.clone())])
            }
            ("copy_term", [term, copy]) => {
                binary("=", self.renamed(term, &Term::nil()), copy.clone())
            }
            ("term_variables", [term, list]) => {
                binary("=", self.unbound_list(term, &[]), list.clone())
            }
            ("$witness", [template, quantified, goal, witness]) => {
                let (mut bound, mut inner) = (vec![template], quantified);
                while let Some(("^", [variables, body])) = inner.functor() {
                    bound.push(variables);
                    inner = body;
                }
                let free = self.unbound_list(inner, &bound);
                let free = free.as_list().unwrap_or_default().into_iter().cloned();
                let tuple = free
                    .rev()
                    .reduce(|rest, first| binary("-", first, rest))
                    .unwrap_or(Term::nil());
                binary(
                    "=",
                    binary("-", goal.clone(), witness.clone()),
                    binary("-", inner.clone(), tuple),
                )
            }
            ("unify_with_occurs_check", [a, b]) => {
                let outcome = state.clone().unify(
                    [(a.clone(), b.clone())].into_iter(),
                    Binding::Allowed,
                    &mut self.locals,
                );
                if matches!(outcome, Err(Clash::Cyclic)) {
                    holds(false)
                } else {
                    binary("=", a.clone(), b.clone())
                }
            }
            ("$skeleton", [Term::Atom(name), Term::Int(arity @ 0..=MAX_ARITY), term]) => {
                let args = (0..*arity).map(|_| Term::Var(self.locals.unbound(None)));
                binary("=", term.clone(), Term::compound(name.clone(), args.collect::<Vec<_>>()))
            }
            ("$skeleton", _) => {
                return Err(Refusal::unbound("the first argument", "this call of functor/3"));
            }
            ("$parts", [term, parts]) if let Some(symbol) = Symbol::of(term) => {
                let root =
                    term.name().map_or_else(|| symbol.apply([]), |name| Term::Atom(name.clone()));
                binary(
                    "=",
                    parts.clone(),
                    Term::list([root].into_iter().chain(term.args().to_vec())),
                )
            }
            ("$compose", [parts, term])
                if let Some([Term::Atom(name), args @ ..]) = parts.as_list().as_deref() =>
            {
                binary(
                    "=",
                    term.clone(),
                    Term::compound(name.clone(), args.iter().copied().cloned()),
                )
            }
            ("$untranslatable", [what]) => {
                let message =
                    format!("{} cannot be translated", what.as_atom().unwrap_or_default());
                return Err(Refusal::new(
                    message,
                    "it has no definition on ground terms here",
                    "define it yourself, or use `--to rust`",
                ));
            }
            ("$findall", [template, goal, list]) => {
                return self.collect([template, goal, list], place, rest, state).map(Some);
            }
            ("catch", [goal, ball, recovery]) => {
                return self.catch([goal, ball, recovery], place, rest, state).map(Some);
            }
            ("throw", [ball]) => return self.throw(ball).map(Some),
            ("$format", [template, arguments]) => {
                let (styles, args) = format::pieces(template, arguments)?;
                return self
                    .primitive(Primitive::Output(styles), &args, &[], place, rest, state)
                    .map(Some);
            }
            ("$format", [template, arguments, text]) => {
                let (styles, args) = format::pieces(template, arguments)?;
                return self
                    .primitive(Primitive::Text(styles), &args, &[text], place, rest, state)
                    .map(Some);
            }
            _ => {
                let Some((primitive, inputs)) = primitive_named(name, args.len()) else {
                    return Ok(None);
                };
                let outputs: Vec<&Term> = args[inputs..].iter().collect();
                return self
                    .primitive(primitive, &args[..inputs], &outputs, place, rest, state)
                    .map(Some);
            }
        };
        let goal = Goal::from_term(&goal, span).unwrap_or(Goal::failure(span));
        self.run(&Rest::after(goal, Place { in_library: true, ..place }, rest), state).map(Some)
    }

    fn ground(&self, term: &Term, place: &str) -> Lowered<()> {
        self.locals
            .unbound_in(term)
            .map_or(Ok(()), |var| Err(Refusal::unbound(&self.named(var), place)))
    }

    /// The list of the unbound variables of `term` that are in none of `others`.
    fn unbound_list(&self, term: &Term, others: &[&Term]) -> Term {
        let is_free = |var: &Var| {
            self.locals.is_unbound(*var)
                && others.iter().all(|other| other.vars().all(|own| own != *var))
        };
        Term::list(distinct_vars(term.vars().filter(is_free)).into_iter().map(Term::Var))
    }

    /// A copy of `term` with new unbound variables, but for those of `shared`.
    fn renamed(&mut self, term: &Term, shared: &Term) -> Term {
        let mut copies: FxHashMap<Var, Var> = shared.vars().map(|var| (var, var)).collect();
        term.map_vars(&mut |var| match self.locals.is_unbound(var) {
            true => Term::Var(
                *copies
                    .entry(var)
                    .or_insert_with(|| self.locals.unbound(self.locals.names[var.index()].clone())),
            ),
            false => Term::Var(var),
        })
    }

    /// The goal that applies a lambda to arguments.
    fn application(&mut self, lambda: &Term, args: &[Term]) -> Lowered<Term> {
        let malformed = || {
            Refusal::new(
                "this lambda does not fit its call",
                "",
                "give it a list with one parameter for each argument",
            )
        };
        let copy = self.renamed(lambda, &Lambda::parse(lambda).ok_or_else(malformed)?.free);
        let Lambda { parameters, body, .. } = Lambda::parse(&copy).ok_or_else(malformed)?;
        let (given, extra) = args.split_at_checked(parameters.len()).ok_or_else(malformed)?;
        let binding =
            binary("=", Term::list(given.to_vec()), Term::list(parameters.into_iter().cloned()));
        Ok(binary(",", binding, Term::compound("call", [body].into_iter().chain(extra).cloned())))
    }

    /// The error that evaluating an expression is sure to raise, if there is one.
    fn check_expression(&self, expression: &Term) -> Lowered<Option<Body>> {
        self.ground(expression, "this arithmetic")?;
        for part in
            expression.subterms().filter(|part| part.as_var().is_none() && !part.is_number())
        {
            let (name, args) = part.functor().unwrap_or_default();
            if arithmetic::operation(name, args.len()).is_some() {
                continue;
            }
            if part.name().is_none() || part.as_cons().is_some() || is_evaluable(name, args.len()) {
                let message = format!(
                    "`{}` cannot be evaluated in this target",
                    crate::ir::diagnostic::brief(
                        part.name().map_or(part.to_string(), |_| format!("{name}/{}", args.len()))
                    )
                );
                return Err(Refusal::new(
                    message,
                    "it is not among the arithmetic that is translated",
                    "use `--to rust`",
                ));
            }
            let indicator = binary("/", Term::atom(name), Term::Int(args.len() as i64));
            return Ok(Some(error(binary("type_error", Term::atom("evaluable"), indicator))));
        }
        Ok(None)
    }

    fn comparison(
        &mut self,
        accepts: [bool; 3],
        sides: [&Term; 2],
        place: Place,
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        let span = place.span.unwrap_or_default();
        if let [Term::Int(a), Term::Int(b)] = sides {
            return if accepts[(a.cmp(b) as isize + 1) as usize] {
                self.run(rest, state)
            } else {
                Ok(Body::Fail)
            };
        }
        // Where a ball may be caught, a test must not raise one.
        let evaluated = sides
            .map(|side| (self.modes.catches && !side.is_number()).then(|| self.locals.value(None)));
        let [a, b] = [0, 1].map(|at| evaluated[at].map_or(sides[at].clone(), Term::Var));
        let test = Body::guarded(Test::Compare(accepts, a, b, span), self.run(rest, state)?);
        Ok(evaluated.into_iter().zip(sides).rev().fold(test, |then, (local, side)| match local {
            Some(local) => Body::Each {
                source: Source::Evaluate(side.clone(), span),
                results: vec![local],
                then: Box::new(then),
            },
            None => then,
        }))
    }

    /// Goes on with the values of a source unified with `outputs`.
    fn compute(
        &mut self,
        source: Source,
        outputs: &[&Term],
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        let results: Vec<Var> = outputs.iter().map(|_| self.locals.value(None)).collect();
        let pairs = results
            .iter()
            .zip(outputs)
            .map(|(result, output)| (Term::Var(*result), (*output).clone()));
        let then = Box::new(self.unify(pairs, Binding::Allowed, rest, state)?);
        Ok(Body::Each { source, results, then })
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        inputs: &[Term],
        outputs: &[&Term],
        place: Place,
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        inputs.iter().try_for_each(|input| self.ground(input, "this call"))?;
        self.compute(
            Source::Primitive(primitive, inputs.to_vec(), place.span.unwrap_or_default()),
            outputs,
            rest,
            state,
        )
    }

    fn collect(
        &mut self,
        [template, goal, list]: [&Term; 3],
        place: Place,
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        let (goal, inside) =
            (self.goal_of(goal, &[], place)?, Place { in_library: false, ..place });
        let lower = |own: &mut Self, answer: &Rest| {
            own.run(&Rest::after(goal, inside, answer), state.clone())
        };
        let (body, exit) = self.answering([template.clone()].into(), lower)?;
        if exit.is_some_and(|exit| exit != [Term::atom(INPUT)]) {
            let variable =
                self.locals.unbound_in(template).map_or("a variable".into(), |var| self.named(var));
            return Err(Refusal::unbound(&variable, "the answers that this collects"));
        }
        let element = self.locals.value(None);
        self.compute(Source::Collect(Box::new(body), element), &[list], rest, state)
    }

    fn catch(
        &mut self,
        [goal, pattern, recovery]: [&Term; 3],
        place: Place,
        rest: &Rest,
        state: State,
    ) -> Lowered<Body> {
        if matches!(pattern.functor(), Some(("error", [_, context])) if context.as_var().is_none())
        {
            let reason = "the second argument of error/2 differs from system to system";
            return Err(Refusal::new(
                "this looks at the context of an error",
                reason,
                "write `_` there",
            ));
        }
        let (span, ball) = (place.span.unwrap_or_default(), self.locals.value(Some("Ball".into())));
        let called = |goal: &Term| Goal::call(Term::compound("call", [goal.clone()]), span);
        let fits = Goal::call(binary("=", Term::Var(ball), pattern.clone()), span);
        let again = Goal::call(Term::compound("throw", [Term::Var(ball)]), span);
        let goals = [called(goal), Goal::if_then_else(fits, called(recovery), again, span)];
        let (place, mut handler) = (Place { in_library: true, ..place }, Body::Fail);
        let inner = self.inner(
            &Goal::and(goals.clone(), span),
            &rest.variables(&state),
            &state,
            |own, answer| {
                let [body, recovery] =
                    goals.map(|goal| own.run(&Rest::after(goal, place, answer), state.clone()));
                handler = recovery?;
                body
            },
        )?;
        self.each(
            Source::Catch(Box::new([inner.body, handler]), ball, span),
            &inner.unbound,
            inner.exit,
            rest,
            state,
        )
    }

    fn throw(&mut self, ball: &Term) -> Lowered<Body> {
        if let Some(("error", [formal, context])) = ball.functor()
            && self.locals.unbound_in(context).is_some()
        {
            return self.ground(formal, "this ball").map(|()| error(formal.clone()));
        }
        self.ground(ball, "this ball").map(|()| Body::Throw(ball.clone()))
    }
}

fn kind_named(name: &str) -> Kind {
    match name {
        "integer" => Kind::Integer,
        "float" => Kind::Float,
        "atom" => Kind::Atom,
        "string" => Kind::String,
        "compound" => Kind::Compound,
        _ => Kind::List,
    }
}

/// A primitive, and how many of its arguments are inputs.
fn primitive_named(name: &str, arity: usize) -> Option<(Primitive, usize)> {
    Some(match (name, arity) {
        ("$text", 2) => (Primitive::Text(vec![Style::Characters]), 1),
        ("$atom", 2) => (Primitive::Atom, 1),
        ("$string", 2) => (Primitive::String, 1),
        ("$number", 2) => (Primitive::Number, 1),
        ("$parts", 2) => (Primitive::Parts, 1),
        ("$compose", 2) => (Primitive::Compose, 1),
        ("$read_code", 1) => (Primitive::ReadCode, 0),
        ("halt", 1) => (Primitive::Halt, 1),
        _ => return None,
    })
}
