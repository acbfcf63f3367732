//! The solver at its limits: huge formulas, prompt stops and tiny calls. Times are CPU time.
//!
//! `cargo bench --bench limits -- [--clauses=N] [scale] [polls] [proofs] [slices] [calls]`

mod calls;
#[path = "../../tests/guest/meter.rs"]
mod meter;
mod polls;
mod report;
mod scale;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/guest/workloads.rs"]
mod workloads;

use std::process::ExitCode;

use report::Report;

/// Takes the number of clauses in the largest formula.
type Part = fn(&mut Report, usize);

const PARTS: [(&str, Part); 5] = [
    ("scale", scale::run),
    ("polls", polls::run),
    ("proofs", polls::run_with_proofs),
    ("slices", polls::run_in_slices),
    ("calls", calls::run),
];

fn main() -> ExitCode {
    let (mut clauses, mut parts) = (10_000_000, Vec::new());
    for argument in std::env::args().skip(1).filter(|argument| argument != "--bench") {
        let count = argument.strip_prefix("--clauses=").and_then(|count| count.parse().ok());
        if let Some(count) = count.filter(|count| (10_000..=100_000_000).contains(count)) {
            clauses = count;
        } else if let Some(&part) = PARTS.iter().find(|part| part.0 == argument) {
            parts.push(part);
        } else {
            eprintln!("limits: cannot use '{argument}'");
            eprintln!(
                "usage: limits [--clauses=10000..100000000] [scale] [polls] [proofs] [slices] [calls]"
            );
            return ExitCode::from(2);
        }
    }
    let mut report = Report::default();
    for (name, run) in if parts.is_empty() { &PARTS[..] } else { &parts } {
        println!("{name}");
        run(&mut report, clauses);
    }
    println!("goals missed: {}", report.misses);
    ExitCode::from(u8::from(report.misses > 0))
}
