//! The flat name of each module's predicates.
//!
//! A predicate keeps its name unless that is taken, and then becomes `module_name`. A module sees
//! its own predicates, then its imports, then what `user` sees.

use super::{Qualified, State, key_of};
use crate::ir::horn::meta::{Qualifier, Use, uses};
use crate::ir::horn::{Clause, Goal, PredicateKey};
use hornpipe_runtime::catalog::{self, Role};
use hornpipe_runtime::loading::{Key, Namespace, Origin, USER};
use hornpipe_runtime::syntax::{Atom, Term, Var};
use rustc_hash::FxHashSet;

/// What each module's names have become.
#[derive(Debug, Default)]
pub(super) struct Names {
    pub namespace: Namespace,
    /// Whether a module may get predicates at run time that its text does not mention.
    pub is_open: bool,
    /// Whether the program has several modules, or names one in a goal.
    pub has_modules: bool,
    /// The modules in which some goal means something else than in the flat name space.
    contextual: FxHashSet<Atom>,
    pub transparent: FxHashSet<(Atom, Key)>,
}

/// Every use of a predicate, with the module that it is made in, if that is known.
fn all_uses(state: &State) -> Vec<(Option<Atom>, Use)> {
    let bodies = state.definitions.values().flat_map(|definition| {
        definition
            .contexts
            .iter()
            .zip(definition.predicate.clauses.iter().map(|clause| &clause.body))
    });
    let directives = state.directives.iter().map(|(module, run)| (module, &run.query.goal));
    let mut found = Vec::new();
    for (module, goal) in bodies.chain(directives) {
        let is_defined = |key: &PredicateKey| {
            matches!(lookup(&state.namespace, module, &key_of(key)), Some(Origin::Module(..)))
        };
        let own = Goal::calls(goal).flat_map(|(call, _)| uses(call, &is_defined));
        found.extend(own.map(|(qualifier, own)| match qualifier {
            Qualifier::None => (Some(module.clone()), own),
            Qualifier::Named(named) => (Some(named), own),
            Qualifier::Unknown => (None, own),
        }));
    }
    found
}

fn lookup(namespace: &Namespace, module: &str, key: &Key) -> Option<Origin> {
    namespace.lookup(module, key).or_else(|| namespace.local(USER, key))
}

impl Names {
    /// The names for what has been loaded. It may take the name space out of `state`.
    pub fn choose(state: &mut State) -> Names {
        let transparent = state.definitions.iter().filter(|(_, own)| own.transparent);
        let transparent =
            transparent.map(|((module, key), _)| (module.clone(), key_of(key))).collect();
        let mut names = Names { transparent, ..Names::default() };
        let is_qualified =
            |call: &Term| call.subterms().any(|part| matches!(part.functor(), Some((":", [_, _]))));
        let directives = state.directives.iter().map(|(_, run)| &run.query.goal);
        let bodies = state
            .definitions
            .values()
            .flat_map(|own| &own.predicate.clauses)
            .map(|clause| &clause.body);
        names.has_modules = state.namespace.modules.len() > 1
            || bodies.chain(directives).flat_map(Goal::calls).any(|(call, _)| is_qualified(call));
        if names.has_modules {
            names.namespace = state.namespace.clone();
            names.assign(state);
        } else {
            names.namespace = std::mem::take(&mut state.namespace);
        }
        names
    }

    /// The predicate that `key` means in `module`, unless it is predefined or undefined.
    pub fn lookup(&self, module: &str, key: &Key) -> Option<Origin> {
        lookup(&self.namespace, module, key)
    }

    /// Whether a goal that names no module stays as it is.
    pub fn keeps_goals(&self) -> bool {
        let modules = &self.namespace.modules;
        modules.len() <= 1
            && modules.values().all(|user| user.meta.is_empty() && user.imports.is_empty())
    }

    /// The name and arity of a defined predicate in the merged program.
    pub fn key(&self, (module, key): &Qualified) -> Option<PredicateKey> {
        Some(PredicateKey::new(self.namespace.flat_name(module, &key_of(key))?.clone(), key.arity))
    }

    /// Whether the flat name space has a predicate of the program in place of a predefined one.
    pub fn hides(&self, key: &Key) -> bool {
        self.namespace.local(USER, key).is_some_and(|origin| origin != Origin::Library(key.clone()))
    }

