//! Standard output in the format of the SAT Competition, and messages on standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use neuroglue::proof::Output;
use neuroglue::{Answer, Statistics};

use super::Result;

/// The longest `v` line.
const LINE_WIDTH: u32 = 78;

/// Says something on standard error. If that is closed, nobody is left to tell.
pub fn complain(severity: &str, message: impl Display) {
    let _ = io::stderr().write_all(format!("neuroglue: {severity}: {message}\n").as_bytes());
}

/// Buffers standard output. A failed write ends the printing, and [`Self::finish`] reports it.
pub struct Printer {
    output: Output,
    quiet: bool,
    failed: bool,
}

impl Printer {
    pub fn new(quiet: bool) -> Self {
        Self::to(Output::new(io::stdout(), "standard output"), quiet)
    }

    pub fn to(output: Output, quiet: bool) -> Self {
        Self { output, quiet, failed: false }
    }

    pub fn has_failed(&self) -> bool {
        self.failed
    }

    pub fn text(&mut self, text: &str) {
        self.output.bytes(text.as_bytes());
        self.failed |= self.output.flush_if_full().is_err();
    }

    /// A comment that `--quiet` leaves out.
    pub fn comment(&mut self, comment: impl Display) {
        if !self.quiet {
            self.text(&format!("c {comment}\n"));
        }
    }

    pub fn answer(&mut self, answer: Answer) {
        self.text(match answer {
            Answer::Satisfiable => "s SATISFIABLE\n",
            Answer::Unsatisfiable => "s UNSATISFIABLE\n",
            Answer::Unknown => "s UNKNOWN\n",
        });
    }

    pub fn model(&mut self, literals: impl Iterator<Item = i32>) {
        self.text("v");
        let mut width = 1;
        for literal in literals.chain([0]) {
            let digits = literal.unsigned_abs().max(1).ilog10() + 1;
            let needed = 1 + u32::from(literal < 0) + digits;
            if width + needed > LINE_WIDTH {
                self.text("\nv");
                width = 1;
                if self.failed {
                    return;
                }
            }
            self.output.bytes(b" ");
            self.output.decimal(literal.into());
            width += needed;
        }
        self.text("\n");
    }

    pub fn statistics(&mut self, statistics: &Statistics) {
        statistics.named().for_each(|(name, value)| self.text(&format!("c {name}: {value}\n")));
    }

    pub fn flush(&mut self) {
        self.failed |= self.output.flush().is_err();
    }

    /// Flushes. A reader that has seen enough, as `head` does, is no error.
    pub fn finish(&mut self) -> Result<()> {
        match self.output.flush() {
            Err(error) if error.kind != ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(()),
        }
    }
}
