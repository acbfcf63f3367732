//! The solver's own proofs, judged by checkers that share no code with it.

use std::fs;

use fastrand::Rng;
use neuroglue::options::{Domain, Spec};
use neuroglue::proof::{Format, Output, ProofError};
use neuroglue::{Answer, Error, Solver, Statistics};
use tempfile::NamedTempFile;

use crate::checkers::{Dialogue, check_lidrup, check_lrat};
use crate::drat::check_drat;
use crate::formulas::{Formula, literal, parity_miter, pigeons, random};

const FORMATS: [Format; 5] =
    [Format::Drat, Format::BinaryDrat, Format::Lrat, Format::BinaryLrat, Format::Lidrup];

/// With `hurried`, whatever runs on a schedule runs often.
fn solver(seed: u64, hurried: bool) -> Solver {
    let mut solver = Solver::new();
    solver.set_option("seed", &seed.to_string()).unwrap();
    for spec in Spec::all().filter(|_| hurried) {
        let value = match (spec.name.rsplit('_').next(), spec.domain) {
            (Some("interval"), Domain::Whole { min, max }) => {
                i128::from(5 + seed % 30).clamp(min, max).to_string()
            }
            (Some("effort"), Domain::Real { max, .. }) => max.min(1.0 + seed as f64).to_string(),
            (Some("delay"), Domain::Real { min, .. }) => min.to_string(),
            _ => continue,
        };
        solver.set_option(spec.name, &value).unwrap();
    }
    solver
}

fn record(solver: &mut Solver, format: Format) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    solver.trace_proof(format, Output::create(&file).unwrap()).unwrap();
    file
}

fn add(solver: &mut Solver, formula: &[Vec<i32>]) {
    formula.iter().for_each(|clause| solver.add_clause(clause).unwrap());
}

/// Checks a refutation in each of [`FORMATS`], and returns the deletions in DRAT.
fn check_all(formula: &Formula, files: &[NamedTempFile; 5]) -> Result<usize, String> {
    let [drat, binary_drat, lrat, binary_lrat, lidrup] =
        files.each_ref().map(|file| fs::read(file).unwrap());
    check_lrat(formula, &lrat, false)?;
    check_lrat(formula, &binary_lrat, true)?;
    let dialogue = check_lidrup(str::from_utf8(&lidrup).unwrap())?;
    assert_eq!((&dialogue.inputs, dialogue.answers.last()), (formula, Some(&(vec![], 20))));
    check_drat(formula, &drat, false)?;
    check_drat(formula, &binary_drat, true)
}

fn refute(mut solver: Solver, formula: &Formula) -> Result<usize, String> {
    let files = FORMATS.map(|format| record(&mut solver, format));
    add(&mut solver, formula);
    assert_eq!(solver.solve().map_err(|error| error.to_string())?, Answer::Unsatisfiable);
    check_all(formula, &files)
}

#[test]
fn refutations_check_in_every_format() {
    for seed in 0..24 {
        let formula = match seed % 3 {
            0 => pigeons(5),
            1 => parity_miter(seed, 10),
            _ => random(seed, 70, 420),
        };
        refute(solver(seed, seed > 2), &formula).unwrap_or_else(|e| panic!("{seed}: {e}"));
    }
}

#[test]
fn refutations_without_search_check_too() {
    let formulas: [&[&[i32]]; 5] = [
        &[&[]],
        &[&[1], &[-1], &[2, 3]],
        &[&[1, 1], &[-1, -1, -1]],
        &[&[1, -1], &[2, 3, 2], &[2, 3], &[-3], &[-2, 3], &[]],
        &[&[-1, 2], &[-2, 3, -1], &[-3, -2, -1], &[1]],
    ];
    for clauses in formulas {
        let formula = clauses.iter().map(|clause| clause.to_vec()).collect();
        refute(Solver::new(), &formula).unwrap_or_else(|e| panic!("{clauses:?}: {e}"));
    }
}

#[test]
fn no_clause_is_deleted_before_its_last_use() {
    for (seed, formula) in [(1, pigeons(6)), (2, random(2, 100, 520))] {
        let mut solver = solver(seed, false);
        solver.set_option("reduce_interval", "1").unwrap();
        solver.set_option("reduce_share", "1").unwrap();
        let deletions = refute(solver, &formula).unwrap();
        assert!(deletions > 20, "{deletions}");
    }
}

#[test]
fn counters_may_pass_two_to_the_32() {
    let formula = pigeons(5);
    for headroom in [0, 10, 50] {
        let mut solver = solver(1, true);
        let files = FORMATS.map(|format| record(&mut solver, format));
        add(&mut solver, &formula);
        // LRAT numbers the inputs from 1, so they go first.
        solver.solve_with(&mut |_: &Statistics| true).unwrap();
        solver.advance_counters(formula.len() as u32 + headroom);
        assert_eq!(solver.solve().unwrap(), Answer::Unsatisfiable);
        check_all(&formula, &files).unwrap();
        let lrat = fs::read_to_string(&files[2]).unwrap();
        let last_number = lrat.lines().last().unwrap().split(' ').next().unwrap();
        assert!(last_number.parse::<u64>().unwrap() > 1 << 32, "{last_number}");
    }
}

