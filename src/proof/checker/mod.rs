//! A forward checker by reverse unit propagation (Goldberg and Novikov, DATE 2003).
//!
//! It shares no code with the search. Every clause that it holds follows from the inputs and
//! from definitions of new variables, so a fact, once propagated, is kept whatever is deleted
//! later. To stand in hints, each fact gets a unit lemma of the checker's own.

mod answers;
mod clauses;
mod literals;
mod propagator;

use self::answers::Question;
use self::clauses::{Clause, Clauses, Compaction, NONE, State};
use self::literals::{Literal, LiteralSet, Numbering};
use self::propagator::{Paused, Propagator};
use super::backlog::Kind;
use super::fault::{Checked, Excerpt, Fault};
use super::hinted::HintedWriters;
use super::step::{Id, Step, closed_clauses};
use crate::memory::List;

#[derive(Default)]
pub(super) struct Checker {
    numbering: Numbering,
    clauses: Clauses,
    propagator: Propagator,
    question: Question,
    /// The literals of the present step.
    set: LiteralSet,
    hints: List<Id>,
    /// The members of `set` that those hints need.
    used: List<Literal>,
    exported: List<i32>,
    last_id: Id,
    /// The clauses from here on are not watched yet. Watching can yield lemmas, and these must
    /// wait until the inputs have their numbers.
    unattached: Clause,
    /// Those among them that the user gave with a literal twice.
    repeating: List<Clause>,
    /// The empty clause, once there is one.
    refutation: Option<Id>,
    /// What a pause has left under way: a false clause that awaits its lemma, how many facts have
    /// theirs, a compaction, and the propagation for a step.
    false_clause: Option<Clause>,
    justified: usize,
    compaction: Option<(usize, Compaction)>,
    is_probing: bool,
}

impl Checker {
    /// Keeps the input clauses as given, to check models against.
    pub(super) fn keep_inputs(&mut self) {
        self.question.keep_inputs();
    }

    pub(super) fn keeps_inputs(&self) -> bool {
        self.question.keeps_inputs()
    }

    pub(super) fn skip_ids(&mut self, count: u32) {
        self.last_id += Id::from(count);
    }

    /// Takes a step. Returns false after each `spell` of work, and must then be given it again.
    pub(super) fn follow(
        &mut self,
        kind: Kind,
        literals: &[i32],
        spell: u64,
        writers: &mut HintedWriters,
    ) -> Result<bool, Fault> {
        self.propagator.spell = Some(spell);
        let outcome = match kind {
            _ if self.propagator.pace(0).is_err() => Ok(false),
            Kind::Derived => self.prove(literals, writers).map(|lemma| lemma.is_some()),
            Kind::Input => self.input(literals, writers).map(|()| true),
            Kind::Defined => self.define(literals, writers).map(|()| true),
            Kind::Forgotten => {
                literals.iter().for_each(|it| self.numbering.forget(it.unsigned_abs()));
                Ok(true)
            }
            Kind::Deleted => self.delete(literals, writers).map(|()| true),
            Kind::Weakened => self.weaken(literals, writers).map(|()| true),
            Kind::Restored => self.restore(literals, writers).map(|()| true),
            Kind::Query => self.query(literals, writers).map(|()| true),
            Kind::Unknown => writers.write(&Step::Unknown).map(|()| true),
        };
        self.propagator.spell = None;
        if outcome == Ok(true) {
            self.propagator.work += 4 + literals.len() as u64;
        }
        outcome
    }

    fn input(&mut self, clause: &[i32], writers: &mut HintedWriters) -> Checked {
        self.question.add_input(clause);
        self.load(clause);
        self.propagator.make_room(self.numbering.variables());
        let id = self.next_id();
        let stored =
            self.clauses.add(self.set.members(), self.set.members().len(), id, State::Present);
        if self.set.members().len() < clause.len() {
            self.repeating.push(stored);
        }
        writers.write(&Step::Input { id, clause })
    }

