//! Reads the dense stages out of an ONNX graph, and refuses any graph that is not exactly those.

use tract_onnx::Onnx;
use tract_onnx::pb::tensor_proto::DataType;
use tract_onnx::pb::{GraphProto, NodeProto, TensorProto};
use tract_onnx::prelude::Framework;

use super::rows::LANE;
use super::weights::{Layer, Norm, Weights};
use super::wire::Metadata;
use crate::net::ModelFault;

const HOPS: std::ops::RangeInclusive<usize> = 2..=16;
const LAYERS_A_STAGE: std::ops::RangeInclusive<usize> = 2..=8;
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

/// Decodes a file that [`super::wire::screen`] has passed.
pub fn read(mut bytes: &[u8], metadata: &Metadata) -> Result<Weights> {
    let hops = number(metadata, "neuroglue.hops")?;
    require!(HOPS.contains(&hops), "it has {hops} hops, outside {HOPS:?}");
    let literal_width = width(number(metadata, "neuroglue.literal_width")?)?;
    let clause_width = width(number(metadata, "neuroglue.clause_width")?)?;
    let features = text(metadata, "neuroglue.features")?;
    require!(features == "none", "it asks for input features {features:?}, which this build lacks");

    let model = Onnx::default()
        .proto_model_for_read(&mut bytes)
        .map_err(|_| ModelFault::Foreign("it is not valid ONNX"))?;
    let graph = model.graph.ok_or(ModelFault::Foreign("it holds no graph"))?;
    let mut reader = Reader::new(&graph)?;

    let initial = reader.producer("initial_literal", "Identity")?;
    let initial_literal = reader.floats(&initial.input[0], &[literal_width])?;
    let clause_layers = reader.stage("clause_sum", "clause", 2 * literal_width, clause_width)?;
    let (norm, update) = reader.norm("next_literal", "literal", literal_width)?;
    let literal_layers = reader.stage("literal_sum", update, clause_width, literal_width)?;
    let head_layers = reader.stage("variable", "logit", 2 * literal_width, 1)?;
    require!(reader.unread.is_empty(), "{:?} belongs to no stage", reader.unread[0].output[0]);
    Ok(Weights { hops, initial_literal, clause_layers, literal_layers, norm, head_layers })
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
}

impl<'a> Reader<'a> {
    fn new(graph: &'a GraphProto) -> Result<Self> {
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
        Ok(Self { unread: graph.node.iter().collect(), tensors, tensor_is_read })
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
        while layers.len() <= *LAYERS_A_STAGE.end() {
            let gemm = self.producer(value, "Gemm")?;
            require!(has_integer_attribute(gemm, 1), "{value:?} must have transB = 1");
            let matrix = self.matrix(&gemm.input[1], outputs)?;
            let bias = self.floats(&gemm.input[2], &[outputs])?;
            outputs = matrix.len() / outputs;
            layers.insert(0, Layer { matrix, bias, slope });
            if gemm.input[0] == input {
                break;
            }
            let activation = self.producer(&gemm.input[0], "LeakyRelu")?;
            (value, slope) = (&activation.input[0], Some(float_attribute(activation)?));
        }
        require!(
            LAYERS_A_STAGE.contains(&layers.len()),
            "the layers that compute {output:?} must number {LAYERS_A_STAGE:?}"
        );
        require!(outputs == from, "{input:?} is {outputs} wide, where the metadata implies {from}");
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
        let columns = width(last_dimension.and_then(|&size| size.try_into().ok()).unwrap_or(0))?;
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