#[test]
fn a_proof_goes_on_across_stops() {
    let formula = pigeons(5);
    let mut solver = solver(3, true);
    let files = FORMATS.map(|format| record(&mut solver, format));
    add(&mut solver, &formula);
    let stops = (2..).take_while(|&last_poll| {
        let mut polls = 0;
        let mut stop = |_: &Statistics| {
            polls += 1;
            polls >= last_poll
        };
        solver.solve_with(&mut stop).unwrap() == Answer::Unknown
    });
    assert!(stops.count() > 3);
    check_all(&formula, &files).unwrap();
}

/// Grows a formula between queries until it has no model. Returns what was said, and the models
/// and failed assumptions.
fn converse(solver: &mut Solver, seed: u64) -> (Dialogue, Vec<i32>) {
    const VARIABLES: i32 = 60;
    let rng = &mut Rng::with_seed(seed);
    let (mut dialogue, mut evidence) = (Dialogue::default(), Vec::new());
    for (round, clauses) in random(seed, VARIABLES, 400).chunks(20).enumerate() {
        add(solver, clauses);
        dialogue.inputs.extend_from_slice(clauses);
        let count = if round == 19 { 0 } else { rng.usize(..8) };
        let assumed: Vec<_> = (0..count).map(|_| literal(rng, VARIABLES + 3)).collect();
        assumed.iter().for_each(|&literal| solver.assume(literal).unwrap());
        dialogue.answers.push((assumed, solver.solve().unwrap() as i32));
        evidence.extend((1..=VARIABLES).filter(|&variable| solver.value(variable) == Some(true)));
        evidence.extend(solver.failed_assumptions());
    }
    (dialogue, evidence)
}

#[test]
fn each_answer_of_a_dialogue_is_certified_and_logging_changes_nothing() {
    let (mut answers, mut restores) = (Vec::new(), 0);
    for seed in 0..20 {
        let [mut silent, mut logged] = [(); 2].map(|()| solver(seed, true));
        logged.set_option("check", "1").unwrap();
        let [drat, lidrup] = [Format::Drat, Format::Lidrup].map(|f| record(&mut logged, f));
        let (dialogue, evidence) = converse(&mut logged, seed);

        let lidrup = fs::read_to_string(lidrup).unwrap();
        assert_eq!(check_lidrup(&lidrup).as_ref(), Ok(&dialogue), "seed {seed}");
        restores += lidrup.matches("\nr ").count();
        check_drat(&dialogue.inputs, &fs::read(drat).unwrap(), false).unwrap();
        answers.extend(dialogue.answers.iter().map(|(assumed, answer)| (assumed.len(), *answer)));

        assert_eq!(converse(&mut silent, seed), (dialogue, evidence), "seed {seed}");
        let counts = |solver: &Solver| {
            Vec::from_iter(solver.statistics().named().filter(|(name, _)| !name.contains("second")))
        };
        assert_eq!(counts(&silent), counts(&logged), "seed {seed}");
    }
    assert!(answers.contains(&(5, 10)) && answers.contains(&(5, 20)));
    assert!(restores > 0, "no eliminated clause came back");
}

#[cfg(target_os = "linux")]
#[test]
fn a_proof_that_cannot_be_written_ends_the_solve_without_an_answer() {
    // The second would take years, so the failure must stop the search.
    for formula in [pigeons(3), random(1, 800, 4000)] {
        for format in FORMATS {
            let closed = Output::new(std::io::pipe().unwrap().1, "pipe");
            for output in [Output::create("/dev/full").unwrap(), closed] {
                let mut solver = Solver::new();
                solver.trace_proof(format, output).unwrap();
                add(&mut solver, &formula);
                for _ in 0..2 {
                    let result = solver.solve_with(&mut |s: &Statistics| s.conflicts > 30_000);
                    assert!(
                        matches!(result, Err(Error::Proof(ProofError::Write(_)))),
                        "{format:?}"
                    );
                }
                assert!(solver.statistics().conflicts < 30_000, "{format:?}");
            }
        }
    }
}

#[test]
fn the_independent_drat_checker_refuses_damaged_proofs() {
    let formula = [vec![1, 2], vec![1, -2], vec![-1, 2], vec![-1, -2]];
    assert_eq!(check_drat(&formula, b"1 0\nd 2 1 0\n0\n", false), Ok(1));
    assert_eq!(check_drat(&formula, b"a\x03\0a\0", true), Ok(0));
    for proof in ["0\n", "1 0\n", "d 1 2 0\n1 0\n0\n", "1 0\nd 1 0\n0\n", "d 3 0\n1 0\n0\n"] {
        assert!(check_drat(&formula, proof.as_bytes(), false).is_err(), "{proof}");
    }
}
