//! Formulas and streams of calls at any size, for the tests and for the benchmark of limits.

use std::ops::Range;

use neuroglue::options::{Domain, Spec};
use neuroglue::{Answer, Solver};

/// How far back a gate or a constraint reaches for most of its operands.
const REACH: i32 = 200;

#[derive(Default)]
pub struct Formula {
    /// Each clause ends with a 0.
    literals: Vec<i32>,
    pub variables: i32,
}

impl Formula {
    /// About this many clauses of AND gates and a few XOR gates, which any input satisfies.
    pub fn circuit(clauses: usize) -> Self {
        Self::constrained_circuit(clauses, 0.0)
    }

    /// A circuit with `density` ternary clauses for each gate, which one hidden input satisfies.
    pub fn constrained_circuit(clauses: usize, density: f64) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut formula, mut hidden) = (Self::default(), vec![false]);
        let mut count = 0;
        while count < clauses {
            let output = formula.fresh();
            if output <= 3 || random.u8(..16) == 0 {
                hidden.push(random.bool());
                continue;
            }
            let [a, b, c] = [(); 3].map(|()| {
                let lowest = if random.u8(..8) == 0 { 1 } else { (output - REACH).max(1) };
                random.i32(lowest..output) * [1, -1][random.usize(..2)]
            });
            let holds = |literal: i32| hidden[literal.unsigned_abs() as usize] == (literal > 0);
            let (a_holds, b_holds) = (holds(a), holds(b));
            let value = if random.u8(..8) == 0 {
                formula.xor(output, a, b);
                count += 4;
                a_holds != b_holds
            } else {
                formula.and(output, a, b);
                count += 3;
                a_holds && b_holds
            };
            if random.f64() < density {
                formula.add(&[if value { output } else { -output }, c, output - 1]);
                count += 1;
            }
            hidden.push(value);
        }
        formula
    }

    pub fn fresh(&mut self) -> i32 {
        self.variables += 1;
        self.variables
    }

    pub fn add(&mut self, clause: &[i32]) {
        self.literals.extend(clause.iter().chain(&[0]));
    }

    pub fn and(&mut self, output: i32, a: i32, b: i32) {
        self.add(&[-output, a]);
        self.add(&[-output, b]);
        self.add(&[output, -a, -b]);
    }

    pub fn xor(&mut self, output: i32, a: i32, b: i32) {
        for clause in [[-output, a, b], [-output, -a, -b], [output, -a, b], [output, a, -b]] {
            self.add(&clause);
        }
    }

    /// Adds one pigeon more than there are holes. Returns the literal that puts the last one in.
    pub fn pigeonholes(&mut self, holes: usize) -> i32 {
        let crowded = self.fresh();
        let pigeons: Vec<Vec<i32>> =
            (0..=holes).map(|_| (0..holes).map(|_| self.fresh()).collect()).collect();
        for (index, pigeon) in pigeons.iter().enumerate() {
            let excuse = if index == holes { &[-crowded][..] } else { &[] };
            self.add(&[pigeon, excuse].concat());
            for (a, b) in pigeons[..index].iter().flat_map(|other| other.iter().zip(pigeon)) {
                self.add(&[-a, -b]);
            }
        }
        crowded
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        let clauses = self.literals.split_inclusive(|&literal| literal == 0);
        clauses.map(|clause| &clause[..clause.len() - 1])
    }

    /// A new solver with these clauses.
    pub fn solver(&self) -> Solver {
        let mut solver = Solver::new();
        self.clauses().for_each(|clause| solver.add_clause(clause).unwrap());
        solver
    }

    pub fn is_satisfied_in(&self, solver: &mut Solver) -> bool {
        self.clauses().all(|clause| clause.iter().any(|&lit| solver.value(lit) == Some(true)))
    }
}

pub fn solve(solver: &mut Solver, assumptions: &[i32]) -> Answer {
    assumptions.iter().for_each(|&literal| solver.assume(literal).unwrap());
    solver.solve().unwrap()
}

