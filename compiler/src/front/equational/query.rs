//! The goal of `-g` and the term of `--eval`.

use super::{Source, sequents};
use crate::front::lint::suggest;
use crate::front::prolog::{Sentence, variables_of};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
pub use crate::ir::equational::cluster::FIXED;
use crate::ir::equational::cluster::{ClusterGoal, algorithm_a, equation};
use crate::ir::equational::sorts;
use crate::ir::equational::system::{Rule, System, with_args};
use crate::ir::horn::{Goal, PredicateKey, Query, Variables};
use crate::ir::source::Sources;
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Term, Var};

/// The name of the goal that gives its second argument each value of its first.
pub const EVALUATE: &str = "$evaluate";

/// What the user asks of a program.
#[derive(Clone, Debug)]
pub struct Question {
    /// The goal. Its output is the value of the term, or holds the variables that are shown.
    pub goal: ClusterGoal,
    /// The names of the variables that are shown, in the order of the output's arguments.
    pub shown: Variables,
    /// The goal for the Horn program. For a term it is [`EVALUATE`], with one variable.
    pub query: Query,
    /// The goal as equations, whose constructors may add to the program's sorts. `None` if it
    /// has fixed variables, which belong to no closed sort.
    pub(crate) uses: Option<Vec<Rule>>,
}

impl Question {
    /// The goal that `text` spells. All its variables are inferred, with a star or without, and a
    /// call among the arguments of an atom is evaluated first.
    ///
    /// # Errors
    /// The text is not a cluster of the program's predicates.
    pub fn goal(text: &str, source: &Source, sources: &mut Sources) -> Result<Self, Diagnostic> {
        let operators = sequents::with_star(source.clusters.operators.clone());
        let sentence = Sentence::goal(text, &operators, sources)?;
        let (at, mut variables) = (sentence.read.located(), variables_of(&sentence.read));
        let at = if matches!(at.term.functor(), Some(("?-", [_]))) { at.arg(0) } else { at };
        let is_shown = |var: &Var| variables.name(*var).is_some_and(|name| !name.starts_with('_'));
        let shown: Vec<Var> = (0..variables.count() as u32).map(Var).filter(is_shown).collect();
        let names = shown.iter().map(|var| variables.name(*var).cloned()).collect();
        let (mut atoms, mut uses) = (Vec::new(), Vec::new());
        let written = sequents::cluster(&sentence, at)?.0;
        let query = horn_query(written.clone(), variables.clone(), sentence.span(at));
        for (atom, span) in written {
            source.check_predicate(&atom, span)?;
            let sides = equation(&atom).map(|(call, result)| (call, result.clone()));
            uses.extend(
                sides.map(|(call, result)| Rule::new(call, result, variables.clone(), span)),
            );
            let args = atom.args().iter().map(|arg| match source.system() {
                Some(system) => algorithm_a(system, arg, &mut variables, &mut atoms),
                None => arg.clone(),
            });
            let atom = with_args(&atom, args);
            atoms.push(atom);
        }
        let goal = ClusterGoal::showing(atoms, &shown);
        Ok(Question { goal, shown: Variables { names }, query, uses: Some(uses) })
    }

    /// The goal for the term that `text` spells. Its variables are fixed, and become [`FIXED`] terms.
    ///
    /// # Errors
    /// The text is not a term.
    pub fn term(
        text: &str,
        system: &System,
        sources: &mut Sources,
    ) -> Result<Self, Vec<Diagnostic>> {
        let sentence =
            Sentence::goal(text, &system.operators, sources).map_err(|error| vec![error])?;
        let (term, variables) = (&sentence.read.term, variables_of(&sentence.read));
        let fixed = term.map_vars(&mut |var| {
            let name = variables.name(var).cloned().unwrap_or_else(|| format!("_{}", var.0).into());
            Term::compound(FIXED, [Term::Atom(name)])
        });
        let result = Term::var(variables.count() as u32);
        let span = sentence.span(sentence.read.located());
        let uses = vec![Rule::new(term.clone(), result, variables, span)];
        sorts::check(system, &uses)?;
        let goal = ClusterGoal::evaluating(system, &fixed);
        let atoms = vec![(Term::compound(EVALUATE, [fixed, Term::var(0)]), span)];
        let query = horn_query(atoms, Variables { names: vec![Some("Value".into())] }, span);
        Ok(Question {
            goal,
            shown: Variables::default(),
            query,
            uses: term.is_ground().then_some(uses),
        })
    }

    /// Whether this is a term with variables.
    pub fn has_fixed_variables(&self) -> bool {
        self.uses.is_none()
    }
}

/// The code of the error for a goal that calls a predefined predicate.
pub const PROLOG_GOAL: &str = "not-a-cluster";

fn horn_query(atoms: Vec<(Term, Span)>, variables: Variables, span: Span) -> Query {
    let goal = Goal::and(atoms.into_iter().map(|(atom, span)| Goal::call(atom, span)), span);
    Query { goal, variables }
}

impl Source {
    /// The rules, unless this is a cluster program that comes from none.
    pub fn system(&self) -> Option<&System> {
        self.equations.as_ref().ok().map(|(system, _)| system)
    }

    fn check_predicate(&self, atom: &Term, span: Span) -> Result<(), Diagnostic> {
        let functions = self.system().into_iter().flat_map(|system| system.functions.keys());
        let declared = functions.map(|own| PredicateKey::new(own.name.clone(), own.arity + 1));
        let used = self.clusters.atoms().filter_map(|(atom, _)| PredicateKey::of(atom));
        let known: indexmap::IndexSet<PredicateKey> = declared.chain(used).collect();
        let Some(key) = PredicateKey::of(atom).filter(|key| !known.contains(key)) else {
            return Ok(());
        };
        let lacks_result = known.contains(&PredicateKey::new(key.name.clone(), key.arity + 1));
        if !lacks_result && catalog::provider(&key.name, key.arity).is_some() {
            let message = format!("{} is Prolog's, so it cannot be in a cluster", brief(&key));
            return Err(Diagnostic::error(PROLOG_GOAL, message).at(span, ""));
        }
        let help = match lacks_result {
            true => Some("add an argument for the result, or use `run --eval`".into()),
            false => suggest(&key, known.iter()),
        };
        let message = format!("the program has no predicate {}", brief(&key));
        Err(Diagnostic { help, ..Diagnostic::error("undefined-predicate", message).at(span, "") })
    }
}
