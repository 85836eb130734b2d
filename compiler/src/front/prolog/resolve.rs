//! Rewriting a goal of a module for the flat name space.
//!
//! ```text
//! hello(X), findall(Y, G, L), M:p      english_hello(X), findall(Y, english:G, L), M:p
//! ```
//! What is known is renamed, so it costs nothing. What is not keeps or gets its module, and is
//! looked up when it runs.

use super::Outcome;
use super::names::Names;
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::horn::meta::roles;
use crate::ir::horn::{Goal, GoalKind, PredicateKey, extend_closure};
use hornpipe_runtime::catalog::{self, Role};
use hornpipe_runtime::loading::{Key, Origin, USER, indicator, qualified};
use hornpipe_runtime::syntax::{Atom, Term, Var, deep};

/// Rewrites the goals of one clause or query.
pub(super) struct Resolver<'a> {
    names: &'a Names,
    /// The variables whose values have their modules already.
    settled: Vec<Var>,
    /// Whether the goal was not there when the names were chosen.
    is_query: bool,
    /// Each occurrence of a variable that is only called.
    called: Vec<Var>,
    span: Span,
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Context<'a> {
    module: &'a str,
    /// Whether the text names the module.
    is_explicit: bool,
    /// The predicate whose argument the term is.
    owner: &'a str,
}

fn is_qualified(term: &Term) -> bool {
    matches!(term.functor(), Some((":", [_, _])))
}

fn is_goal(role: Role) -> bool {
    matches!(role, Role::Goal(_) | Role::Existential | Role::Grammar)
}

