//! A variable that no user has named takes part in the search, and never shows.

use std::collections::BTreeSet;

use super::{Answer, Solver};
use crate::Host;
use crate::kernel::StableLit;

const HOLES: i32 = 5;

#[derive(Default)]
struct Shown(BTreeSet<i32>);

impl Host for Shown {
    fn max_learned_length(&self) -> usize {
        usize::MAX
    }

    fn learned(&mut self, clause: &[i32]) {
        self.0.extend(clause.iter().map(|literal| literal.abs()));
    }
}

/// One pigeon more than there are holes. Pigeon `p` needs a hole if variable `p` is true. The first
/// pigeon's places are the user's next variables, and those of the others are the solver's own.
fn pigeons() -> Solver {
    let mut solver = Solver::new();
    let (numbering, queue) =
        (solver.engine.kernel.variables.numbering_mut(), &mut solver.engine.queue);
    let mut add = |clause: &[StableLit]| {
        clause.iter().chain(&[StableLit::END]).for_each(|&lit| queue.push(lit))
    };
    let mut earlier: Vec<Vec<StableLit>> = Vec::new();
    for pigeon in 1..=HOLES + 1 {
        let place = |hole| {
            if pigeon == 1 { numbering.name(HOLES + 1 + hole) } else { numbering.add_link() }
        };
        let places: Vec<_> = (1..=HOLES).map(place).collect();
        add(&[&places[..], &[numbering.name(-pigeon)]].concat());
        for others in &earlier {
            others.iter().zip(&places).for_each(|(&other, &place)| add(&[!other, !place]));
        }
        earlier.push(places);
    }
    solver
}

#[test]
fn own_variables_reach_no_model_core_or_learner() {
    let (mut solver, mut shown) = (pigeons(), Shown::default());
    let named: BTreeSet<i32> = (1..=2 * HOLES + 1).collect();
    (1..=HOLES + 1).for_each(|pigeon| solver.assume(pigeon).unwrap());
    assert_eq!(solver.solve_with(&mut shown).unwrap(), Answer::Unsatisfiable);
    assert_eq!(solver.failed_assumptions(), Vec::from_iter(1..=HOLES + 1));
    assert!(solver.statistics().learned > 20 && !shown.0.is_empty() && shown.0.is_subset(&named));
    assert!(solver.glue_counts().all(|(variable, _)| named.contains(&variable)));

    solver.simplify(1, &mut ()).unwrap();
    assert!(solver.statistics().eliminated > 0);
    (1..=HOLES).for_each(|pigeon| solver.assume(pigeon).unwrap());
    assert_eq!(solver.solve().unwrap(), Answer::Satisfiable);
    assert_eq!(solver.value(HOLES + 1), Some(false));
    assert!(solver.best_literals().iter().map(|literal| literal.abs()).eq(named));
    assert_eq!(solver.variables(), 2 * HOLES + 1);
}
