//! Unit propagation over two watched literals, where most of the time goes.
//!
//! It skips bounds checks. That rests on the invariants of [`Clauses`] and [`Assignment`], which no
//! caller can break, and on one check that both cover the same variables.
#![allow(unsafe_code)]

use super::arena::{HEADER, LENGTH, POSITION};
use super::watches::Watch;
use super::{Clauses, Stage};
use crate::Statistics;
use crate::kernel::assignment::{Assignment, ClauseRef, Raw, RawTrail, Reason};
use crate::kernel::clock::{Clock, Stopped};
use crate::kernel::variables::{Key, Lit, Value};

const WATCHES_A_TICK: u64 = 16;
/// The blocker of a watch that has yet to leave the list being visited. No visit meets one.
const STRANDED: Lit = Lit(u32::MAX);

/// A clause whose literals are all false.
#[derive(Debug, Clone, Copy)]
pub enum Conflict {
    Binary([Lit; 2]),
    Long(ClauseRef),
}

/// How a propagation ended.
#[derive(Debug, Clone, Copy)]
pub enum Propagation {
    Complete,
    Conflict(Conflict),
    /// The tick limit came first. Calling again goes on as if it had not.
    Paused,
}

/// The first place from `from` up to `to` whose literal is not false.
///
/// # Safety
/// The places hold literals, which are within the trail's tables.
#[inline(always)]
unsafe fn find_unfalsified(trail: &RawTrail, mut from: *mut Lit, to: *mut Lit) -> Option<*mut Lit> {
    while from != to {
        // SAFETY: the caller's promise.
        unsafe {
            if trail.value(*from) != Value::False {
                return Some(from);
            }
            from = from.add(1);
        }
    }
    None
}

/// The highest level among the false literals from `from` up to `to`.
///
/// # Safety
/// The places hold literals, which are within the trail's tables.
#[inline(always)]
unsafe fn highest_level(trail: &RawTrail, from: *const Lit, to: *const Lit) -> u32 {
    // SAFETY: the caller's promise.
    unsafe {
        let literals = std::slice::from_raw_parts(from, to.offset_from_unsigned(from));
        literals.iter().map(|&lit| trail.level_of(lit)).max().unwrap_or(0)
    }
}

