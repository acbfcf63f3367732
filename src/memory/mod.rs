//! The one path by which anything grows with the input.
//!
//! Rust aborts when an allocation fails, and a guest in another's process may not. Growth here
//! unwinds with an [`Exhausted`] instead, which the solver catches and turns into an error.

mod pages;

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::ops::{Deref, DerefMut};
use std::sync::Mutex;

use smallvec::{Array, SmallVec};

/// The payload of the unwind that a failed growth starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exhausted {
    /// The allocator refused.
    Memory,
    /// The clauses outgrew the arena's limit.
    Arena,
}

/// Unwinding and reporting allocate a little themselves; this is freed to make room for them.
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
const RESERVE_BYTES: usize = 64 << 10;
/// This much is still enough to unwind.
const LEAST_RESERVE_BYTES: usize = 2 << 10;

thread_local! {
    static GROWTHS_UNTIL_FAILURE: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Sets the process-wide reserve aside, if it is not there already.
pub fn replenish_reserve() {
    // Never waits: a fork may have left the lock held.
    if let Ok(mut reserve) = RESERVE.try_lock() {
        // An unwind leaves a little less in one piece than it was given, so take what there is.
        let mut sizes = (LEAST_RESERVE_BYTES..=RESERVE_BYTES).rev().step_by(512);
        sizes.any(|size| reserve.try_reserve_exact(size).is_ok());
    }
}

/// Frees the reserve, until a later call sets it aside again.
pub(crate) fn release_reserve() {
    if let Ok(mut reserve) = RESERVE.try_lock() {
        *reserve = Vec::new();
    }
}

/// Gives up on the current call, without the message that a panic prints.
#[cold]
pub fn give_up(cause: Exhausted) -> ! {
    release_reserve();
    std::panic::resume_unwind(Box::new(cause))
}

/// For tests: lets this many growths on this thread succeed, and fails the next.
/// Returns what was left of the previous count, which is `None` once it has struck.
#[doc(hidden)]
pub fn fail_growth_after(growths: Option<u64>) -> Option<u64> {
    GROWTHS_UNTIL_FAILURE.replace(growths)
}

/// Runs one `try_reserve` or its like, and gives up if it fails.
#[cold]
#[inline(never)]
pub fn grow<T, E>(attempt: impl FnOnce() -> Result<T, E>) -> T {
    if let Some(left) = GROWTHS_UNTIL_FAILURE.get() {
        GROWTHS_UNTIL_FAILURE.set(left.checked_sub(1));
        if left == 0 {
            give_up(Exhausted::Memory);
        }
    }
    attempt().unwrap_or_else(|_| give_up(Exhausted::Memory))
}

/// Makes room for one more entry, so that the next insertion cannot abort.
#[inline]
pub fn reserve_entry<K: Eq + Hash, V, S: BuildHasher>(map: &mut HashMap<K, V, S>) {
    if map.len() == map.capacity() {
        grow(|| map.try_reserve(1));
    }
}

/// Copies a map through the fallible path.
pub(crate) fn clone_map<K: Eq + Hash + Copy, V: Copy, S: BuildHasher + Default>(
    map: &HashMap<K, V, S>,
) -> HashMap<K, V, S> {
    let mut copy = HashMap::default();
    grow(|| copy.try_reserve(map.len()));
    copy.extend(map);
    copy
}

/// As `Box::new`, after a trial that there is room for it.
pub(crate) fn boxed<T>(value: T) -> Box<T> {
    drop(List::<T>::with_capacity(1));
    Box::new(value)
}

/// Pushes onto a short list through the fallible path.
#[inline]
pub fn push_small<A: Array>(list: &mut SmallVec<A>, item: A::Item) {
    if list.len() == list.capacity() {
        grow(|| list.try_reserve(1));
    }
    list.push(item);
}

/// A `Vec` that can only grow through the fallible path.
#[derive(Debug, PartialEq, Eq)]
pub struct List<T>(Vec<T>);

impl<T> List<T> {
    /// An empty list, which allocates nothing.
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// An empty list with room for exactly `capacity` items.
    pub fn with_capacity(capacity: usize) -> Self {
        let mut items = Vec::new();
        if capacity > 0 {
            grow(|| items.try_reserve_exact(capacity));
            pages::prefer_huge(&mut items);
        }
        Self(items)
    }

    /// Makes room for `additional` more items.
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        if self.0.capacity() - self.0.len() < additional {
            self.enlarge(additional);
        }
    }

    /// As [`Self::reserve`], for items that are about to come.
    pub(crate) fn expect(&mut self, additional: usize) {
        self.reserve(additional);
        pages::map_now(&mut self.0.spare_capacity_mut()[..additional]);
    }

    #[cold]
    #[inline(never)]
    fn enlarge(&mut self, additional: usize) {
        grow(|| self.0.try_reserve(additional));
        pages::prefer_huge(&mut self.0);
    }

    /// Appends an item.
    #[inline]
    pub fn push(&mut self, item: T) {
        if self.0.len() == self.0.capacity() {
            self.enlarge(1);
        }
        self.0.push(item);
    }

    /// Appends an item if there is room without growing, and returns whether there was.
    #[inline(always)]
    pub(crate) fn push_if_room(&mut self, item: T) -> bool {
        let has_room = self.0.len() < self.0.capacity();
        if has_room {
            self.0.push(item);
        }
        has_room
    }

    /// Removes the last item.
    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    /// Removes an item, and puts the last one in its place.
    #[inline]
    pub fn swap_remove(&mut self, index: usize) -> T {
        self.0.swap_remove(index)
    }

    /// Removes every item, and keeps the room.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Keeps the first `len` items.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Keeps the items that `keep` accepts, in order.
    #[inline]
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        self.0.retain(keep);
    }

    /// Grows or shrinks to `len` items, filling with what `fill` returns.
    #[inline]
    pub fn resize_with(&mut self, len: usize, fill: impl FnMut() -> T) {
        self.reserve(len.saturating_sub(self.0.len()));
        self.0.resize_with(len, fill);
    }

    /// How many items fit without growing.
    pub fn capacity(&self) -> usize {
        self.0.capacity()
    }

    /// The items as a plain vector.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<T: Clone> List<T> {
    /// A list of `len` copies of `item`.
    pub fn filled(len: usize, item: T) -> Self {
        let mut list = Self::with_capacity(len);
        list.0.resize(len, item);
        list
    }

    /// Grows or shrinks to `len` items, filling with `item`.
    #[inline]
    pub fn resize(&mut self, len: usize, item: T) {
        self.reserve(len.saturating_sub(self.0.len()));
        self.0.resize(len, item);
    }

    /// Appends copies of `items`.
    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) {
        self.reserve(items.len());
        self.0.extend_from_slice(items);
    }
}

