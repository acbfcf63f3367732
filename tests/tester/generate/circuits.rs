//! Episodes on circuits: what equivalence checkers and model checkers ask.

use neuroglue::Answer;

use super::client::Client;
use super::gates::Function::{And, Ite, Majority, Or, Xor};
use super::gates::{Circuit, Style};
use super::random::Dice;

/// A circuit that grows, with queries and constraints on any of its signals.
pub fn queries(client: &mut Client) {
    let (style, inputs) = (Style::draw(client), client.scaled(2, 4));
    let mut signals = client.pool(inputs);
    for _ in 0..client.random.skewed(1, 4) {
        let gates = client.scaled(2, 10);
        let circuit = Circuit::draw(client, signals.len(), gates);
        signals.extend(circuit.encode(client, style, &signals));
        for _ in 0..client.scaled(1, 2) {
            client.query(&signals, 10);
            while client.random.chance(0.3) {
                let length = client.random.usize(1..5);
                let constraint = client.random.literals(&signals, length);
                client.clause(&constraint);
            }
        }
    }
}

/// Two encodings of one circuit, which may differ in a gate.
pub fn miter(client: &mut Client) {
    let (inputs, gates) = (client.scaled(3, 3), client.scaled(4, 12));
    let mut circuit = Circuit::draw(client, inputs, gates);
    let inputs = client.pool(inputs);
    let left = circuit.encode(client, Style::default(), &inputs);
    if client.random.chance(0.3) {
        client.query(&left, 3);
    }
    if client.random.chance(0.3) {
        circuit.mutate(client);
    }
    let style = Style::draw(client);
    let right = circuit.encode(client, style, &inputs);
    let first_output = gates - client.random.skewed(1, gates);
    compare(client, &left[first_output..], &right[first_output..]);
}

/// Two copies of a computation that chooses by comparisons, which may differ in an input.
pub fn comparisons(client: &mut Client) {
    let (style, width, steps) =
        (Style::draw(client), client.random.usize(2..5), client.scaled(1, 1));
    let inputs = [(); 2].map(|()| client.pool(width));
    let [left, right] = [Style::default(), style].map(|style| {
        let [mut a, mut b] = inputs.clone();
        if client.random.chance(0.1) {
            a[0] = client.random.signed(b[0]);
        }
        for _ in 0..steps.min(3) {
            let (less, total) = (style.less(client, &a, &b), sum(client, style, &a, &b));
            let choose = |(&one, &other)| style.gate(client, Ite, &[less, one, other]);
            (a, b) = (b.iter().zip(&total).map(choose).collect(), a);
        }
        a
    });
    compare(client, &left, &right);
}

/// Whether multiplication commutes, or addition associates.
pub fn arithmetic(client: &mut Client) {
    let style = Style::draw(client);
    let (left, right) = if client.random.bool() {
        let width = client.scaled(3, 1).min(5);
        let [a, b] = [(); 2].map(|()| client.pool(width));
        (product(client, Style::default(), &a, &b), product(client, style, &b, &a))
    } else {
        let width = client.scaled(2, 1).min(4);
        let [a, b, c] = [(); 3].map(|()| client.pool(width));
        let (ab, bc) = (sum(client, style, &a, &b), sum(client, style, &b, &c));
        (sum(client, style, &ab, &c), sum(client, style, &a, &bc))
    };
    compare(client, &left, &right);
}

/// The low bits of the sum.
fn sum(client: &mut Client, style: Style, a: &[i32], b: &[i32]) -> Vec<i32> {
    let mut carry = None;
    let add_bits = |(&a, &b)| {
        let bits: Vec<i32> = [a, b].into_iter().chain(carry).collect();
        carry = Some(style.gate(client, if carry.is_some() { Majority } else { And }, &bits));
        match carry.filter(|_| bits.len() == 3 && client.random.bool()) {
            Some(carry) => style.sum_by_carry(client, &bits, carry),
            None => style.gate(client, Xor, &bits),
        }
    };
    a.iter().zip(b).map(add_bits).collect()
}

/// The low bits of the product.
fn product(client: &mut Client, style: Style, a: &[i32], b: &[i32]) -> Vec<i32> {
    let mut total = Vec::new();
    for (shift, &factor) in b.iter().enumerate() {
        let bits = a[..a.len() - shift].iter();
        let row: Vec<i32> = bits.map(|&bit| style.gate(client, And, &[bit, factor])).collect();
        let high = total.split_off(shift);
        total.extend(if shift == 0 { row } else { sum(client, style, &high, &row) });
    }
    total
}

