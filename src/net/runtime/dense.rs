//! Dense layers, run by tract's matrix kernels with the bias and the activation fused in.
//!
//! A tile is as many rows as the kernel takes at once, stored one feature after another. That is
//! both what the kernel reads and what it writes, so layers chain with no repacking.

#![allow(unsafe_code)]

use tract_onnx::tract_core::internal::*;
use tract_onnx::tract_core::tract_linalg::mmm::{FusedKerSpec, OutputStoreKer};

use super::kernels::Kernel;
use super::weights::Layer;
use crate::net::PredictError;

impl From<TractError> for PredictError {
    fn from(error: TractError) -> Self {
        Self::Runtime(error.to_string())
    }
}

impl Kernel {
    /// A tile of zeros, `width` features wide.
    pub fn tile(&self, width: usize) -> TractResult<Tile> {
        let [height, outputs] = self.shape;
        // A kernel writes whole panels, and reads one feature ahead.
        let values = self.floats(height * (width.next_multiple_of(outputs) + 1))?;
        Ok(Tile { values, height, width })
    }

    /// Lays a layer out for this kernel.
    pub fn pack(&self, layer: &Layer) -> TractResult<PackedLayer> {
        let (inputs, outputs, panel_width) = (layer.inputs(), layer.outputs(), self.shape[1]);
        let panel_len = (inputs + 1) * panel_width;
        let mut panels = self.floats(outputs.div_ceil(panel_width) * panel_len)?;
        for (output, weights) in layer.matrix.chunks_exact(inputs).enumerate() {
            let start = output / panel_width * panel_len + output % panel_width;
            let places = panels.as_mut()[start..].iter_mut().step_by(panel_width);
            let values = weights.iter().chain([&layer.bias[output]]);
            places.zip(values).for_each(|(place, &value)| *place = value);
        }
        let has_bias = layer.bias.iter().any(|&bias| bias != 0.0);
        Ok(PackedLayer { panels, inputs, outputs, panel_width, has_bias, slope: layer.slope })
    }

    pub fn pack_all(&self, layers: &[Layer]) -> TractResult<Vec<PackedLayer>> {
        layers.iter().map(|layer| self.pack(layer)).collect()
    }

    fn floats(&self, len: usize) -> TractResult<Floats> {
        Tensor::zero_aligned::<f32>(&[len], self.alignment).map(Floats)
    }
}

/// Floats that are aligned as a kernel needs.
#[derive(Clone, Debug)]
struct Floats(Tensor);

impl Floats {
    fn as_ref(&self) -> &[f32] {
        debug_assert!(self.0.datum_type() == f32::datum_type());
        // SAFETY: `Kernel::floats` made it a plain tensor of f32.
        unsafe { self.0.as_slice_unchecked() }
    }

    fn as_mut(&mut self) -> &mut [f32] {
        debug_assert!(self.0.datum_type() == f32::datum_type());
        // SAFETY: `Kernel::floats` made it a plain tensor of f32.
        unsafe { self.0.as_slice_mut_unchecked() }
    }
}

/// A [`Layer`] in the layout of one kernel.
pub struct PackedLayer {
    /// Each holds the weights of `panel_width` outputs, input by input, and then their biases.
    panels: Floats,
    inputs: usize,
    outputs: usize,
    panel_width: usize,
    has_bias: bool,
    slope: Option<f32>,
}

/// [`Kernel::height`] rows, stored one feature after another.
#[derive(Clone, Debug)]
pub struct Tile {
    values: Floats,
    height: usize,
    width: usize,
}

impl Tile {
    pub fn columns(&self) -> &[f32] {
        &self.values.as_ref()[..self.width * self.height]
    }

    pub fn columns_mut(&mut self) -> &mut [f32] {
        &mut self.values.as_mut()[..self.width * self.height]
    }
}

/// Layers that feed one another, with a tile for the output of each.
pub struct Stack<'a> {
    kernel: &'a Kernel,
    layers: Vec<(&'a PackedLayer, Tile)>,
}

impl<'a> Stack<'a> {
    /// The layers must have been packed by `kernel`.
    pub fn new(
        kernel: &'a Kernel,
        layers: impl IntoIterator<Item = &'a PackedLayer>,
    ) -> TractResult<Self> {
        let with_tile = |layer: &'a PackedLayer| {
            ensure!(layer.panel_width == kernel.shape[1]);
            Ok((layer, kernel.tile(layer.outputs)?))
        };
        Ok(Self { kernel, layers: layers.into_iter().map(with_tile).collect::<TractResult<_>>()? })
    }

    /// Runs every layer, and returns the output of the last.
    pub fn run(&mut self, input: &Tile) -> TractResult<&mut Tile> {
        let mut from = input;
        for (layer, to) in &mut self.layers {
            multiply(self.kernel, layer, from, to)?;
            from = to;
        }
        self.layers.last_mut().map(|(_, tile)| tile).context("a stack has layers")
    }
}

fn multiply(kernel: &Kernel, layer: &PackedLayer, from: &Tile, to: &mut Tile) -> TractResult<()> {
    let ([height, panel_width], inputs) = (kernel.shape, layer.inputs);
    let rows = from.values.as_ref().as_ptr().cast::<u8>();
    ensure!([from.width, from.height] == [inputs, height]);
    ensure!(rows.addr().is_multiple_of(kernel.alignment));
    let panels = layer.panels.as_ref().chunks_exact((inputs + 1) * panel_width);
    for (panel, outputs) in panels.zip(to.values.as_mut().chunks_exact_mut(height * panel_width)) {
        let product =
            FusedKerSpec::AddMatMul { k: inputs, pa: rows, pb: panel.as_ptr().cast(), packing: 0 };
        let bias = FusedKerSpec::PerColAdd(panel[inputs * panel_width..].as_ptr());
        let store = FusedKerSpec::Store(OutputStoreKer {
            ptr: outputs.as_mut_ptr().cast(),
            row_byte_stride: size_of::<f32>() as isize,
            col_byte_stride: (height * size_of::<f32>()) as isize,
            item_size: size_of::<f32>(),
        });
        let (bias, slope) =
            (layer.has_bias.then_some(bias), layer.slope.map(FusedKerSpec::LeakyRelu));
        let mut steps = [FusedKerSpec::Done; 6];
        let wanted = [Some(FusedKerSpec::Clear), Some(product), bias, slope, Some(store)];
        steps.iter_mut().zip(wanted.into_iter().flatten()).for_each(|(step, it)| *step = it);
        // SAFETY: this CPU runs the kernel, and the steps end with `Done`. Both operands have its
        // layout and alignment, `inputs` records and one more to read ahead into. `outputs`,
        // borrowed exclusively, holds the whole result.
        ensure!(unsafe { (kernel.run)(&steps) } == 0, "the kernel refused a step");
    }
    Ok(())
}
