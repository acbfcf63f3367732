//! Writing the current formula as DIMACS.

use std::iter::once;

use super::engine::Engine;
use super::{Error, Solver};
use crate::kernel::{Assignment, ClauseRef, Clauses, Clock, Kernel, Lit, Place, StableLit};
use crate::memory::List;
use crate::proof::Output;

impl Solver {
    /// Writes a formula with the same models as the closed clauses so far: the units, the
    /// simplified clauses, those of removed variables, and those added since the last solve.
    /// Learned clauses and assumptions are left out. The last answer stays readable.
    pub fn write_dimacs(&mut self, mut output: Output) -> Result<(), Error> {
        let variables = self.variables();
        self.finish_rebuild()?;
        self.reading(|engine| {
            let mut count = 0;
            visit_clauses(engine, |_| count += 1);
            output.bytes(format!("p cnf {variables} {count}\n").as_bytes());
            let mut outcome = Ok(());
            visit_clauses(engine, |clause| {
                if outcome.is_ok() {
                    output.decimal_list(clause);
                    output.bytes(b"\n");
                    outcome = output.flush_if_full();
                }
            });
            Ok(outcome.and_then(|()| output.flush())?)
        })?
    }

    pub(super) fn finish_rebuild(&mut self) -> Result<(), Error> {
        self.guarded(|engine, _, statistics| {
            Clock::unstoppable(statistics, |clock| engine.resume_rebuild(clock))
        })
    }
}

fn visit_clauses(engine: &Engine, mut visit: impl FnMut(&[i32])) {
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
    visit_dense(clauses, assignment, |clause| {
        visit(&mut clause.iter().map(|&lit| numbering.stable(lit)))
    });
    engine.queue.clauses().for_each(|clause| visit(&mut clause.iter().copied()));
}

fn visit_dense(clauses: &Clauses, assignment: &Assignment, mut visit: impl FnMut(&[Lit])) {
    let units = assignment.trail().iter().filter(|&&lit| assignment.level_of(lit) == 0);
    units.for_each(|&unit| visit(&[unit]));
    for lit in Lit::all(if clauses.is_connected() { clauses.variables() } else { 0 }) {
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
