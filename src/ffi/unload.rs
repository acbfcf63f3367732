//! Freeing what all handles share, when a plugin that holds the static library is unloaded.

use crate::Solver;
use crate::memory::release_reserve;

/// It also runs at exit, when other threads or later handlers may still solve. They set up anew.
#[used]
#[unsafe(link_section = ".fini_array")]
static ON_UNLOAD: extern "C" fn() = release_shared;

extern "C" fn release_shared() {
    release_reserve();
    Solver::forget_shared_model();
}
