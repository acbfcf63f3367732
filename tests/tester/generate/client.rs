//! The imagined user of the solver, with habits that last for one history.

use fastrand::Rng;
use neuroglue::Answer;
use neuroglue::options::Spec;
use rustc_hash::FxHashSet;

use super::random::Dice;
use super::{extensions, options};
use crate::history::{NEEDING_VARIABLES, Observers, Reply, Step};
use crate::judge::parity;
use crate::judge::peer::Library;
use crate::trial::{Outcome, Trial};

/// After this many conflicts, or ticks for each unit of size, a history solves no more.
const ENOUGH_CONFLICTS: u64 = 3000;
const ENOUGH_TICKS: u64 = 10_000;
/// Most histories have the least size, so that a million of them take minutes.
const LARGER_SHARE: f64 = 0.08;
/// A refuted formula gets only this many more solves.
const SOLVES_WHEN_REFUTED: usize = 2;

#[derive(Clone, Copy)]
enum Naming {
    Dense,
    Scattered { highest: i32 },
    FromTheTop,
}

/// The chances of what may happen at each clause or solve.
struct Habits {
    naming: Naming,
    upset_option: f64,
    sloppy_clause: f64,
    change_option: f64,
    stop: f64,
    limit: f64,
    extension: f64,
    read_all: f64,
    hide: f64,
    report: f64,
}

pub struct Client {
    pub random: Rng,
    /// Scales the formulas and the number of solves.
    pub size: usize,
    pub variables: Vec<i32>,
    /// The failed assumptions of the last solve.
    pub core: Vec<i32>,
    /// While there is one, each clause holds only under it and most solves assume it.
    guard: Option<i32>,
    named: FxHashSet<i32>,
    habits: Habits,
    trial: Trial,
    solves_left: usize,
    /// Whether there is a proof under which techniques would sit out, and so change the search.
    bars_asides: bool,
    gives_xors: bool,
    has_threads: bool,
}

impl Client {
    /// Odd seeds hide part of the formula in a propagator. The last two of every eight use threads.
    pub fn new(seed: u64, peer: Option<Library>) -> Self {
        let (mut random, hides) = (Rng::with_seed(seed), seed % 2 == 1);
        let mut observers = Observers {
            drat: random.chance(0.25),
            lidrup: random.chance(0.15),
            events: random.chance(0.15),
            max_learned_length: random.pick(&[0, 0, 0, 1, 2, 5, 1000]),
        };
        let scattered = Naming::Scattered { highest: random.pick(&[300, 100_000, i32::MAX]) };
        let namings = [Naming::Dense, Naming::Dense, Naming::Dense, scattered, Naming::FromTheTop];
        let habits = Habits {
            naming: random.pick(&namings),
            upset_option: random.pick(&[0.0, 0.1, 0.25, 0.5]),
            sloppy_clause: random.pick(&[0.0, 0.0, 0.01, 0.1]),
            change_option: random.pick(&[0.0, 0.1, 0.5]),
            stop: random.pick(&[0.0, 0.0, 0.2, 0.7]),
            limit: random.pick(&[0.0, 0.0, 0.0, 0.3]),
            extension: random.pick(&[0.0, 0.0, 0.2, 0.6]),
            read_all: random.pick(&[0.1, 0.5, 1.0]),
            hide: if hides { random.pick(&[0.05, 0.33, 0.33, 0.7, 1.0]) } else { 0.0 },
            report: random.pick(&[0.0, 0.0, 0.0, 0.0, 0.05, 1.0]),
        };
        let is_dense = matches!(habits.naming, Naming::Dense);
        let bars_asides = observers.lidrup || observers.events;
        observers.drat &= is_dense || bars_asides;
        let mut client = Self {
            size: if random.chance(LARGER_SHARE) { random.skewed(2, 8) } else { 1 },
            random,
            variables: Vec::new(),
            core: Vec::new(),
            guard: None,
            named: FxHashSet::default(),
            habits,
            bars_asides,
            gives_xors: is_dense && !(bars_asides || observers.drat),
            has_threads: seed % 8 >= 6,
            trial: Trial::new(observers, peer),
            solves_left: usize::MAX,
        };
        Spec::all().for_each(|spec| client.draw_option(spec, client.habits.upset_option));
        if observers.drat && is_dense {
            client.set("largest_variable", "1000000".into());
        }
        if client.random.chance(if hides { 0.5 } else { 0.1 }) {
            client.play(Step::Listen(true));
        }
        if hides {
            client.play(Step::Connect(Some(seed)));
        }
        client
    }

