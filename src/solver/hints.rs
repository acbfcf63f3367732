//! The user's wishes about single variables. Like clauses, they wait for the next solve.

use crate::kernel::{Models, Numbering, Variables};
use crate::memory::{List, Map};

#[derive(Debug, Clone, Copy)]
enum Hint {
    Frozen(bool),
    Phase(Option<bool>),
}

#[derive(Debug, Clone, Default)]
pub struct Hints {
    waiting: List<(i32, Hint)>,
    /// How many more times each variable has been frozen than melted.
    freezes: Map<u32, u64>,
    /// Whether [`Self::replace_all`] last had any.
    has_replaced: bool,
}

impl Hints {
    pub fn freeze(&mut self, numbering: &mut Numbering, literal: i32) {
        let count = self.freezes.entry(literal.unsigned_abs()).or_default();
        *count += 1;
        if *count == 1 {
            numbering.name(literal);
            self.waiting.push((literal, Hint::Frozen(true)));
        }
    }

    pub fn melt(&mut self, literal: i32) {
        if let Some(count) = self.freezes.get_mut(&literal.unsigned_abs()) {
            *count -= 1;
            if *count == 0 {
                self.freezes.remove(&literal.unsigned_abs());
                self.waiting.push((literal, Hint::Frozen(false)));
            }
        }
    }

    pub fn is_frozen(&self, literal: i32) -> bool {
        self.freezes.contains_key(&literal.unsigned_abs())
    }

    pub fn phase(&mut self, numbering: &mut Numbering, literal: i32) {
        numbering.name(literal);
        self.waiting.push((literal, Hint::Phase(Some(literal > 0))));
    }

    pub fn unphase(&mut self, literal: i32) {
        self.waiting.push((literal, Hint::Phase(None)));
    }

    pub fn has_frozen(&self) -> bool {
        !self.freezes.is_empty()
    }

    /// For a worker: takes on the hints that hold in its lead.
    pub fn replace_all(&mut self, variables: &mut Variables, frozen: &[i32], phases: &[i32]) {
        if std::mem::replace(&mut self.has_replaced, frozen.len() + phases.len() > 0) {
            variables.drop_hints();
        }
        let frozen = frozen.iter().map(|&it| (it, Hint::Frozen(true)));
        self.waiting.clear();
        self.waiting.extend(frozen.chain(phases.iter().map(|&it| (it, Hint::Phase(Some(it > 0))))));
        self.waiting.iter().for_each(|&(literal, _)| _ = variables.numbering_mut().name(literal));
    }

    /// Whether a phase waits, which decisions that have been made already would not follow.
    pub fn has_phase(&self) -> bool {
        self.waiting.iter().any(|(_, hint)| matches!(hint, Hint::Phase(_)))
    }

    /// Call it after admission. A variable with no number by then is fixed, or needs no hint.
    #[inline]
    pub fn apply(&mut self, variables: &mut Variables, models: &mut Models) {
        for &(literal, hint) in &self.waiting {
            let Some(lit) = variables.numbering().dense_of_user(literal) else { continue };
            match hint {
                Hint::Frozen(frozen) => variables[lit.var()].frozen = frozen,
                Hint::Phase(phase) => {
                    variables.force_phase(lit.var(), phase);
                    models.note_wish(Some(lit.var()));
                }
            }
        }
        self.waiting.clear();
    }
}
