//! Replays a tracer's events as resolution, as an SMT solver does for its own proofs.

use std::collections::BTreeSet;

use neuroglue::proof::{Event, EventKind};
use rustc_hash::FxHashMap;

use crate::history::{Fault, Kind};

type Clause = BTreeSet<i32>;

#[derive(Default)]
pub struct Resolver {
    last_id: i64,
    present: FxHashMap<i64, Clause>,
    weakened: FxHashMap<i64, Clause>,
    /// The kind of the last event, and its literals.
    pub last: Option<(EventKind, Vec<i32>)>,
    complaint: Option<String>,
}

impl Resolver {
    pub fn follow(&mut self, event: &Event) {
        if self.complaint.is_none() && self.apply(event).is_none() {
            let hints: Vec<_> = event.hints.iter().map(|id| self.present.get(id)).collect();
            self.complaint =
                Some(format!("{event:?} after number {}, with {hints:?}", self.last_id));
        }
        self.last = Some((event.kind, event.literals.to_vec()));
    }

    pub fn verdict(&mut self) -> Result<(), Fault> {
        self.complaint.take().map_or(Ok(()), |it| Err(Kind::WrongEvent.because(it)))
    }

    fn apply(&mut self, &Event { kind, id, literals, hints, .. }: &Event) -> Option<()> {
        let clause: Clause = literals.iter().copied().collect();
        let is_right = match kind {
            EventKind::Input | EventKind::Lemma | EventKind::Conclusion => {
                let is_tautology = clause.iter().any(|literal| clause.contains(&-literal));
                let follows = kind == EventKind::Input
                    || (kind == EventKind::Conclusion && is_tautology && hints.is_empty())
                    || self.resolve(hints)? == clause;
                self.last_id += 1;
                self.present.insert(id, clause);
                follows && id == self.last_id
            }
            EventKind::Deleted => self.present.remove(&id)? == clause,
            EventKind::Weakened => {
                self.present.remove(&id)? == clause && self.weakened.insert(id, clause).is_none()
            }
            EventKind::Restored => {
                self.weakened.remove(&id)? == clause && self.present.insert(id, clause).is_none()
            }
            EventKind::Refuted => self.present.get(&id)?.is_empty(),
            _ => true,
        };
        is_right.then_some(())
    }

    /// Each step must have exactly one pivot.
    fn resolve(&self, hints: &[i64]) -> Option<Clause> {
        let (last, rest) = hints.split_last()?;
        rest.iter().rev().try_fold(self.present.get(last)?.clone(), |mut resolvent, id| {
            let other = self.present.get(id)?;
            let mut pivots = other.iter().filter(|&literal| resolvent.contains(&-literal));
            let (&pivot, None) = (pivots.next()?, pivots.next()) else { return None };
            resolvent.remove(&-pivot);
            resolvent.extend(other.iter().filter(|&&literal| literal != pivot));
            Some(resolvent)
        })
    }
}
