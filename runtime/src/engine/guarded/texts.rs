//! KL1's input and output of terms. A *wrapped* term is a ground picture of one, as in
//! `functor(f(atom(a), variable("X")))`.

use super::Run;
use super::terms::Seen;
use crate::engine::toplevel::complain;
use crate::heap::Word;
use crate::syntax::{Atom, CONS, Operators, ReadOptions, ReadTerm, Reader, Specifier, Term, Var};
use crate::syntax::{WriteOptions, deep, kl1, term_to_string};

fn wrapped(term: &Term, name: &impl Fn(Var) -> Atom) -> Term {
    let (kind, content) = match (term, term.functor()) {
        (Term::Var(var), _) => ("variable", Term::Str(name(*var).as_str().into())),
        (Term::Float(_), _) => ("floating_point", term.clone()),
        (Term::Str(_), _) => ("string", term.clone()),
        (_, None) => ("integer", term.clone()),
        (_, Some((root, args))) => {
            let kind = match (root, args.len()) {
                ("{}", _) => "vector",
                (CONS, 2) => "list",
                (_, 0) => "atom",
                _ => "functor",
            };
            (kind, Term::compound(root, args.iter().map(|arg| deep(|| wrapped(arg, name)))))
        }
    };
    Term::compound(kind, [content])
}

/// The term of a picture, with a variable for each of `names`.
fn unwrapped(term: &Term, names: &mut Vec<String>) -> Option<Term> {
    Some(match term.functor()? {
        ("variable", [Term::Str(name)]) => {
            let known = names.iter().position(|own| **own == **name && own != "_");
            Term::var(known.unwrap_or_else(|| {
                names.push(name.to_string());
                names.len() - 1
            }) as u32)
        }
        ("list" | "vector" | "functor", [content]) => {
            let args = content.args().iter().map(|arg| deep(|| unwrapped(arg, names)));
            Term::compound(content.name()?.clone(), args.collect::<Option<Vec<Term>>>()?)
        }
        ("atom" | "integer" | "floating_point" | "string" | "unknown", [content]) => {
            content.clone()
        }
        _ => return None,
    })
}

fn text(term: &Term, names: &[String], operators: &Operators, quoted: bool) -> String {
    let name = |var: Var| names.get(var.index()).cloned().unwrap_or_else(|| format!("_{}", var.0));
    let options = WriteOptions { quoted, variable_name: Some(&name), ..WriteOptions::PLAIN };
    term_to_string(term, operators, &options)
}

impl Run<'_> {
    fn owned(&mut self, term: Word) -> Option<Term> {
        self.export_whole(term, &mut Seen::default())
    }

    pub(super) fn wrap(&mut self, term: Word) -> Option<Word> {
        let picture = wrapped(&self.owned(term)?, &|var| format!("_{}", var.0).into());
        Some(self.import(&picture, &mut Vec::new()))
    }

    pub(super) fn unwrap(&mut self, picture: Word) -> Option<Word> {
        let term = unwrapped(&self.owned(picture)?, &mut Vec::new())?;
        Some(self.import(&term, &mut Vec::new()))
    }

    pub(super) fn display(&mut self, term: Word) -> Option<()> {
        complain(text(&self.owned(term)?, &[], &self.operators, true));
        Some(())
    }

    /// Writes a term as `quoted` or `bare`, or the term of a picture as `wrapped`.
    pub(super) fn write_term(&mut self, file: Word, how: Word, term: Word) -> Option<()> {
        let (how, mut term, mut names) = (self.atom_text(how)?, self.owned(term)?, Vec::new());
        if how == "wrapped" {
            term = unwrapped(&term, &mut names)?;
        }
        let text = text(&term, &names, &self.file(file)?.operators, how != "bare");
        self.write_bytes(file, &kl1::bytes(&text))
    }

    /// The next term that reads. Those that do not are reported.
    fn next_term(&mut self, file: Word) -> Option<Option<ReadTerm>> {
        let (file, mut lines, mut is_last) = (self.file(file)?, 1, false);
        loop {
            let unread = &*file.unread.make_contiguous();
            let mut ends = unread.iter().enumerate().filter(|(_, byte)| **byte == b'\n');
            let end = ends.nth(lines - 1).map(|(at, _)| at + 1);
            if end.is_none() && !is_last {
                is_last = !file.fill();
                continue;
            }
            // A byte that is not UTF-8 becomes one `?`, which keeps the offsets.
            let chunks = unread[..end.unwrap_or(unread.len())].utf8_chunks();
            let text: String = chunks
                .map(|own| own.valid().to_owned() + &"?".repeat(own.invalid().len()))
                .collect();
            let mut reader = Reader::new(&text);
            match reader.read(&file.operators, ReadOptions::default()) {
                Ok(None) if end.is_some() => lines *= 2,
                Err(error) if error.incomplete && end.is_some() => lines *= 2,
                Ok(read) => {
                    file.take(reader.offset());
                    file.is_at_end = read.is_none();
                    return Some(read);
                }
                Err(error) => {
                    file.take(reader.offset());
                    complain(format_args!("syntax error on line {}: {error}", file.lines + 1));
                }
            }
        }
    }

    pub(super) fn read_term(&mut self, file: Word, how: Word) -> Option<Word> {
        let term = match self.next_term(file)? {
            None => Term::atom("end_of_file"),
            Some(ReadTerm { term, variables, .. }) if self.atom_text(how)? == "wrapped" => {
                wrapped(&term, &|var| variables[var.index()].name.clone().unwrap_or("_".into()))
            }
            Some(read) => read.term,
        };
        Some(self.import(&term, &mut Vec::new()))
    }

    pub(super) fn define_operator(
        &mut self,
        file: Word,
        [name, kind, priority]: [Word; 3],
    ) -> Option<()> {
        let (name, kind) = (self.atom_text(name)?, Specifier::from_name(&self.atom_text(kind)?)?);
        self.file(file)?.operators.define(priority.small()?, kind, &name).ok()
    }
}
