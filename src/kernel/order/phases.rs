//! Which value a decision tries (Biere and Fleury, "Chasing target phases", POS 2020).

use crate::kernel::variables::{Lit, Table, Var};

/// The longest conflict-free assignment seen since its length was last forgotten.
#[derive(Debug, Clone, Default)]
struct Record {
    values: Table<Var, Option<bool>>,
    length: usize,
}

impl Record {
    #[inline]
    fn offer(&mut self, assignment: &[Lit]) {
        if assignment.len() > self.length {
            self.length = assignment.len();
            for lit in assignment {
                self.values[lit.var()] = Some(lit.is_positive());
            }
        }
    }
}

/// Three remembered values for each variable.
#[derive(Debug, Clone, Default)]
pub struct Phases {
    /// The value that it last had.
    saved: Table<Var, bool>,
    /// What stable mode aims at.
    target: Record,
    /// What rephasing returns to.
    best: Record,
}

impl Phases {
    #[inline]
    pub fn saved(&self) -> &Table<Var, bool> {
        &self.saved
    }

    #[inline]
    pub fn target(&self, var: Var) -> Option<bool> {
        self.target.values[var]
    }

    #[inline]
    pub fn best(&self, var: Var) -> Option<bool> {
        self.best.values[var]
    }

    #[inline]
    pub fn save(&mut self, var: Var, value: bool) {
        self.saved[var] = value;
    }

    /// Saves one value for each variable, in order.
    #[inline]
    pub fn save_all(&mut self, values: impl IntoIterator<Item = bool>) {
        self.saved.iter_mut().zip(values).for_each(|(saved, value)| *saved = value);
    }

    /// Keeps a conflict-free assignment as the target and as the best, where it is the longest.
    #[inline]
    pub fn offer(&mut self, assignment: &[Lit]) {
        self.target.offer(assignment);
        self.best.offer(assignment);
    }

    /// Saves the best values, and lets the next offer replace them, however short.
    pub fn return_to_best(&mut self) {
        for (saved, best) in self.saved.iter_mut().zip(self.best.values.iter()) {
            *saved = best.unwrap_or(*saved);
        }
        self.best.length = 0;
    }

    /// Makes the saved values the target, until the next offer.
    pub fn aim_at_saved(&mut self) {
        for (target, &saved) in self.target.values.iter_mut().zip(self.saved.iter()) {
            *target = Some(saved);
        }
        self.loosen_target();
    }

    /// Lets the next offer replace the target, however short.
    #[inline]
    pub fn loosen_target(&mut self) {
        self.target.length = 0;
    }

    pub(super) fn resize(&mut self, variables: usize, initial: bool) {
        self.saved.resize(variables, initial);
        self.target.values.resize(variables, None);
        self.best.values.resize(variables, None);
    }

    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var) {
        self.saved[new] = self.saved[old];
        self.target.values[new] = self.target.values[old];
        self.best.values[new] = self.best.values[old];
    }

    pub(super) fn truncate(&mut self, variables: usize) {
        let dropped = self.saved.len() - variables;
        self.resize(variables, false);
        for record in [&mut self.target, &mut self.best] {
            record.length = record.length.saturating_sub(dropped);
        }
    }
}
