//! The last model, kept so that the next solve need only mend it.
//!
//! It is a full assignment that follows the trail. Each long clause rests on one literal that the
//! assignment makes true, or is listed as broken. Binary clauses need no such care: the trail is
//! followed only when propagated, so whatever falsifies one of their literals satisfies the other.
//! With nothing broken it is a model, however little the trail holds.
//!
//! The clauses are copies, which stay equivalent to the formula until the next rebuild drops them.

use super::wishes::Suspects;
use crate::kernel::assignment::{Assignment, ClauseRef};
use crate::kernel::clauses::Arena;
use crate::kernel::clock::{Clock, Stopped, ticks_for_words};
use crate::kernel::variables::{Lit, Table, Value, Var};
use crate::memory::{Exhausted, List, give_up};

const END: u32 = u32::MAX;
/// A clause is the next one that rests on the same literal, its length, and its literals.
const HEADER: usize = 2;

#[derive(Debug, Clone, Default)]
pub struct Witness {
    values: Table<Var, bool>,
    words: List<Lit>,
    /// The first clause that rests on each literal.
    resting: Table<Lit, u32>,
    /// Clauses that rest on nothing. Some may be satisfied again.
    broken: List<u32>,
    /// Literals that have become false, whose clauses must move.
    falsified: List<Lit>,
    /// `None` stands for all, until somebody asks.
    suspects: Option<Suspects>,
}

impl Witness {
    /// From a trail that is a model.
    pub fn new(
        arena: &Arena,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<Self, Stopped> {
        let variables = assignment.variables();
        let mut witness = Self { resting: clock.table(variables, END)?, ..Self::default() };
        for var in Var::all(variables) {
            witness.values.push(assignment.is_true(var.positive()));
        }
        assignment.take_news();
        let mut cursor = ClauseRef::default();
        while let Some(clause) = arena.next_live(&mut cursor) {
            if !arena.is_redundant(clause) {
                witness.add(arena.literals(clause));
            }
            clock.spend(ticks_for_words(4 * arena.len(clause)))?;
        }
        Ok(witness)
    }

    pub fn grow(&mut self, variables: usize, phase: bool) {
        self.values.resize(variables, phase);
        self.resting.resize(variables, END);
        self.suspects.iter_mut().for_each(|suspects| suspects.grow(variables));
    }

    /// Notes that the user wants another value for this variable, or with `None` for any.
    pub fn note_wish(&mut self, var: Option<Var>) {
        match (&mut self.suspects, var) {
            (Some(suspects), Some(var)) => suspects.insert(var),
            _ => self.suspects = None,
        }
    }

    /// A literal that the user wants, that is false here, and that the trail leaves free. `passed`
    /// counts those that the trail forces, and starts from 0 after a backtrack.
    pub fn unmet_wish(
        &mut self,
        assignment: &Assignment,
        wish: impl Fn(Var) -> Option<bool>,
        passed: &mut usize,
        clock: &mut Clock,
    ) -> Option<Lit> {
        let suspects = self.suspects.get_or_insert_default();
        suspects.grow(self.values.len());
        while let Some(var) = suspects.get(*passed) {
            clock.count(1);
            match wish(var).filter(|&value| value != self.values[var]) {
                Some(value) if assignment.is_unset(var) => return Some(var.with_value(value)),
                Some(_) if assignment.fixed_value(var.positive()) == Value::Unset => *passed += 1,
                _ => suspects.remove(*passed),
            }
        }
        None
    }

    #[inline]
    pub fn value(&self, var: Var) -> bool {
        self.values[var]
    }

    pub fn add(&mut self, clause: &[Lit]) {
        let start = self.words.len();
        if start + HEADER + clause.len() >= END as usize {
            give_up(Exhausted::Arena);
        }
        self.words.extend_from_slice(&[Lit(END), Lit(clause.len() as u32)]);
        self.words.extend_from_slice(clause);
        if !self.rest(start as u32) {
            self.broken.push(start as u32);
        }
    }

    /// Takes on the values of a propagated trail. Returns a clause that it then leaves false, if
    /// there is one, and the ticks spent.
    #[inline]
    pub fn follow(&mut self, assignment: &mut Assignment) -> (Option<&[Lit]>, u64) {
        let news = assignment.take_news();
        let mut ticks = 1 + news.len() as u64 / 8;
        for &lit in news {
            if std::mem::replace(&mut self.values[lit.var()], lit.is_positive())
                != lit.is_positive()
            {
                self.falsified.push(!lit);
            }
        }
        if let Some(suspects) = &mut self.suspects {
            self.falsified.iter().for_each(|lit| suspects.insert(lit.var()));
        }
        while let Some(lit) = self.falsified.pop() {
            let mut clause = std::mem::replace(&mut self.resting[lit], END);
            while clause != END {
                let next = self.words[clause as usize].0;
                if !self.rest(clause) {
                    self.broken.push(clause);
                }
                (clause, ticks) = (next, ticks + 1);
            }
        }
        while let Some(&clause) = self.broken.last() {
            ticks += ticks_for_words(self.literals(clause).len()) as u64;
            if !self.rest(clause) {
                return (Some(self.literals(clause)), ticks);
            }
            self.broken.pop();
        }
        (None, ticks)
    }

    /// Whether a long clause has no true literal but this one.
    pub fn needs(&self, lit: Lit) -> bool {
        let next = |&clause: &u32| Some(self.words[clause as usize].0).filter(|&next| next != END);
        let mut resting =
            std::iter::successors(Some(self.resting[lit]).filter(|&first| first != END), next);
        let is_other_true =
            |&other: &Lit| other != lit && self.values[other.var()] == other.is_positive();
        resting.any(|clause| !self.literals(clause).iter().any(is_other_true))
    }

    /// Makes a true literal false. Its clauses move at the next [`Self::follow`].
    pub fn falsify(&mut self, lit: Lit) {
        self.values[lit.var()] = !lit.is_positive();
        self.falsified.push(lit);
    }

    #[inline]
    fn literals(&self, clause: u32) -> &[Lit] {
        let start = clause as usize + HEADER;
        &self.words[start..start + self.words[start - 1].0 as usize]
    }

    /// Rests a clause on a true literal, if it has one.
    #[inline]
    fn rest(&mut self, clause: u32) -> bool {
        let is_true = |lit: &Lit| self.values[lit.var()] == lit.is_positive();
        let Some(lit) = self.literals(clause).iter().copied().find(is_true) else { return false };
        self.words[clause as usize] = Lit(std::mem::replace(&mut self.resting[lit], clause));
        true
    }
}
