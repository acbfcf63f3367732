//! Dense layers, run by tract's matrix kernels with the bias and the activation fused in.
//!
//! A tile is as many rows as the kernel takes at once, stored one feature after another. That is
//! both what the kernel reads and what it writes, so layers chain with no repacking. tract's graph
//! runner would repack for every layer, and it takes a process-wide lock, which a fork can strand.

#![allow(unsafe_code)]

use std::alloc::Layout;
use std::fmt;

use tract_onnx::tract_core::internal::*;
use tract_onnx::tract_core::tract_linalg::mmm::{
    AsInputValue, FusedSpec, MMMInputFormat, MMMInputValue, MatMatMul, PackedExoticFact,
    ScratchSpace,
};
use tract_onnx::tract_core::tract_linalg::pack::PackedFormat;
use tract_onnx::tract_core::tract_linalg::{BinOp, MmmDispatch};

use super::weights::Layer;
use crate::net::PredictError;

/// Kernels that store whole vectors, best first. Most of the others store float by float, which
/// for layers as narrow as ours costs more than the multiplications.
const PREFERRED_KERNELS: [&str; 2] = ["avx512_mmm_f32_128x1", "fma_mmm_f32_24x4"];

impl From<TractError> for PredictError {
    fn from(error: TractError) -> Self {
        Self::Runtime(error.to_string())
    }
}

/// The matrix kernel for this CPU, with the formats of its two operands.
pub struct Kernel {
    multiply: Box<dyn MatMatMul>,
    packing: usize,
    tile_format: PackedFormat,
    weight_format: PackedFormat,
}

impl Kernel {
    /// Every kernel of this CPU that multiplies plain f32 by plain f32, and can fuse a LeakyReLU.
    pub fn available() -> impl Iterator<Item = Self> {
        let plain = |format: &dyn MMMInputFormat| {
            format.downcast_ref::<PackedFormat>().filter(|it| it.dt == f32::datum_type()).cloned()
        };
        let kernels = MmmDispatch::native().runnable().iter().filter(|it| {
            it.internal_type() == f32::datum_type()
                && it.can_fuse(&FusedSpec::LeakyRelu(&tensor0(0f32)))
        });
        kernels.filter_map(move |multiply| {
            multiply.packings().iter().enumerate().find_map(|(packing, (tiles, weights))| {
                let (tile_format, weight_format) = (plain(&**tiles)?, plain(&**weights)?);
                Some(Self { multiply: multiply.clone(), packing, tile_format, weight_format })
            })
        })
    }

    /// A preferred kernel, or else a native one with the largest tile that our widths fill.
    pub fn best() -> TractResult<Self> {
        let rank = |kernel: &Self| {
            let it = &kernel.multiply;
            let preferred = PREFERRED_KERNELS.iter().rev().position(|&name| name == kernel.name());
            (preferred, it.arch().is_some(), 16_usize.is_multiple_of(it.nr()), it.mr() * it.nr())
        };
        Self::available().max_by_key(rank).context("no f32 matrix kernel")
    }

    pub fn name(&self) -> &str {
        self.multiply.name()
    }

    /// The rows in a tile.
    pub fn height(&self) -> usize {
        self.multiply.mr()
    }

    /// A tile of zeros, `width` features wide.
    pub fn tile(&self, width: usize) -> TractResult<Tile> {
        let format = &self.tile_format;
        // The length includes the padding that a kernel may read ahead into.
        let values = Tensor::zero_aligned::<f32>(
            &[format.single_panel_len(width)],
            format.alignment().max(64),
        )?;
        let fact = PackedExoticFact {
            format: Box::new(format.clone()),
            mn: self.height().into(),
            k: width,
        };
        Ok(Tile { values, fact })
    }

    /// Lays a layer out for this kernel.
    pub fn pack(&self, layer: &Layer) -> TractResult<PackedLayer> {
        let matrix = Tensor::from_shape(&[layer.outputs(), layer.inputs()], &layer.matrix)?;
        Ok(PackedLayer {
            matrix: self.weight_format.pack_tensor(&matrix, 1, 0)?,
            bias: layer.bias.iter().any(|&bias| bias != 0.0).then(|| tensor1(&layer.bias)),
            slope: layer.slope.map(tensor0),
        })
    }

    pub fn pack_all(&self, layers: &[Layer]) -> TractResult<Vec<PackedLayer>> {
        layers.iter().map(|layer| self.pack(layer)).collect()
    }
}

/// A [`Layer`] in the layout of one kernel.
pub struct PackedLayer {
    matrix: Box<dyn MMMInputValue>,
    bias: Option<Tensor>,
    slope: Option<Tensor>,
}

/// [`Kernel::height`] rows, stored one feature after another.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub struct Tile {
    values: Tensor,
    fact: PackedExoticFact,
}

