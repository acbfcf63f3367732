//! Loads a model and runs it.
//!
//! A file passes through `wire` and `onnx` to become `weights` or `state_weights`. `forward` or
//! `state` runs those on a graph: the sparse sums in Rust, and the dense layers in tract, a tile of
//! rows at a time.

mod clause_update;
mod dense;
mod first_hop;
mod forward;
mod headroom;
mod kernels;
mod literal_update;
mod network;
mod onnx;
mod pace;
mod rows;
mod simd;
mod sparse;
mod state;
mod state_weights;
#[cfg(test)]
mod tests;
mod weights;
mod wire;

use std::fs::File;
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;

use once_cell::race::OnceBox;

use super::{ClauseGraph, Embedded, ModelError, ModelFault, PredictError, Prediction};
use crate::memory::{self, Exhausted, List};
use kernels::Kernel;
use network::Network;
use onnx::Parameters;
use pace::Pace;
use state::StateNetwork;

const MAX_FILE_BYTES: usize = 8 << 20;

/// A trained network. Any number of threads may predict with one model at once.
pub struct Model {
    architecture: Architecture,
}

#[allow(clippy::large_enum_variant, reason = "models are few, and each lies on the heap")]
enum Architecture {
    Paper(Network),
    State(StateNetwork),
}

impl Model {
    /// The file of a model that is built into the library.
    pub fn embedded_file(which: Embedded) -> Result<&'static [u8], ModelError> {
        Ok(match which {
            Embedded::Default => include_bytes!("../../../models/embedded.onnx"),
            Embedded::Paper => include_bytes!("../../../models/paper.onnx"),
        })
    }

    /// A model that is built into the library, loaded at its first use.
    pub fn embedded(which: Embedded) -> Result<&'static Self, ModelError> {
        // Threads race and one wins, since a fork could leave a lock held for ever.
        static LOADED: [OnceBox<Model>; 2] = [OnceBox::new(), OnceBox::new()];
        LOADED[which as usize].get_or_try_init(|| Self::load_embedded(which).map(Box::new))
    }

    /// A copy of its own, which leaves nothing behind when the library is unloaded.
    pub(crate) fn load_embedded(which: Embedded) -> Result<Self, ModelError> {
        Self::from_bytes(Self::embedded_file(which)?).map_err(ModelError::in_embedded)
    }

    /// Reads and checks a model file. docs/models.md gives the format and its limits.
    pub fn load(path: &Path) -> Result<Self, ModelError> {
        read_bounded(path)
            .and_then(|bytes| Self::from_bytes(&bytes))
            .map_err(|fault| ModelError::in_file(path, fault))
    }

    fn from_bytes(bytes: &[u8]) -> Result<Self, ModelFault> {
        let metadata = wire::screen(bytes)?;
        if !headroom::has_room_to_load(bytes.len()) {
            return Err(ModelFault::NoHeadroom);
        }
        catch_unwind(AssertUnwindSafe(|| {
            let parameters = onnx::read(bytes, &metadata)?;
            let kernel = Kernel::available().next();
            let kernel = kernel.ok_or_else(|| ModelFault::Runtime("it has no kernel".into()))?;
            let architecture = match parameters {
                Parameters::Paper(it) => Network::new(it, kernel).map(Architecture::Paper),
                Parameters::State(it) => StateNetwork::new(it, kernel).map(Architecture::State),
            };
            let architecture =
                architecture.map_err(|error| ModelFault::Runtime(error.to_string()))?;
            Ok(Self { architecture })
        }))
        .unwrap_or_else(|_| Err(ModelFault::Runtime("it panicked".into())))
    }

    /// Whether [`Self::predict`] needs a graph with features.
    pub fn wants_features(&self) -> bool {
        matches!(self.architecture, Architecture::State(_))
    }

    /// What the model says of each variable of the graph.
    ///
    /// `stop` is polled several times a millisecond. Running out of memory is an error here, and
    /// not an unwind, since a search can go on without the prediction.
    pub fn predict(
        &self,
        graph: &ClauseGraph,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<Prediction, PredictError> {
        let pace = &mut Pace::new(stop);
        let run = || match &self.architecture {
            Architecture::Paper(network) => {
                Ok(Prediction { logits: forward::run(network, graph, pace)?, phases: List::new() })
            }
            Architecture::State(network) => network.run(graph, pace),
        };
        catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|payload| {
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
        let [variables, clauses, edges] = [variables, clauses, edges].map(|count| count as u64);
        match &self.architecture {
            Architecture::Paper(network) => network.weights().ticks(variables, clauses, edges),
            Architecture::State(network) => network.weights.ticks(variables, clauses, edges),
        }
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (width, hops) = match &self.architecture {
            Architecture::Paper(it) => (it.weights().literal_width(), it.weights().hops),
            Architecture::State(it) => (it.weights.width, it.weights.hops.len()),
        };
        formatter
            .debug_struct("Model")
            .field("literal_width", &width)
            .field("hops", &hops)
            .field("wants_features", &self.wants_features())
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
