//! The directives that are goals. Most are kept for run time; one that decides how the rest is
//! read also runs now.

use super::footprint::Footprint;
use super::{Builder, Outcome, variables_of};
use crate::ir::diagnostic::{FileId, Span};
use crate::ir::horn::meta::{Use, uses};
use crate::ir::horn::{Directive, Goal, Moment, PredicateKey, Query};
use hornpipe_runtime::loading::{self, Scope, qualified};
use hornpipe_runtime::syntax::{Term, deep};

/// The names in `op(1150, fx, [function, type])`, which makes our directives read in any Prolog.
fn shim_names(goal: &Term) -> Option<Vec<&Term>> {
    let ("op", [Term::Int(1150), kind, names]) = goal.functor()? else { return None };
    let names = names.as_list().unwrap_or_else(|| vec![names]);
    let is_ours = |name: &&Term| matches!(name.as_atom(), Some("function" | "type"));
    (kind.as_atom() == Some("fx") && names.iter().all(is_ours)).then_some(names)
}

/// A goal that gives at run time what `prolog_load_context/2` gives here.
fn with_load_context(goal: &Term, context: &Term) -> Term {
    let value_of =
        |key: &Term| context.list_parts().0.into_iter().find(|pair| pair.args()[0] == *key);
    match goal.functor() {
        Some(("prolog_load_context", [key, value])) if let Some(pair) = value_of(key) => {
            Term::compound("=", [value.clone(), pair.args()[1].clone()])
        }
        Some((name, args @ [_, ..])) if !goal.is_ground() => {
            Term::compound(name, args.iter().map(|arg| deep(|| with_load_context(arg, context))))
        }
        _ => goal.clone(),
    }
}

fn is_reader_setting(effect: &Term) -> bool {
    matches!(effect.functor(), Some(("op", [_, _, _]) | ("set_prolog_flag", [_, _])))
}

/// Whether a directive's own text imports a file.
fn imports(goal: &Term) -> bool {
    const IMPORTS: [&str; 4] = ["use_module", "ensure_loaded", "load_files", "reexport"];
    let is_import =
        |(_, own): &(_, Use)| matches!(own, Use::Call(key) if IMPORTS.contains(&key.name.as_str()));
    uses(goal, &|_| false).iter().any(is_import)
}

