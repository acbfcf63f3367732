//! Solving on several threads: the same run whatever happens to them, proofs, and memory.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

use neuroglue::proof::Format;
use neuroglue::{
    Answer, Control, Error, Host, Limit, Propagator, Solver, Statistics, refuse_threads_after,
};

use crate::checkers::{check_lidrup, check_lrat};
use crate::meter::measure;
use crate::proofs::record;
use crate::workloads::{
    Formula, TrivialCalls, activation_rounds, make_eager, only_resolve, set, solve,
};

const VARIABLES: i32 = 140;

fn team(threads: u32) -> Solver {
    let mut solver = Solver::new();
    make_eager(&mut solver, 200);
    only_resolve(&mut solver);
    set(&mut solver, "sweep_effort", 0.1);
    set(&mut solver, "vivify_effort", 0.1);
    set(&mut solver, "refocus", "off");
    set(&mut solver, "threads", threads);
    set(&mut solver, "thread_delay", 1000);
    solver
}

/// All that a client sees of one solve.
#[derive(Debug, PartialEq)]
struct Seen {
    answer: Answer,
    model: Vec<Option<bool>>,
    core: Vec<i32>,
    ticks: [u64; 2],
}

/// Random clauses, each with a gate that elimination takes and a later clause brings back, until
/// they have no model. Returns them, and what each solve on the way gave.
fn tighten(solver: &mut Solver, seed: u64) -> (Formula, Vec<Seen>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut literal = move |most: i32| random.i32(1..=most) * [1, -1][random.usize(..2)];
    let (mut formula, mut seen) = (Formula::default(), Vec::new());
    formula.variables = VARIABLES;
    while !solver.is_refuted() {
        let before = formula.clauses().count();
        for _ in 0..if seen.is_empty() { 4 * VARIABLES - 60 } else { 6 } {
            formula.add(&[(); 3].map(|()| literal(VARIABLES)));
        }
        let output = formula.fresh();
        formula.and(output, literal(VARIABLES), literal(output - 1));
        formula.clauses().skip(before).for_each(|clause| solver.add_clause(clause).unwrap());
        let assumptions = [(); 2].map(|()| literal(output));
        let answer = solve(solver, &assumptions[..seen.len() % 3]);
        assert!(answer == Answer::Unsatisfiable || formula.is_satisfied_in(solver));
        seen.push(Seen {
            answer,
            model: (1..=output).map(|it| solver.value(it)).collect(),
            core: solver.failed_assumptions().to_vec(),
            ticks: [solver.statistics().ticks, solver.statistics().worker_ticks],
        });
    }
    (formula, seen)
}

fn crowded(holes: usize, threads: u32) -> (Solver, i32) {
    let (mut formula, mut solver) = (Formula::constrained_circuit(3000, 0.3), team(threads));
    let crowded = formula.pigeonholes(holes);
    formula.clauses().for_each(|clause| solver.add_clause(clause).unwrap());
    (solver, crowded)
}

#[test]
fn a_run_is_the_same_under_load_and_without_threads() {
    for (seed, threads) in [(1, 2), (2, 3), (3, 8)] {
        let mut solver = team(threads);
        let usual = tighten(&mut solver, seed).1;
        let statistics = solver.statistics();
        assert_eq!(statistics.workers, u64::from(threads) - 1, "they last from solve to solve");
        assert!(statistics.worker_answers > 0 && statistics.imported > 0, "{statistics:?}");
        let answers = |seen: &[Seen]| Vec::from_iter(seen.iter().map(|it| it.answer));
        assert!(
            answers(&usual)
                .iter()
                .zip(answers(&tighten(&mut team(1), seed).1))
                .all(|it| *it.0 == it.1)
        );

        let is_done = AtomicBool::new(false);
        let under_load = thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    std::hint::spin_loop()
                }
            });
            let run = scope.spawn(|| tighten(&mut team(threads), seed).1).join();
            is_done.store(true, Relaxed);
            run.unwrap()
        });
        assert_eq!(under_load, usual);
        for started in [0, 1] {
            refuse_threads_after(Some(started));
            assert_eq!(tighten(&mut team(threads), seed).1, usual);
        }
        refuse_threads_after(None);
    }
}

#[test]
fn one_proof_covers_all_threads_and_changes_nothing() {
    let mut solver = team(4);
    let [lrat, lidrup] = [Format::BinaryLrat, Format::Lidrup].map(|it| record(&mut solver, it));
    let (formula, seen) = tighten(&mut solver, 4);
    assert!(solver.statistics().worker_answers > 0 && solver.statistics().restored > 0);
    assert_eq!(seen, tighten(&mut team(4), 4).1);
    let clauses: Vec<Vec<i32>> = formula.clauses().map(Vec::from).collect();
    assert_eq!(check_lrat(&clauses, &std::fs::read(lrat.path()).unwrap(), true), Ok(()));
    let dialogue = check_lidrup(&std::fs::read_to_string(lidrup.path()).unwrap()).unwrap();
    assert_eq!(dialogue.answers.len(), seen.len());
}

