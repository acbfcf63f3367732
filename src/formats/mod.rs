//! File formats. Knows no solver.
