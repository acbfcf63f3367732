//! Equal definitions that are no gates, such as CBMC's comparisons.
//!
//! An encoder numbers an output after its inputs, and right after the helpers that only it needs.
//! So a clause belongs to its last variable, and a block is an output with the helpers before it.
//! Blocks that read the same get a small solver, which proves their outputs equal or does not.

use std::hash::BuildHasher;
use std::ops::{ControlFlow, RangeInclusive};

use rustc_hash::FxBuildHasher;

use super::Closure;
use crate::inprocess::budget::is_spent;
use crate::inprocess::clause_list::ClauseList;
use crate::inprocess::environment::Environment;
use crate::kernel::{
    Assignment, Clauses, Clock, Kind, Lists, Lit, Stopped, Table, Value, Var, ticks_for_words,
};
use crate::memory::{List, Map};

const MAX_HELPERS: u32 = 256;
/// A proof that succeeds may borrow this many times its ticks from later runs.
const CREDIT: u64 = 2;

/// Its variables, of which the last is the output.
type Block = RangeInclusive<u32>;

/// The open clauses of the variables that no gate defines.
struct Ownership {
    is_defined: Table<Var, bool>,
    /// The last variable that has a clause with each, or beyond all for one with an equivalent.
    last_user: Table<Var, Var>,
    /// Under the owner's literal, the places of its clauses.
    owned: Lists<(u32, u32)>,
    literals: List<Lit>,
}

impl Ownership {
    fn new(
        closure: &mut Closure,
        clauses: &Clauses,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> Result<Self, Stopped> {
        let mut this = Self {
            is_defined: clock.table(clauses.variables(), false)?,
            last_user: clock.table(clauses.variables(), Var(0))?,
            owned: Lists::empty(clauses.variables(), clock)?,
            literals: List::new(),
        };
        for &gate in &closure.gates.all {
            let (output, inputs) = (gate.output.var(), closure.gates.inputs(gate));
            // An equivalence defines nothing: CBMC sets names that it made early equal to outputs.
            if inputs.len() == 1 {
                this.last_user[output] = Var(u32::MAX);
            } else {
                this.is_defined[output] |= inputs.iter().all(|input| input.var() < output);
            }
            clock.spend(1)?;
        }
        let _ = clauses.visit_residual(assignment, Kind::Irredundant, clock, |clause, _| {
            let mut find = |lit| closure.classes.find(lit);
            let is_trivial = matches!(*clause, [first, second] if find(first) == !find(second));
            if let (Some(&last), false) = (clause.iter().max(), is_trivial) {
                for lit in clause {
                    this.last_user[lit.var()] = this.last_user[lit.var()].max(last.var());
                }
                if !this.is_defined[last.var()] {
                    this.owned.push(last, (this.literals.len() as u32, clause.len() as u32));
                    this.literals.extend_from_slice(clause);
                }
            }
            ControlFlow::Continue(())
        })?;
        Ok(this)
    }

    /// There is one if clauses can force the variable either way, and a later one reads it.
    fn block_of(&self, output: Var) -> Option<Block> {
        let is_helper =
            |&var: &u32| !self.is_defined[Var(var)] && self.last_user[Var(var)] <= output;
        let is_output = self.last_user[output] > output
            && [true, false].iter().all(|&it| !self.owned.of(output.with_value(it)).is_empty());
        let helpers = (output.0.saturating_sub(MAX_HELPERS)..output.0).rev().take_while(is_helper);
        is_output.then(|| helpers.last().unwrap_or(output.0)..=output.0)
    }

    fn clauses(&self, block: Block) -> impl Iterator<Item = &[Lit]> {
        let literals = block.flat_map(|var| [true, false].map(|it| Var(var).with_value(it)));
        let places = literals.flat_map(|lit| self.owned.of(lit));
        places.map(|&(start, length)| &self.literals[start as usize..][..length as usize])
    }
}

impl Closure {
    /// Goes through the blocks in order, so that each finds its inputs merged.
    pub(super) fn merge_blocks(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        random: &mut fastrand::Rng,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        let ownership = Ownership::new(self, clauses, assignment, clock)?;
        let (mut by_reading, mut environment) = (Map::<u64, Block>::default(), None);
        for output in Var::all(clauses.variables()) {
            clock.spend(1)?;
            if is_spent(clauses, clock) {
                break;
            }
            let Some(block) = ownership.block_of(output) else { continue };
            let reading = self.reading(&ownership, &block, assignment, clock);
            let twin = by_reading.entry(reading).or_insert(block.clone()).clone();
            let outputs = [Var(*twin.end()), output].map(Var::positive);
            let [first, second] = outputs.map(|lit| self.classes.find(lit));
            if first == second || outputs.iter().any(|lit| !assignment.is_unset(lit.var())) {
                continue;
            }
            let environment =
                environment.get_or_insert_with(|| Environment::new(clauses.variables()));
            let both = ownership.clauses(twin).chain(ownership.clauses(block));
            self.load(environment, both, assignment, clock);
            let mut differs = |one: Lit, other: Lit| {
                let assumptions = environment.inner(one).zip(environment.inner(!other));
                assumptions.and_then(|it| environment.solve(&[it.0, it.1], random)) != Some(false)
            };
            let is_equal = !(differs(first, second) || differs(second, first));
            clock.count(environment.work.ticks as usize);
            if is_equal {
                clock.extend_deadline(CREDIT * environment.work.ticks);
                environment.with_lemmas(clauses, |clauses| {
                    self.merge(clauses, assignment, first, second, &[], clock);
                });
                self.examine_waiting(clauses, assignment, clock)?;
            }
        }
        Ok(())
    }

