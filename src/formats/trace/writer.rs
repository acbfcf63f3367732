//! Records calls.

use super::{Entry, MAGIC, Outcome, VERSION};
use crate::formats::output::{Output, WriteError};
use crate::{Call, Reply};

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

    /// Records that a solve or a simplification starts, and flushes, so that one that never returns
    /// is on file. When it does return, record its entry.
    pub fn begin(&mut self, call: Call) -> Result<(), WriteError> {
        self.end_line();
        self.call(call);
        self.output.flush()
    }

    /// Records a call that has returned. After an error the trace is incomplete.
    pub fn record_entry(&mut self, (call, reply): Entry) -> Result<(), WriteError> {
        let has_begun = matches!(reply, Reply::Outcome(_)) && self.open == Some(call.name());
        if !has_begun {
            self.call(call);
        }
        match reply {
            Reply::Nothing | Reply::Outcome(Outcome::Unfinished) => {}
            // Their lines have no place for a reply.
            _ if matches!(call, Call::Propagate | Call::Report) => {}
            Reply::Outcome(Outcome::Stopped { poll }) => self.numbers(&[0, poll as i64]),
            _ => self.numbers(&[reply.number().into()]),
        }
        let is_list =
            matches!(call, Call::Add(_) | Call::Constrain(_) | Call::Assume(_) | Call::Observe(_));
        if !is_list || matches!(call, Call::Add(0) | Call::Constrain(0)) {
            self.end_line();
        }
        self.output.flush_if_full()
    }

    /// Writes out what is buffered.
    pub fn flush(&mut self) -> Result<(), WriteError> {
        self.output.flush()
    }

    /// Writes the call's name, unless its line is open, and then its arguments.
    fn call(&mut self, call: Call) {
        if self.open != Some(call.name()) {
            self.end_line();
            self.output.bytes(call.name().as_bytes());
            self.open = Some(call.name());
        }
        match call {
            Call::Add(number)
            | Call::Assume(number)
            | Call::Value(number)
            | Call::Failed(number)
            | Call::Constrain(number)
            | Call::Fixed(number)
            | Call::Phase(number)
            | Call::Unphase(number)
            | Call::Freeze(number)
            | Call::Melt(number)
            | Call::Frozen(number)
            | Call::Observe(number)
            | Call::Unobserve(number)
            | Call::Flip(number)
            | Call::Flippable(number)
            | Call::Reserve(number) => self.numbers(&[number.into()]),
            Call::AddXor(literals) => {
                literals.iter().chain(&[0]).for_each(|&literal| self.numbers(&[literal.into()]));
            }
            Call::Simplify(rounds) => self.numbers(&[rounds.into()]),
            Call::SetOption { name, value } => {
                self.text(name);
                self.text(value);
            }
            Call::Limit(limit, most) => {
                self.text(limit.name());
                self.numbers(most.and_then(|most| most.try_into().ok()).as_slice());
            }
            Call::Solve
            | Call::ConstraintFailed
            | Call::Propagate
            | Call::Variables
            | Call::WriteDimacs
            | Call::Clone
            | Call::UnobserveAll
            | Call::DisconnectPropagator
            | Call::Report
            | Call::ResetAssumptions
            | Call::ResetConstraint
            | Call::Lookahead
            | Call::Forgettable => {}
        }
    }

    fn end_line(&mut self) {
        if self.open.take().is_some() {
            self.output.bytes(b"\n");
        }
    }

    fn numbers(&mut self, numbers: &[i64]) {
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
