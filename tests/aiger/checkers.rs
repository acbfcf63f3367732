//! BMC and IC3 against a search over all states.

use fastrand::Rng;

use crate::circuit::{Circuit, Exploration};
use crate::programs::{Outcome, assert_refused, run};

/// Two latches count while the input is 1, and both being set is bad.
pub const COUNTER: &str = "aag 9 1 2 0 6 1\n2\n4 12\n6 17\n18\n\
                           8 2 4\n10 3 5\n12 9 11\n14 8 7\n16 15 7\n18 4 6\n";

/// Checks a witness, and returns its last step.
fn replay(circuit: &Circuit, outcome: &Outcome) -> usize {
    let bits = |line: &str, count: usize| {
        assert_eq!(line.len(), count);
        line.chars().rev().fold(0, |bits, bit| bits << 1 | bit.to_digit(2).unwrap() as usize)
    };
    let lines: Vec<&str> = outcome.answer.lines().collect();
    let ["1", property, start, steps @ .., "."] = &lines[..] else {
        panic!("no witness: {outcome:?} on {circuit:?}");
    };
    assert_eq!(outcome.code, 10);
    let mut state = bits(start, circuit.latches.len());
    assert!(circuit.is_initial(state));
    let mut bad = Vec::new();
    for inputs in steps {
        let step = circuit.step(state, bits(inputs, circuit.inputs)).expect("constraints hold");
        (state, bad) = (step.next, step.bad);
    }
    assert!(bad[property.strip_prefix('b').unwrap().parse::<usize>().unwrap()]);
    steps.len() - 1
}

fn check_random_circuits(count: u64) {
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        // Left to chance, nearly all circuits would be shallow.
        let (safe, least_depth) = (rng.bool(), rng.usize(..7));
        let (circuit, Exploration { depth, .. }) = std::iter::repeat_with(|| Circuit::random(rng))
            .find_map(|circuit| {
                let found = circuit.explore();
                (found.safe == safe && found.depth >= least_depth).then_some((circuit, found))
            })
            .unwrap();
        let file = if rng.bool() { circuit.binary() } else { circuit.ascii(rng) };
        let ic3 = run(["ic3", "ic3 --recycle=1", "ic3 --recycle=0"][rng.usize(..3)], &file);
        let bmc = run(&format!("bmc --depth={}", depth + 2), &file);
        if safe {
            assert_eq!((ic3.code, bmc.code), (20, 0), "seed {seed}: {ic3:?} {bmc:?}");
            assert!(ic3.answer.starts_with("0\nb0\n.\n"));
        } else {
            assert_eq!(replay(&circuit, &bmc), depth, "seed {seed}");
            assert!(replay(&circuit, &ic3) >= depth, "seed {seed}");
        }
    }
}

#[test]
fn both_agree_with_a_search_over_all_states() {
    check_random_circuits(200);
}

#[test]
#[ignore = "takes minutes"]
fn both_agree_on_many_more_circuits() {
    check_random_circuits(20_000);
}

#[test]
fn limits_end_in_unknown() {
    for command in ["bmc --depth=2", "ic3 --depth=1", "ic3 --lemmas=0"] {
        let outcome = run(command, COUNTER);
        assert_eq!((outcome.code, outcome.answer.as_str()), (0, "2\nb0\n.\n"), "{command}");
    }
    assert!(run("bmc --depth=3", COUNTER).answer.starts_with("1\nb0\n00\n1\n1\n1\n"));
}

#[test]
fn constraints_hold_up_to_the_bad_step_and_no_further() {
    // The latch turns 1, which the constraint forbids.
    let bad_when_set = "aag 1 0 1 0 0 1 1\n2 1\n2\n3\n";
    assert_eq!(run("ic3", bad_when_set).code, 20);
    assert_eq!(run("bmc --depth=3", bad_when_set).code, 0);
    for program in ["bmc", "ic3"] {
        assert_eq!(run(program, "aag 1 0 1 0 0 1 1\n2 1\n3\n3\n").answer, "1\nb0\n0\n\n.\n");
    }
}

#[test]
fn bad_options_are_named() {
    assert_refused("bmc --deep=3", COUNTER, "unknown option '--deep=3'");
    assert_refused("bmc --depth", COUNTER, "expected --depth=NUMBER");
    assert_refused("ic3 --depth=-1", COUNTER, "expected --depth=NUMBER");
    assert_refused("ic3 other.aig", COUNTER, "expected one file");
}
