//! The runtime's public face: a program that answers queries.

mod answers;
pub mod guarded;
pub mod loading;
pub mod toplevel;
pub mod typed;
pub mod values;

pub use answers::{Answer, Answers};

use crate::heap::Word;
use crate::machine::Error;
use crate::machine::database::Definition;
use crate::machine::foreign::Reply;
use crate::machine::image::Image;
pub use crate::machine::image::Moment;
use crate::machine::settings::{Settings, Statistics};
use crate::machine::solve::OpenQuery;
use crate::machine::{Bindings, Machine, Raised};
use crate::syntax::{Atom, Operators, ReadOptions, Term, parse_term};
use std::collections::VecDeque;
use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

/// A Prolog program and its state. It can move between threads, and is cheap to clone.
///
/// ```
/// use hornpipe_runtime::Engine;
/// let mut engine = Engine::new();
/// engine.assert_text("parent(tom, ann)")?;
/// let answers: Vec<_> = engine.query("parent(tom, Child)").collect::<Result<_, _>>()?;
/// assert_eq!(answers[0].get("Child").unwrap().to_string(), "ann");
/// # Ok::<(), hornpipe_runtime::Error>(())
/// ```
pub struct Engine {
    /// An error if the system refused the memory; every call then reports that.
    machine: Result<Box<Machine>, Error>,
    /// The directives that have not run yet, in order.
    pub(crate) directives: VecDeque<(Moment, Term)>,
    /// The query that is open, with the count of atoms and of lasting changes before it.
    open: Option<(OpenQuery, usize, u64)>,
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

/// A clone starts with the same clauses, flags, operators, global variables and limits, and changes
/// them for itself alone. The two share Rust predicates and the output, each behind a lock. Open
/// files, the answers in tables and the interrupt flag are not passed on.
impl Clone for Engine {
    fn clone(&self) -> Engine {
        let machine = self.machine.as_ref().map_err(Error::clone);
        let machine = machine.and_then(|machine| machine.fork().map_err(cannot_start));
        Engine { machine, directives: self.directives.clone(), open: None }
    }
}

fn cannot_start(error: std::io::Error) -> Error {
    Error::System(format!("cannot start: {error}"))
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Engine").finish_non_exhaustive()
    }
}

impl Engine {
    /// An engine with only the predefined predicates.
    pub fn new() -> Engine {
        Engine::with_settings(Settings::default())
    }

    /// An engine with only the predefined predicates, and these limits.
    pub fn with_settings(settings: Settings) -> Engine {
        Engine::from_image(&Image::EMPTY, settings)
    }

    /// An engine for a compiled program.
    #[doc(hidden)]
    pub fn from_image(image: &'static Image, settings: Settings) -> Engine {
        let machine =
            Machine::new(image, &crate::library::PREDEFINED, settings).map_err(cannot_start);
        let mut engine = Engine { machine, directives: VecDeque::new(), open: None };
        for directive in image.directives {
            match parse_term(directive.goal, &Operators::new(), ReadOptions::default()) {
                Ok(goal) => engine.add_directive(directive.moment, goal.term),
                Err(error) => engine.machine = Err(Error::Syntax(error.to_string())),
            }
        }
        engine
    }

    /// The machine, with no query open.
    pub(crate) fn machine(&mut self) -> Result<&mut Machine, Error> {
        let machine = self.machine.as_mut().map_err(|error| error.clone())?;
        if let Some((query, atoms, changes)) = self.open.take() {
            machine.close_query(query);
            if machine.session.lasting_changes == changes {
                machine.atoms.forget_after(atoms);
            }
        }
        Ok(machine)
    }

    /// Runs something that changes the program, and frees the heap that it took.
    fn change<T>(
        &mut self,
        change: impl FnOnce(&mut Machine) -> Result<T, Raised>,
    ) -> Result<T, Error> {
        let machine = self.machine()?;
        let top = machine.top;
        let result = change(machine).map_err(|_| machine.take_error());
        machine.top = top;
        result
    }

