//! The net through the public API: model files, predictions, and its use by a solver.

#![cfg(feature = "net")]

mod files;
mod memory;
mod predictions;

use std::io::Write;

use neuroglue::net::{ClauseGraph, Model, ModelError};
use tempfile::NamedTempFile;

const EMBEDDED: &[u8] = include_bytes!("../../models/embedded.onnx");

fn file_with(bytes: &[u8]) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    file
}

fn load(bytes: &[u8]) -> Result<Model, ModelError> {
    Model::load(file_with(bytes).path())
}

/// The embedded file with `new` written just after the last `marker`.
fn overwritten(marker: &[u8], new: &[u8]) -> Vec<u8> {
    let start = EMBEDDED.windows(marker.len()).rposition(|window| window == marker).unwrap();
    let mut bytes = EMBEDDED.to_vec();
    bytes[start + marker.len()..][..new.len()].copy_from_slice(new);
    bytes
}

/// The embedded file with another first value in a tensor of less than 128 bytes.
fn with_weight(tensor: &str, value: f32) -> Vec<u8> {
    let marker = [tensor.as_bytes(), b"\x4a"].concat();
    let start = EMBEDDED.windows(marker.len()).rposition(|window| window == marker).unwrap();
    let length = EMBEDDED[start + marker.len()];
    assert!(length < 128);
    overwritten(&marker, &[&[length][..], &value.to_le_bytes()].concat())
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
    graph
}
