//! The clients in `c-examples/aiger`, linked against this library and judged by exhaustive search.

mod checkers;
mod circuit;
mod formulas;
mod programs;
mod reader;
