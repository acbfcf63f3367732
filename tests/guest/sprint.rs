//! The stretch of quick restarts with which a first query opens.

use neuroglue::{Answer, Solver};

use crate::workloads::{Formula, only_resolve, set, solve};

fn crowded_solver(mode: &str) -> Solver {
    let mut formula = Formula::default();
    let crowded = formula.pigeonholes(12);
    formula.add(&[crowded]);
    let mut solver = formula.solver();
    set(&mut solver, "mode", mode);
    only_resolve(&mut solver);
    solver
}

/// The restarts, and the switches of mode, so far.
fn search(solver: &mut Solver, assumptions: &[i32], conflicts: u32) -> (u64, u64) {
    set(solver, "conflicts", conflicts);
    assert_eq!(solve(solver, assumptions), Answer::Unknown);
    (solver.statistics().restarts, solver.statistics().mode_switches)
}

#[test]
fn a_sprint_lasts_through_slices_and_leaves_the_first_turn_whole() {
    let mut solver = crowded_solver("both");
    search(&mut solver, &[], 450);
    // After 1, 1, 2, 1, 1 and 2 times 103 conflicts.
    assert_eq!(search(&mut solver, &[], 450), (6, 0));
    assert_eq!(search(&mut solver, &[], 1000).1, 1);
    assert_eq!(search(&mut solver, &[], 200).1, 2);
}

#[test]
fn there_is_none_in_one_mode_alone_under_assumptions_or_in_a_large_formula() {
    assert_eq!(search(&mut crowded_solver("stable"), &[], 900), (0, 0));
    let [assumed, focused] = ["both", "focused"].map(crowded_solver).map(|mut solver| {
        let mut large = solver.try_clone().unwrap();
        large.add_clause(&(1000..101_000).collect::<Vec<_>>()).unwrap();
        [search(&mut solver, &[1000], 900), search(&mut large, &[], 900)]
    });
    assert_eq!(assumed, focused);
}
