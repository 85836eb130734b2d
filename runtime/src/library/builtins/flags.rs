//! Prolog flags, operators and character conversions.

use super::Answer;
use crate::catalog::flags;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::control::split_module;
use crate::machine::namespace::USER;
use crate::machine::{Flow, Machine, Numbering, OccursCheck};
use crate::syntax::{Atom, Fixity, OperatorError, Specifier, Term};
use std::collections::BTreeMap;

builtins! {
    Effect "set_prolog_flag"/2 = set_flag,
    Effect "create_prolog_flag"/3 = create_flag,
    Effect "$flags"/1 = all_flags,
    Effect "$is_iso"/0 = |m, []| Ok(m.is_iso),
    System "$use_system"/0 = |_, []| Ok(true),
    Effect "op"/3 = op,
    Effect "$operators"/1 = |m, [list]| operators(m, USER, list),
    Effect "$operators"/2 = |m, [module, list]| m.expect_atom(module).and_then(|name| operators(m, &name, list)),
    Effect "char_conversion"/2 = char_conversion,
    Effect "$converted"/2 = converted,
}

fn values(m: &Machine) -> BTreeMap<Atom, Term> {
    let flags = &m.session.flags;
    let fixed = [
        ("bounded", Term::atom("false")),
        ("max_integer", Term::Int(i64::MAX)),
        ("min_integer", Term::Int(i64::MIN)),
        ("integer_rounding_function", Term::atom("toward_zero")),
        (
            "max_arity",
            Term::Int(if flags.is_iso() { super::ISO_MAX_ARITY } else { Word::MAX_ARITY } as i64),
        ),
        // A file that asks while it is compiled wants to know whose libraries it can use.
        ("dialect", Term::atom(if m.is_sandboxed() { "swi" } else { "hornpipe" })),
        ("version", Term::Int(90_004)),
        ("stack_limit", Term::Int(m.settings.memory_limit as i64)),
        ("argv", Term::list(flags.arguments.iter().map(Term::atom))),
        ("double_quotes", Term::atom(flags.read_options().double_quotes.name())),
    ];
    let defaults = flags::CHOICES.iter().map(|(name, values)| (*name, Term::atom(values[0])));
    let iso = flags.is_iso().then(|| ("char_conversion", Term::atom("off")));
    let all = defaults.chain(iso).chain(fixed).map(|(name, value)| (Atom::new(name), value));
    all.chain(flags.changed.clone()).collect()
}

fn all_flags(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    let pairs =
        values(m).into_iter().map(|(name, value)| Term::compound("-", [Term::Atom(name), value]));
    m.unify_term(list, &Term::list(pairs))
}

/// Makes the machine behave as a flag's new value says.
fn apply(m: &mut Machine, flag: Word, name: &str, value: &str) -> Flow {
    match (name, value) {
        ("occurs_check", "false") => m.occurs_check = OccursCheck::Off,
        // Only the interpreter heeds these, so a program that sets one gets no compiled code.
        ("occurs_check", _) | ("iso", "true") if m.database.image.has_code() => {
            return Err(m.permission_error("modify", "flag", flag));
        }
        ("occurs_check", "true") => m.occurs_check = OccursCheck::Fail,
        ("occurs_check", _) => m.occurs_check = OccursCheck::Error,
        _ => _ = m.session.namespace.operators.set_flag(name, value),
    }
    if name == "iso" {
        m.is_iso = value == "true";
    }
    Ok(())
}

fn set_flag(m: &mut Machine, [flag, value]: [Word; 2]) -> Answer {
    let flag = split_module(flag).1;
    if value.is_var() {
        return Err(m.instantiation_error());
    }
    let name = m.expect_atom(flag)?;
    if let Some(choices) = flags::choices(&name) {
        let Some(choice) =
            choices.iter().find(|own| value.is_atom() && m.atoms.text(value) == **own)
        else {
            let pair = m.compound("+", &[flag, value]);
            return Err(m.domain_error("flag_value", pair));
        };
        apply(m, flag, &name, choice)?;
    } else if flags::FIXED.contains(&name.as_str()) && name != "argv" {
        return Err(m.permission_error("modify", "flag", flag));
    } else if name == "stack_limit" {
        // The memory limit is set from outside the program.
        return Ok(true);
    } else if !flags::is_inert(&name) && !values(m).contains_key(&name) {
        return Err(m.domain_error("prolog_flag", flag));
    }
    let term = m.export(value, &mut Numbering::default())?;
    m.session.flags.changed.insert(name, term);
    m.record("set_prolog_flag", &[flag, value]).map(|()| true)
}

