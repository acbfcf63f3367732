//! A stop takes effect at once, and harms no later solve (arminbiere/kissat#10).

use neuroglue::{Answer, Solver, Statistics};

use crate::workloads::{Formula, make_eager, set, solve};

/// Returns the answer, and the ticks at each poll and at the end.
fn stop_at(solver: &mut Solver, assumption: i32, poll: usize) -> (Answer, Vec<u64>) {
    let mut ticks = Vec::new();
    solver.assume(assumption).unwrap();
    let answer = solver.solve_with(&mut |statistics: &Statistics| {
        ticks.push(statistics.ticks);
        ticks.len() == poll
    });
    ticks.push(solver.statistics().ticks);
    (answer.unwrap(), ticks)
}

#[test]
fn a_stop_at_any_poll_is_the_last_poll_and_the_next_solves_are_right() {
    // Large enough to be loaded in bulk.
    let mut formula = Formula::constrained_circuit(1500, 0.5);
    let crowded = formula.pigeonholes(5);
    let start = || {
        let mut solver = formula.solver();
        make_eager(&mut solver, 20);
        set(&mut solver, "poll_interval", 20);
        solver
    };
    let polls = stop_at(&mut start(), crowded, 0).1.len() - 1;
    assert!(polls > 100);
    for poll in (1..polls).step_by(polls / 100) {
        let mut solver = start();
        let (answer, ticks) = stop_at(&mut solver, crowded, poll);
        assert_eq!((answer, ticks.len()), (Answer::Unknown, poll + 1));
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable, "after poll {poll}");
        assert!(formula.is_satisfied_in(&mut solver), "after poll {poll}");
        assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable, "after poll {poll}");
    }
}

#[test]
fn a_solve_that_is_stopped_again_and_again_still_ends() {
    let mut formula = Formula::constrained_circuit(20_000, 0.5);
    let crowded = formula.pigeonholes(6);
    let mut solver = formula.solver();
    let mut answers = (0..20_000).map(|_| stop_at(&mut solver, crowded, 2).0);
    assert_eq!(answers.next(), Some(Answer::Unknown));
    assert_eq!(answers.find(|&answer| answer != Answer::Unknown), Some(Answer::Unsatisfiable));
}

#[test]
fn the_work_between_polls_does_not_grow_with_the_formula() {
    let mut formula = Formula::constrained_circuit(150_000, 0.5);
    let crowded = formula.pigeonholes(6);
    let mut solver = formula.solver();
    make_eager(&mut solver, 300);
    set(&mut solver, "refocus", "occurrence");
    set(&mut solver, "poll_interval", 1000);
    let (answer, ticks) = stop_at(&mut solver, crowded, 0);
    assert_eq!(answer, Answer::Unsatisfiable);
    let longest = ticks.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap();
    assert!(longest < 40_000, "{longest} ticks passed without a poll");
}
