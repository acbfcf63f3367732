//! Logits that need no net, for it to be measured against.

use crate::kernel::{Clock, STEP, Stopped, Var, Variables, ticks_for_words};
use crate::memory::List;
use crate::net::ClauseGraph;

/// Variables in no clause must not swamp the differences between the others.
const LEAST_WEIGHT: f32 = 1e-6;

/// At the paper's temperature of 4, the softmax of such logits is proportional to the weights.
fn logit_of(weight: f32) -> f32 {
    weight.max(LEAST_WEIGHT).ln() / 4.0
}

/// Uniform in [0, 1], as in the paper.
pub fn random(variables: usize, random: &mut fastrand::Rng) -> List<f32> {
    (0..variables).map(|_| random.f32()).collect()
}

/// Each clause gives its variables a weight that halves with every further literal.
pub fn occurrence(graph: &ClauseGraph, clock: &mut Clock) -> Result<List<f32>, Stopped> {
    let mut weights = clock.table::<Var, f32>(graph.variables(), 0.0)?.into_list();
    for clause in graph.clauses() {
        let weight = 0.5_f32.powi(clause.len().min(100) as i32);
        clause.iter().for_each(|&literal| weights[literal as usize / 2] += weight);
        clock.spend(ticks_for_words(2 * clause.len()))?;
    }
    for part in weights.chunks_mut(STEP) {
        part.iter_mut().for_each(|weight| *weight = logit_of(*weight));
        clock.spend(part.len() / STEP * STEP)?;
    }
    Ok(weights)
}

/// By the glue clauses learned so far.
pub fn glue(advised: &[Var], variables: &Variables) -> List<f32> {
    advised.iter().map(|&var| logit_of(1.0 + variables[var].glue_count as f32)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_occurrence_weighs_half_for_each_further_literal() {
        let mut graph = ClauseGraph::new(4);
        graph.add_clause(&[0, 3]);
        graph.add_clause(&[1, 4, 2]);
        graph.add_clause(&[0, 5]);
        let logits = Clock::unstoppable(&mut Default::default(), |clock| occurrence(&graph, clock));
        assert_eq!(logits[..], [0.625, 0.375, 0.375, 0.0].map(logit_of));
    }
}