    /// Takes all the clauses of a new variable, which comes first in each. They rule out nothing
    /// of the others if every resolvent on it is a tautology.
    fn define(&mut self, closed: &[i32], writers: &mut HintedWriters) -> Checked {
        let clauses = closed_clauses(closed);
        let (variable, first_id) = (closed[0].unsigned_abs(), self.last_id + 1);
        let is_new = !self.numbering.knows(variable);
        for (index, clause) in clauses.clone().enumerate() {
            let mut is_blocked = is_new
                && (0..).zip(clause).all(|(at, it)| (at == 0) == (it.unsigned_abs() == variable));
            self.load(clause);
            self.hints.clear();
            for (id, other) in (first_id..).zip(clauses.clone().take(index)) {
                if other[0] == -clause[0] {
                    let clashes =
                        |&literal: &i32| self.set.contains(self.numbering.import(-literal));
                    is_blocked &= other[1..].iter().any(clashes);
                    self.hints.push(-id);
                }
            }
            if !is_blocked {
                return Err(Fault::NotImplied(clause.into()));
            }
            let id = self.next_id();
            self.clauses.add(self.set.members(), self.set.members().len(), id, State::Present);
            writers.write(&Step::Lemma { id, clause, hints: &self.hints })?;
        }
        Ok(())
    }

    /// Proves a lemma, which a journal also gets as a conclusion.
    pub(super) fn conclude(&mut self, clause: &[i32], writers: &mut HintedWriters) -> Checked {
        let lemma = self.prove(clause, writers)?.expect("only a spell pauses");
        if writers.journal.is_none() {
            return Ok(());
        }
        let hints = if self.hints.is_empty() { &[][..] } else { &[lemma] };
        writers.write(&Step::Conclusion { id: self.next_id(), clause: &self.exported, hints })
    }

    /// Returns the lemma's number, or `None` at a pause.
    fn prove(&mut self, clause: &[i32], writers: &mut HintedWriters) -> Result<Option<Id>, Fault> {
        if !self.is_probing && self.settle(writers)?.is_err() {
            return Ok(None);
        }
        self.load(clause);
        self.set.negate();
        match self.is_refuted(!writers.is_empty()) {
            Err(Paused) => return Ok(None),
            Ok(false) => return Err(Fault::NotImplied(clause.into())),
            Ok(true) => self.set.negate(),
        }
        if writers.journal.is_some() {
            return self.state_exactly(writers).map(Some);
        }
        let id = self.next_id();
        self.clauses.add(self.set.members(), self.set.members().len(), id, State::Present);
        writers.write(&Step::Lemma { id, clause, hints: &self.hints }).map(|()| Some(id))
    }

    /// Stores and writes a lemma without the literals that its hints do not yield, since a tracer
    /// may replay them as resolution. Leaves the rest in `exported`.
    fn state_exactly(&mut self, writers: &mut HintedWriters) -> Result<Id, Fault> {
        let length = self.used.len();
        self.used.iter_mut().for_each(|literal| *literal ^= 1);
        self.exported.clear();
        self.exported.extend(self.used.iter().map(|&literal| self.numbering.export(literal)));
        self.used.sort_unstable();
        for &literal in self.set.members() {
            if self.used[..length].binary_search(&literal).is_err() {
                self.used.push(literal);
            }
        }
        // A fact needs no second number, and a tautology is no lemma.
        let known = match self.hints[..] {
            [id] if length < 2 => Some(id),
            [] => Some(0),
            _ => None,
        };
        let id = known.unwrap_or_else(|| self.next_id());
        self.clauses.add(&self.used, length, id, State::Present);
        if known.is_none() {
            writers.write(&Step::Lemma { id, clause: &self.exported, hints: &self.hints })?;
        }
        Ok(id)
    }

    fn delete(&mut self, clause: &[i32], writers: &mut HintedWriters) -> Checked {
        let removed = self.remove(clause, State::Present, Fault::NotPresent)?;
        self.write_unless_fact(|id, clause| Step::Delete(id, clause), removed, writers)
    }

    fn weaken(&mut self, clause: &[i32], writers: &mut HintedWriters) -> Checked {
        let removed = self.remove(clause, State::Present, Fault::NotPresent)?;
        self.clauses.add_again(removed, State::Weakened);
        self.write_unless_fact(|id, clause| Step::Weaken(id, clause), removed, writers)
    }

    fn restore(&mut self, clause: &[i32], writers: &mut HintedWriters) -> Checked {
        let removed = self.remove(clause, State::Weakened, Fault::NotWeakened)?;
        self.clauses.add_again(removed, State::Present);
        self.write_unless_fact(|id, clause| Step::Restore(id, clause), removed, writers)
    }

    fn query(&mut self, assumptions: &[i32], writers: &mut HintedWriters) -> Checked {
        self.question.assume(assumptions, &mut self.numbering);
        writers.write(&Step::Query(assumptions))
    }

