//! Bounded variable addition (Manthey, Heule and Biere, HVC 2012).
//!
//! Where each of m literals stands in a clause with each of n rests, a new variable says that the
//! rests all hold. Then m + n clauses do for m n. The user's variables keep exactly their models,
//! so later clauses and assumptions need nothing undone.

mod grid;
mod nearness;

use grid::{Grid, Matches};
use nearness::Nearness;

use super::aside;
use super::budget::is_spent;
use super::occurrences::Occurrences;
use super::techniques::Context;
use crate::kernel::{Clock, Heap, Kernel, Lit, Stopped, Var};
use crate::memory::List;
use crate::options::Values;
use crate::proof::closed_clauses;

/// A literal in fewer clauses is no corner of a grid that saves any.
const LEAST_CLAUSES: usize = 3;
/// For each clause that it saves, a run may borrow this many ticks from later ones.
const CREDIT: u64 = 200;

/// Disconnects the formula, and starts from the literals with the most clauses.
pub fn factor(kernel: &mut Kernel, context: &Context, clock: &mut Clock) -> Result<bool, Stopped> {
    // Simplifying around an added variable can lose a propagation that a propagator counts on.
    let is_observed = Var::all(kernel.variables.count()).any(|var| kernel.variables[var].observed);
    if is_observed || !aside::is_possible(kernel, context.options) {
        return Ok(false);
    }
    kernel.disconnect(clock)?;
    let before = kernel.variables.count();
    let outcome = replace_grids(kernel, context.options, clock);
    let has_added = kernel.variables.count() > before;
    if has_added {
        // Deciding on them first loses most of what they gain.
        clock.count(kernel.order.put_last_from(before));
    }
    outcome.map(|()| has_added)
}

fn replace_grids(kernel: &mut Kernel, options: &Values, clock: &mut Clock) -> Result<(), Stopped> {
    let mut occurrences = Occurrences::new(&mut kernel.clauses, &mut kernel.assignment, clock)?;
    let mut schedule = Schedule(Heap::empty(2 * kernel.variables.count(), clock)?);
    for var in Var::all(kernel.variables.count()) {
        schedule.note(var, &occurrences);
        clock.spend(1)?;
    }
    let mut matches = Matches::new(kernel.variables.count(), clock)?;
    let mut nearness = Nearness::new(kernel.variables.count(), clock)?;
    let is_worth = |grid: &Grid| grid.saving() >= options.factor_saving as i64;
    while !is_spent(&kernel.clauses, clock)
        && let Some(corner) = schedule.pop()
    {
        let arena = kernel.clauses.arena();
        matches.find(corner, arena, &mut occurrences, options.factor_length as usize, clock)?;
        let plain = matches.choose(clock, |_, _| Ok(0))?;
        if !is_worth(&plain) {
            continue;
        }
        nearness.start(corner.var(), arena, &occurrences, clock)?;
        let near = matches
            .choose(clock, |lit, clock| nearness.of(lit.var(), arena, &occurrences, clock))?;
        kernel.clauses.keep_originals(kernel.variables.numbering(), clock)?;
        replace(
            if is_worth(&near) { &near } else { &plain },
            kernel,
            &mut occurrences,
            options,
            clock,
        );

        let count = kernel.variables.count();
        schedule.0.resize(2 * count);
        matches.grow(count);
        nearness.grow(count);
        while let Some(var) = occurrences.pop_touched() {
            schedule.note(var, &occurrences);
            clock.spend(1)?;
        }
    }
    Ok(())
}

/// The proof defines the new variable as "one of the literals is false", and keeps that only until
/// the clauses with the rests have followed from it.
fn replace(
    grid: &Grid,
    kernel: &mut Kernel,
    occurrences: &mut Occurrences,
    options: &Values,
    clock: &mut Clock,
) {
    let added = kernel.add_factor(options.largest_variable, options.phase).positive();
    let Kernel { variables, assignment, clauses, .. } = kernel;
    occurrences.grow(variables.count());
    let mut definition = List::new();
    if clauses.log().proof().is_active() {
        let numbering = variables.numbering();
        let name = |lit: Lit| clauses.log().name(numbering, numbering.stable(lit));
        definition.extend(grid.literals.iter().flat_map(|&lit| [name(added), name(lit), 0]));
        definition.extend([added].iter().chain(&grid.literals).map(|&lit| name(!lit)).chain([0]));
        clauses.log_mut().proof_mut().defined(&definition);
    }
    for &lit in &grid.literals {
        occurrences.derive(clauses, assignment, &[added, lit], clock);
    }
    let (corner, mut clause) = (grid.literals[0], List::new());
    for &row in &grid.clauses[..grid.rests] {
        clause.clear();
        let literals = clauses.arena().literals(row).iter();
        clause.extend(literals.map(|&lit| if lit == corner { !added } else { lit }));
        occurrences.derive(clauses, assignment, &clause, clock);
    }
    closed_clauses(&definition).for_each(|it| clauses.log_mut().proof_mut().deleted(it));
    for &replaced in &grid.clauses {
        // Two equal clauses of the corner have the same matches.
        if !clauses.arena().is_garbage(replaced) {
            occurrences.delete(clauses, replaced);
        }
    }
    occurrences.fresh.clear();
    clock.count(2 * grid.clauses.len());
    clock.extend_deadline(CREDIT * grid.saving() as u64);
    clock.statistics.factored += 1;
}

/// Literals by how many clauses they have. The heap takes each for a variable.
struct Schedule(Heap);

impl Schedule {
    fn note(&mut self, var: Var, occurrences: &Occurrences) {
        for lit in [var.positive(), !var.positive()] {
            self.0.set_score(Var(lit.0), occurrences.count(lit) as f64);
            if occurrences.count(lit) >= LEAST_CLAUSES {
                self.0.insert(Var(lit.0));
            }
        }
    }

    fn pop(&mut self) -> Option<Lit> {
        self.0.pop().map(|key| Lit(key.0))
    }
}
