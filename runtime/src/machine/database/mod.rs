//! The predicates that a machine knows, and how a name finds one.
//!
//! There are two scopes. The user's holds the program and falls back on the predefined
//! predicates; the library's holds only those, so a program that defines its own `append/3`
//! does not change what the library does. Entries are made on first use, which keeps a new
//! machine cheap.

mod clauses;
mod index;
pub(crate) mod interpreter;
mod modules;
mod shape;
mod switch;
mod update;

pub use clauses::{ClauseSet, Cursor, Fingerprint};
pub use modules::Access;
pub use switch::{Link, Switch};

use crate::catalog;
use crate::heap::Word;
use crate::heap::atoms::{UsedAtoms, known};
use crate::machine::Builtin;
use crate::machine::Code;
use crate::machine::Predefined;
use crate::machine::image::Image;
use crate::machine::recent::Recent;
use crate::machine::{Flow, Machine, Raised, control};
use interpreter::Clause;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use triomphe::Arc;

/// Where a call looks its predicate up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    User,
    Library,
}

/// A procedure's place in the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProcedureId(pub u32);

/// What a call of a procedure runs.
#[derive(Clone, Copy)]
pub enum Definition {
    /// Nothing has looked at the procedure yet.
    Unresolved,
    Undefined,
    /// Its clauses, in the interpreter.
    Clauses,
    /// Compiled code, or a built-in that leaves choice points.
    Code(Code),
    Builtin(&'static Builtin),
    /// `,`, `;` and the like.
    Construct,
    /// The Rust closure with this number.
    Foreign(usize),
    /// The user did not define it, and the library does.
    Imported(ProcedureId),
    /// `user` imports it from a module, where it has another flat name.
    Alias(ProcedureId),
}

/// A predicate.
pub struct Procedure {
    pub functor: Word,
    pub scope: Scope,
    pub definition: Definition,
    pub dynamic: bool,
    /// The module that defines it and its name there, unless that is `user`.
    pub home: Option<(Word, Word)>,
    /// One bit for each argument that gets `user:` if it has no module.
    pub qualified: u32,
    pub clauses: ClauseSet,
    /// Made at the first call of a static predicate, whose clauses never change after that.
    pub switch: Option<Box<Switch>>,
    /// Its modes' number, if it is tabled.
    pub table: Option<u32>,
    has_been_called: bool,
}

impl Procedure {
    /// Prepares for calls of the clauses.
    #[inline(always)]
    pub fn note_call(&mut self) {
        if !self.has_been_called {
            std::hint::cold_path();
            self.has_been_called = true;
            if !self.dynamic
                && self.table.is_none()
                && matches!(self.definition, Definition::Clauses)
            {
                self.switch =
                    Switch::new(self.clauses.live().map(|clause| &**clause)).map(Box::new);
            }
        }
    }
}

/// All procedures of a machine.
pub struct Database {
    pub(crate) image: &'static Image,
    pub(crate) predefined: &'static Predefined,
    pub(crate) procedures: Vec<Procedure>,
    ids: [FxHashMap<Word, ProcedureId>; 2],
    recent_ids: [Recent<ProcedureId, 32>; 2],
    /// Counts the changes, so that a call sees the clauses that there were when it started.
    pub(crate) generation: u64,
    /// A copy of the machine may share the clauses that were born up to this generation.
    shared_until: Cell<u64>,
    /// The procedure and the rank of the clause that was last added or read.
    pub(crate) last_clause: (ProcedureId, i64),
    /// Erased rules whose bodies may still be running.
    erased: Vec<Arc<Clause>>,
    erased_limit: usize,
    /// Whether the image's clauses run in place of its code.
    ignores_code: bool,
    /// What each functor has been found to mean in each module.
    resolutions: FxHashMap<(Word, Word), modules::Resolution>,
}

const MIN_ERASED_LIMIT: usize = 10_000;

impl Database {
    pub fn new(image: &'static Image, predefined: &'static Predefined) -> Database {
        let (procedures, ids, erased) = Default::default();
        Database {
            image,
            predefined,
            procedures,
            ids,
            recent_ids: [(); 2].map(|()| Recent::new(ProcedureId(0))),
            generation: 0,
            shared_until: Cell::new(0),
            last_clause: (ProcedureId(0), 0),
            erased,
            erased_limit: MIN_ERASED_LIMIT,
            ignores_code: false,
            resolutions: FxHashMap::default(),
        }
    }

