//! The files that the command writes. None may replace a formula.

use std::path::Path;

use neuroglue::Solver;
use neuroglue::proof::Output;

use crate::Result;

const FORMULA_SUFFIXES: [&str; 3] = ["cnf", "icnf", "dimacs"];
const PACKED_SUFFIXES: [&str; 3] = ["gz", "bz2", "xz"];

/// Creates a file, or takes standard output for `-`. `input` is `None` for standard input.
pub fn create(path: &Path, input: Option<&Path>) -> Result<Output> {
    if path == "-" {
        return Ok(Output::new(std::io::stdout(), "standard output"));
    }
    if path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0) {
        let shown = path.display();
        if is_same_file(path, input.unwrap_or("/dev/stdin".as_ref())) {
            return Err(format!("will not overwrite {shown}: it is the input").into());
        }
        // `neuroglue *.cnf` must not turn the second formula into a proof.
        if is_named_as_formula(path) {
            return Err(format!("will not overwrite {shown}: it looks like a formula").into());
        }
    }
    Ok(Output::create(path)?)
}

#[cfg(unix)]
fn is_same_file(one: &Path, other: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| path.metadata().ok().map(|file| (file.dev(), file.ino()));
    identity(one) == identity(other)
}

#[cfg(not(unix))]
fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().ok() == other.canonicalize().ok()
}

fn is_named_as_formula(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let suffix = name.rsplit('.').find(|suffix| !PACKED_SUFFIXES.contains(suffix));
    suffix.is_some_and(|suffix| FORMULA_SUFFIXES.contains(&suffix))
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
