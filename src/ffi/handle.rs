//! What the `void *` of IPASIR points to, and the only ways to reach its solver.
//!
//! A handle is only ever borrowed shared. The solver sits in a cell beside the stop flag, the
//! state and the messages, so that neither a signal nor a call from a callback aliases its `&mut`.

use std::alloc::{Layout, alloc};
use std::cell::{Cell, RefCell, UnsafeCell};
use std::ffi::CString;
use std::ptr::{NonNull, null_mut};
use std::sync::atomic::AtomicBool;

use libc::{c_int, c_void};

use super::callbacks::Callbacks;
use super::context::Context;
use super::failure::{Failure, caught};
use super::floats::HostFloats;
use super::messages::{Messages, say_once};
use super::recorder::Recorder;
use crate::options::cadical::Given;
use crate::{Call, Error, Reply, Solver};

/// One byte, so that a frequent call makes one test.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Idle,
    /// Idle, but calls go to a trace.
    Recording,
    /// The [`Inner`] is borrowed, so a call now comes from a callback.
    Busy,
}

pub struct Inner {
    pub solver: Solver,
    pub callbacks: Callbacks,
    pub recorder: Recorder,
    /// `None` for the embedded model.
    pub model_path: Option<Box<[u8]>>,
    /// What `neuroglue_get_option` last returned.
    pub option_text: Option<CString>,
    /// The array of literals that was last lent to the host.
    pub lent: Vec<i32>,
}

pub struct Handle {
    pub stop: AtomicBool,
    pub messages: RefCell<Messages>,
    /// What `neuroglue_variables` tells a callback.
    pub variables: Cell<i32>,
    pub cadical_options: RefCell<Given>,
    state: Cell<State>,
    /// While it is busy.
    host_floats: Cell<HostFloats>,
    /// That of the callback that is running, if it has one.
    context: Cell<Option<NonNull<Context<'static, 'static>>>>,
    inner: UnsafeCell<Inner>,
}

impl Handle {
    /// A handle configured by the environment, or NULL without the memory for one.
    pub fn create() -> *mut c_void {
        let created = HostFloats::aside(|| caught(|| Self::configured().placed()));
        let message = c"out of memory: no solver was created";
        created.inspect_err(|_| say_once(message, message)).unwrap_or(null_mut())
    }

    /// A handle with a copy of this one's solver, and of its trace so far.
    pub fn copy(&self, original: &mut Inner) -> Result<*mut c_void, Failure> {
        let mut solver = original.solver.try_clone()?;
        let mut recorder = original.recorder.for_clone();
        if original.callbacks.propagator.is_some() {
            recorder.record(
                Call::DisconnectPropagator,
                solver.apply(Call::DisconnectPropagator, &mut ())?,
            );
        }
        let copy = Self::new(solver, original.model_path.clone(), recorder, Messages::default());
        Self { cadical_options: self.cadical_options.clone(), ..copy }.placed()
    }

    fn configured() -> Self {
        let (mut messages, mut model_path) = (Messages::default(), None);
        let mut solver = Solver::new();
        let mut recorder = Recorder::from_environment();
        solver.apply_environment(|setting| match setting {
            Ok((name, value)) => {
                if name == "model" {
                    model_path = Some(value.as_bytes().into());
                }
                recorder.record(Call::SetOption { name, value }, Reply::Nothing);
            }
            Err(error) => messages.keep_and_say_once(&error.into()),
        });
        Self::new(solver, model_path, recorder, messages)
    }

    fn new(
        solver: Solver,
        model_path: Option<Box<[u8]>>,
        recorder: Recorder,
        messages: Messages,
    ) -> Self {
        let callbacks = Callbacks::default();
        let handle = Self {
            stop: AtomicBool::new(false),
            messages: RefCell::new(messages),
            variables: Cell::new(0),
            cadical_options: RefCell::default(),
            state: Cell::new(State::Idle),
            host_floats: Cell::default(),
            context: Cell::new(None),
            inner: UnsafeCell::new(Inner {
                solver,
                callbacks,
                recorder,
                model_path,
                option_text: None,
                lent: Vec::new(),
            }),
        };
        // Leaving sets the state, and reports a trace that could not start.
        handle.enter(|_| ());
        handle
    }

