//! The file of one handle's trace, which no other handle, thread or process writes to.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::process;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The first number that this process has not tried.
static NEXT_NUMBER: AtomicU64 = AtomicU64::new(0);

pub struct TraceFile {
    file: File,
    stem: PathBuf,
    /// The process that `file` belongs to.
    owner: u32,
    written: u64,
}

impl TraceFile {
    /// Takes the next of `stem`, `stem.1`, `stem.2`, ... that is missing or empty, and names it.
    pub fn create(stem: &Path) -> io::Result<(Self, PathBuf)> {
        loop {
            let mut path = stem.to_owned();
            if let number @ 1.. = NEXT_NUMBER.fetch_add(1, Relaxed) {
                path.as_mut_os_string().push(format!(".{number}"));
            }
            let file = File::options().read(true).append(true).create(true).open(&path)?;
            // The lock covers the moment until the file has its first line.
            let contested = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
            if !contested && file.metadata()?.len() == 0 {
                let trace = Self { file, stem: stem.into(), owner: process::id(), written: 0 };
                return Ok((trace, path));
            }
        }
    }

    /// After a fork the child goes on in a file of its own, which starts with the shared past.
    fn branch_off(&mut self) -> io::Result<()> {
        let (mut branch, _) = Self::create(&self.stem)?;
        let mut block = [0; 8192];
        while branch.written < self.written {
            let length = (self.written - branch.written).min(block.len() as u64) as usize;
            self.file.read_exact_at(&mut block[..length], branch.written)?;
            branch.write_all(&block[..length])?;
        }
        *self = branch;
        Ok(())
    }
}

impl Write for TraceFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if process::id() != self.owner {
            self.branch_off()?;
        }
        self.file.write(bytes).inspect(|&count| self.written += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
