//! A view of entries whose cases are fixed, for programs that match on all of them.

use std::io::Read;

use super::{Entry, Outcome, Reader, Writer};
use crate::Reply::{self, Flag, Nothing, Number};
use crate::formats::Diagnostic;
use crate::formats::output::WriteError;
use crate::{Call as Any, Limit};

/// One call, with what it returned. It gains no cases: an [`Entry`] can hold any call.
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

/// Writes both conversions from one list, each of whose sides is a pattern and a value alike.
macro_rules! conversions {
    ($([$($view:tt)*] = [$($entry:tt)*],)*) => {
        fn entry_of(view: Call) -> Entry {
            match view {
                $($($view)* => ($($entry)*),)*
            }
        }

        fn view_of(entry: Entry) -> Option<Call> {
            match entry {
                $(($($entry)*) => Some($($view)*),)*
                _ => None,
            }
        }
    };
}

conversions! {
    [Call::Add(literal)] = [Any::Add(literal), Nothing],
    [Call::Assume(literal)] = [Any::Assume(literal), Nothing],
    [Call::Solve(outcome)] = [Any::Solve, Reply::Outcome(outcome)],
    [Call::Val { literal, value }] = [Any::Value(literal), Number(value)],
    [Call::Failed { literal, failed }] = [Any::Failed(literal), Flag(failed)],
    [Call::SetOption { name, value }] = [Any::SetOption { name, value }, Nothing],
    [Call::Constrain(literal)] = [Any::Constrain(literal), Nothing],
    [Call::ConstraintFailed(failed)] = [Any::ConstraintFailed, Flag(failed)],
    [Call::Limit { limit, most }] = [Any::Limit(limit, most), Nothing],
    [Call::Fixed { literal, sign }] = [Any::Fixed(literal), Number(sign)],
    [Call::Phase(literal)] = [Any::Phase(literal), Nothing],
    [Call::Unphase(literal)] = [Any::Unphase(literal), Nothing],
    [Call::Freeze(literal)] = [Any::Freeze(literal), Nothing],
    [Call::Melt(literal)] = [Any::Melt(literal), Nothing],
    [Call::Frozen { literal, frozen }] = [Any::Frozen(literal), Flag(frozen)],
    [Call::Simplify { rounds, outcome }] = [Any::Simplify(rounds), Reply::Outcome(outcome)],
    [Call::Propagate] = [Any::Propagate, Nothing],
    [Call::Reserve(largest)] = [Any::Reserve(largest), Nothing],
    [Call::Variables(largest)] = [Any::Variables, Number(largest)],
    [Call::WriteDimacs] = [Any::WriteDimacs, Nothing],
    [Call::Clone] = [Any::Clone, Nothing],
}

impl<R: Read> Reader<R> {
    /// As [`Self::next_entry`]. A call that [`Call`] has no case for is an error.
    pub fn next_call(&mut self) -> Result<Option<Call<'_>>, Diagnostic> {
        let Some(entry) = self.next_without_texts()? else { return Ok(None) };
        let unknown =
            || self.at_call(format!("only next_entry reads the call '{}'", entry.0.name()));
        view_of(self.with_texts(entry)?).map(Some).ok_or_else(unknown)
    }
}

impl Writer {
    /// As [`Self::begin`], for a simplification if there are `rounds`, and else for a solve.
    pub fn begin_solve(&mut self, rounds: Option<u32>) -> Result<(), WriteError> {
        self.begin(rounds.map_or(Any::Solve, Any::Simplify))
    }

    /// As [`Self::record_entry`].
    pub fn record(&mut self, call: Call) -> Result<(), WriteError> {
        self.record_entry(entry_of(call))
    }
}
