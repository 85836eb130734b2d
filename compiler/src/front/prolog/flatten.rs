//! Merging the modules into one name space.
//!
//! A predicate keeps its name unless that is taken, and then becomes `module_name`. Calls are
//! renamed to match, also inside the goal arguments of meta-predicates, and `Module:Goal` is
//! resolved. A module sees its own predicates, then its imports, then those of `user`.

use super::{Module, ModuleId, Outcome, Qualified, State, USER};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::meta::references;
use crate::ir::horn::{
    Goal, GoalKind, MetaArgument, PredicateKey, Program, Reference, extend_closure, meta_arguments,
};
use hornpipe_runtime::catalog;
use hornpipe_runtime::syntax::{Atom, Term, deep};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// What each module's names have become.
#[derive(Debug)]
pub(super) struct Names {
    modules: IndexMap<Atom, Module, FxBuildHasher>,
    meta_predicates: FxHashMap<Qualified, Vec<MetaArgument>>,
    flat: FxHashMap<Qualified, Atom>,
}

pub(super) fn flatten(mut state: State, diagnostics: &mut Vec<Diagnostic>) -> (Program, Names) {
    let mut names = Names {
        modules: std::mem::take(&mut state.modules),
        meta_predicates: std::mem::take(&mut state.meta_predicates),
        flat: state.definitions.keys().map(|name| (name.clone(), name.1.name.clone())).collect(),
    };
    if names.modules.len() > 1 {
        names.choose(&state);
    }
    let mut program = Program { types: state.types, header: state.header, ..Program::default() };
    for (name, mut definition) in state.definitions {
        let key = PredicateKey::new(names.flat[&name].clone(), name.1.arity);
        for (clause, context) in definition.predicate.clauses.iter_mut().zip(definition.contexts) {
            if key.name != name.1.name {
                clause.head = renamed(&clause.head, &key.name);
            }
            diagnostics.extend(names.resolve_goal(&mut clause.body, context).err());
            if names.modules.len() > 1 {
                diagnostics.extend(names.hidden_name(&clause.body, context));
            }
        }
        program.predicates.insert(key, definition.predicate);
    }
    for (context, mut directive) in state.directives {
        diagnostics.extend(names.resolve_goal(&mut directive.query.goal, context).err());
        program.directives.push(directive);
    }
    (program, names)
}

fn renamed(term: &Term, name: &Atom) -> Term {
    Term::compound(name.clone(), term.args().iter().cloned())
}

/// Every call of the program, with the module in which it runs.
fn calls(state: &State) -> impl Iterator<Item = (ModuleId, &Term)> {
    let bodies = state.definitions.values().flat_map(|definition| {
        let bodies = definition.predicate.clauses.iter().map(|clause| &clause.body);
        definition.contexts.iter().copied().zip(bodies)
    });
    let directives = state.directives.iter().map(|(module, run)| (*module, &run.query.goal));
    bodies
        .chain(directives)
        .flat_map(|(module, goal)| goal.calls().map(move |call| (module, call.0)))
}

impl Names {
    /// The name and arity of a defined predicate in the merged program.
    pub(super) fn key(&self, name: &Qualified) -> Option<PredicateKey> {
        Some(PredicateKey::new(self.flat.get(name)?.clone(), name.1.arity))
    }

    /// The predicate that `key` means in `module`.
    fn lookup(&self, module: ModuleId, key: &PredicateKey) -> Option<Qualified> {
        [module, USER].into_iter().find_map(|module| {
            let imported = self.modules[module].imports.get(key).cloned();
            [(module, key.clone())]
                .into_iter()
                .chain(imported)
                .find(|name| self.flat.contains_key(name))
        })
    }

    /// Picks the flat names: first for what `user` sees, then for the rest.
    fn choose(&mut self, state: &State) {
        let mut all: IndexSet<Qualified, FxBuildHasher> =
            state.definitions.keys().cloned().collect();
        let mut unresolved = Vec::new();
        for (module, call) in calls(state) {
            for reference in references(call, &|key| self.lookup(module, key).is_some()) {
                match reference {
                    // Asserting to an unknown predicate creates it in the asserting module.
                    Reference::Update(key) if self.lookup(module, &key).is_none() => {
                        all.insert((module, key));
                    }
                    Reference::Call(key) => unresolved.push((module, key)),
                    _ => {}
                }
            }
        }
        self.flat = all.iter().map(|name| (name.clone(), name.1.name.clone())).collect();
        unresolved.retain(|(module, key)| self.lookup(*module, key).is_none());
        let mut taken: FxHashSet<PredicateKey> =
            unresolved.into_iter().map(|(_, key)| key).collect();
        let (public, private): (Vec<&Qualified>, Vec<&Qualified>) =
            all.iter().partition(|name| self.lookup(USER, &name.1).as_ref() == Some(name));
        taken.extend(public.iter().map(|name| name.1.clone()));
        let is_predefined = |key: &PredicateKey| catalog::provider(&key.name, key.arity).is_some();
        let mut clashing = private;
        clashing.retain(|(_, key)| is_predefined(key) || !taken.insert(key.clone()));
        for name in clashing {
            let module = self.modules.get_index(name.0).map_or("", |(module, _)| module.as_str());
            let mut key = PredicateKey::new(format!("{module}_{}", name.1.name), name.1.arity);
            while is_predefined(&key) || !taken.insert(key.clone()) {
                key.name = format!("{}_", key.name).into();
            }
            self.flat.insert(name.clone(), key.name);
        }
    }

