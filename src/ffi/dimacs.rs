//! The exported DIMACS readers, so that programs in other languages need none of their own.

use std::fs::File;
use std::io::Read;
use std::ptr::NonNull;
use std::slice;

use libc::{FILE, c_char, c_int, c_void, size_t};

use super::arguments::{bytes, with_status};
use super::failure::{Failure, caught};
use super::status::{NEUROGLUE_ERROR_ARGUMENT, NEUROGLUE_ERROR_NULL, NEUROGLUE_OK};
use super::stream::input;
use crate::formats::Diagnostic;
use crate::formats::dimacs::{Entry, Header, Item, Reader};
use crate::formats::packed::Unpacked;
use crate::memory::List;
use crate::system::path_of;

/// What `neuroglue_read_dimacs` found in a file.
#[repr(C)]
pub struct NeuroglueDimacs {
    /// The largest variable declared or used.
    pub variables: i32,
    /// 1 if the header is `p inccnf`, and else 0.
    pub is_incremental: c_int,
    /// The `a` lines, each closed by a 0. They last until the next call that lends literals.
    pub queries: *const i32,
    pub queries_length: size_t,
}

/// Adds the clauses of the DIMACS file at `path`, packed or not, as the command reads it. If
/// `stream` is not NULL it is read instead, and `path` only names it. If `strict` is not 0, what
/// the command would warn of is an error. If `found` is NULL, so is a query.
///
/// A fault in the file gives `NEUROGLUE_ERROR_ARGUMENT`, and then no clause has been added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn neuroglue_read_dimacs(
    solver: *mut c_void,
    path: *const c_char,
    stream: *mut FILE,
    strict: c_int,
    found: *mut NeuroglueDimacs,
) -> c_int {
    // SAFETY: the host passes NULL or a live handle, a string, an open stream, and room for `found`.
    unsafe {
        with_status(solver, |inner| {
            let path = path_of(bytes(path, "path")?);
            let name = path.display().to_string();
            let source: Box<dyn Read> = match NonNull::new(stream) {
                Some(stream) => input(stream),
                None => Box::new(
                    File::open(&path).map_err(|error| Failure::Unreadable(name.clone(), error))?,
                ),
            };
            let mut reader = Reader::new(Unpacked::new(source), &name).strict(strict != 0);
            let [clauses, xors, queries] = read_whole(&mut reader)?;
            if found.is_null() && !queries.is_empty() {
                return Err(Failure::Null("found"));
            }
            let variables = reader.variables() as i32;
            inner.add_formula(&clauses, &xors, variables)?;
            inner.lent = queries.into_vec();
            if let Some(found) = NonNull::new(found) {
                found.write(NeuroglueDimacs {
                    variables,
                    is_incremental: (reader.header() == Some(Header::Incremental)).into(),
                    queries: inner.lent.as_ptr(),
                    queries_length: inner.lent.len(),
                });
            }
            Ok(())
        })
    }
}

/// The clauses, the XOR constraints and the queries, each closed by a 0.
fn read_whole(reader: &mut Reader<Unpacked>) -> Result<[List<i32>; 3], Failure> {
    let [mut clauses, mut xors, mut queries]: [List<i32>; 3] = Default::default();
    while let Some(entry) = reader.next_entry()? {
        let (list, literals) = match entry {
            Entry::Clause(literals) => (&mut clauses, literals),
            Entry::Xor(literals) => (&mut xors, literals),
            Entry::Query(literals) => (&mut queries, literals),
        };
        list.extend_from_slice(literals);
        list.push(0);
    }
    Ok([clauses, xors, queries])
}

/// Parses `length` bytes of DIMACS CNF as the command does, but takes no queries and no XOR
/// lines. It needs no handle.
///
/// `*count` is the room in `clauses`, for which `length / 2 + 2` is enough unless the bytes are
/// packed. The clauses are written there, each closed by a 0, and `*count` becomes how many numbers
/// that takes. `*variables` becomes the largest variable declared or used.
///
/// Bad text or too little room gives `NEUROGLUE_ERROR_ARGUMENT`, and `clauses` then holds nothing of
/// use. `error` gets the cause, or else any warnings, cut to `error_size` bytes with its NUL.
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
    let (status, message) =
        if text.is_null() || clauses.is_null() || count.is_null() || variables.is_null() {
            (NEUROGLUE_ERROR_NULL, "an argument is NULL".into())
        } else {
            // SAFETY: the host passes `length` bytes, and apart from them room for `*count` numbers
            // and for both results. The reader is gone before this call returns.
            let (text, room, sizes) = unsafe {
                let room = slice::from_raw_parts_mut(clauses, *count);
                (slice::from_raw_parts(text.cast(), length), room, (&mut *count, &mut *variables))
            };
            match caught(|| Ok(parse(text, room, sizes))) {
                Ok(Ok(warnings)) => (NEUROGLUE_OK, warnings),
                Ok(Err(cause)) => (NEUROGLUE_ERROR_ARGUMENT, cause),
                Err(failure) => (failure.status(), failure.to_string()),
            }
        };
    if !error.is_null() && error_size > 0 {
        let kept = message.floor_char_boundary(error_size - 1);
        // SAFETY: the host passes room for `error_size` bytes, and `kept` is less.
        unsafe {
            error.copy_from(message.as_ptr().cast(), kept);
            error.add(kept).write(0);
        }
    }
    status
}

/// Returns the warnings.
fn parse(
    text: &'static [u8],
    room: &mut [i32],
    (count, variables): (&mut usize, &mut i32),
) -> Result<String, String> {
    let placed = |fault: &Diagnostic| format!("line {}: {}", fault.line, fault.cause);
    let mut reader = Reader::new(Unpacked::new(Box::new(text)), "");
    let mut filled = 0;
    while let Some(item) = reader.next_item().map_err(|fault| placed(&fault))? {
        let Item::Clause(clause) = item else {
            return Err("it has queries, so it is more than one formula".into());
        };
        if let Some([literals @ .., end]) = room.get_mut(filled..=filled + clause.len()) {
            literals.copy_from_slice(clause);
            *end = 0;
        }
        filled += clause.len() + 1;
    }
    (*count, *variables) = (filled, reader.variables() as i32);
    if filled > room.len() {
        return Err("'count' is too small".into());
    }
    Ok(reader.warnings().iter().map(placed).collect::<Vec<_>>().join("; "))
}
