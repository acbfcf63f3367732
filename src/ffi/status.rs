//! What the extensions return.

use libc::c_int;

/// The call succeeded. Every other status is negative: the call then changed nothing, and
/// `neuroglue_last_error` says why.
pub const NEUROGLUE_OK: c_int = 0;

/// The handle, or another pointer that is needed, is NULL.
pub const NEUROGLUE_ERROR_NULL: c_int = -1;

/// The call came from inside one of the handle's callbacks.
pub const NEUROGLUE_ERROR_BUSY: c_int = -2;

/// An unknown name, or a value out of range.
pub const NEUROGLUE_ERROR_ARGUMENT: c_int = -3;

/// The model file cannot serve.
pub const NEUROGLUE_ERROR_MODEL: c_int = -4;

/// A file cannot be created or written.
pub const NEUROGLUE_ERROR_FILE: c_int = -5;

/// The call does not fit the handle's state, such as a proof asked for after the first solve.
pub const NEUROGLUE_ERROR_STATE: c_int = -6;

/// Memory ran out, or the formula passed a limit on its size.
pub const NEUROGLUE_ERROR_MEMORY: c_int = -7;

/// A fault in NeuroGlue itself.
pub const NEUROGLUE_ERROR_INTERNAL: c_int = -8;
