//! File formats. Knows no solver.

pub mod dimacs;
mod encoding;
pub mod output;
pub mod packed;
mod scanner;
pub mod trace;
mod zstd;

/// Something wrong with a file, and where: an error or a warning.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{file}:{line}: {cause}")]
pub struct Diagnostic {
    /// The name that the reader was given for its source.
    pub file: String,
    /// The line, counted from 1.
    pub line: u64,
    /// What is wrong, in words.
    pub cause: String,
}
