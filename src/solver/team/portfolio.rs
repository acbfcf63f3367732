//! How the workers differ from the lead and from each other.

use crate::options::{Modes, Refocus, Values};

/// The workers take these in turn, each with a seed of its own.
const VARIANTS: [fn(&mut Values); 8] = [
    only_search,
    |options| options.mode = Modes::Stable,
    |options| {
        only_search(options);
        options.mode = Modes::Focused;
    },
    |options| options.phase = !options.phase,
    |options| {
        only_search(options);
        (options.mode, options.restart_interval, options.decay) = (Modes::Stable, 64, 0.9);
    },
    |options| (options.mode, options.eliminate_effort) = (Modes::Focused, 0.0),
    |options| {
        only_search(options);
        (options.phase, options.bump_reasons) = (!options.phase, false);
    },
    |options| {
        only_search(options);
        (options.mode, options.decay, options.walk_effort) = (Modes::Stable, 0.99, 0.3);
    },
];

/// What these techniques find is shared, so not every member need pay for them.
fn only_search(options: &mut Values) {
    (options.sweep_effort, options.congruence_effort, options.vivify_effort) = (0.0, 0.0, 0.0);
}

/// Members that take turns between the modes should not all be in the same one.
pub fn starts_in_other_mode(rank: u64) -> bool {
    rank % 2 == 1
}

/// The options of worker number `rank`, counted from 1.
pub fn options_of(rank: u64, lead: &Values) -> Values {
    let mut options = lead.clone();
    // These add variables, at least to the proof, and the lead sends what it finds by them.
    (options.counting_effort, options.parity_effort, options.factor_effort) = (0.0, 0.0, 0.0);
    (options.refocus, options.occurrence_weights, options.mend_effort) = (Refocus::Off, false, 0.0);
    VARIANTS[(rank - 1) as usize % VARIANTS.len()](&mut options);
    if options.force_phase {
        options.phase = lead.phase;
    }
    options
}
