//! A list for each literal, all in one pool.
//!
//! A list that outgrows its room moves to the pool's end. The holes that it leaves go when the
//! lists are laid out afresh.

use crate::kernel::clock::{Clock, Stopped};
use crate::kernel::variables::{Lit, Table};
use crate::memory::{Exhausted, List, give_up};

/// One list's part of the pool. Once it is laid out, `len <= room`, and `start + room` lies within
/// the pool.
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

#[derive(Debug, Clone, Default)]
pub struct Lists<T> {
    pub(super) spans: Table<Lit, Span>,
    pub(super) pool: List<T>,
    holes: usize,
}

impl<T: Copy + Default> Lists<T> {
    /// No lists yet. [`Self::lay_out`] adds them, variable by variable.
    pub fn with_room(variables: usize) -> Self {
        Self { spans: Table::with_room(variables), ..Self::default() }
    }

    /// Empty lists for the literals of this many variables.
    pub fn empty(variables: usize, clock: &mut Clock) -> Result<Self, Stopped> {
        Ok(Self { spans: clock.table(variables, Span::default())?, ..Self::default() })
    }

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
    pub fn of(&self, lit: Lit) -> &[T] {
        &self.pool[self.spans[lit].range()]
    }

    #[inline]
    pub fn is_full(&self, lit: Lit) -> bool {
        self.spans[lit].len == self.spans[lit].room
    }

    #[inline]
    pub fn push(&mut self, lit: Lit, item: T) {
        if self.is_full(lit) {
            self.enlarge(lit);
        }
        let span = &mut self.spans[lit];
        self.pool[span.range().end] = item;
        span.len += 1;
    }

    /// Keeps the items of `lit` that `keep` accepts, in order.
    #[inline]
    pub fn retain(&mut self, lit: Lit, mut keep: impl FnMut(T) -> bool) {
        let span = &mut self.spans[lit];
        let list = &mut self.pool[span.range()];
        let mut kept = 0;
        for index in 0..list.len() {
            let item = list[index];
            list[kept] = item;
            kept += usize::from(keep(item));
        }
        span.len = kept as u32;
    }

    /// Puts the last item of `lit` in the place of the latest that `is_wanted`. Returns how many it
    /// has looked at.
    #[inline]
    pub fn remove_latest(&mut self, lit: Lit, is_wanted: impl FnMut(&T) -> bool) -> usize {
        let span = &mut self.spans[lit];
        let list = &mut self.pool[span.range()];
        let Some(place) = list.iter().rposition(is_wanted) else { return list.len() };
        list[place] = list[list.len() - 1];
        span.len -= 1;
        list.len() - place
    }

    /// Removes the last item of `lit`.
    #[inline]
    pub fn pop(&mut self, lit: Lit) -> Option<T> {
        let last = *self.of(lit).last()?;
        self.spans[lit].len -= 1;
        Some(last)
    }

    /// Adds the two lists of the next variable, with this much room.
    #[inline]
    pub fn lay_out(&mut self, rooms: [usize; 2]) {
        let spans = rooms.map(|room| self.claim(room));
        self.spans.push_pair(spans);
    }

    /// Moves a full list to twice the room. This may move the whole pool.
    #[cold]
    #[inline(never)]
    fn enlarge(&mut self, lit: Lit) {
        let old = self.spans[lit];
        let new = Span { len: old.len, ..self.claim((2 * old.room as usize).max(2)) };
        self.pool.copy_within(old.range(), new.start as usize);
        self.spans[lit] = new;
        self.holes += old.room as usize;
    }

    #[inline]
    fn claim(&mut self, room: usize) -> Span {
        let start = self.pool.len();
        if u32::try_from(start + room).is_err() {
            give_up(Exhausted::Arena);
        }
        self.pool.resize(start + room, T::default());
        Span { start: start as u32, len: 0, room: room as u32 }
    }
}
