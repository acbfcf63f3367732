//! The steps of a worker, on their way into the proof of the solver that it works for.
//!
//! Each is its length, doubled, plus 1 for a deletion, and then its literals.

use super::Proof;
use super::backlog::Kind;
use crate::memory::List;

#[derive(Default)]
pub(super) struct Relay(List<i32>);

impl Relay {
    /// A clause that a worker sets aside just stays in the proof, and so does a unit.
    pub(super) fn push(&mut self, kind: Kind, literals: &[i32]) {
        let is_deletion = match kind {
            Kind::Derived => false,
            Kind::Deleted if literals.len() > 1 => true,
            _ => return,
        };
        self.0.push(2 * literals.len() as i32 + i32::from(is_deletion));
        self.0.extend_from_slice(literals);
    }
}

impl Proof {
    /// A stream that has started, and that keeps its steps if this one is active.
    pub(crate) fn for_worker(&self) -> Self {
        let relay = self.is_active().then(Relay::default);
        Self { relay, started: true, is_shown: self.is_shown, ..Self::default() }
    }

    #[inline]
    pub(crate) fn is_relayed(&self) -> bool {
        self.relay.is_some()
    }

    pub(crate) fn take_relayed(&mut self) -> Vec<i32> {
        self.relay.as_mut().map(std::mem::take).unwrap_or_default().0.into_vec()
    }

    /// Makes the first of a worker's steps. Returns the number of its words.
    pub(crate) fn follow_relayed(&mut self, steps: &[i32]) -> usize {
        let clause = &steps[1..][..steps[0] as usize / 2];
        if steps[0] % 2 == 1 {
            self.deleted(clause)
        } else {
            self.derived(clause)
        }
        1 + clause.len()
    }
}
