//! Loads a model and runs it.
//!
//! A file passes through `wire` and `onnx` to become `weights`. `forward` runs those on a graph:
//! the sparse sums in Rust, and the dense layers in tract, a tile of rows at a time.

mod clause_update;
mod dense;
mod first_hop;
mod forward;
mod literal_update;
mod onnx;
mod pace;
mod pages;
mod rows;
mod simd;
#[cfg(test)]
mod tests;
mod weights;
mod wire;

use std::fs::File;
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;

use once_cell::race::OnceBox;

use super::{ClauseGraph, ModelError, ModelFault, PredictError};
use crate::memory::{self, Exhausted, List};
use forward::Network;
use pace::Pace;

const EMBEDDED_FILE: &[u8] = include_bytes!("../../../models/embedded.onnx");
const MAX_FILE_BYTES: usize = 8 << 20;

/// Room for tract's own allocations, which cannot fail softly and do not grow with the graph.
const FIXED_HEADROOM_BYTES: usize = 4 << 20;
/// An int8 weight is held as read, as decoded, as f32 and as packed, with slack for growth.
const HEADROOM_PER_FILE_BYTE: usize = 16;

/// A trained network. Any number of threads may predict with one model at once.
pub struct Model {
    network: Network,
}

impl Model {
    /// The model that is built into the library, loaded at its first use.
    pub fn embedded() -> Result<&'static Self, ModelError> {
        // Threads race and one wins, since a fork could leave a lock held for ever.
        static EMBEDDED: OnceBox<Model> = OnceBox::new();
        EMBEDDED
            .get_or_try_init(|| Self::from_bytes(EMBEDDED_FILE).map(Box::new))
            .map_err(ModelError::in_embedded)
    }

    /// Reads and checks a model file. docs/models.md gives the format and its limits.
    pub fn load(path: &Path) -> Result<Self, ModelError> {
        read_bounded(path)
            .and_then(|bytes| Self::from_bytes(&bytes))
            .map_err(|fault| ModelError::in_file(path, fault))
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self, ModelFault> {
        let metadata = wire::screen(bytes)?;
        if !has_headroom(FIXED_HEADROOM_BYTES + HEADROOM_PER_FILE_BYTE * bytes.len()) {
            return Err(ModelFault::NoHeadroom);
        }
        catch_unwind(AssertUnwindSafe(|| {
            let weights = onnx::read(bytes, &metadata)?;
            let network =
                Network::new(weights).map_err(|error| ModelFault::Runtime(error.to_string()))?;
            Ok(Self { network })
        }))
        .unwrap_or_else(|_| Err(ModelFault::Runtime("it panicked".into())))
    }

    /// One logit for each variable of the graph: the higher, the likelier in glue clauses.
    ///
    /// `stop` is polled several times a millisecond. Running out of memory is an error here, and
    /// not an unwind, since a search can go on without the prediction.
    pub fn predict(
        &self,
        graph: &ClauseGraph,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<List<f32>, PredictError> {
        catch_unwind(AssertUnwindSafe(|| self.network.run(graph, &mut Pace::new(stop))))
            .unwrap_or_else(|payload| {
                if !payload.is::<Exhausted>() {
                    resume_unwind(payload);
                }
                memory::replenish_reserve();
                Err(PredictError::NoHeadroom)
            })
    }

    /// What [`Self::predict`] costs on a graph of this size, in ticks of roughly 8 ns.
    ///
    /// It depends on the model's shape and the arguments alone.
    pub fn ticks(&self, variables: usize, clauses: usize, edges: usize) -> u64 {
        self.network.weights().ticks(variables as u64, clauses as u64, edges as u64)
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let weights = self.network.weights();
        formatter
            .debug_struct("Model")
            .field("literal_width", &weights.literal_width())
            .field("hops", &weights.hops)
            .finish_non_exhaustive()
    }
}

fn read_bounded(path: &Path) -> Result<Vec<u8>, ModelFault> {
    // Asked before opening, because opening a pipe can block for ever.
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file").into());
    }
    if metadata.len() > MAX_FILE_BYTES as u64 {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(ModelFault::TooLarge(format!("a model file holds at most {limit} MiB")));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(metadata.len() as usize).map_err(|_| ModelFault::NoHeadroom)?;
    File::open(path)?.take(metadata.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Whether the allocator could hand out this much just now.
fn has_headroom(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing looks at may be optimised away.
    std::hint::black_box(&probe);
    granted
}

/// To be called between growing a list and letting tract allocate.
fn check_headroom() -> Result<(), PredictError> {
    if has_headroom(FIXED_HEADROOM_BYTES) { Ok(()) } else { Err(PredictError::NoHeadroom) }
}
