//! One clause becomes one rule: each goal is a guard, or a binding if it only defines variables.

use super::Lowering;
use crate::analysis::types::{Sort, boxed};
use crate::analysis::{Call, Scope, Symbol};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::functional::{Callee, Expr, Kind, Rule};
use crate::ir::horn::{Clause, Goal, GoalKind};
use crate::ir::logic::distinct_vars;
use crate::passes::functional::inline::{Inlining, simplify};
use crate::passes::functional::{Role, Transform};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};
use rustc_hash::FxHashMap;

pub(super) type Lowered<T = Expr> = Result<T, Diagnostic>;

/// The parts of a [`Kind::Let`] under construction.
#[derive(Default)]
struct Block {
    free: Vec<usize>,
    guards: Vec<Expr>,
    bindings: Vec<Expr>,
}

pub(super) struct Builder<'b, 'a> {
    pub module: &'b mut Lowering<'a>,
    clause: &'a Clause,
    pub sorts: &'a [Sort],
    pub scope: Scope,
    /// The local that each variable in scope stands for.
    pub current: Vec<usize>,
    locals: Vec<Option<Atom>>,
    block: Block,
    /// Whether calls go to twins.
    pub strict: bool,
    transform: Transform,
    /// How often each variable occurs in the clause.
    pub occurrences: Vec<u32>,
    is_main: bool,
}

pub(super) fn lower<'a>(
    module: &mut Lowering<'a>,
    callee: Callee,
    number: usize,
    clause: &'a Clause,
) -> Lowered<Rule> {
    let (plan, index) = (module.plan, callee.predicate);
    let mut occurrences = vec![0; clause.variables.count()];
    clause.head.vars().chain(clause.body.vars()).for_each(|var| occurrences[var.index()] += 1);
    let is_strict = callee.twin && module.twins[&index];
    let transform = if is_strict { Transform::Conservative } else { plan.options.transform };
    let mut builder = Builder {
        module,
        clause,
        sorts: &plan.types.sorts[index][number],
        scope: Scope::new(clause),
        current: vec![0; occurrences.len()],
        locals: Vec::new(),
        block: Block::default(),
        strict: is_strict || plan.strict.contains(&(index, number)),
        transform,
        occurrences,
        is_main: plan.roles[index] == Role::Main,
    };
    let (inputs, outputs) = split(clause.head.args(), plan.results_of(callee));
    let patterns = inputs.iter().map(|input| builder.pattern(input)).collect();
    let mut body = builder.block(clause.body.conjuncts(), &outputs)?;
    if builder.is_main {
        flatten_answer(&mut body, outputs.len());
    }
    let comments = if callee.twin { Vec::new() } else { clause.comments.clone() };
    let mut rule = Rule { patterns, body, locals: builder.locals, comments };
    let bindings = !plan.options.no_inline;
    let forced = bindings && transform == Transform::Demand;
    let result_is_forced = builder.is_main || !plan.totality.is_total(index);
    let result_is_normalised = builder.is_main;
    simplify(&mut rule, Inlining { bindings, forced, result_is_forced, result_is_normalised });
    Ok(rule)
}

/// Nothing unifies the goal's answer, so it may be a tuple as long as Curry has them.
fn flatten_answer(body: &mut Expr, count: usize) {
    if let (8..=15, Some(answer)) = (count, body.args.get_mut(1).filter(|a| a.kind == Kind::Tuple))
    {
        let mut vars = Vec::new();
        answer.visit(&mut |part| vars.extend((part.kind != Kind::Tuple).then(|| part.clone())));
        answer.args = vars;
    }
}

/// The inputs and the results among `args`.
fn split(args: &[Term], results: &[usize]) -> (Vec<Term>, Vec<Term>) {
    let inputs = (0..args.len()).filter(|n| !results.contains(n)).map(|n| args[n].clone());
    (inputs.collect(), results.iter().map(|&n| args[n].clone()).collect())
}

impl Builder<'_, '_> {
    /// Brings a variable into scope as a new local.
    pub fn declare(&mut self, var: Var) -> usize {
        self.scope.add(var);
        self.current[var.index()] = self.local(var);
        self.current[var.index()]
    }

