//! Clauses end to end, outside the formula.

use crate::kernel::Lit;
use crate::memory::List;

#[derive(Debug, Default)]
pub struct ClauseList {
    literals: List<Lit>,
    ends: List<usize>,
}

impl ClauseList {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn clear(&mut self) {
        self.literals.clear();
        self.ends.clear();
    }

    /// Returns the clause's length.
    #[inline]
    pub fn push(&mut self, clause: impl IntoIterator<Item = Lit>) -> usize {
        let start = self.literals.len();
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
        self.literals.len() - start
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &[Lit]> {
        self.ends
            .iter()
            .scan(0, |start, &end| Some(&self.literals[std::mem::replace(start, end)..end]))
    }
}
