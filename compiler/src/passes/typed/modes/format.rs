//! The template of `format/2`, read at compile time.
//!
//! ```text
//! "~w scored ~d~n", [P, S]   ==>   P plain, ' scored ' plain, S decimal, '\n' plain
//! ```

use super::refusal::{Lowered, Refusal};
use crate::ir::typed::Style;
use hornpipe_runtime::syntax::Term;

fn refusal(message: impl Into<String>, help: &'static str) -> Refusal {
    Refusal::new(message, "a format is translated at compile time", help)
}

fn text_of(template: &Term) -> Option<String> {
    let character = |item: &Term| match item {
        Term::Int(code) => char::from_u32(u32::try_from(*code).ok()?),
        _ => item.as_atom()?.parse().ok(),
    };
    match template {
        Term::Str(text) => Some(text.to_string()),
        Term::Atom(text) if !template.is_nil() => Some(text.to_string()),
        _ => template.as_list()?.into_iter().map(character).collect(),
    }
}

/// What is written, piece by piece.
pub fn pieces(template: &Term, arguments: &Term) -> Lowered<(Vec<Style>, Vec<Term>)> {
    let unknown = |what| {
        refusal(
            format!("{what} of this format is only known at run time"),
            "write it out at the call",
        )
    };
    let text = text_of(template).ok_or_else(|| unknown("the template"))?;
    let arguments = match arguments.as_list() {
        Some(list) => list,
        None if arguments.list_parts().1.as_var().is_some() => {
            return Err(unknown("the argument list"));
        }
        None => vec![arguments],
    };
    let miscount = || {
        refusal(
            "this format has another number of arguments than its template",
            "give one for each directive",
        )
    };
    let (mut arguments, mut characters) = (arguments.into_iter(), text.chars().peekable());
    let (mut pieces, mut literal) = (Vec::new(), String::new());
    while let Some(character) = characters.next() {
        if character != '~' {
            literal.push(character);
            continue;
        }
        let digits: String =
            std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)).collect();
        let (count, directive) =
            (digits.parse::<u8>().ok().map(usize::from), characters.next().unwrap_or(' '));
        let style = match (directive, count) {
            ('n', _) => {
                literal += &"\n".repeat(count.unwrap_or(1));
                continue;
            }
            ('~', None) => {
                literal.push('~');
                continue;
            }
            ('i', None) => {
                arguments.next().ok_or_else(miscount)?;
                continue;
            }
            ('w' | 'a', None) => Style::Plain,
            ('q' | 'p', None) => Style::Quoted,
            ('s', None) | ('c', _) => Style::Characters,
            ('d', None) => Style::Decimal,
            ('f', _) => Style::Fixed(count.unwrap_or(6)),
            _ => {
                let help = "use ~w, ~a, ~q, ~p, ~d, ~f, ~s, ~c, ~i and ~n";
                return Err(refusal(
                    format!("the directive `~{digits}{directive}` has no translation"),
                    help,
                ));
            }
        };
        let argument = arguments.next().ok_or_else(miscount)?.clone();
        pieces.extend(
            (!literal.is_empty()).then(|| (Style::Plain, Term::atom(std::mem::take(&mut literal)))),
        );
        pieces.push((
            style,
            if directive == 'c' {
                Term::list(vec![argument; count.unwrap_or(1)])
            } else {
                argument
            },
        ));
    }
    pieces.extend((!literal.is_empty()).then(|| (Style::Plain, Term::atom(literal))));
    arguments.next().map_or(Ok(pieces.into_iter().unzip()), |_| Err(miscount()))
}
