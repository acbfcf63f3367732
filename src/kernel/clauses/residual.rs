//! The formula that is left under the current assignment.

use std::ops::ControlFlow;

use super::Clauses;
use super::arena::{Flag, Flags};
use crate::kernel::assignment::{Assignment, ClauseRef};
use crate::kernel::clock::{Clock, Stopped, ticks_for_words};
use crate::kernel::variables::{Lit, Value};
use crate::memory::List;

/// Whether the formula needs a clause.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The user's, or what simplification made of it.
    Irredundant,
    /// Learned.
    Redundant,
}

/// What is known of a clause beside the literals that are left.
#[derive(Debug, Clone, Copy)]
pub struct Origin {
    pub flags: Flags,
    /// Whether it lost a literal above the root.
    pub is_shortened: bool,
}

impl Origin {
    pub const GIVEN: Self = Self { flags: Flags::IRREDUNDANT, is_shortened: false };
}

impl Clauses {
    /// Shows `visit` each unsatisfied clause of one kind without its false literals, binary
    /// clauses first, until it breaks. The assignment must be propagated, with no conflict.
    pub fn visit_residual(
        &self,
        assignment: &Assignment,
        kind: Kind,
        clock: &mut Clock,
        mut visit: impl FnMut(&[Lit], Origin) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Stopped> {
        let redundant = kind == Kind::Redundant;
        let flags = if redundant { Flags::learned(1) } else { Flags::IRREDUNDANT };
        let binary = Origin { flags, is_shortened: false };
        for lit in Lit::all(self.variables()).filter(|lit| assignment.is_unset(lit.var())) {
            let watches = self.watches.of(lit);
            for watch in watches {
                let wanted = watch.is_binary()
                    && watch.is_redundant_binary() == redundant
                    && lit < watch.blocker
                    && assignment.is_unset(watch.blocker.var());
                if wanted && visit(&[lit, watch.blocker], binary).is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            clock.spend(ticks_for_words(4 * watches.len()))?;
        }

        let mut rest = List::new();
        let mut cursor = if redundant { self.arena.learned_start() } else { ClauseRef::default() };
        while let Some(clause) = self.arena.advance(&mut cursor) {
            let (flags, literals) = (self.arena.flags(clause), self.arena.literals(clause));
            clock.spend(ticks_for_words(4 * literals.len()))?;
            if flags.has(Flag::Garbage)
                || flags.has(Flag::Redundant) != redundant
                || literals.iter().any(|&lit| assignment.is_true(lit))
            {
                continue;
            }
            rest.clear();
            rest.extend(
                literals.iter().copied().filter(|&lit| assignment.value(lit) == Value::Unset),
            );
            let is_shortened = rest.len() < literals.len()
                && literals
                    .iter()
                    .any(|&lit| assignment.is_false(lit) && assignment.level_of(lit) > 0);
            if visit(&rest, Origin { flags, is_shortened }).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
