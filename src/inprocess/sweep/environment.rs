//! The clauses around one variable, in a small solver of their own.

use crate::inprocess::classes::Classes;
use crate::inprocess::clause_list::ClauseList;
use crate::inprocess::occurrences::Occurrences;
use crate::kernel::{
    Analyzer, ConflictLevel, Flags, Kernel, Lit, Propagation, Table, Tiers, Value, Var, variables,
};

const OUTSIDE: Var = Var(u32::MAX);
const MAX_CLAUSE_LENGTH: usize = 64;
/// One query takes no more ticks than this, so that a stop need not wait for it.
const MAX_QUERY_TICKS: u64 = 100_000;

/// How far an environment reaches.
#[derive(Debug, Clone, Copy)]
pub struct Reach {
    pub depth: u32,
    pub variables: usize,
    pub clauses: usize,
}

#[derive(Debug)]
pub struct Environment {
    /// Has variables of its own, numbered by distance from the centre.
    pub local: Kernel,
    inner: Table<Var, Var>,
    outer: Table<Var, Var>,
    analyzer: Analyzer,
    tiers: Tiers,
    clauses: ClauseList,
    /// What the local solver has learned, in order, over the outer variables.
    pub lemmas: ClauseList,
}

impl Environment {
    pub fn new(kernel: &Kernel) -> Self {
        Self {
            local: Kernel::default(),
            inner: Table::filled(kernel.variables(), OUTSIDE),
            outer: Table::default(),
            analyzer: Analyzer::default(),
            tiers: Tiers::default(),
            clauses: ClauseList::default(),
            lemmas: ClauseList::default(),
        }
    }

    pub fn outer(&self, lit: Lit) -> Lit {
        self.outer[lit.var()].with_value(lit.is_positive())
    }

    /// Gathers clauses breadth first, leaving out those of replaced variables. If it runs out of
    /// them, every variable in it counts as swept, since each would get the same environment.
    pub fn surround(
        &mut self,
        kernel: &mut Kernel,
        occurrences: &Occurrences,
        classes: &Classes,
        centre: Var,
        reach: Reach,
    ) {
        self.outer.iter().for_each(|&var| self.inner[var] = OUTSIDE);
        self.outer.truncate(0);
        self.lemmas.clear();
        self.number(centre);

        let mut clauses = std::mem::take(&mut self.clauses);
        clauses.clear();
        let (mut expanded, mut depth, mut depth_end) = (0, 1, 1);
        'full: while expanded < self.outer.len() {
            if expanded == depth_end {
                if depth == reach.depth {
                    break;
                }
                (depth, depth_end) = (depth + 1, self.outer.len());
            }
            let lit = self.outer[Var(expanded as u32)].positive();
            for occurrence in occurrences.of(lit).iter().chain(occurrences.of(!lit)) {
                kernel.statistics.ticks += 1;
                let clause = kernel.arena.literals(occurrence.clause);
                let is_excluded = |lit: &Lit| {
                    (self.inner[lit.var()].0 as usize) < expanded
                        || !classes.is_representative(lit.var())
                };
                if kernel.arena.is_garbage(occurrence.clause)
                    || clause.len() > MAX_CLAUSE_LENGTH
                    || clause.iter().any(is_excluded)
                {
                    continue;
                }
                clauses.push(
                    clause.iter().map(|lit| self.number(lit.var()).with_value(lit.is_positive())),
                );
                if clauses.len() >= reach.clauses || self.outer.len() >= reach.variables {
                    break 'full;
                }
            }
            expanded += 1;
        }

        if expanded == self.outer.len() {
            self.outer.iter().for_each(|&var| kernel.traits[var].swept = true);
        }
        self.local = Kernel::default();
        self.local.grow(self.outer.len(), true);
        clauses.iter().for_each(|clause| _ = self.local.store(clause, Flags::IRREDUNDANT));
        kernel.statistics.ticks += 100 + 4 * clauses.len() as u64;
        self.clauses = clauses;
    }

    fn number(&mut self, var: Var) -> Var {
        if self.inner[var] == OUTSIDE {
            self.inner[var] = Var(self.outer.len() as u32);
            self.outer.push(var);
        }
        self.inner[var]
    }

    /// Whether the assumptions can hold, or `None` if that takes too long. It decides at random,
    /// so that each model tells many literals apart, and leaves the model on the trail.
    pub fn solve(&mut self, assumptions: &[Lit], random: &mut fastrand::Rng) -> Option<bool> {
        let local = &mut self.local;
        local.backtrack(0);
        variables(local.variables()).for_each(|var| local.phases.saved[var] = random.bool());
        let limit = local.statistics.ticks + MAX_QUERY_TICKS;
        while !self.local.is_refuted() {
            let local = &mut self.local;
            match local.propagate(limit) {
                Propagation::Paused => return None,
                Propagation::Conflict(conflict) => {
                    let ConflictLevel::At(_) = local.locate(conflict) else {
                        local.refute();
                        break;
                    };
                    self.analyzer.analyze(local, &mut self.tiers, conflict, 0, false);
                    local.order.bump(&self.analyzer.seen, 1.0);
                    self.analyzer.unmark(&mut local.trail);
                    local.statistics.ticks += self.analyzer.seen.len() as u64;
                    self.assert_learned();
                }
                Propagation::Complete => match assumptions.get(local.trail.level() as usize) {
                    Some(&lit) => match local.trail.value(lit) {
                        Value::False => return Some(false),
                        Value::True => local.trail.open_level(),
                        Value::Unset => local.trail.decide(lit),
                    },
                    None => match local.order.next(&local.trail) {
                        Some(var) => local.trail.decide(var.with_value(local.phases.saved[var])),
                        None => return Some(true),
                    },
                },
            }
        }
        Some(false)
    }

    fn assert_learned(&mut self) {
        let (local, clause) = (&mut self.local, &self.analyzer.clause);
        let level = clause.get(1).map_or(0, |&lit| local.trail.level_of(lit));
        local.backtrack(level);
        if clause.len() == 1 {
            local.derive_unit(clause[0]);
        } else {
            let reason = local.store(clause, Flags::learned(1));
            local.trail.assign(clause[0], level, reason);
        }
        self.lemmas
            .push(clause.iter().map(|lit| self.outer[lit.var()].with_value(lit.is_positive())));
    }

    /// Marks the variables that cannot change their value alone in the model on the trail.
    pub fn find_pinned(&mut self, pinned: &mut Table<Var, bool>) {
        pinned.truncate(0);
        pinned.resize(self.local.variables(), false);
        for clause in self.clauses.iter() {
            let mut satisfying = clause.iter().filter(|&&lit| self.local.trail.is_true(lit));
            if let (Some(only), None) = (satisfying.next(), satisfying.next()) {
                pinned[only.var()] = true;
            }
        }
        self.local.statistics.ticks += self.clauses.len() as u64 / 2;
    }
}
