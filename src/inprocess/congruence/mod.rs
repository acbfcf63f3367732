//! Clausal congruence closure: gates of one kind over equal inputs have equal outputs (Biere,
//! Fazekas, Fleury and Froleyks, SAT 2024). It adds binary clauses and units, for substitution to
//! act on.

mod extract;
mod gate;

use std::hash::BuildHasher;

use extract::{Gates, extract, has_binary};
use gate::{Form, Operation, normalize};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::Meter;
use super::classes::Classes;
use crate::kernel::{Flags, Kernel, Lit, ShortClause, Stopped, Table, Value, Var};
use crate::memory::{List, grow, reserve_entry};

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
    /// A gate for each hash of a normal form. An entry may be stale.
    by_form: FxHashMap<u64, u32>,
    /// Gates whose inputs have changed.
    waiting: List<u32>,
    is_waiting: List<bool>,
    /// How much of the trail the gates have been told of.
    units_seen: usize,
}

/// Works on a connected formula that is propagated at the root.
pub fn close_congruences(kernel: &mut Kernel, meter: &mut Meter) -> Result<bool, Stopped> {
    let before = kernel.statistics.congruent;
    let gates = extract(kernel, meter)?;
    let mut closure = Closure::new(kernel, gates, meter)?;
    // In the order of the clauses, inputs tend to come before their gates.
    for gate in 0..closure.gates.all.len() as u32 {
        closure.waiting.push(gate);
        while let Some(gate) = closure.waiting.pop() {
            closure.is_waiting[gate as usize] = false;
            closure.examine(kernel, gate);
            if !closure.follow_units(kernel, meter)? {
                return Ok(true);
            }
            meter.spend(kernel, 4)?;
        }
    }
    Ok(1000 * (kernel.statistics.congruent - before) > kernel.variables() as u64)
}

impl Closure {
    fn new(kernel: &mut Kernel, gates: Gates, meter: &mut Meter) -> Result<Self, Stopped> {
        let mut readers = List::new();
        let mut readers_of = kernel.table(Readers { first: END, count: 0 }, meter.poller)?;
        for (index, &gate) in (0..).zip(&gates.all) {
            for input in gates.inputs(gate) {
                let list: &mut Readers = &mut readers_of[input.var()];
                let next = std::mem::replace(&mut list.first, readers.len() as u32);
                list.count += 1;
                readers.push(Reader { gate: index, next });
            }
            meter.spend(kernel, 1)?;
        }
        let mut by_form = FxHashMap::default();
        grow(|| by_form.try_reserve(gates.all.len()));
        Ok(Self {
            is_waiting: List::filled(gates.all.len(), true),
            gates,
            classes: Classes::new(kernel),
            readers,
            readers_of,
            by_form,
            waiting: List::new(),
            units_seen: kernel.trail.literals().len(),
        })
    }

    fn form_of(&mut self, kernel: &Kernel, index: u32) -> Form {
        let gate = self.gates.all[index as usize];
        normalize(
            gate.operation,
            gate.output,
            self.gates.inputs(gate),
            &mut self.classes,
            &kernel.trail,
        )
    }

    fn examine(&mut self, kernel: &mut Kernel, gate: u32) {
        match self.form_of(kernel, gate) {
            Form::Unit(unit) => self.fix(kernel, unit, &[gate]),
            Form::Equal(first, second) => self.merge(kernel, first, second, &[gate]),
            Form::Gate(function, output) => {
                reserve_entry(&mut self.by_form);
                let Some(twin) = self.by_form.insert(FxBuildHasher.hash_one(&function), gate)
                else {
                    return;
                };
                if let Form::Gate(twin_function, twin_output) = self.form_of(kernel, twin)
                    && twin_function == function
                {
                    self.merge(kernel, output, twin_output, &[gate, twin]);
                }
            }
        }
    }

    fn fix(&mut self, kernel: &mut Kernel, unit: Lit, because: &[u32]) {
        if !kernel.trail.is_true(unit) {
            kernel.statistics.congruent += 1;
            self.derive_by_cases(kernel, &[unit], because);
        }
    }

    /// Both literals are representatives.
    fn merge(&mut self, kernel: &mut Kernel, first: Lit, second: Lit, because: &[u32]) {
        if first == second {
            return;
        }
        for (known, other) in [(first, second), (second, first)] {
            if kernel.trail.value(known) != Value::Unset {
                return self.fix(kernel, other.negated_if(kernel.trail.is_false(known)), because);
            }
        }
        if first == !second {
            self.fix(kernel, first, because);
            return self.fix(kernel, second, because);
        }
        let mut is_news = false;
        for clause in [[first, !second], [!first, second]] {
            if !has_binary(kernel, clause) {
                self.derive_by_cases(kernel, &clause, because);
                is_news = true;
            }
        }
        kernel.statistics.congruent += u64::from(is_news);

        // Moving the shorter list wakes each gate a logarithmic number of times.
        let is_smaller = self.readers_of[first.var()].count <= self.readers_of[second.var()].count;
        let (small, large) = if is_smaller { (first, second) } else { (second, first) };
        self.classes.merge(small, large);
        let moved = self.readers_of[small.var()];
        if let Some(last) = self.wake_readers(kernel, small.var()) {
            let list = &mut self.readers_of[large.var()];
            self.readers[last].next = std::mem::replace(&mut list.first, moved.first);
            list.count += moved.count;
        }
    }

    /// Returns the last entry of the list.
    fn wake_readers(&mut self, kernel: &mut Kernel, var: Var) -> Option<usize> {
        let (mut entry, mut last) = (self.readers_of[var].first, None);
        while entry != END {
            let Reader { gate, next } = self.readers[entry as usize];
            if !std::mem::replace(&mut self.is_waiting[gate as usize], true) {
                self.waiting.push(gate);
            }
            kernel.statistics.ticks += 1;
            (entry, last) = (next, Some(entry as usize));
        }
        last
    }

    /// Returns whether the formula stands.
    #[inline]
    fn follow_units(&mut self, kernel: &mut Kernel, meter: &mut Meter) -> Result<bool, Stopped> {
        if self.units_seen < kernel.trail.literals().len()
            && kernel.propagate_units(meter.poller)?
        {
            while let Some(unit) = kernel.trail.literals().get(self.units_seen) {
                self.units_seen += 1;
                if self.classes.is_representative(unit.var()) {
                    self.wake_readers(kernel, unit.var());
                }
            }
        }
        Ok(!kernel.is_refuted())
    }

    /// Adds a clause that follows from some gates. Propagation alone shows that for AND gates. For
    /// the others, the proof first gets a lemma for each assignment to their inputs.
    fn derive_by_cases(&mut self, kernel: &mut Kernel, clause: &[Lit], gates: &[u32]) {
        let mut splits = ShortClause::new();
        for gate in gates.iter().map(|&gate| self.gates.all[gate as usize]) {
            if gate.operation != Operation::And && kernel.log.proof.is_active() {
                for &input in self.gates.inputs(gate) {
                    splits.push(self.classes.find(input).var().positive());
                }
            }
        }
        splits.retain(|lit| {
            kernel.trail.is_unset(lit.var()) && clause.iter().all(|other| other.var() != lit.var())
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
        lemmas.clone().for_each(|lemma| kernel.log.derived(&kernel.numbering, &lemma));
        match *clause {
            [unit] => kernel.derive_unit(unit),
            _ => _ = kernel.derive(clause, Flags::learned(1)),
        }
        lemmas.for_each(|lemma| kernel.log.deleted(&kernel.numbering, &lemma));
    }
}
