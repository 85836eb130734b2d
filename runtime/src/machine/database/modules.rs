//! Finding the procedure that a name means in a module, while the program runs.

use super::{Definition, ProcedureId, Scope};
use crate::catalog::{self, Role};
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::namespace::{Key, Namespace, Origin, USER};
use crate::machine::{Flow, Machine, Raised};
use crate::syntax::Atom;

/// What a functor means in a module.
#[derive(Clone, Copy)]
pub struct Resolution {
    id: ProcedureId,
    /// One bit for each argument that is read in the caller's module.
    meta_arguments: u32,
}

/// What is to be done with a procedure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// It is looked at, and may be inherited.
    Read,
    /// Clauses are removed, so it must be the module's own or imported.
    Remove,
    /// Clauses are added, so the module gets its own if it has none.
    Add,
}

fn mask_of(roles: Option<&[Role]>) -> u32 {
    let positions = roles.unwrap_or_default().iter().zip(0..u32::BITS);
    positions.filter(|(role, _)| **role != Role::Plain).map(|(_, position)| 1 << position).sum()
}

impl Machine {
    pub(crate) fn key_of(&self, functor: Word) -> Key {
        (self.atoms.owned(functor.name()), functor.arity())
    }

    pub(crate) fn functor_of(&mut self, (name, arity): &Key) -> Word {
        self.atom(name).with_arity(*arity)
    }

    /// The modules, for changing them. [`Machine::link_module`] makes the change known.
    pub(crate) fn namespace(&mut self) -> &mut Namespace {
        self.session.lasting_changes += 1;
        self.database.resolutions.clear();
        &mut self.session.namespace
    }

    /// Whether a call of this functor needs no module.
    pub(crate) fn is_same_in_every_module(&self, functor: Word) -> bool {
        let (name, arity) = (self.atoms.text(functor.name()), functor.arity());
        catalog::is_system(name, arity) && (self.database.predefined.roles)(name, arity).is_none()
    }

    /// The procedure of a module's own predicate. It need not be defined yet.
    fn own_procedure(&mut self, module: &Atom, key: &Key) -> ProcedureId {
        let flat = self.session.namespace.define(module, key);
        let functor = self.atom(&flat).with_arity(key.1);
        let id = self.database.id(Scope::User, functor);
        if module != USER {
            let entry = &self.session.namespace.modules[module];
            let roles = entry.meta.get(key).filter(|_| !entry.only_calling.contains(key));
            self.database[id].qualified = mask_of(roles.map(Vec::as_slice));
            self.database[id].home = Some((self.atom(module), self.atom(&key.0)));
        }
        id
    }

    fn procedure_from(&mut self, origin: &Origin) -> ProcedureId {
        match origin {
            Origin::Module(module, key) => self.own_procedure(module, key),
            Origin::Library(key) => {
                let functor = self.functor_of(key);
                self.database.id(Scope::Library, functor)
            }
        }
    }

    /// Tells the procedures of a module about it, and lets `user` call what it imports.
    pub(crate) fn link_module(&mut self, module: &Atom) -> Flow {
        let entry = self.namespace().module(module);
        for key in entry.own.keys().cloned().collect::<Vec<Key>>() {
            let id = self.own_procedure(module, &key);
            let roles = self.session.namespace.roles(module, &key).filter(|_| module == USER);
            if roles.is_some()
                && !self.session.namespace.modules[module].only_calling.contains(&key)
            {
                self.database[id].qualified = mask_of(roles);
            }
        }
        self.link_imports()
    }

    /// Lets `user` call what it imports, by the names that it uses.
    pub(crate) fn link_imports(&mut self) -> Flow {
        for key in self.namespace().module(USER).imports.keys().cloned().collect::<Vec<Key>>() {
            let origin = self.session.namespace.local(USER, &key);
            let Some(origin) = origin.filter(|origin| *origin != Origin::Library(key.clone()))
            else {
                continue;
            };
            let (target, functor) = (self.procedure_from(&origin), self.functor_of(&key));
            let id = self.database.id(Scope::User, functor);
            self.resolve(id)?;
            if id != target && !self.is_user_defined(id) && !self.is_system(functor) {
                self.database[id].definition = Definition::Alias(target);
            }
        }
        Ok(())
    }

    /// Where a module gets a predicate from, unless it is the flat name space.
    pub(crate) fn origin_in(&self, module: &str, key: &Key) -> Option<Origin> {
        let (namespace, predefined) = (&self.session.namespace, self.database.predefined);
        let is_library = || {
            (predefined.is_library_module)(module)
                && !namespace.modules.get(module).is_some_and(|own| own.is_declared)
                && (predefined.library_of)(&key.0, key.1).is_some()
        };
        namespace.lookup(module, key).or_else(|| is_library().then(|| Origin::Library(key.clone())))
    }

