//! Placing the assumptions and the constraint, and saying which of them failed.

use super::Verdict;
use crate::kernel::{Cone, Kernel, Value};

/// Opens the next level of the query. Returns false if what belongs there is false.
#[inline]
pub fn place_next(kernel: &mut Kernel) -> bool {
    let Kernel { query, trail, order, .. } = kernel;
    let chosen = query.assumptions.get(trail.level() as usize).copied().or_else(|| {
        let clause = query.constraint.iter().flatten().copied();
        let open = clause.clone().filter(|&lit| trail.is_unset(lit.var()));
        let best = || {
            open.reduce(|best, lit| if order.prefers(lit.var(), best.var()) { lit } else { best })
        };
        clause.clone().find(|&lit| trail.is_true(lit)).or_else(best)
    });
    match chosen.map(|lit| (lit, trail.value(lit))) {
        None | Some((_, Value::False)) => return false,
        Some((_, Value::True)) => trail.open_level(),
        Some((lit, Value::Unset)) => trail.decide(lit),
    }
    true
}

/// Why [`place_next`] failed.
pub fn explain<'a>(kernel: &mut Kernel, cone: &'a mut Cone) -> Verdict<'a> {
    let refuted = kernel.query.assumptions.get(kernel.trail.level() as usize).copied();
    if let Some(refuted) = refuted {
        cone.trace(kernel, &[refuted], |_, _| ());
        cone.decisions.push(refuted);
    } else {
        let constraint = kernel.query.constraint.take().unwrap_or_default();
        cone.trace(kernel, &constraint, |_, _| ());
    }
    Verdict::Unsatisfiable { failed: &cone.decisions, constraint_failed: refuted.is_none() }
}
