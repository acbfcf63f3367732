//! Polls the caller's stop on a schedule of work.

use crate::memory::List;
use crate::net::PredictError;

/// The units of work between polls. A unit is about one cache line touched.
pub const POLL_INTERVAL: usize = 4096;

/// Counts work, and asks whether to stop whenever enough has been done.
pub struct Pace<'a> {
    stop: &'a mut dyn FnMut() -> bool,
    until_poll: usize,
}

impl<'a> Pace<'a> {
    /// The first work spent polls at once.
    pub fn new(stop: &'a mut dyn FnMut() -> bool) -> Self {
        Self { stop, until_poll: 0 }
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> Result<(), PredictError> {
        if work < self.until_poll {
            self.until_poll -= work;
            return Ok(());
        }
        self.poll()
    }

    #[cold]
    pub fn poll(&mut self) -> Result<(), PredictError> {
        self.until_poll = POLL_INTERVAL;
        if (self.stop)() { Err(PredictError::Stopped) } else { Ok(()) }
    }

    /// Visits a clause in pieces, since one clause may hold millions of literals.
    #[inline(always)]
    pub fn in_pieces(
        &mut self,
        clause: &[u32],
        work_a_literal: usize,
        mut visit: impl FnMut(&[u32]),
    ) -> Result<(), PredictError> {
        for piece in clause.chunks(512) {
            self.spend(piece.len() * work_a_literal)?;
            visit(piece);
        }
        self.spend(1)
    }

    /// Grows a list to `len` copies of `item`. Touching fresh pages takes long enough to poll.
    pub fn fill<T: Clone>(
        &mut self,
        list: &mut List<T>,
        len: usize,
        item: T,
    ) -> Result<(), PredictError> {
        let step = POLL_INTERVAL * 16 / size_of::<T>();
        list.clear();
        list.reserve(len);
        while list.len() < len {
            self.poll()?;
            list.resize(len.min(list.len() + step), item.clone());
        }
        Ok(())
    }

    /// A new list of `len` copies of `item`.
    pub fn filled<T: Clone>(&mut self, len: usize, item: T) -> Result<List<T>, PredictError> {
        let mut list = List::new();
        self.fill(&mut list, len, item).map(|()| list)
    }
}
