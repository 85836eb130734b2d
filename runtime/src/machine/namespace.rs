//! The modules of a program: what each defines, imports and exports.
//!
//! All predicates live in one flat name space, which is also what `user` sees. A module is a table
//! from its own names to flat ones. The compiler fills the table, resolves every call that it can,
//! and hands the table on in `'$module'/2` directives for the goals that are built at run time.

use crate::catalog::Role;
use crate::syntax::{Atom, Operators, Specifier, Term};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

/// The module that a program starts in.
pub const USER: &str = "user";

/// A predicate's name and arity.
pub type Key = (Atom, usize);

/// The arguments of `op/3`.
pub type OperatorDefinition = (i64, Specifier, Atom);

/// Where an imported predicate comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// This module of the program has it under this key.
    Module(Atom, Key),
    /// It is this predefined predicate, whatever `user` defines.
    Library(Key),
}

/// One module.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Module {
    /// Whether a file declares it.
    pub is_declared: bool,
    /// Whether the compiler has described it, so that its file need not be read.
    pub is_compiled: bool,
    /// The module that it falls back on before `user`.
    pub parent: Option<Atom>,
    /// The flat name of each predicate that it defines. `user` needs no such list.
    pub own: BTreeMap<Key, Atom>,
    /// What it imports, by the names that it uses.
    pub imports: BTreeMap<Key, Origin>,
    /// The predicates that it exports.
    pub exports: Vec<Key>,
    /// Its `meta_predicate` declarations.
    pub meta: BTreeMap<Key, Vec<Role>>,
    /// Its meta-predicates that only ever call their goals, so that `user` need not qualify them.
    pub only_calling: BTreeSet<Key>,
    /// Its predicates that several files may give clauses.
    pub multifile: BTreeSet<Key>,
    /// The operators that it has beyond those of `user`.
    pub operators: Vec<OperatorDefinition>,
    /// Those of them that it exports.
    pub exported_operators: Vec<OperatorDefinition>,
    /// Whether its flag `unknown` is `fail`.
    pub fails_if_unknown: bool,
}

/// All modules, and the files that were loaded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Namespace {
    /// The modules by name.
    pub modules: BTreeMap<Atom, Module>,
    /// The operators of `user`.
    pub operators: Operators,
    /// The module that each loaded file declares, if any.
    pub loaded: BTreeMap<PathBuf, Option<Atom>>,
    /// Where a running program looks for `library(Name)`.
    pub library_path: Vec<PathBuf>,
    /// How many tests were loaded.
    pub test_count: i64,
}

/// The term `Name/Arity`.
pub fn indicator((name, arity): &Key) -> Term {
    Term::compound("/", [Term::Atom(name.clone()), Term::Int(*arity as i64)])
}

/// The predicate that `Name/Arity` or `Name//Arity` stands for.
pub fn indicated(term: &Term) -> Option<Key> {
    let (slash @ ("/" | "//"), [Term::Atom(name), Term::Int(arity)]) = term.functor()? else {
        return None;
    };
    Some((
        name.clone(),
        usize::from(u16::try_from(*arity).ok()?) + if slash == "//" { 2 } else { 0 },
    ))
}

/// The term `module:term`.
pub fn qualified(module: &str, term: Term) -> Term {
    Term::compound(":", [Term::atom(module), term])
}

/// The goal that defines an operator.
pub fn operator_goal((priority, specifier, name): &OperatorDefinition) -> Term {
    Term::compound(
        "op",
        [Term::Int(*priority), Term::atom(specifier.name()), Term::Atom(name.clone())],
    )
}

fn operator_definition(term: &Term) -> Option<OperatorDefinition> {
    let ("op", [Term::Int(priority), Term::Atom(kind), Term::Atom(name)]) = term.functor()? else {
        return None;
    };
    Some((*priority, Specifier::from_name(kind)?, name.clone()))
}

impl Namespace {
    /// The module with this name, which starts empty.
    pub fn module(&mut self, name: &str) -> &mut Module {
        self.modules.entry(name.into()).or_default()
    }

    /// The flat name of a module's own predicate. A new one gets a name that nothing else has.
    pub fn define(&mut self, module: &str, key: &Key) -> Atom {
        let fresh = || match module {
            USER => key.0.clone(),
            _ => smol_str::format_smolstr!("{module}:{}", key.0),
        };
        self.module(module).own.entry(key.clone()).or_insert_with(fresh).clone()
    }

    /// The flat name of a predicate that a module defines.
    pub fn flat_name(&self, module: &str, key: &Key) -> Option<&Atom> {
        self.modules.get(module)?.own.get(key)
    }

