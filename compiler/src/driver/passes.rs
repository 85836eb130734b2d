//! The second stage: the passes from Horn IR to Horn IR, by name and in order.

use super::codes::nearest;
use super::options::{Options, Passes};
use super::pipeline::{Job, Pipeline, Step, Stop};
use crate::back::prolog;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::horn::{Directive, Moment};
use crate::passes::demand::{self, Host, fair};
use crate::passes::goals::{cps, fuse, semantics};
use crate::passes::specialise;

/// What will take the program from the last pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consumer {
    /// A target with types and an order of evaluation of its own: Curry, or plain Rust.
    Typed,
    /// Something that runs Horn clauses.
    Horn(Host),
}

/// What a pass is given besides the program.
struct Stage<'s, 'a> {
    pipeline: &'s mut Pipeline<'a>,
    passes: &'s Passes,
    consumer: Consumer,
}

struct Pass {
    name: &'static str,
    is_chosen: fn(&Passes) -> bool,
    run: fn(Job, Stage) -> Step<Job>,
}

const PASSES: [Pass; 8] = [
    Pass { name: "load", is_chosen: |_| true, run: |job, _| Ok(job) },
    Pass { name: "goal-arguments", is_chosen: |passes| passes.goal_arguments, run: goal_arguments },
    Pass {
        name: "specialise",
        is_chosen: |passes| !passes.specialise.is_empty(),
        run: specialisation,
    },
    Pass { name: "fuse", is_chosen: |passes| passes.fuse, run: fusion },
    Pass { name: "cps", is_chosen: |passes| passes.cps, run: continuations },
    Pass { name: "fair-check", is_chosen: |passes| passes.fair, run: fair_check },
    Pass { name: "demand", is_chosen: Passes::has_demand, run: demand },
    Pass { name: "fair", is_chosen: |passes| passes.fair, run: fair_search },
];

fn goal_arguments(mut job: Job, stage: Stage) -> Step<Job> {
    let outcome = semantics::transform(&mut job.loaded.program, job.query.as_mut());
    outcome.map(|()| job).map_err(|errors| stage.pipeline.fail(errors))
}

fn specialisation(mut job: Job, stage: Stage) -> Step<Job> {
    let read = |text: &String| job.loaded.query(text, &mut stage.pipeline.sources);
    let goals: Result<Vec<_>, _> = stage.passes.specialise.iter().map(read).collect();
    let goals = stage.pipeline.check(goals)?;
    let diagnostics = specialise::transform(&mut job.loaded.program, &goals, job.query.as_ref());
    stage.pipeline.report(diagnostics).map(|()| job)
}

fn fusion(mut job: Job, stage: Stage) -> Step<Job> {
    let Stage { passes, consumer, .. } = stage;
    let needs_purity = consumer == Consumer::Typed || passes.has_demand() || passes.fair;
    let guards = if needs_purity { fuse::Guards::Refused } else { fuse::Guards::Allowed };
    let fused = fuse::transform_with(&job.loaded.program, passes.fuse_budget(), guards);
    stage.pipeline.report(fused.notes.clone())?;
    stage.pipeline.fuse_script = Some(fused.script.clone());
    job.loaded.program = fused.first_order();
    Ok(job)
}

fn continuations(mut job: Job, stage: Stage) -> Step<Job> {
    let style = stage.passes.cps_style.unwrap_or_default();
    let (program, warnings) = cps::transform_in(&job.loaded.program, style);
    job.loaded.program = program;
    stage.pipeline.report(warnings).map(|()| job)
}

/// Fairness is judged on the user's clauses, before `demand` adds its own.
fn fair_check(job: Job, stage: Stage) -> Step<Job> {
    stage.pipeline.check(fair::check(&job.loaded.program, job.query.as_ref())).map(|()| job)
}

fn demand(mut job: Job, stage: Stage) -> Step<Job> {
    let Consumer::Horn(host) = stage.consumer else { return Ok(job) };
    (job.loaded.program, job.query) =
        demand::transform(job.loaded.program, job.query, &stage.passes.functional(), host)
            .map_err(|errors| stage.pipeline.fail(errors))?;
    Ok(job)
}

