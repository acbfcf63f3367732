//! Memory: what is taken, by which path, and that all of it comes back.

use std::hint::black_box;

use neuroglue::memory::List;
use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Error, Solver};

use crate::meter::measure;
use crate::workloads::{Formula, activation_rounds, make_eager, set, solve};

/// What the process sets aside once, for all solvers.
const RESERVE_BYTES: usize = 64 << 10;

#[test]
fn the_meter_tells_the_two_paths_apart() {
    let (_, fallible) = measure(|| black_box(List::filled(5000, 0_u8)));
    let (_, plain) = measure(|| black_box(vec![0_u8; 5000]));
    assert_eq!((fallible.live, fallible.infallible), (5000, 0));
    assert_eq!((plain.live, plain.infallible), (5000, 5000));
}

/// The net is left out: tract cannot fail softly, so it runs only where there is headroom.
#[test]
fn nothing_large_grows_outside_the_fallible_path() {
    let mut formula = Formula::constrained_circuit(40_000, 0.3);
    let crowded = formula.pigeonholes(6);
    let old: Vec<i32> = (1..crowded).step_by(3).collect();
    let sparse: Vec<i32> = (0..5000).map(|index| i32::MAX - 1000 * index).collect();
    for (refocus, is_checked) in [("occurrence", true), ("glue", false), ("random", false)] {
        let mut solver = Solver::new();
        make_eager(&mut solver, 100);
        set(&mut solver, "refocus", refocus);
        set(&mut solver, "check", is_checked);
        for format in [Format::Drat, Format::Lidrup].into_iter().filter(|_| is_checked) {
            solver.trace_proof(format, Output::new(std::io::sink(), "nowhere")).unwrap();
        }
        let ((), usage) = measure(|| {
            formula.clauses().for_each(|clause| solver.add_clause(clause).unwrap());
            solver.add_clause(&sparse).unwrap();
            assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable);
            assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
            assert!(formula.is_satisfied_in(&mut solver));
            assert_eq!(solve(&mut solver, &old), Answer::Unsatisfiable);
            solver.add_clause(&old).unwrap();
            assert_eq!(solve(&mut solver, &sparse), Answer::Satisfiable);
        });
        assert!(solver.statistics().refocuses > 0);
        assert!(usage.peak > 1 << 20 && usage.infallible < 8 << 10, "{usage:?}");
    }
}

#[test]
fn a_new_solver_takes_a_few_kilobytes() {
    drop(Solver::new());
    let (_, usage) = measure(|| Box::new(Solver::new()));
    assert!(usage.peak < 16 << 10, "{usage:?}");
}

#[test]
fn dropping_a_solver_frees_everything() {
    let mut formula = Formula::constrained_circuit(20_000, 0.3);
    let crowded = formula.pigeonholes(6);
    let ((), usage) = measure(|| {
        let mut solver = formula.solver();
        make_eager(&mut solver, 100);
        set(&mut solver, "refocus", "occurrence");
        assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable);
    });
    assert!([0, RESERVE_BYTES as isize].contains(&usage.live), "{usage:?}");
}

#[test]
fn ten_times_the_clauses_take_about_ten_times_the_memory() {
    let [small, large] = [20_000, 200_000].map(|clauses| {
        let formula = Formula::circuit(clauses);
        let ((), usage) = measure(|| {
            let mut solver = formula.solver();
            set(&mut solver, "refocus", "off");
            assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
            assert!(formula.is_satisfied_in(&mut solver));
        });
        usage.peak
    });
    // Lists double, so capacity may be twice as far ahead at one size as at the other.
    assert!(large < 20 * small, "{small} bytes, then {large}");
}

/// pysathq/pysat#229
#[test]
fn a_full_arena_is_an_error_that_frees_the_clauses() {
    let formula = Formula::constrained_circuit(50_000, 1.0);
    let (mut solver, usage) = measure(|| {
        let mut solver = Solver::new();
        set(&mut solver, "arena_limit", 4096);
        solver.add_clause(&[1, 2, 3]).unwrap();
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
        let added = formula.clauses().try_for_each(|clause| solver.add_clause(clause));
        assert!(matches!(added.and_then(|()| solver.solve()), Err(Error::Capacity)));
        solver
    });
    assert!(usage.live < 2 * RESERVE_BYTES as isize, "{usage:?}");
    assert!(solver.solve().unwrap_err().to_string().contains("arena_limit"));
    assert_eq!(solver.value(1), None);
}

#[test]
fn a_retired_variable_keeps_a_few_bytes() {
    const ROUNDS: i32 = 30_000;
    let mut solver = Formula::circuit(400).solver();
    let ((), usage) = measure(|| activation_rounds(&mut solver, 1000..1000 + ROUNDS));
    assert!(usage.live < 24 * ROUNDS as isize, "{usage:?}");
}