    /// A hash of the clauses, in any order, with the block's own variables counted from its end.
    fn reading(
        &mut self,
        ownership: &Ownership,
        block: &Block,
        assignment: &Assignment,
        clock: &mut Clock,
    ) -> u64 {
        let mut sum = 0_u64;
        for clause in ownership.clauses(block.clone()) {
            let mut code = |&lit: &Lit| match assignment.value(lit) {
                Value::Unset if block.contains(&lit.var().0) => (0, 2 * block.end() + 1 - lit.0),
                Value::Unset => {
                    let input = self.classes.find(lit);
                    self.is_pinned[input.var()] = true;
                    (1, input.0)
                }
                value => (2, u32::from(value == Value::True)),
            };
            let hashes = clause.iter().map(|lit| FxBuildHasher.hash_one(code(lit)));
            // Squaring keeps literals from trading places between clauses.
            let hash = hashes.fold(0, u64::wrapping_add);
            sum = sum.wrapping_add(hash.wrapping_mul(hash.rotate_left(32)));
            clock.count(ticks_for_words(4 * clause.len()));
        }
        clock.count(ticks_for_words(4 * block.clone().count()));
        sum
    }

    /// Gives the small solver these clauses, over the representatives.
    fn load<'a>(
        &mut self,
        environment: &mut Environment,
        given: impl Iterator<Item = &'a [Lit]>,
        assignment: &Assignment,
        clock: &mut Clock,
    ) {
        let (mut all, mut shortened, mut open) =
            (ClauseList::default(), ClauseList::default(), List::new());
        for clause in given.filter(|it| !it.iter().any(|&lit| assignment.is_true(lit))) {
            open.clear();
            let free = clause.iter().filter(|&&lit| !assignment.is_false(lit));
            open.extend(free.map(|&lit| self.classes.find(lit)));
            open.sort_unstable();
            let length = open.len();
            open.dedup();
            if !open.windows(2).any(|pair| pair[0] == !pair[1]) {
                all.push(open.iter().copied());
                // It propagates sooner than the given one, so the proof needs it.
                if open.len() < length {
                    shortened.push(open.iter().copied());
                }
            }
        }
        environment.hold(all.iter(), clock);
        environment.lemmas = shortened;
    }
}
