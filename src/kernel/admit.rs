//! Variables entering the formula: new ones, and those that the user brings back.

use super::{Kernel, Place, Poller, Reason, Stopped, Traits, Var};
use crate::memory::List;

/// How many variables are admitted between two polls.
const BATCH: usize = 4096;

impl Kernel {
    /// Gives the announced variables their place in every table. The clauses of those that had
    /// been removed are appended to `restored`, each closed by a 0, and must be added.
    pub fn admit_variables(
        &mut self,
        initial_phase: bool,
        restored: &mut List<i32>,
        poller: &mut Poller,
    ) -> Result<(), Stopped> {
        if self.numbering.announced().is_empty() {
            return Ok(());
        }
        self.announce_dependencies(poller)?;
        self.numbering.sort_announced();
        while let batch @ 1.. = self.numbering.announced().len().min(BATCH) {
            self.grow(self.variables() + batch, initial_phase);
            for _ in 0..batch {
                match self.numbering.admit() {
                    Some((var, Place::Fixed(value))) => {
                        self.trail.assign(var.with_value(value), 0, Reason::GIVEN);
                    }
                    Some((var, Place::Removed(record))) => self.restore(var, record, restored),
                    _ => self.statistics.variables_added += 1,
                }
            }
            poller.spend(&mut self.statistics, 4 * batch)?;
        }
        Ok(())
    }

    /// Makes every table cover `count` variables.
    pub fn grow(&mut self, count: usize, initial_phase: bool) {
        if self.is_connected() {
            self.watches.resize(count);
        }
        if let Some(witness) = &mut self.witness {
            witness.grow(count, initial_phase);
        }
        self.trail.resize(count);
        self.order.grow(count);
        self.phases.resize(count, initial_phase);
        self.traits.resize(count, Traits::default());
    }

    /// Announces whatever the clauses of a returning variable name, and so on from those.
    fn announce_dependencies(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        let named_by_user = self.numbering.announced().len();
        let mut next = 0;
        while let Some(&variable) = self.numbering.announced().get(next) {
            if let Place::Removed(record) = self.numbering.place(variable as i32) {
                if next < named_by_user {
                    self.removed.note_return(record);
                }
                for positive in [true, false] {
                    let literals = self.removed.clauses(record, positive).flatten();
                    literals.for_each(|&literal| self.numbering.announce(literal));
                }
            }
            next += 1;
            poller.spend(&mut self.statistics, 1)?;
        }
        Ok(())
    }

    fn restore(&mut self, var: Var, record: u32, restored: &mut List<i32>) {
        for positive in [true, false] {
            for others in self.removed.clauses(record, positive) {
                let start = restored.len();
                restored.push(self.numbering.external(var.with_value(positive)));
                restored.extend_from_slice(others);
                self.log.proof.restored(&restored[start..]);
                restored.push(0);
            }
        }
        self.traits[var].returns = self.removed.release(record);
        self.statistics.restored += 1;
    }
}

#[cfg(test)]
impl Kernel {
    /// A kernel with the user's variables from 1 to `count`, and no clauses.
    pub fn with_variables(count: i32) -> Self {
        let mut kernel = Self::default();
        (1..=count).for_each(|variable| kernel.numbering.announce(variable));
        kernel.admit_variables(true, &mut List::new(), &mut Poller::new(&mut (), 0)).unwrap();
        kernel
    }
}
