//! Which value a decision tries (Biere and Fleury, "Chasing target phases", POS 2020).

use super::{Lit, Table, Var};

/// The longest conflict-free assignment seen since it was last forgotten.
#[derive(Debug, Clone, Default)]
pub struct Record {
    pub values: Table<Var, Option<bool>>,
    length: usize,
}

impl Record {
    /// Keeps `assignment` if it is the longest so far.
    #[inline]
    pub fn offer(&mut self, assignment: &[Lit]) {
        if assignment.len() > self.length {
            self.length = assignment.len();
            for lit in assignment {
                self.values[lit.var()] = Some(lit.is_positive());
            }
        }
    }

    /// Lets the next offer win, however short.
    pub fn forget_length(&mut self) {
        self.length = 0;
    }
}

/// Three remembered values for each variable.
#[derive(Debug, Clone, Default)]
pub struct Phases {
    /// The value that it last had.
    pub saved: Table<Var, bool>,
    /// What stable mode aims at.
    pub target: Record,
    /// What rephasing returns to.
    pub best: Record,
    /// Whether the traits need a look for a forced phase.
    pub any_forced: bool,
}

impl Phases {
    pub fn resize(&mut self, variables: usize, initial: bool) {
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
