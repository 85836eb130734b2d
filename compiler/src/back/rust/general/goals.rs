//! The goals of a body in the general tier: control and built-ins.

use super::clause::{ClausePrinter, Neck, Point};
use crate::back::rust::arithmetic::{Arithmetic, operator};
use crate::back::rust::code::{Code, array};
use crate::passes::native::formula::Formula;
use crate::passes::native::function::primitives::{TYPE_TESTS, order_comparison};
use crate::passes::native::unit::{Choice, Goal};
use hornpipe_runtime::native::Comparison;
use hornpipe_runtime::syntax::{Term, Var};

impl<'a> ClausePrinter<'a, '_> {
    /// Prints goals up to the first call, which ends the step.
    pub fn goals(&mut self, goals: &'a [Goal], mut point: Point, code: &mut Code) {
        for (index, goal) in goals.iter().enumerate() {
            let rest = &goals[index + 1..];
            match goal {
                Goal::Call(callee, args) if self.attempt(*callee, args, rest, &mut point, code) => {
                }
                Goal::Call(callee, args) => {
                    return self.call(*callee, args, rest, true, point, code);
                }
                Goal::Late { call, predefined } => {
                    return self.late_call(call, *predefined, rest, true, point, code);
                }
                Goal::Builtin(call) if call.name().is_some_and(|name| name == "arg") => {
                    self.argument(call, rest, &mut point, code)
                }
                Goal::Builtin(call) => {
                    if !goal.is_pure_builtin() {
                        self.close_neck(&mut point, code);
                    }
                    self.builtin(call, point.fail(), &mut point, code);
                }
                Goal::CutTo(barrier) => self.cut(*barrier, &mut point, code),
                Goal::SoftCut(own) => {
                    code.line(format!("m.soft_cut({}.resolved());", self.locals.of(*own)))
                }
                Goal::Choice(choice) => return self.conditional(choice, point, code),
                Goal::Cut => unreachable!("flattening gives each cut its barrier"),
            }
        }
        self.close_neck(&mut point, code);
        code.line("return m.proceed();");
    }

    fn cut(&mut self, barrier: Var, point: &mut Point, code: &mut Code) {
        match point.neck {
            Neck::Clear if barrier == self.flat.barrier => {}
            Neck::Open if barrier == self.flat.barrier => code.line("m.commit();"),
            _ => code.line(format!("m.cut({});", self.locals.of(barrier))),
        }
        point.neck = Neck::Clear;
    }

    /// An if-then-else whose conditions only test.
    fn conditional(&mut self, choice: &'a Choice, point: Point, code: &mut Code) {
        for branch in &choice.branches {
            let Some(condition) = &branch.condition else {
                return self.goals(&branch.body, point, code);
            };
            let (label, mut inner, mut body) =
                (self.locals.temporary("test"), point.clone(), Code::default());
            for goal in condition {
                if let Goal::Builtin(call) = goal {
                    self.builtin(call, &format!("break '{label}"), &mut inner, &mut body);
                }
            }
            self.goals(&branch.body, inner, &mut body);
            code.block(format!("'{label}:"), body);
        }
        code.line(format!("{};", point.fail()));
    }

    /// Evaluating resolves the variables, and after it they are known to be bound.
    fn arithmetic(
        &mut self,
        formulas: &[&Formula],
        point: &mut Point,
        code: &mut Code,
    ) -> Arithmetic {
        Arithmetic::new(formulas, self.context.floats, false, |term| {
            let local = self.build_resolved(term, point, code);
            point.resolved.extend(term.as_var());
            local
        })
    }

    /// Unifies a value that is neither a variable nor a reference with a term.
    fn unify_resolved(&mut self, value: &str, term: &Term, point: &mut Point, code: &mut Code) {
        point.resolved.extend(term.as_var().filter(|var| !point.seen.contains(var)));
        self.unify(value, term, point, code);
    }

    /// A deterministic built-in. If it is a test, `fail` is how it fails.
    fn builtin(&mut self, call: &Term, fail: &str, point: &mut Point, code: &mut Code) {
        let is_new = |term: &Term, point: &Point| {
            term.as_var().is_some_and(|var| !point.seen.contains(&var))
        };
        let holds = match (call.name().map_or("", |name| name), call.args()) {
            ("=", [a, b]) => {
                let (built, matched) =
                    if is_new(a, point) || a.as_var().is_none() && !is_new(b, point) {
                        (b, a)
                    } else {
                        (a, b)
                    };
                let value = self.build(built, point, code);
                return self.unify(&value, matched, point, code);
            }
            ("is", [result, expression]) if let Some(formula) = Formula::of(expression) => {
                let local = self.locals.temporary("number");
                let value = self.arithmetic(&[&formula], point, code).value(&local, &formula);
                code.append(value);
                return self.unify_resolved(&local, result, point, code);
            }
            (name, [a, b])
                if let (Some(comparison), Some(a), Some(b)) =
                    (Comparison::from_name(name), Formula::of(a), Formula::of(b)) =>
            {
                let local = self.locals.temporary("holds");
                let holds = self.arithmetic(&[&a, &b], point, code).holds(
                    &local,
                    comparison,
                    &[a.clone(), b.clone()],
                );
                code.append(holds);
                local
            }
            (name, [term]) if TYPE_TESTS.contains(&name) => {
                let local = self.build_resolved(term, point, code);
                point.resolved.extend(term.as_var().filter(|_| name != "var"));
                format!("{local}.is_{name}()")
            }
            (name @ ("==" | "\\==" | "\\="), [a, b]) => {
                let (a, b) =
                    (self.build_resolved(a, point, code), self.build_resolved(b, point, code));
                let (negation, method) = (
                    if name == "==" { "" } else { "!" },
                    if name == "\\=" { "unifiable" } else { "identical" },
                );
                format!("{negation}m.{method}({a}, {b})")
            }
            (name, [a, b]) if let Some(comparison) = order_comparison(name) => {
                let (a, b) =
                    (self.build_resolved(a, point, code), self.build_resolved(b, point, code));
                format!("(m.order({a}, {b}) {} Ordering::Equal)", operator(comparison))
            }
            ("compare", [order, a, b]) if is_new(order, point) && order != a && order != b => {
                let (a, b) =
                    (self.build_resolved(a, point, code), self.build_resolved(b, point, code));
                let local = self.locals.temporary("order");
                code.line(format!("let {local} = Word::of_order(m.order({a}, {b}));"));
                return self.unify_resolved(&local, order, point, code);
            }
            ("functor", [term, name, arity]) => {
                return self.functor(term, name, arity, point, code);
            }
            (_, args) => {
                let args = self.build_all(args, point, code);
                format!("m.builtin({}, {})?", self.context.symbols.builtin(call), array(args))
            }
        };
        code.when(holds.strip_prefix('!').map_or(format!("!{holds}"), str::to_owned), fail);
    }

    fn functor(
        &mut self,
        term: &Term,
        name: &Term,
        arity: &Term,
        point: &mut Point,
        code: &mut Code,
    ) {
        let local = self.locals.temporary("term");
        if term.as_var().is_some_and(|var| !point.seen.contains(&var)) {
            let (name, arity) = (self.build(name, point, code), self.build(arity, point, code));
            code.line(format!("let {local} = m.fresh_term({name}, {arity})?;"));
            return self.unify_resolved(&local, term, point, code);
        }
        let subject = self.build_resolved(term, point, code);
        let (mut unbound, mut making) = (point.clone(), Code::default());
        let args = [name, arity].map(|arg| self.build(arg, &mut unbound, &mut making));
        making.line(format!("let {local} = m.fresh_term({}, {})?;", args[0], args[1]));
        making.line(format!("m.bind({subject}, {local});"));
        making.line(&local);
        code.chain(
            vec![
                (format!("let {local} = if {subject}.is_var()"), making),
                ("else".to_owned(), Code::of(&subject)),
            ],
            ";",
        );
        let parts = [self.locals.temporary("name"), self.locals.temporary("arity")];
        code.line(format!("let {} = {local}.name_and_arity();", array(&parts)));
        self.unify_resolved(&parts[0], name, point, code);
        self.unify_resolved(&parts[1], arity, point, code);
    }

    /// `arg/3`. Anything but a position within a compound is left to the built-in.
    fn argument(&mut self, call: &Term, rest: &'a [Goal], point: &mut Point, code: &mut Code) {
        let [position, term] = [0, 1].map(|at| self.build_resolved(&call.args()[at], point, code));
        let (local, mut otherwise) = (self.locals.temporary("part"), Code::default());
        self.late_call(call, true, rest, false, point.clone(), &mut otherwise);
        code.chain(
            vec![(format!("let Some({local}) = {term}.argument({position}) else"), otherwise)],
            ";",
        );
        self.unify(&local, &call.args()[2], point, code);
    }
}
