//! The focused mode's order: variables move to the front (Biere and Fröhlich, SAT 2015).

use super::weights::TIER_BITS;
use crate::kernel::assignment::Assignment;
use crate::kernel::variables::{Renumbering, Table, Var};
use crate::memory::List;

const NONE: Var = Var(u32::MAX);
/// What a tier and a stamp leave of a word.
const VARIABLE_BITS: u32 = u32::BITS - TIER_BITS;
const _: () = assert!(Var::LIMIT <= 1 << VARIABLE_BITS);

#[derive(Debug, Clone, Copy)]
struct Link {
    older: Var,
    newer: Var,
}

/// All variables in a list, by when they were last bumped.
#[derive(Debug, Clone)]
pub struct Queue {
    links: Table<Var, Link>,
    /// Rise from the oldest variable to the newest.
    stamps: Table<Var, u32>,
    oldest: Var,
    newest: Var,
    next_stamp: u32,
    /// Every variable newer than this one is assigned.
    cursor: Var,
    cursor_stamp: u32,
    sorted: List<u64>,
}

impl Default for Queue {
    fn default() -> Self {
        Self {
            links: Table::default(),
            stamps: Table::default(),
            oldest: NONE,
            newest: NONE,
            next_stamp: 1,
            cursor: NONE,
            cursor_stamp: 0,
            sorted: List::new(),
        }
    }
}

impl Queue {
    pub fn expect(&mut self, count: usize) {
        self.links.expect(count);
        self.stamps.expect(count);
    }

    /// Adds variables at the front, up to `count` in all.
    pub fn grow(&mut self, count: usize) {
        let known = self.links.len();
        self.links.resize(count, Link { older: NONE, newer: NONE });
        self.stamps.resize(count, 0);
        for var in Var::all(count).skip(known) {
            self.append(var);
        }
        self.rewind();
    }

    #[inline]
    pub fn stamp(&self, var: Var) -> u32 {
        self.stamps[var]
    }

    /// All variables, from the front.
    pub fn newest_first(&self) -> impl Iterator<Item = Var> {
        let real = |var: Var| (var != NONE).then_some(var);
        std::iter::successors(real(self.newest), move |&var| real(self.links[var].older))
    }

    /// Makes the next search start at the front.
    pub fn rewind(&mut self) {
        if self.newest != NONE {
            self.point_at(self.newest);
        }
    }

    #[inline]
    pub fn note_unassigned(&mut self, var: Var) {
        let stamp = self.stamps[var];
        if stamp > self.cursor_stamp {
            (self.cursor, self.cursor_stamp) = (var, stamp);
        }
    }

    /// Moves the cursor past up to `most` assigned variables. Returns whether that was all.
    #[inline]
    pub fn skip_assigned(&mut self, assignment: &Assignment, most: usize) -> bool {
        let mut var = self.cursor;
        if var == NONE {
            return true;
        }
        let mut left = most;
        while left > 0 && !assignment.is_unset(var) && var != self.oldest {
            (var, left) = (self.links[var].older, left - 1);
        }
        self.point_at(var);
        left > 0
    }

    /// The newest unassigned variable.
    #[inline]
    pub fn first_unassigned(&mut self, assignment: &Assignment) -> Option<Var> {
        let mut var = self.cursor;
        while var != NONE && !assignment.is_unset(var) {
            var = self.links[var].older;
        }
        let found = (var != NONE).then_some(var);
        self.point_at(found.or((self.oldest != NONE).then_some(self.oldest))?);
        found
    }

    /// Moves assigned variables to the front, the highest tier foremost. Those of one tier keep
    /// their order.
    #[inline]
    pub fn bump_assigned(&mut self, bumped: &[Var], tier: impl Fn(Var) -> u32) {
        let mut sorted = std::mem::take(&mut self.sorted);
        sorted.clear();
        sorted.extend(bumped.iter().map(|&var| {
            let rank = u64::from(tier(var)) << u32::BITS | u64::from(self.stamps[var]);
            rank << VARIABLE_BITS | u64::from(var.0)
        }));
        sorted.sort_unstable();
        for &key in &sorted {
            self.move_to_front(Var(key as u32 % (1 << VARIABLE_BITS)));
        }
        self.sorted = sorted;
    }

