//! The proof as numbered events, for a host that follows it step by step.

use super::step::{Id, Step};
use crate::memory::List;

/// What an [`Event`] says. The numbers are those of the C library.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// A clause as the user or a propagator gave it.
    Input = 1,
    /// A derived clause. Resolving its hints in turn, from the last to the first, yields exactly it.
    Lemma = 2,
    /// A clause is gone for good.
    Deleted = 3,
    /// A clause is set aside, with a variable that has been removed.
    Weakened = 4,
    /// A clause that was set aside is back, under the same number.
    Restored = 5,
    /// A solve starts, under these assumptions. It has no number.
    Query = 6,
    /// The solve ends with this model. It has no number.
    Model = 7,
    /// A clause that shows why the query fails: it negates failed assumptions, and perhaps one
    /// literal of the constraint. It has one hint, or none if it is a tautology.
    Conclusion = 8,
    /// The formula has no model. The number is that of the empty clause.
    Refuted = 9,
}

/// One step of a proof. Inputs, lemmas and conclusions are numbered 1, 2, 3, without gaps.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event<'a> {
    /// What happened.
    pub kind: EventKind,
    /// The number of the clause, or 0.
    pub id: i64,
    /// With no closing 0.
    pub literals: &'a [i32],
    /// Numbers of earlier clauses.
    pub hints: &'a [i64],
}

/// Events that wait for the host.
#[derive(Default)]
pub(super) struct Journal {
    /// Each with where its literals and its hints end.
    events: List<(EventKind, Id, usize, usize)>,
    literals: List<i32>,
    hints: List<Id>,
}

impl Journal {
    pub(super) fn write(&mut self, step: &Step) {
        let (kind, id, literals, hints): (_, _, &[i32], &[Id]) = match *step {
            Step::Input { id, clause } => (EventKind::Input, id, clause, &[]),
            Step::Lemma { id, clause, hints } => (EventKind::Lemma, id, clause, hints),
            Step::Delete(id, clause) => (EventKind::Deleted, id, clause, &[]),
            Step::Weaken(id, clause) => (EventKind::Weakened, id, clause, &[]),
            Step::Restore(id, clause) => (EventKind::Restored, id, clause, &[]),
            Step::Query(assumptions) => (EventKind::Query, 0, assumptions, &[]),
            Step::Satisfiable(model) => (EventKind::Model, 0, model, &[]),
            Step::Conclusion { id, clause, hints } => (EventKind::Conclusion, id, clause, hints),
            Step::Unsatisfiable { failed: [], hints: &[id], .. } => {
                (EventKind::Refuted, id, &[], &[])
            }
            Step::Unsatisfiable { .. } | Step::Unknown => return,
        };
        self.literals.extend_from_slice(literals);
        self.hints.extend_from_slice(hints);
        self.events.push((kind, id, self.literals.len(), self.hints.len()));
    }

    pub(super) fn drain(&mut self, mut visit: impl FnMut(&Event)) {
        let mut starts = (0, 0);
        for &(kind, id, literals_end, hints_end) in &self.events {
            let (literals, hints) =
                (&self.literals[starts.0..literals_end], &self.hints[starts.1..hints_end]);
            visit(&Event { kind, id, literals, hints });
            starts = (literals_end, hints_end);
        }
        self.events.clear();
        self.literals.clear();
        self.hints.clear();
    }
}
