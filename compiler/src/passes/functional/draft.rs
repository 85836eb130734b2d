//! A module before it is settled what to do about the predicates that narrowing cannot express.

use super::{Module, Options, Plan, Role, lower};
use crate::analysis::Origin;
use crate::ir::diagnostic::Diagnostic;
use crate::ir::functional::Function;
use crate::ir::horn::{Program, Query};

pub struct Draft {
    pub plan: Plan,
    functions: Vec<Function>,
    /// In the order of their predicates.
    refusals: Vec<(usize, Diagnostic)>,
    /// For each predicate, whether it is refused or calls one that is.
    pub lost: Vec<bool>,
    /// For each predicate, whether another route has a function for it.
    is_elsewhere: Vec<bool>,
    /// Whether the goal runs on another route.
    has_other_goal: bool,
}

/// Transforms `program`, and `query` as the function `main`. There is no module if one of the
/// diagnostics is an error.
pub fn translate(
    program: Program,
    query: Option<&Query>,
    options: &Options,
) -> (Option<Module>, Vec<Diagnostic>) {
    match Plan::new(program, query, options).map(Draft::new) {
        Ok(draft) if draft.is_refused() => {
            (None, draft.refusals.into_iter().map(|(_, error)| error).collect())
        }
        Ok(draft) => {
            let (module, diagnostics) = draft.finish();
            (Some(module), diagnostics)
        }
        Err(errors) => (None, errors),
    }
}

impl Draft {
    pub fn new(mut plan: Plan) -> Draft {
        let mut refusals = std::mem::take(&mut plan.refusals);
        let functions = lower::functions(&plan, &mut refusals);
        refusals
            .sort_by_key(|(index, error)| (*index, error.labels.first().map(|label| label.span)));
        refusals.dedup();
        let lost = plan.graph.reaching(|n| refusals.binary_search_by_key(&n, |own| own.0).is_ok());
        let is_elsewhere = vec![false; lost.len()];
        Draft { plan, functions, refusals, lost, is_elsewhere, has_other_goal: false }
    }

    pub fn is_complete(&self) -> bool {
        self.refusals.is_empty()
    }

    fn main(&self) -> Option<usize> {
        self.plan.roles.iter().position(|&role| role == Role::Main)
    }

    /// Whether narrowing alone gives no module for the whole program.
    pub fn is_refused(&self) -> bool {
        let loses_goal = self.main().is_some_and(|main| self.lost[main]);
        !self.is_complete() && (loses_goal || !self.plan.options.skip_untranslatable)
    }

    fn refusal(&self, index: usize) -> Option<&Diagnostic> {
        let first = self.refusals.partition_point(|(refused, _)| *refused < index);
        self.refusals.get(first).filter(|own| own.0 == index).map(|own| &own.1)
    }

    /// The refusal of a predicate, or of one that it leads to.
    fn cause(&self, index: usize) -> Option<&Diagnostic> {
        self.refusal(index).or_else(|| {
            let reached = self.plan.graph.reachable([index]);
            self.refusals.iter().find(|own| reached[own.0]).map(|own| &own.1)
        })
    }

    /// Why a predicate is lost.
    pub fn reason(&self, index: usize) -> Option<&str> {
        let own = self.refusal(index).map(|error| error.message.as_str());
        own.or(self.lost[index].then_some("it calls what narrowing cannot express"))
    }

    /// Adds to the other route's `error` why narrowing would not do either.
    pub fn with_cause(&self, index: usize, error: Diagnostic) -> Diagnostic {
        let help = error.help.clone().map_or(String::new(), |help| format!("{help}; or "));
        let help = match help.contains("--to rust") {
            true => format!("{help}leave it out with `--skip-untranslatable`"),
            false => format!("{help}use `--to rust`, or leave it out with `--skip-untranslatable`"),
        };
        let cause =
            self.cause(index).and_then(|own| Some((own.labels.first()?.span, &own.message)));
        match cause.filter(|(span, _)| error.labels.iter().all(|label| label.span != *span)) {
            Some((span, message)) => error.at(span, format!("narrowing will not do: {message}")),
            None => error,
        }
        .help(help)
    }

    /// Takes over what another draft of the same program has lost.
    pub fn inherit(&mut self, other: &Draft) {
        self.lost.clone_from(&other.lost);
        self.refusals.clone_from(&other.refusals);
    }

    /// Keeps only some predicates. Another route has those in `taken`, and has `refused` others.
    pub fn hand_over(
        &mut self,
        kept: &[bool],
        taken: &[usize],
        refused: Vec<(usize, Diagnostic)>,
        has_goal: bool,
    ) {
        self.lost = kept.iter().map(|is_kept| !is_kept).collect();
        taken.iter().for_each(|&index| self.is_elsewhere[index] = true);
        (self.refusals, self.has_other_goal) = (refused, has_goal);
    }

    /// The module without the predicates that are lost, and the remarks on it.
    pub fn finish(mut self) -> (Module, Vec<Diagnostic>) {
        self.functions.retain(|function| !self.lost[function.callee.predicate]);
        let is_users = |n: usize| matches!(self.plan.roles[n], Role::User | Role::HigherOrder);
        let is_called =
            |n: usize| self.plan.roles[n] == Role::HigherOrder && self.refusal(n).is_none();
        let is_skipped =
            |&n: &usize| self.lost[n] && is_users(n) && !self.is_elsewhere[n] && !is_called(n);
        let skipped: Vec<usize> = (0..self.lost.len()).filter(is_skipped).collect();
        // What a goal does not reach is no loss to it.
        let reported = if self.plan.options.skip_untranslatable { &skipped[..] } else { &[] };
        let mut diagnostics: Vec<_> = reported.iter().map(|&n| self.left_out(n)).collect();
        diagnostics.extend(self.warnings());
        let skipped = skipped.into_iter().map(|n| self.plan.key(n).clone()).collect();
        (Module { plan: self.plan, functions: self.functions, skipped }, diagnostics)
    }

    fn left_out(&self, index: usize) -> Diagnostic {
        let own = self.refusal(index);
        let other = if self.has_other_goal {
            "the goal does not need it"
        } else {
            "it calls what cannot be translated"
        };
        let reason = own.map_or(other, |error| &error.message);
        let warning = Diagnostic::warning(
            "skipped",
            format!("{} is left out: {reason}", self.plan.key(index)),
        );
        match own {
            Some(error) => Diagnostic { labels: error.labels.clone(), ..warning },
            None => warning.at(self.plan.program.predicates[index].span, ""),
        }
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let (plan, mut warnings) = (&self.plan, Vec::new());
        for (index, (key, predicate)) in plan.program.predicates.iter().enumerate() {
            let results = &plan.results[index];
            if let Some(directive) = &predicate.function
                && results.origin == Origin::Directive
                && directive.results != results.positions
                && !self.is_elsewhere[index]
            {
                let message = format!("{key} tests an argument that is declared as its result");
                let warning = Diagnostic::warning("tested-result", message);
                warnings.push(warning.at(directive.span, "that argument stays an input"));
            }
            for span in plan.collects(index).filter(|_| !self.lost[index] && !self.has_other_goal) {
                let message = "in Curry, the order of this list is the system's and not Prolog's";
                warnings.push(Diagnostic::warning("answer-order", message).at(span, ""));
            }
        }
        for directive in plan.program.directives.iter().filter(|own| !own.is_setting()) {
            let warning = Diagnostic::warning("directive", "a Curry module runs no directives");
            let warning = warning.at(directive.query.goal.span, "this is left out");
            warnings.push(warning.help("give the goal with `-g`"));
        }
        warnings
    }
}
