//! One worker, and what it does in a solve.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::Duration;

use super::portfolio;
use crate::kernel::{Board, Clock, Kernel, Packet, Port, Rest, StableLit, Stopped, Var};
use crate::memory::{Account, Exhausted, List, boxed, copy_unless, replenish_reserve, shared};
use crate::options::Values;
use crate::search::{Guide, Limits, Verdict};
use crate::solver::constraint;
use crate::solver::engine::Engine;
use crate::{Host, Statistics};

/// The literals that may wait to be sent: as many as the formula has, within these bounds.
const OUTBOX_ROOM: [usize; 2] = [1 << 16, 1 << 21];

/// What the lead tells all workers at the start of a solve. Its vectors are on no account.
pub struct Brief {
    options: Values,
    /// The user's clauses and the lead's offers since the last solve with workers.
    given: Vec<StableLit>,
    news: Arc<Packet>,
    assumptions: Vec<StableLit>,
    constraint: Vec<StableLit>,
    /// The user's frozen variables, and forced phases.
    frozen: Vec<i32>,
    phases: Vec<i32>,
}

impl Brief {
    pub fn new(lead: &mut Engine, options: &Values, clock: &mut Clock) -> Self {
        let Kernel { variables, clauses, .. } = &mut lead.kernel;
        let (numbering, mut frozen, mut phases) = (variables.numbering(), List::new(), List::new());
        if variables.any_forced() || lead.hints.has_frozen() {
            for var in Var::all(variables.count()) {
                let user = |value| numbering.user_of_dense(var.with_value(value));
                frozen.extend(variables[var].frozen.then_some(true).and_then(user));
                phases.extend(variables.forced_phase(var).and_then(user));
            }
            clock.count(variables.count() / 4);
        }
        let news = shared(clauses.log_mut().take_packet(numbering));
        let given = clauses.log_mut().outbox_mut().map(|it| it.take_given()).unwrap_or_default();
        configure_outbox(&mut lead.kernel, options);
        Self {
            options: options.clone(),
            given,
            news,
            assumptions: lead.assumptions.clone().into_vec(),
            constraint: lead.constraint.clone().into_vec(),
            frozen: frozen.into_vec(),
            phases: phases.into_vec(),
        }
    }
}

fn configure_outbox(kernel: &mut Kernel, options: &Values) {
    let room = kernel.clauses.irredundant_edges().clamp(OUTBOX_ROOM[0], OUTBOX_ROOM[1]);
    if let Some(outbox) = kernel.clauses.log_mut().outbox_mut() {
        outbox.configure(options.share_rate, room);
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Model,
    /// It has sent the clauses that show it.
    Refutation,
}

#[derive(Clone)]
struct State {
    engine: Engine,
    statistics: Statistics,
    rank: u64,
    /// Whether it has taken part in no solve.
    is_new: bool,
}

pub struct Worker {
    account: Account,
    /// `None` once an unwind has passed through it.
    state: Option<Box<State>>,
    /// The payload of that unwind, unless it came of a lack of memory.
    panic: Option<Box<dyn Any + Send>>,
}

/// A worker that is back from a solve.
pub struct Report {
    pub worker: Worker,
    pub finding: Option<Finding>,
    /// When it left.
    pub time: u64,
    conflicts: u64,
    port: Option<Box<Port>>,
}

/// A worker's host.
struct Attendant<'a> {
    board: &'a Board,
    give_way: &'a mut dyn FnMut(),
}

impl Host for Attendant<'_> {
    fn should_stop(&mut self, _: &Statistics) -> bool {
        (self.give_way)();
        self.board.is_abandoned()
    }
}

