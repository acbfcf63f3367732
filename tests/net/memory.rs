//! Loading and predicting under a cap on memory. An allocation that cannot fail softly aborts here.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use neuroglue::memory::fail_growth_after;
use neuroglue::net::{Model, ModelFault, PredictError};

use crate::{STATE, circuit, file_with, models};

thread_local! {
    static BYTES_LEFT: Cell<isize> = const { Cell::new(isize::MAX / 2) };
}

struct Capped;

#[global_allocator]
static ALLOCATOR: Capped = Capped;

// SAFETY: every request is either refused or passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Capped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let left = BYTES_LEFT.get() - layout.size() as isize;
        if left < 0 {
            return std::ptr::null_mut();
        }
        BYTES_LEFT.set(left);
        // SAFETY: the caller's promises are those that this needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        BYTES_LEFT.set(BYTES_LEFT.get() + layout.size() as isize);
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    let before = BYTES_LEFT.replace(bytes as isize);
    let result = work();
    BYTES_LEFT.set(before);
    result
}

/// From the least that an error message needs, in steps of 5%.
fn caps() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(4096), |cap| Some(cap + cap / 20)).take_while(|&cap| cap < 64 << 20)
}

#[test]
fn loading_succeeds_or_reports_the_lack_of_memory() {
    let file = file_with(STATE);
    let is_refused = |&cap: &usize| {
        let loaded = within(cap, || Model::load(file.path()));
        loaded
            .inspect_err(|error| assert!(matches!(error.fault(), ModelFault::NoHeadroom)))
            .is_err()
    };
    assert!((1..caps().count()).contains(&caps().filter(is_refused).count()));
}

#[test]
fn a_prediction_succeeds_or_reports_the_lack_of_memory() {
    let graph = circuit(10_000);
    for model in models() {
        let expected = model.predict(&graph, &mut || false).unwrap();
        let mut results = caps().map(|cap| within(cap, || model.predict(&graph, &mut || false)));
        assert_eq!(results.next(), Some(Err(PredictError::NoHeadroom)));
        assert_eq!(
            results.find(|result| *result != Err(PredictError::NoHeadroom)),
            Some(Ok(expected))
        );
    }
}

#[test]
fn any_growth_may_fail() {
    let graph = circuit(100);
    for model in models() {
        for growths in 0.. {
            fail_growth_after(Some(growths));
            let result = model.predict(&graph, &mut || false);
            if fail_growth_after(None).is_some() {
                assert!(result.is_ok() && growths > 0);
                break;
            }
            assert_eq!(result, Err(PredictError::NoHeadroom));
        }
    }
}

#[test]
fn a_circuit_needs_at_most_50_bytes_an_edge() {
    let graph = circuit(150_000);
    for model in models() {
        assert!(within(50 * graph.edges(), || model.predict(&graph, &mut || false)).is_ok());
    }
}
