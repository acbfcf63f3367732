//! Checking the clauses that a propagator gives, and bringing them to the entrance.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::observed::{Known, Observed};
use super::{Link, Sight, call};
use crate::kernel::{
    Assignment, Clauses, Clock, Conflict, Kernel, Lit, Numbering, ShortClause, Source, Stopped,
    Variables, can_enter_in_place, choose_watches,
};
use crate::memory::{List, push_small};
use crate::proof::Proof;
use crate::propagator::Requests;
use crate::{Breach, Lemma};

/// Holds the latest lemma.
#[derive(Debug, Default)]
pub struct Reader {
    pub given: List<i32>,
    is_forgettable: bool,
    clause: ShortClause,
    /// Whether a literal without a dense number is true.
    is_satisfied: bool,
}

/// It holds nothing between lemmas, so a copy starts empty.
impl Clone for Reader {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Reader {
    #[inline]
    pub fn keep(&mut self, lemma: Lemma) {
        self.given.clear();
        self.given.extend_from_slice(lemma.literals);
        self.is_forgettable = lemma.is_forgettable;
    }

    pub fn hash(&self) -> u64 {
        FxBuildHasher.hash_one(&self.given[..])
    }

    pub fn translate(&mut self, observed: &Observed, variables: &Variables) -> Result<(), Breach> {
        self.clause.clear();
        self.is_satisfied = false;
        for &literal in &self.given {
            match observed.know(variables, literal)? {
                Known::Dense(lit) => push_small(&mut self.clause, lit),
                Known::Constant(value) => self.is_satisfied |= value,
            }
        }
        Ok(())
    }

    /// As [`Self::translate`], for a reason. Its other literals must be false, and stand before
    /// `position` on the trail unless they are fixed.
    pub fn translate_reason(
        &mut self,
        observed: &Observed,
        variables: &Variables,
        assignment: &Assignment,
        implied: i32,
        position: u32,
    ) -> Result<(), Breach> {
        if !self.given.contains(&implied) {
            return Err(Breach::ReasonLacksLiteral(implied));
        }
        self.clause.clear();
        self.is_satisfied = false;
        for &other in &self.given {
            let was_false = match observed.know(variables, other)? {
                Known::Constant(value) => !value,
                Known::Dense(lit) => {
                    push_small(&mut self.clause, lit);
                    let assigned = assignment.assigned(lit.var());
                    assignment.is_false(lit)
                        && (assigned.position < position || assigned.level == 0)
                }
            };
            if !was_false && other != implied {
                return Err(Breach::ReasonNotFalse { implied, other });
            }
        }
        Ok(())
    }

    /// Adds the translated lemma, and returns it if it is false. Only a unit makes the search
    /// backtrack, and a clause that implies a literal too early to be its reason.
    pub fn add(
        &mut self,
        Kernel { variables, assignment, order, clauses, .. }: &mut Kernel,
    ) -> Option<Conflict> {
        let level = self.ready(variables.numbering(), clauses, assignment)?;
        if !can_enter_in_place(assignment, &self.clause) {
            order.backtrack(assignment, if self.clause.len() < 2 { 0 } else { level });
        }
        clauses.add_in_place(assignment, &self.clause, self.source())
    }

    /// Tells the proof, and chooses the watches. Returns the level at which the clause belongs, or
    /// `None` if it always holds.
    fn ready(
        &mut self,
        numbering: &Numbering,
        clauses: &mut Clauses,
        assignment: &Assignment,
    ) -> Option<u32> {
        let log = clauses.log_mut();
        if log.proof().is_active() {
            log.tell_user(Proof::input, numbering, &self.given);
            if !self.is_satisfied && (1..self.given.len()).contains(&self.clause.len()) {
                log.derived(&self.clause);
            }
        }
        if !(self.is_satisfied || self.is_forgettable) {
            clauses.note_original(numbering, self.clause.iter().map(|&lit| numbering.stable(lit)));
        }
        (!self.is_satisfied && clauses.tidy_given(assignment, &mut self.clause))
            .then(|| choose_watches(assignment, &mut self.clause))
    }

    fn source(&self) -> Source {
        Source::Lemma { is_forgettable: self.is_forgettable }
    }
}

/// What explaining takes from the link.
struct Explainer<'a, 'clock> {
    reader: &'a mut Reader,
    observed: &'a Observed,
    requests: &'a mut Requests,
    variables: &'a mut Variables,
    clock: &'a mut Clock<'clock>,
}

impl Explainer<'_, '_> {
    fn explain(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        lit: Lit,
    ) -> Result<(), Breach> {
        let Self { reader, observed, requests, variables, clock } = self;
        let numbering = variables.numbering();
        let implied =
            numbering.user_of_dense(lit).expect("a propagator implies the user's literals");
        clock.statistics.external_reasons += 1;
        let sight = Sight { numbering, assignment: Some(assignment) };
        call(sight, requests, clock, |it, control| reader.keep(it.explain(implied, control)));
        let position = assignment.assigned(lit.var()).position;
        reader.translate_reason(observed, variables, assignment, implied, position)?;
        reader.ready(numbering, clauses, assignment);
        clauses.add_in_place(assignment, &reader.clause, reader.source());
        if reader.clause.len() == 1 {
            variables.note_fixed(lit);
        }
        Ok(())
    }
}

impl Link {
    /// Fetches the reasons that the analysis of a conflict will need.
    pub(super) fn explain_conflict(
        &mut self,
        Kernel { variables, assignment, clauses, .. }: &mut Kernel,
        conflict: Conflict,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let Self { reader, observed, requests, unexplained, .. } = self;
        match conflict {
            Conflict::Binary(pair) => unexplained.start(assignment, &pair, true),
            Conflict::Long(clause) => {
                unexplained.start(assignment, clauses.arena().literals(clause), true)
            }
        }
        let mut explainer = Explainer { reader, observed, requests, variables, clock };
        let explain = &mut |clauses: &mut _, assignment: &mut _, lit| {
            explainer.explain(clauses, assignment, lit)
        };
        unexplained
            .explain_conflict(clauses, assignment, explain)
            .map_err(|breach| self.blame(breach, clock))
    }

    /// Fetches every reason behind the assumption or the constraint that is false, so that none is
    /// needed after the solve.
    pub fn explain_failure(
        &mut self,
        Kernel { variables, assignment, clauses, .. }: &mut Kernel,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        if !self.round.has_implied {
            return Ok(());
        }
        let Self { reader, observed, requests, unexplained, .. } = self;
        let (query, level) = (assignment.query(), assignment.level() as usize);
        let falsified =
            List::from(query.assumptions().get(level..=level).unwrap_or(query.constraint()));
        unexplained.start(assignment, &falsified, false);
        let mut explainer = Explainer { reader, observed, requests, variables, clock };
        let explain = &mut |clauses: &mut _, assignment: &mut _, lit| {
            explainer.explain(clauses, assignment, lit)
        };
        unexplained
            .explain_all(clauses, assignment, explain)
            .map_err(|breach| self.blame(breach, clock))
    }
}
