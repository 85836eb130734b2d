//! The classes of `char_type/2` and `code_type/2`.

use super::Answer;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::Machine;
use crate::syntax::is_symbol;

builtins! {
    Pure "$char_type"/3 = char_type,
}

/// Whether a character is in a class of `code_type/2` that has no argument, if there is that class.
pub fn is_in_class(class: &str, character: char) -> Option<bool> {
    // A no-break space is no space.
    let is_space = || {
        character.is_whitespace()
            && !matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
    };
    let is_graphic = || !is_space() && !character.is_control();
    let is_letter = || character.is_alphabetic() || character.is_numeric() && character > '\u{ff}';
    let is_alphanumeric = || is_letter() || character.is_ascii_digit();
    Some(match class {
        "alnum" => is_alphanumeric(),
        "alpha" => is_letter(),
        "csym" | "prolog_identifier_continue" => is_alphanumeric() || character == '_',
        "csymf" => is_letter() || character == '_',
        "prolog_var_start" => character.is_uppercase() || character == '_',
        "prolog_atom_start" => character.is_alphabetic() && !character.is_uppercase(),
        "prolog_symbol" => is_symbol(character),
        "ascii" => character.is_ascii(),
        "white" => matches!(character, ' ' | '\t'),
        "space" => is_space(),
        "cntrl" => character.is_control(),
        "digit" | "decimal" => character.is_ascii_digit(),
        "lower" => character.is_lowercase(),
        "upper" => character.is_uppercase(),
        "punct" => is_graphic() && !is_alphanumeric(),
        "graph" => is_graphic(),
        "print" => is_graphic() || character == ' ',
        "end_of_line" => matches!(character, '\n'..='\r'),
        "newline" => character == '\n',
        "period" => matches!(character, '.' | '!' | '?'),
        "quote" => matches!(character, '\'' | '"' | '`'),
        "paren" => "()[]{}".contains(character),
        "end_of_file" => false,
        _ => return None,
    })
}

/// The one character that a change of case gives, else the character itself.
fn recased(character: char, mut changed: impl ExactSizeIterator<Item = char>) -> char {
    (changed.len() == 1).then(|| changed.next()).flatten().unwrap_or(character)
}

/// Tests a bound character. `form` is `char` or `code`: how a character in the class is given.
fn char_type(m: &mut Machine, [form, term, class]: [Word; 3]) -> Answer {
    let Some(character) = m.as_char(term).or_else(|| term.as_string()?.parse().ok()) else {
        let is_end = term == Word::int(-1);
        return if is_end {
            Ok(class == known!("end_of_file"))
        } else {
            Err(m.expected("character", term))
        };
    };
    if !class.is_callable() {
        return Err(m.expected("char_type", class));
    }
    let Some(value) = class.args().next() else {
        let is_member = is_in_class(m.atoms.text(class), character);
        return is_member.ok_or_else(|| m.domain_error("char_type", class));
    };
    let name = m.atoms.owned(class.goal_functor().name());
    let (lower, upper) = (
        recased(character, character.to_lowercase()),
        recased(character, character.to_uppercase()),
    );
    let related = match name.as_str() {
        "digit" | "xdigit" => {
            let weight = character.to_digit(if name == "digit" { 10 } else { 16 });
            return weight.map_or(Ok(false), |weight| m.unify_count(value, weight as usize));
        }
        "code" => return m.unify_count(value, character as usize),
        "upper" => character.is_uppercase().then_some(lower),
        "lower" => character.is_lowercase().then_some(upper),
        // As in SWI-Prolog, `to_lower(U)` says that the character is U in lower case.
        "to_lower" if value.is_var() => Some(upper),
        "to_upper" if value.is_var() => Some(lower),
        "to_lower" | "to_upper" => {
            let Some(other) = m.as_char(value) else { return Ok(false) };
            return Ok(character
                == match name.as_str() {
                    "to_lower" => recased(other, other.to_lowercase()),
                    _ => recased(other, other.to_uppercase()),
                });
        }
        _ => return Err(m.domain_error("char_type", class)),
    };
    let Some(related) = related else { return Ok(false) };
    if value.is_nonvar() {
        return Ok(m.as_char(value) == Some(related));
    }
    let result =
        if m.atoms.text(form) == "char" { m.char_atom(related) } else { Word::int(related as i64) };
    Ok(m.unify(value, result))
}
