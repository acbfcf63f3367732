//! Tests through the real ABI: C programs, compiled here and linked against the built libraries.

mod headers;
