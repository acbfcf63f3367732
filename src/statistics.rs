//! What a solver has done over its life.

/// Counters over the life of a solver.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Calls of `solve`.
    pub solves: u64,
    /// Conflicts met in search.
    pub conflicts: u64,
    /// Decisions, not counting assumptions.
    pub decisions: u64,
    /// Literals whose consequences were followed.
    pub propagations: u64,
    /// All work, inference included, roughly in cache lines touched.
    pub ticks: u64,
    /// The part of `ticks` that went into propagation during search.
    pub search_ticks: u64,
    /// Restarts.
    pub restarts: u64,
    /// Clauses learned from conflicts.
    pub learned: u64,
    /// The glues of those clauses, summed.
    pub total_glue: u64,
    /// Their lengths, summed.
    pub learned_literals: u64,
    /// Rounds of dropping learned clauses.
    pub reductions: u64,
    /// Resets of the saved phases.
    pub rephases: u64,
    /// Values that local search flipped.
    pub flips: u64,
    /// Changes between focused and stable mode.
    pub mode_switches: u64,
    /// Variables that the user has brought in.
    pub variables_added: u64,
    /// Rounds of simplification.
    pub simplifications: u64,
    /// The part of `ticks` that went into simplification.
    pub simplify_ticks: u64,
    /// Variables removed by resolution.
    pub eliminated: u64,
    /// How many of those were defined by a gate.
    pub eliminated_gates: u64,
    /// Variables replaced by an equivalent literal.
    pub substituted: u64,
    /// Removed variables that came back.
    pub restored: u64,
    /// Clauses dropped since another one subsumes them.
    pub subsumed: u64,
    /// Clauses that lost a literal by self-subsuming resolution.
    pub strengthened: u64,
    /// Clauses that conflict analysis shortened on the fly.
    pub on_the_fly: u64,
    /// Clauses that vivification shortened or dropped.
    pub vivified: u64,
    /// Equivalences and units that congruence closure found.
    pub congruent: u64,
    /// Equivalences and units that sweeping found.
    pub swept: u64,
    /// Always 0. It stays for programs that read it.
    pub backbones: u64,
    /// Always 0. It stays for programs that read it.
    pub failed_literals: u64,
    /// Always 0. It stays for programs that read it.
    pub transitive: u64,
    /// Units, equivalences and refutations from sums of XOR constraints.
    pub parities: u64,
    /// Clauses that follow because some pigeons have too few holes.
    pub counted: u64,
    /// Variables that the solver has added, to make the formula smaller.
    pub factored: u64,
    /// Solves that a lucky assignment answered.
    pub lucky: u64,
    /// Solves that mending the last model answered.
    pub mended: u64,
    /// Batches of new variables that were taken for frames of an unrolling.
    pub frames: u64,
    /// Literals that a propagator implied, and that were not true already.
    pub external_propagations: u64,
    /// Reasons that it was asked for.
    pub external_reasons: u64,
    /// The other clauses that it gave.
    pub external_clauses: u64,
    /// Models that it rejected.
    pub rejected_models: u64,
    /// Refocuses that were applied.
    pub refocuses: u64,
    /// Refocuses given up: too many edges, too little memory, or logits that were not finite.
    pub refocuses_skipped: u64,
    /// Time spent refocusing.
    pub refocus_seconds: f64,
    /// The edges of every graph that a refocus was computed from, summed.
    pub refocus_edges: u64,
    /// The part of `ticks` that went into refocusing.
    pub refocus_ticks: u64,
    /// The part that went into the weights of the option `occurrence_weights`.
    pub weighing_ticks: u64,
    /// Comparisons of the search with and without the weights.
    pub guard_trials: u64,
    /// Those after which the guard set the weights aside.
    pub guard_objections: u64,
    /// Clauses taken in from workers or from the host.
    pub imported: u64,
    /// Workers that have been made. No other statistic counts their work, unless its name says so.
    pub workers: u64,
    /// Solves that workers joined.
    pub parallel_solves: u64,
    /// Those in which a worker was first to find the answer.
    pub worker_answers: u64,
    /// The conflicts of all workers.
    pub worker_conflicts: u64,
    /// The ticks of all workers.
    pub worker_ticks: u64,
    /// The ticks by which the last worker outlasted the search, summed over the solves.
    pub overhang_ticks: u64,
    /// Time spent waiting for workers.
    pub waiting_seconds: f64,
}

