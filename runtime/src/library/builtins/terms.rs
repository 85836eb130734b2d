//! Taking terms apart and putting them together.

use super::Answer;
use crate::heap::atoms::known;
use crate::heap::{Cell, Word};
use crate::machine::{Flow, Machine, Raised, unbind};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};

builtins! {
    Pure "functor"/3 = functor,
    Control "arg"/3 = arg,
    Pure "=.."/2 = univ,
    Pure "copy_term"/2 = copy_term,
    Pure "duplicate_term"/2 = copy_term,
    Pure "term_variables"/2 = term_variables,
    Pure "term_hash"/2 = term_hash,
    Pure "$skip_list"/3 = skip_list,
    Pure "$fresh_list"/2 = fresh_list,
    Pure "numbervars"/3 = numbervars,
    Effect "setarg"/3 = setarg,
    Effect "nb_setarg"/3 = nb_setarg,
    Effect "nb_linkarg"/3 = nb_setarg,
    Effect "$nb_push"/2 = nb_push,
}

impl Word {
    /// The name and arity of a resolved term that is not a variable.
    #[inline(always)]
    pub fn name_and_arity(self) -> [Word; 2] {
        if self.is_compound() {
            [self.key().name(), Word::int(self.key().arity() as i64)]
        } else {
            [self, Word::int(0)]
        }
    }
}

impl Machine {
    /// The term with this resolved name and arity, and new variables for arguments.
    #[inline]
    pub(crate) fn general_term(&mut self, name: Word, arity: Word) -> Result<Word, Raised> {
        if self.is_iso && arity.is_var() {
            return Err(self.instantiation_error());
        }
        if !name.is_atomic() {
            return Err(self.expected("atomic", name));
        }
        let count = u64::try_from(self.expect_int(arity)?)
            .map(|count| usize::try_from(count).unwrap_or(usize::MAX))
            .map_err(|_| self.domain_error("not_less_than_zero", arity))?;
        if count == 0 {
            return Ok(name);
        }
        if !name.is_atom() {
            return Err(self.type_error("atom", name));
        }
        if count > Word::MAX_ARITY || self.is_iso && count > super::ISO_MAX_ARITY {
            return Err(self.representation_error("max_arity"));
        }
        self.reserve(count)?;
        let (term, first) = self.open_compound(self.inner_name(name, count).with_arity(count));
        for index in 0..count {
            unbind(first.plus(index));
        }
        Ok(term)
    }

    /// The name that a compound has on the heap: under the flag `iso`, `'.'/2` is a list cell.
    #[inline]
    fn inner_name(&self, name: Word, arity: usize) -> Word {
        if self.is_iso && arity == 2 && self.atoms.text(name) == "." { known!("[|]") } else { name }
    }

    /// The name of a resolved term that is not a variable, as the program sees it.
    fn outer_name(&mut self, term: Word) -> Word {
        if self.is_iso && term.is_cons() { self.atom(".") } else { term.name_and_arity()[0] }
    }

    /// Makes a value outlive backtracking.
    #[inline(always)]
    pub(super) fn lasting_copy(&mut self, value: Word) -> Result<Word, Raised> {
        if !value.is_pointer() {
            return Ok(value);
        }
        let copy = self.copy_term(value)?;
        self.freeze_heap();
        Ok(copy)
    }
}

fn functor(m: &mut Machine, [term, name, arity]: [Word; 3]) -> Answer {
    if term.is_nonvar() {
        let (own_name, own_arity) = (m.outer_name(term), term.name_and_arity()[1]);
        return Ok(m.unify(name, own_name) && m.unify_atomic(arity, own_arity));
    }
    let built = m.general_term(name, arity)?;
    m.bind_any(term, built);
    Ok(true)
}

#[inline(always)]
fn argument_cell(m: &mut Machine, position: Word, term: Word) -> Result<Option<Cell>, Raised> {
    if !term.is_compound() {
        return Err(m.expected("compound", term));
    }
    Ok(term.argument_cell(m.expect_int(position)?))
}

fn arg(m: &mut Machine) -> Flow {
    let [position, term, value] = [0, 1, 2].map(|index| m.args[index].resolved());
    if m.is_iso && position.is_var() {
        return Err(m.instantiation_error());
    }
    if m.is_iso && term.is_compound() && position.small().is_some_and(|number| number < 0) {
        return Err(m.domain_error("not_less_than_zero", position));
    }
    if position.is_var() && term.is_compound() {
        let functor = m.atom("$each_arg").with_arity(3);
        return m.call_procedure(functor);
    }
    match argument_cell(m, position, term).inspect_err(|_| m.blame("arg", 3))? {
        Some(cell) if m.unify(value, cell.get()) && m.are_sound(&[value])? => m.succeed(),
        _ => m.fail(),
    }
}

