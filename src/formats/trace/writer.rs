//! Records calls.

use super::{Call, MAGIC, Outcome, VERSION};
use crate::formats::output::{Output, WriteError};

/// Writes a trace through a buffer, which is flushed before each solve and when it is dropped.
pub struct Writer {
    output: Output,
    /// The first word of a line that has not ended, so that the next call may continue it.
    open: Option<&'static str>,
}

impl Writer {
    /// Starts a trace.
    pub fn new(mut output: Output) -> Self {
        output.bytes(format!("{MAGIC} {VERSION}\n").as_bytes());
        Self { output, open: None }
    }

    /// Records that a solve starts, and flushes, so that a solve that never returns is on file.
    /// When it does return, [`Self::record`] its [`Call::Solve`].
    pub fn begin_solve(&mut self) -> Result<(), WriteError> {
        self.end_line();
        self.continue_line("solve");
        self.output.flush()
    }

    /// Records a call that has returned. After an error the trace is incomplete.
    pub fn record(&mut self, call: Call) -> Result<(), WriteError> {
        match call {
            Call::Add(literal) => self.numbers("add", &[literal.into()]),
            Call::Assume(literal) => self.numbers("assume", &[literal.into()]),
            Call::Solve(Outcome::Satisfiable) => self.numbers("solve", &[10]),
            Call::Solve(Outcome::Unsatisfiable) => self.numbers("solve", &[20]),
            Call::Solve(Outcome::Unknown) => self.numbers("solve", &[0]),
            Call::Solve(Outcome::Stopped { poll }) => self.numbers("solve", &[0, poll as i64]),
            Call::Solve(Outcome::Unfinished) => self.numbers("solve", &[]),
            Call::Val { literal, value } => self.numbers("val", &[literal.into(), value.into()]),
            Call::Failed { literal, failed } => {
                self.numbers("failed", &[literal.into(), failed.into()]);
            }
            Call::SetOption { name, value } => {
                self.continue_line("option");
                self.text(name);
                self.text(value);
            }
        }
        if call == Call::Add(0) || !matches!(call, Call::Add(_) | Call::Assume(_)) {
            self.end_line();
        }
        self.output.flush_if_full()
    }

    /// Writes out what is buffered.
    pub fn flush(&mut self) -> Result<(), WriteError> {
        self.output.flush()
    }

    fn continue_line(&mut self, keyword: &'static str) {
        if self.open != Some(keyword) {
            self.end_line();
            self.output.bytes(keyword.as_bytes());
            self.open = Some(keyword);
        }
    }

    fn end_line(&mut self) {
        if self.open.take().is_some() {
            self.output.bytes(b"\n");
        }
    }

    fn numbers(&mut self, keyword: &'static str, numbers: &[i64]) {
        self.continue_line(keyword);
        for &number in numbers {
            self.output.bytes(b" ");
            self.output.decimal(number);
        }
    }

    /// Writes text as one word of printable ASCII, with other bytes escaped as in a URL.
    fn text(&mut self, text: &str) {
        self.output.bytes(b" ");
        for byte in text.bytes() {
            if byte.is_ascii_graphic() && byte != b'%' {
                self.output.bytes(&[byte]);
            } else {
                self.output.bytes(format!("%{byte:02X}").as_bytes());
            }
        }
    }
}
