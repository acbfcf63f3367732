//! Choosing a literal to split on, by what each value of a variable implies (Heule and van Maaren,
//! "Look-Ahead Based SAT Solvers", Handbook of Satisfiability, 2009).

use std::ops::ControlFlow;

use crate::kernel::{Assignment, Clauses, Clock, Kind, Lit, Numbering, Stopped, Table, Var};
use crate::memory::List;

/// How many variables are tried.
const CANDIDATES: usize = 64;

/// Looks ahead from the trail, and leaves it as it was.
pub fn splitting_literal(
    numbering: &Numbering,
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    clock: &mut Clock,
) -> Result<Option<Lit>, Stopped> {
    if !assignment.is_propagated() {
        // A stop left it so, and only the search may resolve what propagation finds.
        return Ok(None);
    }
    let mut best = None;
    for var in candidates(numbering, clauses, assignment, clock)? {
        let positive = implications(clauses, assignment, var.positive(), clock)?;
        let negative = implications(clauses, assignment, !var.positive(), clock)?;
        let score = positive * negative + positive + negative;
        if best.is_none_or(|(highest, _)| score > highest) {
            best = Some((score, var.with_value(positive <= negative)));
        }
    }
    Ok(best.map(|(_, lit)| lit))
}

/// The user's free variables with the most weight in short clauses, in both signs, the heaviest first.
fn candidates(
    numbering: &Numbering,
    clauses: &Clauses,
    assignment: &Assignment,
    clock: &mut Clock,
) -> Result<List<Var>, Stopped> {
    let mut weights: Table<Lit, f64> = clock.table(clauses.variables(), 0.0)?;
    let _ = clauses.visit_residual(assignment, Kind::Irredundant, clock, |clause, _| {
        let weight = 0.5_f64.powi(clause.len().min(60) as i32);
        clause.iter().for_each(|&lit| weights[lit] += weight);
        ControlFlow::Continue(())
    })?;
    let weight = |var: &Var| {
        let [positive, negative] = [true, false].map(|value| weights[var.with_value(value)]);
        positive * negative + (positive + negative) / 1024.0
    };
    let is_candidate =
        |var: &Var| weight(var) > 0.0 && numbering.user_of_dense(var.positive()).is_some();
    let mut variables: List<Var> = Var::all(clauses.variables()).filter(is_candidate).collect();
    variables.sort_unstable_by(|first, second| {
        weight(second).total_cmp(&weight(first)).then(first.cmp(second))
    });
    variables.truncate(CANDIDATES);
    Ok(variables)
}

/// How many literals follow from one. A conflict counts for them all.
fn implications(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    lit: Lit,
    clock: &mut Clock,
) -> Result<u64, Stopped> {
    let (level, before) = (assignment.level(), assignment.trail().len());
    assignment.decide(lit);
    let has_conflict = clauses.propagate(assignment, clock)?.is_some();
    let reached = if has_conflict { assignment.variables() } else { assignment.trail().len() };
    assignment.retract(level);
    Ok((reached - before) as u64)
}
