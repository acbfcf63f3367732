//! The host's callbacks and its asynchronous stop, as the [`Host`] of one call.

use std::sync::atomic::Ordering::Relaxed;
use std::{ptr, slice};

use libc::{c_int, c_void};
use smallvec::SmallVec;

use super::context::Context;
use super::handle::Handle;
use super::propagation::{
    NEUROGLUE_LEMMA_FORGETTABLE, NEUROGLUE_LEMMA_NONE, NeuroglueProofEvent, NeurogluePropagator,
};
use super::recorder::Recorder;
use crate::memory::{Exhausted, give_up, push_small};
use crate::proof::Event;
use crate::{Control, Host, Lemma, Propagator, Statistics};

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

#[derive(Clone, Copy)]
pub struct Export {
    pub call: unsafe extern "C" fn(*mut c_void, *const i32, usize, u32),
    pub data: *mut c_void,
    pub max_length: usize,
}

#[derive(Clone, Copy)]
pub struct Import {
    pub call: unsafe extern "C" fn(*mut c_void, *mut *const i32, *mut usize, *mut u32) -> c_int,
    pub data: *mut c_void,
}

#[derive(Clone, Copy)]
pub struct Fixed {
    pub call: unsafe extern "C" fn(*mut c_void, i32),
    pub data: *mut c_void,
}

#[derive(Clone, Copy)]
pub struct Tracer {
    pub call: unsafe extern "C" fn(*mut c_void, *const NeuroglueProofEvent),
    pub data: *mut c_void,
}

#[derive(Default)]
pub struct Callbacks {
    pub terminate: Option<Terminate>,
    pub learn: Option<Learn>,
    /// Whether `learn` is still to get the empty clause. IPASIR's never does.
    pub owes_empty_clause: bool,
    pub export: Option<Export>,
    pub import: Option<Import>,
    pub propagator: Option<NeurogluePropagator>,
    pub fixed: Option<Fixed>,
    pub tracer: Option<Tracer>,
    /// The host gets a copy of a learned clause, since it may write to it.
    clause: SmallVec<[i32; 32]>,
}

pub struct Caller<'a> {
    pub handle: &'a Handle,
    pub callbacks: &'a mut Callbacks,
    pub recorder: &'a mut Recorder,
}

impl Caller<'_> {
    /// Runs a callback that may call its handle.
    #[inline]
    fn lending<T>(&mut self, control: &mut Control, callback: impl FnOnce() -> T) -> T {
        let mut context = Context { control, recorder: self.recorder, has_lost_request: false };
        let result = self.handle.with_context(&mut context, callback);
        if context.has_lost_request {
            give_up(Exhausted::Memory);
        }
        result
    }

    /// Runs one of the propagator's callbacks, if it has that one.
    #[inline]
    fn ask<F, T>(
        &mut self,
        control: &mut Control,
        pick: impl FnOnce(&NeurogluePropagator) -> Option<F>,
        run: impl FnOnce(F, *mut c_void) -> T,
    ) -> Option<T> {
        let propagator = self.callbacks.propagator.as_ref()?;
        let (callback, data) = (pick(propagator)?, propagator.data);
        Some(self.lending(control, || run(callback, data)))
    }

    /// # Safety
    /// `literals` is NULL, or points to `length` literals that last until the next callback.
    #[inline]
    unsafe fn lemma(&mut self, kind: c_int, literals: *const i32, length: usize) -> Lemma<'_> {
        if literals.is_null() {
            return self.hold(kind, &[]);
        }
        // SAFETY: by the caller's promise. No callback can run while `self` is borrowed.
        self.hold(kind, unsafe { slice::from_raw_parts(literals, length) })
    }

    #[inline]
    fn hold<'c>(&mut self, kind: c_int, literals: &'c [i32]) -> Lemma<'c> {
        let lemma = Lemma { literals, is_forgettable: kind == NEUROGLUE_LEMMA_FORGETTABLE };
        self.recorder.hold_lemma(lemma);
        lemma
    }
}

