//! The host's `FILE`, as a place to read from or write to.

use std::io::{self, Read, Write};
use std::ptr::NonNull;

use libc::FILE;

use super::failure::Failure;
use crate::proof::Output;

struct Stream(NonNull<FILE>);

// SAFETY: the C library locks a stream, so any thread may write to it.
unsafe impl Send for Stream {}

impl Read for Stream {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let stream = self.0.as_ptr();
        // SAFETY: the stream is open, by the promise to `input`.
        match unsafe {
            (libc::fread(out.as_mut_ptr().cast(), 1, out.len(), stream), libc::ferror(stream))
        } {
            (0, 1..) => Err(io::Error::other(io::Error::last_os_error())),
            (count, _) => Ok(count),
        }
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let stream = self.0.as_ptr();
        // SAFETY: the stream is open, by the promise to `output`.
        let is_written = unsafe {
            libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), stream) == bytes.len()
                && libc::fflush(stream) == 0
        };
        // Not the system's own kind: after an interruption, nobody knows how much was written.
        if is_written { Ok(bytes.len()) } else { Err(io::Error::other(io::Error::last_os_error())) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// # Safety
/// `stream` stays open as long as the result is read.
pub unsafe fn input(stream: NonNull<FILE>) -> Box<dyn Read> {
    Box::new(Stream(stream))
}

/// # Safety
/// `stream` is NULL, or stays open as long as there is something to write.
pub unsafe fn output(stream: *mut FILE) -> Result<Output, Failure> {
    let stream = NonNull::new(stream).ok_or(Failure::Null("stream"))?;
    Ok(Output::new(Stream(stream), "the stream"))
}
