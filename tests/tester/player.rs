//! Makes the calls of a history on a solver, and holds each solve to the rules of stopping.

use std::io;

use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Host, Solver, Statistics};

use crate::generate::options::limits;
use crate::history::{Fault, Kind, Observers, Reply, Solved, Step};

/// A solve of a generated history that takes more ticks or polls than this will never end.
const BUDGET: u64 = 300_000_000;

pub struct Player {
    pub solver: Solver,
    /// What the learn callback received in the last solve.
    pub learned: Vec<Vec<i32>>,
    max_learned_length: usize,
}

impl Player {
    pub fn new(observers: Observers) -> Self {
        let mut solver = Solver::new();
        for format in [Format::BinaryDrat, Format::Lidrup].into_iter().filter(|_| observers.proofs)
        {
            solver.trace_proof(format, Output::new(io::sink(), "nowhere")).expect("a new solver");
        }
        Self { solver, learned: Vec::new(), max_learned_length: observers.max_learned_length }
    }

    pub fn play(&mut self, step: &Step) -> Result<Reply, Fault> {
        let solver = &mut self.solver;
        let mut reply = Reply::Nothing;
        match step {
            Step::Option { name, value } => solver.set_option(name, value)?,
            Step::Clause(literals) => solver.add_clause(literals)?,
            Step::Assume(literals) => literals.iter().try_for_each(|&lit| solver.assume(lit))?,
            Step::Solve { stop_at } => reply = Reply::Solved(self.solve(*stop_at)?),
            Step::Values(literals) => {
                reply = Reply::Values(literals.iter().map(|&lit| solver.value(lit)).collect());
            }
            Step::Failed(literals) => {
                reply = Reply::Failed(literals.iter().map(|&lit| solver.failed(lit)).collect());
            }
        }
        self.solver.poison().map_or(Ok(reply), |poison| Err(poison.clone().into()))
    }

    fn solve(&mut self, stop_at: Option<u64>) -> Result<Solved, Fault> {
        self.learned.clear();
        let mut host = Stopper {
            polls: 0,
            stop_at: stop_at.unwrap_or(u64::MAX),
            last_tick: self.solver.statistics().ticks + BUDGET,
            is_over_budget: false,
            max_learned_length: self.max_learned_length,
            learned: &mut self.learned,
        };
        let answer = self.solver.solve_with(&mut host)?;
        let Stopper { polls, stop_at, is_over_budget, .. } = host;
        Kind::NoEnd.unless(!is_over_budget, || format!("no answer after {polls} polls"))?;
        Kind::StopIgnored
            .unless(polls <= stop_at, || format!("{polls} polls, with a stop at {stop_at}"))?;
        let was_stopped = polls == stop_at;
        Kind::NoAnswer
            .unless(answer != Answer::Unknown || was_stopped || self.has_limit(), || {
                "unknown, with no stop and no limit".into()
            })?;
        let longest = self.learned.iter().map(Vec::len).max().unwrap_or(0);
        Kind::WrongLearnedClause.unless(longest <= self.max_learned_length, || {
            format!("{longest} literals, where {} were allowed", self.max_learned_length)
        })?;
        let &Statistics { conflicts, decisions, ticks, .. } = self.solver.statistics();
        let core = self.solver.failed_assumptions().to_vec();
        Ok(Solved { answer, was_stopped, core, conflicts, decisions, ticks })
    }

    fn has_limit(&self) -> bool {
        limits().any(|limit| self.solver.options().get(limit.name).as_deref() != Some("-1"))
    }
}

struct Stopper<'a> {
    polls: u64,
    stop_at: u64,
    last_tick: u64,
    is_over_budget: bool,
    max_learned_length: usize,
    learned: &'a mut Vec<Vec<i32>>,
}

impl Host for Stopper<'_> {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        self.polls += 1;
        self.is_over_budget |= self.polls > BUDGET || statistics.ticks > self.last_tick;
        // Says stop only once, as a host that clears its flag does.
        self.polls == self.stop_at || self.is_over_budget
    }

    fn max_learned_length(&self) -> usize {
        self.max_learned_length
    }

    fn learned(&mut self, clause: &[i32]) {
        self.learned.push(clause.to_vec());
    }
}
