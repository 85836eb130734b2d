//! Clauses and grammar rules, and the faults that one of them can have by itself.

use super::{Builder, Definition, Outcome, Qualified, span, variables_of};
use crate::ir::diagnostic::{Diagnostic, FileId, Span, brief};
use crate::ir::horn::{Clause, Goal, GoalKind, PredicateKey, Variables};
use hornpipe_runtime::catalog::{self, Provider};
use hornpipe_runtime::loading::{self, Rule, Scope};
use hornpipe_runtime::syntax::grammar::{self, GrammarError};
use hornpipe_runtime::syntax::{Located, ReadTerm, Term, deep};
use std::mem;

/// The most arguments that a predicate may have.
pub const MAX_ARITY: usize = 1024;

impl Builder<'_> {
    pub(super) fn clause(&mut self, rule: &Rule, scope: &Scope) -> Outcome {
        let (at, mut variables) = (rule.at, variables_of(rule.read));
        let is_rule = matches!(at.term.functor(), Some((":-" | "-->", [_, _])));
        let span = span(scope, if is_rule { at.arg(0) } else { at });
        let (mut head, body) = match at.term.functor() {
            Some((":-", [head, _])) => (head.clone(), Goal::from_located(at.arg(1), span.file)?),
            Some(("-->", [_, _])) => grammar_rule(at, &mut variables, scope)?,
            Some(("=", [Term::Var(left), Term::Var(right)])) if left == right => {
                let note = Diagnostic::note(
                    "redefined-system",
                    "this clause says what (=)/2 does, and is left out",
                );
                self.diagnostics.push(note.at(span, ""));
                return Ok(());
            }
            _ => (at.term.clone(), Goal::truth(span)),
        };
        let mut module = rule.context.clone();
        while let Some((":", [Term::Atom(name), inner])) = head.functor() {
            (module, head) = (name.clone(), inner.clone());
        }
        let name = (module, definable(&head, span)?);
        let comments =
            if rule.is_last_resort { Vec::new() } else { mem::take(&mut self.state.comments) };
        self.add(name, rule, Clause { head, body, variables, span, comments }, scope);
        self.state.sandbox.add_clause(&rule.context, at.term);
        Ok(())
    }

    /// The definition of `name`, which is first mentioned at `span` if it is new.
    pub(super) fn definition(&mut self, name: Qualified, span: Span) -> &mut Definition {
        let state = &mut self.state;
        state.definitions.entry(name).or_insert_with_key(|name| {
            state.namespace.define(&name.0, &super::key_of(&name.1));
            state.sandbox.declare(name);
            // Any file may add to a hook, and a directive may add a folder to search.
            let is_hook = loading::is_hook(&name.1.name) && name.0 == loading::USER;
            let mut definition = Definition { multifile: is_hook, ..Definition::default() };
            definition.predicate.dynamic = is_hook && !name.1.name.ends_with("expansion");
            definition.predicate.span = span;
            definition.history.since = state.directives.len();
            definition
        })
    }

    fn add(&mut self, name: Qualified, rule: &Rule, clause: Clause, scope: &Scope) {
        let known = self.state.definitions.get_index_of(&name);
        let index = known.unwrap_or_else(|| {
            self.definition(name.clone(), clause.span);
            self.state.definitions.len() - 1
        });
        let definition = &mut self.state.definitions[index];
        let is_adjacent =
            rule.is_last_resort || self.state.last_defined.replace(index) == Some(index);
        let (predicate, arrivals) = (&mut definition.predicate, &mut definition.history.arrivals);
        let is_open = definition.multifile || predicate.dynamic;
        if let Some(previous) = predicate.clauses.last().filter(|_| !is_open) {
            if definition.owner != scope.owner {
                self.diagnostics.push(redefined(&name.1, clause.span, previous.span));
                predicate.clauses.clear();
                definition.contexts.clear();
                arrivals.clear();
                self.state.sandbox.clear(&name);
            } else if !(is_adjacent
                || definition.discontiguous
                || scope.unchecked.contains(&"discontiguous"))
            {
                self.diagnostics.push(scattered(&name.1, clause.span, previous.span));
            }
        }
        if predicate.clauses.is_empty() {
            predicate.span = clause.span;
        }
        let with_the_others = arrivals.last().copied().filter(|_| rule.is_last_resort);
        arrivals.push(with_the_others.unwrap_or(self.state.directives.len()));
        predicate.clauses.push(clause);
        definition.contexts.push(rule.context.clone());
        definition.owner = scope.owner;
    }
}

/// The warning for the variables that occur only once in a term of `file`, if there are any.
pub(super) fn singletons(read: &ReadTerm, file: FileId) -> Option<Diagnostic> {
    let mut singletons = read.variables.iter().filter_map(|variable| {
        let name = variable.name.as_ref().filter(|name| !name.starts_with('_'))?;
        let span = Span::new(file, variable.span.clone());
        (variable.occurrences == 1).then(|| (brief(name), span))
    });
    let shown: Vec<(String, Span)> = singletons.by_ref().take(8).collect();
    let (first, _) = shown.first()?;
    let names: Vec<&str> = shown.iter().map(|(name, _)| name.as_str()).collect();
    let plural = if names.len() > 1 { "s" } else { "" };
    let more = if singletons.next().is_some() { " and more" } else { "" };
    let message = format!("singleton variable{plural} {}{more}", names.join(", "));
    let warning = Diagnostic::warning("singleton-variable", message)
        .help(format!("if that is meant, write `_` or `_{first}`"));
    Some(shown.iter().fold(warning, |warning, (_, span)| warning.at(*span, "used once")))
}

