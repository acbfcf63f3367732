//! Records a handle's calls when `NEUROGLUE_TRACE` is set. Its failure never touches the solver.

use std::path::{Path, PathBuf};
use std::{env, io};

use super::failure::{Failure, caught};
use super::trace_file::{SharedFile, TraceFile};
use crate::formats::output::{Output, WriteError};
use crate::formats::trace::Writer;
use crate::memory::List;
use crate::{Call, Lemma, Reply};

#[derive(Default)]
pub struct Recorder {
    /// With the file beneath it, if it is ours, from which a clone's trace is copied.
    writer: Option<(Writer, Option<SharedFile>)>,
    /// The propagator's last clause with its 0, which is written once the solver has not refused it.
    lemma: List<i32>,
    has_forgettable: bool,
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

    /// Starts to record to the host's own output.
    pub fn start_on(&mut self, output: Output) -> Result<(), Failure> {
        if self.is_on() {
            return Err(Failure::SecondTrace);
        }
        self.writer = Some((Writer::new(output), None));
        self.flush();
        Ok(())
    }

    /// Records to a new file, which starts with the calls so far.
    pub fn for_clone(&mut self) -> Self {
        self.flush();
        let Some((writer, Some(file))) = &self.writer else { return Self::default() };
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
                Self { writer: Some((writer, Some(file))), ..Self::default() }
            }
            Err(error) => {
                let failure = WriteError::new(&stem.to_string_lossy(), &error).into();
                Self { failure: Some(failure), ..Self::default() }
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

    /// The calls that callbacks make stand before their solve, whose line must then wait.
    pub fn begin_solve(&mut self, call: Call, has_inner_calls: bool) {
        self.write(|writer| if has_inner_calls { writer.flush() } else { writer.begin(call) });
    }

    /// Flushes, since many hosts exit without releasing their handles.
    pub fn end_solve(&mut self, call: Call, reply: Reply) {
        self.write_lemma();
        self.write(|writer| writer.record_entry((call, reply)).and_then(|()| writer.flush()));
    }

    /// Records a propagator's clause as one that the host added.
    #[inline]
    pub fn hold_lemma(&mut self, lemma: Lemma) {
        if self.is_on() {
            self.write_lemma();
            if lemma.is_forgettable && !std::mem::replace(&mut self.has_forgettable, true) {
                self.record(Call::Forgettable, Reply::Nothing);
            }
            if lemma.literals.iter().all(|&literal| literal & i32::MAX != 0) {
                self.lemma.extend(lemma.literals.iter().copied().chain([0]));
            }
        }
    }

    pub fn drop_lemma(&mut self) {
        self.lemma.clear();
    }

    fn write_lemma(&mut self) {
        for literal in std::mem::take(&mut self.lemma) {
            self.record(Call::Add(literal), Reply::Nothing);
        }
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
