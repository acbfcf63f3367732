//! One solve from end to end: the user's calls become the kernel's, and its verdict an answer.

use super::queue::ClauseQueue;
use super::{Answer, Error};
use crate::Host;
use crate::kernel::{Kernel, Lit, Poller, Stopped};
use crate::memory::List;
use crate::options::Values;
use crate::search::{Search, Verdict};

/// Everything that poisoning throws away.
#[derive(Debug, Default)]
pub struct Engine {
    pub kernel: Kernel,
    pub search: Search,
    pub queue: ClauseQueue,
    /// For the next solve.
    assumptions: List<i32>,
    /// Those of the last search, which the first levels of the trail still hold.
    placed: List<Lit>,
    has_model: bool,
    failed: List<i32>,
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

    #[inline]
    pub fn value(&mut self, literal: i32) -> Option<bool> {
        let lit = self.kernel.numbering.internal(literal);
        self.has_model.then(|| lit.map_or(literal < 0, |lit| self.kernel.trail.is_true(lit)))
    }

    pub fn failed_assumptions(&self) -> &[i32] {
        &self.failed
    }

    pub fn solve(&mut self, options: &Values, host: &mut dyn Host) -> Result<Answer, Error> {
        self.kernel.statistics.solves += 1;
        self.has_model = false;
        self.failed.clear();
        let answer = self.answer(options, host);
        self.assumptions.clear();
        answer
    }

    fn answer(&mut self, options: &Values, host: &mut dyn Host) -> Result<Answer, Error> {
        if self.queue.has_open_clause() {
            return Err(Error::OpenClause);
        }
        if options.check && !self.kernel.log.proof.has_started() {
            self.kernel.log.proof.check()?;
        }
        self.queue.log_inputs(&mut self.kernel);
        self.kernel.log.proof.query(&self.assumptions);
        let answer = match self.search(options, &mut Poller::new(host, options.poll_interval)) {
            Err(Stopped) => {
                self.kernel.log.proof.unknown();
                Answer::Unknown
            }
            Ok(Verdict::Satisfiable) => {
                let Kernel { log, trail, numbering, .. } = &mut self.kernel;
                log.proof.satisfiable(trail.literals().iter().map(|&lit| numbering.external(lit)));
                Answer::Satisfiable
            }
            Ok(Verdict::Unsatisfiable(failed)) => {
                self.failed.extend(failed.iter().map(|&lit| self.kernel.numbering.external(lit)));
                self.failed.sort_unstable_by_key(|literal| literal.unsigned_abs());
                self.kernel.log.proof.unsatisfiable(&self.failed);
                Answer::Unsatisfiable
            }
        };
        self.kernel.log.proof.flush().inspect_err(|_| self.failed.clear())?;
        self.has_model = answer == Answer::Satisfiable;
        Ok(answer)
    }

    fn search(&mut self, options: &Values, poller: &mut Poller) -> Result<Verdict, Stopped> {
        let kernel = &mut self.kernel;
        poller.poll(&kernel.statistics)?;
        if kernel.log.proof.error().is_some() {
            return Err(Stopped);
        }
        let pairs = self.placed.iter().zip(&self.assumptions);
        let shared =
            pairs.take_while(|&(&old, &new)| kernel.numbering.external(old) == new).count();
        kernel.backtrack(shared as u32);
        self.placed.truncate(shared);

        kernel.arena.set_limit(options.arena_limit);
        kernel.resume_rebuild(poller)?;
        kernel.admit_variables(options.phase);
        self.queue.drain(kernel, poller)?;
        let rest = &self.assumptions[shared..];
        self.placed.extend(rest.iter().map(|&literal| kernel.numbering.admitted(literal)));
        self.search.run(kernel, options, &self.placed, poller)
    }
}
