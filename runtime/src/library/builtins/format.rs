//! The directives of `format/2`, and its columns.

use super::format_number::{exponential, fixed, general, grouped, push_fixed};
use super::writing::text_with_options;
use crate::heap::atoms::known;
use crate::heap::{CELL_BYTES, Word};
use crate::machine::arith::Number;
use crate::machine::streams::advance_column;
use crate::machine::{Flow, Machine, Raised};
use crate::syntax::WriteOptions;
use dashu_int::IBig;
use smallvec::SmallVec;
use std::iter::repeat_n;
use std::str::Chars;

const DEFAULT_COLUMN_WIDTH: usize = 8;
const DEFAULT_DIGITS: usize = 6;
const MAX_DIGITS: usize = 60_000;

struct Formatter<'a> {
    machine: &'a mut Machine,
    args: std::slice::Iter<'a, Word>,
    text: &'a mut String,
    /// The offset and column of the last column stop.
    stop: (usize, usize),
    /// The offset and character of each `~t` since then.
    fills: SmallVec<[(usize, char); 2]>,
}

/// Puts the text of a template that starts at `column` into `text`, as far as any error.
pub fn render(
    machine: &mut Machine,
    template: &str,
    args: &[Word],
    column: usize,
    text: &mut String,
) -> Flow {
    let (args, fills) = (args.iter(), SmallVec::new());
    Formatter { machine, args, text, stop: (0, column), fills }.run(template.chars())
}

/// The next character, if it passes a test.
#[inline]
fn next_if(template: &mut Chars, test: impl Fn(char) -> bool) -> Option<char> {
    template.clone().next().filter(|next| test(*next)).and_then(|_| template.next())
}

