//! Episodes against cases worked by hand, and against propagation done naively.

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use super::*;
use crate::memory::{Exhausted, fail_growth_after};

type Clause = BTreeSet<i32>;

fn start(literals: &[i32], seed: u64) -> Episode {
    Environment::new(literals).unwrap().start(seed)
}

/// Any values of the variables from 1 to `lbd` contradict, by way of one more variable.
fn contradiction(lbd: i32) -> Vec<i32> {
    let clause = |signs: i32| (1..=lbd + 1).map(move |v| if signs >> v & 1 == 1 { v } else { -v });
    (0..2 << lbd).flat_map(|signs| clause(2 * signs).chain([0])).collect()
}

#[test]
fn a_step_costs_one_nth_and_a_conflict_pays_by_its_levels() {
    for (lbd, payment) in [(1, 1.0), (2, 0.25), (4, 0.0625)] {
        let mut episode = start(&[contradiction(lbd), vec![70, 80, 90, 0]].concat(), 0);
        // The level of 80 has no part in the conflict.
        for variable in [80].into_iter().chain(1..lbd) {
            assert_eq!(episode.step(variable), Ok(-1.0 / f64::from(lbd + 4)));
        }
        assert_eq!(episode.step(lbd), Ok(payment));
        assert_eq!(episode.state(), State::Conflict { lbd: lbd as u32 });
    }
}

#[test]
fn a_model_pays_nothing() {
    let mut episode = start(&[1, 2, 0, -1, -2, 0], 0);
    assert_eq!((episode.step(2), episode.state()), (Ok(0.0), State::Model));
}

#[test]
fn units_may_leave_nothing_to_decide() {
    assert_eq!(start(&[], 0).state(), State::Model);
    assert_eq!(start(&[-1, 2, 0, 1, 0], 0).state(), State::Model);
    for refuted in [&[0][..], &[1, 0, -1, 0], &[-1, 2, 0, -1, -2, 0, 1, 0]] {
        assert_eq!(start(refuted, 0).state(), State::Conflict { lbd: 0 });
    }
}

#[test]
fn bad_input_is_refused_and_changes_nothing() {
    assert_eq!(Environment::new(&[1, 2]).unwrap_err(), Refusal::OpenClause);
    assert_eq!(Environment::new(&[i32::MIN, 0]).unwrap_err(), Refusal::BadLiteral);
    let mut episode = start(&[1, 0, 3, i32::MAX, 0, -3, -i32::MAX, 0], 0);
    for variable in [0, 1, 2, -3, i32::MIN] {
        assert_eq!(episode.step(variable), Err(Refusal::NoAction(variable)));
    }
    assert_eq!(episode.step(i32::MAX), Ok(0.0));
    assert_eq!(episode.step(3), Err(Refusal::NotRunning));
    assert_eq!(episode.observe(), Err(Refusal::NotRunning));
}

#[test]
fn the_coin_is_fair() {
    let environment = Environment::new(&[1, 2, 0]).unwrap();
    let is_heads = |&seed: &u64| {
        let mut episode = environment.start(seed);
        episode.step(1).unwrap();
        episode.assigned().next() == Some(1)
    };
    assert!((440..=560).contains(&(0..1000).filter(is_heads).count()));
}

/// Extends `assigned` by unit propagation. Returns the clauses that are left, or `None` on a conflict.
fn simplify(clauses: &[Clause], assigned: &mut Clause) -> Option<Vec<Clause>> {
    loop {
        let open = clauses.iter().filter(|clause| clause.is_disjoint(assigned));
        let shorten = |clause: &Clause| -> Clause {
            clause.iter().copied().filter(|literal| !assigned.contains(&-literal)).collect()
        };
        let mut left: Vec<Clause> = open.map(shorten).collect();
        left.sort();
        match left.iter().find(|clause| clause.len() < 2) {
            Some(short) => assigned.insert(*short.first()?),
            None => return Some(left),
        };
    }
}

fn random_clauses(random: &mut fastrand::Rng) -> Vec<Clause> {
    let clause = |random: &mut fastrand::Rng| {
        let length = if random.u8(..40) == 0 { 1 } else { random.usize(2..=4) };
        let variables = random.choose_multiple(1..=14, length);
        variables.into_iter().map(|v| if random.bool() { 3 * v } else { -3 * v }).collect()
    };
    (0..random.usize(10..50)).map(|_| clause(random)).collect()
}

/// Plays at random, and checks each state. Returns the trail and how it ended.
fn play(environment: &Environment, clauses: &[Clause], seed: u64) -> (Vec<i32>, State) {
    let (mut episode, mut random) = (environment.start(seed), fastrand::Rng::with_seed(!seed));
    let (mut expected, mut trail, mut steps) = (Clause::new(), Vec::new(), 0);
    loop {
        trail.extend(episode.assigned());
        let Some(left) = simplify(clauses, &mut expected) else {
            let State::Conflict { lbd } = episode.state() else { panic!("a conflict was missed") };
            assert!((steps.min(1)..=steps).contains(&lbd));
            return (trail, episode.state());
        };
        assert_eq!(Clause::from_iter(trail.clone()), expected);
        let mut free: Clause = clauses.iter().flatten().map(|literal| literal.abs()).collect();
        free.retain(|v| !expected.contains(v) && !expected.contains(&-v));
        if free.is_empty() {
            assert_eq!(episode.state(), State::Model);
            return (trail, State::Model);
        }

        let seen = episode.observe().unwrap();
        assert!(seen.variables.iter().eq(&free));
        let original = |k: &i32| k.signum() * seen.variables[k.unsigned_abs() as usize - 1];
        let rows = seen.clauses.split(|&k| k == 0).filter(|row| !row.is_empty());
        let mut rows: Vec<Clause> = rows.map(|row| row.iter().map(original).collect()).collect();
        rows.sort();
        assert_eq!(rows, left);

        let variable = random.choice(free).unwrap();
        episode.step(variable).unwrap();
        let decision = episode.assigned().next().unwrap();
        assert_eq!(decision.abs(), variable);
        expected.insert(decision);
        steps += 1;
    }
}

#[test]
fn episodes_agree_with_naive_propagation_and_leave_nothing_behind() {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut models, mut conflicts) = (0, 0);
    for _ in 0..200 {
        let clauses = random_clauses(&mut random);
        let literals: Vec<i32> =
            clauses.iter().flat_map(|c| c.iter().chain(&[0])).copied().collect();
        let environment = Environment::new(&literals).unwrap();
        let [first, _, again] = [1, 2, 1].map(|seed| play(&environment, &clauses, seed));
        assert_eq!(first, again);
        models += u32::from(first.1 == State::Model);
        conflicts += u32::from(matches!(first.1, State::Conflict { lbd: 2.. }));
    }
    assert!(models > 20 && conflicts > 10, "{models} models, {conflicts} conflicts");
}

#[test]
fn any_growth_may_fail() {
    let literals = contradiction(2);
    for growths in 0.. {
        fail_growth_after(Some(growths));
        let result = catch_unwind(|| {
            let mut episode = start(&literals, 0);
            episode.observe().and(episode.step(1)).and(episode.step(2))
        });
        fail_growth_after(None);
        match result {
            Ok(reward) => return assert!(reward == Ok(0.25) && growths > 10),
            Err(payload) => assert_eq!(payload.downcast_ref(), Some(&Exhausted::Memory)),
        }
    }
}
