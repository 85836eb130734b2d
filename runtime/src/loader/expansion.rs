//! Running goals while loading: `term_expansion/2`, `goal_expansion/2`, and what they change.

use super::{Directive, Host, Loader, Outcome, Place, Problem, Scope};
use crate::machine::Error;
use crate::machine::image::Moment;
use crate::machine::namespace::{Key, USER, qualified};
use crate::syntax::{ReadTerm, Term, Var};
use std::path::Path;

const TERM_HOOK: &str = "term_expansion";
const GOAL_HOOK: &str = "goal_expansion";
pub(super) const PATH_HOOKS: [&str; 2] = ["file_search_path", "library_directory"];

/// How often the effect of a goal may itself run a goal that has effects.
const MAX_EFFECT_DEPTH: usize = 100;

/// Whether predicates of this name are hooks of the loader, to which any file may add clauses.
pub fn is_hook(name: &str) -> bool {
    [TERM_HOOK, GOAL_HOOK].contains(&name) || PATH_HOOKS.contains(&name)
}

/// Whether an effect changes what the loader reads, and not only what the program does.
fn is_for_loader(effect: &Term) -> bool {
    matches!(
        effect.functor(),
        Some(("op", [_, _, _]) | ("set_prolog_flag", [_, _]) | ("$directive", [_]))
    )
}

fn pair(key: &str, value: Term) -> Term {
    Term::compound("-", [Term::atom(key), value])
}

/// `Name = Variable` for each named variable.
fn variable_names(read: &ReadTerm) -> Term {
    Term::list((0..).zip(&read.variables).filter_map(|(number, variable)| {
        Some(Term::compound("=", [Term::Atom(variable.name.clone()?), Term::var(number)]))
    }))
}

