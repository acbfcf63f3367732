//! Solving on several threads.
//!
//! The solver that the user calls is the *lead*. Once a solve has proved hard, *workers* join it:
//! copies of it with options of their own, which last from solve to solve. Only the lead hands out
//! stable numbers, so those are what the members share. A worker never answers. It sends the lead
//! a clause that refutes the query, or leaves it a model to follow.

mod hiring;
mod portfolio;
mod shift;
mod worker;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use shift::Shift;
pub use shift::refuse_threads_after;
use worker::{Brief, Finding, Report, Worker};

use super::Answer;
use super::engine::Engine;
use crate::kernel::{Board, Clock, Port, Rest, Stopped};
use crate::memory::{self, Ballast, boxed, shared};
use crate::options::Values;
use crate::search::{Guide, Limits, Trader};

/// While the lead waits for a worker, it asks its host this often.
const PATIENCE: Duration = Duration::from_millis(1);

/// A solver's workers.
pub struct Team {
    quarters: Arc<Quarters>,
}

/// The lead's account reaches it too, from wherever memory runs out.
struct Quarters {
    roster: Mutex<Roster>,
    /// The bytes that each member may hold, or 0 for any number.
    share: u64,
}

#[derive(Default)]
struct Roster {
    idle: Vec<Worker>,
    shift: Option<Shift>,
}

impl Quarters {
    /// Only the lead's thread ever takes it.
    fn roster(&self) -> MutexGuard<'_, Roster> {
        self.roster.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The lead's account must be open. It may have shed empty quarters while the workers were out.
    fn lodge(self: &Arc<Self>, roster: Roster) {
        *self.roster() = roster;
        memory::take_on(Arc::downgrade(self) as _, self.share);
    }
}

impl Ballast for Quarters {
    fn shed(&self) -> bool {
        let Ok(mut roster) = self.roster.try_lock() else { return false };
        let Roster { idle, shift } = std::mem::take(&mut *roster);
        !idle.is_empty() || shift.is_some()
    }
}

impl Team {
    /// The lead's account must be open.
    fn new(idle: Vec<Worker>, share: u64) -> Self {
        let quarters = shared(Quarters { roster: Mutex::default(), share });
        quarters.lodge(Roster { idle, shift: None });
        Self { quarters }
    }
}

/// The account of the copy's lead must be open.
impl Clone for Team {
    fn clone(&self) -> Self {
        let idle = self.quarters.roster().idle.iter().cloned().collect::<memory::List<_>>();
        Self::new(idle.into_vec(), self.quarters.share)
    }
}

impl std::fmt::Debug for Team {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Team").field("share", &self.quarters.share).finish_non_exhaustive()
    }
}

impl Engine {
    /// Lets the workers go if they cannot serve this solve or a later one.
    #[inline]
    pub(super) fn review_team(&mut self) {
        // A propagator's clauses reach no worker.
        let outbox = self.kernel.clauses.log().outbox();
        if outbox.is_some_and(|it| it.has_overflowed() || self.search.has_propagator()) {
            self.dismiss_team();
        }
    }

    #[cold]
    pub(super) fn dismiss_team(&mut self) {
        self.team = None;
        self.search.trader = Trader::default();
        self.kernel.clauses.log_mut().share_with(0);
        memory::drop_ballast();
    }

    /// Searches alone until the solve has proved hard, and then with the workers.
    #[inline]
    pub(super) fn search_in_team(
        &mut self,
        options: &Values,
        limits: Limits,
        clock: &mut Clock,
    ) -> Result<Answer, Stopped> {
        // The first workers cost a copy of the formula each.
        let price = if self.team.is_none() { self.kernel.clauses.rebuild_cost() } else { 0 };
        let pause = clock.ticks().saturating_add(options.thread_delay).saturating_add(price);
        match self.search_alone(options, limits.ending_at(pause), clock) {
            Err(Stopped) if self.may_go_on(limits, clock) => {
                self.search_together(options, limits, clock)
            }
            outcome => outcome,
        }
    }

    /// Whether a search that has ended did so for the team's sake alone.
    fn may_go_on(&self, limits: Limits, clock: &Clock) -> bool {
        clock.stopped_at().is_none()
            && !limits.forbids_decision(clock.statistics)
            && self.proof().fault().is_none()
    }