    /// After moving an unassigned variable, call [`Self::rewind`].
    #[inline]
    pub fn move_to_front(&mut self, var: Var) {
        let newer = self.links[var].newer;
        if newer == NONE {
            return;
        }
        if var == self.cursor {
            self.point_at(newer);
        }
        self.remove(var);
        self.append(var);
    }

    /// Moves these variables behind all others. It visits every variable.
    pub fn move_to_back(&mut self, variables: impl Iterator<Item = Var>) {
        for var in variables {
            if var != self.oldest {
                self.remove(var);
                self.links[var] = Link { older: NONE, newer: self.oldest };
                self.links[self.oldest].older = var;
                self.oldest = var;
            }
        }
        self.restamp(1);
    }

    /// Takes a variable out of the list, and leaves the cursor where it is.
    #[inline]
    pub fn remove(&mut self, var: Var) {
        let Link { older, newer } = self.links[var];
        *(if newer == NONE { &mut self.newest } else { &mut self.links[newer].older }) = older;
        *(if older == NONE { &mut self.oldest } else { &mut self.links[older].newer }) = newer;
    }

    #[inline]
    pub fn move_variable(&mut self, old: Var, new: Var, renumbering: &Renumbering) {
        let Link { older, newer } = self.links[old];
        let [older, newer] = [older, newer].map(|var| renumbered(var, renumbering));
        self.links[new] = Link { older, newer };
        self.stamps[new] = self.stamps[old];
    }

    pub fn finish_renumbering(&mut self, renumbering: &Renumbering) {
        self.links.truncate(renumbering.kept());
        self.stamps.truncate(renumbering.kept());
        self.oldest = renumbered(self.oldest, renumbering);
        self.newest = renumbered(self.newest, renumbering);
        (self.cursor, self.cursor_stamp) = (NONE, 0);
        self.rewind();
    }

    #[inline]
    fn point_at(&mut self, var: Var) {
        (self.cursor, self.cursor_stamp) = (var, self.stamps[var]);
    }

    #[inline]
    fn append(&mut self, var: Var) {
        self.links[var] = Link { older: self.newest, newer: NONE };
        if self.newest == NONE {
            self.oldest = var;
        } else {
            self.links[self.newest].newer = var;
        }
        self.newest = var;
        self.stamps[var] = self.next_stamp;
        self.next_stamp += 1;
        if self.next_stamp == u32::MAX {
            self.restamp(1);
        }
    }

    /// Numbers the variables again, from `first`.
    #[cold]
    pub fn restamp(&mut self, first: u32) {
        self.next_stamp = first;
        let mut var = self.oldest;
        while var != NONE {
            self.stamps[var] = self.next_stamp;
            self.next_stamp += 1;
            var = self.links[var].newer;
        }
        self.rewind();
    }
}

fn renumbered(var: Var, renumbering: &Renumbering) -> Var {
    if var == NONE { NONE } else { renumbering.get(var).unwrap_or(NONE) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_survives_the_stamps_wrapping() {
        let (mut queue, mut assignment) = (Queue::default(), Assignment::default());
        queue.grow(8);
        assignment.grow(8);
        queue.restamp(u32::MAX - 10);
        let mut expected: Vec<Var> = Var::all(8).collect();
        for var in [3, 1, 6, 3, 0, 7, 2].map(Var) {
            queue.move_to_front(var);
            expected.retain(|&other| other != var);
            expected.push(var);
        }
        assert!(expected.windows(2).all(|pair| queue.stamp(pair[0]) < queue.stamp(pair[1])));
        queue.rewind();
        while let Some(var) = queue.first_unassigned(&assignment) {
            assert_eq!(Some(var), expected.pop());
            assignment.decide(var.positive());
        }
        assert!(expected.is_empty());
    }
}
