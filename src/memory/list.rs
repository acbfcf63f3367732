//! The list that the solver is built of.

use std::ops::{Deref, DerefMut};

use super::{account, copying, obtain, pages};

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
        let mut list = Self::new();
        if capacity > 0 {
            list.set_capacity(capacity);
        }
        list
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
        let (needed, capacity) = (self.0.len().saturating_add(additional), self.0.capacity());
        let doubled = needed.max(2 * capacity).max(4);
        let can_double = account::has_room((doubled - capacity).saturating_mul(size_of::<T>()));
        self.set_capacity(if can_double { doubled } else { needed.max(capacity + capacity / 8) });
    }

    /// `capacity` is more than it has.
    #[cold]
    #[inline(never)]
    fn set_capacity(&mut self, capacity: usize) {
        let (before, additional) = (self.bytes(), capacity - self.0.len());
        let wanted = capacity.saturating_mul(size_of::<T>());
        obtain(wanted - before, || pages::enlarge(&mut self.0, additional));
        account::charge(self.bytes() - before);
        pages::prefer_huge(&mut self.0);
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<T>()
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
    pub fn into_vec(mut self) -> Vec<T> {
        account::credit(self.bytes());
        std::mem::take(&mut self.0)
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
        for (index, part) in items.chunks(copying::PART_BYTES / size_of::<T>().max(1)).enumerate() {
            if index > 0 {
                copying::pause();
            }
            list.0.extend_from_slice(part);
        }
        list
    }
}

impl<T> Drop for List<T> {
    #[inline]
    fn drop(&mut self) {
        if self.bytes() > 0 {
            account::credit(self.bytes());
            pages::give_back(&mut self.0);
        }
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
        self.into_vec().into_iter()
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
