//! Clauses, end to end in one block of 32-bit words.
//!
//! A clause is three header words (flags, saved search position, length) and then its literals.
//! Binary clauses live in the watches alone, and are here only while the formula is disconnected.

use crate::kernel::assignment::ClauseRef;
use crate::kernel::variables::Lit;
use crate::memory::{Exhausted, List, give_up};

pub(super) const POSITION: usize = 1;
pub(super) const LENGTH: usize = 2;
pub(super) const HEADER: usize = 3;

/// The top two bits of a flags word, and of no other. They tell a clause's start from a stale place.
const TAG: u32 = 0b10;
const TAG_SHIFT: u32 = 30;
/// Fills the words that a shortened clause gave up.
const PADDING: Lit = Lit(u32::MAX);

/// A clause's first word: its glue, how lately it was used, and its marks.
#[derive(Debug, Clone, Copy)]
pub struct Flags(u32);

/// A mark in [`Flags`].
#[derive(Debug, Clone, Copy)]
#[repr(u32)]
pub enum Flag {
    /// Learned, so it may be dropped.
    Redundant = 1 << 21,
    /// Deleted, and waiting for the next collection.
    Garbage = 1 << 22,
    /// The reason of its first literal. Set only during a reduction.
    Reason = 1 << 23,
    /// The current pass of vivification has tried it.
    Vivified = 1 << 24,
}

impl Flags {
    const MAX_GLUE: u32 = (1 << 16) - 1;
    const USED_SHIFT: u32 = 16;
    /// The recency of a clause that was used since the last reduction.
    pub const JUST_USED: u32 = 31;

    pub const IRREDUNDANT: Self = Self(TAG << TAG_SHIFT);

    pub fn learned(glue: u32) -> Self {
        Self::IRREDUNDANT.with(Flag::Redundant, true).with_glue(glue).with_recency(Self::JUST_USED)
    }

    #[inline]
    pub fn has(self, flag: Flag) -> bool {
        self.0 & flag as u32 != 0
    }

    #[inline]
    pub(super) fn with(self, flag: Flag, on: bool) -> Self {
        Self(if on { self.0 | flag as u32 } else { self.0 & !(flag as u32) })
    }

    /// Decision levels minus one.
    #[inline]
    pub fn glue(self) -> u32 {
        self.0 & Self::MAX_GLUE
    }

    #[inline]
    pub(super) fn with_glue(self, glue: u32) -> Self {
        Self(self.0 & !Self::MAX_GLUE | glue.min(Self::MAX_GLUE))
    }

    /// Counts down from [`Self::JUST_USED`], by one a reduction.
    #[inline]
    pub fn recency(self) -> u32 {
        self.0 >> Self::USED_SHIFT & Self::JUST_USED
    }

    #[inline]
    pub(super) fn with_recency(self, recency: u32) -> Self {
        Self(self.0 & !(Self::JUST_USED << Self::USED_SHIFT) | recency << Self::USED_SHIFT)
    }
}

/// The block of clauses.
#[derive(Debug, Clone)]
pub struct Arena {
    /// Header words are stored as literals too, so that a clause's body needs no cast.
    pub(super) words: List<Lit>,
    /// No redundant clause lies before this, so reductions start here.
    first_redundant: Option<ClauseRef>,
    word_limit: usize,
}

impl Default for Arena {
    fn default() -> Self {
        Self { words: List::new(), first_redundant: None, word_limit: Self::MAX_WORDS }
    }
}

impl Arena {
    /// A reason keeps its top bit for binary clauses.
    pub const MAX_WORDS: usize = 1 << 31;

    pub(super) fn set_limit(&mut self, bytes: u64) {
        self.word_limit = (bytes / size_of::<Lit>() as u64).min(Self::MAX_WORDS as u64) as usize;
    }

    /// The words in use, garbage included.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    /// Where the next clause will go.
    pub fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    /// Where the part that may hold redundant clauses starts.
    pub fn learned_start(&self) -> ClauseRef {
        self.first_redundant.unwrap_or(self.end())
    }

