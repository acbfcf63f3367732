//! Models: the one exit by which each is accepted, and the values that are read from it.

mod removed;
mod wishes;
mod witness;

use removed::{Model, Removed};
use witness::Witness;

use super::assignment::{Assignment, ClauseRef};
use super::clauses::{Arena, Clauses, Log, Watch};
use super::clock::{Clock, Stopped};
use super::variables::{Lit, Numbering, Place, StableLit, Var, Variables};
use crate::memory::List;
use crate::proof::Proof;

/// Shows that a model has passed [`Models::accept`], which alone can make one.
#[derive(Debug)]
pub struct Accepted(());

/// The last model, and all that is needed to extend it to the variables that have been removed.
#[derive(Debug, Clone, Default)]
pub struct Models {
    removed: Removed,
    witness: Option<Box<Witness>>,
    has_model: bool,
    /// Whether the trail alone is the last model, and no later solve has changed it.
    trail_is_model: bool,
}

impl Models {
    /// The one exit, whether search, mending, lucky phases or local search led there. The trail
    /// must be a model, with the witness where it has gaps.
    pub fn accept(
        &mut self,
        numbering: &Numbering,
        assignment: &Assignment,
        log: &mut Log,
    ) -> Accepted {
        (self.has_model, self.trail_is_model) = (true, assignment.is_complete());
        self.removed.start_model();
        let model = Model { numbering, assignment, witness: self.witness.as_deref() };
        let signed = |lit| if self.removed.value(numbering.place(lit), model) { lit } else { !lit };
        log.tell_model(numbering, numbering.seen().map(signed));
        Accepted(())
    }

    /// Whether a literal of the user is true in the model, if there is one.
    #[inline]
    pub fn value(
        &mut self,
        numbering: &Numbering,
        assignment: &Assignment,
        literal: i32,
    ) -> Option<bool> {
        let model = Model { numbering, assignment, witness: self.witness.as_deref() };
        self.has_model
            .then(|| self.removed.value(numbering.place_of_user(literal), model) == (literal > 0))
    }

    /// As [`Self::value`], but `None` for a variable that has never been seen.
    pub fn stable_value(
        &mut self,
        numbering: &Numbering,
        assignment: &Assignment,
        lit: StableLit,
    ) -> Option<bool> {
        let model = Model { numbering, assignment, witness: self.witness.as_deref() };
        let place =
            Some(numbering.place(lit)).filter(|&it| self.has_model && it != Place::Unseen)?;
        Some(self.removed.value(place, model) == lit.is_positive())
    }

    /// Makes the model unreadable. The witness stays.
    #[inline]
    pub fn forget(&mut self) {
        self.has_model = false;
    }

    /// Whether the trail is still the last model. Ask it before a solve changes the trail.
    /// Between solves, anything may have backtracked.
    #[inline]
    pub fn leave_trail(&mut self, assignment: &Assignment) -> bool {
        std::mem::take(&mut self.trail_is_model) && assignment.is_complete()
    }

    /// Copies a trail that is a model to the witness, for later solves to mend.
    #[inline]
    pub fn keep_witness(
        &mut self,
        arena: &Arena,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        match &mut self.witness {
            Some(witness) => clock.statistics.ticks += witness.follow(assignment).1,
            None => self.witness = Some(Box::new(Witness::new(arena, assignment, clock)?)),
        }
        Ok(())
    }

    #[inline]
    pub fn has_witness(&self) -> bool {
        self.witness.is_some()
    }

