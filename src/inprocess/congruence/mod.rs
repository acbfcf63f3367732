//! Clausal congruence closure: gates of one kind over equal inputs have equal outputs (Biere,
//! Fazekas, Fleury and Froleyks, SAT 2024). It adds binary clauses and units, for substitution to
//! act on.

mod adders;
mod blocks;
mod extract;
mod gate;
mod twins;

use std::hash::BuildHasher;

use extract::{Gates, extract};
use gate::{Form, Operation, normalize};
use rustc_hash::FxBuildHasher;

use super::binaries::has_binary;
use super::budget::is_spent;
use super::classes::Classes;
use super::techniques::Context;
use crate::kernel::{
    Assignment, Clauses, Clock, Lit, ShortClause, Source, Stopped, Table, Value, Var,
};
use crate::memory::{List, Map};

const END: u32 = u32::MAX;

/// A gate that reads a class of literals, and the next such entry.
#[derive(Debug, Clone, Copy)]
struct Reader {
    gate: u32,
    next: u32,
}

/// The readers of a class, as a linked list.
#[derive(Debug, Clone, Copy)]
struct Readers {
    first: u32,
    count: u32,
}

struct Closure {
    gates: Gates,
    classes: Classes,
    readers: List<Reader>,
    readers_of: Table<Var, Readers>,
    /// Representatives by which a block has been read, and which should stay so.
    is_pinned: Table<Var, bool>,
    /// A gate for each hash of a normal form. An entry may be stale.
    by_form: Map<u64, u32>,
    /// Gates whose inputs have changed.
    waiting: List<u32>,
    is_waiting: List<bool>,
    /// How much of the trail the gates have been told of.
    units_seen: usize,
}

/// Works on a connected formula that is propagated at the root.
pub fn close_congruences(
    clauses: &mut Clauses,
    assignment: &mut Assignment,
    context: &mut Context,
    clock: &mut Clock,
) -> Result<bool, Stopped> {
    if context.round.is_opening && !twins::has_twins(clauses, assignment, clock)? {
        context.round.is_idle = true;
        return Ok(true);
    }
    let before = clock.statistics.congruent;
    let gates = extract(clauses, assignment, clock)?;
    let mut closure = Closure::new(clauses, assignment, gates, clock)?;
    // In the order of the clauses, inputs tend to come before their gates.
    for gate in 0..closure.gates.all.len() as u32 {
        closure.waiting.push(gate);
        closure.examine_waiting(clauses, assignment, clock)?;
    }
    // Once elimination has been over the formula, the encoder's blocks are gone.
    if context.round.is_mostly_new && closure.gates.has_other_clauses && !is_spent(clauses, clock) {
        closure.merge_blocks(clauses, assignment, context.random, clock)?;
    }
    Ok(context.round.is_opening
        || 1000 * (clock.statistics.congruent - before) > clauses.variables() as u64)
}

impl Closure {
    fn new(
        clauses: &Clauses,
        assignment: &Assignment,
        gates: Gates,
        clock: &mut Clock,
    ) -> Result<Self, Stopped> {
        let mut readers = List::new();
        let mut readers_of = clock.table(clauses.variables(), Readers { first: END, count: 0 })?;
        for (index, &gate) in (0..).zip(&gates.all) {
            for input in gates.inputs(gate) {
                let list: &mut Readers = &mut readers_of[input.var()];
                let next = std::mem::replace(&mut list.first, readers.len() as u32);
                list.count += 1;
                readers.push(Reader { gate: index, next });
            }
            clock.spend(1)?;
        }
        let mut by_form = Map::default();
        by_form.reserve(gates.all.len());
        Ok(Self {
            is_waiting: List::filled(gates.all.len(), true),
            gates,
            classes: Classes::new(clauses.variables()),
            readers,
            readers_of,
            is_pinned: clock.table(clauses.variables(), false)?,
            by_form,
            waiting: List::new(),
            units_seen: assignment.trail().len(),
        })
    }

