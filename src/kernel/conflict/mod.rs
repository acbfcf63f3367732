//! Learning from a conflict: its level, the learned clause, and the decisions that it rests on.

mod analyze;
mod cone;
mod marks;
mod minimize;
mod shrink;
mod subsumed;
mod unexplained;

pub use analyze::{Analyzer, Settings};
pub use cone::Cone;
pub use subsumed::Subsumed;
pub use unexplained::Unexplained;

use super::assignment::{Assignment, Reason};
use super::clauses::{Clauses, Conflict};
use super::variables::Lit;

/// Where a conflict belongs. After chronological backtracking, that may be below the current level.
#[derive(Debug, Clone, Copy)]
pub enum ConflictLevel {
    Root,
    /// This literal alone has the highest level, so the clause should have implied it at `level`.
    Missed {
        lit: Lit,
        level: u32,
        reason: Reason,
    },
    At(u32),
}

/// Finds the conflict's level, and makes its two highest literals the watched ones.
pub fn locate(clauses: &mut Clauses, assignment: &Assignment, conflict: Conflict) -> ConflictLevel {
    let (first, second, reason) = match conflict {
        Conflict::Binary(mut pair) => {
            pair.sort_unstable_by_key(|&lit| assignment.level_of(lit));
            (pair[1], pair[0], Reason::binary(pair[0]))
        }
        Conflict::Long(clause) => {
            clauses.watch_highest(assignment, clause);
            let literals = clauses.arena().literals(clause);
            (literals[0], literals[1], Reason::long(clause))
        }
    };
    match (assignment.level_of(first), assignment.level_of(second)) {
        (0, _) => ConflictLevel::Root,
        (highest, level) if level < highest => ConflictLevel::Missed { lit: first, level, reason },
        (highest, _) => ConflictLevel::At(highest),
    }
}
