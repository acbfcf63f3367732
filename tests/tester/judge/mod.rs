//! Judges each reply by the calls before it. Shares no code with the solver.

mod formula;
mod hints;
pub mod peer;
pub mod reference;

use hints::Hints;
use neuroglue::Answer;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::history::{Fault, Hint, Kind, Reply, Solved, Step};

/// Stands for any variable that the solver has not seen.
const UNSEEN: i32 = i32::MAX;

/// In a history with XORs, the dumps' variables from here on are the links between their pieces.
pub const FIRST_LINK: i32 = 1 << 30;

/// A second incremental solver, over variables numbered from 1 without gaps.
pub trait Oracle {
    fn add_clause(&mut self, clause: &[i32]);
    fn is_satisfiable(&mut self, assumptions: &[i32]) -> bool;

    /// A literal for each of these many variables. There must be a model.
    fn model(&mut self, variables: i32) -> Vec<i32> {
        let mut model = Vec::new();
        for variable in 1..=variables {
            model.push(if variable % 3 == 0 { variable } else { -variable });
            if !self.is_satisfiable(&model) {
                model[variable as usize - 1] *= -1;
            }
        }
        model
    }
}

/// A model, as far as it has been read.
struct Model {
    /// By dense variable, over those that the solve had seen. Assumptions count as read.
    values: Vec<Option<bool>>,
    constraint: Option<Vec<i32>>,
    binding_phases: FxHashSet<i32>,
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
    constraint: Option<Vec<i32>>,
    hints: Hints,
    largest: i32,
    model: Option<Model>,
    core: Vec<i32>,
    /// Those of the last solve, over dense variables.
    assumed: Vec<i32>,
    /// A propagator may overrule the phases.
    has_had_propagator: bool,
    has_xors: bool,
}

impl Judge {
    pub fn new(oracle: Box<dyn Oracle>) -> Self {
        Self {
            oracle,
            dense: FxHashMap::default(),
            clauses: Vec::new(),
            solved_clauses: 0,
            assumptions: Vec::new(),
            constraint: None,
            hints: Hints::default(),
            largest: 0,
            model: None,
            core: Vec::new(),
            assumed: Vec::new(),
            has_had_propagator: false,
            has_xors: false,
        }
    }

