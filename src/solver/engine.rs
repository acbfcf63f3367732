//! One solve from end to end: the user's calls become the kernel's, and its verdict an answer.

use std::mem::take;

use super::hints::Hints;
use super::limit::NextLimits;
use super::queue::ClauseQueue;
use super::{Answer, Error};
use crate::Host;
use crate::kernel::{Kernel, Model, Poller, Stopped};
use crate::memory::List;
use crate::options::Values;
use crate::search::{Search, Verdict};

/// What a call that takes the assumptions does with them.
#[derive(Debug, Clone, Copy)]
pub enum Task {
    Search,
    Simplify { rounds: u32 },
}

/// Everything that poisoning throws away.
#[derive(Debug, Clone, Default)]
pub struct Engine {
    pub kernel: Kernel,
    pub search: Search,
    pub queue: ClauseQueue,
    pub hints: Hints,
    pub limits: NextLimits,
    pub reserved: i32,
    /// For the next solve.
    assumptions: List<i32>,
    /// For the next solve, with its closing 0. Empty if there is none.
    constraint: List<i32>,
    has_model: bool,
    /// Whether the trail alone is the last model, and no later solve has changed it.
    trail_is_model: bool,
    failed: List<i32>,
    pub constraint_failed: bool,
}

impl Engine {
    #[inline]
    pub fn add(&mut self, literal: i32) {
        if literal != 0 {
            self.kernel.numbering.announce(literal);
        }
        self.queue.push(literal);
    }

    #[inline]
    pub fn assume(&mut self, literal: i32) {
        self.kernel.numbering.announce(literal);
        self.assumptions.push(literal);
    }

    pub fn constrain(&mut self, literal: i32) {
        if self.constraint.last() == Some(&0) {
            self.constraint.clear();
        }
        if literal != 0 {
            self.kernel.numbering.announce(literal);
        }
        self.constraint.push(literal);
    }

    #[inline]
    pub fn value(&mut self, literal: i32) -> Option<bool> {
        let Kernel { removed, numbering, trail, witness, .. } = &mut self.kernel;
        self.has_model.then(|| {
            removed.value(literal, Model { numbering, trail, witness: witness.as_deref() })
        })
    }

    pub fn failed_assumptions(&self) -> &[i32] {
        &self.failed
    }

    pub fn solve(
        &mut self,
        task: Task,
        options: &Values,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        self.kernel.statistics.solves += 1;
        self.forget_answer();
        let limited = self.limits.take(options);
        let options = limited.as_ref().unwrap_or(options);
        let answer = self.answer(task, options, host).inspect_err(|_| self.forget_answer());
        self.assumptions.clear();
        if self.constraint.last() == Some(&0) {
            self.constraint.clear();
        }
        answer
    }

    /// Whether clauses wait for the kernel, and none is open.
    pub fn can_propagate(&self) -> bool {
        !self.queue.waiting().is_empty() && !self.queue.has_open_clause()
    }

    /// A solve with no decision, during which what waits for the next one is set aside.
    pub fn propagate(&mut self, options: &Values) -> Result<(), Error> {
        let aside =
            (take(&mut self.assumptions), take(&mut self.constraint), take(&mut self.limits));
        let outcome = self.solve(Task::Simplify { rounds: 0 }, options, &mut ());
        self.forget_answer();
        (self.assumptions, self.constraint, self.limits) = aside;
        self.announce_waiting();
        outcome.map(drop)
    }

    fn forget_answer(&mut self) {
        (self.has_model, self.constraint_failed) = (false, false);
        self.failed.clear();
    }

