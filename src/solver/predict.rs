//! The net's input and its labels, over the user's variables.

use std::time::Instant;

use super::engine::Engine;
use super::{Error, Solver};
use crate::kernel::{Clock, Numbering, Origin, Stopped, Var};
use crate::memory::List;
use crate::net::{ClauseGraph, PredictError};
use crate::options::Values;
use crate::refocus::graph::Builder;
use crate::refocus::infer;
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
        let lit = self.numbering.dense_of_user(variable);
        self.logits[lit.map_or(self.logits.len() - 1, |lit| lit.var().0 as usize)]
    }
}

impl Solver {
    /// Runs the net on the clauses added since the last solve, exactly as they were given.
    /// A host that wants a snapshot after 0 conflicts is shown those clauses.
    pub fn predict(&mut self, host: &mut dyn Host) -> Result<Prediction, Error> {
        self.clocked(host, |engine, options, clock| predict(engine, options, clock))?
    }

    /// Each variable that has occurred in a learned clause of glue 2 or less, and in how many.
    pub fn glue_counts(&self) -> impl Iterator<Item = (i32, u32)> + use<> {
        self.engine.kernel.variables.glue_counts().into_iter()
    }

    /// The literals of the model. With no model, those that are fixed, and those of the longest
    /// assignments without a conflict, which leave out removed variables.
    pub fn best_literals(&mut self) -> Vec<i32> {
        let mut variables: Vec<i32> =
            self.engine.kernel.variables.numbering().user_variables().collect();
        variables.sort_unstable();
        let literal = |variable: i32| {
            let value = self.value(variable).or_else(|| self.fixed(variable)).or_else(|| {
                let kernel = &self.engine.kernel;
                kernel
                    .order
                    .phases()
                    .best(kernel.variables.numbering().dense_of_user(variable)?.var())
            })?;
            Some(if value { variable } else { -variable })
        };
        variables.into_iter().filter_map(literal).collect()
    }
}

fn predict(engine: &Engine, options: &Values, clock: &mut Clock) -> Result<Prediction, Error> {
    let model = engine.search.refocuser.model(options)?;
    let (started, ticks_before) = (Instant::now(), clock.ticks());
    let stopped = |Stopped| PredictError::Stopped;
    engine.written_variables()?;
    let (names, largest) = (engine.kernel.variables.numbering(), engine.variables());
    let given = |&lit: &_| names.written(lit, largest);
    // After a stop, clauses that return may wait with a variable that the solver has added.
    let clauses = || engine.queue.clauses().filter(|it| it.iter().all(|lit| given(lit).is_some()));
    let numbering = Numbering::of(clauses().flatten().filter_map(given));
    let (count, wants_snapshot) = (numbering.admitted_count(), clock.wants_snapshot(0));
    let with_features = model.wants_features() || wants_snapshot;
    let mut builder =
        Builder::new(count + 1, ClauseGraph::MAX_EDGES, with_features, clock).map_err(stopped)?;
    let node =
        |lit| given(lit).and_then(|it| numbering.dense_of_user(it)).expect("it is numbered").0;
    for clause in clauses() {
        if builder.add(clause.iter().map(node), Origin::GIVEN).is_break() {
            return Err(Error::Capacity);
        }
    }
    let graph = builder.finish(None, clock).map_err(stopped)?;
    let prediction = infer(model, &graph, clock)?;
    let statistics = &mut *clock.statistics;
    statistics.refocus_ticks += statistics.ticks - ticks_before;
    statistics.refocus_edges += graph.edges() as u64;
    statistics.refocus_seconds += started.elapsed().as_secs_f64();
    if wants_snapshot {
        let named = Var::all(count).filter_map(|var| numbering.user_of_dense(var.positive()));
        clock.show_snapshot(&Snapshot {
            conflicts: 0,
            graph: &graph,
            variables: &named.chain([0]).collect::<List<_>>(),
            glue_counts: &List::filled(count + 1, 0),
            prediction: Some(&prediction),
        });
    }
    Ok(Prediction { numbering, logits: prediction.logits })
}
