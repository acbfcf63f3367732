//! What a callback can see of the kernel.

use crate::kernel::{Assignment, Kernel, Numbering, Place, Value};
use crate::propagator::View;

#[derive(Clone, Copy)]
pub struct Sight<'a> {
    pub numbering: &'a Numbering,
    /// There is none while a stop has left a rebuild unfinished.
    pub assignment: Option<&'a Assignment>,
}

impl<'a> Sight<'a> {
    #[inline]
    pub fn of(kernel: &'a Kernel) -> Self {
        let assignment = kernel.clauses.is_connected().then_some(&kernel.assignment);
        Self { numbering: kernel.variables.numbering(), assignment }
    }

    /// The fixed value of a literal whose variable is in `place`.
    #[inline]
    pub fn fixed_at(self, place: Place, is_positive: bool) -> Option<bool> {
        let value = match place {
            Place::Fixed(value) => value,
            Place::Dense(var) => match self.assignment?.fixed_value(var.positive()) {
                Value::Unset => return None,
                value => value == Value::True,
            },
            Place::Unseen | Place::Removed(_) => return None,
        };
        Some(value == is_positive)
    }
}

impl View for Sight<'_> {
    fn is_decision(&self, literal: i32) -> bool {
        let lit = self.numbering.dense_of_user(literal);
        self.assignment.zip(lit).is_some_and(|(assignment, lit)| assignment.is_decision(lit.var()))
    }

    #[inline]
    fn fixed(&self, literal: i32) -> Option<bool> {
        self.fixed_at(self.numbering.place_of_user(literal), literal > 0)
    }
}
