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

    /// Goes on in `output`, which already holds all that this writer has flushed.
    pub fn branch(&self, output: Output) -> Self {
        Self { output, open: self.open }
    }

    /// Records that a solve starts, or a simplification if there are `rounds`, and flushes, so that
    /// one that never returns is on file. When it does return, [`Self::record`] its call.
    pub fn begin_solve(&mut self, rounds: Option<u32>) -> Result<(), WriteError> {
        self.end_line();
        self.open_solve(rounds);
        self.output.flush()
    }

    /// Records a call that has returned. After an error the trace is incomplete.
    pub fn record(&mut self, call: Call) -> Result<(), WriteError> {
        match call {
            Call::Add(literal) => self.numbers("add", &[literal.into()]),
            Call::Assume(literal) => self.numbers("assume", &[literal.into()]),
            Call::Solve(outcome) => self.outcome(None, outcome),
            Call::Val { literal, value } => self.numbers("val", &[literal.into(), value.into()]),
            Call::Failed { literal, failed } => {
                self.numbers("failed", &[literal.into(), failed.into()]);
            }
            Call::SetOption { name, value } => {
                self.continue_line("option");
                self.text(name);
                self.text(value);
            }
            Call::Constrain(literal) => self.numbers("constrain", &[literal.into()]),
            Call::ConstraintFailed(failed) => self.numbers("constraint_failed", &[failed.into()]),
            Call::Limit { limit, most } => {
                self.continue_line("limit");
                self.text(limit.name());
                self.numbers("limit", most.and_then(|most| most.try_into().ok()).as_slice());
            }
            Call::Fixed { literal, sign } => self.numbers("fixed", &[literal.into(), sign.into()]),
            Call::Phase(literal) => self.numbers("phase", &[literal.into()]),
            Call::Unphase(literal) => self.numbers("unphase", &[literal.into()]),
            Call::Freeze(literal) => self.numbers("freeze", &[literal.into()]),
            Call::Melt(literal) => self.numbers("melt", &[literal.into()]),
            Call::Frozen { literal, frozen } => {
                self.numbers("frozen", &[literal.into(), frozen.into()])
            }
            Call::Simplify { rounds, outcome } => self.outcome(Some(rounds), outcome),
            Call::Propagate => self.continue_line("propagate"),
            Call::Reserve(largest) => self.numbers("reserve", &[largest.into()]),
            Call::Variables(largest) => self.numbers("variables", &[largest.into()]),
            Call::WriteDimacs => self.continue_line("write_dimacs"),
            Call::Clone => self.continue_line("clone"),
        }
        let is_list = matches!(call, Call::Add(_) | Call::Constrain(_) | Call::Assume(_));
        if !is_list || matches!(call, Call::Add(0) | Call::Constrain(0)) {
            self.end_line();
        }
        self.output.flush_if_full()
    }

    /// Writes out what is buffered.
    pub fn flush(&mut self) -> Result<(), WriteError> {
        self.output.flush()
    }

    /// Starts the line unless it is open, and returns its first word.
    fn open_solve(&mut self, rounds: Option<u32>) -> &'static str {
        let keyword = if rounds.is_some() { "simplify" } else { "solve" };
        if self.open != Some(keyword) {
            self.numbers(keyword, rounds.map(i64::from).as_slice());
        }
        keyword
    }

    fn outcome(&mut self, rounds: Option<u32>, outcome: Outcome) {
        let keyword = self.open_solve(rounds);
        match outcome {
            Outcome::Satisfiable => self.numbers(keyword, &[10]),
            Outcome::Unsatisfiable => self.numbers(keyword, &[20]),
            Outcome::Unknown => self.numbers(keyword, &[0]),
            Outcome::Stopped { poll } => self.numbers(keyword, &[0, poll as i64]),
            Outcome::Unfinished => {}
        }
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
