//! How the workers differ from the lead and from each other.

use crate::options::{Modes, Refocus, Values};

/// The workers take these in turn, each with a seed of its own.
const VARIANTS: [fn(&mut Values); 1] = [|_| {}];

/// The options of worker number `rank`, counted from 1.
pub fn options_of(rank: u64, lead: &Values) -> Values {
    let mut options = lead.clone();
    // These add variables, at least to the proof, and the lead sends what it finds by them.
    (options.counting_effort, options.parity_effort, options.factor_effort) = (0.0, 0.0, 0.0);
    (options.refocus, options.mend_effort) = (Refocus::Off, 0.0);
    VARIANTS[(rank - 1) as usize % VARIANTS.len()](&mut options);
    let _ = Modes::Both;
    if options.force_phase {
        options.phase = lead.phase;
    }
    options
}
