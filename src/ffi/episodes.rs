//! The exported functions of the reinforcement environment, on a handle of its own.
//!
//! A handle is NULL, or came from `neuroglue_episode_init` and has not been released. An array is
//! NULL or has the given length. No call runs code of the host, so none can be re-entered.

use std::alloc::{Layout, alloc};
use std::slice;

use libc::{c_char, c_double, c_int, size_t};

use super::failure::{Failure, caught};
use super::floats::HostFloats;
use super::messages::Messages;
use super::status::{NEUROGLUE_ERROR_NULL, NEUROGLUE_OK};
use crate::episode::{Environment, Episode, Observation, Refusal, State};
use crate::memory::{List, replenish_reserve};

/// The episode waits for a step.
pub const NEUROGLUE_EPISODE_RUNNING: c_int = 0;

/// The episode has ended with a value for every variable, and no conflict.
pub const NEUROGLUE_EPISODE_MODEL: c_int = 10;

/// The episode has ended in a conflict.
pub const NEUROGLUE_EPISODE_CONFLICT: c_int = 20;

#[derive(Default)]
pub struct NeuroglueEpisode {
    environment: Environment,
    episode: Option<Episode>,
    /// The host reads these two in place.
    observation: Observation,
    assigned: List<i32>,
    messages: Messages,
}

impl NeuroglueEpisode {
    /// The episode is out of the handle meanwhile, so that an unwind drops what it left half done.
    fn with_episode<T>(
        &mut self,
        work: impl FnOnce(&mut Episode) -> Result<T, Refusal>,
    ) -> Result<T, Failure> {
        let mut episode = self.episode.take().ok_or(Refusal::NotRunning)?;
        let result = work(&mut episode);
        self.episode = Some(episode);
        Ok(result?)
    }
}

/// The frame of every call that returns a status.
///
/// # Safety
/// `handle` is NULL or live.
unsafe fn guarded(
    handle: *mut NeuroglueEpisode,
    work: impl FnOnce(&mut NeuroglueEpisode) -> Result<c_int, Failure>,
) -> c_int {
    // SAFETY: by the caller's promise, and one thread uses a handle at a time.
    let Some(handle) = (unsafe { handle.as_mut() }) else { return NEUROGLUE_ERROR_NULL };
    HostFloats::aside(|| caught(|| work(handle))).unwrap_or_else(|failure| {
        handle.messages.keep(&failure);
        failure.status()
    })
}

fn required<T>(pointer: *mut T, argument: &'static str) -> Result<(), Failure> {
    if pointer.is_null() { Err(Failure::Null(argument)) } else { Ok(()) }
}

fn code(state: State) -> c_int {
    match state {
        State::Running => NEUROGLUE_EPISODE_RUNNING,
        State::Model => NEUROGLUE_EPISODE_MODEL,
        State::Conflict { .. } => NEUROGLUE_EPISODE_CONFLICT,
    }
}

/// Creates an environment for reinforcement learning, with the empty formula. It is no solver,
/// and only the `neuroglue_episode_` calls take it. Returns NULL if there is no memory.
#[unsafe(no_mangle)]
pub extern "C" fn neuroglue_episode_init() -> *mut NeuroglueEpisode {
    replenish_reserve();
    let Ok(handle) = caught(|| Ok(NeuroglueEpisode::default())) else {
        return std::ptr::null_mut();
    };
    // SAFETY: a handle's size is not zero.
    let place = unsafe { alloc(Layout::new::<NeuroglueEpisode>()) }.cast::<NeuroglueEpisode>();
    if !place.is_null() {
        // SAFETY: the place is fresh, and has a handle's layout.
        unsafe { place.write(handle) };
    }
    place
}

/// Frees an environment. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_episode_release(episode: *mut NeuroglueEpisode) {
    if !episode.is_null() {
        // SAFETY: the handle is live, and was allocated as a `Box` would be.
        drop(unsafe { Box::from_raw(episode) });
    }
}

