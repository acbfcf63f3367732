//! Records a handle's calls when `NEUROGLUE_TRACE` is set. Its failure never touches the solver.

use std::path::{Path, PathBuf};
use std::{env, io};

use super::failure::{Failure, caught};
use super::trace_file::{SharedFile, TraceFile};
use crate::formats::output::{Output, WriteError};
use crate::formats::trace::Writer;
use crate::{Call, Reply};

#[derive(Default)]
pub struct Recorder {
    /// With the file beneath it, from which a clone's trace is copied.
    writer: Option<(Writer, SharedFile)>,
    /// Why recording stopped, until the handle reports it.
    pub failure: Option<Failure>,
}

impl Recorder {
    pub fn from_environment() -> Self {
        let Some(path) = env::var_os("NEUROGLUE_TRACE").filter(|path| !path.is_empty()) else {
            return Self::default();
        };
        let mut recorder =
            Self::start(path.as_ref(), TraceFile::create(path.as_ref()), Writer::new);
        // A file that is not empty is taken.
        recorder.flush();
        recorder
    }

    /// Records to a new file, which starts with the calls so far.
    pub fn for_clone(&mut self) -> Self {
        self.flush();
        let Some((writer, file)) = &self.writer else { return Self::default() };
        let file = file.lock();
        let mut recorder = Self::start(file.stem(), file.branch(), |output| writer.branch(output));
        recorder.record(Call::Clone, Reply::Nothing);
        recorder
    }

    fn start(
        stem: &Path,
        created: io::Result<(TraceFile, PathBuf)>,
        writer: impl FnOnce(Output) -> Writer,
    ) -> Self {
        match created {
            Ok((file, name)) => {
                let file = SharedFile::new(file);
                let writer = writer(Output::new(file.clone(), &name.to_string_lossy()));
                Self { writer: Some((writer, file)), failure: None }
            }
            Err(error) => {
                let failure = WriteError::new(&stem.to_string_lossy(), &error).into();
                Self { writer: None, failure: Some(failure) }
            }
        }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.writer.is_some()
    }

    #[inline]
    pub fn record(&mut self, call: Call, reply: Reply) {
        self.write(|writer| writer.record_entry((call, reply)));
    }

    #[inline]
    pub fn begin_solve(&mut self, call: Call) {
        self.write(|writer| writer.begin(call));
    }

    /// Flushes, since many hosts exit without releasing their handles.
    #[inline]
    pub fn end_solve(&mut self, call: Call, reply: Reply) {
        self.write(|writer| writer.record_entry((call, reply)).and_then(|()| writer.flush()));
    }

    pub fn flush(&mut self) {
        self.write(Writer::flush);
    }

    #[inline]
    fn write(&mut self, write: impl FnOnce(&mut Writer) -> Result<(), WriteError>) {
        let Some((writer, _)) = &mut self.writer else { return };
        if let Err(failure) = caught(|| Ok(write(writer)?)) {
            self.writer = None;
            self.failure = Some(failure);
        }
    }
}