    /// An independent copy. It takes time for each predicate, and none for their clauses.
    pub fn fork(&self) -> Database {
        self.shared_until.set(self.generation);
        let procedures = self.procedures.iter().map(|own| Procedure {
            clauses: own.clauses.clone(),
            switch: None,
            has_been_called: false,
            ..*own
        });
        Database {
            procedures: procedures.collect(),
            ids: self.ids.clone(),
            generation: self.generation,
            shared_until: self.shared_until.clone(),
            ignores_code: self.ignores_code,
            ..Database::new(self.image, self.predefined)
        }
    }

    /// The procedure for a functor, which need not be defined.
    #[inline(always)]
    pub fn id(&mut self, scope: Scope, functor: Word) -> ProcedureId {
        self.recent_ids[scope as usize].get(functor).unwrap_or_else(|| self.look_up(scope, functor))
    }

    #[inline(never)]
    fn look_up(&mut self, scope: Scope, functor: Word) -> ProcedureId {
        let known = self.ids[scope as usize].get(&functor).copied();
        let id = known.unwrap_or_else(|| self.add(scope, functor));
        self.recent_ids[scope as usize].note(functor, id)
    }

    #[cold]
    fn add(&mut self, scope: Scope, functor: Word) -> ProcedureId {
        let id = ProcedureId(self.procedures.len() as u32);
        let (definition, clauses) = (Definition::Unresolved, ClauseSet::default());
        let (dynamic, switch, has_been_called) = (false, None, false);
        self.procedures.push(Procedure {
            functor,
            scope,
            definition,
            dynamic,
            home: None,
            qualified: 0,
            clauses,
            switch,
            table: None,
            has_been_called,
        });
        self.ids[scope as usize].insert(functor, id);
        id
    }

    /// Adds the atoms that predicates and clauses refer to.
    pub fn find_atoms(&self, used: &mut UsedAtoms) {
        for procedure in &self.procedures {
            used.add(procedure.functor);
            used.extend(procedure.home.into_iter().flat_map(<[Word; 2]>::from));
            procedure.clauses.visible().for_each(|clause| clause.find_atoms(used));
        }
        self.erased.iter().for_each(|clause| clause.find_atoms(used));
        used.extend(self.resolutions.keys().copied().flat_map(<[Word; 2]>::from));
    }

    /// Whether enough rules were erased to make a search for their last uses worth it.
    pub fn has_much_to_free(&self) -> bool {
        self.erased.len() > self.erased_limit
    }

    /// Waits for as many erased rules again.
    pub fn put_off_freeing(&mut self) {
        self.erased_limit = MIN_ERASED_LIMIT + 2 * self.erased.len();
    }

    /// Frees the erased rules into whose code none of `words` points.
    pub fn free_erased(&mut self, words: impl Iterator<Item = Word>) {
        if self.erased.is_empty() {
            return;
        }
        self.erased.sort_unstable_by_key(|clause| clause.code_range().start);
        let mut in_use = vec![false; self.erased.len()];
        let mut scanned = 0;
        for word in words {
            let index = self.erased.partition_point(|clause| clause.code_range().end <= word);
            if self.erased.get(index).is_some_and(|clause| clause.code_range().contains(&word)) {
                in_use[index] = true;
            }
            scanned += 1;
        }
        let mut in_use = in_use.into_iter();
        self.erased.retain(|_| in_use.next() == Some(true));
        self.erased_limit = MIN_ERASED_LIMIT + 2 * self.erased.len() + scanned / 64;
    }
}

impl std::ops::Index<ProcedureId> for Database {
    type Output = Procedure;

    #[inline(always)]
    fn index(&self, id: ProcedureId) -> &Procedure {
        &self.procedures[id.0 as usize]
    }
}

impl std::ops::IndexMut<ProcedureId> for Database {
    #[inline(always)]
    fn index_mut(&mut self, id: ProcedureId) -> &mut Procedure {
        &mut self.procedures[id.0 as usize]
    }
}

impl Machine {
    /// The user's procedure for a functor, resolved, or the one that it is an alias of.
    #[inline]
    pub(crate) fn user_procedure(&mut self, functor: Word) -> Result<ProcedureId, Raised> {
        let id = self.database.id(Scope::User, functor);
        self.resolve(id)?;
        match self.database[id].definition {
            Definition::Alias(target) => self.resolve(target).map(|()| target),
            _ => Ok(id),
        }
    }

