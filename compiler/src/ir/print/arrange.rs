//! Sentences of the other languages that have Prolog's syntax: terms between their own marks.

use super::finish;
use super::terms::{Doc, Layout};
use super::{Printer, names};
use crate::ir::horn::{PredicateKey, Variables};
use hornpipe_runtime::syntax::{Operator, Operators, Term};
use pretty::{Arena, DocAllocator};

/// A part of a sentence.
#[derive(Clone, Debug)]
pub enum Piece {
    /// A term, bracketed if it could not be a member of a conjunction.
    Term(Term),
    /// Punctuation.
    Text(&'static str),
    /// A space, or a new line if what follows up to the next one does not fit.
    Space,
    /// The same between larger parts, so that a line ends here rather than at a `Space`.
    Gap,
}

impl Piece {
    /// The members of a conjunction with commas between them, or `true` for none.
    pub fn conjunction(members: impl IntoIterator<Item = Term>) -> Vec<Piece> {
        let separated = |member| [Piece::Text(","), Piece::Space, Piece::Term(member)];
        let pieces: Vec<Piece> = members.into_iter().flat_map(separated).skip(2).collect();
        if pieces.is_empty() { vec![Piece::Text("true")] } else { pieces }
    }
}

/// As many of `docs` on each line as fit.
fn fill<'a>(arena: &'a Arena<'a>, docs: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
    arena.concat(docs.enumerate().map(|(index, doc)| match index {
        0 => doc,
        _ => arena.line().append(doc).nest(4).group(),
    }))
}

impl Printer {
    /// The text of a sentence, with a full stop and a newline.
    pub fn arrange(&self, pieces: &[Piece], variables: &Variables) -> String {
        let terms = pieces.iter().filter_map(|piece| match piece {
            Piece::Term(term) => Some(term),
            _ => None,
        });
        let names = names::choose(variables, terms.flat_map(Term::vars));
        let arena = Arena::new();
        let layout = Layout { arena: &arena, operators: &self.operators, names: &names };
        let word = |word: &[Piece]| {
            arena.concat(word.iter().map(|piece| match piece {
                Piece::Term(term) => layout.goal_term(term),
                Piece::Text(text) => arena.text(*text),
                Piece::Space | Piece::Gap => arena.nil(),
            }))
        };
        let part =
            |part: &[Piece]| fill(&arena, part.split(|p| matches!(p, Piece::Space)).map(word));
        finish(fill(&arena, pieces.split(|piece| matches!(piece, Piece::Gap)).map(part)))
    }

    /// The directive that declares a predicate which may have no clauses.
    pub fn dynamic(&self, key: &PredicateKey) -> String {
        self.declaration("dynamic", [key.to_term()], &Variables::default())
    }

    /// The `op/3` directives that turn the table `standard` into this printer's.
    pub fn operator_directives(&self, standard: &Operators) -> String {
        let own = &self.operators;
        let is_in = |table: &Operators, name: &str, operator: &Operator| {
            table.get(name, operator.specifier.fixity()) == Some(*operator)
        };
        let removed = standard.iter().filter(|(name, operator)| !is_in(own, name, operator));
        let added = own.iter().filter(|(name, operator)| !is_in(standard, name, operator));
        let changes = (removed.map(|(name, operator)| (0, operator.specifier, name)))
            .chain(added.map(|(name, operator)| (operator.priority, operator.specifier, name)));
        let directives = changes.map(|(priority, specifier, name)| {
            let args = [
                Term::Int(priority.into()),
                Term::atom(specifier.name()),
                Term::Atom(name.clone()),
            ];
            self.declaration("op", args, &Variables::default())
        });
        directives.collect()
    }
}
