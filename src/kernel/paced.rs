//! Steps that take long on millions of variables, done in parts with polls between them.

use super::{Kernel, Key, Mode, Poller, Stopped, Table, Var, ticks_for_words, variables};

/// How many variables one part handles.
const STEP: usize = 1 << 14;

impl Kernel {
    /// A table over the variables or literals.
    pub fn table<K: Key, T: Clone>(
        &mut self,
        entry: T,
        poller: &mut Poller,
    ) -> Result<Table<K, T>, Stopped> {
        let mut table = Table::with_room(self.variables());
        for start in (0..self.variables()).step_by(STEP) {
            let end = self.variables().min(start + STEP);
            table.resize(end, entry.clone());
            let words = (end - start) * K::PER_VARIABLE * size_of::<T>() / 4;
            poller.spend(&mut self.statistics, ticks_for_words(words))?;
        }
        Ok(table)
    }

    /// As [`Self::backtrack`]. A stop leaves the trail somewhere on the way.
    #[inline]
    pub fn backtrack_polling(&mut self, level: u32, poller: &mut Poller) -> Result<(), Stopped> {
        let step = poller.interval().clamp(8, STEP as u64) as usize;
        while self.trail.literals().len()
            > self.trail.end_of(level).max(self.trail.ordered_from) + 2 * step
        {
            for _ in 0..step {
                let lit = self.trail.pop();
                self.phases.saved[lit.var()] = lit.is_positive();
                self.order.note_unassigned(lit.var());
            }
            poller.spend(&mut self.statistics, step)?;
        }
        self.backtrack(level);
        Ok(())
    }

    /// The unassigned variable that the order puts first.
    #[inline]
    pub fn next_variable(&mut self, poller: &mut Poller) -> Result<Option<Var>, Stopped> {
        while !self.order.skip_assigned(&self.trail, STEP / 4) {
            poller.spend(&mut self.statistics, STEP)?;
        }
        Ok(self.order.next(&self.trail))
    }

    /// A stop leaves the mode as it was.
    pub fn enter_mode(&mut self, mode: Mode, poller: &mut Poller) -> Result<(), Stopped> {
        if mode == Mode::Stable {
            for var in variables(self.variables()).rev().filter(|&var| self.trail.is_unset(var)) {
                self.order.heap.insert(var);
                poller.spend(&mut self.statistics, 1)?;
            }
        }
        self.order.set_mode(mode);
        Ok(())
    }
}
