//! What a call on a solver can fail with.

use std::any::Any;
use std::sync::Arc;

use crate::Breach;
use crate::formats::output::WriteError;
use crate::memory::Exhausted;
use crate::net::{ModelError, PredictError};
use crate::options::OptionError;
use crate::proof::ProofError;

/// Why a call failed.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// `i32::MIN` has no negation. In a clause or an assumption, it poisons the solver.
    #[error("-2147483648 is not a literal")]
    BadLiteral,
    /// An allocation failed. The solver is poisoned.
    #[error("out of memory")]
    Memory,
    /// The formula outgrew a limit. The solver is poisoned.
    #[error("the formula is too large: it passed 'arena_limit', or 2^28 variables in use")]
    Capacity,
    /// A fault in the solver, or a panic in a [`crate::Host`]. The solver is poisoned.
    #[error("internal error: {0}")]
    Panic(String),
    /// A 0 where only a literal makes sense. The call changed nothing.
    #[error("0 is not a literal")]
    ZeroLiteral,
    /// A solve while a clause lacked its 0. Closing the clause mends that.
    #[error("a clause is still open: add 0 to close it")]
    OpenClause,
    /// An unknown option, or a value that it does not take.
    #[error(transparent)]
    Option(#[from] OptionError),
    /// A model file that cannot serve.
    #[error(transparent)]
    Model(Arc<ModelError>),
    /// The net gave no prediction.
    #[error(transparent)]
    Predict(#[from] PredictError),
    /// A proof could not be written, or a check failed. Every later solve fails too.
    #[error(transparent)]
    Proof(#[from] ProofError),
    /// A file other than a proof could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// A setting in an environment variable, which was left out.
    #[error("{variable}: {cause}")]
    Environment {
        /// The variable's name.
        variable: &'static str,
        /// What is wrong with the setting.
        cause: String,
    },
    /// A propagator broke the rules, which ended the solve.
    #[error(transparent)]
    Breach(#[from] Breach),
    /// An XOR constraint and a proof, in either order. The later call changed nothing.
    #[error("a proof has no way to state an XOR constraint: give it as clauses")]
    XorWithProof,
    /// The clauses of long XOR constraints have further variables, which would pass 2^31-1.
    #[error("no numbers are left above the largest variable for the clauses of XOR constraints")]
    NoSpareVariables,
    /// As [`Self::Memory`], because of the option `memory_limit`.
    #[error("out of memory: the solver has reached 'memory_limit'")]
    MemoryLimit,
}

impl From<ModelError> for Error {
    fn from(error: ModelError) -> Self {
        Self::Model(Arc::new(error))
    }
}

impl Error {
    /// For a call that loses no part of the formula, so that a bad literal need not poison.
    pub(crate) fn unless_literal(literal: i32) -> Result<(), Self> {
        match literal {
            0 => Err(Self::ZeroLiteral),
            i32::MIN => Err(Self::BadLiteral),
            _ => Ok(()),
        }
    }

    pub(crate) fn from_unwind(payload: &(dyn Any + Send)) -> Self {
        match payload.downcast_ref() {
            Some(Exhausted::Memory) => Self::Memory,
            Some(Exhausted::Arena) => Self::Capacity,
            None => {
                let text = payload.downcast_ref::<String>().map(String::as_str);
                let text = text.or_else(|| payload.downcast_ref().copied());
                Self::Panic(text.unwrap_or("unknown cause").into())
            }
        }
    }
}
