//! What forward and backward subsumption share: signatures, and the test itself.

use crate::kernel::{ClauseRef, Lit, Table};

/// A clause in a list, with a filter that saves most visits (Eén and Biere, SAT 2005).
#[derive(Debug, Clone, Copy, Default)]
pub struct Occurrence {
    pub clause: ClauseRef,
    /// One bit for each of its variables, and perhaps for some that it has lost.
    pub signature: u32,
}

#[inline]
pub fn signature(literals: &[Lit]) -> u32 {
    literals.iter().fold(0, |bits, lit| bits | 1 << (lit.var().0 % 32))
}

/// How a shorter clause bears on a longer one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Unrelated,
    Subsumes,
    /// Resolving the two on this literal, of the clause that is not marked, leaves a part of the
    /// longer one.
    Strengthens(Lit),
}

/// The literals of one clause, for comparing others with it.
#[derive(Debug)]
pub struct Marks(Table<Lit, bool>);

impl Marks {
    pub fn new(variables: usize) -> Self {
        Self(Table::filled(variables, false))
    }

    #[inline]
    pub fn has(&self, lit: Lit) -> bool {
        self.0[lit]
    }

    #[inline]
    pub fn set(&mut self, literals: &[Lit], marked: bool) {
        literals.iter().for_each(|&lit| self.0[lit] = marked);
    }

    /// Compares the marked clause with `other`, of which `spare` literals may be over variables
    /// that it lacks: none if `other` is the shorter, else the difference in length.
    #[inline]
    pub fn relate(&self, other: &[Lit], mut spare: usize) -> Relation {
        let mut relation = Relation::Subsumes;
        for &lit in other.iter().filter(|&&lit| !self.has(lit)) {
            if self.has(!lit) {
                if relation != Relation::Subsumes {
                    return Relation::Unrelated;
                }
                relation = Relation::Strengthens(lit);
            } else if spare == 0 {
                return Relation::Unrelated;
            } else {
                spare -= 1;
            }
        }
        relation
    }
}
