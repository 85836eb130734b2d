//! The text of a `.nghc` file.

use crate::ir::guarded::{Clause, Equation, Program};
use crate::ir::print::{Piece, Printer, comment};
use hornpipe_runtime::syntax::{Operators, Term};

/// The text of `program`, which [`read`](crate::front::guarded::read) reads back.
pub fn emit(program: &Program, operators: &Operators) -> String {
    let printer = Printer::with_operators(operators.clone());
    let mut sections = vec![
        comment(&program.header),
        printer.operator_directives(&crate::front::guarded::operators()),
    ];
    for (key, clauses) in &program.predicates {
        sections.push(match clauses.is_empty() {
            true => printer.dynamic(key),
            false => {
                clauses.iter().map(|own| comment(&own.comments) + &clause(own, &printer)).collect()
            }
        });
    }
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

fn atoms(name: &'static str, equations: &[Equation]) -> impl Iterator<Item = Term> {
    equations.iter().map(move |own| Term::compound(name, [own.left.clone(), own.right.clone()]))
}

fn guard(atoms: Vec<Term>) -> Vec<Piece> {
    match atoms.is_empty() {
        true => vec![Piece::Text("true")],
        false => {
            [vec![Piece::Text("{")], Piece::conjunction(atoms), vec![Piece::Text("}")]].concat()
        }
    }
}

fn clause(clause: &Clause, printer: &Printer) -> String {
    let mut pieces = vec![Piece::Term(clause.head.clone())];
    for (index, layer) in clause.layers.iter().enumerate() {
        let otherwise = (index == 0 && clause.is_otherwise).then(|| Term::atom("otherwise"));
        let conditions = layer.conditions.iter().map(|call| call.term.clone());
        pieces.extend([Piece::Text(if index == 0 { " :-" } else { "," }), Piece::Gap]);
        pieces
            .extend(guard(atoms("<=", &layer.inputs).chain(conditions).chain(otherwise).collect()));
        pieces.extend([Piece::Text(" |"), Piece::Space]);
        pieces.extend(guard(atoms("=", &layer.outputs).collect()));
    }
    if !clause.body.is_empty() {
        pieces.extend([Piece::Gap, Piece::Text("<- ")]);
        pieces.extend(Piece::conjunction(clause.body.iter().map(|call| call.term.clone())));
    }
    printer.arrange(&pieces, &clause.variables)
}
