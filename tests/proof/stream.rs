//! The proof stream on its own, driven by hand and by a naive solver.

use std::fs;

use fastrand::Rng;
use neuroglue::memory::{self, Exhausted};
use neuroglue::proof::{Fault, Format, Output, Proof, ProofError};
use tempfile::NamedTempFile;

use crate::checkers::{Dialogue, check_lidrup, check_lrat};
use crate::naive::{conflicts, negated, random_clause, random_literal, solve};

fn checked(formula: &[&[i32]]) -> Proof {
    let mut proof = Proof::new();
    proof.check().unwrap();
    formula.iter().for_each(|clause| proof.input(clause));
    proof
}

fn record(proof: &mut Proof, format: Format) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    proof.write_to(format, Output::create(&file).unwrap()).unwrap();
    file
}

#[test]
fn lrat_proofs_of_random_formulas_check() {
    let mut refuted = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let formula: Vec<_> = (0..90).map(|_| random_clause(rng, 14)).collect();
        let mut proof = Proof::new();
        let files = [Format::Lrat, Format::BinaryLrat].map(|format| record(&mut proof, format));
        formula.iter().for_each(|clause| proof.input(clause));
        if seed % 3 == 0 {
            proof.skip_ids(u32::MAX - 100);
        }
        let answer = solve(&mut formula.clone(), &[], &mut proof, rng);
        assert_eq!(proof.flush(), Ok(()), "seed {seed}");
        for (file, binary) in files.iter().zip([false, true]) {
            let verdict = check_lrat(&formula, &fs::read(file).unwrap(), binary);
            assert_eq!(verdict.is_ok(), answer == 20, "seed {seed}: {verdict:?}");
        }
        refuted += usize::from(answer == 20);
    }
    assert!((50..290).contains(&refuted), "{refuted}");
}

#[test]
fn lidrup_proofs_of_random_histories_certify_every_answer() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let mut proof = checked(&[]);
        let file = record(&mut proof, Format::Lidrup);
        proof.skip_ids(if seed % 3 == 0 { u32::MAX - 20 } else { 0 });
        let (mut clauses, mut expected) = (Vec::new(), Dialogue::default());
        for _ in 0..12 {
            for _ in 0..rng.usize(..16) {
                let clause = random_clause(rng, 14);
                proof.input(&clause);
                clauses.push(clause.clone());
                expected.inputs.push(clause);
            }
            let assumed: Vec<_> = (0..rng.usize(..4)).map(|_| random_literal(rng, 16)).collect();
            let answer = if rng.u8(..8) == 0 {
                proof.query(&assumed);
                proof.unknown();
                0
            } else {
                solve(&mut clauses, &assumed, &mut proof, rng)
            };
            expected.answers.push((assumed, answer));
        }
        assert_eq!(proof.flush(), Ok(()), "seed {seed}");
        assert_eq!(check_lidrup(&fs::read_to_string(file).unwrap()), Ok(expected), "seed {seed}");
    }
}

