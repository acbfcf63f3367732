//! The file of one handle's trace, which no other handle, thread or process writes to.

use std::fs::{File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::system;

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

    pub fn stem(&self) -> &Path {
        &self.stem
    }

    /// A clone, or a child after a fork, goes on in a new file that starts with the shared past.
    pub fn branch(&self) -> io::Result<(Self, PathBuf)> {
        let (mut branch, path) = Self::create(&self.stem)?;
        let mut block = [0; 8192];
        while branch.written < self.written {
            let length = (self.written - branch.written).min(block.len() as u64) as usize;
            system::read_exact_at(&self.file, &mut block[..length], branch.written)?;
            branch.write_all(&block[..length])?;
        }
        Ok((branch, path))
    }
}

impl Write for TraceFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if process::id() != self.owner {
            *self = self.branch()?.0;
        }
        self.file.write(bytes).inspect(|&count| self.written += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Lets a recorder reach the file that its writer owns. Both belong to one handle, so the lock is
/// never contested.
#[derive(Clone)]
pub struct SharedFile(Arc<Mutex<TraceFile>>);

impl SharedFile {
    pub fn new(file: TraceFile) -> Self {
        Self(Arc::new(Mutex::new(file)))
    }

    pub fn lock(&self) -> MutexGuard<'_, TraceFile> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for SharedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
