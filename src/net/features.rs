//! What a model of the `state` architecture is told beside the graph. docs/models.md defines each.

use crate::memory::List;

/// The features of a variable, in the order of its row.
pub const VARIABLE_FEATURES: [&str; 16] = [
    "occurrence",
    "balance",
    "binaries",
    "originals",
    "resolvents",
    "span",
    "place",
    "learned",
    "used",
    "glue_count",
    "activity",
    "recency",
    "saved_phase",
    "best_phase",
    "assumed",
    "conflicts",
];

/// The features of a clause, in the order of its row.
pub const CLAUSE_FEATURES: [&str; 4] = ["length", "learned", "glue", "used"];

/// A row for each variable and for each clause of a graph.
#[derive(Debug, Default)]
pub struct Features {
    /// See [`VARIABLE_FEATURES`].
    pub variables: List<[f32; VARIABLE_FEATURES.len()]>,
    /// See [`CLAUSE_FEATURES`].
    pub clauses: List<[f32; CLAUSE_FEATURES.len()]>,
}

impl Features {
    /// The names as files give them: those of a variable, a semicolon, and those of a clause.
    pub fn names() -> String {
        format!("{};{}", VARIABLE_FEATURES.join(","), CLAUSE_FEATURES.join(","))
    }
}
