"""A network's dense stages as the ONNX file that the library loads.

docs/models.md describes the format.
"""

from typing import Any

import numpy as np
import numpy.typing as npt
import onnx
from google.protobuf.message import DecodeError
from onnx import helper, numpy_helper

from .architectures import AnyNetwork
from .devices import array_of
from .features import CLAUSE_FEATURES, NAMES, VARIABLE_FEATURES
from .formula import Floats
from .network import LEAKY_SLOPE, RESIDUAL, Network
from .state_network import OUTPUTS, StateNetwork
from .storage import Arrays

FORMAT_VERSION = "1"
_OPERATOR_SET = 17
_IR_VERSION = 8


def quantize(matrix: Floats) -> tuple[npt.NDArray[np.int8], Floats]:
    """Rounds each row to int8, symmetrically, and returns the rows and the scale of each."""
    peaks = np.abs(matrix).max(axis=1)
    scales = np.where(peaks > 0, peaks / 127, 1).astype(np.float32)
    return np.rint(matrix / scales[:, None]).astype(np.int8), scales


def serialize(network: AnyNetwork, *, quantized: bool) -> bytes:
    """The bytes of the model file. They depend on the weights, and on what they were trained on."""
    graph = _GraphBuilder(network, quantized)
    if isinstance(network, StateNetwork):
        sizes = _add_state_stages(graph, network)
    else:
        sizes = _add_paper_stages(graph, network)
    model = helper.make_model(
        helper.make_graph(graph.nodes, "neuroglue", graph.inputs, graph.outputs, graph.tensors),
        producer_name="neuroglue-train",
        ir_version=_IR_VERSION,
        opset_imports=[helper.make_opsetid("", _OPERATOR_SET)],
    )
    metadata = {"format": FORMAT_VERSION, "hops": network.architecture.hops, **sizes}
    if network.trained_on:
        metadata["trained_on"] = " ".join(sorted(network.trained_on))
    helper.set_model_props(model, {f"neuroglue.{key}": str(it) for key, it in metadata.items()})
    onnx.checker.check_model(model, full_check=True)
    content: bytes = model.SerializeToString()
    return content


def _add_paper_stages(graph: "_GraphBuilder", network: Network) -> dict[str, object]:
    """Returns the metadata that is the architecture's."""
    shape = network.architecture
    literal, clause = shape.literal_width, shape.clause_width
    graph.node("Identity", [graph.parameter("l_init")], "initial_literal")
    graph.stage("c_update", shape.clause_layers, "clause_sum", "clause")
    graph.stage("l_update", shape.literal_layers, "literal_sum", "literal_update")
    graph.node("Mul", ["literal", graph.constant("residual", np.float32(RESIDUAL))], "kept")
    graph.node("Add", ["literal_update", "kept"], "unnormalized")
    norm = [graph.parameter("layer_norm.weight"), graph.parameter("layer_norm.bias")]
    epsilon = network.layer_norm.eps
    graph.node("LayerNormalization", ["unnormalized", *norm], "next_literal", epsilon=epsilon)
    graph.stage("v_policy", shape.head_layers, "variable", "logit")

    graph.inputs += [
        _value("clause_sum", "clauses", 2 * literal),
        _value("literal_sum", "literals", clause),
        _value("literal", "literals", literal),
        _value("variable", "variables", 2 * literal),
    ]
    graph.outputs += [
        _value("initial_literal", literal),
        _value("clause", "clauses", clause),
        _value("next_literal", "literals", literal),
        _value("logit", "variables", 1),
    ]
    return {"literal_width": literal, "clause_width": clause, "features": "none"}


