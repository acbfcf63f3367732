//! The assignment without bounds checks, for the length of one propagation.
#![allow(unsafe_code)]

use super::{Assigned, Assignment, Reason};
use crate::kernel::variables::{Key, Lit, Value};

/// A slice without bounds checks in release builds, which the compiler can keep in a register.
#[derive(Clone, Copy)]
pub struct Raw<T> {
    start: *mut T,
    len: usize,
}

impl<T: Copy> Raw<T> {
    #[inline(always)]
    pub fn of(slice: &mut [T]) -> Self {
        Self { start: slice.as_mut_ptr(), len: slice.len() }
    }

    /// # Safety
    /// `index` is at most the slice's length, and the slice has neither moved nor been borrowed.
    #[inline(always)]
    pub unsafe fn at(self, index: usize) -> *mut T {
        debug_assert!(index <= self.len);
        // SAFETY: the caller keeps the index within the slice.
        unsafe { self.start.add(index) }
    }

    /// # Safety
    /// As for [`Self::at`], and `index` is below the length.
    #[inline(always)]
    pub unsafe fn get(self, index: usize) -> T {
        debug_assert!(index < self.len);
        // SAFETY: the caller keeps the index within the slice.
        unsafe { self.at(index).read() }
    }

    /// # Safety
    /// As for [`Self::get`].
    #[inline(always)]
    pub unsafe fn set(self, index: usize, item: T) {
        debug_assert!(index < self.len);
        // SAFETY: the caller keeps the index within the slice.
        unsafe { self.at(index).write(item) }
    }
}

/// Nothing that it assigns counts until [`Self::finish`].
pub struct RawTrail<'a> {
    values: Raw<Value>,
    assigned: Raw<Assigned>,
    literals: Raw<Lit>,
    len: usize,
    propagated: usize,
    level: u32,
    owner: &'a mut Assignment,
}

impl<'a> RawTrail<'a> {
    #[inline(always)]
    pub fn of(owner: &'a mut Assignment) -> Self {
        Self {
            values: Raw::of(&mut owner.values),
            assigned: Raw::of(&mut owner.assigned),
            literals: Raw::of(&mut owner.literals),
            len: owner.len,
            propagated: owner.propagated,
            level: owner.level(),
            owner,
        }
    }

    /// How many literals its tables cover.
    #[inline(always)]
    pub fn literal_count(&self) -> usize {
        self.values.len
    }

    #[inline(always)]
    pub fn level(&self) -> u32 {
        self.level
    }

    #[inline(always)]
    pub fn is_propagated(&self) -> bool {
        self.propagated >= self.len
    }

    /// The next literal to propagate, and its level.
    ///
    /// # Safety
    /// The trail is not propagated.
    #[inline(always)]
    pub unsafe fn advance(&mut self) -> (Lit, u32) {
        // SAFETY: the position is on the trail, whose literals are within the tables.
        unsafe {
            let lit = self.literals.get(self.propagated);
            let is_ordered = self.propagated >= self.owner.ordered_from;
            self.propagated += 1;
            (lit, if is_ordered { self.level } else { self.level_of(lit) })
        }
    }

    /// # Safety
    /// `lit` is within the tables.
    #[inline(always)]
    pub unsafe fn value(&self, lit: Lit) -> Value {
        // SAFETY: the caller's promise.
        unsafe { self.values.get(lit.index()) }
    }

    /// # Safety
    /// `lit` is within the tables.
    #[inline(always)]
    pub unsafe fn level_of(&self, lit: Lit) -> u32 {
        // SAFETY: the caller's promise.
        unsafe { self.assigned.get(lit.var().index()).level }
    }

    /// # Safety
    /// `lit` is unassigned and within the tables.
    #[inline(always)]
    pub unsafe fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        let assigned = Assigned { level, position: self.len as u32, reason, marks: 0 };
        // SAFETY: the caller's promise. An unassigned variable leaves a place on the trail free.
        unsafe {
            debug_assert_eq!(self.value(lit), Value::Unset);
            self.values.set(lit.index(), Value::True);
            self.values.set((!lit).index(), Value::False);
            self.assigned.set(lit.var().index(), assigned);
            self.literals.set(self.len, lit);
        }
        self.len += 1;
    }

    /// Notes that any literal so far may stand above the level that it belongs to.
    #[inline(always)]
    pub fn note_disorder(&mut self) {
        self.owner.ordered_from = self.len;
    }

    /// Returns how many literals were propagated.
    #[inline(always)]
    pub fn finish(self) -> usize {
        self.owner.len = self.len;
        self.propagated - std::mem::replace(&mut self.owner.propagated, self.propagated)
    }
}
