//! Replacing one variable's clauses by their resolvents, if those are few enough.

use super::gates::{Side, find_gate};
use crate::inprocess::clause_list::ClauseList;
use crate::inprocess::occurrences::Occurrences;
use crate::inprocess::subsumption::Marks;
use crate::kernel::{ClauseRef, Kernel, Var};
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
        kernel: &mut Kernel,
        occurrences: &mut Occurrences,
        marks: &mut Marks,
        var: Var,
        bounds: Bounds,
    ) {
        let pivots = [var.positive(), !var.positive()];
        for (side, pivot) in self.sides.iter_mut().zip(pivots) {
            side.clear();
            side.extend(occurrences.live(kernel, pivot).iter().map(|occurrence| occurrence.clause));
        }
        let clauses = self.sides[0].len() + self.sides[1].len();
        kernel.statistics.ticks += 2 * clauses as u64;
        let [positive, negative] = &mut self.sides;
        let mut sides = [(pivots[0], positive), (pivots[1], negative)]
            .map(|(pivot, clauses)| Side { pivot, clauses, in_gate: 0 });
        let has_gate = bounds.use_gates && find_gate(&kernel.arena, marks, &mut sides);
        let in_gate = sides.map(|side| side.in_gate);
        if !self.resolve_all(kernel, marks, var, in_gate, (clauses + bounds.growth, bounds.length))
        {
            return;
        }

        self.resolvents.iter().for_each(|resolvent| occurrences.derive(kernel, resolvent));
        self.sides.iter().flatten().for_each(|&clause| occurrences.uncount(kernel, clause));
        kernel.remove_variable(var, [&self.sides[0], &self.sides[1]]);
        kernel.statistics.ticks += 2 * clauses as u64;
        kernel.statistics.eliminated += 1;
        kernel.statistics.eliminated_gates += u64::from(has_gate);
    }

    /// Collects the resolvents, or returns false if they are too many or too long.
    fn resolve_all(
        &mut self,
        Kernel { arena, statistics, .. }: &mut Kernel,
        marks: &mut Marks,
        var: Var,
        in_gate: [usize; 2],
        (most, longest): (usize, usize),
    ) -> bool {
        self.resolvents.clear();
        let (gate, rest) = self.sides[1].split_at(in_gate[1]);
        for (index, &clause) in self.sides[0].iter().enumerate() {
            let partners = if index < in_gate[0] || gate.is_empty() { rest } else { gate };
            let first = arena.literals(clause);
            marks.set(first, true);
            let fits = partners.iter().all(|&partner| {
                let second = arena.literals(partner);
                statistics.ticks += 1 + second.len() as u64 / 16;
                if second.iter().any(|&lit| marks.has(!lit) && lit.var() != var) {
                    return true;
                }
                let resolvent = second.iter().filter(|&&lit| !marks.has(lit)).chain(first);
                let length =
                    self.resolvents.push(resolvent.copied().filter(|lit| lit.var() != var));
                self.resolvents.len() <= most && length <= longest
            });
            marks.set(first, false);
            statistics.ticks += first.len() as u64 / 8;
            if !fits {
                return false;
            }
        }
        true
    }
}
