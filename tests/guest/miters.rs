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

/// The sum and the carry of three bits, in the fourteen clauses that CBMC uses.
fn full_adder(formula: &mut Formula, [a, b, c]: [i32; 3]) -> (i32, i32) {
    let [carry, sum] = [(); 2].map(|()| formula.fresh());
    for sign in [1, -1] {
        for (first, second) in [(a, b), (a, c), (b, c), (a, -sum), (b, -sum), (c, -sum)] {
            formula.add(&[sign * first, sign * second, -sign * carry]);
        }
        formula.add(&[a, b, c, -sum].map(|literal| sign * literal));
    }
    (sum, carry)
}

/// The low half of a product, by such adders.
fn multiply_tightly(formula: &mut Formula, left: &[i32], right: &[i32]) -> Vec<i32> {
    let and = |formula: &mut Formula, a, b| gate(formula, Formula::and, a, b);
    let mut sums: Vec<i32> = left.iter().map(|&bit| and(formula, bit, right[0])).collect();
    for (row, &factor) in right.iter().enumerate().skip(1) {
        let mut carry = None;
        for (sum, &bit) in sums[row..].iter_mut().zip(left) {
            let term = and(formula, bit, factor);
            let added = match carry {
                Some(carry) => full_adder(formula, [*sum, term, carry]),
                None => (gate(formula, Formula::xor, *sum, term), and(formula, *sum, term)),
            };
            (*sum, carry) = (added.0, Some(added.1));
        }
    }
    sums
}

/// Whether one number is below another. As in CBMC, the helpers are implied but not defined.
fn less(formula: &mut Formula, left: &[i32], right: &[i32]) -> i32 {
    let reached: Vec<i32> = left.iter().map(|_| formula.fresh()).collect();
    let less = formula.fresh();
    formula.add(&reached[left.len() - 1..]);
    for (place, (&a, &b)) in left.iter().zip(right).enumerate() {
        let if_equal = place.checked_sub(1).map_or(-less, |lower| reached[lower]);
        for case in [[a, -b, less], [-a, b, -less], [a, b, if_equal], [-a, -b, if_equal]] {
            formula.add(&[&case[..], &[-reached[place]]].concat());
        }
    }
    less
}

/// A few times over: multiplies, and inverts the product if it is below the factor.
fn scramble(formula: &mut Formula, start: &[i32], factor: &[i32]) -> Vec<i32> {
    (0..3).fold(start.to_vec(), |number, _| {
        let product = multiply_tightly(formula, &number, factor);
        let is_less = less(formula, &product, factor);
        product.iter().map(|&bit| gate(formula, Formula::xor, bit, is_less)).collect()
    })
}

/// The answer within 40,000 conflicts, with these efforts at 0.
fn compare(bits: usize, rewritten: bool, turned_off: &[&str]) -> Answer {
    let mut formula = Formula::default();
    let inputs = Vec::from_iter((0..2 * bits).map(|_| formula.fresh()));
    let (left, right) = inputs.split_at(bits);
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
    assert_eq!(compare(BITS, false, &["sweep_effort"]), Answer::Unsatisfiable);
    assert_eq!(compare(BITS, false, &["sweep_effort", "congruence_effort"]), Answer::Unknown);
}

#[test]
fn sweeping_merges_multipliers_whose_carries_differ() {
    assert_eq!(compare(BITS, true, &[]), Answer::Unsatisfiable);
    assert_eq!(compare(BITS, true, &["sweep_effort"]), Answer::Unknown);
}

#[test]
fn sweeping_goes_on_past_its_share_while_it_finds_much() {
    assert_eq!(compare(2 * BITS, true, &[]), Answer::Unsatisfiable);
}

#[test]
fn two_copies_of_code_in_cbmcs_encodings_fall_before_any_search() {
    let mut formula = Formula::default();
    let [left, right, copy] = [(); 3].map(|()| [(); 32].map(|()| formula.fresh()));
    for (&bit, &twin) in right.iter().zip(&copy) {
        let differs = gate(&mut formula, Formula::xor, bit, twin);
        formula.add(&[-differs]);
    }
    let [first, second] = [right, copy].map(|it| scramble(&mut formula, &left, &it));
    let differences: Vec<i32> =
        first.iter().zip(&second).map(|(&a, &b)| gate(&mut formula, Formula::xor, a, b)).collect();
    formula.add(&differences);
    let mut solver = formula.solver();
    set(&mut solver, "conflicts", 1000);
    set(&mut solver, "check", 1);
    assert_eq!(solve(&mut solver, &[]), Answer::Unsatisfiable);
    assert_eq!((solver.statistics().decisions, solver.statistics().conflicts), (0, 0));
}
