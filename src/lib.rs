//! NeuroGlue: an incremental SAT solver whose search a small graph network refocuses.

pub mod formats;
pub mod memory;
pub mod net;
pub mod proof;
