//! The two numberings: the user's, with any gaps, and our own dense one.
//!
//! A variable that is fixed or removed gives up its internal number, and keeps four bytes here.
//! When the user names it again it is announced, and admitted anew.

use rustc_hash::FxHashMap;

use super::{Lit, Table, Var};
use crate::memory::{Exhausted, List, give_up, grow, reserve_entry};

/// A user's variable below `DENSE_FLOOR + DENSE_FACTOR * variables seen` may take a table entry.
const DENSE_FACTOR: usize = 4;
const DENSE_FLOOR: usize = 256;

/// Sorting this many variables, or scanning this many entries, takes a few milliseconds.
const MAX_SORTED: usize = 1 << 16;
const MAX_SCANNED: usize = 1 << 21;

/// An entry below these tags is an internal variable.
const UNSEEN: u32 = 1 << 28;
const FIXED: u32 = 2 << 28;
const REMOVED: u32 = 3 << 28;
const ANNOUNCED: u32 = 1 << 31;
const PAYLOAD: u32 = UNSEEN - 1;

/// Where a user's variable is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Internal(Var),
    Unseen,
    Fixed(bool),
    /// In this record of [`super::Removed`].
    Removed(u32),
}

/// Maps both ways. Memory follows the variables in use, not the largest number.
#[derive(Debug, Default)]
pub struct Numbering {
    dense: List<u32>,
    sparse: FxHashMap<u32, u32>,
    external: Table<Var, i32>,
    /// Named by the user, but with no internal variable yet.
    announced: List<u32>,
    seen: usize,
    largest: u32,
}

impl Clone for Numbering {
    fn clone(&self) -> Self {
        let mut sparse = FxHashMap::default();
        grow(|| sparse.try_reserve(self.sparse.len()));
        sparse.extend(&self.sparse);
        let (dense, external) = (self.dense.clone(), self.external.clone());
        Self { dense, sparse, external, announced: self.announced.clone(), ..*self }
    }
}

impl Numbering {
    /// Notes that the user's literal will need an internal one.
    #[inline]
    pub fn announce(&mut self, literal: i32) {
        let variable = literal.unsigned_abs();
        let entry = self.entry(variable);
        if (UNSEEN..ANNOUNCED).contains(&entry) {
            self.announce_new(variable, entry);
        }
    }

    fn announce_new(&mut self, variable: u32, entry: u32) {
        if self.external.len() + self.announced.len() >= Var::LIMIT {
            give_up(Exhausted::Arena);
        }
        self.seen += usize::from(entry == UNSEEN);
        self.largest = self.largest.max(variable);
        let wanted = (variable as usize + 1).next_power_of_two();
        if wanted > self.dense.len() && wanted <= DENSE_FLOOR + DENSE_FACTOR * self.seen {
            self.widen(wanted);
        }
        self.announced.push(variable);
        self.set_entry(variable, entry | ANNOUNCED);
    }

    #[cold]
    fn widen(&mut self, len: usize) {
        self.dense.resize(len, UNSEEN);
        self.sparse.retain(|&variable, &mut entry| {
            self.dense.get_mut(variable as usize).map(|place| *place = entry).is_none()
        });
        if self.sparse.is_empty() {
            self.sparse = FxHashMap::default();
        }
    }

    /// The variables that wait for admission.
    pub fn announced(&self) -> &[u32] {
        &self.announced
    }

    /// Orders admission by the user's numbers, since encoders keep related variables close.
    /// Where that would keep a stop waiting, the order of their first use serves.
    pub fn sort_announced(&mut self) {
        let count = self.announced.len();
        if count <= MAX_SORTED {
            self.announced.sort_unstable_by(|first, second| second.cmp(first));
        } else if self.sparse.is_empty() && self.largest as usize <= MAX_SCANNED {
            let is_announced = |variable: &u32| self.dense[*variable as usize] >= ANNOUNCED;
            self.announced.clear();
            self.announced.extend((1..=self.largest).rev().filter(is_announced));
        } else {
            self.announced.reverse();
        }
    }

