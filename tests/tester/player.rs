//! Makes the calls of a history on a solver, and holds each solve to the rules of stopping
//! and of limits.

use std::io;

use neuroglue::proof::{EventKind, Format, Output};
use neuroglue::{Answer, Limit, Outcome, Solver, Statistics};
use rustc_hash::FxHashSet;

use crate::dump;
use crate::events::Resolver;
use crate::history::{Fact, Fault, Kind, Observers, Reply, Solved, Step};
use crate::host::{Audience, Stopper};
use crate::theory::Theory;

pub struct Player {
    pub solver: Solver,
    pub audience: Audience,
    /// What each call so far has returned.
    pub returned: Vec<neuroglue::Reply>,
    memory: Memory,
    /// The latest clone, which must give the same replies.
    twin: Option<Box<Player>>,
}

/// What the steps so far have asked for.
#[derive(Clone, Default)]
struct Memory {
    /// For the next solve only.
    limits: Vec<(Limit, Option<u64>)>,
    has_constraint: bool,
    /// The variables of the clauses.
    named: FxHashSet<i32>,
    /// While the listener is on: the fixed variables that it has heard of, or is too late for.
    heard: Option<FxHashSet<i32>>,
}

impl Player {
    pub fn new(observers: Observers) -> Self {
        let mut solver = Solver::new();
        let formats = [(Format::BinaryDrat, observers.drat), (Format::Lidrup, observers.lidrup)];
        for (format, _) in formats.into_iter().filter(|format| format.1) {
            solver.trace_proof(format, Output::new(io::sink(), "nowhere")).expect("a new solver");
        }
        let resolver =
            observers.events.then(|| solver.report_proof().map(|()| Resolver::default()));
        let resolver = resolver.transpose().expect("a new solver");
        let audience = Audience {
            max_learned_length: observers.max_learned_length,
            resolver,
            ..Audience::default()
        };
        Self { solver, audience, returned: Vec::new(), memory: Memory::default(), twin: None }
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
        self.audience.learned.clear();
        let reply = self.reply_to(step);
        // A wrong notice is the likelier cause of an error than the other way round.
        self.audience.theory.iter_mut().try_for_each(Theory::verdict)?;
        self.audience.resolver.iter_mut().try_for_each(Resolver::verdict)?;
        let reply = reply?;
        self.judge_listener(&reply).map(|()| reply)
    }

    fn reply_to(&mut self, step: &Step) -> Result<Reply, Fault> {
        let start = self.returned.len();
        match step {
            Step::Solve { .. } | Step::Simplify { .. } => {
                return self.solve(step).map(Reply::Solved);
            }
            _ if self.take_over(step)? => {
                self.returned.extend(step.calls().iter().map(|_| neuroglue::Reply::Nothing))
            }
            _ => _ = self.apply(step)?,
        }
        let numbers: Vec<i32> = self.returned[start..].iter().map(|reply| reply.number()).collect();
        let truth = |number: i32, if_true: i32| (number != 0).then_some(number == if_true);
        let hidden = || self.audience.theory.iter().flat_map(Theory::hidden);
        let solver = &mut self.solver;
        let reply = match step {
            Step::Values(literals) => Reply::Values(
                numbers.iter().zip(literals).map(|(&value, &lit)| truth(value, lit)).collect(),
            ),
            Step::Failed(_) => Reply::Failed(numbers.iter().map(|&flag| flag != 0).collect()),
            Step::Propagate | Step::Report => {
                Reply::Propagated { took_clauses: numbers[0] != 0, is_refuted: solver.is_refuted() }
            }
            Step::Inspect(literals) => {
                let fact = |(pair, &lit): (&[i32], &i32)| Fact {
                    fixed: truth(pair[0], 1),
                    frozen: pair[1] != 0,
                    removed: solver.is_removed(lit),
                };
                let facts = numbers.chunks(2).zip(literals).map(fact).collect();
                Reply::Inspected {
                    variables: hidden()
                        .flatten()
                        .fold(numbers[2 * literals.len()], |most, it| most.max(it.abs())),
                    facts,
                }
            }
            Step::Dump => {
                Reply::Dumped(dump::clauses(solver)?.into_iter().chain(hidden().cloned()).collect())
            }
            Step::Visit => {
                let clauses = dump::visited(solver)?.into_iter().chain(hidden().cloned()).collect();
                Reply::Visited { took_clauses: numbers[0] != 0, clauses }
            }
            Step::Flip(_) => {
                let &[before, can_flip, has_flipped, after] = &numbers[..] else { unreachable!() };
                let is_right = can_flip == has_flipped && after == before * (1 - 2 * has_flipped);
                Kind::WrongReading.unless(is_right, || format!("a flip gave {numbers:?}"))?;
                Reply::Flipped(has_flipped != 0)
            }
            Step::Look => {
                let mut implied = solver.implied()?;
                implied.sort_unstable();
                let is_free = !implied.iter().any(|literal| literal.abs() == numbers[0].abs());
                Kind::WrongReading.unless(is_free, || format!("{numbers:?} is implied"))?;
                Reply::Implied(implied)
            }
            Step::Constrain(_) | Step::Reset => {
                self.memory.has_constraint = *step != Step::Reset;
                Reply::Nothing
            }
            &Step::Limit(limit, most) => {
                self.memory.limits.push((limit, most));
                Reply::Nothing
            }
            _ => Reply::Nothing,
        };
        self.solver.poison().map_or(Ok(reply), |poison| Err(poison.clone().into()))
    }

