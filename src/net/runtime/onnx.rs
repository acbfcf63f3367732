//! Reads the dense stages out of an ONNX graph, and refuses any graph that is not exactly those.

use std::ops::RangeInclusive;

use tract_onnx::Onnx;
use tract_onnx::pb::tensor_proto::DataType;
use tract_onnx::pb::{GraphProto, NodeProto, TensorProto};
use tract_onnx::prelude::Framework;

use super::rows::LANE;
use super::state_weights::{Hop, OUTPUTS, StateWeights};
use super::weights::{Layer, Norm, Weights};
use super::wire::Metadata;
use crate::net::{CLAUSE_FEATURES, Features, ModelFault, VARIABLE_FEATURES};

const PAPER_HOPS: RangeInclusive<usize> = 2..=16;
const STATE_HOPS: RangeInclusive<usize> = 0..=4;
const MAX_LAYERS: usize = 8;
const MAX_WIDTH: usize = 256;

/// Each operator that a model may use, with its number of inputs and the attributes it may have.
const OPERATORS: [(&str, usize, &[&str]); 7] = [
    ("Add", 2, &[]),
    ("DequantizeLinear", 2, &["axis"]),
    ("Gemm", 3, &["transB"]),
    ("Identity", 1, &[]),
    ("LayerNormalization", 3, &["epsilon"]),
    ("LeakyRelu", 1, &["alpha"]),
    ("Mul", 2, &[]),
];

type Result<T> = std::result::Result<T, ModelFault>;

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(ModelFault::Mismatch(format!($($message)+)));
        }
    };
}

/// The weights of either kind of model.
pub enum Parameters {
    Paper(Weights),
    State(StateWeights),
}

/// Decodes a file that [`super::wire::screen`] has passed.
pub fn read(mut bytes: &[u8], metadata: &Metadata) -> Result<Parameters> {
    let features = text(metadata, "neuroglue.features")?;
    let is_state = features == Features::names();
    require!(
        is_state || features == "none",
        "it asks for input features {features:?}, which this build lacks"
    );
    let hops = number(metadata, "neuroglue.hops")?;
    let allowed = if is_state { STATE_HOPS } else { PAPER_HOPS };
    require!(allowed.contains(&hops), "it has {hops} hops, outside {allowed:?}");
    let literal_width = width(number(metadata, "neuroglue.literal_width")?)?;
    let clause_width = width(number(metadata, "neuroglue.clause_width")?)?;

    let model = Onnx::default()
        .proto_model_for_read(&mut bytes)
        .map_err(|_| ModelFault::Foreign("it is not valid ONNX"))?;
    let graph = model.graph.ok_or(ModelFault::Foreign("it holds no graph"))?;
    let mut reader = Reader::new(&graph, if is_state { 1 } else { 2 })?;
    let parameters = if is_state {
        require!(clause_width == literal_width, "its literal and clause widths must be equal");
        Parameters::State(state_weights(&mut reader, hops, literal_width)?)
    } else {
        Parameters::Paper(paper_weights(&mut reader, hops, literal_width, clause_width)?)
    };
    require!(reader.unread.is_empty(), "{:?} belongs to no stage", reader.unread[0].output[0]);
    Ok(parameters)
}

fn paper_weights(
    reader: &mut Reader,
    hops: usize,
    literal_width: usize,
    clause_width: usize,
) -> Result<Weights> {
    let initial = reader.producer("initial_literal", "Identity")?;
    let initial_literal = reader.floats(&initial.input[0], &[literal_width])?;
    let clause_layers = reader.stage("clause_sum", "clause", 2 * literal_width, clause_width)?;
    let (norm, update) = reader.norm("next_literal", "literal", literal_width)?;
    let literal_layers = reader.stage("literal_sum", update, clause_width, literal_width)?;
    let head_layers = reader.stage("variable", "logit", 2 * literal_width, 1)?;
    Ok(Weights { hops, initial_literal, clause_layers, literal_layers, norm, head_layers })
}

