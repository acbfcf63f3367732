//! Tables indexed by dense variables or literals.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use super::literal::{Lit, Var};
use crate::memory::List;

/// What a [`Table`] is indexed by.
pub trait Key: Copy {
    /// How many entries a variable has.
    const PER_VARIABLE: usize;

    fn index(self) -> usize;
}

impl Key for Var {
    const PER_VARIABLE: usize = 1;

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Key for Lit {
    const PER_VARIABLE: usize = 2;

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// Room for a few more variables. Moving every table for the first of them would keep a stop
/// waiting.
pub fn with_spare(variables: usize) -> usize {
    variables + variables / 32
}

/// One entry for each variable, or for each literal.
#[derive(Debug, Clone)]
pub struct Table<K, T>(List<T>, PhantomData<K>);

impl<K: Key, T: Clone> Table<K, T> {
    pub fn filled(variables: usize, entry: T) -> Self {
        Self(List::filled(variables * K::PER_VARIABLE, entry), PhantomData)
    }

    /// An empty table that can grow to `variables`, and a little further, where it is.
    pub fn with_room(variables: usize) -> Self {
        Self(List::with_capacity(with_spare(variables) * K::PER_VARIABLE), PhantomData)
    }

    /// Makes room for `variables` variables in all, which are about to come.
    pub fn expect(&mut self, variables: usize) {
        self.0.expect((variables * K::PER_VARIABLE).saturating_sub(self.0.len()));
    }

    /// Covers exactly `variables` variables, giving any new one `entry`.
    pub fn resize(&mut self, variables: usize, entry: T) {
        self.0.resize(variables * K::PER_VARIABLE, entry);
    }

    pub fn truncate(&mut self, variables: usize) {
        self.0.truncate(variables * K::PER_VARIABLE);
    }
}

impl<T> Table<Var, T> {
    pub fn into_list(self) -> List<T> {
        self.0
    }

    /// Covers one more variable.
    #[inline]
    pub fn push(&mut self, entry: T) {
        self.0.push(entry);
    }
}

impl<T> Table<Lit, T> {
    /// Covers one more variable: its positive literal, and its negative one.
    #[inline]
    pub fn push_pair(&mut self, entries: [T; 2]) {
        entries.into_iter().for_each(|entry| self.0.push(entry));
    }
}

impl<T> FromIterator<T> for Table<Var, T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Self(entries.into_iter().collect(), PhantomData)
    }
}

impl<K, T> Default for Table<K, T> {
    fn default() -> Self {
        Self(List::new(), PhantomData)
    }
}

impl<K, T> Deref for Table<K, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<K, T> DerefMut for Table<K, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<K: Key, T> Index<K> for Table<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: K) -> &T {
        &self.0[key.index()]
    }
}

impl<K: Key, T> IndexMut<K> for Table<K, T> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.0[key.index()]
    }
}
