//! KL1's files, which are streams of bytes, and its other uses of the operating system.

use super::objects::{bytes, count, index};
use super::{Ending, Run};
use crate::heap::{Blob, Word};
use crate::platform::{StandardOutput, files, process};
use crate::syntax::Operators;
use std::collections::VecDeque;
use std::io::{self, Read, Seek, SeekFrom, Write};

const BUFFER_BYTES: usize = 8 << 10;

enum Device {
    Input,
    Output(StandardOutput),
    Error,
    Disk(files::File),
}

pub(super) struct File {
    device: Device,
    /// What has been read ahead, and what waits to be written. One of them is empty.
    pub unread: VecDeque<u8>,
    unwritten: Vec<u8>,
    pub is_at_end: bool,
    /// How many line ends have been read.
    pub lines: i64,
    pub operators: Operators,
}

impl File {
    fn flush(&mut self) -> io::Result<()> {
        match &mut self.device {
            Device::Output(output) => output.flush(),
            Device::Disk(file) => file.write_all(&std::mem::take(&mut self.unwritten)),
            Device::Input | Device::Error => Ok(()),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match &mut self.device {
            Device::Input => Err(io::ErrorKind::Unsupported.into()),
            Device::Output(output) => output.write_all(bytes),
            Device::Error => process::stderr().write_all(bytes),
            Device::Disk(_) => {
                if !self.unread.is_empty() {
                    self.seek(SeekFrom::Current(0))?;
                }
                self.unwritten.extend_from_slice(bytes);
                if self.unwritten.len() < BUFFER_BYTES { Ok(()) } else { self.flush() }
            }
        }
    }

    /// Reads ahead, and says whether there was more.
    pub fn fill(&mut self) -> bool {
        let mut buffer = [0; BUFFER_BYTES];
        let length = self.flush().and_then(|()| match &mut self.device {
            Device::Disk(file) => file.read(&mut buffer),
            // A prompt must be seen before the answer is awaited.
            Device::Input => {
                StandardOutput::new().flush().and_then(|()| process::stdin().read(&mut buffer))
            }
            _ => Ok(0),
        });
        let length = length.unwrap_or(0);
        self.unread.extend(&buffer[..length]);
        length > 0
    }

    /// Takes up to `most` bytes.
    pub fn take(&mut self, most: usize) -> Vec<u8> {
        self.is_at_end = most > 0 && self.unread.is_empty() && !self.fill();
        let bytes: Vec<u8> = self.unread.drain(..most.min(self.unread.len())).collect();
        self.lines += bytes.iter().filter(|byte| **byte == b'\n').count() as i64;
        bytes
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.flush()?;
        let Device::Disk(file) = &mut self.device else {
            return Err(io::ErrorKind::NotSeekable.into());
        };
        let position = file.seek(match to {
            SeekFrom::Current(offset) => SeekFrom::Current(offset - self.unread.len() as i64),
            _ => to,
        })?;
        self.unread.clear();
        self.is_at_end = false;
        Ok(position)
    }
}

fn status<T>(outcome: io::Result<T>) -> Word {
    Word::int(if outcome.is_ok() { 0 } else { -1 })
}

impl Run<'_> {
    pub(super) fn string(&mut self, text: &str) -> Word {
        self.boxed(Blob::Str, text.as_bytes())
    }

    pub(super) fn file(&mut self, number: Word) -> Option<&mut File> {
        self.files.get_mut(index(number, usize::MAX)?)?.as_mut()
    }

    /// The number of a new file, or -1.
    pub(super) fn open_file(&mut self, how: Word, path: Word) -> Option<Word> {
        let (path, mut options) =
            (String::from_utf8_lossy(bytes(path)?), files::OpenOptions::new());
        let open = |options: &mut files::OpenOptions| options.open(&*path).map(Device::Disk);
        let device = match self.atom_text(how)?.as_str() {
            "stdin" => Ok(Device::Input),
            "stdout" => {
                crate::platform::flush_on_interrupt();
                Ok(Device::Output(StandardOutput::new()))
            }
            "stderr" => Ok(Device::Error),
            "read" => open(options.read(true)),
            "write" => open(options.write(true).create(true).truncate(true)),
            "append" => open(options.append(true).create(true)),
            _ => open(options.read(true).write(true)),
        };
        let Ok(device) = device else { return Some(Word::int(-1)) };
        let ((unread, unwritten), operators) = (Default::default(), Operators::kl1());
        let file = File { device, unread, unwritten, is_at_end: false, lines: 0, operators };
        let number = self.files.iter().position(Option::is_none).unwrap_or(self.files.len());
        self.files.resize_with(self.files.len().max(number + 1), || None);
        self.files[number] = Some(file);
        Some(count(number))
    }

