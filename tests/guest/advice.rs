//! Advice across calls, under the default schedule.

use neuroglue::{Answer, Solver};

use crate::workloads::{Formula, only_resolve, set, solve};

const ADVISER: &str = if cfg!(feature = "net") { "neural" } else { "occurrence" };

/// A solver with a pigeonhole formula that the returned literal switches on.
fn crowded_solver() -> (Solver, i32) {
    let mut formula = Formula::circuit(40);
    let crowded = formula.pigeonholes(12);
    let mut solver = formula.solver();
    set(&mut solver, "refocus", ADVISER);
    only_resolve(&mut solver);
    (solver, crowded)
}

fn search(solver: &mut Solver, assumption: i32, conflicts: u32) {
    set(solver, "conflicts", conflicts);
    assert_eq!(solve(solver, &[assumption]), Answer::Unknown);
}

#[test]
fn weights_outlast_their_solve_until_refocusing_is_turned_off() {
    let (mut solver, crowded) = crowded_solver();
    // Pigeons occur equally often, which the tiers of the focused mode cannot tell apart.
    set(&mut solver, "mode", "stable");
    set(&mut solver, "refocus_interval", "100");
    search(&mut solver, crowded, 150);
    assert_eq!(solver.statistics().refocuses, 1);
    set(&mut solver, "refocus_interval", "1e9");
    let [kept, off, scores] =
        [("guard", "0"), ("refocus", "off"), ("advice", "scores")].map(|it| {
            let mut copy = solver.try_clone().unwrap();
            set(&mut copy, it.0, it.1);
            search(&mut copy, crowded, 500);
            assert_eq!(copy.statistics().refocuses, 1);
            copy.statistics().propagations
        });
    assert!(kept != off && off == scores, "{kept}, {off}, {scores}");
}

#[test]
fn a_stream_of_easy_calls_pays_nothing_and_a_hard_one_stays_within_the_budget() {
    let (mut solver, crowded) = crowded_solver();
    set(&mut solver, "refocus", "occurrence");
    for round in 0..400 {
        // The same query again would go on with the last solve.
        solver.assume(crowded + 10_000 + round % 2).unwrap();
        search(&mut solver, crowded, 50);
    }
    assert_eq!(solver.statistics().refocus_ticks, 0);
    search(&mut solver, crowded, 20_000);
    let statistics = solver.statistics();
    assert!(statistics.refocuses > 0 && statistics.guard_trials > 0);
    assert!(statistics.refocus_ticks < statistics.ticks / 40);
}

#[test]
fn without_the_net_occurrences_weigh_a_first_query_and_count_as_no_refocus() {
    let run = |is_first: bool, settings: &[(&str, &str)]| {
        let (mut solver, crowded) = crowded_solver();
        set(&mut solver, "refocus", "off");
        settings.iter().for_each(|(name, value)| set(&mut solver, name, value));
        if !is_first {
            assert_eq!(solve(&mut solver, &[-crowded]), Answer::Satisfiable);
        }
        search(&mut solver, crowded, 20_000);
        let statistics = solver.statistics();
        assert_eq!(statistics.refocuses + statistics.refocus_ticks + statistics.refocus_edges, 0);
        assert!(statistics.weighing_ticks < statistics.ticks / 40);
        (statistics.weighing_ticks > 0, statistics.propagations)
    };
    let (weighed, plain) = (run(true, &[]), run(true, &[("occurrence_weights", "0")]));
    assert!(weighed.0 && !plain.0 && weighed.1 != plain.1);
    assert_eq!(run(true, &[("refocus_interval", "500")]), plain);
    assert!(!run(true, &[("preset", "paper")]).0 && !run(false, &[]).0);
}

/// The default schedule, and three that the user has chosen. The last has the default's values.
#[cfg(feature = "net")]
const SCHEDULES: [&[(&str, &str)]; 4] = [
    &[],
    &[("refocus_budget", "0.5")],
    &[("refocus_interval", "500"), ("refocus_budget", "0.02")],
    &[("refocus_budget", "0.02")],
];

#[test]
#[cfg(feature = "net")]
fn the_embedded_model_advises_only_a_first_query_unless_the_schedule_is_chosen() {
    let is_advised = |is_first: bool, schedule: &[(&str, &str)]| {
        let (mut solver, crowded) = crowded_solver();
        schedule.iter().for_each(|(name, value)| set(&mut solver, name, value));
        if !is_first {
            assert_eq!(solve(&mut solver, &[-crowded]), Answer::Satisfiable);
        }
        (0..4).for_each(|_| search(&mut solver, crowded, 5000));
        solver.statistics().refocuses > 0
    };
    assert!(is_advised(true, &[]));
    assert_eq!(SCHEDULES.map(|it| is_advised(false, it)), [false, true, true, true]);
}

#[test]
#[cfg(feature = "net")]
fn the_embedded_model_leaves_a_roaming_search_alone_unless_the_schedule_is_chosen() {
    let run = |settings: &[(&str, &str)]| {
        let (mut solver, crowded) = crowded_solver();
        // Restarts after every few conflicts make for many decisions.
        let restless = [("mode", "focused"), ("restart_margin", "0"), ("reuse_trail", "0")];
        restless.iter().chain(settings).for_each(|(name, value)| set(&mut solver, name, value));
        search(&mut solver, crowded, 20_000);
        let statistics = solver.statistics();
        assert!(statistics.decisions > 2 * statistics.conflicts);
        (statistics.refocuses, statistics.ticks)
    };
    let [usual, chosen @ ..] = SCHEDULES.map(run);
    assert_eq!(usual, run(&[("refocus", "off")]));
    assert!(chosen.iter().all(|&(refocuses, _)| refocuses > 0));
}
