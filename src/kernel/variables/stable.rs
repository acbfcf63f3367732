//! The stable numbering, and its map to the user's.
//!
//! Nearly all of a user's variables are below 2^30, and keep their own number, which costs no
//! lookup and no memory. The stable numbers from there on are handed out in turn: to larger
//! variables of the user, and to variables that no user has named.

use std::ops::Not;

use rustc_hash::FxHashMap;

use crate::memory::{Exhausted, List, clone_map, give_up, reserve_entry};

const FIRST_HANDED_OUT: u32 = 1 << 30;

/// A literal in the stable numbering.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct StableLit(i32);

impl StableLit {
    /// No literal. It closes each clause in a list of them.
    pub const END: Self = Self(0);

    #[inline]
    pub(super) fn new(variable: u32, is_positive: bool) -> Self {
        Self(if is_positive { variable as i32 } else { -(variable as i32) })
    }

    /// That of a user's literal which keeps its number.
    #[inline(always)]
    pub(super) fn of_small(literal: i32) -> Option<Self> {
        keeps_its_number(literal).then_some(Self(literal))
    }

    #[inline]
    pub fn variable(self) -> u32 {
        self.0.unsigned_abs()
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 > 0
    }
}

impl Not for StableLit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(-self.0)
    }
}

/// The closed clauses of a list in which [`StableLit::END`] closes each.
#[inline]
pub fn clauses_of(list: &[StableLit]) -> impl Iterator<Item = &[StableLit]> {
    list.split_inclusive(|&lit| lit == StableLit::END)
        .filter_map(|clause| clause.strip_suffix(&[StableLit::END]))
}

/// Maps the user's literals to stable ones and back. It maps 0 to [`StableLit::END`].
#[derive(Debug, Default)]
pub(super) struct UserNumbers {
    /// The stable number of each large variable of the user.
    stable: FxHashMap<u32, u32>,
    /// The user's variable for each number that was handed out, or 0 for none.
    users: List<i32>,
}

impl Clone for UserNumbers {
    fn clone(&self) -> Self {
        Self { stable: clone_map(&self.stable), users: self.users.clone() }
    }
}

impl UserNumbers {
    /// `None` only for a variable that the user has never named.
    #[inline]
    pub fn get(&self, literal: i32) -> Option<StableLit> {
        if keeps_its_number(literal) { Some(StableLit(literal)) } else { self.get_large(literal) }
    }

    #[inline]
    pub fn get_or_hand_out(&mut self, literal: i32) -> StableLit {
        if keeps_its_number(literal) { StableLit(literal) } else { self.name_large(literal) }
    }

    /// `None` for a variable of the solver's own.
    #[inline]
    pub fn user(&self, lit: StableLit) -> Option<i32> {
        if keeps_its_number(lit.0) {
            return Some(lit.0);
        }
        let variable = self.users[(lit.variable() - FIRST_HANDED_OUT) as usize];
        (variable != 0).then(|| variable * lit.0.signum())
    }

    /// The next stable number, for the user's `variable`, or for one of the solver's own if it is 0.
    pub fn hand_out(&mut self, variable: i32) -> u32 {
        let number = FIRST_HANDED_OUT + self.users.len() as u32;
        if number > i32::MAX as u32 {
            give_up(Exhausted::Arena);
        }
        self.users.push(variable);
        number
    }

    #[cold]
    #[inline(never)]
    fn get_large(&self, literal: i32) -> Option<StableLit> {
        self.stable.get(&literal.unsigned_abs()).map(|&number| StableLit::new(number, literal > 0))
    }

    #[cold]
    #[inline(never)]
    fn name_large(&mut self, literal: i32) -> StableLit {
        self.get_large(literal).unwrap_or_else(|| {
            let number = self.hand_out(literal.abs());
            reserve_entry(&mut self.stable);
            self.stable.insert(literal.unsigned_abs(), number);
            StableLit::new(number, literal > 0)
        })
    }
}

#[inline]
fn keeps_its_number(literal: i32) -> bool {
    literal.unsigned_abs() < FIRST_HANDED_OUT
}
