//! The checker's clauses: one arena, and a hash table that finds a clause by its literals.

use super::literals::{Literal, LiteralSet};
use crate::memory::{self, Exhausted, List};
use crate::proof::step::Id;

/// A clause's place in the arena, until the next compaction.
pub(super) type Clause = u32;

/// No clause.
pub(super) const NONE: Clause = Clause::MAX;

// The words before a clause's literals. Those that propagation reads lie next to them.
const ID_LOW: usize = 0;
const ID_HIGH: usize = 1;
const NEXT_IN_BUCKET: usize = 2;
/// All the literals by which the solver knows the clause.
const NAMED: usize = 3;
const STATE: usize = 4;
const SEARCH_START: usize = 5;
/// The first of those, which alone count: a lemma may have turned out not to need the others.
const LENGTH: usize = 6;
const HEADER: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Present,
    Weakened,
    Deleted,
}

/// How far the closing of gaps has come. No other use of the clauses may come between its steps.
#[derive(Default)]
pub(super) struct Compaction {
    emptied_buckets: usize,
    next: Clause,
    kept: Clause,
}

#[derive(Default)]
pub(super) struct Clauses {
    arena: List<u32>,
    /// Chains of the clauses that are not deleted. It grows by one bucket at a time, so that no
    /// step takes long (Litwin's linear hashing, VLDB 1980).
    buckets: List<Clause>,
    linked: usize,
    deleted_words: usize,
}

impl Clauses {
    /// Stores a clause of distinct literals, of which the first `length` count.
    pub(super) fn add(
        &mut self,
        literals: &[Literal],
        length: usize,
        id: Id,
        state: State,
    ) -> Clause {
        if self.arena.len() + HEADER + literals.len() >= NONE as usize {
            memory::give_up(Exhausted::Memory);
        }
        if self.linked == self.buckets.len() {
            self.split_bucket();
        }
        let clause = self.arena.len() as Clause;
        self.arena.extend_from_slice(&[
            id as u32,
            (id >> 32) as u32,
            NONE,
            literals.len() as u32,
            state as u32,
            2,
            length as u32,
        ]);
        self.arena.extend_from_slice(literals);
        self.link(clause);
        self.linked += 1;
        clause
    }

    /// Deletes one clause that has exactly these literals and this state, and returns where it
    /// can still be read.
    pub(super) fn remove(&mut self, literals: &LiteralSet, state: State) -> Option<Clause> {
        let bucket = self.bucket(literals.members(), state as u32);
        let (mut previous, mut clause) = (NONE, *self.buckets.get(bucket)?);
        while clause != NONE && !self.matches(clause, literals, state) {
            (previous, clause) = (clause, self.word(clause, NEXT_IN_BUCKET));
        }
        if clause == NONE {
            return None;
        }
        let next = self.word(clause, NEXT_IN_BUCKET);
        match previous {
            NONE => self.buckets[bucket] = next,
            _ => self.arena[previous as usize + NEXT_IN_BUCKET] = next,
        }
        self.arena[clause as usize + STATE] = State::Deleted as u32;
        self.linked -= 1;
        self.deleted_words += HEADER + literals.members().len();
        Some(clause)
    }

    /// Stores a deleted clause anew, in another state.
    pub(super) fn add_again(&mut self, clause: Clause, state: State) {
        let named = List::from(self.named(clause));
        self.add(&named, self.literals(clause).len(), self.id(clause), state);
    }

    pub(super) fn id(&self, clause: Clause) -> Id {
        Id::from(self.word(clause, ID_HIGH)) << 32 | Id::from(self.word(clause, ID_LOW))
    }

    pub(super) fn renumber(&mut self, clause: Clause, id: Id) {
        self.arena[clause as usize + ID_LOW] = id as u32;
        self.arena[clause as usize + ID_HIGH] = (id >> 32) as u32;
    }

    #[inline]
    pub(super) fn is(&self, clause: Clause, state: State) -> bool {
        self.word(clause, STATE) == state as u32
    }

