//! Running goals while loading. The sandbox is made when a goal first needs it, and only then
//! gets the clauses so far, with the directives that may bear on that goal.

use super::footprint::Footprint;
use super::{Builder, Qualified, key_of};
use crate::ir::diagnostic::{Diagnostic, Span};
use hornpipe_runtime::Error;
use hornpipe_runtime::loading::{Key, Sandbox};
use hornpipe_runtime::syntax::{Atom, Term};
use rustc_hash::FxHashMap;

/// After this many goals have used up their budgets, no more directives are replayed.
const MAX_OVERRUNS: usize = 2;

/// Something that the files have said.
enum Event {
    Declare(Qualified),
    Clear(Qualified),
    /// A clause, and the module in which its body runs.
    Clause(Atom, Term),
    /// A directive's goal. Without a footprint it is a setting, which always counts.
    Goal(Term, Span, Option<Footprint>),
}

/// The sandbox, and what it has not heard yet.
#[derive(Default)]
pub(super) struct Feed {
    sandbox: Option<Sandbox>,
    events: Vec<Event>,
    pub has_old_modules: bool,
    /// What goals have changed, for the loader to collect.
    pub effects: Vec<Term>,
    /// The clauses that effects have asserted since the last goal, and their directives.
    pub fresh_assertions: FxHashMap<Term, usize>,
    overruns: usize,
}

impl Feed {
    /// What the sandbox has not heard, and now never will.
    pub fn take_events(&mut self) -> impl Send + use<> {
        std::mem::take(&mut self.events)
    }

    pub fn declare(&mut self, name: &Qualified) {
        self.events.push(Event::Declare(name.clone()));
    }

    pub fn clear(&mut self, name: &Qualified) {
        self.events.push(Event::Clear(name.clone()));
    }

    pub fn add_clause(&mut self, context: &Atom, rule: &Term) {
        self.events.push(Event::Clause(context.clone(), rule.clone()));
    }

    pub fn add_goal(&mut self, goal: Term, span: Span, footprint: Option<Footprint>) {
        self.events.push(Event::Goal(goal, span, footprint));
    }
}

/// The note for a directive that the sandbox has stopped, unless it would stop at run time too.
pub(super) fn cut_short(error: &Error, span: Span) -> Option<Diagnostic> {
    let reason = match error {
        Error::System(reason) => reason,
        Error::StepLimit => "it does not end within its budget",
        Error::Uncaught(ball) if ball.args().first()?.name()? == "resource_error" => {
            "it needs too much memory"
        }
        _ => return None,
    };
    let note = Diagnostic::note(
        "expansion",
        format!("this directive cannot run in the compiler: {reason}"),
    );
    Some(
        note.at(span, "")
            .help("it runs with the program, so the text below is read without its effects"),
    )
}

impl Builder<'_> {
    pub(super) fn solve_in_sandbox(
        &mut self,
        goal: &Term,
        template: &Term,
        hooks: &[Key],
    ) -> Result<Option<Term>, Error> {
        let has_goals =
            self.state.sandbox.events.iter().any(|event| matches!(event, Event::Goal(.., Some(_))));
        let wanted =
            if has_goals { Footprint::of(&self.state, goal, hooks) } else { Footprint::default() };
        let feed = &mut self.state.sandbox;
        let sandbox = match &mut feed.sandbox {
            Some(sandbox) => sandbox,
            empty => {
                feed.has_old_modules = true;
                empty.insert(Sandbox::new()?)
            }
        };
        if std::mem::take(&mut feed.has_old_modules) {
            sandbox.adopt(&self.state.namespace);
        }
        // A directive bears on the goal itself, or on a later directive that does.
        let mut bearing: Vec<&Footprint> = vec![&wanted];
        let mut is_due = vec![true; feed.events.len()];
        for (index, event) in feed.events.iter().enumerate().rev() {
            if let Event::Goal(.., Some(footprint)) = event {
                is_due[index] = bearing.iter().any(|later| footprint.may_affect(later));
                bearing.extend(is_due[index].then_some(footprint));
            }
        }
        for (event, is_due) in std::mem::take(&mut feed.events).into_iter().zip(is_due) {
            match event {
                _ if !is_due => feed.events.push(event),
                Event::Declare((module, key)) => sandbox.declare(&module, &key_of(&key)),
                Event::Clear((module, key)) => sandbox.clear(&module, &key_of(&key)),
                Event::Clause(context, rule) => sandbox.add_clause(&context, &rule),
                Event::Goal(goal, span, _) => {
                    let outcome = if feed.overruns < MAX_OVERRUNS {
                        sandbox.solve(&goal, &Term::nil())
                    } else {
                        Err(Error::StepLimit)
                    };
                    feed.overruns += usize::from(outcome == Err(Error::StepLimit));
                    self.diagnostics
                        .extend(outcome.err().and_then(|error| cut_short(&error, span)));
                    // The directive has the same effects again when the program runs.
                    sandbox.take_effects();
                }
            }
        }
        let outcome = sandbox.solve(goal, template);
        let effects = sandbox.take_effects();
        if matches!(outcome, Ok(_) | Err(Error::System(_))) {
            feed.effects.extend(effects);
        }
        outcome
    }
}
