//! The search's link to the host: a propagator, a listener for fixed literals, and a tracer.
//!
//! None of them is called from within the kernel. The search comes here between its steps, tells
//! them what has changed, and asks the propagator what it has to add.

mod lemmas;
mod notices;
mod observed;
mod requests;
mod sight;
mod stall;
mod turns;

pub use sight::Sight;
pub use turns::Next;

use crate::kernel::{Clock, Kernel, Stopped, Unexplained};
use crate::memory::List;
use crate::propagator::{Request, Requests};
use crate::{Breach, Control, Propagator};

/// The ticks that a callback counts for.
const CALLBACK_TICKS: usize = 4;

/// What kind of propagator a solve has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Partner {
    #[default]
    None,
    Lazy,
    Eager,
}

/// A solver has one from the first call that needs it.
#[derive(Debug, Clone, Default)]
pub struct Link {
    /// That of this solve, or else of the last.
    partner: Partner,
    pub has_listener: bool,
    pub requests: Requests,
    observed: observed::Observed,
    notices: notices::Notices,
    round: turns::Round,
    reader: lemmas::Reader,
    unexplained: Unexplained,
    /// Why the solve was cut short, if the propagator is to blame.
    pub breach: Option<Breach>,
    /// A lemma with its closing 0 that could not be added during the solve.
    pub rescued: List<i32>,
}

impl Link {
    /// Returns whether the trail must be given up. A propagator starts each solve from the root,
    /// and leaves literals that no other solve could explain.
    pub fn start_solve(&mut self, largest: i32, clock: &mut Clock) -> bool {
        let partner = match clock.host().propagator() {
            None => Partner::None,
            Some(propagator) if propagator.is_lazy() => Partner::Lazy,
            Some(_) => Partner::Eager,
        };
        self.requests.largest = largest;
        self.round = turns::Round::default();
        [std::mem::replace(&mut self.partner, partner), partner] != [Partner::None; 2]
    }

    #[inline]
    pub fn has_propagator(&self) -> bool {
        self.partner != Partner::None
    }

    /// Whether the variable is observed, or will be.
    pub fn observes(&self, literal: i32) -> bool {
        let last = self.requests.waiting.iter().rev().find_map(|request| match *request {
            Request::Observe(other) if other.abs() == literal.abs() => Some(true),
            Request::Unobserve(other) if other.abs() == literal.abs() => Some(false),
            _ => None,
        });
        last.unwrap_or_else(|| self.observed.contains(literal))
    }

    /// Observes nothing any more. The propagator may be replaced, if `is_gone`.
    pub fn unobserve_all(&mut self, is_gone: bool) {
        self.requests.waiting.retain(|request| !matches!(request, Request::Observe(_)));
        self.requests
            .waiting
            .extend(self.observed.in_order().iter().map(|&it| Request::Unobserve(it)));
        if is_gone {
            self.notices.forget_propagator();
        }
    }

    /// Ends the solve, with `breach` unless the host wants to stop anyway: a callback that has
    /// failed may say so only that way.
    fn blame(&mut self, breach: Breach, clock: &mut Clock) -> Stopped {
        self.breach = clock.ask().is_ok().then_some(breach);
        Stopped
    }
}

/// Makes one callback of the solve's propagator.
#[inline]
fn call<T>(
    sight: Sight,
    requests: &mut Requests,
    clock: &mut Clock,
    callback: impl FnOnce(&mut dyn Propagator, &mut Control) -> T,
) -> T {
    clock.count(CALLBACK_TICKS);
    let propagator = clock.host().propagator().expect("a propagator stays for all of a call");
    callback(propagator, &mut Control { view: &sight, requests, may_backtrack: false })
}

/// Hands the host the steps of the proof so far.
#[inline]
pub fn report_proof(kernel: &mut Kernel, clock: &mut Clock) {
    kernel.clauses.log_mut().proof_mut().drain_events(|event| clock.host().proof_event(event));
}