    fn examine_waiting(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<(), Stopped> {
        while self.follow_units(clauses, assignment, clock)?
            && let Some(gate) = self.waiting.pop()
        {
            self.is_waiting[gate as usize] = false;
            self.examine(clauses, assignment, gate, clock);
            clock.spend(4)?;
        }
        Ok(())
    }

    fn form_of(&mut self, assignment: &Assignment, index: u32) -> Form {
        let gate = self.gates.all[index as usize];
        normalize(
            gate.operation,
            gate.output,
            self.gates.inputs(gate),
            &mut self.classes,
            assignment,
        )
    }

    fn examine(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        gate: u32,
        clock: &mut Clock,
    ) {
        match self.form_of(assignment, gate) {
            Form::Unit(unit) => self.fix(clauses, assignment, unit, &[gate], clock),
            Form::Equal(first, second) => {
                self.merge(clauses, assignment, first, second, &[gate], clock)
            }
            Form::Gate(function, output) => {
                let Some(twin) = self.by_form.insert(FxBuildHasher.hash_one(&function), gate)
                else {
                    return;
                };
                if let Form::Gate(twin_function, twin_output) = self.form_of(assignment, twin)
                    && twin_function == function
                {
                    self.merge(clauses, assignment, output, twin_output, &[gate, twin], clock);
                }
            }
        }
    }

    fn fix(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        unit: Lit,
        because: &[u32],
        clock: &mut Clock,
    ) {
        if !assignment.is_true(unit) {
            clock.statistics.congruent += 1;
            self.derive_by_cases(clauses, assignment, &[unit], because);
        }
    }

    /// Both literals are representatives.
    fn merge(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        first: Lit,
        second: Lit,
        because: &[u32],
        clock: &mut Clock,
    ) {
        if first == second {
            return;
        }
        for (known, other) in [(first, second), (second, first)] {
            if assignment.value(known) != Value::Unset {
                return self.fix(
                    clauses,
                    assignment,
                    other.negated_if(assignment.is_false(known)),
                    because,
                    clock,
                );
            }
        }
        if first == !second {
            self.fix(clauses, assignment, first, because, clock);
            return self.fix(clauses, assignment, second, because, clock);
        }
        let mut is_news = false;
        for clause in [[first, !second], [!first, second]] {
            if !has_binary(clauses, clause, clock) {
                self.derive_by_cases(clauses, assignment, &clause, because);
                is_news = true;
            }
        }
        clock.statistics.congruent += u64::from(is_news);

        // Moving the shorter list wakes each gate a logarithmic number of times.
        let weight = |lit: Lit| (self.is_pinned[lit.var()], self.readers_of[lit.var()].count);
        let is_smaller = weight(first) <= weight(second);
        let (small, large) = if is_smaller { (first, second) } else { (second, first) };
        self.classes.merge(small, large);
        let moved = self.readers_of[small.var()];
        if let Some(last) = self.wake_readers(small.var(), clock) {
            let list = &mut self.readers_of[large.var()];
            self.readers[last].next = std::mem::replace(&mut list.first, moved.first);
            list.count += moved.count;
        }
    }

    /// Returns the last entry of the list.
    fn wake_readers(&mut self, var: Var, clock: &mut Clock) -> Option<usize> {
        let (mut entry, mut last) = (self.readers_of[var].first, None);
        while entry != END {
            let Reader { gate, next } = self.readers[entry as usize];
            if !std::mem::replace(&mut self.is_waiting[gate as usize], true) {
                self.waiting.push(gate);
            }
            clock.count(1);
            (entry, last) = (next, Some(entry as usize));
        }
        last
    }

    /// Returns whether the formula stands.
    #[inline]
    fn follow_units(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clock: &mut Clock,
    ) -> Result<bool, Stopped> {
        if self.units_seen < assignment.trail().len()
            && clauses.propagate_units(assignment, clock)?
        {
            while let Some(unit) = assignment.trail().get(self.units_seen) {
                self.units_seen += 1;
                if self.classes.is_representative(unit.var()) {
                    self.wake_readers(unit.var(), clock);
                }
            }
        }
        Ok(!clauses.is_refuted())
    }

    /// Adds a clause that follows from some gates. Propagation alone shows that for AND gates. For
    /// the others, the proof first gets a lemma for each assignment to their inputs.
    fn derive_by_cases(
        &mut self,
        clauses: &mut Clauses,
        assignment: &mut Assignment,
        clause: &[Lit],
        gates: &[u32],
    ) {
        let mut splits = ShortClause::new();
        for gate in gates.iter().map(|&gate| self.gates.all[gate as usize]) {
            if gate.operation != Operation::And && clauses.log().proof().is_active() {
                for &input in self.gates.inputs(gate) {
                    splits.push(self.classes.find(input).var().positive());
                }
            }
        }
        splits.retain(|lit| {
            assignment.is_unset(lit.var()) && clause.iter().all(|other| other.var() != lit.var())
        });
        splits.sort_unstable();
        splits.dedup();
        let lemmas = (1..=splits.len())
            .rev()
            .flat_map(|depth| (0..1_u32 << depth).map(move |signs| (depth, signs)));
        let lemmas = lemmas.map(|(depth, signs)| {
            let cases = (0..depth).map(|index| splits[index].negated_if(signs >> index & 1 == 1));
            clause.iter().copied().chain(cases).collect::<ShortClause>()
        });
        lemmas.clone().for_each(|lemma| clauses.log_mut().derived(&lemma));
        clauses.add(assignment, clause, Source::Learned { glue: 1 });
        lemmas.for_each(|lemma| clauses.log_mut().deleted(&lemma));
    }
}
