//! A call should cost what it touches.

use std::hint::black_box;

use neuroglue::Solver;

use crate::meter::measure;
use crate::report::{Report, cpu_seconds, finds_model, seconds_of};
use crate::workloads::{Formula, SharedPrefix, TrivialCalls, activation_rounds};

const ACTIVATION_ROUNDS: i32 = 200_000;

pub fn run(report: &mut Report, clauses: usize) {
    trivial_calls(report, clauses * 3 / 10);
    activations(report);
    shared_prefixes(report);
    let handle = microseconds_each(|_| drop(black_box(Box::new(Solver::new()))));
    report.goal("create and release a solver", handle, "us", 10.0);
}

/// Makes up to 10,000 calls, or as many as fit in half a second, after a few to warm up.
fn microseconds_each(mut call: impl FnMut(usize)) -> f64 {
    (0..4).for_each(&mut call);
    let (start, mut done) = (cpu_seconds(), 0);
    while done < 10_000 && cpu_seconds() - start < 0.5 {
        let next = (2 * done + 2).min(10_000);
        (done..next).for_each(&mut call);
        done = next;
    }
    (cpu_seconds() - start) * 1e6 / done as f64
}

fn trivial_calls(report: &mut Report, clauses: usize) {
    let [small, large] = [clauses / 10, clauses].map(|clauses| {
        let mut formula = Formula::circuit(clauses);
        let calls = TrivialCalls::beside(&mut formula);
        let mut solver = formula.solver();
        let refutation = microseconds_each(|round| calls.refute(&mut solver, round));
        let model = if finds_model(&mut solver) {
            microseconds_each(|round| calls.satisfy(&mut solver, round))
        } else {
            f64::INFINITY
        };
        report.figure(&format!("trivial refutation beside {clauses} clauses"), refutation, "us");
        report.figure(&format!("trivial model beside {clauses} clauses"), model, "us");
        (refutation, model)
    });
    report.goal("refutation beside ten times the clauses", large.0 / small.0, "times", 2.0);
    report.goal("model beside ten times the clauses", large.1 / small.1, "times", 2.0);
}

fn activations(report: &mut Report) {
    let [few, many] = [ACTIVATION_ROUNDS / 10, ACTIVATION_ROUNDS].map(|rounds| {
        let mut solver = Formula::circuit(400).solver();
        measure(|| seconds_of(|| activation_rounds(&mut solver, 1000..1000 + rounds)))
    });
    report.figure(&format!("{ACTIVATION_ROUNDS} rounds of activate, solve, retire"), many.0, "s");
    report.goal("time over that of a tenth of the rounds", many.0 / few.0, "times", 15.0);
    let kept = many.1.live as f64 / f64::from(ACTIVATION_ROUNDS);
    report.goal("heap kept for each retired variable", kept, "bytes", 16.0);
}

fn shared_prefixes(report: &mut Report) {
    let [alone, shared, with_clauses] =
        [(true, false), (false, false), (false, true)].map(|(is_rotated, adds)| {
            let mut formula = Formula::default();
            let mut calls = SharedPrefix::within(&mut formula, 1000, 100);
            let mut solver = formula.solver();
            microseconds_each(|round| {
                calls.prefix.rotate_left(usize::from(is_rotated));
                calls.call(&mut solver, round, adds);
            })
        });
    report.figure("1000 assumptions in a new order, each implying 100", alone, "us");
    report.figure("the same in the same order", shared, "us");
    report.goal("the same with a new clause before each call", with_clauses, "us", 50.0);
}
