//! The files that the command writes. None may replace what the user still needs.

use std::path::{Path, PathBuf};

use neuroglue::formats::packed;
use neuroglue::proof::Output;
use neuroglue::{Solver, is_same_file};

use super::Result;
use super::arguments::Arguments;
use super::packing::Archive;
use super::proof_file::holds_proof;

const FORMULA_SUFFIXES: [&str; 3] = ["cnf", "icnf", "dimacs"];

/// Creates the files of one run. The name `-` stands for standard output.
pub struct Files {
    /// `None` for standard input.
    input: Option<PathBuf>,
    force: bool,
    archives: Vec<(PathBuf, Archive)>,
}

impl Files {
    pub fn new(arguments: &Arguments) -> Self {
        Self { input: arguments.input.clone(), force: arguments.force, archives: Vec::new() }
    }

    /// A file that a flag names. It does not replace one that is named like a formula.
    pub fn create(&self, path: &Path) -> Result<Output> {
        self.refuse_if(path, || is_named_as_formula(path).then_some("it looks like a formula"))?;
        open(path)
    }

    /// A proof replaces only a proof: `neuroglue *` must not turn the second file into one.
    pub fn create_proof(&mut self, path: &Path) -> Result<Output> {
        self.refuse_if(path, || match is_named_as_formula(path) {
            true => Some("it looks like a formula"),
            false => (!holds_proof(path).unwrap_or(false)).then_some("it holds no proof"),
        })?;
        self.open_packed(path)
    }

    /// A file that is meant to hold clauses.
    pub fn create_formula(&mut self, path: &Path) -> Result<Output> {
        self.refuse_if(path, || None)?;
        self.open_packed(path)
    }

    /// Ends the archives. All that is meant for them must have been flushed.
    pub fn finish(self) -> Result<()> {
        let finish = |(path, archive): (PathBuf, Archive)| {
            archive.finish().map_err(|error| unwritable(&path, error))
        };
        // Every archive is finished, also after one has failed.
        Ok(Vec::from_iter(self.archives.into_iter().map(finish))
            .into_iter()
            .collect::<Result<(), _>>()?)
    }

    /// Pipes, devices and empty files have nothing to lose.
    fn refuse_if(
        &self,
        path: &Path,
        objection: impl FnOnce() -> Option<&'static str>,
    ) -> Result<()> {
        if path == "-" || !path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) {
            return Ok(());
        }
        let shown = path.display();
        if is_same_file(path, self.input.as_deref().unwrap_or("/dev/stdin".as_ref())) {
            return Err(format!("will not overwrite {shown}: it is the input").into());
        }
        // `/dev/stdout` and its like lead to wherever the shell has sent the stream.
        let is_stream = path.starts_with("/dev/fd") || path.parent() == Some("/dev".as_ref());
        match (!self.force && !is_stream).then(objection).flatten() {
            Some(cause) => {
                Err(format!("will not overwrite {shown} without '--force': {cause}").into())
            }
            None => Ok(()),
        }
    }

    fn open_packed(&mut self, path: &Path) -> Result<Output> {
        let is_file = path.metadata().ok().is_none_or(|file| file.is_file());
        let archive = if is_file { Archive::create(path) } else { Ok(None) };
        let Some(archive) = archive.map_err(|error| unwritable(path, error))? else {
            return open(path);
        };
        self.archives.push((path.into(), archive.clone()));
        Ok(Output::new(archive, &path.display().to_string()))
    }
}

fn open(path: &Path) -> Result<Output> {
    Ok(if path == "-" {
        Output::new(std::io::stdout(), "standard output")
    } else {
        Output::create(path)?
    })
}

fn unwritable(path: &Path, error: std::io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

/// The last part of a file's name that does not say how it is packed, in lower case.
pub fn suffix(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.rsplit('.').find(|suffix| !packed::SUFFIXES.contains(suffix)).unwrap_or_default().into()
}

fn is_named_as_formula(path: &Path) -> bool {
    FORMULA_SUFFIXES.contains(&suffix(path).as_str())
}

pub fn write_glue_counts(solver: &Solver, mut output: Output) -> Result<()> {
    let mut counts: Vec<_> = solver.glue_counts().collect();
    counts.sort_unstable();
    for (variable, count) in counts {
        output.bytes(format!("{variable} {count}\n").as_bytes());
        output.flush_if_full()?;
    }
    Ok(output.flush()?)
}