    pub(super) fn satisfiable(&mut self, model: &[i32], writers: &mut HintedWriters) -> Checked {
        self.load(model);
        self.question.check_model(&self.set, &mut self.numbering)?;
        writers.write(&Step::Satisfiable(model))
    }

    pub(super) fn refute(&mut self, failed: &[i32], writers: &mut HintedWriters) -> Checked {
        self.load_failed(failed, writers)?;
        if self.is_refuted(!writers.is_empty()) != Ok(true) {
            return Err(Fault::NotRefuted(failed.into()));
        }
        if writers.journal.is_none() {
            return writers.write(&Step::Unsatisfiable {
                id: self.next_id(),
                failed,
                hints: &self.hints,
            });
        }
        // A journal's numbers have no gaps, so the files get that of its conclusion. After the
        // empty clause they need none that lasts.
        let hints = self.hints.clone();
        if !failed.is_empty() {
            self.conclude(&failed.iter().map(|literal| -literal).collect::<List<_>>(), writers)?;
        }
        let id = self.last_id + Id::from(failed.is_empty());
        writers.write(&Step::Unsatisfiable { id, failed, hints: &hints })
    }

    /// Verifies that the failed assumptions make each literal of the constraint false.
    pub(super) fn falsify(
        &mut self,
        failed: &[i32],
        constraint: &[i32],
        writers: &mut HintedWriters,
    ) -> Checked {
        self.load_failed(failed, writers)?;
        let negated: List<_> = constraint.iter().map(|&it| self.numbering.import(-it)).collect();
        if self.is_plainly_refuted() {
            return Ok(());
        }
        self.assume_set();
        let holds = self.propagator.propagate(&mut self.clauses) != Ok(None)
            || negated.iter().all(|&literal| self.propagator.is_true(literal));
        self.propagator.clear_trail();
        if holds { Ok(()) } else { Err(Fault::NotRefuted(failed.into())) }
    }

    fn load_failed(&mut self, failed: &[i32], writers: &mut HintedWriters) -> Checked {
        self.settle(writers)?.expect("only a spell pauses");
        self.load(failed);
        self.question.check_assumed(&self.set, &self.numbering)
    }

    fn next_id(&mut self) -> Id {
        self.last_id += 1;
        self.last_id
    }

    fn load(&mut self, literals: &[i32]) {
        self.set.load(literals, &mut self.numbering);
    }

    fn remove(
        &mut self,
        clause: &[i32],
        state: State,
        missing: fn(Excerpt) -> Fault,
    ) -> Result<Clause, Fault> {
        self.load(clause);
        self.clauses.remove(&self.set, state).ok_or_else(|| missing(clause.into()))
    }

    /// Unit and empty clauses go on serving as hints, so the files never lose them.
    fn write_unless_fact(
        &mut self,
        step: fn(Id, &[i32]) -> Step,
        clause: Clause,
        writers: &mut HintedWriters,
    ) -> Checked {
        let (id, literals) = (self.clauses.id(clause), self.clauses.literals(clause));
        self.exported.clear();
        if writers.journal.is_some() {
            self.exported.extend(literals.iter().map(|&literal| self.numbering.export(literal)));
        }
        if literals.len() < 2 || id == 0 {
            Ok(())
        } else {
            writers.write(&step(id, &self.exported))
        }
    }

    /// Whether the literals of `set` lead to a conflict. If so, and if asked, `hints` says how.
    fn is_refuted(&mut self, explain: bool) -> Result<bool, Paused> {
        if !self.is_probing {
            if self.is_plainly_refuted() {
                return Ok(true);
            }
            self.assume_set();
        }
        let Self { propagator, set, clauses, hints, used, is_probing, .. } = self;
        *is_probing = true;
        let conflict = propagator.propagate(clauses)?;
        *is_probing = false;
        if let (Some(conflict), true) = (conflict, explain) {
            propagator.explain(conflict, set, clauses, hints, used);
        }
        propagator.clear_trail();
        Ok(conflict.is_some())
    }

