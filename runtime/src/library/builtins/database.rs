//! Adding, reading and removing clauses.

use super::Answer;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::control::unqualified;
use crate::machine::database::interpreter::{self, Purpose};
use crate::machine::database::{Definition, ProcedureId, Scope};
use crate::machine::{Flow, MAX_PREDICATE_ARITY, Machine, Raised};

builtins! {
    Effect "assert"/1 = |m, [clause]| m.assert(clause, false).map(|()| true),
    Effect "assertz"/1 = |m, [clause]| m.assert(clause, false).map(|()| true),
    Effect "asserta"/1 = |m, [clause]| m.assert(clause, true).map(|()| true),
    Control "clause"/2 = clause,
    Control "retract"/1 = retract,
    Effect "abolish"/1 = abolish,
    Effect "$make_dynamic"/1 = make_dynamic,
    Effect "$user_predicates"/2 = user_predicates,
    Effect "$predicate_properties"/2 = properties,
}

fn inspect(m: &mut Machine, id: ProcedureId, head: Word, body: Word, purpose: Purpose) -> Flow {
    for (register, arg) in m.args.iter_mut().zip(head.args().chain([body])) {
        *register = arg;
    }
    interpreter::inspect(m, id, purpose)
}

fn private_procedure(m: &mut Machine, functor: Word) -> Raised {
    let indicator = m.indicator(functor);
    m.permission_error("access", "private_procedure", indicator)
}

fn clause(m: &mut Machine) -> Flow {
    let (head, body) = (unqualified(m.args[0]), m.args[1].resolved());
    let functor = m.head_functor(head)?;
    if body.is_nonvar() && !body.is_callable() {
        return Err(m.type_error("callable", body));
    }
    let id = m.user_procedure(functor)?;
    let holder = match m.database[id].definition {
        Definition::Undefined => return m.fail(),
        Definition::Clauses => id,
        Definition::Code(_) if m.database[id].clauses.count() > 0 => id,
        Definition::Imported(library) if !m.is_system(functor) => {
            m.resolve(library).map(|()| library)?
        }
        _ => return Err(private_procedure(m, functor)),
    };
    inspect(m, holder, head, body, Purpose::Read)
}

fn retract(m: &mut Machine) -> Flow {
    let (head, body, functor) = m.clause_parts(m.args[0])?;
    let id = m.user_procedure(functor)?;
    if m.database[id].dynamic {
        inspect(m, id, head, body, Purpose::Retract)
    } else if m.is_user_defined(id) || m.is_system(functor) {
        let indicator = m.indicator(functor);
        Err(m.permission_error("modify", "static_procedure", indicator))
    } else {
        m.fail()
    }
}

/// The functor that `Name/Arity` or `Name//Arity` stands for.
fn indicated(m: &mut Machine, indicator: Word) -> Result<Word, Raised> {
    let (indicator, grammar) = (unqualified(indicator), m.atom("//").with_arity(2));
    let hidden = if indicator.has_functor(grammar) { 2 } else { 0 };
    let Some([name, arity]) =
        indicator.match_functor(known!("/" / 2)).or(indicator.match_functor(grammar))
    else {
        return Err(m.expected("predicate_indicator", indicator));
    };
    let name = unqualified(name);
    if name.is_var() {
        return Err(m.instantiation_error());
    }
    let count = m.expect_int(arity)?;
    m.expect_atom(name)?;
    match usize::try_from(count) {
        Err(_) => Err(m.domain_error("not_less_than_zero", arity)),
        Ok(count) if count + hidden >= MAX_PREDICATE_ARITY => {
            Err(m.representation_error("max_procedure_arity"))
        }
        Ok(count) => Ok(name.with_arity(count + hidden)),
    }
}

fn make_dynamic(m: &mut Machine, [indicator]: [Word; 1]) -> Answer {
    let functor = indicated(m, indicator)?;
    m.dynamic_procedure(functor).map(|_| true)
}

fn abolish(m: &mut Machine, [indicator]: [Word; 1]) -> Answer {
    let functor = indicated(m, indicator)?;
    let id = m.user_procedure(functor)?;
    if m.database[id].dynamic {
        for clause in m.database[id].clauses.live().cloned().collect::<Vec<_>>() {
            m.erase(id, &clause);
        }
        (m.database[id].definition, m.database[id].dynamic) = (Definition::Undefined, false);
    } else if m.is_user_defined(id) || m.is_system(functor) {
        return Err(m.static_procedure(functor));
    }
    Ok(true)
}

/// The indicators of the program's predicates; only those called `name` if that is an atom.
fn user_predicates(m: &mut Machine, [name, list]: [Word; 2]) -> Answer {
    let wanted = |functor: Word| name.is_var() || functor.name() == name;
    for predicate in m.database.image.predicates {
        let functor = m.atom(predicate.name).with_arity(predicate.arity);
        if wanted(functor) {
            m.user_procedure(functor)?;
        }
    }
    let ids = (0..m.database.procedures.len() as u32).map(ProcedureId);
    let defined = ids.filter(|&id| m.database[id].scope == Scope::User && m.is_user_defined(id));
    let functors: Vec<Word> =
        defined.map(|id| m.database[id].functor).filter(|&functor| wanted(functor)).collect();
    m.reserve(3 * functors.len())?;
    let indicators: Vec<Word> = functors.into_iter().map(|functor| m.indicator(functor)).collect();
    m.unify_list(list, &indicators)
}

fn properties(m: &mut Machine, [head, list]: [Word; 2]) -> Answer {
    let functor = m.head_functor(unqualified(head))?;
    let id = m.user_procedure(functor)?;
    let procedure = &m.database[id];
    if matches!(procedure.definition, Definition::Undefined) {
        return Ok(false);
    }
    let (count, is_dynamic) = (procedure.clauses.count(), procedure.dynamic);
    let mut found = vec![
        m.atom("defined"),
        m.atom("visible"),
        m.atom(if is_dynamic { "dynamic" } else { "static" }),
    ];
    if m.is_user_defined(id) {
        found.push(m.compound("number_of_clauses", &[Word::int(count as i64)]));
    } else if m.is_system(functor) || !matches!(m.database[id].definition, Definition::Imported(_))
    {
        found.extend([m.atom("built_in"), known!("system")]);
    }
    m.unify_list(list, &found)
}
