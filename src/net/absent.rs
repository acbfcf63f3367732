//! The API of a build without the `net` feature, in which no model can exist.

use std::convert::Infallible;
use std::path::Path;

use super::{ClauseGraph, Embedded, ModelError, ModelFault, PredictError, Prediction};

/// A trained network. This build has none, and its constructors say so.
#[derive(Debug)]
pub struct Model(Infallible);

impl Model {
    /// Fails with [`ModelFault::NoNet`].
    pub fn embedded_file(_which: Embedded) -> Result<&'static [u8], ModelError> {
        Err(ModelError::in_embedded(ModelFault::NoNet))
    }

    /// Fails with [`ModelFault::NoNet`].
    pub fn embedded(_which: Embedded) -> Result<&'static Self, ModelError> {
        Err(ModelError::in_embedded(ModelFault::NoNet))
    }

    pub(crate) fn load_embedded(_which: Embedded) -> Result<Self, ModelError> {
        Err(ModelError::in_embedded(ModelFault::NoNet))
    }

    /// Fails with [`ModelFault::NoNet`].
    pub fn load(path: &Path) -> Result<Self, ModelError> {
        Err(ModelError::in_file(path, ModelFault::NoNet))
    }

    /// Whether [`Self::predict`] needs a graph with features.
    pub fn wants_features(&self) -> bool {
        match self.0 {}
    }

    /// What the model says of each variable of the graph.
    pub fn predict(
        &self,
        _graph: &ClauseGraph,
        _stop: &mut dyn FnMut() -> bool,
    ) -> Result<Prediction, PredictError> {
        match self.0 {}
    }

    /// What [`Self::predict`] costs on a graph of this size.
    pub fn ticks(&self, _variables: usize, _clauses: usize, _edges: usize) -> u64 {
        match self.0 {}
    }
}
