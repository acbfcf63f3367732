//! The propagator's own trail, against which all that it is told is checked.

use neuroglue::Control;
use rustc_hash::{FxHashMap, FxHashSet};

/// Checking more of the known clauses at each rest would make a long history quadratic.
const CHECKED_AT_ONCE: usize = 300;

#[derive(Debug, Clone, Default)]
pub struct Stack {
    is_lazy: bool,
    /// The literals of each level, the root first.
    levels: Vec<Vec<i32>>,
    /// The level of each true literal.
    is_true: FxHashMap<i32, usize>,
    observed: FxHashSet<i32>,
    /// Unobserved so lately that the solver may still speak of them.
    leaving: FxHashSet<i32>,
    /// Clauses that the solver has for good.
    known: Vec<Vec<i32>>,
    /// How often some of them have been checked.
    checks: usize,
    /// Without repeats.
    assumptions: Vec<i32>,
    has_constraint: bool,
    is_solve_new: bool,
    /// What must open the next level, and then stand first on it.
    decision: Option<i32>,
    first_on_level: Option<i32>,
    pub may_give_lemmas: bool,
    pub complaint: Option<String>,
}

impl Stack {
    pub fn new(is_lazy: bool) -> Self {
        Self { is_lazy, levels: vec![Vec::new()], ..Self::default() }
    }

    pub fn require(&mut self, holds: bool, complaint: impl FnOnce() -> String) {
        if !holds && self.complaint.is_none() {
            self.complaint = Some(format!("{}, with {:?}", complaint(), self.levels));
        }
    }

    pub fn level(&self) -> usize {
        self.levels.len() - 1
    }

    pub fn value(&self, literal: i32) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&value| self.is_true.contains_key(&if value { literal } else { -literal }))
    }

    /// Whether a clause is false or unit.
    pub fn is_urgent(&self, clause: &[i32]) -> bool {
        let mut open = clause.iter().filter(|&&literal| self.value(literal) != Some(false));
        open.next().is_none_or(|first| self.value(*first).is_none() && open.all(|it| it == first))
    }

    pub fn observes(&self, literal: i32) -> bool {
        self.observed.contains(&literal.abs())
    }

    pub fn observe(&mut self, literal: i32) {
        self.observed.insert(literal.abs());
    }

    pub fn unobserve(&mut self, literal: i32) {
        if self.observed.remove(&literal.abs()) {
            self.leaving.insert(literal.abs());
            // Without the variable, the solver may rewrite its clauses.
            self.known.retain(|clause| clause.iter().all(|other| other.abs() != literal.abs()));
        }
    }

    pub fn expect_propagation(&mut self, clause: &[i32]) {
        if clause.iter().all(|&literal| self.observes(literal)) {
            self.known.push(clause.to_vec());
        }
    }

    pub fn expect_decision(&mut self, choice: Option<i32>) {
        self.decision = choice.filter(|&literal| self.value(literal).is_none());
    }

    pub fn start_solve(&mut self, assumptions: &[i32], has_constraint: bool) {
        let mut seen = FxHashSet::default();
        self.assumptions = assumptions.iter().copied().filter(|&it| seen.insert(it)).collect();
        (self.has_constraint, self.is_solve_new) = (has_constraint, true);
        (self.decision, self.first_on_level, self.may_give_lemmas) = (None, None, false);
        self.leaving.clear();
    }

    pub fn assigned(&mut self, literals: &[i32], control: &Control) {
        self.require(!self.is_lazy && !literals.is_empty(), || "a needless notice".into());
        let (level, expected) = (self.level(), self.first_on_level.take());
        self.require(
            expected.is_none_or(|it| literals[0] == it && control.is_decision(it)),
            || format!("{literals:?} do not start with the decision {expected:?}"),
        );
        for &literal in literals {
            let is_watched = self.observes(literal) || self.leaving.contains(&literal.abs());
            self.require(is_watched, || format!("{literal} is not observed"));
            let is_first = level > 0 && self.levels[level].is_empty();
            self.require(is_first || !control.is_decision(literal), || {
                format!("{literal} is a late decision")
            });
            match self.value(literal) {
                None => {
                    self.is_true.insert(literal, level);
                    self.levels[level].push(literal);
                }
                value => self
                    .require(value == Some(true) && control.fixed(literal) == value, || {
                        format!("{literal} has a value already")
                    }),
            }
        }
    }

    pub fn new_level(&mut self) {
        self.require(!self.is_lazy && !self.is_solve_new, || "an early level".into());
        self.first_on_level = self.decision.take();
        self.levels.push(Vec::new());
    }

    pub fn backtrack(&mut self, level: usize) {
        self.require(level < self.level() && self.decision.is_none(), || {
            format!("a backtrack to {level}")
        });
        self.first_on_level = None;
        for literal in self.levels.drain(self.levels.len().min(level + 1)..).flatten() {
            self.is_true.remove(&literal);
        }
    }

    /// The solver says that propagation is complete, and that it has told all.
    pub fn at_rest(&mut self, is_thorough: bool) {
        self.require(!self.is_lazy, || "a lazy propagator was asked".into());
        let (is_new, level) = (std::mem::take(&mut self.is_solve_new), self.level());
        self.require(!is_new || level == 0, || "a solve starts above the root".into());
        let untold = self.decision.or(self.first_on_level);
        self.require(untold.is_none(), || format!("the decision {untold:?} was not told"));
        self.leaving.clear();
        if is_thorough {
            self.checks += 1;
            let stride = self.known.len() / CHECKED_AT_ONCE + 1;
            let mut due = self.known.iter().skip(self.checks % stride).step_by(stride);
            let missed = due.find(|clause| self.is_urgent(clause)).cloned();
            self.require(missed.is_none(), || format!("{missed:?} was not propagated"));
        }
    }

    pub fn asked_for_lemma(&mut self) {
        self.require(!self.is_lazy || self.may_give_lemmas, || {
            "a lazy propagator was asked".into()
        });
    }

    /// Each assumption holds by the level that is its own.
    pub fn above_query(&mut self) {
        self.at_rest(true);
        let levels = self.assumptions.len() + usize::from(self.has_constraint);
        self.require(self.level() >= levels, || format!("the query needs {levels} levels"));
        let is_late = |&(level, literal): &(usize, &i32)| {
            self.observes(*literal) && self.is_true.get(literal).is_none_or(|&found| found > level)
        };
        let late = (1..).zip(&self.assumptions).find(is_late).map(|(_, &literal)| literal);
        self.require(late.is_none(), || format!("the assumption {late:?} is not on its level"));
    }

    pub fn check_model(&mut self, model: &[i32]) {
        let is_complete = model.len() == self.observed.len()
            && model.iter().all(|&literal| self.observes(literal))
            && model.is_sorted_by(|first, second| first.abs() < second.abs());
        self.require(is_complete, || format!("{model:?} are not the observed variables in order"));
        if !self.is_lazy {
            self.above_query();
            let agrees = model.iter().all(|literal| self.is_true.contains_key(literal));
            self.require(agrees, || format!("the model {model:?} is not the trail"));
        }
    }
}
