//! `.eq`: rules `left -> right.` in Prolog's syntax, with `:- type` and `:- func` declarations.

use super::Outcome;
use crate::front::files::Files;
use crate::front::prolog::{Sentence, read_sentences, type_declaration, variables_of};
use crate::ir::diagnostic::{Diagnostic, Span};
use crate::ir::equational::condition::{Condition, Relation, provided};
use crate::ir::equational::system::{Rule, Signature, System};
use crate::ir::source::Sources;
use hornpipe_runtime::syntax::{Located, Specifier, Term};
use std::mem;
use std::path::Path;

pub(super) fn read(
    path: &Path,
    files: &dyn Files,
    sources: &mut Sources,
    system: &mut System,
    diagnostics: &mut Vec<Diagnostic>,
) {
    const KEYWORDS: [&str; 2] = ["type", "func"];
    let mut operators = system.operators.clone();
    for keyword in KEYWORDS {
        let _ = operators.define(1150, Specifier::Fx, keyword);
    }
    let read = read_sentences(&[path], operators, files, sources);
    system.operators = read.operators;
    for keyword in KEYWORDS {
        let _ = system.operators.define(0, Specifier::Fx, keyword);
    }
    diagnostics.extend(read.diagnostics);
    let mut comments = Vec::new();
    for (index, sentence) in read.sentences.iter().enumerate() {
        comments.extend_from_slice(&sentence.comments);
        let at = sentence.read.located();
        let outcome = match at.term.functor() {
            Some((":-", [_])) => {
                if index == 0 && system.header.is_empty() {
                    system.header = mem::take(&mut comments);
                }
                directive(sentence, at.arg(0), system)
            }
            _ => rule(sentence, mem::take(&mut comments)).and_then(|rule| system.add(rule)),
        };
        diagnostics.extend(outcome.err());
    }
}

/// The place of each subterm, in preorder.
fn places(sentence: &Sentence, terms: &[Located]) -> Vec<Span> {
    let (mut places, mut pending) = (Vec::new(), terms.iter().rev().copied().collect::<Vec<_>>());
    while let Some(next) = pending.pop() {
        places.push(sentence.span(next));
        pending.extend(next.args().rev());
    }
    places
}

fn rule(sentence: &Sentence, comments: Vec<String>) -> Outcome<Rule> {
    let at = sentence.read.located();
    let span = sentence.span(at);
    let (at, tests) = match at.term.functor() {
        Some((":-" | "|", [_, _])) => (at.arg(0), at.arg(1).operands(",")),
        _ => (at, Vec::new()),
    };
    match at.term.functor() {
        Some(("->", [left, right])) => {
            if let Some(("->", [_, _])) = right.functor()
                && at.arg(1).arg(0).span().start == at.arg(1).span().start
            {
                return Err(Diagnostic::error("malformed-rule", "this rule has a second `->`")
                    .at(sentence.span(at.arg(1)), "")
                    .help("does the rule before it lack its full stop?"));
            }
            let conditions = tests.iter().map(|test| condition(sentence, *test));
            let right = provided(right.clone(), conditions.collect::<Outcome<Vec<_>>>()?);
            let mut places = places(sentence, &[&[at.arg(0), at.arg(1)], &tests[..]].concat());
            if !tests.is_empty() {
                places.insert(left.subterms().count(), span);
            }
            let rule = Rule::new(left.clone(), right, variables_of(&sentence.read), span);
            Ok(Rule { places, comments, ..rule })
        }
        _ => Err(Diagnostic::error("malformed-rule", "this is not a rule")
            .at(span, "")
            .help("write `left -> right.`")),
    }
}

fn condition(sentence: &Sentence, at: Located) -> Outcome<Condition> {
    let (relation, left, right) = match at.term.functor() {
        Some(("=" | "==", [left, right])) => (Relation::Same, left, right),
        Some(("\\=" | "\\==", [left, right])) => (Relation::Differ, left, right),
        _ => {
            return Err(Diagnostic::error("malformed-rule", "this is not a condition")
                .at(sentence.span(at), "")
                .help("write `A = B` or `A \\= B`"));
        }
    };
    Ok(Condition { relation, left: left.clone(), right: right.clone() })
}

fn directive(sentence: &Sentence, at: Located, system: &mut System) -> Outcome {
    let malformed = |at, help: &str| {
        Diagnostic::error("malformed-directive", "this is not a declaration")
            .at(sentence.span(at), "")
            .help(help)
    };
    match at.term.functor() {
        Some(("type", [_])) => {
            let declaration = type_declaration(at.arg(0), &sentence.read, sentence.file)?;
            let name = declaration.head.name();
            if let Some(earlier) = system.types.iter().find(|own| own.head.name() == name) {
                return Err(Diagnostic::error(
                    "contradictory-directive",
                    "a type is declared twice",
                )
                .at(declaration.span, "")
                .at(earlier.span, "declared here"));
            }
            system.types.push(declaration);
        }
        Some(("func", [_])) => {
            for item in at.arg(0).operands(",") {
                let is_sort = |sort: &Term| sort.name().is_some() || sort.as_var().is_some();
                let (head, sort) = match item.term.functor() {
                    Some(("=", [head, sort]))
                        if head.name().is_some() && item.term.subterms().all(is_sort) =>
                    {
                        (head.clone(), sort.clone())
                    }
                    _ => return Err(malformed(item, "write `:- func rev(list) = list.`")),
                };
                let span = sentence.span(item);
                system.declare(&head, span);
                system.signatures.push(Signature { head, sort, span });
            }
        }
        _ => return Err(malformed(at, "the directives are `type`, `func`, `op` and `encoding`")),
    }
    Ok(())
}