    /// The roles of the arguments of a resolved procedure.
    pub(crate) fn roles_of(&self, id: ProcedureId) -> Option<&[Role]> {
        let (name, arity) = self.key_of(self.database[id].functor);
        match self.database[id].home {
            Some((module, name)) => self
                .session
                .namespace
                .roles(self.atoms.text(module), &(self.atoms.owned(name), arity)),
            None if self.database[id].scope == Scope::User && self.is_user_defined(id) => {
                self.session.namespace.roles(USER, &(name, arity))
            }
            None => (self.database.predefined.roles)(&name, arity),
        }
    }

    fn resolution(&mut self, module: Word, functor: Word) -> Result<Resolution, Raised> {
        if let Some(&known) = self.database.resolutions.get(&(module, functor)) {
            return Ok(known);
        }
        let name = self.atoms.owned(module);
        let id = match self.origin_in(&name, &self.key_of(functor)) {
            Some(origin) => self.procedure_from(&origin),
            None => self.user_procedure(functor)?,
        };
        self.resolve(id)?;
        // A library calls goals for the program, so it passes them on as they are.
        let has_names = name != USER
            && (self.session.namespace.modules.get(&name).is_some_and(|own| own.is_declared)
                || !(self.database.predefined.is_library_module)(&name));
        let resolution =
            Resolution { id, meta_arguments: mask_of(self.roles_of(id).filter(|_| has_names)) };
        self.session.lasting_changes += 1;
        self.database.resolutions.insert((module, functor), resolution);
        Ok(resolution)
    }

    /// Puts `module:` before the argument registers in `mask` that have no module.
    fn qualify_registers(&mut self, module: Word, mut mask: u32) {
        while mask != 0 {
            let position = mask.trailing_zeros() as usize;
            let arg = self.args[position].resolved();
            if !arg.has_functor(known!(":" / 2)) {
                self.args[position] = self.in_module(Some(module), arg);
            }
            mask &= mask - 1;
        }
    }

    #[cold]
    pub(super) fn qualify_for_user(&mut self, mask: u32) {
        let user = self.atom(USER);
        self.qualify_registers(user, mask);
    }

    /// Calls what a functor means in a module, on the argument registers.
    #[inline(never)]
    pub(crate) fn call_in_module(&mut self, module: Word, functor: Word) -> Flow {
        let Resolution { id, meta_arguments } = self.resolution(module, functor)?;
        if !matches!(self.database[id].definition, Definition::Undefined) {
            self.qualify_registers(module, meta_arguments);
            return self.enter(id);
        }
        let name = self.atoms.text(module);
        if !self.session.namespace.ancestry(name).any(|(_, own)| own.fails_if_unknown) {
            self.unknown_procedure((name != USER).then_some(module), functor)?;
        }
        self.fail()
    }

    /// The resolved procedure that a functor names in a module; without one, in the flat name
    /// space. There is none if the module has nothing to remove clauses from.
    #[inline]
    pub(crate) fn procedure_in(
        &mut self,
        module: Option<Word>,
        functor: Word,
        access: Access,
    ) -> Result<Option<ProcedureId>, Raised> {
        match module {
            Some(module) if self.atoms.text(module) != USER && !self.is_system(functor) => {
                self.procedure_in_module(module, functor, access)
            }
            _ => self.user_procedure(functor).map(Some),
        }
    }

    fn procedure_in_module(
        &mut self,
        module: Word,
        functor: Word,
        access: Access,
    ) -> Result<Option<ProcedureId>, Raised> {
        if access == Access::Read {
            return Ok(Some(self.resolution(module, functor)?.id));
        }
        let (module, key) = (self.atoms.owned(module), self.key_of(functor));
        let id = match self.session.namespace.local(&module, &key) {
            Some(origin @ Origin::Module(..)) => self.procedure_from(&origin),
            _ if access == Access::Add => return self.create_in(&module, &key).map(Some),
            _ => return Ok(None),
        };
        self.resolve(id).map(|()| Some(id))
    }

    /// The resolved procedure that a module itself has for `key`, in place of any that it imports.
    pub(crate) fn create_in(&mut self, module: &Atom, key: &Key) -> Result<ProcedureId, Raised> {
        let is_new = self.session.namespace.flat_name(module, key).is_none();
        let id = self.own_procedure(module, key);
        self.resolve(id)?;
        if let Definition::Alias(_) = self.database[id].definition {
            self.database[id].definition = Definition::Undefined;
        }
        if is_new && self.namespace().module(module).exports.contains(key) {
            self.link_imports()?;
        }
        Ok(id)
    }

    /// Whether the program defines a functor in this very module, or the module imports it.
    pub(crate) fn is_defined_in(&mut self, module: Word, functor: Word) -> bool {
        matches!(self.procedure_in(Some(module), functor, Access::Remove), Ok(Some(id)) if self.is_user_defined(id))
    }

    /// Whether a procedure is some module's, and `user` does not import it under its flat name.
    pub(crate) fn is_hidden_from_user(&self, id: ProcedureId) -> bool {
        let Some((module, name)) = self.database[id].home else { return false };
        let key = self.key_of(self.database[id].functor);
        let home = Origin::Module(self.atoms.owned(module), (self.atoms.owned(name), key.1));
        self.session.namespace.local(USER, &key) != Some(home)
    }
}
