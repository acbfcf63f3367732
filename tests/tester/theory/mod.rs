//! A propagator that holds some of the formula's clauses, and hands them over in every way that the
//! rules allow.

mod stack;

use fastrand::Rng;
use neuroglue::{Control, Lemma, Propagator};
use rustc_hash::FxHashMap;
use stack::Stack;

use crate::history::{Fault, Kind};

/// It forces no more backtracks than this in one solve.
const BACKTRACKS: u32 = 6;

/// The chances of what it does at each turn.
#[derive(Debug, Clone, Copy)]
struct Style {
    is_lazy: bool,
    propagate: f64,
    /// A lemma that is false or unit, and one whatever its values.
    urgent_lemma: f64,
    any_lemma: f64,
    forgettable: f64,
    decide: f64,
    backtrack: f64,
    /// A hidden clause's variables are observed only during a solve.
    late: f64,
    /// True literals, repeats, tautologies, phases, and observing what it has no use for.
    noise: f64,
}

#[derive(Debug, Clone)]
pub struct Theory {
    random: Rng,
    style: Style,
    /// The clauses whose variables are all observed, and the others.
    active: Vec<Vec<i32>>,
    dormant: Vec<Vec<i32>>,
    /// The variables that it may observe without need.
    spare: Vec<i32>,
    queue: Vec<Vec<i32>>,
    lent: Vec<i32>,
    /// For each literal that it has implied, the level and the reason.
    reasons: FxHashMap<i32, (usize, Vec<i32>)>,
    backtracks_left: u32,
    pub stack: Stack,
}

impl Theory {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut pick = |chances: &[f64]| chances[random.usize(..chances.len())];
        let style = Style {
            is_lazy: pick(&[0.0, 0.0, 0.0, 0.0, 0.0, 1.0]) > 0.0,
            propagate: pick(&[0.0, 0.2, 0.6, 1.0, 1.0]),
            urgent_lemma: pick(&[0.0, 0.0, 0.1, 0.5, 1.0]),
            any_lemma: pick(&[0.0, 0.0, 0.03, 0.3]),
            forgettable: pick(&[0.0, 0.5, 1.0]),
            decide: pick(&[0.0, 0.0, 0.3, 1.0]),
            backtrack: pick(&[0.0, 0.0, 0.2]),
            late: pick(&[0.0, 0.0, 0.3, 1.0]),
            noise: pick(&[0.0, 0.0, 0.02, 0.2]),
        };
        let (active, dormant, spare, queue, lent, reasons) = Default::default();
        let stack = Stack::new(style.is_lazy);
        Self {
            random,
            style,
            active,
            dormant,
            spare,
            queue,
            lent,
            reasons,
            backtracks_left: 0,
            stack,
        }
    }

    /// Takes a clause. Returns the variables to observe now.
    pub fn hide<'a>(&mut self, clause: &'a [i32]) -> &'a [i32] {
        if self.chance(self.style.late) {
            self.dormant.push(clause.to_vec());
            return &[];
        }
        self.activate(clause.to_vec());
        clause
    }

    /// Notes a clause that the solver has.
    pub fn witness(&mut self, clause: &[i32]) {
        self.spare.extend(clause.first());
        self.stack.expect_propagation(clause);
    }

    pub fn hidden(&self) -> impl Iterator<Item = &Vec<i32>> {
        self.active.iter().chain(&self.dormant)
    }

    pub fn needs(&self, literal: i32) -> bool {
        self.active.iter().flatten().any(|other| other.abs() == literal.abs())
    }

    pub fn start_solve(&mut self, assumptions: &[i32], has_constraint: bool) {
        self.backtracks_left = BACKTRACKS;
        self.stack.start_solve(assumptions, has_constraint);
    }

    pub fn verdict(&mut self) -> Result<(), Fault> {
        // A stop may come between a decision and its notice.
        self.stack.expect_decision(None);
        self.stack.complaint.take().map_or(Ok(()), |it| Err(Kind::WrongNotice.because(it)))
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.random.f64() < probability
    }

    fn activate(&mut self, clause: Vec<i32>) {
        clause.iter().for_each(|&literal| self.stack.observe(literal));
        self.active.push(clause);
    }

    fn wake(&mut self, control: &mut Control) {
        if let Some(clause) = self.dormant.pop() {
            clause.iter().for_each(|&literal| control.observe(literal).unwrap());
            self.activate(clause);
        }
    }

    /// What any callback may do.
    fn meddle(&mut self, control: &mut Control) {
        if !self.dormant.is_empty() && self.chance(0.1) {
            self.wake(control);
        }
        if self.spare.is_empty() || !self.chance(self.style.noise / 4.0) {
            return;
        }
        let literal = self.spare.swap_remove(self.random.usize(..self.spare.len()));
        match self.random.u8(..6) {
            0 => control.phase(literal).unwrap(),
            1 => control.unphase(literal).unwrap(),
            2 | 3 if !self.needs(literal) => {
                control.unobserve(literal).unwrap();
                self.stack.unobserve(literal);
            }
            _ => {
                control.observe(literal).unwrap();
                self.stack.observe(literal);
            }
        }
    }

    /// Returns whether that takes the search to a lower level.
    fn may_backtrack(&mut self, control: &mut Control) -> bool {
        if self.backtracks_left == 0 || !self.chance(self.style.backtrack) {
            return false;
        }
        self.backtracks_left -= 1;
        let level = self.random.usize(..self.stack.level() + 2);
        control.force_backtrack(level) && level < self.stack.level()
    }

    /// A clause that is false or unit, with its literal that is free, or else with any.
    fn urgent(&mut self) -> Option<(i32, Vec<i32>)> {
        let (before, after) = self.active.split_at(self.random.usize(..=self.active.len()));
        let clause =
            after.iter().chain(before).find(|it| !it.is_empty() && self.stack.is_urgent(it))?;
        let free = clause.iter().find(|&&literal| self.stack.value(literal).is_none());
        Some((*free.or(self.random.choice(clause))?, clause.clone()))
    }

    fn lend(&mut self, clause: Vec<i32>) -> Lemma<'_> {
        self.lent = clause;
        if self.chance(self.style.noise) {
            self.lent.extend(self.random.choice(&self.lent).copied());
        }
        self.random.shuffle(&mut self.lent);
        if self.chance(self.style.forgettable) {
            return Lemma::forgettable(&self.lent);
        }
        self.stack.expect_propagation(&self.lent);
        Lemma::kept(&self.lent)
    }

    fn any_literal(&mut self) -> Option<i32> {
        let clause = self.random.choice(&self.active)?;
        let literal = *self.random.choice(clause)?;
        Some(if self.random.bool() { literal } else { -literal })
    }
}