/// The cell of an argument that is to change. A constant of compiled code must not.
#[inline(always)]
fn mutable_cell(m: &mut Machine, position: Word, term: Word) -> Result<Option<Cell>, Raised> {
    match argument_cell(m, position, term)? {
        Some(cell) if cell < m.heap_base => Err(m.permission_error("modify", "constant", term)),
        cell => Ok(cell),
    }
}

fn setarg(m: &mut Machine, [position, term, value]: [Word; 3]) -> Answer {
    Ok(mutable_cell(m, position, term)?.map(|cell| m.assign(cell, value)).is_some())
}

fn nb_setarg(m: &mut Machine, [position, term, value]: [Word; 3]) -> Answer {
    let Some(cell) = mutable_cell(m, position, term)? else { return Ok(false) };
    cell.set(m.lasting_copy(value)?);
    m.session.lasting_changes += u64::from(!value.is_number());
    Ok(true)
}

/// Puts a lasting copy of `item` before the lasting list in a term's first argument.
fn nb_push(m: &mut Machine, [term, item]: [Word; 2]) -> Answer {
    let Some(cell) = mutable_cell(m, Word::int(1), term)? else { return Ok(false) };
    let copy = m.copy_term(item)?;
    cell.set(m.cons(copy, cell.get()));
    m.freeze_heap();
    m.session.lasting_changes += 1;
    Ok(true)
}

/// A hash that depends on a ground term's content alone. Any other term leaves `hash` unbound.
fn term_hash(m: &mut Machine, [term, hash]: [Word; 2]) -> Answer {
    const MAX_NODES: usize = 1 << 12;
    if !m.is_ground(term) {
        return Ok(true);
    }
    let (mut hasher, mut pending) = (rustc_hash::FxHasher::default(), vec![term]);
    for _ in 0..MAX_NODES {
        let Some(part) = pending.pop() else { break };
        m.atomic_text(part.name_and_arity()[0]).hash(&mut hasher);
        pending.extend(part.args().take(MAX_NODES).rev());
    }
    m.unify_count(hash, (hasher.finish() >> 40) as usize)
}

fn univ(m: &mut Machine, [term, list]: [Word; 2]) -> Answer {
    if term.is_nonvar() {
        m.expect_partial_list(list)?;
        let mut parts = SmallVec::<[Word; 8]>::new();
        parts.push(m.outer_name(term));
        term.args().for_each(|arg| parts.push(arg));
        return m.unify_list(list, &parts);
    }
    m.expect_length(list)?;
    let mut parts = SmallVec::<[Word; 8]>::new();
    list.elements().for_each(|part| parts.push(part));
    let built = match &parts[..] {
        [] => return Err(m.domain_error("non_empty_list", list)),
        [name] if name.is_atomic() => *name,
        [_, args @ ..] if m.is_iso && args.len() > super::ISO_MAX_ARITY => {
            return Err(m.representation_error("max_arity"));
        }
        [name, args @ ..] if name.is_atom() => {
            m.reserve(args.len()).map(|()| m.apply(m.inner_name(*name, args.len()), args))?
        }
        [name, args @ ..] => {
            return Err(m.expected(if args.is_empty() { "atomic" } else { "atom" }, *name));
        }
    };
    Ok(m.unify(term, built))
}

fn copy_term(m: &mut Machine, [term, copy]: [Word; 2]) -> Answer {
    let fresh = m.copy_term(term)?;
    Ok(m.unify(copy, fresh))
}

fn term_variables(m: &mut Machine, [term, list]: [Word; 2]) -> Answer {
    m.expect_partial_list(list)?;
    m.unify_list(list, &m.variables(term))
}

fn skip_list(m: &mut Machine, [list, length, tail]: [Word; 3]) -> Answer {
    let (count, rest) = list.skip_list();
    Ok(m.unify_count(length, count)? && m.unify(tail, rest))
}

fn fresh_list(m: &mut Machine, [length, list]: [Word; 2]) -> Answer {
    let count = m.expect_count(length)?;
    m.reserve(count.saturating_mul(2))?;
    let fresh = m.list(&vec![Word::NIL; count])?;
    for index in 0..count {
        unbind(fresh.cell().plus(2 * index));
    }
    Ok(m.unify(list, fresh))
}

fn numbervars(m: &mut Machine, [term, start, end]: [Word; 3]) -> Answer {
    let mut number = m.expect_int(start)?;
    for variable in m.variables(term) {
        m.reserve(2)?;
        if m.is_attributed(variable) {
            return Err(m.type_error("free_of_attvar", term));
        }
        let name = m.structure(known!("$VAR" / 1), [Word::int(number)]);
        m.bind_any(variable, name);
        number += 1;
    }
    Ok(m.unify_atomic(end, Word::int(number)))
}
