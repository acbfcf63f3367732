//! The exported functions that configure and watch a handle.

use std::sync::atomic::Ordering::Relaxed;

use libc::{FILE, c_char, c_double, c_int, c_void};

use super::arguments::{bytes, text, with_status};
use super::failure::Failure;
use super::handle::Handle;
use super::stream::output;

/// Uses the net in the ONNX file at `path`, which is loaded and checked now. NULL means the
/// embedded model. After a failure the handle keeps the model that it had.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_model_path(
    solver: *mut c_void,
    path: *const c_char,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or a string.
    unsafe { with_status(solver, |inner| inner.set_model_path(bytes(path, "path").ok())) }
}

/// Sets how sharp the net's advice is: a finite number, 0 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_temperature(
    solver: *mut c_void,
    temperature: c_double,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| inner.set_number("temperature", temperature)) }
}

/// Sets how strong the net's advice is: a finite number above 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_kappa(solver: *mut c_void, kappa: c_double) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| inner.set_number("kappa", kappa)) }
}

/// Sets an option, such as `"seed"` to `"7"`. `neuroglue --help` lists them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_set_option(
    solver: *mut c_void,
    name: *const c_char,
    value: *const c_char,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or strings.
    unsafe {
        with_status(solver, |inner| match (&*text(name, "name")?, bytes(value, "value")?) {
            ("model", path) if path != b"embedded" => inner.set_model_path(Some(path)),
            (name, value) => inner.set_option(name, &String::from_utf8_lossy(value)),
        })
    }
}

/// Points `*value` at the value of an option, as text that `neuroglue_set_option` takes. The text
/// lasts until the next such call on the handle, or its release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_get_option(
    solver: *mut c_void,
    name: *const c_char,
    value: *mut *const c_char,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, NULL or a string, and NULL or room for a value.
    unsafe {
        with_status(solver, |inner| {
            let name = text(name, "name")?;
            if value.is_null() {
                return Err(Failure::Null("value"));
            }
            inner.option(&name).map(|text| value.write(text.as_ptr()))
        })
    }
}

/// Writes a statistic, such as `"conflicts"` or `"refocuses"`, to `*value`. Statistics count over
/// the life of the handle. `neuroglue --stats` shows them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_get_stat(
    solver: *mut c_void,
    name: *const c_char,
    value: *mut c_double,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, NULL or a string, and NULL or room for a value.
    unsafe {
        with_status(solver, |inner| {
            let name = text(name, "name")?;
            if value.is_null() {
                return Err(Failure::Null("value"));
            }
            inner.statistic(&name).map(|statistic| value.write(statistic))
        })
    }
}

/// Writes a proof to the file at `path`. `format` is `"drat"`, `"binary-drat"`, `"lrat"`,
/// `"binary-lrat"` or `"lidrup"`. Only LIDRUP certifies answers under assumptions.
///
/// Call it before the first solve. The file is complete whenever a solve returns. If it cannot be
/// written, that solve and every later one return 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_trace_proof(
    solver: *mut c_void,
    path: *const c_char,
    format: *const c_char,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or strings.
    unsafe {
        with_status(solver, |inner| {
            let path = bytes(path, "path")?;
            inner.trace_proof(&text(format, "format")?, |inner| inner.create_file(path))
        })
    }
}

/// As `neuroglue_trace_proof`, to a stream. It must stay open until `neuroglue_close_proof` or the
/// handle's release, neither of which closes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_trace_proof_to(
    solver: *mut c_void,
    stream: *mut FILE,
    format: *const c_char,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, NULL or a stream that stays open, and NULL or a string.
    unsafe {
        with_status(solver, |inner| inner.trace_proof(&text(format, "format")?, |_| output(stream)))
    }
}

/// Flushes the proof, and writes no more of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_close_proof(solver: *mut c_void) -> c_int {
    // SAFETY: the host passes NULL or a live handle.
    unsafe { with_status(solver, |inner| Ok(inner.solver.close_proof()?)) }
}

/// Records the handle's calls from now on to a stream, as `NEUROGLUE_TRACE` does to a file. The
/// stream must stay open until the handle's release, which does not close it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_trace_calls(solver: *mut c_void, stream: *mut FILE) -> c_int {
    // SAFETY: the host passes NULL or a live handle, and NULL or a stream that stays open.
    unsafe { with_status(solver, |inner| inner.recorder.start_on(output(stream)?)) }
}

/// Makes the running solve return 0 soon, or the next solve if none is running. The solve after
/// that is not affected. It is one atomic store, so any thread, signal handler or callback may
/// call it, as long as the handle has not been released.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_terminate(solver: *mut c_void) {
    if !solver.is_null() {
        // SAFETY: the handle is live. Only the flag is borrowed, as another thread may have the rest.
        unsafe { &(*solver.cast::<Handle>()).stop }.store(true, Relaxed);
    }
}

/// Why the handle's latest failed call failed, or an empty string if none has. Never NULL. The
/// text lasts until another call on the handle fails, or the handle is released.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_last_error(solver: *mut c_void) -> *const c_char {
    // SAFETY: the host passes NULL or a live handle.
    let handle = unsafe { Handle::at(solver) };
    handle.map_or(c"the handle is NULL".as_ptr(), |handle| handle.messages.borrow().last().as_ptr())
}