    /// Moves the handle to the heap, as `Box::new` would if it could fail.
    fn placed(self) -> Result<*mut c_void, Failure> {
        // SAFETY: a handle's size is not zero.
        let place = unsafe { alloc(Layout::new::<Self>()) }.cast::<Self>();
        let place = NonNull::new(place).ok_or(Error::Memory)?;
        // SAFETY: the place is fresh, and has a handle's layout.
        unsafe { place.write(self) };
        Ok(place.as_ptr().cast())
    }

    /// # Safety
    /// `pointer` is NULL or a live handle.
    #[inline(always)]
    pub unsafe fn at<'a>(pointer: *mut c_void) -> Option<&'a Self> {
        // SAFETY: by the caller's promise.
        unsafe { pointer.cast::<Self>().as_ref() }
    }

    /// # Safety
    /// `pointer` is NULL or a live handle, which no other thread uses any more.
    pub unsafe fn release(pointer: *mut c_void) {
        // SAFETY: by the caller's promise.
        let Some(handle) = (unsafe { Self::at(pointer) }) else { return };
        if handle.enter_or_say(|inner| inner.recorder.flush()).is_some() {
            // SAFETY: `placed` allocated it as a `Box` would, and no call on it is under way.
            let handle = unsafe { Box::from_raw(pointer.cast::<Self>()) };
            let _ = caught(|| {
                drop(handle);
                Ok(())
            });
        }
    }

    /// The solver, unless the call has to be refused or recorded.
    ///
    /// # Safety
    /// The borrow ends before any code of the host runs.
    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    pub unsafe fn idle_solver(&self) -> Option<&mut Solver> {
        // SAFETY: nothing borrows an idle handle, and nothing can start to without host code.
        (self.state.get() == State::Idle).then(|| unsafe { &mut (*self.inner.get()).solver })
    }

    /// Runs `work`, which may call the host and must not unwind. `None` inside a callback.
    #[inline]
    pub fn enter<T>(&self, work: impl FnOnce(&mut Inner) -> T) -> Option<T> {
        if self.state.replace(State::Busy) == State::Busy {
            return None;
        }
        // SAFETY: the handle was not busy, and now is, so this is the only borrow.
        let inner = unsafe { &mut *self.inner.get() };
        self.host_floats.set(HostFloats::set_aside());
        let result = work(inner);
        self.host_floats.get().restore();
        if let Some(failure) = inner.recorder.failure.take() {
            let messages = &mut *self.messages.borrow_mut();
            messages.keep(&format_args!("NEUROGLUE_TRACE: {failure}"));
            // A full disk would fail every handle's file.
            say_once(failure.kind(), messages.last());
        }
        self.state.set(if inner.recorder.is_on() { State::Recording } else { State::Idle });
        Some(result)
    }

    /// As [`Self::enter`], for a call that cannot return its refusal.
    #[inline]
    pub fn enter_or_say<T>(&self, work: impl FnOnce(&mut Inner) -> T) -> Option<T> {
        let result = self.enter(work);
        if result.is_none() {
            self.say(Failure::Busy);
        }
        result
    }

    /// Runs a callback of the host, while the handle is busy.
    #[inline]
    pub fn call_host<T>(&self, callback: impl FnOnce() -> T) -> T {
        self.host_floats.get().restore();
        let result = callback();
        self.host_floats.set(HostFloats::set_aside());
        result
    }

    /// As [`Self::call_host`], for one whose calls on this handle reach `context`.
    #[inline]
    pub fn with_context<T>(&self, context: &mut Context, callback: impl FnOnce() -> T) -> T {
        self.context.set(Some(NonNull::from(&mut *context).cast()));
        let result = self.call_host(callback);
        self.context.set(None);
        self.variables.set(context.control.variables());
        result
    }

    /// Runs `work`, which must not unwind, if the call comes from a callback that has a context.
    #[inline]
    pub fn in_callback<T>(&self, work: impl FnOnce(&mut Context) -> T) -> Option<T> {
        let mut context = self.context.take()?;
        // SAFETY: `with_context` lends it until the callback returns, and it is out of the cell.
        let result = work(unsafe { context.as_mut() });
        self.context.set(Some(context));
        Some(result)
    }

    /// Keeps a failure for `neuroglue_last_error`, and returns its status.
    #[cold]
    pub fn keep(&self, failure: &Failure) -> c_int {
        self.messages.borrow_mut().keep(failure);
        failure.status()
    }

    /// Reports a failure that IPASIR cannot return.
    #[cold]
    #[inline(never)]
    pub fn say(&self, failure: impl Into<Failure>) {
        self.messages.borrow_mut().keep_and_say(&failure.into());
    }
}
