//! Unit propagation over two watched literals, where most of the time goes.
//!
//! It skips bounds checks, relying on these invariants of the kernel, which debug builds check:
//!
//! 1. Every literal on the trail, in a watch or in a clause is below the size of every table.
//! 2. A watch's clause lies whole within the arena, has three or more literals, and its saved
//!    position lies between 2 and its length.
//! 3. A literal's watches lie within the pool, apart from those of any other literal.
//! 4. The trail has a place for every variable, and holds each at most once.
#![allow(unsafe_code)]

use super::arena::{HEADER, LENGTH, POSITION};
use super::trail::Assigned;
use super::{ClauseRef, Kernel, Key, Lit, Reason, Trail, Value, Watch};

const WATCHES_A_TICK: u64 = 16;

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

/// A slice without bounds checks in release builds, which the compiler can keep in a register.
#[derive(Clone, Copy)]
struct Raw<T> {
    start: *mut T,
    len: usize,
}

impl<T: Copy> Raw<T> {
    #[inline(always)]
    fn of(slice: &mut [T]) -> Self {
        Self { start: slice.as_mut_ptr(), len: slice.len() }
    }

    /// # Safety
    /// `index` is at most the slice's length, and the slice has neither moved nor been borrowed.
    #[inline(always)]
    unsafe fn at(self, index: usize) -> *mut T {
        debug_assert!(index <= self.len);
        // SAFETY: the caller keeps the index within the slice.
        unsafe { self.start.add(index) }
    }

    /// # Safety
    /// As for [`Self::at`], and `index` is below the length.
    #[inline(always)]
    unsafe fn get(self, index: usize) -> T {
        debug_assert!(index < self.len);
        // SAFETY: the caller keeps the index within the slice.
        unsafe { self.at(index).read() }
    }

    /// # Safety
    /// As for [`Self::get`].
    #[inline(always)]
    unsafe fn set(self, index: usize, item: T) {
        debug_assert!(index < self.len);
        // SAFETY: the caller keeps the index within the slice.
        unsafe { self.at(index).write(item) }
    }
}

/// The trail, for the length of one propagation.
struct RawTrail {
    values: Raw<Value>,
    assigned: Raw<Assigned>,
    literals: Raw<Lit>,
    len: usize,
}

impl RawTrail {
    #[inline(always)]
    fn of(trail: &mut Trail) -> Self {
        Self {
            values: Raw::of(&mut trail.values),
            assigned: Raw::of(&mut trail.assigned),
            literals: Raw::of(&mut trail.literals),
            len: trail.len,
        }
    }

    /// # Safety
    /// `lit` is unassigned and within the tables.
    #[inline(always)]
    unsafe fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        let assigned = Assigned { level, position: self.len as u32, reason, marks: 0 };
        // SAFETY: invariants 1 and 4.
        unsafe {
            debug_assert_eq!(self.values.get(lit.index()), Value::Unset);
            self.values.set(lit.index(), Value::True);
            self.values.set((!lit).index(), Value::False);
            self.assigned.set(lit.var().index(), assigned);
            self.literals.set(self.len, lit);
        }
        self.len += 1;
    }
}

/// The first position in `from..to` whose literal is not false.
///
/// # Safety
/// The positions hold literals, which are within `values`.
#[inline(always)]
unsafe fn find_unfalsified(
    words: Raw<Lit>,
    values: Raw<Value>,
    from: usize,
    to: usize,
) -> Option<(usize, Lit, Value)> {
    (from..to).find_map(|position| {
        // SAFETY: the caller's promise.
        let lit = unsafe { words.get(position) };
        // SAFETY: the caller's promise.
        let value = unsafe { values.get(lit.index()) };
        (value != Value::False).then_some((position, lit, value))
    })
}

