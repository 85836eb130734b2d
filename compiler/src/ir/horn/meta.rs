//! Which arguments of the predefined predicates name other predicates.

use super::{PredicateKey, Program};
use hornpipe_runtime::catalog::{self, Role};
use hornpipe_runtime::syntax::{Atom, Term, grammar};

/// What an argument is to its predicate, as in SWI-Prolog's `meta_predicate/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MetaArgument {
    /// Data.
    Plain,
    /// A goal that is called with this many more arguments.
    Goal(usize),
    /// A goal that may follow `Var^`, as in `bagof/3`.
    Existential,
    /// The body of a grammar rule.
    Grammar,
    /// A clause or head that is added to or removed from the database.
    Clause,
    /// A head whose clauses or properties are looked at.
    Head,
    /// `Name/Arity`.
    Indicator,
}

/// The role of each argument of `call`, if it calls a predefined meta-predicate.
pub(crate) fn roles(call: &Term) -> Option<Vec<Role>> {
    let (name, args) = call.functor()?;
    let mut roles = match (name, args) {
        ("call", [_, extra @ ..]) => vec![Role::Goal(extra.len())],
        ("|", [_, _]) => vec![Role::Goal(0); 2],
        (">>", [parameters, _, extra @ ..]) => {
            let parameters = match parameters.functor() {
                Some(("/", [_free, parameters])) => parameters,
                _ => parameters,
            };
            let left_over = parameters.as_list().map(|own| extra.len().saturating_sub(own.len()));
            vec![Role::Plain, left_over.map_or(Role::Module, Role::Goal)]
        }
        _ => catalog::meta_arguments(name, args.len())?.to_vec(),
    };
    roles.resize(args.len(), Role::Plain);
    Some(roles)
}

/// The positions of the goals among arguments with these roles, and how many arguments each lacks.
pub(crate) fn goal_positions(roles: &[Role]) -> Vec<(usize, usize)> {
    let position = |(position, role): (usize, &Role)| match role {
        Role::Goal(lacking) => Some((position, *lacking)),
        Role::Existential => Some((position, 0)),
        Role::Grammar => Some((position, 2)),
        _ => None,
    };
    roles.iter().enumerate().filter_map(position).collect()
}

/// What each argument of `call` is, if it calls a predefined predicate that takes goals or names
/// predicates. The caller must check that the program does not define that predicate itself.
pub fn meta_arguments(call: &Term) -> Option<Vec<MetaArgument>> {
    let convert = |role| match role {
        Role::Plain | Role::Module => MetaArgument::Plain,
        Role::Goal(extra) => MetaArgument::Goal(extra),
        Role::Existential => MetaArgument::Existential,
        Role::Grammar => MetaArgument::Grammar,
        Role::Clause => MetaArgument::Clause,
        Role::Head => MetaArgument::Head,
        Role::Indicator => MetaArgument::Indicator,
    };
    let arguments: Vec<MetaArgument> = roles(call)?.into_iter().map(convert).collect();
    arguments.iter().any(|own| *own != MetaArgument::Plain).then_some(arguments)
}

/// `closure` with `extra` more arguments, each a variable that stands for any term.
pub fn extend_closure(closure: &Term, extra: usize) -> Option<Term> {
    let padding = std::iter::repeat_n(Term::var(0), extra);
    let name = closure.name()?.clone();
    Some(match extra {
        0 => closure.clone(),
        _ => Term::compound(name, closure.args().iter().cloned().chain(padding)),
    })
}

/// How a goal uses a predicate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reference {
    /// It calls it.
    Call(PredicateKey),
    /// It adds or removes its clauses, or declares it dynamic.
    Update(PredicateKey),
    /// It looks at its clauses or properties.
    Inspect(PredicateKey),
    /// It calls a goal that is not known until run time.
    Unknown,
}

impl Program {
    /// Every predicate that `call` uses, itself first, then those in its goal arguments.
    pub fn references(&self, call: &Term) -> Vec<Reference> {
        references(call, &|key| self.predicates.contains_key(key))
    }
}

/// As [`Program::references`], with a test for the predicates that the user defines.
pub(crate) fn references(
    call: &Term,
    is_defined: &dyn Fn(&PredicateKey) -> bool,
) -> Vec<Reference> {
    let reference = |(_, own): (Qualifier, Use)| match own {
        Use::Call(key) => Some(Reference::Call(key)),
        Use::Add(key) | Use::Remove(key) => Some(Reference::Update(key)),
        Use::Inspect(key) => Some(Reference::Inspect(key)),
        Use::UnknownGoal => Some(Reference::Unknown),
        Use::UnknownUpdate | Use::Module => None,
    };
    uses(call, is_defined).into_iter().filter_map(reference).collect()
}

