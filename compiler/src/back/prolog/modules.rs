//! Modules in Prolog output.
//!
//! The program is printed with its flat names. If it also builds goals for a module when it runs,
//! SWI-Prolog's modules are declared around those names:
//!
//! ```text
//! english:hello(A) :- english_hello(A).      a static predicate is reached through a bridge
//! :- dynamic(english:heard/1).               a renamed dynamic one goes back to its module
//! ```

use crate::ir::diagnostic::Span;
use crate::ir::horn::meta::{Qualifier, Use, roles, uses};
use crate::ir::horn::{Clause, Directive, Goal, PredicateKey, Program, Variables};
use crate::ir::print::Printer;
use hornpipe_runtime::catalog::{self, Role};
use hornpipe_runtime::loading::{Key, Module, Namespace, Origin, USER, indicator, qualified};
use hornpipe_runtime::syntax::{Atom, Term, deep};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The modules that the output declares.
#[derive(Default)]
pub(super) struct Modules {
    namespace: Namespace,
    /// The module and name of each dynamic predicate that goes back to its module.
    homes: FxHashMap<PredicateKey, (Atom, Atom)>,
    /// The libraries that goals name as their modules.
    libraries: BTreeSet<Atom>,
}

fn described(directive: &Directive) -> Option<(Atom, Module)> {
    let goal = directive.query.goal.to_term();
    let ("$module", [Term::Atom(name), facts]) = goal.functor()? else { return None };
    Some((name.clone(), Module::from_term(facts)?))
}

fn general(name: &Atom, arity: usize) -> Term {
    Term::compound(name.clone(), (0..arity as u32).map(Term::var))
}

impl Modules {
    /// Takes the table of modules out of a program, and rewrites what refers to moved predicates.
    pub fn take(program: &mut Program) -> Modules {
        let mut modules = Modules::default();
        program.directives.retain(|own| {
            described(own)
                .map(|(name, module)| modules.namespace.modules.insert(name, module))
                .is_none()
        });
        let is_own = |key: &PredicateKey| program.predicates.contains_key(key);
        let mut is_needed =
            modules.namespace.modules.values().any(|own| own.only_calling.len() < own.meta.len());
        for (qualifier, own) in program.calls().flat_map(|(call, _)| uses(call, &is_own)) {
            is_needed |= own == Use::Module;
            if let Qualifier::Named(name) = qualifier
                && catalog::is_library_module(&name)
                && name != "system"
            {
                modules.libraries.insert(name);
            }
        }
        if !is_needed {
            modules.namespace = Namespace::default();
        }
        for (module, own) in &modules.namespace.modules {
            for ((name, arity), flat) in own.own.iter().filter(|(key, flat)| key.0 != **flat) {
                let key = PredicateKey::new(flat.clone(), *arity);
                if program.predicates.get(&key).is_none_or(|predicate| predicate.dynamic) {
                    modules.homes.insert(key, (module.clone(), name.clone()));
                }
            }
        }
        if !modules.homes.is_empty() {
            let clauses = program
                .predicates
                .values_mut()
                .flat_map(|own| &mut own.clauses)
                .map(|clause| &mut clause.body);
            for goal in clauses.chain(program.directives.iter_mut().map(|own| &mut own.query.goal))
            {
                goal.update_calls(&mut |call| *call = modules.at_home(call, Role::Goal(0)));
            }
        }
        modules
    }

    /// A term in which the clauses and heads of moved predicates have their modules again.
    pub fn at_home(&self, term: &Term, role: Role) -> Term {
        let Some((name, args)) = term.functor().filter(|(name, _)| *name != ":") else {
            return term.clone();
        };
        let parts = |roles: &[Role]| {
            let roles = roles.iter().copied().chain(std::iter::repeat(Role::Plain));
            Term::compound(
                name,
                args.iter().zip(roles).map(|(arg, role)| deep(|| self.at_home(arg, role))),
            )
        };
        let home = |key: Option<PredicateKey>| self.homes.get(&key?);
        match (role, name, args) {
            (Role::Goal(_) | Role::Existential, ..) => parts(&roles(term).unwrap_or_default()),
            (Role::Clause, ":-", [_, _]) => parts(&[role, Role::Goal(0)]),
            (Role::Indicator, "," | "[|]", [_, _]) => parts(&[role, role]),
            (Role::Clause | Role::Head, ..)
                if let Some((module, name)) = home(PredicateKey::of(term)) =>
            {
                qualified(module, Term::compound(name.clone(), args.iter().cloned()))
            }
            (Role::Indicator, _, [_, arity])
                if let Some((module, name)) = home(PredicateKey::from_indicator(term)) =>
            {
                qualified(module, Term::compound("/", [Term::Atom(name.clone()), arity.clone()]))
            }
            _ => term.clone(),
        }
    }

