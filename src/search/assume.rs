//! Placing the assumptions and the constraint, and saying which of them failed.

use super::Verdict;
use crate::kernel::{Arena, Assignment, Clock, Cone, Lit, Order, Value};

/// Opens the next level of the query. Returns false if what belongs there is false. Of the
/// constraint, it decides on the `preferred` literal if it can.
#[inline]
pub fn place_next(
    assignment: &mut Assignment,
    order: &Order,
    preferred: impl Fn() -> Option<Lit>,
) -> bool {
    let query = assignment.query();
    let chosen = query.assumptions().get(assignment.level() as usize).copied().or_else(|| {
        let clause = query.constraint().iter().copied();
        let open = clause.clone().filter(|&lit| assignment.is_unset(lit.var()));
        let best = || {
            open.reduce(|best, lit| if order.prefers(lit.var(), best.var()) { lit } else { best })
        };
        let preferred = || preferred().filter(|lit| assignment.is_unset(lit.var()));
        clause.clone().find(|&lit| assignment.is_true(lit)).or_else(preferred).or_else(best)
    });
    match chosen.map(|lit| (lit, assignment.value(lit))) {
        None | Some((_, Value::False)) => return false,
        Some((_, Value::True)) => assignment.open_level(),
        Some((lit, Value::Unset)) => assignment.decide(lit),
    }
    true
}

/// Why [`place_next`] failed.
pub fn explain<'a>(
    arena: &Arena,
    assignment: &mut Assignment,
    cone: &'a mut Cone,
    clock: &mut Clock,
) -> Verdict<'a> {
    let refuted = assignment.query().assumptions().get(assignment.level() as usize).copied();
    let behind = if let Some(refuted) = refuted {
        cone.trace(arena, assignment, &[refuted], clock, |_, _| ())
    } else {
        let constraint = assignment.query_mut().replace_constraint(None).unwrap_or_default();
        cone.trace(arena, assignment, &constraint, clock, |_, _| ())
    };
    Verdict::Failed { refuted, behind }
}