fn state_weights(reader: &mut Reader, hop_count: usize, width: usize) -> Result<StateWeights> {
    let features = VARIABLE_FEATURES.len();
    let view_before = |hop: usize| if hop == 0 { features } else { features + 2 * width };
    let mut hops = Vec::new();
    for hop in 0..hop_count {
        let mut stage = |input: &str, output: &str, from: usize, to: usize| {
            reader.active_stage(&format!("{input}.{hop}"), &format!("{output}.{hop}"), from, to)
        };
        hops.push(Hop {
            variable: stage("view", "literals", view_before(hop), 2 * width)?,
            clause: stage("clause", "message", width + CLAUSE_FEATURES.len(), width)?,
        });
    }
    let sum = reader.producer("outputs", "Add")?;
    let product = reader.producer(&sum.input[0], "Mul")?;
    let gain = reader.floats(&product.input[1], &[OUTPUTS])?;
    let head = reader.stage("view", &product.input[0], view_before(hop_count), OUTPUTS)?;
    let mut skip = reader.stage("features", &sum.input[1], features, OUTPUTS)?;
    require!(skip.len() == 1, "the skip from the features must be one layer");
    Ok(StateWeights { width, hops, head, gain, skip: skip.remove(0) })
}

fn text<'a>(metadata: &'a Metadata, key: &str) -> Result<&'a str> {
    metadata.get(key).ok_or_else(|| {
        ModelFault::Mismatch(format!("the metadata `{key}` is missing; the file may be cut short"))
    })
}

fn number(metadata: &Metadata, key: &str) -> Result<usize> {
    let text = text(metadata, key)?;
    text.parse().map_err(|_| ModelFault::Mismatch(format!("`{key}` is {text:?}, not a number")))
}

fn width(width: usize) -> Result<usize> {
    if width > MAX_WIDTH {
        return Err(ModelFault::TooLarge(format!("a width is {width}, and {MAX_WIDTH} at most")));
    }
    require!(width > 0 && width.is_multiple_of(LANE), "width {width} is no multiple of {LANE}");
    Ok(width)
}

fn float_attribute(node: &NodeProto) -> Result<f32> {
    require!(node.attribute.len() == 1, "{:?} must state its constant", node.output[0]);
    Ok(node.attribute[0].f)
}

fn has_integer_attribute(node: &NodeProto, value: i64) -> bool {
    matches!(&node.attribute[..], [attribute] if attribute.i == value)
}

/// Walks a graph from its outputs. Each node is read once, so that a cycle cannot hold it up.
struct Reader<'a> {
    unread: Vec<&'a NodeProto>,
    tensors: &'a [TensorProto],
    tensor_is_read: Vec<bool>,
    layers_a_stage: RangeInclusive<usize>,
}

impl<'a> Reader<'a> {
    fn new(graph: &'a GraphProto, least_layers: usize) -> Result<Self> {
        for node in &graph.node {
            let operator = &node.op_type;
            let known =
                OPERATORS.iter().find(|entry| entry.0 == operator && node.domain.is_empty());
            let Some((_, inputs, attributes)) = known else {
                return Err(ModelFault::Mismatch(format!("operator {operator:?} is not allowed")));
            };
            require!(
                node.input.len() == *inputs && node.output.len() == 1,
                "{operator} must have {inputs} inputs and one output"
            );
            for name in node.attribute.iter().map(|attribute| attribute.name.as_str()) {
                require!(attributes.contains(&name), "{operator} may not have {name:?}");
            }
        }
        let tensors = &graph.initializer[..];
        let tensor_is_read = vec![false; tensors.len()];
        let layers_a_stage = least_layers..=MAX_LAYERS;
        Ok(Self { unread: graph.node.iter().collect(), tensors, tensor_is_read, layers_a_stage })
    }

