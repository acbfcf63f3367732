//! Judges each reply by the calls before it. Shares no code with the solver.

pub mod peer;
pub mod reference;

use neuroglue::Answer;
use rustc_hash::FxHashMap;

use crate::history::{Fault, Kind, Reply, Solved, Step};

/// A second incremental solver, over variables numbered from 1 without gaps.
pub trait Oracle {
    fn add_clause(&mut self, clause: &[i32]);
    fn is_satisfiable(&mut self, assumptions: &[i32]) -> bool;
}

/// A model, as far as it has been read.
struct Model {
    /// By dense variable, over those that the solve had seen. Assumptions count as read.
    values: Vec<Option<bool>>,
}

impl Model {
    fn is_true(&self, literal: i32) -> bool {
        self.values[literal.unsigned_abs() as usize] == Some(literal > 0)
    }

    /// Returns whether this true literal agrees with what was known. Unseen variables are false.
    fn note(&mut self, literal: i32) -> bool {
        match self.values.get_mut(literal.unsigned_abs() as usize) {
            Some(value) => *value.get_or_insert(literal > 0) == (literal > 0),
            _ => literal < 0,
        }
    }
}

pub struct Judge {
    oracle: Box<dyn Oracle>,
    dense: FxHashMap<i32, i32>,
    /// Over dense variables. The oracle has those that the last solve had.
    clauses: Vec<Vec<i32>>,
    solved_clauses: usize,
    assumptions: Vec<i32>,
    model: Option<Model>,
    core: Vec<i32>,
}

impl Judge {
    pub fn new(oracle: Box<dyn Oracle>) -> Self {
        Self {
            oracle,
            dense: FxHashMap::default(),
            clauses: Vec::new(),
            solved_clauses: 0,
            assumptions: Vec::new(),
            model: None,
            core: Vec::new(),
        }
    }

    /// `learned` holds the clauses that the last solve exported.
    pub fn judge(&mut self, step: &Step, reply: &Reply, learned: &[Vec<i32>]) -> Result<(), Fault> {
        match (step, reply) {
            (Step::Clause(literals), _) => {
                let clause = self.admit(literals);
                self.clauses.push(clause);
            }
            (Step::Assume(literals), _) => self.assumptions.extend(literals),
            (_, Reply::Solved(solved)) => self.judge_solve(solved, learned)?,
            (Step::Values(literals), Reply::Values(values)) => {
                for (&literal, &value) in literals.iter().zip(values) {
                    self.judge_value(literal, value)?;
                }
            }
            (Step::Failed(literals), Reply::Failed(flags)) => {
                for (&literal, &flag) in literals.iter().zip(flags) {
                    let is_in_core = self.core.iter().any(|other| other.abs() == literal.abs());
                    Kind::WrongReading.unless(flag == is_in_core, || {
                        format!("failed({literal}) is {flag}, with the core {:?}", self.core)
                    })?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Judges the last model, of which no more will be read: what was read must extend to a model.
    pub fn close_model(&mut self) -> Result<(), Fault> {
        let Some(model) = self.model.take() else { return Ok(()) };
        let is_satisfied = |clause: &Vec<i32>| clause.iter().any(|&literal| model.is_true(literal));
        if self.clauses[..self.solved_clauses].iter().all(is_satisfied) {
            return Ok(());
        }
        let literals = (1..model.values.len() as i32).flat_map(|variable| [variable, -variable]);
        let known: Vec<i32> = literals.filter(|&literal| model.is_true(literal)).collect();
        Kind::WrongModel.unless(self.oracle.is_satisfiable(&known), || {
            "no model has the assumptions and the values that were read".into()
        })
    }

    fn judge_solve(&mut self, solved: &Solved, learned: &[Vec<i32>]) -> Result<(), Fault> {
        self.close_model()?;
        for clause in &self.clauses[self.solved_clauses..] {
            self.oracle.add_clause(clause);
        }
        self.solved_clauses = self.clauses.len();
        let assumptions = std::mem::take(&mut self.assumptions);
        let assumed = self.admit(&assumptions);
        learned.iter().try_for_each(|clause| self.judge_learned(clause))?;

        self.core.clone_from(&solved.core);
        let may_fail = |lit| solved.answer == Answer::Unsatisfiable && assumptions.contains(lit);
        Kind::WrongRefutation.unless(solved.core.iter().all(may_fail), || {
            format!("{:?} with the core {:?} of {assumptions:?}", solved.answer, solved.core)
        })?;
        match solved.answer {
            Answer::Unknown => Ok(()),
            Answer::Satisfiable => {
                let model = self.model.insert(Model { values: vec![None; self.dense.len() + 1] });
                Kind::WrongModel.unless(assumed.iter().all(|&literal| model.note(literal)), || {
                    "satisfiable under opposite assumptions".into()
                })
            }
            Answer::Unsatisfiable => {
                let core = self.admit(&solved.core);
                Kind::WrongRefutation.unless(!self.oracle.is_satisfiable(&core), || {
                    format!("there is a model under the core {:?}", solved.core)
                })
            }
        }
    }

    fn judge_learned(&mut self, clause: &[i32]) -> Result<(), Fault> {
        let known = self.dense.len();
        let dense = self.admit(clause);
        let negated: Vec<i32> = dense.iter().map(|literal| -literal).collect();
        let is_implied = self.dense.len() == known && !self.oracle.is_satisfiable(&negated);
        Kind::WrongLearnedClause
            .unless(is_implied, || format!("{clause:?} is not implied, or not the user's"))?;
        // Later clauses then follow by propagation alone.
        self.oracle.add_clause(&dense);
        Ok(())
    }

    fn judge_value(&mut self, literal: i32, value: Option<bool>) -> Result<(), Fault> {
        let unseen = i32::MAX;
        let dense = self.dense.get(&literal.abs()).unwrap_or(&unseen) * literal.signum();
        let is_right = match (&mut self.model, value) {
            (Some(model), Some(value)) => model.note(if value { dense } else { -dense }),
            (model, value) => model.is_none() && value.is_none(),
        };
        Kind::WrongReading.unless(is_right, || {
            format!("value({literal}) is {value:?}, against the answer, an assumption or a reading")
        })
    }

    fn admit(&mut self, literals: &[i32]) -> Vec<i32> {
        let admit = |literal: &i32| {
            let next = self.dense.len() as i32 + 1;
            *self.dense.entry(literal.abs()).or_insert(next) * literal.signum()
        };
        literals.iter().map(admit).collect()
    }
}