def _add_state_stages(graph: "_GraphBuilder", network: StateNetwork) -> dict[str, object]:
    shape = network.architecture
    width, layers = shape.width, shape.hop_layers
    for hop in range(shape.hops):
        view, literals = f"view.{hop}", f"literals.{hop}"
        clause, message = f"clause.{hop}", f"message.{hop}"
        graph.stage(f"variable_stages.{hop}", layers, view, literals, ends_active=True)
        graph.stage(f"clause_stages.{hop}", layers, clause, message, ends_active=True)
        graph.inputs.append(_value(view, "variables", shape.view_width(hop)))
        graph.inputs.append(_value(clause, "clauses", width + len(CLAUSE_FEATURES)))
        graph.outputs += [
            _value(literals, "variables", 2 * width),
            _value(message, "clauses", width),
        ]
    graph.stage("head", shape.head_layers, "view", "head")
    graph.node("Mul", ["head", graph.parameter("gain")], "scaled")
    # In f32, so that tuning can move these weights by small steps.
    skip = ["features", graph.parameter("skip.weight"), graph.parameter("skip.bias")]
    graph.node("Add", ["scaled", graph.node("Gemm", skip, "skip", transB=1)], "outputs")
    graph.inputs.append(_value("view", "variables", shape.view_width(shape.hops)))
    graph.inputs.append(_value("features", "variables", len(VARIABLE_FEATURES)))
    graph.outputs.append(_value("outputs", "variables", len(OUTPUTS)))
    return {"literal_width": width, "clause_width": width, "features": NAMES}


def deserialize(content: bytes) -> tuple[Arrays, dict[str, str]]:
    """The weights and metadata of a file that `serialize` wrote. Raises `ValueError` otherwise."""
    try:
        model = onnx.load_model_from_string(content)
    except DecodeError as error:
        raise ValueError("it is not ONNX") from error
    metadata = {it.key.removeprefix("neuroglue."): it.value for it in model.metadata_props}
    if metadata.get("format") != FORMAT_VERSION:
        raise ValueError(f"its format version is {metadata.get('format')}, not {FORMAT_VERSION}")
    if any(it.data_location != onnx.TensorProto.DEFAULT for it in model.graph.initializer):
        raise ValueError("its weights lie in other files")
    weights = {it.name: numpy_helper.to_array(it) for it in model.graph.initializer}
    weights.pop("residual", None)
    for name in [it.removesuffix(".int8") for it in weights if it.endswith(".int8")]:
        if f"{name}.scale" in weights:
            weights[name] = weights.pop(f"{name}.int8") * weights.pop(f"{name}.scale")[..., None]
    return weights, metadata


def _value(name: str, *shape: str | int) -> onnx.ValueInfoProto:
    return helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, shape)


class _GraphBuilder:
    def __init__(self, network: AnyNetwork, quantized: bool) -> None:
        self.weights = {name: array_of(tensor) for name, tensor in network.state_dict().items()}
        self.quantized = quantized
        self.nodes: list[onnx.NodeProto] = []
        self.tensors: list[onnx.TensorProto] = []
        self.inputs: list[onnx.ValueInfoProto] = []
        self.outputs: list[onnx.ValueInfoProto] = []

    def node(self, operator: str, inputs: list[str], output: str, **attributes: Any) -> str:
        self.nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def constant(self, name: str, values: npt.ArrayLike) -> str:
        self.tensors.append(numpy_helper.from_array(np.asarray(values), name))
        return name

    def parameter(self, name: str) -> str:
        return self.constant(name, self.weights[name])

    def matrix(self, name: str) -> str:
        if not self.quantized:
            return self.parameter(name)
        rows, scales = quantize(self.weights[name])
        parts = [self.constant(f"{name}.int8", rows), self.constant(f"{name}.scale", scales)]
        return self.node("DequantizeLinear", parts, name, axis=0)

    def stage(
        self, name: str, layers: int, value: str, output: str, *, ends_active: bool = False
    ) -> None:
        for index in range(layers):
            layer, is_last = f"{name}.{index}", index == layers - 1
            is_active = ends_active or not is_last
            inputs = [value, self.matrix(f"{layer}.weight"), self.parameter(f"{layer}.bias")]
            value = self.node("Gemm", inputs, layer if is_active else output, transB=1)
            if is_active:
                result = output if is_last else f"{layer}.active"
                value = self.node("LeakyRelu", [value], result, alpha=LEAKY_SLOPE)