    /// A new local that is named after `var`.
    pub fn local(&mut self, var: Var) -> usize {
        self.locals.push(self.clause.variables.name(var).cloned());
        self.locals.len() - 1
    }

    /// A pattern that declares its new variables.
    fn pattern(&mut self, term: &Term) -> Expr {
        self.build(term, &mut |builder, var| match builder.scope.has(var) {
            true => Kind::Var(builder.current[var.index()]),
            false => builder.binder(var),
        })
    }

    /// The pattern that declares `var`.
    pub fn binder(&mut self, var: Var) -> Kind {
        let local = self.declare(var);
        let is_unused = self.occurrences[var.index()] == 1 && self.locals[local].is_none();
        if is_unused { Kind::Anonymous } else { Kind::Var(local) }
    }

    /// An expression, whose new variables are free.
    pub fn term(&mut self, term: &Term) -> Expr {
        self.build(term, &mut |builder, var| {
            if !builder.scope.has(var) {
                let local = builder.declare(var);
                builder.block.free.push(local);
            }
            Kind::Var(builder.current[var.index()])
        })
    }

    pub fn build(
        &mut self,
        term: &Term,
        variable: &mut impl FnMut(&mut Self, Var) -> Kind,
    ) -> Expr {
        let kind = match (term.as_var(), Symbol::of(term)) {
            (Some(var), _) => variable(self, var),
            (_, Some(symbol)) if !term.is_number() => Kind::Constructor(symbol),
            _ => Kind::Number(term.clone()),
        };
        Expr::new(kind, term.args().iter().map(|arg| deep(|| self.build(arg, variable))))
    }

    /// The expression that runs `goals` and yields `outputs`, or `True` if there are none.
    pub fn block(&mut self, goals: &[Goal], outputs: &[Term]) -> Lowered {
        let (outer, mark) = (std::mem::take(&mut self.block), self.scope.mark());
        let tail =
            goals.last().filter(|goal| matches!(goal.kind, GoalKind::If(_) | GoalKind::Or(_)));
        let leading = &goals[..goals.len() - usize::from(tail.is_some())];
        let mut last_use: FxHashMap<Var, usize> = FxHashMap::default();
        if leading.iter().any(|goal| !goal.children().is_empty()) {
            for (n, goal) in goals.iter().enumerate() {
                last_use.extend(goal.vars().map(|var| (var, n)));
            }
            last_use.extend(outputs.iter().flat_map(Term::vars).map(|var| (var, goals.len())));
        }
        for (n, goal) in leading.iter().enumerate() {
            self.goal(goal, |var| last_use[&var] > n)?;
        }
        let result = match tail {
            Some(goal) => deep(|| self.branches(goal, outputs))?,
            None if outputs.is_empty() => Expr::primitive("True", []),
            None => Expr::tuple(outputs.iter().map(|output| self.term(output)).collect()),
        };
        self.scope.rewind(mark);
        let Block { free, guards, bindings } = std::mem::replace(&mut self.block, outer);
        if free.is_empty() && guards.is_empty() && bindings.is_empty() {
            return Ok(result);
        }
        let parts = [Expr::primitive("&&", guards), result].into_iter().chain(bindings);
        Ok(Expr::new(Kind::Let(free), parts))
    }

    fn branches(&mut self, goal: &Goal, outputs: &[Term]) -> Lowered {
        match &goal.kind {
            GoalKind::If(parts) => self.conditional(parts, outputs),
            _ if goal.is_fail() => Ok(Expr::primitive("failed", [])),
            _ => {
                let choices = goal.children().iter().map(|b| self.block(b.conjuncts(), outputs));
                Ok(Expr::primitive("?", choices.collect::<Lowered<Vec<_>>>()?))
            }
        }
    }

