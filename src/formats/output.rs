//! The buffered file beneath proofs and traces. A failed write is an error, never a signal.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use crate::memory::List;
use crate::system;

const BUFFER_BYTES: usize = 64 << 10;

/// A file that could not be created or written.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("cannot write {file}: {cause}")]
pub struct WriteError {
    /// The name of the output.
    pub file: String,
    /// The kind of the system's error.
    pub kind: io::ErrorKind,
    /// The system's error, in words.
    pub cause: String,
}

impl WriteError {
    pub(crate) fn new(file: &str, error: &io::Error) -> Self {
        Self { file: file.into(), kind: error.kind(), cause: error.to_string() }
    }
}

/// Collects records, and writes them out in blocks. After one failure it writes nothing more.
pub struct Output {
    target: Box<dyn Write + Send>,
    file: String,
    buffer: List<u8>,
    failure: Option<WriteError>,
}

impl Output {
    /// Creates or empties the file at `path`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, WriteError> {
        let name = path.as_ref().display().to_string();
        match File::create(path) {
            Ok(file) => Ok(Self::new(file, &name)),
            Err(error) => Err(WriteError::new(&name, &error)),
        }
    }

    /// Writes to `target`, which needs no buffer of its own. Messages call it `file`.
    pub fn new(target: impl Write + Send + 'static, file: &str) -> Self {
        Self { target: Box::new(target), file: file.into(), buffer: List::new(), failure: None }
    }

    /// Appends bytes as they are.
    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    /// Appends a number in decimal.
    #[inline]
    pub fn decimal(&mut self, number: i64) {
        let mut text = [b'-'; 20];
        let mut start = text.len();
        let mut rest = number.unsigned_abs();
        loop {
            start -= 1;
            text[start] = b'0' + (rest % 10) as u8;
            rest /= 10;
            if rest == 0 {
                break;
            }
        }
        self.bytes(&text[start - usize::from(number < 0)..]);
    }

    /// Appends each number with a space after it, and then a 0.
    #[inline]
    pub fn decimal_list<T: Copy + Into<i64>>(&mut self, numbers: &[T]) {
        for &number in numbers {
            self.decimal(number.into());
            self.buffer.push(b' ');
        }
        self.buffer.push(b'0');
    }

    /// Appends a number as binary proofs have it: its sign in the lowest bit, seven bits a byte.
    #[inline]
    pub fn binary(&mut self, number: i64) {
        let mut rest = 2 * number.unsigned_abs() + u64::from(number < 0);
        while rest >= 0x80 {
            self.buffer.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.buffer.push(rest as u8);
    }

    /// Appends each number in binary, and then a 0.
    #[inline]
    pub fn binary_list<T: Copy + Into<i64>>(&mut self, numbers: &[T]) {
        numbers.iter().for_each(|&number| self.binary(number.into()));
        self.buffer.push(0);
    }

    /// Writes out what has been appended, if that fills a block.
    #[inline]
    pub fn flush_if_full(&mut self) -> Result<(), WriteError> {
        if self.buffer.len() < BUFFER_BYTES { Ok(()) } else { self.flush() }
    }

    /// Writes out what has been appended, and returns the first failure, now or earlier.
    pub fn flush(&mut self) -> Result<(), WriteError> {
        if self.failure.is_none() && !self.buffer.is_empty() {
            let write = || self.target.write_all(&self.buffer).and_then(|()| self.target.flush());
            let written = system::without_fatal_signals(write);
            self.failure = written.err().map(|error| WriteError::new(&self.file, &error));
        }
        self.buffer.clear();
        self.failure.clone().map_or(Ok(()), Err)
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // Whoever needs to hear of a failure has flushed before.
        let _ = self.flush();
    }
}