    #[inline]
    pub(super) fn literals(&self, clause: Clause) -> &[Literal] {
        &self.arena[clause as usize + HEADER..][..self.word(clause, LENGTH) as usize]
    }

    /// The literals, and the index at which the last search for a watch ended.
    #[inline]
    pub(super) fn literals_mut(&mut self, clause: Clause) -> (&mut [Literal], &mut u32) {
        let (header, rest) = self.arena[clause as usize..].split_at_mut(HEADER);
        (&mut rest[..header[LENGTH] as usize], &mut header[SEARCH_START])
    }

    /// Where the next clause will be stored.
    pub(super) fn end(&self) -> Clause {
        self.arena.len() as Clause
    }

    /// The clause stored after this one, or [`Self::end`].
    pub(super) fn after(&self, clause: Clause) -> Clause {
        clause + HEADER as u32 + self.word(clause, NAMED)
    }

    /// Whether enough has been deleted to pay for compaction, which walks `extra_work` items more.
    pub(super) fn is_wasteful(&self, extra_work: usize) -> bool {
        3 * self.deleted_words > self.arena.len() + extra_work
    }

    /// Takes one step toward closing the gaps that deleted clauses left. Returns false after the last.
    pub(super) fn compact_further(&mut self, state: &mut Compaction) -> bool {
        let Compaction { emptied_buckets, next, kept } = state;
        if let rest @ [_, ..] = &mut self.buckets[*emptied_buckets..] {
            let count = rest.len().min(32);
            rest[..count].fill(NONE);
            *emptied_buckets += count;
        } else if *next < self.end() {
            let clause = std::mem::replace(next, self.after(*next));
            if !self.is(clause, State::Deleted) {
                self.arena.copy_within(clause as usize..*next as usize, *kept as usize);
                self.link(*kept);
                *kept += *next - clause;
            }
        } else {
            self.arena.truncate(*kept as usize);
            self.deleted_words = 0;
            return false;
        }
        true
    }

    #[inline]
    fn word(&self, clause: Clause, field: usize) -> u32 {
        self.arena[clause as usize + field]
    }

    fn named(&self, clause: Clause) -> &[Literal] {
        &self.arena[clause as usize + HEADER..][..self.word(clause, NAMED) as usize]
    }

    fn matches(&self, clause: Clause, literals: &LiteralSet, state: State) -> bool {
        let stored = self.named(clause);
        self.is(clause, state)
            && stored.len() == literals.members().len()
            && stored.iter().all(|&literal| literals.contains(literal))
    }

    /// A sum, since the order of the literals changes.
    fn bucket(&self, literals: &[Literal], state: u32) -> usize {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let scramble = |word: u64| (word ^ word >> 29).wrapping_mul(ODD);
        let hashes = literals.iter().map(|&literal| scramble(scramble(u64::from(literal) + 1)));
        let hash = scramble(hashes.fold(state.into(), u64::wrapping_add));
        let mask = self.buckets.len().next_power_of_two() - 1;
        let bucket = (hash >> 32) as usize & mask;
        if bucket < self.buckets.len() { bucket } else { bucket & mask >> 1 }
    }

    fn link(&mut self, clause: Clause) {
        let bucket = self.bucket(self.named(clause), self.word(clause, STATE));
        let next = std::mem::replace(&mut self.buckets[bucket], clause);
        self.arena[clause as usize + NEXT_IN_BUCKET] = next;
    }

    /// Adds a bucket, and shares the chain of its twin between the two.
    fn split_bucket(&mut self) {
        let new = self.buckets.len();
        self.buckets.push(NONE);
        let twin = new & (self.buckets.len().next_power_of_two() - 1) >> 1;
        let mut clause = std::mem::replace(&mut self.buckets[twin], NONE);
        while clause != NONE {
            let next = self.word(clause, NEXT_IN_BUCKET);
            self.link(clause);
            clause = next;
        }
    }
}