    /// As [`Self::is_refuted`], with no propagation.
    fn is_plainly_refuted(&mut self) -> bool {
        let Self { propagator, set, hints, used, .. } = self;
        propagator.make_room(self.numbering.variables());
        hints.clear();
        used.clear();
        if let Some(literal) = set.clash() {
            used.extend([literal, literal ^ 1]);
            return true;
        }
        let contradicted = set.members().iter().find(|&literal| propagator.is_true(literal ^ 1));
        hints.extend(self.refutation.or(contradicted.map(|&fact| propagator.fact_id(fact))));
        used.extend(contradicted.copied().filter(|_| self.refutation.is_none()));
        !hints.is_empty()
    }

    fn assume_set(&mut self) {
        for &literal in self.set.members() {
            if !self.propagator.is_true(literal) {
                self.propagator.assign(literal, NONE);
            }
        }
    }

    /// Watches the new clauses, and makes facts of what they imply.
    fn settle(&mut self, writers: &mut HintedWriters) -> Result<Result<(), Paused>, Fault> {
        self.propagator.make_room(self.numbering.variables());
        self.restate_repeating(writers)?;
        loop {
            if self.compact().and_then(|()| self.attach_new()).is_err()
                || self.justify_facts(writers)?.is_err()
            {
                return Ok(Err(Paused));
            }
            if !self.clauses.is_wasteful(2 * self.numbering.variables()) {
                return Ok(Ok(()));
            }
            self.compaction = Some(Default::default());
        }
    }

    /// Finishes a compaction, if one is under way.
    fn compact(&mut self) -> Result<(), Paused> {
        let Some((detached, compaction)) = &mut self.compaction else { return Ok(()) };
        while self.propagator.detach(*detached) {
            *detached += 1;
            self.propagator.pace(1)?;
        }
        while self.clauses.compact_further(compaction) {
            self.propagator.pace(2)?;
        }
        (self.compaction, self.unattached) = (None, 0);
        Ok(())
    }

    /// Not every checker sees a unit in a hint that repeats a literal, so a clean copy stands in.
    fn restate_repeating(&mut self, writers: &mut HintedWriters) -> Checked {
        for stored in std::mem::take(&mut self.repeating) {
            if self.clauses.is(stored, State::Present) {
                let (id, hints) = (self.next_id(), &[self.clauses.id(stored)]);
                let literals = self.clauses.literals(stored).iter();
                let clause: List<_> = literals.map(|&l| self.numbering.export(l)).collect();
                self.clauses.renumber(stored, id);
                writers.write(&Step::Lemma { id, clause: &clause, hints })?;
            }
        }
        Ok(())
    }

    fn attach_new(&mut self) -> Result<(), Paused> {
        while self.refutation.is_none() && self.false_clause.is_none() {
            let clause = self.unattached;
            if clause == self.clauses.end() {
                self.false_clause = self.propagator.propagate(&mut self.clauses)?;
                break;
            }
            self.unattached = self.clauses.after(clause);
            if self.clauses.is(clause, State::Present) || self.clauses.literals(clause).len() < 2 {
                self.false_clause = self.propagator.attach(clause, &mut self.clauses);
            }
            self.propagator.pace(8)?;
        }
        Ok(())
    }

    fn justify_facts(&mut self, writers: &mut HintedWriters) -> Result<Result<(), Paused>, Fault> {
        while let Some((literal, reason)) = self.propagator.assigned(self.justified) {
            let id = self.strip_facts(reason, &[self.numbering.export(literal)], writers)?;
            self.propagator.justify(literal, id);
            self.justified += 1;
            if self.propagator.pace(8).is_err() {
                return Ok(Err(Paused));
            }
        }
        self.propagator.clear_trail();
        self.justified = 0;
        if let Some(conflict) = self.false_clause.take() {
            self.refutation = Some(self.strip_facts(conflict, &[], writers)?);
        }
        Ok(Ok(()))
    }

    /// Numbers `rest`, which is what remains of `clause` without the literals that facts falsify.
    fn strip_facts(
        &mut self,
        clause: Clause,
        rest: &[i32],
        writers: &mut HintedWriters,
    ) -> Result<Id, Fault> {
        let literals = self.clauses.literals(clause);
        if literals.len() == rest.len() {
            return Ok(self.clauses.id(clause));
        }
        let falsified = literals.iter().filter(|&literal| self.propagator.is_true(literal ^ 1));
        self.hints.clear();
        self.hints.extend(falsified.map(|&literal| self.propagator.fact_id(literal)));
        self.hints.push(self.clauses.id(clause));
        let id = self.next_id();
        writers.write(&Step::Lemma { id, clause: rest, hints: &self.hints })?;
        Ok(id)
    }
}