    fn answer(
        &mut self,
        task: Task,
        options: &Values,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        if self.queue.has_open_clause() || self.constraint.last().is_some_and(|&last| last != 0) {
            return Err(Error::OpenClause);
        }
        if options.check && !self.kernel.log.proof.has_started() {
            self.kernel.log.proof.check()?;
        }
        self.queue.log_inputs(&mut self.kernel);
        self.kernel.log.proof.query(&self.assumptions);
        let poller = &mut Poller::new(host, options.poll_interval);
        let verdict = self.prepare(options, poller).and_then(|()| match task {
            Task::Search => self.search.run(&mut self.kernel, options, poller),
            Task::Simplify { rounds } => {
                self.search.simplify(&mut self.kernel, options, rounds, poller)
            }
        });
        let answer = match verdict {
            Err(Stopped) => {
                self.kernel.log.proof.unknown();
                Answer::Unknown
            }
            Ok(Verdict::Satisfiable) => {
                self.accept_model();
                Answer::Satisfiable
            }
            Ok(Verdict::Unsatisfiable { failed, constraint_failed }) => {
                self.failed.extend(failed.iter().map(|&lit| self.kernel.numbering.external(lit)));
                self.failed.sort_unstable_by_key(|literal| literal.unsigned_abs());
                self.constraint_failed = constraint_failed;
                self.log_refutation();
                Answer::Unsatisfiable
            }
        };
        self.kernel.log.proof.flush()?;
        Ok(answer)
    }

    fn accept_model(&mut self) {
        self.trail_is_model = self.kernel.trail.literals().len() == self.kernel.variables();
        let Kernel { log, removed, trail, numbering, witness, .. } = &mut self.kernel;
        let model = Model { numbering, trail, witness: witness.as_deref() };
        self.has_model = true;
        removed.start_model();
        let signed = |variable: i32| {
            if removed.value(variable, model) { variable } else { -variable }
        };
        log.proof.satisfiable(numbering.seen_variables().map(signed));
    }

    /// No proof format knows a constraint. So the proof shows that the failed assumptions falsify
    /// each of its literals, and leaves the query open.
    fn log_refutation(&mut self) {
        let proof = &mut self.kernel.log.proof;
        if !self.constraint_failed {
            return proof.unsatisfiable(&self.failed);
        }
        if proof.is_active() {
            let mut lemma: List<i32> = self.failed.iter().map(|&literal| -literal).collect();
            for &literal in self.constraint.iter().filter(|&&literal| literal != 0) {
                if !self.failed.contains(&-literal) {
                    lemma.push(-literal);
                    proof.derived(&lemma);
                    lemma.truncate(self.failed.len());
                }
            }
        }
        proof.unknown();
    }

    /// Brings the kernel up to date with the calls since the last solve.
    fn prepare(&mut self, options: &Values, poller: &mut Poller) -> Result<(), Stopped> {
        poller.poll(&self.kernel.statistics)?;
        if self.kernel.log.proof.error().is_some() {
            return Err(Stopped);
        }
        self.kernel.arena.set_limit(options.arena_limit);
        self.resume_rebuild(poller)?;

        let kernel = &mut self.kernel;
        if take(&mut self.trail_is_model) {
            self.search.mender.keep_model(kernel, options, poller)?;
        }
        let pairs = kernel.query.assumptions.iter().zip(&self.assumptions);
        let shared =
            pairs.take_while(|&(&old, &new)| kernel.numbering.external(old) == new).count();
        kernel.backtrack_polling(shared as u32, poller)?;
        kernel.query.assumptions.truncate(shared);
        self.queue.admit(kernel, options.phase, poller)?;
        self.hints.apply(kernel);

        let mut place = |&literal: &i32| {
            let lit = kernel.numbering.admitted(literal);
            kernel.traits[lit.var()].assumed = true;
            lit
        };
        kernel.query.assumptions.extend(self.assumptions[shared..].iter().map(&mut place));
        kernel.query.constraint =
            self.constraint.split_last().map(|(_, clause)| clause.iter().map(place).collect());
        self.queue.drain(kernel, poller)
    }

    /// Finishes a rebuild that a stop cut short.
    #[inline]
    pub fn resume_rebuild(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        let kernel = &mut self.kernel;
        if !kernel.is_connected() {
            kernel.query = Default::default();
            kernel.resume_rebuild(poller)?;
            self.announce_waiting();
        }
        Ok(())
    }

    /// Variables that had a number when they were named may since have lost it.
    fn announce_waiting(&mut self) {
        let named = self.queue.waiting().iter().chain(&self.assumptions).chain(&self.constraint);
        named
            .filter(|&&literal| literal != 0)
            .for_each(|&literal| self.kernel.numbering.announce(literal));
    }
}
