//! The machine that runs a guarded program (section 2.1). A step commits one goal to one layer, or
//! suspends it on the variables that its guards wait for.

mod code;
mod guard;
mod report;
mod schedule;
mod value;

use crate::ir::diagnostic::{Diagnostic, Span};
use crate::passes::guarded::levels::{Callee, Levels};
use code::{Choice, Code, Site, Template};
use fastrand::Rng;
use guard::{Tester, Verdict};
use hornpipe_runtime::syntax::{Operators, Term};
use report::Namer;
use rustc_hash::FxHashSet;
use schedule::{Goal, Scheduler};
use std::rc::Rc;
use value::Value;

/// Memory is measured at most this often, in steps.
const MEASURE_EVERY: u64 = 1 << 16;

/// How to run.
#[derive(Clone, Debug)]
pub struct Settings {
    /// With a seed, goals and clauses are picked at random.
    pub seed: Option<u64>,
    /// The most steps to take.
    pub step_limit: u64,
    /// About how many bytes the terms and goals may take.
    pub memory_limit: usize,
    /// The operators for messages.
    pub operators: Operators,
}

/// How a run ended.
#[derive(Debug)]
pub enum Ending {
    /// With these values for the goal's shown variables.
    Success(Vec<Term>),
    /// With a failure, which the note describes.
    Failure(Diagnostic),
    /// With goals that wait, each described by an error.
    Deadlock(Vec<Diagnostic>),
    /// With an error in arithmetic, or out of memory.
    Error(Diagnostic),
    /// At the step limit.
    OutOfSteps,
}

/// A compiled program, and what its last run counted.
pub struct Machine<'a> {
    code: Code<'a>,
    /// The names of the goal's shown variables.
    shown: Vec<u32>,
    /// How often a goal was tried.
    pub steps: u64,
    /// How often a goal was suspended.
    pub suspensions: u64,
}

struct Run<'a> {
    code: &'a Code<'a>,
    settings: &'a Settings,
    shown: Vec<Value>,
    tester: Tester<'a>,
    scheduler: Scheduler<'a>,
    steps: u64,
    /// Whether the current step has bound a variable that others can read to a structure.
    has_produced: bool,
}

type Step = Result<(), Box<Ending>>;

impl<'a> Machine<'a> {
    /// Compiles a program with its goal.
    pub fn new(levels: &'a Levels) -> Machine<'a> {
        let mut code = Code::new(levels);
        let shown =
            levels.shown().names.iter().map(|n| code.symbols.variable(n.as_ref())).collect();
        Machine { code, shown, steps: 0, suspensions: 0 }
    }

    /// Runs the goal.
    pub fn run(&mut self, settings: &Settings) -> Ending {
        let Some(level) = self.code.source.goal else { return Ending::Success(Vec::new()) };
        let (callee, span) = (Callee::Level(level), Span::default());
        let site = Site { callee, name: "goal".into(), arguments: Vec::new(), span, capacity: 0 };
        let mut run = Run {
            code: &self.code,
            settings,
            shown: self.shown.iter().map(|name| Value::fresh(*name)).collect(),
            tester: Tester::new(&self.code.symbols),
            scheduler: Scheduler::default(),
            steps: 0,
            has_produced: false,
        };
        run.scheduler.random = settings.seed.map(Rng::with_seed);
        run.scheduler.started.push(Goal {
            site: &site,
            level,
            values: run.shown.clone(),
            is_source: true,
        });
        run.scheduler.end_step(false);
        let ending = run.all_steps().map_or_else(|ending| *ending, |()| run.conclude());
        (self.steps, self.suspensions) = (run.steps, run.scheduler.suspensions);
        ending
    }
}

impl<'a> Run<'a> {
    fn all_steps(&mut self) -> Step {
        let mut next_measure = MEASURE_EVERY;
        while let Some(goal) = self.scheduler.next() {
            if self.steps == self.settings.step_limit {
                return Err(Box::new(Ending::OutOfSteps));
            }
            self.steps += 1;
            match goal.site.callee {
                Callee::Level(_) => self.reduce(goal)?,
                Callee::Assignment => self.assign(goal)?,
                Callee::Undefined => return Err(self.failure(&goal, "is not defined")),
            }
            self.scheduler.end_step(std::mem::take(&mut self.has_produced));
            if self.steps == next_measure {
                // The wait grows with what there is to walk, so this takes a fixed share of the time.
                next_measure += MEASURE_EVERY.max(self.measure()? as u64 / 256);
            }
        }
        Ok(())
    }

