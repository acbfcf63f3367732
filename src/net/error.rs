//! What can go wrong in loading a model or running it.

use thiserror::Error;

/// A model that could not be loaded: which one, and why.
#[derive(Debug, Error)]
#[error("cannot load {name}: {fault}")]
pub struct ModelError {
    name: String,
    fault: ModelFault,
}

impl ModelError {
    pub(super) fn in_file(path: &std::path::Path, fault: ModelFault) -> Self {
        Self { name: format!("the model '{}'", path.display()), fault }
    }

    pub(super) fn in_embedded(fault: ModelFault) -> Self {
        Self { name: "the embedded model".into(), fault }
    }

    /// The cause.
    pub fn fault(&self) -> &ModelFault {
        &self.fault
    }
}

/// Why a model was refused.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum ModelFault {
    /// The crate was built without its `net` feature.
    #[error("this build has no net (the Cargo feature `net` is off)")]
    NoNet,
    /// The file could not be opened or read.
    #[error("{0}")]
    Unreadable(#[from] std::io::Error),
    /// The file is past one of the limits in docs/models.md.
    #[error("it is too large: {0}")]
    TooLarge(String),
    /// The file ends in the middle of a model.
    #[error("the file is cut short")]
    Cut,
    /// The file is something else: not ONNX, or another program's network.
    #[error("it is not a NeuroGlue model: {0}")]
    Foreign(&'static str),
    /// The file has a format version that this build does not read.
    #[error("its format version is {found}, and this build reads version {supported}")]
    Version {
        /// The file's version.
        found: String,
        /// The version of this build.
        supported: &'static str,
    },
    /// The file's parts do not fit each other or the architecture.
    #[error("it does not match the architecture: {0}")]
    Mismatch(String),
    /// Too little memory is left. A later try may succeed.
    #[error("too little memory is left")]
    NoHeadroom,
    /// tract failed on a model that had passed every check.
    #[error("tract failed: {0}")]
    Runtime(String),
}

/// Why there is no prediction. The model remains usable after any of these.
#[derive(Debug, Clone, PartialEq, Eq, Error)]
pub enum PredictError {
    /// The caller's `stop` returned true.
    #[error("the prediction was stopped")]
    Stopped,
    /// Too little memory is left for a graph of this size.
    #[error("too little memory is left to run the net")]
    NoHeadroom,
    /// The model wants features, and the graph has none.
    #[error("the model wants features, and the graph has none")]
    NoFeatures,
    /// A logit came out as NaN or infinite.
    #[error("the net gave a logit that is not finite")]
    NotFinite,
    /// tract reported an error.
    #[error("tract failed: {0}")]
    Runtime(String),
}
