//! Matrices with one row a clause or literal: the layout that the sparse sums want.

use super::pace::Pace;
use crate::memory::List;
use crate::net::PredictError;

/// The floats in a [`Lane`]. Every width is a multiple of it.
pub const LANE: usize = 16;

/// One cache line of floats, which is also the widest vector register.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Lane(pub [f32; LANE]);

impl Lane {
    pub const ZERO: Self = Self([0.0; LANE]);

    /// The lanes of a row whose width is a multiple of [`LANE`].
    pub fn split(row: &[f32]) -> Vec<Self> {
        row.as_chunks().0.iter().copied().map(Self).collect()
    }

    #[inline(always)]
    pub fn plus(mut self, other: Self) -> Self {
        for index in 0..LANE {
            self.0[index] += other.0[index];
        }
        self
    }

    #[inline(always)]
    pub fn times(mut self, factor: f32) -> Self {
        for index in 0..LANE {
            self.0[index] *= factor;
        }
        self
    }
}

/// Adds one row to another.
#[inline(always)]
pub fn add_row(sum: &mut [Lane], row: &[Lane]) {
    for (sum, lane) in sum.iter_mut().zip(row) {
        *sum = sum.plus(*lane);
    }
}

/// A row-major matrix.
pub struct Rows {
    lanes: List<Lane>,
    lanes_a_row: usize,
}

impl Rows {
    /// A matrix of `width` columns and no rows.
    pub fn new(width: usize) -> Self {
        Self { lanes: List::new(), lanes_a_row: width / LANE }
    }

    pub fn zeroed(rows: usize, width: usize, pace: &mut Pace) -> Result<Self, PredictError> {
        let mut matrix = Self::new(width);
        matrix.reset(rows, pace).map(|()| matrix)
    }

    /// Makes this a matrix of `rows` rows of zeros.
    pub fn reset(&mut self, rows: usize, pace: &mut Pace) -> Result<(), PredictError> {
        pace.fill(&mut self.lanes, rows.saturating_mul(self.lanes_a_row), Lane::ZERO)
    }

    #[inline(always)]
    pub fn lanes_a_row(&self) -> usize {
        self.lanes_a_row
    }

    #[inline(always)]
    pub fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    #[inline(always)]
    pub fn lanes_mut(&mut self) -> &mut [Lane] {
        &mut self.lanes
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[Lane] {
        &self.lanes[index * self.lanes_a_row..][..self.lanes_a_row]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [Lane] {
        &mut self.lanes[index * self.lanes_a_row..][..self.lanes_a_row]
    }
}

/// The embedding of every literal. Literals that the net cannot tell apart may share a row.
pub struct Embeddings {
    pub rows: Rows,
    pub row_of: List<u32>,
}

impl Embeddings {
    #[inline(always)]
    pub fn of(&self, literal: usize) -> &[Lane] {
        self.rows.row(self.row_of[literal] as usize)
    }
}
