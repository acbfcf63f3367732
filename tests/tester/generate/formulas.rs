//! Episodes on formulas that are no circuits.

use super::client::Client;
use super::gates::{Function, Style};
use super::random::Dice;
use crate::judge::parity;

/// Random clauses of one length, up to about where they turn unsatisfiable.
pub fn uniform(client: &mut Client) {
    let (length, ratio, spread) = client.random.pick(&[(3, 4.3, 16), (3, 4.3, 16), (4, 9.8, 5)]);
    let count = client.scaled(10, spread).min(7 * spread);
    let pool = client.pool(count);
    let total = (count as f64 * ratio * (0.85 + 0.2 * client.random.f64())) as usize;
    let clauses = (0..total).map(|_| client.random.literals(&pool, length)).collect();
    client.guard(0.5);
    add_in_parts(client, &pool, clauses);
}

/// Clauses of many lengths, and near copies that subsume and strengthen one another.
pub fn mixed(client: &mut Client) {
    let count = client.scaled(4, 12);
    let pool = client.pool(count);
    let random = &mut client.random;
    let mut clauses: Vec<Vec<i32>> = Vec::new();
    for _ in 0..random.usize(2 * count..6 * count) {
        let length = random.pick(&[2, 3, 3, 3, 3, 3, 3, 4, 4, 5, 8, 20]);
        let mut clause = random.literals(&pool, length);
        if let Some(other) = random.choice(&clauses).filter(|_| random.chance(0.25)) {
            clause.truncate(random.usize(..3));
            clause.extend(other);
            let at = random.usize(..clause.len());
            clause[at] = random.signed(clause[at]);
        }
        clauses.push(clause);
    }
    client.guard(0.2);
    add_in_parts(client, &pool, clauses);
}

/// Long clauses, wide gates and at-most-one constraints. At times so many literals come at once
/// that the solver loads them in bulk.
pub fn wide(client: &mut Client) {
    let (style, count) = (Style::draw(client), client.scaled(20, 20));
    let mut pool = client.pool(count);
    for _ in 0..client.random.skewed(3, 30 * client.size) {
        let length = client.random.usize(5..count);
        let literals = client.random.literals(&pool, length);
        match client.random.u8(..30) {
            0 => pool.push(style.gate(client, Function::And, &literals)),
            1 => {
                let few = &literals[..length.min(8)];
                client.clause(few);
                for (index, a) in few.iter().enumerate() {
                    few[..index].iter().for_each(|b| client.clause(&[-a, -b]));
                }
            }
            2 => {
                let opposite: Vec<i32> = literals.iter().map(|literal| -literal).collect();
                client.clause(&literals);
                client.solve(&opposite[client.size % 3..]);
            }
            _ => client.clause(&literals),
        }
    }
    client.query(&pool, count);
}

/// Chains and cycles of implications, which hide equivalent and failed literals.
pub fn implications(client: &mut Client) {
    let count = client.scaled(6, 20);
    let pool = client.pool(count);
    let random = &mut client.random;
    let mut clauses: Vec<Vec<i32>> = Vec::new();
    while clauses.len() < count * 2 / 3 {
        let length = random.skewed(2, 8);
        let mut chain = random.literals(&pool, length);
        match random.u8(..8) {
            0..3 => chain.push(chain[0]),
            3 => chain.push(-chain[0]),
            4 => clauses.push(vec![-chain[0], chain[chain.len() - 1]]),
            _ => {}
        }
        clauses.extend(chain.windows(2).map(|pair| vec![-pair[0], pair[1]]));
    }
    for _ in 0..random.usize(count..3 * count) {
        let length = random.usize(3..5);
        clauses.push(random.literals(&pool, length));
    }
    random.shuffle(&mut clauses);
    add_in_parts(client, &pool, clauses);
}

/// One pigeon more than there are holes. Each may stay out unless its selector is assumed.
pub fn pigeonholes(client: &mut Client) {
    let holes = client.scaled(3, 1).min(5);
    let pigeons: Vec<Vec<i32>> =
        (0..=holes).map(|_| (0..holes).map(|_| client.fresh()).collect()).collect();
    let mut selectors = Vec::new();
    client.guard(0.2);
    for (index, pigeon) in pigeons.iter().enumerate() {
        let selector = client.random.bool().then(|| client.fresh());
        selectors.extend(selector);
        client.clause(&pigeon.iter().copied().chain(selector.map(|s| -s)).collect::<Vec<_>>());
        for (&a, &b) in pigeons[..index].iter().flat_map(|other| other.iter().zip(pigeon)) {
            client.clause(&[-a, -b]);
        }
        if index == holes || client.random.chance(0.2) {
            client.solve(&selectors);
        }
    }
    client.query(&pigeons.concat(), 4);
}

