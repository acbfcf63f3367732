//! The exported DIMACS reader, so that programs in other languages need none of their own.

use std::slice;

use libc::{c_char, c_int, size_t};

use super::failure::caught;
use super::status::{NEUROGLUE_ERROR_ARGUMENT, NEUROGLUE_ERROR_NULL, NEUROGLUE_OK};
use crate::formats::dimacs::{Item, Reader};

/// Parses `length` bytes of DIMACS CNF as the command does, but unpacks nothing and takes no
/// queries. It needs no handle.
///
/// `*count` is the room in `clauses`, for which `length / 2 + 2` is always enough. The clauses are
/// written there, each closed by a 0, and `*count` becomes how many numbers that took. `*variables`
/// becomes the largest variable declared or used.
///
/// Bad text or too little room gives `NEUROGLUE_ERROR_ARGUMENT`. After a failure, `clauses` holds
/// nothing of use, and `error` holds the cause, cut to `error_size` bytes with its NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_parse_dimacs(
    text: *const c_char,
    length: size_t,
    clauses: *mut i32,
    count: *mut size_t,
    variables: *mut i32,
    error: *mut c_char,
    error_size: size_t,
) -> c_int {
    let outcome = if text.is_null() || clauses.is_null() || count.is_null() || variables.is_null() {
        Err((NEUROGLUE_ERROR_NULL, "an argument is NULL".into()))
    } else {
        // SAFETY: the host passes `length` bytes, and apart from them room for `*count` numbers.
        let (text, room) = unsafe {
            (slice::from_raw_parts(text.cast(), length), slice::from_raw_parts_mut(clauses, *count))
        };
        match caught(|| Ok(parse(text, room))) {
            Ok(parsed) => parsed.map_err(|cause| (NEUROGLUE_ERROR_ARGUMENT, cause)),
            Err(failure) => Err((failure.status(), failure.to_string())),
        }
    };
    match outcome {
        Ok(sizes) => {
            // SAFETY: neither is NULL, so each has room for its value.
            unsafe { (*count, *variables) = sizes };
            NEUROGLUE_OK
        }
        Err((status, cause)) => {
            if !error.is_null() && error_size > 0 {
                let kept = cause.floor_char_boundary(error_size - 1);
                // SAFETY: the host passes room for `error_size` bytes, and `kept` is less.
                unsafe {
                    error.copy_from(cause.as_ptr().cast(), kept);
                    error.add(kept).write(0);
                }
            }
            status
        }
    }
}

/// Returns how much of `room` the clauses fill, and the largest variable.
fn parse(text: &[u8], room: &mut [i32]) -> Result<(usize, i32), String> {
    let mut reader = Reader::new(text, "");
    let mut filled = 0;
    while let Some(item) =
        reader.next_item().map_err(|fault| format!("line {}: {}", fault.line, fault.cause))?
    {
        let Item::Clause(clause) = item else {
            return Err("it has queries, so it is more than one formula".into());
        };
        let place = room.get_mut(filled..=filled + clause.len()).ok_or("'count' is too small")?;
        place[..clause.len()].copy_from_slice(clause);
        place[clause.len()] = 0;
        filled += place.len();
    }
    Ok((filled, reader.variables() as i32))
}