    /// Runs the clauses of the compiled predicates from now on.
    pub(crate) fn set_code_aside(&mut self) {
        self.database.ignores_code = true;
        for id in (0..self.database.procedures.len() as u32).map(ProcedureId) {
            let Procedure { scope, definition, .. } = self.database[id];
            if matches!((scope, definition), (Scope::User, Definition::Code(_)))
                && self.is_user_defined(id)
            {
                self.database[id].definition = Definition::Clauses;
            }
        }
    }

    /// Whether the user's scope has this predicate.
    pub(crate) fn defines(&mut self, name: &str, arity: usize) -> bool {
        let functor = self.atoms.intern(name).with_arity(arity);
        let id = self.user_procedure(functor);
        id.is_ok_and(|id| !matches!(self.database[id].definition, Definition::Undefined))
    }

    /// Finds the definition of a procedure, if that has not been done.
    #[inline]
    pub(crate) fn resolve(&mut self, id: ProcedureId) -> Flow {
        match self.database[id].definition {
            Definition::Unresolved => self.find_definition(id),
            _ => Ok(()),
        }
    }

    #[cold]
    fn find_definition(&mut self, id: ProcedureId) -> Flow {
        let Procedure { functor, scope, .. } = self.database[id];
        let (name, arity) = (self.atoms.owned(functor.name()), functor.arity());
        self.session.lasting_changes += 1;
        self.database[id].definition = Definition::Undefined;
        if scope == Scope::User
            && let Some(predicate) = self.database.image.predicate(&name, arity)
        {
            let code = predicate.code.filter(|_| !self.database.ignores_code);
            self.database[id].definition = code.map_or(Definition::Clauses, Definition::Code);
            self.database[id].dynamic = predicate.dynamic;
            return self.add_clause_text(id, predicate.clauses);
        }
        if let Some(builtin) = (self.database.predefined.builtin)(&name, arity) {
            self.database[id].definition = builtin.definition();
        } else if catalog::is_construct(&name, arity) {
            self.database[id].definition = Definition::Construct;
        } else if let Some(clauses) = (self.database.predefined.clauses)(&name, arity) {
            if scope == Scope::User {
                self.database[id].definition =
                    Definition::Imported(self.database.id(Scope::Library, functor));
            } else {
                self.database[id].definition = Definition::Clauses;
                clauses.iter().try_for_each(|clause| self.add_clause_term(id, clause))?;
            }
        }
        Ok(())
    }

    /// Calls the user's predicate with this functor on the argument registers.
    #[inline]
    pub(crate) fn call_procedure(&mut self, functor: Word) -> Flow {
        let id = self.database.id(Scope::User, functor);
        self.enter(id)
    }

    /// Calls a procedure on the argument registers.
    pub(crate) fn enter(&mut self, id: ProcedureId) -> Flow {
        let Procedure { functor, definition, qualified, table, .. } = self.database[id];
        if qualified != 0 {
            self.qualify_for_user(qualified);
        }
        if let Some(modes) = table {
            return self.call_tabled(id, modes as usize);
        }
        let succeeded = match definition {
            Definition::Clauses => return interpreter::enter(self, id),
            Definition::Code(code) => return code(self),
            Definition::Construct => return control::call_construct(self, functor),
            Definition::Imported(other) | Definition::Alias(other) => return self.enter(other),
            Definition::Unresolved => {
                return self.find_definition(id).and_then(|()| self.enter(id));
            }
            Definition::Builtin(builtin) => {
                builtin.call(self, crate::heap::Cell::of(&self.args))?
            }
            Definition::Foreign(index) => return self.call_foreign(index, functor),
            Definition::Undefined => self.unknown_procedure(None, functor)?,
        };
        if succeeded { self.succeed() } else { self.fail() }
    }

    #[cold]
    fn unknown_procedure(&mut self, module: Option<Word>, functor: Word) -> Result<bool, Raised> {
        if self.session.flags.fail_if_unknown() {
            return Ok(false);
        }
        let (indicator, procedure) = (self.indicator(functor), self.atom("procedure"));
        let indicator = self.in_module(module, indicator);
        let formal = self.compound("existence_error", &[procedure, indicator]);
        let ball = self.structure(known!("error" / 2), [formal, indicator]);
        Err(self.throw(ball))
    }
}