/// The highest level among the false literals at `positions`.
///
/// # Safety
/// The positions hold literals, which are within `assigned`.
#[cold]
unsafe fn highest_level(
    words: Raw<Lit>,
    assigned: Raw<Assigned>,
    positions: std::ops::Range<usize>,
) -> u32 {
    // SAFETY: the caller's promise.
    let level = |position| unsafe { assigned.get(words.get(position).var().index()).level };
    positions.map(level).max().unwrap_or(0)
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

impl Kernel {
    /// Propagates until nothing is left, a clause is false, or the ticks pass `tick_limit`.
    #[inline]
    pub fn propagate(&mut self, tick_limit: u64) -> Propagation {
        self.propagate_as::<false>(tick_limit, ClauseRef::NONE)
    }

    /// As [`Self::propagate`], as if the clause `ignored` were not there.
    #[inline]
    pub fn propagate_without(&mut self, tick_limit: u64, ignored: ClauseRef) -> Propagation {
        self.propagate_as::<true>(tick_limit, ignored)
    }

    #[inline]
    fn propagate_as<const IGNORES: bool>(
        &mut self,
        tick_limit: u64,
        ignored: ClauseRef,
    ) -> Propagation {
        debug_assert!(self.is_connected());
        debug_assert_eq!(self.watches.spans.len(), self.trail.values.len());
        // SAFETY: the invariants at the top of this file hold between any two calls on a
        // connected kernel.
        unsafe { self.propagate_unchecked::<IGNORES>(tick_limit, ignored) }
    }

    /// # Safety
    /// The invariants at the top of this file hold.
    #[allow(unsafe_op_in_unsafe_fn)]
    unsafe fn propagate_unchecked<const IGNORES: bool>(
        &mut self,
        tick_limit: u64,
        ignored: ClauseRef,
    ) -> Propagation {
        let current_level = self.trail.level();
        let mut trail = RawTrail::of(&mut self.trail);
        let values = trail.values;
        let words = Raw::of(&mut self.arena.words);
        let mut spans = Raw::of(&mut self.watches.spans);
        let mut pool = Raw::of(&mut self.watches.pool);
        let mut propagated = self.trail.propagated;
        let mut ticks = self.statistics.ticks;
        let mut outcome = Propagation::Complete;

        while propagated < trail.len {
            if ticks > tick_limit {
                outcome = Propagation::Paused;
                break;
            }
            let falsified = !trail.literals.get(propagated);
            let level = if propagated < self.trail.ordered_from {
                trail.assigned.get(falsified.var().index()).level
            } else {
                current_level
            };
            propagated += 1;

            let span = spans.get(falsified.index());
            let mut read = span.start as usize;
            let mut write = read;
            let end = read + span.len as usize;
            ticks += 1 + u64::from(span.len).div_ceil(WATCHES_A_TICK);

            while read < end {
                let watch = pool.get(read);
                read += 1;
                pool.set(write, watch);
                write += 1;
                let blocker_value = values.get(watch.blocker.index());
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
                let other_value = values.get(other.index());
                if other_value == Value::True {
                    pool.set(write - 1, Watch::long(other, clause));
                    continue;
                }

                // Resuming where the last search ended keeps long clauses linear (Gent, 2013).
                let last = first + words.get(header + LENGTH).0 as usize;
                let resume = first + words.get(header + POSITION).0 as usize;
                let found = find_unfalsified(words, values, resume, last)
                    .or_else(|| find_unfalsified(words, values, first + 2, resume));
                if let Some((position, replacement, _)) = found {
                    words.set(header + POSITION, Lit((position - first) as u32));
                    words.set(first, other);
                    words.set(first + 1, replacement);
                    words.set(position, falsified);
                    write -= 1;
                    ticks += 1;

                    let mut target = spans.get(replacement.index());
                    if target.len == target.room {
                        self.watches.enlarge(replacement);
                        spans = Raw::of(&mut self.watches.spans);
                        pool = Raw::of(&mut self.watches.pool);
                        target = spans.get(replacement.index());
                    }
                    pool.set((target.start + target.len) as usize, Watch::long(other, clause));
                    (*spans.at(replacement.index())).len = target.len + 1;
                } else if IGNORES && clause == ignored {
                } else if other_value == Value::Unset {
                    let mut implied_level = level;
                    if level < current_level {
                        let rest = highest_level(words, trail.assigned, first + 2..last);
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
                self.trail.ordered_from = trail.len;
            }
            if let Propagation::Conflict(_) = outcome {
                std::ptr::copy(pool.at(read), pool.at(write), end - read);
                (*spans.at(falsified.index())).len = span.len - (read - write) as u32;
                break;
            }
            (*spans.at(falsified.index())).len = span.len - (read - write) as u32;
        }

        self.statistics.propagations += (propagated - self.trail.propagated) as u64;
        self.statistics.ticks = ticks;
        self.trail.propagated = propagated;
        self.trail.len = trail.len;
        outcome
    }
}
