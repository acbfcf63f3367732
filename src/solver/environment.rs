//! Configuring a program that knows only IPASIR, through environment variables.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use super::settings::load;
use super::{Error, Solver};
use crate::net::Model;
use crate::options::excerpt;

const OPTIONS: &str = "NEUROGLUE_OPTIONS";
const MODEL: &str = "NEUROGLUE_MODEL";

/// A file's path, length and time of change.
type Identity = (PathBuf, u64, SystemTime);

/// The model that the environment named last, so that a thousand handles load it once.
static SHARED_MODEL: Mutex<Option<(Identity, Arc<Model>)>> = Mutex::new(None);

impl Solver {
    /// Applies `NEUROGLUE_OPTIONS="name=value,name=value"`, and then `NEUROGLUE_MODEL=path`.
    /// `report` receives each setting that took effect as a name and a value, and an error for
    /// each that was left out.
    pub fn apply_environment(&mut self, mut report: impl FnMut(Result<(&str, &str), Error>)) {
        let refusal = |variable, cause| Error::Environment { variable, cause };
        if let Some(settings) = env::var_os(OPTIONS) {
            let settings = settings.to_string_lossy();
            for setting in settings.split(',').map(str::trim).filter(|setting| !setting.is_empty())
            {
                report(self.apply_setting(setting).map_err(|cause| refusal(OPTIONS, cause)));
            }
        }
        if let Some(path) = env::var_os(MODEL).filter(|path| !path.is_empty()) {
            let (shown, outcome) = (path.to_string_lossy(), self.share_model(path.as_ref()));
            let outcome = outcome.map_err(|error| refusal(MODEL, error.to_string()));
            report(outcome.map(|()| ("model", &*shown)));
        }
    }

    /// Handles that use the model keep it.
    pub(crate) fn forget_shared_model() {
        if let Ok(mut shared) = SHARED_MODEL.try_lock() {
            *shared = None;
        }
    }

    fn apply_setting<'a>(&mut self, setting: &'a str) -> Result<(&'a str, &'a str), String> {
        let lacks_value = || format!("'{}' is not of the form name=value", excerpt(setting));
        let (name, value) = setting.split_once('=').ok_or_else(lacks_value)?;
        let (name, value) = (name.trim(), value.trim());
        let outcome = match name {
            "model" => self.share_model(value.as_ref()),
            _ => self.set_option(name, value),
        };
        outcome.map(|()| (name, value)).map_err(|error| error.to_string())
    }

    fn share_model(&mut self, path: &Path) -> Result<(), Error> {
        if path == Path::new("embedded") {
            return self.set_model_path(None);
        }
        let metadata = path.metadata().ok();
        let identity =
            metadata.and_then(|file| Some((path.into(), file.len(), file.modified().ok()?)));
        // Never waits: a fork may have left the lock held.
        let shared = SHARED_MODEL.try_lock().ok().and_then(|shared| shared.clone());
        let model = match shared {
            Some((known, model)) if Some(&known) == identity.as_ref() => model,
            _ => load(path)?,
        };
        if let (Some(identity), Ok(mut shared)) = (identity, SHARED_MODEL.try_lock()) {
            *shared = Some((identity, Arc::clone(&model)));
        }
        self.set_model(Some(model));
        Ok(())
    }
}
