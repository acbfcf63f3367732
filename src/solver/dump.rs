//! Handing the current formula out: as DIMACS, or clause by clause.

use std::iter::once;

use super::engine::{Engine, is_open};
use super::{Error, Solver};
use crate::external::Sight;
use crate::kernel::{ClauseRef, Clauses, Clock, Kernel, Lit, Place, StableLit, Value};
use crate::memory::List;
use crate::proof::Output;
use crate::propagator::View;

impl Solver {
    /// Writes a formula with the same models as the closed clauses so far: the units, the
    /// simplified clauses, those of removed variables, and those added since the last solve.
    /// Learned clauses and assumptions are left out. The last answer stays readable.
    pub fn write_dimacs(&mut self, mut output: Output) -> Result<(), Error> {
        let variables = self.variables();
        self.finish_rebuild()?;
        self.reading(|engine| {
            let mut count = 0;
            visit_all(engine, |_| count += 1);
            output.bytes(format!("p cnf {variables} {count}\n").as_bytes());
            let mut outcome = Ok(());
            visit_all(engine, |clause| {
                if outcome.is_ok() {
                    output.decimal_list(clause);
                    output.bytes(b"\n");
                    outcome = output.flush_if_full();
                }
            });
            Ok(outcome.and_then(|()| output.flush())?)
        })?
    }

    /// Shows `visit` the simplified formula, clause by clause, until it returns false. Returns
    /// whether it saw them all. It first takes in the clauses that wait, as [`Self::propagate`] does.
    ///
    /// Of the fixed variables, only those that are frozen or observed have their unit here. With
    /// the clauses of [`Self::visit_witnesses`], the formula has the models of the user's.
    pub fn visit_clauses(&mut self, mut visit: impl FnMut(&[i32]) -> bool) -> Result<bool, Error> {
        self.ready_for_visit()?;
        self.reading(|engine| {
            let Kernel { variables, assignment, clauses, .. } = &engine.kernel;
            if clauses.is_refuted() {
                return visit(&[]);
            }
            let (numbering, mut rest) = (variables.numbering(), List::new());
            let mut goes_on = units(engine, true).all(|unit| visit(&[unit]));
            visit_dense(clauses, |clause| {
                let fixed = |&lit: &Lit| assignment.fixed_value(lit);
                if goes_on && clause.iter().all(|lit| fixed(lit) != Value::True) {
                    let open = clause.iter().filter(|lit| fixed(lit) == Value::Unset);
                    rest.clear();
                    rest.extend(open.map(|&lit| numbering.written(numbering.stable(lit))));
                    goes_on = visit(&rest);
                }
            });
            goes_on
        })
    }

    /// As [`Self::visit_clauses`], for the clauses that simplification has set aside, in that order
    /// or `backward`. To extend a model of the simplified formula, go backward, and make the first
    /// literal of each false clause true.
    pub fn visit_witnesses(
        &mut self,
        backward: bool,
        mut visit: impl FnMut(&[i32]) -> bool,
    ) -> Result<bool, Error> {
        self.ready_for_visit()?;
        self.reading(|engine| {
            let Kernel { variables, clauses, models, .. } = &engine.kernel;
            if clauses.is_refuted() {
                return true;
            }
            let numbering = variables.numbering();
            let removed = numbering.seen().filter_map(|lit| match numbering.place(lit) {
                Place::Removed(record) => Some((lit, record)),
                _ => None,
            });
            let mut removed: List<_> = removed.collect();
            removed.sort_unstable_by_key(|&(_, record)| models.removal_order(record));
            let mut all = List::new();
            for (positive, record) in removed {
                for lit in [positive, !positive] {
                    for others in models.removed_clauses(record, lit.is_positive()) {
                        all.extend(
                            once(&lit).chain(others).map(|&lit| numbering.written(lit)).chain([0]),
                        );
                    }
                }
            }
            all.extend(units(engine, false).flat_map(|unit| [unit, 0]));
            let mut all = all.split(|&literal| literal == 0).filter(|clause| !clause.is_empty());
            if backward { all.rev().all(visit) } else { all.all(&mut visit) }
        })
    }

    pub(crate) fn has_open_clause(&self) -> bool {
        is_open(self.engine.queue.waiting())
    }

    fn ready_for_visit(&mut self) -> Result<(), Error> {
        if self.has_open_clause() {
            return Err(Error::OpenClause);
        }
        self.propagate().and_then(|_| self.finish_rebuild())
    }

    #[inline]
    pub(super) fn finish_rebuild(&mut self) -> Result<(), Error> {
        self.guarded(|engine, _, statistics| {
            Clock::unstoppable(statistics, |clock| engine.finish_rebuild(clock))
        })
    }
}

fn visit_all(engine: &Engine, mut visit: impl FnMut(&[i32])) {
    let Kernel { variables, assignment, clauses, models, .. } = &engine.kernel;
    if clauses.is_refuted() {
        return visit(&[]);
    }
    let (numbering, mut written) = (variables.numbering(), List::new());
    let mut visit = |clause: &mut dyn Iterator<Item = StableLit>| {
        written.clear();
        written.extend(clause.map(|lit| numbering.written(lit)));
        visit(&written);
    };
    for positive in numbering.seen() {
        match numbering.place(positive) {
            Place::Fixed(value) => visit(&mut once(if value { positive } else { !positive })),
            Place::Removed(record) => {
                for lit in [positive, !positive] {
                    for others in models.removed_clauses(record, lit.is_positive()) {
                        visit(&mut once(lit).chain(others.iter().copied()));
                    }
                }
            }
            Place::Dense(_) | Place::Unseen => {}
        }
    }
    let units = assignment.trail().iter().filter(|&&lit| assignment.level_of(lit) == 0);
    units.for_each(|&unit| visit(&mut once(numbering.stable(unit))));
    visit_dense(clauses, |clause| visit(&mut clause.iter().map(|&lit| numbering.stable(lit))));
    engine.queue.clauses().for_each(|clause| visit(&mut clause.iter().copied()));
}

/// The fixed literals of the variables that the user keeps, or of the others.
fn units(engine: &Engine, of_kept: bool) -> impl Iterator<Item = i32> {
    let sight = Sight::of(&engine.kernel);
    sight.numbering.user_variables().filter_map(move |variable| {
        let unit = if sight.fixed(variable)? { variable } else { -variable };
        let is_observed = engine.search.link.as_ref().is_some_and(|link| link.observes(unit));
        ((engine.hints.is_frozen(unit) || is_observed) == of_kept).then_some(unit)
    })
}

/// The irredundant clauses of a connected formula.
fn visit_dense(clauses: &Clauses, mut visit: impl FnMut(&[Lit])) {
    for lit in Lit::all(clauses.variables()) {
        for watch in clauses.watches().of(lit) {
            if watch.is_binary() && !watch.is_redundant_binary() && lit < watch.blocker {
                visit(&[lit, watch.blocker]);
            }
        }
    }
    let mut cursor = ClauseRef::default();
    while let Some(clause) = clauses.arena().next_live(&mut cursor) {
        if !clauses.arena().is_redundant(clause) {
            visit(clauses.arena().literals(clause));
        }
    }
}