    /// What must come before the program's clauses.
    pub fn declarations(&self, printer: &Printer) -> String {
        let declare =
            |name: &str, args: Vec<Term>| printer.declaration(name, args, &Variables::default());
        let mut text = String::new();
        for library in &self.libraries {
            let name = match library.strip_prefix("dcg_") {
                Some(rest) => Term::compound("/", [Term::atom("dcg"), Term::atom(rest)]),
                None => Term::Atom(library.clone()),
            };
            text += &declare("use_module", vec![Term::compound("library", [name]), Term::nil()]);
        }
        for (name, module) in &self.namespace.modules {
            if let Some(parent) = module.parent.as_ref().filter(|parent| *parent != USER) {
                text +=
                    &declare("add_import_module", [name, parent, "start"].map(Term::atom).into());
            }
            if module.fails_if_unknown {
                text += &declare(
                    "set_prolog_flag",
                    vec![qualified(name, Term::atom("unknown")), Term::atom("fail")],
                );
            }
            for (key, roles) in
                module.meta.iter().filter(|(key, _)| !module.only_calling.contains(*key))
            {
                text.extend(
                    module.own.get(key).map(|flat| {
                        declare("meta_predicate", vec![Role::declaration(flat, roles)])
                    }),
                );
            }
        }
        text
    }

    /// What lets each module reach its predicates. It comes after the program's clauses.
    pub fn bridges(&self, program: &Program, printer: &Printer) -> String {
        let mut text = String::new();
        for (name, module) in &self.namespace.modules {
            let keys: BTreeSet<&Key> = module.own.keys().chain(module.imports.keys()).collect();
            text.extend(keys.into_iter().map(|key| self.bridge(name, key, program, printer)));
        }
        text
    }

    fn bridge(&self, module: &Atom, key: &Key, program: &Program, printer: &Printer) -> String {
        let directive =
            |goal: Term| printer.term(&Term::compound(":-", [goal]), &Variables::default());
        let unary = |name: &str, arg: Term| Term::compound(name, [arg]);
        let forward = |head: Term, call: Term| {
            let (span, variables) = (Span::default(), Variables { names: vec![None; key.1] });
            printer.clause(&Clause {
                head,
                body: Goal::call(call, span),
                variables,
                span,
                comments: Vec::new(),
            })
        };
        let head = qualified(module, general(&key.0, key.1));
        let (home, there) = match self.namespace.local(module, key) {
            Some(Origin::Module(home, there)) => (home, there),
            Some(Origin::Library(there)) => {
                let library = catalog::library_of(&there.0, there.1).unwrap_or("system");
                return forward(head, qualified(library, general(&there.0, there.1)));
            }
            None => return String::new(),
        };
        let flat = PredicateKey::new(
            self.namespace.flat_name(&home, &there).unwrap_or(&there.0).clone(),
            key.1,
        );
        let (is_moved, known) = (self.homes.contains_key(&flat), program.predicates.get(&flat));
        let holder = if is_moved { &home } else { USER };
        let declared = directive(unary("dynamic", qualified(holder, indicator(&there))));
        let declared = if known.is_none() && home == *module { declared } else { String::new() };
        if is_moved && home == *module {
            return declared + &forward(general(&flat.name, key.1), head);
        }
        if known.is_none_or(|predicate| predicate.dynamic) && there == *key && module != holder {
            let export = qualified(holder, unary("export", indicator(key)));
            let import = qualified(module, unary("import", qualified(holder, indicator(key))));
            return declared + &directive(Term::compound(",", [export, import]));
        }
        let roles = self.namespace.roles(&home, &there).filter(|_| module != USER);
        let is_multifile = self.namespace.modules[module].multifile.contains(key) && module != USER;
        if flat.name == key.0 && roles.is_none() && !is_multifile {
            return String::new();
        }
        let meta = roles.map(|roles| {
            directive(unary("meta_predicate", qualified(module, Role::declaration(&key.0, roles))))
        });
        meta.unwrap_or_default() + &forward(head, general(&flat.name, key.1))
    }
}
