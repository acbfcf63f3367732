//! What a C call can fail with, and the status that stands for it.

use std::mem::{Discriminant, discriminant};
use std::panic::{AssertUnwindSafe, catch_unwind};

use libc::c_int;

use super::status::*;
use crate::Error;
use crate::episode::Refusal;
use crate::formats::Diagnostic;
use crate::formats::output::WriteError;
use crate::memory::replenish_reserve;
use crate::options::{excerpt, nearest};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Solver(#[from] Error),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error(transparent)]
    Episode(#[from] Refusal),
    #[error(transparent)]
    Dimacs(#[from] Diagnostic),
    #[error("cannot read {0}: {1}")]
    Unreadable(String, std::io::Error),
    #[error("the argument '{0}' is NULL")]
    Null(&'static str),
    #[error("the argument '{0}' is negative")]
    Negative(&'static str),
    #[error("a callback may not call the solver that called it: the call was ignored")]
    Busy,
    #[error("unknown {what} '{name}': did you mean '{nearest}'?")]
    Unknown { what: &'static str, name: String, nearest: &'static str },
    #[error("a proof must be asked for before the first solve")]
    LateProof,
    #[error("only a propagator's decide and check_model may force a backtrack")]
    Misplaced,
    #[error("the handle's calls are being traced already")]
    SecondTrace,
}

/// Tells failures apart without their details.
pub type Kind = (Discriminant<Failure>, Option<Discriminant<Error>>);

impl Failure {
    pub fn unknown(
        what: &'static str,
        name: &str,
        known: impl Iterator<Item = &'static str>,
    ) -> Self {
        Self::Unknown { what, name: excerpt(name), nearest: nearest(name, known) }
    }

    pub fn kind(&self) -> Kind {
        let inner = if let Self::Solver(error) = self { Some(discriminant(error)) } else { None };
        (discriminant(self), inner)
    }

    pub fn status(&self) -> c_int {
        match self {
            Self::Episode(Refusal::NotRunning) => NEUROGLUE_ERROR_STATE,
            Self::Episode(_) | Self::Dimacs(_) => NEUROGLUE_ERROR_ARGUMENT,
            Self::Null(_) => NEUROGLUE_ERROR_NULL,
            Self::Busy => NEUROGLUE_ERROR_BUSY,
            Self::Unknown { .. } | Self::Negative(_) => NEUROGLUE_ERROR_ARGUMENT,
            Self::Unreadable(..) | Self::Write(_) | Self::Solver(Error::Write(_)) => {
                NEUROGLUE_ERROR_FILE
            }
            Self::LateProof | Self::Misplaced | Self::SecondTrace => NEUROGLUE_ERROR_STATE,
            Self::Solver(Error::Model(_) | Error::Predict(_)) => NEUROGLUE_ERROR_MODEL,
            Self::Solver(
                Error::OpenClause
                | Error::Proof(_)
                | Error::Breach(_)
                | Error::XorWithProof
                | Error::NoSpareVariables,
            ) => NEUROGLUE_ERROR_STATE,
            Self::Solver(Error::Memory | Error::MemoryLimit | Error::Capacity) => {
                NEUROGLUE_ERROR_MEMORY
            }
            Self::Solver(Error::Panic(_)) => NEUROGLUE_ERROR_INTERNAL,
            Self::Solver(_) => NEUROGLUE_ERROR_ARGUMENT,
        }
    }
}

/// Runs work that the solver does not guard itself, and turns an unwind into a failure.
pub fn caught<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    // Unwind safe: the solver poisons itself when an unwind passes through its own state.
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let error = Error::from_unwind(&*payload);
        replenish_reserve();
        Err(error.into())
    })
}
