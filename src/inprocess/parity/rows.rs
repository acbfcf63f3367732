//! XOR constraints, each with how it came about.

use crate::kernel::Lit;
use crate::memory::List;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// There is a clause against each assignment of the wrong parity.
    Clauses,
    /// Exactly one of its literals is true.
    ExactlyOne,
    /// Of two earlier rows.
    Sum(u32, u32),
}

#[derive(Debug, Clone, Copy)]
struct Row {
    end: usize,
    is_odd: bool,
    origin: Origin,
}

/// A row says whether an odd number of its variables is true. It never changes. Its literals are
/// sorted, and their signs matter only to [`Origin::ExactlyOne`].
#[derive(Debug, Default)]
pub struct Rows {
    literals: List<Lit>,
    rows: List<Row>,
}

impl Rows {
    pub fn count(&self) -> u32 {
        self.rows.len() as u32
    }

    /// The literals of all rows, counted.
    pub fn size(&self) -> usize {
        self.literals.len()
    }

    #[inline]
    pub fn literals(&self, row: u32) -> &[Lit] {
        &self.literals[self.range(row)]
    }

    #[inline]
    pub fn is_odd(&self, row: u32) -> bool {
        self.rows[row as usize].is_odd
    }

    pub fn origin(&self, row: u32) -> Origin {
        self.rows[row as usize].origin
    }

    /// Adds the row that an odd number of these sorted literals is true.
    pub fn push(&mut self, literals: &[Lit], origin: Origin) {
        self.literals.extend_from_slice(literals);
        self.close(literals.iter().filter(|lit| !lit.is_positive()).count() % 2 == 0, origin);
    }

    /// Adds the sum of two rows, and returns it.
    pub fn sum(&mut self, first: u32, second: u32) -> u32 {
        let (mut left, mut right) = (self.range(first), self.range(second));
        self.literals.reserve(left.len() + right.len());
        while !left.is_empty() && !right.is_empty() {
            let (a, b) = (self.literals[left.start], self.literals[right.start]);
            if a.var() != b.var() {
                self.literals.push(a.min(b));
            }
            left.start += usize::from(a.var() <= b.var());
            right.start += usize::from(b.var() <= a.var());
        }
        for index in left.chain(right) {
            self.literals.push(self.literals[index]);
        }
        self.close(self.is_odd(first) != self.is_odd(second), Origin::Sum(first, second));
        self.count() - 1
    }

    fn close(&mut self, is_odd: bool, origin: Origin) {
        self.rows.push(Row { end: self.literals.len(), is_odd, origin });
    }

    #[inline]
    fn range(&self, row: u32) -> std::ops::Range<usize> {
        let start = row.checked_sub(1).map_or(0, |earlier| self.rows[earlier as usize].end);
        start..self.rows[row as usize].end
    }
}
