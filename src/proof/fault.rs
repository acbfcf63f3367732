//! What can go wrong with a proof.

use std::fmt;

use crate::formats::output::WriteError;

/// A proof that could not be written, or a step that the checker refused.
///
/// The messages that begin with "check failed" mean a fault in the solver.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The disk is full, the pipe is closed, or the like.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// A file or the checker was added after the first step.
    #[error("proofs and checking must be set up before the first solve")]
    AlreadyStarted,
    /// LRAT numbers its lemmas after the last input clause, so it has no number for this one.
    #[error(
        "an LRAT proof cannot take clauses after a solve, beyond 'lrat_room': use LIDRUP or DRAT"
    )]
    InputAfterLemma,
    /// A derived clause does not follow by unit propagation.
    #[error("check failed: the derived clause {0} does not follow by unit propagation")]
    NotImplied(Excerpt),
    /// A deleted or weakened clause was not there.
    #[error("check failed: the removed clause {0} is not present")]
    NotPresent(Excerpt),
    /// A restored clause had not been weakened.
    #[error("check failed: the restored clause {0} was not weakened")]
    NotWeakened(Excerpt),
    /// A model holds a variable in both signs.
    #[error("check failed: the model gives variable {0} both values")]
    InconsistentModel(u32),
    /// A model has no true literal in an input clause.
    #[error("check failed: the model does not satisfy the clause {0}")]
    ClauseNotSatisfied(Excerpt),
    /// A model lacks an assumption.
    #[error("check failed: the model does not satisfy the assumption {0}")]
    AssumptionNotSatisfied(i32),
    /// A failed literal was no assumption.
    #[error("check failed: the failed literal {0} was not assumed")]
    NotAssumed(i32),
    /// The failed assumptions do not lead to a conflict by unit propagation.
    #[error("check failed: no conflict follows from the failed assumptions {0}")]
    NotRefuted(Excerpt),
}

/// How a step ends.
pub(super) type Checked = Result<(), Fault>;

/// The start of a list of literals, as a message shows it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Excerpt {
    start: Vec<i32>,
    omitted: usize,
}

impl From<&[i32]> for Excerpt {
    fn from(literals: &[i32]) -> Self {
        let (start, rest) = literals.split_at(literals.len().min(20));
        Self { start: start.to_vec(), omitted: rest.len() }
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let start = self.start.iter().map(i32::to_string).collect::<Vec<_>>().join(" ");
        match self.omitted {
            0 => write!(f, "({start})"),
            omitted => write!(f, "({start} and {omitted} more)"),
        }
    }
}
