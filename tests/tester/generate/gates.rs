//! Gates as clauses, and random circuits that can be encoded many times and in many ways.

use super::client::Client;
use super::random::Dice;
use crate::judge::{negated, parity};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Function {
    And,
    Or,
    Xor,
    /// If the first input, then the second, else the third.
    Ite,
    Majority,
}

/// The clauses that make `output` a function of the inputs.
pub fn definition(function: Function, output: i32, inputs: &[i32]) -> Vec<Vec<i32>> {
    let negated = || inputs.iter().map(|input| -input);
    match (function, inputs) {
        (Function::Or, _) => definition(Function::And, -output, &negated().collect::<Vec<_>>()),
        (Function::And, _) => {
            let binaries = inputs.iter().map(|&input| vec![-output, input]);
            binaries.chain([negated().chain([output]).collect()]).collect()
        }
        (Function::Xor, _) => parity(&[inputs, &[-output]].concat()),
        (Function::Ite, &[c, t, e]) => [1, -1]
            .iter()
            .flat_map(|s| [[-c, -s * t, s * output], [c, -s * e, s * output]])
            .map(Vec::from)
            .collect(),
        (Function::Majority, &[a, b, c]) => [[a, b], [a, c], [b, c]]
            .iter()
            .flat_map(|&[x, y]| [vec![-x, -y, output], vec![x, y, -output]])
            .collect(),
        _ => unreachable!("{function:?} takes three inputs"),
    }
}

/// The chances of each way in which an encoding differs from the plain one.
#[derive(Debug, Clone, Copy, Default)]
pub struct Style {
    /// The same function from other gates.
    rewrite: f64,
    /// What only looks like a definition: a clause is missing, or the output is an old variable.
    flaw: f64,
    shuffle: f64,
}

impl Style {
    pub fn draw(client: &mut Client) -> Self {
        Self {
            rewrite: client.random.pick(&[0.0, 0.0, 0.2, 0.6]),
            flaw: client.random.pick(&[0.0, 0.0, 0.0, 0.02, 0.1]),
            shuffle: client.random.pick(&[0.0, 0.0, 1.0]),
        }
    }

    /// Encodes a gate, and returns its output.
    pub fn gate(self, client: &mut Client, function: Function, inputs: &[i32]) -> i32 {
        if client.random.chance(self.rewrite) {
            return Self { rewrite: self.rewrite / 3.0, ..self }
                .rewritten(client, function, inputs);
        }
        let is_recycled = client.random.chance(self.flaw / 2.0);
        let output = if is_recycled { client.old(1)[0] } else { client.fresh() };
        self.emit(client, definition(function, output, inputs));
        output
    }

    /// The sum of three bits, in clauses that lean on their carry, as CBMC's do.
    pub fn sum_by_carry(self, client: &mut Client, bits: &[i32], carry: i32) -> i32 {
        let sum = client.fresh();
        let mut clauses: Vec<_> = bits.iter().map(|&bit| vec![bit, -sum, -carry]).collect();
        clauses.push([bits, &[-sum]].concat());
        clauses.extend(clauses.clone().iter().map(|clause| negated(clause)));
        self.emit(client, clauses);
        sum
    }

    /// Whether one number is below another, by helpers that say how far their bits are equal.
    /// The lowest bits come first.
    pub fn less(self, client: &mut Client, a: &[i32], b: &[i32]) -> i32 {
        let reached: Vec<i32> = a.iter().map(|_| client.fresh()).collect();
        let less = client.fresh();
        let mut clauses = vec![vec![reached[a.len() - 1]]];
        for (place, (&a, &b)) in a.iter().zip(b).enumerate() {
            let if_equal = place.checked_sub(1).map_or(-less, |lower| reached[lower]);
            let cases = [[a, -b, less], [-a, b, -less], [a, b, if_equal], [-a, -b, if_equal]];
            clauses.extend(cases.map(|case| [&case[..], &[-reached[place]]].concat()));
        }
        self.emit(client, clauses);
        less
    }

