//! Shows the host what a refocus would show the net, as an example to train on.

use super::graph::{self, ResidualGraph};
use super::{Refocuser, infer};
use crate::kernel::{Clock, Kernel, Stopped};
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

/// A snapshot is taken under the assumptions alone. Above them, this only backtracks.
#[cold]
pub fn take(
    refocuser: &Refocuser,
    kernel: &mut Kernel,
    options: &Values,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    let Kernel { assignment, order, .. } = kernel;
    if assignment.level() > assignment.query().levels() {
        return order.backtrack_to_query(assignment, clock);
    }
    let conflicts = clock.statistics.conflicts;
    let built = graph::build(kernel, options.refocus_max_edges as usize, true, clock)?;
    if let Some(ResidualGraph { graph, variables }) = built {
        let model = (options.refocus == Refocus::Neural).then(|| refocuser.model(options));
        let prediction = match model.and_then(Result::ok) {
            Some(model) => infer(model, &graph, clock).map(Some),
            None => Ok(None),
        };
        if prediction == Err(PredictError::Stopped) {
            return Err(Stopped);
        }
        let numbering = kernel.variables.numbering();
        let totals = kernel.variables.glue_counts();
        let (mut named, mut counts) = (List::new(), List::new());
        for &var in &variables {
            let variable = numbering.user_of_dense(var.positive());
            named.push(variable.unwrap_or(0));
            let total = variable.and_then(|variable| totals.get(&variable).copied());
            counts.push(total.unwrap_or(kernel.variables[var].glue_count));
        }
        clock.show_snapshot(&Snapshot {
            conflicts,
            graph: &graph,
            variables: &named,
            glue_counts: &counts,
            prediction: prediction.unwrap_or_default().as_ref(),
        });
    }
    clock.plan_snapshot();
    Ok(())
}
