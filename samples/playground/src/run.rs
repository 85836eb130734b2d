//! Running a goal, with the engine of the program's language.

use crate::{compile, rendered};
use hornpipe::diagnostic::Diagnostic;
use hornpipe::horn::Variables;
use hornpipe::load::{Memory, Sentence, Sentences, load, read_sentences};
use hornpipe::rewrite::{self, Engine as _};
use hornpipe::source::Sources;
use hornpipe::{Target, guarded, interpret};
use hornpipe_runtime::syntax::Operators;
use hornpipe_runtime::{Answer, Settings, Term};
use std::io::{self, Write};
use wasm_bindgen::prelude::*;

const MAX_ANSWERS: usize = 200;

#[wasm_bindgen]
extern "C" {
    /// Shows text on the page. The worker defines it.
    #[wasm_bindgen(js_name = showOutput)]
    fn show(text: &str);
}

struct Page;

impl Write for Page {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        show(&String::from_utf8_lossy(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Ends with a message for the user.
type Outcome<T = ()> = Result<T, String>;

fn check(diagnostics: &[Diagnostic], sources: &Sources) -> Outcome {
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    if has_errors { Err(rendered(diagnostics, sources)) } else { Ok(()) }
}

/// Shows each line that `next` gives, or `false` if there is none.
fn show_answers(mut next: impl FnMut() -> Outcome<Option<String>>) -> Outcome {
    for count in 0..MAX_ANSWERS {
        match next()? {
            Some(line) => show(&format!("{line}\n")),
            None if count == 0 => return Err("false".into()),
            None => return Ok(()),
        }
    }
    Err(format!("These are the first {MAX_ANSWERS} answers."))
}

fn line(variables: &Variables, values: Vec<Term>, operators: &Operators) -> String {
    variables.names.iter().cloned().zip(values).collect::<Answer>().line(operators)
}

fn run_prolog(text: &str, goal: &str) -> Outcome {
    let mut sources = Sources::new();
    let loaded = load(&["program.pl"], &Memory(&[("program.pl", text)]), &mut sources);
    check(&loaded.diagnostics, &sources)?;
    let failed = |error| format!("error: {error}");
    let mut engine = interpret::engine(&loaded.program, Settings::default()).map_err(failed)?;
    engine.set_output(Page);
    let mut answers = engine.query(goal);
    show_answers(|| {
        let answer = answers.next().transpose().map_err(failed)?;
        Ok(answer.map(|answer| answers.line(Some(&answer))))
    })
}

/// The sentences of a program in a language other than Prolog, and its goal.
fn read(
    [name, text, goal]: [&str; 3],
    operators: Operators,
    sources: &mut Sources,
) -> Outcome<(Sentences, Sentence)> {
    let read = read_sentences(&[name], operators, &Memory(&[(name, text)]), sources);
    check(&read.diagnostics, sources)?;
    let goal = Sentence::goal(goal, &read.operators, sources);
    Ok((read, goal.map_err(|error| rendered(&[error], sources))?))
}

fn run_rewrite(input: [&str; 3]) -> Outcome {
    let mut sources = Sources::new();
    let (read, goal) = read(input, Operators::new(), &mut sources)?;
    let question = rewrite::question(&goal).map_err(|error| rendered(&[error], &sources))?;
    let (_, variables) = question.shown();
    let (rules, diagnostics) = rewrite::read(&read.sentences, Some(question));
    check(&diagnostics, &sources)?;
    let budget = rewrite::Budget::new(u64::MAX, Settings::default().memory_limit);
    let (program, options) =
        (rewrite::Linked::new(rules), rewrite::Options { fair: false, budget, trace: None });
    let mut search = rewrite::Completion::new(&program, options);
    let outcome = show_answers(|| match search.next_answer() {
        Ok(values) => Ok(values.map(|values| line(&variables, values, &read.operators))),
        Err(rewrite::Halt::Error(error)) => Err(rendered(&[error], &sources)),
        Err(_) => Err("error: the memory limit is used up".into()),
    });
    show(&rendered(&search.omissions(), &sources));
    outcome
}

fn run_guarded(input: [&str; 3], is_flat: bool) -> Outcome {
    let mut sources = Sources::new();
    let (read, goal) = read(input, guarded::operators(), &mut sources)?;
    let (program, diagnostics) = guarded::read(&read.sentences, |_| is_flat);
    check(&diagnostics, &sources)?;
    let (goal, _) =
        guarded::read_goal(&goal, &program).map_err(|error| rendered(&[error], &sources))?;
    let levels = guarded::Levels::new(&program, Some(&goal));
    let (memory_limit, operators) = (Settings::default().memory_limit, read.operators);
    let settings = guarded::Settings { seed: None, step_limit: u64::MAX, memory_limit, operators };
    match guarded::Machine::new(&levels).run(&settings) {
        guarded::Ending::Success(values) => {
            show(&format!("{}\n", line(&levels.shown(), values, &settings.operators)));
            Ok(())
        }
        guarded::Ending::Failure(note) => Err(rendered(&[note], &sources) + "false"),
        guarded::Ending::Error(error) => Err(rendered(&[error], &sources)),
        guarded::Ending::Deadlock(goals) => Err(rendered(&goals, &sources)),
        guarded::Ending::OutOfSteps => Err("error: the step limit is used up".into()),
    }
}

/// Shows the output and the answers of a goal as they come. Returns the last words, if any.
#[wasm_bindgen]
pub fn run(name: &str, text: &str, goal: &str) -> Option<String> {
    let outcome = match name.rsplit('.').next() {
        Some("pl") => run_prolog(text, goal),
        Some("rw") => run_rewrite([name, text, goal]),
        Some(extension @ ("ghc" | "nghc")) => run_guarded([name, text, goal], extension == "ghc"),
        _ => {
            let compiled = compile(name, text, |options| options.target = Target::Prolog);
            let messages = || rendered(&compiled.diagnostics, &compiled.sources);
            compiled
                .text
                .as_deref()
                .ok_or_else(messages)
                .and_then(|prolog| run_prolog(prolog, goal))
        }
    };
    outcome.err()
}
