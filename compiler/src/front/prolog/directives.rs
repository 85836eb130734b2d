//! Directives: the declarations take effect now, and any other goal is kept for run time.

use super::clauses::check_definable;
use super::{Definition, Loader, Outcome, Scope, variables_of};
use crate::front::unsupported;
use crate::ir::diagnostic::{Diagnostic, brief};
use crate::ir::horn::{Directive, Goal, MetaArgument, Moment, PredicateKey, Query};
use hornpipe_runtime::syntax::{
    DoubleQuotes, Located, OperatorError, Operators, ReadTerm, Specifier, Term,
};

/// The error for a directive whose part `at` is not the `expected` thing.
pub(super) fn malformed(at: Located, expected: &str, scope: &Scope) -> Diagnostic {
    let found = if at.term.as_var().is_some() { "a variable".into() } else { brief(at.term) };
    Diagnostic::error("malformed-directive", format!("expected {expected}, found {found}"))
        .at(scope.span(at), "")
}

/// The members of a list or of a comma-separated sequence.
pub(super) fn members(at: Located) -> Vec<Located> {
    at.as_list().unwrap_or_else(|| at.operands(","))
}

impl Loader<'_> {
    pub(super) fn directive(&mut self, read: &ReadTerm, scope: &mut Scope) -> Outcome {
        let whole = read.located().arg(0);
        let mut goals = Vec::new();
        for part in whole.operands(",") {
            if !self.declaration(part, read, scope)? {
                goals.push(Goal::from_located(part, scope.file)?);
            }
        }
        if !goals.is_empty() {
            self.keep(Goal::and(goals, scope.span(whole)), Moment::Load, read, scope);
        }
        Ok(())
    }

    pub(super) fn keep(&mut self, goal: Goal, moment: Moment, read: &ReadTerm, scope: &Scope) {
        let query = Query { goal, variables: variables_of(read) };
        self.state.directives.push((scope.module, Directive { query, moment }));
    }

    /// Does what `at` declares, and says whether that leaves nothing for run time.
    fn declaration(&mut self, at: Located, read: &ReadTerm, scope: &mut Scope) -> Outcome<bool> {
        let Some((name, args)) = at.term.functor() else { return Ok(false) };
        match (name, args) {
            ("op", [_, _, _]) => return self.operator_directive(at, scope),
            ("set_prolog_flag", [flag, _]) if flag.as_atom() == Some("double_quotes") => {
                let value = args[1].as_atom().and_then(DoubleQuotes::from_name);
                self.state.read_options.double_quotes = value
                    .ok_or_else(|| malformed(at.arg(1), "codes, chars, atom or string", scope))?;
                return Ok(false);
            }
            ("set_prolog_flag", [Term::Atom(flag), Term::Atom(value)]) => {
                self.state.operators.set_flag(flag, value);
                return Ok(false);
            }
            ("function" | "type", [_]) => return self.function_or_type(at, read, scope),
            ("rewrite", [indicator, Term::Atom(form)])
                if let Some(key) = PredicateKey::from_indicator(indicator)
                    && matches!(form.as_str(), "if" | "iff") =>
            {
                self.state.rewrite_forms.push((key, form == "iff", scope.span(at)));
            }
            ("dynamic", [_]) => self.declare(at.arg(0), scope, |d| d.predicate.dynamic = true)?,
            ("discontiguous", [_]) => self.declare(at.arg(0), scope, |d| d.discontiguous = true)?,
            ("multifile", [_]) => self.declare(at.arg(0), scope, |d| d.multifile = true)?,
            ("meta_predicate", [_]) => self.meta_predicates(at.arg(0), scope)?,
            ("initialization", [_] | [_, _]) => self.initialization(at, read, scope)?,
            ("module", [_, _]) => self.module_header(at, read, scope)?,
            ("include", [_]) => self.include_directive(at.arg(0), scope)?,
            ("ensure_loaded" | "consult", [_]) => self.load_directive(at, scope)?,
            ("use_module" | "reexport" | "autoload", [_] | [_, _]) | ("[|]", [_, _]) => {
                self.load_directive(at, scope)?;
            }
            ("style_check", [_]) => style_check(at.arg(0), scope),
            ("encoding" | "public" | "mode" | "det" | "license" | "volatile", [_]) => {}
            ("module_transparent" | "table" | "thread_local", [_]) => {
                let key = PredicateKey::new(name, 1);
                let feature = unsupported::feature_of_call(&key).unwrap_or("transparent modules");
                return Err(unsupported::refuse(format!("`:- {name}`"), feature, scope.span(at)));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn operator_directive(&mut self, at: Located, scope: &Scope) -> Outcome<bool> {
        if at.term.is_ground() {
            define_operators(&mut self.state.operators, at, scope)?;
        }
        let is_shim_name = |name: Located| matches!(name.term.as_atom(), Some("function" | "type"));
        let names = members(at.arg(2));
        let is_shim = at.arg(0).term == &Term::Int(1150)
            && at.arg(1).term.as_atom() == Some("fx")
            && names.iter().copied().all(is_shim_name);
        if is_shim {
            self.state.shims.extend(names.iter().filter_map(|name| name.term.name().cloned()));
        }
        Ok(is_shim)
    }

    fn declare(&mut self, list: Located, scope: &Scope, mark: fn(&mut Definition)) -> Outcome {
        let (module, list) = self.strip_module(list, scope.module);
        for item in members(list) {
            let (module, item) = self.strip_module(item, module);
            let key = PredicateKey::from_indicator(item.term)
                .ok_or_else(|| malformed(item, "Name/Arity", scope))?;
            check_definable(&key, scope.span(item))?;
            mark(self.definition((module, key), scope.span(item)));
        }
        Ok(())
    }

    fn meta_predicates(&mut self, list: Located, scope: &Scope) -> Outcome {
        for item in members(list) {
            let (module, head) = self.strip_module(item, scope.module);
            let key =
                PredicateKey::of(head.term).ok_or_else(|| malformed(head, "a head", scope))?;
            let role = |mark: &Term| match mark {
                Term::Int(extra @ 0..=9) => MetaArgument::Goal(*extra as usize),
                Term::Atom(mark) if mark == "^" => MetaArgument::Existential,
                Term::Atom(mark) if mark == "//" => MetaArgument::Grammar,
                _ => MetaArgument::Plain,
            };
            let roles = head.term.args().iter().map(role).collect();
            self.state.meta_predicates.insert((module, key), roles);
        }
        Ok(())
    }

    fn initialization(&mut self, at: Located, read: &ReadTerm, scope: &Scope) -> Outcome {
        let moment = match at.term.args().get(1).map(Term::as_atom) {
            None | Some(Some("after_load" | "program")) => Moment::Initialization,
            Some(Some("main")) => Moment::Main,
            Some(Some("now")) => Moment::Load,
            _ => return Err(malformed(at.arg(1), "main, now, after_load or program", scope)),
        };
        self.keep(Goal::from_located(at.arg(0), scope.file)?, moment, read, scope);
        Ok(())
    }
}

/// Applies the term `op(Priority, Specifier, Names)` to `operators`.
pub(super) fn define_operators(operators: &mut Operators, at: Located, scope: &Scope) -> Outcome {
    let bad_priority = || malformed(at.arg(0), "a priority from 0 to 1200", scope);
    let Term::Int(priority) = at.arg(0).term else { return Err(bad_priority()) };
    let specifier = at.arg(1).term.as_atom().and_then(Specifier::from_name);
    let specifier =
        specifier.ok_or_else(|| malformed(at.arg(1), "xfx, xfy, yfx, fx, fy, xf or yf", scope))?;
    for mut name in at.arg(2).as_list().unwrap_or_else(|| vec![at.arg(2)]) {
        if let Some((":", [_, _])) = name.term.functor() {
            name = name.arg(1);
        }
        let text = name.term.as_atom().ok_or_else(|| malformed(name, "an atom", scope))?;
        operators.define(*priority, specifier, text).map_err(|error| match error {
            OperatorError::Priority => bad_priority(),
            _ => malformed(name, "a name that can be such an operator", scope),
        })?;
    }
    Ok(())
}

fn style_check(list: Located, scope: &mut Scope) {
    for item in members(list) {
        let Some((sign, [style])) = item.term.functor() else { continue };
        let known = ["singleton", "discontiguous"].into_iter();
        for style in known.filter(|name| style.as_atom() == Some(name)) {
            if sign == "-" {
                scope.unchecked.insert(style);
            } else {
                scope.unchecked.remove(style);
            }
        }
    }
}
