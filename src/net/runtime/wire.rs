//! Screens a file's protobuf framing before tract decodes it.
//!
//! A general ONNX decoder follows graphs nested in graphs, and turns two bytes into a structure of
//! hundreds. Only the fields that our format uses get through here, and only so many of them, so
//! that decoding needs little stack, memory and time, and no tensor can name another file.

use crate::net::ModelFault;

const FORMAT_VERSION: &str = "1";
const MAX_FIELDS: usize = 8192;
/// For everything but weights and messages: names, notes and shapes.
const MAX_TEXT_BYTES: usize = 4096;

const MAX_VARINT_BYTES: usize = 10;
const IR_VERSION_TAG: u8 = 0x08;
const METADATA_FIELD: usize = 14;

/// The key-value pairs of a model file.
pub struct Metadata<'a>(Vec<(&'a [u8], &'a [u8])>);

impl Metadata<'_> {
    /// The value of a key, if it is there and is text.
    pub fn get(&self, key: &str) -> Option<&str> {
        let (_, value) = self.0.iter().find(|(name, _)| *name == key.as_bytes())?;
        std::str::from_utf8(value).ok().filter(|text| text.len() <= MAX_TEXT_BYTES)
    }
}

/// Checks that `bytes` frame a model of our format version, and returns its metadata.
pub fn screen(bytes: &[u8]) -> Result<Metadata<'_>, ModelFault> {
    match bytes.first() {
        None => return Err(ModelFault::Foreign("the file is empty")),
        Some(&IR_VERSION_TAG) => {}
        Some(_) => return Err(NOT_ONNX),
    }
    // The version comes first: a later format may well use fields that this one refuses.
    let metadata = read_metadata(bytes)?;
    let version = metadata.get("neuroglue.format").ok_or(ModelFault::Foreign(
        "it has no `neuroglue.format` metadata, so it is another kind of network, or cut short",
    ))?;
    if version != FORMAT_VERSION {
        let found = version.escape_debug().to_string();
        return Err(ModelFault::Version { found, supported: FORMAT_VERSION });
    }
    check_message(bytes, Message::Model, &mut 0)?;
    Ok(metadata)
}

const NOT_ONNX: ModelFault = ModelFault::Foreign("it is not an ONNX file");

fn read_metadata(mut model: &[u8]) -> Result<Metadata<'_>, ModelFault> {
    let mut pairs = Vec::new();
    let mut fields = 0;
    while let Some((number, mut entry)) = next_field(&mut model, &mut fields)? {
        if number != METADATA_FIELD {
            continue;
        }
        let mut pair: (&[u8], &[u8]) = (&[], &[]);
        while let Some((number, text)) = next_field(&mut entry, &mut fields)? {
            *(if number == 1 { &mut pair.0 } else { &mut pair.1 }) = text;
        }
        pairs.try_reserve(1).map_err(|_| ModelFault::NoHeadroom)?;
        pairs.push(pair);
    }
    Ok(Metadata(pairs))
}

/// The messages of onnx.proto that a model file may hold. None can contain itself.
#[derive(Clone, Copy, Debug)]
enum Message {
    Model,
    Graph,
    Node,
    Attribute,
    Tensor,
    ValueInfo,
    Type,
    TensorType,
    Shape,
    /// An operator set, a metadata entry or a dimension: two plain fields each.
    Pair,
}

enum Field {
    Plain,
    Weights,
    Nested(Message),
}

impl Message {
    fn field(self, number: usize) -> Option<Field> {
        use {Field::*, Message::*};
        Some(match (self, number) {
            (Model, 7) => Nested(Graph),
            (Model, 8 | METADATA_FIELD) | (Shape, 1) => Nested(Pair),
            (Graph, 1) => Nested(Node),
            (Graph, 5) => Nested(Tensor),
            (Graph, 11..=13) => Nested(ValueInfo),
            (Node, 5) => Nested(Attribute),
            (ValueInfo, 2) => Nested(Type),
            (Type, 1) => Nested(TensorType),
            (TensorType, 2) => Nested(Shape),
            (Tensor, 9) => Weights,
            (Model, 1..=6)
            | (Graph, 2 | 10)
            | (Node, 1..=4 | 6 | 7)
            | (Attribute, 1..=3 | 13 | 20)
            | (Tensor, 1 | 2 | 8 | 12)
            | (ValueInfo, 1 | 3)
            | (TensorType, 1)
            | (Pair, 1 | 2) => Plain,
            _ => return None,
        })
    }
}

fn check_message(mut bytes: &[u8], message: Message, fields: &mut usize) -> Result<(), ModelFault> {
    while let Some((number, payload)) = next_field(&mut bytes, fields)? {
        match message.field(number) {
            Some(Field::Nested(inner)) => check_message(payload, inner, fields)?,
            Some(Field::Plain) if payload.len() > MAX_TEXT_BYTES => {
                let limit = format!("a name or note holds at most {MAX_TEXT_BYTES} bytes");
                return Err(ModelFault::TooLarge(limit));
            }
            Some(Field::Plain | Field::Weights) => {}
            None => {
                let cause = format!("field {number} of an ONNX {message:?} is not allowed");
                return Err(ModelFault::Mismatch(cause));
            }
        }
    }
    Ok(())
}

/// Takes one field off the front of `bytes`: its number, and its payload unless it is a varint.
fn next_field<'a>(
    bytes: &mut &'a [u8],
    fields: &mut usize,
) -> Result<Option<(usize, &'a [u8])>, ModelFault> {
    if bytes.is_empty() {
        return Ok(None);
    }
    *fields += 1;
    if *fields > MAX_FIELDS {
        return Err(ModelFault::TooLarge(format!("a model holds at most {MAX_FIELDS} fields")));
    }
    let tag = varint(bytes)?;
    let length = match tag & 7 {
        0 => varint(bytes).map(|_| 0)?,
        1 => 8,
        2 => varint(bytes)?,
        5 => 4,
        _ => return Err(NOT_ONNX),
    };
    let payload = bytes.split_off(..length).ok_or(ModelFault::Cut)?;
    Ok(Some((tag >> 3, payload)))
}

/// Read by tract's own decoder, so that both see the same frames.
fn varint(bytes: &mut &[u8]) -> Result<usize, ModelFault> {
    let fault = if bytes.len() < MAX_VARINT_BYTES { ModelFault::Cut } else { NOT_ONNX };
    prost::decode_length_delimiter(bytes).map_err(|_| fault)
}
