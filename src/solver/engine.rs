//! One solve from end to end: the user's calls become the kernel's, and its verdict an answer.

use std::mem::take;

use super::hints::Hints;
use super::limit::NextLimits;
use super::queue::ClauseQueue;
use super::team::Team;
use super::{Answer, Error, constraint};
use crate::external::{Link, report_proof};
use crate::kernel::{Clock, Kernel, StableLit, Stopped, clauses_of};
use crate::memory::{List, Map, boxed};
use crate::options::Values;
use crate::proof::Proof;
use crate::search::{Limits, Search, Verdict, common_wish};
use crate::{Breach, Statistics};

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
    pub team: Option<Team>,
    pub queue: ClauseQueue,
    pub hints: Hints,
    pub limits: NextLimits,
    pub reserved: i32,
    pub has_xors: bool,
    /// For the next solve.
    pub assumptions: List<StableLit>,
    /// For the next solve, with its end if it is closed. Empty if there is none.
    pub constraint: List<StableLit>,
    /// Whether the last solve came far enough to hand the kernel its query.
    has_placed_query: bool,
    /// If a stop or a limit cut the last search short: the phase that it forced on all variables.
    unfinished: Option<Option<bool>>,
    /// Whether variables that wait may have lost their numbers since they were named.
    must_announce: bool,
    pub core: Core,
}

/// What the last solve found unsatisfiable together.
#[derive(Debug, Clone, Default)]
pub struct Core {
    /// By rising variable.
    pub assumptions: List<i32>,
    pub has_constraint: bool,
}

impl Core {
    /// Takes the core from a verdict, if it has one, and returns the answer.
    #[inline]
    fn read(&mut self, verdict: Verdict, kernel: &Kernel) -> Answer {
        match verdict {
            Verdict::Satisfiable(_) => return Answer::Satisfiable,
            Verdict::Refuted => {}
            Verdict::Failed { refuted, behind } => {
                let (failed, numbering) =
                    (behind.iter().chain(&refuted), kernel.variables.numbering());
                self.assumptions.extend(failed.filter_map(|&lit| numbering.user_of_dense(lit)));
                self.assumptions.sort_unstable_by_key(|literal| literal.unsigned_abs());
                self.has_constraint = refuted.is_none();
            }
        }
        Answer::Unsatisfiable
    }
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

    /// As [`Self::add`], if that cannot fail. Returns whether it could. An empty engine never can.
    #[inline(always)]
    pub fn try_add(&mut self, literal: i32) -> bool {
        self.kernel
            .variables
            .numbering()
            .name_known(literal)
            .is_some_and(|lit| self.queue.push_if_room(lit))
    }

    /// As [`Self::try_add`], for an assumption.
    #[inline(always)]
    pub fn try_assume(&mut self, literal: i32) -> bool {
        let known = self.kernel.variables.numbering().name_known(literal);
        known.is_some_and(|lit| literal != 0 && self.assumptions.push_if_room(lit))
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
        if self.unfinished.is_none() {
            self.note_blocking(clock.statistics);
        }
        self.forget_answer();
        let limited = self.limits.take(options);
        let options = limited.as_ref().unwrap_or(options);
        let answer = self.answer(task, options, clock).inspect_err(|_| self.forget_answer());
        self.assumptions.clear();
        self.drop_closed_constraint();
        answer
    }

    /// The largest variable named or reserved so far.
    pub fn variables(&self) -> i32 {
        let requested = self.search.link.as_ref().map_or(0, |link| link.requests.largest);
        self.reserved.max(self.kernel.variables.numbering().largest()).max(requested)
    }

    /// How many levels the assumptions of the last solve have, at most.
    pub fn assumed_levels(&self) -> u32 {
        if self.has_placed_query {
            self.kernel.assignment.query().assumptions().len() as u32
        } else {
            0
        }
    }

    /// The link to the host, which the first call makes.
    pub fn link(&mut self) -> &mut Link {
        self.kernel.variables.keep_fixed_news();
        self.search.link.get_or_insert_with(|| boxed(Link::default()))
    }

    /// Whether clauses wait for the kernel, and none is open.
    pub fn can_take_in(&self) -> bool {
        !self.queue.waiting().is_empty() && !is_open(self.queue.waiting())
    }

    /// Takes in the clauses that wait, and propagates at the root. What waits for the next solve
    /// is set aside meanwhile.
    pub fn take_in(&mut self, options: &Values, statistics: &mut Statistics) -> Result<(), Error> {
        self.forget_answer();
        self.log_inputs(options, statistics)?;
        if self.proof().fault().is_none() {
            let aside = (take(&mut self.assumptions), take(&mut self.constraint));
            Clock::unstoppable(statistics, |clock| {
                self.prepare(options, true, clock)?;
                self.kernel.clauses.propagate_units(&mut self.kernel.assignment, clock)
            });
            (self.assumptions, self.constraint) = aside;
            self.announce_waiting();
            self.proof_mut().catch_up(u64::MAX);
        }
        self.proof().error().map_or(Ok(()), |error| Err(error.clone().into()))
    }

