//! A handle's error text, and what is said on standard error. Both work with no memory left.

use std::ffi::CStr;
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::failure::{Failure, Kind};
use crate::system;

#[derive(Default)]
pub struct Messages {
    last: Text,
    said: SmallVec<[Kind; 8]>,
}

impl Messages {
    /// The last failure, or an empty string.
    pub fn last(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.last.0).unwrap_or_default()
    }

    pub fn keep(&mut self, failure: &dyn Display) {
        self.last.0.clear();
        if write!(self.last, "{failure}\0").is_err() {
            // What fitted is still the best account of it.
            self.last.0.pop();
            self.last.0.push(0);
        }
    }

    /// Keeps a failure, and says it if it is the handle's first of its kind.
    pub fn keep_and_say(&mut self, failure: &Failure) {
        self.keep(failure);
        if !self.said.contains(&failure.kind()) && self.said.try_reserve(1).is_ok() {
            self.said.push(failure.kind());
            say(self.last());
        }
    }

    /// Keeps a failure that every handle would meet, and says it once a process.
    pub fn keep_and_say_once(&mut self, failure: &Failure) {
        self.keep(failure);
        say_once(self.last(), self.last());
    }
}

/// Says `message`, unless this process has said one with the same `key`.
pub fn say_once(key: impl Hash, message: &CStr) {
    /// Hashes of the keys, or 0. It takes no lock, which a fork could leave held.
    static SAID: [AtomicU64; 64] = [const { AtomicU64::new(0) }; _];

    let hash = FxBuildHasher.hash_one(key).max(1);
    for place in &SAID {
        match place.compare_exchange(0, hash, Relaxed, Relaxed) {
            Ok(_) => return say(message),
            Err(said) if said == hash => return,
            Err(_) => (),
        }
    }
}

fn say(message: &CStr) {
    let parts = [b"neuroglue: ", message.to_bytes(), b"\n"];
    // If standard error is gone, there is nobody to tell.
    let _ = system::without_fatal_signals(|| system::write_to_standard_error(parts));
}

/// Text that stops growing when memory runs out. Most messages fit without allocating.
#[derive(Default)]
struct Text(SmallVec<[u8; 128]>);

impl Write for Text {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _ = self.0.try_reserve(bytes.len());
        let fitting = bytes.len().min(self.0.capacity() - self.0.len());
        self.0.extend_from_slice(&bytes[..fitting]);
        Ok(fitting)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