impl Worker {
    /// A copy of a lead that is between two steps of search. `None` without the memory for one, or
    /// if the host wants to stop.
    pub fn hire(
        lead: &Engine,
        rank: u64,
        share: u64,
        options: &Values,
        clock: &mut Clock,
    ) -> Option<Self> {
        let mut worker = Self { account: Account::within(share), state: None, panic: None };
        worker.attempt(|state, _| {
            let mut engine = Engine::default();
            engine.kernel = copy_unless(&lead.kernel, &mut || clock.is_interrupted())?;
            *engine.kernel.clauses.log_mut() = lead.kernel.clauses.log().for_worker();
            engine.kernel.variables.drop_fixed_news();
            engine.kernel.models.drop_witness();
            engine.search = lead.search.for_worker(options.seed.wrapping_add(rank << 32));
            *state = Some(boxed(State {
                engine,
                statistics: clock.statistics.clone(),
                rank,
                is_new: true,
            }));
            Some(())
        });
        worker.raise_panic();
        worker.state.is_some().then_some(worker)
    }

    pub fn engine(&self) -> Option<&Engine> {
        self.state.as_ref().map(|state| &state.engine)
    }

    /// Returns whether it is still there.
    pub fn share_with(&mut self, receivers: usize) -> bool {
        self.edit(|state| state.engine.kernel.clauses.log_mut().share_with(receivers)).is_some()
    }

    /// Catches up with what only the lead knows. Returns whether it is still there.
    pub fn follow(&mut self, lead: &Engine) -> bool {
        self.edit(|State { engine, is_new, .. }| {
            engine.kernel.variables.numbering_mut().follow(lead.kernel.variables.numbering());
            if !*is_new {
                engine.search.frames.follow(&lead.search.frames);
            }
            if !lead.proof().is_active() {
                // A worker has no files that could fail.
                let _ = engine.kernel.clauses.log_mut().close_files();
            }
        })
        .is_some()
    }

    /// The model that it has just found, for the lead to follow.
    pub fn guide(&mut self, lead: &Kernel) -> Option<Guide> {
        self.edit(|state| Guide::new(lead, &mut state.engine.kernel))
    }

    /// Takes part in a solve. If it has no thread of its own, it calls `give_way` at each poll.
    pub fn work(mut self, brief: &Brief, port: Port, give_way: Option<&dyn Fn()>) -> Report {
        let (board, seat) = port.place();
        let outcome = self.attempt(|state, outer| {
            let State { engine, statistics, rank, is_new } = state.as_deref_mut()?;
            let (options, before) =
                (portfolio::options_of(*rank, &brief.options), statistics.conflicts);
            let mut port = boxed(port);
            let is_guest = give_way.is_some();
            port.open(
                statistics.ticks,
                Rest { patience: Duration::MAX, occupation: boxed(move || is_guest) },
            );
            let give_way = &mut || give_way.iter().for_each(|it| outer.charging(it));
            let host = &mut Attendant { board: &board, give_way };
            let clock = &mut Clock::new(statistics, host, options.poll_interval);
            clock.attach(port);
            engine.take_brief(brief, &options, clock);
            let switches = std::mem::take(is_new) && portfolio::starts_in_other_mode(*rank);
            let finding = engine.find(&options, switches, clock).ok();
            let (mut port, Kernel { variables, clauses, .. }) =
                (clock.detach(), &mut engine.kernel);
            port.send(clock.ticks(), clauses.log_mut().take_packet(variables.numbering()));
            let time = port.leave(clock.ticks(), finding.is_some());
            Some((finding, time, clock.statistics.conflicts - before, Some(port)))
        });
        board.leave(seat);
        let (finding, time, conflicts, port) = outcome.unwrap_or_default();
        Report { worker: self, finding, time, conflicts, port }
    }

