//! Looking into the formula and the last answer: sizes, implied literals, flips and a split.

use super::engine::Engine;
use super::{Answer, Error, Solver};
use crate::kernel::{Clock, Kernel, Kind, Place, Value};
use crate::memory::List;
use crate::search::lookahead::splitting_literal;
use crate::{Host, Statistics};

/// How large the simplified formula is, without the clauses added since the last solve.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The variables that are neither fixed nor removed.
    pub variables: u64,
    /// The clauses of two or more literals that it needs.
    pub irredundant: u64,
    /// Those that it may drop.
    pub redundant: u64,
}

impl Solver {
    /// The size of the formula.
    pub fn size(&mut self) -> Result<Size, Error> {
        self.finish_rebuild()?;
        let Kernel { variables, assignment, clauses, .. } = &self.engine.kernel;
        let late = assignment.trail()[assignment.end_of(0)..]
            .iter()
            .filter(|&&lit| assignment.level_of(lit) == 0);
        Ok(Size {
            variables: (variables.count() - assignment.end_of(0) - late.count()) as u64,
            irredundant: clauses.count(Kind::Irredundant),
            redundant: clauses.count(Kind::Redundant),
        })
    }

    /// The fixed literals, and then those that propagation found to follow from the assumptions of
    /// the last solve. [`Self::simplify`] with 0 rounds does just that propagation.
    pub fn implied(&mut self) -> Result<Vec<i32>, Error> {
        self.finish_rebuild()?;
        self.reading(|engine| {
            let (numbering, assignment) =
                (engine.kernel.variables.numbering(), &engine.kernel.assignment);
            let retired = numbering.seen().filter_map(|lit| match numbering.place(lit) {
                Place::Fixed(value) => Some(if value { lit } else { !lit }),
                _ => None,
            });
            let assumed = engine.assumed_levels();
            let on_trail =
                assignment.trail().iter().filter(|&&lit| assignment.level_of(lit) <= assumed);
            let all = retired.chain(on_trail.map(|&lit| numbering.stable(lit)));
            all.filter_map(|lit| numbering.user(lit)).collect::<List<_>>().into_vec()
        })
    }

    /// Propagates the assumptions in place of a solve, as [`Self::simplify`] does with 0 rounds, but
    /// first brings back the variables that simplification has removed. Returns its answer, and the
    /// literals that the assumptions have made true, in order. Fixed literals are left out.
    pub fn consequences(&mut self, host: &mut dyn Host) -> Result<(Answer, Vec<i32>), Error> {
        let Statistics { eliminated, substituted, restored, .. } = self.statistics;
        if eliminated + substituted > restored {
            self.finish_rebuild()?;
            self.guarded(|engine, _, _| {
                let numbering = engine.kernel.variables.numbering_mut();
                let is_removed = |&lit: &_| matches!(numbering.place(lit), Place::Removed(_));
                let removed: List<_> = numbering.seen().filter(is_removed).collect();
                removed.into_iter().for_each(|lit| numbering.announce(lit));
            })?;
        }
        let answer = self.simplify(0, host)?;
        self.finish_rebuild()?;
        self.reading(|engine| {
            let Kernel { variables, assignment, .. } = &engine.kernel;
            let assumed = 1..=engine.assumed_levels();
            let literals = assignment.trail()[assignment.end_of(0)..]
                .iter()
                .filter(|&&lit| assumed.contains(&assignment.level_of(lit)))
                .filter_map(|&lit| variables.numbering().user_of_dense(lit));
            (answer, literals.collect::<List<_>>().into_vec())
        })
    }

    /// A good literal to split the search on, under the assumptions of the last solve, which must
    /// have ended without an answer. There is none if no clause is left under them.
    pub fn lookahead(&mut self) -> Result<Option<i32>, Error> {
        self.finish_rebuild()?;
        let assumed = self.engine.assumed_levels();
        self.guarded(|Engine { kernel, .. }, _, statistics| {
            let Kernel { variables, assignment, order, clauses, models, .. } = kernel;
            if models.has_model() || clauses.is_refuted() {
                return None;
            }
            order.backtrack(assignment, assumed);
            let lit = Clock::unstoppable(statistics, |clock| {
                splitting_literal(variables.numbering(), clauses, assignment, clock)
            });
            variables.numbering().user_of_dense(lit?)
        })
    }

    /// Gives the literal's variable its other value in the model, if every clause still holds then.
    /// Returns whether it did. Removed variables follow, and assumptions are no obstacle.
    ///
    /// It never flips a variable that is fixed, removed or observed, nor any once clauses have been
    /// added after the solve.
    pub fn flip(&mut self, literal: i32) -> Result<bool, Error> {
        self.try_flip(literal, true)
    }

    /// Whether [`Self::flip`] would succeed.
    pub fn is_flippable(&mut self, literal: i32) -> Result<bool, Error> {
        self.try_flip(literal, false)
    }

    fn try_flip(&mut self, literal: i32, flips: bool) -> Result<bool, Error> {
        Error::unless_literal(literal)?;
        self.guarded(|Engine { kernel, search, queue, .. }, _, statistics| {
            let Kernel { variables, assignment, order, clauses, models, .. } = kernel;
            let Some(lit) = variables.numbering().dense_of_user(literal) else { return false };
            if !models.has_model()
                || !queue.waiting().is_empty()
                || assignment.fixed_value(lit) != Value::Unset
                || search.link.as_ref().is_some_and(|link| link.observes(literal))
            {
                return false;
            }
            // From here on the witness alone holds the model.
            if models.leave_trail(assignment) {
                Clock::unstoppable(statistics, |clock| {
                    models.keep_witness(clauses.arena(), assignment, clock)
                });
            }
            order.backtrack(assignment, 0);
            models.flip(clauses, assignment, lit.var(), flips)
        })
    }
}
