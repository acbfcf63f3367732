//! Small histories with known answers. Each names the report that it stands for.

use neuroglue::Answer::{Satisfiable, Unsatisfiable};
use neuroglue::Solver;

use crate::workloads::{Formula, make_eager, set, solve};

fn with(clauses: &[&[i32]]) -> Solver {
    let mut solver = Solver::new();
    clauses.iter().for_each(|clause| solver.add_clause(clause).unwrap());
    solver
}

/// Solves a hard formula beside the clauses, on variables from 100, with eager simplification.
fn simplified(clauses: &[&[i32]]) -> Solver {
    let mut formula = Formula::default();
    formula.variables = 100;
    clauses.iter().for_each(|clause| formula.add(clause));
    let crowded = formula.pigeonholes(6);
    let mut solver = formula.solver();
    make_eager(&mut solver, 1);
    // Nothing may settle the formula before elimination has had its turn.
    set(&mut solver, "sweep_effort", 0);
    set(&mut solver, "inprocess_delay", 0);
    assert_eq!(solve(&mut solver, &[crowded]), Unsatisfiable);
    solver
}

/// arminbiere/cadical#12 and #108
#[test]
fn a_value_follows_the_sign_of_its_literal() {
    let mut solver = with(&[&[3], &[-4]]);
    assert_eq!(solve(&mut solver, &[]), Satisfiable);
    assert_eq!([3, -3, 4, -4].map(|lit| solver.value(lit)), [true, false, false, true].map(Some));
}

/// diffblue/cbmc#8849
#[test]
fn values_outlast_further_clauses_and_assumptions() {
    let mut solver = with(&[&[1], &[-2]]);
    assert_eq!(solve(&mut solver, &[]), Satisfiable);
    solver.add_clause(&[3, 4]).unwrap();
    assert_eq!(solver.value(2), Some(false));
    solver.add_clause(&[-1]).unwrap();
    solver.assume(3).unwrap();
    assert_eq!([1, 2, 3].map(|lit| solver.value(lit)), [true, false, false].map(Some));
}

/// msoos/cryptominisat#627 and chrjabs/rustsat#314
#[test]
fn a_variable_in_no_clause_has_a_value() {
    let mut solver = with(&[&[1, 2]]);
    assert_eq!(solve(&mut solver, &[-9]), Satisfiable);
    assert_eq!([9, 4].map(|lit| solver.value(lit)), [Some(false); 2]);
    assert_eq!(solve(&mut solver, &[9]), Satisfiable);
    assert_eq!(solver.value(9), Some(true));
}

/// biotomas/ipasir#9
#[test]
fn a_failed_assumption_is_found_in_either_sign() {
    let mut solver = with(&[&[2]]);
    assert_eq!(solve(&mut solver, &[-2]), Unsatisfiable);
    assert_eq!([-2, 2, 77].map(|lit| solver.failed(lit)), [true, true, false]);
}

/// chrjabs/rustsat#64
#[test]
fn an_eliminated_variable_may_be_assumed() {
    let mut solver = simplified(&[&[-3, 1], &[-3, 2], &[3, -1, -2]]);
    assert_eq!(solve(&mut solver, &[3, -1]), Unsatisfiable);
    assert_eq!(solver.failed_assumptions(), [-1, 3]);
    assert!(solver.statistics().restored > 0);
    assert_eq!(solve(&mut solver, &[3]), Satisfiable);
    assert_eq!([1, 2, 3].map(|lit| solver.value(lit)), [Some(true); 3]);
}

/// stp/stp#1021
#[test]
fn a_clause_may_name_an_eliminated_variable() {
    let mut solver = simplified(&[&[1, 2], &[-2, 3]]);
    solver.add_clause(&[-1]).unwrap();
    solver.add_clause(&[-3]).unwrap();
    assert_eq!(solve(&mut solver, &[]), Unsatisfiable);
    assert!(solver.statistics().restored > 0);
}

/// cvc5/cvc5#12809
#[test]
fn assumptions_use_up_no_limit() {
    let mut solver = with(&[&[-1, 2]]);
    set(&mut solver, "conflicts", 0);
    assert_eq!(solve(&mut solver, &[1, -2]), Unsatisfiable);
}

#[test]
fn assumptions_are_no_decisions() {
    let mut solver = with(&[&[-1, 2]]);
    set(&mut solver, "decisions", 0);
    assert_eq!(solve(&mut solver, &[1, -2]), Unsatisfiable);
}

/// pindakaashq/pindakaas#73
#[test]
fn after_the_empty_clause_no_assumption_fails() {
    let mut solver = with(&[&[]]);
    assert_eq!(solve(&mut solver, &[]), Unsatisfiable);
    solver.add_clause(&[1]).unwrap();
    assert_eq!(solve(&mut solver, &[1]), Unsatisfiable);
    assert!(!solver.failed(1));
}

/// pindakaashq/pindakaas#189
#[test]
fn the_next_free_numbers_are_unconstrained_after_a_long_solve() {
    let mut formula = Formula::constrained_circuit(1000, 0.5);
    let crowded = formula.pigeonholes(7);
    let mut solver = formula.solver();
    make_eager(&mut solver, 50);
    assert_eq!(solve(&mut solver, &[crowded]), Unsatisfiable);
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20 {
        let next = (1..=200).map(|offset| formula.variables + offset);
        let next: Vec<i32> = next.map(|variable| variable * [1, -1][random.usize(..2)]).collect();
        assert_eq!(solve(&mut solver, &next), Satisfiable);
        assert!(formula.is_satisfied_in(&mut solver));
    }
}

#[test]
fn consequences_include_the_variables_that_simplification_had_removed() {
    let mut solver = Solver::new();
    // A chain of implications, in which 5 and 6 are equivalent. Nothing implies 11.
    (1..10).for_each(|it| solver.add_clause(&[-it, it + 1]).unwrap());
    [[-6, 5], [-11, 10]].iter().for_each(|it| solver.add_clause(it).unwrap());
    solver.simplify(3, &mut ()).unwrap();
    assert!(solver.statistics().eliminated > 0);
    solver.assume(3).unwrap();
    let (answer, mut literals) = solver.consequences(&mut ()).unwrap();
    literals.sort_unstable();
    assert_ne!(answer, Unsatisfiable);
    assert_eq!(literals, (3..=10).collect::<Vec<_>>());
    // The counts must balance, or every later call would look through all variables.
    let statistics = solver.statistics();
    assert_eq!(statistics.eliminated + statistics.substituted, statistics.restored);
    [3, -8].iter().for_each(|&it| solver.assume(it).unwrap());
    assert_eq!(solver.consequences(&mut ()).unwrap().0, Unsatisfiable);
}
