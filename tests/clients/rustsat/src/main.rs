//! Drives NeuroGlue through RustSAT's IPASIR binding and its cardinality encoding. `../run` links it.

use std::cell::Cell;

use rustsat::encodings::card::BoundUpper;
use rustsat::encodings::card::{BoundUpperIncremental, Totalizer};
use rustsat::instances::{BasicVarManager, ManageVars};
use rustsat::solvers::{ControlSignal, Learn, Solve, SolveIncremental, SolverResult, Terminate};
use rustsat::types::{Clause, Lit, TernaryVal};
use rustsat_ipasir::IpasirSolver;

type Outcome = Result<(), Box<dyn std::error::Error>>;

/// A ring of `2k + 1` nodes needs `k + 1` of them to cover its edges.
fn finds_the_least_cover_of_a_ring() -> Outcome {
    let (mut solver, mut variables) = (IpasirSolver::default(), BasicVarManager::default());
    let nodes: Vec<Lit> = (0..41).map(|_| variables.new_lit()).collect();
    let edges: Vec<[Lit; 2]> = (0..41).map(|at| [nodes[at], nodes[(at + 1) % 41]]).collect();
    for [first, second] in &edges {
        solver.add_binary(*first, *second)?;
    }
    let mut counter: Totalizer = nodes.iter().copied().collect();
    let mut least = nodes.len();
    loop {
        counter.encode_ub_change(least - 1..least, &mut solver, &mut variables)?;
        let bound = counter.enforce_ub(least - 1)?;
        if solver.solve_assumps(&bound)? == SolverResult::Unsat {
            assert_eq!(solver.core()?, bound.iter().map(|&it| !it).collect::<Vec<_>>());
            break;
        }
        let is_chosen = |node: &&Lit| solver.lit_val(**node).unwrap() == TernaryVal::True;
        assert!(edges.iter().all(|edge| edge.iter().any(|node| is_chosen(&node))));
        let size = nodes.iter().filter(is_chosen).count();
        assert!(size < least);
        least = size;
    }
    assert_eq!(least, 21);
    Ok(())
}

fn stops_a_pigeonhole_search_after_some_learned_clauses() -> Outcome {
    let learned = Cell::new(0);
    let mut solver = IpasirSolver::default();
    let sits = |pigeon: u32, hole: u32| Lit::positive(14 * pigeon + hole);
    for pigeon in 0..15 {
        solver.add_clause((0..14).map(|hole| sits(pigeon, hole)).collect::<Clause>())?;
        for (other, hole) in (0..pigeon).flat_map(|other| (0..14).map(move |hole| (other, hole))) {
            solver.add_binary(!sits(pigeon, hole), !sits(other, hole))?;
        }
    }
    solver.attach_learner(|_| learned.set(learned.get() + 1), 1000);
    solver.attach_terminator(|| match learned.get() {
        ..100 => ControlSignal::Continue,
        _ => ControlSignal::Terminate,
    });
    assert_eq!(solver.solve()?, SolverResult::Interrupted);
    assert!(learned.get() >= 100);
    Ok(())
}

fn main() -> Outcome {
    let signature = IpasirSolver::default().signature();
    assert!(signature.starts_with("neuroglue"), "the solver is {signature}");
    finds_the_least_cover_of_a_ring()?;
    stops_a_pigeonhole_search_after_some_learned_clauses()?;
    println!("{signature} answered RustSAT rightly");
    Ok(())
}
