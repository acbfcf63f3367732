//! LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, CADE 2017): numbered lemmas with
//! hints. The input clauses are not written: a checker numbers them by their order in the formula.

use super::fault::{Checked, Fault};
use super::step::{Id, Step};
use crate::formats::output::Output;
use crate::memory::List;

pub(super) struct Lrat {
    output: Output,
    binary: bool,
    /// Deletions wait for the next lemma, to share one line.
    deleted: List<Id>,
    /// Nothing follows the empty clause.
    complete: bool,
    has_lemmas: bool,
}

impl Lrat {
    pub(super) fn new(output: Output, binary: bool) -> Self {
        Self { output, binary, deleted: List::new(), complete: false, has_lemmas: false }
    }

    pub(super) fn output(&mut self) -> &mut Output {
        &mut self.output
    }

    pub(super) fn write(&mut self, step: &Step) -> Checked {
        match *step {
            _ if self.complete => {}
            Step::Input { .. } if self.has_lemmas => return Err(Fault::InputAfterLemma),
            Step::Lemma { id, clause, hints } => self.lemma(id, clause, hints),
            Step::Unsatisfiable { id, failed, hints } => {
                self.lemma(id, &failed.iter().map(|literal| -literal).collect::<List<_>>(), hints);
            }
            Step::Delete(id) => self.deleted.push(id),
            _ => {}
        }
        Ok(self.output.flush_if_full()?)
    }

    fn lemma(&mut self, id: Id, clause: &[i32], hints: &[Id]) {
        if !self.deleted.is_empty() {
            self.write_deletions(id - 1);
        }
        if self.binary {
            self.output.bytes(b"a");
            self.output.binary(id);
            self.output.binary_list(clause);
            self.output.binary_list(hints);
        } else {
            self.output.decimal(id);
            self.output.bytes(b" ");
            self.output.decimal_list(clause);
            self.output.bytes(b" ");
            self.output.decimal_list(hints);
            self.output.bytes(b"\n");
        }
        self.has_lemmas = true;
        self.complete = clause.is_empty();
    }

    fn write_deletions(&mut self, latest: Id) {
        if self.binary {
            self.output.bytes(b"d");
            self.output.binary_list(&self.deleted);
        } else {
            self.output.decimal(latest);
            self.output.bytes(b" d ");
            self.output.decimal_list(&self.deleted);
            self.output.bytes(b"\n");
        }
        self.deleted.clear();
    }
}
