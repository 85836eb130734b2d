//! Loading into a running machine: `consult/1` and its kin.
//!
//! What is loaded is dynamic, and replaces the clauses that its predicates had. Directives run as
//! they are read. An error does not stop the loading: the first is raised at the end, and later
//! ones are printed.

use super::reading::strip_module;
use super::{
    Declaration, Directive, Host, Loader, Options, Place, Problem, Rule, Scope, Severity, Units,
};
use crate::heap::Word;
use crate::machine::database::ProcedureId;
use crate::machine::image::Moment;
use crate::machine::namespace::{Key, Namespace, USER, qualified};
use crate::machine::nested::Collection;
use crate::machine::streams::{USER_ERROR, USER_OUTPUT};
use crate::machine::{Ball, Bindings, Error, Flow, Machine, Numbering, Raised};
use crate::platform::files;
use crate::syntax::grammar::translate_rule;
use crate::syntax::{Atom, Located, ReadTerm, SyntaxError, Term};
use rustc_hash::FxHashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What stands for the name of a file when text is loaded.
const TEXT: &str = "<text>";

struct Live<'m> {
    machine: &'m mut Machine,
    /// The name and text of each file.
    files: Vec<(PathBuf, Arc<str>)>,
    /// The text to load, which has no file.
    text: Option<Arc<str>>,
    /// The predicates whose old clauses this load has dropped.
    replaced: FxHashSet<u32>,
    /// The goals of `initialization/1`, each with the file whose end it waits for.
    waiting: Vec<(u32, Term)>,
    first_error: Option<Term>,
    /// A ball that no program can catch. It ends the loading.
    fatal: Option<Ball>,
}

fn error_term(name: &str, args: impl IntoIterator<Item = Term>) -> Term {
    Term::compound("error", [Term::compound(name, args), Term::var(u32::MAX)])
}

/// The problem of a goal or clause that raised `ball`.
fn raised(ball: Term, place: Place) -> Box<Problem> {
    let mut problem = Problem::error("load", Error::Uncaught(ball.clone()).to_string(), place);
    problem.ball = Some(ball);
    problem
}

/// Adds a clause or grammar rule to a module's own predicate, which `prepare` sees first.
pub(crate) fn add_rule(
    machine: &mut Machine,
    context: &Atom,
    rule: &Term,
    prepare: impl FnOnce(&mut Machine, &Atom, &Key, ProcedureId),
) -> Flow {
    let mut next_variable = rule.vars().map(|var| var.0 + 1).max().unwrap_or(0);
    let clause = match rule.functor() {
        Some(("-->", [head, body])) => translate_rule(head, body, &mut next_variable)
            .map_err(|_| machine.syntax_error("grammar_rule"))?,
        _ => rule.clone(),
    };
    let clause = qualified(context, clause);
    let word = machine.import(&clause, &mut Bindings::default())?;
    let parts = machine.clause_parts(word)?;
    let module = parts.module.map_or(USER.into(), |module| machine.atoms.owned(module));
    let key = machine.key_of(parts.functor);
    let id = own_dynamic(machine, &module, &key)?;
    prepare(machine, &module, &key, id);
    machine.add_clause_term(id, &clause)
}

/// A module's own procedure, made dynamic.
pub(crate) fn own_dynamic(
    machine: &mut Machine,
    module: &Atom,
    key: &Key,
) -> Result<ProcedureId, Raised> {
    let functor = machine.functor_of(key);
    if machine.is_system(functor) {
        return Err(machine.static_procedure(functor));
    }
    let id = machine.create_in(module, key)?;
    machine.make_dynamic(id).map(|()| id)
}

