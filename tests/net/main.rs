//! The net through the public API: model files, predictions, and its use by a solver.

#![cfg(feature = "net")]

mod files;
mod memory;
mod predictions;

use std::io::Write;

use neuroglue::net::{ClauseGraph, Embedded, Features, Model, ModelError};
use tempfile::NamedTempFile;

const STATE: &[u8] = include_bytes!("../../models/embedded.onnx");
const PAPER: &[u8] = include_bytes!("../../models/paper.onnx");

/// One of each architecture.
fn models() -> [&'static Model; 2] {
    [Embedded::Default, Embedded::Paper].map(|which| Model::embedded(which).unwrap())
}

fn file_with(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file
}

fn load(bytes: &[u8]) -> Result<Model, ModelError> {
    Model::load(file_with(bytes).path())
}

/// The file with `new` written just after the last `marker`.
fn overwritten(file: &[u8], marker: &[u8], new: &[u8]) -> Vec<u8> {
    let start = file.windows(marker.len()).rposition(|window| window == marker).unwrap();
    let mut bytes = file.to_vec();
    bytes[start + marker.len()..][..new.len()].copy_from_slice(new);
    bytes
}

/// The file with another first value in a tensor.
fn with_weight(file: &[u8], tensor: &str, value: f32) -> Vec<u8> {
    let marker = [tensor.as_bytes(), b"\x4a"].concat();
    let start = file.windows(marker.len()).rposition(|window| window == marker).unwrap();
    let length = file[start + marker.len()];
    let length =
        if length < 128 { vec![length] } else { vec![length, file[start + marker.len() + 1]] };
    overwritten(file, &marker, &[&length[..], &value.to_le_bytes()].concat())
}

/// A random circuit of AND gates, which has seven edges a variable.
fn circuit(gates: u32) -> ClauseGraph {
    let mut random = fastrand::Rng::with_seed(gates.into());
    let mut graph = ClauseGraph::new(gates as usize + 1);
    for gate in (1..=gates).map(|variable| 2 * variable) {
        let (a, b) = (random.u32(..gate), random.u32(..gate));
        graph.add_clause(&[gate ^ 1, a]);
        graph.add_clause(&[gate ^ 1, b]);
        graph.add_clause(&[gate, a ^ 1, b ^ 1]);
    }
    with_features(graph, || random.f32() - 0.5)
}

fn with_features(mut graph: ClauseGraph, mut draw: impl FnMut() -> f32) -> ClauseGraph {
    let variables = (0..graph.variables()).map(|_| std::array::from_fn(|_| draw())).collect();
    let clauses = graph.clauses().map(|_| std::array::from_fn(|_| draw())).collect();
    graph.set_features(Features { variables, clauses });
    graph
}
