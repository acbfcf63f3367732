//! Makes the calls of a history on a solver, and holds each solve to the rules of stopping
//! and of limits.

use std::io;

use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Host, Limit, Outcome, Solver, Statistics};

use crate::dump;
use crate::history::{Fact, Fault, Kind, Observers, Reply, Solved, Step};

/// A solve of a generated history that takes more ticks or polls than this will never end.
const BUDGET: u64 = 300_000_000;

pub struct Player {
    pub solver: Solver,
    /// What the learn callback received in the last solve.
    pub learned: Vec<Vec<i32>>,
    /// What each call so far has returned.
    pub returned: Vec<neuroglue::Reply>,
    max_learned_length: usize,
    /// Those for the next solve only.
    limits: Vec<(Limit, Option<u64>)>,
    /// The latest clone, which must give the same replies.
    twin: Option<Box<Player>>,
}

impl Player {
    pub fn new(observers: Observers) -> Self {
        let mut solver = Solver::new();
        for format in [Format::BinaryDrat, Format::Lidrup].into_iter().filter(|_| observers.proofs)
        {
            solver.trace_proof(format, Output::new(io::sink(), "nowhere")).expect("a new solver");
        }
        Self { max_learned_length: observers.max_learned_length, ..Self::of(solver) }
    }

    fn of(solver: Solver) -> Self {
        let (learned, returned, limits) = Default::default();
        Self { solver, learned, returned, max_learned_length: 0, limits, twin: None }
    }

    pub fn play(&mut self, step: &Step) -> Result<Reply, Fault> {
        let reply = self.call(step)?;
        let is_shared = *step != Step::Clone && !step.sets("check");
        if let Some(twin) = self.twin.as_mut().filter(|_| is_shared) {
            let echo = twin.call(step)?;
            Kind::CloneDiffers.unless(echo == reply, || format!("{echo:?}, not {reply:?}"))?;
        }
        Ok(reply)
    }

    fn call(&mut self, step: &Step) -> Result<Reply, Fault> {
        let start = self.returned.len();
        match step {
            Step::Solve { .. } | Step::Simplify { .. } => {
                return self.solve(step).map(Reply::Solved);
            }
            // The original goes on too, since the clone has no observers.
            Step::Clone => {
                self.make_twin()?;
                self.returned.push(neuroglue::Reply::Nothing);
            }
            _ => apply(&mut self.solver, step, &mut (), &mut self.returned)?,
        }
        let numbers: Vec<i32> = self.returned[start..].iter().map(|reply| reply.number()).collect();
        let truth = |number: i32, if_true: i32| (number != 0).then_some(number == if_true);
        let solver = &mut self.solver;
        let reply = match step {
            Step::Values(literals) => Reply::Values(
                numbers.iter().zip(literals).map(|(&value, &lit)| truth(value, lit)).collect(),
            ),
            Step::Failed(_) => Reply::Failed(numbers.iter().map(|&flag| flag != 0).collect()),
            Step::Propagate => {
                Reply::Propagated { took_clauses: numbers[0] != 0, is_refuted: solver.is_refuted() }
            }
            Step::Inspect(literals) => {
                let fact = |(pair, &lit): (&[i32], &i32)| Fact {
                    fixed: truth(pair[0], 1),
                    frozen: pair[1] != 0,
                    removed: solver.is_removed(lit),
                };
                let facts = numbers.chunks(2).zip(literals).map(fact).collect();
                Reply::Inspected { variables: numbers[2 * literals.len()], facts }
            }
            Step::Dump => Reply::Dumped(dump::clauses(solver)?),
            &Step::Limit(limit, most) => {
                self.limits.push((limit, most));
                Reply::Nothing
            }
            _ => Reply::Nothing,
        };
        self.solver.poison().map_or(Ok(reply), |poison| Err(poison.clone().into()))
    }