impl<H: Host> Loader<'_, H> {
    /// Notes which terms a clause with this head can expand, if it is a hook's.
    pub(super) fn note_hook(&mut self, head: &Term) {
        let Some((name, [first, ..])) = head.functor().filter(|(name, _)| is_hook(name)) else {
            return;
        };
        let key = first.name().map(|name| (name.clone(), first.args().len()));
        let hook = (name.into(), key.filter(|(name, _)| name != ":"));
        if !self.hooks.contains(&hook) {
            self.hooks.push(hook);
        }
    }

    /// Notes the hooks that a goal may assert.
    pub(super) fn note_hooks_in(&mut self, goal: &Term) {
        goal.subterms().for_each(|part| self.note_hook(part));
    }

    pub(super) fn has_hook(&mut self, name: &str) -> bool {
        self.hooks.iter().any(|(own, _)| own == name) || self.host.had_hook(name)
    }

    /// Whether a hook may apply to a term. A closure or non-terminal lacks some arguments.
    fn may_expand(&mut self, term: &Term) -> bool {
        let has_goals = matches!(term.functor(), Some((":-" | "?-" | "-->" | "=>" | ":", _)));
        let applies = |(hook, key): &(_, Option<Key>)| match key {
            _ if hook != TERM_HOOK && (hook != GOAL_HOOK || !has_goals) => false,
            None => true,
            Some((name, arity)) if hook == TERM_HOOK => {
                term.name() == Some(name) && term.args().len() == *arity
            }
            Some((name, _)) => term.subterms().any(|part| part.name() == Some(name)),
        };
        self.hooks.iter().any(applies)
            || self.host.had_hook(TERM_HOOK)
            || self.host.had_hook(GOAL_HOOK)
    }

    /// What `prolog_load_context/2` knows about the files.
    pub(super) fn file_context(&self, scope: &Scope) -> Vec<Term> {
        let whole = |path: &Path| self.host.identify(path).unwrap_or_else(|| path.to_owned());
        let atom = |path: &Path| Term::atom(&*path.to_string_lossy());
        let file = whole(&scope.path);
        vec![
            pair("module", Term::Atom(scope.module.clone())),
            pair("source", atom(&whole(&scope.owner_path))),
            pair("file", atom(&file)),
            pair("directory", atom(file.parent().unwrap_or(Path::new(".")))),
            pair("dialect", Term::atom("swi")),
            pair("script", Term::atom(if scope.is_root { "true" } else { "false" })),
        ]
    }

    /// Runs a goal for the term `read`, in the scope's module, and applies its effects.
    pub(super) fn solve(
        &mut self,
        goal: Term,
        template: &Term,
        hooks: &[Key],
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Result<Option<Term>, Error> {
        let mut context = self.file_context(scope);
        context.extend([
            pair("term", read.term.clone()),
            pair("variable_names", variable_names(read)),
            pair("line", Term::Int(scope.line(read.span.start) as i64)),
        ]);
        let enter = Term::compound("$set_load_context", [Term::list(context)]);
        let goal = Term::compound(",", [enter, qualified(&scope.module, goal)]);
        let outcome = self.host.solve(&goal, template, hooks);
        self.operators = None;
        self.apply_effects(read, scope);
        outcome
    }

    /// Makes what goals have changed part of the program.
    pub(super) fn apply_effects(&mut self, read: &ReadTerm, scope: &mut Scope) {
        for effect in self.host.effects() {
            self.effect_depth += 1;
            let outcome = self.apply_effect(effect, read, scope);
            self.effect_depth -= 1;
            self.report(outcome);
        }
    }

    fn apply_effect(&mut self, effect: Term, read: &ReadTerm, scope: &mut Scope) -> Outcome<H> {
        if self.effect_depth > MAX_EFFECT_DEPTH {
            scope.is_abandoned = true;
            let message = "directives start one another without end";
            return Err(Problem::error("limit", message, scope.place(read.located())).into());
        }
        self.note_hooks_in(&effect);
        let offset = read.variables.len() as u32;
        let own = read.replaced_by(effect.map_vars(&mut |var| Term::var(offset + var.0)));
        let module = scope.module.clone();
        match own.term.functor() {
            Some(("$directive", [_])) => self.directive(own.located().arg(0), &own, &module, scope),
            _ if is_for_loader(&own.term) => self.directive(own.located(), &own, &module, scope),
            _ => {
                let (goals, moment) = (&[own.located()], Moment::Load);
                let directive =
                    Directive { goals, read: &own, moment, context: Term::nil(), is_effect: true };
                self.host.directive(directive, &Scope { module: USER.into(), ..scope.clone() })
            }
        }
    }

    /// The problem of a goal that `what` has run, and that ended in `error`.
    pub(super) fn stopped(&self, what: &str, error: &Error, place: Place) -> Box<Problem> {
        let is_memory = |ball: &Term| {
            ball.args().first().and_then(Term::name).is_some_and(|name| name == "resource_error")
        };
        let mut problem = match error {
            Error::StepLimit => {
                Problem::error("limit", format!("{what} does not end within its budget"), place)
            }
            Error::Uncaught(ball) if is_memory(ball) => {
                Problem::error("limit", format!("{what} needs too much memory"), place)
            }
            Error::System(reason) => Problem::error(
                "expansion",
                format!("{what} cannot run in the compiler: {reason}"),
                place,
            )
            .help("do that when the program runs, in `initialization/1`"),
            _ => Problem::error("expansion", format!("{what} has stopped: {error}"), place),
        };
        if let Error::Uncaught(ball) = error {
            problem.ball = Some(ball.clone());
        }
        problem
    }

    /// Takes in the terms that a term stands for.
    pub(super) fn expand_and_add(&mut self, read: &ReadTerm, scope: &mut Scope) -> Outcome<H> {
        if !self.may_expand(&read.term) {
            return self.add(read, scope);
        }
        let hooks = [TERM_HOOK, GOAL_HOOK].map(|name| [2, 4].map(|arity| (name.into(), arity)));
        self.add_generated("$expansions", &read.term, hooks.as_flattened(), read, scope)
    }

    /// Takes in the terms that the library's `generator(Input, Terms)` gives.
    pub(super) fn add_generated(
        &mut self,
        generator: &str,
        input: &Term,
        hooks: &[Key],
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        let count = read.variables.len() as u32;
        let goal = Term::compound(generator, [input.clone(), Term::var(count)]);
        let template = Term::list((0..=count).map(Term::var));
        let answer = self.solve(goal, &template, hooks, read, scope).map_err(|error| {
            let problem =
                self.stopped("the expansion of this term", &error, scope.place(read.located()));
            scope.is_abandoned |= problem.code == "limit";
            problem
        })?;
        let values = answer.as_ref().and_then(Term::as_list).unwrap_or_default();
        let Some((terms, values)) = values.split_last() else { return self.add(read, scope) };
        for term in terms.list_parts().0 {
            // A variable of the source keeps its number, and so its name.
            let mut numbers: rustc_hash::FxHashMap<Var, u32> = (0..)
                .zip(values)
                .filter_map(|(number, value)| Some((value.as_var()?, number)))
                .collect();
            let mut fresh = count..;
            let term = term.map_vars(&mut |var| {
                Term::var(*numbers.entry(var).or_insert_with(|| fresh.next().unwrap_or(0)))
            });
            let outcome = if term == read.term {
                self.add(read, scope)
            } else {
                self.add(&read.replaced_by(term), scope)
            };
            self.report(outcome);
        }
        Ok(())
    }
}
