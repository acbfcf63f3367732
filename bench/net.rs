//! What a prediction costs in CPU time and in ticks, and how soon it obeys a stop.
//!
//! `cargo bench --bench net -- [MODEL.onnx]`

#![allow(unsafe_code)]

use std::error::Error;

use neuroglue::net::{ClauseGraph, Embedded, Features, Model};

const EDGES: [usize; 4] = [1000, 100_000, 1_000_000, 10_000_000];
const CLAUSES_FOR_STOPS: usize = 10_000_000;
/// Stops are tried at this many evenly spaced polls.
const STOPS: usize = 2;

/// This thread's CPU time, which other work on the machine disturbs less than the clock's.
fn seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// Their values do not bear on the cost.
fn with_features(mut graph: ClauseGraph) -> ClauseGraph {
    let variables = (0..graph.variables()).map(|_| std::array::from_fn(|_| 0.5)).collect();
    let clauses = graph.clauses().map(|_| std::array::from_fn(|_| 0.5)).collect();
    graph.set_features(Features { variables, clauses });
    graph
}

/// AND gates, each over two of the thousand before it.
fn circuit(edges: usize) -> ClauseGraph {
    let mut random = fastrand::Rng::with_seed(0);
    let mut graph = ClauseGraph::new(edges / 7 + 1);
    for gate in (1..graph.variables() as u32).map(|variable| 2 * variable) {
        let [a, b] = [(); 2].map(|()| random.u32(gate.saturating_sub(2000)..gate));
        graph.add_clause(&[gate ^ 1, a]);
        graph.add_clause(&[gate ^ 1, b]);
        graph.add_clause(&[gate, a ^ 1, b ^ 1]);
    }
    with_features(graph)
}

/// Clauses of 2 to `longest` literals, drawn uniformly, with 20 edges a variable.
fn scattered(edges: usize, longest: usize) -> ClauseGraph {
    let mut random = fastrand::Rng::with_seed(0);
    let mut graph = ClauseGraph::new(edges / 20);
    while graph.edges() < edges {
        let (length, literals) = (random.usize(2..=longest), 2 * graph.variables() as u32);
        graph.add_clause(&(0..length).map(|_| random.u32(..literals)).collect::<Vec<_>>());
    }
    with_features(graph)
}

/// The times between polls, in rising order, and the longest from a stop to the return.
fn stop_delays(model: &Model, graph: &ClauseGraph) -> (Vec<f64>, f64) {
    let (mut gaps, mut last) = (Vec::with_capacity(1 << 20), seconds());
    let _ = model.predict(graph, &mut || {
        let now = seconds();
        gaps.push(now - std::mem::replace(&mut last, now));
        false
    });
    gaps.sort_by(f64::total_cmp);
    let polls = gaps.len();
    let to_return = |share: usize| {
        let mut left = polls * share / STOPS;
        let _ = model.predict(graph, &mut || {
            left -= 1;
            left == 0 && {
                last = seconds();
                true
            }
        });
        seconds() - last
    };
    (gaps, (1..=STOPS).map(to_return).fold(0.0, f64::max))
}

fn report(model: &Model, kind: &str, graph: &ClauseGraph) -> Result<(), Box<dyn Error>> {
    let (clauses, edges) = (graph.clause_count(), graph.edges());
    let mut least = f64::INFINITY;
    for _ in 0..(5_000_000 / edges).clamp(2, 20) {
        let start = seconds();
        model.predict(graph, &mut || false)?;
        least = least.min((seconds() - start) * 1e9);
    }
    let ticks = model.ticks(graph.variables(), clauses, edges);
    let (an_edge, a_tick) = (least / edges as f64, least / ticks as f64);
    println!("{kind:8}{edges:10}{clauses:10}{an_edge:12.1}{a_tick:11.1}");
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().skip(1).find(|argument| argument != "--bench");
    let loaded = path.map(|path| Model::load(path.as_ref())).transpose()?;
    let model = loaded.as_ref().map_or_else(|| Model::embedded(Embedded::Default), Ok)?;
    println!("graph        edges   clauses  ns an edge  ns a tick");
    for edges in EDGES {
        report(model, "circuit", &circuit(edges))?;
        report(model, "short", &scattered(edges, 3))?;
        report(model, "long", &scattered(edges, 40))?;
    }
    let (gaps, to_return) = stop_delays(model, &circuit(CLAUSES_FOR_STOPS / 3 * 7));
    println!("at {CLAUSES_FOR_STOPS} clauses, {} polls", gaps.len());
    for share in [0.5, 0.999, 0.9999, 1.0] {
        let gap = gaps[(share * (gaps.len() - 1) as f64) as usize];
        println!("  {:6.2}% come within {:.3} ms of the one before", share * 100.0, gap * 1e3);
    }
    println!("  {:.2} ms from a stop to the return, with the memory freed", to_return * 1e3);
    Ok(())
}
