//! The numbered steps that the checker hands to the writers of hinted formats.

/// A clause's number, from 1. Signed as the formats have it, and too wide to wrap.
pub(super) type Id = i64;

/// One verified step. Hints are clauses that become unit in turn, the last of them false.
/// Those of a definition are the clauses that it is blocked against, negated.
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
    /// These three have their literals only if there is a journal.
    Delete(Id, &'a [i32]),
    Weaken(Id, &'a [i32]),
    Restore(Id, &'a [i32]),
    /// Only for a journal: restates the lemma before it as a reason why the query fails.
    Conclusion {
        id: Id,
        clause: &'a [i32],
        hints: &'a [Id],
    },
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

/// The clauses of a list in which a 0 closes each. None may be empty.
pub(crate) fn closed_clauses(literals: &[i32]) -> impl DoubleEndedIterator<Item = &[i32]> + Clone {
    literals.split(|&literal| literal == 0).filter(|clause| !clause.is_empty())
}
