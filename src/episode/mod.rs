//! The environment in which a policy learns to reach conflicts of low glue (Han, "Enhancing SAT
//! solvers with glue variable predictions", arXiv 2007.02559).
//!
//! An episode is one path down the search tree. The policy picks a variable, a coin picks its
//! value, and the solver's own propagation and analysis do the rest.

mod observation;
#[cfg(test)]
mod tests;

pub use observation::Observation;

use crate::Statistics;
use crate::kernel::{
    Analyzer, Assignment, Clauses, Clock, Conflict, Kernel, Settings, ShortClause, clauses_of,
};
use crate::memory::List;

/// Where an episode stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum State {
    Running,
    /// Every variable has a value, and every clause holds.
    Model,
    /// `lbd` counts the decision levels of the learned clause. It is 0 if no decision was needed.
    Conflict {
        lbd: u32,
    },
}

/// Why a call changed nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("-2147483648 is not a literal")]
    BadLiteral,
    #[error("the last clause lacks its 0")]
    OpenClause,
    #[error("{0} is not an unassigned variable of the formula")]
    NoAction(i32),
    #[error("no episode is running: start one")]
    NotRunning,
}

/// A formula with its units propagated, from which episodes start.
#[derive(Debug, Default)]
pub struct Environment {
    root: Kernel,
}

impl Environment {
    /// Takes clauses end to end, each closed by a 0.
    pub fn new(literals: &[i32]) -> Result<Self, Refusal> {
        if literals.contains(&i32::MIN) {
            return Err(Refusal::BadLiteral);
        }
        if literals.last().is_some_and(|&last| last != 0) {
            return Err(Refusal::OpenClause);
        }
        let mut root = Kernel::over(literals.iter().copied());
        let numbering = root.variables.numbering_mut();
        let literals: List<_> = literals.iter().map(|&literal| numbering.name(literal)).collect();
        let mut scratch = ShortClause::new();
        clauses_of(&literals).for_each(|clause| _ = root.add_given(clause, &mut scratch));
        if !root.clauses.is_refuted()
            && propagate(&mut root.clauses, &mut root.assignment).is_some()
        {
            root.clauses.refute();
        }
        Ok(Self { root })
    }

    /// The episode works on a copy, so that not even the order of the watches carries over.
    pub fn start(&self, seed: u64) -> Episode {
        let kernel = self.root.clone();
        let state = if kernel.clauses.is_refuted() {
            State::Conflict { lbd: 0 }
        } else {
            quiet(&kernel.assignment)
        };
        Episode { kernel, coin: fastrand::Rng::with_seed(seed), state }
    }
}

/// Decisions up to the first conflict, or up to a model.
#[derive(Debug)]
pub struct Episode {
    kernel: Kernel,
    coin: fastrand::Rng,
    state: State,
}

impl Episode {
    pub fn state(&self) -> State {
        self.state
    }

    /// Gives `variable` a random value and propagates. Returns the reward.
    pub fn step(&mut self, variable: i32) -> Result<f64, Refusal> {
        if self.state != State::Running {
            return Err(Refusal::NotRunning);
        }
        let Kernel { variables, assignment, clauses, .. } = &mut self.kernel;
        let lit = (variable > 0).then(|| variables.numbering().dense_of_user(variable)).flatten();
        let lit = lit.filter(|lit| assignment.is_unset(lit.var()));
        assignment.decide(lit.ok_or(Refusal::NoAction(variable))?.negated_if(self.coin.bool()));
        self.state = match propagate(clauses, assignment) {
            Some(conflict) => State::Conflict { lbd: lbd_of(clauses, assignment, conflict) },
            None => quiet(assignment),
        };
        Ok(match self.state {
            State::Running => -1.0 / variables.count() as f64,
            State::Model => 0.0,
            State::Conflict { lbd } => f64::from(lbd).powi(-2),
        })
    }

    /// The last step's decision and then what it implied, or before any step the formula's units.
    pub fn assigned(&self) -> impl Iterator<Item = i32> {
        let Kernel { variables, assignment, .. } = &self.kernel;
        let start = assignment.level().checked_sub(1).map_or(0, |below| assignment.end_of(below));
        assignment.trail()[start..]
            .iter()
            .filter_map(|&lit| variables.numbering().user_of_dense(lit))
    }

    /// What is left of the formula.
    pub fn observe(&self) -> Result<Observation, Refusal> {
        match self.state {
            State::Running => Ok(Observation::of(&self.kernel)),
            _ => Err(Refusal::NotRunning),
        }
    }
}

fn propagate(clauses: &mut Clauses, assignment: &mut Assignment) -> Option<Conflict> {
    Clock::unstoppable(&mut Statistics::default(), |clock| clauses.propagate(assignment, clock))
}

/// The state after a propagation that found no conflict.
fn quiet(assignment: &Assignment) -> State {
    if assignment.is_complete() { State::Model } else { State::Running }
}

/// Nothing is ever undone, so the conflict has two literals on the current level.
fn lbd_of(clauses: &mut Clauses, assignment: &mut Assignment, conflict: Conflict) -> u32 {
    let mut analyzer = Analyzer::default();
    analyzer.analyze(
        clauses,
        assignment,
        conflict,
        Settings::default(),
        &mut Statistics::default(),
    );
    analyzer.glue() + 1
}
