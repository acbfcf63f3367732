//! Which literals cannot be true beside a given one. Chains of binary clauses count, so that an
//! at-most-one constraint looks the same whether it is encoded by pairs, a ladder, a grid or bits.

use crate::kernel::{Assignment, Clauses, Clock, Lit, Stopped, Table, ticks_for_words};
use crate::memory::List;

/// Chains are followed from no more literals than this.
const MAX_FOLLOWED: usize = 512;

/// The literals that one given binary clause makes false when `lit` is true.
#[inline]
pub fn directly_excluded(clauses: &Clauses, lit: Lit) -> impl Iterator<Item = Lit> {
    let watches = clauses.watches().of(!lit).iter();
    watches.filter(|it| it.is_binary() && !it.is_redundant_binary()).map(|it| !it.blocker)
}

pub fn ticks_for_exclusions(clauses: &Clauses, lit: Lit) -> usize {
    ticks_for_words(4 * clauses.watches().of(!lit).len())
}

/// Those of one literal at a time.
pub struct Exclusions {
    /// The nearest come first.
    literals: List<Lit>,
    is_excluded: Table<Lit, bool>,
}

impl Exclusions {
    pub fn new(variables: usize, clock: &mut Clock) -> Result<Self, Stopped> {
        Ok(Self { literals: List::new(), is_excluded: clock.table(variables, false)? })
    }

    pub fn literals(&self) -> &[Lit] {
        &self.literals
    }

    #[inline]
    pub fn has(&self, lit: Lit) -> bool {
        self.is_excluded[lit]
    }

    /// Finds the free literals that `lit` excludes.
    pub fn find(
        &mut self,
        lit: Lit,
        clauses: &Clauses,
        assignment: &Assignment,
        clock: &mut Clock,
    ) {
        self.literals.iter().for_each(|&it| self.is_excluded[it] = false);
        self.literals.clear();
        let mut holding = lit;
        for followed in 0..MAX_FOLLOWED {
            clock.count(ticks_for_exclusions(clauses, holding));
            for other in directly_excluded(clauses, holding) {
                let is_open = assignment.is_unset(other.var()) && other.var() != lit.var();
                if is_open && !std::mem::replace(&mut self.is_excluded[other], true) {
                    self.literals.push(other);
                }
            }
            let Some(&next) = self.literals.get(followed) else { break };
            holding = !next;
        }
    }
}
