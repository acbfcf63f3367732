//! The two numberings: the user's, with any gaps, and our own dense one.

use rustc_hash::FxHashMap;

use super::{Lit, Table, Var};
use crate::memory::{Exhausted, List, give_up, reserve_entry};

/// A user's variable below `DENSE_FLOOR + DENSE_FACTOR * variables in use` may take a table entry.
const DENSE_FACTOR: usize = 4;
const DENSE_FLOOR: usize = 256;

const UNSEEN: u32 = u32::MAX;
const ANNOUNCED: u32 = u32::MAX - 1;

/// Maps both ways. Memory follows the variables in use, not the largest number.
#[derive(Debug, Default)]
pub struct Numbering {
    dense: List<u32>,
    sparse: FxHashMap<u32, u32>,
    external: Table<Var, i32>,
    /// Seen, but with no internal variable yet.
    announced: List<u32>,
}

impl Numbering {
    /// Notes that the user's literal will need an internal one.
    #[inline]
    pub fn announce(&mut self, literal: i32) {
        let variable = literal.unsigned_abs();
        if self.entry(variable) == UNSEEN {
            self.announce_new(variable);
        }
    }

    fn announce_new(&mut self, variable: u32) {
        let used = self.external.len() + self.announced.len();
        if used >= Var::LIMIT {
            give_up(Exhausted::Arena);
        }
        let wanted = (variable as usize + 1).next_power_of_two();
        if wanted > self.dense.len() && wanted <= DENSE_FLOOR + DENSE_FACTOR * used {
            self.widen(wanted);
        }
        self.announced.push(variable);
        self.set_entry(variable, ANNOUNCED);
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

    /// Numbers the announced variables, in the user's order: encoders keep related ones close.
    /// Returns how many internal variables there now are.
    pub fn admit_announced(&mut self) -> usize {
        let mut announced = std::mem::take(&mut self.announced);
        announced.sort_unstable();
        let known = self.external.len();
        self.external.resize(known + announced.len(), 0);
        for (internal, &variable) in (known as u32..).zip(&announced) {
            self.external[Var(internal)] = variable as i32;
            self.set_entry(variable, internal);
        }
        self.external.len()
    }

    /// The internal literal, if the user's has been admitted.
    #[inline]
    pub fn internal(&self, literal: i32) -> Option<Lit> {
        let entry = self.entry(literal.unsigned_abs());
        (entry < ANNOUNCED).then(|| Var(entry).with_value(literal > 0))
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

    #[inline]
    fn entry(&self, variable: u32) -> u32 {
        *self.dense.get(variable as usize).or_else(|| self.sparse.get(&variable)).unwrap_or(&UNSEEN)
    }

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
            numbering.admit_announced();
            for &variable in &seen {
                assert_eq!(numbering.external(numbering.internal(-variable).unwrap()), -variable);
            }
        }
        assert_eq!(numbering.internal(20_001), None);
        assert!(numbering.dense.len() <= DENSE_FLOOR + DENSE_FACTOR * seen.len());
    }
}
