//! Miters of multipliers, which search alone cannot refute, and simplification can.

use neuroglue::Answer;

use crate::workloads::{Formula, set, solve};

const BITS: usize = 12;

fn gate(formula: &mut Formula, encode: fn(&mut Formula, i32, i32, i32), a: i32, b: i32) -> i32 {
    let output = formula.fresh();
    encode(formula, output, a, b);
    output
}

/// The low half of a product. With `or_carries`, a carry passes on an OR in place of an XOR.
fn multiply(formula: &mut Formula, left: &[i32], right: &[i32], or_carries: bool) -> Vec<i32> {
    let and = |formula: &mut Formula, a, b| gate(formula, Formula::and, a, b);
    let mut sums: Vec<i32> = left.iter().map(|&bit| and(formula, bit, right[0])).collect();
    for (row, &factor) in right.iter().enumerate().skip(1) {
        let mut carry = None;
        for (sum, &bit) in sums[row..].iter_mut().zip(left) {
            let (old, term) = (*sum, and(formula, bit, factor));
            let half = gate(formula, Formula::xor, old, term);
            let mut next = and(formula, old, term);
            *sum = half;
            if let Some(carry) = carry {
                *sum = gate(formula, Formula::xor, half, carry);
                let passes = if or_carries { -and(formula, -old, -term) } else { half };
                let passed = and(formula, carry, passes);
                next = -and(formula, -next, -passed);
            }
            carry = Some(next);
        }
    }
    sums
}

/// The answer within 40,000 conflicts, with these efforts at 0.
fn compare(rewritten: bool, turned_off: &[&str]) -> Answer {
    let mut formula = Formula::default();
    let inputs = [(); 2 * BITS].map(|()| formula.fresh());
    let (left, right) = inputs.split_at(BITS);
    let [first, second] = [false, rewritten].map(|or| multiply(&mut formula, left, right, or));
    let differences: Vec<i32> =
        first.iter().zip(&second).map(|(&a, &b)| gate(&mut formula, Formula::xor, a, b)).collect();
    formula.add(&differences);
    let mut solver = formula.solver();
    set(&mut solver, "conflicts", 40_000);
    set(&mut solver, "refocus", "off");
    turned_off.iter().for_each(|effort| set(&mut solver, effort, 0));
    solve(&mut solver, &[])
}

#[test]
fn congruence_closure_merges_two_equal_multipliers() {
    assert_eq!(compare(false, &["sweep_effort"]), Answer::Unsatisfiable);
    assert_eq!(compare(false, &["sweep_effort", "congruence_effort"]), Answer::Unknown);
}

#[test]
fn sweeping_merges_multipliers_whose_carries_differ() {
    assert_eq!(compare(true, &[]), Answer::Unsatisfiable);
    assert_eq!(compare(true, &["sweep_effort"]), Answer::Unknown);
}