    /// Tells the host what it can be told between solves.
    pub fn report(&mut self, clock: &mut Clock) {
        let largest = self.variables();
        if let Some(link) = &mut self.search.link {
            let proof = self.kernel.clauses.log_mut().proof_mut();
            if proof.keeps_events() {
                proof.catch_up(u64::MAX);
            }
            report_proof(&mut self.kernel, clock);
            link.rewind(&mut self.kernel, largest, clock);
        }
    }

    /// No clause may be open.
    pub fn log_inputs(
        &mut self,
        options: &Values,
        statistics: &mut Statistics,
    ) -> Result<(), Error> {
        self.start_proof(options)?;
        Clock::unstoppable(statistics, |clock| self.queue.log_inputs(&mut self.kernel, clock));
        Ok(())
    }

    #[inline]
    fn start_proof(&mut self, options: &Values) -> Result<(), Error> {
        let proof = self.proof_mut();
        if !proof.has_started() {
            if options.check {
                proof.check()?;
            }
            proof.leave_room(options.lrat_room);
            proof.start();
        }
        Ok(())
    }

    #[inline]
    fn note_blocking(&mut self, statistics: &Statistics) {
        let Kernel { variables, assignment, clauses, models, .. } = &mut self.kernel;
        let is_blocking = |clause: &&[StableLit]| {
            self.search.link.is_none()
                && models.falsifies(variables.numbering(), assignment, clause)
        };
        let blocking = self.queue.last_clause().filter(is_blocking);
        self.search.enumerator.note_solve(blocking, clauses, statistics);
    }

    /// Whether this solve asks what the last one did, and that was cut short.
    #[inline]
    fn can_resume(&self, shared: usize, options: &Values) -> bool {
        let (query, numbering) =
            (self.kernel.assignment.query(), self.kernel.variables.numbering());
        let constraint = query.constraint().iter().map(|&lit| numbering.stable(lit));
        self.unfinished == Some(common_wish(options))
            && [query.assumptions().len(), self.assumptions.len()] == [shared; 2]
            && query.levels() as usize == shared + usize::from(!self.constraint.is_empty())
            && constraint.eq(clauses_of(&self.constraint).flatten().copied())
            && !self.hints.has_phase()
    }

    fn drop_closed_constraint(&mut self) {
        if !is_open(&self.constraint) {
            self.constraint.clear();
        }
    }

    fn forget_answer(&mut self) {
        self.kernel.models.forget();
        (self.core.has_constraint, self.has_placed_query) = (false, false);
        self.core.assumptions.clear();
    }

    fn answer(&mut self, task: Task, options: &Values, clock: &mut Clock) -> Result<Answer, Error> {
        if is_open(self.queue.waiting()) || is_open(&self.constraint) {
            return Err(Error::OpenClause);
        }
        self.start_proof(options)?;
        if self.queue.log_inputs(&mut self.kernel, clock).is_err() {
            return Ok(self.proof_mut().flush_soon().map(|()| Answer::Unknown)?);
        }
        let (log, numbering) = (self.kernel.clauses.log_mut(), self.kernel.variables.numbering());
        log.tell_stable(Proof::query, numbering, &self.assumptions);
        let is_linked = self.search.link.is_some() || clock.host().propagator().is_some();
        let drops_trail = is_linked && self.start_linked(clock);
        self.review_team();
        let outcome =
            self.prepare(options, drops_trail, clock).and_then(|()| self.run(task, options, clock));
        // A stop before the search leaves the trail as the last solve did.
        if self.has_placed_query {
            let is_cut = outcome.is_err() && matches!(task, Task::Search);
            self.unfinished = is_cut.then(|| common_wish(options));
        }
        let answer = outcome.unwrap_or(Answer::Unknown);
        match answer {
            Answer::Unknown => self.proof_mut().unknown(),
            Answer::Satisfiable => {}
            Answer::Unsatisfiable => self.log_refutation(),
        }
        let named = self.kernel.variables.numbering().largest();
        let proof = self.proof_mut();
        proof.hold_to_promise(named);
        let flushed = if clock.stopped_at().is_some() { proof.flush_soon() } else { proof.flush() };
        if is_linked {
            self.finish_linked(clock)?;
        }
        Ok(flushed.map(|()| answer)?)
    }

    #[inline]
    fn run(&mut self, task: Task, options: &Values, clock: &mut Clock) -> Result<Answer, Stopped> {
        let limits = Limits::new(clock.statistics, options);
        match task {
            Task::Search if options.threads == 1 || self.search.has_propagator() => {
                self.search_alone(options, limits, clock)
            }
            Task::Search => self.search_in_team(options, limits, clock),
            Task::Simplify { rounds } => {
                let verdict = self.search.simplify(&mut self.kernel, options, rounds, clock)?;
                Ok(self.core.read(verdict, &self.kernel))
            }
        }
    }

    pub(super) fn search_alone(
        &mut self,
        options: &Values,
        limits: Limits,
        clock: &mut Clock,
    ) -> Result<Answer, Stopped> {
        let verdict = self.search.run(&mut self.kernel, options, limits, clock)?;
        Ok(self.core.read(verdict, &self.kernel))
    }

