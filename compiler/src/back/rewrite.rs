//! The text of a `.rw` file.

use crate::ir::horn::{PredicateKey, Variables};
use crate::ir::print::{Piece, Printer, comment};
use crate::ir::rewrite::{Form, Literal, Reason, Rule, Rules};
use hornpipe_runtime::syntax::{Operators, Term};

/// The text of `rules`, which [`read`](crate::front::rewrite) reads back.
pub fn emit(rules: &Rules, operators: &Operators) -> String {
    let printer = Printer::with_operators(operators.clone());
    let mut sections = vec![comment(&rules.header), printer.operator_directives(&Operators::new())];
    for (key, definition) in &rules.definitions {
        let mut text = match &definition.reason {
            _ if definition.rules.is_empty() => printer.dynamic(key),
            Some(reason) => comment(&[explain(key, reason)]),
            None => String::new(),
        };
        text.extend(
            definition.rules.iter().map(|own| comment(&own.comments) + &rule(own, &printer)),
        );
        sections.push(text);
    }
    if let Some(question) = &rules.question {
        let answer = Term::compound(rules.answer_name(), question.shown().0);
        let mut variables = question.variables.clone();
        // The printer would give `_Name` a plain name, and an answer would then show it.
        variables.names.iter_mut().for_each(|name| _ = name.take_if(|name| name.starts_with('_')));
        sections.push(sides(terms(&question.atoms).collect(), vec![answer], &variables, &printer));
    }
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

fn terms(literals: &[Literal]) -> impl Iterator<Item = Term> {
    literals.iter().map(|literal| literal.term.clone())
}

fn rule(rule: &Rule, printer: &Printer) -> String {
    let mut left = vec![rule.head.clone()];
    if rule.form == Form::If {
        left.extend(terms(&rule.body));
    }
    sides(left, terms(&rule.body).collect(), &rule.variables, printer)
}

fn sides(left: Vec<Term>, right: Vec<Term>, variables: &Variables, printer: &Printer) -> String {
    let mut pieces = Piece::conjunction(left);
    pieces.extend([Piece::Text(" ->"), Piece::Gap]);
    pieces.extend(Piece::conjunction(right));
    printer.arrange(&pieces, variables)
}

fn explain(key: &PredicateKey, reason: &Reason) -> String {
    let why = match reason {
        Reason::Facts => "fact rules".into(),
        Reason::Exclusive(positions) if positions.is_empty() => {
            "iff-rules, as no two heads unify and each ranks above its body".into()
        }
        Reason::Exclusive(positions) => {
            let numbers: Vec<String> = positions.iter().map(|n| (n + 1).to_string()).collect();
            let numbers = numbers.join(", then ");
            format!("iff-rules, as no two heads unify and recursion shrinks argument {numbers}")
        }
        Reason::Overlap(a, b) => {
            format!("if-rules, as the heads of clauses {} and {} unify", a + 1, b + 1)
        }
        Reason::NotSmaller(clause, call) => {
            let clause = clause + 1;
            format!("if-rules, as the call of {call} in clause {clause} is not below its head")
        }
        Reason::Directive(Form::If) => "if-rules, as a directive asks".into(),
        Reason::Directive(Form::Iff) => "iff-rules, as a directive asks".into(),
    };
    format!("{key}: {why}.")
}
