//! One solve from end to end: the user's calls become the kernel's, and its verdict an answer.

use std::mem::take;

use super::hints::Hints;
use super::limit::NextLimits;
use super::queue::ClauseQueue;
use super::{Answer, Error};
use crate::kernel::{Clock, Kernel, StableLit, Stopped, clauses_of};
use crate::memory::List;
use crate::options::Values;
use crate::proof::Proof;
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
    assumptions: List<StableLit>,
    /// For the next solve, with its end if it is closed. Empty if there is none.
    constraint: List<StableLit>,
    failed: List<i32>,
    pub constraint_failed: bool,
}

impl Engine {
    #[inline]
    pub fn add(&mut self, literal: i32) {
        self.queue.push(self.kernel.variables.numbering_mut().name(literal));
    }

    #[inline]
    pub fn assume(&mut self, literal: i32) {
        self.assumptions.push(self.kernel.variables.numbering_mut().name(literal));
    }

    pub fn constrain(&mut self, literal: i32) {
        self.drop_closed_constraint();
        self.constraint.push(self.kernel.variables.numbering_mut().name(literal));
    }

    #[inline]
    pub fn value(&mut self, literal: i32) -> Option<bool> {
        let Kernel { variables, assignment, models, .. } = &mut self.kernel;
        models.value(variables.numbering(), assignment, literal)
    }

    pub fn failed_assumptions(&self) -> &[i32] {
        &self.failed
    }

    #[inline]
    pub fn proof(&self) -> &Proof {
        self.kernel.clauses.log().proof()
    }

    #[inline]
    pub fn proof_mut(&mut self) -> &mut Proof {
        self.kernel.clauses.log_mut().proof_mut()
    }

