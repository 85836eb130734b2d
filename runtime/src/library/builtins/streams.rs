//! Opening, closing and choosing streams.

use super::Answer;
use super::text::Form;
use crate::heap::Word;
use crate::heap::atoms::known;
use crate::machine::streams::{
    Buffering, Device, EofAction, Input, Output, Stream, StreamId, USER_INPUT,
};
use crate::machine::{Machine, Raised};
use crate::syntax::Atom;
use std::fs::{File, OpenOptions};
use std::io::{self, Cursor};
use std::path::Path;

builtins! {
    Effect "open"/3 = |m, [file, mode, stream]| open(m, [file, mode, stream, Word::NIL]),
    Effect "open"/4 = open,
    Effect "open_string"/2 = open_string,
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
    Effect "exists_file"/1 = |m, [file]| Ok(Path::new(&m.expect_text(file)?).is_file()),
    Effect "exists_directory"/1 = |m, [file]| Ok(Path::new(&m.expect_text(file)?).is_dir()),
    Effect "delete_file"/1 = delete_file,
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

    fn expect_stream(&mut self, term: Word) -> Result<StreamId, Raised> {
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
        let fault = self.streams.get(id).and_then(|stream| {
            if matches!(stream.device, Device::Input(_)) != (direction == Direction::Input) {
                Some("stream")
            } else {
                let differs = stream.file_name.is_some()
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

    /// The form and the argument of a sink such as `atom(A)`.
    pub(super) fn text_sink(&self, sink: Word) -> Option<(Form, Word)> {
        let value = sink.args().next().filter(|_| sink.arguments().1 == 1)?;
        Some((Form::from_name(self.atoms.text(sink.functor().name()))?, value))
    }
}

fn file_error(m: &mut Machine, action: &str, file: Word, error: &io::Error) -> Raised {
    match error.kind() {
        io::ErrorKind::NotFound => m.existence_error("source_sink", file),
        _ => m.permission_error(action, "source_sink", file),
    }
}

fn open(m: &mut Machine, [file, mode, handle, options]: [Word; 4]) -> Answer {
    if file.is_var() {
        return Err(m.instantiation_error());
    }
    let mode_name = m.expect_atom(mode)?;
    let Some(&mode) = ["read", "write", "append", "update"].iter().find(|own| **own == mode_name)
    else {
        return Err(m.domain_error("io_mode", mode));
    };
    if handle.is_nonvar() {
        return Err(m.error("uninstantiation_error", &[handle]));
    }
    let path = m
        .atomic_text(file)
        .filter(|_| !file.is_number())
        .ok_or_else(|| m.domain_error("source_sink", file))?;
    let (mut aliases, mut binary, mut eof_action) = (Vec::new(), false, EofAction::EofCode);
    for (name, value, option) in m.options(options, "stream_option")? {
        let text = m.expect_atom(value)?;
        match (name.as_str(), text.as_str()) {
            ("alias", alias) if m.streams.with_alias(alias).is_none() => aliases.push(text),
            ("alias", _) | ("reposition", "true") => {
                return Err(m.permission_error("open", "source_sink", option));
            }
            ("type", "text" | "binary") => binary = text == "binary",
            ("eof_action", "error") => eof_action = EofAction::Error,
            ("eof_action", "eof_code") => eof_action = EofAction::EofCode,
            ("eof_action", "reset") => eof_action = EofAction::Reset,
            ("reposition", "false")
            | ("encoding", "utf8" | "text" | "ascii")
            | ("buffer" | "bom", _) => {}
            _ => return Err(m.domain_error("stream_option", option)),
        }
    }
    let device = if mode == "read" {
        File::open(&path).map(|file| Device::Input(Input::new(Box::new(file))))
    } else {
        let file = OpenOptions::new()
            .write(true)
            .create(true)
            .append(mode == "append")
            .truncate(mode == "write")
            .open(&path);
        file.map(|file| Device::Output(Output::new(Box::new(file), Buffering::Full)))
    };
    let device = device.map_err(|error| file_error(m, "open", file, &error))?;
    add_stream(
        m,
        handle,
        Stream { device, aliases, file_name: Some(path), mode, binary, eof_action },
    )
}

fn add_stream(m: &mut Machine, handle: Word, stream: Stream) -> Answer {
    let id = m.streams.add(stream);
    let term = m.stream_term(id);
    Ok(m.unify(handle, term))
}

fn open_string(m: &mut Machine, [text, handle]: [Word; 2]) -> Answer {
    let source = Cursor::new(m.expect_text(text)?.as_bytes().to_vec());
    add_stream(m, handle, Stream::new(Device::Input(Input::new(Box::new(source)))))
}

fn close(m: &mut Machine, [stream, options]: [Word; 2]) -> Answer {
    let id = m.expect_stream(stream)?;
    let options = m.options(options, "close_option")?;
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
        ("reposition", "false"),
    ];
    let mut pairs: Vec<(&str, Atom)> = fixed.map(|(name, value)| (name, value.into())).into();
    pairs.extend(stream.file_name.clone().map(|name| ("file_name", name)));
    pairs.extend(stream.aliases.iter().map(|alias| ("alias", alias.clone())));
    let mut direction = "output";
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
    let mut found = vec![m.atom(direction)];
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
        Some((text, (form, value))) => m.unify_text(value, &text, form),
        None => Ok(false),
    }
}

fn delete_file(m: &mut Machine, [file]: [Word; 1]) -> Answer {
    let path = m.expect_text(file)?;
    std::fs::remove_file(path).map(|()| true).map_err(|error| file_error(m, "delete", file, &error))
}
