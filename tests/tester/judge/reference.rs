//! A plain clause-learning solver for a few hundred variables, which never drops a clause.

use super::Oracle;

/// Twice the variable, and one more if negative.
type Lit = usize;

const RESTART_CONFLICTS: usize = 64;

fn encode(literal: i32) -> Lit {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

#[derive(Default, Clone)]
struct Variable {
    level: usize,
    reason: usize,
    score: f64,
    was_negative: bool,
    is_seen: bool,
}

#[derive(Default)]
pub struct Reference {
    /// The first two literals are watched, and the first is the one that a reason implies.
    clauses: Vec<Vec<Lit>>,
    watches: Vec<Vec<usize>>,
    is_true: Vec<bool>,
    variables: Vec<Variable>,
    trail: Vec<Lit>,
    level_starts: Vec<usize>,
    propagated: usize,
    bump: f64,
    is_refuted: bool,
}

impl Oracle for Reference {
    fn add_clause(&mut self, clause: &[i32]) {
        let mut clause = self.admit(clause);
        clause.retain(|&lit| !self.is_true[lit ^ 1]);
        clause.sort_unstable();
        clause.dedup();
        if !clause.iter().any(|&lit| self.is_true[lit]) {
            self.attach(clause, false);
        }
    }

    fn is_satisfiable(&mut self, assumptions: &[i32]) -> bool {
        let assumptions = self.admit(assumptions);
        let answer = self.search(&assumptions);
        self.backtrack(0);
        answer
    }
}

impl Reference {
    fn admit(&mut self, literals: &[i32]) -> Vec<Lit> {
        let lits: Vec<Lit> = literals.iter().copied().map(encode).collect();
        let count = lits.iter().map(|lit| lit / 2 + 1).fold(self.variables.len(), usize::max);
        self.variables.resize(count, Variable::default());
        self.is_true.resize(2 * count, false);
        self.watches.resize(2 * count, Vec::new());
        lits
    }

    fn search(&mut self, assumptions: &[Lit]) -> bool {
        let mut conflicts = 0;
        while !self.is_refuted {
            if let Some(conflict) = self.propagate() {
                self.learn(conflict);
                conflicts += 1;
            } else if conflicts >= RESTART_CONFLICTS {
                conflicts = 0;
                self.backtrack(0);
            } else {
                let assumption = assumptions.get(self.level_starts.len()).copied();
                let Some(lit) = assumption.or_else(|| self.pick()) else { return true };
                if self.is_true[lit ^ 1] {
                    return false;
                }
                self.level_starts.push(self.trail.len());
                if !self.is_true[lit] {
                    self.assign(lit, 0);
                }
            }
        }
        false
    }

    fn pick(&self) -> Option<Lit> {
        let is_free = |&index: &usize| !self.is_true[2 * index] && !self.is_true[2 * index + 1];
        let score = |&index: &usize| self.variables[index].score.to_bits();
        let best = (1..self.variables.len()).filter(is_free).max_by_key(score)?;
        Some(2 * best + usize::from(self.variables[best].was_negative))
    }

    fn assign(&mut self, lit: Lit, reason: usize) {
        let variable = &mut self.variables[lit / 2];
        (variable.level, variable.reason) = (self.level_starts.len(), reason);
        variable.was_negative = lit % 2 == 1;
        self.is_true[lit] = true;
        self.trail.push(lit);
    }

    fn backtrack(&mut self, level: usize) {
        if let Some(&start) = self.level_starts.get(level) {
            self.trail.drain(start..).for_each(|lit| self.is_true[lit] = false);
            self.level_starts.truncate(level);
            self.propagated = start;
        }
    }

    fn attach(&mut self, clause: Vec<Lit>, is_asserting: bool) {
        let index = self.clauses.len();
        match clause[..] {
            [] => self.is_refuted = true,
            [unit] => self.assign(unit, 0),
            [first, second, ..] => {
                self.watches[first].push(index);
                self.watches[second].push(index);
                self.clauses.push(clause);
                if is_asserting {
                    self.assign(first, index);
                }
            }
        }
    }

    fn propagate(&mut self) -> Option<usize> {
        let mut conflict = None;
        while conflict.is_none() && self.propagated < self.trail.len() {
            let falsified = self.trail[self.propagated] ^ 1;
            self.propagated += 1;
            let mut watchers = std::mem::take(&mut self.watches[falsified]);
            watchers.retain(|&index| {
                let clause = &mut self.clauses[index];
                if clause[0] == falsified {
                    clause.swap(0, 1);
                }
                let first = clause[0];
                if conflict.is_some() || self.is_true[first] {
                    return true;
                }
                if let Some(other) = (2..clause.len()).find(|&at| !self.is_true[clause[at] ^ 1]) {
                    clause.swap(1, other);
                    self.watches[clause[1]].push(index);
                    return false;
                }
                if self.is_true[first ^ 1] {
                    conflict = Some(index);
                } else {
                    self.assign(first, index);
                }
                true
            });
            self.watches[falsified] = watchers;
        }
        conflict
    }

    /// Learns the clause of the first unique implication point.
    fn learn(&mut self, conflict: usize) {
        let level = self.level_starts.len();
        if level == 0 {
            self.is_refuted = true;
            return;
        }
        self.raise_bump();
        let (mut learned, mut open) = (vec![0], 0);
        let mut antecedents = &self.clauses[conflict][..];
        for &lit in self.trail.iter().rev() {
            for &other in std::mem::take(&mut antecedents) {
                let variable = &mut self.variables[other / 2];
                if variable.level > 0 && !std::mem::replace(&mut variable.is_seen, true) {
                    variable.score += self.bump;
                    if variable.level == level { open += 1 } else { learned.push(other) }
                }
            }
            if std::mem::take(&mut self.variables[lit / 2].is_seen) {
                open -= 1;
                if open == 0 {
                    learned[0] = lit ^ 1;
                    break;
                }
                antecedents = &self.clauses[self.variables[lit / 2].reason][1..];
            }
        }
        learned.iter().for_each(|lit| self.variables[lit / 2].is_seen = false);
        learned[1..].sort_unstable_by_key(|lit| !self.variables[lit / 2].level);
        self.backtrack(learned.get(1).map_or(0, |lit| self.variables[lit / 2].level));
        self.attach(learned, true);
    }

    fn raise_bump(&mut self) {
        self.bump = self.bump.max(1.0) * 1.05;
        if self.bump > 1e100 {
            self.variables.iter_mut().for_each(|variable| variable.score /= self.bump);
            self.bump = 1.0;
        }
    }
}

#[test]
fn the_reference_agrees_with_brute_force() {
    const VARIABLES: i32 = 9;
    let mut random = fastrand::Rng::with_seed(1);
    let mut literals = |count: std::ops::Range<usize>| -> Vec<i32> {
        let count = random.usize(count);
        (0..count).map(|_| random.i32(1..=VARIABLES) * [1, -1][random.usize(..2)]).collect()
    };
    let holds = |model: u32, literal: i32| (model >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
    let mut answers = [0; 2];
    for _ in 0..200 {
        let mut reference = Reference::default();
        let mut models: Vec<u32> = (0..1 << VARIABLES).collect();
        for _ in 0..60 {
            let (clause, assumptions) = (literals(2..6), literals(0..4));
            reference.add_clause(&clause);
            models.retain(|&model| clause.iter().any(|&literal| holds(model, literal)));
            let fits = |&model: &u32| assumptions.iter().all(|&literal| holds(model, literal));
            let expected = models.iter().any(fits);
            assert_eq!(reference.is_satisfiable(&assumptions), expected);
            answers[usize::from(expected)] += 1;
        }
    }
    assert!(answers.iter().all(|&count| count > 1000), "{answers:?}");
}