fn create_flag(m: &mut Machine, [flag, value, options]: [Word; 3]) -> Answer {
    let name = m.expect_atom(flag)?;
    let keeps = m
        .options(options, "prolog_flag_option")?
        .iter()
        .any(|(own, value, _)| own == "keep" && *value == known!("true"));
    if values(m).contains_key(&name) {
        return if keeps { Ok(true) } else { set_flag(m, [flag, value]) };
    }
    let term = m.export(value, &mut Numbering::default())?;
    m.session.flags.changed.insert(name, term);
    m.record("create_prolog_flag", &[flag, value, options]).map(|()| true)
}

fn op(m: &mut Machine, [priority, kind, qualified]: [Word; 3]) -> Answer {
    let (module, names) = split_module(qualified);
    let is_iso = m.is_iso;
    let is_single = names.is_atom() && (names != Word::NIL || is_iso);
    let names = if is_single { vec![names] } else { m.expect_list(names)? };
    if priority.is_var() || kind.is_var() || names.iter().any(|name| name.is_var()) {
        return Err(m.instantiation_error());
    }
    let level = m.expect_int(priority)?;
    let Some(specifier) = Specifier::from_name(&m.expect_atom(kind)?) else {
        return Err(m.domain_error("operator_specifier", kind));
    };
    for name in names {
        let (own, name) = split_module(name);
        let text = m.expect_atom(name)?;
        let module = own.or(module).map_or(USER.into(), |module| m.atoms.owned(module));
        let mut operators = m.session.namespace.operators_of(&module);
        let rival = match specifier.fixity() {
            Fixity::Infix => operators.get(&text, Fixity::Postfix),
            Fixity::Postfix => operators.get(&text, Fixity::Infix),
            Fixity::Prefix => None,
        };
        let clash = if is_iso && level > 0 && rival.is_some() {
            Err(OperatorError::Create)
        } else {
            Ok(())
        };
        operators.define(level, specifier, &text).and(clash).map_err(|error| match error {
            OperatorError::Priority => m.domain_error("operator_priority", priority),
            OperatorError::Modify => m.permission_error("modify", "operator", name),
            OperatorError::Create => m.permission_error("create", "operator", name),
        })?;
        match module.as_str() {
            USER | "system" => m.session.namespace.operators = operators,
            _ => m.namespace().module(&module).operators.push((level, specifier, text)),
        }
    }
    m.record("op", &[priority, kind, qualified]).map(|()| true)
}

fn operators(m: &mut Machine, module: &str, list: Word) -> Answer {
    let operators = m.session.namespace.operators_of(module);
    let all = Term::list(operators.iter().map(|(name, operator)| {
        let kind = Term::atom(operator.specifier.name());
        Term::compound("op", [Term::Int(operator.priority.into()), kind, Term::Atom(name.clone())])
    }));
    m.unify_term(list, &all)
}

fn char_conversion(m: &mut Machine, [from, to]: [Word; 2]) -> Answer {
    if from.is_var() || to.is_var() {
        return Err(m.instantiation_error());
    }
    let (from, to) = (m.expect_char(from)?, m.expect_char(to)?);
    m.session.flags.conversions.insert(from, to);
    Ok(true)
}

fn converted(m: &mut Machine, [from, to]: [Word; 2]) -> Answer {
    let from = m.expect_char(from)?;
    let result = m.char_atom(*m.session.flags.conversions.get(&from).unwrap_or(&from));
    Ok(m.unify(to, result))
}
