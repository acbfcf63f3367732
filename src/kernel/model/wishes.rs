//! The variables whose value in the witness may not be the one that the user wants.

use crate::kernel::variables::{Table, Var};
use crate::memory::List;

/// A set of variables, which is walked in any order.
#[derive(Debug, Clone, Default)]
pub struct Suspects {
    listed: List<Var>,
    is_listed: Table<Var, bool>,
}

impl Suspects {
    /// Lists the variables that are new, up to `count` in all.
    pub fn grow(&mut self, count: usize) {
        self.listed.extend(Var::all(count).skip(self.is_listed.len()));
        self.is_listed.resize(count, true);
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if !std::mem::replace(&mut self.is_listed[var], true) {
            self.listed.push(var);
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Var> {
        self.listed.get(index).copied()
    }

    /// The last one takes its place.
    #[inline]
    pub fn remove(&mut self, index: usize) {
        self.is_listed[self.listed.swap_remove(index)] = false;
    }
}