    #[cold]
    fn measure(&mut self) -> Result<usize, Box<Ending>> {
        let roots = self.scheduler.goals().flat_map(|goal| &goal.values).chain(&self.shown);
        let goals: usize =
            self.scheduler.goals().map(|goal| 64 + 16 * goal.values.capacity()).sum();
        let bytes = goals + value::bytes(roots, self.tester.stamp());
        if bytes <= self.settings.memory_limit {
            return Ok(bytes);
        }
        let error = Diagnostic::error("limit", "the program has outgrown its memory")
            .help("an answer keeps each stream whose name does not start with `_`; see also `--memory-limit`");
        Err(Box::new(Ending::Error(error)))
    }

    /// The choice to commit to, with its variables in `goal`. Without one, the tester has the waits.
    #[inline]
    fn select(&mut self, goal: &mut Goal) -> Option<&'a Choice> {
        let known = goal.values.len();
        let mut attempt = |tester: &mut Tester, choice: &Choice| {
            if choice.is_ruled_out(&goal.values) {
                return false;
            }
            goal.values.resize_with(choice.variables, Value::default);
            let is_true = tester.attempt(choice, &mut goal.values, known) == Verdict::True;
            if !is_true {
                goal.values.truncate(known);
            }
            is_true
        };
        for tier in self.code.levels[goal.level].chunk_by(|a, b| a.tier == b.tier) {
            let first = self
                .scheduler
                .random
                .as_mut()
                .map_or(0, |rng| rng.u64(..tier.len() as u64) as usize);
            let mut choices = tier[first..].iter().chain(&tier[..first]);
            if let Some(choice) = choices.find(|choice| attempt(&mut self.tester, choice)) {
                self.tester.waits.clear();
                return Some(choice);
            } else if !self.tester.waits.is_empty() {
                break;
            }
        }
        None
    }

    fn reduce(&mut self, mut goal: Goal<'a>) -> Step {
        let Some(choice) = self.select(&mut goal) else {
            if self.tester.waits.is_empty() {
                return Err(self.failure(&goal, "matches no clause"));
            }
            self.scheduler.suspend(goal, &mut self.tester.waits);
            return Ok(());
        };
        goal.is_source &= !choice.reads;
        for (left, right, span) in &choice.outputs {
            let right = right.build(&mut goal.values);
            self.output(left, right, &mut goal.values, *span)?;
        }
        if let Some(level) = choice.next_level {
            self.scheduler.started.push(Goal { level, ..goal });
            return Ok(());
        }
        for site in &choice.body {
            if let (Callee::Assignment, [result, formula]) = (site.callee, &site.arguments[..])
                && let Some(value) = formula.small_value(&goal.values)
            {
                self.output(result, Value::Int(value), &mut goal.values, site.span)?;
                continue;
            }
            let mut values = Vec::with_capacity(site.capacity);
            values.extend(site.arguments.iter().map(|own| own.build(&mut goal.values)));
            let level = if let Callee::Level(level) = site.callee { level } else { 0 };
            self.scheduler.started.push(Goal { site, level, values, is_source: goal.is_source });
        }
        Ok(())
    }

    #[inline]
    fn output(&mut self, left: &Template, right: Value, values: &mut [Value], span: Span) -> Step {
        match left {
            Template::Var(position, _) if matches!(values[*position], Value::Unset) => {
                values[*position] = right;
                Ok(())
            }
            _ => self.unify(&left.build(values), &right, span),
        }
    }

