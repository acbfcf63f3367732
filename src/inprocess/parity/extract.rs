//! Finding XOR constraints among the irredundant clauses.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::rows::{Origin, Rows};
use crate::inprocess::binaries::visit_opposites;
use crate::kernel::{
    Assignment, ClauseRef, Clauses, Clock, Lit, Stopped, Table, Var, ticks_for_words,
};
use crate::memory::{List, Map};

/// Elimination merges short XORs into ones of up to this length.
const MAX_LENGTH: usize = 7;

/// The variables of a clause, and whether an odd number of its literals is negative.
type Shape = ([Var; MAX_LENGTH], bool);

/// Returns the rows, and the edges of the clauses that say the same as they.
pub fn extract(
    clauses: &Clauses,
    assignment: &Assignment,
    with_exactly_one: bool,
    clock: &mut Clock,
) -> Result<(Rows, usize), Stopped> {
    let mut rows = Rows::default();
    let mut edges = find_long(clauses, assignment, &mut rows, clock)?;
    if with_exactly_one {
        find_exactly_one(clauses, assignment, &mut rows, clock)?;
    }
    if rows.count() > 0 {
        visit_opposites(clauses, assignment, clock, |pair| {
            rows.push(&pair, Origin::Clauses);
            edges += 4;
        })?;
    }
    Ok((rows, edges))
}

/// An XOR of k variables is 2^(k-1) clauses of one shape. A first pass counts shapes by their
/// hash, so that only likely ones need room in a map.
fn find_long(
    clauses: &Clauses,
    assignment: &Assignment,
    rows: &mut Rows,
    clock: &mut Clock,
) -> Result<usize, Stopped> {
    let slots = (clauses.irredundant_edges() / 2).next_power_of_two();
    let mut counts: Table<Var, u8> = clock.table(slots, 0)?;
    let slot = |shape: &Shape| Var((FxBuildHasher.hash_one(shape) as usize & (slots - 1)) as u32);
    let mut is_any_likely = false;
    visit_open(clauses, assignment, MAX_LENGTH, clock, |literals, _| {
        let count = &mut counts[slot(&shape_of(literals))];
        *count = count.saturating_add(1);
        is_any_likely |= *count >= 1 << (literals.len() - 1);
    })?;
    if !is_any_likely {
        return Ok(0);
    }
    let (mut patterns, mut edges) = (Map::<Shape, u128>::default(), 0);
    visit_open(clauses, assignment, MAX_LENGTH, clock, |literals, clock| {
        let (shape, needed) = (shape_of(literals), 1 << (literals.len() - 1));
        if counts[slot(&shape)] >= needed {
            let present = patterns.entry(shape).or_default();
            let signs =
                literals.iter().fold(0, |bits, lit| 2 * bits + u32::from(lit.is_positive()));
            let before = std::mem::replace(present, *present | 1 << signs);
            if *present != before && present.count_ones() == u32::from(needed) {
                // The clause rules out that all its literals are false.
                rows.push(literals, Origin::Clauses);
                edges += literals.len() * usize::from(needed);
            }
            clock.count(2);
        }
    })?;
    Ok(edges)
}

fn shape_of(literals: &[Lit]) -> Shape {
    let variables =
        std::array::from_fn(|index| literals.get(index).map_or(Var(u32::MAX), |lit| lit.var()));
    (variables, literals.iter().filter(|lit| !lit.is_positive()).count() % 2 == 1)
}

/// A clause whose literals exclude each other by binary clauses.
fn find_exactly_one(
    clauses: &Clauses,
    assignment: &Assignment,
    rows: &mut Rows,
    clock: &mut Clock,
) -> Result<(), Stopped> {
    // For each member: one more than the last place whose literal was seen to exclude it.
    let mut marks: Table<Lit, Option<u32>> = clock.table(clauses.variables(), None)?;
    visit_open(clauses, assignment, usize::MAX, clock, |literals, clock| {
        literals.iter().for_each(|&lit| marks[lit] = Some(0));
        let excludes_others = |(place, &lit): (u32, &Lit)| {
            clock.count(ticks_for_words(4 * clauses.watches().of(lit).len()));
            let is_new = |implied: &Lit| {
                marks[!*implied].as_mut().is_some_and(|mark| std::mem::replace(mark, place) < place)
            };
            clauses.watches().implied_by(lit).filter(is_new).count() == literals.len() - 1
        };
        if (1..).zip(literals).all(excludes_others) {
            rows.push(literals, Origin::ExactlyOne);
        }
        literals.iter().for_each(|&lit| marks[lit] = None);
    })
}

/// Shows the sorted open literals of each irredundant clause that has from 3 to `longest`.
fn visit_open(
    clauses: &Clauses,
    assignment: &Assignment,
    longest: usize,
    clock: &mut Clock,
    mut visit: impl FnMut(&[Lit], &mut Clock),
) -> Result<(), Stopped> {
    let (arena, mut cursor, mut open) = (clauses.arena(), ClauseRef::default(), List::new());
    while let Some(clause) = arena.next_live(&mut cursor) {
        clock.spend(1)?;
        let literals = arena.literals(clause);
        if arena.is_redundant(clause) || literals.iter().any(|&lit| assignment.is_true(lit)) {
            continue;
        }
        open.clear();
        open.extend(literals.iter().copied().filter(|&lit| !assignment.is_false(lit)));
        if (3..=longest).contains(&open.len()) {
            open.sort_unstable();
            clock.count(ticks_for_words(2 * open.len()));
            visit(&open, clock);
        }
    }
    Ok(())
}
