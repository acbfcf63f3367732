//! What spreads a formula over many solvers: cubes, and clauses from outside.

use neuroglue::proof::Format;
use neuroglue::{Answer, Host, Solver, Statistics};

use crate::proofs::record;
use crate::workloads::{Formula, make_eager, only_resolve, set, solve};

const VARIABLES: i32 = 12;

fn random_formula(seed: u64) -> Formula {
    let (mut random, mut formula) = (fastrand::Rng::with_seed(seed), Formula::default());
    for _ in 0..random.usize(10..70) {
        formula.add(&[(); 3].map(|()| random.i32(1..=VARIABLES) * [1, -1][random.usize(..2)]));
    }
    formula
}

#[test]
fn each_model_of_a_query_extends_exactly_one_cube() {
    let mut answers = [0; 3];
    for seed in 0..400 {
        let (formula, depth) = (random_formula(seed), seed as u32 % 7);
        let mut solver = formula.solver();
        set(&mut solver, "check", 1);
        set(&mut solver, "poll_interval", 0);
        solver.assume(-1).unwrap();
        [2, 3, 0].iter().for_each(|&it| solver.constrain(it).unwrap());
        let mut polls = 1..;
        let mut stop_once = |_: &Statistics| seed % 4 == 0 && polls.next() == Some(seed);
        let cubes = solver.generate_cubes(depth, &mut stop_once).unwrap();
        answers[cubes.answer() as usize / 10] += 1;
        assert_eq!(cubes.iter().next().is_some(), cubes.answer() == Answer::Unknown);
        assert!(cubes.iter().all(|cube| cube.len() <= depth as usize));
        assert!(
            solver.failed_assumptions().iter().all(|&it| it == -1)
                || cubes.answer() == Answer::Unknown
        );
        if cubes.answer() == Answer::Satisfiable {
            assert!(formula.is_satisfied_in(&mut solver) && solver.value(1) == Some(false));
            continue;
        }
        for values in 0..1 << VARIABLES {
            let holds = |it: &i32| (values >> (it.abs() - 1) & 1 == 1) == (*it > 0);
            if formula.clauses().chain([&[-1][..], &[2, 3]]).all(|it| it.iter().any(holds)) {
                assert_eq!(cubes.iter().filter(|cube| cube.iter().all(holds)).count(), 1, "{seed}");
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 20), "{answers:?}");
}

/// Keeps what one solver learns, and hands it to the next.
#[derive(Default)]
struct Courier {
    clauses: Vec<(Vec<i32>, u32)>,
    is_delivering: bool,
    delivered: usize,
}

impl Host for Courier {
    fn max_learned_length(&self) -> usize {
        if self.is_delivering { 0 } else { usize::MAX }
    }

    fn learned_with_glue(&mut self, clause: &[i32], glue: u32) {
        assert!((glue as usize) < clause.len());
        self.clauses.push((clause.to_vec(), glue));
    }

    fn imports(&self) -> bool {
        self.is_delivering
    }

    fn next_redundant(&mut self) -> Option<(&[i32], u32)> {
        let (clause, glue) = self.clauses.get(self.delivered)?;
        self.delivered += 1;
        Some((clause, *glue))
    }
}

#[test]
fn another_solvers_clauses_spare_the_search() {
    let mut formula = Formula::constrained_circuit(500, 0.3);
    let crowded = formula.pigeonholes(6);
    let refute = |courier: &mut Courier, prepare: &mut dyn FnMut(&mut Solver)| {
        let mut solver = formula.solver();
        only_resolve(&mut solver);
        prepare(&mut solver);
        solver.assume(crowded).unwrap();
        courier.delivered = 0;
        assert_eq!(solver.solve_with(courier).unwrap(), Answer::Unsatisfiable);
        let statistics = solver.statistics().clone();
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
        assert!(formula.is_satisfied_in(&mut solver) && solver.variables() == formula.variables);
        statistics
    };
    let courier = &mut Courier::default();
    let alone = refute(courier, &mut |_| ());
    courier.is_delivering = true;
    let awkward = [vec![1, -1], vec![0], vec![i32::MIN, 2], vec![1 << 30], vec![5000, 3]];
    courier.clauses.splice(..0, awkward.map(|clause| (clause, u32::MAX)));
    let repeated = courier.clauses[10].0.repeat(2);
    courier.clauses.insert(0, (repeated, 0));

    let helped = refute(courier, &mut |solver| set(solver, "check", 1));
    assert!(helped.imported > 100 && 10 * helped.conflicts < alone.conflicts, "{helped:?}");
    let simplified = refute(courier, &mut |solver| {
        make_eager(solver, 30);
        solver.simplify(2, &mut ()).unwrap();
    });
    assert!(simplified.eliminated > 0 && simplified.imported < helped.imported);
    let mut file = None;
    let proved = refute(courier, &mut |solver| file = Some(record(solver, Format::Drat)));
    assert_eq!((courier.delivered, proved.conflicts), (0, alone.conflicts));
}
