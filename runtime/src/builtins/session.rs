//! State that outlives a query: global variables, clocks, the random generator, Rust closures.

use super::Answer;
use super::flags::Flags;
use crate::atoms::known;
use crate::machine::{Bindings, Machine, Numbering, Raised, Stored};
use crate::memory::{CELL_BYTES, Cell, Word};
use crate::syntax::{Operators, Term};
use rustc_hash::FxHashMap;
use std::time::{Duration, Instant, SystemTime};

builtins! {
    Effect "nb_setval"/2 = nb_setval,
    Effect "b_setval"/2 = b_setval,
    Effect "nb_getval"/2 = getval,
    Effect "b_getval"/2 = getval,
    Effect "nb_delete"/1 = nb_delete,
    Effect "$globals"/1 = global_names,
    Effect "statistics"/2 = statistics,
    Effect "$count_thunk"/0 = count_thunk,
    Effect "get_time"/1 = get_time,
    Effect "getenv"/2 = getenv,
    Effect "set_random"/1 = set_random,
    Effect "garbage_collect"/0 = garbage_collect,
}

/// A Rust closure as a predicate. It maps the arguments to those of an answer, to none, or to
/// a ball to throw.
pub type Foreign = Box<dyn FnMut(&[Term]) -> Result<Option<Vec<Term>>, Term> + Send>;

/// What the built-ins remember.
#[derive(Default)]
pub struct Session {
    pub operators: Operators,
    pub flags: Flags,
    /// The answers so far of each `findall/3` in progress.
    pub bags: Vec<Stored>,
    pub foreign: Vec<Foreign>,
    /// Counts the changes that may keep an atom in use after its query.
    pub lasting_changes: u64,
    /// Each global variable's `t(Value)`, in the part of the heap that backtracking keeps.
    globals: FxHashMap<Word, Word>,
    random: Option<fastrand::Rng>,
    started: Option<Instant>,
    /// The last readings of `runtime` and `walltime`, in milliseconds.
    last_readings: [i64; 2],
}

impl Session {
    /// The words that the collector must keep and update.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Word> {
        self.globals.values_mut()
    }

    pub fn random(&mut self) -> &mut fastrand::Rng {
        self.random.get_or_insert_with(fastrand::Rng::new)
    }
}

/// The processor time that the process has used.
pub fn processor_time() -> Duration {
    cpu_time::ProcessTime::try_now().map(|time| time.as_duration()).unwrap_or_default()
}

fn count_thunk(m: &mut Machine, []: [Word; 0]) -> Answer {
    m.statistics.thunks += 1;
    Ok(true)
}

fn getenv(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    let Some(text) = std::env::var_os(m.expect_text(name)?) else { return Ok(false) };
    m.unify_text(value, &text.to_string_lossy(), super::text::Form::Atom)
}

/// The time since 1970.
pub fn wall_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

impl Machine {
    /// Calls a Rust closure on the argument registers.
    #[inline(never)]
    pub(crate) fn call_foreign(&mut self, index: usize, functor: Word) -> Answer {
        let mut numbering = Numbering::default();
        let registers = &self.args[..functor.arity()];
        let args: Vec<Term> =
            registers.iter().map(|&arg| self.export(arg, &mut numbering)).collect();
        let outcome = self.session.foreign[index](&args);
        let mut bindings: Bindings = (0..).zip(numbering.words).collect();
        let values = match outcome {
            Ok(Some(values)) if values.len() == args.len() => values,
            Ok(Some(_)) => return Err(self.representation_error("foreign_arity")),
            Ok(None) => return Ok(false),
            Err(ball) => {
                return self.import(&ball, &mut bindings).and_then(|ball| Err(self.throw(ball)));
            }
        };
        for (index, value) in
            values.iter().enumerate().filter(|(index, value)| **value != args[*index])
        {
            let value = self.import(value, &mut bindings)?;
            if !self.unify(self.args[index], value) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The cell that holds a global variable's value; a new one holds `[]`.
fn global_cell(m: &mut Machine, name: Word) -> Result<Cell, Raised> {
    m.expect_atom(name)?;
    m.session.lasting_changes += 1;
    if !m.session.globals.contains_key(&name) {
        let holder = m.structure(known!("t" / 1), [Word::NIL]);
        m.freeze_heap();
        m.session.globals.insert(name, holder);
    }
    Ok(m.session.globals[&name].arguments().0)
}

fn nb_setval(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    global_cell(m, name)?.set(m.lasting_copy(value)?);
    Ok(true)
}

fn b_setval(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    let cell = global_cell(m, name)?;
    m.assign(cell, value);
    Ok(true)
}

fn nb_delete(m: &mut Machine, [name]: [Word; 1]) -> Answer {
    m.session.globals.remove(&name);
    Ok(true)
}

fn global_names(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    let names: Vec<Word> = m.session.globals.keys().copied().collect();
    m.unify_list(list, &names)
}

fn getval(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    m.expect_atom(name)?;
    match m.session.globals.get(&name).map(|holder| holder.fields()) {
        Some([stored]) => Ok(m.unify(value, stored)),
        None => Err(m.existence_error("variable", name)),
    }
}

fn statistics(m: &mut Machine, [key, value]: [Word; 2]) -> Answer {
    let started = *m.session.started.get_or_insert_with(Instant::now);
    let (clock, time) = match m.expect_atom(key)?.as_str() {
        "runtime" => (0, processor_time()),
        "walltime" => (1, started.elapsed()),
        "cputime" | "process_cputime" => {
            let seconds = m.float(processor_time().as_secs_f64());
            return Ok(m.unify(value, seconds));
        }
        "real_time" => {
            return m.unify_list(value, &[Word::int(wall_time().as_secs() as i64), Word::int(0)]);
        }
        "inferences" => {
            m.count_steps();
            return m.unify_count(value, m.statistics.steps as usize);
        }
        "globalused" | "stack" => return m.unify_count(value, m.cells_in_use() * CELL_BYTES),
        _ => return Err(m.domain_error("key", key)),
    };
    let now = time.as_millis() as i64;
    let last = std::mem::replace(&mut m.session.last_readings[clock], now);
    m.unify_list(value, &[Word::int(now), Word::int(now - last)])
}

fn get_time(m: &mut Machine, [time]: [Word; 1]) -> Answer {
    let seconds = m.float(wall_time().as_secs_f64());
    Ok(m.unify(time, seconds))
}

fn set_random(m: &mut Machine, [option]: [Word; 1]) -> Answer {
    let Some([seed]) = option.match_functor(m.atom("seed").with_arity(1)) else {
        return Err(m.domain_error("random_option", option));
    };
    m.session.random = seed.small().map(|seed| fastrand::Rng::with_seed(seed as u64));
    Ok(true)
}

fn garbage_collect(m: &mut Machine, []: [Word; 0]) -> Answer {
    m.collect_at = m.heap_base;
    m.poll_soon();
    Ok(true)
}
