//! Traces: the calls that a host made on one handle, with their results, as lines of text.
//!
//! ```text
//! neuroglue-trace 1
//! option seed 7
//! add 1 -2 0
//! assume 2
//! solve 10
//! val 1 1
//! ```

mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub use reader::Reader;
pub use writer::Writer;

use crate::Limit;

/// The first word of a trace.
const MAGIC: &str = "neuroglue-trace";

/// Changes only when a line changes its meaning. A new call is just a new first word.
pub const VERSION: u64 = 1;

/// The most bytes in an option's name or value.
pub const MAX_TEXT_BYTES: usize = 1 << 16;

/// One call, with what it returned. Arguments are as the host gave them, legal or not.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Call<'a> {
    /// `ipasir_add`: a literal, or the 0 that closes a clause.
    Add(i32),
    /// `ipasir_assume`.
    Assume(i32),
    /// `ipasir_solve`.
    Solve(Outcome),
    /// `ipasir_val`.
    Val {
        /// The literal asked for.
        literal: i32,
        /// What the call returned.
        value: i32,
    },
    /// `ipasir_failed`.
    Failed {
        /// The literal asked for.
        literal: i32,
        /// What the call returned.
        failed: bool,
    },
    /// An option that took effect, whether from a call or from the environment.
    SetOption {
        /// The option's name, which is not empty.
        name: &'a str,
        /// Its new value.
        value: &'a str,
    },
    /// `neuroglue_constrain`: a literal, or the 0 that closes the constraint.
    Constrain(i32),
    /// `neuroglue_constraint_failed`, with what it returned.
    ConstraintFailed(bool),
    /// `neuroglue_limit`.
    Limit {
        /// What is limited.
        limit: Limit,
        /// `None` means no limit.
        most: Option<u64>,
    },
    /// `neuroglue_fixed`.
    Fixed {
        /// The literal asked for.
        literal: i32,
        /// What the call returned.
        sign: i32,
    },
    /// `neuroglue_phase`.
    Phase(i32),
    /// `neuroglue_unphase`.
    Unphase(i32),
    /// `neuroglue_freeze`.
    Freeze(i32),
    /// `neuroglue_melt`.
    Melt(i32),
    /// `neuroglue_frozen`.
    Frozen {
        /// The literal asked for.
        literal: i32,
        /// What the call returned.
        frozen: bool,
    },
    /// `neuroglue_simplify`.
    Simplify {
        /// The rounds asked for.
        rounds: u32,
        /// How it ended.
        outcome: Outcome,
    },
    /// `neuroglue_propagate`, where it had clauses to take in.
    Propagate,
    /// `neuroglue_reserve`.
    Reserve(i32),
    /// `neuroglue_variables`, with what it returned.
    Variables(i32),
    /// `neuroglue_write_dimacs`, to any file.
    WriteDimacs,
    /// `neuroglue_clone`. The calls after it were made on the clone.
    Clone,
}

impl Call<'_> {
    /// A simplification if there are `rounds`, and else a solve.
    pub fn solve_or_simplify(rounds: Option<u32>, outcome: Outcome) -> Self {
        rounds.map_or(Self::Solve(outcome), |rounds| Self::Simplify { rounds, outcome })
    }
}

/// How a solve ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// It returned 10.
    Satisfiable,
    /// It returned 20.
    Unsatisfiable,
    /// It returned 0 of its own accord: a limit or an error.
    Unknown,
    /// It returned 0 because the host stopped it. Polls follow a schedule of work, so stopping at
    /// the same one repeats the search exactly.
    Stopped {
        /// Which poll of this solve saw the stop, counted from 1.
        poll: u64,
    },
    /// It never returned: the host crashed or was killed.
    Unfinished,
}
