//! Replacing one variable's clauses by their resolvents, if those are few enough.

use super::gates::{Side, find_gate};
use crate::inprocess::clause_list::ClauseList;
use crate::inprocess::occurrences::Occurrences;
use crate::inprocess::subsumption::Marks;
use crate::kernel::{Arena, ClauseRef, Clock, Kernel, Var};
use crate::memory::List;

/// What an elimination may do.
#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    /// How many more resolvents there may be than clauses.
    pub growth: usize,
    /// The longest resolvent.
    pub length: usize,
    pub use_gates: bool,
}

#[derive(Debug, Default)]
pub struct Resolver {
    sides: [List<ClauseRef>; 2],
    resolvents: ClauseList,
}

impl Resolver {
    /// Eliminates `var` if that stays within the bounds.
    pub fn try_eliminate(
        &mut self,
        Kernel { variables, assignment, clauses, models, .. }: &mut Kernel,
        occurrences: &mut Occurrences,
        marks: &mut Marks,
        var: Var,
        bounds: Bounds,
        clock: &mut Clock,
    ) {
        let pivots = [var.positive(), !var.positive()];
        for (side, pivot) in self.sides.iter_mut().zip(pivots) {
            side.clear();
            side.extend(
                occurrences
                    .live(clauses.arena(), pivot, clock)
                    .iter()
                    .map(|occurrence| occurrence.clause),
            );
        }
        let count = self.sides[0].len() + self.sides[1].len();
        clock.count(2 * count);
        let [positive, negative] = &mut self.sides;
        let mut sides = [(pivots[0], positive), (pivots[1], negative)]
            .map(|(pivot, clauses)| Side { pivot, clauses, in_gate: 0 });
        let has_gate = bounds.use_gates && find_gate(clauses.arena(), marks, &mut sides);
        let in_gate = sides.map(|side| side.in_gate);
        if !self.resolve_all(
            clauses.arena(),
            marks,
            var,
            in_gate,
            (count + bounds.growth, bounds.length),
            clock,
        ) {
            return;
        }

        self.resolvents
            .iter()
            .for_each(|resolvent| occurrences.derive(clauses, assignment, resolvent, clock));
        self.sides
            .iter()
            .flatten()
            .for_each(|&clause| occurrences.uncount(clauses.arena().literals(clause)));
        models.remove_variable(variables, clauses, var, [&self.sides[0], &self.sides[1]]);
        clock.count(2 * count);
        clock.statistics.eliminated += 1;
        clock.statistics.eliminated_gates += u64::from(has_gate);
    }

    /// Collects the resolvents, or returns false if they are too many or too long.
    fn resolve_all(
        &mut self,
        arena: &Arena,
        marks: &mut Marks,
        var: Var,
        in_gate: [usize; 2],
        (most, longest): (usize, usize),
        clock: &mut Clock,
    ) -> bool {
        self.resolvents.clear();
        let (gate, rest) = self.sides[1].split_at(in_gate[1]);
        for (index, &clause) in self.sides[0].iter().enumerate() {
            let partners = if index < in_gate[0] || gate.is_empty() { rest } else { gate };
            let first = arena.literals(clause);
            marks.set(first, true);
            let fits = partners.iter().all(|&partner| {
                let second = arena.literals(partner);
                clock.count(1 + second.len() / 16);
                if second.iter().any(|&lit| marks.has(!lit) && lit.var() != var) {
                    return true;
                }
                let resolvent = second.iter().filter(|&&lit| !marks.has(lit)).chain(first);
                let length =
                    self.resolvents.push(resolvent.copied().filter(|lit| lit.var() != var));
                self.resolvents.len() <= most && length <= longest
            });
            marks.set(first, false);
            clock.count(first.len() / 8);
            if !fits {
                return false;
            }
        }
        true
    }
}