    /// Does the part of a step that is no call. Returns whether that was all.
    fn take_over(&mut self, step: &Step) -> Result<bool, Fault> {
        let Self { solver, audience: Audience { theory, .. }, memory, .. } = self;
        if let Step::Clause(clause) | Step::Hide(clause) | Step::Xor(clause) = step {
            memory.named.extend(clause.iter().map(|literal| literal.abs()));
        }
        match (step, theory.as_mut()) {
            // The original goes on too, since the clone has no observers.
            (Step::Clone, _) => return self.make_twin().map(|()| true),
            (Step::Hide(clause), Some(theory)) => {
                theory.hide(clause).iter().try_for_each(|&literal| solver.observe(literal))?;
                return Ok(true);
            }
            (Step::Observe(false, literals), Some(theory)) => {
                for &literal in literals {
                    if !theory.needs(literal) {
                        theory.stack.unobserve(literal);
                        solver.unobserve(literal)?;
                    }
                }
                return Ok(true);
            }
            (Step::Observe(true, literals), Some(theory)) => {
                literals.iter().for_each(|&it| theory.stack.observe(it))
            }
            (Step::Clause(clause), Some(theory)) => theory.witness(clause),
            (&Step::Connect(seed), _) => {
                let old = std::mem::replace(theory, seed.map(Theory::new));
                old.iter()
                    .flat_map(Theory::hidden)
                    .try_for_each(|clause| solver.add_clause(clause))?;
            }
            (&Step::Listen(is_on), _) => {
                solver.report_fixed(is_on)?;
                let fixed = memory.named.iter().copied().filter(|&it| solver.fixed(it).is_some());
                memory.heard = is_on.then(|| fixed.collect());
            }
            _ => {}
        }
        Ok(false)
    }

    /// Makes the step's calls. Returns the polls, and whether the budget ran out.
    fn apply(&mut self, step: &Step) -> Result<(u64, bool), Fault> {
        let mut host = Stopper::new(&mut self.audience, step.stop_at(), self.solver.statistics());
        for call in step.calls() {
            self.returned.push(self.solver.apply(call, &mut host)?);
        }
        Ok((host.polls, host.is_over_budget))
    }