    fn take(&mut self, output: &str, operator: &str) -> Option<&'a NodeProto> {
        let is_wanted = |node: &&NodeProto| node.output[0] == output && node.op_type == operator;
        self.unread.iter().position(is_wanted).map(|index| self.unread.swap_remove(index))
    }

    fn producer(&mut self, output: &str, operator: &str) -> Result<&'a NodeProto> {
        self.take(output, operator)
            .ok_or_else(|| ModelFault::Mismatch(format!("no {operator} computes {output:?}")))
    }

    /// The layers that lead from the value `input` to the value `output`.
    fn stage(&mut self, input: &str, output: &str, from: usize, to: usize) -> Result<Vec<Layer>> {
        let mut layers = Vec::new();
        let (mut value, mut outputs, mut slope) = (output, to, None);
        while layers.len() <= MAX_LAYERS {
            let gemm = self.producer(value, "Gemm")?;
            require!(has_integer_attribute(gemm, 1), "{value:?} must have transB = 1");
            let matrix = self.matrix(&gemm.input[1], outputs)?;
            let bias = self.floats(&gemm.input[2], &[outputs])?;
            outputs = matrix.len() / outputs;
            layers.insert(0, Layer { matrix, bias, slope });
            if gemm.input[0] == input {
                break;
            }
            width(outputs)?;
            let activation = self.producer(&gemm.input[0], "LeakyRelu")?;
            (value, slope) = (&activation.input[0], Some(float_attribute(activation)?));
        }
        require!(
            self.layers_a_stage.contains(&layers.len()),
            "the layers that compute {output:?} must number {:?}",
            self.layers_a_stage
        );
        require!(outputs == from, "{input:?} is {outputs} wide, where the metadata implies {from}");
        Ok(layers)
    }

    /// A stage whose last layer ends in a LeakyReLU too.
    fn active_stage(
        &mut self,
        input: &str,
        output: &str,
        from: usize,
        to: usize,
    ) -> Result<Vec<Layer>> {
        let activation = self.producer(output, "LeakyRelu")?;
        let mut layers = self.stage(input, &activation.input[0], from, to)?;
        layers.last_mut().expect("a stage has layers").slope = Some(float_attribute(activation)?);
        Ok(layers)
    }

    /// Reads `output = LayerNormalization(update + residual * previous)`, and names `update`.
    fn norm(&mut self, output: &str, previous: &str, width: usize) -> Result<(Norm, &'a str)> {
        let norm = self.producer(output, "LayerNormalization")?;
        let sum = self.producer(&norm.input[0], "Add")?;
        let product = self.producer(&sum.input[1], "Mul")?;
        require!(product.input[0] == previous, "the residual must come from {previous:?}");
        let norm = Norm {
            residual: self.floats(&product.input[1], &[])?[0],
            epsilon: float_attribute(norm)?,
            gain: self.floats(&norm.input[1], &[width])?,
            bias: self.floats(&norm.input[2], &[width])?,
        };
        Ok((norm, &sum.input[0]))
    }

    /// A weight matrix, stored either as f32 or as int8 with one scale a row.
    fn matrix(&mut self, name: &str, rows: usize) -> Result<Vec<f32>> {
        let dequantize = self.take(name, "DequantizeLinear");
        let stored = dequantize.map_or(name, |node| &node.input[0]);
        let last_dimension = self.tensors[self.position(stored)?].dims.last();
        let columns = last_dimension.and_then(|&size| size.try_into().ok()).unwrap_or(0);
        require!((1..=MAX_WIDTH).contains(&columns), "{name:?} must have 1 to {MAX_WIDTH} columns");
        let Some(dequantize) = dequantize else {
            return self.floats(stored, &[rows, columns]);
        };
        require!(has_integer_attribute(dequantize, 0), "{name:?} must be scaled along axis 0");
        let scales = self.floats(&dequantize.input[1], &[rows])?;
        let bytes = self.raw(stored, DataType::Int8, &[rows, columns])?;
        let scaled = |(index, &byte): (usize, &u8)| f32::from(byte as i8) * scales[index / columns];
        Ok(bytes.iter().enumerate().map(scaled).collect())
    }

    fn floats(&mut self, name: &str, shape: &[usize]) -> Result<Vec<f32>> {
        let (words, _) = self.raw(name, DataType::Float, shape)?.as_chunks();
        Ok(words.iter().copied().map(f32::from_le_bytes).collect())
    }

    fn raw(&mut self, name: &str, kind: DataType, shape: &[usize]) -> Result<&'a [u8]> {
        let index = self.position(name)?;
        // A shared tensor would let a small file stand for a large model.
        let was_read = std::mem::replace(&mut self.tensor_is_read[index], true);
        require!(!was_read, "tensor {name:?} is used twice");
        let TensorProto { dims, data_type, raw_data, .. } = &self.tensors[index];
        require!(*data_type == kind as i32, "tensor {name:?} must be of type {kind:?}");
        require!(
            dims.iter().copied().eq(shape.iter().map(|&size| size as i64)),
            "tensor {name:?} has the shape {dims:?}, where {shape:?} is needed"
        );
        let item_bytes = if kind == DataType::Float { size_of::<f32>() } else { 1 };
        let bytes = item_bytes * shape.iter().product::<usize>();
        require!(raw_data.len() == bytes, "tensor {name:?} must hold {bytes} bytes");
        Ok(raw_data)
    }

    fn position(&self, name: &str) -> Result<usize> {
        let found = self.tensors.iter().position(|tensor| tensor.name == name);
        found.ok_or_else(|| ModelFault::Mismatch(format!("tensor {name:?} is missing")))
    }
}
