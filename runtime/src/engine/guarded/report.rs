//! How a run ends, and what a user is told about a failure or a deadlock.

use super::schedule::sleeper;
use super::terms::{Seen, parts, resolve};
use super::{ASSIGN, ASSIGN_FLOAT, FIRST_PROCEDURE, POSTPONE, Role, Run, Site, Stop};
use crate::engine::Answer;
use crate::heap::Word;
use crate::syntax::{Term, Var, WriteOptions, term_to_string};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many compounds of each argument are shown.
const SHOWN: usize = 12;

#[derive(Debug)]
pub enum Ending {
    /// With this line as the answer.
    Success(String),
    Failure(Remark),
    Deadlock(Vec<Remark>),
    Error(Remark),
    OutOfSteps,
    /// The program has asked for this exit status.
    Exit(u8),
}

/// A diagnostic.
#[derive(Debug)]
pub struct Remark {
    pub code: &'static str,
    pub message: String,
    /// The number of a place in the program. The goal that the user asked has none.
    pub place: Option<usize>,
}

impl Remark {
    pub(super) fn new(code: &'static str, message: String, site: Site) -> Remark {
        let place = (site.place != Site::GOAL.place).then_some(site.place as usize);
        Remark { code, message, place }
    }
}

/// Gives each variable its name in the source, with a suffix if that is taken.
#[derive(Default)]
struct Namer {
    seen: Seen,
    names: Vec<String>,
    uses: FxHashMap<String, usize>,
}

impl Namer {
    fn add(&mut self, name: &str) {
        let uses = self.uses.entry(name.into()).or_default();
        *uses += 1;
        self.names.push(match (name, *uses) {
            ("_", count) => format!("_{count}"),
            (name, 1) => name.into(),
            (name, count) => format!("{name}_{count}"),
        });
    }
}

impl<'a> Run<'a> {
    /// A namer that calls the goal's own variables by their names first.
    fn namer(&self) -> Namer {
        let mut namer = Namer::default();
        for (name, value) in self.shown.iter().map(|(name, value)| (name, resolve(*value))) {
            if value.is_var() && namer.seen.number(value) as usize == namer.names.len() {
                namer.add(name);
            }
        }
        namer
    }

    fn write(&self, term: &Term, namer: &mut Namer) -> String {
        while let Some(mut held) = namer.seen.cells.get(namer.names.len()).map(|cell| cell.get()) {
            while held.is_pointer() {
                held = held.fields::<2>()[1];
            }
            namer.add(self.machine.atoms.text(held.name()));
        }
        let name = |var: Var| namer.names[var.index()].clone();
        let options =
            WriteOptions { quoted: true, variable_name: Some(&name), ..WriteOptions::PLAIN };
        term_to_string(term, &self.operators, &options)
    }

    fn call(&mut self, name: &str, args: &[Word], namer: &mut Namer) -> Term {
        let args = args.iter().map(|own| self.export(*own, &mut namer.seen, &mut { SHOWN }));
        let args: Vec<Term> = args.collect();
        match name.split_once(':').filter(|_| self.is_kl1() && !name.ends_with(":=")) {
            Some(("main" | "builtin", name)) => Term::compound(name, args),
            Some((module, name)) if module.starts_with('$') => Term::compound(name, args),
            Some((module, name)) => {
                Term::compound(":", [Term::atom(module), Term::compound(name, args)])
            }
            None => Term::compound(name, args),
        }
    }

    pub(super) fn show(&mut self, name: &str, args: &[Word]) -> String {
        let mut namer = self.namer();
        let call = self.call(name, args, &mut namer);
        self.write(&call, &mut namer)
    }

    pub(super) fn name_of(&self, procedure: usize) -> &'a str {
        match procedure {
            ASSIGN => ":=",
            ASSIGN_FLOAT => "$:=",
            POSTPONE => "priority",
            _ => self.program.procedures[procedure - FIRST_PROCEDURE].name,
        }
    }

    /// The name, the role and the written arguments of a goal.
    fn describe(&self, goal: Word) -> (&'a str, Role, Vec<Word>) {
        let procedure = goal.functor().name().atom_number();
        let (role, arity) = match procedure.checked_sub(FIRST_PROCEDURE) {
            Some(own) => (self.program.procedures[own].role, self.program.procedures[own].arity),
            None => (Role::Predicate, if procedure == POSTPONE { 1 } else { 2 }),
        };
        (self.name_of(procedure), role, parts(goal).skip(1).take(arity).collect())
    }

    #[cold]
    pub(super) fn fail(&mut self, site: Site, name: &str, args: &[Word], why: &str) -> Stop {
        let message = format!("`{}` {why}", self.show(name, args));
        self.end(Ending::Failure(Remark::new("failure", message, site)))
    }

    /// Ends the run at a goal that no clause takes.
    #[cold]
    pub(super) fn reject(&mut self, goal: Word) -> Stop {
        let (name, role, args) = self.describe(goal);
        let why = if role == Role::Undefined { "is not defined" } else { "matches no clause" };
        self.fail(Site::of(goal), name, &args, why)
    }

    #[cold]
    pub(super) fn error(&mut self, code: &'static str, message: String) -> Stop {
        self.end(Ending::Error(Remark::new(code, message, Site::GOAL)))
    }

    pub(super) fn out_of_memory(&mut self) -> Stop {
        self.error("limit", "the program has outgrown its memory; see `--memory-limit`".into())
    }

    /// The ending once no goal can run.
    pub(super) fn conclude(&mut self) -> Ending {
        let (mut namer, mut remarks) = (self.namer(), Vec::new());
        for suspension in std::mem::take(&mut self.scheduler.suspended) {
            let Some(goal) = sleeper(suspension) else { continue };
            let (name, role, args) = self.describe(goal);
            if role == Role::Server && args[0].is_var() {
                continue;
            }
            self.waits = parts(suspension).skip(3).collect();
            let (procedure, tier) = (goal.functor().name(), suspension.fields::<3>()[2]);
            let values: Vec<Word> = parts(goal).skip(1).collect();
            if !self.waits_in(procedure.atom_number(), tier.int_value() as usize, &values) {
                self.reject(goal);
                break;
            }
            let (call, mut seen) = (self.call(name, &args, &mut namer), FxHashSet::default());
            let text = self.write(&call, &mut namer);
            let waits = self.waits.iter().filter(|own| seen.insert(**own)).take(8);
            let names =
                waits.map(|own| self.write(&Term::var(namer.seen.number(*own)), &mut namer));
            let names = names.collect::<Vec<String>>().join(" or ");
            let message = format!("deadlock: `{text}` waits for {names}");
            remarks.push(Remark::new("deadlock", message, Site::of(goal)));
        }
        let (mut seen, mut values) = (Seen::default(), Vec::new());
        for (name, value) in
            std::mem::take(&mut self.shown).into_iter().filter(|_| remarks.is_empty())
        {
            values.extend(self.export_whole(value, &mut seen).map(|value| (Some(name), value)));
        }
        self.ending.take().unwrap_or_else(|| match remarks.is_empty() {
            true => Ending::Success(values.into_iter().collect::<Answer>().line(&self.operators)),
            false => Ending::Deadlock(remarks),
        })
    }
}
