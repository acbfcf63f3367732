//! Tests through the real ABI: C programs, compiled here and linked against the built libraries.
//!
//! They need `cc`, `c++`, `make`, GNU binutils and `valgrind`.
#![cfg(target_os = "linux")]

mod cases;
mod examples;
mod headers;
mod linking;
mod support;
mod traces;
