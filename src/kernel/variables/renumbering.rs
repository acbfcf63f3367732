//! New dense numbers for a rebuild: the variables that stay close ranks, in order.

use super::literal::{Lit, Var};
use super::table::Table;

const DROPPED: Var = Var(u32::MAX);
const PINNED: Var = Var(u32::MAX - 1);

/// The new number of each variable.
#[derive(Debug, Clone, Default)]
pub struct Renumbering {
    new: Table<Var, Var>,
    kept: u32,
}

impl Renumbering {
    /// A variable of `pinned` keeps a number even when it is fixed.
    pub fn start(variables: usize, pinned: impl Iterator<Item = Lit>) -> Self {
        let mut new = Table::filled(variables, DROPPED);
        pinned.for_each(|lit| new[lit.var()] = PINNED);
        Self { new, kept: 0 }
    }

    /// Decides the fate of a variable, and returns whether it stays. Call it on each, in order.
    #[inline]
    pub fn number(&mut self, var: Var, is_fixed: bool, is_removed: bool) -> bool {
        let stays = !is_removed && (!is_fixed || self.new[var] == PINNED);
        self.new[var] = if stays { Var(self.kept) } else { DROPPED };
        self.kept += u32::from(stays);
        stays
    }

    /// How many variables stay.
    #[inline]
    pub fn kept(&self) -> usize {
        self.kept as usize
    }

    /// Whether every variable keeps the number that it has.
    #[inline]
    pub fn is_identity(&self) -> bool {
        self.kept() == self.new.len()
    }

    #[inline]
    pub fn get(&self, var: Var) -> Option<Var> {
        Some(self.new[var]).filter(|&new| new != DROPPED)
    }

    /// Every variable of `literals` must stay.
    #[inline]
    pub fn apply(&self, literals: &mut [Lit]) {
        if !self.is_identity() {
            for lit in literals {
                debug_assert_ne!(self.new[lit.var()], DROPPED);
                *lit = self.new[lit.var()].with_value(lit.is_positive());
            }
        }
    }
}
