//! Records a handle's calls when `NEUROGLUE_TRACE` is set. Its failure never touches the solver.

use std::env;
use std::path::PathBuf;

use super::failure::{Failure, caught};
use super::trace_file::TraceFile;
use crate::formats::output::{Output, WriteError};
use crate::formats::trace::{Call, Outcome, Writer};

#[derive(Default)]
pub struct Recorder {
    writer: Option<Writer>,
    /// Why recording stopped, until the handle reports it.
    pub failure: Option<Failure>,
}

impl Recorder {
    pub fn from_environment() -> Self {
        let Some(path) = env::var_os("NEUROGLUE_TRACE").filter(|path| !path.is_empty()) else {
            return Self::default();
        };
        let path = PathBuf::from(path);
        let (file, name) = match TraceFile::create(&path) {
            Ok(created) => created,
            Err(error) => {
                let failure = WriteError::new(&path.to_string_lossy(), &error).into();
                return Self { writer: None, failure: Some(failure) };
            }
        };
        let writer = Writer::new(Output::new(file, &name.to_string_lossy()));
        let mut recorder = Self { writer: Some(writer), failure: None };
        // A file that is not empty is taken.
        recorder.flush();
        recorder
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.writer.is_some()
    }

    #[inline]
    pub fn record(&mut self, call: Call) {
        self.write(|writer| writer.record(call));
    }

    #[inline]
    pub fn begin_solve(&mut self) {
        self.write(Writer::begin_solve);
    }

    /// Flushes, since many hosts exit without releasing their handles.
    #[inline]
    pub fn end_solve(&mut self, outcome: Outcome) {
        self.write(|writer| writer.record(Call::Solve(outcome)).and_then(|()| writer.flush()));
    }

    pub fn flush(&mut self) {
        self.write(Writer::flush);
    }

    #[inline]
    fn write(&mut self, write: impl FnOnce(&mut Writer) -> Result<(), WriteError>) {
        let Some(writer) = &mut self.writer else { return };
        if let Err(failure) = caught(|| Ok(write(writer)?)) {
            self.writer = None;
            self.failure = Some(failure);
        }
    }
}
