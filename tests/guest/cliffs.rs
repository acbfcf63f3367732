//! Ordinary ways of calling a solver that are apt to cost far more than they should.

use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Solver};

use crate::meter::measure;
use crate::workloads::{Formula, TrivialCalls, set, solve};

/// Blocks each model on the first variables, and returns how many there were.
fn enumerate(solver: &mut Solver, shown: i32) -> u64 {
    let mut models = 0;
    while solve(solver, &[]) == Answer::Satisfiable {
        let blocking = |it| if solver.value(it) == Some(true) { -it } else { it };
        let clause: Vec<i32> = (1..=shown).map(blocking).collect();
        solver.add_clause(&clause).unwrap();
        models += 1;
    }
    models
}

fn path_colourings(nodes: i32) -> Formula {
    let mut formula = Formula::default();
    for node in 0..nodes {
        let colours @ [red, green, blue] = [(); 3].map(|()| formula.fresh());
        formula.add(&colours);
        [[-red, -green], [-red, -blue], [-green, -blue]].iter().for_each(|it| formula.add(it));
        colours.iter().filter(|_| node > 0).for_each(|colour| formula.add(&[-colour, 3 - colour]));
    }
    formula
}

#[test]
fn enumerating_costs_the_same_for_each_model_and_keeps_few_clauses() {
    let mut clause = Formula::default();
    clause.add(&Vec::from_iter(1..=15));
    for (formula, shown, models) in
        [(clause, 15, (1 << 15) - 1), (path_colourings(13), 39, 3 << 12)]
    {
        let mut solver = formula.solver();
        let (found, usage) = measure(|| enumerate(&mut solver, shown));
        assert_eq!(found, models);
        let ticks = solver.statistics().ticks;
        assert!(ticks < 1000 * models && usage.peak < 1 << 20, "{ticks} ticks, {usage:?}");
    }
}

#[test]
fn an_enumeration_is_exact_and_checked_whatever_it_is_projected_on() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut subsumed = 0;
    for round in 0..40 {
        let (mut formula, shown) = (Formula::default(), random.i32(8..=12));
        for _ in 0..random.usize(4..16) {
            formula.add(&[(); 3].map(|()| random.i32(1..=12) * [1, -1][random.usize(..2)]));
        }
        let holds = |bits: &u32| {
            let is_true = |it: &i32| (bits >> (it.abs() - 1) & 1 == 1) == (*it > 0);
            formula.clauses().all(|clause| clause.iter().any(is_true))
        };
        let projected = (0..1 << 12).filter(holds).map(|bits| bits % (1 << shown));
        let expected = std::collections::BTreeSet::from_iter(projected).len();

        let mut solver = formula.solver();
        set(&mut solver, "check", u8::from(round % 4 == 0));
        set(&mut solver, "inprocess_delay", [20.0, 0.1][round % 2]);
        set(&mut solver, "reduce_interval", [600, 5, 30][round % 3]);
        set(&mut solver, "chrono_levels", [100, 1][round / 2 % 2]);
        (1..=round as i32 % 5).for_each(|variable| solver.phase(-variable).unwrap());
        assert_eq!(enumerate(&mut solver, shown), expected as u64, "round {round}");
        subsumed += solver.statistics().subsumed;
    }
    assert!(subsumed > 10_000, "{subsumed} clauses were subsumed");
}

/// A step of a counter that a free input may hold still.
fn count(formula: &mut Formula, bits: &mut [i32]) {
    let mut carry = formula.fresh();
    for bit in bits {
        let [sum, next_carry] = [(); 2].map(|()| formula.fresh());
        formula.xor(sum, *bit, carry);
        formula.and(next_carry, *bit, carry);
        (*bit, carry) = (sum, next_carry);
    }
}