    /// `learned` holds the clauses that the step exported.
    pub fn judge(&mut self, step: &Step, reply: &Reply, learned: &[Vec<i32>]) -> Result<(), Fault> {
        if let Step::Clause(named)
        | Step::Hide(named)
        | Step::Xor(named)
        | Step::Observe(true, named)
        | Step::Assume(named)
        | Step::Constrain(named)
        | Step::Hint(Hint::Phase | Hint::Freeze, named) = step
        {
            self.largest = named.iter().map(|literal| literal.abs()).fold(self.largest, i32::max);
        }
        match (step, reply) {
            (Step::Clause(literals) | Step::Hide(literals), _) => {
                let clause = self.admit(literals);
                self.clauses.push(clause);
            }
            (Step::Xor(literals), _) => {
                let clauses = parity(&self.admit(literals));
                self.clauses.extend(clauses);
                self.has_xors = true;
            }
            (Step::Assume(literals), _) => self.assumptions.extend(literals),
            (Step::Constrain(literals), _) => self.constraint = Some(self.admit(literals)),
            (Step::Hint(hint, literals), _) => {
                if matches!(hint, Hint::Phase | Hint::Freeze) {
                    self.admit(literals);
                }
                literals.iter().for_each(|&lit| self.hints.note(*hint, self.dense_or_unseen(lit)));
            }
            (&Step::Reserve(largest), _) => self.largest = self.largest.max(largest),
            (Step::Inspect(literals), Reply::Inspected { variables, facts }) => {
                Kind::WrongReading.unless(*variables == self.largest, || {
                    format!("{variables} variables, not {}", self.largest)
                })?;
                literals
                    .iter()
                    .zip(facts)
                    .try_for_each(|(&lit, &fact)| self.judge_fact(lit, fact))?;
            }
            (_, &Reply::Propagated { took_clauses, is_refuted }) => {
                if took_clauses {
                    self.end_answer()?;
                }
                Kind::WrongRefutation.unless(!is_refuted || !self.has_model(&[], None), || {
                    "refuted, though the clauses have a model".into()
                })?;
            }
            (Step::Observe(true, literals), _) => _ = self.admit(literals),
            (Step::Connect(seed), _) => self.has_had_propagator |= seed.is_some(),
            (Step::Reset, _) => {
                let dropped = std::mem::take(&mut self.assumptions);
                self.admit(&dropped);
                self.constraint = None;
            }
            (_, Reply::Flipped(true)) => {
                let values = self.model.as_ref().map(|model| vec![None; model.values.len()]);
                let values =
                    values.ok_or_else(|| Kind::WrongModel.because("a flip without a model"))?;
                self.close_model()?;
                self.model =
                    Some(Model { values, constraint: None, binding_phases: FxHashSet::default() });
            }
            (_, Reply::Implied(literals)) => {
                for &literal in literals {
                    let query = [&self.assumed[..], &[-self.dense_or_unseen(literal)]].concat();
                    Kind::WrongFixed.unless(!self.oracle.is_satisfiable(&query), || {
                        format!("{literal} does not follow")
                    })?;
                }
            }
            (_, Reply::Visited { took_clauses, clauses }) => {
                if *took_clauses {
                    self.end_answer()?;
                }
                self.judge_dump(clauses)?;
            }
            (_, Reply::Dumped(clauses)) => self.judge_dump(clauses)?,
            (_, Reply::Solved(solved)) => self.judge_solve(solved)?,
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
        learned.iter().try_for_each(|clause| self.judge_learned(clause))
    }

    /// Judges the last model, of which no more will be read: what was read must extend to a model.
    pub fn close_model(&mut self) -> Result<(), Fault> {
        let Some(model) = self.model.take() else { return Ok(()) };
        let is_satisfied = |clause: &Vec<i32>| clause.iter().any(|&literal| model.is_true(literal));
        if self.clauses[..self.solved_clauses].iter().chain(&model.constraint).all(is_satisfied) {
            return Ok(());
        }
        let literals = (1..model.values.len() as i32).flat_map(|variable| [variable, -variable]);
        let known: Vec<i32> = literals.filter(|&literal| model.is_true(literal)).collect();
        Kind::WrongModel.unless(self.has_model(&known, model.constraint.as_deref()), || {
            "no model has the assumptions, the constraint and the values that were read".into()
        })
    }

    /// The solver has taken in the new clauses, so the oracle gets them too.
    fn end_answer(&mut self) -> Result<(), Fault> {
        self.close_model()?;
        self.core.clear();
        self.assumed.clear();
        for clause in &self.clauses[self.solved_clauses..] {
            self.oracle.add_clause(clause);
        }
        self.solved_clauses = self.clauses.len();
        Ok(())
    }

    fn judge_solve(&mut self, solved: &Solved) -> Result<(), Fault> {
        self.end_answer()?;
        let assumptions = std::mem::take(&mut self.assumptions);
        let assumed = self.admit(&assumptions);
        self.assumed.clone_from(&assumed);
        let constraint = self.constraint.take();
        if !solved.was_stopped {
            self.hints.take_effect();
        }

        self.core.clone_from(&solved.core);
        let may_fail = |lit| solved.answer == Answer::Unsatisfiable && assumptions.contains(lit);
        Kind::WrongRefutation.unless(solved.core.iter().all(may_fail), || {
            format!("{:?} with the core {:?} of {assumptions:?}", solved.answer, solved.core)
        })?;
        let may_fail = solved.answer == Answer::Unsatisfiable && constraint.is_some();
        Kind::WrongRefutation.unless(may_fail || !solved.constraint_failed, || {
            format!("{:?}, yet the constraint {constraint:?} failed", solved.answer)
        })?;
        match solved.answer {
            Answer::Unknown => Ok(()),
            Answer::Satisfiable => {
                let query = [&assumed, constraint.as_deref().unwrap_or_default()].concat();
                let mut binding_phases = self.hints.binding_phases(&self.clauses, &query);
                // The solver's own variables have no phase, and a decision on one may come first.
                let has_own_variables = self.has_xors || solved.has_factored;
                binding_phases.retain(|_| !self.has_had_propagator && !has_own_variables);
                let values = vec![None; self.dense.len() + 1];
                let model = self.model.insert(Model { values, constraint, binding_phases });
                Kind::WrongModel.unless(assumed.iter().all(|&literal| model.note(literal)), || {
                    "satisfiable under opposite assumptions".into()
                })
            }
            Answer::Unsatisfiable => {
                let core = self.admit(&solved.core);
                let constraint = constraint.as_deref().filter(|_| solved.constraint_failed);
                Kind::WrongRefutation.unless(!self.has_model(&core, constraint), || {
                    format!("there is a model under what failed in {solved:?}")
                })
            }
        }
    }

    fn has_model(&mut self, literals: &[i32], constraint: Option<&[i32]>) -> bool {
        let Some(constraint) = constraint else { return self.oracle.is_satisfiable(literals) };
        constraint.iter().any(|&choice| self.oracle.is_satisfiable(&[literals, &[choice]].concat()))
    }

    fn judge_learned(&mut self, clause: &[i32]) -> Result<(), Fault> {
        Kind::WrongLearnedClause.unless(self.is_implied(clause), || {
            format!("{clause:?} is not implied, or not the user's")
        })
    }

    /// Whether a clause is over the user's variables, and follows from those of the last solve.
    fn is_implied(&mut self, clause: &[i32]) -> bool {
        let dense: Vec<i32> = clause.iter().map(|&literal| self.dense_or_unseen(literal)).collect();
        let is_implied = dense.iter().all(|literal| literal.abs() != UNSEEN)
            && !self.oracle.is_satisfiable(&negated(&dense));
        if is_implied {
            // Later clauses then follow by propagation alone.
            self.oracle.add_clause(&dense);
        }
        is_implied
    }

    fn judge_value(&mut self, literal: i32, value: Option<bool>) -> Result<(), Fault> {
        let dense = self.dense_or_unseen(literal);
        if let (Some(model), Some(value)) = (&self.model, value) {
            let is_against = model.binding_phases.contains(&if value { -dense } else { dense });
            Kind::HintIgnored.unless(!is_against, || {
                format!("value({literal}) is {value}, against its phase")
            })?;
        }
        let is_right = match (&mut self.model, value) {
            (Some(model), Some(value)) => model.note(if value { dense } else { -dense }),
            (model, value) => model.is_none() && value.is_none(),
        };
        Kind::WrongReading.unless(is_right, || {
            format!("value({literal}) is {value:?}, against the answer, an assumption or a reading")
        })
    }

    fn dense_or_unseen(&self, literal: i32) -> i32 {
        self.dense.get(&literal.abs()).unwrap_or(&UNSEEN) * literal.signum()
    }

    fn admit(&mut self, literals: &[i32]) -> Vec<i32> {
        let admit = |literal: &i32| {
            let next = self.dense.len() as i32 + 1;
            *self.dense.entry(literal.abs()).or_insert(next) * literal.signum()
        };
        literals.iter().map(admit).collect()
    }
}

pub fn negated(literals: &[i32]) -> Vec<i32> {
    literals.iter().map(|literal| -literal).collect()
}

/// The clauses that make an odd number of the literals true.
pub fn parity(literals: &[i32]) -> Vec<Vec<i32>> {
    let clause = |flips: u32| {
        let flip = |(at, &lit): (usize, &i32)| if flips >> at & 1 == 1 { -lit } else { lit };
        literals.iter().enumerate().map(flip).collect()
    };
    (0..1u32 << literals.len()).filter(|flips| flips.count_ones() % 2 == 0).map(clause).collect()
}