    /// Defines a predicate by its clauses, in place of any library predicate of that name.
    ///
    /// # Errors
    /// The predicate is one of ISO's or is defined already, or a clause is not valid.
    pub fn define(
        &mut self,
        name: &str,
        arity: usize,
        dynamic: bool,
        clauses: impl IntoIterator<Item = Term>,
    ) -> Result<(), Error> {
        self.change(|machine| {
            let functor = machine.atom(name).with_arity(arity);
            let id = machine.claim(functor, Definition::Clauses)?;
            machine.database[id].dynamic = dynamic;
            clauses.into_iter().try_for_each(|clause| machine.add_clause_term(id, &clause))
        })
    }

    /// Defines a predicate by a Rust closure. The closure gets the arguments of a call and returns
    /// those of its one answer, which are unified with them; or `None` to fail; or `Err` to throw.
    ///
    /// ```
    /// use hornpipe_runtime::{Engine, Term};
    /// let mut engine = Engine::new();
    /// engine.define_foreign("double", 2, |args| match args[0] {
    ///     Term::Int(n) => Ok(Some(vec![Term::Int(n), Term::Int(2 * n)])),
    ///     _ => Ok(None),
    /// })?;
    /// assert_eq!(engine.query("double(21, X)").next().unwrap()?.to_string(), "X = 42");
    /// # Ok::<(), hornpipe_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// The predicate is one of ISO's, or the program defines it and has not declared it dynamic.
    pub fn define_foreign(
        &mut self,
        name: &str,
        arity: usize,
        predicate: impl FnMut(&[Term]) -> Result<Option<Vec<Term>>, Term> + Send + 'static,
    ) -> Result<(), Error> {
        let mut predicate = predicate;
        self.define_closure(name, arity, move |args| Reply::AtMostOne(predicate(args)))
    }

    /// As [`Engine::define_foreign`], for a predicate with any number of answers. The closure returns
    /// an iterator, which is asked for the next answer each time that Prolog backtracks into the call.
    ///
    /// ```
    /// use hornpipe_runtime::{Engine, Term};
    /// let mut engine = Engine::new();
    /// engine.define_foreign_iter("square", 1, |_| (1..).map(|n| Ok(vec![Term::Int(n * n)])))?;
    /// assert_eq!(engine.query("square(X), X > 50").next().unwrap()?.to_string(), "X = 64");
    /// # Ok::<(), hornpipe_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `define_foreign`.
    pub fn define_foreign_iter<I>(
        &mut self,
        name: &str,
        arity: usize,
        mut predicate: impl FnMut(&[Term]) -> I + Send + 'static,
    ) -> Result<(), Error>
    where
        I: IntoIterator<Item = Result<Vec<Term>, Term>, IntoIter: Send + 'static>,
    {
        self.define_closure(name, arity, move |args| {
            Reply::Several(Box::new(predicate(args).into_iter()))
        })
    }

    fn define_closure(
        &mut self,
        name: &str,
        arity: usize,
        predicate: impl FnMut(&[Term]) -> Reply + Send + 'static,
    ) -> Result<(), Error> {
        self.change(|machine| {
            let functor = machine.atom(name).with_arity(arity);
            machine.claim(functor, Definition::Foreign(machine.session.foreign.len()))?;
            machine.session.foreign.push(Arc::new(Mutex::new(predicate)));
            Ok(())
        })
    }

    /// Says where `library(Name)` is looked for when the running program loads a file.
    pub fn set_library_path(
        &mut self,
        folders: impl IntoIterator<Item = impl Into<std::path::PathBuf>>,
    ) {
        self.configure(|machine| {
            machine.namespace().library_path = folders.into_iter().map(Into::into).collect()
        });
    }

    /// Adds a goal that runs once, before the first query.
    pub fn add_directive(&mut self, moment: Moment, goal: Term) {
        let place = self.directives.partition_point(|(own, _)| *own <= moment);
        self.directives.insert(place, (moment, goal));
    }

    /// Runs the directives that have not run. Those for `main` are left to an executable.
    fn start(&mut self) -> Result<(), Error> {
        while let Some((_, goal)) =
            self.directives.pop_front_if(|(moment, _)| *moment != Moment::Main)
        {
            self.solve(&goal, Vec::new()).next().transpose()?;
        }
        Ok(())
    }

