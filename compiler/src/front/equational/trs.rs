//! `.trs`, the plain format of the termination competitions: `(VAR x) (RULES f(x) -> x)`.

use super::cursor::Cursor;
use super::terms::Builder;
use super::{Outcome, Reading, unsupported};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::condition::Relation;
use crate::ir::equational::system::System;
use hornpipe_runtime::syntax::Term;
use rustc_hash::FxHashSet;

fn name<'a>(cursor: &mut Cursor<'a>) -> Outcome<(&'a str, Span)> {
    cursor.word(|rest| rest.starts_with(',') || rest.starts_with("->"))
}

/// Refuses a strategy under which the primitive one would take forbidden steps.
pub(super) fn check_strategy(strategy: &str, span: Span) -> Outcome {
    match strategy {
        "FULL" | "INNERMOST" => Ok(()),
        "OUTERMOST" => Err(unsupported("outermost strategies", span)),
        "CONTEXTSENSITIVE" => Err(unsupported("context-sensitive strategies", span)),
        _ => Err(unsupported(&format!("strategies such as `{}`", brief(strategy)), span)),
    }
}

pub(super) fn read(
    mut cursor: Cursor,
    system: &mut System,
    errors: &mut Vec<Diagnostic>,
) -> Outcome {
    let (mut variables, mut sections) = (FxHashSet::default(), Vec::new());
    let mut reading = Reading::Join;
    while !cursor.rest().is_empty() {
        let open = cursor.expect("(")?;
        let (keyword, span) = name(&mut cursor)?;
        match keyword {
            "VAR" => {
                while cursor.eat(")").is_none() {
                    variables.insert(name(&mut cursor)?.0);
                    cursor.eat(",");
                }
                continue;
            }
            "RULES" => sections.push(cursor),
            "THEORY" => return Err(unsupported("AC symbols and other theories", span)),
            "CONDITIONTYPE" => {
                let (kind, span) = name(&mut cursor)?;
                reading = Reading::named(&kind.to_lowercase(), span)?;
            }
            "REPLACEMENT-MAP" => return Err(unsupported("context-sensitive strategies", span)),
            "STRATEGY" => name(&mut cursor).and_then(|(name, span)| check_strategy(name, span))?,
            "format" | "fun" | "rule" => {
                let error = Diagnostic::error("syntax-error", "this is the ARI format, not TRS");
                return Err(error.at(span, "").help("give the file the extension `.ari`"));
            }
            _ => {}
        }
        let skipped = cursor.skip_group(open, &[]);
        // The comment that ends a file is free text, whose parentheses need not match.
        let is_last = !sections.is_empty() && !cursor.text[span.range().end..].contains("(RULES");
        if keyword == "COMMENT" && is_last && (skipped.is_err() || !cursor.rest().starts_with('('))
        {
            break;
        }
        skipped?;
    }
    if sections.is_empty() {
        return Err(cursor.expected("`(RULES ...)`"));
    }
    let first = system.rules.len();
    sections.into_iter().try_for_each(|at| rules(at, &variables, &mut reading, system, errors))?;
    reading.check(system, first)
}

fn rules(
    mut cursor: Cursor,
    variables: &FxHashSet<&str>,
    reading: &mut Reading,
    system: &mut System,
    errors: &mut Vec<Diagnostic>,
) -> Outcome {
    while cursor.eat(")").is_none() {
        let (start, mut builder) = (cursor.start(), Builder::default());
        let left = term(&mut cursor, variables, &mut builder)?;
        if let Some(span) = cursor.eat("->=") {
            return Err(unsupported("relative rules", span));
        }
        cursor.expect("->")?;
        let right = term(&mut cursor, variables, &mut builder)?;
        let mut joiner = matches!(name(&mut cursor.clone()), Ok(("|", _))).then_some("|");
        while let Some(span) = joiner.and_then(|joiner| cursor.eat(joiner)) {
            builder.condition(span, |builder| {
                let left = term(&mut cursor, variables, builder)?;
                match ["==", "-><-", "->"].into_iter().find(|sign| cursor.eat(sign).is_some()) {
                    Some("->") => *reading = Reading::Oriented,
                    Some(_) => {}
                    None => return Err(cursor.expected("`==`")),
                }
                Ok((left, Relation::Same, term(&mut cursor, variables, builder)?))
            })?;
            joiner = cursor.clone().eat(",").map(|_| ",");
        }
        let span = cursor.since(start);
        cursor.eat(",");
        errors.extend(system.add(builder.finish(left, right, span)).err());
    }
    Ok(())
}

fn term(cursor: &mut Cursor, variables: &FxHashSet<&str>, builder: &mut Builder) -> Outcome<Term> {
    let (name, span) = name(cursor)?;
    let has_args = cursor.clone().eat("(").is_some();
    match (variables.contains(name), has_args) {
        (true, true) => Err(unsupported("variables with arguments", span)),
        (true, false) => Ok(builder.variable(name, span)),
        (false, _) => builder.apply(name, span, |builder| {
            let mut args = Vec::new();
            if has_args {
                cursor.expect("(")?;
            }
            while has_args && cursor.eat(")").is_none() {
                if !args.is_empty() {
                    cursor.eat(",").ok_or_else(|| cursor.expected("`,` or `)`"))?;
                }
                args.push(term(cursor, variables, builder)?);
            }
            Ok(args)
        }),
    }
}
