//! Refocusing the search on the variables that are likely to occur in glue clauses (Han,
//! "Enhancing SAT solvers with glue variable predictions", arXiv 2007.02559).

mod baselines;
mod features;
pub mod graph;
mod guard;
mod replacing;
mod schedule;
pub mod snapshot;
mod weighing;

use std::cell::OnceCell;
use std::sync::Arc;
use std::time::Instant;

use graph::ResidualGraph;

use crate::Statistics;
use crate::kernel::{Assignment, Clock, Hardness, Kernel, Lit, Order, Stopped, Variables};
use crate::net::{ClauseGraph, Embedded, Model, ModelError, PredictError, Prediction};
use crate::options::{Advice, Preset, Refocus, Values};

/// The highest glue of a glue clause.
const MAX_GLUE: u32 = 2;
/// What building the graph and applying the advice cost, besides the logits.
const OVERHEAD_TICKS_AN_EDGE: u64 = 1;
/// Under a budget, no refocus comes before it has grown to this. That spares short runs the
/// loading of the net, which costs time but no ticks.
const MIN_ALLOWANCE: u64 = 100_000;

/// The schedule of refocuses, and what they draw on.
#[derive(Debug, Clone, Default)]
pub struct Refocuser {
    /// The user's model, or else the embedded one serves.
    pub model: Option<Arc<Model>>,
    /// Whether the user has set the interval or the budget.
    pub is_schedule_chosen: bool,
    /// The embedded ones, each loaded at its first use.
    embedded: [OnceCell<Arc<Model>>; 2],
    schedule: schedule::Schedule,
    /// It comes with the first weights.
    guard: Option<guard::Guard>,
    /// Whether there has been more than one query.
    is_incremental: bool,
}

impl Refocuser {
    /// Weights last from one solve to the next, for as long as the options ask for them.
    #[inline]
    pub fn start_solve(&mut self, order: &mut Order, is_first_query: bool, options: &Values) {
        self.schedule.start_solve(options);
        self.is_incremental |= !is_first_query;
        if self.is_off(options) || options.advice != Advice::Weights {
            self.guard = None;
        }
        if self.guard.is_none() || !options.guard {
            order.weights_mut().heed(self.guard.is_some());
        }
    }

    /// The embedded model and occurrences harm a series of queries and a search that is not shallow.
    /// So they advise those only if the user has asked for that.
    #[inline]
    fn is_cautious(&self, options: &Values) -> bool {
        let is_built_in = match options.refocus {
            Refocus::Neural => self.model.is_none(),
            Refocus::Off => options.occurrence_weights && options.advice == Advice::Weights,
            Refocus::Random | Refocus::Occurrence | Refocus::Glue => false,
        };
        is_built_in && options.preset == Preset::Default && !self.is_schedule_chosen
    }

    #[inline]
    fn is_off(&self, options: &Values) -> bool {
        if self.is_cautious(options) {
            self.is_incremental
        } else {
            options.refocus == Refocus::Off
        }
    }

    #[inline]
    pub fn is_guard_due(&self, conflicts: u64, options: &Values) -> bool {
        self.guard.as_ref().is_some_and(|it| options.guard && it.is_due(conflicts))
    }

    pub fn guard(
        &mut self,
        assignment: &mut Assignment,
        order: &mut Order,
        options: &Values,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let heeds = self.guard.as_mut().is_some_and(|it| it.step(clock.statistics, options));
        if heeds == order.weights().is_heeded() {
            return Ok(());
        }
        order.weights_mut().heed(heeds);
        // Decisions that were made the other way would blur the comparison.
        order.backtrack_to_query(assignment, clock)
    }

    /// `glue_rise` gives the fast glue average over the slow one.
    #[inline]
    pub fn is_due(
        &mut self,
        hardness: &Hardness,
        statistics: &Statistics,
        options: &Values,
        glue_rise: impl Fn() -> f64,
    ) -> bool {
        // Advice on one tiny call of many would be of no use to the others.
        !self.is_off(options)
            && (options.refocus_budget == 0.0 || hardness.is_hard(statistics, options))
            && self.schedule.is_due(statistics.conflicts, options, glue_rise)
    }

    pub fn model(&self, options: &Values) -> Result<&Model, ModelError> {
        let which = embedded_for(options);
        let embedded = &self.embedded[which as usize];
        if let Some(model) = self.model.as_ref().or(embedded.get()) {
            return Ok(model);
        }
        Model::load_embedded(which).map(|model| &**embedded.get_or_init(|| Arc::new(model)))
    }

