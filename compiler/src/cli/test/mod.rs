//! `hornpipe test`.

mod report;

use super::exit::{Exit, Outcome};
use super::flags::Limits;
use super::session::Session;
use crate::driver::Options;
use crate::ir::diagnostic::Diagnostic;
use hornpipe_runtime::{Engine, Error, Term, toplevel};
use report::{Format, Report, Test, Verdict};
use std::path::PathBuf;

/// Run the plunit units of a program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hornpipe test lists.pl --filter append")]
pub struct Arguments {
    /// The program's files. X.plt is loaded with X.pl
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Run only the tests whose `unit:name` holds TEXT
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "human", value_name = "FORMAT")]
    format: Format,
    #[command(flatten)]
    limits: Limits,
}

/// A test as the loader has listed it.
struct Case {
    unit: Term,
    number: Term,
    test: Test,
}

fn text(term: &Term) -> String {
    term.as_atom().map_or_else(|| term.to_string(), str::to_owned)
}

fn verdict(outcome: &Term) -> Verdict {
    match outcome.functor() {
        Some(("failed", [why])) => Verdict::Failed(text(why)),
        Some(("skipped", [why])) => Verdict::Skipped(text(why)),
        _ => Verdict::Passed,
    }
}

/// The last argument of `name(args..., Result)` in its first answer.
fn ask(engine: &mut Engine, name: &str, args: &[Term]) -> Result<Term, String> {
    let goal = Term::compound(name, args.iter().cloned().chain([Term::var(0)]));
    let answer = engine.query_term(&goal).next().transpose().map_err(|error| error.to_string())?;
    answer.and_then(|answer| answer.value(0).cloned()).ok_or_else(|| "it is malformed".to_owned())
}

fn cases(engine: &mut Engine) -> Result<Vec<Case>, Error> {
    let mut found = Vec::new();
    for answer in engine.query_term(&Term::compound("$case", (0..5).map(Term::var))) {
        let answer = answer?;
        let [unit, name, file, line, number] =
            [0, 1, 2, 3, 4].map(|at| answer.value(at).cloned().unwrap_or(Term::nil()));
        let (file, line, output) = (text(&file), text(&line), String::new());
        let test = Test {
            unit: text(&unit),
            name: text(&name),
            file,
            line,
            verdict: Verdict::Passed,
            output,
        };
        found.push(Case { unit, number, test });
    }
    Ok(found)
}

/// One result for each instance of a test.
fn run_case(engine: &mut Engine, case: &Case) -> Vec<Test> {
    let instance = |result: &Term| match result.args() {
        [label, outcome, output] => {
            let name = case.test.name.clone() + &text(label);
            Test { name, verdict: verdict(outcome), output: text(output), ..case.test.clone() }
        }
        _ => case.test.clone(),
    };
    match ask(engine, "$run_case", &[case.number.clone(), Term::atom("captured")]) {
        Ok(results) => results.list_parts().0.into_iter().map(instance).collect(),
        Err(why) => vec![Test { verdict: Verdict::Failed(why), ..case.test.clone() }],
    }
}

fn run_unit(engine: &mut Engine, cases: &[Case], report: &mut Report) -> Outcome {
    let fixture = |engine: &mut Engine, name| {
        ask(engine, name, &[cases[0].unit.clone()])
            .map_or_else(Verdict::Failed, |own| verdict(&own))
    };
    let start = fixture(engine, "$start_unit");
    if start != Verdict::Passed {
        return cases
            .iter()
            .try_for_each(|case| report.add(Test { verdict: start.clone(), ..case.test.clone() }));
    }
    for case in cases {
        run_case(engine, case).into_iter().try_for_each(|test| report.add(test))?;
    }
    match fixture(engine, "$end_unit") {
        Verdict::Passed => Ok(()),
        verdict => {
            report.add(Test { name: "cleanup".to_owned(), verdict, ..cases[0].test.clone() })
        }
    }
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let options = Options { tests: true, ..Options::default() };
    let job = session.drive(|pipeline| pipeline.load_horn(&arguments.files, &options))?;
    let mut engine = arguments.limits.engine(&job.loaded.program, session)?;
    // Standard output is the report's alone.
    engine.set_output(std::io::stderr());
    let stopped = |error: Error| {
        session.fail(Diagnostic::error("query", format!("before any test: {error}")))
    };
    let loading = toplevel::run_directives(&mut engine).map_err(stopped)?;
    let mut cases = cases(&mut engine).map_err(stopped)?;
    let wanted = arguments.filter.as_deref().unwrap_or_default();
    cases.retain(|case| case.test.title().contains(wanted));
    let mut report = Report::new(arguments.format, session);
    for unit in cases.chunk_by(|a, b| a.unit == b.unit) {
        run_unit(&mut engine, unit, &mut report)?;
    }
    match (report.finish()?, loading) {
        (0, 0 | 1) => Ok(()),
        (0, _) => Err(Exit::ERROR),
        _ => Err(Exit::NO_ANSWER),
    }
}
