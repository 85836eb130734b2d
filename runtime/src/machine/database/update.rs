//! Adding and erasing clauses.

use super::{Access, Definition, Procedure, ProcedureId, Scope};
use crate::catalog;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::control::split_module;
use crate::machine::database::interpreter;
use crate::machine::namespace::USER;
use crate::machine::{Bindings, Flow, MAX_PREDICATE_ARITY, Machine, Raised};
use crate::syntax::{Operators, ReadOptions, Reader, Term};

/// The resolved parts of a clause.
pub struct ClauseParts {
    /// The module of its predicate.
    pub module: Option<Word>,
    pub head: Word,
    pub functor: Word,
    /// The module in which its body runs.
    pub context: Option<Word>,
    pub body: Word,
}

impl Machine {
    /// Takes a clause apart.
    pub(crate) fn clause_parts(&mut self, clause: Word) -> Result<ClauseParts, Raised> {
        let (context, clause) = split_module(clause);
        let [head, body] =
            clause.match_functor(known!(":-" / 2)).unwrap_or([clause, known!("true")]);
        let (module, head) = split_module(head);
        Ok(ClauseParts {
            module: module.or(context),
            head,
            functor: self.head_functor(head)?,
            context,
            body,
        })
    }

    /// The functor of a resolved term that must be callable.
    pub(crate) fn head_functor(&mut self, head: Word) -> Result<Word, Raised> {
        if !head.is_callable() {
            Err(self.expected("callable", head))
        } else if head.has_functor(known!(":" / 2)) {
            Err(self.bad_qualifier(head))
        } else if head.arguments().1 >= MAX_PREDICATE_ARITY {
            Err(self.representation_error("max_procedure_arity"))
        } else {
            Ok(head.goal_functor())
        }
    }

    /// Whether a functor is one of ISO's predicates, which no program may change.
    pub(crate) fn is_system(&self, functor: Word) -> bool {
        catalog::is_system(self.atoms.text(functor.name()), functor.arity())
    }

    /// Raises the error for changing a procedure that is not dynamic.
    pub(crate) fn static_procedure(&mut self, functor: Word) -> Raised {
        let indicator = self.indicator(functor);
        self.permission_error("modify", "static_procedure", indicator)
    }

    /// The dynamic procedure for a functor. One that the program has not defined becomes dynamic.
    pub(crate) fn dynamic_procedure(
        &mut self,
        module: Option<Word>,
        functor: Word,
    ) -> Result<ProcedureId, Raised> {
        match self.procedure_in(module, functor, Access::Add)? {
            Some(id) => self.make_dynamic(id).map(|()| id),
            None => Err(self.static_procedure(functor)),
        }
    }

    /// Makes a resolved procedure dynamic, unless it is static.
    pub(crate) fn make_dynamic(&mut self, id: ProcedureId) -> Flow {
        if !self.database[id].dynamic {
            let Procedure { functor, home, scope, .. } = self.database[id];
            if self.is_user_defined(id) || self.is_system(functor) || scope == Scope::Library {
                return Err(self.static_procedure(
                    home.map_or(functor, |(_, name)| name.with_arity(functor.arity())),
                ));
            }
            self.database[id].definition = Definition::Clauses;
            self.database[id].dynamic = true;
            self.database.resolutions.clear();
        }
        Ok(())
    }

    /// Erases every clause of a procedure.
    pub(crate) fn erase_all(&mut self, id: ProcedureId) {
        for rank in self.database[id].clauses.live().map(|clause| clause.rank).collect::<Vec<_>>() {
            self.erase(id, rank);
        }
    }

    /// Gives the user's procedure for a functor its definition.
    pub(crate) fn claim(
        &mut self,
        functor: Word,
        definition: Definition,
    ) -> Result<ProcedureId, Raised> {
        let id = self.database.id(Scope::User, functor);
        if !self.database.image.predicates.is_empty() {
            self.resolve(id)?;
        }
        let is_replaceable = self.database[id].dynamic
            || matches!(self.database[id].definition, Definition::Foreign(_));
        if self.is_user_defined(id) && !is_replaceable || self.is_system(functor) {
            return Err(self.static_procedure(functor));
        }
        self.session.lasting_changes += 1;
        (self.database[id].definition, self.database[id].dynamic) = (definition, false);
        Ok(id)
    }

