//! One solve from end to end: the user's calls become the kernel's, and its verdict an answer.

use super::queue::ClauseQueue;
use super::{Answer, Error};
use crate::Host;
use crate::kernel::{Kernel, Poller, Stopped};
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
        let Kernel { removed, numbering, trail, .. } = &mut self.kernel;
        self.has_model.then(|| removed.value(literal, numbering, trail))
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
        let poller = &mut Poller::new(host, options.poll_interval);
        let verdict = self
            .prepare(options, poller)
            .and_then(|()| self.search.run(&mut self.kernel, options, poller));
        let Kernel { log, removed, trail, numbering, .. } = &mut self.kernel;
        let answer = match verdict {
            Err(Stopped) => {
                log.proof.unknown();
                Answer::Unknown
            }
            Ok(Verdict::Satisfiable) => {
                removed.start_model();
                let signed = |variable: i32| {
                    if removed.value(variable, numbering, trail) { variable } else { -variable }
                };
                log.proof.satisfiable(numbering.seen_variables().map(signed));
                Answer::Satisfiable
            }
            Ok(Verdict::Unsatisfiable(failed)) => {
                self.failed.extend(failed.iter().map(|&lit| numbering.external(lit)));
                self.failed.sort_unstable_by_key(|literal| literal.unsigned_abs());
                log.proof.unsatisfiable(&self.failed);
                Answer::Unsatisfiable
            }
        };
        log.proof.flush().inspect_err(|_| self.failed.clear())?;
        self.has_model = answer == Answer::Satisfiable;
        Ok(answer)
    }

    /// Brings the kernel up to date with the calls since the last solve.
    fn prepare(&mut self, options: &Values, poller: &mut Poller) -> Result<(), Stopped> {
        let kernel = &mut self.kernel;
        poller.poll(&kernel.statistics)?;
        if kernel.log.proof.error().is_some() {
            return Err(Stopped);
        }
        kernel.arena.set_limit(options.arena_limit);
        if !kernel.is_connected() {
            kernel.assumptions.clear();
            kernel.resume_rebuild(poller)?;
            // Variables that had a number when they were named may just have lost it.
            let named = self.queue.clauses().flatten().chain(&self.assumptions);
            named.for_each(|&literal| kernel.numbering.announce(literal));
        }

        let pairs = kernel.assumptions.iter().zip(&self.assumptions);
        let shared =
            pairs.take_while(|&(&old, &new)| kernel.numbering.external(old) == new).count();
        kernel.backtrack(shared as u32);
        kernel.assumptions.truncate(shared);
        self.queue.admit(kernel, options.phase, poller)?;
        for &literal in &self.assumptions[shared..] {
            let lit = kernel.numbering.admitted(literal);
            kernel.traits[lit.var()].assumed = true;
            kernel.assumptions.push(lit);
        }
        self.queue.drain(kernel, poller)
    }
}
