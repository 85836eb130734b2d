//! Closing, inspecting and choosing streams.

use super::Answer;
use super::text::Form;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::streams::{Device, StreamId, USER_INPUT};
use crate::machine::{Machine, Raised};

use crate::syntax::Atom;

use std::io;

builtins! {
Effect "close"/1 = |m, [stream]| close(m, [stream, Word::NIL]),
Effect "close"/2 = close,
Effect "current_input"/1 = |m, [stream]| current(m, stream, m.streams.input),
Effect "current_output"/1 = |m, [stream]| current(m, stream, m.streams.output),
Effect "set_input"/1 = set_input,
Effect "set_output"/1 = set_output,
Effect "is_stream"/1 = |m, [stream]| Ok(m.find_stream(stream).is_some()),
Effect "$streams"/1 = all_streams,
Effect "$stream_properties"/2 = properties,
Effect "$begin_capture"/1 = begin_capture,
Effect "$end_capture"/1 = end_capture,
}

/// The direction in which a stream is used.
#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Input,
    Output,
}

impl Machine {
    pub(super) fn stream_term(&mut self, id: StreamId) -> Word {
        self.structure(known!("$stream" / 1), [Word::int(id as i64)])
    }

    /// The open stream that a resolved handle or alias names.
    fn find_stream(&mut self, term: Word) -> Option<StreamId> {
        match term.match_functor(known!("$stream" / 1)) {
            Some([id]) => Some(id.small()? as usize).filter(|&id| self.streams.get(id).is_some()),
            None if term.is_atom() => self.streams.with_alias(self.atoms.text(term)),
            None => None,
        }
    }

    pub(super) fn expect_stream(&mut self, term: Word) -> Result<StreamId, Raised> {
        self.find_stream(term).ok_or_else(|| match term.key() {
            Word::UNBOUND => self.instantiation_error(),
            key if key == known!("$stream" / 1) || term.is_atom() => {
                self.existence_error("stream", term)
            }
            _ => self.domain_error("stream_or_alias", term),
        })
    }

    /// The named stream, else the current one, checked for its direction and, if `binary` is
    /// given, its type. As in SWI-Prolog, the standard streams take text and bytes alike.
    pub(super) fn usable_stream(
        &mut self,
        term: Option<Word>,
        direction: Direction,
        binary: Option<bool>,
    ) -> Result<StreamId, Raised> {
        let (current, action) = match direction {
            Direction::Input => (self.streams.input, "input"),
            Direction::Output => (self.streams.output, "output"),
        };
        let id = term.map_or(Ok(current), |term| self.expect_stream(term))?;
        let is_iso = self.is_iso;
        let fault = self.streams.get(id).and_then(|stream| {
            if matches!(stream.device, Device::Input(_)) != (direction == Direction::Input) {
                Some("stream")
            } else {
                let differs = (is_iso || stream.file_name.is_some())
                    && binary.is_some_and(|binary| binary != stream.binary);
                differs.then_some(if stream.binary { "binary_stream" } else { "text_stream" })
            }
        });
        let Some(kind) = fault else { return Ok(id) };
        let culprit = term.unwrap_or_else(|| self.stream_term(id));
        Err(self.permission_error(action, kind, culprit))
    }

    /// Raises `io_error(Action, Stream)`, with the system's message in the context.
    pub(super) fn io_error(&mut self, action: &str, id: StreamId, error: &io::Error) -> Raised {
        let (action, stream, message) =
            (self.atom(action), self.stream_term(id), self.atom(&error.to_string()));
        let (formal, place) = (self.compound("io_error", &[action, stream]), self.var());
        let context = self.structure(known!("context" / 2), [place, message]);
        let ball = self.structure(known!("error" / 2), [formal, context]);
        self.throw(ball)
    }

    /// The form of a sink such as `atom(A)` or `codes(List, Tail)`.
    pub(super) fn text_sink(&self, sink: Word) -> Option<Form> {
        let form =
            Form::from_name(self.atoms.text(sink.is_compound().then(|| sink.key().name())?))?;
        let most = if matches!(form, Form::Codes | Form::Chars) { 2 } else { 1 };
        (sink.arguments().1 <= most).then_some(form)
    }

    /// Gives a sink of this form its text.
    pub(super) fn fill_sink(&mut self, sink: Word, text: &str, form: Form) -> Answer {
        if sink.arguments().1 != 2 {
            return self.unify_text(sink.fields::<1>()[0].resolved(), text, form);
        }
        let [value, tail] = sink.fields();
        let items: Vec<Word> = self.text_term(text, form)?.elements().collect();
        self.reserve(2 * items.len())?;
        let list = items.into_iter().rfold(tail, |rest, item| self.cons(item, rest));
        Ok(self.unify(value, list))
    }
}

