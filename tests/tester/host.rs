//! The host of one call: it stops a solve, and passes on what the solver tells.

use neuroglue::proof::Event;
use neuroglue::{Control, Host, Propagator, Statistics};

use crate::events::Resolver;
use crate::theory::Theory;
use crate::watchdog;

/// A solve of a generated history that takes more ticks or polls than this will never end.
const BUDGET: u64 = 300_000_000;

/// What lasts from one call to the next.
#[derive(Default)]
pub struct Audience {
    pub max_learned_length: usize,
    /// What the learn callback and the listener received in the last step.
    pub learned: Vec<Vec<i32>>,
    pub fixed: Vec<i32>,
    pub theory: Option<Theory>,
    pub resolver: Option<Resolver>,
}

pub struct Stopper<'a> {
    pub polls: u64,
    pub stop_at: u64,
    pub is_over_budget: bool,
    last_tick: u64,
    audience: &'a mut Audience,
}

impl<'a> Stopper<'a> {
    pub fn new(audience: &'a mut Audience, stop_at: Option<u64>, before: &Statistics) -> Self {
        let (stop_at, last_tick) = (stop_at.unwrap_or(u64::MAX), before.ticks + BUDGET);
        Self { polls: 0, stop_at, is_over_budget: false, last_tick, audience }
    }
}

impl Host for Stopper<'_> {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        self.polls += 1;
        if self.polls.is_multiple_of(1 << 10) {
            watchdog::note_progress();
        }
        self.is_over_budget |= self.polls > BUDGET || statistics.ticks > self.last_tick;
        // Says stop only once, as a host that clears its flag does.
        self.polls == self.stop_at || self.is_over_budget
    }

    /// A history must go the same way with and without a proof.
    fn should_stop_checking(&mut self, _: &Statistics) -> bool {
        false
    }

    fn max_learned_length(&self) -> usize {
        self.audience.max_learned_length
    }

    fn learned(&mut self, clause: &[i32]) {
        self.audience.learned.push(clause.to_vec());
    }

    fn propagator(&mut self) -> Option<&mut dyn Propagator> {
        Some(self.audience.theory.as_mut()?)
    }

    fn fixed(&mut self, literal: i32, _: &mut Control) {
        self.audience.fixed.push(literal);
        if let Some(stack) = self.audience.theory.as_mut().map(|theory| &mut theory.stack) {
            stack.require(stack.value(literal) != Some(false), || {
                format!("{literal} is fixed while false")
            });
        }
    }

    fn proof_event(&mut self, event: &Event) {
        self.audience.resolver.iter_mut().for_each(|resolver| resolver.follow(event));
    }
}
