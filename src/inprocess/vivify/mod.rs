//! Vivification: falsifying a clause's literals one by one, to see whether fewer of them already
//! lead to a conflict (Piette, Hamadi and Saïs, ECAI 2008; Li et al., AIJ 2020; Pollitt et al.,
//! POS 2025).

mod schedule;

use schedule::{Counts, Group, schedule};

use super::budget::Meter;
use super::subsumption::Marks;
use crate::kernel::{
    ClauseRef, Cone, Conflict, Flag, Kernel, Lit, Propagation, Stopped, Tiers, Value,
};
use crate::memory::List;
use crate::options::Values;

/// How falsifying a clause's literals ended.
#[derive(Debug, Clone, Copy)]
enum Ending {
    Conflict(Conflict),
    /// The others being false makes this one true.
    Implied(Lit),
    AllFalse,
}

struct Vivifier {
    marks: Marks,
    cone: Cone,
    /// The literals of the clause at hand that are not fixed, the commonest first.
    literals: List<Lit>,
    falsified: List<Lit>,
    shorter: List<Lit>,
}

/// Works on a connected formula that is propagated at the root.
pub fn vivify(
    kernel: &mut Kernel,
    options: &Values,
    tiers: &Tiers,
    meter: &mut Meter,
) -> Result<bool, Stopped> {
    let mut vivifier = Vivifier {
        marks: Marks::new(kernel.variables()),
        cone: Cone::default(),
        literals: List::new(),
        falsified: List::new(),
        shorter: List::new(),
    };
    let originals = options.vivify_originals;
    let shares = [
        (Group::First, 3.0 / 7.0 * (1.0 - originals)),
        (Group::Second, 3.0 / 7.0 * (1.0 - originals)),
        (Group::Third, 1.0 / 7.0 * (1.0 - originals)),
        (Group::Irredundant, originals),
    ];
    let allowance = (meter.limit - kernel.statistics.ticks) as f64;
    meter.limit = kernel.statistics.ticks;
    for (group, share) in shares.into_iter().filter(|&(_, share)| share > 0.0) {
        // What one group leaves over goes to the next.
        meter.limit = meter.limit.saturating_add((share * allowance) as u64);
        let (mut candidates, counts) = schedule(kernel, group, tiers, meter)?;
        while let Some(clause) = candidates.pop().filter(|_| !meter.is_spent(kernel)) {
            if !kernel.arena.is_garbage(clause) {
                kernel.arena.set_flag(clause, Flag::Vivified, true);
                vivifier.try_clause(kernel, clause, &counts, meter)?;
            }
        }
        kernel.retract(0);
    }
    Ok(true)
}

impl Vivifier {
    fn try_clause(
        &mut self,
        kernel: &mut Kernel,
        clause: ClauseRef,
        counts: &Counts,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        meter.spend(kernel, 2)?;
        let given = kernel.arena.literals(clause);
        if given.iter().any(|&lit| kernel.trail.fixed_value(lit) == Value::True) {
            drop_clause(kernel, clause);
            return Ok(());
        }
        self.literals.clear();
        self.literals.extend(
            given.iter().copied().filter(|&lit| kernel.trail.fixed_value(lit) == Value::Unset),
        );
        self.literals.sort_unstable_by_key(|&lit| counts.rank(lit));
        if kernel.is_reason(clause) {
            kernel.retract(kernel.trail.level_of(kernel.arena.literals(clause)[0]) - 1);
        }

        let ending = self.falsify(kernel, clause, meter)?;
        let subsumer = self.explain(kernel, ending);
        if let Ending::Conflict(_) = ending {
            kernel.retract(kernel.trail.level() - 1);
        }
        if let Some(subsumer) = subsumer {
            if !kernel.arena.is_redundant(clause) {
                kernel.promote(subsumer);
            } else if kernel.arena.is_redundant(subsumer) {
                let (flags, glue) =
                    (kernel.arena.flags(subsumer), kernel.arena.flags(clause).glue());
                kernel.arena.set_flags(subsumer, flags.with_glue(glue.min(flags.glue())));
            }
        } else if self.shorter.len() < self.literals.len()
            || (matches!(ending, Ending::AllFalse) && self.instantiate(kernel, meter)?)
        {
            kernel.statistics.vivified += 1;
            return self.shorten(kernel, clause, meter);
        } else if !(matches!(ending, Ending::Implied(_)) && kernel.arena.is_redundant(clause)) {
            return Ok(());
        }
        kernel.statistics.vivified += 1;
        drop_clause(kernel, clause);
        Ok(())
    }

