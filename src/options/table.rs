//! The one table of options, which feeds the C calls, the environment, the command line, the docs
//! and the tester.

use super::value::{Domain, OptionValue, choices};

/// One row of the table of options.
#[derive(Debug)]
pub struct Spec {
    /// The name, as calls and the command line give it.
    pub name: &'static str,
    /// What it does, in a sentence or two.
    pub help: &'static str,
    /// The values that it takes.
    pub domain: Domain,
    /// Sets the value, if the text is one within the domain.
    pub(super) parse: fn(&mut Values, &str) -> Option<()>,
    pub(super) show: fn(&Values) -> String,
    pub(super) copy: fn(&mut Values, &Values),
}

choices! {
    /// A named set of defaults.
    Preset { Default = "default", Paper = "paper" }
    /// Where a refocus takes its logits from.
    Refocus {
        Neural = "neural",
        Off = "off",
        Random = "random",
        Occurrence = "occurrence",
        Glue = "glue"
    }
    /// What a refocus does with its logits.
    Advice { Weights = "weights", Scores = "scores" }
    /// Which modes the search uses.
    Modes { Both = "both", Focused = "focused", Stable = "stable" }
}

macro_rules! options {
    ($($(#[doc = $help:literal])+ $name:ident: $type:ty = $default:expr, $domain:expr;)+) => {
        /// The value of every option but `model`.
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub struct Values {
            $($(#[doc = $help])+ pub $name: $type,)+
        }

        impl Values {
            pub(super) const DEFAULT: Self = Self { $($name: $default,)+ };
        }

        pub(super) const TABLE: &[Spec] = &[$(Spec {
            name: stringify!($name),
            help: concat!($($help),+).trim_ascii(),
            domain: $domain,
            parse: |values, text| <$type>::read($domain, text).map(|value| values.$name = value),
            show: |values| values.$name.show(),
            copy: |values, from| values.$name = from.$name,
        },)+];
    };
}

const fn whole(min: i128, max: i128) -> Domain {
    Domain::Whole { min, max }
}

const fn real(min: f64, max: f64) -> Domain {
    Domain::Real { min, max }
}

const MANY: i128 = 1 << 40;
const FLAG: Domain = Domain::Flag;
const DEFAULT_REFOCUS: Refocus = if cfg!(feature = "net") { Refocus::Neural } else { Refocus::Off };

options! {
    /// A set of defaults. It leaves alone what you have set.
    preset: Preset = Preset::Default, Preset::DOMAIN;
    /// Seeds every random choice.
    seed: u64 = 0, whole(0, u64::MAX as i128);
    /// The conflicts that each solve may take, or -1 for no limit.
    conflicts: i64 = -1, whole(-1, i64::MAX as i128);
    /// The decisions that each solve may take, or -1 for no limit. Assumptions do not count.
    decisions: i64 = -1, whole(-1, i64::MAX as i128);
    /// The ticks that each solve may take, or -1 for no limit. It is checked between steps of search.
    ticks: i64 = -1, whole(-1, i64::MAX as i128);
    /// Simplify the formula between stretches of search.
    inprocess: bool = true, FLAG;
    /// Verify each derived clause, model and set of failed assumptions. Set it before the first solve.
    check: bool = false, FLAG;

    /// How many threads a hard solve may use, or 0 for the cores that the process may use.
    threads: u64 = 1, whole(0, 1024);
    /// The ticks that a solve searches alone, before further threads join it.
    thread_delay: u64 = 500_000, whole(0, MANY);
    /// The fewest ticks between two exchanges of clauses among the threads.
    share_interval: u64 = 20_000, whole(1, MANY);
    /// The share of its learned clauses that each of two threads passes on. More threads pass on less.
    share_rate: f64 = 0.9, real(0.0, 1.0);
    /// Let a stop wait until every thread is at a fixed point, so that later solves repeat too.
    exact_stops: bool = false, FLAG;
    /// The most bytes that the solver may hold with all its threads, or 0 for no limit.
    memory_limit: u64 = 0, whole(0, i64::MAX as i128);

    /// Where a refocus takes its advice from: the net, nowhere, or a baseline.
    refocus: Refocus = DEFAULT_REFOCUS, Refocus::DOMAIN;
    /// With `refocus=off`, weigh the variables by their occurrences wherever the embedded model would have run.
    occurrence_weights: bool = true, FLAG;
    /// What the advice becomes: lasting weights on the bumps, or new scores as in the paper.
    advice: Advice = Advice::Weights, Advice::DOMAIN;
    /// How sharp the advice is: the logits are multiplied by it.
    temperature: f64 = 4.0, real(0.0, f64::MAX);
    /// How strong the advice is. Weights differ by a factor of up to 1 + kappa; the average score is kappa bumps.
    kappa: f64 = 1.5, Domain::Positive;
    /// Conflicts before the first refocus, and the base of later gaps. Setting it lifts the budget and the guard.
    refocus_interval: u64 = 2000, whole(1, MANY);
    /// With weights, the gap after refocus number n is the interval times (n + 1) to this power.
    refocus_growth: f64 = 1.0, real(0.0, 64.0);
    /// With weights, also rephase to the values that the net predicts.
    refocus_phases: bool = false, FLAG;
    /// Compare the search with and without the weights, and set them aside while they do harm.
    guard: bool = true, FLAG;
    /// The conflicts of each side of such a comparison.
    guard_interval: u64 = 200, whole(1, MANY);
    /// Seconds from the first solve before which there is no refocus.
    refocus_warmup: f64 = 0.0, real(0.0, f64::MAX);
    /// The share of all ticks that refocusing may take, or 0 for no limit.
    refocus_budget: f64 = 0.02, real(0.0, 1.0);
    /// Refocus only while the fast glue average is a tenth above the slow one.
    refocus_trigger: bool = false, FLAG;
    /// The most edges of the graph. Learned clauses fill what the original ones leave.
    refocus_max_edges: u64 = 10_000_000, whole(1, u32::MAX as i128);

    /// The modes of search: focused, stable, or both in turn.
    mode: Modes = Modes::Both, Modes::DOMAIN;
    /// Conflicts of the first stretch of one mode, whose ticks set the length of later ones.
    mode_interval: u64 = 1000, whole(1, MANY);
    /// The fewest new variables between two solves that can be a frame of an unrolling, or 0 for none.
    frame_size: u64 = 32, whole(0, MANY);
    /// The value that a new variable tries first.
    phase: bool = true, FLAG;
    /// Make every decision try that value, whatever the variable had before.
    force_phase: bool = false, FLAG;
    /// What is left of a score after each conflict, in stable mode.
    decay: f64 = 0.95, real(0.5, 0.999);
    /// Also bump the variables in the reasons of a learned clause's literals.
    bump_reasons: bool = true, FLAG;
    /// Shrink learned clauses level by level, beyond minimising them.
    shrink: bool = true, FLAG;
    /// Strengthen the reasons that conflict analysis shows to have a spare literal.
    on_the_fly: bool = true, FLAG;
    /// The base of the gaps between bursts of random decisions in focused mode, in conflicts.
    random_interval: u64 = 500, whole(1, MANY);
    /// Backtrack one level where a backjump would undo more than this many, or 0 for never.
    chrono_levels: u64 = 100, whole(0, MANY);
    /// Focused mode restarts when the fast glue average is this many times the slow one.
    restart_margin: f64 = 1.1, real(0.0, 10.0);
    /// The shortest gap between restarts in stable mode, in conflicts.
    restart_interval: u64 = 1024, whole(1, MANY);
    /// At a restart, keep the decisions that would be made again.
    reuse_trail: bool = true, FLAG;
    /// The base of the gaps between reductions, in conflicts.
    reduce_interval: u64 = 600, whole(1, MANY);
    /// The share of the unprotected learned clauses that a reduction drops.
    reduce_share: f64 = 0.75, real(0.1, 1.0);
    /// The base of the gaps between rephases, in conflicts.
    rephase_interval: u64 = 1000, whole(1, MANY);
    /// The ticks that a solve may spend on mending the last model, for each variable.
    mend_effort: f64 = 8.0, real(0.0, 1000.0);
    /// The ticks of local search, for each tick of search.
    walk_effort: f64 = 0.05, real(0.0, 1000.0);
    /// The ticks of taking fixed literals out of the clauses, for each tick of search.
    tidy_effort: f64 = 0.02, real(0.0, 1000.0);

    /// The base of the gaps between rounds of simplification, in conflicts.
    inprocess_interval: u64 = 3000, whole(1, MANY);
    /// The conflicts after which a solve counts as hard. Only hard ones pay for costly techniques.
    hard_delay: u64 = 100, whole(0, MANY);
    /// How many times the cost of a rebuild the search must spend before each round.
    inprocess_delay: f64 = 20.0, real(0.0, 1e6);
    /// Try a few plain assignments before the first search, and in a long solve of an unrolling.
    lucky: bool = true, FLAG;
    /// Replace equivalent literals by one of them.
    substitute: bool = true, FLAG;
    /// The base of the gaps between rounds of variable elimination, in conflicts.
    eliminate_interval: u64 = 10_000, whole(1, MANY);
    /// The ticks of variable elimination, for each tick of search. 0 turns it off, as for each effort.
    eliminate_effort: f64 = 0.1, real(0.0, 1000.0);
    /// The most clauses that eliminating a variable may add, once lower bounds are exhausted.
    eliminate_growth: u64 = 16, whole(0, 1024);
    /// The longest resolvent that eliminating a variable may add, once lower bounds are exhausted.
    eliminate_length: u64 = 40, whole(1, 1000);
    /// Look for a gate that defines the variable to eliminate.
    eliminate_gates: bool = true, FLAG;
    /// The ticks of forward subsumption, for each tick of search.
    subsume_effort: f64 = 0.1, real(0.0, 1000.0);
    /// The ticks of finding gates for congruence closure, for each tick of search.
    congruence_effort: f64 = 0.05, real(0.0, 1000.0);
    /// The fewest literals of a formula on which congruence closure comes before any search.
    miter_size: u64 = 10_000, whole(0, MANY);
    /// The ticks of SAT sweeping, for each tick of search.
    sweep_effort: f64 = 0.1, real(0.0, 1000.0);
    /// The ticks of vivification, for each tick of search.
    vivify_effort: f64 = 0.15, real(0.0, 1000.0);
    /// The share of vivification that goes to original clauses.
    vivify_originals: f64 = 0.2, real(0.0, 1.0);
    /// No effect. It stays for programs that set it.
    backbone_effort: f64 = 0.02, real(0.0, 1000.0);
    /// No effect. It stays for programs that set it.
    probe_effort: f64 = 0.02, real(0.0, 1000.0);
    /// No effect. It stays for programs that set it.
    transitive_effort: f64 = 0.01, real(0.0, 1000.0);
    /// The conflicts of hard solves that come before parity, counting and variable addition.
    structure_delay: u64 = 1000, whole(0, MANY);
    /// The ticks of Gaussian elimination on XOR constraints, for each tick of search.
    parity_effort: f64 = 0.015, real(0.0, 1000.0);
    /// The ticks of counting pigeons and holes, for each tick of search.
    counting_effort: f64 = 0.005, real(0.0, 1000.0);
    /// The ticks of bounded variable addition, for each tick of search.
    factor_effort: f64 = 0.01, real(0.0, 1000.0);
    /// The fewest clauses that an added variable must save.
    factor_saving: u64 = 8, whole(1, MANY);
    /// The longest clause that an added variable may stand in for.
    factor_length: u64 = 5, whole(2, 100);

    /// How many more clauses an LRAT proof has numbers for, once it has a lemma.
    lrat_room: u64 = 1 << 24, whole(0, MANY);
    /// A promise to use no larger variable, so that a DRAT or LRAT proof may. 0 promises nothing.
    largest_variable: u64 = 0, whole(0, i32::MAX as i128);
    /// Ticks between two polls of the terminate callback.
    poll_interval: u64 = 20_000, whole(0, MANY);
    /// The most bytes that the arena of clauses may take.
    arena_limit: u64 = 1 << 33, whole(0, 1 << 33);
}

impl Values {
    /// The defaults under a preset.
    pub(super) fn of(preset: Preset) -> Self {
        match preset {
            Preset::Default => Self::DEFAULT,
            Preset::Paper => Self {
                preset,
                mode: Modes::Stable,
                advice: Advice::Scores,
                temperature: 4.0,
                kappa: 1e4,
                refocus_interval: 50_000,
                refocus_warmup: 15.0,
                refocus_budget: 0.0,
                refocus_trigger: true,
                refocus_max_edges: 10_000_000,
                ..Self::DEFAULT
            },
        }
    }
}
