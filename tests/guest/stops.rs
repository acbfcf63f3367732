//! A stop takes effect at once, and harms no later solve (arminbiere/kissat#10).

use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Host, Solver, Statistics};

use crate::checkers::check_lrat;
use crate::workloads::{Formula, make_eager, only_resolve, set, solve};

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
fn a_variable_returns_across_a_stop_and_a_rebuild() {
    const CLAUSES: &str = "-1 2 3, 4 5 -6, 1 -4, -2 -5, -3 6, 7 8 -13, 1 -7, -2 -8, -3 -9, -4 -7, \
        -5 -8, 6 -9, 10 11, 1 -10, -2 -11, -3 -12, -4 -10, -5 -11, 6 -12, -7 -10, -8 -11";
    let mut formula = Formula::default();
    for clause in CLAUSES.split(", ") {
        formula.add(&Vec::from_iter(clause.split(' ').map(|word| word.parse().unwrap())));
    }
    for (first, second) in (1..250).flat_map(|first| (1..8).map(move |second| (first, second))) {
        let mut solver = formula.solver();
        set(&mut solver, "inprocess_delay", 0);
        set(&mut solver, "poll_interval", 0);
        assert_eq!(solve(&mut solver, &[13]), Answer::Unsatisfiable);
        assert_eq!(solve(&mut solver, &[4]), Answer::Satisfiable);
        [[-14, 17], [16, -15]].iter().for_each(|clause| solver.add_clause(clause).unwrap());
        let stop = |solver: &mut Solver, poll| {
            let mut polls = 1..;
            solver.solve_with(&mut |_: &Statistics| polls.next() == Some(poll)).unwrap();
        };
        stop(&mut solver, first);
        solver.freeze(8).unwrap();
        stop(&mut solver, second);
        solver.write_dimacs(Output::new(std::io::sink(), "nowhere")).unwrap();
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
        assert!(formula.is_satisfied_in(&mut solver));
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

/// Solves again and again, each time up to a poll. Returns the answer, and the ticks of all slices.
fn in_slices(solver: &mut Solver, assumption: i32, polls: usize) -> (Answer, u64) {
    let mut answers = (0..20_000).map(|_| stop_at(solver, assumption, polls).0);
    let answer = answers.find(|&answer| answer != Answer::Unknown).expect("the slices end");
    (answer, solver.statistics().ticks)
}

#[test]
fn each_slice_of_a_solve_keeps_its_progress() {
    let easy = Formula::circuit(150_000);
    let mut chain = Formula::default();
    (1..50_000).for_each(|link| chain.add(&[-link, link + 1]));
    let mut hard = Formula::constrained_circuit(30_000, 0.5);
    let crowded = hard.pigeonholes(7);
    for (formula, assumption) in [(&easy, 1), (&chain, 1), (&hard, -crowded), (&hard, crowded)] {
        for (name, value) in [("lucky", "1"), ("lucky", "0"), ("mode", "stable")] {
            let [whole, sliced] = [0, 3].map(|polls| {
                let mut solver = formula.solver();
                set(&mut solver, name, value);
                only_resolve(&mut solver);
                set(&mut solver, "poll_interval", 2000);
                let outcome = in_slices(&mut solver, assumption, polls);
                assert!(assumption == crowded || formula.is_satisfied_in(&mut solver));
                outcome
            });
            assert_eq!(whole.0, sliced.0);
            assert!(sliced.1 < 3 * whole.1, "{whole:?} whole, {sliced:?} with {name}={value}");
        }
    }
}

#[test]
fn a_unit_that_comes_between_the_slices_of_a_lucky_try_is_propagated() {
    let text = "2 -5 0 -2 0 -2 0 -6 7 0 -8 -3 0 7 6 0 -7 9 0 1 -10 0 -8 1 0 -1 10 0 11 -8 0 \
        -9 -4 -1 -12 0 1 12 0 1 12 0 -9 4 0 4 -13 0 10 -4 0 -4 13 0 14 0 -2 3 -14 0 -16 1 18 0 \
        16 -1 0 -19 -3 0 -19 15 0 17 1 0 -4 -1 -20 0 17 4 0 -18 4 0 18 -21 0 12 20 0 -12 -20 0 \
        -12 22 0 13 21 23 0";
    let literals: Vec<i32> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    for (interval, poll) in (100..=800).step_by(50).flat_map(|at| (1..9).map(move |n| (at, n))) {
        let mut formula = Formula::default();
        (literals.split_inclusive(|&lit| lit == 0))
            .for_each(|clause| formula.add(&clause[..clause.len() - 1]));
        let (mut solver, mut polls) = (formula.solver(), 0);
        set(&mut solver, "poll_interval", interval);
        let stop = &mut |_: &Statistics| {
            polls += 1;
            polls == poll
        };
        solver.solve_with(stop).unwrap();
        solver.add_clause(&[-20]).unwrap();
        assert_eq!(solver.solve().unwrap(), Answer::Unsatisfiable);
    }
}

#[test]
fn looking_ahead_after_a_stop_leaves_no_half_model_to_mend() {
    let mut solver = Solver::new();
    solver.add_clause(&[1, 2]).unwrap();
    assert_eq!(solver.solve().unwrap(), Answer::Satisfiable);
    assert_eq!(solver.solve_with(&mut |_: &Statistics| true).unwrap(), Answer::Unknown);
    assert!(solver.lookahead().unwrap().is_some());
    assert_eq!(solver.solve().unwrap(), Answer::Satisfiable);
    assert!(solver.value(1) == Some(true) || solver.value(2) == Some(true));
}

/// Says stop at each seventh question that comes while the checker works.
#[derive(Default)]
struct Impatient {
    asked: u64,
}

impl Host for Impatient {
    fn should_stop_checking(&mut self, _: &Statistics) -> bool {
        self.asked += 1;
        self.asked.is_multiple_of(7)
    }
}

#[test]
fn the_checker_can_be_stopped_anywhere_and_its_proof_stays_right() {
    let mut formula = Formula::constrained_circuit(30_000, 0.5);
    let crowded = formula.pigeonholes(6);
    formula.add(&[crowded]);
    let (mut solver, file) = (formula.solver(), tempfile::NamedTempFile::new().unwrap());
    solver.trace_proof(Format::Lrat, Output::create(file.path()).unwrap()).unwrap();
    make_eager(&mut solver, 100);
    set(&mut solver, "inprocess_delay", 0.1);
    set(&mut solver, "check", 1);
    set(&mut solver, "poll_interval", 200);
    let (host, mut stops) = (&mut Impatient::default(), 0);
    while solver.solve_with(host).unwrap() == Answer::Unknown {
        stops += 1;
    }
    assert!(stops > 100 && host.asked / 7 == stops, "{stops} stops");
    let clauses: Vec<_> = formula.clauses().map(<[i32]>::to_vec).collect();
    check_lrat(&clauses, &std::fs::read(file.path()).unwrap(), false).unwrap();
}
