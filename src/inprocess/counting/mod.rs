//! Counting: more clauses that each need a true literal than there are at-most-one constraints
//! to hold those literals. Pigeonholes and mutilated chessboards are of this kind, and resolution
//! cannot refute them quickly.
//!
//! The constraints are found as cliques of literals that exclude each other (Biere, Le Berre, Lonca
//! and Manthey, SAT 2014). A matching of pigeons to holes then fails on a set that has too few (Hall 1935).

mod exclusions;
mod loft;
mod matching;
mod proof;

use loft::{Loft, Surveyor};

use super::aside;
use super::budget::is_spent;
use super::clause_list::ClauseList;
use super::techniques::Context;
use crate::kernel::{Clock, Kernel, Lit, Stopped};
use crate::memory::List;

/// The search deals with fewer pigeons than this as quickly.
const LEAST_PIGEONS: usize = 4;

/// Runs on a connected formula that is propagated at the root.
pub fn count(kernel: &mut Kernel, context: &Context, clock: &mut Clock) -> Result<bool, Stopped> {
    if !aside::is_possible(kernel, context.options) {
        return Ok(false);
    }
    let mut surveyor = Surveyor::new(&kernel.clauses, &kernel.assignment, clock)?;
    let mut has_found_unit = false;
    while !is_spent(&kernel.clauses, clock)
        && let Some(loft) = surveyor.next_loft(&kernel.clauses, &kernel.assignment, clock)?
    {
        let Some(crowd) = matching::find_crowd(&loft, clock)? else { continue };
        let escapes = escapes_of(&loft, &crowd);
        if escapes.windows(2).any(|pair| pair[0] == !pair[1]) {
            continue;
        }
        let mut conclusion = ClauseList::default();
        conclusion.push(escapes.iter().copied());
        let prove = |aside: &mut aside::Aside| proof::prove(aside, &loft, &crowd, &escapes);
        aside::conclude(kernel, &conclusion, context.options, clock, prove)?;
        clock.statistics.counted += 1;
        has_found_unit |= escapes.len() < 2;
        kernel.clauses.propagate_units(&mut kernel.assignment, clock)?;
    }
    Ok(has_found_unit)
}

/// The crowd's literals that are in no hole. One of them must be true.
fn escapes_of(loft: &Loft, crowd: &[u32]) -> List<Lit> {
    let seats = crowd.iter().flat_map(|&pigeon| loft.seats(pigeon));
    let mut escapes: List<Lit> = seats.filter(|it| it.hole.is_none()).map(|it| it.lit).collect();
    escapes.sort_unstable();
    escapes.dedup();
    escapes
}
