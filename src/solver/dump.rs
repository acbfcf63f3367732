//! Writing the current formula as DIMACS.

use super::engine::Engine;
use super::{Error, Solver};
use crate::kernel::{ClauseRef, Kernel, Lit, Place, Poller, literals};
use crate::memory::List;
use crate::proof::Output;

impl Solver {
    /// Writes a formula with the same models as the closed clauses so far: the units, the
    /// simplified clauses, those of removed variables, and those added since the last solve.
    /// Learned clauses and assumptions are left out. The last answer stays readable.
    pub fn write_dimacs(&mut self, mut output: Output) -> Result<(), Error> {
        let variables = self.variables();
        self.guarded(|engine, _| {
            // Nothing stops it, as the host is `()`.
            let _ = engine.resume_rebuild(&mut Poller::new(&mut (), u64::from(u32::MAX)));
        })?;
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
}

fn visit_clauses(engine: &Engine, mut visit: impl FnMut(&[i32])) {
    let kernel = &engine.kernel;
    if kernel.is_refuted() {
        return visit(&[]);
    }
    let mut clause = List::new();
    for variable in kernel.numbering.seen_variables() {
        match kernel.numbering.place(variable) {
            Place::Fixed(value) => visit(&[if value { variable } else { -variable }]),
            Place::Removed(record) => {
                for literal in [variable, -variable] {
                    for others in kernel.removed.clauses(record, literal > 0) {
                        clause.clear();
                        clause.push(literal);
                        clause.extend_from_slice(others);
                        visit(&clause);
                    }
                }
            }
            Place::Internal(_) | Place::Unseen => {}
        }
    }
    visit_kernel(kernel, |literals| {
        clause.clear();
        clause.extend(literals.iter().map(|&lit| kernel.numbering.external(lit)));
        visit(&clause);
    });
    engine.queue.clauses().for_each(visit);
}

fn visit_kernel(kernel: &Kernel, mut visit: impl FnMut(&[Lit])) {
    let units = kernel.trail.literals().iter().filter(|&&lit| kernel.trail.level_of(lit) == 0);
    units.for_each(|&unit| visit(&[unit]));
    for lit in literals(if kernel.is_connected() { kernel.variables() } else { 0 }) {
        for watch in kernel.watches.of(lit) {
            if watch.is_binary() && !watch.is_redundant_binary() && lit < watch.blocker {
                visit(&[lit, watch.blocker]);
            }
        }
    }
    let mut cursor = ClauseRef::default();
    while let Some(clause) = kernel.arena.next_live(&mut cursor) {
        if !kernel.arena.is_redundant(clause) {
            visit(kernel.arena.literals(clause));
        }
    }
}