impl Live<'_> {
    /// Takes the pending ball as an error.
    fn take_error(&mut self) -> Error {
        let ball = self.machine.ball.take().unwrap_or(Ball::Interrupt);
        let error = self.machine.uncaught(&ball);
        if !matches!(error, Error::Uncaught(_)) {
            self.fatal.get_or_insert(ball);
        }
        error
    }

    fn problem_at(&mut self, place: Place) -> Box<Problem> {
        match self.take_error() {
            Error::Uncaught(ball) => raised(ball, place),
            other => Problem::error("load", other.to_string(), place),
        }
    }

    /// Drops the clauses that a predicate had before this load, unless others may add to it.
    fn replace(
        replaced: &mut FxHashSet<u32>,
        machine: &mut Machine,
        module: &Atom,
        key: &Key,
        id: ProcedureId,
    ) {
        let is_shared = machine.session.namespace.module(module).multifile.contains(key)
            || super::is_hook(&key.0);
        if replaced.insert(id.0) && !is_shared {
            machine.erase_all(id);
        }
    }

    fn run(&mut self, goal: &Term, place: Place) -> Result<(), Box<Problem>> {
        match self.solve(goal, &Term::nil(), &[]) {
            Ok(Some(_)) => Ok(()),
            Ok(None) => {
                let mut problem = Problem::error("load", "the directive failed", place);
                problem.severity = Severity::Warning;
                Err(problem)
            }
            Err(Error::Uncaught(ball)) => Err(raised(ball, place)),
            Err(_) => Ok(()),
        }
    }
}

