//! The directives that change how the rest of a file reads: operators and flags.

use super::{Host, Loader, Outcome, Problem, Scope};
use crate::catalog::flags;
use crate::machine::namespace::{OperatorDefinition, USER, operator_goal};
use crate::syntax::{
    Atom, DoubleQuotes, Located, OperatorError, Operators, ReadTerm, Specifier, Term,
};

/// What a term `op(Priority, Specifier, Names)` of `file` defines, each with the module that
/// qualifies its name.
pub fn operator_definitions(
    at: Located,
    file: u32,
) -> Result<Vec<(Option<Atom>, OperatorDefinition)>, Box<Problem>> {
    let malformed = |at, expected| Problem::malformed(at, expected, file);
    let bad_priority = || malformed(at.arg(0), "a priority from 0 to 1200");
    let &Term::Int(priority) = at.arg(0).term else { return Err(bad_priority()) };
    let specifier = at.arg(1).term.as_atom().and_then(Specifier::from_name);
    let specifier =
        specifier.ok_or_else(|| malformed(at.arg(1), "xfx, xfy, yfx, fx, fy, xf or yf"))?;
    let mut definitions = Vec::new();
    let mut pending = vec![(None, at.arg(2))];
    while let Some((module, name)) = pending.pop() {
        match (name.term.functor(), name.as_list()) {
            (Some((":", [Term::Atom(module), _])), _) => {
                pending.push((Some(module.clone()), name.arg(1)))
            }
            (_, Some(names)) => {
                pending.extend(names.into_iter().rev().map(|name| (module.clone(), name)))
            }
            (Some((text, [])), _) => {
                Operators::new().define(priority, specifier, text).map_err(
                    |error| match error {
                        OperatorError::Priority => bad_priority(),
                        _ => malformed(name, "a name that can be such an operator"),
                    },
                )?;
                definitions.push((module, (priority, specifier, text.into())));
            }
            _ => return Err(malformed(name, "an atom")),
        }
    }
    Ok(definitions)
}

impl<H: Host> Loader<'_, H> {
    pub(super) fn operators_for(&mut self, scope: &Scope) -> Operators {
        let mut operators = self.host.namespace().operators_of(&scope.module);
        if let Some(value) = &scope.back_quotes {
            operators.set_flag("back_quotes", value);
        }
        operators
    }

    /// Whether what a module says about reading also holds for the running program.
    fn is_global(module: &str, scope: &Scope) -> bool {
        module == USER || scope.is_root && module == scope.module
    }

    /// Defines an operator in a module, and says whether the running program must too.
    pub(super) fn define_operator(
        &mut self,
        module: &str,
        definition: &OperatorDefinition,
        scope: &Scope,
    ) -> bool {
        let (priority, specifier, name) = definition;
        self.operators = None;
        match module {
            USER | "system" => {
                _ = self.host.namespace().operators.define(*priority, *specifier, name)
            }
            _ => self.host.namespace().module(module).operators.push(definition.clone()),
        }
        module == "system" || Self::is_global(module, scope)
    }

    /// Gives the scope's module operators that another exports.
    pub(super) fn import_operators(
        &mut self,
        definitions: &[OperatorDefinition],
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H> {
        for definition in definitions {
            let (priority, specifier, name) = definition;
            let known =
                self.host.namespace().operators_of(&scope.module).get(name, specifier.fixity());
            let is_new = known.is_none_or(|own| {
                i64::from(own.priority) != *priority || own.specifier != *specifier
            });
            if is_new && self.define_operator(&scope.module.clone(), definition, scope) {
                self.run_later(operator_goal(definition), read, scope)?;
            }
        }
        Ok(())
    }

    /// `op/3`. Says whether nothing is left for the running program to do.
    pub(super) fn operator_directive(
        &mut self,
        at: Located,
        read: &ReadTerm,
        module: &Atom,
        scope: &mut Scope,
    ) -> Outcome<H, bool> {
        let definitions = operator_definitions(at, scope.file)?;
        let is_plain =
            definitions.iter().all(|(own, _)| own.is_none()) && Self::is_global(module, scope);
        for (own, definition) in definitions {
            if self.define_operator(own.as_ref().unwrap_or(module), &definition, scope) && !is_plain
            {
                self.run_later(operator_goal(&definition), read, scope)?;
            }
        }
        Ok(!is_plain)
    }

    /// `set_prolog_flag/2`. Says whether nothing is left for the running program to do.
    pub(super) fn flag_directive(
        &mut self,
        at: Located,
        read: &ReadTerm,
        scope: &mut Scope,
    ) -> Outcome<H, bool> {
        let Some(flag) = at.arg(0).term.as_atom() else { return Ok(false) };
        let Some(choices) = flags::choices(flag) else {
            let is_new = !flags::is_inert(flag) && !flags::FIXED.contains(&flag);
            if is_new {
                let args = at.term.args().iter().cloned().chain([Term::nil()]);
                self.run_later(Term::compound("create_prolog_flag", args), read, scope)?;
            }
            return Ok(is_new);
        };
        let value = match at.arg(1).term.as_atom() {
            Some(value) if choices.contains(&value) => value,
            // Every file is decoded by what it holds.
            Some(_) if flag == "encoding" => return Ok(true),
            _ if choices.len() == 1 => {
                let message = format!("the flag {flag} can only be {}", choices[0]);
                return Err(Problem::error("unsupported", message, scope.place(at)).into());
            }
            _ => {
                return Err(Problem::malformed(
                    at.arg(1),
                    &format!("one of {}", choices.join(", ")),
                    scope.file,
                )
                .into());
            }
        };
        self.operators = None;
        match flag {
            "double_quotes" => {
                scope.read_options.double_quotes =
                    DoubleQuotes::from_name(value).unwrap_or_default()
            }
            "back_quotes" => scope.back_quotes = Some(value.into()),
            "unknown" if scope.module != USER => {
                self.host.namespace().module(&scope.module).fails_if_unknown = value != "error";
            }
            "iso" => {
                self.host.namespace().operators.set_flag(flag, value);
                if value == "true" && scope.read_options.double_quotes == DoubleQuotes::String {
                    scope.read_options.double_quotes = DoubleQuotes::Codes;
                }
                return Ok(false);
            }
            _ => return Ok(false),
        }
        Ok(!Self::is_global(&scope.module, scope))
    }
}
