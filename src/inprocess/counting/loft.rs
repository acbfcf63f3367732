//! Finding pigeons and holes. From one clause, each literal leads to its hole, and each literal
//! of that hole to a further pigeon.

use super::exclusions::{Exclusions, directly_excluded, ticks_for_exclusions};
use crate::kernel::ticks_for_words;
use crate::kernel::{Assignment, ClauseRef, Clauses, Clock, Lists, Lit, Stopped, Table};
use crate::memory::List;

/// A literal of a pigeon. One that excludes no other has no hole.
#[derive(Debug, Clone, Copy)]
pub struct Seat {
    pub lit: Lit,
    pub hole: Option<u32>,
}

/// Pigeons are clauses. They share no literal that has a hole, and at most one literal of a hole
/// is true.
#[derive(Debug, Default)]
pub struct Loft {
    seats: List<Seat>,
    ends: List<usize>,
    pub holes: u32,
}

impl Loft {
    pub fn pigeons(&self) -> u32 {
        self.ends.len() as u32
    }

    pub fn seats(&self, pigeon: u32) -> &[Seat] {
        let start = pigeon.checked_sub(1).map_or(0, |earlier| self.ends[earlier as usize]);
        &self.seats[start..self.ends[pigeon as usize]]
    }
}

/// What the loft under way has made of a literal.
#[derive(Debug, Clone, Copy, Default)]
struct Role {
    pigeon: Option<u32>,
    hole: Option<u32>,
}

/// Makes each long clause a pigeon of one loft at most.
pub struct Surveyor {
    /// Those that have not been pigeons.
    unused: List<Option<ClauseRef>>,
    next_seed: usize,
    /// The places in `unused` of the clauses of each literal that excludes another.
    occurrences: Lists<u32>,
    is_exclusive: Table<Lit, bool>,
    exclusions: Exclusions,
    roles: Table<Lit, Role>,
    loft: Loft,
}

impl Surveyor {
    pub fn new(
        clauses: &Clauses,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> Result<Self, Stopped> {
        let mut is_exclusive = clock.table(clauses.variables(), false)?;
        for lit in Lit::all(clauses.variables()) {
            is_exclusive[lit] = assignment.is_unset(lit.var())
                && directly_excluded(clauses, lit).any(|other| assignment.is_unset(other.var()));
            clock.spend(1)?;
        }
        let mut occurrences = Lists::empty(clauses.variables(), clock)?;
        let (arena, mut cursor, mut unused) = (clauses.arena(), ClauseRef::default(), List::new());
        while let Some(clause) = arena.next_live(&mut cursor) {
            let mut exclusive = arena.literals(clause).iter().filter(|&&lit| is_exclusive[lit]);
            if !arena.is_redundant(clause) && exclusive.clone().nth(1).is_some() {
                exclusive.try_for_each(|&lit| {
                    occurrences.push(lit, unused.len() as u32);
                    clock.spend(1)
                })?;
                unused.push(Some(clause));
            }
            clock.spend(1)?;
        }
        let roles = clock.table(clauses.variables(), Role::default())?;
        let (exclusions, loft) = (Exclusions::new(clauses.variables(), clock)?, Loft::default());
        Ok(Self { unused, next_seed: 0, occurrences, is_exclusive, exclusions, roles, loft })
    }

    /// `None` once every clause has been tried, or the clock's deadline has passed.
    pub fn next_loft(
        &mut self,
        clauses: &Clauses,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> Result<Option<Loft>, Stopped> {
        while self.loft.pigeons() == 0 {
            let Some(place) = self.unused.get_mut(self.next_seed) else { return Ok(None) };
            self.next_seed += 1;
            if let Some(seed) = place.take() {
                self.adopt(clauses.arena().literals(seed), assignment, clock);
            }
        }
        let mut next = 0;
        while let Some(&Seat { lit, .. }) = self.loft.seats.get(next) {
            if self.is_exclusive[lit] && self.roles[lit].hole.is_none() {
                self.dig_hole(lit, clauses, assignment, clock)?;
            }
            next += 1;
            clock.spend(1)?;
            if clock.ticks() > clock.deadline() {
                return Ok(None);
            }
        }
        let mut loft = std::mem::take(&mut self.loft);
        for seat in &mut loft.seats {
            seat.hole = std::mem::take(&mut self.roles[seat.lit]).hole;
        }
        Ok(Some(loft))
    }

    /// Grows a clique from a pigeon's literal.
    fn dig_hole(
        &mut self,
        first: Lit,
        clauses: &Clauses,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        self.roles[first].hole = Some(self.loft.holes);
        self.exclusions.find(first, clauses, assignment, clock);
        // A pigeon's own literals often exclude each other too, which makes a useless hole. One that
        // is in no long clause may be an encoding's helper, which would shut real members out.
        let own = self.roles[first].pigeon;
        let rank = |lit: Lit| match self.roles[lit].pigeon {
            pigeon if pigeon == own => 2,
            pigeon => u8::from(pigeon.is_none() && self.occurrences.of(lit).is_empty()),
        };
        let mut candidates = List::new();
        for wanted in (0..3).rev() {
            let all = self.exclusions.literals().iter().rev().copied();
            candidates
                .extend(all.filter(|&it| self.roles[it].hole.is_none() && rank(it) == wanted));
        }
        while let Some(lit) = candidates.pop().filter(|_| clock.ticks() <= clock.deadline()) {
            if self.roles[lit].pigeon.is_some() || self.adopt_any(lit, clauses, assignment, clock) {
                self.roles[lit].hole = Some(self.loft.holes);
                self.exclusions.find(lit, clauses, assignment, clock);
                candidates.retain(|&other| self.exclusions.has(other));
            }
            clock.spend(1)?;
        }
        self.loft.holes += 1;
        Ok(())
    }

    /// Makes some clause with this literal a pigeon, if one can be.
    fn adopt_any(
        &mut self,
        lit: Lit,
        clauses: &Clauses,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> bool {
        if !self.is_exclusive[lit] || !assignment.is_unset(lit.var()) {
            return false;
        }
        for index in 0..self.occurrences.of(lit).len() {
            let place = self.occurrences.of(lit)[index] as usize;
            clock.count(1);
            if let Some(clause) = self.unused[place]
                && self.adopt(clauses.arena().literals(clause), assignment, clock)
            {
                self.unused[place] = None;
                return true;
            }
        }
        clock.count(ticks_for_exclusions(clauses, !lit));
        directly_excluded(clauses, !lit)
            .any(|other| self.is_exclusive[!other] && self.adopt(&[lit, !other], assignment, clock))
    }

    /// Makes a clause a pigeon, unless it holds already or has a literal of another.
    fn adopt(&mut self, clause: &[Lit], assignment: &Assignment, clock: &mut Clock) -> bool {
        clock.count(ticks_for_words(4 * clause.len()));
        if clause.iter().any(|&lit| assignment.is_true(lit) || self.roles[lit].pigeon.is_some()) {
            return false;
        }
        for &lit in clause.iter().filter(|&&lit| !assignment.is_false(lit)) {
            self.roles[lit].pigeon = self.is_exclusive[lit].then_some(self.loft.pigeons());
            self.loft.seats.push(Seat { lit, hole: None });
        }
        self.loft.ends.push(self.loft.seats.len());
        true
    }
}
