//! The clauses that wait to be sent to the other members of a team.

use std::mem::take;

use crate::kernel::exchange::{Head, Packet};
use crate::kernel::variables::{Lit, Numbering, StableLit};
use crate::memory::List;

/// The bar moves by about this much with each learned clause.
const BAR_STEP: f32 = 1.0 / 64.0;
const FIRST_BAR: f32 = 3.0;
/// A clause with this many more literals counts as one of the next glue.
const LITERALS_A_GLUE: f32 = 32.0;

#[derive(Debug, Clone)]
pub struct Outbox {
    /// Each of them gets a copy of its own in the proof, which it alone deletes.
    pub(super) receivers: usize,
    heads: List<Head>,
    /// The literals of those clauses: first the ones that have been given their stable numbers.
    literals: List<StableLit>,
    dense: List<Lit>,
    /// The user's clauses that the workers have yet to get, each closed by [`StableLit::END`].
    given: List<StableLit>,
    /// The most literals of either kind.
    room: usize,
    /// The share of the learned clauses to send, and the glue that lets about so many pass.
    rate: f32,
    bar: f32,
}

impl Outbox {
    pub fn new(receivers: usize) -> Self {
        let (heads, literals, dense, given) = Default::default();
        Self { receivers, heads, literals, dense, given, room: 0, rate: 0.0, bar: FIRST_BAR }
    }

    /// `rate` is for one receiver. What each gets from all grows with the root of their number.
    pub fn configure(&mut self, rate: f64, room: usize) {
        (self.rate, self.room) = (rate as f32 / (self.receivers as f32).sqrt(), room);
    }

    /// Whether a clause from a conflict is among the best.
    #[inline]
    pub(super) fn is_worth(&mut self, length: usize, glue: u32) -> bool {
        let is_worth = self.is_under_bar(length, glue);
        self.bar = (self.bar + BAR_STEP * (self.rate - f32::from(is_worth))).max(0.0);
        is_worth
    }

    #[inline]
    pub(super) fn is_under_bar(&self, length: usize, glue: u32) -> bool {
        length <= 2 || glue as f32 + length as f32 / LITERALS_A_GLUE <= self.bar
    }

    pub(super) fn is_full(&self) -> bool {
        self.literals.len() + self.dense.len() > self.room
    }

    pub(super) fn push(&mut self, clause: &[Lit], glue: u32) {
        self.dense.extend_from_slice(clause);
        self.heads.push(Head { length: clause.len() as u32, glue });
    }

    /// Call it before any dense number changes.
    pub(super) fn seal(&mut self, numbering: &Numbering) {
        self.literals.extend(self.dense.iter().map(|&lit| numbering.stable(lit)));
        self.dense.clear();
    }

    pub(super) fn take_packet(&mut self, numbering: &Numbering, steps: Vec<i32>) -> Packet {
        self.seal(numbering);
        let (heads, literals) = (take(&mut self.heads), take(&mut self.literals));
        Packet { heads: heads.into_vec(), literals: literals.into_vec(), steps }
    }

    /// Returns whether there was room for it.
    pub(super) fn push_given(&mut self, clause: &[StableLit]) -> bool {
        let has_room = !self.has_overflowed();
        if has_room {
            self.given.extend(clause.iter().copied().chain([StableLit::END]));
        }
        has_room
    }

    /// Whether clauses of the user may be missing, so that the workers are of no more use.
    #[inline]
    pub fn has_overflowed(&self) -> bool {
        self.given.len() > self.room
    }

    pub fn take_given(&mut self) -> Vec<StableLit> {
        take(&mut self.given).into_vec()
    }
}
