//! The workers of one solve at work, each on a thread that ends with the solve.
//!
//! A worker whose thread cannot start is a *guest*: a coroutine that runs while the lead waits. It
//! meets the others at the same ticks, so the solve goes exactly as it would have.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::sync::{Arc, Barrier, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, Yielder};

use super::worker::{Brief, Report, Worker};
use crate::kernel::{Board, Port};
use crate::memory::{List, has_headroom, shared, with_own_reserve};
use crate::system;

/// Nothing recurses on the input's size.
const STACK_BYTES: usize = 1 << 20;
/// The address space that glibc needs to give a thread a heap. Without one, each block is mapped on
/// its own, and any other thread can take the room that a small allocation has counted on.
const HEAP_BYTES: usize = 129 << 20;

thread_local! {
    static THREADS_UNTIL_REFUSAL: Cell<Option<u64>> = const { Cell::new(None) };
}

/// For tests: lets each solve on this thread start this many threads, and no more.
pub fn refuse_threads_after(threads: Option<u64>) {
    THREADS_UNTIL_REFUSAL.set(threads);
}

enum Stage {
    Waiting(Worker, Port),
    Running,
    Done(Report),
}

/// A worker's part in a solve. It stays with the lead if a thread does not start.
struct Job {
    brief: Arc<Brief>,
    stage: Mutex<Stage>,
    /// Its thread meets the lead here once it is set up, and again once all are. Until then they
    /// allocate in ways that cannot fail softly, so nothing else may grow.
    gate: Barrier,
}

impl Job {
    fn replace(&self, stage: Stage) -> Stage {
        std::mem::replace(&mut self.stage.lock().unwrap_or_else(PoisonError::into_inner), stage)
    }

    fn run(&self, give_way: Option<&dyn Fn()>) {
        if let Stage::Waiting(worker, port) = self.replace(Stage::Running) {
            self.replace(Stage::Done(worker.work(&self.brief, port, give_way)));
        }
    }
}

struct Guest {
    coroutine: Coroutine<(), (), (), DefaultStack>,
    #[cfg(debug_assertions)]
    home: thread::ThreadId,
}

// SAFETY: a shift starts and ends within one call of its solver, so a guest stays on one thread.
unsafe impl Send for Guest {}

impl Guest {
    fn start(job: Arc<Job>) -> Option<Self> {
        let run = move |yielder: &Yielder<(), ()>, ()| job.run(Some(&|| yielder.suspend(())));
        Some(Self {
            coroutine: Coroutine::with_stack(DefaultStack::new(STACK_BYTES).ok()?, run),
            #[cfg(debug_assertions)]
            home: thread::current().id(),
        })
    }

    /// Runs it to its next poll. Returns whether it had work left.
    fn take_turn(&mut self) -> bool {
        #[cfg(debug_assertions)]
        assert_eq!(self.home, thread::current().id());
        let has_work = !self.coroutine.done();
        if has_work {
            self.coroutine.resume(());
        }
        has_work
    }
}

pub struct Shift {
    board: Arc<Board>,
    jobs: Vec<Arc<Job>>,
    threads: Vec<(JoinHandle<()>, Arc<Job>)>,
    guests: Vec<Guest>,
}

impl Shift {
    /// A worker for which there is no stack at all is dropped.
    pub fn start(
        board: &Arc<Board>,
        workers: Vec<Worker>,
        ports: impl Iterator<Item = Port>,
        brief: &Arc<Brief>,
    ) -> Self {
        let count = workers.len();
        let job = |(worker, port)| {
            let stage = Mutex::new(Stage::Waiting(worker, port));
            shared(Job { brief: brief.clone(), stage, gate: Barrier::new(2) })
        };
        let mut shift = Self {
            board: board.clone(),
            jobs: workers.into_iter().zip(ports).map(job).collect::<List<_>>().into_vec(),
            threads: List::with_capacity(count).into_vec(),
            guests: List::with_capacity(count).into_vec(),
        };
        for (seat, job) in (1..).zip(&shift.jobs) {
            let may_try =
                THREADS_UNTIL_REFUSAL.get().is_none_or(|most| (shift.threads.len() as u64) < most);
            if let Some(thread) = may_try.then(|| spawn(job.clone())).flatten() {
                job.gate.wait();
                shift.threads.push((thread, job.clone()));
            } else if let Some(guest) = Guest::start(job.clone()) {
                shift.guests.push(guest);
            } else {
                job.replace(Stage::Running);
                board.leave(seat);
            }
        }
        shift.threads.iter().for_each(|(_, job)| _ = job.gate.wait());
        shift
    }

    /// Gives each guest a turn. Returns whether any had work left.
    pub fn take_turns(&mut self) -> bool {
        let has_work = self.guests.iter_mut().fold(false, |any, guest| guest.take_turn() | any);
        if has_work && !self.threads.is_empty() {
            // The guests may all be waiting for a thread.
            thread::yield_now();
        }
        has_work
    }

    /// The workers must be on their way out.
    pub fn end(mut self) -> Vec<Report> {
        self.join();
        let report = |job: &Arc<Job>| match job.replace(Stage::Running) {
            Stage::Done(report) => Some(report),
            _ => None,
        };
        self.jobs.iter().filter_map(report).collect::<List<_>>().into_vec()
    }

    fn join(&mut self) {
        use std::mem::{forget, take};
        if self.board.is_orphaned() {
            // What the vanished threads had in hand is in no state to be freed.
            return forget((take(&mut self.jobs), take(&mut self.threads), take(&mut self.guests)));
        }
        while self.take_turns() {}
        // A worker catches its own unwinds.
        self.threads.drain(..).for_each(|(thread, _)| _ = thread.join());
    }
}

impl Drop for Shift {
    fn drop(&mut self) {
        self.board.abandon();
        self.join();
    }
}

fn spawn(job: Arc<Job>) -> Option<JoinHandle<()>> {
    has_headroom(STACK_BYTES + HEAP_BYTES).then_some(())?;
    let run = move || {
        job.gate.wait();
        job.gate.wait();
        job.run(None);
    };
    let builder = thread::Builder::new().name("neuroglue".into()).stack_size(STACK_BYTES);
    system::with_all_signals_blocked(|| builder.spawn(|| with_own_reserve(run))).ok()
}
