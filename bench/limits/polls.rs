//! The longest wait for a stop: between two polls, or from a poll to the end of the solve.

use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Solver, Statistics};

use crate::report::{Report, cpu_seconds, finds_model, seconds_of};
use crate::workloads::{Formula, make_eager, set};

const GOAL_MILLISECONDS: f64 = 10.0;
/// How many of the gaps that miss the goal are described.
const DESCRIBED: usize = 6;

struct Gap {
    milliseconds: f64,
    /// When it began, from the start of the solve.
    seconds: f64,
    /// The statistics that changed in it, which say what ran.
    changes: Vec<String>,
}

struct Stopwatch {
    start: f64,
    last: (f64, Statistics),
    longest: f64,
    misses: Vec<Gap>,
}

impl Stopwatch {
    fn new(statistics: &Statistics) -> Self {
        let start = cpu_seconds();
        Self { start, last: (start, statistics.clone()), longest: 0.0, misses: Vec::new() }
    }

    /// Returns the seconds since the start.
    fn lap(&mut self, statistics: &Statistics) -> f64 {
        let now = cpu_seconds();
        let (then, before) = std::mem::replace(&mut self.last, (now, statistics.clone()));
        let milliseconds = (now - then) * 1e3;
        self.longest = self.longest.max(milliseconds);
        if milliseconds > GOAL_MILLISECONDS {
            let changes = (statistics.named().zip(before.named()))
                .filter(|(new, old)| new.1 - old.1 >= 1.0 && new.1.fract() == 0.0)
                .map(|(new, old)| format!("{} +{}", new.0, new.1 - old.1))
                .collect();
            self.misses.push(Gap { milliseconds, seconds: then - self.start, changes });
        }
        now - self.start
    }
}

/// Solves until `is_enough` says so, given the statistics and the seconds.
fn watch(
    report: &mut Report,
    stage: &str,
    (solver, crowded): (&mut Solver, i32),
    is_enough: impl Fn(&Statistics, f64) -> bool,
) {
    solver.assume(crowded).unwrap();
    let mut stopwatch = Stopwatch::new(solver.statistics());
    let mut host = |statistics: &Statistics| is_enough(statistics, stopwatch.lap(statistics));
    solver.solve_with(&mut host).unwrap();
    let seconds = stopwatch.lap(solver.statistics());
    let name = format!("longest gap in {seconds:.1} s of {stage}");
    report.goal(&name, stopwatch.longest, "ms", GOAL_MILLISECONDS);
    if !stopwatch.misses.is_empty() {
        println!("      {} gaps missed; the longest:", stopwatch.misses.len());
    }
    stopwatch.misses.sort_by(|a, b| b.milliseconds.total_cmp(&a.milliseconds));
    for Gap { milliseconds, seconds, changes } in stopwatch.misses.iter().take(DESCRIBED) {
        println!("      {milliseconds:.0} ms at {seconds:.2} s: {}", changes.join(", "));
    }
}

pub fn run(report: &mut Report, clauses: usize) {
    let mut formula = Formula::constrained_circuit(clauses, 0.3);
    let crowded = formula.pigeonholes(14);
    let solver = &mut formula.solver();
    let stretch = clauses as f64 * 5e-7;

    set(solver, "inprocess", 0);
    set(solver, "refocus", "off");
    watch(report, "loading", (solver, crowded), |statistics, _| statistics.conflicts > 0);

    // Early in the search little is assigned, so the graph holds most of the formula.
    set(solver, "refocus", if cfg!(feature = "net") { "neural" } else { "occurrence" });
    set(solver, "refocus_interval", 100);
    set(solver, "refocus_max_edges", u32::MAX);
    let stage = if cfg!(feature = "net") { "inference" } else { "refocusing without the net" };
    watch(report, stage, (solver, crowded), |all, _| all.refocuses + all.refocuses_skipped > 0);
    assert_eq!(solver.statistics().refocuses, 1, "the refocus was skipped");
    report.figure(
        "  edges of its graph",
        solver.statistics().refocus_edges as f64 / 1e6,
        "million",
    );

    set(solver, "refocus", "off");
    watch(report, "search", (solver, crowded), |_, seconds| seconds > stretch);

    make_eager(solver, 100);
    set(solver, "inprocess", 1);
    (1..crowded).step_by(1000).for_each(|old| solver.add_clause(&[old, crowded + 1000]).unwrap());
    solver.add_clause(&[crowded + 1000]).unwrap();
    watch(report, "simplification", (solver, crowded), |_, seconds| seconds > 5.0 * stretch);

    (1..crowded)
        .step_by(10)
        .for_each(|old| solver.add_clause(&[old, -crowded, crowded + 1]).unwrap());
    watch(report, "new clauses on old variables", (solver, crowded), |_, seconds| {
        seconds > stretch
    });
}

/// The checker takes far more memory than the solver, so this has a fifth of the clauses.
pub fn run_with_proofs(report: &mut Report, clauses: usize) {
    let mut formula = Formula::constrained_circuit(clauses / 5, 0.3);
    let crowded = formula.pigeonholes(14);
    for stage in ["a solve that writes LRAT", "a solve with check=1"] {
        let solver = &mut Solver::new();
        if stage.ends_with("LRAT") {
            solver.trace_proof(Format::Lrat, Output::new(std::io::sink(), "nowhere")).unwrap();
        } else {
            set(solver, "check", 1);
        }
        formula.clauses().for_each(|clause| solver.add_clause(clause).unwrap());
        make_eager(solver, 100);
        watch(report, stage, (solver, crowded), |_, seconds| seconds > clauses as f64 * 1e-6);
    }
}

/// An easy formula, with a stop after every 10 ms.
pub fn run_in_slices(report: &mut Report, clauses: usize) {
    let formula = Formula::circuit(clauses * 3 / 2);
    let mut solver = formula.solver();
    let whole = seconds_of(|| assert!(finds_model(&mut solver)));
    solver = formula.solver();
    let sliced = seconds_of(|| {
        let give_up = cpu_seconds() + 20.0 * whole;
        while cpu_seconds() < give_up {
            let end = cpu_seconds() + GOAL_MILLISECONDS / 1e3;
            let answer = solver.solve_with(&mut |_: &Statistics| cpu_seconds() > end).unwrap();
            if answer != Answer::Unknown {
                break;
            }
        }
    });
    let variables = solver.statistics().variables_added;
    report.figure(&format!("an easy formula of {variables} variables"), whole, "s");
    report.goal("the same in slices of 10 ms", sliced / whole, "times", 2.0);
}