pub(super) fn file_error(m: &mut Machine, action: &str, file: Word, error: &io::Error) -> Raised {
    match error.kind() {
        io::ErrorKind::NotFound => m.existence_error("source_sink", file),
        _ => m.permission_error(action, "source_sink", file),
    }
}

fn close(m: &mut Machine, [stream, options]: [Word; 2]) -> Answer {
    if stream.is_var() {
        return Err(m.instantiation_error());
    }
    let options = m.options(options, "close_option")?;
    for (name, value, option) in options.iter().filter(|_| m.is_iso).collect::<Vec<_>>() {
        if name != "force" || ![known!("true"), known!("false")].contains(value) {
            return Err(if value.is_var() {
                m.instantiation_error()
            } else {
                m.domain_error("close_option", *option)
            });
        }
    }
    let id = m.expect_stream(stream)?;
    let forced = options.iter().any(|(name, value, _)| name == "force" && *value == known!("true"));
    match m.streams.close(id) {
        Err(error) if !forced => Err(m.io_error("write", id, &error)),
        _ => Ok(true),
    }
}

fn current(m: &mut Machine, stream: Word, id: StreamId) -> Answer {
    if stream.is_nonvar() {
        return m
            .find_stream(stream)
            .filter(|_| !(m.is_iso && stream.is_atom()))
            .map(|found| found == id)
            .ok_or_else(|| m.domain_error("stream", stream));
    }
    let term = m.stream_term(id);
    Ok(m.unify(stream, term))
}

fn set_input(m: &mut Machine, [stream]: [Word; 1]) -> Answer {
    m.streams.input = m.usable_stream(Some(stream), Direction::Input, None)?;
    Ok(true)
}

fn set_output(m: &mut Machine, [stream]: [Word; 1]) -> Answer {
    m.streams.output = m.usable_stream(Some(stream), Direction::Output, None)?;
    Ok(true)
}

fn all_streams(m: &mut Machine, [list]: [Word; 1]) -> Answer {
    let ids: Vec<StreamId> = m.streams.ids().collect();
    let terms: Vec<Word> = ids.into_iter().map(|id| m.stream_term(id)).collect();
    m.unify_list(list, &terms)
}

fn properties(m: &mut Machine, [stream, list]: [Word; 2]) -> Answer {
    let id = m.find_stream(stream).ok_or_else(|| m.domain_error("stream", stream))?;
    let Some(stream) = m.streams.get(id) else { return Ok(false) };
    let eof_action = ["error", "eof_code", "reset"][stream.eof_action as usize];
    let kind = if stream.binary { "binary" } else { "text" };
    let fixed = [
        ("mode", stream.mode),
        ("eof_action", eof_action),
        ("type", kind),
        ("reposition", if stream.file.is_some() { "true" } else { "false" }),
    ];
    let mut pairs: Vec<(&str, Atom)> = fixed.map(|(name, value)| (name, value.into())).into();
    pairs.extend(stream.file_name.clone().map(|name| ("file_name", name)));
    pairs.extend(stream.aliases.iter().map(|alias| ("alias", alias.clone())));
    let (mut direction, position) = ("output", stream.position());
    if let Device::Input(input) = &mut stream.device {
        // Looking ahead on the terminal would block.
        let at_end = id != USER_INPUT && matches!(input.peek_byte(), Ok(None));
        pairs.push((
            "end_of_stream",
            if input.past_end {
                "past"
            } else if at_end {
                "at"
            } else {
                "not"
            }
            .into(),
        ));
        direction = "input";
    }
    let position = m.position_term(position);
    let mut found = vec![m.atom(direction), m.compound("position", &[position])];
    for (name, value) in pairs {
        let value = m.atom(&value);
        found.push(m.compound(name, &[value]));
    }
    m.unify_list(list, &found)
}

fn begin_capture(m: &mut Machine, [sink]: [Word; 1]) -> Answer {
    if m.text_sink(sink).is_none() {
        return Err(if sink.is_var() {
            m.instantiation_error()
        } else {
            m.domain_error("output_sink", sink)
        });
    }
    m.streams.begin_capture();
    Ok(true)
}

fn end_capture(m: &mut Machine, [sink]: [Word; 1]) -> Answer {
    match m.streams.end_capture().zip(m.text_sink(sink)) {
        Some((text, form)) => m.fill_sink(sink, &text, form),
        None => Ok(false),
    }
}