impl Host for Caller<'_> {
    fn should_stop(&mut self, _: &Statistics) -> bool {
        // SAFETY: the host vouches for its callback and data.
        let ask = |Terminate { call, data }| self.handle.call_host(|| unsafe { call(data) != 0 });
        self.handle.stop.load(Relaxed) || self.callbacks.terminate.is_some_and(ask)
    }

    fn max_learned_length(&self) -> usize {
        let Callbacks { learn, export, .. } = &self.callbacks;
        learn.map_or(0, |it| it.max_length).max(export.map_or(0, |it| it.max_length))
    }

    fn learned_with_glue(&mut self, clause: &[i32], glue: u32) {
        let export = self.callbacks.export.filter(|it| clause.len() <= it.max_length);
        if let Some(Export { call, data, .. }) = export {
            // SAFETY: the host vouches for its callback and data.
            self.handle.call_host(|| unsafe { call(data, clause.as_ptr(), clause.len(), glue) });
        }
        self.learned(clause);
    }

    fn imports(&self) -> bool {
        self.callbacks.import.is_some()
    }

    fn next_redundant(&mut self) -> Option<(&[i32], u32)> {
        let Import { call, data } = self.callbacks.import?;
        let (mut literals, mut length, mut glue) = (ptr::null(), 0, u32::MAX);
        // SAFETY: the host vouches for its callback and data.
        let has_clause = self
            .handle
            .call_host(|| unsafe { call(data, &mut literals, &mut length, &mut glue) != 0 });
        // A callback that has forgotten to set it must not pass for the empty clause.
        (has_clause && !literals.is_null()).then(|| {
            // SAFETY: the literals last until the next callback, and none runs while `self` is borrowed.
            (unsafe { slice::from_raw_parts(literals, length) }, glue)
        })
    }

    fn learned(&mut self, clause: &[i32]) {
        let learn = self.callbacks.learn.filter(|it| clause.len() <= it.max_length);
        let Some(Learn { call, data, .. }) = learn else { return };
        let copy = &mut self.callbacks.clause;
        copy.clear();
        clause.iter().chain(&[0]).for_each(|&literal| push_small(copy, literal));
        // SAFETY: the host vouches for its callback and data. The clause ends with a 0.
        self.handle.call_host(|| unsafe { call(data, copy.as_mut_ptr()) });
    }

    fn propagator(&mut self) -> Option<&mut dyn Propagator> {
        if self.callbacks.propagator.is_some() { Some(self) } else { None }
    }

    fn fixed(&mut self, literal: i32, control: &mut Control) {
        if let Some(Fixed { call, data }) = self.callbacks.fixed {
            // SAFETY: the host vouches for its callback and data.
            self.lending(control, || unsafe { call(data, literal) });
        }
    }

    fn proof_event(&mut self, &Event { kind, id, literals, hints }: &Event) {
        let Some(Tracer { call, data }) = self.callbacks.tracer else { return };
        let event = NeuroglueProofEvent {
            kind: kind as c_int,
            id,
            literals: literals.as_ptr(),
            length: literals.len(),
            hints: hints.as_ptr(),
            hint_count: hints.len(),
        };
        // SAFETY: the host vouches for its callback and data.
        self.handle.call_host(|| unsafe { call(data, &event) });
    }
}

impl Propagator for Caller<'_> {
    fn is_lazy(&self) -> bool {
        self.callbacks.propagator.as_ref().is_some_and(|propagator| propagator.is_lazy != 0)
    }

    fn assigned(&mut self, literals: &[i32], control: &mut Control) {
        // SAFETY: the host vouches for its callback and data.
        self.ask(
            control,
            |it| it.assigned,
            |call, data| unsafe { call(data, literals.as_ptr(), literals.len()) },
        );
    }

    fn new_level(&mut self, control: &mut Control) {
        // SAFETY: the host vouches for its callback and data.
        self.ask(control, |it| it.new_level, |call, data| unsafe { call(data) });
    }

    fn backtrack(&mut self, level: usize, control: &mut Control) {
        // SAFETY: the host vouches for its callback and data.
        self.ask(control, |it| it.backtrack, |call, data| unsafe { call(data, level) });
    }

    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        // SAFETY: the host vouches for its callback and data.
        self.ask(control, |it| it.propagate, |call, data| unsafe { call(data) })
            .filter(|&it| it != 0)
    }

    fn explain(&mut self, literal: i32, control: &mut Control) -> Lemma<'_> {
        let (mut literals, mut length) = (ptr::null(), 0);
        // SAFETY: the host vouches for its callback and data, and for the clause that it hands over.
        unsafe {
            let kind = self.ask(
                control,
                |it| it.explain,
                |call, data| call(data, literal, &mut literals, &mut length),
            );
            self.lemma(kind.unwrap_or(NEUROGLUE_LEMMA_NONE), literals, length)
        }
    }

    fn next_lemma(&mut self, control: &mut Control) -> Option<Lemma<'_>> {
        let (mut literals, mut length) = (ptr::null(), 0);
        // SAFETY: the host vouches for its callback and data, and for the clause that it hands over.
        unsafe {
            let kind = self.ask(
                control,
                |it| it.next_lemma,
                |call, data| call(data, &mut literals, &mut length),
            )?;
            (kind != NEUROGLUE_LEMMA_NONE).then(|| self.lemma(kind, literals, length))
        }
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        // SAFETY: the host vouches for its callback and data.
        self.ask(control, |it| it.decide, |call, data| unsafe { call(data) }).filter(|&it| it != 0)
    }

    fn check_model(&mut self, model: &[i32], control: &mut Control) -> bool {
        // SAFETY: the host vouches for its callback and data.
        let verdict = self.ask(
            control,
            |it| it.check_model,
            |call, data| unsafe { call(data, model.as_ptr(), model.len()) },
        );
        verdict != Some(0)
    }
}