    /// Whether a goal that is built in this module needs to say so.
    pub fn is_contextual(&self, module: &str) -> bool {
        module != USER && (self.is_open || self.contextual.contains(module))
    }

    /// Gives each module the predicates that it asserts, and gives the keys that nothing defines.
    fn add_asserted(&mut self, state: &State, all: &mut Vec<(Atom, Key)>) -> FxHashSet<Key> {
        let (mut called, mut mentioned) = (FxHashSet::default(), Vec::new());
        for (module, own) in all_uses(state) {
            let (module, key) = match (module, &own) {
                (module, Use::UnknownUpdate) => {
                    self.is_open |= module.is_none_or(|module| module != USER);
                    continue;
                }
                (
                    Some(module),
                    Use::Call(key) | Use::Add(key) | Use::Remove(key) | Use::Inspect(key),
                ) => (module, key_of(key)),
                _ => continue,
            };
            let is_local = matches!(self.namespace.local(&module, &key), Some(Origin::Module(..)));
            let is_system = catalog::provider(&key.0, key.1) == Some(catalog::Provider::System);
            match (own, self.lookup(&module, &key)) {
                _ if is_local || is_system => {}
                (Use::Call(_), _) => _ = called.insert((module.clone(), key.clone())),
                // As in SWI-Prolog, a module imports an inherited predicate by calling it.
                (Use::Add(_) | Use::Remove(_), Some(origin @ Origin::Module(..)))
                    if called.contains(&(module.clone(), key.clone())) =>
                {
                    self.namespace.module(&module).imports.insert(key.clone(), origin);
                }
                (Use::Add(_), _) => {
                    self.namespace.define(&module, &key);
                    all.push((module.clone(), key.clone()));
                }
                _ => {}
            }
            mentioned.push((module, key));
        }
        mentioned
            .into_iter()
            .filter(|(module, key)| self.lookup(module, key).is_none())
            .map(|(_, key)| key)
            .collect()
    }

    /// Picks the flat names: first for what `user` sees, then for the rest.
    fn assign(&mut self, state: &State) {
        let mut all: Vec<(Atom, Key)> =
            state.definitions.keys().map(|(module, key)| (module.clone(), key_of(key))).collect();
        let mut taken = self.add_asserted(state, &mut all);
        let user = self.namespace.module(USER);
        taken.extend(user.own.keys().chain(user.imports.keys()).cloned());
        let is_predefined = |key: &Key| catalog::provider(&key.0, key.1).is_some();
        let mut clashing = Vec::new();
        for (module, key) in all {
            let is_public = self.namespace.local(USER, &key)
                == Some(Origin::Module(module.clone(), key.clone()));
            if is_public || !is_predefined(&key) && taken.insert(key.clone()) {
                self.namespace.module(&module).own.insert(key.clone(), key.0);
            } else {
                clashing.push((module, key));
            }
        }
        for (module, key) in clashing {
            let mut flat: Key = (format!("{module}_{}", key.0).into(), key.1);
            while is_predefined(&flat) || !taken.insert(flat.clone()) {
                flat.0 = format!("{}_", flat.0).into();
            }
            self.namespace.module(&module).own.insert(key, flat.0);
        }
        let differs = |module: &str, key: &Key| match self.namespace.local(module, key) {
            Some(Origin::Module(home, there)) => {
                self.namespace.flat_name(&home, &there) != Some(&key.0)
            }
            Some(Origin::Library(there)) => there != *key || self.hides(key),
            None => false,
        };
        let is_contextual = |name: &&Atom| {
            self.namespace.ancestry(name).any(|(name, own)| {
                own.fails_if_unknown
                    || own.own.keys().chain(own.imports.keys()).any(|key| differs(name, key))
            })
        };
        self.contextual = self.namespace.modules.keys().filter(is_contextual).cloned().collect();
    }

    /// The variables of a clause's head that hold goals of its caller.
    pub fn goal_parameters(&self, (module, key): &Qualified, clause: &Clause) -> Vec<Var> {
        let roles = self.namespace.roles(module, &key_of(key)).unwrap_or_default();
        let args = clause.head.args().iter().zip(roles);
        args.filter(|(_, role)| **role != Role::Plain).filter_map(|(arg, _)| arg.as_var()).collect()
    }
}
