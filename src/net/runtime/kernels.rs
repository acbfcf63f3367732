//! Choosing one of tract's matrix kernels, by name.
//!
//! tract's own dispatch takes locks that a fork can strand, keeps thread-local state that is gone
//! by the time `atexit` handlers run, and never frees its tables. The bare kernels do none of that.

use std::ops::Deref;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::SeqCst;

use tract_onnx::tract_core::tract_linalg as linalg;

use linalg::mmm::{DynKernel, FusedKerSpec};

/// One of tract's functions that multiply a tile by a panel of weights.
#[derive(Clone, Copy)]
pub struct Kernel {
    pub(super) run: unsafe fn(&[FusedKerSpec<f32>]) -> isize,
    /// The rows in a tile, and the outputs in a panel.
    pub(super) shape: [usize; 2],
    /// Of a tile, in bytes.
    pub(super) alignment: usize,
}

/// Whether this CPU can run it, and its description. The best comes first: these store whole vectors,
/// where most others store float by float, which for our narrow layers costs more than multiplying.
type Candidate = (fn() -> bool, fn() -> Kernel);

const CANDIDATES: &[Candidate] = &[
    #[cfg(target_arch = "x86_64")]
    (
        || is_x86_feature_detected!("avx512f"),
        || Kernel::of(&linalg::x86_64::mmm::avx512_mmm_f32_128x1),
    ),
    #[cfg(target_arch = "x86_64")]
    (
        || is_x86_feature_detected!("avx") && is_x86_feature_detected!("fma"),
        || Kernel::of(&linalg::x86_64::mmm::fma_mmm_f32_24x4),
    ),
    #[cfg(target_arch = "x86_64")]
    (|| is_x86_feature_detected!("avx"), || Kernel::of(&linalg::x86_64::mmm::avx_mmm_f32_24x4)),
    #[cfg(target_arch = "aarch64")]
    (|| true, || Kernel::of(&linalg::arm64::arm64simd_mmm_f32_24x4_gen)),
    (|| true, || Kernel::of(&linalg::generic::mmm::generic_f32_4x4)),
];

impl Kernel {
    /// Those of this CPU, the best first.
    pub fn available() -> impl Iterator<Item = Self> {
        /// For each candidate: 0, the process that has begun to describe it, or `DESCRIBED`.
        static STATES: [AtomicU32; CANDIDATES.len()] = [const { AtomicU32::new(0) }; _];
        const DESCRIBED: u32 = u32::MAX;

        CANDIDATES.iter().zip(&STATES).filter_map(|((is_runnable, describe), state)| {
            let process = std::process::id();
            // tract describes a kernel once, under a lock. If our parent was doing so at the fork,
            // that lock is held for ever, and the next kernel serves.
            let owner = state.compare_exchange(0, process, SeqCst, SeqCst).err().unwrap_or(process);
            let kernel = (is_runnable() && [process, DESCRIBED].contains(&owner)).then(describe)?;
            state.store(DESCRIBED, SeqCst);
            Some(kernel)
        })
    }

    /// The rows in a tile.
    pub fn height(&self) -> usize {
        self.shape[0]
    }

    fn of<const ROWS: usize, const OUTPUTS: usize>(
        described: &impl Deref<Target = DynKernel<ROWS, OUTPUTS, f32>>,
    ) -> Self {
        let alignment = described.regular_pack_a().alignment().max(64);
        Self { run: described.kernel, shape: [ROWS, OUTPUTS], alignment }
    }
}
