//! The safe side of the extensions: options, statistics and proofs by name.

use std::ffi::{CStr, CString};
use std::io::Write;

use super::failure::Failure;
use super::handle::Inner;
use crate::options::Spec;
use crate::proof::{Format, Output};
use crate::system::path_of;
use crate::{Call, Reply};

const PROOF_FORMATS: [(&str, Format); 5] = [
    ("drat", Format::Drat),
    ("binary-drat", Format::BinaryDrat),
    ("lrat", Format::Lrat),
    ("binary-lrat", Format::BinaryLrat),
    ("lidrup", Format::Lidrup),
];

impl Inner {
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), Failure> {
        self.request(Call::SetOption { name, value })
    }

    pub fn set_number(&mut self, name: &str, value: f64) -> Result<(), Failure> {
        let mut text = [b' '; 32];
        // `Debug` reads back exactly, and takes at most 24 bytes.
        let _ = write!(&mut text[..], "{value:?}");
        self.set_option(name, &String::from_utf8_lossy(text.trim_ascii_end()))
    }

    pub fn set_model_path(&mut self, path: Option<&[u8]>) -> Result<(), Failure> {
        self.solver.set_model_path(path.map(path_of).as_deref())?;
        self.model_path = path.map(Into::into);
        let value = path.map_or("embedded".into(), String::from_utf8_lossy);
        self.recorder.record(Call::SetOption { name: "model", value: &value }, Reply::Nothing);
        Ok(())
    }

    pub fn option(&mut self, name: &str) -> Result<&CStr, Failure> {
        let unknown = || Failure::unknown("option", name, Spec::all().map(|spec| spec.name));
        let text: Vec<u8> = match name {
            "model" => self.model_path.as_deref().unwrap_or(b"embedded").into(),
            _ => self.solver.options().get(name).ok_or_else(unknown)?.into(),
        };
        Ok(self.option_text.insert(CString::new(text).unwrap_or_default()))
    }

    pub fn statistic(&self, name: &str) -> Result<f64, Failure> {
        let all = self.solver.statistics();
        let names = || all.named().map(|(name, _)| name);
        all.get(name).ok_or_else(|| Failure::unknown("statistic", name, names()))
    }

    pub fn trace_proof(
        &mut self,
        format: &str,
        open: impl FnOnce(&Self) -> Result<Output, Failure>,
    ) -> Result<(), Failure> {
        let names = PROOF_FORMATS.into_iter().map(|(name, _)| name);
        let Some((_, format)) = PROOF_FORMATS.into_iter().find(|&(name, _)| name == format) else {
            return Err(Failure::unknown("proof format", format, names));
        };
        // Refused here, before the file is emptied.
        if self.solver.statistics().solves > 0 && self.solver.poison().is_none() {
            return Err(Failure::LateProof);
        }
        self.solver.unless_xors()?;
        Ok(self.solver.trace_proof(format, open(self)?)?)
    }

    /// A poisoned solver would write nothing, so it leaves the file alone.
    pub fn create_file(&self, path: &[u8]) -> Result<Output, Failure> {
        match self.solver.poison() {
            Some(poison) => Err(poison.clone().into()),
            None => Ok(Output::create(path_of(path))?),
        }
    }
}