impl Propagator for Theory {
    fn is_lazy(&self) -> bool {
        self.style.is_lazy
    }

    fn assigned(&mut self, literals: &[i32], control: &mut Control) {
        self.stack.assigned(literals, control);
        self.meddle(control);
    }

    fn new_level(&mut self, control: &mut Control) {
        self.stack.new_level();
        self.meddle(control);
    }

    fn backtrack(&mut self, level: usize, control: &mut Control) {
        self.stack.backtrack(level);
        self.reasons.retain(|_, reason| reason.0 <= level);
        self.meddle(control);
    }

    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        let is_thorough = self.chance(0.2);
        self.stack.at_rest(is_thorough);
        let found = self.chance(self.style.propagate).then(|| self.urgent()).flatten();
        let noise = self.chance(self.style.noise).then(|| self.any_literal()).flatten();
        self.meddle(control);
        let Some((literal, reason)) = found else {
            return noise.filter(|&literal| self.stack.value(literal) == Some(true));
        };
        self.reasons.insert(literal, (self.stack.level(), reason));
        Some(literal)
    }

    fn explain(&mut self, literal: i32, control: &mut Control) -> Lemma<'_> {
        let reason = self.reasons.remove(&literal);
        self.stack.require(reason.is_some(), || format!("asked to explain {literal}"));
        self.meddle(control);
        self.lend(reason.unwrap_or_default().1)
    }

    fn next_lemma(&mut self, control: &mut Control) -> Option<Lemma<'_>> {
        self.stack.asked_for_lemma();
        self.meddle(control);
        let clause = if let Some(queued) = self.queue.pop() {
            Some(queued)
        } else if self.chance(self.style.any_lemma) {
            self.random.choice(&self.active).cloned()
        } else if self.chance(self.style.noise) {
            self.any_literal().map(|literal| vec![literal, -literal])
        } else {
            (!self.style.is_lazy && self.chance(self.style.urgent_lemma))
                .then(|| self.urgent())
                .flatten()
                .map(|it| it.1)
        };
        self.stack.may_give_lemmas &= clause.is_some();
        Some(self.lend(clause?))
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        self.stack.above_query();
        let choice = self.chance(self.style.decide).then(|| self.any_literal()).flatten();
        if self.chance(0.3) {
            self.may_backtrack(control);
            self.meddle(control);
        } else {
            self.stack.expect_decision(choice);
        }
        choice
    }

    fn check_model(&mut self, model: &[i32], control: &mut Control) -> bool {
        self.stack.check_model(model);
        let is_unseen = |clause: &Vec<i32>| clause.iter().any(|&it| !self.stack.observes(it));
        let has_new_variable = self.dormant.iter().any(is_unseen);
        while !self.dormant.is_empty() {
            self.wake(control);
        }
        // Either makes the search go on, whatever the verdict.
        let accepts = if has_new_variable || self.may_backtrack(control) {
            self.random.bool()
        } else {
            let holds = |literal: &i32| {
                let index = model.binary_search_by_key(&literal.abs(), |other| other.abs());
                index.is_ok_and(|index| model[index] == *literal)
            };
            let broken = self.active.iter().filter(|clause| !clause.iter().any(holds));
            self.queue.extend(broken.take(self.random.usize(1..4)).cloned());
            self.queue.is_empty()
        };
        self.stack.may_give_lemmas = !accepts;
        accepts
    }
}
