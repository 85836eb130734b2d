//! Prolog flags and operators.

use super::Answer;
use crate::heap::Word;
use crate::machine::{Bindings, Machine, OccursCheck};
use crate::syntax::{OperatorError, Specifier, Term};

builtins! {
    Effect "set_prolog_flag"/2 = set_flag,
    Effect "$flags"/1 = flags,
    Effect "op"/3 = op,
    Effect "$operators"/1 = operators,
}

/// The flags that can be set, each with its values; the first is the default. A flag that would
/// change how programs run, and that we do not implement, has only its default.
const SETTABLE: &[(&str, &[&str])] = &[
    ("double_quotes", &["string", "codes", "chars", "atom"]),
    ("unknown", &["error", "fail", "warning"]),
    ("occurs_check", &["false", "true", "error"]),
    ("back_quotes", &["codes", "chars", "string", "symbol_char"]),
    ("prefer_rationals", &["false"]),
    ("iso", &["false"]),
    ("char_conversion", &["false", "off"]),
    ("debug", &["off", "on", "false", "true"]),
    ("optimise", &["false", "true"]),
    ("gc", &["true", "false"]),
    ("last_call_optimisation", &["true", "false"]),
    ("verbose", &["silent", "normal"]),
    ("encoding", &["utf8"]),
];

fn all_flags(m: &Machine) -> Vec<(&'static str, Term)> {
    let flags = &m.session.flags;
    let mut all = vec![
        ("bounded", Term::atom("false")),
        ("max_integer", Term::Int(i64::MAX)),
        ("min_integer", Term::Int(i64::MIN)),
        ("integer_rounding_function", Term::atom("toward_zero")),
        ("max_arity", Term::Int(Word::MAX_ARITY as i64)),
        ("dialect", Term::atom("hornpipe")),
        ("stack_limit", Term::Int(m.settings.memory_limit as i64)),
        ("argv", Term::list(flags.arguments.iter().map(Term::atom))),
    ];
    all.extend(
        SETTABLE.iter().map(|&(name, values)| {
            (name, Term::atom(*flags.changed.get(name).unwrap_or(&values[0])))
        }),
    );
    all
}

fn unify_term(m: &mut Machine, word: Word, term: &Term) -> Answer {
    let value = m.import(term, &mut Bindings::default())?;
    Ok(m.unify(word, value))
}

fn flags(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    let pairs = all_flags(m)
        .into_iter()
        .map(|(name, value)| Term::compound("-", [Term::atom(name), value]));
    unify_term(m, list, &Term::list(pairs))
}

fn set_flag(m: &mut Machine, [flag, value]: [Word; 2]) -> Answer {
    let name = m.expect_atom(flag)?;
    if value.is_var() {
        return Err(m.instantiation_error());
    }
    let Some(&(name, values)) = SETTABLE.iter().find(|(own, _)| *own == name) else {
        return match name.as_str() {
            // The memory limit is set from outside the program.
            "stack_limit" => Ok(true),
            _ if all_flags(m).iter().any(|(own, _)| *own == name) => {
                Err(m.permission_error("modify", "flag", flag))
            }
            _ => Err(m.domain_error("prolog_flag", flag)),
        };
    };
    let Some(value) = values.iter().find(|own| value.is_atom() && m.atoms.text(value) == **own)
    else {
        let pair = m.compound("+", &[flag, value]);
        return Err(m.domain_error("flag_value", pair));
    };
    match (name, *value) {
        ("occurs_check", "false") => m.occurs_check = OccursCheck::Off,
        // Compiled code has no check, so a program that names the flag gets no such code.
        ("occurs_check", _) if m.database.image.has_code() => {
            return Err(m.permission_error("modify", "flag", flag));
        }
        ("occurs_check", "true") => m.occurs_check = OccursCheck::Fail,
        ("occurs_check", _) => m.occurs_check = OccursCheck::Error,
        _ => _ = m.session.operators.set_flag(name, value),
    }
    m.session.flags.changed.insert(name, value);
    Ok(true)
}

fn op(m: &mut Machine, [priority, kind, names]: [Word; 3]) -> Answer {
    let level = m.expect_int(priority)?;
    let Some(specifier) = Specifier::from_name(&m.expect_atom(kind)?) else {
        return Err(m.domain_error("operator_specifier", kind));
    };
    for name in
        if names.is_atom() && names != Word::NIL { vec![names] } else { m.expect_list(names)? }
    {
        let text = m.expect_atom(name)?;
        m.session.operators.define(level, specifier, &text).map_err(|error| match error {
            OperatorError::Priority => m.domain_error("operator_priority", priority),
            OperatorError::Modify => m.permission_error("modify", "operator", name),
            OperatorError::Create => m.permission_error("create", "operator", name),
        })?;
    }
    Ok(true)
}

fn operators(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    let all = Term::list(m.session.operators.iter().map(|(name, operator)| {
        let kind = Term::atom(operator.specifier.name());
        Term::compound("op", [Term::Int(operator.priority.into()), kind, Term::Atom(name.clone())])
    }));
    unify_term(m, list, &all)
}
