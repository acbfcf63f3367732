//! LIDRUP (Fazekas, Pollitt, Fleury and Biere, "Certifying Incremental SAT Solving", LPAR 2024):
//! the whole dialogue with the user, and a hinted proof of each answer.

use super::fault::Checked;
use super::step::{Id, Step};
use crate::formats::output::Output;

pub(super) struct Lidrup {
    output: Output,
}

impl Lidrup {
    pub(super) fn new(mut output: Output) -> Self {
        output.bytes(b"p lidrup\n");
        Self { output }
    }

    pub(super) fn output(&mut self) -> &mut Output {
        &mut self.output
    }

    pub(super) fn write(&mut self, step: &Step) -> Checked {
        match *step {
            Step::Input { id, clause } => self.line("i", Some(id), Some(clause), None),
            Step::Lemma { id, clause, hints } => {
                self.line("l", Some(id), Some(clause), Some(hints))
            }
            Step::Delete(id, _) => self.line("d", None, None, Some(&[id])),
            Step::Weaken(id, _) => self.line("w", None, None, Some(&[id])),
            Step::Restore(id, _) => self.line("r", None, None, Some(&[id])),
            Step::Query(assumptions) => self.line("q", None, Some(assumptions), None),
            Step::Satisfiable(model) => {
                self.output.bytes(b"s SATISFIABLE\n");
                self.line("m", None, Some(model), None);
            }
            Step::Unsatisfiable { failed, hints, .. } => {
                self.output.bytes(b"s UNSATISFIABLE\n");
                self.line("u", None, Some(failed), Some(hints));
            }
            Step::Conclusion { .. } => {}
            Step::Unknown => self.output.bytes(b"s UNKNOWN\n"),
        }
        Ok(self.output.flush_if_full()?)
    }

    fn line(&mut self, kind: &str, id: Option<Id>, literals: Option<&[i32]>, ids: Option<&[Id]>) {
        self.output.bytes(kind.as_bytes());
        if let Some(id) = id {
            self.output.bytes(b" ");
            self.output.decimal(id);
        }
        if let Some(literals) = literals {
            self.output.bytes(b" ");
            self.output.decimal_list(literals);
        }
        if let Some(ids) = ids {
            self.output.bytes(b" ");
            self.output.decimal_list(ids);
        }
        self.output.bytes(b"\n");
    }
}
