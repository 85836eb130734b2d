//! Merging the modules into one program, with the table that a running program needs of them.

use super::names::Names;
use super::order::History;
use super::resolve::Resolver;
use super::{Qualified, State, key_of};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::{Clause, Directive, Goal, Moment, Program, Query, Variables};
use hornpipe_runtime::catalog::Role;
use hornpipe_runtime::loading::{Origin, USER};
use hornpipe_runtime::syntax::{Term, Var};
use std::mem;

/// Finds the meta-predicates that do nothing with their goals but call them. Their callers pass
/// flat closures, which every target can compile. The others get `Module:Goal`, as declared.
pub(super) fn find_only_calling(names: &mut Names, state: &State) {
    if names.keeps_goals() {
        return;
    }
    let has_modules = names.namespace.modules.values().any(|module| module.is_declared);
    for module in names.namespace.modules.values_mut() {
        module.only_calling = module.meta.keys().cloned().collect();
    }
    loop {
        let only_calls = |name: &Qualified, clause: &Clause, roles: &[Role]| {
            let mut goals =
                clause.head.args().iter().zip(roles).filter(|(_, role)| **role != Role::Plain);
            if !has_modules {
                // With one module, only a head that asks for it can tell the difference.
                return !goals.any(|(arg, _)| matches!(arg.functor(), Some((":", [_, _]))));
            }
            let called = Resolver::called_variables(names, &clause.body, &name.0);
            let count = |vars: &mut dyn Iterator<Item = Var>, var: Var| {
                vars.filter(|own| *own == var).count()
            };
            goals.all(|(arg, role)| {
                arg.as_var().filter(|_| *role != Role::Module).is_some_and(|var| {
                    count(&mut clause.head.vars().chain(clause.body.vars()), var)
                        == 1 + count(&mut called.iter().copied(), var)
                })
            })
        };
        let inspecting = state.definitions.iter().find(|(name, definition)| {
            let (module, key) = (&names.namespace.modules[&name.0], key_of(&name.1));
            module.only_calling.contains(&key)
                && !definition
                    .predicate
                    .clauses
                    .iter()
                    .all(|clause| only_calls(name, clause, &module.meta[&key]))
        });
        let Some(((module, key), _)) = inspecting else { return };
        names.namespace.module(module).only_calling.remove(&key_of(key));
    }
}

/// The program with flat names, and the history of each of its predicates.
pub(super) fn flatten(
    state: &mut State,
    names: &Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Program, Vec<History>) {
    let mut program = Program {
        types: mem::take(&mut state.types),
        header: mem::take(&mut state.header),
        ..Program::default()
    };
    let is_flat = !names.has_modules && names.keeps_goals();
    let mut histories = Vec::with_capacity(state.definitions.len());
    program.predicates.reserve(state.definitions.len());
    for (name, mut definition) in mem::take(&mut state.definitions) {
        let renamed = if is_flat { None } else { names.key(&name) };
        let key = renamed.unwrap_or_else(|| name.1.clone());
        let clauses = definition.predicate.clauses.iter_mut().zip(definition.contexts);
        for (clause, context) in clauses.filter(|_| !is_flat) {
            if key.name != name.1.name {
                clause.head = Term::compound(key.name.clone(), clause.head.args().iter().cloned());
            }
            // A transparent predicate leaves what it computes to its caller's module.
            let settled = if definition.transparent {
                clause.body.vars().collect()
            } else {
                names.goal_parameters(&name, clause)
            };
            diagnostics
                .extend(Resolver::new(names, settled).goal(&mut clause.body, &context).err());
        }
        program.predicates.insert(key, definition.predicate);
        histories.push(definition.history);
    }
    for (context, mut directive) in mem::take(&mut state.directives) {
        diagnostics.extend(
            Resolver::new(names, Vec::new()).goal(&mut directive.query.goal, &context).err(),
        );
        program.directives.push(directive);
    }
    (program, histories)
}

/// The directives that describe the modules, unless the program needs none.
pub(super) fn module_table(names: &Names) -> Vec<Directive> {
    if names.keeps_goals() {
        return Vec::new();
    }
    let mut modules: Vec<_> = names.namespace.modules.clone().into_iter().collect();
    modules.sort_by_key(|(name, _)| name == USER);
    for (name, module) in &mut modules {
        module.imports.retain(|key, origin| {
            *origin != Origin::Library(key.clone()) || name != USER && names.hides(key)
        });
        if name == USER {
            module.own.retain(|key, _| module.meta.contains_key(key));
        }
    }
    let is_needed = modules.iter().any(|(name, module)| {
        name != USER || !module.imports.is_empty() || module.only_calling.len() < module.meta.len()
    });
    let directives = modules.into_iter().filter(|_| is_needed).map(|(name, module)| {
        let goal = Goal::call(
            Term::compound("$module", [Term::Atom(name), module.to_term()]),
            Span::default(),
        );
        Directive { query: Query { goal, variables: Variables::default() }, moment: Moment::Load }
    });
    directives.collect()
}
