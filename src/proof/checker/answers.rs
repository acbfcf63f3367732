//! Holds an answer against what the user asked.

use super::literals::{LiteralSet, Numbering};
use crate::memory::List;
use crate::proof::fault::{Checked, Fault};

/// The clauses as given, and the assumptions of the latest query.
#[derive(Default)]
pub(super) struct Question {
    /// Each clause with a closing 0. Kept only if models are to be checked against them.
    inputs: Option<List<i32>>,
    assumptions: LiteralSet,
}

impl Question {
    pub(super) fn keep_inputs(&mut self) {
        self.inputs.get_or_insert_default();
    }

    pub(super) fn keeps_inputs(&self) -> bool {
        self.inputs.is_some()
    }

    pub(super) fn add_input(&mut self, clause: &[i32]) {
        if let Some(inputs) = &mut self.inputs {
            inputs.extend_from_slice(clause);
            inputs.push(0);
        }
    }

    pub(super) fn assume(&mut self, assumptions: &[i32], numbering: &mut Numbering) {
        self.assumptions.load(assumptions, numbering);
    }

    pub(super) fn check_model(&self, model: &LiteralSet, numbering: &mut Numbering) -> Checked {
        if let Some(literal) = model.clash() {
            return Err(Fault::InconsistentModel(numbering.export(literal).unsigned_abs()));
        }
        if let Some(&unmet) = self.assumptions.members().iter().find(|&&a| !model.contains(a)) {
            return Err(Fault::AssumptionNotSatisfied(numbering.export(unmet)));
        }
        for closed in self.inputs.iter().flat_map(|all| all.split_inclusive(|&word| word == 0)) {
            let clause = &closed[..closed.len() - 1];
            if !clause.iter().any(|&literal| model.contains(numbering.import(literal))) {
                return Err(Fault::ClauseNotSatisfied(clause.into()));
            }
        }
        Ok(())
    }

    pub(super) fn check_assumed(&self, failed: &LiteralSet, numbering: &Numbering) -> Checked {
        match failed.members().iter().find(|&&literal| !self.assumptions.contains(literal)) {
            Some(&stranger) => Err(Fault::NotAssumed(numbering.export(stranger))),
            None => Ok(()),
        }
    }
}
