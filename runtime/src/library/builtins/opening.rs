//! Opening streams, and changing their settings and positions.

use super::Answer;
use super::streams::file_error;
use crate::heap::Word;
use crate::machine::streams::{
    Buffering, Device, EofAction, Input, Output, Position, Stream, StreamId,
};
use crate::machine::{Machine, Raised};
use crate::platform::files::{File, OpenOptions};
use crate::syntax::Atom;
use std::io::{self, Cursor};

builtins! {
    System "open"/3 = |m, [file, mode, stream]| open(m, [file, mode, stream, Word::NIL]),
    System "open"/4 = open,
    Effect "open_string"/2 = open_string,
    Effect "open_null_stream"/1 = open_null_stream,
    Effect "set_stream"/2 = set_stream,
    Effect "$position"/2 = position,
    Effect "set_stream_position"/2 = set_position,
    Effect "seek"/4 = seek,
}

/// An option of `open/4` or `set_stream/2`.
enum Setting {
    Alias(Atom),
    IsBinary(bool),
    IsLatin(bool),
    Repositions(bool),
    SkipsMark(bool),
    AtEnd(EofAction),
    /// It changes nothing that a program can see.
    Inert,
}

fn setting(m: &mut Machine, (name, value, option): &super::Setting) -> Result<Setting, Raised> {
    if matches!(name.as_str(), "create" | "timeout" | "line_position" | "buffer_size") && !m.is_iso
    {
        return Ok(Setting::Inert);
    }
    if m.is_iso && value.is_nonvar() && !value.is_atom() {
        return Err(m.domain_error("stream_option", *option));
    }
    let text = m.expect_atom(*value)?;
    Ok(match (name.as_str(), text.as_str()) {
        ("alias", _) => Setting::Alias(text),
        ("type", "text" | "binary") => Setting::IsBinary(text == "binary"),
        ("eof_action", "error") => Setting::AtEnd(EofAction::Error),
        ("eof_action", "eof_code") => Setting::AtEnd(EofAction::EofCode),
        ("eof_action", "reset") => Setting::AtEnd(EofAction::Reset),
        ("reposition", "true" | "false") => Setting::Repositions(text == "true"),
        ("encoding", "utf8" | "text" | "ascii" | "default") => Setting::IsLatin(false),
        ("encoding", "iso_latin_1" | "octet") => Setting::IsLatin(true),
        ("bom", _) => Setting::SkipsMark(text == "true"),
        ("buffer" | "close_on_abort" | "tty" | "record_position", _)
        | ("newline", "posix" | "detect") => Setting::Inert,
        _ => return Err(m.domain_error("stream_option", *option)),
    })
}

impl Machine {
    pub(super) fn position_term(
        &mut self,
        Position { chars, lines, column, bytes }: Position,
    ) -> Word {
        self.compound(
            "$stream_position",
            &[chars, lines + 1, column, bytes].map(|count| Word::int(count as i64)),
        )
    }

    fn apply_setting(&mut self, id: StreamId, setting: Setting) {
        let Some(stream) = self.streams.get(id) else { return };
        match setting {
            Setting::Alias(alias) => self.streams.set_alias(id, alias),
            Setting::IsBinary(is_binary) => stream.binary = is_binary,
            Setting::IsLatin(is_latin) => stream.set_latin(is_latin),
            Setting::Repositions(false) => stream.file = None,
            Setting::AtEnd(action) => stream.eof_action = action,
            Setting::Repositions(true) | Setting::SkipsMark(_) | Setting::Inert => {}
        }
    }
}

fn open_file(path: &Atom, mode: &'static str, skips_mark: bool) -> io::Result<Stream> {
    let mut options = OpenOptions::new();
    options.read(mode == "read").write(mode != "read").create(mode != "read");
    let file: File = options.append(mode == "append").truncate(mode == "write").open(path)?;
    let kind = file.metadata()?.file_type();
    if kind.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let again = (kind.is_file() && mode != "append").then(|| file.try_clone()).transpose()?;
    let device = if mode == "read" {
        let mut input = Input::new(Box::new(file));
        if skips_mark && kind.is_file() {
            input.skip_mark()?;
        }
        Device::Input(input)
    } else {
        Device::Output(Output::new(Box::new(file), Buffering::Full))
    };
    Ok(Stream { file_name: Some(path.clone()), mode, file: again, ..Stream::new(device) })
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
    let (mut settings, mut skips_mark) = (Vec::new(), true);
    for option in m.options(options, "stream_option")? {
        let own = setting(m, &option)?;
        let is_refused = match &own {
            Setting::Alias(alias) => m.streams.with_alias(alias).is_some(),
            Setting::Repositions(true) => {
                mode == "append"
                    || crate::platform::files::metadata(&path).is_ok_and(|own| !own.is_file())
            }
            _ => false,
        };
        if is_refused {
            return Err(m.permission_error("open", "source_sink", option.2));
        }
        skips_mark &= !matches!(
            own,
            Setting::IsBinary(true) | Setting::IsLatin(true) | Setting::SkipsMark(false)
        );
        settings.push(own);
    }
    let stream =
        open_file(&path, mode, skips_mark).map_err(|error| file_error(m, "open", file, &error))?;
    let id = m.streams.add(stream);
    settings.into_iter().for_each(|own| m.apply_setting(id, own));
    let term = m.stream_term(id);
    Ok(m.unify(handle, term))
}