    /// Whether the program itself defines a resolved procedure of the user's scope.
    pub(crate) fn is_user_defined(&self, id: ProcedureId) -> bool {
        let functor = self.database[id].functor;
        match self.database[id].definition {
            Definition::Clauses | Definition::Foreign(_) => true,
            Definition::Code(_) => self
                .database
                .image
                .predicate(self.atoms.text(functor.name()), functor.arity())
                .is_some(),
            _ => false,
        }
    }

    /// `asserta/1` or `assertz/1`.
    pub(crate) fn assert(&mut self, clause: Word, at_front: bool) -> Flow {
        let parts = self.clause_parts(clause)?;
        let bodies = self.bodies(&parts)?;
        let id = self.dynamic_procedure(parts.module, parts.functor)?;
        self.add_clause(id, parts.head, bodies, at_front)?;
        self.record(if at_front { "asserta" } else { "assertz" }, &[clause])
    }

    /// The body of a clause as `clause/2` shows it, and as it runs.
    fn bodies(&mut self, parts: &ClauseParts) -> Result<[Word; 2], Raised> {
        if parts.body == known!("true") {
            return Ok([parts.body; 2]);
        }
        let shown = self.body(parts.body)?;
        match parts.context.filter(|&module| self.atoms.text(module) != USER) {
            None => Ok([shown; 2]),
            context => {
                let qualified = self.in_module(context, shown);
                Ok([shown, self.body(qualified)?])
            }
        }
    }

    fn add_clause(
        &mut self,
        id: ProcedureId,
        head: Word,
        bodies: [Word; 2],
        at_front: bool,
    ) -> Flow {
        let mut clause = interpreter::compile(self, self.database[id].scope, head, bodies)?;
        self.session.lasting_changes += 1;
        self.database.generation += 1;
        clause.born = self.database.generation;
        self.database.last_clause = (id, self.database[id].clauses.insert(clause, at_front));
        Ok(())
    }

    /// Appends a clause of a program or of the library.
    pub(crate) fn add_clause_term(&mut self, id: ProcedureId, clause: &Term) -> Flow {
        if self.database[id].scope == Scope::User && self.database[id].dynamic {
            self.admit(clause);
        }
        let top = self.top;
        let clause = self.import(clause, &mut Bindings::default())?;
        let parts = self.clause_parts(clause)?;
        let bodies = self.bodies(&parts)?;
        self.add_clause(id, parts.head, bodies, false)?;
        self.top = top;
        Ok(())
    }

    /// Appends the clauses that the compiler wrote, with the standard operators, into `text`.
    pub(super) fn add_clause_text(&mut self, id: ProcedureId, text: &str) -> Flow {
        let (mut reader, operators) = (Reader::new(text), Operators::new());
        loop {
            match reader.read(&operators, ReadOptions::default()) {
                Ok(Some(clause)) => self.add_clause_term(id, &clause.term)?,
                Ok(None) => return Ok(()),
                Err(error) => return Err(self.syntax_error(error.kind.name())),
            }
        }
    }

    /// Erases a clause, and says whether it was still there.
    pub(crate) fn erase(&mut self, id: ProcedureId, rank: i64) -> bool {
        let database = &mut self.database;
        database.generation += 1;
        if database.shared_until.get() > 0 {
            let clauses = &mut database.procedures[id.0 as usize].clauses;
            let original = clauses.unshare(rank, database.shared_until.get());
            database.erased.extend(original.filter(|clause| !clause.is_fact()));
        }
        let erased = database.procedures[id.0 as usize].clauses.erase(rank, database.generation);
        database.erased.extend(erased.filter(|clause| !clause.is_fact()).cloned());
        erased.is_some()
    }

    /// Drops erased clauses once stepping over them has cost as much as finding the running
    /// calls will. The argument registers hold the next call.
    #[inline(always)]
    pub(crate) fn tidy_if_due(&mut self, id: ProcedureId) {
        const MIN_WASTE: usize = 8;
        let wasted = self.database[id].clauses.wasted;
        if wasted > MIN_WASTE && wasted > self.choice_cells() / 8 {
            self.tidy(id);
        }
    }

    #[cold]
    fn tidy(&mut self, id: ProcedureId) {
        let generations =
            self.choice.and_older().filter_map(|choice| interpreter::generation_seen(choice, id));
        let running = generations.fold(None, |range: Option<(u64, u64)>, seen| {
            Some(range.map_or((seen, seen), |(low, high)| (low.min(seen), high.max(seen))))
        });
        let procedure = &mut self.database[id];
        let args = &self.args[..procedure.functor.arity()];
        procedure.clauses.tidy(running.map(|(low, high)| low..=high), args);
    }
}
