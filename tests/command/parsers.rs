//! What must hold of the DIMACS, trace and option parsers on any bytes at all. A seeded batch runs
//! here, and `tests/fuzz` hands this file to libFuzzer.

use std::io::{self, Read};

use neuroglue::Solver;
use neuroglue::formats::{Diagnostic, dimacs, trace};

/// Gives one byte a read, which keeps the scanner off its fast path.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut out[..1])
    }
}

/// The items as a clean file would have them, and how many warnings there were.
fn read_dimacs(source: impl Read, strict: bool) -> Result<(String, usize), Diagnostic> {
    let mut reader = dimacs::Reader::new(source, "f").strict(strict);
    let (mut text, mut largest) = (String::from("p inccnf\n"), 0);
    while let Some(item) = reader.next_item()? {
        let (dimacs::Item::Clause(literals) | dimacs::Item::Query(literals)) = item;
        text += if matches!(item, dimacs::Item::Query(_)) { "a " } else { "" };
        for literal in literals {
            assert!(![0, i32::MIN].contains(literal));
            largest = literal.unsigned_abs().max(largest);
            text += &format!("{literal} ");
        }
        text += "0\n";
    }
    assert!(largest <= reader.variables());
    Ok((text, reader.warnings().len()))
}

fn check_dimacs(bytes: &[u8]) -> bool {
    let lenient = read_dimacs(bytes, false);
    assert_eq!(lenient, read_dimacs(Trickle(bytes), false));
    assert_eq!(read_dimacs(bytes, true).is_ok(), matches!(lenient, Ok((_, 0))));
    let Ok((clean, _)) = lenient else { return false };
    assert_eq!(read_dimacs(clean.as_bytes(), true), Ok((clean.clone(), 0)));
    true
}

fn read_trace(source: impl Read) -> Result<Vec<String>, Diagnostic> {
    let mut reader = trace::Reader::new(source, "t")?;
    let mut calls = Vec::new();
    while let Some(call) = reader.next_call()? {
        calls.push(format!("{call:?}"));
    }
    Ok(calls)
}

fn check_trace(bytes: &[u8]) -> bool {
    let calls = read_trace(bytes);
    assert_eq!(calls, read_trace(Trickle(bytes)));
    calls.is_ok()
}

fn check_option(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    // A model's value names a file, which is not this test's to open.
    let Some((name, value)) = text.split_once('=').filter(|(name, _)| *name != "model") else {
        return false;
    };
    let [mut solver, mut other] = [Solver::new(), Solver::new()];
    let accepted = solver.set_option(name, value).is_ok();
    if accepted {
        other.set_option(name, &solver.options().get(name).unwrap()).unwrap();
    }
    assert_eq!(**solver.options(), **other.options());
    accepted
}

/// Which of the three parsers took the bytes.
fn check(bytes: &[u8]) -> [bool; 3] {
    [check_dimacs(bytes), check_trace(bytes), check_option(bytes)]
}

/// # Safety
/// `bytes` points to `length` readable bytes.
#[allow(unsafe_code)]
#[unsafe(export_name = "LLVMFuzzerTestOneInput")]
unsafe extern "C" fn fuzz(bytes: *const u8, length: usize) -> i32 {
    // SAFETY: the caller's promise.
    check(unsafe { std::slice::from_raw_parts(bytes, length) });
    0
}

#[test]
fn spliced_samples_keep_every_property() {
    let samples: Vec<_> = include_str!("samples.txt").split("\n\n").map(str::as_bytes).collect();
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut accepted = [0; 3];
    for _ in 0..5000 {
        let [mut bytes, donor] = [(); 2].map(|()| rng.choice(&samples).unwrap().to_vec());
        let (at, from) = (rng.usize(..bytes.len()), rng.usize(..donor.len()));
        let piece = donor[from..].iter().copied().take(rng.usize(..6));
        bytes.splice(at..bytes.len().min(at + rng.usize(..3)), piece);
        accepted.iter_mut().zip(check(&bytes)).for_each(|(count, took)| *count += u32::from(took));
    }
    assert!(accepted.iter().all(|count| (50..2000).contains(count)), "{accepted:?}");
}
