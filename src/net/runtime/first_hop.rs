//! The first hop, at a fraction of the cost of the others.
//!
//! All literals start alike. So a clause's message depends on its length alone, and a literal's new
//! embedding only on the lengths of its clauses. The stages run once for each length, and about
//! once for each multiset of lengths; encodings of circuits have very few of either.

use super::clause_update::{ClauseUpdate, Correction};
use super::headroom::check_headroom;
use super::literal_update::{Literal, LiteralUpdate};
use super::network::Network;
use super::pace::Pace;
use super::rows::{Embeddings, Lane, Rows, add_row};
use super::simd::vectorized;
use crate::memory::{List, Map};
use crate::net::{ClauseGraph, PredictError};

/// The most multisets remembered at once. One that was forgotten merely gets a second row.
const MAX_REMEMBERED: usize = 1 << 15;

/// What the first hop hands to the later ones.
pub struct FirstHop {
    pub embeddings: Embeddings,
    /// The number of occurrences of each literal.
    pub degrees: List<u32>,
    /// A clause of the commonest length, unless there are no clauses.
    pub typical_clause: Option<usize>,
}

pub fn run(
    network: &Network,
    graph: &ClauseGraph,
    pace: &mut Pace,
) -> Result<FirstHop, PredictError> {
    let (lengths, signatures) = survey(graph, pace)?;
    let classes = Classes::of(signatures, pace)?;
    let (messages, correction) = messages_by_length(network, graph, &lengths, pace)?;

    let weights = network.weights();
    let mut sums = Rows::zeroed(classes.members.len(), weights.message_width(), pace)?;
    vectorized(
        #[inline(always)]
        || {
            for clause in graph.clauses() {
                let message = messages.row(lengths.index[&clause.len()]);
                pace.in_pieces(
                    clause,
                    message.len(),
                    #[inline(always)]
                    |piece| {
                        for &literal in piece {
                            let class = classes.class_of[literal as usize] as usize;
                            if classes.members[class] == literal {
                                add_row(sums.row_mut(class), message);
                            }
                        }
                    },
                )?;
            }
            Ok::<_, PredictError>(())
        },
    )?;

    check_headroom()?;
    let initial = Lane::split(&weights.initial_literal);
    let folded = network.kernel.pack(&correction.folded_layer)?;
    let member = |class: usize| Literal {
        message_sum: sums.row(class),
        degree: classes.degrees[classes.members[class] as usize],
        previous: &initial,
    };
    let rows = LiteralUpdate::new(network, &correction.mean_message, &folded, pace)?.run_all(
        classes.members.len(),
        member,
        pace,
    )?;
    Ok(FirstHop {
        embeddings: Embeddings { rows, row_of: classes.class_of },
        degrees: classes.degrees,
        typical_clause: lengths.commonest().map(|length| length.first_clause),
    })
}

struct Length {
    literals: usize,
    clauses: usize,
    first_clause: usize,
    /// What a clause of this length adds to the [`Signature`] of each of its literals.
    stamp: Signature,
}

/// The distinct clause lengths, of which there are at most the root of twice the edges.
#[derive(Default)]
struct Lengths {
    all: List<Length>,
    index: Map<usize, usize>,
}

impl Lengths {
    fn count(&mut self, literals: usize, clause: usize) -> Signature {
        let index = self.index.get(&literals).copied().unwrap_or_else(|| {
            let random = fastrand::Rng::with_seed(literals as u64).u128(..);
            let stamp = random << u32::BITS | 1;
            self.index.insert(literals, self.all.len());
            self.all.push(Length { literals, clauses: 0, first_clause: clause, stamp });
            self.all.len() - 1
        });
        self.all[index].clauses += 1;
        self.all[index].stamp
    }

    fn commonest(&self) -> Option<&Length> {
        self.all.iter().max_by_key(|length| length.clauses)
    }
}

/// A multiset of clause lengths: its size in the low 32 bits, and a hash of it in the other 96.
type Signature = u128;

fn survey(
    graph: &ClauseGraph,
    pace: &mut Pace,
) -> Result<(Lengths, List<Signature>), PredictError> {
    let mut lengths = Lengths::default();
    let mut signatures: List<Signature> = pace.filled(2 * graph.variables(), 0)?;
    for (index, clause) in graph.clauses().enumerate() {
        let stamp = lengths.count(clause.len(), index);
        pace.in_pieces(clause, 1, |piece| {
            for &literal in piece {
                let signature = &mut signatures[literal as usize];
                *signature = signature.wrapping_add(stamp);
            }
        })?;
    }
    Ok((lengths, signatures))
}

/// Groups of literals with one signature.
struct Classes {
    class_of: List<u32>,
    /// One literal of each class.
    members: List<u32>,
    degrees: List<u32>,
}

impl Classes {
    fn of(signatures: List<Signature>, pace: &mut Pace) -> Result<Self, PredictError> {
        let list = || List::with_capacity(signatures.len());
        let mut classes = Self { class_of: list(), members: list(), degrees: list() };
        // A fixed table, since growing a hash map would go too long without a poll.
        let slots = signatures.len().min(MAX_REMEMBERED).next_power_of_two();
        let mut remembered: List<Option<u32>> = pace.filled(slots, None)?;
        for (literal, &signature) in signatures.iter().enumerate() {
            pace.spend(1)?;
            let slot = &mut remembered[(signature >> u64::BITS) as usize & (slots - 1)];
            let matches =
                |&class: &u32| signatures[classes.members[class as usize] as usize] == signature;
            let class = slot.filter(matches).unwrap_or_else(|| {
                classes.members.push(literal as u32);
                *slot.insert((classes.members.len() - 1) as u32)
            });
            classes.class_of.push(class);
            classes.degrees.push(signature as u32);
        }
        Ok(classes)
    }
}

fn messages_by_length(
    network: &Network,
    graph: &ClauseGraph,
    lengths: &Lengths,
    pace: &mut Pace,
) -> Result<(Rows, Correction), PredictError> {
    let weights = network.weights();
    let mut messages = Rows::zeroed(lengths.all.len(), weights.message_width(), pace)?;
    let mut update = ClauseUpdate::new(network, pace)?;
    let initial = Lane::split(&weights.initial_literal);
    let write_input = |input: &mut [Lane], length: &Length| {
        for (sum, lane) in input.iter_mut().zip(initial.iter().cycle()) {
            *sum = lane.times(length.literals as f32);
        }
    };
    if let Some(length) = lengths.commonest() {
        write_input(update.inputs.row_mut(0), length);
        update.set_pivot()?;
    }
    let tile_lanes = update.messages.lanes().len();
    let tiles = lengths.all.chunks(network.kernel.height());
    for (tile, rows) in tiles.zip(messages.lanes_mut().chunks_mut(tile_lanes)) {
        pace.poll()?;
        update.multiplicities.fill(0.0);
        for (row, length) in tile.iter().enumerate() {
            write_input(update.inputs.row_mut(row), length);
            update.multiplicities[row] = length.clauses as f32;
        }
        update.run()?;
        rows.copy_from_slice(&update.messages.lanes()[..rows.len()]);
    }
    Ok((messages, update.finish(weights, graph.clause_count())))
}