    /// A module and those that it falls back on, without `user`.
    pub fn ancestry<'a>(&'a self, module: &'a str) -> impl Iterator<Item = (&'a Atom, &'a Module)> {
        let entry = |name: &str| self.modules.get_key_value(name).filter(|_| name != USER);
        std::iter::successors(entry(module), move |(_, own)| entry(own.parent.as_ref()?))
            .take(self.modules.len())
    }

    /// The predicate that a module defines or imports as `key`.
    pub fn local(&self, module: &str, key: &Key) -> Option<Origin> {
        let (mut module, mut key) = (module, key);
        // The bound only stops modules that import a name from each other.
        for _ in 0..=self.modules.len() {
            let entry = self.modules.get(module)?;
            if entry.own.contains_key(key) {
                return Some(Origin::Module(module.into(), key.clone()));
            }
            match entry.imports.get(key)? {
                Origin::Module(from, there) => (module, key) = (from, there),
                library => return Some(library.clone()),
            }
        }
        None
    }

    /// What `key` means in a module, unless that is what it means in `user`.
    pub fn lookup(&self, module: &str, key: &Key) -> Option<Origin> {
        self.ancestry(module).find_map(|(name, _)| self.local(name, key))
    }

    /// The `meta_predicate` declaration of a module's own predicate.
    pub fn roles(&self, module: &str, key: &Key) -> Option<&[Role]> {
        self.modules.get(module)?.meta.get(key).map(Vec::as_slice)
    }

    /// The operators with which a module is read.
    pub fn operators_of(&self, module: &str) -> Operators {
        let mut operators = self.operators.clone();
        let with_operators = self.ancestry(module).filter(|(_, own)| !own.operators.is_empty());
        let ancestry: Vec<_> = with_operators.collect();
        for (priority, specifier, name) in ancestry.iter().rev().flat_map(|(_, own)| &own.operators)
        {
            // Each was checked when it was added.
            let _ = operators.define(*priority, *specifier, name);
        }
        operators
    }
}

impl Module {
    /// The second argument of the directive `'$module'/2`.
    pub fn to_term(&self) -> Term {
        let unary = |name: &str, arg: Term| Term::compound(name, [arg]);
        let mut facts: Vec<Term> =
            self.is_declared.then(|| Term::atom("declared")).into_iter().collect();
        facts.extend(self.parent.clone().map(|parent| unary("parent", Term::Atom(parent))));
        facts.extend(self.fails_if_unknown.then(|| Term::atom("fails_if_unknown")));
        facts.extend(
            self.own.iter().map(|(key, flat)| {
                Term::compound("own", [indicator(key), Term::Atom(flat.clone())])
            }),
        );
        facts.extend(self.imports.iter().map(|(key, origin)| {
            let origin = match origin {
                Origin::Module(module, there) => qualified(module, indicator(there)),
                Origin::Library(there) => indicator(there),
            };
            Term::compound("import", [indicator(key), origin])
        }));
        facts.extend(self.exports.iter().map(|key| unary("export", indicator(key))));
        facts.extend(
            self.meta.iter().map(|(key, roles)| unary("meta", Role::declaration(&key.0, roles))),
        );
        facts.extend(self.only_calling.iter().map(|key| unary("only_calling", indicator(key))));
        facts.extend(self.multifile.iter().map(|key| unary("multifile", indicator(key))));
        facts.extend(self.operators.iter().map(operator_goal));
        facts.extend(self.exported_operators.iter().map(|own| unary("export", operator_goal(own))));
        Term::list(facts)
    }

    /// The inverse of [`Module::to_term`].
    pub fn from_term(facts: &Term) -> Option<Module> {
        let mut module = Module { is_compiled: true, ..Module::default() };
        for fact in facts.as_list()? {
            match fact.functor()? {
                ("declared", []) => module.is_declared = true,
                ("parent", [Term::Atom(parent)]) => module.parent = Some(parent.clone()),
                ("fails_if_unknown", []) => module.fails_if_unknown = true,
                ("own", [key, Term::Atom(flat)]) => {
                    _ = module.own.insert(indicated(key)?, flat.clone())
                }
                ("import", [key, origin]) => {
                    let origin = match origin.functor()? {
                        (":", [Term::Atom(from), there]) => {
                            Origin::Module(from.clone(), indicated(there)?)
                        }
                        _ => Origin::Library(indicated(origin)?),
                    };
                    module.imports.insert(indicated(key)?, origin);
                }
                ("export", [item]) => match operator_definition(item) {
                    Some(operator) => module.exported_operators.push(operator),
                    None => module.exports.push(indicated(item)?),
                },
                ("meta", [head]) => {
                    let roles = Role::of_arguments(head);
                    module.meta.insert((head.name()?.clone(), roles.len()), roles);
                }
                ("only_calling", [key]) => _ = module.only_calling.insert(indicated(key)?),
                ("multifile", [key]) => _ = module.multifile.insert(indicated(key)?),
                _ => module.operators.push(operator_definition(fact)?),
            }
        }
        Some(module)
    }
}
