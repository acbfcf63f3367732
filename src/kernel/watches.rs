//! The watch lists of all literals, in one pool.
//!
//! A list that outgrows its room moves to the pool's end. The holes that it leaves go when the
//! watches are rebuilt.

use super::{ClauseRef, Lit, Table};
use crate::memory::{Exhausted, List, give_up};

/// A binary clause, or a longer one with a literal whose truth saves the visit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct Watch {
    /// For a binary clause, its other literal.
    pub blocker: Lit,
    clause: u32,
}

impl Watch {
    const IRREDUNDANT_BINARY: u32 = 1 << 31;
    const REDUNDANT_BINARY: u32 = Self::IRREDUNDANT_BINARY + 1;
    const UNUSED: Self = Self { blocker: Lit(0), clause: 0 };

    #[inline]
    pub fn binary(other: Lit, redundant: bool) -> Self {
        Self { blocker: other, clause: Self::IRREDUNDANT_BINARY + u32::from(redundant) }
    }

    #[inline]
    pub fn long(blocker: Lit, clause: ClauseRef) -> Self {
        Self { blocker, clause: clause.0 }
    }

    #[inline]
    pub fn is_binary(self) -> bool {
        self.clause >= Self::IRREDUNDANT_BINARY
    }

    #[inline]
    pub fn is_redundant_binary(self) -> bool {
        self.clause == Self::REDUNDANT_BINARY
    }

    /// The clause, unless it is binary.
    #[inline]
    pub fn clause(self) -> Option<ClauseRef> {
        (!self.is_binary()).then_some(ClauseRef(self.clause))
    }
}

/// One list's part of the pool. Always `len <= room`, and `start + room` lies within the pool.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Span {
    pub start: u32,
    pub len: u32,
    pub room: u32,
}

impl Span {
    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

/// For each literal, the clauses to visit when it becomes false.
#[derive(Debug, Default)]
pub struct Watches {
    pub(super) spans: Table<Lit, Span>,
    pub(super) pool: List<Watch>,
    holes: usize,
}

/// The pool as it was before a rebuild, with the lists that have yet to leave it.
#[derive(Debug)]
pub(super) struct OldPool(List<Watch>);

impl Watches {
    pub fn resize(&mut self, variables: usize) {
        self.spans.resize(variables, Span::default());
    }

    /// The pool's length, holes included.
    pub fn size(&self) -> usize {
        self.pool.len()
    }

    pub fn is_fragmented(&self) -> bool {
        self.holes > 1024 + self.pool.len() / 3
    }

    #[inline]
    pub fn of(&self, lit: Lit) -> &[Watch] {
        &self.pool[self.spans[lit].range()]
    }

    #[inline]
    pub fn push(&mut self, lit: Lit, watch: Watch) {
        if self.spans[lit].len == self.spans[lit].room {
            self.enlarge(lit);
        }
        let span = &mut self.spans[lit];
        self.pool[span.range().end] = watch;
        span.len += 1;
    }

    /// Watches a long clause by its first two literals.
    #[inline]
    pub fn attach(&mut self, clause: ClauseRef, literals: &[Lit]) {
        self.push(literals[0], Watch::long(literals[1], clause));
        self.push(literals[1], Watch::long(literals[0], clause));
    }

    pub fn attach_binary(&mut self, [first, second]: [Lit; 2], redundant: bool) {
        self.push(first, Watch::binary(second, redundant));
        self.push(second, Watch::binary(first, redundant));
    }

    /// Keeps the watches of `lit` that `keep` accepts, in order.
    #[inline]
    pub fn retain(&mut self, lit: Lit, mut keep: impl FnMut(Watch) -> bool) {
        let span = &mut self.spans[lit];
        let list = &mut self.pool[span.range()];
        let mut kept = 0;
        for index in 0..list.len() {
            let watch = list[index];
            list[kept] = watch;
            kept += usize::from(keep(watch));
        }
        span.len = kept as u32;
    }

    /// Removes the watch that `lit` has on `clause`.
    pub fn detach(&mut self, lit: Lit, clause: ClauseRef) {
        self.retain(lit, |watch| watch.clause() != Some(clause));
    }

    /// Moves a full list to twice the room. This may move the whole pool.
    #[cold]
    #[inline(never)]
    pub(super) fn enlarge(&mut self, lit: Lit) {
        let old = self.spans[lit];
        let new = Span { len: old.len, ..self.claim((2 * old.room as usize).max(2)) };
        self.pool.copy_within(old.range(), new.start as usize);
        self.spans[lit] = new;
        self.holes += old.room as usize;
    }

    fn claim(&mut self, room: usize) -> Span {
        let start = self.pool.len();
        if u32::try_from(start + room).is_err() {
            give_up(Exhausted::Arena);
        }
        self.pool.resize(start + room, Watch::UNUSED);
        Span { start: start as u32, len: 0, room: room as u32 }
    }

    /// Starts on a new pool. No list may be used before [`Self::migrate`] has moved it there.
    pub(super) fn start_new_pool(&mut self) -> OldPool {
        let room = self.pool.len() - std::mem::take(&mut self.holes);
        OldPool(std::mem::replace(&mut self.pool, List::with_capacity(room)))
    }

    /// Moves the watches that `keep` accepts to the new pool, with room for `expected` more.
    /// Returns how many it looked at.
    pub(super) fn migrate(
        &mut self,
        lit: Lit,
        old: &OldPool,
        expected: usize,
        mut keep: impl FnMut(Watch) -> bool,
    ) -> usize {
        let watches = &old.0[self.spans[lit].range()];
        let start = self.pool.len();
        self.pool.extend(watches.iter().copied().filter(|&watch| keep(watch)));
        let len = self.pool.len() - start;
        let spare = self.claim(expected + expected / 2 + usize::from(len + expected > 0));
        let len = len as u32;
        self.spans[lit] = Span { start: start as u32, len, room: len + spare.room };
        watches.len()
    }
}
