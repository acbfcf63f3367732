//! The C boundary: handles, null checks, caught panics and error texts. No solver logic.
//!
//! build.rs lists the modules that declare the exported functions. Their
//! doc comments become the headers. No exported function calls another: the linker may bind that
//! name to another solver. `episodes` does the same for the reinforcement environment's handle.
//!
//! # Safety
//!
//! Every exported function trusts its caller for the same things:
//!
//! - A handle is NULL, or came from `ipasir_init` and has not been released.
//! - One thread uses a handle at a time, `neuroglue_terminate` aside.
//! - A string is NULL or ends with a NUL. A pointer to a result is NULL or writable.
//! - A callback may be called with its data until it is replaced, and returns normally.
#![allow(unsafe_code)]
#![allow(clippy::missing_safety_doc, reason = "the contract is the one above")]

mod aliases;
mod arguments;
mod cadical;
mod callbacks;
mod calls;
mod context;
mod dimacs;
mod distribution;
mod episodes;
mod extensions;
mod failure;
mod floats;
mod handle;
mod incremental;
mod inspection;
mod ipasir;
mod messages;
mod propagation;
mod recorder;
mod requests;
mod settings;
mod status;
mod stream;
mod trace_file;
mod unload;