impl Host for Live<'_> {
    type Error = Box<Problem>;

    fn namespace(&mut self) -> &mut Namespace {
        self.machine.namespace()
    }

    fn modules_changed(&mut self, module: &Atom) {
        if self.machine.link_module(module).is_err() {
            let problem = self.problem_at(Place::default());
            self.report(problem);
        }
    }

    fn identify(&self, path: &Path) -> Option<PathBuf> {
        match self.machine.session.is_confined {
            // `open` refuses it, and nobody learns whether it exists.
            true => Some(path.to_owned()),
            false => files::identify(path),
        }
    }

    fn open(
        &mut self,
        path: &Path,
        wanted_at: Option<Place>,
    ) -> Result<(u32, Arc<str>), Box<Problem>> {
        let bytes = match self.text.take() {
            Some(text) => Some(text.as_bytes().to_vec()),
            None if self.machine.session.is_confined => None,
            None => files::read(path).ok(),
        };
        let bytes = bytes.ok_or_else(|| {
            let words = ["open", "source_sink", &path.to_string_lossy()].map(Term::atom);
            raised(error_term("permission_error", words), wanted_at.unwrap_or_default())
        })?;
        let latin = |error: std::string::FromUtf8Error| {
            error.into_bytes().into_iter().map(char::from).collect()
        };
        let text: Arc<str> = String::from_utf8(bytes)
            .unwrap_or_else(latin)
            .trim_start_matches('\u{feff}')
            .replace("\r\n", "\n")
            .into();
        self.files.push((path.to_owned(), text.clone()));
        Ok((self.files.len() as u32, text))
    }

    fn close(&mut self, scope: &Scope, _text: &str) {
        let due: Vec<_> = self.waiting.extract_if(.., |(file, _)| *file == scope.file).collect();
        for (file, goal) in due {
            if let Err(problem) = self.run(&goal, Place { file, bytes: 0..0 }) {
                self.report(problem);
            }
        }
    }

    fn reloads(&self) -> bool {
        true
    }

    fn library(
        &mut self,
        name: &str,
        _import: Term,
        is_provided: bool,
        place: Place,
    ) -> Result<(), Box<Problem>> {
        if is_provided {
            return Ok(());
        }
        let library = Term::compound("library", [Term::atom(name)]);
        let mut problem =
            raised(error_term("existence_error", [Term::atom("source_sink"), library]), place);
        if problem.place.as_ref().is_some_and(|place| place.file > 0) {
            problem.severity = Severity::Warning;
        }
        self.report(problem);
        Ok(())
    }

    fn report(&mut self, problem: Box<Problem>) {
        let place = problem.place.as_ref().and_then(|place| {
            let (path, text) = self.files.get((place.file as usize).checked_sub(1)?)?;
            Some((path, 1 + text.get(..place.bytes.start)?.matches('\n').count()))
        });
        if problem.severity == Severity::Error && self.first_error.is_none() {
            let describe = || {
                error_term("load_error", [Term::atom(problem.code), Term::atom(&*problem.message)])
            };
            let ball = problem.ball.clone().unwrap_or_else(describe);
            self.first_error = Some(match (ball.functor(), place) {
                (Some(("error", [formal, _])), Some((path, line))) if path == Path::new(TEXT) => {
                    let line = Term::compound("line", [Term::Int(line as i64)]);
                    Term::compound("error", [formal.clone(), line])
                }
                _ => ball,
            });
            return;
        }
        let place = place.map(|(path, line)| format!("{}:{line}: ", path.display()));
        let kind = if problem.severity == Severity::Error { "error" } else { "warning" };
        let line = format!("{}{kind}: {}\n", place.unwrap_or_default(), problem.message);
        // With the standard streams gone there is nobody left to tell.
        let _ = self.machine.streams.flush(USER_OUTPUT);
        let _ = self
            .machine
            .streams
            .writer(USER_ERROR)
            .map(|output| output.write_text(&line).and_then(|()| output.flush()));
    }

    fn syntax_error(&mut self, error: &SyntaxError, scope: &Scope) {
        let place = Place { file: scope.file, bytes: error.span.clone() };
        let mut problem =
            raised(error_term("syntax_error", [Term::atom(error.kind.name())]), place);
        problem.message = error.kind.to_string();
        self.report(problem);
    }

    fn has_had_enough(&mut self, _place: Place) -> bool {
        self.fatal.is_some()
    }

    fn rule(&mut self, rule: Rule, scope: &Scope) -> Result<(), Box<Problem>> {
        let (replaced, top) = (&mut self.replaced, self.machine.top);
        let prepare = |machine: &mut Machine, module: &Atom, key: &Key, id| {
            Live::replace(replaced, machine, module, key, id)
        };
        let outcome = add_rule(self.machine, &rule.context, rule.at.term, prepare);
        let outcome = outcome.map_err(|_| self.problem_at(scope.place(rule.at)));
        self.machine.top = top;
        outcome
    }

    fn declare(
        &mut self,
        module: &Atom,
        key: Key,
        what: Declaration,
        place: Place,
    ) -> Result<(), Box<Problem>> {
        let functor = self.machine.functor_of(&key);
        let name = self.machine.atom(module);
        if what != Declaration::Dynamic && self.machine.is_defined_in(name, functor) {
            return Ok(());
        }
        match own_dynamic(self.machine, module, &key) {
            // What a dynamic predicate has stays until the file gives it a clause.
            Ok(id) if self.machine.database[id].clauses.count() == 0 => {
                _ = self.replaced.insert(id.0)
            }
            Ok(_) => {}
            Err(_) => return Err(self.problem_at(place)),
        }
        Ok(())
    }

    fn extension(
        &mut self,
        at: Located,
        _read: &ReadTerm,
        _scope: &Scope,
    ) -> Result<bool, Box<Problem>> {
        let is_declaration =
            |spec: &Term| matches!(spec.functor(), Some(("/" | ":" | "=" | ";", [_, _])));
        Ok(matches!(at.term.functor(), Some(("function" | "type", [spec])) if is_declaration(spec)))
    }

    fn directive(&mut self, directive: Directive, scope: &Scope) -> Result<(), Box<Problem>> {
        let goals = directive.goals.iter().rev().map(|goal| goal.term.clone());
        let goal = goals
            .reduce(|rest, goal| Term::compound(",", [goal, rest]))
            .unwrap_or(Term::atom("true"));
        let enter = Term::compound("$set_load_context", [directive.context]);
        let goal = Term::compound(",", [enter, qualified(&scope.module, goal)]);
        match directive.moment {
            Moment::Load => return self.run(&goal, scope.place(directive.read.located())),
            Moment::Initialization if scope.file == 0 => return self.run(&goal, Place::default()),
            Moment::Initialization => self.waiting.push((scope.owner, goal)),
            // The program that consults the file has its own main goal.
            Moment::Main => {}
        }
        Ok(())
    }

    fn had_hook(&mut self, name: &str) -> bool {
        let user = self.machine.atom(USER);
        let name = self.machine.atom(name);
        [1, 2, 4].into_iter().any(|arity| self.machine.is_defined_in(user, name.with_arity(arity)))
    }

    fn solve(
        &mut self,
        goal: &Term,
        template: &Term,
        _hooks: &[Key],
    ) -> Result<Option<Term>, Error> {
        if self.fatal.is_some() {
            return Ok(None);
        }
        solve(self.machine, goal, template).map_err(|_| self.take_error())
    }
}

