//! An aside in the proof: lemmas over variables that only the proof has, which lead to a clause
//! that unit propagation alone would not give (extended resolution; Tseitin 1968).
//!
//! Writing one costs no ticks, so the search is the same without a proof.

use super::clause_list::ClauseList;
use crate::kernel::{Clock, Kernel, Lit, Log, Numbering, Source, Stopped};
use crate::memory::{Exhausted, List, Map, give_up};
use crate::options::Values;
use crate::proof::closed_clauses;

/// How many clauses are written between two questions to the host.
const SPELL: u32 = 4096;

/// The host wants to stop.
pub struct Abandoned;

pub type Progress = Result<(), Abandoned>;

/// Literals are numbers as the proof writes them.
pub struct Aside<'a, 'c> {
    log: &'a mut Log,
    numbering: &'a Numbering,
    clock: &'a mut Clock<'c>,
    last_variable: i32,
    variables: List<i32>,
    /// The clauses to delete at the end, each closed by 0.
    scaffolding: List<i32>,
    /// Its length after the last thinning.
    thinned: usize,
    written: u32,
}

/// Whether the proof, if there is one, has a way to write asides.
pub fn is_possible(kernel: &Kernel, options: &Values) -> bool {
    let numbering = kernel.variables.numbering();
    kernel.clauses.log().last_taken(numbering, options.largest_variable).is_some()
}

/// Adds `clauses` as learned ones. If there is a proof, they must follow by unit propagation from
/// what `prove` has kept. Their literals must not have been propagated.
pub fn conclude(
    kernel: &mut Kernel,
    clauses: &ClauseList,
    options: &Values,
    clock: &mut Clock,
    prove: impl FnOnce(&mut Aside) -> Progress,
) -> Result<(), Stopped> {
    let (log, numbering) = (kernel.clauses.log_mut(), kernel.variables.numbering());
    let (mut variables, mut scaffolding) = Default::default();
    if log.proof().is_active() {
        let last_variable = (log.last_taken(numbering, options.largest_variable))
            .expect("the technique has asked whether an aside is possible");
        let (thinned, written) = (0, 0);
        let mut aside = Aside {
            log,
            numbering,
            clock,
            last_variable,
            variables,
            scaffolding,
            thinned,
            written,
        };
        // After that, the poll below is a stop, in a replay without the proof too.
        let _: Progress = prove(&mut aside);
        (variables, scaffolding) = (aside.variables, aside.scaffolding);
    }
    let outcome = clock.ask();
    for clause in clauses.iter().take_while(|_| outcome.is_ok()) {
        let glue = clause.len().min(2) as u32;
        kernel.clauses.add(&mut kernel.assignment, clause, Source::Learned { glue });
        kernel.clauses.log_mut().offer_shortened(clause, glue);
    }
    let proof = kernel.clauses.log_mut().proof_mut();
    closed_clauses(&scaffolding).for_each(|clause| proof.deleted(clause));
    proof.forget(&variables);
    outcome
}

impl Aside<'_, '_> {
    pub fn name(&self, lit: Lit) -> i32 {
        self.log.name(self.numbering, self.numbering.stable(lit))
    }

    /// A variable for [`Self::define`].
    pub fn fresh(&mut self) -> i32 {
        self.last_variable =
            self.last_variable.checked_add(1).unwrap_or_else(|| give_up(Exhausted::Arena));
        self.variables.push(self.last_variable);
        self.last_variable
    }

    /// All the clauses that define a fresh variable, as [`crate::proof::Proof::defined`] takes them.
    pub fn define(&mut self, clauses: &[i32]) {
        self.log.proof_mut().defined(clauses);
        closed_clauses(clauses).for_each(|clause| self.retract_later(clause));
    }

    /// A lemma that lasts to the end of the aside.
    pub fn keep(&mut self, clause: &[i32]) -> Progress {
        self.retract_later(clause);
        self.state(clause)
    }

    /// A lemma that the caller will retract.
    pub fn state(&mut self, clause: &[i32]) -> Progress {
        self.log.proof_mut().derived(clause);
        self.written += 1;
        if self.written == SPELL {
            self.written = 0;
            if self.clock.interrupts(self.log.proof_mut()) {
                return Err(Abandoned);
            }
        }
        Ok(())
    }

    pub fn retract(&mut self, clause: &[i32]) {
        self.log.proof_mut().deleted(clause);
    }

    /// States a lemma that follows by unit propagation once `split` is true, and once it is false.
    pub fn state_by_cases(&mut self, clause: &mut List<i32>, split: i32) -> Progress {
        clause.push(split);
        self.state(clause)?;
        let outcome = self.state(&clause[..clause.len() - 1]);
        self.retract(clause);
        clause.pop();
        outcome
    }

    /// Now and then deletes the lemmas that name other variables than these. A checker would
    /// propagate them in vain.
    pub fn thin_out(&mut self, needed: impl Iterator<Item = i32>) {
        if self.scaffolding.len() < 2 * self.thinned {
            return;
        }
        let mut variables = Map::default();
        for literal in needed {
            variables.insert(literal.abs(), ());
        }
        for clause in closed_clauses(&std::mem::take(&mut self.scaffolding)) {
            if clause.iter().all(|literal| variables.contains_key(&literal.abs())) {
                self.retract_later(clause);
            } else {
                self.retract(clause);
            }
        }
        self.thinned = self.scaffolding.len();
    }

    /// Retracts a lemma at the end, unless it is a unit: checkers never let go of those.
    pub fn retract_later(&mut self, clause: &[i32]) {
        if clause.len() > 1 {
            self.scaffolding.extend_from_slice(clause);
            self.scaffolding.push(0);
        }
    }
}
