//! Small formulas that take some search.

use fastrand::Rng;

pub type Formula = Vec<Vec<i32>>;

pub fn literal(rng: &mut Rng, variables: i32) -> i32 {
    rng.i32(1..=variables) * if rng.bool() { 1 } else { -1 }
}

/// Clauses of three literals, some of which repeat a variable. Past 4.3 clauses a variable, most
/// such formulas have no model.
pub fn random(seed: u64, variables: i32, clauses: usize) -> Formula {
    let rng = &mut Rng::with_seed(seed);
    (0..clauses).map(|_| (0..3).map(|_| literal(rng, variables)).collect()).collect()
}

/// One pigeon more than holes.
pub fn pigeons(holes: i32) -> Formula {
    let sits = |pigeon, hole| pigeon * holes + hole + 1;
    let mut formula = Formula::new();
    for pigeon in 0..=holes {
        formula.push((0..holes).map(|hole| sits(pigeon, hole)).collect());
        for other in 0..pigeon {
            formula.extend((0..holes).map(|hole| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    formula
}

/// Two chains of XOR gates over the same inputs in different orders, said to differ.
pub fn parity_miter(seed: u64, inputs: i32) -> Formula {
    let (mut formula, mut last) = (Formula::new(), inputs);
    let mut order = Vec::from_iter(1..=inputs);
    for sign in [1, -1] {
        Rng::with_seed(seed + formula.len() as u64).shuffle(&mut order);
        let output = order.iter().copied().reduce(|a, b| {
            last += 1;
            let gate = [[-a, -b, -last], [a, b, -last], [a, -b, last], [-a, b, last]];
            formula.extend(gate.map(Vec::from));
            last
        });
        formula.push(vec![sign * output.unwrap()]);
    }
    formula
}
