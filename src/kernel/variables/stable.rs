//! The stable numbering, and its map to the user's.
//!
//! Nearly all of a user's variables are below 2^30, and keep their own number, which costs no
//! lookup and no memory. The stable numbers from there on are handed out in turn: to larger
//! variables of the user, and to variables that no user has named.

use std::ops::Not;

use crate::memory::{Exhausted, List, Map, give_up};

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

    /// A number for its variable, with its sign.
    #[inline]
    pub fn signed(self, variable: i32) -> i32 {
        variable * self.0.signum()
    }

    /// Sorts a clause and drops its repeats. Returns false if it always holds.
    pub fn normalize(clause: &mut List<Self>) -> bool {
        clause.sort_unstable_by_key(|lit| (lit.variable(), lit.is_positive()));
        clause.dedup();
        !clause.windows(2).any(|pair| pair[0] == !pair[1])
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

/// Who has a use for a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// The user, by this number.
    User(i32),
    /// It joins two pieces of an XOR constraint. These are counted from 1.
    Link(i32),
    /// Variable addition, which nothing outside the solver and its proof ever sees.
    Factor,
}

/// Maps the user's literals to stable ones and back. It maps 0 to [`StableLit::END`].
#[derive(Debug, Clone, Default)]
pub(super) struct UserNumbers {
    /// The stable number of each large variable of the user.
    stable: Map<u32, u32>,
    /// Of each number that was handed out.
    owners: List<Owner>,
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
        let Owner::User(variable) = self.owner(lit) else { return None };
        Some(lit.signed(variable))
    }

    #[inline]
    pub fn owner(&self, lit: StableLit) -> Owner {
        let index = lit.variable().checked_sub(FIRST_HANDED_OUT);
        index.map_or(Owner::User(lit.0.abs()), |index| self.owners[index as usize])
    }

    /// No stable number is larger.
    pub fn last(&self) -> i32 {
        (FIRST_HANDED_OUT - 1 + self.owners.len() as u32) as i32
    }

    /// Takes on the numbers that `lead` has handed out since this was copied from it.
    pub fn follow(&mut self, lead: &Self) {
        for &owner in &lead.owners[self.owners.len()..] {
            let number = self.hand_out(owner);
            if let Owner::User(variable) = owner {
                self.stable.insert(variable as u32, number);
            }
        }
    }

    /// The next stable number.
    pub fn hand_out(&mut self, owner: Owner) -> u32 {
        let number = self.last().checked_add(1).unwrap_or_else(|| give_up(Exhausted::Arena));
        self.owners.push(owner);
        number as u32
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
            let number = self.hand_out(Owner::User(literal.abs()));
            self.stable.insert(literal.unsigned_abs(), number);
            StableLit::new(number, literal > 0)
        })
    }
}

#[inline]
fn keeps_its_number(literal: i32) -> bool {
    literal.unsigned_abs() < FIRST_HANDED_OUT
}
