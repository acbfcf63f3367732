//! The view of a [`Fault`] whose cases never change, so that a program may match on all of them.

use std::fmt;

use super::fault::{Excerpt, Fault};
use crate::formats::output::WriteError;

/// Declares the view and both conversions from one list, which must stay as it is. A new fault
/// gets an arm of its own in the first conversion, which leads to the nearest of these cases.
macro_rules! fixed_cases {
    ($($case:ident $(($detail:ident: $type:ty))?,)*) => {
        /// A [`Fault`], as one of a fixed set of cases.
        #[derive(Debug, Clone, PartialEq, Eq)]
        pub enum ProofError {
            $(#[doc = concat!("See [`Fault::", stringify!($case), "`].")] $case $(($type))?,)*
        }

        impl From<Fault> for ProofError {
            fn from(fault: Fault) -> Self {
                match fault {
                    $(Fault::$case $(($detail))? => Self::$case $(($detail))?,)*
                }
            }
        }

        impl From<ProofError> for Fault {
            fn from(error: ProofError) -> Self {
                match error {
                    $(ProofError::$case $(($detail))? => Self::$case $(($detail))?,)*
                }
            }
        }
    };
}

fixed_cases! {
    Write(error: WriteError),
    AlreadyStarted,
    InputAfterLemma,
    NotImplied(clause: Excerpt),
    NotPresent(clause: Excerpt),
    NotWeakened(clause: Excerpt),
    InconsistentModel(variable: u32),
    ClauseNotSatisfied(clause: Excerpt),
    AssumptionNotSatisfied(literal: i32),
    NotAssumed(literal: i32),
    NotRefuted(failed: Excerpt),
}

impl From<WriteError> for ProofError {
    fn from(error: WriteError) -> Self {
        Self::Write(error)
    }
}

impl fmt::Display for ProofError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        Fault::from(self.clone()).fmt(out)
    }
}

impl std::error::Error for ProofError {}
