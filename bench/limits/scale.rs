//! Ten times the clauses should take about ten times the time and memory.

use crate::meter::measure;
use crate::report::{Report, finds_model, seconds_of};
use crate::workloads::Formula;

/// Caches and doubling lists explain this much more than tenfold.
const MOST_GROWTH: f64 = 15.0;

pub fn run(report: &mut Report, clauses: usize) {
    let [small, large] = [clauses / 10, clauses].map(|clauses| {
        let formula = Formula::circuit(clauses);
        let mut is_solved = false;
        let (seconds, usage) = measure(|| {
            seconds_of(|| {
                let mut solver = formula.solver();
                is_solved = finds_model(&mut solver);
                assert!(!is_solved || formula.is_satisfied_in(&mut solver));
            })
        });
        let seconds = if is_solved { seconds } else { f64::INFINITY };
        report.figure(&format!("add, solve, read and release {clauses} clauses"), seconds, "s");
        report.figure("  peak of the heap", usage.peak as f64 / 1e6, "MB");
        (seconds, usage.peak as f64)
    });
    report.goal("time at ten times the size", large.0 / small.0, "times", MOST_GROWTH);
    report.goal("memory at ten times the size", large.1 / small.1, "times", MOST_GROWTH);
}