    /// Numbers one announced variable. Returns it, and where it was.
    #[inline]
    pub fn admit(&mut self) -> Option<(Var, Place)> {
        let variable = self.announced.pop()?;
        let (var, place) = (Var(self.external.len() as u32), self.place(variable as i32));
        self.external.push(variable as i32);
        self.set_entry(variable, var.0);
        Some((var, place))
    }

    #[inline]
    pub fn place(&self, literal: i32) -> Place {
        let entry = self.entry(literal.unsigned_abs());
        match entry & !(ANNOUNCED | PAYLOAD) {
            0 => Place::Internal(Var(entry)),
            FIXED => Place::Fixed(entry & 1 == 1),
            REMOVED => Place::Removed(entry & PAYLOAD),
            _ => Place::Unseen,
        }
    }

    /// The internal literal, if the user's has one.
    #[inline]
    pub fn internal(&self, literal: i32) -> Option<Lit> {
        let entry = self.entry(literal.unsigned_abs());
        (entry < UNSEEN).then(|| Var(entry).with_value(literal > 0))
    }

    /// The internal literal of one that is known to have been admitted.
    #[inline]
    pub fn admitted(&self, literal: i32) -> Lit {
        self.internal(literal).expect("every announced variable has been admitted")
    }

    #[inline]
    pub fn external(&self, lit: Lit) -> i32 {
        let variable = self.external[lit.var()];
        if lit.is_positive() { variable } else { -variable }
    }

    /// The largest variable that the user has named.
    pub fn largest(&self) -> i32 {
        self.largest as i32
    }

    /// Every variable that the user has named.
    pub fn seen_variables(&self) -> impl Iterator<Item = i32> {
        let dense = (0..).zip(&self.dense).filter(|&(_, &entry)| entry != UNSEEN);
        dense.map(|(variable, _)| variable).chain(self.sparse.keys().map(|&key| key as i32))
    }

    pub(super) fn retire_fixed(&mut self, var: Var, value: bool) {
        self.set_entry(self.external[var] as u32, FIXED | u32::from(value));
    }

    pub(super) fn retire_removed(&mut self, var: Var, record: u32) {
        self.set_entry(self.external[var] as u32, REMOVED | record);
    }

    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var) {
        self.external[new] = self.external[old];
        self.set_entry(self.external[new] as u32, new.0);
    }

    pub(super) fn truncate(&mut self, variables: usize) {
        self.external.truncate(variables);
    }

    #[inline]
    fn entry(&self, variable: u32) -> u32 {
        /// Out of line, or every caller would save the registers that hashing needs.
        #[inline(never)]
        fn sparse_entry(sparse: &FxHashMap<u32, u32>, variable: u32) -> u32 {
            *sparse.get(&variable).unwrap_or(&UNSEEN)
        }
        let dense = self.dense.get(variable as usize).copied();
        dense.unwrap_or_else(|| sparse_entry(&self.sparse, variable))
    }

    #[inline]
    fn set_entry(&mut self, variable: u32, entry: u32) {
        if let Some(place) = self.dense.get_mut(variable as usize) {
            *place = entry;
        } else {
            reserve_entry(&mut self.sparse);
            self.sparse.insert(variable, entry);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_numbers_in_any_order_map_back() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut numbering = Numbering::default();
        let mut seen = vec![i32::MAX];
        for _ in 0..20 {
            seen.extend((0..500).map(|_| random.i32(1..=20_000)));
            seen.iter().for_each(|&variable| numbering.announce(-variable));
            numbering.sort_announced();
            while numbering.admit().is_some() {}
            for &variable in &seen {
                assert_eq!(numbering.external(numbering.admitted(-variable)), -variable);
            }
        }
        assert_eq!(numbering.internal(20_001), None);
        assert!(numbering.dense.len() <= DENSE_FLOOR + DENSE_FACTOR * seen.len());
    }
}