type Reading = fn(&Statistics) -> f64;

fn ratio(dividend: u64, divisor: u64) -> f64 {
    if divisor == 0 { 0.0 } else { dividend as f64 / divisor as f64 }
}

const READINGS: &[(&str, Reading)] = &[
    ("solves", |all| all.solves as f64),
    ("conflicts", |all| all.conflicts as f64),
    ("decisions", |all| all.decisions as f64),
    ("propagations", |all| all.propagations as f64),
    ("ticks", |all| all.ticks as f64),
    ("search_ticks", |all| all.search_ticks as f64),
    ("restarts", |all| all.restarts as f64),
    ("glr", |all| ratio(all.conflicts, all.decisions)),
    ("average_glue", |all| ratio(all.total_glue, all.learned)),
    ("average_length", |all| ratio(all.learned_literals, all.learned)),
    ("reductions", |all| all.reductions as f64),
    ("rephases", |all| all.rephases as f64),
    ("flips", |all| all.flips as f64),
    ("mode_switches", |all| all.mode_switches as f64),
    ("variables_added", |all| all.variables_added as f64),
    ("simplifications", |all| all.simplifications as f64),
    ("simplify_ticks", |all| all.simplify_ticks as f64),
    ("eliminated", |all| all.eliminated as f64),
    ("eliminated_gates", |all| all.eliminated_gates as f64),
    ("substituted", |all| all.substituted as f64),
    ("restored", |all| all.restored as f64),
    ("subsumed", |all| all.subsumed as f64),
    ("strengthened", |all| all.strengthened as f64),
    ("on_the_fly", |all| all.on_the_fly as f64),
    ("vivified", |all| all.vivified as f64),
    ("congruent", |all| all.congruent as f64),
    ("swept", |all| all.swept as f64),
    ("backbones", |all| all.backbones as f64),
    ("failed_literals", |all| all.failed_literals as f64),
    ("transitive", |all| all.transitive as f64),
    ("parities", |all| all.parities as f64),
    ("counted", |all| all.counted as f64),
    ("factored", |all| all.factored as f64),
    ("lucky", |all| all.lucky as f64),
    ("mended", |all| all.mended as f64),
    ("frames", |all| all.frames as f64),
    ("external_propagations", |all| all.external_propagations as f64),
    ("external_reasons", |all| all.external_reasons as f64),
    ("external_clauses", |all| all.external_clauses as f64),
    ("rejected_models", |all| all.rejected_models as f64),
    ("refocuses", |all| all.refocuses as f64),
    ("refocuses_skipped", |all| all.refocuses_skipped as f64),
    ("refocus_seconds", |all| all.refocus_seconds),
    ("refocus_edges", |all| all.refocus_edges as f64),
    ("refocus_ticks", |all| all.refocus_ticks as f64),
    ("weighing_ticks", |all| all.weighing_ticks as f64),
    ("guard_trials", |all| all.guard_trials as f64),
    ("guard_objections", |all| all.guard_objections as f64),
    ("imported", |all| all.imported as f64),
    ("workers", |all| all.workers as f64),
    ("parallel_solves", |all| all.parallel_solves as f64),
    ("worker_answers", |all| all.worker_answers as f64),
    ("worker_conflicts", |all| all.worker_conflicts as f64),
    ("worker_ticks", |all| all.worker_ticks as f64),
    ("critical_ticks", |all| (all.ticks + all.overhang_ticks) as f64),
    ("waiting_seconds", |all| all.waiting_seconds),
];

impl Statistics {
    /// How far the conflicts a decision lie above one half. Above 0 the search is shallow: most
    /// decisions lead straight to a conflict.
    pub(crate) fn shallowness(&self) -> f64 {
        self.conflicts as f64 / self.decisions.max(1) as f64 - 0.5
    }

    /// Every statistic with its public name, derived ones such as `glr` included.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, f64)> {
        READINGS.iter().map(|&(name, read)| (name, read(self)))
    }

    /// The statistic of this name.
    pub fn get(&self, name: &str) -> Option<f64> {
        READINGS.iter().find(|reading| reading.0 == name).map(|(_, read)| read(self))
    }
}
