//! The numbered steps that the checker hands to the writers of hinted formats.

/// A clause's number, from 1. Signed as the formats have it, and too wide to wrap.
pub(super) type Id = i64;

/// One verified step. Hints are clauses that become unit in turn, the last of them false.
pub(super) enum Step<'a> {
    Input {
        id: Id,
        clause: &'a [i32],
    },
    Lemma {
        id: Id,
        clause: &'a [i32],
        hints: &'a [Id],
    },
    Delete(Id),
    Weaken(Id),
    Restore(Id),
    Query(&'a [i32]),
    Satisfiable(&'a [i32]),
    /// `id` is unused, for a format that must state this as a lemma.
    Unsatisfiable {
        id: Id,
        failed: &'a [i32],
        hints: &'a [Id],
    },
    Unknown,
}
