//! Looking at modules and their predicates, and loading files.

use super::Answer;
use crate::catalog::Role;
use crate::heap::Word;

use crate::loader::live;
use crate::machine::control::split_module;
use crate::machine::database::{Access, Definition, ProcedureId, Scope};
use crate::machine::namespace::{Key, Module, USER, indicator};
use crate::machine::{Machine, Numbering, Raised};
use crate::syntax::Term;

builtins! {
    Effect "$module"/2 = install_module,
    Control "$directive"/2 = live::run_directive,
    Control "$consult_text"/1 = live::consult_text,
    Pure "$split_module"/4 = strip_module,
    Effect "$modules"/1 = all_modules,
    Effect "$module_facts"/2 = module_facts,
    Effect "$is_defined"/1 = is_defined,
    Effect "$defines"/1 = defines,
    Effect "$user_predicates"/2 = user_predicates,
    Effect "$module_predicates"/2 = module_predicates,
    Effect "$predicate_properties"/2 = properties,
    Effect "$is_provided"/1 = is_provided,
    Effect "$library_path"/1 = library_path,
}

/// The directive by which the compiler describes a module.
fn install_module(m: &mut Machine, [name, facts]: [Word; 2]) -> Answer {
    let name = m.expect_atom(name)?;
    let module = Module::from_term(&m.export(facts, &mut Numbering::default())?);
    *m.namespace().module(&name) =
        module.ok_or_else(|| m.domain_error("module_description", facts))?;
    m.link_module(&name).map(|()| true)
}

fn strip_module(m: &mut Machine, [term, default, module, plain]: [Word; 4]) -> Answer {
    let (own, inner) = split_module(term);
    Ok(m.unify(module, own.unwrap_or(default)) && m.unify(plain, inner))
}

fn all_modules(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    m.session.namespace.module(USER);
    let names = Term::list(m.session.namespace.modules.keys().cloned().map(Term::Atom));
    m.unify_term(list, &names)
}

fn module_facts(m: &mut Machine, [name, facts]: [Word; 2]) -> Answer {
    let name = m.expect_atom(name)?;
    let found = m.session.namespace.modules.get(&name).map(Module::to_term);
    found.map_or(Ok(false), |found| m.unify_term(facts, &found))
}

/// The procedure that a head means, unless it is undefined or another module's secret.
fn visible(m: &mut Machine, head: Word) -> Result<Option<ProcedureId>, Raised> {
    let (module, head) = split_module(head);
    let functor = m.head_functor(head)?;
    let Some(id) = m.procedure_in(module, functor, Access::Read)? else { return Ok(None) };
    let is_flat = |module: Word| m.origin_in(m.atoms.text(module), &m.key_of(functor)).is_none();
    let is_secret = module.is_some_and(is_flat)
        && m.database[id].functor == functor
        && m.is_hidden_from_user(id);
    Ok(Some(id)
        .filter(|_| !is_secret && !matches!(m.database[id].definition, Definition::Undefined)))
}

fn is_programs(m: &Machine, id: ProcedureId) -> bool {
    m.database[id].scope == Scope::User && m.is_user_defined(id)
}

/// Whether `current_predicate/1` knows a head. While a file is compiled, it also knows what
/// SWI-Prolog's would: the built-ins, and what is imported from libraries.
fn is_defined(m: &mut Machine, [head]: [Word; 1]) -> Answer {
    let Some(id) = visible(m, head)? else { return Ok(false) };
    if is_programs(m, id) || !m.is_sandboxed() {
        return Ok(is_programs(m, id));
    }
    let key = m.key_of(m.database[id].functor);
    Ok(m.database[id].scope == Scope::Library
        || m.session.namespace.local(USER, &key).is_some()
        || (m.database.predefined.library_of)(&key.0, key.1) == Some("system"))
}

/// Whether the module of `Module:Head` defines or imports it.
fn defines(m: &mut Machine, [head]: [Word; 1]) -> Answer {
    let (module, head) = split_module(head);
    let (functor, user) = (m.head_functor(head)?, m.atom(USER));
    Ok(m.is_defined_in(module.unwrap_or(user), functor))
}