    /// Decides the literals false in turn, keeping the decisions that the last clause shares.
    fn falsify(
        &mut self,
        kernel: &mut Kernel,
        clause: ClauseRef,
        meter: &mut Meter,
    ) -> Result<Ending, Stopped> {
        let mut level = 0;
        for &lit in &self.literals {
            if level < kernel.trail.level() && kernel.trail.decision(level + 1) == !lit {
                level += 1;
                continue;
            }
            if kernel.trail.value(lit) != Value::Unset && kernel.trail.level_of(lit) <= level {
                if kernel.trail.is_true(lit) {
                    return Ok(Ending::Implied(lit));
                }
                continue;
            }
            kernel.retract(level);
            kernel.trail.decide(!lit);
            level += 1;
            if let Some(conflict) = propagate_without(kernel, clause, meter)? {
                return Ok(Ending::Conflict(conflict));
            }
        }
        kernel.retract(level);
        Ok(Ending::AllFalse)
    }

    /// Leaves in `shorter` the literals that the ending needs. Returns a clause that subsumes the
    /// one at hand, if it meets one.
    fn explain(&mut self, kernel: &mut Kernel, ending: Ending) -> Option<ClauseRef> {
        self.falsified.clear();
        self.shorter.clear();
        let mut subsumer = None;
        self.marks.set(&self.literals, true);
        let mut visit = |other: ClauseRef, literals: &[Lit]| {
            if literals.iter().all(|&lit| self.marks.has(lit)) {
                subsumer = Some(other);
            }
        };
        match ending {
            Ending::AllFalse => self.falsified.extend_from_slice(&self.literals),
            Ending::Conflict(Conflict::Binary(pair)) => self.falsified.extend_from_slice(&pair),
            Ending::Conflict(Conflict::Long(other)) => {
                visit(other, kernel.arena.literals(other));
                self.falsified.extend_from_slice(kernel.arena.literals(other));
            }
            Ending::Implied(lit) => {
                self.falsified.push(!lit);
                self.shorter.push(lit);
            }
        }
        if matches!(ending, Ending::AllFalse)
            && kernel.trail.level() as usize == self.literals.len()
        {
            self.shorter.extend_from_slice(&self.literals);
        } else {
            self.cone.trace(kernel, &self.falsified, visit);
            self.shorter.extend(self.cone.decisions.iter().map(|&decision| !decision));
        }
        self.marks.set(&self.literals, false);
        subsumer
    }

    /// With all literals decided false: if the last one being true is a conflict as well, it can go
    /// (Andersson et al., DAC 2002).
    fn instantiate(&mut self, kernel: &mut Kernel, meter: &mut Meter) -> Result<bool, Stopped> {
        let level = kernel.trail.level();
        let last = !kernel.trail.decision(level);
        kernel.retract(level - 1);
        kernel.trail.decide(last);
        let conflict = kernel.propagate_polling(meter.poller)?;
        kernel.retract(level - 1);
        self.shorter.retain(|&lit| lit != last);
        Ok(conflict.is_some())
    }

    /// Replaces the clause by `shorter`, retracting no more than its two watches need.
    fn shorten(
        &mut self,
        kernel: &mut Kernel,
        clause: ClauseRef,
        meter: &mut Meter,
    ) -> Result<(), Stopped> {
        let trail = &kernel.trail;
        let level =
            |lit: Lit| if trail.is_unset(lit.var()) { u32::MAX } else { trail.level_of(lit) };
        self.shorter.sort_unstable_by_key(|&lit| std::cmp::Reverse(level(lit)));
        kernel.retract(self.shorter.get(1).map_or(0, |&second| level(second) - 1));
        kernel.detach(clause);
        if kernel.replace(clause, &self.shorter) {
            kernel.watches.attach(clause, &self.shorter);
        } else if self.shorter.len() < 2 {
            kernel.propagate_units(meter.poller)?;
        }
        Ok(())
    }
}

fn drop_clause(kernel: &mut Kernel, clause: ClauseRef) {
    if kernel.is_reason(clause) {
        kernel.retract(0);
    }
    kernel.detach(clause);
    kernel.delete(clause);
}

#[inline]
fn propagate_without(
    kernel: &mut Kernel,
    ignored: ClauseRef,
    meter: &mut Meter,
) -> Result<Option<Conflict>, Stopped> {
    loop {
        match kernel.propagate_without(meter.poller.next(), ignored) {
            Propagation::Complete => return Ok(None),
            Propagation::Conflict(conflict) => return Ok(Some(conflict)),
            Propagation::Paused => meter.poller.poll(&kernel.statistics)?,
        }
    }
}
