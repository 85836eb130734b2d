//! Global variables, clocks and the random generator.

use super::Answer;
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Cell, Word};
use crate::machine::{Machine, Raised};
use crate::platform::{processor_time, wall_time};
use std::time::Instant;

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

fn count_thunk(m: &mut Machine, []: [Word; 0]) -> Answer {
    m.statistics.thunks += 1;
    Ok(true)
}

fn getenv(m: &mut Machine, [name, value]: [Word; 2]) -> Answer {
    let Some(text) = std::env::var_os(m.expect_text(name)?) else { return Ok(false) };
    m.unify_text(value, &text.to_string_lossy(), super::text::Form::Atom)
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