    /// The answers to a goal in Prolog syntax. Each is computed when it is asked for.
    pub fn query(&mut self, goal: &str) -> Answers<'_> {
        match self.start().and_then(|()| self.read(goal)) {
            Ok((goal, names)) => self.ask(goal, names),
            Err(error) => Answers::failed(self, error),
        }
    }

    /// The answers to a goal. Its variable `Term::var(n)` is [`Answer::value`]`(n)`.
    pub fn query_term(&mut self, goal: &Term) -> Answers<'_> {
        match self.start() {
            Ok(()) => self.solve(goal, Vec::new()),
            Err(error) => Answers::failed(self, error),
        }
    }

    /// A term in Prolog syntax, read with the program's operators, and its variables' names.
    pub(crate) fn read(&mut self, text: &str) -> Result<(Term, Vec<Option<Atom>>), Error> {
        let session = &self.machine()?.session;
        let read = parse_term(text, &session.namespace.operators, session.flags.read_options());
        let read = read.map_err(|error| Error::Syntax(error.to_string()))?;
        Ok((read.term, read.variables.into_iter().map(|variable| variable.name).collect()))
    }

    /// Starts a user's query. A program compiled with `demand` has its own way to run one.
    pub(crate) fn ask(&mut self, mut goal: Term, names: Vec<Option<Atom>>) -> Answers<'_> {
        if self.machine().is_ok_and(|machine| machine.defines("$query", 2)) {
            let shown = (0..).zip(&names).filter(|(_, name)| name.is_some());
            goal = Term::compound("$query", [goal, Term::list(shown.map(|(n, _)| Term::var(n)))]);
        }
        self.solve(&goal, names)
    }

    /// Starts a query without running the directives first.
    pub(crate) fn solve(&mut self, goal: &Term, names: Vec<Option<Atom>>) -> Answers<'_> {
        let mut numbers: Vec<u32> = Vec::new();
        let opened = self.open(|machine| {
            let mut bindings = Bindings::default();
            machine.admit(goal);
            let goal = machine.import(goal, &mut bindings)?;
            // Holding on to a variable that no answer shows would keep its value from the collector.
            let is_shown = |number: &u32| names.get(*number as usize).is_none_or(Option::is_some);
            numbers = bindings.keys().copied().filter(is_shown).collect();
            numbers.sort_unstable();
            let watched: Vec<Word> = numbers.iter().map(|number| bindings[number]).collect();
            Ok(machine.open_goal(goal, &watched))
        });
        Answers::new(self, opened.err(), numbers, names)
    }

    fn open(
        &mut self,
        open: impl FnOnce(&mut Machine) -> Result<OpenQuery, Raised>,
    ) -> Result<(), Error> {
        let machine = self.machine()?;
        let (atoms, changes) = (machine.atoms.added(), machine.session.lasting_changes);
        let query = open(machine).map_err(|_| machine.take_error());
        machine.top = if query.is_ok() { machine.top } else { machine.boundary };
        self.open = Some((query?, atoms, changes));
        Ok(())
    }

    /// Runs the open query to its next answer.
    fn advance(&mut self) -> Result<Option<(&mut Machine, OpenQuery)>, Error> {
        let (Ok(machine), Some((query, ..))) = (&mut self.machine, self.open) else {
            return Ok(None);
        };
        let found = machine.next_answer(query);
        let flushed = machine.streams.flush(crate::machine::streams::USER_OUTPUT);
        let found = found?;
        flushed.map_err(|error| Error::System(format!("cannot write: {error}")))?;
        Ok(found.then_some((&mut **machine, query)))
    }

    fn succeeds(&mut self, name: &str, clause: &Term) -> Result<bool, Error> {
        self.query_term(&Term::compound(name, [clause.clone()]))
            .next()
            .transpose()
            .map(|answer| answer.is_some())
    }

    /// Adds a clause at the end of a dynamic predicate.
    ///
    /// # Errors
    /// The predicate is defined and not dynamic, or the clause is not valid.
    pub fn assert(&mut self, clause: &Term) -> Result<(), Error> {
        self.succeeds("assertz", clause).map(drop)
    }

    /// As [`Engine::assert`], for a clause or a grammar rule in Prolog syntax.
    ///
    /// # Errors
    /// As for `assert`, or the text does not read, or it is a directive.
    pub fn assert_text(&mut self, clause: &str) -> Result<(), Error> {
        let (term, names) = self.start().and_then(|()| self.read(clause))?;
        match term.functor() {
            Some((":-" | "?-", [_])) => {
                let formal = Term::compound("domain_error", [Term::atom("clause"), term]);
                Err(Error::Uncaught(Term::compound(
                    "error",
                    [formal, Term::var(names.len() as u32)],
                )))
            }
            Some(("-->", [_, _])) => {
                let clause = Term::var(names.len() as u32);
                let translate = Term::compound("dcg_translate_rule", [term, clause.clone()]);
                let goal = Term::compound(",", [translate, Term::compound("assertz", [clause])]);
                self.succeeds("call", &goal).map(drop)
            }
            _ => self.assert(&term),
        }
    }

    /// Loads Prolog text as `consult/1` does a file: its directives run, and its clauses replace
    /// those that their predicates had.
    ///
    /// ```
    /// let mut engine = hornpipe_runtime::Engine::new();
    /// engine.set_system_access(false);
    /// engine.consult_text("adult(Age) :- Age >= 18.")?;
    /// assert_eq!(engine.query("adult(20)").count(), 1);
    /// assert!(engine.consult_text(":- halt.").is_err());
    /// # Ok::<(), hornpipe_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first error in the text, as `error(Formal, line(N))`. The rest of the text is loaded.
    pub fn consult_text(&mut self, text: &str) -> Result<(), Error> {
        self.succeeds("$consult_text", &Term::Str(text.into())).map(drop)
    }

    /// Removes the first clause that unifies with `clause`, and says whether there was one.
    ///
    /// # Errors
    /// The predicate is defined and not dynamic.
    pub fn retract(&mut self, clause: &Term) -> Result<bool, Error> {
        self.succeeds("retract", clause)
    }

    /// Removes every clause whose head unifies with `head`.
    ///
    /// # Errors
    /// The predicate is defined and not dynamic.
    pub fn retract_all(&mut self, head: &Term) -> Result<(), Error> {
        self.succeeds("retractall", head).map(drop)
    }

    fn configure(&mut self, change: impl FnOnce(&mut Machine)) {
        if let Ok(machine) = self.machine() {
            change(machine);
        }
    }

    /// Sends what the program writes to `sink` in place of standard output. It is flushed at
    /// each answer.
    pub fn set_output(&mut self, sink: impl Write + Send + 'static) {
        self.configure(|machine| machine.streams.redirect(Box::new(sink)));
    }

    /// Allows or denies files, standard input, the environment, `sleep/1` and `halt/1`. What is
    /// denied raises a `permission_error`. The program cannot change this.
    pub fn set_system_access(&mut self, is_allowed: bool) {
        self.configure(|machine| machine.session.is_confined = !is_allowed);
    }

    /// Limits the steps of each later query; past that it ends in [`Error::StepLimit`]. Under a
    /// limit, compiled code does not use its function tier, which counts no steps.
    pub fn set_step_limit(&mut self, steps: Option<u64>) {
        self.configure(|machine| machine.settings.step_limit = steps);
    }

    /// Limits the memory of each later query, to at most the limit that the engine was made with.
    pub fn set_memory_limit(&mut self, bytes: usize) {
        self.configure(|machine| machine.set_memory_limit(bytes));
    }

    /// A flag that ends the running query in [`Error::Interrupted`] when another thread sets it.
    pub fn interrupt_flag(&mut self) -> Arc<AtomicBool> {
        let shared = self.machine().map(|machine| machine.driver.interrupt.clone());
        shared.unwrap_or_default()
    }

    /// What the engine has done so far.
    pub fn statistics(&self) -> Statistics {
        self.machine.as_ref().map(|machine| machine.statistics).unwrap_or_default()
    }
}
