//! Proof writers and the checker. Knows no solver.
