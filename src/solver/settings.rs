//! Setting a solver's options and its model.

use std::path::Path;
use std::sync::Arc;

use super::{Error, Solver};
use crate::net::Model;
use crate::options::{Options, Refocus};
use crate::proof::ProofError;
use crate::refocus::embedded_for;

impl Solver {
    /// Sets an option by name. A failed call changes nothing.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), Error> {
        if name == "model" {
            return self.set_model_path((value != "embedded").then(|| Path::new(value)));
        }
        let mut options = self.options.clone();
        options.set(name, value)?;
        if options.refocus == Refocus::Neural && !cfg!(feature = "net") {
            Model::embedded_file(embedded_for(&options))?;
        }
        if options.check != self.options.check && self.engine.proof().has_started() {
            return Err(ProofError::AlreadyStarted.into());
        }
        if name == "seed" {
            self.engine.search.random.seed(options.seed);
        }
        if [options.threads, options.memory_limit]
            != [self.options.threads, self.options.memory_limit]
        {
            self.account.charging(|| self.engine.dismiss_team());
            self.account.set_limit(options.memory_limit);
        }
        self.engine.search.refocuser.is_schedule_chosen =
            options.is_chosen("refocus_interval") || options.is_chosen("refocus_budget");
        self.options = options;
        Ok(())
    }

    /// The values of the options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Loads and checks a model file, or returns to the embedded model with `None`.
    /// After a failure the solver keeps the model that it had.
    pub fn set_model_path(&mut self, path: Option<&Path>) -> Result<(), Error> {
        self.set_model(path.map(load).transpose()?);
        Ok(())
    }

    /// The file of the embedded model that the options choose.
    pub fn embedded_model_file(&self) -> Result<&'static [u8], Error> {
        Ok(Model::embedded_file(embedded_for(&self.options))?)
    }

    /// Uses a model that is loaded already, which many solvers can share.
    pub fn set_model(&mut self, model: Option<Arc<Model>>) {
        self.engine.search.refocuser.model = model;
    }
}

/// Loading changes no solver, so an unwind in it poisons none.
pub(super) fn load(path: &Path) -> Result<Arc<Model>, Error> {
    let loaded = std::panic::catch_unwind(|| Model::load(path));
    Ok(Arc::new(loaded.map_err(|payload| Error::from_unwind(&*payload))??))
}