    pub fn solve(
        &mut self,
        task: Task,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<Answer, Error> {
        clock.statistics.solves += 1;
        self.forget_answer();
        let limited = self.limits.take(options);
        let options = limited.as_ref().unwrap_or(options);
        let answer = self.answer(task, options, clock).inspect_err(|_| self.forget_answer());
        self.assumptions.clear();
        self.drop_closed_constraint();
        answer
    }

    /// Whether clauses wait for the kernel, and none is open.
    pub fn can_propagate(&self) -> bool {
        !self.queue.waiting().is_empty() && !is_open(self.queue.waiting())
    }

    /// A solve with no decision, during which what waits for the next one is set aside.
    pub fn propagate(&mut self, options: &Values, clock: &mut Clock) -> Result<(), Error> {
        let aside =
            (take(&mut self.assumptions), take(&mut self.constraint), take(&mut self.limits));
        let outcome = self.solve(Task::Simplify { rounds: 0 }, options, clock);
        self.forget_answer();
        (self.assumptions, self.constraint, self.limits) = aside;
        self.announce_waiting();
        outcome.map(drop)
    }

    fn drop_closed_constraint(&mut self) {
        if !is_open(&self.constraint) {
            self.constraint.clear();
        }
    }

    fn forget_answer(&mut self) {
        self.kernel.models.forget();
        self.constraint_failed = false;
        self.failed.clear();
    }

    fn answer(&mut self, task: Task, options: &Values, clock: &mut Clock) -> Result<Answer, Error> {
        if is_open(self.queue.waiting()) || is_open(&self.constraint) {
            return Err(Error::OpenClause);
        }
        if options.check && !self.proof().has_started() {
            self.proof_mut().check()?;
        }
        let (log, numbering) = (self.kernel.clauses.log_mut(), self.kernel.variables.numbering());
        self.queue.log_inputs(log, numbering);
        log.tell_stable(Proof::query, numbering, &self.assumptions);
        let verdict = self.prepare(options, clock).and_then(|()| match task {
            Task::Search => self.search.run(&mut self.kernel, options, clock),
            Task::Simplify { rounds } => {
                self.search.simplify(&mut self.kernel, options, rounds, clock)
            }
        });
        let answer = match verdict {
            Err(Stopped) => Answer::Unknown,
            Ok(Verdict::Satisfiable(_)) => Answer::Satisfiable,
            Ok(Verdict::Refuted) => Answer::Unsatisfiable,
            Ok(Verdict::Failed { refuted, behind }) => {
                let (failed, numbering) =
                    (behind.iter().chain(&refuted), self.kernel.variables.numbering());
                self.failed.extend(failed.filter_map(|&lit| numbering.user_of_dense(lit)));
                self.failed.sort_unstable_by_key(|literal| literal.unsigned_abs());
                self.constraint_failed = refuted.is_none();
                Answer::Unsatisfiable
            }
        };
        match answer {
            Answer::Unknown => self.proof_mut().unknown(),
            Answer::Satisfiable => {}
            Answer::Unsatisfiable => self.log_refutation(),
        }
        self.proof_mut().flush()?;
        Ok(answer)
    }

    /// No proof format knows a constraint. So the proof shows that the failed assumptions falsify
    /// each of its literals, and leaves the query open.
    fn log_refutation(&mut self) {
        let proof = self.kernel.clauses.log_mut().proof_mut();
        if !self.constraint_failed {
            return proof.unsatisfiable(&self.failed);
        }
        if proof.is_active() {
            let mut lemma: List<i32> = self.failed.iter().map(|&literal| -literal).collect();
            for &lit in clauses_of(&self.constraint).flatten() {
                let negated = self.kernel.variables.numbering().written(!lit);
                if !self.failed.contains(&negated) {
                    lemma.push(negated);
                    proof.derived(&lemma);
                    lemma.truncate(self.failed.len());
                }
            }
        }
        proof.unknown();
    }

    /// Brings the kernel up to date with the calls since the last solve.
    fn prepare(&mut self, options: &Values, clock: &mut Clock) -> Result<(), Stopped> {
        clock.poll()?;
        if self.proof().fault().is_some() {
            return Err(Stopped);
        }
        self.kernel.clauses.set_arena_limit(options.arena_limit);
        self.resume_rebuild(clock)?;

        let Kernel { variables, assignment, order, clauses, models, .. } = &mut self.kernel;
        if models.leave_trail() && self.search.mender.is_ready(variables, options) {
            models.keep_witness(clauses.arena(), assignment, clock)?;
        }
        let pairs = assignment.query().assumptions().iter().zip(&self.assumptions);
        let shared =
            pairs.take_while(|&(&old, &new)| variables.numbering().stable(old) == new).count();
        order.backtrack_polling(assignment, shared as u32, clock)?;
        assignment.query_mut().keep_assumptions(shared);
        self.queue.admit(&mut self.kernel, options.phase, clock)?;

        let Kernel { variables, assignment, .. } = &mut self.kernel;
        self.hints.apply(variables);
        let mut place = |&lit: &StableLit| {
            let lit = variables.numbering().admitted(lit);
            variables[lit.var()].assumed = true;
            lit
        };
        let query = assignment.query_mut();
        query.assume(self.assumptions[shared..].iter().map(&mut place));
        query.replace_constraint(
            self.constraint.split_last().map(|(_, clause)| clause.iter().map(place).collect()),
        );
        self.queue.drain(&mut self.kernel, clock)
    }

    /// Finishes a rebuild that a stop cut short.
    #[inline]
    pub fn resume_rebuild(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        if !self.kernel.clauses.is_connected() {
            *self.kernel.assignment.query_mut() = Default::default();
            self.kernel.resume_rebuild(clock)?;
            self.announce_waiting();
        }
        Ok(())
    }

    /// Variables that had a number when they were named may since have lost it.
    fn announce_waiting(&mut self) {
        let named = self.queue.waiting().iter().chain(&self.assumptions).chain(&self.constraint);
        named.for_each(|&lit| self.kernel.variables.numbering_mut().announce(lit));
    }
}

/// Whether the last of some clauses lacks its end.
#[inline]
fn is_open(clauses: &[StableLit]) -> bool {
    clauses.last().is_some_and(|&lit| lit != StableLit::END)
}
