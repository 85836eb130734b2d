//! XTC, the XML format of the Termination Problem Database.

use super::cursor::Cursor;
use super::terms::{Builder, check_arity};
use super::{Outcome, trs, unsupported};
use crate::ir::diagnostic::{Diagnostic, Span, brief};
use crate::ir::equational::system::System;
use hornpipe_runtime::syntax::Term;
use quick_xml::events::Event;
use rustc_hash::FxHashMap;

#[derive(Default)]
struct Element {
    tag: String,
    text: String,
    span: Span,
    children: Vec<usize>,
}

/// The elements in document order, after one that holds the root.
struct Document(Vec<Element>);

fn malformed(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error("syntax-error", message).at(span, "")
}

fn parse(mut cursor: Cursor) -> Outcome<Document> {
    let (offset, text) = (cursor.start(), cursor.text);
    let mut reader = quick_xml::Reader::from_str(&text[offset..]);
    reader.config_mut().expand_empty_elements = true;
    let position = |at: u64| text.floor_char_boundary(offset + at as usize);
    let mut elements = vec![Element { span: cursor.since(offset), ..Element::default() }];
    let mut open = vec![0];
    loop {
        let start = position(reader.buffer_position());
        let event = reader.read_event().map_err(|error| {
            let at = position(reader.error_position());
            let message = format!("this is not well-formed XML: {}", brief(error));
            malformed(message.replace(char::is_control, " "), Span::new(cursor.file, at..at))
        })?;
        let span = Span::new(cursor.file, start..position(reader.buffer_position()));
        let (count, current) = (elements.len(), open.last().copied().unwrap_or(0));
        let element = &mut elements[current];
        match event {
            Event::Start(tag) => {
                element.children.push(count);
                open.push(count);
                let tag = tag.local_name().into_inner().to_owned();
                elements.push(Element { tag, span, ..Element::default() });
            }
            Event::End(_) => drop(open.pop()),
            Event::Text(text) if element.children.is_empty() => element.text += &text,
            Event::CData(text) => element.text += &text,
            Event::GeneralRef(_) => {
                element.text += &quick_xml::escape::unescape(&text[span.range()])
                    .map_err(|_| malformed("this entity is not one of XML's own", span))?;
            }
            Event::Eof if current == 0 => return Ok(Document(elements)),
            Event::Eof => {
                let message = format!("this <{}> is not closed", brief(&element.tag));
                return Err(malformed(message, element.span));
            }
            _ => {}
        }
    }
}

/// Refuses an element that brings in a feature which we do not cover.
fn check_feature(element: &Element) -> Outcome {
    let feature = match element.tag.as_str() {
        "relrules" if !element.children.is_empty() => "relative rules",
        "conditions" if !element.children.is_empty() => "conditional rules in XTC",
        "theory" => "AC symbols and other theories",
        "replacementmap" => "context-sensitive strategies",
        "higherOrderSignature" | "lambda" | "application" => "higher-order rules",
        "strategy" => return trs::check_strategy(element.text.trim(), element.span),
        _ => return Ok(()),
    };
    Err(unsupported(feature, element.span))
}

impl Document {
    fn children<'a>(&'a self, parent: &'a Element) -> impl Iterator<Item = &'a Element> {
        parent.children.iter().map(|child| &self.0[*child])
    }

    fn child<'a>(&'a self, parent: &'a Element, tag: &str) -> Outcome<&'a Element> {
        let mut found = self.children(parent).filter(|child| child.tag == tag);
        found.next().filter(|_| found.next().is_none()).ok_or_else(|| {
            malformed(format!("expected one <{tag}> here, as the XTC format has"), parent.span)
        })
    }

    /// Refuses a child that has none of these tags, which would otherwise be lost.
    fn allow_only(&self, parent: &Element, tags: &[&str]) -> Outcome {
        let stray = self.children(parent).find(|child| !tags.contains(&child.tag.as_str()));
        stray.map_or(Ok(()), |child| {
            let message = format!("<{}> does not belong in <{}>", brief(&child.tag), parent.tag);
            Err(malformed(message, child.span))
        })
    }

    /// The term that is the one child of `holder`.
    fn term(
        &self,
        holder: &Element,
        arities: &FxHashMap<&str, usize>,
        builder: &mut Builder,
    ) -> Outcome<Term> {
        self.allow_only(holder, &["var", "funapp"])?;
        let [term] = holder.children[..] else {
            return Err(malformed("expected one <var> or <funapp> here", holder.span));
        };
        let term = &self.0[term];
        if term.tag == "var" {
            return Ok(builder.variable(term.text.trim(), term.span));
        }
        self.allow_only(term, &["name", "arg"])?;
        let name = self.child(term, "name")?.text.trim();
        builder.apply(name, term.span, |builder| {
            let args = self.children(term).filter(|child| child.tag == "arg");
            let args: Vec<Term> =
                args.map(|arg| self.term(arg, arities, builder)).collect::<Outcome<_>>()?;
            check_arity(name, arities.get(name).copied(), args.len(), term.span).map(|()| args)
        })
    }
}

pub(super) fn read(cursor: Cursor, system: &mut System, errors: &mut Vec<Diagnostic>) -> Outcome {
    let document = parse(cursor)?;
    let trs = document.child(document.child(&document.0[0], "problem")?, "trs")?;
    document.0.iter().try_for_each(check_feature)?;
    let mut arities = FxHashMap::default();
    for symbol in document.0.iter().filter(|element| element.tag == "funcsym") {
        let (name, arity) = (document.child(symbol, "name")?, document.child(symbol, "arity")?);
        let number = arity.text.trim().parse();
        let number = number.map_err(|_| malformed("expected a number here", arity.span))?;
        arities.insert(name.text.trim(), number);
    }
    let rules = document.child(trs, "rules")?;
    document.allow_only(rules, &["rule", "relrules"])?;
    for rule in document.children(rules).filter(|child| child.tag == "rule") {
        document.allow_only(rule, &["lhs", "rhs", "conditions"])?;
        let mut builder = Builder::default();
        let mut side = |tag| document.term(document.child(rule, tag)?, &arities, &mut builder);
        let (left, right) = (side("lhs")?, side("rhs")?);
        errors.extend(system.add(builder.finish(left, right, rule.span)).err());
    }
    Ok(())
}