/// Asks for the highest value of one counter at each step, beside another that no query needs.
/// Returns the count of variables.
fn count_beside_idle(solver: &mut Solver) -> u64 {
    let (mut formula, mut added) = (Formula::default(), 0);
    let mut bits: Vec<i32> = (0..40).map(|_| formula.fresh()).collect();
    bits.iter().for_each(|bit| formula.add(&[-bit]));
    for step in 1..=100 {
        let (queried, idle) = bits.split_at_mut(8);
        count(&mut formula, queried);
        count(&mut formula, idle);
        formula.clauses().skip(added).for_each(|clause| solver.add_clause(clause).unwrap());
        added = formula.clauses().count();
        let wanted = |(index, &bit): (usize, &i32)| if step >> index & 1 == 1 { bit } else { -bit };
        let value: Vec<i32> = queried.iter().enumerate().map(wanted).collect();
        assert_eq!(solve(solver, &value), Answer::Satisfiable);
    }
    formula.variables as u64
}

#[test]
fn a_path_that_grows_by_a_frame_goes_on_as_it_did() {
    let [followed, unfollowed] = [32, 0].map(|frame_size| {
        let mut solver = Solver::new();
        set(&mut solver, "frame_size", frame_size);
        count_beside_idle(&mut solver);
        solver.statistics().clone()
    });
    assert!(followed.frames > 90 && unfollowed.frames == 0);
    assert!(2 * followed.ticks < unfollowed.ticks, "{followed:?} {unfollowed:?}");
}

#[test]
fn logic_that_no_query_needs_is_not_restored_again_and_again() {
    // With frames the search is so short that next to nothing is eliminated.
    for (frame_size, least_quarters) in [(0, 1), (32, 0)] {
        let mut solver = Solver::new();
        set(&mut solver, "inprocess_delay", 1);
        set(&mut solver, "frame_size", frame_size);
        let variables = count_beside_idle(&mut solver);
        let restored = solver.statistics().restored;
        let expected = least_quarters * variables / 4..=3 * variables;
        assert!(expected.contains(&restored), "{restored} of {variables}");
    }
}

#[test]
fn assumptions_become_units_in_linear_work() {
    let assumed = Vec::from_iter(1..=3000);
    let mut solver = Solver::new();
    // So large that the units do not bring a rebuild.
    (10_000..40_000).for_each(|variable| solver.add_clause(&[variable, -variable - 1]).unwrap());
    assert_eq!(solve(&mut solver, &assumed), Answer::Satisfiable);
    let before = solver.statistics().ticks;
    assumed.iter().rev().for_each(|&unit| solver.add_clause(&[unit]).unwrap());
    assert_eq!(solve(&mut solver, &assumed), Answer::Satisfiable);
    let ticks = solver.statistics().ticks - before;
    assert!(ticks < 1_000_000, "{ticks} ticks");
}

#[test]
fn forced_phases_are_followed_at_the_cost_of_what_changes() {
    for forces_all in [false, true] {
        let mut formula = Formula::default();
        let calls = TrivialCalls::beside(&mut formula);
        let [cause, effect] = [(); 2].map(|()| formula.fresh());
        formula.add(&[-cause, effect]);
        (0..30_000).for_each(|_| {
            let pair = [(); 2].map(|()| -formula.fresh());
            formula.add(&pair);
        });
        let mut solver = formula.solver();
        set(&mut solver, "phase", u8::from(!forces_all));
        set(&mut solver, "force_phase", u8::from(forces_all));
        let mut before = 0;
        for round in 0..50 {
            if round == 2 {
                before = solver.statistics().ticks;
            }
            if !forces_all {
                [-cause, -effect].into_iter().for_each(|it| solver.phase(it).unwrap());
            }
            assert_eq!(solve(&mut solver, &[cause]), Answer::Satisfiable);
            calls.satisfy(&mut solver, round);
            assert_eq!(solver.value(effect), Some(false), "in round {round}");
        }
        let ticks = solver.statistics().ticks - before;
        assert!(ticks < 10_000, "{ticks} ticks");
    }
}

#[test]
fn a_chain_that_grows_by_a_link_is_not_walked_again() {
    let mut solver = Solver::new();
    for last in (1..8000).step_by(2) {
        let mut link = Formula::default();
        link.xor(last + 2, last, last + 1);
        link.clauses().for_each(|clause| solver.add_clause(clause).unwrap());
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
    }
    assert!(solver.statistics().decisions < 40_000, "{:?}", solver.statistics());
}

