//! Unit propagation with two watched literals, and the hints that a conflict yields.

use super::clauses::{Clause, Clauses, NONE, State};
use super::literals::{Literal, LiteralSet, variable};
use crate::memory::List;
use crate::proof::step::Id;

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker: Literal,
    clause: Clause,
}

#[derive(Clone, Copy)]
struct Assignment {
    literal: Literal,
    reason: Clause,
}

/// A spell of work is over. What was under way goes on at the next call.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Paused;

/// An assignment in two parts: facts, which hold for good, and a trail that is undone after use.
#[derive(Default)]
pub(super) struct Propagator {
    /// By literal.
    is_true: List<bool>,
    watches: List<List<Watch>>,
    /// By variable: the unit clause that makes it a fact, or 0.
    fact_ids: List<Id>,
    /// By variable, and all false outside [`Self::explain`].
    is_needed: List<bool>,
    needed: List<Literal>,
    trail: List<Assignment>,
    propagated: usize,
    /// The checker's work since its last pause, in something like ticks, and how much brings one.
    pub(super) work: u64,
    pub(super) spell: Option<u64>,
}

impl Propagator {
    /// Counts work that has been done.
    #[inline]
    pub(super) fn pace(&mut self, work: usize) -> Result<(), Paused> {
        self.work += work as u64;
        if self.spell.is_none_or(|spell| self.work <= spell) {
            return Ok(());
        }
        self.work = 0;
        Err(Paused)
    }

    #[inline]
    pub(super) fn make_room(&mut self, variables: usize) {
        if variables > self.fact_ids.len() {
            self.is_true.resize(2 * variables, false);
            self.watches.resize_with(2 * variables, List::new);
            self.fact_ids.resize(variables, 0);
            self.is_needed.resize(variables, false);
        }
    }

    #[inline]
    pub(super) fn is_true(&self, literal: Literal) -> bool {
        self.is_true[literal as usize]
    }

    /// The unit clause behind a fact.
    pub(super) fn fact_id(&self, literal: Literal) -> Id {
        self.fact_ids[variable(literal)]
    }

    /// Makes an unassigned literal true. The reason of an assumption is [`NONE`].
    #[inline]
    pub(super) fn assign(&mut self, literal: Literal, reason: Clause) {
        self.is_true[literal as usize] = true;
        self.trail.push(Assignment { literal, reason });
    }

    /// The literal at this place on the trail, with its reason.
    pub(super) fn assigned(&self, index: usize) -> Option<(Literal, Clause)> {
        self.trail.get(index).map(|assignment| (assignment.literal, assignment.reason))
    }

    /// Records the unit clause that justifies a literal on the trail.
    pub(super) fn justify(&mut self, literal: Literal, id: Id) {
        self.fact_ids[variable(literal)] = id;
    }

    /// Empties the trail. What has been justified stays true.
    pub(super) fn clear_trail(&mut self) {
        for &Assignment { literal, .. } in &self.trail {
            self.is_true[literal as usize] = self.fact_ids[variable(literal)] != 0;
        }
        self.trail.clear();
        self.propagated = 0;
    }

    /// Watches a clause, and assigns its last literal if the others are false.
    /// Returns the clause if all are.
    pub(super) fn attach(&mut self, clause: Clause, clauses: &mut Clauses) -> Option<Clause> {
        let (literals, _) = clauses.literals_mut(clause);
        let mut open = 0;
        for index in 0..literals.len() {
            if self.is_true(literals[index]) {
                return None;
            }
            if !self.is_true(literals[index] ^ 1) {
                literals.swap(open, index);
                open += 1;
            }
        }
        match literals[..open] {
            [] => return Some(clause),
            [unit] => self.assign(unit, clause),
            [first, second, ..] => {
                self.watches[first as usize].push(Watch { blocker: second, clause });
                self.watches[second as usize].push(Watch { blocker: first, clause });
            }
        }
        None
    }

    /// Drops the watches of a literal. Returns false if there is no such literal.
    pub(super) fn detach(&mut self, literal: usize) -> bool {
        self.watches.get_mut(literal).map(List::clear).is_some()
    }

    /// Propagates the trail, and returns a false clause if it comes to one.
    pub(super) fn propagate(&mut self, clauses: &mut Clauses) -> Result<Option<Clause>, Paused> {
        while let Some(assignment) = self.trail.get(self.propagated) {
            let falsified = assignment.literal ^ 1;
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[falsified as usize]);
            let conflict = self.visit(&mut watches, falsified, clauses);
            let work = 2 + watches.len();
            self.watches[falsified as usize] = watches;
            if conflict.is_some() {
                return Ok(conflict);
            }
            self.pace(work)?;
        }
        Ok(None)
    }

    #[inline]
    fn visit(
        &mut self,
        watches: &mut List<Watch>,
        falsified: Literal,
        clauses: &mut Clauses,
    ) -> Option<Clause> {
        let mut index = 0;
        while let Some(&Watch { blocker, clause }) = watches.get(index) {
            if self.is_true(blocker) {
                index += 1;
                continue;
            }
            if !clauses.is(clause, State::Present) {
                watches.swap_remove(index);
                continue;
            }
            let (literals, search_start) = clauses.literals_mut(clause);
            let other = literals[0] ^ literals[1] ^ falsified;
            if self.is_true(other) {
                watches[index].blocker = other;
            } else if let Some(found) = self.replacement(literals, *search_start as usize) {
                *search_start = found as u32;
                let watched = std::mem::replace(&mut literals[found], falsified);
                (literals[0], literals[1]) = (other, watched);
                self.watches[watched as usize].push(Watch { blocker: other, clause });
                watches.swap_remove(index);
                continue;
            } else if self.is_true(other ^ 1) {
                return Some(clause);
            } else {
                self.assign(other, clause);
            }
            index += 1;
        }
        None
    }

    /// An unwatched literal that is not false. Searching in a circle keeps long clauses linear
    /// (Gent, JAIR 2013).
    #[inline]
    fn replacement(&self, literals: &[Literal], start: usize) -> Option<usize> {
        let is_open = |&literal: &Literal| !self.is_true(literal ^ 1);
        let search = |from, to| Some(from + literals[from..to].iter().position(is_open)?);
        search(start, literals.len()).or_else(|| search(2, start))
    }

    /// Lists the clauses that led to `conflict` once `assumed` was on the trail, in an order in
    /// which each is unit when its turn comes. `used` gets the assumed literals that took part.
    pub(super) fn explain(
        &mut self,
        conflict: Clause,
        assumed: &LiteralSet,
        clauses: &Clauses,
        hints: &mut List<Id>,
        used: &mut List<Literal>,
    ) {
        let mut need = |clause: Clause, is_needed: &mut [bool]| {
            hints.push(clauses.id(clause));
            for &literal in clauses.literals(clause) {
                if !std::mem::replace(&mut is_needed[variable(literal)], true) {
                    self.needed.push(literal ^ 1);
                }
            }
        };
        need(conflict, &mut self.is_needed);
        for &Assignment { literal, reason } in self.trail.iter().rev() {
            if reason != NONE && self.is_needed[variable(literal)] {
                need(reason, &mut self.is_needed);
            }
        }
        while let Some(literal) = self.needed.pop() {
            self.is_needed[variable(literal)] = false;
            // A strict checker refuses a hint for what it has assumed already.
            if assumed.contains(literal) {
                used.push(literal);
            } else if self.fact_id(literal) != 0 {
                hints.push(self.fact_id(literal));
            }
        }
        hints.reverse();
    }
}
