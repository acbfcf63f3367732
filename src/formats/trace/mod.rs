//! Traces: the calls that a host made on one handle, with their results, as lines of text.
//!
//! ```text
//! neuroglue-trace 1
//! option seed 7
//! add 1 -2 0
//! assume 2
//! solve 10
//! val 1 1
//! ```

mod fixed_view;
mod reader;
#[cfg(test)]
mod tests;
mod writer;

pub use fixed_view::Call;
pub use reader::Reader;
pub use writer::Writer;

pub use crate::Outcome;

/// The first word of a trace.
const MAGIC: &str = "neuroglue-trace";

/// Changes only when a line changes its meaning. A new call is just a new first word.
pub const VERSION: u64 = 1;

/// The most bytes in an option's name or value.
pub const MAX_TEXT_BYTES: usize = 1 << 16;

/// One line, or one literal of a line that lists many: a call, and what it returned.
pub type Entry<'a> = (crate::Call<'a>, crate::Reply);