    fn check(&mut self, outcome: io::Result<()>) {
        match outcome {
            Ok(()) => {}
            // The reader has seen enough, as `head` does.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                _ = self.end(Ending::Exit(0))
            }
            Err(error) => _ = self.error("output", format!("cannot write: {error}")),
        }
    }

    pub(super) fn write_bytes(&mut self, file: Word, bytes: &[u8]) -> Option<()> {
        let outcome = self.file(file)?.write(bytes);
        self.check(outcome);
        Some(())
    }

    /// Writes a string or one byte.
    pub(super) fn put(&mut self, file: Word, data: Word) -> Option<()> {
        match bytes(data) {
            Some(bytes) => self.write_bytes(file, bytes),
            None => self.write_bytes(file, &[data.small()? as u8]),
        }
    }

    pub(super) fn flush(&mut self, file: Word) -> Option<Word> {
        Some(status(self.file(file)?.flush()))
    }

    /// Closes a file. What cannot be written to it ends the run.
    pub(super) fn close(&mut self, number: Word) -> Option<Word> {
        let outcome = match self.file(number)? {
            File { device: Device::Output(_), .. } => Ok(()),
            file => file.flush(),
        };
        self.files[number.small()? as usize] = None;
        self.check(outcome);
        Some(count(0))
    }

    pub(super) fn flush_all(&mut self) {
        for mut file in std::mem::take(&mut self.files).into_iter().flatten() {
            self.check(file.flush());
        }
        self.check(StandardOutput::new().flush());
    }

    pub(super) fn get(&mut self, file: Word) -> Option<Word> {
        Some(Word::int(self.file(file)?.take(1).first().map_or(-1, |byte| (*byte).into())))
    }

    pub(super) fn unget(&mut self, file: Word, byte: Word) -> Option<()> {
        let (file, byte) = (self.file(file)?, byte.small()?);
        if let Ok(byte) = u8::try_from(byte) {
            file.unread.push_front(byte);
            file.lines -= i64::from(byte == b'\n');
            file.is_at_end = false;
        }
        Some(())
    }

    pub(super) fn read_bytes(&mut self, file: Word, most: Word) -> Option<Word> {
        let (file, most) = (self.file(file)?, index(most, usize::MAX)?);
        while matches!(file.device, Device::Disk(_)) && file.unread.len() < most && file.fill() {}
        let bytes = file.take(most);
        Some(self.boxed(Blob::Str, &bytes))
    }

    /// The new position, or -1.
    pub(super) fn seek(&mut self, file: Word, offset: Word, whence: Word) -> Option<Word> {
        let to = match (whence.small()?, offset.small()?) {
            (0, offset) => SeekFrom::Start(offset as u64),
            (1, offset) => SeekFrom::Current(offset),
            (_, offset) => SeekFrom::End(offset),
        };
        Some(Word::int(self.file(file)?.seek(to).map_or(-1, |position| position as i64)))
    }

    /// Whether a read has met the end, and the count of lines.
    pub(super) fn file_state(&mut self, file: Word) -> Option<[Word; 2]> {
        self.file(file).map(|file| [Word::int(file.is_at_end.into()), Word::int(file.lines)])
    }

    pub(super) fn system(&mut self, how: Word, argument: Word) -> Option<Word> {
        let text = String::from_utf8_lossy(bytes(argument)?).into_owned();
        Some(match self.atom_text(how)?.as_str() {
            "cd" => status(process::set_current_dir(text)),
            "unlink" => status(files::remove_file(text)),
            "getenv" => {
                process::var_os(text).map_or(count(0), |own| self.string(&own.to_string_lossy()))
            }
            "mktemp" => {
                let suffix = || (0..6).map(|_| fastrand::alphanumeric()).collect::<String>();
                let mut names = std::iter::repeat_with(|| text.clone() + &suffix());
                self.string(&names.find(|name| files::symlink_metadata(name).is_err())?)
            }
            _ => {
                self.check(StandardOutput::new().flush());
                let ended = std::process::Command::new("sh").args(["-c", &text]).status();
                Word::int(ended.ok().and_then(|own| own.code()).unwrap_or(-1).into())
            }
        })
    }
}
