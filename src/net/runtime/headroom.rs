//! tract aborts when an allocation fails, so we first ask whether there is room for it.

use crate::memory::has_headroom;
use crate::net::PredictError;

/// Room for tract's own allocations, which cannot fail softly and do not grow with the graph.
const FIXED_HEADROOM_BYTES: usize = 4 << 20;
/// An int8 weight is held as read, as decoded, as f32 and as packed, with slack for growth.
const HEADROOM_PER_FILE_BYTE: usize = 16;

/// Whether there is room to decode and pack a model file of this size.
pub fn has_room_to_load(file_bytes: usize) -> bool {
    has_headroom(FIXED_HEADROOM_BYTES + HEADROOM_PER_FILE_BYTE * file_bytes)
}

/// To be called between growing a list and letting tract allocate.
pub fn check_headroom() -> Result<(), PredictError> {
    if has_headroom(FIXED_HEADROOM_BYTES) { Ok(()) } else { Err(PredictError::NoHeadroom) }
}
