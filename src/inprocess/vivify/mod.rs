//! Vivification: falsifying a clause's literals one by one, to see whether fewer of them already
//! lead to a conflict (Piette, Hamadi and Saïs, ECAI 2008; Li et al., AIJ 2020; Pollitt et al.,
//! POS 2025).

mod schedule;

use schedule::{Counts, Group, schedule};

use super::budget::is_spent;
use super::subsumption::Marks;
use crate::kernel::{
    Arena, Assignment, ClauseRef, Clauses, Clock, Cone, Conflict, Lit, Stopped, Tiers, Value,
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
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    options: &Values,
    tiers: &Tiers,
    clock: &mut Clock,
) -> Result<bool, Stopped> {
    let mut vivifier = Vivifier {
        marks: Marks::new(clauses.variables()),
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
    let allowance = (clock.deadline() - clock.ticks()) as f64;
    clock.set_deadline(clock.ticks());
    for (group, share) in shares.into_iter().filter(|&(_, share)| share > 0.0) {
        // What one group leaves over goes to the next.
        clock.set_deadline(clock.deadline().saturating_add((share * allowance) as u64));
        let (mut candidates, counts) = schedule(clauses, group, tiers, clock)?;
        while let Some(clause) = candidates.pop().filter(|_| !is_spent(clauses, clock)) {
            if !clauses.arena().is_garbage(clause) {
                clauses.set_vivified(clause, true);
                vivifier.try_clause(clauses, assignment, clause, &counts, clock)?;
            }
        }
        assignment.retract(0);
    }
    Ok(true)
}

impl Vivifier {
    fn try_clause(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clause: ClauseRef,
        counts: &Counts,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        clock.spend(2)?;
        let given = clauses.arena().literals(clause);
        if given.iter().any(|&lit| assignment.fixed_value(lit) == Value::True) {
            drop_clause(clauses, assignment, clause, clock);
            return Ok(());
        }
        self.literals.clear();
        self.literals.extend(
            given.iter().copied().filter(|&lit| assignment.fixed_value(lit) == Value::Unset),
        );
        self.literals.sort_unstable_by_key(|&lit| counts.rank(lit));
        if clauses.is_reason(assignment, clause) {
            assignment.retract(assignment.level_of(clauses.arena().literals(clause)[0]) - 1);
        }

        let ending = self.falsify(clauses, assignment, clause, clock)?;
        let subsumer = self.explain(clauses.arena(), assignment, ending, clock);
        if let Ending::Conflict(_) = ending {
            assignment.retract(assignment.level() - 1);
        }
        if let Some(subsumer) = subsumer {
            if !clauses.arena().is_redundant(clause) {
                clauses.promote(subsumer);
            } else if clauses.arena().is_redundant(subsumer) {
                clauses.cap_glue(subsumer, clauses.arena().flags(clause).glue());
            }
        } else if self.shorter.len() < self.literals.len()
            || (matches!(ending, Ending::AllFalse)
                && self.instantiate(clauses, assignment, clock)?)
        {
            clock.statistics.vivified += 1;
            return self.shorten(clauses, assignment, clause, clock);
        } else if !(matches!(ending, Ending::Implied(_)) && clauses.arena().is_redundant(clause)) {
            return Ok(());
        }
        clock.statistics.vivified += 1;
        drop_clause(clauses, assignment, clause, clock);
        Ok(())
    }

    /// Decides the literals false in turn, keeping the decisions that the last clause shares.
    fn falsify(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clause: ClauseRef,
        clock: &mut Clock,
    ) -> Result<Ending, Stopped> {
        let mut level = 0;
        for &lit in &self.literals {
            if level < assignment.level() && assignment.decision(level + 1) == !lit {
                level += 1;
                continue;
            }
            if assignment.value(lit) != Value::Unset && assignment.level_of(lit) <= level {
                if assignment.is_true(lit) {
                    return Ok(Ending::Implied(lit));
                }
                continue;
            }
            assignment.retract(level);
            assignment.decide(!lit);
            level += 1;
            if let Some(conflict) = clauses.propagate_without(assignment, clause, clock)? {
                return Ok(Ending::Conflict(conflict));
            }
        }
        assignment.retract(level);
        Ok(Ending::AllFalse)
    }

    /// Leaves in `shorter` the literals that the ending needs. Returns a clause that subsumes the
    /// one at hand, if it meets one.
    fn explain(
        &mut self,
        arena: &Arena,
        assignment: &mut Assignment,
        ending: Ending,
        clock: &mut Clock,
    ) -> Option<ClauseRef> {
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
                visit(other, arena.literals(other));
                self.falsified.extend_from_slice(arena.literals(other));
            }
            Ending::Implied(lit) => {
                self.falsified.push(!lit);
                self.shorter.push(lit);
            }
        }
        if matches!(ending, Ending::AllFalse) && assignment.level() as usize == self.literals.len()
        {
            self.shorter.extend_from_slice(&self.literals);
        } else {
            let decisions = self.cone.trace(arena, assignment, &self.falsified, clock, visit);
            self.shorter.extend(decisions.iter().map(|&decision| !decision));
        }
        self.marks.set(&self.literals, false);
        subsumer
    }

    /// With all literals decided false: if the last one being true is a conflict as well, it can go
    /// (Andersson et al., DAC 2002).
    fn instantiate(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        let level = assignment.level();
        let last = !assignment.decision(level);
        assignment.retract(level - 1);
        assignment.decide(last);
        let conflict = clauses.propagate(assignment, clock)?;
        assignment.retract(level - 1);
        self.shorter.retain(|&lit| lit != last);
        Ok(conflict.is_some())
    }

    /// Replaces the clause by `shorter`, retracting no more than its two watches need.
    fn shorten(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clause: ClauseRef,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let level = |lit: Lit| {
            if assignment.is_unset(lit.var()) { u32::MAX } else { assignment.level_of(lit) }
        };
        self.shorter.sort_unstable_by_key(|&lit| std::cmp::Reverse(level(lit)));
        let open_level = self.shorter.get(1).map_or(0, |&second| level(second) - 1);
        assignment.retract(open_level);
        let glue =
            clauses.arena().is_redundant(clause).then(|| clauses.arena().flags(clause).glue());
        clauses.replace_watched(assignment, clause, &self.shorter, clock);
        let most = self.shorter.len().saturating_sub(1) as u32;
        clauses.log_mut().offer_shortened(&self.shorter, glue.unwrap_or(most).min(most));
        if self.shorter.len() < 2 {
            clauses.propagate_units(assignment, clock)?;
        }
        Ok(())
    }
}

fn drop_clause(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    clause: ClauseRef,
    clock: &mut Clock,
) {
    if clauses.is_reason(assignment, clause) {
        assignment.retract(0);
    }
    clauses.delete_watched(clause, clock);
}