    /// Refocuses, or puts that off until the search and the budget allow it.
    pub fn run(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        random: &mut fastrand::Rng,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let is_welcome = !self.is_cautious(options) || clock.statistics.shallowness() > 0.0;
        let edges = is_welcome.then(|| self.affordable_edges(kernel, clock.statistics, options));
        let Some(max_edges) = edges.flatten() else {
            self.schedule.postpone(clock.statistics.conflicts, options);
            return Ok(());
        };
        let Kernel { assignment, order, .. } = kernel;
        // Weights outlast the decisions, so the graph must not depend on them.
        if options.advice == Advice::Weights && assignment.level() > assignment.query().levels() {
            return order.backtrack_to_query(assignment, clock);
        }
        self.schedule.advance(clock.statistics.conflicts);
        let (started, ticks_before) = (Instant::now(), clock.ticks());
        let edges = self.refocus(kernel, options, max_edges, random, clock);
        let statistics = &mut *clock.statistics;
        // A user who has turned refocusing off expects its statistics to stay at 0.
        if options.refocus == Refocus::Off {
            statistics.weighing_ticks += statistics.ticks - ticks_before;
            return edges.map(drop);
        }
        statistics.refocus_seconds += started.elapsed().as_secs_f64();
        statistics.refocus_ticks += statistics.ticks - ticks_before;
        match edges? {
            Some(edges) => {
                statistics.refocuses += 1;
                statistics.refocus_edges += edges as u64;
            }
            None => statistics.refocuses_skipped += 1,
        }
        Ok(())
    }

    /// The edges that the cap and the budget allow, unless the budget misses the original clauses.
    fn affordable_edges(
        &self,
        Kernel { assignment, clauses, .. }: &Kernel,
        statistics: &Statistics,
        options: &Values,
    ) -> Option<usize> {
        let cap = options.refocus_max_edges as usize;
        if options.refocus_budget == 0.0 {
            return Some(cap);
        }
        let earned = (statistics.ticks as f64 * options.refocus_budget) as u64;
        let allowance = earned.saturating_sub(statistics.refocus_ticks + statistics.weighing_ticks);
        let edges = clauses.irredundant_edges().max(1);
        let mut cost = OVERHEAD_TICKS_AN_EDGE * edges as u64;
        if allowance < cost.max(MIN_ALLOWANCE) {
            return None;
        }
        if options.refocus == Refocus::Neural
            && let Ok(model) = self.model(options)
        {
            let variables = assignment.variables() - assignment.end_of(0);
            cost += model.ticks(variables, edges / 2, edges);
        }
        let multiple = allowance as f64 / cost as f64;
        (multiple >= 1.0).then(|| cap.min((multiple * edges as f64) as usize))
    }

    /// Returns the edges of the graph, if there was advice to follow.
    fn refocus(
        &mut self,
        kernel: &mut Kernel,
        options: &Values,
        max_edges: usize,
        random: &mut fastrand::Rng,
        clock: &mut Clock,
    ) -> Result<Option<usize>, Stopped> {
        let with_features = options.refocus == Refocus::Neural
            && self.model(options).is_ok_and(Model::wants_features);
        let Some(ResidualGraph { graph, variables }) =
            graph::build(kernel, max_edges, with_features, clock)?
        else {
            return Ok(None);
        };
        let of_logits = |logits| Prediction { logits, ..Prediction::default() };
        let prediction = match options.refocus {
            Refocus::Random => of_logits(baselines::random(variables.len(), random)),
            Refocus::Occurrence | Refocus::Off => of_logits(baselines::occurrence(&graph, clock)?),
            Refocus::Glue => of_logits(baselines::glue(&variables, &kernel.variables)),
            Refocus::Neural => {
                let Ok(model) = self.model(options) else { return Ok(None) };
                match infer(model, &graph, clock) {
                    Ok(prediction) => prediction,
                    Err(PredictError::Stopped) => return Err(Stopped),
                    Err(_) => return Ok(None),
                }
            }
        };
        if options.advice == Advice::Scores {
            replacing::replace(&mut kernel.order, options, &variables, &prediction.logits, clock)?;
            return Ok(Some(graph.edges()));
        }
        weighing::weigh(
            &mut kernel.variables,
            &mut kernel.order,
            options,
            &variables,
            &prediction,
            clock,
        )?;
        if self.guard.is_none() {
            self.guard = Some(guard::Guard::default());
            kernel.order.weights_mut().heed(true);
        }
        Ok(Some(graph.edges()))
    }
}

/// The model that serves unless the user has loaded one.
pub fn embedded_for(options: &Values) -> Embedded {
    if options.preset == Preset::Paper { Embedded::Paper } else { Embedded::Default }
}

/// Counts a learned clause for its variables, if it is a glue clause.
#[inline]
pub fn count_glue(variables: &mut Variables, clause: &[Lit], glue: u32) {
    if glue <= MAX_GLUE {
        for lit in clause {
            let count = &mut variables[lit.var()].glue_count;
            *count = count.saturating_add(1);
        }
    }
}

/// Runs the net, counting its ticks and polling the host.
pub fn infer(
    model: &Model,
    graph: &ClauseGraph,
    clock: &mut Clock,
) -> Result<Prediction, PredictError> {
    clock.statistics.ticks += model.ticks(graph.variables(), graph.clause_count(), graph.edges());
    model.predict(graph, &mut || clock.ask().is_err())
}