/// The module that qualifies a part of a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Qualifier {
    None,
    Named(Atom),
    /// It is not known until run time.
    Unknown,
}

/// As [`Reference`], with what loading needs to tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Call(PredicateKey),
    /// It changes the predicate, and makes it if there is none.
    Add(PredicateKey),
    /// `retract/1`.
    Remove(PredicateKey),
    Inspect(PredicateKey),
    UnknownGoal,
    /// It changes a predicate that is not known until run time.
    UnknownUpdate,
    /// It names a module that is not a library's.
    Module,
}

/// Every use that `call` makes of a predicate, in source order.
pub(crate) fn uses(
    call: &Term,
    is_defined: &dyn Fn(&PredicateKey) -> bool,
) -> Vec<(Qualifier, Use)> {
    let mut found = Vec::new();
    // Each term comes with its role, its module and the predicate whose argument it is.
    let mut pending = vec![(call.clone(), Role::Goal(0), Qualifier::None, Atom::default())];
    while let Some((term, role, module, owner)) = pending.pop() {
        let mut note = |own: Use| found.push((module.clone(), own));
        let mut visit =
            |part: &Term, role| pending.push((part.clone(), role, module.clone(), owner.clone()));
        let is_goal = matches!(role, Role::Goal(_) | Role::Existential | Role::Grammar);
        let is_update = role == Role::Clause
            || role == Role::Indicator && matches!(owner.as_str(), "dynamic" | "abolish");
        let is_known = module != Qualifier::Unknown;
        match (role, term.functor()) {
            (Role::Plain, _) => {}
            (_, Some((":", [name, inner]))) => {
                if !name.as_atom().is_some_and(catalog::is_library_module) {
                    note(Use::Module);
                    is_goal.then(|| note(Use::UnknownGoal));
                }
                let module =
                    name.as_atom().map_or(Qualifier::Unknown, |name| Qualifier::Named(name.into()));
                pending.push((inner.clone(), role, module, owner));
            }
            (Role::Module, _) if matches!(owner.as_str(), "apply" | ">>") => note(Use::UnknownGoal),
            (Role::Module, _) => {}
            _ if is_update && (term.as_var().is_some() || !is_known) => note(Use::UnknownUpdate),
            (_, None) if is_goal && term.as_var().is_some() => note(Use::UnknownGoal),
            (_, None) => {}
            _ if !is_known => {}
            (Role::Existential, Some(("^", [_, goal]))) => visit(goal, role),
            (Role::Existential, _) => visit(&term, Role::Goal(0)),
            (Role::Grammar, _) => {
                let goal = grammar::translate_body(&term, &Term::nil(), &Term::nil(), &mut 0);
                goal.iter().for_each(|goal| visit(goal, Role::Goal(0)));
            }
            (Role::Goal(extra), Some((name, _))) => {
                let goal = extend_closure(&term, extra).unwrap_or(term.clone());
                let key = PredicateKey::new(name, goal.args().len());
                let roles = roles(&goal).filter(|_| !is_defined(&key)).unwrap_or_default();
                let parts = goal.args().iter().zip(roles).rev();
                pending.extend(
                    parts.map(|(arg, role)| (arg.clone(), role, module.clone(), key.name.clone())),
                );
                note(Use::Call(key));
            }
            (Role::Clause, Some((":-", [head, body]))) => {
                if owner != "retract" || body.as_var().is_none() {
                    visit(body, Role::Goal(0));
                }
                visit(head, role);
            }
            (Role::Clause | Role::Head, Some((name, args))) => {
                let key = PredicateKey::new(name, args.len());
                note(match role {
                    Role::Head => Use::Inspect(key),
                    _ if owner == "retract" => Use::Remove(key),
                    _ => Use::Add(key),
                });
            }
            (Role::Indicator, Some(("," | "[|]", [first, rest]))) => {
                [rest, first].into_iter().for_each(|part| visit(part, role))
            }
            (Role::Indicator, Some((name, _))) => match PredicateKey::from_indicator(&term) {
                Some(key) => note(if is_update { Use::Add(key) } else { Use::Inspect(key) }),
                None if is_update && name != "[]" => note(Use::UnknownUpdate),
                None => {}
            },
        }
    }
    found
}
