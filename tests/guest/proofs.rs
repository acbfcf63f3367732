//! Proofs of real searches, judged by checkers that share no code with the crate.

use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Host, Solver};
use tempfile::NamedTempFile;

use crate::checkers::{check_lidrup, check_lrat};
use crate::workloads::{Formula, make_eager, only_resolve, set, solve};

pub fn record(solver: &mut Solver, format: Format) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    solver.trace_proof(format, Output::create(file.path()).unwrap()).unwrap();
    file
}

/// Returns the formula, and the literal that makes it unsatisfiable.
fn crowded_circuit() -> (Formula, i32) {
    let mut formula = Formula::constrained_circuit(400, 0.5);
    let crowded = formula.pigeonholes(6);
    (formula, crowded)
}

/// msoos/cryptominisat#730
#[test]
fn clause_numbers_and_stamps_pass_two_to_the_32() {
    let (formula, crowded) = crowded_circuit();
    for headroom in [0, 1, 100, 1000] {
        let mut solver = formula.solver();
        make_eager(&mut solver, 30);
        let file = record(&mut solver, Format::Lidrup);
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
        solver.advance_counters(headroom);
        assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable);
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
        let proof = std::fs::read_to_string(file.path()).unwrap();
        let answers = check_lidrup(&proof).unwrap().answers;
        assert_eq!(answers, [(vec![], 10), (vec![crowded], 20), (vec![], 10)]);
        let mut numbers = proof.split_whitespace().filter_map(|word| word.parse::<u64>().ok());
        assert!(headroom > 100 || numbers.any(|number| number > u32::MAX.into()));
    }
}

/// shnarazk/splr#340
#[test]
fn no_clause_is_deleted_before_its_last_use() {
    let (mut formula, crowded) = crowded_circuit();
    formula.add(&[crowded]);
    let mut solver = formula.solver();
    make_eager(&mut solver, 1);
    set(&mut solver, "reduce_share", 1);
    let file = record(&mut solver, Format::Lrat);
    assert_eq!(solve(&mut solver, &[]), Answer::Unsatisfiable);
    assert!(solver.statistics().reductions > 10);
    let clauses: Vec<Vec<i32>> = formula.clauses().map(Vec::from).collect();
    assert_eq!(check_lrat(&clauses, &std::fs::read(file.path()).unwrap(), false), Ok(()));
}

#[test]
fn lrat_takes_clauses_after_solves_and_numbers_them_in_order() {
    let (mut formula, crowded) = crowded_circuit();
    formula.add(&[crowded]);
    let clauses: Vec<Vec<i32>> = formula.clauses().map(Vec::from).collect();
    let mut solver = Solver::new();
    make_eager(&mut solver, 30);
    let file = record(&mut solver, Format::BinaryLrat);
    for part in clauses.chunks(clauses.len().div_ceil(7)) {
        assert!(!solver.is_refuted());
        part.iter().for_each(|clause| solver.add_clause(clause).unwrap());
        solver.propagate().unwrap();
        solver.simplify(1, &mut ()).unwrap();
        solver.solve().unwrap();
    }
    assert!(solver.is_refuted() && solver.statistics().restored > 0);
    assert_eq!(check_lrat(&clauses, &std::fs::read(file.path()).unwrap(), true), Ok(()));
}

#[test]
fn taking_clauses_in_is_no_query() {
    let mut solver = Solver::new();
    let file = record(&mut solver, Format::Lidrup);
    solver.add_clause(&[1]).unwrap();
    assert!(solver.propagate().unwrap() && solver.fixed(1) == Some(true));
    assert_eq!(solve(&mut solver, &[-1]), Answer::Unsatisfiable);
    let proof = std::fs::read_to_string(file.path()).unwrap();
    assert_eq!(check_lidrup(&proof).unwrap().answers, [(vec![-1], 20)]);
}

/// Wants clauses up to the first length, and counts them in the second.
struct Listener(usize, usize);

impl Host for Listener {
    fn max_learned_length(&self) -> usize {
        self.0
    }

    fn learned(&mut self, _: &[i32]) {
        self.1 += 1;
    }
}

/// arminbiere/cadical#44
#[test]
fn proofs_checks_and_callbacks_leave_the_search_alone() {
    let (formula, crowded) = crowded_circuit();
    let [plain, watched] = [false, true].map(|is_watched| {
        let mut solver = formula.solver();
        make_eager(&mut solver, 30);
        // The rest would sit out under LIDRUP.
        only_resolve(&mut solver);
        set(&mut solver, "check", is_watched);
        let formats = [Format::Drat, Format::Lidrup].into_iter().filter(|_| is_watched);
        let _files: Vec<_> = formats.map(|format| record(&mut solver, format)).collect();
        let mut listener = Listener(if is_watched { 1000 } else { 0 }, 0);
        solver.assume(crowded).unwrap();
        assert_eq!(solver.solve_with(&mut listener).unwrap(), Answer::Unsatisfiable);
        assert_eq!(listener.1 > 0, is_watched);
        assert_eq!(solve(&mut solver, &[]), Answer::Satisfiable);
        let model: Vec<_> = (1..=formula.variables).map(|lit| solver.value(lit)).collect();
        (solver.statistics().conflicts, solver.statistics().decisions, model)
    });
    assert_eq!(plain, watched);
}
