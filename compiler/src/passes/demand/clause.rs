//! One clause, made to work on arguments that may hold thunks.

use super::narrowing::Generator;
use super::strictness::generated_output;
use super::variant;
use crate::analysis::Call;
use crate::ir::diagnostic::Span;
use crate::ir::horn::{Clause, Goal, GoalKind, Variables};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::syntax::{Term, Var, deep};
use rustc_hash::{FxHashMap, FxHashSet};

/// A larger pattern is unified as a whole, which evaluates the parts that its variables match too.
const MAX_PATTERN_NODES: usize = 256;

pub(super) fn call(name: &str, args: impl IntoIterator<Item = Term>, span: Span) -> Goal {
    Goal::call(Term::compound(name, args), span)
}

pub(super) struct Rule<'r, 'a> {
    generator: &'r mut Generator<'a>,
    variables: Variables,
    /// The variables that have occurred. Any other is shared with nothing, and may take a thunk.
    seen: FxHashSet<Var>,
    /// The full value of each variable for which one is at hand. A logic variable is its own.
    values: FxHashMap<Var, Term>,
    goals: Vec<Goal>,
    span: Span,
}

impl<'a> Rule<'_, 'a> {
    /// The clause that matches `patterns` and runs the body of `source`. With a `result`
    /// position, its last argument is the root of that result.
    pub fn translate(
        generator: &mut Generator<'a>,
        source: &Clause,
        patterns: &[&Term],
        result: Option<usize>,
    ) -> Clause {
        let (variables, span) = (source.variables.clone(), source.span);
        let (seen, values, goals) = Default::default();
        let mut rule = Rule { generator, variables, seen, values, goals, span };
        let mut args = rule.parameters(patterns.iter().copied());
        let generated = generated_output(rule.generator.program, rule.generator.laziness, source);
        match generated.map(Term::Var).filter(|output| result.is_none() && args.contains(output)) {
            Some(output) => rule.generate_and_test(&source.body, &output, &args),
            None => source.body.conjuncts().iter().for_each(|goal| rule.goal(goal)),
        }
        if let Some(result) = result {
            args.push(rule.root_of(&source.head.args()[result]));
        }
        let (head, body) = (Term::compound("case", args), Goal::and(rule.goals, span));
        Clause { head, body, variables: rule.variables, span, comments: Vec::new() }
    }

    /// Runs the body with `output` delayed if the caller says nothing about it. Otherwise its
    /// value guides the search, as in Prolog.
    fn generate_and_test(&mut self, body: &Goal, output: &Term, args: &[Term]) {
        let (span, value) = (body.span, self.fresh());
        let mut lazy = body.clone();
        let mut rename =
            |var| if *output == Term::Var(var) { value.clone() } else { Term::Var(var) };
        lazy.update_calls(&mut |call| *call = call.map_vars(&mut rename));
        let lazy = Goal::and([lazy, call("=", [output.clone(), value], span)], span);
        let others = Term::list(args.iter().filter(|arg| *arg != output).cloned());
        let is_open = call("$unshared", [output.clone(), others], span);
        let [lazy, guided] = [&lazy, body].map(|branch| self.branch(branch).0);
        self.goals.push(Goal::if_then_else(is_open, lazy, guided, span));
    }

    /// The translation of one of several branches, and the variables that are new in it.
    fn branch(&mut self, branch: &Goal) -> (Goal, Vec<Var>) {
        let own: Vec<Var> = branch.vars().filter(|var| !self.seen.contains(var)).collect();
        let (outer, values) = (std::mem::take(&mut self.goals), self.values.clone());
        branch.conjuncts().iter().for_each(|inner| deep(|| self.goal(inner)));
        self.values = values;
        own.iter().for_each(|var| _ = self.seen.remove(var));
        (Goal::and(std::mem::replace(&mut self.goals, outer), branch.span), own)
    }

    fn fresh(&mut self) -> Term {
        Term::Var(self.variables.fresh(None))
    }

    fn emit(&mut self, name: &str, a: &Term, b: &Term) {
        self.goals.push(call(name, [a.clone(), b.clone()], self.span));
    }

    /// Records the term's variables, and says whether it is a variable that is new.
    fn introduce(&mut self, term: &Term) -> bool {
        let is_new = self.is_new(term);
        self.seen.extend(term.vars());
        is_new
    }

    /// Records the variables of a call's argument. The new ones will never hold a thunk.
    fn introduce_logic_variables(&mut self, term: &Term) {
        for var in term.vars().filter(|&var| self.seen.insert(var)) {
            self.values.insert(var, Term::Var(var));
        }
    }

    fn is_new(&self, term: &Term) -> bool {
        term.as_var().is_some_and(|var| !self.seen.contains(&var))
    }

    /// A distinct variable for each pattern, with the goals that match the two.
    fn parameters<'t>(&mut self, patterns: impl Iterator<Item = &'t Term>) -> Vec<Term> {
        let mut pending = Vec::new();
        let parameters = patterns.map(|pattern| {
            if self.is_new(pattern) {
                self.introduce(pattern);
                return pattern.clone();
            }
            pending.push((self.fresh(), pattern));
            pending[pending.len() - 1].0.clone()
        });
        let parameters = parameters.collect();
        // Constructors go first, for they may fail before anything is evaluated in full.
        pending.sort_by_key(|(_, pattern)| pattern.as_var().is_some());
        pending.into_iter().for_each(|(value, pattern)| deep(|| self.matching(&value, pattern)));
        parameters
    }

    /// Evaluates `value` as far as `pattern` asks.
    fn matching(&mut self, value: &Term, pattern: &Term) {
        if pattern.as_var().is_some() || pattern.is_ground() && !pattern.args().is_empty() {
            let evaluated =
                pattern.as_var().map_or(Some(pattern), |var| self.values.get(&var)).cloned();
            return match (self.introduce(pattern), evaluated) {
                (true, _) => self.emit("=", value, pattern),
                (false, Some(evaluated)) => self.emit("$match", value, &evaluated),
                (false, None) => self.emit("$unify", value, pattern),
            };
        }
        if pattern.subterms().nth(MAX_PATTERN_NODES).is_some() {
            self.introduce_logic_variables(pattern);
            return self.emit("$unify", value, pattern);
        }
        let root = self.fresh();
        self.emit("$hnf", value, &root);
        let place = self.goals.len();
        let fields = self.parameters(pattern.args().iter());
        let shape =
            pattern.name().map_or(pattern.clone(), |name| Term::compound(name.clone(), fields));
        self.goals.insert(place, call("=", [root, shape], self.span));
    }

    /// The variable that takes the root of the clause's result.
    fn root_of(&mut self, result: &Term) -> Term {
        let root = self.fresh();
        // A thunk that is made last, only to be forced, is a tail call.
        if let Some(GoalKind::Call(last)) = self.goals.last().map(|goal| &goal.kind)
            && let Some(("=", [target, thunk])) = last.functor()
            && let Some(("$thunk", [delayed, _])) = thunk.functor()
            && target == result
        {
            let args = delayed.args().iter().cloned().chain([root.clone()]);
            let direct = call(delayed.name().map_or("", |name| name.as_str()), args, self.span);
            self.goals.pop();
            self.goals.push(direct);
        } else if result.as_var().is_some() && !self.is_new(result) {
            self.emit("$hnf", result, &root);
        } else {
            self.emit("=", &root, result);
        }
        root
    }

    fn goal(&mut self, goal: &Goal) {
        self.span = goal.span;
        let mut goal = goal.clone();
        let first_branch = match &goal.kind {
            GoalKind::Call(term) => return self.call(term),
            GoalKind::If(_) | GoalKind::Not(_) => 1,
            _ => 0,
        };
        // In a pure predicate, a condition only compares numbers.
        if let Some(condition) = goal.children_mut()[..first_branch].first_mut() {
            let values = self.evaluate(condition.vars());
            condition
                .update_calls(&mut |test| *test = test.map_vars(&mut |var| values[&var].clone()));
        }
        let mut introduced = Vec::new();
        for branch in &mut goal.children_mut()[first_branch..] {
            let own;
            (*branch, own) = self.branch(branch);
            introduced.extend(own);
        }
        self.seen.extend(introduced);
        self.goals.push(goal);
    }

    /// A variable with the full value of each of `vars`.
    fn evaluate(&mut self, vars: impl Iterator<Item = Var>) -> FxHashMap<Var, Term> {
        let values = distinct_vars(vars).into_iter().map(|var| {
            if !self.values.contains_key(&var) {
                let value = self.fresh();
                self.seen.insert(var);
                self.emit("$nf", &Term::Var(var), &value);
                self.values.insert(var, value);
            }
            (var, self.values[&var].clone())
        });
        values.collect()
    }

    fn call(&mut self, term: &Term) {
        match Call::of(self.generator.program, term) {
            Call::User(callee, args) => self.user_call(term, callee, args),
            Call::Unify(left, right) => {
                let is_pattern =
                    self.is_new(left) || left.as_var().is_none() && !self.is_new(right);
                let (value, pattern) = if is_pattern { (right, left) } else { (left, right) };
                self.introduce(value);
                self.matching(value, pattern);
            }
            Call::Is(result, expression) => {
                let values = self.evaluate(expression.vars());
                let expression = expression.map_vars(&mut |var| values[&var].clone());
                let target = if self.introduce(result) { result.clone() } else { self.fresh() };
                self.emit("is", &target, &expression);
                match target.as_var().filter(|_| target == *result) {
                    Some(var) => drop(self.values.insert(var, target)),
                    None => self.emit("$match", result, &target),
                }
            }
            _ => {
                let values = self.evaluate(term.vars());
                self.goals
                    .push(Goal::call(term.map_vars(&mut |var| values[&var].clone()), self.span));
            }
        }
    }

    fn user_call(&mut self, term: &Term, callee: usize, args: &[Term]) {
        let mut inputs = args.to_vec();
        let result = self.generator.laziness.delayed[callee].map(|n| inputs.remove(n));
        inputs.iter().for_each(|input| self.introduce_logic_variables(input));
        if let Some(pattern) = result.as_ref().filter(|result| !self.is_new(result)) {
            self.introduce_logic_variables(pattern);
        }
        let result = result.filter(|result| self.introduce(result));
        self.generator.wanted.insert((callee, result.is_some()));
        match result {
            Some(result) => {
                let thunk = Term::compound("$thunk", [variant(term, "head", inputs), self.fresh()]);
                self.emit("=", &result, &thunk);
            }
            None => self.goals.push(Goal::call(variant(term, "lazy", args.to_vec()), self.span)),
        }
    }
}