    /// Gives the witness the values of a propagated trail. Returns a clause that it then leaves
    /// false, or `None` if it is a model. There must be a witness.
    #[inline]
    pub fn broken_clause(
        &mut self,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Option<&[Lit]> {
        let (broken, ticks) = self.witness.as_mut().expect("there is a witness").follow(assignment);
        clock.statistics.ticks += ticks;
        broken
    }

    /// Notes that the user wants another value for this variable, or with `None` for any.
    pub fn note_wish(&mut self, var: Option<Var>) {
        self.witness.iter_mut().for_each(|witness| witness.note_wish(var));
    }

    /// As [`Self::broken_clause`], for a free literal that the user wants and the witness lacks.
    pub fn unmet_wish(
        &mut self,
        assignment: &mut Assignment,
        wish: impl Fn(Var) -> Option<bool>,
        passed: &mut usize,
        clock: &mut Clock,
    ) -> Option<Lit> {
        self.broken_clause(assignment, clock);
        self.witness.as_mut()?.unmet_wish(assignment, wish, passed, clock)
    }

    /// Whether there is a model, and it makes this clause false.
    #[inline]
    pub fn falsifies(
        &mut self,
        numbering: &Numbering,
        assignment: &Assignment,
        clause: &[StableLit],
    ) -> bool {
        let model = Model { numbering, assignment, witness: self.witness.as_deref() };
        let is_false = |&lit: &StableLit| match numbering.place(lit) {
            Place::Unseen => false,
            place => self.removed.value(place, model) != lit.is_positive(),
        };
        self.has_model && clause.iter().all(is_false)
    }

    #[inline]
    pub fn has_model(&self) -> bool {
        self.has_model
    }

    /// Whether the model stays one if a variable takes its other value, which it does if `flips`.
    /// The witness must be that model, and the trail at the root, where the variable is free.
    pub fn flip(
        &mut self,
        clauses: &Clauses,
        assignment: &mut Assignment,
        var: Var,
        flips: bool,
    ) -> bool {
        let witness = self.witness.as_mut().expect("there is a witness");
        let lit = var.with_value(witness.value(var));
        let is_needed = |watch: &Watch| {
            watch.is_binary()
                && !watch.is_redundant_binary()
                && witness.value(watch.blocker.var()) != watch.blocker.is_positive()
        };
        let can_flip = !clauses.watches().of(lit).iter().any(is_needed) && !witness.needs(lit);
        if can_flip && flips {
            witness.falsify(lit);
            witness.follow(assignment);
            self.removed.start_model();
        }
        can_flip
    }

    /// Orders the records of removed variables by when they were made.
    pub fn removal_order(&self, record: u32) -> usize {
        self.removed.order(record)
    }

    /// Call it before the formula loses a variable, or one changes its number.
    pub fn drop_witness(&mut self) {
        self.witness = None;
    }

    /// Takes a variable out of a disconnected formula, with all its irredundant clauses: first
    /// those with its positive literal. What stays must imply all their resolvents on it.
    pub fn remove_variable(
        &mut self,
        variables: &mut Variables,
        clauses: &mut Clauses,
        var: Var,
        sides: [&[ClauseRef]; 2],
    ) {
        debug_assert!(!clauses.is_connected());
        let numbering = variables.numbering();
        let record = self.removed.insert(variables[var].returns, |positive, words| {
            for &clause in sides[usize::from(!positive)] {
                let others = clauses.arena().literals(clause).iter().filter(|lit| lit.var() != var);
                words.extend(others.map(|&lit| numbering.stable(lit)).chain([StableLit::END]));
                clauses.set_aside(clause);
            }
        });
        variables.remove(var, record);
    }

    /// The clauses of a removed variable that have its literal of one sign, without that literal.
    pub fn removed_clauses(
        &self,
        record: u32,
        positive: bool,
    ) -> impl Iterator<Item = &[StableLit]> {
        self.removed.clauses(record, positive)
    }

    /// Announces whatever the clauses of a returning variable name, and so on from those. It has
    /// already looked at the first `next`.
    pub(super) fn announce_dependencies(
        &mut self,
        numbering: &mut Numbering,
        next: &mut usize,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let named_by_user = numbering.announced_count();
        while let Some(place) = numbering.place_of_announced(*next) {
            if let Place::Removed(record) = place {
                self.removed.note_return(record, if *next < named_by_user { 2 } else { 1 });
                for positive in [true, false] {
                    let literals = self.removed.clauses(record, positive).flatten();
                    literals.for_each(|&lit| numbering.announce(lit));
                }
            }
            *next += 1;
            clock.spend(1)?;
        }
        Ok(())
    }

    /// Frees the record of a variable that is back, and appends its clauses to `restored`.
    pub(super) fn restore(
        &mut self,
        variables: &mut Variables,
        log: &mut Log,
        (var, record): (Var, u32),
        restored: &mut List<StableLit>,
    ) {
        let numbering = variables.numbering();
        for positive in [true, false] {
            for others in self.removed.clauses(record, positive) {
                let start = restored.len();
                restored.push(numbering.stable(var.with_value(positive)));
                restored.extend_from_slice(others);
                log.tell_stable(Proof::restored, numbering, &restored[start..]);
                restored.push(StableLit::END);
            }
        }
        variables[var].returns = self.removed.release(record);
    }

    pub(super) fn grow(&mut self, variables: usize, initial_phase: bool) {
        if let Some(witness) = &mut self.witness {
            witness.grow(variables, initial_phase);
        }
    }

    /// Notes a new clause of the formula.
    #[inline]
    pub(super) fn note_clause(&mut self, clause: &[Lit]) {
        if let (Some(witness), 2..) = (&mut self.witness, clause.len()) {
            witness.add(clause);
        }
    }
}