#[inline(always)]
fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch accesses nothing.
    unsafe {
        std::arch::x86_64::_mm_prefetch(address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

impl Clauses {
    /// Propagates to the end, or to a conflict.
    #[inline]
    pub fn propagate(
        &mut self,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<Option<Conflict>, Stopped> {
        self.propagate_polling::<false>(assignment, ClauseRef::NONE, clock)
    }

    /// As [`Self::propagate`], as if the clause `ignored` were not there.
    #[inline]
    pub fn propagate_without(
        &mut self,
        assignment: &mut Assignment,
        ignored: ClauseRef,
        clock: &mut Clock,
    ) -> Result<Option<Conflict>, Stopped> {
        self.propagate_polling::<true>(assignment, ignored, clock)
    }

    /// Propagates at the root, and refutes the formula on a conflict. Returns whether it stands.
    pub fn propagate_units(
        &mut self,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        debug_assert_eq!(assignment.level(), 0);
        if !self.refuted && self.propagate(assignment, clock)?.is_some() {
            self.refute();
        }
        self.settle_units(assignment, clock)?;
        Ok(!self.refuted)
    }

    /// Propagates with no poll, until nothing is left, a clause is false, or the ticks pass the limit.
    #[inline]
    pub fn propagate_until(
        &mut self,
        assignment: &mut Assignment,
        statistics: &mut Statistics,
        tick_limit: u64,
    ) -> Propagation {
        self.visit_watches::<false>(assignment, ClauseRef::NONE, statistics, tick_limit)
    }

    #[inline]
    fn propagate_polling<const IGNORES: bool>(
        &mut self,
        assignment: &mut Assignment,
        ignored: ClauseRef,
        clock: &mut Clock,
    ) -> Result<Option<Conflict>, Stopped> {
        loop {
            let next_poll = clock.next_poll();
            match self.visit_watches::<IGNORES>(assignment, ignored, clock.statistics, next_poll) {
                Propagation::Complete => return Ok(None),
                Propagation::Conflict(conflict) => return Ok(Some(conflict)),
                Propagation::Paused => clock.poll()?,
            }
        }
    }

    fn visit_watches<const IGNORES: bool>(
        &mut self,
        assignment: &mut Assignment,
        ignored: ClauseRef,
        statistics: &mut Statistics,
        tick_limit: u64,
    ) -> Propagation {
        let mut trail = RawTrail::of(assignment);
        assert!(
            self.stage == Stage::Connected && self.watches.spans.len() == trail.literal_count(),
            "only a connected formula is propagated, under an assignment of its own variables"
        );
        // SAFETY: just checked.
        let outcome = unsafe {
            self.visit_unchecked::<IGNORES>(&mut trail, ignored, &mut statistics.ticks, tick_limit)
        };
        statistics.propagations += trail.finish() as u64;
        outcome
    }

    /// Moves on the watches of `lit` that found their new list full.
    #[cold]
    #[inline(never)]
    fn move_stranded(&mut self, lit: Lit) {
        for index in 0..self.watches.of(lit).len() {
            let watch = self.watches.of(lit)[index];
            if let Some(clause) = watch.clause().filter(|_| watch.blocker == STRANDED) {
                let literals = self.arena.literals(clause);
                self.watches.push(literals[1], Watch::long(literals[0], clause));
            }
        }
        self.watches.retain(lit, |watch| watch.blocker != STRANDED);
    }

    /// # Safety
    /// The formula is connected, and has the trail's variables.
    #[allow(unsafe_op_in_unsafe_fn)]
    #[inline(always)]
    unsafe fn visit_unchecked<const IGNORES: bool>(
        &mut self,
        trail: &mut RawTrail,
        ignored: ClauseRef,
        all_ticks: &mut u64,
        tick_limit: u64,
    ) -> Propagation {
        let current_level = trail.level();
        let mut words = Raw::of(&mut self.arena.words);
        let mut spans = Raw::of(&mut self.watches.spans);
        let mut pool = Raw::of(&mut self.watches.pool);
        let mut ticks = *all_ticks;
        let mut outcome = Propagation::Complete;

        while !trail.is_propagated() {
            if ticks > tick_limit {
                outcome = Propagation::Paused;
                break;
            }
            let (lit, level) = trail.advance();
            let falsified = !lit;

            let span = spans.get(falsified.index());
            let mut read = pool.at(span.start as usize);
            let mut write = read;
            let end = pool.at(span.start as usize + span.len as usize);
            ticks += 1 + u64::from(span.len).div_ceil(WATCHES_A_TICK);

            let mut has_stranded = false;

            while read != end {
                let watch = read.read();
                std::ptr::copy(read, write, 1);
                (read, write) = (read.add(1), write.add(1));
                let blocker_value = trail.value(watch.blocker);
                if blocker_value == Value::True {
                    continue;
                }
                let Some(clause) = watch.clause() else {
                    if blocker_value == Value::False {
                        outcome =
                            Propagation::Conflict(Conflict::Binary([falsified, watch.blocker]));
                        break;
                    }
                    trail.assign(watch.blocker, level, Reason::binary(falsified));
                    prefetch(pool.at(spans.get((!watch.blocker).index()).start as usize));
                    ticks += 1;
                    continue;
                };

                ticks += 1;
                let header = clause.0 as usize;
                let first = header + HEADER;
                let other = Lit(words.get(first).0 ^ words.get(first + 1).0 ^ falsified.0);
                let other_value = trail.value(other);
                if other_value == Value::True {
                    (*write.sub(1)).blocker = other;
                    continue;
                }

                // Resuming where the last search ended keeps long clauses linear (Gent, 2013).
                let last = words.at(first + words.get(header + LENGTH).0 as usize);
                let resume = words.at(first + words.get(header + POSITION).0 as usize);
                let found = find_unfalsified(trail, resume, last)
                    .or_else(|| find_unfalsified(trail, words.at(first + 2), resume));
                if let Some(place) = found {
                    let replacement = place.replace(falsified);
                    let position = place.offset_from_unsigned(words.at(first));
                    words.set(header + POSITION, Lit(position as u32));
                    words.set(first, other);
                    words.set(first + 1, replacement);
                    ticks += 1;

                    let target = &mut *spans.at(replacement.index());
                    if target.len == target.room {
                        // A call to make room would cost this loop its registers.
                        (*write.sub(1)).blocker = STRANDED;
                        has_stranded = true;
                    } else {
                        pool.set((target.start + target.len) as usize, Watch::long(other, clause));
                        target.len += 1;
                        write = write.sub(1);
                    }
                } else if IGNORES && clause == ignored {
                } else if other_value == Value::Unset {
                    let mut implied_level = level;
                    if level < current_level {
                        let rest = highest_level(trail, words.at(first + 2), last);
                        implied_level = level.max(rest);
                    }
                    trail.assign(other, implied_level, Reason::long(clause));
                    prefetch(pool.at(spans.get((!other).index()).start as usize));
                    ticks += 1;
                } else {
                    outcome = Propagation::Conflict(Conflict::Long(clause));
                    break;
                }
            }

            if level < current_level {
                trail.note_disorder();
            }
            (*spans.at(falsified.index())).len -= read.offset_from_unsigned(write) as u32;
            if let Propagation::Conflict(_) = outcome {
                std::ptr::copy(read, write, end.offset_from_unsigned(read));
                if has_stranded {
                    self.move_stranded(falsified);
                }
                break;
            }
            if has_stranded {
                self.move_stranded(falsified);
                words = Raw::of(&mut self.arena.words);
                spans = Raw::of(&mut self.watches.spans);
                pool = Raw::of(&mut self.watches.pool);
            }
        }

        *all_ticks = ticks;
        outcome
    }
}
