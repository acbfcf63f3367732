//! Which assumptions made one of them false.

use super::marks::Mark;
use super::{Cause, Kernel, Lit};
use crate::memory::List;

impl Kernel {
    /// The assumptions that `refuted`, a false one, rests on, and itself.
    /// Every decision on the trail must be an assumption.
    pub fn failed_assumptions(&mut self, refuted: Lit) -> List<Lit> {
        let trail = &mut self.trail;
        let mut failed = List::new();
        failed.push(refuted);
        // False literals, whose reasons are followed in turn.
        let mut cone = List::new();
        let mut reach = |trail: &mut super::Trail, cone: &mut List<Lit>, lit: Lit| {
            if trail.level_of(lit) > 0 && !trail.has_mark(lit.var(), Mark::Seen) {
                trail.mark(lit.var(), Mark::Seen);
                cone.push(lit);
                self.statistics.ticks += 1;
            }
        };
        reach(trail, &mut cone, refuted);
        let mut followed = 0;
        while let Some(&lit) = cone.get(followed) {
            followed += 1;
            match trail.assigned(lit.var()).reason.cause() {
                Cause::Given => failed.push(!lit),
                Cause::Binary(other) => reach(trail, &mut cone, other),
                Cause::Long(clause) => {
                    for &other in self.arena.literals(clause) {
                        reach(trail, &mut cone, other);
                    }
                }
            }
        }
        cone.iter().for_each(|lit| trail.unmark(lit.var()));
        failed
    }
}
