//! A propagator, a listener for fixed literals, and a tracer of the proof.

use super::engine::is_open;
use super::{Answer, Error, Solver};
use crate::external::Sight;
use crate::propagator::{Request, View};
use crate::{Host, Propagator};

/// A host that has a propagator, and nothing else.
struct Alone<'a>(&'a mut dyn Propagator);

impl Host for Alone<'_> {
    fn propagator(&mut self) -> Option<&mut dyn Propagator> {
        Some(self.0)
    }
}

impl Solver {
    /// As [`Self::solve`], with a propagator. To have more of a host, use [`Self::solve_with`] and
    /// [`Host::propagator`].
    ///
    /// The solver remembers what it has told, so every solve must get the same propagator, or none,
    /// until [`Self::disconnect_propagator`].
    pub fn solve_with_propagator(
        &mut self,
        propagator: &mut dyn Propagator,
    ) -> Result<Answer, Error> {
        self.solve_with(&mut Alone(propagator))
    }

    /// Lets a propagator hear and speak of the literal's variable, which may be new, fixed or removed.
    /// Simplification leaves it in the formula.
    pub fn observe(&mut self, literal: i32) -> Result<(), Error> {
        Error::unless_literal(literal)?;
        self.guarded(|engine, _, _| {
            engine.kernel.variables.numbering_mut().name(literal);
            engine.link().requests.push(Request::Observe(literal));
        })
    }

    /// Undoes [`Self::observe`], however often that was called.
    pub fn unobserve(&mut self, literal: i32) -> Result<(), Error> {
        Error::unless_literal(literal)?;
        self.guarded(|engine, _, _| engine.link().requests.push(Request::Unobserve(literal)))
    }

    /// Observes no variable any more.
    pub fn unobserve_all(&mut self) -> Result<(), Error> {
        self.guarded(|engine, _, _| engine.link().unobserve_all(false))
    }

    /// As [`Self::unobserve_all`]. The next propagator is a new one, which has been told nothing.
    /// The clauses that the last one gave stay.
    pub fn disconnect_propagator(&mut self) -> Result<(), Error> {
        self.guarded(|engine, _, _| {
            engine.search.link.iter_mut().for_each(|link| link.unobserve_all(true))
        })
    }

    /// Whether the literal's variable got its value by a decision, or by an assumption that did not
    /// hold already. After a solve, it speaks of the trail that the solve ended with.
    pub fn is_decision(&self, literal: i32) -> bool {
        self.engine.search.link.as_ref().is_none_or(|link| link.shows_levels())
            && Sight::of(&self.engine.kernel).is_decision(literal)
    }

    /// Whether [`Host::fixed`] gets the literals that are fixed from now on.
    pub fn report_fixed(&mut self, is_wanted: bool) -> Result<(), Error> {
        self.finish_rebuild()?;
        // Those so far go by unheard.
        self.clocked(&mut (), |engine, _, clock| {
            let largest = engine.variables();
            engine.link().has_listener = is_wanted;
            engine
                .search
                .link
                .iter_mut()
                .for_each(|link| link.rewind(&mut engine.kernel, largest, clock));
        })
    }

    /// Has [`Host::proof_event`] get each step of the proof. Call it before the first solve.
    pub fn report_proof(&mut self) -> Result<(), Error> {
        self.unless_xors()?;
        self.guarded(|engine, _, _| {
            engine.link();
            Ok(engine.proof_mut().keep_events()?)
        })?
    }

    /// Tells the host now what it would otherwise hear in the next solve: the propagator returns to
    /// the root, and the proof's events and fixed literals are reported.
    ///
    /// If a new clause is a unit under the fixed literals, it first takes the clauses in, which ends
    /// the last answer. Returns whether it did so. It never counts as a solve.
    pub fn report(&mut self, host: &mut dyn Host) -> Result<bool, Error> {
        self.clocked(host, |engine, options, clock| {
            let is_closed = !is_open(engine.queue.waiting());
            let sight = Sight::of(&engine.kernel);
            let is_open =
                |lit| sight.numbering.user(lit).and_then(|it| sight.fixed(it)) != Some(false);
            let takes_in = is_closed && engine.queue.has_new_unit(is_open);
            if takes_in {
                engine.take_in(options, clock.statistics)?;
            } else if engine.can_take_in() && engine.proof().keeps_events() {
                engine.log_inputs(options, clock.statistics)?;
            }
            engine.report(clock);
            Ok(takes_in)
        })?
    }

    /// Flushes and closes the proof's files. The solver goes on without them.
    pub fn close_proof(&mut self) -> Result<(), Error> {
        Ok(self.guarded(|engine, _, _| engine.kernel.clauses.log_mut().close_files())??)
    }
}