fn add_stream(m: &mut Machine, handle: Word, device: Device, bytes: usize) -> Answer {
    const BUFFER_BYTES: usize = 16 << 10;
    m.charge(bytes + BUFFER_BYTES);
    let id = m.streams.add(Stream::new(device));
    let term = m.stream_term(id);
    Ok(m.unify(handle, term))
}

fn open_string(m: &mut Machine, [text, handle]: [Word; 2]) -> Answer {
    let text = m.expect_text(text)?;
    let input = Input::new(Box::new(Cursor::new(text.as_bytes().to_vec())));
    add_stream(m, handle, Device::Input(input), 2 * text.len())
}

fn open_null_stream(m: &mut Machine, [handle]: [Word; 1]) -> Answer {
    add_stream(m, handle, Device::Output(Output::new(Box::new(io::sink()), Buffering::BySink)), 0)
}

fn set_stream(m: &mut Machine, [stream, option]: [Word; 2]) -> Answer {
    let (id, list) = (m.expect_stream(stream)?, m.cons(option, Word::NIL));
    for option in m.options(list, "stream_property")? {
        let own = setting(m, &option)?;
        m.apply_setting(id, own);
    }
    Ok(true)
}

fn position(m: &mut Machine, [stream, term]: [Word; 2]) -> Answer {
    let id = m.expect_stream(stream)?;
    let position = m.streams.get(id).map(|stream| stream.position()).unwrap_or_default();
    let found = m.position_term(position);
    Ok(m.unify(term, found))
}

fn reposition(
    m: &mut Machine,
    stream: Word,
    position: impl FnOnce(&mut Stream) -> io::Result<Position>,
) -> Result<usize, Raised> {
    let id = m.expect_stream(stream)?;
    let Some(open) = m.streams.get(id).filter(|open| open.file.is_some()) else {
        return Err(m.permission_error("reposition", "stream", stream));
    };
    let reached =
        position(open).and_then(|position| open.reposition(position).map(|()| position.bytes));
    reached.map_err(|error| m.io_error("seek", id, &error))
}

fn set_position(m: &mut Machine, [stream, term]: [Word; 2]) -> Answer {
    if term.is_var() {
        return Err(m.instantiation_error());
    }
    m.expect_stream(stream)?;
    let parts = term.match_functor::<4>(m.atom("$stream_position").with_arity(4));
    let counts = parts.map(|parts| parts.map(|part| usize::try_from(part.small()?).ok()));
    let Some([Some(chars), Some(line @ 1..), Some(column), Some(bytes)]) = counts else {
        return Err(m.domain_error("stream_position", term));
    };
    reposition(m, stream, |_| Ok(Position { chars, lines: line - 1, column, bytes })).map(|_| true)
}

/// Moves by bytes, after which the counts of lines and columns start anew.
fn seek(m: &mut Machine, [stream, offset, origin, reached]: [Word; 4]) -> Answer {
    let (offset, method) = (m.expect_int(offset)?, m.expect_atom(origin)?);
    if !["bof", "current", "eof"].contains(&method.as_str()) {
        return Err(m.domain_error("seek_method", origin));
    }
    let bytes = reposition(m, stream, |open| {
        let start = match (method.as_str(), &open.file) {
            ("eof", Some(file)) => (file.metadata()?.len() as usize).max(open.position().bytes),
            ("current", _) => open.position().bytes,
            _ => 0,
        };
        let bytes = start.checked_add_signed(offset as isize).ok_or(io::ErrorKind::InvalidInput)?;
        Ok(Position { chars: bytes, bytes, ..Position::default() })
    })?;
    m.unify_count(reached, bytes)
}
