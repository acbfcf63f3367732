//! Call histories, and what can go wrong in one.

use neuroglue::{Answer, Call, Limit};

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
    /// Replaces the propagator by one of this seed's style, or by none. The solver gets the clauses
    /// that the old one hid.
    Connect(Option<u64>),
    /// A clause for the propagator, or for the solver if there is none.
    Hide(Vec<i32>),
    /// Leaves alone the variables that the propagator needs.
    Observe(bool, Vec<i32>),
    Listen(bool),
    Report,
    /// Drops the assumptions and the constraint.
    Reset,
    Flip(i32),
    /// Asks for the implied literals, and for one to split on.
    Look,
    /// Goes through the clauses and the witnesses.
    Visit,
    Xor(Vec<i32>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Hint {
    Phase,
    Unphase,
    Freeze,
    Melt,
}

impl Step {
    /// What a host would call to take this step.
    pub fn calls(&self) -> Vec<Call<'_>> {
        let each = |literals: &[i32], call: fn(i32) -> Call<'static>| {
            literals.iter().copied().map(call).collect()
        };
        match self {
            Self::Option { name, value } => vec![Call::SetOption { name, value }],
            Self::Clause(literals) | Self::Hide(literals) => {
                each(&[literals, &[0][..]].concat(), Call::Add)
            }
            Self::Constrain(literals) => each(&[literals, &[0][..]].concat(), Call::Constrain),
            Self::Assume(literals) => each(literals, Call::Assume),
            Self::Values(literals) => each(literals, Call::Value),
            Self::Failed(literals) => each(literals, Call::Failed),
            Self::Hint(Hint::Phase, literals) => each(literals, Call::Phase),
            Self::Hint(Hint::Unphase, literals) => each(literals, Call::Unphase),
            Self::Hint(Hint::Freeze, literals) => each(literals, Call::Freeze),
            Self::Hint(Hint::Melt, literals) => each(literals, Call::Melt),
            Self::Solve { .. } => vec![Call::Solve, Call::ConstraintFailed],
            &Self::Simplify { rounds, .. } => vec![Call::Simplify(rounds), Call::ConstraintFailed],
            &Self::Limit(limit, most) => vec![Call::Limit(limit, most)],
            Self::Propagate => vec![Call::Propagate],
            &Self::Reserve(largest) => vec![Call::Reserve(largest)],
            Self::Inspect(literals) => {
                let facts = literals.iter().flat_map(|&lit| [Call::Fixed(lit), Call::Frozen(lit)]);
                facts.chain([Call::Variables]).collect()
            }
            Self::Dump => vec![Call::WriteDimacs],
            Self::Clone => vec![Call::Clone],
            Self::Connect(_) => vec![Call::DisconnectPropagator],
            Self::Observe(true, literals) => each(literals, Call::Observe),
            Self::Observe(false, literals) => each(literals, Call::Unobserve),
            Self::Listen(_) => vec![Call::WriteDimacs],
            Self::Report => vec![Call::Report],
            Self::Reset => vec![Call::ResetAssumptions, Call::ResetConstraint],
            &Self::Flip(it) => {
                vec![Call::Value(it), Call::Flippable(it), Call::Flip(it), Call::Value(it)]
            }
            Self::Xor(literals) => vec![Call::AddXor(literals)],
            Self::Look => vec![Call::Lookahead],
            Self::Visit => vec![Call::Propagate, Call::WriteDimacs],
        }
    }

    /// The poll at which the host says stop.
    pub fn stop_at(&self) -> Option<u64> {
        match *self {
            Self::Solve { stop_at } | Self::Simplify { stop_at, .. } => stop_at,
            _ => None,
        }
    }

    pub fn literals_mut(&mut self) -> Option<&mut Vec<i32>> {
        match self {
            Self::Clause(literals)
            | Self::Assume(literals)
            | Self::Values(literals)
            | Self::Failed(literals)
            | Self::Constrain(literals)
            | Self::Hint(_, literals)
            | Self::Hide(literals)
            | Self::Observe(_, literals)
            | Self::Xor(literals)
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
    Flipped(bool),
    Implied(Vec<i32>),
    Visited { took_clauses: bool, clauses: Vec<Vec<i32>> },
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
    /// Whether variable addition has ever given the solver a variable of its own.
    pub has_factored: bool,
    /// These three count over the solver's life, and tell two searches apart.
    pub conflicts: u64,
    pub decisions: u64,
    pub ticks: u64,
}

/// The efforts of the techniques that sit out under LIDRUP or a tracer.
pub const NEEDING_VARIABLES: [&str; 3] = ["parity_effort", "counting_effort", "factor_effort"];

/// What watches the search. None of it may change the search.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Observers {
    pub drat: bool,
    pub lidrup: bool,
    pub events: bool,
    pub max_learned_length: usize,
}

impl Observers {
    pub const ALL: Self =
        Self { drat: true, lidrup: true, events: true, max_learned_length: i32::MAX as usize };

    /// All that leave the search of these steps alone.
    pub fn most_for(steps: &[Step]) -> Self {
        let is_off = |option: &&str| {
            let mut settings = steps.iter().filter(|step| step.sets(option)).peekable();
            settings.peek().is_some()
                && settings.all(|step| matches!(step, Step::Option { value, .. } if value == "0"))
        };
        let proves = NEEDING_VARIABLES.iter().all(is_off)
            && !steps.iter().any(|step| matches!(step, Step::Xor(_)));
        Self { drat: proves, lidrup: proves, events: proves, ..Self::ALL }
    }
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
    WrongNotice,
    WrongEvent,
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
