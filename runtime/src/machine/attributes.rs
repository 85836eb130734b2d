//! Attributed variables, and waking their hooks.
//!
//! An attributed variable is an ordinary unbound cell that [`Word::ATTRIBUTED`] and a list of
//! `Module-Value` pairs follow. Binding one always trails it, and notes where on the trail to look.
//! Whoever has bound something asks [`Machine::must_wake`] before the next goal, cut or choice
//! point. Backtracking may leave the note behind, and then the look finds nothing.

use super::database::Scope;
use super::{Flow, Machine, Raised, unbind};
use crate::catalog;
use crate::heap::atoms::known;
use crate::heap::{Cell, Tag, Word};
use crate::syntax::Term;

/// The atoms that attributed variables need. They are made with the first such variable.
#[derive(Clone, Copy)]
pub struct Names {
    hook: Word,
    residue: Word,
    pub clpfd: Word,
}

/// What a machine knows about attributed variables.
#[derive(Clone, Default)]
pub struct Attributes {
    names: Option<Names>,
    /// Whether the compiled code looks for wake-ups, or has been set aside.
    pub code_wakes: bool,
    /// Whether `call_residue_vars/2` has ever run.
    pub is_tracking: bool,
    /// Counts the rounds of constraint propagation.
    pub round: i64,
}

impl Attributes {
    /// Whether any variable has ever had an attribute.
    pub fn are_in_use(&self) -> bool {
        self.names.is_some()
    }
}

impl Word {
    /// The `Module-Value` pairs of an unbound variable that was made to hold some.
    #[inline(always)]
    fn pairs_cell(self) -> Cell {
        self.target(Tag::Ref).plus(2)
    }
}

impl Attributes {
    /// The atoms and functors that are kept here.
    pub(super) fn atoms(&self) -> impl Iterator<Item = Word> {
        self.names.into_iter().flat_map(|Names { hook, residue, clpfd }| [hook, residue, clpfd])
    }
}

impl Machine {
    /// Whether a variable has room for attributes. Beyond the heap top lie stale marks.
    #[inline(always)]
    pub(crate) fn is_marked(&self, variable: Word) -> bool {
        let next = variable.target(Tag::Ref).plus(1);
        next.get() == Word::ATTRIBUTED && next < self.top
    }

    /// The `Module-Value` pairs of a resolved term: none, unless it is an attributed variable.
    #[inline(always)]
    pub(crate) fn attributes(&self, term: Word) -> Word {
        if term.is_var() && self.is_marked(term) { term.pairs_cell().get() } else { Word::NIL }
    }

    /// `attvar/1`, on a resolved term.
    #[inline(always)]
    pub fn is_attributed(&self, term: Word) -> bool {
        self.attributes(term) != Word::NIL
    }

    /// The attribute that a resolved term has for a module.
    #[inline]
    pub(crate) fn attribute(&self, term: Word, module: Word) -> Option<Word> {
        let mut rest = self.attributes(term);
        while rest.is_cons() {
            let [pair, tail] = rest.list_cell();
            let [own, value] = pair.fields();
            if own == module {
                return Some(value);
            }
            rest = tail;
        }
        None
    }

    #[inline]
    pub(crate) fn attribute_names(&mut self) -> Names {
        self.session.attributes.names.unwrap_or_else(|| self.make_attribute_names())
    }

    #[cold]
    fn make_attribute_names(&mut self) -> Names {
        self.session.lasting_changes += 1;
        let [hook, residue, clpfd] = ["$unify_hook", "$residue", "clpfd"].map(|own| self.atom(own));
        *self.session.attributes.names.insert(Names { hook: hook.with_arity(3), residue, clpfd })
    }

