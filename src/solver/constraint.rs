//! What a proof says of a constraint that has failed.
//!
//! No format knows a constraint. So the proof gets a lemma for each of its literals, which says that
//! some failed assumptions make that false, and leaves the query open.

use crate::Statistics;
use crate::kernel::{Clock, Cone, Kernel, Lit, Log, Numbering, StableLit};
use crate::memory::List;

/// The lemmas may rest on this many literals in all, and as many again for each of the query. Where
/// every literal needs every assumption, their size would otherwise be the product of the two.
const ALLOWANCE: u64 = 1 << 12;
const ALLOWANCE_A_LITERAL: u64 = 16;

/// The trail must still make every literal of `constraint` false.
pub fn log_failure(kernel: &mut Kernel, constraint: &[StableLit], failed: &[i32]) {
    // A tracer is promised a conclusion for each literal.
    let size =
        (!kernel.clauses.log().proof().keeps_events()).then_some(constraint.len() + failed.len());
    let mut written = List::new();
    explain(kernel, constraint, size, |log, numbering, lemma| {
        written.clear();
        written.extend(lemma.iter().map(|&it| log.name(numbering, numbering.stable(it))));
        log.proof_mut().concluded(&written);
    });
    let (log, numbering) = (kernel.clauses.log_mut(), kernel.variables.numbering());
    let written: List<i32> = constraint.iter().map(|&lit| log.name(numbering, lit)).collect();
    log.tell_user(|proof, failed| proof.falsified(failed, &written), numbering, failed);
}

/// Shows `visit` the lemmas: all, or as many as the allowance for a query of `size` literals covers.
pub fn explain(
    kernel: &mut Kernel,
    constraint: &[StableLit],
    size: Option<usize>,
    mut visit: impl FnMut(&mut Log, &Numbering, &[Lit]),
) {
    let Kernel { variables, assignment, clauses, .. } = kernel;
    let (numbering, mut cone) = (variables.numbering(), Cone::default());
    let allowance = size.map_or(u64::MAX, |size| ALLOWANCE + ALLOWANCE_A_LITERAL * size as u64);
    // Logging costs the solver no ticks.
    let (statistics, host) = (&mut Statistics::default(), &mut ());
    let clock = &mut Clock::new(statistics, host, 0);
    let mut lemma = List::new();
    for lit in constraint.iter().map(|&lit| numbering.admitted(lit)) {
        let behind = cone.trace(clauses.arena(), assignment, &[lit], clock, |_, _| ());
        if behind != [!lit] {
            lemma.clear();
            lemma.extend(behind.iter().chain([&lit]).map(|&it| !it));
            visit(clauses.log_mut(), numbering, &lemma);
        }
        if clock.ticks() > allowance {
            break;
        }
    }
}
