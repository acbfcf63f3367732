//! Files that are no good are refused, by name and cause.

use std::path::Path;

use neuroglue::Solver;
use neuroglue::net::{Model, ModelFault, PredictError};

use crate::{PAPER, STATE, circuit, file_with, load, overwritten, with_weight};

#[track_caller]
fn assert_refused(path: &Path, cause: &str) {
    let message = Model::load(path).unwrap_err().to_string();
    assert!(message.contains(path.to_str().unwrap()) && message.contains(cause), "{message}");
}

#[track_caller]
fn assert_content_refused(bytes: &[u8], cause: &str) {
    assert_refused(file_with(bytes).path(), cause);
}

fn with_metadata(file: &[u8], key: &str, value: &str) -> Vec<u8> {
    overwritten(
        file,
        format!("neuroglue.{key}\x12{}", char::from(value.len() as u8)).as_bytes(),
        value.as_bytes(),
    )
}

#[test]
fn a_missing_file_and_a_folder_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    assert_refused(&folder.path().join("absent.onnx"), "No such file");
    assert_refused(folder.path(), "not a regular file");
}

#[test]
fn a_pipe_is_refused_without_waiting_for_a_writer() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    assert_refused(&pipe, "not a regular file");
}

#[test]
fn a_huge_file_is_refused_unread() {
    let file = file_with(STATE);
    file.as_file().set_len(1 << 36).unwrap();
    assert_refused(file.path(), "at most 8 MiB");
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let near_the_end = STATE.len() - 200..STATE.len();
    for length in (1..STATE.len()).step_by(97).chain(near_the_end) {
        assert_content_refused(&STATE[..length], "cut short");
    }
}

#[test]
fn foreign_files_are_refused() {
    assert_content_refused(b"", "empty");
    assert_content_refused(b"p cnf 1 1\n1 0\n", "not an ONNX file");
    assert_content_refused(b"PK\x03\x04", "not an ONNX file");
    assert_content_refused(
        &overwritten(PAPER, b"neuroglue.form", b"ed"),
        "another kind of network",
    );
}

#[test]
fn mismatched_files_are_refused() {
    assert_content_refused(&with_metadata(PAPER, "format", "2"), "format version is 2");
    assert_content_refused(&with_metadata(PAPER, "hops", "0"), "0 hops");
    assert_content_refused(&with_metadata(PAPER, "hops", "x"), "not a number");
    assert_content_refused(&with_metadata(PAPER, "literal_width", "17"), "no multiple of 16");
    assert_content_refused(
        &with_metadata(PAPER, "literal_width", "48"),
        "\"l_init\" has the shape",
    );
    assert_content_refused(&with_metadata(PAPER, "clause_width", "48"), "has the shape");
    assert_content_refused(&with_metadata(PAPER, "features", "glue"), "input features");
    assert_content_refused(&overwritten(PAPER, b"Leaky", b"Tanh"), "\"LeakyTanh\" is not allowed");
    assert_content_refused(
        &overwritten(PAPER, b"v_policy.0.b", b"oot"),
        "\"v_policy.0.bias\" is missing",
    );
}

#[test]
fn mismatched_files_of_the_state_architecture_are_refused() {
    assert_content_refused(&with_metadata(STATE, "hops", "9"), "9 hops");
    assert_content_refused(&with_metadata(STATE, "literal_width", "48"), "must be equal");
    assert_content_refused(&overwritten(STATE, b"occurrence,bal", b"l"), "input features");
    assert_content_refused(&overwritten(STATE, b"skip.w", b"r"), "\"skip.weight\" is missing");
}

#[test]
fn a_flood_of_fields_is_refused() {
    let empty_graphs = b"\x3a\x00".repeat(1 << 20);
    assert_content_refused(&[STATE, &empty_graphs].concat(), "at most 8192 fields");
}

#[test]
fn a_solver_keeps_its_model_when_a_file_is_refused() {
    let logit = |solver: &mut Solver| solver.predict(&mut ()).unwrap().logit(1);
    let mut solver = Solver::new();
    solver.add_clause(&[1, 2]).unwrap();
    solver.add_clause(&[-1, 2, 3]).unwrap();
    let embedded = logit(&mut solver);
    solver.set_model_path(Some(file_with(&with_weight(STATE, "skip.bias", 3.0)).path())).unwrap();
    let changed = logit(&mut solver);
    assert_ne!(changed, embedded);
    solver.set_model_path(Some(file_with(&STATE[..999]).path())).unwrap_err();
    assert_eq!(logit(&mut solver), changed);
    solver.set_model_path(None).unwrap();
    assert_eq!(logit(&mut solver), embedded);
}

/// Damages the file a little, mostly around its names, where the structure is.
fn mutant(file: &[u8], random: &mut fastrand::Rng, near_text: &[usize]) -> Vec<u8> {
    let mut bytes = file.to_vec();
    for _ in 0..random.u8(1..4) {
        let mut place =
            || near_text[random.usize(..near_text.len())].saturating_sub(random.usize(..8));
        let [at, other] = [place(), place()].map(|at| at.min(bytes.len() - 32));
        let span = random.usize(1..32);
        match random.u8(..8) {
            0 => bytes[at] = random.u8(..),
            1 => bytes[at] = [0, 1, 0x7f, 0x80, 0xff][random.usize(..5)],
            2 => bytes.copy_within(other..other + span, at),
            3 => drop(bytes.drain(at..at + span)),
            4 => bytes.insert(at, random.u8(..)),
            5 => bytes[at] = bytes[at].wrapping_add(1),
            _ => bytes[at] ^= 1 << random.u8(..8),
        }
    }
    bytes
}

/// `NEUROGLUE_FUZZ_ROUNDS` asks for a longer run.
#[test]
fn a_damaged_file_is_refused_by_our_checks_or_else_runs() {
    [STATE, PAPER].into_iter().for_each(fuzz);
}

fn fuzz(file: &[u8]) {
    let rounds = std::env::var("NEUROGLUE_FUZZ_ROUNDS").map_or(3000, |text| text.parse().unwrap());
    let is_text = |&at: &usize| file[at..at + 4].iter().all(u8::is_ascii_lowercase);
    let near_text: Vec<usize> = (0..file.len() - 4).filter(is_text).collect();
    let (graph, mut accepted) = (circuit(20), 0);
    for seed in 0..rounds {
        match load(&mutant(file, &mut fastrand::Rng::with_seed(seed), &near_text)) {
            Err(error) => {
                assert!(!matches!(error.fault(), ModelFault::Runtime(_)), "seed {seed}: {error}");
            }
            Ok(model) => {
                accepted += 1;
                match model.predict(&graph, &mut || false) {
                    Ok(found) => assert!(found.logits.iter().all(|logit| logit.is_finite())),
                    Err(error) => assert_eq!(error, PredictError::NotFinite, "seed {seed}"),
                }
            }
        }
    }
    assert!(0 < accepted && accepted < rounds / 2, "{accepted} were accepted");
}