    pub fn has_propagators(&self) -> bool {
        self.habits.hide > 0.0
    }

    pub fn is_done(&self) -> bool {
        self.solves_left == 0
    }

    pub fn finish(mut self) -> Outcome {
        // A repeat costs as much as the history itself.
        self.trial.finish(self.random.chance(if self.has_threads { 0.5 } else { 1.0 / 8.0 }))
    }

    pub fn play(&mut self, step: Step) {
        self.trial.play(step);
    }

    /// A count from `low` up to `low` and `spread` for each unit of size.
    pub fn scaled(&mut self, low: usize, spread: usize) -> usize {
        low + self.random.usize(spread * self.size / 3..=spread * self.size)
    }

    /// A literal of a new variable.
    pub fn fresh(&mut self) -> i32 {
        let count = self.variables.len() as i32;
        let variable = match self.habits.naming {
            Naming::Dense => count + 1,
            Naming::FromTheTop => i32::MAX - count,
            Naming::Scattered { highest } => loop {
                let variable = self.random.i32(1..=highest.max(2 * count));
                if self.named.insert(variable) {
                    break variable;
                }
            },
        };
        self.variables.push(variable);
        if self.random.chance(0.2) { -variable } else { variable }
    }

    /// Literals for an episode to build on: mostly new, at times from earlier episodes.
    pub fn pool(&mut self, count: usize) -> Vec<i32> {
        let old_count = (count as f64 * self.random.pick(&[0.0, 0.0, 0.2, 0.8])) as usize;
        let mut pool = self.old(old_count);
        pool.resize_with(count, || self.fresh());
        self.random.shuffle(&mut pool);
        pool
    }

    /// Up to `count` literals of variables that are in use.
    pub fn old(&mut self, count: usize) -> Vec<i32> {
        self.random.literals(&self.variables, count)
    }

    /// With this probability, puts the rest of the episode under an activation literal.
    pub fn guard(&mut self, probability: f64) {
        if self.random.chance(probability) {
            self.guard = Some(self.fresh());
        }
    }

    /// Retires the guard, asserts it, or leaves it open.
    pub fn settle_guard(&mut self) {
        if let Some(guard) = self.guard.take().filter(|_| self.random.chance(0.7)) {
            let is_retired = self.random.chance(0.85);
            self.clause(&[if is_retired { -guard } else { guard }]);
        }
    }

    pub fn clause(&mut self, literals: &[i32]) {
        if self.is_done() {
            return;
        }
        let mut clause: Vec<i32> = literals.iter().copied().chain(self.guard.map(|g| -g)).collect();
        if !clause.is_empty() && self.random.chance(self.habits.sloppy_clause) {
            // A copy with a repeated, an opposite or a further literal, which changes no model.
            let pool = if self.random.bool() { &clause } else { &self.variables };
            let padded = [self.random.literals(pool, 1), clause.clone()].concat();
            self.trial.play(Step::Clause(padded));
            self.random.shuffle(&mut clause);
        }
        let hides = self.random.chance(self.habits.hide);
        self.trial.play(if hides { Step::Hide(clause) } else { Step::Clause(clause) });
        if self.random.chance(self.habits.report) {
            self.trial.play(Step::Report);
        }
    }

    /// Says that an odd number of the literals is true, at times by the call for that.
    pub fn xor(&mut self, literals: &[i32]) {
        if !self.gives_xors || self.guard.is_some() || self.random.chance(0.2) {
            parity(literals).iter().for_each(|clause| self.clause(clause));
        } else if !self.is_done() {
            self.trial.play(Step::Xor(literals.to_vec()));
        }
    }

    /// Solves, perhaps after attempts that are cut short, and reads some of the answer.
    pub fn solve(&mut self, assumptions: &[i32]) -> Answer {
        let guard = self.guard.filter(|_| self.random.chance(0.95));
        let assumptions: Vec<i32> = guard.into_iter().chain(assumptions.iter().copied()).collect();
        let mut answer = Answer::Unknown;
        while answer == Answer::Unknown && !self.is_done() {
            answer = self.attempt(&assumptions);
            self.read(answer, &assumptions);
            if self.random.chance(0.25) {
                break;
            }
        }
        answer
    }