#[test]
fn tiny_calls_do_not_notice_the_option() {
    let mut formula = Formula::circuit(2000);
    let calls = TrivialCalls::beside(&mut formula);
    let [alone, with_threads] = [1, 8].map(|threads| {
        let mut solver = formula.solver();
        set(&mut solver, "threads", threads);
        for round in 0..2000 {
            calls.satisfy(&mut solver, round);
            calls.refute(&mut solver, round);
        }
        solver.statistics().clone()
    });
    assert_eq!(alone, with_threads);
}

#[test]
fn workers_that_have_missed_too_much_are_replaced() {
    let (mut solver, crowded) = crowded(9, 3);
    let ask = |solver: &mut Solver| {
        solver.limit(Limit::Conflicts, Some(2000));
        assert_eq!(solve(solver, &[crowded]), Answer::Unknown);
        solver.statistics().workers
    };
    assert_eq!(ask(&mut solver), 2);
    for (rounds, hired) in [(10_000..10_100, 2), (20_000..40_000, 4)] {
        set(&mut solver, "thread_delay", 1_u64 << 40);
        activation_rounds(&mut solver, rounds);
        set(&mut solver, "thread_delay", 0);
        assert_eq!(ask(&mut solver), hired);
    }
}

/// Counts its callbacks, each of which must be on the caller's thread.
struct Homebody(thread::ThreadId, u64);

impl Host for Homebody {
    fn should_stop(&mut self, statistics: &Statistics) -> bool {
        assert_eq!(thread::current().id(), self.0);
        statistics.imported > 50
    }

    fn max_learned_length(&self) -> usize {
        usize::MAX
    }

    fn learned(&mut self, _: &[i32]) {
        assert_eq!(thread::current().id(), self.0);
        self.1 += 1;
    }
}

#[test]
fn a_stop_ends_all_threads_and_the_next_solves_are_right() {
    let (mut solver, crowded) = crowded(7, 4);
    let host = &mut Homebody(thread::current().id(), 0);
    solver.assume(crowded).unwrap();
    assert_eq!(solver.solve_with(host).unwrap(), Answer::Unknown);
    assert!(host.1 > 0 && solver.statistics().worker_conflicts > 0);
    assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
    assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable);
    assert_eq!((solver.failed_assumptions(), solver.statistics().workers), (&[crowded][..], 3));
}

#[test]
fn a_panic_in_a_callback_ends_the_workers_too() {
    for started in [None, Some(0)] {
        refuse_threads_after(started);
        let (mut solver, crowded) = crowded(10, 3);
        solver.assume(crowded).unwrap();
        let mut host = |statistics: &Statistics| {
            statistics.imported > 0 && std::panic::resume_unwind(Box::new("enough"))
        };
        assert!(
            matches!(solver.solve_with(&mut host), Err(Error::Panic(cause)) if cause == "enough")
        );
    }
}

#[test]
fn with_a_propagator_a_solve_keeps_to_one_thread() {
    struct Silent;
    impl Propagator for Silent {
        fn check_model(&mut self, _: &[i32], _: &mut Control) -> bool {
            true
        }
    }
    let (mut solver, crowded) = crowded(6, 4);
    solver.assume(crowded).unwrap();
    assert_eq!(solver.solve_with_propagator(&mut Silent).unwrap(), Answer::Unsatisfiable);
    assert_eq!(solver.statistics().parallel_solves, 0);
}

#[test]
fn the_account_is_what_the_allocator_has_given() {
    drop(Solver::new());
    let ((solver, _), usage) = measure(|| {
        let (mut solver, crowded) = crowded(6, 1);
        let answer = solve(&mut solver, &[crowded]);
        (solver, answer)
    });
    assert!(solver.memory().abs_diff(usage.live as u64) < 4096, "{}, {usage:?}", solver.memory());
}

#[test]
fn under_a_limit_on_memory_workers_go_before_the_solver_does() {
    // The meter sees one thread.
    refuse_threads_after(Some(0));
    let run = |threads, limit: u64| {
        measure(|| {
            let (mut solver, crowded) = crowded(7, threads);
            set(&mut solver, "memory_limit", limit);
            solver.assume(crowded).unwrap();
            (solver.solve(), solver.statistics().workers)
        })
    };
    let alone = run(1, 0).1.peak as u64;
    let ((_, workers), unlimited) = run(8, 0);
    assert!(workers == 7 && (4 * alone..9 * alone).contains(&(unlimited.peak as u64)));
    let mut counts = Vec::new();
    for limit in [2, 3, 5, 20].map(|multiple| multiple * alone) {
        let ((answer, workers), usage) = run(8, limit);
        assert_eq!(answer.unwrap(), Answer::Unsatisfiable);
        assert!(usage.peak as u64 <= limit + limit / 20, "{usage:?} under {limit}");
        counts.push(workers);
    }
    assert!(counts.is_sorted() && counts[0] < 3 && counts[3] == 7, "{counts:?}");
    let error = run(8, alone / 2).0.0.unwrap_err();
    assert!(matches!(error, Error::MemoryLimit) && error.to_string().contains("memory_limit"));
}

#[test]
fn idle_workers_make_room_for_new_clauses() {
    let (mut solver, crowded) = crowded(6, 4);
    set(&mut solver, "memory_limit", 8 << 20);
    assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable);
    assert_eq!(solver.statistics().workers, 3);
    while solver.memory() < 5 << 20 {
        solver.add_clause(&[1, -1]).unwrap();
    }
    assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
}
