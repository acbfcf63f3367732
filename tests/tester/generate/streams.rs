//! Episodes of many small calls on whatever formula there is.

use neuroglue::Answer;

use super::client::Client;
use super::random::Dice;
use super::{circuits, formulas};
use crate::judge::negated;

/// Gives an empty history something to ask about.
fn ensure_formula(client: &mut Client) {
    if client.variables.is_empty() {
        let episodes: [fn(&mut Client); _] =
            [circuits::queries, circuits::arithmetic, formulas::uniform, formulas::mixed];
        client.random.pick(&episodes)(client);
    }
}

/// Groups of clauses under activation literals, which are retired in any order.
pub fn activations(client: &mut Client) {
    ensure_formula(client);
    let count = client.scaled(5, 5);
    let (pool, mut live) = (client.pool(count), Vec::new());
    for _ in 0..client.scaled(2, 4) {
        let activation = client.fresh();
        live.push(activation);
        for _ in 0..client.random.skewed(1, 2 * count) {
            let length = client.random.pick(&[1, 2, 3, 3, 3, 3, 4]);
            let mut clause = client.random.literals(&pool, length);
            clause.push(-activation);
            client.clause(&clause);
        }
        client.solve(&live);
        while !live.is_empty() && client.random.chance(0.55) {
            let retired = live.remove(live.len() - client.random.skewed(1, live.len()));
            client.clause(&[-retired]);
        }
    }
}

/// A stack of assumptions, with clauses between the solves that clash with the trail it leaves.
pub fn shared_prefixes(client: &mut Client) {
    ensure_formula(client);
    let (mut stack, mut model) = (Vec::new(), Vec::new());
    for _ in 0..client.scaled(3, 4) {
        stack.truncate(stack.len() - client.random.skewed(0, stack.len()));
        for _ in 0..client.random.skewed(0, 6) {
            let literal = client.random.choice(&model).filter(|_| client.random.chance(0.8));
            stack.push(literal.copied().unwrap_or_else(|| client.old(1)[0]));
        }
        if client.solve(&stack) == Answer::Satisfiable {
            let sample = client.old(12);
            model = client.values(&sample);
        }
        while !stack.is_empty() && client.random.chance(0.4) {
            let pool = if model.is_empty() || client.random.bool() { &stack } else { &model };
            let length = client.random.usize(1..4);
            let mut clause: Vec<i32> = (0..length).map(|_| -client.random.pick(pool)).collect();
            let free = client.random.usize(..3);
            clause.extend(client.old(free));
            client.clause(&clause);
        }
    }
}

/// Assumptions with known consequences, and new clauses that are unit or false on the trail that
/// the next solve could reuse.
pub fn clashes(client: &mut Client) {
    let mut levels: Vec<Vec<i32>> = Vec::new();
    for _ in 0..client.scaled(3, 3) {
        while levels.len() < 2 || client.random.chance(0.3) {
            let length = client.random.skewed(1, 16);
            let mut chain: Vec<i32> = (0..length).map(|_| client.fresh()).collect();
            chain.extend(client.pool(1));
            for link in chain.windows(2) {
                let earlier = client.random.choice(&levels).filter(|_| client.random.bool());
                let side = earlier.map_or(link[0], |earlier| client.random.pick(earlier));
                client.clause(&[-link[0], -side, link[1]]);
            }
            levels.push(chain);
        }
        let assumptions: Vec<i32> = levels.iter().map(|chain| chain[0]).collect();
        let answer = client.solve(&assumptions);
        if answer == Answer::Unsatisfiable || client.random.chance(0.3) {
            levels.truncate(levels.len() - client.random.skewed(1, levels.len()));
        }
        while !levels.is_empty() && client.random.chance(0.6) {
            let near = &levels[client.random.usize(..levels.len())..];
            let pool = if client.random.bool() { near[0].clone() } else { near.concat() };
            let mut clause = vec![-client.random.pick(&pool), -client.random.pick(&pool)];
            let free = client.random.usize(..3);
            clause.extend(client.old(free));
            client.clause(&clause);
        }
    }
}

/// Blocks one model after another, over a few of the variables.
pub fn enumeration(client: &mut Client) {
    ensure_formula(client);
    let count = client.random.skewed(2, 30);
    let projection = client.old(count);
    for _ in 0..client.scaled(2, 4) {
        if client.solve(&[]) == Answer::Satisfiable {
            let model = client.values(&projection);
            client.clause(&negated(&model));
        }
    }
}

/// Assumes a lot, and then drops one literal of the core after another.
pub fn core_minimisation(client: &mut Client) {
    ensure_formula(client);
    let count = client.scaled(4, 6);
    let mut core = client.old(count);
    for _ in 0..client.scaled(2, 3) {
        let dropped = core.pop();
        if client.solve(&core) == Answer::Unsatisfiable {
            core = client.core.clone();
        } else {
            core.splice(..0, dropped);
        }
    }
    if core.len() > 1 && client.random.bool() {
        client.clause(&negated(&core));
    }
}

/// Clauses and assumptions on any old variable, which the solver may have removed, and odd calls.
pub fn meddling(client: &mut Client) {
    ensure_formula(client);
    for _ in 0..client.random.skewed(1, 6) {
        for _ in 0..client.random.skewed(0, 8) {
            let length = client.random.pick(&[1, 2, 2, 3, 3, 3, 4, 6]);
            let length = if client.random.chance(0.002) { 0 } else { length };
            let clause = client.old(length);
            client.clause(&clause);
        }
        let count = client.random.skewed(0, 8);
        let mut assumptions = client.old(count);
        if client.random.chance(0.15) {
            assumptions.push(client.fresh());
            assumptions.extend(client.random.literals(&assumptions, 2));
            client.random.shuffle(&mut assumptions);
        }
        client.solve(&assumptions);
    }
}
