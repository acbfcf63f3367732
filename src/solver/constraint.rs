//! What a proof says of a constraint that has failed.
//!
//! No format knows a constraint. So the proof gets a lemma for each of its literals, which says that
//! some failed assumptions make that false, and leaves the query open.

use crate::Statistics;
use crate::kernel::{Clock, Cone, Kernel, StableLit};
use crate::memory::List;

/// The lemmas may rest on this many literals in all, and as many again for each of the query. Where
/// every literal needs every assumption, their size would otherwise be the product of the two.
const ALLOWANCE: u64 = 1 << 12;
const ALLOWANCE_A_LITERAL: u64 = 16;

/// The trail must still make every literal of `constraint` false.
pub fn log_failure(kernel: &mut Kernel, constraint: &[StableLit], failed: &[i32]) {
    let Kernel { variables, assignment, clauses, .. } = kernel;
    let (numbering, mut cone) = (variables.numbering(), Cone::default());
    // A tracer is promised a conclusion for each literal.
    let allowance = if clauses.log().proof().keeps_events() {
        u64::MAX
    } else {
        ALLOWANCE + ALLOWANCE_A_LITERAL * (constraint.len() + failed.len()) as u64
    };
    // Logging costs the solver no ticks.
    let (statistics, host) = (&mut Statistics::default(), &mut ());
    let clock = &mut Clock::new(statistics, host, 0);
    let mut lemma = List::new();
    for lit in constraint.iter().map(|&lit| numbering.admitted(lit)) {
        let behind = cone.trace(clauses.arena(), assignment, &[lit], clock, |_, _| ());
        if behind != [!lit] {
            let literals = behind.iter().chain([&lit]);
            lemma.clear();
            lemma.extend(literals.map(|&it| clauses.log().name(numbering, numbering.stable(!it))));
            clauses.log_mut().proof_mut().concluded(&lemma);
        }
        if clock.ticks() > allowance {
            break;
        }
    }
    let written: List<i32> =
        constraint.iter().map(|&lit| clauses.log().name(numbering, lit)).collect();
    clauses.log_mut().tell_user(
        |proof, failed| proof.falsified(failed, &written),
        numbering,
        failed,
    );
}