/// The indicators in the flat name space that are called `name`; if that is unbound, those that
/// `user` sees.
fn user_predicates(m: &mut Machine, [name, list]: [Word; 2]) -> Answer {
    let wanted = |functor: Word| name.is_var() || functor.name() == name;
    for predicate in m.database.image.predicates {
        let functor = m.atom(predicate.name).with_arity(predicate.arity);
        if wanted(functor) {
            m.user_procedure(functor)?;
        }
    }
    let mut indicators = Vec::new();
    for id in (0..m.database.procedures.len() as u32).map(ProcedureId) {
        let functor = m.database[id].functor;
        let is_alias = matches!(m.database[id].definition, Definition::Alias(_));
        if wanted(functor)
            && (is_alias || is_programs(m, id))
            && (name.is_nonvar() || !m.is_hidden_from_user(id))
        {
            m.reserve(3)?;
            indicators.push(m.indicator(functor));
        }
    }
    m.unify_list(list, &indicators)
}

/// The indicators that a module other than `user` defines or imports from the program.
fn module_predicates(m: &mut Machine, [module, list]: [Word; 2]) -> Answer {
    let name = m.expect_atom(module)?;
    let entry = m.session.namespace.modules.get(&name);
    let mut keys: Vec<Key> =
        entry.iter().flat_map(|own| own.own.keys().chain(own.imports.keys())).cloned().collect();
    keys.sort_unstable();
    keys.dedup();
    keys.retain(|key| {
        let functor = m.functor_of(key);
        m.is_defined_in(module, functor)
    });
    m.unify_term(list, &Term::list(keys.iter().map(indicator)))
}

fn properties(m: &mut Machine, [head, list]: [Word; 2]) -> Answer {
    let Some(id) = visible(m, head)? else { return Ok(false) };
    let (asking, head) = split_module(head);
    let asking = asking.map_or(USER, |module| m.atoms.text(module));
    let (procedure, mut key) = (&m.database[id], m.key_of(head.goal_functor()));
    let unary = |name: &str, value: Term| Term::compound(name, [value]);
    let mut found = vec![Term::atom("defined"), Term::atom("visible")];
    found.push(Term::atom(if procedure.dynamic { "dynamic" } else { "static" }));
    found.extend(
        m.roles_of(id).map(|roles| unary("meta_predicate", Role::declaration(&key.0, roles))),
    );
    let mut home = USER;
    if is_programs(m, id) {
        found.push(unary("number_of_clauses", Term::Int(procedure.clauses.count() as i64)));
        found.push(Term::atom("interpreted"));
        if let Some((module, name)) = procedure.home {
            (home, key.0) = (m.atoms.text(module), m.atoms.owned(name));
        }
        let entry = m.session.namespace.modules.get(home);
        found.extend(
            entry.is_some_and(|own| own.exports.contains(&key)).then(|| Term::atom("exported")),
        );
        found.extend(
            entry.is_some_and(|own| own.multifile.contains(&key)).then(|| Term::atom("multifile")),
        );
    } else {
        home = (m.database.predefined.library_of)(&key.0, key.1).unwrap_or("system");
        let is_native = (m.database.predefined.clauses)(&key.0, key.1).is_none();
        if home == "system" || is_native {
            found.extend([Term::atom("built_in"), Term::atom("system")]);
        }
    }
    found.push(unary("implementation_module", Term::atom(home)));
    found.extend(
        (home != asking && home != "system").then(|| unary("imported_from", Term::atom(home))),
    );
    m.unify_term(list, &Term::list(found))
}

/// Whether `library(Name)` needs no file.
fn is_provided(m: &mut Machine, [name]: [Word; 1]) -> Answer {
    Ok((m.database.predefined.library)(&m.expect_atom(name)?).is_some())
}

fn library_path(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    let folders = m
        .session
        .namespace
        .library_path
        .iter()
        .map(|folder| Term::atom(&*folder.to_string_lossy()));
    m.unify_term(list, &Term::list(folders))
}
