//! The net's input and its labels, over the user's variables.

use std::collections::BTreeMap;
use std::time::Instant;

use super::engine::Engine;
use super::{Error, Solver};
use crate::Host;
use crate::kernel::{Numbering, Poller, variables};
use crate::memory::List;
use crate::net::ClauseGraph;
use crate::refocus::infer;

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
    pub fn predict(&mut self, host: &mut dyn Host) -> Result<Prediction, Error> {
        self.guarded(|engine, options| {
            predict(engine, &mut Poller::new(host, options.poll_interval))
        })?
    }

    /// Each variable that has occurred in a learned clause of glue 2 or less, and in how many.
    pub fn glue_counts(&self) -> impl Iterator<Item = (i32, u32)> + use<> {
        let kernel = &self.engine.kernel;
        let present = variables(kernel.variables())
            .map(|var| (kernel.numbering.external(var.positive()), kernel.traits[var].glue_count));
        let mut counts = BTreeMap::new();
        for (variable, count) in present.chain(kernel.retired_glue_counts.iter().copied()) {
            let total: &mut u32 = counts.entry(variable).or_default();
            *total = total.saturating_add(count);
        }
        counts.into_iter().filter(|&(_, count)| count > 0)
    }
}

fn predict(engine: &mut Engine, poller: &mut Poller) -> Result<Prediction, Error> {
    let model = engine.search.refocuser.model()?;
    let started = Instant::now();
    let mut numbering = Numbering::default();
    engine.queue.clauses().flatten().for_each(|&literal| numbering.announce(literal));
    numbering.sort_announced();
    let mut graph = ClauseGraph::new(std::iter::from_fn(|| numbering.admit()).count() + 1);
    let mut row = List::new();
    for clause in engine.queue.clauses() {
        if graph.edges() + clause.len() > ClauseGraph::MAX_EDGES {
            return Err(Error::Capacity);
        }
        row.clear();
        row.extend(clause.iter().map(|&literal| numbering.admitted(literal).0));
        graph.add_clause(&row);
    }
    let statistics = &mut engine.kernel.statistics;
    let ticks_before = statistics.ticks;
    let logits = infer(model, &graph, statistics, poller)?;
    statistics.refocus_ticks += statistics.ticks - ticks_before;
    statistics.refocus_edges += graph.edges() as u64;
    statistics.refocus_seconds += started.elapsed().as_secs_f64();
    Ok(Prediction { numbering, logits })
}
