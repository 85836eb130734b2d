//! The `function` and `type` directives of Hanus's `pl2curry`.

use super::{Builder, Outcome, span, variables_of};
use crate::front::lint::{MAX_SUGGESTIONS, suggest};
use crate::ir::diagnostic::{Diagnostic, FileId, Span, brief};
use crate::ir::horn::{Clause, FunctionDirective, PredicateKey, TypeDeclaration};
use crate::ir::logic::distinct_vars;
use hornpipe_runtime::loading::{Problem, Scope, USER};
use hornpipe_runtime::syntax::{Located, ReadTerm, Term};
use rustc_hash::FxHashSet;
use std::mem;

fn malformed(at: Located, expected: &str, scope: &Scope) -> Diagnostic {
    Problem::malformed(at, expected, scope.file).into()
}

/// The members of a list or of a comma-separated sequence.
fn members(at: Located) -> Vec<Located> {
    at.as_list().unwrap_or_else(|| at.operands(","))
}

/// Whether `clauses` are just `function(_).`, which makes the directive succeed in any Prolog.
fn is_shim(clauses: &[Clause]) -> bool {
    let is_open_fact =
        |clause: &Clause| clause.body.is_true() && matches!(clause.head.args(), [Term::Var(_)]);
    !clauses.is_empty() && clauses.iter().all(is_open_fact)
}

fn contradiction(message: String, span: Span, earlier: Span) -> Diagnostic {
    Diagnostic::error("contradictory-directive", message).at(span, "").at(earlier, "declared here")
}

impl Builder<'_> {
    /// Handles `function(...)` or `type(...)`, unless it is a call of the user's own predicate.
    pub(super) fn function_or_type(
        &mut self,
        at: Located,
        read: &ReadTerm,
        scope: &Scope,
    ) -> Outcome<bool> {
        let name = at.term.name().cloned().unwrap_or_default();
        let own =
            self.state.definitions.get(&(scope.module.clone(), PredicateKey::new(name.clone(), 1)));
        let is_users = own.is_some_and(|own| !is_shim(&own.predicate.clauses));
        let outcome = match name.as_str() {
            "type" => type_declaration(at.arg(0), read, FileId(scope.file))
                .map(|own| self.state.types.push(own)),
            _ => members(at.arg(0)).into_iter().try_for_each(|item| self.function(item, scope)),
        };
        match outcome {
            Err(error) if is_users && error.code == "malformed-directive" => Ok(false),
            _ => {
                self.state.shims.insert(name);
                outcome.map(|()| true)
            }
        }
    }

    fn function(&mut self, at: Located, scope: &Scope) -> Outcome {
        let (indicator, positions) = match at.term.functor() {
            Some((":", [_, _])) => (at.arg(0), Some(at.arg(1))),
            _ => (at, None),
        };
        let key = PredicateKey::from_indicator(indicator.term).ok_or_else(|| {
            malformed(indicator, "Name/Arity", scope).help("write `:- function p/3: [1,2].`")
        })?;
        let results = match (positions, key.arity) {
            (Some(positions), _) => result_positions(positions, &key, scope)?,
            (None, 0) => return Err(malformed(indicator, "a predicate with an argument", scope)),
            (None, arity) => vec![arity - 1],
        };
        let span = span(scope, at);
        let directive = FunctionDirective { results: results.clone(), span };
        let first =
            self.state.functions.entry((scope.module.clone(), key.clone())).or_insert(directive);
        if first.results != results {
            let message = format!("{key} already has other result positions");
            return Err(contradiction(message, span, first.span));
        }
        Ok(())
    }

    /// Once all is read: gives each predicate its declarations, and drops the shims.
    pub(super) fn attach_declarations(&mut self) {
        self.check_types_are_distinct();
        let is_whole = self.state.error_count == 0;
        for (name, directive) in mem::take(&mut self.state.functions) {
            if let Some(definition) = self.state.definitions.get_mut(&name) {
                definition.predicate.function = Some(directive);
            } else if is_whole {
                let message = format!("{} is declared a function but is not defined", name.1);
                let error =
                    Diagnostic::error("malformed-directive", message).at(directive.span, "");
                let help = suggest(&name.1, self.state.definitions.keys().map(|(_, key)| key));
                self.record(Diagnostic { help, ..error });
            }
        }
        self.attach_modes();
        for name in mem::take(&mut self.state.shims) {
            self.drop_shim(&PredicateKey::new(name, 1));
        }
        // A predicate that is only declared exists, and fails.
        for definition in self.state.definitions.values_mut() {
            definition.predicate.dynamic |= definition.predicate.clauses.is_empty();
        }
    }

    fn attach_modes(&mut self) {
        for (context, mode) in mem::take(&mut self.state.modes) {
            let name = (mode.module.unwrap_or(context), mode.key);
            match self.state.definitions.get_mut(&name) {
                Some(definition) if mode.is_plain => definition.predicate.modes.push(mode.comment),
                Some(_) => self.state.added_modes.push((name, mode.comment)),
                None if mode.is_evident && self.state.error_count == 0 => {
                    let message = format!("this mode line is ignored: {} is not defined", name.1);
                    let note = Diagnostic::note("mode-line", message).at(mode.comment.span, "");
                    let known = self.state.definitions.keys().map(|(_, key)| key);
                    let is_early = self.diagnostics.len() < MAX_SUGGESTIONS;
                    let help = is_early.then(|| suggest(&name.1, known)).flatten();
                    self.record(Diagnostic { help, ..note });
                }
                None => {}
            }
        }
    }

    fn drop_shim(&mut self, key: &PredicateKey) {
        let definitions = &mut self.state.definitions;
        let is_called = || {
            let clauses = definitions.values().flat_map(|definition| &definition.predicate.clauses);
            let mut calls = clauses.flat_map(|clause| clause.body.calls());
            calls.any(|(call, _)| PredicateKey::of(call).as_ref() == Some(key))
        };
        let shim = definitions.get(&(USER.into(), key.clone()));
        if shim.is_some_and(|shim| is_shim(&shim.predicate.clauses)) && !is_called() {
            definitions.shift_remove(&(USER.into(), key.clone()));
            self.state.namespace.module(USER).own.remove(&super::key_of(key));
        }
    }

    fn check_types_are_distinct(&mut self) {
        let mut declared = rustc_hash::FxHashMap::default();
        for declaration in &self.state.types {
            if let Some(earlier) = declared.insert(declaration.head.name(), declaration.span) {
                let name = declaration.head.name().map(brief).unwrap_or_default();
                let message = format!("the type {name} is declared twice");
                self.diagnostics.push(contradiction(message, declaration.span, earlier));
            }
        }
    }
}