/// `template` after the first answer of `goal`.
pub(crate) fn solve(
    machine: &mut Machine,
    goal: &Term,
    template: &Term,
) -> Result<Option<Term>, Raised> {
    let mut bindings = Bindings::default();
    machine.admit(goal);
    let (goal, template) =
        (machine.import(goal, &mut bindings)?, machine.import(template, &mut bindings)?);
    machine.solve_nested(goal, &[template], Collection::Allowed, |machine, query| {
        machine.export(query.value(0), &mut Numbering::default())
    })
}

/// `'$directive'(Module:Directive, Folder)` does what the directive would in a file of that folder.
pub fn run_directive(machine: &mut Machine) -> Flow {
    let [directive, folder] = machine.registers(0).map(Word::resolved);
    if machine.is_cyclic(directive) {
        return Err(machine.representation_error("acyclic_term"));
    }
    if machine.is_sandboxed() {
        // The compiler's loader does it, once the goal has ended.
        return machine.record("$directive", &[directive]).and_then(|()| machine.succeed());
    }
    let read = ReadTerm::unplaced(machine.export(directive, &mut Numbering::default())?);
    let path = Path::new(&machine.expect_atom(folder)?).join("-");
    let mut scope =
        Scope { path, read_options: machine.session.flags.read_options(), ..Scope::default() };
    load(machine, None, |loader| {
        let (module, at) = strip_module(read.located(), &scope.module);
        scope.module = module.clone();
        let outcome = loader.directive(at, &read, &module, &mut scope);
        loader.report(outcome);
    })
}

/// `'$consult_text'(Text)` loads a text as `consult/1` does a file.
pub fn consult_text(machine: &mut Machine) -> Flow {
    let [text] = machine.registers(0).map(Word::resolved);
    machine.require_system("consult_text")?;
    let text: Arc<str> = text.as_string().ok_or_else(|| machine.expected("string", text))?.into();
    machine.namespace().loaded.remove(Path::new(TEXT));
    load(machine, Some(text), |loader| loader.load_exactly(Path::new(TEXT)))
}

/// Lets `work` use a loader, and then raises its first error or succeeds.
fn load(
    machine: &mut Machine,
    text: Option<Arc<str>>,
    work: impl FnOnce(&mut Loader<Live>),
) -> Flow {
    let library_path = machine.session.namespace.library_path.clone();
    let (predefined, options) =
        (machine.database.predefined, Options { library_path, units: Units::Load });
    let (files, replaced, waiting) = Default::default();
    let mut host = Live { machine, files, text, replaced, waiting, first_error: None, fatal: None };
    work(&mut Loader::with(&mut host, &options, predefined));
    let Live { machine, first_error, fatal, .. } = host;
    match (fatal, first_error) {
        (Some(ball), _) => Err(machine.raise(ball)),
        (None, Some(ball)) => machine
            .import(&ball, &mut Bindings::default())
            .and_then(|ball| Err(machine.throw(ball))),
        (None, None) => machine.succeed(),
    }
}