    fn emit(self, client: &mut Client, mut clauses: Vec<Vec<i32>>) {
        if client.random.chance(self.flaw) {
            clauses.remove(client.random.usize(..clauses.len()));
        }
        if client.random.chance(self.shuffle) {
            client.random.shuffle(&mut clauses);
            clauses.iter_mut().for_each(|clause| client.random.shuffle(clause));
        }
        clauses.iter().for_each(|clause| client.clause(clause));
    }

    fn rewritten(self, client: &mut Client, function: Function, inputs: &[i32]) -> i32 {
        use Function::{And, Ite, Majority, Or, Xor};
        let way = client.random.u8(..3);
        let mut gate = |function, inputs: &[i32]| self.gate(client, function, inputs);
        let (outer, inner) = match (function, inputs, way) {
            (_, _, 0) => (And, vec![gate(function, inputs)]),
            (Xor, &[a, b], 1) => (Ite, vec![a, -b, b]),
            (Xor, &[a, b], _) => (Or, vec![gate(And, &[a, -b]), gate(And, &[-a, b])]),
            (And, &[a, b], 1) => (Ite, vec![a, b, a]),
            (Ite, &[c, t, e], 1) => (Ite, vec![-c, e, t]),
            (Ite, &[c, t, e], _) => (Or, vec![gate(And, &[c, t]), gate(And, &[-c, e])]),
            (Majority, &[a, b, c], _) => (Ite, vec![gate(Xor, &[a, b]), c, a]),
            _ => {
                let (first, rest) = inputs.split_at(inputs.len().div_ceil(2));
                (function, [rest, &[gate(function, first)]].concat())
            }
        };
        gate(outer, &inner)
    }
}

/// Signals are numbered from 1, inputs first, and may be negated.
#[derive(Debug, Clone)]
pub struct Circuit {
    gates: Vec<(Function, Vec<i32>)>,
}

impl Circuit {
    pub fn draw(client: &mut Client, inputs: usize, gates: usize) -> Self {
        use Function::{And, Ite, Majority, Or, Xor};
        let random = &mut client.random;
        let mixes = [&[And][..], &[And, And, Or, Xor, Ite], &[And, Xor, Xor, Ite, Majority]];
        let (mix, reach) = (random.pick(&mixes), random.pick(&[6, 16, 1000]));
        let mut signals: Vec<i32> = (1..=inputs as i32).collect();
        let mut circuit = Self { gates: Vec::new() };
        for _ in 0..gates {
            let function = random.pick(mix);
            let arity = match function {
                Ite | Majority => 3,
                Xor => random.pick(&[2, 2, 2, 3]),
                And | Or => random.pick(&[1, 2, 2, 2, 2, 2, 2, 3, 3, 5]),
            };
            let operand = |_| {
                let from = if random.chance(0.7) { signals.len().saturating_sub(reach) } else { 0 };
                random.literals(&signals[from..], 1)[0]
            };
            let mut gate = (function, (0..arity).map(operand).collect());
            if random.chance(0.08) {
                gate = random.choice(&circuit.gates).cloned().unwrap_or(gate);
            }
            circuit.gates.push(gate);
            signals.push(signals.len() as i32 + 1);
        }
        circuit
    }

    /// Negates one input of one gate.
    pub fn mutate(&mut self, client: &mut Client) {
        let index = client.random.usize(..self.gates.len());
        self.gates[index].1[0] *= -1;
    }

    /// Returns the outputs of all gates.
    pub fn encode(&self, client: &mut Client, style: Style, inputs: &[i32]) -> Vec<i32> {
        let mut signals = inputs.to_vec();
        for (function, operands) in &self.gates {
            let literal =
                |signal: &i32| signals[signal.unsigned_abs() as usize - 1] * signal.signum();
            let operands: Vec<i32> = operands.iter().map(literal).collect();
            signals.push(style.gate(client, *function, &operands));
        }
        signals.split_off(inputs.len())
    }
}
