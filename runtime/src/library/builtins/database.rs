//! Adding, reading and removing clauses.

use super::Answer;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::control::split_module;
use crate::machine::database::interpreter::{self, Purpose};
use crate::machine::database::{Access, Definition, ProcedureId, Scope};
use crate::machine::{Flow, MAX_PREDICATE_ARITY, Machine, Raised};

builtins! {
    Effect "assert"/1 = |m, [clause]| m.assert(clause, false).map(|()| true),
    Effect "assertz"/1 = |m, [clause]| m.assert(clause, false).map(|()| true),
    Effect "asserta"/1 = |m, [clause]| m.assert(clause, true).map(|()| true),
    Control "clause"/2 = clause,
    Control "retract"/1 = retract,
    Effect "abolish"/1 = abolish,
    Effect "erase"/1 = erase,
    Effect "$last_clause"/1 = last_clause,
    Effect "$clause_head"/2 = clause_head,
    Effect "$make_dynamic"/1 = make_dynamic,

}

fn inspect(m: &mut Machine, id: ProcedureId, head: Word, body: Word, purpose: Purpose) -> Flow {
    let (first, count) = head.arguments();
    for (index, register) in m.args[..count].iter_mut().enumerate() {
        *register = first.plus(index).get().resolved();
    }
    m.args[count] = body;
    interpreter::inspect(m, id, purpose)
}

fn private_procedure(m: &mut Machine, functor: Word) -> Raised {
    let indicator = m.indicator(functor);
    m.permission_error("access", "private_procedure", indicator)
}

fn clause(m: &mut Machine) -> Flow {
    let ((module, head), body) = (split_module(m.args[0]), m.args[1].resolved());
    let functor = m.head_functor(head)?;
    if body.is_nonvar() && !body.is_callable() {
        return Err(m.type_error("callable", body));
    }
    let Some(id) = m.procedure_in(module, functor, Access::Read)? else { return m.fail() };
    let holder = match m.database[id].definition {
        Definition::Undefined => return m.fail(),
        Definition::Clauses if m.database[id].dynamic => id,
        _ if m.is_iso => return Err(private_procedure(m, functor)),
        Definition::Clauses if m.database[id].scope == Scope::User || !m.is_system(functor) => id,
        Definition::Code(_) if m.database[id].clauses.count() > 0 => id,
        Definition::Imported(library) if !m.is_system(functor) => {
            m.resolve(library).map(|()| library)?
        }
        _ => return Err(private_procedure(m, functor)),
    };
    inspect(m, holder, head, body, Purpose::Read)
}

fn retract(m: &mut Machine) -> Flow {
    let parts = m.clause_parts(m.args[0])?;
    match m.procedure_in(parts.module, parts.functor, Access::Remove)? {
        Some(id) if m.database[id].dynamic => {
            inspect(m, id, parts.head, parts.body, Purpose::Retract)
        }
        Some(id) if m.is_user_defined(id) || m.is_system(parts.functor) => {
            Err(m.static_procedure(parts.functor))
        }
        _ => m.fail(),
    }
}

/// The module and functor that `Name/Arity` or `Name//Arity` stands for.
fn indicated(m: &mut Machine, indicator: Word) -> Result<(Option<Word>, Word), Raised> {
    let ((outer, indicator), grammar) = (split_module(indicator), m.atom("//").with_arity(2));
    let hidden = if indicator.has_functor(grammar) { 2 } else { 0 };
    let Some([name, arity]) =
        indicator.match_functor(known!("/" / 2)).or(indicator.match_functor(grammar))
    else {
        return Err(m.expected("predicate_indicator", indicator));
    };
    let (module, name) = split_module(name);
    if name.is_var() {
        return Err(m.instantiation_error());
    }
    let count = m.expect_int(arity)?;
    m.expect_atom(name)?;
    match usize::try_from(count) {
        Err(_) => Err(m.domain_error("not_less_than_zero", arity)),
        Ok(count) if count + hidden >= MAX_PREDICATE_ARITY => {
            Err(m.representation_error(if m.is_iso { "max_arity" } else { "max_procedure_arity" }))
        }
        Ok(count) => Ok((module.or(outer), name.with_arity(count + hidden))),
    }
}

fn make_dynamic(m: &mut Machine, [indicator]: [Word; 1]) -> Answer {
    let (module, functor) = indicated(m, indicator)?;
    let known = m.procedure_in(module, functor, Access::Remove)?;
    if !known.is_some_and(|id| m.database[id].dynamic) {
        m.dynamic_procedure(module, functor)?;
        m.record("dynamic", &[indicator])?;
    }
    Ok(true)
}

fn abolish(m: &mut Machine, [indicator]: [Word; 1]) -> Answer {
    let (module, functor) = indicated(m, indicator)?;
    let Some(id) = m.procedure_in(module, functor, Access::Remove)? else { return Ok(true) };
    if m.database[id].dynamic {
        m.erase_all(id);
        (m.database[id].definition, m.database[id].dynamic) = (Definition::Undefined, false);
        m.record("abolish", &[indicator])?;
    } else if m.is_user_defined(id) || m.is_system(functor) {
        return Err(m.static_procedure(functor));
    }
    Ok(true)
}

/// A reference to the clause that was last added or read.
fn last_clause(m: &mut Machine, [reference]: [Word; 1]) -> Answer {
    let (id, rank) = m.database.last_clause;
    let found = m.compound("$clause", &[Word::int(id.0.into()), Word::int(rank)]);
    Ok(m.unify(reference, found))
}

/// The procedure and the rank that a reference names.
fn referred(m: &mut Machine, reference: Word) -> Result<(ProcedureId, i64), Raised> {
    let parts = reference.match_functor(m.atom("$clause").with_arity(2));
    let found =
        parts.and_then(|[id, rank]| Some((u32::try_from(id.small()?).ok()?, rank.small()?)));
    let found = found.filter(|(id, _)| (*id as usize) < m.database.procedures.len());
    found
        .map(|(id, rank)| (ProcedureId(id), rank))
        .ok_or_else(|| m.expected("db_reference", reference))
}

/// The most general head of the predicate of a referred clause.
fn clause_head(m: &mut Machine, [reference, head]: [Word; 2]) -> Answer {
    let (id, _) = referred(m, reference)?;
    let (functor, home) = (m.database[id].functor, m.database[id].home);
    let general = m.general_term(
        home.map_or(functor.name(), |(_, name)| name),
        Word::int(functor.arity() as i64),
    )?;
    let general = m.in_module(home.map(|(module, _)| module), general);
    Ok(m.unify(head, general))
}

fn erase(m: &mut Machine, [reference]: [Word; 1]) -> Answer {
    m.require_system("clause references")?;
    let (id, rank) = referred(m, reference)?;
    if !m.database[id].dynamic {
        return Err(m.static_procedure(m.database[id].functor));
    }
    if m.erase(id, rank) { Ok(true) } else { Err(m.existence_error("db_reference", reference)) }
}