impl Tile {
    pub fn columns(&self) -> &[f32] {
        debug_assert!(self.values.datum_type() == f32::datum_type());
        // SAFETY: `Kernel::tile` made it a plain tensor of f32.
        let values = unsafe { self.values.as_slice_unchecked() };
        &values[..self.k() * self.mn()]
    }

    pub fn columns_mut(&mut self) -> &mut [f32] {
        let len = self.k() * self.mn();
        debug_assert!(self.values.datum_type() == f32::datum_type());
        // SAFETY: `Kernel::tile` made it a plain tensor of f32.
        let values = unsafe { self.values.as_slice_mut_unchecked() };
        &mut values[..len]
    }

    fn row(&self, index: usize) -> impl Iterator<Item = f32> {
        self.columns()[index..].iter().step_by(self.mn()).copied()
    }
}

impl fmt::Display for Tile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.fact, formatter)
    }
}

/// To tract, a tile is a packed operand of a single panel.
impl MMMInputValue for Tile {
    fn format(&self) -> &dyn MMMInputFormat {
        &*self.fact.format
    }

    fn scratch_panel_buffer_layout(&self) -> Option<Layout> {
        None
    }

    fn panel_bytes(&self, panel: usize, _buffer: Option<*mut u8>) -> TractResult<*const u8> {
        ensure!(panel == 0);
        Ok(self.values.as_bytes().as_ptr())
    }

    fn mn(&self) -> usize {
        self.fact.format.r()
    }

    fn k(&self) -> usize {
        self.fact.k
    }

    fn exotic_fact(&self) -> &dyn ExoticFact {
        &self.fact
    }

    fn extract_at_mn_f16(&self, row: usize, values: &mut [f16]) -> TractResult<()> {
        values.iter_mut().zip(self.row(row)).for_each(|(to, from)| *to = f16::from_f32(from));
        Ok(())
    }

    fn extract_at_mn_f32(&self, row: usize, values: &mut [f32]) -> TractResult<()> {
        values.iter_mut().zip(self.row(row)).for_each(|(to, from)| *to = from);
        Ok(())
    }
}

/// Layers that feed one another, with a tile for the output of each.
pub struct Stack<'a> {
    kernel: &'a Kernel,
    layers: Vec<(&'a PackedLayer, Tile)>,
    scratch: Box<dyn ScratchSpace>,
}

impl<'a> Stack<'a> {
    /// The layers must have been packed by `kernel`.
    pub fn new(
        kernel: &'a Kernel,
        layers: impl IntoIterator<Item = &'a PackedLayer>,
    ) -> TractResult<Self> {
        let with_tile = |layer: &'a PackedLayer| {
            ensure!(layer.matrix.format().r() == kernel.multiply.nr());
            Ok((layer, kernel.tile(layer.matrix.mn())?))
        };
        let layers = layers.into_iter().map(with_tile).collect::<TractResult<_>>()?;
        debug_assert!(kernel.multiply.runnable());
        // SAFETY: this only allocates, and the space is used with no other kernel.
        let scratch = unsafe { kernel.multiply.allocate_scratch_space() };
        Ok(Self { kernel, layers, scratch })
    }

    /// Runs every layer, and returns the output of the last.
    pub fn run(&mut self, input: &Tile) -> TractResult<&mut Tile> {
        let Kernel { multiply, packing, .. } = self.kernel;
        let height = multiply.mr();
        let mut from = input;
        for (layer, to) in &mut self.layers {
            ensure!(from.k() == layer.matrix.k() && from.mn() == height);
            let mut steps: TVec<FusedSpec> = tvec![FusedSpec::AddMatMul {
                a: AsInputValue::Borrowed(from),
                b: AsInputValue::Borrowed(&*layer.matrix),
                packing: *packing,
            }];
            if let Some(bias) = &layer.bias {
                steps.push(FusedSpec::BinPerCol(bias.view(), BinOp::Add));
            }
            if let Some(slope) = &layer.slope {
                steps.push(FusedSpec::LeakyRelu(slope));
            }
            debug_assert!(to.values.len() >= height * layer.matrix.mn());
            // SAFETY: both operands are in this kernel's formats and agree on their inner size, the
            // bias has one entry an output, and `to`, borrowed exclusively, holds the whole result.
            unsafe {
                let store = multiply.c_from_data_and_strides(size_of::<f32>(), 1, height as isize);
                steps.push(FusedSpec::Store(store.wrap(&to.values.view())));
                multiply.run_with_scratch_space(height, to.k(), &mut *self.scratch, &steps)?;
            }
            from = to;
        }
        self.layers.last_mut().map(|(_, tile)| tile).context("a stack has layers")
    }
}
