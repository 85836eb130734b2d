//! Attributed variables, and what coroutines and tables stand on.

use super::Answer;
use crate::catalog::{TableFlaw, table_goals};
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::control::split_module;
use crate::machine::database::{Access, Definition};
use crate::machine::{Bindings, Machine, Numbering, Stored, tables};
use crate::syntax::Term;
use rustc_hash::FxHashSet;

builtins! {
    Test "attvar"/1 = |m, [term]| Ok(m.is_attributed(term)),
    Effect "put_attr"/3 = put_attr,
    Effect "get_attr"/3 = get_attr,
    Effect "del_attr"/2 = del_attr,
    Effect "$attributes"/2 = |m, [term, pairs]| Ok(m.unify(pairs, m.attributes(term))),
    Effect "term_attvars"/2 = |m, [term, list]| m.unify_list(list, &m.attributed_variables(term)),
    Pure "copy_term_nat"/2 = copy_term_nat,
    Effect "unifiable"/3 = unifiable,
    Effect "$track_residue"/0 = |m, []| Ok(switch_on(&mut m.session.attributes.is_tracking)),
    Effect "$code_wakes"/0 = |m, []| Ok(switch_on(&mut m.session.attributes.code_wakes)),
    Effect "$table_goals"/2 = goals_of_table,
    Effect "$declare_table"/3 = declare_table,
    Effect "$is_tabled"/1 = is_tabled,
    Effect "$is_compiled"/1 = is_compiled,
    Effect "abolish_all_tables"/0 = abolish_all_tables,
    Control "$negated"/1 = tables::negate,
}

fn switch_on(flag: &mut bool) -> bool {
    *flag = true;
    true
}

impl Machine {
    /// The attributed variables of a term, and those of their attributes.
    pub(crate) fn attributed_variables(&self, term: Word) -> Vec<Word> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        // The term's own variables come first.
        let mut terms = std::collections::VecDeque::from([term]);
        while let Some(term) = terms.pop_front() {
            let mut pending = vec![term.resolved()];
            while let Some(part) = pending.pop() {
                if self.is_attributed(part) && seen.insert(part) {
                    found.push(part);
                    terms.push_back(self.attributes(part));
                } else if part.is_compound() && seen.insert(part) {
                    pending.extend(part.args().rev());
                }
            }
        }
        found
    }
}

fn put_attr(m: &mut Machine, [variable, module, value]: [Word; 3]) -> Answer {
    if variable.is_nonvar() {
        return Err(m.error("uninstantiation_error", &[variable]));
    }
    m.expect_atom(module)?;
    m.set_attribute(variable, module, Some(value)).map(|_| true)
}

fn get_attr(m: &mut Machine, [term, module, value]: [Word; 3]) -> Answer {
    if !module.is_atom() && m.is_attributed(term) {
        return Err(m.expected("atom", module));
    }
    Ok(m.attribute(term, module).is_some_and(|own| m.unify(value, own)))
}

fn del_attr(m: &mut Machine, [term, module]: [Word; 2]) -> Answer {
    m.expect_atom(module)?;
    if m.attribute(term, module).is_some() {
        m.set_attribute(term, module, None)?;
    }
    Ok(true)
}

fn copy_term_nat(m: &mut Machine, [term, copy]: [Word; 2]) -> Answer {
    let fresh =
        if m.is_ground(term) { term } else { m.load(&Stored::without_attributes(m, term))? };
    Ok(m.unify(copy, fresh))
}

/// The bindings that would unify two terms, the last first. No hook runs.
fn unifiable(m: &mut Machine, [a, b, list]: [Word; 3]) -> Answer {
    let bindings = m.tentatively(|m| {
        let from = m.trail;
        let binding = |variable: Word| [variable, variable.cell().get()];
        m.unify(a, b).then(|| m.bound_since(from).map(binding).collect::<Vec<_>>())
    });
    let Some(bindings) = bindings else { return Ok(false) };
    m.reserve(3 * bindings.len())?;
    let equation = |sides| m.structure(known!("=" / 2), sides);
    let equations: Vec<Word> = bindings.into_iter().map(equation).collect();
    m.unify_list(list, &equations)
}

fn goals_of_table(m: &mut Machine, [specification, goals]: [Word; 2]) -> Answer {
    let specification = m.export(specification, &mut Numbering::default())?;
    let (domain, culprit) = match table_goals(&specification) {
        Ok(found) => return m.unify_term(goals, &Term::list(found)),
        Err(TableFlaw::Malformed(Term::Var(_), _)) => return Err(m.instantiation_error()),
        Err(TableFlaw::Malformed(part, _)) => ("table_declaration", part),
        Err(TableFlaw::Unsupported(option)) => ("table_option", option),
    };
    let culprit = m.import(&culprit, &mut Bindings::default())?;
    Err(m.domain_error(domain, culprit))
}

fn declare_table(m: &mut Machine, [module, head, modes]: [Word; 3]) -> Answer {
    let (functor, modes) = (m.head_functor(head)?, m.expect_list(modes)?);
    m.expect_atom(module)?;
    match m.procedure_in(Some(module), functor, Access::Add)? {
        Some(id) if !m.is_system(functor) && modes.len() <= functor.arity() => {
            m.declare_table(id, &modes).map(|()| true)
        }
        _ => Err(m.static_procedure(functor)),
    }
}

fn is_tabled(m: &mut Machine, [goal]: [Word; 1]) -> Answer {
    let (module, head) = split_module(goal);
    let functor = m.head_functor(head)?;
    let id = m.procedure_in(module, functor, Access::Read)?;
    Ok(id.is_some_and(|id| m.database[id].table.is_some()))
}

fn is_compiled(m: &mut Machine, [goal]: [Word; 1]) -> Answer {
    let (module, head) = split_module(goal);
    let functor = m.head_functor(head)?;
    let id = m.procedure_in(module, functor, Access::Read)?;
    Ok(id.is_some_and(|id| matches!(m.database[id].definition, Definition::Code(_))))
}

fn abolish_all_tables(m: &mut Machine, []: [Word; 0]) -> Answer {
    m.abolish_tables();
    Ok(true)
}
