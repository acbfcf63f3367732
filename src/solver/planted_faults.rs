//! `check=1` against a solver that is made to go wrong.

use super::{Answer, Error, Solver};
use crate::kernel::{Clock, Kernel};
use crate::proof::ProofError;

/// A checked solver that has taken these clauses.
fn solver(formula: &[&[i32]]) -> Solver {
    let mut solver = Solver::new();
    solver.set_option("check", "1").unwrap();
    formula.iter().for_each(|clause| solver.add_clause(clause).unwrap());
    solver.assume(9).unwrap();
    solver.assume(-9).unwrap();
    assert_eq!(solver.solve().unwrap(), Answer::Unsatisfiable);
    solver
}

/// Gives the search a clause that the user never gave, as an unsound technique would.
fn invent(solver: &mut Solver, clause: &[i32]) {
    solver.add_clause(clause).unwrap();
    Clock::unstoppable(&mut solver.statistics, |clock| {
        solver.engine.queue.log_inputs(&mut Kernel::default(), clock)
    });
}

/// The check's complaint, which must take the place of this answer and the next.
fn complaint(mut solver: Solver) -> ProofError {
    let Err(Error::Proof(complaint)) = solver.solve() else { panic!("the fault went unseen") };
    assert_eq!((solver.value(1), solver.failed_assumptions()), (None, &[][..]));
    assert!(solver.solve().is_err());
    complaint
}

#[test]
fn a_refutation_from_an_invented_clause_is_caught() {
    let mut solver = solver(&[&[1, 2], &[1, -2], &[-1, 2]]);
    invent(&mut solver, &[-1, -2]);
    assert!(matches!(complaint(solver), ProofError::NotImplied(_) | ProofError::NotRefuted(_)));
}

#[test]
fn assumptions_that_fail_only_by_an_invented_clause_are_caught() {
    let mut solver = solver(&[&[-1, 3]]);
    invent(&mut solver, &[-2, -3]);
    [1, 2].into_iter().for_each(|literal| solver.assume(literal).unwrap());
    assert!(matches!(complaint(solver), ProofError::NotImplied(_) | ProofError::NotRefuted(_)));
}

#[test]
fn a_constraint_that_fails_only_by_an_invented_clause_is_caught() {
    // So many literals rest on so many assumptions that the last gets no lemma.
    let (assumed, all, falsified) = (100..300, 10, 300..500);
    let gate: Vec<i32> = assumed.clone().map(|it| -it).chain([all]).collect();
    let pairs: Vec<_> = falsified.clone().map(|it| [-all, -it]).collect();
    let formula: Vec<&[i32]> = pairs.iter().map(|it| &it[..]).chain([&gate[..]]).collect();
    let mut solver = solver(&formula);
    invent(&mut solver, &[-all, -500]);
    assumed.for_each(|literal| solver.assume(literal).unwrap());
    falsified.chain([500, 0]).for_each(|literal| solver.constrain(literal).unwrap());
    assert!(matches!(complaint(solver), ProofError::NotRefuted(_)));
}

#[test]
fn a_model_that_ignores_a_lost_clause_is_caught() {
    let mut solver = solver(&[&[1, 2]]);
    solver.engine.proof_mut().input(&[-1, 3]);
    [1, -3].into_iter().for_each(|literal| solver.assume(literal).unwrap());
    assert_eq!(complaint(solver), ProofError::ClauseNotSatisfied([-1, 3][..].into()));
}
