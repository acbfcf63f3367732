//! Lasting weights on the variables' bumps, after Tönshoff and Grohe (arXiv 2505.16053).

use crate::kernel::variables::{Table, Var};

/// Tiers are the powers of two from 2^-8 to 2^7, and take this many bits.
pub const TIER_BITS: u32 = 4;
const LEAST: f32 = 1.0 / 256.0;
const MOST: f32 = 128.0;

/// Every variable weighs 1 until it is given a weight. Before the first, this holds nothing.
#[derive(Debug, Clone, Default)]
pub struct Weights {
    factors: Table<Var, f32>,
    is_heeded: bool,
}

impl Weights {
    #[inline]
    pub fn is_heeded(&self) -> bool {
        self.is_heeded
    }

    /// Weights that are not heeded are kept.
    pub fn heed(&mut self, is_heeded: bool) {
        self.is_heeded = is_heeded && !self.factors.is_empty();
    }

    /// Makes room to [`Self::set`] this many variables.
    pub fn cover(&mut self, variables: usize) {
        self.factors.resize(variables, 1.0);
    }

    pub fn set(&mut self, var: Var, factor: f32) {
        self.factors[var] = factor.clamp(LEAST, MOST);
    }

    /// What a bump of the variable is worth.
    #[inline]
    pub fn factor(&self, var: Var) -> f32 {
        if self.is_heeded { self.factors[var] } else { 1.0 }
    }

    /// Which power of two is nearest to the factor, counted from the least.
    #[inline]
    pub fn tier(&self, var: Var) -> u32 {
        let exponent = |factor: f32| factor.to_bits() >> 23;
        exponent(self.factor(var) * std::f32::consts::SQRT_2) - exponent(LEAST)
    }

    /// Follows the number of variables.
    pub(super) fn resize(&mut self, variables: usize) {
        if !self.factors.is_empty() {
            self.cover(variables);
            self.heed(self.is_heeded);
        }
    }

    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var) {
        if !self.factors.is_empty() {
            self.factors[new] = self.factors[old];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiers_are_the_nearest_powers_of_two_and_fit_their_bits() {
        let mut weights = Weights::default();
        weights.cover(1);
        weights.heed(true);
        let expected = [(0.0, 0), (0.7, 7), (0.71, 8), (1.41, 8), (1.42, 9), (f32::INFINITY, 15)];
        for (factor, tier) in expected {
            weights.set(Var(0), factor);
            assert_eq!(weights.tier(Var(0)), tier, "{factor}");
            assert!(tier < 1 << TIER_BITS);
        }
    }
}