    /// Solves under up to `most` literals of the pool.
    pub fn query(&mut self, pool: &[i32], most: usize) -> Answer {
        let count = self.random.skewed(0, most);
        let assumptions = self.random.literals(pool, count);
        self.solve(&assumptions)
    }

    /// Those of the literals and their negations that the model makes true.
    pub fn values(&mut self, literals: &[i32]) -> Vec<i32> {
        let Some(Reply::Values(values)) = self.trial.play(Step::Values(literals.to_vec())) else {
            return Vec::new();
        };
        let pairs = literals.iter().zip(values);
        pairs.filter_map(|(&lit, &value)| Some(if value? { lit } else { -lit })).collect()
    }

    fn attempt(&mut self, assumptions: &[i32]) -> Answer {
        while self.random.chance(self.habits.change_option) {
            let spec = Spec::all().nth(self.random.usize(..Spec::all().count()));
            spec.filter(|spec| spec.name != "check").inspect(|spec| self.draw_option(spec, 1.0));
        }
        let mut limit = None;
        if self.random.chance(self.habits.limit) {
            limit = self.random.choice(options::limits().collect::<Vec<_>>());
            let value = self.random.skewed(0, 200);
            limit.inspect(|limit| self.set(limit.name, value.to_string()));
        }
        let stop_at =
            self.random.chance(self.habits.stop).then(|| self.random.skewed(1, 2000) as u64);
        self.trial.play(Step::Assume(assumptions.to_vec()));
        while self.random.chance(self.habits.extension) {
            extensions::prepare(self);
        }
        let rounds = self.random.chance(self.habits.extension / 6.0).then(|| self.random.u32(..3));
        let step =
            rounds.map_or(Step::Solve { stop_at }, |rounds| Step::Simplify { rounds, stop_at });
        let reply = self.trial.play(step);
        let Some(Reply::Solved(solved)) = reply.cloned() else {
            self.solves_left = 0;
            return Answer::Unknown;
        };
        limit.inspect(|limit| self.set(limit.name, "-1".into()));
        self.solves_left -= 1;
        if solved.conflicts > ENOUGH_CONFLICTS || solved.ticks > ENOUGH_TICKS * self.size as u64 {
            self.solves_left = 0;
        } else if solved.answer == Answer::Unsatisfiable
            && solved.core.is_empty()
            && !solved.constraint_failed
        {
            self.solves_left = self.solves_left.min(SOLVES_WHEN_REFUTED);
        }
        self.core = solved.core;
        solved.answer
    }

    /// Reads in a random order, at times with more clauses before and between the readings.
    fn read(&mut self, answer: Answer, assumptions: &[i32]) {
        if self.random.chance(self.habits.extension) {
            extensions::inspect(self, answer == Answer::Unknown);
        }
        let has_model = answer == Answer::Satisfiable;
        if self.random.chance(self.habits.extension / 2.0) {
            extensions::flip(self);
        }
        if !has_model || self.random.chance(0.1) {
            let literals = [self.old(2), self.random.literals(assumptions, 4)].concat();
            self.trial.play(Step::Failed(literals));
        }
        while self.random.chance(0.12) {
            let count = self.random.skewed(0, 12);
            let mut literals = self.old(count);
            literals.push(self.fresh());
            if self.random.bool() {
                self.clause(&literals[literals.len().saturating_sub(3)..]);
            }
            self.trial.play(Step::Values(literals));
        }
        if has_model && self.random.chance(self.habits.read_all) {
            let mut literals: Vec<i32> =
                self.variables.iter().map(|&variable| self.random.signed(variable)).collect();
            self.random.shuffle(&mut literals);
            self.trial.play(Step::Values(literals));
        }
    }

    fn draw_option(&mut self, spec: &Spec, upset: f64) {
        if self.bars_asides && NEEDING_VARIABLES.contains(&spec.name) {
            self.set(spec.name, "0".into());
        } else if (self.has_threads || spec.name != "threads")
            && let Some(value) = options::draw(&mut self.random, spec, upset)
        {
            self.set(spec.name, value);
        }
    }

    fn set(&mut self, name: &str, value: String) {
        self.trial.play(Step::Option { name: name.into(), value });
    }
}
