//! A machine's streams.

mod input;
mod output;
mod position;

pub use input::Input;
pub use output::{Buffering, Output};
pub use position::{Position, advance_column};

use crate::platform::files::File;
use crate::platform::{StandardOutput, process};
use crate::syntax::Atom;
use std::collections::BTreeMap;
use std::io::{self, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, PoisonError};

/// A stream's number. Numbers are not reused, so a closed stream stays closed.
pub type StreamId = usize;

pub const USER_INPUT: StreamId = 0;
pub const USER_OUTPUT: StreamId = 1;
pub const USER_ERROR: StreamId = 2;

/// What a read past the end does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EofAction {
    Error,
    EofCode,
    Reset,
}

pub enum Device {
    Input(Input),
    Output(Output),
}

/// An open stream.
pub struct Stream {
    pub device: Device,
    pub aliases: Vec<Atom>,
    pub file_name: Option<Atom>,
    pub mode: &'static str,
    pub binary: bool,
    pub eof_action: EofAction,
    /// The device's file once more, if the stream can be repositioned.
    pub file: Option<File>,
}

impl Stream {
    /// A text stream with no name.
    pub fn new(device: Device) -> Stream {
        let mode = if matches!(device, Device::Input(_)) { "read" } else { "append" };
        let (aliases, eof_action) = (Vec::new(), EofAction::EofCode);
        Stream { device, aliases, file_name: None, mode, binary: false, eof_action, file: None }
    }

    pub fn position(&self) -> Position {
        match &self.device {
            Device::Input(input) => input.position,
            Device::Output(output) => output.position,
        }
    }

    /// Goes to a position of the file.
    pub fn reposition(&mut self, position: Position) -> io::Result<()> {
        match &mut self.device {
            Device::Input(input) => input.restart_at(position),
            Device::Output(output) => {
                output.flush()?;
                output.position = position;
            }
        }
        let mut file = self.file.as_ref().ok_or(io::ErrorKind::NotSeekable)?;
        file.seek(SeekFrom::Start(position.bytes as u64)).map(drop)
    }

    /// Makes each character one byte, or else UTF-8.
    pub fn set_latin(&mut self, is_latin: bool) {
        match &mut self.device {
            Device::Input(input) => input.is_latin = is_latin,
            Device::Output(output) => output.is_latin = is_latin,
        }
    }
}

/// A sink that the copies of a machine share.
#[derive(Clone)]
struct SharedSink(Arc<Mutex<Box<dyn Write + Send>>>);

impl Write for SharedSink {
    /// Writes all, so that no other copy's bytes come in between.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).flush()
    }
}

/// The open streams, and which are current.
pub struct Streams {
    open: BTreeMap<StreamId, Stream>,
    next_id: StreamId,
    pub input: StreamId,
    pub output: StreamId,
    /// For each `with_output_to/2` in progress, its stream and the output before it.
    captures: Vec<(StreamId, StreamId)>,
    /// Where `user_output` goes in place of standard output.
    sink: Option<SharedSink>,
}

impl Streams {
    /// The process's three standard streams.
    pub fn standard() -> Streams {
        let (open, captures, sink) = Default::default();
        let mut streams =
            Streams { open, next_id: 0, input: USER_INPUT, output: USER_OUTPUT, captures, sink };

        for (alias, device) in [
            ("user_input", Device::Input(Input::new(Box::new(process::stdin())))),
            (
                "user_output",
                Device::Output(Output::new(Box::new(StandardOutput::new()), Buffering::BySink)),
            ),
            (
                "user_error",
                Device::Output(Output::new(Box::new(process::stderr()), Buffering::BySink)),
            ),
        ] {
            let aliases = vec![Atom::new_static(alias)];
            streams.add(Stream { aliases, eof_action: EofAction::Reset, ..Stream::new(device) });
        }
        streams
    }

    pub fn add(&mut self, stream: Stream) -> StreamId {
        self.open.insert(self.next_id, stream);
        self.next_id += 1;
        self.next_id - 1
    }