    fn assign(&mut self, goal: Goal<'a>) -> Step {
        if let Some(variable) = self.tester.unbound(&goal.values[1]) {
            self.scheduler.suspend(goal, &mut vec![variable]);
            return Ok(());
        }
        let formula = self.tester.export(&goal.values[1..]);
        match self.tester.evaluator.value(&formula[0]) {
            Ok(value) => self.unify(&goal.values[0], &code::number(&value), goal.site.span),
            Err(error) => {
                let message = format!("in `{}`: {error}", self.show(&goal, &mut self.namer()));
                Err(Box::new(Ending::Error(
                    Diagnostic::error("evaluation", message).at(goal.site.span, ""),
                )))
            }
        }
    }

    /// Unifies with the occurs check, and wakes whoever waits for a variable that gets a value.
    fn unify(&mut self, left: &Value, right: &Value, span: Span) -> Step {
        let (mut next, mut pending) = (Some((left, right)), Vec::new());
        while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            let (variable, value) = match (a.resolved(), b.resolved()) {
                (a, b) if a.is(b) => continue,
                (Value::Struct(a), Value::Struct(b)) if a.functor == b.functor => {
                    pending.extend(a.args.iter().zip(&b.args).rev());
                    continue;
                }
                (value @ Value::Var(a), Value::Var(b))
                    if b.waiting.borrow().len() < a.waiting.borrow().len() =>
                {
                    (b, value)
                }
                (Value::Var(variable), value) | (value, Value::Var(variable)) => (variable, value),
                _ => return Err(self.clash(left, right, span)),
            };
            if let Value::Struct(_) = value {
                if value
                    .find_variable(self.tester.stamp(), &|own| Rc::ptr_eq(own, variable))
                    .is_some()
                {
                    return Err(self.clash(left, right, span));
                }
                // The goal and this unification hold the variable. Nobody else may, to read it.
                self.has_produced |= Rc::strong_count(variable) > 2;
            }
            variable.value.get_or_init(|| value.clone());
            self.scheduler.wake(variable);
        }
        Ok(())
    }

    fn namer(&self) -> Namer<'a> {
        Namer::new(&self.code.symbols, &self.settings.operators, &self.shown)
    }

    fn show(&self, goal: &Goal, namer: &mut Namer) -> String {
        namer.atom(&goal.site.name, &goal.values[..goal.site.arguments.len()])
    }

    #[cold]
    fn failure(&self, goal: &Goal, why: &str) -> Box<Ending> {
        let message = format!("`{}` {why}", self.show(goal, &mut self.namer()));
        Box::new(Ending::Failure(Diagnostic::note("failure", message).at(goal.site.span, "")))
    }

    #[cold]
    fn clash(&self, left: &Value, right: &Value, span: Span) -> Box<Ending> {
        let message =
            format!("`{}` fails", self.namer().atom(&"=".into(), &[left.clone(), right.clone()]));
        Box::new(Ending::Failure(Diagnostic::note("failure", message).at(span, "")))
    }

    /// The ending once no goal can run.
    fn conclude(&mut self) -> Ending {
        let suspended = self.scheduler.take_suspended();
        if suspended.is_empty() {
            return Ending::Success(self.tester.export(&self.shown));
        }
        let mut namer = self.namer();
        let report = |mut goal: Goal<'a>| {
            let is_call = goal.site.callee != Callee::Assignment;
            if is_call {
                self.select(&mut goal);
            } else {
                let variable = self.tester.unbound(&goal.values[1]);
                self.tester.waits.extend(variable);
            }
            let (text, mut seen) = (self.show(&goal, &mut namer), FxHashSet::default());
            let waits = self.tester.waits.drain(..).filter(|own| seen.insert(Rc::as_ptr(own)));
            let names: Vec<String> = waits.take(8).map(|own| namer.variable(&own)).collect();
            let message = format!("deadlock: `{text}` waits for {}", names.join(" or "));
            let error =
                Diagnostic::error("deadlock", message).at(goal.site.span, "this goal is suspended");
            match self.code.source.levels[goal.level].choices.first().filter(|_| is_call) {
                Some(choice) => error.at(choice.span, "at the guards that start here"),
                None => error,
            }
        };
        Ending::Deadlock(suspended.into_iter().map(report).collect())
    }
}