    /// The listener hears of each fixed variable once, and by the time of an answer. The judge gets
    /// the literals as learned units.
    fn judge_listener(&mut self, reply: &Reply) -> Result<(), Fault> {
        for literal in std::mem::take(&mut self.audience.fixed) {
            let is_news =
                self.memory.heard.as_mut().is_some_and(|heard| heard.insert(literal.abs()));
            Kind::WrongNotice
                .unless(is_news, || format!("{literal} is fixed, which is no news"))?;
            self.audience.learned.push(vec![literal]);
        }
        let is_due = matches!(
            reply,
            Reply::Solved(Solved { was_stopped: false, .. })
                | Reply::Propagated { took_clauses: true, .. }
        );
        let Some(heard) =
            self.memory.heard.as_ref().filter(|_| is_due && !self.solver.is_refuted())
        else {
            return Ok(());
        };
        let unheard =
            self.memory.named.difference(heard).find(|&&it| self.solver.fixed(it).is_some());
        Kind::WrongNotice.unless(unheard.is_none(), || format!("{unheard:?} was fixed unheard"))
    }

    /// The twin is a clone of a clone, which is then refuted. The other two must not notice.
    fn make_twin(&mut self) -> Result<(), Fault> {
        let mut spoiled = self.solver.try_clone()?;
        let audience = Audience { theory: self.audience.theory.clone(), ..Audience::default() };
        let (solver, memory) = (spoiled.try_clone()?, self.memory.clone());
        let twin = Self { solver, audience, returned: Vec::new(), memory, twin: None };
        self.twin = Some(Box::new(twin));
        spoiled.add_clause(&[])?;
        let answer = spoiled.solve()?;
        Kind::CloneDiffers
            .unless(answer == Answer::Unsatisfiable, || format!("{answer:?} with the empty clause"))
    }

    fn solve(&mut self, step: &Step) -> Result<Solved, Fault> {
        let before = self.solver.statistics().clone();
        let has_constraint = std::mem::take(&mut self.memory.has_constraint);
        if let Some(theory) = &mut self.audience.theory {
            theory.start_solve(&self.solver.assumptions().collect::<Vec<_>>(), has_constraint);
        }
        let ((polls, is_over_budget), stop_at) =
            (self.apply(step)?, step.stop_at().unwrap_or(u64::MAX));
        let [.., neuroglue::Reply::Outcome(outcome), neuroglue::Reply::Flag(constraint_failed)] =
            self.returned[..]
        else {
            return Err(Kind::NoAnswer.because("the replies are of the wrong kinds"));
        };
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
        let longest = self.audience.learned.iter().map(Vec::len).max().unwrap_or(0);
        Kind::WrongLearnedClause.unless(longest <= self.audience.max_learned_length, || {
            format!("{longest} literals, where {} were allowed", self.audience.max_learned_length)
        })?;
        let &Statistics { conflicts, decisions, ticks, .. } = self.solver.statistics();
        let core = self.solver.failed_assumptions().to_vec();
        if let Some(Resolver { last: Some((kind, literals)), .. }) = &self.audience.resolver {
            let is_right = match (answer, kind) {
                (Answer::Unknown, _) | (Answer::Satisfiable, EventKind::Model) => true,
                (Answer::Unsatisfiable, EventKind::Refuted) => core.is_empty(),
                (Answer::Unsatisfiable, EventKind::Conclusion) if !constraint_failed => {
                    literals.iter().all(|it| core.contains(&-it))
                }
                _ => constraint_failed,
            };
            Kind::WrongEvent
                .unless(is_right, || format!("{answer:?} after {kind:?} {literals:?}"))?;
        }
        let has_factored = self.solver.statistics().factored > 0;
        Ok(Solved {
            answer,
            was_stopped,
            core,
            constraint_failed,
            has_factored,
            conflicts,
            decisions,
            ticks,
        })
    }

    /// Uses the limits up, and returns whether the solve met one.
    fn judge_limits(&mut self, before: &Statistics, only_simplified: bool) -> Result<bool, Fault> {
        let (after, limits) = (self.solver.statistics(), std::mem::take(&mut self.memory.limits));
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