    /// Runs `work` on the worker's account, and gives it the account that was open. An unwind is
    /// the end of the worker.
    fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Option<Box<State>>, &mut Account) -> Option<T>,
    ) -> Option<T> {
        self.account.in_place_of(|outer| {
            // Unwind safe: the state is dropped unread.
            catch_unwind(AssertUnwindSafe(|| work(&mut self.state, outer))).unwrap_or_else(
                |payload| {
                    self.state = None;
                    replenish_reserve();
                    self.panic = Some(payload).filter(|it| !it.is::<Exhausted>());
                    None
                },
            )
        })
    }

    /// As [`Self::attempt`], for the lead.
    fn edit<T>(&mut self, work: impl FnOnce(&mut State) -> T) -> Option<T> {
        let result = self.attempt(|state, _| state.as_deref_mut().map(work));
        self.raise_panic();
        result
    }

    /// A fault in a worker is a fault of its solver.
    fn raise_panic(&mut self) {
        if let Some(payload) = self.panic.take() {
            resume_unwind(payload);
        }
    }
}

/// It unwinds if the copy finds no memory.
impl Clone for Worker {
    fn clone(&self) -> Self {
        let mut account = self.account.twin();
        let state = account.charging(|| {
            catch_unwind(AssertUnwindSafe(|| self.state.as_deref().cloned().map(boxed)))
        });
        Self { account, state: state.unwrap_or_else(|payload| resume_unwind(payload)), panic: None }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.account.charging(|| self.state = None);
    }
}

impl Report {
    /// Counts the work, and hands the worker the packets that it has not read. Returns it, unless
    /// it has run out of memory. All members must have left.
    pub fn settle(self, statistics: &mut Statistics) -> Option<Worker> {
        let Self { mut worker, port, time, conflicts, .. } = self;
        statistics.worker_ticks += time;
        statistics.worker_conflicts += conflicts;
        let receive = |state: &mut State| {
            if let Some(mut port) = port {
                port.collect_all();
                state.engine.search.trader.receive(port.take_packets());
            }
        };
        worker.edit(receive).map(|()| worker)
    }
}

impl Engine {
    /// No stop may cut this short, or clauses of the user would be lost.
    fn take_brief(&mut self, brief: &Brief, options: &Values, clock: &mut Clock) {
        clock.statistics.solves += 1;
        self.kernel.models.forget();
        let numbering = self.kernel.variables.numbering_mut();
        let named = brief.given.iter().chain(&brief.assumptions).chain(&brief.constraint);
        named.for_each(|&lit| numbering.announce(lit));
        brief.given.iter().for_each(|&lit| self.queue.push(lit));
        (self.assumptions, self.constraint) =
            (brief.assumptions[..].into(), brief.constraint[..].into());
        self.hints.replace_all(&mut self.kernel.variables, &brief.frozen, &brief.phases);
        self.search.trader.receive([brief.news.clone()]);
        configure_outbox(&mut self.kernel, options);
        clock.count(brief.given.len() / 4);
    }

    fn find(
        &mut self,
        options: &Values,
        switches_mode: bool,
        clock: &mut Clock,
    ) -> Result<Finding, Stopped> {
        if switches_mode {
            let Kernel { order, assignment, .. } = &mut self.kernel;
            order.enter_mode(order.mode().other(), assignment, clock)?;
        }
        self.prepare(options, false, clock)?;
        let clue: List<_> = match self.search.run(&mut self.kernel, options, Limits::NONE, clock)? {
            Verdict::Satisfiable(_) => return Ok(Finding::Model),
            Verdict::Refuted => List::new(),
            // Two opposite assumptions need no clue.
            Verdict::Failed { refuted: Some(refuted), behind } if behind == [!refuted] => {
                return Ok(Finding::Refutation);
            }
            Verdict::Failed { refuted: Some(refuted), behind } => {
                behind.iter().chain([&refuted]).map(|&lit| !lit).collect()
            }
            Verdict::Failed { refuted: None, behind } => {
                let size = self.constraint.len() + behind.len();
                let clause = &self.constraint[..self.constraint.len() - 1];
                constraint::explain(&mut self.kernel, clause, Some(size), |log, _, lemma| {
                    log.derived(lemma);
                    log.send(lemma, 1);
                });
                return Ok(Finding::Refutation);
            }
        };
        let log = self.kernel.clauses.log_mut();
        log.derived(&clue);
        log.send(&clue, 1);
        Ok(Finding::Refutation)
    }
}
