//! Variables: their three numberings, and what is remembered of each.
//!
//! - The **user's** numbers are any positive `i32`s. Only the solver's boundary deals in them.
//! - A **stable** number ([`StableLit`]) lasts for the solver's life. Waiting clauses and those of
//!   removed variables use it. A variable that no user has named has one too.
//! - A **dense** number ([`Var`], [`Lit`]) indexes the tables of the search. A fixed or removed
//!   variable gives it up at the next rebuild, which also changes those of the others.

mod literal;
mod numbering;
mod renumbering;
mod stable;
mod table;
mod traits;

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

pub use literal::{Lit, ShortClause, Value, Var};
pub use numbering::{Numbering, Place};
pub use renumbering::Renumbering;
pub use stable::{Owner, StableLit, clauses_of};
pub use table::{Key, Table, with_spare};
pub use traits::Traits;

use crate::memory::List;

/// Every variable with a dense number has its [`Traits`] here, under that number.
#[derive(Debug, Clone, Default)]
pub struct Variables {
    numbering: Numbering,
    traits: Table<Var, Traits>,
    /// The glue counts of variables that gave up their dense number.
    retired_glue_counts: List<(StableLit, u32)>,
    any_forced: bool,
    /// The literals that have been fixed and not yet taken, once anybody wants them.
    fixed_news: Option<List<StableLit>>,
}

impl Variables {
    /// How many have a dense number.
    #[inline]
    pub fn count(&self) -> usize {
        self.traits.len()
    }

    #[inline]
    pub fn numbering(&self) -> &Numbering {
        &self.numbering
    }

    #[inline]
    pub fn numbering_mut(&mut self) -> &mut Numbering {
        &mut self.numbering
    }

    pub fn all_traits_mut(&mut self) -> impl Iterator<Item = &mut Traits> {
        self.traits.iter_mut()
    }

    /// Whether the user has ever forced a phase.
    #[inline]
    pub fn any_forced(&self) -> bool {
        self.any_forced
    }

    /// The value that the user wants each decision on `var` to take.
    #[inline]
    pub fn forced_phase(&self, var: Var) -> Option<bool> {
        if self.any_forced { self.traits[var].forced_phase } else { None }
    }

    pub fn force_phase(&mut self, var: Var, phase: Option<bool>) {
        self.traits[var].forced_phase = phase;
        self.any_forced |= phase.is_some();
    }

    /// Each of the user's variables that has occurred in a glue clause, and in how many.
    pub fn glue_counts(&self) -> BTreeMap<i32, u32> {
        let present = Var::all(self.count())
            .map(|var| (self.numbering.stable(var.positive()), self.traits[var].glue_count));
        let mut counts = BTreeMap::new();
        for (stable, count) in present.chain(self.retired_glue_counts.iter().copied()) {
            if let (Some(variable), 1..) = (self.numbering.user(stable), count) {
                let total: &mut u32 = counts.entry(variable).or_default();
                *total = total.saturating_add(count);
            }
        }
        counts
    }

    /// From now on, no variable gives up its dense number without [`Self::note_fixed`].
    pub fn keep_fixed_news(&mut self) {
        self.fixed_news.get_or_insert_default();
    }

    pub fn drop_fixed_news(&mut self) {
        self.fixed_news = None;
    }

    /// Thaws every variable, and leaves its phase to the solver.
    pub fn drop_hints(&mut self) {
        self.traits.iter_mut().for_each(|it| (it.frozen, it.forced_phase) = (false, None));
    }

    /// Adds a literal that is true at the root to the news, unless it has been there.
    #[inline]
    pub fn note_fixed(&mut self, lit: Lit) {
        if let Some(news) = &mut self.fixed_news
            && !std::mem::replace(&mut self.traits[lit.var()].is_known_fixed, true)
        {
            news.push(self.numbering.stable(lit));
        }
    }

    /// The news since the last call, if there are any.
    #[inline]
    pub fn take_fixed_news(&mut self) -> Option<List<StableLit>> {
        self.fixed_news.as_mut().filter(|news| !news.is_empty()).map(std::mem::take)
    }

    pub(super) fn expect(&mut self, count: usize) {
        self.traits.expect(count);
    }

    pub(super) fn grow(&mut self, count: usize) {
        self.traits.resize(count, Traits::default());
    }

    /// Notes that the variable has left the formula for this record. It keeps its dense number
    /// until the next rebuild.
    pub(super) fn remove(&mut self, var: Var, record: u32) {
        self.numbering.retire_removed(var, record);
        self.traits[var].removed = true;
    }

    /// Takes the dense number from a variable that is removed, or else fixed to `value`.
    #[inline]
    pub(super) fn retire(&mut self, var: Var, value: bool) {
        let traits = self.traits[var];
        if traits.glue_count > 0 {
            let stable = self.numbering.stable(var.positive());
            self.retired_glue_counts.push((stable, traits.glue_count));
        }
        if !traits.removed {
            self.note_fixed(var.with_value(value));
            self.numbering.retire_fixed(var, value);
        }
    }

    #[inline]
    pub(super) fn move_variable(&mut self, old: Var, new: Var) {
        self.numbering.move_variable(old, new);
        self.traits[new] = self.traits[old];
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.numbering.truncate(count);
        self.traits.truncate(count);
    }
}

impl Index<Var> for Variables {
    type Output = Traits;

    #[inline]
    fn index(&self, var: Var) -> &Traits {
        &self.traits[var]
    }
}

impl IndexMut<Var> for Variables {
    #[inline]
    fn index_mut(&mut self, var: Var) -> &mut Traits {
        &mut self.traits[var]
    }
}
