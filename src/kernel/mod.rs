//! What search and simplification both work on: the formula, the assignment and the orders.
//!
//! Each folder is a part that keeps its own invariant behind private fields, so the parts that a
//! function takes say what it may change. A part knows only those listed above it:
//!
//! 1. [`variables`]: literals, the three numberings, and what is remembered of each variable.
//! 2. [`exchange`]: packets between the members of a team.
//! 3. [`clock`]: ticks, the polls of the host, and the meetings of a team.
//! 4. [`assignment`]: what is true, since when, and why.
//! 5. [`order`]: what to decide next, and backtracking.
//! 6. [`clauses`]: the arena, the watches, the one entrance, and propagation.
//! 7. [`conflict`]: learning from a conflict.
//! 8. [`model`]: removed variables, the last model, and the one exit.
//!
//! [`admit`] and [`rebuild`] cross all of them, and take the whole [`Kernel`].

mod admit;
mod assignment;
mod clauses;
mod clock;
mod conflict;
mod exchange;
mod model;
mod order;
mod rebuild;
mod variables;

pub use assignment::{Assignment, ClauseRef, Reason};
pub use clauses::{
    Arena, Clauses, Conflict, Flag, Flags, Kind, Lists, Log, Origin, Propagation, Source, Tiers,
    Watch, can_enter_in_place, choose_watches,
};
pub use clock::{Clock, Hardness, STEP, Stopped, ticks_for_words};
pub use conflict::{Analyzer, Cone, ConflictLevel, Settings, Subsumed, Unexplained, locate};
pub use exchange::{Board, Packet, Port, Rest};
pub use model::{Accepted, Models};
pub use order::{Heap, Mode, Order};
pub use variables::{
    Lit, Numbering, Place, ShortClause, StableLit, Table, Value, Var, Variables, clauses_of,
};

/// The formula and its assignment, in the dense numbering.
#[derive(Debug, Clone, Default)]
pub struct Kernel {
    pub variables: Variables,
    pub assignment: Assignment,
    pub order: Order,
    pub clauses: Clauses,
    pub models: Models,
    admission: admit::Admission,
    compaction: Option<rebuild::Compaction>,
}
