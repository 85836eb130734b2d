//! Sentences of the other languages that have Prolog's syntax: terms between their own marks.

use super::terms::Layout;
use super::{Printer, finish, names};
use crate::horn::Variables;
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
}

impl Piece {
    /// The members of a conjunction with commas between them, or `true` for none.
    pub fn conjunction(members: impl IntoIterator<Item = Term>) -> Vec<Piece> {
        let separated = |member| [Piece::Text(","), Piece::Space, Piece::Term(member)];
        let pieces: Vec<Piece> = members.into_iter().flat_map(separated).skip(2).collect();
        if pieces.is_empty() { vec![Piece::Text("true")] } else { pieces }
    }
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
        let words = pieces.split(|piece| matches!(piece, Piece::Space)).enumerate();
        let words = words.map(|(index, word)| {
            let word = arena.concat(word.iter().map(|piece| match piece {
                Piece::Term(term) => layout.goal_term(term),
                Piece::Text(text) => arena.text(*text),
                Piece::Space => arena.nil(),
            }));
            if index == 0 { word } else { arena.line().append(word).nest(4).group() }
        });
        finish(arena.concat(words))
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