    fn goal(&mut self, goal: &Goal, is_used_later: impl Fn(Var) -> bool) -> Lowered<()> {
        let guard = match &goal.kind {
            GoalKind::Call(call) => return self.call(call, goal.span),
            GoalKind::Not(inner) => self.negation(inner)?,
            _ => {
                let defined = goal.vars().filter(|&var| !self.scope.has(var) && is_used_later(var));
                let outputs: Vec<Term> =
                    distinct_vars(defined).into_iter().map(Term::Var).collect();
                let (plan, mark) = (self.module.plan, self.scope.mark());
                let lazy = self.is_lazy()
                    && plan.totality.cannot_fail(
                        &plan.program,
                        &plan.results,
                        goal,
                        &mut self.scope,
                    );
                self.scope.rewind(mark);
                let value = deep(|| self.branches(goal, &outputs))?;
                if !outputs.is_empty() {
                    self.define(&outputs, value, lazy);
                    return Ok(());
                }
                value
            }
        };
        self.block.guards.push(guard);
        Ok(())
    }

    fn is_lazy(&self) -> bool {
        self.transform == Transform::Demand && !self.strict
    }

    fn call(&mut self, call: &Term, span: Span) -> Lowered<()> {
        let plan = self.module.plan;
        match Call::of(&plan.program, call) {
            Call::User(predicate, args) => self.user_call(predicate, args),
            Call::Unify(left, right) => {
                let is_new = |term: &Term| term.as_var().is_some_and(|var| !self.scope.has(var));
                let (target, source) =
                    if is_new(right) && !is_new(left) { (right, left) } else { (left, right) };
                let value = self.term(source);
                let may_bind = self.is_main || self.transform != Transform::Conservative;
                self.define(std::slice::from_ref(target), value, may_bind);
            }
            Call::Is(result, expression) => {
                let value = self.evaluation(expression, span)?;
                self.define(std::slice::from_ref(result), value, self.is_lazy());
            }
            Call::Identical(left, right, true) if left == right => {}
            Call::FindAll(template, goal, list) => {
                let strict = std::mem::replace(&mut self.strict, true);
                let values =
                    self.values(&Goal::call(goal.clone(), span), std::slice::from_ref(template));
                self.strict = strict;
                let mut value = Expr::primitive("valueList", [values?]);
                if call.name().is_some_and(|name| name == boxed::FIND_ALL) {
                    value = Expr::primitive("boxList", [value]);
                }
                self.define(std::slice::from_ref(list), value, self.is_lazy());
            }
            _ => {
                let test = self.test(call, true, span)?;
                self.block.guards.push(test);
            }
        }
        Ok(())
    }

    fn user_call(&mut self, predicate: usize, args: &[Term]) {
        let plan = self.module.plan;
        let mut outputs = plan.results[predicate].positions.iter().flat_map(|&n| args[n].vars());
        let only_tests = plan.generators[predicate] && outputs.all(|var| self.scope.has(var));
        let callee = match only_tests && !self.strict {
            true => self.module.test(predicate),
            false => self.module.callee(predicate, self.strict),
        };
        let (inputs, outputs) = split(args, plan.results_of(callee));
        let call = Expr::new(Kind::Call(callee), inputs.iter().map(|input| self.term(input)));
        // The user sees which variables the goal binds, so none of its calls is dropped.
        let is_dropped = self.is_main
            && outputs.iter().flat_map(Term::vars).all(|var| self.occurrences[var.index()] == 1);
        match outputs.is_empty() {
            true => self.block.guards.push(call),
            false => self.define(&outputs, call, plan.totality.is_total(predicate) && !is_dropped),
        }
    }

    /// Binds `targets` to `value` if that is allowed and they are new variables; else unifies.
    fn define(&mut self, targets: &[Term], value: Expr, may_bind: bool) {
        let mark = self.scope.mark();
        let are_new = targets.iter().all(|target| self.scope.define(target));
        self.scope.rewind(mark);
        if may_bind && are_new {
            let pattern = Expr::tuple(targets.iter().map(|target| self.pattern(target)).collect());
            self.block.bindings.push(Expr::new(Kind::Binding, [pattern, value]));
        } else {
            let left = Expr::tuple(targets.iter().map(|target| self.term(target)).collect());
            self.block.guards.push(Expr::primitive("=:=", [left, value]));
        }
    }
}
