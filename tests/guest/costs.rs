//! A call costs what it touches.

use neuroglue::{Answer, Solver};

use crate::workloads::{Formula, SharedPrefix, TrivialCalls, activation_rounds, set, solve};

fn ticks_of(solver: &mut Solver, work: impl FnOnce(&mut Solver)) -> u64 {
    let before = solver.statistics().ticks;
    work(solver);
    solver.statistics().ticks - before
}

/// Fails unless calls take the same ticks beside ten times the clauses.
fn assert_constant(rounds: usize, call: fn(&TrivialCalls, &mut Solver, usize)) {
    let [small, large] = [30_000, 300_000].map(|clauses| {
        let mut formula = Formula::circuit(clauses);
        let calls = TrivialCalls::beside(&mut formula);
        let mut solver = formula.solver();
        (0..10).for_each(|round| call(&calls, &mut solver, round));
        ticks_of(&mut solver, |solver| (0..rounds).for_each(|round| call(&calls, solver, round)))
    });
    assert!(large <= 2 * small + 10 * rounds as u64, "{small} ticks, then {large}");
}

/// arminbiere/cadical#190
#[test]
fn a_trivial_refutation_costs_the_same_beside_any_formula() {
    assert_constant(10_000, TrivialCalls::refute);
}

#[test]
fn a_trivial_model_costs_the_same_beside_any_circuit() {
    assert_constant(20, TrivialCalls::satisfy);
}

#[test]
fn a_model_of_a_circuit_takes_linear_work() {
    let [small, large] = [30_000, 300_000].map(|clauses| {
        let mut solver = Formula::circuit(clauses).solver();
        ticks_of(&mut solver, |solver| assert_eq!(solve(solver, &[]), Answer::Satisfiable))
    });
    assert!(large < 15 * small, "{small} ticks, then {large}");
}

#[test]
fn a_trivial_model_is_right_between_refutations() {
    let mut formula = Formula::circuit(3000);
    let calls = TrivialCalls::beside(&mut formula);
    let mut solver = formula.solver();
    for round in 0..20 {
        calls.refute(&mut solver, round);
        calls.satisfy(&mut solver, round);
        assert!(formula.is_satisfied_in(&mut solver));
    }
}

#[test]
fn activation_rounds_take_linear_work() {
    let mut solver = Formula::circuit(400).solver();
    let first = ticks_of(&mut solver, |solver| activation_rounds(solver, 1000..3000));
    let later = ticks_of(&mut solver, |solver| activation_rounds(solver, 3000..23_000));
    assert!(later < 15 * first, "{first} ticks, then {later} for ten times the rounds");
}

#[test]
fn a_shared_prefix_of_assumptions_is_propagated_once() {
    for adds in [false, true] {
        let mut formula = Formula::default();
        let calls = SharedPrefix::within(&mut formula, 500, 20);
        let mut solver = formula.solver();
        (0..500).for_each(|round| calls.call(&mut solver, round, adds));
        let propagations = solver.statistics().propagations;
        assert!(propagations < 10 * formula.variables as u64, "{propagations} propagations");
    }
}

/// Unrolls a counter that may stand still, and asks at each step whether it has run ahead.
fn unroll_counter(solver: &mut Solver, steps: i32) {
    let mut frame = Formula::default();
    let mut state: Vec<i32> = (0..8).map(|_| frame.fresh()).collect();
    state.iter().for_each(|bit| frame.add(&[-bit]));
    for step in 1..=steps {
        let mut carry = frame.fresh();
        for bit in &mut state {
            let [sum, next_carry] = [(); 2].map(|()| frame.fresh());
            frame.xor(sum, *bit, carry);
            frame.and(next_carry, *bit, carry);
            (*bit, carry) = (sum, next_carry);
        }
        frame.clauses().for_each(|clause| solver.add_clause(clause).unwrap());
        let is_set = |(index, &bit): (usize, &i32)| ((step + 1) >> index & 1 == 1).then_some(bit);
        let ahead: Vec<i32> = state.iter().enumerate().filter_map(is_set).collect();
        assert_eq!(solve(solver, &ahead), Answer::Unsatisfiable);
        let variables = frame.variables;
        frame = Formula::default();
        frame.variables = variables;
    }
}