    /// Returns whether the trail must be given up.
    #[cold]
    fn start_linked(&mut self, clock: &mut Clock) -> bool {
        let largest = self.variables();
        let drops_trail = self.link().start_solve(largest, clock);
        if self.search.has_propagator() {
            // Mending would pass the propagator by.
            self.kernel.models.leave_trail(&self.kernel.assignment);
            self.kernel.models.drop_witness();
            // It counts on one level for each assumption, with repeats left out.
            let mut seen = Map::default();
            self.assumptions.retain(|&lit| seen.insert(lit, ()).is_none());
        }
        drops_trail
    }

    #[cold]
    fn finish_linked(&mut self, clock: &mut Clock) -> Result<(), Breach> {
        report_proof(&mut self.kernel, clock);
        let Some(link) = &mut self.search.link else { return Ok(()) };
        let (breach, clauses) = (link.breach.take(), &self.kernel.clauses);
        if breach.is_none() && clauses.is_connected() && !clauses.is_refuted() {
            link.notify_last(&mut self.kernel, clock);
        }
        take(&mut link.rescued).into_iter().for_each(|literal| self.add(literal));
        breach.map_or(Ok(()), Err)
    }

    fn log_refutation(&mut self) {
        if !self.core.has_constraint {
            let (log, numbering) =
                (self.kernel.clauses.log_mut(), self.kernel.variables.numbering());
            return log.tell_user(Proof::unsatisfiable, numbering, &self.core.assumptions);
        }
        if let (true, [clause @ .., _]) = (self.proof().is_active(), &self.constraint[..]) {
            constraint::log_failure(&mut self.kernel, clause, &self.core.assumptions);
        }
        self.proof_mut().unknown();
    }

    /// Brings the kernel up to date with the calls since the last solve.
    pub(super) fn prepare(
        &mut self,
        options: &Values,
        drops_trail: bool,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        if drops_trail && self.kernel.clauses.is_connected() {
            self.drop_trail(options, clock.statistics);
        }
        clock.poll()?;
        if self.proof().fault().is_some() {
            return Err(Stopped);
        }
        self.kernel.clauses.set_arena_limit(options.arena_limit);
        self.resume_rebuild(clock)?;

        let Kernel { variables, assignment, clauses, models, .. } = &mut self.kernel;
        if models.leave_trail(assignment) && self.search.wants_witness(options) {
            models.keep_witness(clauses.arena(), assignment, clock)?;
        }
        let pairs = assignment.query().assumptions().iter().zip(&self.assumptions);
        let shared =
            pairs.take_while(|&(&old, &new)| variables.numbering().stable(old) == new).count();
        self.search.resumes = self.can_resume(shared, options);
        let Kernel { assignment, order, .. } = &mut self.kernel;
        let mut level = order.take_owed_level();
        if !self.search.resumes {
            (self.unfinished, level) = (None, level.min(shared as u32));
        }
        order.backtrack_polling(assignment, level, clock)?;
        assignment.query_mut().keep_assumptions(shared);
        self.search.frames.note_solve(
            self.kernel.variables.numbering(),
            &self.kernel.order,
            options,
        );
        self.queue.admit(&mut self.kernel, options.phase, clock)?;

        let Kernel { variables, assignment, models, .. } = &mut self.kernel;
        self.hints.apply(variables, models);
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
        self.has_placed_query = true;
        self.queue.drain(&mut self.kernel, clock)?;
        if let Some(link) = &mut self.search.link {
            link.apply_requests(&mut self.kernel, options.phase, clock);
        }
        Ok(())
    }

    /// Returns to the root. No stop cuts that short, since the trail may lack reasons.
    #[cold]
    fn drop_trail(&mut self, options: &Values, statistics: &mut Statistics) {
        let has_propagator = self.search.has_propagator();
        self.unfinished = None;
        let Kernel { assignment, order, clauses, models, .. } = &mut self.kernel;
        if models.leave_trail(assignment) && !has_propagator && self.search.wants_witness(options) {
            Clock::unstoppable(statistics, |clock| {
                models.keep_witness(clauses.arena(), assignment, clock)
            });
        }
        order.backtrack(assignment, 0);
    }

    /// Connects a formula that a stop has left in any other state.
    pub fn finish_rebuild(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        if !self.kernel.clauses.is_connected() {
            self.resume_rebuild(clock)?;
            // Waiting clauses name variables by their stable numbers, so they need not go first.
            self.kernel.reconnect(clock)?;
            self.announce_waiting();
        }
        Ok(())
    }

    /// Brings a rebuild that a stop cut short to rest, so that clauses may be added.
    #[inline]
    fn resume_rebuild(&mut self, clock: &mut Clock) -> Result<(), Stopped> {
        if !self.kernel.clauses.is_connected() {
            self.must_announce |= self.kernel.is_compacting();
            self.kernel.resume_rebuild(clock)?;
            if take(&mut self.must_announce) {
                self.announce_waiting();
            }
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
pub fn is_open(clauses: &[StableLit]) -> bool {
    clauses.last().is_some_and(|&lit| lit != StableLit::END)
}
