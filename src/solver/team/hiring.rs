//! Making workers out of copies of the lead.

use std::num::NonZero;

use super::Team;
use super::worker::Worker;
use crate::kernel::{Clock, Kind, Stopped};
use crate::memory::{self, List};
use crate::options::Values;
use crate::proof::Proof;
use crate::solver::dump::{visit_dense, visit_removed};
use crate::solver::engine::Engine;

/// Under a limit on memory, each member has room to grow to this many times the lead's size.
const HEADROOM: u64 = 2;
/// A copy takes about this part of the time of a rebuild.
const COPY_SHARE: u64 = 8;
/// How many clauses are copied in the proof between two questions to the host.
const SPELL: u32 = 1024;

impl Engine {
    /// Replaces the team by a new one, of as many workers as are wanted and fit, unless that is none.
    pub(super) fn hire(&mut self, options: &Values, clock: &mut Clock) -> Result<(), Stopped> {
        self.dismiss_team();
        let members = members(options);
        let share = options.memory_limit / members;
        let mut workers = List::new();
        for rank in 1..members {
            let Some(worker) = Worker::hire(self, rank, share, options, clock) else { break };
            workers.push(worker);
            clock.spend((self.kernel.clauses.rebuild_cost() / COPY_SHARE) as usize)?;
        }
        clock.heed_pending_stop()?;
        let count = workers.len();
        let Some(copy) = workers.first().and_then(Worker::engine) else { return Ok(()) };
        self.copy_in_proof(copy, count, clock)?;
        clock.statistics.workers += count as u64;
        self.kernel.clauses.log_mut().share_with(count);
        let mut workers = workers.into_vec();
        workers.retain_mut(|worker| worker.share_with(count));
        self.team = Some(Team::new(workers, share));
        Ok(())
    }

    /// Gives each worker its own copy of every clause, those of removed variables too.
    fn copy_in_proof(
        &mut self,
        copy: &Self,
        workers: usize,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        if !self.proof().is_active() {
            return Ok(());
        }
        let (log, numbering) = (self.kernel.clauses.log_mut(), copy.kernel.variables.numbering());
        let (mut count, mut is_interrupted) = (0_u32, false);
        let mut goes_on = |proof: &mut Proof| {
            count += 1;
            is_interrupted =
                is_interrupted || count.is_multiple_of(SPELL) && clock.interrupts(proof);
            !is_interrupted
        };
        for kind in [Kind::Irredundant, Kind::Redundant] {
            visit_dense(&copy.kernel.clauses, kind, |clause| {
                if goes_on(log.proof_mut()) {
                    (0..workers).for_each(|_| log.derived(clause));
                }
            });
        }
        visit_removed(copy, |clause| {
            if goes_on(log.proof_mut()) {
                log.tell_stable(Proof::restored, numbering, clause);
                (0..workers).for_each(|_| log.tell_stable(Proof::derived, numbering, clause));
                log.tell_stable(Proof::weakened, numbering, clause);
            }
        });
        clock.heed_pending_stop()
    }
}

/// With the lead.
fn members(options: &Values) -> u64 {
    let cores = || std::thread::available_parallelism().map_or(1, NonZero::get) as u64;
    let wanted = if options.threads == 0 { cores() } else { options.threads };
    match options.memory_limit {
        0 => wanted,
        limit => (limit / (HEADROOM * memory::held()).max(1)).clamp(1, wanted),
    }
}
