//! The net's input and its labels, over the user's variables.

use std::time::Instant;

use super::engine::Engine;
use super::{Error, Solver};
use crate::kernel::{Numbering, Origin, Poller, Stopped, variables};
use crate::memory::List;
use crate::net::{ClauseGraph, PredictError};
use crate::options::Values;
use crate::refocus::features::Describer;
use crate::refocus::{infer, snapshot};
use crate::{Host, Snapshot};

/// The net's logits for a formula.
#[derive(Debug)]
pub struct Prediction {
    numbering: Numbering,
    /// One for each variable in a clause, and a last one that stands for all others.
    logits: List<f32>,
}

impl Prediction {
    /// The logit of a variable. All that are in no clause have the same.
    pub fn logit(&self, variable: i32) -> f32 {
        let lit = self.numbering.internal(variable);
        self.logits[lit.map_or(self.logits.len() - 1, |lit| lit.var().0 as usize)]
    }
}

impl Solver {
    /// Runs the net on the clauses added since the last solve, exactly as they were given.
    /// A host that wants a snapshot after 0 conflicts is shown those clauses.
    pub fn predict(&mut self, host: &mut dyn Host) -> Result<Prediction, Error> {
        self.guarded(|engine, options| {
            predict(engine, options, &mut Poller::new(host, options.poll_interval))
        })?
    }

    /// Each variable that has occurred in a learned clause of glue 2 or less, and in how many.
    pub fn glue_counts(&self) -> impl Iterator<Item = (i32, u32)> + use<> {
        snapshot::glue_counts(&self.engine.kernel).into_iter()
    }

    /// The literals of the model. With no model, those that are fixed, and those of the longest
    /// assignments without a conflict, which leave out removed variables.
    pub fn best_literals(&mut self) -> Vec<i32> {
        let mut variables: Vec<i32> = self.engine.kernel.numbering.seen_variables().collect();
        variables.sort_unstable();
        let literal = |variable: i32| {
            let value = self.value(variable).or_else(|| self.fixed(variable)).or_else(|| {
                let kernel = &self.engine.kernel;
                *kernel
                    .phases
                    .best
                    .values
                    .get(kernel.numbering.internal(variable)?.var().0 as usize)?
            })?;
            Some(if value { variable } else { -variable })
        };
        variables.into_iter().filter_map(literal).collect()
    }
}

fn predict(
    engine: &mut Engine,
    options: &Values,
    poller: &mut Poller,
) -> Result<Prediction, Error> {
    let model = engine.search.refocuser.model(options)?;
    let statistics = &mut engine.kernel.statistics;
    let (started, ticks_before) = (Instant::now(), statistics.ticks);
    let stopped = |Stopped| PredictError::Stopped;
    let mut numbering = Numbering::default();
    engine.queue.clauses().flatten().for_each(|&literal| numbering.announce(literal));
    numbering.sort_announced();
    let count = std::iter::from_fn(|| numbering.admit()).count();
    let mut graph = ClauseGraph::new(count + 1);
    let wants_snapshot = poller.next_snapshot == 0;
    let describer = (model.wants_features() || wants_snapshot)
        .then(|| Describer::new(count + 1, statistics, poller));
    let mut describer = describer.transpose().map_err(stopped)?;
    let mut row = List::new();
    for clause in engine.queue.clauses() {
        if graph.edges() + clause.len() > ClauseGraph::MAX_EDGES {
            return Err(Error::Capacity);
        }
        row.clear();
        row.extend(clause.iter().map(|&literal| numbering.admitted(literal).0));
        graph.add_clause(&row);
        if let Some(describer) = &mut describer {
            describer.add_clause(&row, Origin::GIVEN);
        }
    }
    if let Some(describer) = describer {
        graph.set_features(describer.finish(None, statistics, poller).map_err(stopped)?);
    }
    let prediction = infer(model, &graph, statistics, poller)?;
    statistics.refocus_ticks += statistics.ticks - ticks_before;
    statistics.refocus_edges += graph.edges() as u64;
    statistics.refocus_seconds += started.elapsed().as_secs_f64();
    if wants_snapshot {
        let named = variables(count).map(|var| numbering.external(var.positive()));
        poller.host.snapshot(&Snapshot {
            conflicts: 0,
            graph: &graph,
            variables: &named.chain([0]).collect::<List<_>>(),
            glue_counts: &List::filled(count + 1, 0),
            prediction: Some(&prediction),
        });
    }
    Ok(Prediction { numbering, logits: prediction.logits })
}
