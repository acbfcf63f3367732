//! Formulas that resolution cannot refute quickly, and the techniques that can.

use neuroglue::proof::{Format, Output};
use neuroglue::{Answer, Error, Solver};

use crate::checkers::check_lrat;
use crate::workloads::{Formula, set, solve};

/// The search alone would need billions on each of these formulas.
const CONFLICTS: u64 = 30_000;

/// One sum of shuffled inputs, twice. Returns the literal that makes the two differ.
fn chains(formula: &mut Formula, length: usize) -> i32 {
    let mut inputs: Vec<i32> = (0..length).map(|_| formula.fresh()).collect();
    let mut random = fastrand::Rng::with_seed(3);
    let [first, second] = [(); 2].map(|()| {
        random.shuffle(&mut inputs);
        inputs[1..].iter().fold(inputs[0], |sum, &input| {
            let next = formula.fresh();
            formula.xor(next, sum, input);
            next
        })
    });
    let differ = formula.fresh();
    formula.xor(differ, first, second);
    differ
}

type AtMostOne = fn(&mut Formula, &[i32]);

fn by_pairs(formula: &mut Formula, literals: &[i32]) {
    for (index, &first) in literals.iter().enumerate() {
        literals[..index].iter().for_each(|&second| formula.add(&[-first, -second]));
    }
}

fn by_ladder(formula: &mut Formula, literals: &[i32]) {
    let mut any_before = literals[0];
    for &literal in &literals[1..] {
        let any = formula.fresh();
        [[-any_before, -literal], [-any_before, any], [-literal, any]]
            .iter()
            .for_each(|it| formula.add(it));
        any_before = any;
    }
}

fn by_bits(formula: &mut Formula, literals: &[i32]) {
    for place in 0..=literals.len().ilog2() {
        let bit = formula.fresh();
        for (index, &literal) in literals.iter().enumerate() {
            formula.add(&[-literal, if index >> place & 1 == 1 { bit } else { -bit }]);
        }
    }
}

fn by_grid(formula: &mut Formula, literals: &[i32]) {
    let side = literals.len().isqrt() + 1;
    let [rows, columns] = [(); 2].map(|()| Vec::from_iter((0..side).map(|_| formula.fresh())));
    for (index, &literal) in literals.iter().enumerate() {
        formula.add(&[-literal, rows[index / side]]);
        formula.add(&[-literal, columns[index % side]]);
    }
    [rows, columns].iter().for_each(|line| by_ladder(formula, line));
}

fn exactly_one(formula: &mut Formula, literals: &[i32]) {
    formula.add(literals);
    by_pairs(formula, literals);
}

/// Each pigeon takes exactly one hole. The holes take turns with the encodings.
fn encoded_pigeonholes(pigeons: usize, holes: usize, encodings: &[AtMostOne]) -> Formula {
    let mut formula = Formula::default();
    let seats: Vec<Vec<i32>> =
        (0..pigeons).map(|_| (0..holes).map(|_| formula.fresh()).collect()).collect();
    for pigeon in &seats {
        formula.add(pigeon);
        encodings[0](&mut formula, pigeon);
    }
    for (hole, encode) in (0..holes).zip(encodings.iter().cycle()) {
        encode(&mut formula, &Vec::from_iter(seats.iter().map(|pigeon| pigeon[hole])));
    }
    formula
}

