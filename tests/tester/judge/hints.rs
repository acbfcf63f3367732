//! What the user has asked of single variables, and what must follow from that.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::history::{Fact, Fault, Hint, Kind};

/// Over dense variables.
#[derive(Default)]
pub struct Hints {
    /// True literals.
    phases: FxHashSet<i32>,
    freezes: FxHashMap<i32, usize>,
    /// Frozen without a break since before a solve that was not stopped.
    kept: FxHashSet<i32>,
}

impl Hints {
    pub fn note(&mut self, hint: Hint, literal: i32) {
        let freezes = self.freezes.entry(literal.abs()).or_default();
        match hint {
            Hint::Phase => {
                self.phases.remove(&-literal);
                self.phases.insert(literal);
            }
            Hint::Unphase => self.phases.retain(|phase| phase.abs() != literal.abs()),
            Hint::Freeze => *freezes += 1,
            Hint::Melt => *freezes = freezes.saturating_sub(1),
        }
        if *freezes == 0 {
            self.kept.remove(&literal.abs());
        }
    }

    /// A solve has had the time to bring back the frozen variables that had been removed.
    pub fn take_effect(&mut self) {
        self.kept.extend(self.freezes.iter().filter(|entry| *entry.1 > 0).map(|entry| entry.0));
    }

    pub fn judge(&self, literal: i32, fact: Fact) -> Result<(), Fault> {
        let freezes = self.freezes.get(&literal.abs()).copied().unwrap_or(0);
        let must_stay = self.kept.contains(&literal.abs());
        Kind::HintIgnored
            .unless(fact.frozen == (freezes > 0) && !(must_stay && fact.removed), || {
                format!("{fact:?} under {freezes} freezes")
            })
    }

    /// The phases that the model must follow: the largest set of them that satisfies each clause in
    /// which it falsifies a literal (an autarky). Only a decision could go against those.
    pub fn binding_phases(&self, clauses: &[Vec<i32>], query: &[i32]) -> FxHashSet<i32> {
        let mut binding = self.phases.clone();
        query.iter().for_each(|literal| _ = binding.remove(&-literal));
        let mut size_before = 0;
        while !binding.is_empty() && binding.len() != size_before {
            size_before = binding.len();
            for clause in clauses {
                if !clause.iter().any(|literal| binding.contains(literal)) {
                    clause.iter().for_each(|literal| _ = binding.remove(&-literal));
                }
            }
        }
        binding
    }
}