fn redefined(key: &PredicateKey, span: Span, previous: Span) -> Diagnostic {
    Diagnostic::warning("redefined-predicate", format!("{key} replaces that of another file"))
        .at(span, "")
        .at(previous, "these clauses are dropped")
        .help(format!("to keep both, declare `:- multifile {key}.`"))
}

fn scattered(key: &PredicateKey, span: Span, previous: Span) -> Diagnostic {
    Diagnostic::warning("discontiguous-clauses", format!("the clauses of {key} are not together"))
        .at(span, "")
        .at(previous, "the clause before it")
        .help(format!("move it, or declare `:- discontiguous {key}.`"))
}

/// The predicate that a clause with this head defines, if a program may define it.
fn definable(head: &Term, span: Span) -> Outcome<PredicateKey> {
    let Some(key) = PredicateKey::of(head).filter(|_| head.as_cons().is_none()) else {
        let what = if head.as_var().is_some() { "a variable".into() } else { brief(head) };
        let message = format!("{what} cannot be the head of a clause");
        return Err(Diagnostic::error("not-callable", message).at(span, ""));
    };
    check_definable(&key, span).map(|()| key)
}

/// Refuses to define or declare a system predicate or one with too many arguments.
pub(crate) fn check_definable(key: &PredicateKey, span: Span) -> Outcome {
    if key.arity > MAX_ARITY {
        let message = format!("{} has more than {MAX_ARITY} arguments", brief(key));
        return Err(Diagnostic::error("limit", message).at(span, ""));
    }
    if catalog::provider(&key.name, key.arity) != Some(Provider::System) {
        return Ok(());
    }
    let help = match key.name.as_str() {
        "," | ";" | "->" | "!" => "does the line before end in a full stop that should be a comma?",
        _ => "give your predicate another name",
    };
    let message = format!("{key} is built in and cannot be redefined");
    Err(Diagnostic::error("redefined-system", message).at(span, "").help(help))
}

fn grammar_rule(rule: Located, variables: &mut Variables, scope: &Scope) -> Outcome<(Term, Goal)> {
    let first_new = variables.count();
    let mut next_var = first_new as u32;
    let translated = grammar::translate_rule(rule.arg(0).term, rule.arg(1).term, &mut next_var);
    let clause = translated.map_err(|error| {
        let message = match error {
            GrammarError::Unbound => "a variable cannot be the head of a grammar rule".into(),
            GrammarError::NotCallable(term) => format!("`{}` is not a non-terminal", brief(term)),
            GrammarError::NotList(term) => format!("`{}` is not a list of terminals", brief(term)),
        };
        Diagnostic::error("malformed-grammar-rule", message).at(span(scope, rule), "")
    })?;
    variables.names.resize(next_var as usize, None);
    let head = clause.args()[0].clone();
    let mut body = Goal::from_term(&clause.args()[1], span(scope, rule.arg(1)))?;
    place_calls(&mut body, &mut &leaves(rule.arg(1))[..], scope);
    let lists = head.vars().chain(body.vars()).filter(|var| var.index() >= first_new);
    let rest = head.args().last().and_then(Term::as_var);
    let lists = crate::ir::logic::distinct_vars(lists.filter(|var| Some(*var) != rest));
    for (number, var) in lists.iter().enumerate() {
        variables.names[var.index()] = Some(format!("S{number}").into());
    }
    if let Some(rest) = rest.filter(|rest| rest.index() >= first_new) {
        variables.names[rest.index()] = Some("S".into());
    }
    Ok((head, body))
}

/// The non-terminals and the goals within `{}` of a grammar body, in source order.
fn leaves(body: Located) -> Vec<Located> {
    let mut leaves = Vec::new();
    let mut pending = vec![body];
    while let Some(next) = pending.pop() {
        match next.term.functor() {
            Some(("," | ";" | "|" | "->" | "*->", [_, _]) | ("\\+" | "{}", [_])) => {
                pending.extend(next.args().rev());
            }
            Some(("!" | "true" | "fail" | "false" | "[]" | "{}", []) | ("=" | "[|]", [_, _])) => {}
            Some(_) => leaves.push(next),
            None => {}
        }
    }
    leaves
}

/// Gives each call of a translated grammar body the place of the item that it came from.
fn place_calls(goal: &mut Goal, leaves: &mut &[Located], scope: &Scope) {
    if let GoalKind::Call(call) = &goal.kind
        && let Some(index) = leaves.iter().take(4).position(|leaf| leaf.term.name() == call.name())
    {
        goal.span = span(scope, leaves[index]);
        *leaves = &leaves[index + 1..];
    }
    for child in goal.children_mut() {
        deep(|| place_calls(child, leaves, scope));
    }
}
