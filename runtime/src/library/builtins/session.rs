//! Global variables, clocks and the random generator.

use super::Answer;
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Cell, Word};
use crate::machine::alarms::{Alarm, Due};
use crate::machine::arith::Number;
use crate::machine::streams::USER_OUTPUT;
use crate::machine::{Machine, Raised, Stored};
use crate::platform::{self, elapsed_time, process, processor_time, wall_time};
use std::time::Duration;

builtins! {
    Effect "nb_setval"/2 = nb_setval,
    Effect "b_setval"/2 = b_setval,
    Effect "nb_getval"/2 = getval,
    Effect "b_getval"/2 = getval,
    Effect "nb_delete"/1 = nb_delete,
    Effect "$globals"/1 = global_names,
    Effect "$is_global"/1 = |m, [name]| Ok(m.session.globals.cell(name).is_some()),
    Effect "statistics"/2 = statistics,
    Effect "$count_thunk"/0 = count_thunk,
    Effect "get_time"/1 = get_time,
    System "getenv"/2 = getenv,
    System "setenv"/2 = |m, [name, value]| set_environment(m, name, Some(value)),
    System "unsetenv"/1 = |m, [name]| set_environment(m, name, None),
    System "sleep"/1 = sleep,
    Ambient "$time_zone"/4 = time_zone,
    Ambient "$random_state"/2 = random_state,
    Effect "nb_linkval"/2 = nb_setval,
    Effect "$set_alarm"/4 = set_alarm,
    Effect "$clear_alarm"/1 = clear_alarm,
    Ambient "set_random"/1 = set_random,
    Effect "garbage_collect"/0 = garbage_collect,
}

fn count_thunk(m: &mut Machine, []: [Word; 0]) -> Answer {
    m.statistics.thunks += 1;
    Ok(true)
}

fn getenv(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    let name = m.expect_text(name)?;
    let inherited = || process::var_os(&name).map(|text| text.to_string_lossy().into());
    let Some(text) = m.session.environment.get(&name).cloned().unwrap_or_else(inherited) else {
        return Ok(false);
    };
    m.unify_text(value, &text, super::text::Form::Atom)
}

/// Changes what `getenv/2` sees. The program starts no process that could tell the difference.
fn set_environment(m: &mut Machine, name: Word, value: Option<Word>) -> Answer {
    let (name, value) =
        (m.expect_text(name)?, value.map(|value| m.expect_text(value)).transpose()?);
    m.session.environment.insert(name, value);
    Ok(true)
}

/// Throws `ball` after `amount` steps or milliseconds.
fn set_alarm(m: &mut Machine, [number, unit, amount, ball]: [Word; 4]) -> Answer {
    let (number, amount) = (m.expect_int(number)?, m.expect_count(amount)? as u64);
    m.count_steps();
    let due = match m.expect_atom(unit)?.as_str() {
        "steps" => Due::Step(m.statistics.steps + amount),
        _ => Due::Time(elapsed_time() + Duration::from_millis(amount)),
    };
    let ball = Stored::new(m, ball);
    m.session.alarms.push(Alarm { number, due, ball });
    Ok(true)
}

fn clear_alarm(m: &mut Machine, [number]: [Word; 1]) -> Answer {
    m.session.alarms.retain(|alarm| Word::int(alarm.number) != number);
    Ok(true)
}

fn sleep(m: &mut Machine, [time]: [Word; 1]) -> Answer {
    let seconds = Number::of(time)
        .and_then(|time| time.to_float().ok())
        .ok_or_else(|| m.expected("number", time))?;
    // What was written should be seen during the wait; a failure shows at the next write.
    let _ = m.streams.flush(USER_OUTPUT);
    let until_due = |alarm: &Alarm| match alarm.due {
        Due::Time(time) => Some(time.saturating_sub(elapsed_time())),
        Due::Step(_) => None,
    };
    let wanted = Duration::try_from_secs_f64(seconds).unwrap_or_default();
    platform::sleep(m.session.alarms.iter().filter_map(until_due).fold(wanted, Duration::min));
    m.poll_soon();
    Ok(true)
}

/// The local zone at a moment: its seconds west of Greenwich, its name, and whether it is summer.
fn time_zone(m: &mut Machine, [stamp, west, name, summer]: [Word; 4]) -> Answer {
    let (seconds, zone, is_summer) = platform::seconds_west(m.expect_int(stamp)?);
    let (zone, is_summer) =
        (m.atom(&zone), if is_summer { known!("true") } else { known!("false") });
    Ok(m.unify(west, Word::int(seconds)) && m.unify(name, zone) && m.unify(summer, is_summer))
}

/// Gives the generator's state, and then sets it.
fn random_state(m: &mut Machine, [old, new]: [Word; 2]) -> Answer {
    let seed = m.session.random().get_seed();
    let state = m.integer(seed as i64)?;
    if !m.unify(old, state) {
        return Ok(false);
    }
    let Some(Number::Int(seed)) = Number::of(new.resolved()) else {
        return Err(m.expected("random_state", new));
    };
    m.session.random().seed(seed as u64);
    Ok(true)
}

/// The cell that holds a global variable's value; a new one holds `[]`.
#[inline(always)]
fn global_cell(m: &mut Machine, name: Word) -> Result<Cell, Raised> {
    m.session.lasting_changes += 1;
    m.session.globals.cell(name).map_or_else(|| new_global(m, name), Ok)
}

#[cold]
fn new_global(m: &mut Machine, name: Word) -> Result<Cell, Raised> {
    m.expect_atom(name)?;
    let holder = m.structure(known!("t" / 1), [Word::NIL]);
    m.freeze_heap();
    m.session.globals.holders_mut().insert(name, holder);
    Ok(holder.arguments().0)
}

fn nb_setval(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    global_cell(m, name)?.set(m.lasting_copy(value)?);
    // The library's own variables, such as the counters of `gensym/2`, start anew in the program.
    if m.is_sandboxed() && !m.atoms.text(name).starts_with('$') {
        m.record("nb_setval", &[name, value])?;
    }
    Ok(true)
}

fn b_setval(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    let cell = global_cell(m, name)?;
    m.assign(cell, value);
    Ok(true)
}

fn nb_delete(m: &mut Machine, [name]: [Word; 1]) -> Answer {
    m.session.globals.holders_mut().remove(&name);
    Ok(true)
}

fn global_names(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    let names: Vec<Word> = m.session.globals.holders().keys().copied().collect();
    m.unify_list(list, &names)
}

fn getval(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    match m.session.globals.cell(name) {
        Some(cell) => Ok(m.unify_quickly(value, cell.get())),
        None => m.expect_atom(name).and_then(|_| Err(m.existence_error("variable", name))),
    }
}

fn statistics(m: &mut Machine, [key, value]: [Word; 2]) -> Answer {
    let (clock, time) = match m.expect_atom(key)?.as_str() {
        "runtime" => (0, processor_time()),
        "walltime" => (1, elapsed_time()),
        "cputime" | "process_cputime" => {
            let seconds = m.float(processor_time().as_secs_f64());
            return Ok(m.unify(value, seconds));
        }
        "real_time" => {
            return m.unify_list(value, &[Word::int(wall_time().as_secs() as i64), Word::int(0)]);
        }
        "inferences" => {
            m.count_steps();
            return Ok(m.unify(value, Word::int(m.statistics.steps as i64)));
        }
        "atoms" => return m.unify_count(value, m.atoms.count()),
        "globalused" | "stack" | "global" | "memory" | "heapused" => {
            return m.unify_count(value, m.cells_in_use() * CELL_BYTES);
        }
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
    m.collect_soon();
    Ok(true)
}