#[test]
fn a_large_circuit_is_satisfied_without_conflicts_under_an_assumption_too() {
    let mut solver = Formula::circuit(100_000).solver();
    assert_eq!(solve(&mut solver, &[1]), Answer::Satisfiable);
    assert_eq!(solver.statistics().conflicts, 0);
}

#[test]
fn a_long_solve_of_an_unrolling_tries_lucky_phases() {
    const SIZE: i32 = 2000;
    let lucky = [32, 0].map(|frame_size| {
        let (mut solver, mut random) = (Solver::new(), fastrand::Rng::with_seed(1));
        set(&mut solver, "frame_size", frame_size);
        set(&mut solver, "conflicts", 500);
        set(&mut solver, "refocus", "off");
        for last in (1..=4).map(|frame| frame * SIZE) {
            solver.add_clause(&[last, last - 1]).unwrap();
            assert_eq!(solve(&mut solver, &[last]), Answer::Satisfiable);
        }
        // Random clauses that hold if all their variables are false.
        for _ in 0..4 * SIZE + SIZE / 2 {
            let signs = random.u8(1..8);
            let sign = |place: u8| if signs >> place & 1 == 1 { -1 } else { 1 };
            let clause = [0, 1, 2].map(|place| sign(place) * (4 * SIZE + random.i32(1..=SIZE)));
            solver.add_clause(&clause).unwrap();
        }
        (solve(&mut solver, &[SIZE]), solver.statistics().lucky)
    });
    assert_eq!(lucky, [(Answer::Satisfiable, 1), (Answer::Unknown, 0)]);
}

#[test]
fn learned_clauses_full_of_selectors_do_not_pile_up() {
    let mut formula = Formula::default();
    let crowded = formula.pigeonholes(11);
    let (mut solver, mut assumed) = (Solver::new(), vec![crowded]);
    for (index, clause) in (0..).zip(formula.clauses()) {
        let selectors = Vec::from_iter((1000 + 32 * index..).take(32));
        solver
            .add_clause(&Vec::from_iter(selectors.iter().map(|it| -it).chain(clause.to_vec())))
            .unwrap();
        assumed.extend(selectors);
    }
    set(&mut solver, "conflicts", 6000);
    set(&mut solver, "refocus", "off");
    let (answer, usage) = measure(|| solve(&mut solver, &assumed));
    let all = solver.statistics();
    assert_eq!(answer, Answer::Unknown);
    assert!(all.learned_literals > 1000 * all.conflicts, "{all:?}");
    assert!((usage.peak as u64) < 2 * all.learned_literals, "{usage:?} after {all:?}");
}

#[test]
fn the_proof_of_a_failed_constraint_grows_as_the_constraint_does() {
    for is_each_behind_all in [false, true] {
        let [small, large] = [300, 3000].map(|count| {
            let (file, mut solver) = (tempfile::NamedTempFile::new().unwrap(), Solver::new());
            solver.trace_proof(Format::Lrat, Output::create(file.path()).unwrap()).unwrap();
            set(&mut solver, "check", 1);
            let (assumed, all) = (Vec::from_iter(10_000..10_000 + count), 9999);
            solver.add_clause(&Vec::from_iter(assumed.iter().map(|it| -it).chain([all]))).unwrap();
            for &own in &assumed {
                let cause = if is_each_behind_all { all } else { own };
                solver.add_clause(&[-cause, -(own + 10_000)]).unwrap();
                solver.constrain(own + 10_000).unwrap();
            }
            solver.constrain(0).unwrap();
            assert_eq!(solve(&mut solver, &assumed), Answer::Unsatisfiable);
            assert!(solver.constraint_failed());
            let proof = std::fs::read_to_string(file.path()).unwrap();
            assert!(is_each_behind_all || proof.lines().count() == count as usize);
            proof.len()
        });
        assert!(0 < small && large < 15 * small, "{small} bytes, then {large}");
    }
}
