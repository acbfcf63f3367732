//! The calls beyond IPASIR, scattered around the solves of any episode.

use neuroglue::Limit;

use super::client::Client;
use super::random::Dice;
use crate::history::{Hint, Step};

/// One call that bears on the next solve.
pub fn prepare(client: &mut Client) {
    let count = client.random.skewed(1, 12);
    let mut literals = client.old(count);
    if client.random.chance(0.15) {
        literals.push(client.fresh());
    }
    let step = match client.random.u8(..27) {
        0..6 => {
            // At times empty, or with a repeated or an opposite literal.
            literals.truncate(client.random.pick(&[0, 1, 1, 2, 2, 3, 3, 4, 8]));
            let repeats = usize::from(client.random.chance(0.1));
            literals.extend(client.random.literals(&literals, repeats));
            Step::Constrain(literals)
        }
        6..8 => Step::Hint(Hint::Phase, literals),
        8 => {
            // The last model as phases, which the next solve must follow if it still fits.
            let model = client.values(&client.variables.clone());
            Step::Hint(Hint::Phase, model)
        }
        9 => Step::Hint(Hint::Unphase, literals),
        10..13 => Step::Hint(Hint::Freeze, literals),
        13 => Step::Hint(Hint::Melt, literals),
        14..17 => {
            let most = client.random.skewed(0, 200) as u64;
            let most = Some(most).filter(|_| client.random.chance(0.9));
            Step::Limit(client.random.pick(Limit::ALL), most)
        }
        17 => Step::Reserve(client.random.skewed(0, 1000) as i32),
        18 => Step::Propagate,
        19 => Step::Report,
        20 => Step::Observe(client.random.bool(), literals),
        21 if client.has_propagators() => {
            let seed = client.random.u64(..);
            Step::Connect(client.random.chance(0.8).then_some(seed))
        }
        22 if client.random.chance(0.3) => Step::Listen(client.random.chance(0.7)),
        23 if client.random.chance(0.3) => Step::Reset,
        24 if client.random.chance(0.5) => Step::Visit,
        _ => return inspect(client, false),
    };
    client.play(step);
}

/// One call that must leave the last answer as it is. A solve that was cut short may have left
/// work half done, so more dumps and clones follow it.
pub fn inspect(client: &mut Client, was_cut_short: bool) {
    let step = match client.random.u8(..if was_cut_short { 6 } else { 20 }) {
        0 => Step::Clone,
        1 => Step::Dump,
        2 => Step::Look,
        _ => Step::Inspect(client.old(16)),
    };
    client.play(step);
}

/// Tries to flip some variables in the model, if there is one.
pub fn flip(client: &mut Client) {
    let count = client.random.skewed(1, 8);
    client.old(count).into_iter().for_each(|literal| client.play(Step::Flip(literal)));
}
