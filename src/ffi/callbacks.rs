//! The host's callbacks and its asynchronous stop, as the [`Host`] of one solve.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use libc::{c_int, c_void};
use smallvec::SmallVec;

use crate::memory::push_small;
use crate::{Host, Statistics};

#[derive(Clone, Copy)]
pub struct Terminate {
    pub call: unsafe extern "C" fn(*mut c_void) -> c_int,
    pub data: *mut c_void,
}

#[derive(Clone, Copy)]
pub struct Learn {
    pub call: unsafe extern "C" fn(*mut c_void, *mut i32),
    pub data: *mut c_void,
    pub max_length: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Callbacks {
    pub terminate: Option<Terminate>,
    pub learn: Option<Learn>,
}

pub struct Caller<'a> {
    callbacks: Callbacks,
    stop: &'a AtomicBool,
    /// The host gets a copy, since it may write to it.
    clause: SmallVec<[i32; 32]>,
}

impl<'a> Caller<'a> {
    pub fn new(callbacks: Callbacks, stop: &'a AtomicBool) -> Self {
        Self { callbacks, stop, clause: SmallVec::new() }
    }
}

impl Host for Caller<'_> {
    fn should_stop(&mut self, _: &Statistics) -> bool {
        // SAFETY: the host vouches for its callback and data.
        let ask = |Terminate { call, data }| unsafe { call(data) != 0 };
        self.stop.load(Relaxed) || self.callbacks.terminate.is_some_and(ask)
    }

    fn max_learned_length(&self) -> usize {
        self.callbacks.learn.map_or(0, |learn| learn.max_length)
    }

    fn learned(&mut self, clause: &[i32]) {
        let Some(Learn { call, data, .. }) = self.callbacks.learn else { return };
        self.clause.clear();
        clause.iter().chain(&[0]).for_each(|&literal| push_small(&mut self.clause, literal));
        // SAFETY: the host vouches for its callback and data. The clause ends with a 0.
        unsafe { call(data, self.clause.as_mut_ptr()) };
    }
}
