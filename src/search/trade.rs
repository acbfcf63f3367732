//! Clauses from elsewhere: from the other members of a team, and from the host.

use std::sync::Arc;

use crate::kernel::{Clock, Kernel, Packet, ShortClause, StableLit, Stopped};
use crate::memory::List;
use crate::proof::Proof;

/// How many of a worker's steps join the proof between two questions to the host.
const SPELL: usize = 4096;

/// How much of a packet has been dealt with.
#[derive(Debug, Clone, Copy, Default)]
struct Bookmark {
    steps: usize,
    heads: usize,
    literals: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Trader {
    mailbox: List<Arc<Packet>>,
    /// How many of those are done, and how much of the next.
    done: usize,
    bookmark: Bookmark,
}

impl Trader {
    #[inline]
    pub fn has_mail(&self) -> bool {
        !self.mailbox.is_empty()
    }

    pub fn receive(&mut self, packets: impl IntoIterator<Item = Arc<Packet>>) {
        self.mailbox.extend(packets);
    }

    /// Sends what has been offered, and takes in what has come. It may backtrack.
    pub fn trade(&mut self, kernel: &mut Kernel, clock: &mut Clock) -> Result<(), Stopped> {
        let ticks = clock.ticks();
        if let Some(port) = clock.start_trade() {
            port.send(ticks, kernel.clauses.log_mut().take_packet(kernel.variables.numbering()));
            self.receive(port.take_packets());
        }
        while let Some(packet) = self.mailbox.get(self.done).cloned() {
            self.follow_steps(&packet.steps, kernel.clauses.log_mut().proof_mut(), clock)?;
            self.import(&packet, kernel, clock)?;
            (self.done, self.bookmark) = (self.done + 1, Bookmark::default());
        }
        self.mailbox.clear();
        self.done = 0;
        import_from_host(kernel, clock)
    }

    fn follow_steps(
        &mut self,
        steps: &[i32],
        proof: &mut Proof,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let mut count = 0_usize;
        while self.bookmark.steps < steps.len() && proof.is_active() && !proof.is_relayed() {
            self.bookmark.steps += proof.follow_relayed(&steps[self.bookmark.steps..]);
            count += 1;
            if count.is_multiple_of(SPELL) && clock.interrupts(proof) {
                clock.heed_pending_stop()?;
            }
        }
        Ok(())
    }

    fn import(
        &mut self,
        packet: &Packet,
        kernel: &mut Kernel,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let mut scratch = ShortClause::new();
        for head in &packet.heads[self.bookmark.heads..] {
            let clause = &packet.literals[self.bookmark.literals..][..head.length as usize];
            self.bookmark.heads += 1;
            self.bookmark.literals += clause.len();
            let ticks = kernel.add_shared(clause, head.glue, &mut scratch, clock.statistics);
            clock.spend(ticks)?;
        }
        Ok(())
    }
}

/// No proof could justify the host's clauses. The checker alone takes them as given.
fn import_from_host(kernel: &mut Kernel, clock: &mut Clock) -> Result<(), Stopped> {
    let (mut clause, mut scratch) = (List::new(), ShortClause::new());
    let proof = kernel.clauses.log().proof();
    if proof.is_shown() && proof.is_active() {
        return Ok(());
    }
    while let Some((literals, glue)) = clock.next_redundant() {
        let numbering = kernel.variables.numbering();
        let stable =
            |&it: &i32| numbering.stable_of_user(Some(it).filter(|it| it & i32::MAX != 0)?);
        clause.clear();
        clause.extend(literals.iter().map_while(stable));
        let mut ticks = 1 + literals.len();
        if clause.len() == literals.len() && StableLit::normalize(&mut clause) {
            kernel.clauses.log_mut().tell_stable(Proof::input, numbering, &clause);
            ticks += kernel.add_shared(&clause, glue, &mut scratch, clock.statistics);
        }
        clock.spend(ticks)?;
    }
    Ok(())
}