    pub(super) fn allocate(&mut self, literals: &[Lit], flags: Flags) -> ClauseRef {
        assert!(literals.len() > 1);
        if self.words.len() + HEADER + literals.len() >= self.word_limit {
            give_up(Exhausted::Arena);
        }
        let clause = self.end();
        self.words.reserve(HEADER + literals.len());
        self.words.extend_from_slice(&[Lit(flags.0), Lit(2), Lit(literals.len() as u32)]);
        self.words.extend_from_slice(literals);
        if flags.has(Flag::Redundant) {
            self.first_redundant.get_or_insert(clause);
        }
        clause
    }

    #[inline]
    pub fn flags(&self, clause: ClauseRef) -> Flags {
        Flags(self.words[clause.offset()].0)
    }

    #[inline]
    pub(super) fn change_flags(&mut self, clause: ClauseRef, change: impl FnOnce(Flags) -> Flags) {
        self.words[clause.offset()] = Lit(change(self.checked_flags(clause)).0);
    }

    /// Every write starts here, so that a stale place cannot spoil another clause's words.
    #[inline]
    fn checked_flags(&self, clause: ClauseRef) -> Flags {
        let flags = self.flags(clause);
        assert!(flags.0 >> TAG_SHIFT == TAG, "no clause starts here");
        flags
    }

    #[inline]
    pub(super) fn set_flag(&mut self, clause: ClauseRef, flag: Flag, on: bool) {
        self.change_flags(clause, |flags| flags.with(flag, on));
    }

    #[inline]
    pub fn is_garbage(&self, clause: ClauseRef) -> bool {
        self.flags(clause).has(Flag::Garbage)
    }

    #[inline]
    pub fn is_redundant(&self, clause: ClauseRef) -> bool {
        self.flags(clause).has(Flag::Redundant)
    }

    #[inline]
    pub fn len(&self, clause: ClauseRef) -> usize {
        self.words[clause.offset() + LENGTH].0 as usize
    }

    /// The literals, of which the first two are watched.
    #[inline]
    pub fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let start = clause.offset() + HEADER;
        &self.words[start..start + self.len(clause)]
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        self.checked_flags(clause);
        let (start, len) = (clause.offset() + HEADER, self.len(clause));
        &mut self.words[start..start + len]
    }

    /// Replaces the literals by fewer, but still at least two.
    pub(super) fn shorten(&mut self, clause: ClauseRef, literals: &[Lit]) {
        assert!(literals.len() > 1);
        let (kept, freed) = self.literals_mut(clause).split_at_mut(literals.len());
        kept.copy_from_slice(literals);
        freed.fill(PADDING);
        self.words[clause.offset() + POSITION] = Lit(2);
        self.words[clause.offset() + LENGTH] = Lit(literals.len() as u32);
        self.change_flags(clause, |flags| {
            flags.with_glue(flags.glue().min(literals.len() as u32 - 1))
        });
    }

    /// Returns the clause at `cursor` and moves past it, so that a loop may change the arena.
    #[inline]
    pub fn advance(&self, cursor: &mut ClauseRef) -> Option<ClauseRef> {
        while *self.words.get(cursor.offset())? == PADDING {
            cursor.0 += 1;
        }
        let clause = *cursor;
        cursor.0 += (HEADER + self.len(clause)) as u32;
        Some(clause)
    }

    /// As [`Self::advance`], passing over garbage.
    #[inline]
    pub fn next_live(&self, cursor: &mut ClauseRef) -> Option<ClauseRef> {
        std::iter::from_fn(|| self.advance(cursor)).find(|&clause| !self.is_garbage(clause))
    }

    /// Starts a collection, which moves clauses with [`Self::slide`] and ends with
    /// [`Self::truncate`]. It must cover every redundant clause.
    pub(super) fn start_collection(&mut self) {
        self.first_redundant = None;
    }

    /// Moves a clause down to `gap`, and `gap` past it. Returns the clause's new place.
    pub(super) fn slide(&mut self, clause: ClauseRef, gap: &mut ClauseRef) -> ClauseRef {
        let (moved, words) = (*gap, HEADER + self.len(clause));
        if moved != clause {
            self.words.copy_within(clause.offset()..clause.offset() + words, moved.offset());
        }
        if self.flags(moved).has(Flag::Redundant) {
            self.first_redundant.get_or_insert(moved);
        }
        gap.0 += words as u32;
        moved
    }

    pub(super) fn truncate(&mut self, end: ClauseRef) {
        self.words.truncate(end.offset());
    }
}
