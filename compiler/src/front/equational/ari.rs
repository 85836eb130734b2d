//! `.ari`, the S-expression format: `(format TRS) (fun f 1) (rule (f x) x)`, or `MSTRS` with sorts.

use super::cursor::Cursor;
use super::terms::{Builder, application, check_arity};
use super::{Outcome, Reading, unsupported};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::condition::Relation;
use crate::ir::equational::system::{Signature, System};
use hornpipe_runtime::syntax::Term;
use rustc_hash::{FxHashMap, FxHashSet};

struct Reader<'a> {
    cursor: Cursor<'a>,
    arities: FxHashMap<&'a str, usize>,
    sorts: FxHashSet<&'a str>,
}

pub(super) fn read(cursor: Cursor, system: &mut System, errors: &mut Vec<Diagnostic>) -> Outcome {
    let cursor = Cursor { comment: Some(';'), ..cursor };
    let mut reader = Reader { cursor, arities: Default::default(), sorts: Default::default() };
    let (mut format, mut rules, first) = (None, Vec::new(), system.rules.len());
    while !reader.cursor.rest().is_empty() {
        let open = reader.cursor.expect("(")?;
        let mut before = reader.cursor;
        match reader.name()?.0 {
            "meta-info" => reader.cursor.skip_group(open, &['"'])?,
            "format" => format = Some(reader.format()?),
            _ if format.is_none() => return Err(before.expected("`format`")),
            "sort" => {
                let sort = reader.name()?.0;
                reader.sorts.insert(sort);
                reader.close()?;
            }
            "fun" => reader.function(system)?,
            // A name is a variable unless it is declared, perhaps further on.
            "rule" => {
                rules.push((open, reader.cursor));
                reader.cursor.skip_group(open, &['|'])?;
            }
            _ => return Err(before.expected("`fun`, `sort` or `rule`")),
        }
    }
    let reading = format.ok_or_else(|| reader.cursor.expected("`(format TRS)`"))?;
    for (open, cursor) in rules {
        reader.cursor = cursor;
        let mut builder = Builder::default();
        let (left, right) = (reader.term(&mut builder)?, reader.term(&mut builder)?);
        while let Some(span) = reader.cursor.eat("(") {
            builder.condition(span, |builder| {
                reader.cursor.expect("=")?;
                Ok((reader.term(builder)?, Relation::Same, reader.term(builder)?))
            })?;
            reader.cursor.expect(")")?;
        }
        reader.close()?;
        let span = reader.cursor.since(open.range().start);
        errors.extend(system.add(builder.finish(left, right, span)).err());
    }
    reading.check(system, first)
}

impl<'a> Reader<'a> {
    fn name(&mut self) -> Outcome<(&'a str, Span)> {
        let Some(open) = self.cursor.eat("|") else {
            return self.cursor.word(|rest| rest.starts_with([';', '|']));
        };
        let unclosed = Diagnostic::error("syntax-error", "this quote is not closed");
        let length = self.cursor.text[self.cursor.at..].find('|').ok_or(unclosed.at(open, ""))?;
        let quoted = self.cursor.take(length + 1).0;
        Ok((&quoted[..length], self.cursor.since(open.range().start)))
    }

    /// Reads the attributes that end a form, and its `)`.
    fn close(&mut self) -> Outcome {
        while self.cursor.rest().starts_with(':') {
            let (attribute, span) = self.name()?;
            let feature = match (attribute, self.name().map(|(value, _)| value).ok()) {
                (":cost", Some("0")) => "relative rules".into(),
                (":cost", Some(_)) | (":number" | ":index", Some("1")) => continue,
                (":number" | ":index", _) => "files with several systems".into(),
                (":theory", _) => "AC symbols and other theories".into(),
                (":replacement-map", _) => "context-sensitive strategies".into(),
                (":guard", _) => "constrained rules".into(),
                _ => format!("attributes such as `{}`", brief(attribute)),
            };
            return Err(unsupported(&feature, span));
        }
        self.cursor.expect(")").map(drop)
    }

    fn format(&mut self) -> Outcome<Reading> {
        let (format, span) = self.name()?;
        let feature = match format {
            "TRS" | "MSTRS" => return self.close().map(|()| Reading::Join),
            "CTRS" => {
                let reading = self.name().and_then(|(kind, span)| Reading::named(kind, span))?;
                return self.close().map(|()| reading);
            }
            "CSTRS" | "CSCTRS" => "context-sensitive strategies".into(),
            "ETRS" => "AC symbols and other theories".into(),
            "LCTRS" => "constrained rules".into(),
            "PTRS" => "probabilistic rules".into(),
            "higher-order" => "higher-order rules".into(),
            _ => format!("formats such as `{}`", brief(format)),
        };
        Err(unsupported(&feature, span))
    }

    fn sort(&mut self) -> Outcome<Term> {
        let mut before = self.cursor;
        let name = self.name()?.0;
        self.sorts.get(name).map(|name| Term::atom(*name)).ok_or_else(|| {
            before.expected(if self.sorts.is_empty() { "an arity" } else { "a declared sort" })
        })
    }

    fn function(&mut self, system: &mut System) -> Outcome {
        let (name, span) = self.name()?;
        let mut ahead = self.cursor;
        let number = ahead.word(|_| false).ok().and_then(|(word, _)| word.parse().ok());
        let arity = match number.filter(|_| self.sorts.is_empty()) {
            Some(arity) => {
                self.cursor = ahead;
                arity
            }
            None => {
                let has_arrow = self.cursor.eat("(").is_some();
                if has_arrow {
                    self.cursor.expect("->")?;
                }
                let (mut args, mut sort) = (Vec::new(), self.sort()?);
                while has_arrow && self.cursor.eat(")").is_none() {
                    args.push(std::mem::replace(&mut sort, self.sort()?));
                }
                let arity = args.len();
                system.signatures.push(Signature { head: application(name, args), sort, span });
                arity
            }
        };
        if self.arities.insert(name, arity).is_some() {
            let message = format!("`{}` is declared twice", brief(name));
            return Err(Diagnostic::error("contradictory-directive", message).at(span, ""));
        }
        self.close()
    }

    fn term(&mut self, builder: &mut Builder) -> Outcome<Term> {
        let has_args = self.cursor.eat("(").is_some();
        let (name, span) = self.name()?;
        let arity = self.arities.get(name).copied();
        match (arity, has_args) {
            (None, false) => Ok(builder.variable(name, span)),
            (None, true) => {
                let message = format!("`{}` has arguments, but no `fun` declares it", brief(name));
                Err(Diagnostic::error("syntax-error", message).at(span, ""))
            }
            _ => builder.apply(name, span, |builder| {
                let mut args = Vec::new();
                while has_args && self.cursor.eat(")").is_none() {
                    args.push(self.term(builder)?);
                }
                check_arity(name, arity, args.len(), span).map(|()| args)
            }),
        }
    }
}