impl Builder<'_> {
    pub(super) fn goal_directive(
        &mut self,
        directive: &loading::Directive,
        scope: &Scope,
    ) -> Outcome {
        let mut goals = Vec::new();
        for &at in directive.goals {
            match shim_names(at.term) {
                Some(names) => {
                    self.state.shims.extend(names.into_iter().filter_map(Term::name).cloned())
                }
                None => goals.push(Goal::from_located(at, FileId(scope.file))?),
            }
        }
        let (Some(first), Some(last)) = (goals.first(), goals.last()) else { return Ok(()) };
        let whole = Span { end: last.span.end, ..first.span };
        let mut goal = Goal::and(goals, whole);
        goal.update_calls(&mut |call| *call = with_load_context(call, &directive.context));
        let moment = match directive.moment {
            hornpipe_runtime::Moment::Load => Moment::Load,
            hornpipe_runtime::Moment::Initialization => Moment::Initialization,
            hornpipe_runtime::Moment::Main => Moment::Main,
        };
        let kept =
            Directive { query: Query { goal, variables: variables_of(directive.read) }, moment };
        match moment {
            Moment::Load if directive.is_effect => self.keep_effect(kept, scope),
            Moment::Load => self.keep_or_run(kept, &directive.context, scope),
            Moment::Initialization if !scope.is_root => {
                self.state.waiting.push((scope.owner, self.state.directives.len()));
                self.state.directives.push((scope.module.clone(), kept));
            }
            _ => self.state.directives.push((scope.module.clone(), kept)),
        }
        Ok(())
    }

    /// Keeps a change that an expansion has made, unless it takes back an earlier one.
    fn keep_effect(&mut self, effect: Directive, scope: &Scope) {
        let undone = match effect.query.goal.to_term().functor() {
            Some(("retract", [clause])) => {
                self.state.sandbox.fresh_assertions.remove(&plain(clause))
            }
            Some(("assertz" | "asserta", [clause])) => {
                self.state
                    .sandbox
                    .fresh_assertions
                    .insert(plain(clause), self.state.directives.len());
                None
            }
            _ => None,
        };
        match undone {
            Some(index) => self.declare_in_place_of(index),
            None => self.state.directives.push((scope.module.clone(), effect)),
        }
    }

    /// Replaces the directive that asserts a fact by one that declares its predicate.
    fn declare_in_place_of(&mut self, index: usize) {
        let goal = &mut self.state.directives[index].1.query.goal;
        let (call, span) = (goal.to_term(), goal.span);
        *goal = Goal::truth(span);
        let (module, head) = match plain(&call.args()[0]).functor() {
            Some((":", [Term::Atom(module), head])) => (module.clone(), head.clone()),
            _ => (loading::USER.into(), plain(&call.args()[0])),
        };
        let head = if let Some((":-", [head, _])) = head.functor() { head } else { &head };
        if let Some(key) = PredicateKey::of(head) {
            self.definition((module, key), span).predicate.dynamic = true;
        }
    }

    fn keep_or_run(&mut self, directive: Directive, context: &Term, scope: &Scope) {
        let (goal, place) =
            (qualified(&scope.module, directive.query.goal.to_term()), directive.query.goal.span);
        if directive.is_setting() && directive.query.goal.vars().next().is_none() {
            self.state.sandbox.add_goal(goal, place, None);
            return self.state.directives.push((scope.module.clone(), directive));
        }
        self.state.sandbox.fresh_assertions.clear();
        let footprint = Footprint::of(&self.state, &goal.args()[1], &[]);
        let is_import = imports(&goal.args()[1]);
        if !is_import && !footprint.reads.contains(&PredicateKey::new("op", 3)) {
            self.state.sandbox.add_goal(goal, place, Some(footprint));
            return self.state.directives.push((scope.module.clone(), directive));
        }
        let enter = Term::compound("$set_load_context", [context.clone()]);
        let outcome = self.solve_in_sandbox(&Term::compound(",", [enter, goal]), &Term::nil(), &[]);
        let effects = &mut self.state.sandbox.effects;
        // Its effects can stand for it if they are all that it has done.
        let is_done = matches!(outcome, Ok(Some(_)))
            && (is_import || effects.iter().all(is_reader_setting) && !footprint.calls_undefined);
        if !is_done {
            effects.retain(is_reader_setting);
            self.diagnostics
                .extend(outcome.err().and_then(|error| super::sandbox::cut_short(&error, place)));
            self.state.directives.push((scope.module.clone(), directive));
        }
    }

    /// Makes the `initialization/1` goals of a file that another has loaded run here.
    pub(super) fn end_initialization(&mut self, scope: &Scope) {
        for (_, index) in
            self.state.waiting.extract_if(.., |(file, _)| *file == scope.file).collect::<Vec<_>>()
        {
            let (module, waiting) = &mut self.state.directives[index];
            let (module, span) = (module.clone(), waiting.query.goal.span);
            let due = Directive { moment: Moment::Load, ..waiting.clone() };
            // What stays says that the program has such goals, so that `main/0` is not called.
            waiting.query.goal = Goal::truth(span);
            let goal = qualified(&module, due.query.goal.to_term());
            let footprint = Footprint::of(&self.state, &goal.args()[1], &[]);
            self.state.sandbox.add_goal(goal, span, Some(footprint));
            self.state.directives.push((module, due));
        }
    }
}

/// A clause with only its innermost module, and none for `user`.
fn plain(mut clause: &Term) -> Term {
    let mut module = loading::USER;
    while let Some((":", [Term::Atom(name), inner])) = clause.functor() {
        (module, clause) = (name, inner);
    }
    if module == loading::USER { clause.clone() } else { qualified(module, clause.clone()) }
}
