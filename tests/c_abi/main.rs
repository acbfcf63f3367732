//! Tests through the real ABI: C programs, compiled here and linked against the built libraries.
//!
//! They need `cc`, `c++`, `make`, `cmake`, `pkg-config`, `git`, `groff`, `python3`, GNU binutils
//! and `valgrind`.
#![cfg(target_os = "linux")]

mod cadical;
mod cases;
#[allow(dead_code, reason = "shared with other tests")]
#[path = "../checkers/mod.rs"]
mod checkers;
mod examples;
mod headers;
mod install;
mod linking;
mod shells;
mod snippets;
mod support;
mod traces;
