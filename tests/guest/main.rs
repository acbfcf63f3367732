//! The solver as a guest in another program: faults that users have reported against other solvers,
//! extreme inputs, and the cost of calls. Costs are judged in ticks and bytes, never in seconds.

mod advice;
mod answers;
#[allow(dead_code, reason = "shared with other tests")]
#[path = "../checkers/mod.rs"]
mod checkers;
mod cliffs;
mod costs;
mod distribution;
mod extremes;
mod memory;
mod meter;
mod miters;
mod proofs;
mod propagators;
mod sprint;
mod stops;
mod structure;
mod threads;
mod workloads;
