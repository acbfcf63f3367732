//! Lucky phases: some formulas are satisfied by deciding the variables in order, all one way.

use crate::kernel::{Assignment, Clauses, Clock, Stopped, Var};

/// The value of each try, and whether it starts from the first variable.
const TRIES: [(bool, bool); 4] = [(true, true), (true, false), (false, true), (false, false)];
/// The price of a late try doubles after each that fails, up to this many times.
const MAX_MISSES: u32 = 4;

/// When a solve that is under way has paid for a try.
#[derive(Debug, Clone, Default)]
pub struct LateLuck {
    is_awaited: bool,
    /// How many tries have failed since one answered, and how many solves had been lucky by then.
    misses: u32,
    lucky: u64,
}

impl LateLuck {
    /// Offers this solve one try. `lucky` counts the solves that tries have answered.
    pub fn offer(&mut self, lucky: u64) {
        self.is_awaited = true;
        if std::mem::replace(&mut self.lucky, lucky) < lucky {
            self.misses = 0;
        }
    }

    #[inline]
    pub fn withdraw(&mut self) {
        self.is_awaited = false;
    }

    /// `ticks` are those of this solve so far.
    #[inline]
    pub fn is_due(&self, ticks: u64, clauses: &Clauses) -> bool {
        self.is_awaited && ticks > clauses.rebuild_cost() << self.misses
    }

    pub fn take(&mut self) -> Lucky {
        (self.is_awaited, self.misses) = (false, MAX_MISSES.min(self.misses + 1));
        Lucky::default()
    }
}

/// How far the tries have come. A stop leaves their decisions for the next solve to go on from.
#[derive(Debug, Clone, Default)]
pub struct Lucky {
    failed: usize,
    /// How many variables this try has passed.
    passed: u32,
    tick_limit: u64,
    /// The count when the tries began. After a conflict, the trail is no longer theirs.
    conflicts: Option<u64>,
}

impl Lucky {
    /// Starts above the query. Leaves a model on the trail if it finds one.
    pub fn run(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let conflicts = clock.statistics.conflicts;
        while self.failed < TRIES.len() && *self.conflicts.get_or_insert(conflicts) == conflicts {
            if self.follow(clauses, assignment, clock)? {
                clock.statistics.lucky += u64::from(assignment.is_complete());
                break;
            }
            assignment.retract(assignment.query().levels());
            if !assignment.is_propagated() {
                // A clause that came after a stop implied something below the tries.
                break;
            }
            (self.failed, self.passed) = (self.failed + 1, 0);
        }
        Ok(())
    }

    /// Gives each variable the try's value, or the other one if that fails at once.
    fn follow(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        let ((value, is_forward), count) = (TRIES[self.failed], clauses.variables() as u32);
        if self.passed == 0 {
            // Failed tries can cost a whole propagation each.
            self.tick_limit = clock.ticks() + 2 * clauses.rebuild_cost();
        }
        while self.passed < count {
            let var = Var(if is_forward { self.passed } else { count - 1 - self.passed });
            self.passed += 1;
            if assignment.is_unset(var) {
                let mut holds = |lit| {
                    assignment.decide(lit);
                    let holds = clauses.propagate(assignment, clock)?.is_none();
                    assignment.retract(assignment.level() - u32::from(!holds));
                    Ok(holds)
                };
                let lit = var.with_value(value);
                if !(holds(lit)? || holds(!lit)?) || clock.ticks() > self.tick_limit {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