/// Asks whether the two sides can differ: pair by pair, or all at once.
fn compare(client: &mut Client, left: &[i32], right: &[i32]) {
    let pairs = left.iter().copied().zip(right.iter().copied());
    if client.random.chance(0.3) {
        for (a, b) in pairs.flat_map(|(a, b)| [(a, b), (b, a)]).take(16) {
            if client.solve(&[a, -b]) == Answer::Unsatisfiable && client.random.bool() {
                client.clause(&[-a, b]);
            }
        }
        return;
    }
    let plain = Style::default();
    let differences: Vec<i32> = pairs.map(|(a, b)| plain.gate(client, Xor, &[a, b])).collect();
    if client.random.bool() {
        let any = plain.gate(client, Or, &differences);
        client.solve(&[any]);
    } else {
        client.guard(0.6);
        client.clause(&differences);
        client.solve(&[]);
    }
}

/// A circuit whose last signals are the next state.
struct Machine {
    circuit: Circuit,
    style: Style,
    inputs: usize,
}

impl Machine {
    fn draw(client: &mut Client, latches: usize, gates: usize) -> Self {
        let inputs = client.random.usize(1..4);
        let circuit = Circuit::draw(client, latches + inputs, latches + gates);
        Self { circuit, style: Style::draw(client), inputs }
    }

    fn step(&self, client: &mut Client, state: &[i32]) -> Vec<i32> {
        let mut inputs: Vec<i32> = (0..self.inputs).map(|_| client.fresh()).collect();
        inputs.extend(state);
        let mut signals = self.circuit.encode(client, self.style, &inputs);
        signals.split_off(signals.len() - state.len())
    }
}

/// Bounded model checking: one more frame, and one query on it.
pub fn unrolling(client: &mut Client) {
    let (latches, gates) = (client.scaled(3, 1), client.scaled(1, 2));
    let machine = Machine::draw(client, latches, gates);
    let mut state = client.pool(latches);
    let mut assumptions = state.clone();
    if client.random.chance(0.7) {
        assumptions.drain(..).for_each(|reset| client.clause(&[reset]));
    }
    for _ in 0..client.scaled(2, 1) {
        state = machine.step(client, &state);
        let bad = client.random.literals(&state, latches.div_ceil(2));
        let bad = machine.style.gate(client, And, &bad);
        let answer = client.solve(&[&assumptions[..], &[bad]].concat());
        if answer == Answer::Unsatisfiable && client.random.bool() {
            client.clause(&[-bad]);
        }
    }
}

/// The queries of IC3: is a cube unreachable in one step from a frame, outside the cube itself?
pub fn induction(client: &mut Client) {
    let (latches, gates) = (client.scaled(3, 2), client.scaled(3, 8));
    let machine = Machine::draw(client, latches, gates);
    let state = client.pool(latches);
    let next = machine.step(client, &state);
    let frames: Vec<i32> = (0..client.random.usize(1..4)).map(|_| client.fresh()).collect();
    let primed = |literal: i32| {
        let at = state.iter().position(|latch| latch.abs() == literal.abs()).unwrap_or_default();
        if state[at] == literal { next[at] } else { -next[at] }
    };
    let mut cube = Vec::new();
    for _ in 0..client.scaled(4, 6) {
        if cube.is_empty() || client.random.chance(0.2) {
            let length = client.random.usize(1..=latches);
            cube = client.random.literals(&state, length);
        }
        let blocking = |cube: &[i32], under: i32| -> Vec<i32> {
            cube.iter().chain([&under]).map(|literal| -literal).collect()
        };
        let (level, temporary) = (client.random.usize(..frames.len()), client.fresh());
        client.clause(&blocking(&cube, temporary));
        let mut assumptions = [&frames[level..], &[temporary]].concat();
        assumptions.extend(cube.iter().map(|&literal| primed(literal)));
        let answer = client.solve(&assumptions);
        client.clause(&[-temporary]);
        if answer == Answer::Unsatisfiable {
            cube.retain(|&literal| client.core.contains(&primed(literal)));
            if !cube.is_empty() {
                client.clause(&blocking(&cube, frames[level]));
            }
            cube.pop();
        } else {
            cube = client.values(&state);
        }
    }
}
