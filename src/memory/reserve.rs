//! Memory that is set aside, since unwinding and reporting allocate a little themselves.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::Mutex;

/// For the host's threads.
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
const RESERVE_BYTES: usize = 64 << 10;
/// This much is still enough to unwind.
const LEAST_RESERVE_BYTES: usize = 2 << 10;

/// A block of each small size. Allocators keep such blocks for the thread that has freed them, so no
/// other member of a team can take the room.
type Blocks = [Vec<u8>; 16];
const SIZE_STEP: usize = 8;

thread_local! {
    // A destructor here would keep a plugin from being unloaded.
    static OWN: ManuallyDrop<Cell<Option<Blocks>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

/// Sets the process-wide reserve aside, if it is not there already.
pub fn replenish_reserve() {
    // Never waits: a fork may have left the lock held.
    if let Ok(mut reserve) = RESERVE.try_lock() {
        // An unwind leaves a little less in one piece than it was given, so take what there is.
        let mut sizes = (LEAST_RESERVE_BYTES..=RESERVE_BYTES).rev().step_by(512);
        sizes.any(|size| reserve.try_reserve_exact(size).is_ok());
    }
}

/// Frees this thread's own reserve, or else the process's until a later call sets it aside again.
pub fn release_reserve() {
    if OWN.with(|own| own.take()).is_none()
        && let Ok(mut reserve) = RESERVE.try_lock()
    {
        *reserve = Vec::new();
    }
}

/// Runs `work` with a reserve for this thread alone, which serves for one unwind.
pub fn with_own_reserve(work: impl FnOnce()) {
    let mut blocks = Blocks::default();
    for (steps, block) in (1..).zip(&mut blocks) {
        let _ = block.try_reserve_exact(steps * SIZE_STEP);
    }
    OWN.with(|own| own.set(Some(blocks)));
    work();
    OWN.with(|own| own.take());
}

/// Whether the allocator could hand out this much just now.
pub fn has_headroom(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing looks at may be optimised away.
    std::hint::black_box(&probe);
    granted
}
