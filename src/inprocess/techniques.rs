//! The table of techniques, in the order in which a round runs them.

use super::schedule::Round;
use super::{
    congruence, counting, decompose, eliminate, factor, forward, parity, substitute, sweep, vivify,
};
use crate::kernel::{Clock, Kernel, Stopped, Tiers};
use crate::options::Values;

/// What techniques remember from one round to the next.
#[derive(Debug, Clone, Default)]
pub struct Memory {
    elimination: eliminate::Elimination,
    sweeping: sweep::Sweeping,
}

/// What a technique may draw on, besides the kernel and the clock.
pub struct Context<'a> {
    pub round: Round,
    pub options: &'a Values,
    pub tiers: &'a Tiers,
    pub random: &'a mut fastrand::Rng,
    pub memory: &'a mut Memory,
    /// The ticks that the running technique has won by what it found, which it need not pay back.
    pub winnings: u64,
}

/// How long a technique may run.
pub enum Budget {
    /// To its end. It runs on a refuted formula too.
    Unlimited,
    Earned {
        /// The option that gives its share of the ticks of search. 0 turns it off.
        effort: fn(&Values) -> f64,
        /// Further ticks, for each literal of the clauses that are new.
        grant: u64,
    },
    /// As `Earned`, for a technique that is of no use in small parts. It saves up for ever longer
    /// runs, and has its grant only on a crowded formula.
    Saved {
        effort: fn(&Values) -> f64,
        grant: u64,
        /// Roughly the ticks, for each literal of the formula, of looking for what is not there.
        price: u64,
    },
}

/// One row of the table.
pub struct Technique {
    pub name: &'static str,
    pub is_due: fn(&Round) -> bool,
    pub budget: Budget,
    /// Starts at the root. Returns whether it found enough to be worth its ticks.
    pub run: fn(&mut Kernel, &mut Context, &mut Clock) -> Result<bool, Stopped>,
}

/// Those up to `compact` remove variables, and may leave the formula disconnected. The last
/// tries decisions out.
pub const TECHNIQUES: [Technique; 10] = [
    Technique {
        name: "counting",
        is_due: |round| round.is_crowded,
        budget: Budget::Saved { effort: |options| options.counting_effort, grant: 8, price: 2 },
        run: |kernel, context, clock| counting::count(kernel, context, clock),
    },
    Technique {
        name: "parity",
        is_due: |round| round.seeks_structure,
        budget: Budget::Saved { effort: |options| options.parity_effort, grant: 4, price: 2 },
        run: |kernel, context, clock| parity::reason(kernel, context, clock),
    },
    Technique {
        name: "congruence",
        is_due: |_| true,
        budget: Budget::Earned { effort: |options| options.congruence_effort, grant: 10 },
        run: |kernel, context, clock| {
            congruence::close_congruences(
                &mut kernel.clauses,
                &mut kernel.assignment,
                context,
                clock,
            )
        },
    },
    Technique {
        name: "substitute",
        is_due: |round| !round.is_idle,
        budget: Budget::Unlimited,
        run: substitute_equivalents,
    },
    Technique {
        name: "subsume",
        is_due: |round| round.is_rewritten || round.eliminates,
        budget: Budget::Earned { effort: |options| options.subsume_effort, grant: 20 },
        run: |kernel, _, clock| {
            kernel.disconnect(clock)?;
            forward::subsume_forward(&mut kernel.clauses, &mut kernel.assignment, clock)
        },
    },
    Technique {
        name: "sweep",
        is_due: |round| round.is_thorough,
        budget: Budget::Earned { effort: |options| options.sweep_effort, grant: 0 },
        run: |kernel, context, clock| {
            context.memory.sweeping.run(kernel, context.random, &mut context.winnings, clock)
        },
    },
    Technique {
        name: "factor",
        is_due: |round| round.seeks_structure && round.eliminates,
        budget: Budget::Saved { effort: |options| options.factor_effort, grant: 20, price: 6 },
        run: |kernel, context, clock| factor::factor(kernel, context, clock),
    },
    Technique {
        name: "eliminate",
        is_due: |round| round.eliminates,
        budget: Budget::Earned { effort: |options| options.eliminate_effort, grant: 100 },
        run: |kernel, context, clock| {
            context.memory.elimination.run(kernel, context.options, context.round.deepens, clock)
        },
    },
    Technique { name: "compact", is_due: |_| true, budget: Budget::Unlimited, run: compact },
    Technique {
        name: "vivify",
        is_due: |round| round.is_thorough,
        budget: Budget::Earned { effort: |options| options.vivify_effort, grant: 0 },
        run: |Kernel { clauses, assignment, .. }, context, clock| {
            vivify::vivify(clauses, assignment, context.options, context.tiers, clock)
        },
    },
];

/// Each technique's share of the ticks of search, by its row.
#[derive(Debug, Clone, Copy, Default)]
pub struct Efforts(pub [f64; TECHNIQUES.len()]);

impl Efforts {
    #[inline]
    pub fn of(options: &Values) -> Self {
        Self(TECHNIQUES.each_ref().map(|technique| match technique.budget {
            Budget::Unlimited => 0.0,
            Budget::Earned { effort, .. } | Budget::Saved { effort, .. } => effort(options),
        }))
    }
}

fn substitute_equivalents(
    kernel: &mut Kernel,
    context: &mut Context,
    clock: &mut Clock,
) -> Result<bool, Stopped> {
    let Kernel { variables, assignment, clauses, .. } = kernel;
    if context.options.substitute && !clauses.is_refuted() {
        let mut classes = decompose::decompose(variables, clauses, assignment, clock)?;
        context.round.is_rewritten = classes.merges() > 0;
        substitute::substitute(kernel, &mut classes, clock)?;
    }
    Ok(true)
}

/// Connects the formula again, without the variables that have gone.
fn compact(kernel: &mut Kernel, context: &mut Context, clock: &mut Clock) -> Result<bool, Stopped> {
    if context.round.eliminates {
        kernel.variables.all_traits_mut().for_each(|traits| traits.assumed = false);
    }
    kernel.reconnect(clock)?;
    kernel.clauses.prune_originals(kernel.variables.numbering(), clock)?;
    if context.round.is_thorough {
        kernel.clauses.propagate_units(&mut kernel.assignment, clock)?;
    }
    Ok(true)
}