impl Formatter<'_> {
    fn run(&mut self, mut template: Chars) -> Flow {
        while let Some(character) = template.next() {
            if character != '~' {
                self.text.push(character);
                continue;
            }
            let mut count = None;
            if !template.as_str().starts_with(|next: char| next.is_ascii_alphabetic()) {
                count = self.count(&mut template)?;
                self.machine.reserve(count.unwrap_or(0) / CELL_BYTES)?;
                next_if(&mut template, |next| next == ':');
            }
            let directive =
                template.next().ok_or_else(|| self.error("truncated format specification"))?;
            self.directive(directive, count)?;
        }
        if self.args.len() > 0 { Err(self.error("too many arguments")) } else { Ok(()) }
    }

    fn error(&mut self, message: &str) -> Raised {
        self.machine.worded_error("format", &[message], &[])
    }

    fn argument(&mut self) -> Result<Word, Raised> {
        self.args.next().copied().ok_or_else(|| self.error("too few arguments"))
    }

    /// The number between `~` and the directive.
    fn count(&mut self, template: &mut Chars) -> Result<Option<usize>, Raised> {
        if next_if(template, |next| next == '*').is_some() {
            let count = self.argument()?;
            return self.machine.expect_count(count).map(Some);
        }
        if next_if(template, |next| next == '`').is_some() {
            return Ok(template.next().map(|character| character as usize));
        }
        let digits =
            std::iter::from_fn(|| next_if(template, |next| next.is_ascii_digit())?.to_digit(10));
        let digits = digits.map(|digit| digit as usize);
        Ok(digits.reduce(|count, digit| count.saturating_mul(10).saturating_add(digit)))
    }

    fn integer(&mut self) -> Result<IBig, Raised> {
        let term = self.argument()?;
        let value =
            if term.is_compound() { Some(self.machine.evaluate(term)?) } else { Number::of(term) };
        value
            .and_then(|value| value.into_integer().ok())
            .ok_or_else(|| self.machine.expected("integer", term))
    }

    fn directive(&mut self, directive: char, count: Option<usize>) -> Flow {
        let next = self.args.as_slice().first().copied();
        let piece: String = match directive {
            'a' | 'w' | 'd' | 's'
                if let Some(term) = next.filter(|term| term.is_atomic())
                    && (directive != 's' || term.is_string())
                    && (directive != 'd' || count.is_none() && term.is_integer()) =>
            {
                self.args.next();
                return self.machine.push_atomic_text(self.text, term, "atomic");
            }
            'n' if count.is_none() => {
                self.text.push('\n');
                return Ok(());
            }
            'w' | 'q' => {
                let options =
                    if directive == 'w' { WriteOptions::WRITE } else { WriteOptions::WRITEQ };
                let term = self.argument()?;
                self.machine.push_term(self.text, term, options)?;
                String::new()
            }
            'f' if let Some(value) = next.and_then(Word::as_float)
                && push_fixed(self.text, value, count.unwrap_or(DEFAULT_DIGITS)) =>
            {
                self.argument().map(|_| String::new())?
            }
            '~' => "~".to_owned(),
            'n' => "\n".repeat(count.unwrap_or(1)),
            'N' => if self.column() > 0 { "\n" } else { "" }.to_owned(),
            'i' => self.argument().map(|_| String::new())?,
            'p' | 'k' | 'W' | '@' => self.term(directive)?,
            'a' | 's' => {
                let term = self.argument()?;
                let atomic = self.machine.atomic_text(term).filter(|_| directive == 'a');
                atomic.map_or_else(|| self.machine.expect_text(term), Ok)?.into()
            }
            'c' => {
                let code = self.argument()?;
                repeat_n(self.machine.expect_code(code)?, count.unwrap_or(1)).collect()
            }
            'd' => grouped(&self.integer()?, count.unwrap_or(0), None),
            'D' => grouped(&self.integer()?, count.unwrap_or(0), Some((',', 3))),
            'I' => grouped(&self.integer()?, 0, Some(('_', count.unwrap_or(3)))),
            'r' | 'R' => {
                let radix = count
                    .filter(|radix| (2..=36).contains(radix))
                    .ok_or_else(|| self.error("no radix from 2 to 36"))?;
                let digits = self.integer()?.in_radix(radix as u8).to_string();
                if directive == 'R' { digits.to_uppercase() } else { digits }
            }
            'e' | 'f' | 'g' => self.float(directive, count.unwrap_or(DEFAULT_DIGITS))?,
            't' => {
                let fill = count.and_then(|code| char::from_u32(code as u32)).unwrap_or(' ');
                self.fills.push((self.text.len(), fill));
                return Ok(());
            }
            '|' | '+' => {
                self.column_stop(directive == '+', count);
                return Ok(());
            }
            _ => return Err(self.error(&format!("unknown directive ~{directive}"))),
        };
        *self.text += &piece;
        self.machine.reserve(self.text.len() / CELL_BYTES)?;
        Ok(())
    }

    /// The directives that write a term, or what a goal writes.
    fn term(&mut self, directive: char) -> Result<String, Raised> {
        let term = self.argument()?;
        match directive {
            'p' => self.machine.printed_text(term),
            'k' => self.machine.canonical_text(term),
            'W' => self.argument().and_then(|list| text_with_options(self.machine, term, list)),
            _ => {
                let goal = self.machine.structure(known!(";" / 2), [term, known!("true")]);
                Ok(self.machine.output_of(goal)?.unwrap_or_default())
            }
        }
    }

    fn float(&mut self, directive: char, digits: usize) -> Result<String, Raised> {
        let term = self.argument()?;
        let value = self.machine.evaluate(term)?;
        if digits > MAX_DIGITS {
            return Err(self.error("too many digits"));
        }
        Ok(match directive {
            'f' => fixed(value, digits),
            'e' => exponential(value.to_float().unwrap_or(f64::INFINITY), digits),
            _ => general(value.to_float().unwrap_or(f64::INFINITY), digits),
        })
    }

    fn column(&self) -> usize {
        let since_stop = &self.text[self.stop.0..];
        let line = since_stop.rfind('\n').map_or(since_stop, |newline| &since_stop[newline..]);
        advance_column(self.stop.1, line)
    }

    /// Pads the text since the last stop: at its fill points, else on the right.
    fn column_stop(&mut self, relative: bool, count: Option<usize>) {
        if let Some(newline) = self.text[self.stop.0..].rfind('\n') {
            self.stop = (self.stop.0 + newline + 1, 0);
            self.fills.retain(|fill| fill.0 >= self.stop.0);
        }
        let column = self.column();
        let target = if relative {
            self.stop.1 + count.unwrap_or(DEFAULT_COLUMN_WIDTH)
        } else {
            count.unwrap_or(column)
        };
        let mut fills = std::mem::take(&mut self.fills);
        if fills.is_empty() {
            fills.push((self.text.len(), ' '));
        }
        let padding = target.saturating_sub(column);
        for (from_right, &(offset, fill)) in fills.iter().rev().enumerate() {
            let width = padding / fills.len() + usize::from(from_right < padding % fills.len());
            let after = self.text.split_off(offset);
            self.text.extend(repeat_n(fill, width));
            *self.text += &after;
        }
        self.stop = (self.text.len(), column + padding);
    }
}