impl<'a> Resolver<'a> {
    pub fn new(names: &'a Names, settled: Vec<Var>) -> Resolver<'a> {
        Resolver { names, settled, is_query: false, called: Vec::new(), span: Span::default() }
    }

    pub fn for_query(names: &'a Names) -> Resolver<'a> {
        Resolver { is_query: true, ..Resolver::new(names, Vec::new()) }
    }

    /// Each occurrence in `body` of a variable as a goal or closure.
    pub fn called_variables(names: &Names, body: &Goal, module: &str) -> Vec<Var> {
        let mut resolver = Resolver::new(names, Vec::new());
        // The same error is reported when the clause is rewritten.
        let _ = resolver.goal(&mut body.clone(), module);
        resolver.called
    }

    /// Rewrites a goal that runs in `module`.
    pub fn goal(&mut self, goal: &mut Goal, module: &str) -> Outcome {
        if let GoalKind::Call(call) = &goal.kind {
            if !self.names.keeps_goals() || call.subterms().any(is_qualified) {
                self.span = goal.span;
                let resolved = self.rewrite(
                    call,
                    Role::Goal(0),
                    Context { module, is_explicit: false, owner: "" },
                )?;
                *goal = Goal::from_term(&resolved, goal.span)?;
            }
            return Ok(());
        }
        for child in goal.children_mut() {
            deep(|| self.goal(child, module))?;
        }
        if let GoalKind::And(members) = &mut goal.kind
            && members.iter().any(|member| matches!(member.kind, GoalKind::And(_)))
        {
            *goal = Goal::and(std::mem::take(members), goal.span);
        }
        Ok(())
    }

    /// Whether an argument that is not known must say which module it is read in.
    fn needs_module(&self, role: Role, module: &str) -> bool {
        if is_goal(role) && !self.is_query {
            self.names.is_contextual(module)
        } else {
            role != Role::Plain && module != USER
        }
    }

    /// `module:term`, unless the term has its module.
    fn with_module(&self, term: &Term, module: &str) -> Term {
        let has_module =
            is_qualified(term) || term.as_var().is_some_and(|var| self.settled.contains(&var));
        if has_module { term.clone() } else { qualified(module, term.clone()) }
    }

    /// A term that is left for run time.
    fn late(&self, term: &Term, module: &str) -> Term {
        if module == USER { term.clone() } else { self.with_module(term, module) }
    }

    fn rewrite(&mut self, term: &Term, role: Role, at: Context) -> Outcome<Term> {
        use Role::{Clause, Existential, Goal, Grammar, Head, Indicator, Module, Plain};
        if role == Module {
            return Ok(self.late(term, at.module));
        }
        let Some((name, args)) = term.functor().filter(|_| role != Plain) else {
            let Some(var) = term.as_var() else { return Ok(term.clone()) };
            self.called.extend((is_goal(role) && !at.is_explicit).then_some(var));
            return Ok(if self.needs_module(role, at.module) {
                self.with_module(term, at.module)
            } else {
                term.clone()
            });
        };
        let mut parts = |roles: &[Role]| self.arguments(name, args, roles, at);
        match (role, name, args) {
            (_, ":", [Term::Atom(module), inner]) => {
                deep(|| self.rewrite(inner, role, Context { module, is_explicit: true, ..at }))
            }
            (_, ":", [_, _]) | (Grammar | Indicator, "[]", []) | (Grammar, "[|]" | "!", _) => {
                Ok(term.clone())
            }
            (Existential, "^", [_, _]) => parts(&[Plain, Existential]),
            (Clause, ":-", [_, Term::Var(_)]) if at.owner == "retract" => parts(&[Clause, Plain]),
            (Clause, ":-", [_, _]) => parts(&[Clause, Goal(0)]),
            (Grammar, "," | ";" | "|" | "->" | "*->", [_, _]) => parts(&[Grammar, Grammar]),
            (Grammar, "\\+", [_]) => parts(&[Grammar]),
            (Grammar, "{}", [_]) => parts(&[Goal(0)]),
            (Grammar, ..) => self.closure(term, 2, at),
            (Goal(extra), ..) => self.closure(term, extra, at),
            (Indicator, "," | "[|]", [_, _]) => parts(&[Indicator, Indicator]),
            (Indicator, ..) => {
                let key = PredicateKey::from_indicator(term).map(|key| (key.name, key.arity));
                let flat = key.and_then(|key| Some((self.database_name(&key, at)?, key.1)));
                Ok(flat.map_or_else(|| self.late(term, at.module), |flat| indicator(&flat)))
            }
            (Clause | Head, ..) => Ok(match self.database_name(&(name.into(), args.len()), at) {
                Some(flat) => Term::compound(flat, args.iter().cloned()),
                None => self.late(term, at.module),
            }),
            _ => self.closure(term, 0, at),
        }
    }

    /// The flat name of a predicate that is read or changed. A module changes only its own.
    fn database_name(&self, key: &Key, at: Context) -> Option<Atom> {
        let origin = match at.owner {
            // These ask how the module sees it.
            "predicate_property" | "listing" if at.module != USER => None,
            "clause" | "current_predicate" => self.names.lookup(at.module, key),
            _ => self.names.namespace.local(at.module, key),
        };
        let Origin::Module(home, there) = origin? else { return None };
        self.names.namespace.flat_name(&home, &there).cloned()
    }

    fn arguments(
        &mut self,
        name: &str,
        args: &[Term],
        roles: &[Role],
        at: Context,
    ) -> Outcome<Term> {
        let roles = roles.iter().copied().chain(std::iter::repeat(Role::Plain));
        let args = args.iter().zip(roles).map(|(arg, role)| deep(|| self.rewrite(arg, role, at)));
        Ok(Term::compound(name, args.collect::<Outcome<Vec<_>>>()?))
    }

    fn closure(&mut self, closure: &Term, extra: usize, at: Context) -> Outcome<Term> {
        let Some((name, args)) = closure.functor() else { return Ok(closure.clone()) };
        let (names, key) = (self.names, (Atom::new(name), args.len() + extra));
        let is_predefined = catalog::provider(name, key.1).is_some();
        let is_library = catalog::is_library_module(at.module)
            && !names.namespace.modules.get(at.module).is_some_and(|own| own.is_declared);
        let own = names.namespace.lookup(at.module, &key);
        let origin = match own {
            None if is_library && is_predefined => Some(Origin::Library(key.clone())),
            None if self.is_query && at.module != USER && !is_predefined => {
                return Ok(self.late(closure, at.module));
            }
            own => own.or_else(|| names.namespace.local(USER, &key)),
        };
        match origin {
            Some(Origin::Module(home, there)) => self.own_closure(closure, &home, &there, at),
            Some(Origin::Library(there)) => {
                let call = self.predefined_closure(
                    &Term::compound(there.0.clone(), args.iter().cloned()),
                    extra,
                    at,
                )?;
                let library =
                    catalog::library_of(&there.0, there.1).filter(|_| names.hides(&there));
                let is_taken = |module: &&str| {
                    names.namespace.modules.get(*module).is_some_and(|own| own.is_declared)
                };
                Ok(library.map_or(call.clone(), |library| {
                    self.with_module(
                        &call,
                        Some(library).filter(|own| !is_taken(own)).unwrap_or("system"),
                    )
                }))
            }
            None if is_predefined || name == "call" || name == "|" => {
                self.predefined_closure(closure, extra, at)
            }
            None if names.is_open
                || names.namespace.ancestry(at.module).any(|(_, own)| own.fails_if_unknown) =>
            {
                Ok(self.late(closure, at.module))
            }
            None => Ok(closure.clone()),
        }
    }

    /// Whether one of the arguments that a closure still lacks needs the module.
    fn lacks_meta_argument(&self, roles: &[Role], closure: &Term, module: &str) -> bool {
        roles.iter().skip(closure.args().len()).any(|role| self.needs_module(*role, module))
    }

    fn predefined_closure(&mut self, closure: &Term, extra: usize, at: Context) -> Outcome<Term> {
        let Some((name, args)) = closure.functor() else { return Ok(closure.clone()) };
        if name == "context_module" && args.len() + extra == 1 && at.module != USER {
            return Ok(Term::compound(
                "=",
                [Term::atom(at.module)].into_iter().chain(args.iter().cloned()),
            ));
        }
        let roles =
            extend_closure(closure, extra).and_then(|goal| roles(&goal)).unwrap_or_default();
        if self.lacks_meta_argument(&roles, closure, at.module) {
            return Ok(qualified(at.module, closure.clone()));
        }
        self.arguments(name, args, &roles, Context { owner: name, ..at })
    }

    fn own_closure(
        &mut self,
        closure: &Term,
        home: &Atom,
        key: &Key,
        at: Context,
    ) -> Outcome<Term> {
        let (names, module) = (self.names, &self.names.namespace.modules[home]);
        if names.transparent.contains(&(home.clone(), key.clone()))
            && names.is_contextual(at.module)
        {
            let message = format!(
                "{} is transparent, and the module {} cannot be its context",
                indicator(key),
                at.module
            );
            let error = Diagnostic::error("unsupported", message).at(self.span, "");
            return Err(
                error.help("declare it with `meta_predicate` in place of `module_transparent`")
            );
        }
        let (flat, roles) = (&module.own[key], module.meta.get(key).map_or(&[][..], Vec::as_slice));
        if roles.is_empty() || module.only_calling.contains(key) {
            if self.lacks_meta_argument(roles, closure, at.module) {
                return Ok(qualified(at.module, closure.clone()));
            }
            return self.arguments(flat, closure.args(), roles, Context { owner: "", ..at });
        }
        if roles.iter().skip(closure.args().len()).any(|role| *role != Role::Plain) {
            return Ok(qualified(at.module, closure.clone()));
        }
        let argument = |(arg, role): (&Term, &Role)| {
            if *role == Role::Plain { arg.clone() } else { self.with_module(arg, at.module) }
        };
        Ok(Term::compound(flat.clone(), closure.args().iter().zip(roles).map(argument)))
    }
}
