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

#[cfg(unix)]
mod episode;
mod external;
#[cfg(unix)]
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
mod refocus;
mod search;
mod signals;
mod solver;
mod statistics;

pub use host::Host;
pub use propagator::{Breach, Control, Lemma, Propagator};
pub use refocus::snapshot::Snapshot;
#[doc(hidden)]
pub use solver::refuse_threads_after;
pub use solver::{Answer, Call, Cubes, Error, Limit, Outcome, Prediction, Reply, Size, Solver};
pub use statistics::Statistics;
