//! Inputs that are huge in one respect, on a small stack.

use neuroglue::Answer::{Satisfiable, Unsatisfiable};
use neuroglue::Solver;

use crate::meter::measure;
use crate::workloads::{Formula, make_eager, set, solve};

const MILLION: i32 = 1_000_000;

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

/// Linear work may take this many ticks for each of a million items. Quadratic work takes more.
fn assert_linear(solver: &Solver) {
    let ticks = solver.statistics().ticks;
    assert!(ticks < 2000 * MILLION as u64, "{ticks} ticks");
}

/// msoos/cryptominisat#273
#[test]
fn the_highest_variable_takes_little_memory() {
    for check in [false, true] {
        let ((), usage) = measure(|| {
            let mut solver = Solver::new();
            set(&mut solver, "check", check);
            solver.add_clause(&[i32::MAX, -1]).unwrap();
            solver.add_clause(&[1]).unwrap();
            assert_eq!(solve(&mut solver, &[]), Satisfiable);
            assert_eq!(solver.value(i32::MAX), Some(true));
            assert_eq!(solver.value(i32::MAX - 1), Some(false));
            assert_eq!(solve(&mut solver, &[-i32::MAX]), Unsatisfiable);
            assert_eq!(solver.failed_assumptions(), [-i32::MAX]);
        });
        assert!(usage.peak < 1 << 20, "{usage:?}");
    }
}

#[test]
fn a_clause_of_a_million_literals() {
    on_a_small_stack(|| {
        let literals: Vec<i32> = (1..=MILLION).map(|variable| -variable).collect();
        let mut solver = Solver::new();
        solver.add_clause(&literals).unwrap();
        assert_eq!(solve(&mut solver, &[]), Satisfiable);
        assert!(literals.iter().any(|&literal| solver.value(literal) == Some(true)));

        let all: Vec<i32> = (1..=MILLION).collect();
        assert_eq!(solve(&mut solver, &all), Unsatisfiable);
        assert!(solver.failed_assumptions() == all);

        all[1..].iter().for_each(|&unit| solver.add_clause(&[unit]).unwrap());
        assert_eq!(solve(&mut solver, &[]), Satisfiable);
        assert_eq!(solver.value(1), Some(false));
        assert_linear(&solver);
    });
}

fn chain() -> Formula {
    let mut formula = Formula::default();
    formula.variables = MILLION;
    (1..MILLION).for_each(|variable| formula.add(&[-variable, variable + 1]));
    formula
}

#[test]
fn a_chain_a_million_deep_is_refocused_simplified_and_followed() {
    on_a_small_stack(|| {
        let mut formula = chain();
        let crowded = formula.pigeonholes(5);
        let mut solver = formula.solver();
        make_eager(&mut solver, 60);
        set(&mut solver, "refocus", if cfg!(feature = "net") { "neural" } else { "occurrence" });
        assert_eq!(solve(&mut solver, &[crowded]), Unsatisfiable);
        assert!(solver.statistics().refocuses > 0);

        assert_eq!(solve(&mut solver, &[1, -MILLION]), Unsatisfiable);
        assert_eq!(solver.failed_assumptions(), [1, -MILLION]);
        assert_eq!(solve(&mut solver, &[MILLION / 2]), Satisfiable);
        assert_eq!(solver.value(MILLION), Some(true));
        assert!(formula.is_satisfied_in(&mut solver));
        assert_linear(&solver);
    });
}

#[test]
fn a_conflict_at_the_end_of_a_chain_is_analysed_and_minimised() {
    on_a_small_stack(|| {
        let mut formula = chain();
        let [later, either] = [(); 2].map(|()| formula.fresh());
        formula.add(&[-1, -MILLION, -later, either]);
        formula.add(&[-1, -MILLION, -later, -either]);
        // One level holds the conflict, and then an earlier one holds the chain.
        for assumptions in [[later, 1], [1, later]] {
            let mut solver = formula.solver();
            set(&mut solver, "inprocess", 0);
            assert_eq!(solve(&mut solver, &assumptions), Unsatisfiable);
            assert_eq!(solver.failed_assumptions(), [1, later]);
            assert_linear(&solver);
        }
    });
}

#[test]
fn a_cycle_a_million_long_is_one_equivalence() {
    on_a_small_stack(|| {
        let mut formula = chain();
        formula.add(&[-MILLION, 1]);
        let crowded = formula.pigeonholes(4);
        let mut solver = formula.solver();
        make_eager(&mut solver, 10);
        set(&mut solver, "refocus", "off");
        assert_eq!(solve(&mut solver, &[crowded]), Unsatisfiable);
        assert_eq!(solve(&mut solver, &[MILLION / 2, -7]), Unsatisfiable);
        assert_eq!(solve(&mut solver, &[-7]), Satisfiable);
        assert!((1..=MILLION).all(|variable| solver.value(variable) == Some(false)));
        assert_linear(&solver);
    });
}
