//! Windows, which has no signals to block and no `fork`.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// The path that a C string in UTF-8 names.
pub fn path_of(bytes: &[u8]) -> Cow<'_, Path> {
    PathBuf::from(&*String::from_utf8_lossy(bytes)).into()
}

/// Also true if neither exists.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().ok() == other.canonicalize().ok()
}

/// Reads from a file that is open for appending.
pub fn read_exact_at(mut file: &File, block: &mut [u8], offset: u64) -> io::Result<()> {
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(block)
}

pub fn write_to_standard_error(parts: [&[u8]; 3]) -> io::Result<()> {
    let mut stream = io::stderr().lock();
    parts.into_iter().try_for_each(|part| stream.write_all(part))
}

pub fn with_all_signals_blocked<T>(start: impl FnOnce() -> T) -> T {
    start()
}

pub fn without_fatal_signals(write: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    write()
}
