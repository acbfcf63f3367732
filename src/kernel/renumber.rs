//! Variable compaction, as steps of a rebuild: the variables that stay close ranks, in order.

use super::{Kernel, Lit, Reason, Table, Var};
use crate::memory::List;

const DROPPED: Var = Var(u32::MAX);
/// A literal of the query keeps its variable even when that is fixed.
const ASSUMED: Var = Var(u32::MAX - 1);

/// The new number of each variable.
#[derive(Debug, Clone, Default)]
pub struct Renumbering {
    new: Table<Var, Var>,
    kept: u32,
    /// The root literals that stay, in their new numbers.
    units: List<Lit>,
}

impl Renumbering {
    pub(super) fn start(kernel: &mut Kernel) -> Self {
        let mut new = Table::filled(kernel.variables(), DROPPED);
        kernel.query.literals().for_each(|lit| new[lit.var()] = ASSUMED);
        Self { new, ..Self::default() }
    }

    /// How many variables stay.
    pub(super) fn kept(&self) -> usize {
        self.kept as usize
    }

    /// How many variables [`Self::move_variable`] must be called on.
    pub(super) fn moving(&self) -> usize {
        if self.kept() == self.new.len() { 0 } else { self.new.len() }
    }

    #[inline]
    pub(super) fn get(&self, var: Var) -> Option<Var> {
        Some(self.new[var]).filter(|&new| new != DROPPED)
    }

    /// Decides the fate of a variable. Call it on each, in order.
    #[inline]
    pub(super) fn number(&mut self, kernel: &mut Kernel, var: Var) {
        let is_fixed = !kernel.trail.is_unset(var) && self.new[var] != ASSUMED;
        if is_fixed || kernel.traits[var].removed {
            self.new[var] = DROPPED;
            kernel.order.queue.remove(var);
        } else {
            self.new[var] = Var(self.kept);
            self.kept += 1;
        }
    }

    #[inline]
    pub(super) fn apply(&self, literals: &mut [Lit]) {
        if self.moving() > 0 {
            for lit in literals {
                debug_assert_ne!(self.new[lit.var()], DROPPED);
                *lit = self.new[lit.var()].with_value(lit.is_positive());
            }
        }
    }

    /// Starts moving the variables, once no clause needs their old values.
    pub(super) fn move_trail(&mut self, kernel: &mut Kernel) {
        let stays = |lit: &Lit| Some(self.get(lit.var())?.with_value(lit.is_positive()));
        self.units = kernel.trail.literals().iter().filter_map(stays).collect();
        if self.moving() > 0 {
            kernel.order.heap.clear();
        }
    }

    /// Moves all that is known of a variable to its new number, or retires it. Returns the ticks.
    #[inline]
    pub(super) fn move_variable(&self, kernel: &mut Kernel, var: Var) -> usize {
        let value = kernel.trail.is_true(var.positive());
        kernel.trail.forget(var);
        let Some(new) = self.get(var) else {
            let traits = kernel.traits[var];
            if traits.glue_count > 0 {
                let variable = kernel.numbering.external(var.positive());
                kernel.retired_glue_counts.push((variable, traits.glue_count));
            }
            if !traits.removed {
                kernel.numbering.retire_fixed(var, value);
            }
            return 1;
        };
        kernel.numbering.move_variable(var, new);
        kernel.traits[new] = kernel.traits[var];
        kernel.phases.move_variable(var, new);
        kernel.order.move_variable(var, new, self);
        2
    }

    pub(super) fn finish(self, kernel: &mut Kernel) {
        if self.moving() > 0 {
            self.apply(&mut kernel.query.assumptions);
            kernel.query.constraint.iter_mut().for_each(|clause| self.apply(clause));
            kernel.numbering.truncate(self.kept());
            kernel.traits.truncate(self.kept());
            kernel.phases.truncate(self.kept());
            kernel.order.finish_renumbering(&self);
            kernel.trail.restart(self.kept());
            self.units.iter().for_each(|&unit| kernel.trail.assign(unit, 0, Reason::GIVEN));
        }
        (kernel.settled, kernel.purged) = (self.units.len(), self.units.len());
    }
}