pub fn set(solver: &mut Solver, name: &str, value: impl ToString) {
    solver.set_option(name, &value.to_string()).unwrap();
}

/// Turns off what goes beyond resolution, so that pigeonholes stay hard.
pub fn only_resolve(solver: &mut Solver) {
    ["counting_effort", "parity_effort", "factor_effort"].iter().for_each(|it| set(solver, it, 0));
}

/// Has every technique run each `interval` conflicts, with all the effort that it can use.
pub fn make_eager(solver: &mut Solver, interval: i128) {
    for spec in Spec::all().filter(|spec| !["poll_interval", "walk_effort"].contains(&spec.name)) {
        match (spec.name.rsplit('_').next(), spec.domain) {
            (Some("interval"), Domain::Whole { min, max }) => {
                set(solver, spec.name, interval.clamp(min, max));
            }
            (Some("effort"), Domain::Real { max, .. }) => set(solver, spec.name, max.min(1e6)),
            _ => {}
        }
    }
}

/// Calls whose answers follow from one gate that is apart from the rest of the formula.
pub struct TrivialCalls {
    output: i32,
    input: i32,
}

impl TrivialCalls {
    pub fn beside(formula: &mut Formula) -> Self {
        let [a, b, output] = [(); 3].map(|()| formula.fresh());
        formula.and(output, a, b);
        Self { output, input: a }
    }

    pub fn refute(&self, solver: &mut Solver, round: usize) {
        let mut assumptions = [self.output, -self.input];
        assumptions.rotate_left(round % 2);
        assert_eq!(solve(solver, &assumptions), Answer::Unsatisfiable);
    }

    pub fn satisfy(&self, solver: &mut Solver, round: usize) {
        let (cause, effect) = [(self.output, self.input), (-self.input, -self.output)][round % 2];
        assert_eq!(solve(solver, &[cause]), Answer::Satisfiable);
        assert_eq!(solver.value(effect), Some(true));
    }
}

/// For each of these new variables: a clause under it, a solve, and its retirement. The clauses
/// are over the variables below 100 of a circuit.
pub fn activation_rounds(solver: &mut Solver, activations: Range<i32>) {
    let mut random = fastrand::Rng::with_seed(activations.start as u64);
    for activation in activations {
        let [a, b, c] = [(); 3].map(|()| random.i32(1..100) * [1, -1][random.usize(..2)]);
        solver.add_clause(&[-activation, a, b, c]).unwrap();
        if solve(solver, &[activation]) == Answer::Satisfiable {
            assert!([a, b, c].iter().any(|&literal| solver.value(literal) == Some(true)));
        }
        solver.add_clause(&[-activation]).unwrap();
    }
}

/// Calls that share a long prefix of assumptions, each of which implies a chain of others.
pub struct SharedPrefix {
    pub prefix: Vec<i32>,
    last: TrivialCalls,
    spare: [i32; 3],
}

impl SharedPrefix {
    pub fn within(formula: &mut Formula, length: usize, chain: usize) -> Self {
        let link = |_| {
            let links: Vec<i32> = (0..=chain).map(|_| formula.fresh()).collect();
            links.windows(2).for_each(|pair| formula.add(&[-pair[0], pair[1]]));
            links[0]
        };
        let prefix = (0..length).map(link).collect();
        Self {
            prefix,
            last: TrivialCalls::beside(formula),
            spare: [(); 3].map(|()| formula.fresh()),
        }
    }

    /// Adds a clause before the call, if `adds`.
    pub fn call(&self, solver: &mut Solver, round: usize, adds: bool) {
        if adds {
            let [a, b, c] = self.spare;
            solver.add_clause(&[a, b, c, -self.prefix[round % self.prefix.len()]]).unwrap();
        }
        self.prefix.iter().for_each(|&literal| solver.assume(literal).unwrap());
        self.last.refute(solver, round);
    }
}