/// diffblue/cbmc#8851
#[test]
fn an_unrolling_is_not_simplified_again_at_every_step() {
    const LITERALS: u64 = 200 * 8 * 19;
    let mut solver = Solver::new();
    unroll_counter(&mut solver, 200);
    let all = solver.statistics();
    assert!(all.simplifications <= 10, "{all:?}");
    // Each new literal may be simplified once, and the search must pay for anything more.
    assert!(all.simplify_ticks < 150 * LITERALS + all.search_ticks, "{all:?}");
}

#[test]
fn simplification_stays_a_bounded_share_of_an_unrolling() {
    let mut solver = Solver::new();
    unroll_counter(&mut solver, 200);
    let (all, search) = (solver.statistics().ticks, solver.statistics().search_ticks);
    assert!(all < 3 * search, "{search} of {all} ticks went into search");
}

/// arminbiere/cadical#173
#[test]
fn neither_simplifying_nor_refocusing_slows_short_runs_much() {
    let queries = |solver: &mut Solver, gates: usize| {
        let mut formula = Formula::constrained_circuit(gates, 0.5);
        let crowded = formula.pigeonholes(7);
        formula.clauses().for_each(|clause| solver.add_clause(clause).unwrap());
        assert_eq!(solve(solver, &[crowded]), Answer::Unsatisfiable);
        assert_eq!(solve(solver, &[]), Answer::Satisfiable);
    };
    let ticks_with = |settings: &[(&str, &str)]| -> [u64; 3] {
        [0, 1, 2].map(|workload| {
            let mut solver = Solver::new();
            settings.iter().for_each(|(name, value)| set(&mut solver, name, value));
            ticks_of(&mut solver, |solver| match workload {
                0 => unroll_counter(solver, 80),
                1 => queries(solver, 1000),
                _ => queries(solver, 50_000),
            })
        })
    };
    let (default, plain) = (ticks_with(&[]), ticks_with(&[("inprocess", "0"), ("refocus", "off")]));
    // The slack is worth about 20 ms, and covers the luck of one search.
    let is_close = |(&default, plain): (&u64, u64)| default < 3 * plain + 2_000_000;
    assert!(default.iter().zip(plain).all(is_close), "{default:?} ticks against {plain:?}");
}

/// Bitwuzla's `fifo32ia04k05` needs four times the rounds of lemmas on mended models.
#[test]
fn a_model_is_mended_after_a_few_new_clauses_but_not_after_many() {
    let mut formula = Formula::circuit(3000);
    let mut solver = formula.solver();
    let mut is_mended_after = |pairs: usize| {
        for _ in 0..pairs {
            solver.add_clause(&[-formula.fresh(), -formula.fresh()]).unwrap();
        }
        let before = solver.statistics().mended;
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
        solver.statistics().mended > before
    };
    assert_eq!([0, 5, 5, 500, 5].map(&mut is_mended_after), [false, true, true, false, true]);
}

#[test]
fn a_shallow_search_spends_little_in_focused_mode() {
    let ticks = ["focused", "both", "stable"].map(|mode| {
        let mut random = fastrand::Rng::with_seed(1);
        let mut solver = Solver::new();
        set(&mut solver, "mode", mode);
        set(&mut solver, "refocus", "off");
        for _ in 0..1120 {
            let literal = |_| random.i32(1..=240) * if random.bool() { 1 } else { -1 };
            solver.add_clause(&[(); 3].map(literal)).unwrap();
        }
        ticks_of(&mut solver, |solver| assert_eq!(solve(solver, &[]), Answer::Unsatisfiable))
    });
    let [focused, both, stable] = ticks;
    assert!(2 * both < 3 * stable && 2 * both < focused, "{ticks:?}");
}
