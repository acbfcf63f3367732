//! DRAT (Wetzler, Heule and Hunt, SAT 2014): each lemma and deletion, by its literals.

use super::fault::Checked;
use crate::formats::output::Output;
use crate::memory::List;

pub(super) struct Drat {
    output: Output,
    binary: bool,
    /// Nothing follows the empty clause.
    complete: bool,
}

impl Drat {
    pub(super) fn new(output: Output, binary: bool) -> Self {
        Self { output, binary, complete: false }
    }

    pub(super) fn output(&mut self) -> &mut Output {
        &mut self.output
    }

    pub(super) fn add(&mut self, clause: &[i32]) -> Checked {
        let written = self.write(if self.binary { b"a" } else { b"" }, clause);
        self.complete |= clause.is_empty();
        written
    }

    pub(super) fn delete(&mut self, clause: &[i32]) -> Checked {
        // Checkers disagree on what deleting a unit means, and keeping one costs nothing.
        if clause.len() < 2 {
            return Ok(());
        }
        self.write(if self.binary { b"d" } else { b"d " }, clause)
    }

    /// Adds the clause that forbids the failed assumptions, which is empty if there are none.
    pub(super) fn refute(&mut self, failed: &[i32]) -> Checked {
        self.add(&failed.iter().map(|literal| -literal).collect::<List<_>>())
    }

    #[inline]
    fn write(&mut self, prefix: &[u8], clause: &[i32]) -> Checked {
        if self.complete {
            return Ok(());
        }
        self.output.bytes(prefix);
        if self.binary {
            self.output.binary_list(clause);
        } else {
            self.output.decimal_list(clause);
            self.output.bytes(b"\n");
        }
        Ok(self.output.flush_if_full()?)
    }
}
