//! Sending clauses to the other members of a team, so that their one proof stays right.
//!
//! The proof counts copies of a clause. Every member has its own copy of each clause that it
//! holds, so none can delete what another needs. The sender derives the receivers' copies.

use super::{Log, Outbox};
use crate::kernel::exchange::Packet;
use crate::kernel::variables::{Lit, Numbering, StableLit};
use crate::memory::{List, boxed};
use crate::proof::Proof;

impl Log {
    #[inline]
    pub fn outbox(&self) -> Option<&Outbox> {
        self.outbox.as_deref()
    }

    pub fn outbox_mut(&mut self) -> Option<&mut Outbox> {
        self.outbox.as_deref_mut()
    }

    /// From now on it keeps clauses for this many others. With 0, it drops what it has kept.
    pub fn share_with(&mut self, receivers: usize) {
        self.outbox = (receivers > 0).then(|| boxed(Outbox::new(receivers)));
    }

    /// The log of a worker that is a copy of this one's solver. It keeps its steps for packets.
    pub fn for_worker(&self) -> Self {
        let (written, names) = (self.written.clone(), self.names.clone());
        Self { proof: self.proof.for_worker(), written, names, ..Self::default() }
    }

    /// Sends a clause that a conflict has just taught, if it is among the best.
    #[inline]
    pub fn offer_learned(&mut self, clause: &[Lit], glue: u32) {
        // Units are offered as they are assigned.
        if self.outbox.as_mut().is_some_and(|it| it.is_worth(clause.len(), glue))
            && clause.len() > 1
        {
            self.offer(clause, glue);
        }
    }

    /// As [`Self::offer_learned`], for a clause that has just been shortened.
    pub fn offer_shortened(&mut self, clause: &[Lit], glue: u32) {
        if self.outbox().is_some_and(|it| it.is_under_bar(clause.len(), glue)) && clause.len() > 1 {
            self.offer(clause, glue);
        }
    }

    /// Sends a clause that the proof has, if there is room.
    #[inline]
    pub fn offer(&mut self, clause: &[Lit], glue: u32) {
        if self.outbox().is_some_and(|it| !it.is_full()) {
            self.send(clause, glue);
        }
    }

    /// As [`Self::offer`], however many clauses wait.
    #[inline(never)]
    pub fn send(&mut self, clause: &[Lit], glue: u32) {
        let Some(outbox) = &mut self.outbox else { return };
        outbox.push(clause, glue);
        // No proof deletes a unit, so one serves for all.
        if clause.len() > 1 {
            (0..outbox.receivers).for_each(|_| self.derived(clause));
        }
    }

    /// Keeps a clause of the user for the workers. The proof must have it.
    pub fn forward(&mut self, numbering: &Numbering, clause: &[StableLit]) {
        let Some(outbox) = &mut self.outbox else { return };
        let receivers = outbox.receivers;
        if outbox.push_given(clause) && self.proof.is_active() {
            let mut clean = List::from(clause);
            if StableLit::normalize(&mut clean) {
                (0..receivers).for_each(|_| self.tell_stable(Proof::derived, numbering, &clean));
            }
        }
    }

    /// All that has been offered, and all that a worker has proved, since the last packet.
    pub fn take_packet(&mut self, numbering: &Numbering) -> Packet {
        let steps = self.proof.take_relayed();
        self.outbox_mut().map_or_else(Packet::default, |it| it.take_packet(numbering, steps))
    }

    /// Call it before any dense number changes.
    pub(in crate::kernel) fn seal_offers(&mut self, numbering: &Numbering) {
        self.outbox.iter_mut().for_each(|outbox| outbox.seal(numbering));
    }
}