/// The declaration that the argument of a `type` directive in `file` spells.
pub(crate) fn type_declaration(
    at: Located,
    read: &ReadTerm,
    file: FileId,
) -> Outcome<TypeDeclaration> {
    let scope = &Scope::of_file(file.0);
    let mut alternatives = at.operands(";");
    let equation = alternatives.remove(0);
    let Some(("=", [head, _])) = equation.term.functor() else {
        return Err(malformed(equation, "Name = Constructor ; ...", scope));
    };
    alternatives.splice(0..0, equation.arg(1).operands(";"));
    let parameters = distinct_vars(head.args().iter().filter_map(Term::as_var));
    if head.name().is_none() || parameters.len() != head.args().len() {
        return Err(malformed(equation.arg(0), "a name applied to distinct variables", scope));
    }
    let mut seen = FxHashSet::default();
    for constructor in &alternatives {
        let term = constructor.term;
        let is_type = |part: &Term| part.name().is_some() || part.as_var().is_some();
        if !term.is_number() && (term.name().is_none() || !term.subterms().all(is_type)) {
            return Err(malformed(*constructor, "a constructor applied to types", scope));
        }
        let fault = match term.vars().find(|var| !parameters.contains(var)) {
            Some(var) => {
                let name = read.variables[var.index()].name.as_deref().unwrap_or("_");
                format!("{} is not a parameter of the type", brief(name))
            }
            None if seen.insert(PredicateKey::of(term)) => continue,
            None => "the type has this constructor twice".into(),
        };
        return Err(
            Diagnostic::error("malformed-directive", fault).at(span(scope, *constructor), "")
        );
    }
    Ok(TypeDeclaration {
        head: head.clone(),
        constructors: alternatives.iter().map(|at| at.term.clone()).collect(),
        variables: variables_of(read),
        span: span(scope, at),
    })
}

/// The ascending positions, counted from 0, that `[1,3]` or `3` names.
fn result_positions(at: Located, key: &PredicateKey, scope: &Scope) -> Outcome<Vec<usize>> {
    let mut results = Vec::new();
    for item in at.as_list().unwrap_or_else(|| vec![at]) {
        let position = match item.term {
            Term::Int(position) if (1..=key.arity as i64).contains(position) => *position as usize,
            _ => {
                let expected = format!("an argument position of {key}, from 1 to {}", key.arity);
                return Err(malformed(item, &expected, scope));
            }
        };
        if results.contains(&(position - 1)) {
            return Err(malformed(item, "each position only once", scope));
        }
        results.push(position - 1);
    }
    results.sort_unstable();
    Ok(results)
}