    pub fn get(&mut self, id: StreamId) -> Option<&mut Stream> {
        self.open.get_mut(&id)
    }

    /// The device of an open output stream.
    pub fn writer(&mut self, id: StreamId) -> Option<&mut Output> {
        match &mut self.get(id)?.device {
            Device::Output(output) => Some(output),
            Device::Input(_) => None,
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = StreamId> {
        self.open.keys().copied()
    }

    pub fn with_alias(&self, alias: &str) -> Option<StreamId> {
        self.open
            .iter()
            .find(|(_, stream)| stream.aliases.iter().any(|own| own == alias))
            .map(|(id, _)| *id)
    }

    /// Gives an alias to a stream, and takes it from any other.
    pub fn set_alias(&mut self, id: StreamId, alias: Atom) {
        self.open.values_mut().for_each(|stream| stream.aliases.retain(|own| *own != alias));
        self.get(id).into_iter().for_each(|stream| stream.aliases.push(alias.clone()));
    }

    /// Sends `user_output` somewhere else.
    pub fn redirect(&mut self, sink: Box<dyn Write + Send>) {
        self.share(SharedSink(Arc::new(Mutex::new(sink))));
    }

    fn share(&mut self, sink: SharedSink) {
        if let Some(output) = self.writer(USER_OUTPUT) {
            *output = Output::new(Box::new(sink.clone()), Buffering::Full);
            self.sink = Some(sink);
        }
    }

    /// The standard streams, with the same `user_output`.
    pub fn fork(&self) -> Streams {
        let mut streams = Streams { next_id: self.next_id, ..Streams::standard() };
        self.sink.iter().for_each(|sink| streams.share(sink.clone()));
        streams
    }

    /// Flushes and closes a stream. The standard streams stay open.
    pub fn close(&mut self, id: StreamId) -> io::Result<()> {
        let flushed = self.flush(id);
        if id > USER_ERROR {
            // A standard alias goes back to its own stream.
            for alias in self.open.remove(&id).into_iter().flat_map(|stream| stream.aliases) {
                let standard = ["user_input", "user_output", "user_error"]
                    .iter()
                    .position(|own| *own == alias);
                standard.into_iter().for_each(|id| self.set_alias(id, alias.clone()));
            }
            self.input = if self.input == id { USER_INPUT } else { self.input };
            self.output = if self.output == id { USER_OUTPUT } else { self.output };
        }
        flushed
    }

    pub fn flush(&mut self, id: StreamId) -> io::Result<()> {
        self.writer(id).map_or(Ok(()), Output::flush)
    }

    /// Flushes every stream, and reports the first failure.
    pub fn flush_all(&mut self) -> io::Result<()> {
        let mut result = Ok(());
        for stream in self.open.values_mut() {
            if let Device::Output(output) = &mut stream.device {
                result = result.and(output.flush());
            }
        }
        result
    }

    /// Makes the current output a stream in memory.
    pub fn begin_capture(&mut self) {
        let id = self.add(Stream::new(Device::Output(Output::in_memory())));
        self.captures.push((id, std::mem::replace(&mut self.output, id)));
    }

    /// How many bytes wait in the buffers of output streams.
    pub fn buffered(&self) -> usize {
        let size = |stream: &Stream| match &stream.device {
            Device::Output(output) => output.buffered(),
            Device::Input(_) => 0,
        };
        self.open.values().map(size).sum()
    }

    /// How many captures are in progress.
    pub fn captures(&self) -> usize {
        self.captures.len()
    }

    /// Ends the innermost capture, and returns its text.
    pub fn end_capture(&mut self) -> Option<String> {
        let (id, before) = self.captures.pop()?;
        self.output = if self.open.contains_key(&before) { before } else { USER_OUTPUT };
        let text = self.writer(id).map(Output::take_text);
        self.open.remove(&id);
        text
    }

    /// Ends all but the outermost `keep` captures.
    pub fn end_captures(&mut self, keep: usize) {
        while self.captures.len() > keep {
            self.end_capture();
        }
    }
}
