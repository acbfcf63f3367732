//! The reconstruction stack, indexed by its witnesses: each removed variable has one record with
//! the clauses that it was in, over the user's numbers.
//!
//! A record names only variables that were in the formula when it was made. So records form no
//! cycle, one value can be rebuilt without the rest, and a variable can return with no more than
//! what it names (Fazekas, Biere and Scholl, SAT 2019).

use super::{ClauseRef, Kernel, Numbering, Place, Trail, Var, Witness};
use crate::memory::{Exhausted, List, give_up};

#[derive(Debug, Clone, Copy, Default)]
struct Record {
    start: usize,
    /// The words of the clauses with the positive literal, and after them of the negative.
    lens: [u32; 2],
    /// The number of the last model that asked for its value, doubled, plus that value.
    answer: u64,
    returns: u8,
}

impl Record {
    fn side(&self, positive: bool) -> std::ops::Range<usize> {
        let middle = self.start + self.lens[0] as usize;
        if positive { self.start..middle } else { middle..middle + self.lens[1] as usize }
    }

    fn words(&self) -> std::ops::Range<usize> {
        self.start..self.side(false).end
    }

    /// The variable takes this value if a clause with that literal needs it, else the other.
    fn deciding_side(&self) -> bool {
        self.lens[0] <= self.lens[1]
    }
}

/// The values of the variables that are in the formula.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    pub numbering: &'a Numbering,
    pub trail: &'a Trail,
    /// Holds the values that the trail lacks, if it lacks any.
    pub witness: Option<&'a Witness>,
}

impl Model<'_> {
    #[inline]
    fn value(self, var: Var) -> bool {
        self.trail.is_true(var.positive())
            || (self.trail.is_unset(var) && self.witness.is_some_and(|witness| witness.value(var)))
    }
}

#[derive(Debug, Clone, Default)]
pub struct Removed {
    records: List<Record>,
    free: List<u32>,
    /// Clauses without the removed variable's literal, each closed by a 0.
    words: List<i32>,
    garbage: usize,
    model: u64,
    /// Records whose value is being found, each with the word that it has come to.
    stack: List<(u32, usize)>,
}

impl Removed {
    /// Makes rebuilt values stale, since there is a new model.
    pub fn start_model(&mut self) {
        self.model += 1;
    }

    /// The value of a user's literal.
    #[inline]
    pub fn value(&mut self, literal: i32, model: Model) -> bool {
        self.known_value(literal, model)
            .unwrap_or_else(|record| self.rebuild_value(record, model) == (literal > 0))
    }

    /// The value, or else the record that has yet to give it.
    #[inline]
    fn known_value(&self, literal: i32, model: Model) -> Result<bool, u32> {
        let value = match model.numbering.place(literal) {
            Place::Internal(var) => model.value(var),
            Place::Unseen => false,
            Place::Fixed(value) => value,
            Place::Removed(index) => match self.records[index as usize].answer {
                answer if answer / 2 == self.model => answer % 2 == 1,
                _ => return Err(index),
            },
        };
        Ok(value == (literal > 0))
    }

    fn rebuild_value(&mut self, root: u32, model: Model) -> bool {
        let entry = |records: &[Record], index: u32| {
            let record = &records[index as usize];
            (index, record.side(record.deciding_side()).start)
        };
        let (mut index, mut position) = entry(&self.records, root);
        loop {
            let record = self.records[index as usize];
            let side = record.deciding_side();
            let is_needed = position < record.side(side).end;
            if is_needed && self.words[position] != 0 {
                match self.known_value(self.words[position], model) {
                    Ok(false) => position += 1,
                    Ok(true) => {
                        position +=
                            self.words[position..].iter().take_while(|&&word| word != 0).count() + 1
                    }
                    Err(other) => {
                        self.stack.push((index, position));
                        (index, position) = entry(&self.records, other);
                    }
                }
                continue;
            }
            let value = is_needed == side;
            self.records[index as usize].answer = 2 * self.model + u64::from(value);
            match self.stack.pop() {
                Some(waiting) => (index, position) = waiting,
                None => return value,
            }
        }
    }

    /// The clauses of a record that have the variable's literal of one sign, without it.
    pub fn clauses(&self, record: u32, positive: bool) -> impl Iterator<Item = &[i32]> {
        let words = &self.words[self.records[record as usize].side(positive)];
        words.split_inclusive(|&word| word == 0).map(|clause| &clause[..clause.len() - 1])
    }

    pub(super) fn note_return(&mut self, record: u32) {
        let returns = &mut self.records[record as usize].returns;
        *returns = returns.saturating_add(1);
    }

    /// Frees the record of a variable that is back. Returns how often the user has fetched it.
    pub(super) fn release(&mut self, index: u32) -> u8 {
        let record = std::mem::take(&mut self.records[index as usize]);
        self.free.push(index);
        self.garbage += record.words().len();
        if 2 * self.garbage > self.words.len() + self.records.len() {
            self.collect();
        }
        record.returns
    }

    fn collect(&mut self) {
        let mut words = List::with_capacity(self.words.len() - std::mem::take(&mut self.garbage));
        for record in &mut self.records {
            let start = words.len();
            words.extend_from_slice(&self.words[record.words()]);
            record.start = start;
        }
        self.words = words;
    }

    fn insert(&mut self, record: Record) -> u32 {
        if let Some(index) = self.free.pop() {
            self.records[index as usize] = record;
            return index;
        }
        if self.records.len() >= Var::LIMIT {
            give_up(Exhausted::Arena);
        }
        self.records.push(record);
        self.records.len() as u32 - 1
    }
}

impl Kernel {
    /// Takes a variable out of a disconnected formula, with all its irredundant clauses: first
    /// those with its positive literal. What stays must imply all their resolvents on it.
    pub fn remove_variable(&mut self, var: Var, clauses: [&[ClauseRef]; 2]) {
        debug_assert!(!self.is_connected() && self.trail.is_unset(var));
        let start = self.removed.words.len();
        let lens = clauses.map(|side| {
            let before = self.removed.words.len();
            for &clause in side {
                let literals = self.arena.literals(clause);
                self.log.weakened(&self.numbering, literals);
                let others = literals.iter().filter(|lit| lit.var() != var);
                self.removed
                    .words
                    .extend(others.map(|&lit| self.numbering.external(lit)).chain([0]));
                self.discard(clause);
            }
            (self.removed.words.len() - before) as u32
        });
        let returns = self.traits[var].returns;
        let record = self.removed.insert(Record { start, lens, answer: 0, returns });
        self.numbering.retire_removed(var, record);
        self.traits[var].removed = true;
    }
}