    /// Sets or removes an unbound variable's attribute, and gives the variable resolved anew.
    pub(crate) fn set_attribute(
        &mut self,
        mut variable: Word,
        module: Word,
        value: Option<Word>,
    ) -> Result<Word, Raised> {
        let residue = self.attribute_names().residue;
        if !self.is_marked(variable) {
            if !self.session.attributes.code_wakes && self.database.image.has_code() {
                let cure = self.atom("import library(dif) and compile again");
                return Err(self.permission_error("create", "attributed_variable", cure));
            }
            let cell = self.allocate(3);
            cell.plus(1).write([Word::ATTRIBUTED, Word::NIL]);
            self.bind(variable, unbind(cell));
            variable = cell.get();
        }
        let mut new = value.map(|value| self.structure(known!("-" / 2), [module, value]));
        let replace = |pair: Word| if pair.fields() == [module] { new.take() } else { Some(pair) };
        let mut pairs: Vec<Word> =
            self.attributes(variable).elements().filter_map(replace).collect();
        pairs.extend(new);
        let pairs = self.list(&pairs)?;
        self.assign(variable.pairs_cell(), pairs);
        if self.session.attributes.is_tracking
            && let Some(cell) = self.session.globals.cell(residue)
            && cell.get().resolved().is_cons()
        {
            let longer = self.cons(variable, cell.get());
            self.assign(cell, longer);
        }
        Ok(variable)
    }

    /// Binds an unbound variable, which may be attributed.
    #[inline(always)]
    pub fn bind_any(&mut self, variable: Word, value: Word) {
        let cell = variable.target(Tag::Ref);
        if cell.plus(1).get() != Word::ATTRIBUTED {
            return self.bind(variable, value);
        }
        std::hint::cold_path();
        self.wake_from = self.wake_from.min(self.trail);
        self.trail.set(cell.to_raw());
        self.trail = self.trail.plus(1);
        cell.set(value);
    }

    /// Whether an attributed variable may have been bound since the last [`Machine::wake`].
    #[inline(always)]
    pub fn must_wake(&self) -> bool {
        self.wake_from < self.trail
    }

    /// Succeeds, after the hooks of any attributed variables that were bound.
    #[inline(always)]
    pub fn succeed(&mut self) -> Flow {
        if self.must_wake() { self.wake() } else { self.proceed() }
    }

    /// Runs the hooks of the attributed variables that were bound, and then the continuation.
    #[cold]
    #[inline(never)]
    pub fn wake(&mut self) -> Flow {
        self.push_hooks();
        self.proceed()
    }

    /// Puts those hooks before the continuation, the oldest binding's first.
    pub(crate) fn push_hooks(&mut self) {
        let from = std::mem::replace(&mut self.wake_from, Cell::LAST);
        for variable in self.bound_since(from) {
            let pairs = self.attributes(variable);
            if pairs != Word::NIL {
                self.push_frame(run_hooks, [pairs, variable]);
            }
        }
    }

    /// The variables that were trailed from this entry on, newest first.
    pub(crate) fn bound_since(&self, from: Cell) -> impl Iterator<Item = Word> + use<> {
        let mut entry = self.trail;
        std::iter::from_fn(move || {
            while entry > from {
                entry = entry.minus(1);
                if !entry.get().is_pointer() {
                    return Some(Word::pointer(Tag::Ref, Cell::from_raw(entry.get())));
                }
                entry = entry.minus(1);
            }
            None
        })
    }

    /// Sets compiled code aside for its clauses, if it would miss the wake-ups of this goal.
    pub(super) fn admit_attributes(&mut self, term: &Term) {
        let may_attribute = |part: &Term| {
            part.name().is_some_and(|name| catalog::may_attribute(name, part.args().len()))
        };
        let image = self.database.image;
        if !self.session.attributes.code_wakes
            && !self.driver.is_running
            && image.has_code()
            && term.subterms().any(may_attribute)
            && image.predicates.iter().all(|own| own.code.is_none() || !own.clauses.is_empty())
        {
            self.session.attributes.code_wakes = true;
            self.set_code_aside();
        }
    }
}

/// Calls the hook of a bound variable's first attribute, and then the others'.
fn run_hooks(machine: &mut Machine) -> Flow {
    if machine.tick() {
        return machine.pause(run_hooks);
    }
    let [pairs, value] = machine.pop_frame();
    let [pair, rest] = pairs.list_cell();
    if rest != Word::NIL {
        machine.push_frame(run_hooks, [rest, value]);
    }
    let [module, attribute] = pair.fields();
    machine.set_registers(0, [module, attribute, value]);
    let hook = machine.attribute_names().hook;
    let id = machine.database.id(Scope::Library, hook);
    machine.enter(id)
}
