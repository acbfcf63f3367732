//! The `neuroglue` command, run as users run it.

mod arguments;
#[path = "../checkers/mod.rs"]
mod checkers;
#[path = "../checkers/drat.rs"]
mod drat;
mod files;
#[path = "../proof/formulas.rs"]
mod formulas;
mod options_doc;
mod others;
mod parsers;
mod proofs;
mod replay;
mod solving;
#[cfg(unix)]
mod stops;
mod support;