#[test]
fn the_checker_accepts_exactly_what_propagation_implies() {
    let mut verdicts = [0, 0];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut clauses: Vec<_> = (0..50).map(|_| random_clause(rng, 9)).collect();
        let mut proof = checked(&clauses.iter().map(Vec::as_slice).collect::<Vec<_>>());
        loop {
            let lemma = random_clause(rng, 9);
            proof.derived(&lemma);
            let implied = conflicts(&clauses, &mut negated(&lemma));
            assert_eq!(proof.error().is_none(), implied, "seed {seed}");
            verdicts[usize::from(implied)] += 1;
            // As a solver would, state the facts before their reasons go.
            let mut facts = Vec::new();
            clauses.push(lemma);
            if !implied || conflicts(&clauses, &mut facts) {
                break;
            }
            facts.retain(|&fact| !clauses.contains(&vec![fact]));
            facts.iter().for_each(|&fact| proof.derived(&[fact]));
            clauses.extend(facts.iter().map(|&fact| vec![fact]));
            for _ in 0..4 {
                let index = rng.usize(..clauses.len());
                if clauses[index].iter().any(|&literal| literal != clauses[index][0]) {
                    proof.deleted(&clauses.swap_remove(index));
                }
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn planted_faults_are_caught() {
    type Step = fn(&mut Proof);
    let faults: [(&[Step], &str); 12] = [
        (&[|p| p.derived(&[2])], "the derived clause (2) does not follow"),
        (&[|p| p.derived(&[])], "the derived clause () does not follow"),
        (&[|p| p.deleted(&[2, 1]), |p| p.derived(&[1])], "the derived clause (1) does not follow"),
        (&[|p| p.weakened(&[2, 1]), |p| p.derived(&[1])], "the derived clause (1) does not follow"),
        (&[|p| p.deleted(&[1, 2]), |p| p.deleted(&[1, 2])], "clause (1 2) is not present"),
        (&[|p| p.weakened(&[1, 2, 3])], "clause (1 2 3) is not present"),
        (&[|p| p.deleted(&[1, 2]), |p| p.restored(&[1, 2])], "clause (1 2) was not weakened"),
        (&[|p| p.satisfiable([1, 2, -2, 3, 4])], "variable 2 both values"),
        (&[|p| p.satisfiable([1, 2, -3, 4])], "the assumption 3"),
        (&[|p| p.deleted(&[-3, 4]), |p| p.satisfiable([1, 2, 3, -4])], "the clause (-3 4 -3)"),
        (&[|p| p.unsatisfiable(&[-1])], "the failed literal -1 was not assumed"),
        (&[|p| p.unsatisfiable(&[3])], "no conflict follows from the failed assumptions (3)"),
    ];
    for (steps, message) in faults {
        let mut proof = checked(&[&[1, 2], &[1, -2], &[-3, 4, -3]]);
        proof.query(&[3]);
        assert_eq!(proof.error(), None);
        steps.iter().for_each(|step| step(&mut proof));
        proof.derived(&[9]);
        let error = proof.flush().unwrap_err().to_string();
        assert!(error.starts_with("check failed") && error.contains(message), "{error}");
    }
}

#[test]
fn the_independent_checkers_refuse_damaged_proofs() {
    let formula = [vec![1, 2], vec![1, -2], vec![-1]];
    assert_eq!(check_lrat(&formula, b"4 1 0 1 2 0\n5 0 3 4 0\n", false), Ok(()));
    for proof in ["4 1 0 1 0\n5 0 3 4 0\n", "4 1 0 1 2 0\n4 d 3 0\n5 0 3 4 0\n", "4 1 0 1 2 0\n"] {
        assert!(check_lrat(&formula, proof.as_bytes(), false).is_err(), "{proof}");
    }
    let good = "p lidrup\ni 1 1 2 0\nq -1 -2 0\nw 1 0\nr 1 0\ns UNSATISFIABLE\nu -1 -2 0 1 0\n\
                q -1 0\ns SATISFIABLE\nm -1 2 0\n";
    assert!(check_lidrup(good).is_ok());
    for (from, to) in [("r 1 0\n", ""), ("u -1 -2", "u -1"), ("q -1 -2", "q"), ("m -1 2", "m -1")] {
        assert!(check_lidrup(&good.replace(from, to)).is_err(), "{from}");
    }
}

#[test]
fn drat_is_written_as_its_checkers_read_it() {
    let mut proof = Proof::new();
    let [text, binary] = [Format::Drat, Format::BinaryDrat].map(|f| record(&mut proof, f));
    proof.input(&[5]);
    proof.derived(&[-63, 129]);
    proof.weakened(&[1, 2]);
    proof.deleted(&[1, -i32::MAX]);
    proof.unsatisfiable(&[7]);
    proof.unsatisfiable(&[]);
    proof.unsatisfiable(&[]);
    proof.flush().unwrap();
    assert_eq!(fs::read_to_string(text).unwrap(), "-63 129 0\nd 1 -2147483647 0\n-7 0\n0\n");
    assert_eq!(fs::read(binary).unwrap(), b"a\x7f\x82\x02\0d\x02\xff\xff\xff\xff\x0f\0a\x0f\0a\0");
}

#[test]
fn what_a_format_cannot_say_is_refused() {
    let mut proof = Proof::new();
    let _file = record(&mut proof, Format::Lrat);
    proof.input(&[1, 2]);
    assert_eq!(proof.check(), Err(ProofError::AlreadyStarted));
    proof.derived(&[1, 2, 3]);
    proof.input(&[-1]);
    assert_eq!(proof.flush(), Err(ProofError::InputAfterLemma));
    assert_eq!(proof.fault(), Some(&Fault::InputAfterLemma));
    assert_eq!(proof.error().unwrap().to_string(), Fault::InputAfterLemma.to_string());
}

#[test]
fn long_clauses_and_deep_chains_take_linear_time_and_no_stack() {
    const SIZE: i32 = 200_000;
    let work = || {
        let mut proof = checked(&[]);
        let _file = record(&mut proof, Format::BinaryLrat);
        (1..SIZE).for_each(|variable| proof.input(&[-variable, variable + 1]));
        proof.input(&negated(&Vec::from_iter(1..=SIZE)));
        proof.derived(&[-1]);
        proof.flush()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), Ok(()));
}

#[test]
fn each_growth_can_fail_softly() {
    for growths in 0.. {
        memory::fail_growth_after(Some(growths));
        let outcome = std::panic::catch_unwind(|| {
            let rng = &mut Rng::with_seed(1);
            let mut proof = checked(&[]);
            proof.write_to(Format::Lidrup, Output::new(std::io::sink(), "sink")).unwrap();
            let mut formula: Vec<_> = (0..40).map(|_| random_clause(rng, 8)).collect();
            formula.iter().for_each(|clause| proof.input(clause));
            solve(&mut formula, &[1], &mut proof, rng);
        });
        memory::fail_growth_after(None);
        match outcome {
            Ok(()) => return assert!(growths > 20),
            Err(payload) => assert_eq!(payload.downcast_ref(), Some(&Exhausted::Memory)),
        }
    }
}
