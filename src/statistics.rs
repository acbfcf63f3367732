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
    ("refocuses", |all| all.refocuses as f64),
    ("refocuses_skipped", |all| all.refocuses_skipped as f64),
    ("refocus_seconds", |all| all.refocus_seconds),
    ("refocus_edges", |all| all.refocus_edges as f64),
    ("refocus_ticks", |all| all.refocus_ticks as f64),
];

impl Statistics {
    /// Every statistic with its public name, derived ones such as `glr` included.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, f64)> {
        READINGS.iter().map(|&(name, read)| (name, read(self)))
    }

    /// The statistic of this name.
    pub fn get(&self, name: &str) -> Option<f64> {
        READINGS.iter().find(|reading| reading.0 == name).map(|(_, read)| read(self))
    }
}
