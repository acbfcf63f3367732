//! The numbered steps that the checker hands to the writers of hinted formats.

use super::lidrup::Lidrup;
use super::lrat::Lrat;
use super::{Output, ProofError};

/// A clause's number, from 1. Signed as the formats have it, and too wide to wrap.
pub(super) type Id = i64;

/// One verified step. Hints are clauses that become unit in turn, the last of them false.
pub(super) enum Step<'a> {
    Input {
        id: Id,
        clause: &'a [i32],
    },
    Lemma {
        id: Id,
        clause: &'a [i32],
        hints: &'a [Id],
    },
    Delete(Id),
    Weaken(Id),
    Restore(Id),
    Query(&'a [i32]),
    Satisfiable(&'a [i32]),
    /// `id` is unused, for a format that must state this as a lemma.
    Unsatisfiable {
        id: Id,
        failed: &'a [i32],
        hints: &'a [Id],
    },
    Unknown,
}

/// Every writer that needs numbers and hints.
#[derive(Default)]
pub(super) struct HintedWriters {
    pub(super) lrat: Vec<Lrat>,
    pub(super) lidrup: Vec<Lidrup>,
}

impl HintedWriters {
    pub(super) fn is_empty(&self) -> bool {
        self.lrat.is_empty() && self.lidrup.is_empty()
    }

    pub(super) fn write(&mut self, step: &Step) -> Result<(), ProofError> {
        self.lrat.iter_mut().try_for_each(|writer| writer.write(step))?;
        self.lidrup.iter_mut().try_for_each(|writer| writer.write(step))
    }

    pub(super) fn outputs(&mut self) -> impl Iterator<Item = &mut Output> {
        self.lrat.iter_mut().map(Lrat::output).chain(self.lidrup.iter_mut().map(Lidrup::output))
    }
}
