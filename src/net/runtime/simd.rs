//! Vector instructions, chosen at run time so that one binary serves every x86-64.
//!
//! Elsewhere the baseline of the target is used, which on aarch64 includes NEON.

#![allow(unsafe_code)]

use super::rows::{LANE, Lane, Rows};

/// Runs `work`, compiled for the widest vectors of this CPU.
///
/// Only what is inlined gains, so the closure and all that it calls need `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn with_avx512<R>(work: impl FnOnce() -> R) -> R {
            debug_assert!(is_x86_feature_detected!("avx512f"));
            work()
        }
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            debug_assert!(is_x86_feature_detected!("avx2"));
            work()
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the CPU has just been seen to have the feature.
            return unsafe { with_avx512(work) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the CPU has just been seen to have the feature.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

/// Starts to fetch a row that will be needed soon.
#[inline(always)]
pub fn prefetch<T>(row: &[T]) {
    #[cfg(target_arch = "x86_64")]
    for item in row {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        debug_assert!(is_x86_feature_detected!("sse"));
        // SAFETY: every x86-64 has SSE, and a prefetch never faults.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(item).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = row;
}

/// Copies a tile of rows into `columns`, which holds one feature after another.
pub fn rows_to_columns(rows: &Rows, columns: &mut [f32]) {
    transpose(flatten(rows.lanes()), rows.lanes_a_row() * LANE, columns);
}

/// The inverse of [`rows_to_columns`].
pub fn columns_to_rows(columns: &[f32], rows: &mut Rows) {
    let height = columns.len() / (rows.lanes_a_row() * LANE);
    transpose(columns, height, flatten_mut(rows.lanes_mut()));
}

fn flatten(lanes: &[Lane]) -> &[f32] {
    debug_assert_eq!(size_of::<Lane>(), LANE * size_of::<f32>());
    // SAFETY: a lane is `repr(C)`, and holds `LANE` floats with no padding.
    unsafe { std::slice::from_raw_parts(lanes.as_ptr().cast(), lanes.len() * LANE) }
}

fn flatten_mut(lanes: &mut [Lane]) -> &mut [f32] {
    debug_assert_eq!(size_of::<Lane>(), LANE * size_of::<f32>());
    // SAFETY: as in `flatten`, and the borrow is exclusive.
    unsafe { std::slice::from_raw_parts_mut(lanes.as_mut_ptr().cast(), lanes.len() * LANE) }
}

/// Transposes the row-major matrix `from`, of `width` columns, into `to`.
fn transpose(from: &[f32], width: usize, to: &mut [f32]) {
    assert_eq!(from.len(), to.len());
    let height = from.len() / width;
    #[cfg(target_arch = "x86_64")]
    if width.is_multiple_of(8) && height.is_multiple_of(8) && is_x86_feature_detected!("avx") {
        // SAFETY: the CPU has AVX, and the sizes have just been checked.
        return unsafe { transpose_avx(from, width, height, to) };
    }
    for (row, values) in from.chunks_exact(width).enumerate() {
        for (column, &value) in values.iter().enumerate() {
            to[column * height + row] = value;
        }
    }
}

/// # Safety
/// Both slices must hold `width * height` floats, and both sizes must be multiples of 8.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx")]
unsafe fn transpose_avx(from: &[f32], width: usize, height: usize, to: &mut [f32]) {
    use std::arch::x86_64::*;

    // A block is 8 rows by 4 columns, with the upper four rows in the upper halves of the registers.
    for row in (0..height).step_by(8) {
        for column in (0..width).step_by(4) {
            let load = |offset: usize| {
                let low = (row + offset) * width + column;
                let high = low + 4 * width;
                debug_assert!(high + 4 <= from.len());
                // SAFETY: the block lies inside the matrix.
                unsafe { _mm256_loadu2_m128(from.as_ptr().add(high), from.as_ptr().add(low)) }
            };
            let (a, b, c, d) = (load(0), load(1), load(2), load(3));
            let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
            let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
            let columns = [
                _mm256_shuffle_ps::<0b01_00_01_00>(ab_low, cd_low),
                _mm256_shuffle_ps::<0b11_10_11_10>(ab_low, cd_low),
                _mm256_shuffle_ps::<0b01_00_01_00>(ab_high, cd_high),
                _mm256_shuffle_ps::<0b11_10_11_10>(ab_high, cd_high),
            ];
            for (offset, values) in columns.into_iter().enumerate() {
                let start = (column + offset) * height + row;
                debug_assert!(start + 8 <= to.len());
                // SAFETY: the transposed block lies inside the transposed matrix.
                unsafe { _mm256_storeu_ps(to.as_mut_ptr().add(start), values) };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transposes_with_and_without_whole_blocks() {
        for (height, width) in [(24, 32), (128, 16), (12, 16), (16, 5)] {
            let from: Vec<f32> = (0..height * width).map(|index| index as f32).collect();
            let mut to = vec![-1.0; from.len()];
            transpose(&from, width, &mut to);
            for (index, &value) in to.iter().enumerate() {
                assert_eq!(value, from[index % height * width + index / height]);
            }
        }
    }
}