    /// Rewrites a goal that runs in `module` to use the flat names.
    pub(super) fn resolve_goal(&self, goal: &mut Goal, module: ModuleId) -> Outcome {
        let is_qualified = |term: &Term| matches!(term.functor(), Some((":", [_, _])));
        if let GoalKind::Call(call) = &goal.kind
            && (self.modules.len() > 1 || call.subterms().any(is_qualified))
        {
            let resolver = Resolver { names: self, span: goal.span };
            *goal = Goal::from_term(
                &resolver.rewrite(call, MetaArgument::Goal(0), module)?,
                goal.span,
            )?;
            return Ok(());
        }
        for child in goal.children_mut() {
            deep(|| self.resolve_goal(child, module))?;
        }
        if let GoalKind::And(members) = &mut goal.kind
            && members.iter().any(|member| matches!(member.kind, GoalKind::And(_)))
        {
            *goal = Goal::and(std::mem::take(members), goal.span);
        }
        Ok(())
    }

    /// Warns when a body that calls a computed goal holds the old name of a renamed predicate.
    fn hidden_name(&self, body: &Goal, module: ModuleId) -> Option<Diagnostic> {
        let is_computed = |call| references(call, &|_| false).contains(&Reference::Unknown);
        let (_, span) = body.calls().find(|(call, _)| is_computed(call))?;
        let data = body.calls().flat_map(|(call, _)| call.args()).flat_map(Term::subterms);
        let mut keys = data.filter_map(PredicateKey::of).flat_map(|key| {
            (0..8).map(move |extra| PredicateKey::new(key.name.clone(), key.arity + extra))
        });
        keys.find_map(|key| {
            let flat = self.flat.get(&(module, key.clone())).filter(|flat| **flat != key.name)?;
            let message = format!("{key} clashes with another and is renamed to {flat}");
            let warning = Diagnostic::warning("renamed-predicate", message);
            let label = "a goal built at run time will not find it by its old name";
            Some(warning.at(span, label).help("give the predicate a name of its own"))
        })
    }
}

struct Resolver<'a> {
    names: &'a Names,
    span: Span,
}

impl Resolver<'_> {
    fn rewrite(&self, term: &Term, role: MetaArgument, module: ModuleId) -> Outcome<Term> {
        use MetaArgument::{Clause, Existential, Goal, Grammar, Head, Indicator, Plain};
        let Some((name, args)) = term.functor() else { return Ok(term.clone()) };
        let parts = |roles: &[MetaArgument]| self.arguments(name, args, roles, module);
        match (role, name, args) {
            (Plain, ..) => Ok(term.clone()),
            (_, ":", [Term::Atom(qualifier), inner]) => self.qualified(qualifier, inner, role),
            (Existential, "^", [_, _]) => parts(&[Plain, Existential]),
            (Clause, ":-", [_, _]) => parts(&[Head, Goal(0)]),
            (Grammar, "," | ";" | "|" | "->" | "*->", [_, _]) => parts(&[Grammar, Grammar]),
            (Grammar, "\\+", [_]) => parts(&[Grammar]),
            (Grammar, "{}", [_]) => parts(&[Goal(0)]),
            (Grammar, "[|]" | "[]" | "!", _) => Ok(term.clone()),
            (Grammar, ..) => self.closure(term, 2, module),
            (Goal(extra), ..) => self.closure(term, extra, module),
            (Existential | Clause | Head, ..) => self.closure(term, 0, module),
            (Indicator, "," | "[|]", [_, _]) => parts(&[Indicator, Indicator]),
            (Indicator, ..) => {
                let origin = PredicateKey::from_indicator(term);
                Ok(match origin.and_then(|key| self.names.lookup(module, &key)) {
                    Some(origin) => {
                        PredicateKey::new(self.names.flat[&origin].clone(), origin.1.arity)
                            .to_term()
                    }
                    None => term.clone(),
                })
            }
        }
    }

    fn arguments(
        &self,
        name: &str,
        args: &[Term],
        roles: &[MetaArgument],
        module: ModuleId,
    ) -> Outcome<Term> {
        let roles = roles.iter().copied().chain(std::iter::repeat(MetaArgument::Plain));
        let args =
            args.iter().zip(roles).map(|(arg, role)| deep(|| self.rewrite(arg, role, module)));
        Ok(Term::compound(name, args.collect::<Outcome<Vec<_>>>()?))
    }

    fn closure(&self, closure: &Term, extra: usize, module: ModuleId) -> Outcome<Term> {
        let Some((name, args)) = closure.functor() else { return Ok(closure.clone()) };
        match self.names.lookup(module, &PredicateKey::new(name, args.len() + extra)) {
            Some(origin) => {
                let roles = self.names.meta_predicates.get(&origin).map_or(&[][..], Vec::as_slice);
                self.arguments(&self.names.flat[&origin], args, roles, module)
            }
            None => {
                let roles = extend_closure(closure, extra).and_then(|goal| meta_arguments(&goal));
                self.arguments(name, args, &roles.unwrap_or_default(), module)
            }
        }
    }

    /// A module that no file declares, such as `lists`, holds the predefined predicates.
    fn qualified(&self, qualifier: &Atom, inner: &Term, role: MetaArgument) -> Outcome<Term> {
        let module = self.names.modules.get_index_of(qualifier);
        let extra = if let MetaArgument::Goal(extra) = role { extra } else { 0 };
        if module.is_none()
            && let Some(key) = extend_closure(inner, extra).as_ref().and_then(PredicateKey::of)
            && catalog::provider(&key.name, key.arity).is_some()
            && self.names.lookup(USER, &key).is_some()
        {
            let message = format!("{qualifier}:{key} is hidden by the program's own {key}");
            let error = Diagnostic::error("unsupported", message).at(self.span, "");
            return Err(error.help("give your predicate another name"));
        }
        deep(|| self.rewrite(inner, role, module.unwrap_or(USER)))
    }
}
