//! What the builder does with each thing that the loader finds.

use super::clauses::{check_definable, singletons};
use super::{Builder, MAX_ERRORS, Outcome, span, span_of};
use crate::front::files::read_source;
use crate::front::{syntax_errors, unsupported};
use crate::ir::diagnostic::{Diagnostic, FileId};
use crate::ir::horn::{Directive, Goal, Moment, PredicateKey, Query, Variables};
use hornpipe_runtime::Error;
use hornpipe_runtime::loading::{self, Declaration, Host, Key, Namespace, Place, Rule, Scope};
use hornpipe_runtime::syntax::{Atom, Located, ReadTerm, SyntaxError, Term, is_alphanumeric};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

impl Host for Builder<'_> {
    type Error = Diagnostic;

    fn namespace(&mut self) -> &mut Namespace {
        &mut self.state.namespace
    }

    fn modules_changed(&mut self, _module: &Atom) {
        self.state.sandbox.has_old_modules = true;
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        self.files.identify(path)
    }

    fn open(&mut self, path: &Path, wanted_at: Option<Place>) -> Outcome<(u32, Arc<str>)> {
        let placed = |error: Diagnostic| match wanted_at.filter(|_| error.labels.is_empty()) {
            Some(place) => error.at(span_of(place), ""),
            None => error,
        };
        let file =
            read_source(path, self.files, self.sources, &mut self.diagnostics).map_err(placed)?;
        self.state.progress.insert(file.0, (None, self.diagnostics.len()));
        Ok((file.0, self.sources.get(file).map_or("", |file| &file.text).into()))
    }

    fn close(&mut self, scope: &Scope, text: &str) {
        self.diagnostics.extend(self.state.singletons.take());
        self.state.is_cut_short |= scope.is_abandoned;
        self.end_initialization(scope);
        let (_, first) = self.state.progress.remove(&scope.file).unwrap_or_default();
        if self.diagnostics[first..].iter().any(Diagnostic::is_error)
            && let Some(diagnostic) = syntax_errors::perl_script(text, FileId(scope.file))
        {
            self.diagnostics.truncate(first);
            self.state.is_cut_short = true;
            self.record(diagnostic);
        }
    }

    fn reloads(&self) -> bool {
        false
    }

    fn library(&mut self, name: &str, import: Term, is_provided: bool, place: Place) -> Outcome {
        let span = span_of(place);
        // SWI-Prolog finds the libraries by itself that are not in a folder, but for constraints.
        let is_kept = matches!(name, "clpfd" | "clpz" | "dif" | "when" | "freeze" | "tabling");
        if !is_provided || is_kept || name.contains('/') {
            let import = if is_provided {
                Term::compound("use_module", [import.args()[0].clone()])
            } else {
                import
            };
            if !self.state.foreign_imports.iter().any(|known| known.query.goal.to_term() == import)
            {
                let variables = Variables {
                    names: vec![None; import.vars().map(|var| var.index() + 1).max().unwrap_or(0)],
                };
                let query = Query { goal: Goal::call(import, span), variables };
                self.state.foreign_imports.push(Directive { query, moment: Moment::Load });
            }
        }
        match (!is_provided).then(|| unsupported::missing_library(name, span)) {
            Some(error) if error.is_error() => return Err(error),
            warning => self.diagnostics.extend(warning),
        }
        Ok(())
    }

    fn report(&mut self, error: Diagnostic) {
        self.record(error);
    }

    fn syntax_error(&mut self, error: &SyntaxError, scope: &Scope) {
        self.record(syntax_errors::syntax_diagnostic(error, FileId(scope.file)));
    }

    fn has_had_enough(&mut self, place: Place) -> bool {
        self.diagnostics.extend(self.state.singletons.take());
        let is_enough = self.state.error_count >= MAX_ERRORS;
        if is_enough {
            let message = format!("stopped reading after {MAX_ERRORS} errors");
            self.diagnostics.push(Diagnostic::note("limit", message).at(span_of(place), ""));
        }
        is_enough
    }

    /// Records the names that may head a clause of `text`. A missing full stop joins clauses, so
    /// these are the first name and all that begin a line.
    fn unread(&mut self, text: &str) {
        self.state.singletons = None;
        let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('%');
        let mut lines = text.lines().filter(is_code);
        for line in lines.next().map(str::trim_start).into_iter().chain(lines) {
            let name = match line.strip_prefix('\'') {
                Some(quoted) => quoted.split('\'').next(),
                None => line.split(|c| !is_alphanumeric(c)).next(),
            };
            self.state.unread.extend(name.map(Into::into));
        }
    }

    fn read(
        &mut self,
        read: Option<&ReadTerm>,
        comments: &[Range<usize>],
        text: &str,
        scope: &Scope,
    ) {
        let (end, _) = self.state.progress.entry(scope.file).or_default();
        let previous_end = std::mem::replace(end, read.map(|read| read.span.end));
        self.take_comments(
            text,
            comments,
            previous_end,
            read.map_or(text.len(), |read| read.span.start),
            scope,
        );
        let clause = read.filter(|read| !matches!(read.term.functor(), Some((":-" | "?-", [_]))));
        let checked = clause.filter(|_| !scope.unchecked.contains(&"singleton"));
        self.state.singletons = checked.and_then(|read| singletons(read, FileId(scope.file)));
    }

    fn rule(&mut self, rule: Rule, scope: &Scope) -> Outcome {
        self.clause(&rule, scope)
    }

    fn declare(
        &mut self,
        module: &Atom,
        (name, arity): Key,
        what: Declaration,
        place: Place,
    ) -> Outcome {
        let (key, span) = (PredicateKey::new(name, arity), span_of(place));
        check_definable(&key, span)?;
        let definition = self.definition((module.clone(), key), span);
        match what {
            Declaration::Dynamic => definition.predicate.dynamic = true,
            Declaration::Discontiguous => definition.discontiguous = true,
            Declaration::Multifile => definition.multifile = true,
            Declaration::Transparent => definition.transparent = true,
        }
        Ok(())
    }

    fn extension(&mut self, at: Located, read: &ReadTerm, scope: &Scope) -> Outcome<bool> {
        match at.term.functor() {
            Some(("function" | "type", [_])) => self.function_or_type(at, read, scope),
            Some(("rewrite", [indicator, Term::Atom(form)]))
                if let Some(key) = PredicateKey::from_indicator(indicator)
                    && matches!(form.as_str(), "if" | "iff") =>
            {
                self.state.rewrite_forms.push((key, form == "iff", span(scope, at)));
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn directive(&mut self, directive: loading::Directive, scope: &Scope) -> Outcome {
        self.goal_directive(&directive, scope)
    }

    fn solve(
        &mut self,
        goal: &Term,
        template: &Term,
        hooks: &[Key],
    ) -> Result<Option<Term>, Error> {
        self.solve_in_sandbox(goal, template, hooks)
    }

    fn effects(&mut self) -> Vec<Term> {
        std::mem::take(&mut self.state.sandbox.effects)
    }
}
