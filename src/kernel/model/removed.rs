//! The reconstruction stack, indexed by its witnesses: each removed variable has one record with
//! the clauses that it was in, over stable numbers.
//!
//! A record names only variables that were in the formula when it was made. So records form no
//! cycle, one value can be rebuilt without the rest, and a variable can return with no more than
//! what it names (Fazekas, Biere and Scholl, SAT 2019).

use super::witness::Witness;
use crate::kernel::assignment::Assignment;
use crate::kernel::variables::{Numbering, Place, StableLit, Var, clauses_of};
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
    pub assignment: &'a Assignment,
    /// Holds the values that the trail lacks, if it lacks any.
    pub witness: Option<&'a Witness>,
}

impl Model<'_> {
    #[inline]
    fn value(self, var: Var) -> bool {
        self.assignment.is_true(var.positive())
            || (self.assignment.is_unset(var)
                && self.witness.is_some_and(|witness| witness.value(var)))
    }
}

#[derive(Debug, Clone, Default)]
pub struct Removed {
    records: List<Record>,
    free: List<u32>,
    /// Clauses without the removed variable's literal, each closed by [`StableLit::END`].
    words: List<StableLit>,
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

    /// The value of the variable in `place`.
    #[inline]
    pub fn value(&mut self, place: Place, model: Model) -> bool {
        self.known_value(place, model).unwrap_or_else(|record| self.rebuild_value(record, model))
    }

    /// The value, or else the record that has yet to give it.
    #[inline]
    fn known_value(&self, place: Place, model: Model) -> Result<bool, u32> {
        match place {
            Place::Dense(var) => Ok(model.value(var)),
            Place::Unseen => Ok(false),
            Place::Fixed(value) => Ok(value),
            Place::Removed(index) => match self.records[index as usize].answer {
                answer if answer / 2 == self.model => Ok(answer % 2 == 1),
                _ => Err(index),
            },
        }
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
            if is_needed && self.words[position] != StableLit::END {
                let lit = self.words[position];
                match self.known_value(model.numbering.place(lit), model) {
                    Ok(value) if value != lit.is_positive() => position += 1,
                    Ok(_) => {
                        let rest = self.words[position..].iter();
                        position += rest.take_while(|&&word| word != StableLit::END).count() + 1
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
    pub fn clauses(&self, record: u32, positive: bool) -> impl Iterator<Item = &[StableLit]> {
        clauses_of(&self.words[self.records[record as usize].side(positive)])
    }

    /// Records lie in the order in which they were made.
    pub fn order(&self, record: u32) -> usize {
        self.records[record as usize].start
    }

    pub fn note_return(&mut self, record: u32, weight: u8) {
        let returns = &mut self.records[record as usize].returns;
        *returns = returns.saturating_add(weight);
    }

    /// Frees the record of a variable that is back. Returns the count of its returns.
    pub fn release(&mut self, index: u32) -> u8 {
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
        let mut in_order: List<&mut Record> = self.records.iter_mut().collect();
        in_order.sort_unstable_by_key(|record| record.start);
        for record in in_order {
            let start = words.len();
            words.extend_from_slice(&self.words[record.words()]);
            record.start = start;
        }
        self.words = words;
    }

    /// Makes a record of the clauses with the positive literal and of those with the negative one,
    /// which `write` appends in that order. Returns its index.
    pub fn insert(
        &mut self,
        returns: u8,
        mut write: impl FnMut(bool, &mut List<StableLit>),
    ) -> u32 {
        let start = self.words.len();
        let lens = [true, false].map(|positive| {
            let before = self.words.len();
            write(positive, &mut self.words);
            (self.words.len() - before) as u32
        });
        let record = Record { start, lens, answer: 0, returns };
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