    /// The twin is a clone of a clone, which is then refuted. The other two must not notice.
    fn make_twin(&mut self) -> Result<(), Fault> {
        let mut spoiled = self.solver.try_clone()?;
        let twin = Self { limits: self.limits.clone(), ..Self::of(spoiled.try_clone()?) };
        self.twin = Some(Box::new(twin));
        spoiled.add_clause(&[])?;
        let answer = spoiled.solve()?;
        Kind::CloneDiffers
            .unless(answer == Answer::Unsatisfiable, || format!("{answer:?} with the empty clause"))
    }

    fn solve(&mut self, step: &Step) -> Result<Solved, Fault> {
        let before = self.solver.statistics().clone();
        self.learned.clear();
        let mut host = Stopper {
            polls: 0,
            stop_at: step.stop_at().unwrap_or(u64::MAX),
            last_tick: before.ticks + BUDGET,
            is_over_budget: false,
            max_learned_length: self.max_learned_length,
            learned: &mut self.learned,
        };
        apply(&mut self.solver, step, &mut host, &mut self.returned)?;
        let [.., neuroglue::Reply::Outcome(outcome), neuroglue::Reply::Flag(constraint_failed)] =
            self.returned[..]
        else {
            return Err(Kind::NoAnswer.because("the replies are of the wrong kinds"));
        };
        let Stopper { polls, stop_at, is_over_budget, .. } = host;
        Kind::NoEnd.unless(!is_over_budget, || format!("no answer after {polls} polls"))?;
        Kind::StopIgnored
            .unless(polls <= stop_at, || format!("{polls} polls, with a stop at {stop_at}"))?;
        let was_stopped = polls == stop_at;
        Kind::StopIgnored
            .unless(was_stopped == (outcome == Outcome::Stopped { poll: stop_at }), || {
                format!("{outcome:?} after {polls} polls, with a stop at {stop_at}")
            })?;
        let (answer, only_simplified) = (outcome.answer(), matches!(step, Step::Simplify { .. }));
        let may_give_up = self.judge_limits(&before, only_simplified)? || was_stopped;
        Kind::NoAnswer.unless(answer != Answer::Unknown || may_give_up, || {
            "unknown, with no stop and short of every limit".into()
        })?;
        let longest = self.learned.iter().map(Vec::len).max().unwrap_or(0);
        Kind::WrongLearnedClause.unless(longest <= self.max_learned_length, || {
            format!("{longest} literals, where {} were allowed", self.max_learned_length)
        })?;
        let &Statistics { conflicts, decisions, ticks, .. } = self.solver.statistics();
        let core = self.solver.failed_assumptions().to_vec();
        Ok(Solved { answer, was_stopped, core, constraint_failed, conflicts, decisions, ticks })
    }

    /// Uses the limits up, and returns whether the solve met one.
    fn judge_limits(&mut self, before: &Statistics, only_simplified: bool) -> Result<bool, Fault> {
        let (after, limits) = (self.solver.statistics(), std::mem::take(&mut self.limits));
        let (options, mut has_met) = (self.solver.options(), false);
        // A conflict may come before the first check. Ticks are checked only now and then.
        for (limit, option, spent, slack) in [
            (Limit::Conflicts, options.conflicts, after.conflicts - before.conflicts, 1),
            (Limit::Decisions, options.decisions, after.decisions - before.decisions, 0),
            (Limit::Ticks, options.ticks, after.ticks - before.ticks, u64::MAX),
        ] {
            let given = limits.iter().rfind(|given| given.0 == limit);
            let most = match limit {
                Limit::Decisions if only_simplified => 0,
                _ => given.map_or(option.try_into().ok(), |given| given.1).unwrap_or(u64::MAX),
            };
            Kind::LimitIgnored.unless(spent <= most.max(slack), || {
                format!("{spent} {}, with a limit of {most}", limit.name())
            })?;
            has_met |= spent >= most;
        }
        Ok(has_met)
    }
}

fn apply(
    solver: &mut Solver,
    step: &Step,
    host: &mut dyn Host,
    returned: &mut Vec<neuroglue::Reply>,
) -> Result<(), Fault> {
    for call in step.calls() {
        returned.push(solver.apply(call, host)?);
    }
    Ok(())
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