/// Replaces the formula by a copy of these clauses, each closed by a 0, and ends any episode.
/// `length` includes the zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_episode_load(
    episode: *mut NeuroglueEpisode,
    clauses: *const i32,
    length: size_t,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or `length` numbers.
    unsafe {
        guarded(episode, |handle| {
            let literals = match length {
                0 => &[],
                _ if clauses.is_null() => return Err(Failure::Null("clauses")),
                _ => slice::from_raw_parts(clauses, length),
            };
            handle.environment = Environment::new(literals)?;
            handle.episode = None;
            Ok(NEUROGLUE_OK)
        })
    }
}

/// Starts an episode, with the formula's units propagated and nothing kept from earlier episodes.
/// `seed` fixes the values that its steps will draw. Returns a `NEUROGLUE_EPISODE_` state, which
/// is an end if the units decide the formula, or a negative status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_episode_start(
    episode: *mut NeuroglueEpisode,
    seed: u64,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe {
        guarded(episode, |handle| {
            Ok(code(handle.episode.insert(handle.environment.start(seed)).state()))
        })
    }
}

/// Gives an unassigned variable a random value, and propagates. Returns a `NEUROGLUE_EPISODE_`
/// state or a negative status. If memory runs out, the episode is lost and another may start.
///
/// `*reward` becomes -1/n while the episode runs, for n variables in the clauses, 0 at a model,
/// and 1/g^2 at a conflict whose learned clause spans g decision levels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_episode_step(
    episode: *mut NeuroglueEpisode,
    variable: i32,
    reward: *mut c_double,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or room for a value.
    unsafe {
        guarded(episode, |handle| {
            required(reward, "reward")?;
            handle.with_episode(|episode| {
                reward.write(episode.step(variable)?);
                Ok(code(episode.state()))
            })
        })
    }
}

/// Shows what is left of the formula in a running episode: the unassigned variables in rising
/// order, and the unsatisfied clauses without their false literals, each closed by a 0. In the
/// clauses, variable k stands for `(*variables)[k - 1]`. `*clauses_length` includes the zeros.
/// The arrays last until the next such call on the handle, or its release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_episode_observe(
    episode: *mut NeuroglueEpisode,
    variables: *mut *const i32,
    variables_length: *mut size_t,
    clauses: *mut *const i32,
    clauses_length: *mut size_t,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or room for each value.
    unsafe {
        guarded(episode, |handle| {
            required(variables, "variables")?;
            required(variables_length, "variables_length")?;
            required(clauses, "clauses")?;
            required(clauses_length, "clauses_length")?;
            handle.observation = handle.with_episode(|episode| episode.observe())?;
            variables.write(handle.observation.variables.as_ptr());
            variables_length.write(handle.observation.variables.len());
            clauses.write(handle.observation.clauses.as_ptr());
            clauses_length.write(handle.observation.clauses.len());
            Ok(NEUROGLUE_OK)
        })
    }
}

/// Shows the literals that the last step made true, its decision first, or before any step those
/// that the units imply. The array lasts until the next such call on the handle, or its release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_episode_assigned(
    episode: *mut NeuroglueEpisode,
    literals: *mut *const i32,
    length: *mut size_t,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or room for each value.
    unsafe {
        guarded(episode, |handle| {
            required(literals, "literals")?;
            required(length, "length")?;
            let episode = handle.episode.as_ref().ok_or(Refusal::NotRunning)?;
            handle.assigned.clear();
            handle.assigned.extend(episode.assigned());
            literals.write(handle.assigned.as_ptr());
            length.write(handle.assigned.len());
            Ok(NEUROGLUE_OK)
        })
    }
}

/// As `neuroglue_last_error`, for an environment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_episode_last_error(
    episode: *mut NeuroglueEpisode,
) -> *const c_char {
    // SAFETY: the host passes NULL or a live handle.
    let handle = unsafe { episode.as_ref() };
    handle.map_or(c"the handle is NULL".as_ptr(), |handle| handle.messages.last().as_ptr())
}