/// Each node has exactly one of its edges.
fn matching(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Formula {
    let (mut formula, mut edges_of) = (Formula::default(), vec![Vec::new(); nodes]);
    for (first, second) in edges {
        let edge = formula.fresh();
        [first, second].iter().for_each(|&node| edges_of[node].push(edge));
    }
    edges_of.iter().filter(|it| !it.is_empty()).for_each(|it| exactly_one(&mut formula, it));
    formula
}

fn complete_matching(nodes: usize) -> Formula {
    matching(nodes, (0..nodes).flat_map(|second| (0..second).map(move |first| (first, second))))
}

/// Dominoes on a board without two opposite corners.
fn chessboard(side: usize) -> Formula {
    let squares = side * side;
    let across = (0..squares).filter(|it| it % side > 0).map(|it| (it - 1, it));
    let down = (side..squares).map(|it| (it - side, it));
    matching(squares, across.chain(down).filter(|&(from, to)| from > 0 && to < squares - 1))
}

fn asserted(build: impl FnOnce(&mut Formula) -> i32) -> Formula {
    let mut formula = Formula::default();
    let literal = build(&mut formula);
    formula.add(&[literal]);
    formula
}

fn limited(formula: &Formula) -> Solver {
    let mut solver = formula.solver();
    set(&mut solver, "conflicts", CONFLICTS);
    solver
}

fn count(solver: &Solver, statistic: &str) -> f64 {
    solver.statistics().named().find(|named| named.0 == statistic).unwrap().1
}

/// Refutes the formula under the checker, and has its LRAT proof checked apart from that.
fn prove(formula: &Formula, prepare: impl Fn(&mut Solver)) -> Solver {
    let (mut solver, file) = (formula.solver(), tempfile::NamedTempFile::new().unwrap());
    solver.trace_proof(Format::BinaryLrat, Output::create(file.path()).unwrap()).unwrap();
    set(&mut solver, "largest_variable", formula.variables);
    set(&mut solver, "check", 1);
    prepare(&mut solver);
    assert_eq!(solver.solve().unwrap(), Answer::Unsatisfiable);
    let clauses: Vec<_> = formula.clauses().map(<[i32]>::to_vec).collect();
    check_lrat(&clauses, &std::fs::read(file.path()).unwrap(), true).unwrap();

    let mut unwatched = formula.solver();
    prepare(&mut unwatched);
    unwatched.solve().unwrap();
    assert_eq!(unwatched.statistics().ticks, solver.statistics().ticks);
    solver
}

#[test]
fn parities_and_counts_are_refuted_with_proofs() {
    for (formula, statistic) in [
        (asserted(|formula| chains(formula, 200)), "parities"),
        (complete_matching(19), "parities"),
        (asserted(|formula| formula.pigeonholes(16)), "counted"),
        (chessboard(18), "counted"),
    ] {
        let solver = prove(&formula, |solver| set(solver, "conflicts", CONFLICTS));
        assert!(count(&solver, statistic) > 0.0, "{statistic}");
    }
}

#[test]
fn pigeons_are_counted_however_their_holes_are_encoded() {
    let all: [AtMostOne; 4] = [by_ladder, by_bits, by_grid, by_pairs];
    for encodings in [&all[..1], &all[1..2], &all[2..3], &all] {
        let crowded = encoded_pigeonholes(15, 14, encodings);
        let solver = prove(&crowded, |solver| set(solver, "conflicts", CONFLICTS));
        assert!(count(&solver, "counted") > 0.0);

        let fitting = encoded_pigeonholes(14, 14, encodings);
        let mut solver = limited(&fitting);
        set(&mut solver, "structure_delay", 0);
        solver.simplify(1, &mut ()).unwrap();
        assert_eq!(solver.solve().unwrap(), Answer::Satisfiable);
        assert!(fitting.is_satisfied_in(&mut solver));
    }
}

#[test]
fn large_ones_take_few_conflicts_too() {
    for formula in [
        asserted(|formula| chains(formula, 1000)),
        complete_matching(31),
        asserted(|formula| formula.pigeonholes(30)),
    ] {
        assert_eq!(limited(&formula).solve().unwrap(), Answer::Unsatisfiable);
    }
}

#[test]
fn what_is_refuted_under_an_assumption_has_models_without_it() {
    let builds: [fn(&mut Formula) -> i32; 2] = [|it| chains(it, 200), |it| it.pigeonholes(20)];
    for build in builds {
        let mut formula = Formula::default();
        let hard = build(&mut formula);
        let mut solver = limited(&formula);
        set(&mut solver, "check", 1);
        assert_eq!(solve(&mut solver, &[hard]), Answer::Unsatisfiable);
        assert_eq!(solver.failed_assumptions(), [hard]);
        assert_eq!(solve(&mut solver, &[2]), Answer::Satisfiable);
        assert!(formula.is_satisfied_in(&mut solver));
    }
}

fn only_add_variables(solver: &mut Solver) {
    set(solver, "counting_effort", 0);
}

#[test]
fn added_variables_shorten_a_refutation_and_its_proof_holds() {
    let formula = asserted(|formula| formula.pigeonholes(9));
    let with = prove(&formula, only_add_variables);
    let mut without = formula.solver();
    only_add_variables(&mut without);
    set(&mut without, "factor_effort", 0);
    set(&mut without, "conflicts", 3 * with.statistics().conflicts);
    assert!(count(&with, "factored") >= 9.0);
    assert_eq!(without.solve().unwrap(), Answer::Unknown);
}

#[test]
fn added_variables_leave_the_users_next_numbers_free_and_are_never_written() {
    let mut formula = Formula::default();
    let crowded = formula.pigeonholes(9);
    let mut solver = formula.solver();
    only_add_variables(&mut solver);
    set(&mut solver, "check", 1);
    assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable);
    assert!(count(&solver, "factored") > 0.0);
    assert_eq!(solver.written_variables().unwrap(), formula.variables);

    let mut written = Formula::default();
    let is_whole = solver.visit_clauses(|clause| {
        assert!(clause.iter().all(|literal| literal.abs() <= formula.variables));
        written.add(clause);
        true
    });
    assert!(is_whole.unwrap());
    assert_eq!(solve(&mut written.solver(), &[2, 11]), Answer::Unsatisfiable);

    for next in [formula.variables + 1, 1 << 30, (1 << 30) + 1] {
        solver.add_clause(&[-next, 2]).unwrap();
        assert_eq!(solve(&mut solver, &[next, 12]), Answer::Satisfiable);
        assert!(formula.is_satisfied_in(&mut solver));
        assert_eq!(solve(&mut solver, &[next, 11]), Answer::Unsatisfiable);
    }
}

