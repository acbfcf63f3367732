//! The search's choices of strategy, as one value.

use crate::inprocess::Efforts;
use crate::options::{Modes, Values};

/// Each solve starts with those that the options give, under the same names. No schedule of
/// strategy reads an option for itself, so whoever changes this between two stretches steers them.
#[derive(Debug, Clone)]
pub struct Choices {
    pub mode: Modes,
    pub mode_interval: u64,
    pub restart_margin: f64,
    pub restart_interval: u64,
    pub reuse_trail: bool,
    pub rephase_interval: u64,
    pub phase: bool,
    pub refocus_phases: bool,
    pub walk_effort: f64,
    /// Those of simplification.
    pub efforts: Efforts,
}

impl Choices {
    #[inline]
    pub fn of(options: &Values) -> Self {
        Self {
            mode: options.mode,
            mode_interval: options.mode_interval,
            restart_margin: options.restart_margin,
            restart_interval: options.restart_interval,
            reuse_trail: options.reuse_trail,
            rephase_interval: options.rephase_interval,
            phase: options.phase,
            refocus_phases: options.refocus_phases,
            walk_effort: options.walk_effort,
            efforts: Efforts::of(options),
        }
    }
}
