//! A few clauses of the formula, in a small solver of their own.

use crate::Statistics;
use crate::inprocess::classes::Classes;
use crate::inprocess::clause_list::ClauseList;
use crate::inprocess::occurrences::Occurrences;
use crate::kernel::{
    Analyzer, Arena, Clauses, Clock, ConflictLevel, Kernel, Lit, Propagation, Settings, Source,
    Table, Value, Var, locate,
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
    /// What the local solver has done.
    pub work: Statistics,
    inner: Table<Var, Var>,
    outer: Table<Var, Var>,
    analyzer: Analyzer,
    clauses: ClauseList,
    /// What the local solver has learned, in order, over the outer variables.
    pub lemmas: ClauseList,
}

impl Environment {
    pub fn new(variables: usize) -> Self {
        Self {
            local: Kernel::default(),
            work: Statistics::default(),
            inner: Table::filled(variables, OUTSIDE),
            outer: Table::default(),
            analyzer: Analyzer::default(),
            clauses: ClauseList::default(),
            lemmas: ClauseList::default(),
        }
    }

    pub fn outer(&self, lit: Lit) -> Lit {
        self.outer[lit.var()].with_value(lit.is_positive())
    }

    /// `None` if no clause here has the variable.
    pub fn inner(&self, lit: Lit) -> Option<Lit> {
        let var = self.inner[lit.var()];
        (var != OUTSIDE).then(|| var.with_value(lit.is_positive()))
    }

    /// Takes just these clauses.
    pub fn hold<'a>(&mut self, given: impl Iterator<Item = &'a [Lit]>, clock: &mut Clock) {
        let mut clauses = self.clear();
        for clause in given {
            clauses.push(
                clause.iter().map(|lit| self.number(lit.var()).with_value(lit.is_positive())),
            );
        }
        self.start(clauses, clock);
    }

    /// Lends the proof what the local solver has learned, while `conclude` draws on it.
    pub fn with_lemmas(&self, clauses: &mut Clauses, conclude: impl FnOnce(&mut Clauses)) {
        self.lemmas.iter().for_each(|lemma| clauses.log_mut().derived(lemma));
        conclude(clauses);
        // A checker may count a unit as gone when one of its copies is deleted.
        let long_lemmas = self.lemmas.iter().filter(|lemma| lemma.len() > 1);
        if !clauses.is_refuted() {
            long_lemmas.for_each(|lemma| clauses.log_mut().deleted(lemma));
        }
    }

    /// Gathers clauses breadth first, leaving out those of replaced variables. If it runs out of
    /// them, it returns its variables, since each of them would get the same environment.
    pub fn surround(
        &mut self,
        arena: &Arena,
        occurrences: &Occurrences,
        classes: &Classes,
        centre: Var,
        reach: Reach,
        clock: &mut Clock,
    ) -> &[Var] {
        let mut clauses = self.clear();
        self.number(centre);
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
                clock.count(1);
                let clause = arena.literals(occurrence.clause);
                let is_excluded = |lit: &Lit| {
                    (self.inner[lit.var()].0 as usize) < expanded
                        || !classes.is_representative(lit.var())
                };
                if arena.is_garbage(occurrence.clause)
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
        self.start(clauses, clock);
        if expanded == self.outer.len() { &self.outer } else { &[] }
    }

    /// Returns an empty list for the next clauses.
    fn clear(&mut self) -> ClauseList {
        self.outer.iter().for_each(|&var| self.inner[var] = OUTSIDE);
        self.outer.truncate(0);
        self.lemmas.clear();
        self.clauses.clear();
        std::mem::take(&mut self.clauses)
    }

    fn start(&mut self, clauses: ClauseList, clock: &mut Clock) {
        (self.local, self.work.ticks) = (Kernel::default(), 0);
        let local = &mut self.local;
        local.grow(self.outer.len(), true);
        clauses
            .iter()
            .for_each(|clause| _ = local.clauses.add(&mut local.assignment, clause, Source::Given));
        clock.count(100 + 4 * clauses.len());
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
        let Self { local, work, analyzer, outer, lemmas, .. } = self;
        let Kernel { assignment, order, clauses, .. } = local;
        order.backtrack(assignment, 0);
        order.phases_mut().save_all(std::iter::repeat_with(|| random.bool()));
        let limit = work.ticks + MAX_QUERY_TICKS;
        while !clauses.is_refuted() {
            match clauses.propagate_until(assignment, work, limit) {
                Propagation::Paused => return None,
                Propagation::Conflict(conflict) => {
                    let ConflictLevel::At(_) = locate(clauses, assignment, conflict) else {
                        clauses.refute();
                        break;
                    };
                    analyzer.analyze(clauses, assignment, conflict, Settings::default(), work);
                    order.bump(analyzer.seen(), 1.0);
                    analyzer.unmark(assignment);
                    work.ticks += analyzer.seen().len() as u64;
                    let clause = analyzer.clause();
                    order.backtrack(assignment, analyzer.jump_level(assignment));
                    clauses.add(assignment, clause, Source::Learned { glue: 1 });
                    lemmas.push(
                        clause.iter().map(|lit| outer[lit.var()].with_value(lit.is_positive())),
                    );
                }
                Propagation::Complete => match assumptions.get(assignment.level() as usize) {
                    Some(&lit) => match assignment.value(lit) {
                        Value::False => return Some(false),
                        Value::True => assignment.open_level(),
                        Value::Unset => assignment.decide(lit),
                    },
                    None => match order.next(assignment) {
                        Some(var) => assignment.decide(var.with_value(order.phases().saved()[var])),
                        None => return Some(true),
                    },
                },
            }
        }
        Some(false)
    }

    /// Marks the variables that cannot change their value alone in the model on the trail.
    pub fn find_pinned(&mut self, pinned: &mut Table<Var, bool>) {
        pinned.truncate(0);
        pinned.resize(self.outer.len(), false);
        for clause in self.clauses.iter() {
            let mut satisfying = clause.iter().filter(|&&lit| self.local.assignment.is_true(lit));
            if let (Some(only), None) = (satisfying.next(), satisfying.next()) {
                pinned[only.var()] = true;
            }
        }
        self.work.ticks += self.clauses.len() as u64 / 2;
    }
}
