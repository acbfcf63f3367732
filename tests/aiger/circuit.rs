//! Random circuits, both AIGER formats, and their meaning by simulation.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

/// Numbered as in binary AIGER. States and inputs are sets of bits.
#[derive(Debug, Default)]
pub struct Circuit {
    pub inputs: usize,
    /// The next state, and the reset value if there is one.
    pub latches: Vec<(usize, Option<bool>)>,
    gates: Vec<[usize; 2]>,
    bad: Vec<usize>,
    constraints: Vec<usize>,
}

pub struct Step {
    pub bad: Vec<bool>,
    pub next: usize,
}

pub struct Exploration {
    pub safe: bool,
    /// The step of the first bad state, or else of the last new one.
    pub depth: usize,
}

impl Circuit {
    /// Random logic around a counter, without which few bad states would lie deep.
    pub fn random(rng: &mut Rng) -> Self {
        let mut circuit = Self { inputs: rng.usize(0..4), ..Self::default() };
        let latches = rng.usize(1..8);
        circuit.latches =
            (0..latches).map(|_| (0, (rng.u8(..6) > 0).then(|| rng.bool()))).collect();
        for _ in 0..rng.usize(0..20) {
            circuit.and(circuit.any(rng), circuit.any(rng));
        }
        let counter_bits = rng.usize(0..=latches.min(5));
        let mut carry = circuit.any(rng);
        for index in 0..latches {
            let bit = circuit.latch(index);
            circuit.latches[index].0 = if index < counter_bits {
                let neither = circuit.and(bit ^ 1, carry ^ 1);
                carry = circuit.and(bit, carry);
                circuit.and(neither ^ 1, carry ^ 1)
            } else {
                circuit.any(rng)
            };
        }
        for _ in 0..rng.usize(1..3) {
            let mut bad = if rng.bool() { circuit.any(rng) } else { 1 };
            for index in 0..latches {
                if rng.u8(..4) > 0 {
                    bad = circuit.and(bad, circuit.latch(index) ^ rng.usize(..2));
                }
            }
            circuit.bad.push(bad);
        }
        for _ in 0..rng.usize(0..3) {
            let forbidden = circuit.and(circuit.any(rng), circuit.any(rng));
            circuit.constraints.push(forbidden ^ 1);
        }
        circuit
    }

    fn latch(&self, index: usize) -> usize {
        2 * (1 + self.inputs + index)
    }

    fn gate(&self, index: usize) -> usize {
        self.latch(self.latches.len() + index)
    }

    fn any(&self, rng: &mut Rng) -> usize {
        rng.usize(..self.gate(self.gates.len()))
    }

    fn and(&mut self, left: usize, right: usize) -> usize {
        self.gates.push([left.max(right), left.min(right)]);
        self.gate(self.gates.len() - 1)
    }

    pub fn is_initial(&self, state: usize) -> bool {
        let mut latches = self.latches.iter().enumerate();
        latches.all(|(index, latch)| latch.1.is_none_or(|reset| reset == (state >> index & 1 == 1)))
    }

    /// `None` if a constraint is broken.
    pub fn step(&self, state: usize, inputs: usize) -> Option<Step> {
        let bits = (state << self.inputs | inputs) << 1;
        let mut values: Vec<bool> =
            (0..self.gate(0) / 2).map(|node| bits >> node & 1 == 1).collect();
        let value = |values: &[bool], literal: usize| values[literal / 2] != (literal % 2 == 1);
        for gate in &self.gates {
            values.push(gate.iter().all(|&operand| value(&values, operand)));
        }
        let next = self.latches.iter().rev().map(|latch| usize::from(value(&values, latch.0)));
        self.constraints.iter().all(|&constraint| value(&values, constraint)).then(|| Step {
            bad: self.bad.iter().map(|&bad| value(&values, bad)).collect(),
            next: next.fold(0, |state, bit| state << 1 | bit),
        })
    }

    /// Searches all states, breadth first, up to a bad one.
    pub fn explore(&self) -> Exploration {
        let states = 0..1 << self.latches.len();
        let mut reached: BTreeSet<usize> = states.filter(|&s| self.is_initial(s)).collect();
        let mut frontier = Vec::from_iter(reached.clone());
        let mut depth = 0;
        loop {
            for state in std::mem::take(&mut frontier) {
                for step in (0..1 << self.inputs).filter_map(|inputs| self.step(state, inputs)) {
                    if step.bad.contains(&true) {
                        return Exploration { safe: false, depth };
                    }
                    if reached.insert(step.next) {
                        frontier.push(step.next);
                    }
                }
            }
            if frontier.is_empty() {
                return Exploration { safe: true, depth };
            }
            depth += 1;
        }
    }

    pub fn binary(&self) -> Vec<u8> {
        let mut bytes =
            self.before_gates(false, self.gate(self.gates.len()) / 2 - 1, |l| l).into_bytes();
        for (index, [left, right]) in self.gates.iter().enumerate() {
            for mut difference in [self.gate(index) - left, left - right] {
                while difference >= 0x80 {
                    bytes.push(difference as u8 | 0x80);
                    difference >>= 7;
                }
                bytes.push(difference as u8);
            }
        }
        bytes
    }

    /// With the variables renamed, some unused, and the gates in any order.
    pub fn ascii(&self, rng: &mut Rng) -> Vec<u8> {
        let mut names: Vec<usize> = (0..self.gate(self.gates.len())).collect();
        rng.shuffle(&mut names[1..]);
        let rename = |literal: usize| 2 * names[literal / 2] + literal % 2;
        let mut gates: Vec<String> = (self.gates.iter().enumerate())
            .map(|(index, &[left, right])| {
                format!("{} {} {}\n", rename(self.gate(index)), rename(right), rename(left))
            })
            .collect();
        rng.shuffle(&mut gates);
        (self.before_gates(true, names.len() - 1, rename) + &gates.concat()).into_bytes()
    }

    fn before_gates(
        &self,
        ascii: bool,
        variables: usize,
        rename: impl Fn(usize) -> usize,
    ) -> String {
        let (inputs, latches, gates) = (self.inputs, self.latches.len(), self.gates.len());
        let (bad, constraints) = (self.bad.len(), self.constraints.len());
        let format = if ascii { "aag" } else { "aig" };
        let mut text =
            format!("{format} {variables} {inputs} {latches} 0 {gates} {bad} {constraints}\n");
        for input in (1..=inputs).filter(|_| ascii) {
            writeln!(text, "{}", rename(2 * input)).unwrap();
        }
        for (index, &(next, reset)) in self.latches.iter().enumerate() {
            let own = rename(self.latch(index));
            if ascii {
                write!(text, "{own} ").unwrap();
            }
            writeln!(text, "{} {}", rename(next), reset.map_or(own, usize::from)).unwrap();
        }
        for &literal in self.bad.iter().chain(&self.constraints) {
            writeln!(text, "{}", rename(literal)).unwrap();
        }
        text
    }
}