    #[cold]
    fn search_together(
        &mut self,
        options: &Values,
        limits: Limits,
        clock: &mut Clock,
    ) -> Result<Answer, Stopped> {
        clock.heed_pending_stop()?;
        self.search.resumes = true;
        if self.team.as_ref().is_none_or(|team| team.quarters.roster().idle.is_empty()) {
            self.hire(options, clock)?;
        }
        let Some(quarters) = self.team.as_ref().map(|team| team.quarters.clone()) else {
            return self.search_alone(options, limits, clock);
        };
        let board = self.start_shift(&quarters, options, clock);
        let outcome = self.search_alone(options, limits, clock);
        let needs_help = outcome.is_err() && self.may_go_on(limits, clock);
        let reports = self.end_shift(&quarters, &board, options, clock);
        let guide = self.take_back(&quarters, reports, needs_help, clock);
        if outcome.is_err() && clock.stopped_at().is_none() {
            // A worker's answer may have cut a rebuild short, and a limit must leave none half done.
            clock.heed_pending_stop()?;
            self.finish_rebuild(clock)?;
        }
        if !needs_help {
            return outcome;
        }
        clock.statistics.worker_answers += 1;
        self.follow_worker(guide, options, limits, clock)
    }

    fn start_shift(
        &mut self,
        quarters: &Arc<Quarters>,
        options: &Values,
        clock: &mut Clock,
    ) -> Arc<Board> {
        clock.statistics.parallel_solves += 1;
        let brief = shared(Brief::new(self, options, clock));
        // Out of the quarters meanwhile, since any growth may clear those.
        let mut workers = std::mem::take(&mut quarters.roster().idle);
        workers.retain_mut(|worker| worker.follow(self));
        let (board, mut ports) = Port::all(1 + workers.len(), options.share_interval);
        let mut port = boxed(ports.next().expect("the first seat is the lead's"));
        let tended = quarters.clone();
        let occupation =
            boxed(move || tended.roster().shift.as_mut().is_some_and(Shift::take_turns));
        port.open(clock.ticks(), Rest { patience: PATIENCE, occupation });
        let shift = Shift::start(&board, workers, ports, &brief);
        quarters.lodge(Roster { idle: Vec::new(), shift: Some(shift) });
        clock.attach(port);
        board
    }

    /// Waits until each worker has come to its fixed end, unless the host wants to stop at once.
    fn end_shift(
        &mut self,
        quarters: &Quarters,
        board: &Board,
        options: &Values,
        clock: &mut Clock,
    ) -> Vec<Report> {
        let mut port = clock.detach();
        let time = port.leave(clock.ticks(), true);
        let has_ended = || board.have_all_reached(Board::GONE) || board.is_abandoned();
        while !has_ended() && !board.is_orphaned() {
            if !options.exact_stops && (clock.stopped_at().is_some() || clock.is_interrupted()) {
                board.abandon();
            }
            clock.waiting(|| port.rest_until(has_ended));
        }
        let shift = quarters.roster().shift.take();
        let reports = shift.map(Shift::end).unwrap_or_default();
        if !reports.is_empty() {
            port.collect_all();
            self.search.trader.receive(port.take_packets());
        }
        let latest = reports.iter().map(|report| report.time).max().unwrap_or(0);
        clock.statistics.overhang_ticks += latest.saturating_sub(time);
        reports
    }

    /// Returns the earliest finding as a guide, if that is a model and `needs_help`.
    fn take_back(
        &mut self,
        quarters: &Arc<Quarters>,
        mut reports: Vec<Report>,
        needs_help: bool,
        clock: &mut Clock,
    ) -> Option<Guide> {
        let finders = reports.iter_mut().filter(|report| needs_help && report.finding.is_some());
        let guide = finders
            .min_by_key(|report| report.time)
            .filter(|report| report.finding == Some(Finding::Model))
            .and_then(|report| report.worker.guide(&self.kernel));
        let workers = reports.into_iter().filter_map(|report| report.settle(clock.statistics));
        let idle = workers.collect::<memory::List<_>>().into_vec();
        if idle.is_empty() {
            memory::drop_ballast();
        } else {
            quarters.lodge(Roster { idle, shift: None });
        }
        guide
    }

    /// Answers by a worker's model, or by the clauses that it has sent.
    fn follow_worker(
        &mut self,
        guide: Option<Guide>,
        options: &Values,
        limits: Limits,
        clock: &mut Clock,
    ) -> Result<Answer, Stopped> {
        self.kernel.order.take_owed_level();
        self.kernel.order.backtrack_polling(&mut self.kernel.assignment, 0, clock)?;
        self.search.trader.trade(&mut self.kernel, clock)?;
        self.search.follow(guide);
        let outcome = self.search_alone(options, limits, clock);
        self.search.follow(None);
        outcome
    }
}
