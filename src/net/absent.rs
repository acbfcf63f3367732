//! The API of a build without the `net` feature, in which no model can exist.

use std::convert::Infallible;
use std::path::Path;

use super::{ClauseGraph, ModelError, ModelFault, PredictError};
use crate::memory::List;

/// A trained network. This build has none, and both constructors say so.
#[derive(Debug)]
pub struct Model(Infallible);

impl Model {
    /// Fails with [`ModelFault::NoNet`].
    pub fn embedded() -> Result<&'static Self, ModelError> {
        Err(ModelError::in_embedded(ModelFault::NoNet))
    }

    /// Fails with [`ModelFault::NoNet`].
    pub fn load(path: &Path) -> Result<Self, ModelError> {
        Err(ModelError::in_file(path, ModelFault::NoNet))
    }

    /// One logit for each variable of the graph.
    pub fn predict(
        &self,
        _graph: &ClauseGraph,
        _stop: &mut dyn FnMut() -> bool,
    ) -> Result<List<f32>, PredictError> {
        match self.0 {}
    }

    /// What [`Self::predict`] costs on a graph of this size.
    pub fn ticks(&self, _variables: usize, _clauses: usize, _edges: usize) -> u64 {
        match self.0 {}
    }
}
