//! LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, CADE 2017): numbered lemmas with
//! hints. The input clauses are not written: a checker numbers them by their order in the formula.
//! So the numbers of the lemmas start above those of all inputs, even of those that are yet to come.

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
    /// How many inputs may follow the first lemma.
    pub(super) room: Id,
    inputs: Id,
    /// The last number that an input may have, once there is a lemma.
    last_input: Option<Id>,
    /// From each of the checker's numbers on, what to add to get those of the file.
    offsets: List<(Id, Id)>,
}

impl Lrat {
    pub(super) fn new(output: Output, binary: bool) -> Self {
        let (deleted, offsets) = Default::default();
        Self {
            output,
            binary,
            deleted,
            complete: false,
            room: 0,
            inputs: 0,
            last_input: None,
            offsets,
        }
    }

    pub(super) fn output(&mut self) -> &mut Output {
        &mut self.output
    }

    pub(super) fn write(&mut self, step: &Step) -> Checked {
        match *step {
            _ if self.complete => {}
            Step::Input { .. } if self.last_input == Some(self.inputs) => {
                return Err(Fault::InputAfterLemma);
            }
            Step::Input { id, .. } => {
                self.inputs += 1;
                self.note_offset(id, self.inputs - id);
            }
            Step::Lemma { id, clause, hints } => self.lemma(id, clause, hints),
            Step::Unsatisfiable { id, failed, hints } => {
                self.lemma(id, &failed.iter().map(|literal| -literal).collect::<List<_>>(), hints);
            }
            Step::Delete(id, _) => self.deleted.push(number(&self.offsets, id)),
            _ => {}
        }
        Ok(self.output.flush_if_full()?)
    }

    fn note_offset(&mut self, id: Id, offset: Id) {
        if self.offsets.last().map_or(0, |last| last.1) != offset {
            self.offsets.push((id, offset));
        }
    }

    fn lemma(&mut self, id: Id, clause: &[i32], hints: &[Id]) {
        let offset = *self.last_input.get_or_insert(self.inputs + self.room) - self.inputs;
        self.note_offset(id, offset);
        let renumbered: List<Id>;
        let (id, mut hints) = (id + offset, hints);
        if !self.offsets.is_empty() {
            renumbered =
                hints.iter().map(|&it| it.signum() * number(&self.offsets, it.abs())).collect();
            hints = &renumbered;
        }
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

/// The file's number for one of the checker's.
fn number(offsets: &[(Id, Id)], id: Id) -> Id {
    let runs = &offsets[..offsets.partition_point(|&(first, _)| first <= id)];
    id + runs.last().map_or(0, |run| run.1)
}
