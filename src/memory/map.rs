//! A hash map that grows as a [`List`](super::List) does.

use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::Deref;

use rustc_hash::FxHashMap;

use super::{account, obtain};

/// It reads as a `HashMap`, and can only grow through the fallible path.
#[derive(Debug)]
pub struct Map<K, V> {
    entries: FxHashMap<K, V>,
    charged: usize,
}

impl<K: Eq + Hash, V> Map<K, V> {
    /// Makes room for `additional` more entries.
    #[inline]
    pub fn reserve(&mut self, additional: usize) {
        if self.entries.capacity() - self.entries.len() < additional {
            self.enlarge(additional);
        }
    }

    #[cold]
    #[inline(never)]
    fn enlarge(&mut self, additional: usize) {
        // A table has a power of two of places, with a tag each, and an eighth of them stays free.
        let bytes =
            |count: usize| (count + count / 7).next_power_of_two() * (size_of::<(K, V)>() + 1);
        let expected = bytes(self.entries.len() + additional).saturating_sub(self.charged);
        obtain(expected, || self.entries.try_reserve(additional));
        account::credit(self.charged);
        self.charged = bytes(self.entries.capacity());
        account::charge(self.charged);
    }

    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.reserve(1);
        self.entries.insert(key, value)
    }

    #[inline]
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        self.reserve(1);
        self.entries.entry(key)
    }

    #[inline]
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        self.entries.get_mut(key)
    }

    #[inline]
    pub fn remove(&mut self, key: &K) -> Option<V> {
        self.entries.remove(key)
    }

    pub fn retain(&mut self, keep: impl FnMut(&K, &mut V) -> bool) {
        self.entries.retain(keep);
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), charged: 0 }
    }
}

impl<K: Eq + Hash + Copy, V: Copy> Clone for Map<K, V> {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.reserve(self.len());
        copy.entries.extend(&self.entries);
        copy
    }
}

impl<K, V> Deref for Map<K, V> {
    type Target = FxHashMap<K, V>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}

impl<K, V> Drop for Map<K, V> {
    #[inline]
    fn drop(&mut self) {
        if self.charged > 0 {
            account::credit(self.charged);
        }
    }
}
