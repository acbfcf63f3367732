//! What simplification and refocusing remember of each variable.

/// A variable that has come back this often is never removed again.
const MAX_RETURNS: u8 = 3;

#[derive(Debug, Clone, Copy, Default)]
pub struct Traits {
    /// How many learned glue clauses it has occurred in.
    pub glue_count: u32,
    /// How often it has come back after its removal. A return that the user asked for counts twice.
    pub returns: u8,
    /// The user has asked for it to stay.
    pub frozen: bool,
    /// A propagator is told of its values.
    pub observed: bool,
    /// It is fixed, and that is no news any more.
    pub(in crate::kernel) is_known_fixed: bool,
    /// The value that the user wants each decision on it to take.
    pub(super) forced_phase: Option<bool>,
    /// The value that the net expects it to take.
    pub predicted_phase: Option<bool>,
    /// Assumed since the last round of elimination, and so likely to be assumed again.
    pub assumed: bool,
    /// Out of the formula, and waiting for the next rebuild to drop its number.
    pub(super) removed: bool,
    /// The current pass of sweeping has been here.
    pub swept: bool,
}

impl Traits {
    #[inline]
    pub fn is_removed(self) -> bool {
        self.removed
    }

    /// Whether simplification must leave it in the formula.
    #[inline]
    pub fn is_kept(self) -> bool {
        self.frozen
            || self.observed
            || self.forced_phase.is_some()
            || self.assumed
            || self.returns >= MAX_RETURNS
    }
}
