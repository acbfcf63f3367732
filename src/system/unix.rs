//! Files and paths on Linux and macOS.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;

/// The path that a C string names.
pub fn path_of(bytes: &[u8]) -> Cow<'_, Path> {
    Path::new(OsStr::from_bytes(bytes)).into()
}

/// Also true if neither exists. It opens neither, since either may be a pipe.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(one) == identity(other)
}

/// Reads from a file that is open for appending, and that a forked process may share.
pub fn read_exact_at(file: &File, block: &mut [u8], offset: u64) -> io::Result<()> {
    file.read_exact_at(block, offset)
}

/// One write, so that the lines of several threads do not mix. `io::stderr` would take a lock,
/// which a fork could leave held.
pub fn write_to_standard_error(parts: [&[u8]; 3]) -> io::Result<()> {
    let parts = parts
        .map(|part| libc::iovec { iov_base: part.as_ptr().cast_mut().cast(), iov_len: part.len() });
    // SAFETY: each part points to its length in live bytes, which are only read.
    let written = unsafe { libc::writev(libc::STDERR_FILENO, parts.as_ptr(), 3) };
    if written < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
