//! Classes of equivalent literals.

use crate::kernel::{Lit, Table, Var};

/// A union-find structure with signs.
#[derive(Debug)]
pub struct Classes {
    /// A literal that each variable equals; itself for a representative.
    parents: Table<Var, Lit>,
    merges: usize,
}

impl Classes {
    pub fn new(variables: usize) -> Self {
        Self { parents: Var::all(variables).map(Var::positive).collect(), merges: 0 }
    }

    /// How many variables stand for another literal.
    pub fn merges(&self) -> usize {
        self.merges
    }

    #[inline]
    pub fn is_representative(&self, var: Var) -> bool {
        self.parents[var].var() == var
    }

    #[inline]
    pub fn find(&mut self, mut lit: Lit) -> Lit {
        while !self.is_representative(lit.var()) {
            let parent = self.parents[lit.var()];
            let grandparent = self.parents[parent.var()].negated_if(!parent.is_positive());
            self.parents[lit.var()] = grandparent;
            lit = grandparent.negated_if(!lit.is_positive());
        }
        lit
    }

    /// Makes the representative `lit` stand for `other`, of another class.
    #[inline]
    pub fn merge(&mut self, lit: Lit, other: Lit) {
        debug_assert!(self.is_representative(lit.var()) && self.find(other).var() != lit.var());
        self.parents[lit.var()] = other.negated_if(!lit.is_positive());
        self.merges += 1;
    }
}
