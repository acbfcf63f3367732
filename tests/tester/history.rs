//! Call histories, and what can go wrong in one.

use neuroglue::{Answer, Limit};

/// One call, or a run of like calls. Any sequence of steps is legal, so a shrinker may drop any.
#[derive(Debug, Clone, PartialEq)]
pub enum Step {
    Option {
        name: String,
        value: String,
    },
    Clause(Vec<i32>),
    Assume(Vec<i32>),
    /// The host says stop at this poll, counted from 1.
    Solve {
        stop_at: Option<u64>,
    },
    Values(Vec<i32>),
    Failed(Vec<i32>),
    Constrain(Vec<i32>),
    Limit(Limit, Option<u64>),
    Hint(Hint, Vec<i32>),
    Simplify {
        rounds: u32,
        stop_at: Option<u64>,
    },
    Propagate,
    Reserve(i32),
    /// Asks for the number of variables, and for the facts of these literals.
    Inspect(Vec<i32>),
    Dump,
    /// From here on, a clone gets every step too.
    Clone,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Hint {
    Phase,
    Unphase,
    Freeze,
    Melt,
}

impl Step {
    pub fn literals_mut(&mut self) -> Option<&mut Vec<i32>> {
        match self {
            Self::Clause(literals)
            | Self::Assume(literals)
            | Self::Values(literals)
            | Self::Failed(literals)
            | Self::Constrain(literals)
            | Self::Hint(_, literals)
            | Self::Inspect(literals) => Some(literals),
            _ => None,
        }
    }

    pub fn sets(&self, option: &str) -> bool {
        matches!(self, Self::Option { name, .. } if name == option)
    }
}

/// What the solver said to a step.
#[derive(Debug, Clone, PartialEq)]
pub enum Reply {
    Nothing,
    Solved(Solved),
    Values(Vec<Option<bool>>),
    Failed(Vec<bool>),
    Propagated { took_clauses: bool, is_refuted: bool },
    Inspected { variables: i32, facts: Vec<Fact> },
    Dumped(Vec<Vec<i32>>),
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Fact {
    pub fixed: Option<bool>,
    pub frozen: bool,
    pub removed: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Solved {
    pub answer: Answer,
    pub was_stopped: bool,
    pub core: Vec<i32>,
    pub constraint_failed: bool,
    /// These three count over the solver's life, and tell two searches apart.
    pub conflicts: u64,
    pub decisions: u64,
    pub ticks: u64,
}

/// What watches the search. None of it may change the search.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Observers {
    pub proofs: bool,
    pub max_learned_length: usize,
}

impl Observers {
    pub const ALL: Self = Self { proofs: true, max_learned_length: i32::MAX as usize };
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct History {
    pub observers: Observers,
    pub steps: Vec<Step>,
}

/// A shrunk history must still show a fault of the same kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Error,
    NoEnd,
    StopIgnored,
    LimitIgnored,
    NoAnswer,
    WrongModel,
    WrongRefutation,
    WrongReading,
    WrongLearnedClause,
    WrongFixed,
    WrongDump,
    HintIgnored,
    SearchChanged,
    CloneDiffers,
}

#[derive(Debug, Clone, thiserror::Error)]
#[error("{kind:?}: {detail}")]
pub struct Fault {
    pub kind: Kind,
    pub detail: String,
}

impl Kind {
    pub fn because(self, detail: impl ToString) -> Fault {
        Fault { kind: self, detail: detail.to_string() }
    }

    /// A fault of this kind, unless `holds`.
    pub fn unless(self, holds: bool, detail: impl FnOnce() -> String) -> Result<(), Fault> {
        if holds { Ok(()) } else { Err(self.because(detail())) }
    }
}

impl From<neuroglue::Error> for Fault {
    fn from(error: neuroglue::Error) -> Self {
        Kind::Error.because(error)
    }
}