impl<T: PartialEq> List<T> {
    /// Removes items that equal the one before them.
    pub fn dedup(&mut self) {
        self.0.dedup();
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone> Clone for List<T> {
    fn clone(&self) -> Self {
        Self::from(&self[..])
    }
}

impl<T: Clone> From<&[T]> for List<T> {
    fn from(items: &[T]) -> Self {
        let mut list = Self::with_capacity(items.len());
        list.0.extend_from_slice(items);
        list
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for List<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> Extend<T> for List<T> {
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let items = items.into_iter();
        self.reserve(items.size_hint().0);
        items.for_each(|item| self.push(item));
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::new();
        list.extend(items);
        list
    }
}

impl<T> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut List<T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cause_of(work: impl FnOnce() + std::panic::UnwindSafe) -> Option<Exhausted> {
        std::panic::catch_unwind(work).err().map(|payload| *payload.downcast().unwrap())
    }

    #[test]
    fn a_refused_allocation_unwinds() {
        let cause = cause_of(|| List::<u64>::new().reserve(1 << 58));
        assert_eq!(cause, Some(Exhausted::Memory));
    }

    #[test]
    fn a_planted_failure_strikes_once() {
        fail_growth_after(Some(1));
        assert_eq!(cause_of(|| List::new().push(1)), None);
        assert_eq!(cause_of(|| List::new().push(1)), Some(Exhausted::Memory));
        assert_eq!(cause_of(|| List::new().push(1)), None);
    }
}
