//! Measuring, and printing figures beside their goals.

use neuroglue::{Answer, Solver, Statistics};

/// A solve is given up after this long, and then counts as endless.
const PATIENCE_SECONDS: f64 = 20.0;

/// The CPU time of this thread, which other load on the machine does not stretch.
#[allow(unsafe_code)]
pub fn cpu_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is valid for the write.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &raw mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

pub fn seconds_of(work: impl FnOnce()) -> f64 {
    let start = cpu_seconds();
    work();
    cpu_seconds() - start
}

/// Whether a satisfiable formula is solved before patience runs out.
pub fn finds_model(solver: &mut Solver) -> bool {
    let deadline = cpu_seconds() + PATIENCE_SECONDS;
    let answer = solver.solve_with(&mut |_: &Statistics| cpu_seconds() > deadline).unwrap();
    assert_ne!(answer, Answer::Unsatisfiable);
    answer == Answer::Satisfiable
}

#[derive(Default)]
pub struct Report {
    pub misses: usize,
}

impl Report {
    pub fn figure(&self, name: &str, value: f64, unit: &str) {
        println!("  {name:<58}{value:>11.2} {unit}");
    }

    pub fn goal(&mut self, name: &str, value: f64, unit: &str, most: f64) {
        let is_met = value <= most;
        self.misses += usize::from(!is_met);
        let verdict = if is_met { "met" } else { "MISSED" };
        self.figure(name, value, &format!("{unit:<6} goal {most}: {verdict}"));
    }
}