fn fair_search(mut job: Job, _: Stage) -> Step<Job> {
    if let Some(query) = &mut job.query {
        fair::transform(&mut job.loaded.program, query);
    }
    Ok(job)
}

impl Pipeline<'_> {
    /// Runs the chosen passes on a program and on the goal that it will be asked.
    pub fn transform(&mut self, mut job: Job, options: &Options, consumer: Consumer) -> Step<Job> {
        if let Some(table) =
            job.loaded.program.tables().next().filter(|_| consumer == Consumer::Typed)
        {
            let message = format!("{} is tabled, and this target has no tables", table.key);
            let error = Diagnostic::error("unsupported", message).at(table.span, "");
            return Err(
                self.fail([error.help("use `--to rust` without `--plain`, or `--to prolog`")])
            );
        }
        for pass in &PASSES {
            let is_chosen = (pass.is_chosen)(&options.passes);
            if is_chosen && self.may_run(pass.name, &job, consumer)? {
                job = (pass.run)(job, Stage { pipeline: self, passes: &options.passes, consumer })?;
            }
            if options.dump_after.as_deref() == Some(pass.name) {
                let message = format!("no option asks for `{}`, so it changed nothing", pass.name);
                self.report((!is_chosen).then(|| Diagnostic::note("no-effect", message)))?;
                return Err(Stop::Dumped(job.into_prolog()));
            }
        }
        Ok(job)
    }

    /// Whether a pass keeps the program's meaning. Those that unfold, move or delay goals know
    /// nothing of tables or of hooks that run when a variable is bound.
    fn may_run(&mut self, pass: &str, job: &Job, consumer: Consumer) -> Step<bool> {
        if matches!(pass, "load" | "fair") || pass == "demand" && consumer == Consumer::Typed {
            return Ok(true);
        }
        let (program, goal) = (&job.loaded.program, job.query.as_ref().map(|query| &query.goal));
        let table = program.tables().next().map(|table| (table.span, "tabling"));
        let waiting =
            || program.attribute_use(goal).map(|span| (span, "constraints or coroutines"));
        let Some((span, feature)) = table.or_else(waiting) else { return Ok(true) };
        if matches!(pass, "goal-arguments" | "fair-check") {
            let option = if pass == "fair-check" { "fair search" } else { "`--goal-arguments`" };
            let message = format!("{option} cannot keep the meaning of a program with {feature}");
            return Err(self.fail([Diagnostic::error("unsupported", message).at(span, "")]));
        }
        let message = format!("`{pass}` leaves a program with {feature} as it is");
        self.report([Diagnostic::note("no-effect", message).at(span, "")]).map(|()| false)
    }

    /// Refuses to dump after a pass that is neither a Horn pass nor one of the target's `own`.
    pub(super) fn check_pass_name(&mut self, options: &Options, own: &[&'static str]) -> Step {
        // The passes of fair search belong to `run`, which dumps nothing.
        let shared = PASSES.iter().map(|pass| pass.name).filter(|name| !name.starts_with("fair"));
        let names: Vec<&str> = shared.chain(own.iter().copied()).collect();
        let Some(unknown) = options.dump_after.as_deref().filter(|name| !names.contains(name))
        else {
            return Ok(());
        };
        let nearest = nearest(unknown, names.iter().copied()).unwrap_or_default();
        let message = format!("there is no pass `{unknown}`; this target has {}", names.join(", "));
        let help = format!("the nearest is `{nearest}`");
        Err(self.fail([Diagnostic::error("usage", message).help(help)]))
    }
}

impl Job {
    /// The program as Prolog text, which runs the goal when it is loaded.
    pub fn into_prolog(self) -> String {
        let (mut program, moment) = (self.loaded.program, Moment::Initialization);
        program.directives.extend(self.loaded.foreign_imports);
        program.directives.extend(self.query.map(|query| Directive { query, moment }));
        prolog::emit(&program)
    }
}
