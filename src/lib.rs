//! NeuroGlue: an incremental SAT solver whose search a small graph network refocuses.
//!
//! [`Solver`] is the safe API beneath the C library. Literals are non-zero numbers, as in DIMACS.
//!
//! ```
//! use neuroglue::{Answer, Solver};
//!
//! let mut solver = Solver::new();
//! solver.add_clause(&[1, 2])?;
//! solver.add_clause(&[-1, 2])?;
//! assert_eq!(solver.solve()?, Answer::Satisfiable);
//! assert_eq!(solver.value(2), Some(true));
//!
//! solver.assume(-2)?;
//! assert_eq!(solver.solve()?, Answer::Unsatisfiable);
//! assert!(solver.failed(-2));
//! # Ok::<(), neuroglue::Error>(())
//! ```

// The command's source names the library from outside.
#[cfg(feature = "python")]
extern crate self as neuroglue;

mod episode;
mod external;
mod ffi;
pub mod formats;
mod host;
mod inprocess;
mod kernel;
pub mod memory;
pub mod net;
pub mod options;
pub mod proof;
mod propagator;
#[cfg(feature = "python")]
mod python;
mod refocus;
mod search;
mod solver;
mod statistics;
mod system;

pub use host::Host;
pub use propagator::{Breach, Control, Lemma, Propagator};
pub use refocus::snapshot::Snapshot;
#[doc(hidden)]
pub use solver::refuse_threads_after;
pub use solver::{Answer, Call, Cubes, Error, Limit, Outcome, Prediction, Reply, Size, Solver};
pub use statistics::Statistics;
#[doc(hidden)]
pub use system::is_same_file;
