//! Freeing what all handles share, when a plugin that holds the static library is unloaded.

use crate::Solver;
use crate::memory::release_reserve;

crate::system::on_unload!(release_shared);

/// It also runs at exit, when other threads or later handlers may still solve. They set up anew.
extern "C" fn release_shared() {
    release_reserve();
    Solver::forget_shared_model();
}
