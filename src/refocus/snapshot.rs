//! Shows the host what a refocus would show the net, as an example to train on.

use std::collections::BTreeMap;

use super::graph::{self, ResidualGraph};
use super::{Refocuser, infer};
use crate::kernel::{Kernel, Poller, Stopped, variables};
use crate::memory::List;
use crate::net::{ClauseGraph, PredictError, Prediction};
use crate::options::{Refocus, Values};

/// The net's input at one moment.
#[derive(Debug)]
pub struct Snapshot<'a> {
    /// The conflicts so far, which are 0 for clauses as they were given.
    pub conflicts: u64,
    /// It has features.
    pub graph: &'a ClauseGraph,
    /// The user's variable for each of the graph's, or 0 for none.
    pub variables: &'a [i32],
    /// For each, the glue clauses that have held it so far.
    pub glue_counts: &'a [u32],
    /// What the model says, if the solver is set to ask it.
    pub prediction: Option<&'a Prediction>,
}

#[inline]
pub fn is_due(kernel: &Kernel, poller: &Poller) -> bool {
    kernel.statistics.conflicts >= poller.next_snapshot
}

/// A snapshot is taken under the assumptions alone. Above them, this only backtracks.
#[cold]
pub fn take(
    refocuser: &Refocuser,
    kernel: &mut Kernel,
    options: &Values,
    poller: &mut Poller,
) -> Result<(), Stopped> {
    if kernel.trail.level() > kernel.query.levels() {
        return kernel.backtrack_polling(kernel.query.levels(), poller);
    }
    let conflicts = kernel.statistics.conflicts;
    let built = graph::build(kernel, options.refocus_max_edges as usize, true, poller)?;
    if let Some(ResidualGraph { graph, variables }) = built {
        let model = (options.refocus == Refocus::Neural).then(|| refocuser.model(options));
        let prediction = match model.and_then(Result::ok) {
            Some(model) => infer(model, &graph, &mut kernel.statistics, poller).map(Some),
            None => Ok(None),
        };
        if prediction == Err(PredictError::Stopped) {
            return Err(Stopped);
        }
        let variables: List<i32> =
            variables.iter().map(|var| kernel.numbering.external(var.positive())).collect();
        let counts = glue_counts(kernel);
        let counts: List<u32> = variables.iter().map(|it| *counts.get(it).unwrap_or(&0)).collect();
        poller.host.snapshot(&Snapshot {
            conflicts,
            graph: &graph,
            variables: &variables,
            glue_counts: &counts,
            prediction: prediction.unwrap_or_default().as_ref(),
        });
    }
    poller.next_snapshot = poller.host.next_snapshot(conflicts + 1).max(conflicts + 1);
    Ok(())
}

/// Each of the user's variables that has occurred in a glue clause, and in how many.
pub fn glue_counts(kernel: &Kernel) -> BTreeMap<i32, u32> {
    let present = variables(kernel.variables())
        .map(|var| (kernel.numbering.external(var.positive()), kernel.traits[var].glue_count));
    let all = present.chain(kernel.retired_glue_counts.iter().copied());
    let mut counts = BTreeMap::new();
    for (variable, count) in all.filter(|&(_, count)| count > 0) {
        let total: &mut u32 = counts.entry(variable).or_default();
        *total = total.saturating_add(count);
    }
    counts
}
