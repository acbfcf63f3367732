//! The native part of the Python package. `python/neuroglue` builds on it, and has its type stubs.

mod class;
// The wheel has no room for a second copy of the solver, so it runs the command from here.
#[allow(dead_code, unreachable_patterns, reason = "it is written as a crate of its own")]
#[path = "../bin/neuroglue/main.rs"]
mod command;
mod errors;
mod literals;
mod propagator;
mod state;
mod watch;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::class::Core;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command `neuroglue`, and returns its exit status. The first word is its name.
    #[pyfunction]
    fn run_command(words: Vec<OsString>) -> u8 {
        super::command::status(&words)
    }
}