#[test]
fn no_variable_is_added_while_one_is_observed() {
    let mut solver = asserted(|formula| formula.pigeonholes(9)).solver();
    only_add_variables(&mut solver);
    set(&mut solver, "conflicts", 5000);
    let mut observed = solver.try_clone().unwrap();
    observed.observe(2).unwrap();
    solver.solve().unwrap();
    observed.solve().unwrap();
    assert!(count(&solver, "factored") > 0.0 && count(&observed, "factored") == 0.0);
}

#[test]
fn the_techniques_sit_out_where_a_proof_has_no_variables_for_them() {
    let formula = asserted(|formula| formula.pigeonholes(16));
    for (format, promised) in [(Format::Drat, 0), (Format::Lrat, 9), (Format::Lidrup, 1000)] {
        let mut solver = formula.solver();
        solver.trace_proof(format, Output::new(std::io::sink(), "nowhere")).unwrap();
        set(&mut solver, "largest_variable", promised);
        set(&mut solver, "conflicts", 5000);
        assert_eq!(solver.solve().unwrap(), Answer::Unknown);
        assert_eq!(count(&solver, "counted") + count(&solver, "factored"), 0.0);
    }
}

#[test]
fn a_broken_promise_is_an_error_and_no_answer() {
    let mut formula = Formula::default();
    let crowded = formula.pigeonholes(12);
    let mut solver = limited(&formula);
    solver.trace_proof(Format::Drat, Output::new(std::io::sink(), "nowhere")).unwrap();
    set(&mut solver, "largest_variable", formula.variables);
    assert_eq!(solve(&mut solver, &[crowded]), Answer::Unsatisfiable);
    solver.add_clause(&[formula.variables + 1]).unwrap();
    let error = solver.solve().unwrap_err().to_string();
    assert!(error.contains("largest_variable"), "{error}");
}

#[test]
fn a_system_of_long_xors_is_solved_and_then_refuted() {
    let mut random = fastrand::Rng::with_seed(5);
    let hidden: Vec<i32> = (1..=120).map(|it| if random.bool() { it } else { -it }).collect();
    let (mut solver, mut rows) = (Solver::new(), Vec::new());
    set(&mut solver, "conflicts", 10 * CONFLICTS);
    for _ in 0..110 {
        let mut row: Vec<i32> = hidden.iter().copied().filter(|_| random.u8(..4) == 0).collect();
        row[0] *= if row.len().is_multiple_of(2) { -1 } else { 1 };
        solver.add_xor(&row).unwrap();
        rows.push(row);
    }
    assert_eq!(solver.solve().unwrap(), Answer::Satisfiable);
    for row in &rows {
        assert_eq!(row.iter().filter(|&&it| solver.value(it) == Some(true)).count() % 2, 1);
    }
    assert_eq!(solver.variables(), 120);
    // An even number of odd sums is even.
    solver.add_xor(&rows[..40].concat()).unwrap();
    assert_eq!(solver.solve().unwrap(), Answer::Unsatisfiable);
}

#[test]
fn an_xor_that_is_refused_changes_nothing() {
    let nowhere = || Output::new(std::io::sink(), "nowhere");
    let mut solver = Solver::new();
    assert!(matches!(solver.add_xor(&[1, 0]), Err(Error::ZeroLiteral)));
    assert!(matches!(solver.add_xor(&[1, i32::MIN]), Err(Error::BadLiteral)));
    solver.add(-1).unwrap();
    assert!(matches!(solver.add_xor(&[1]), Err(Error::OpenClause)));
    solver.add(0).unwrap();
    solver.trace_proof(Format::Drat, nowhere()).unwrap();
    assert!(matches!(solver.add_xor(&[1]), Err(Error::XorWithProof)));
    assert_eq!(solver.solve().unwrap(), Answer::Satisfiable);

    let mut solver = Solver::new();
    solver.add_xor(&[1, 2, 3, 4, i32::MAX]).unwrap();
    assert!(matches!(solver.trace_proof(Format::Drat, nowhere()), Err(Error::XorWithProof)));
    assert!(matches!(solver.report_proof(), Err(Error::XorWithProof)));
    assert!(matches!(solver.write_dimacs(nowhere()), Err(Error::NoSpareVariables)));
    assert_eq!(solve(&mut solver, &[1, 2, -3, -4]), Answer::Satisfiable);
    assert_eq!(solver.value(i32::MAX), Some(true));
}