/// Each node of a random graph wants one of its edges, or at least one, or at most one.
pub fn matchings(client: &mut Client) {
    let is_bipartite = client.random.bool();
    // With parity off, a matching of more nodes would outlast the budget of a solve.
    let nodes = client.scaled(7, 4).min(if is_bipartite { 13 } else { 11 });
    let split = nodes / 2 + client.random.usize(..2);
    let (mut edges_of, mut pool) = (vec![Vec::new(); nodes], Vec::new());
    let density = client.random.pick(&[0.5, 0.8, 1.0]);
    for (a, b) in (0..nodes).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let is_edge = client.random.chance(density) && (!is_bipartite || a < split && split <= b);
        for _ in 0..usize::from(is_edge) * client.random.pick(&[1, 1, 1, 1, 2]) {
            let variable = client.fresh();
            pool.push(client.random.signed(variable));
            [a, b].iter().for_each(|&node| edges_of[node].extend(pool.last()));
        }
    }
    let (mut clauses, is_exact) = (Vec::new(), !is_bipartite || client.random.bool());
    for (node, edges) in edges_of.iter().enumerate().filter(|(_, edges)| edges.len() > 1) {
        if is_exact || node < split {
            let escape = client.random.chance(0.05).then(|| client.fresh());
            pool.extend(escape);
            clauses.push(edges.iter().copied().chain(escape).collect());
        }
        for (index, a) in edges.iter().enumerate().filter(|_| is_exact || node >= split) {
            let kept = edges[..index].iter().filter(|_| client.random.chance(0.997));
            clauses.extend(kept.map(|b| vec![-a, -b]));
        }
    }
    pool.push(client.fresh());
    client.random.shuffle(&mut clauses);
    add_in_parts(client, &Vec::from_iter(pool.iter().map(|literal| literal.abs())), clauses);
}

/// A system of parity constraints, or one sum taken in two orders.
pub fn parities(client: &mut Client) {
    if client.random.bool() {
        let count = client.scaled(8, 6);
        let pool = client.pool(count);
        let random = &mut client.random;
        let equation = |_| {
            let length = random.usize(3..5);
            parity(&random.literals(&pool, length))
        };
        let clauses = (0..count - 1).flat_map(equation).collect();
        client.guard(0.2);
        return add_in_parts(client, &pool, clauses);
    }
    let (style, count) = (Style::draw(client), client.scaled(4, 2).min(10));
    let mut terms = client.pool(count);
    let [a, b] = [(); 2].map(|()| {
        client.random.shuffle(&mut terms);
        let add = |sum, &term| style.gate(client, Function::Xor, &[sum, term]);
        terms[1..].iter().fold(terms[0], add)
    });
    for _ in 0..client.random.usize(1..4) {
        let assumptions = [client.random.signed(a), client.random.signed(b)];
        client.solve(&assumptions);
    }
}

/// XOR constraints of any length between solves, some with a variable twice.
pub fn xors(client: &mut Client) {
    let count = client.scaled(8, 4).min(16);
    let pool = client.pool(count);
    for _ in 0..client.random.usize(count / 2..count) {
        let length = if client.random.chance(0.003) { 0 } else { client.random.usize(1..8) };
        let mut literals = client.random.literals(&pool, length);
        let repeats = usize::from(client.random.chance(0.1));
        literals.extend(client.random.literals(&literals, repeats));
        client.xor(&literals);
        if client.random.chance(0.3) {
            let clause = client.random.literals(&pool, 3);
            client.clause(&clause);
            client.query(&pool, 4);
        }
    }
    client.query(&pool, 4);
}

/// Each of some literals with each of some rests, bar a few, among random clauses.
pub fn grids(client: &mut Client) {
    let count = client.scaled(14, 8);
    let pool = client.pool(count);
    let mut clauses = Vec::new();
    let random = &mut client.random;
    for _ in 0..random.usize(1..5) {
        let (width, length) = (random.usize(2..6), random.usize(1..4));
        let literals = random.literals(&pool, width);
        for _ in 0..random.usize(3..7) {
            let rest = random.literals(&pool, length);
            let kept = literals.iter().filter(|_| random.chance(0.95));
            clauses.extend(kept.map(|&literal| [&rest[..], &[literal]].concat()));
        }
    }
    clauses.extend((0..2 * count).map(|_| random.literals(&pool, 3)));
    if random.bool() {
        random.shuffle(&mut clauses);
    }
    client.guard(0.2);
    add_in_parts(client, &pool, clauses);
}

fn add_in_parts(client: &mut Client, pool: &[i32], clauses: Vec<Vec<i32>>) {
    let mut rest = &clauses[..];
    for parts_left in (0..client.random.skewed(1, 5)).rev() {
        let held_back = if parts_left == 0 { 0 } else { client.random.usize(..=rest.len() / 2) };
        let part;
        (part, rest) = rest.split_at(rest.len() - held_back);
        part.iter().for_each(|clause| client.clause(clause));
        client.query(pool, 4);
    }
}
