"""Model files, as the built library reads and runs them."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnx
import pytest
import safetensors.numpy
import torch
from onnx import helper
from onnx.reference import ReferenceEvaluator

from neuroglue_train import cli, export
from neuroglue_train.checkpoint import weights_of
from neuroglue_train.errors import UserError
from neuroglue_train.metrics import spearman
from neuroglue_train.model_file import quantize, serialize
from neuroglue_train.network import PAPER_ARCHITECTURES, RESIDUAL, Architecture, Network
from neuroglue_train.solver import Solver

from .samples import UNUSUAL, mixed, untrained


def saved(network: Network, folder: Path, *, quantized: bool) -> Path:
    path = folder / "model.onnx"
    path.write_bytes(serialize(network, quantized=quantized))
    return path


@pytest.mark.parametrize("architecture", PAPER_ARCHITECTURES)
@pytest.mark.parametrize("case", UNUSUAL)
def test_the_library_equals_pytorch(
    architecture: str, case: str, solver: Solver, tmp_path: Path
) -> None:
    network, formula = untrained(architecture), UNUSUAL[case]
    found = solver.predict(formula, saved(network, tmp_path, quantized=False))
    np.testing.assert_allclose(found, network.predict(formula), atol=1e-3)


@pytest.mark.parametrize("architecture", PAPER_ARCHITECTURES)
def test_int8_weights_are_read_exactly_and_keep_the_ranking(
    architecture: str, solver: Solver, tmp_path: Path
) -> None:
    network, formula = untrained(architecture), mixed(0)
    found = solver.predict(formula, saved(network, tmp_path, quantized=True))
    # Four hops of random weights magnify rounding far more than trained ones do.
    assert spearman(found, network.predict(formula)) > {"supervised": 0.99}.get(architecture, 0.95)
    for matrix in (it for it in network.state_dict().values() if it.dim() == 2):
        rows, scales = quantize(matrix.numpy())
        matrix.copy_(torch.tensor(rows * scales[:, None]))
    np.testing.assert_allclose(found, network.predict(formula), atol=2e-4)


def test_the_widest_and_deepest_model_loads(solver: Solver, tmp_path: Path) -> None:
    network, formula = Network(Architecture(128, 256, 16, 8, 8, 8)), mixed(0, variables=30)
    found = solver.predict(formula, saved(network, tmp_path, quantized=False))
    np.testing.assert_allclose(found, network.predict(formula), atol=1e-4)


def test_the_file_means_the_same_to_the_onnx_reference() -> None:
    network = untrained("supervised")
    widths = {"clause_sum": 32, "literal_sum": 64, "literal": 16, "variable": 32}
    given = {name: torch.randn(5, width) for name, width in widths.items()}
    with torch.no_grad():
        update = network.l_update(given["literal_sum"]) + RESIDUAL * given["literal"]
        expected = [
            network.l_init.detach(),
            network.c_update(given["clause_sum"]),
            network.layer_norm(update),
            network.v_policy(given["variable"]),
        ]
    evaluator = ReferenceEvaluator(serialize(network, quantized=False))
    found = evaluator.run(None, {name: it.numpy() for name, it in given.items()})
    for ours, theirs in zip(expected, found, strict=True):
        np.testing.assert_allclose(ours.numpy(), np.asarray(theirs), atol=1e-5)


def _node(model: onnx.ModelProto, output: str) -> onnx.NodeProto:
    node: onnx.NodeProto = next(it for it in model.graph.node if it.output[0] == output)
    return node


def _rewire(output: str, index: int, source: str) -> Callable[[onnx.ModelProto], None]:
    return lambda model: _node(model, output).input.__setitem__(index, source)


DAMAGE: dict[str, Callable[[onnx.ModelProto], object]] = {
    "no Gemm computes": _rewire("v_policy.0.active", 0, "logit"),
    "is used twice": _rewire("v_policy.0", 2, "v_policy.1.bias"),
    "must have transB": lambda model: _node(model, "clause").attribute.pop(),
    "belongs to no stage": lambda model: model.graph.node.append(
        helper.make_node("Identity", ["logit"], ["spare"])
    ),
    "field 13 of an ONNX Tensor": lambda model: model.graph.initializer[0].external_data.add(
        key="location", value="elsewhere"
    ),
    "field 6 of an ONNX Attribute": lambda model: _node(model, "kept").attribute.append(
        helper.make_attribute("body", helper.make_graph([], "inner", [], []))
    ),
    "must hold 64 bytes": lambda model: model.graph.initializer[0].ClearField("raw_data"),
    "at most 4096 bytes": lambda model: setattr(model, "doc_string", "x" * 5000),
}


@pytest.mark.parametrize("cause", DAMAGE)
def test_the_library_refuses_other_graphs(cause: str, solver: Solver, tmp_path: Path) -> None:
    model = onnx.load_from_string(serialize(untrained("supervised"), quantized=True))
    DAMAGE[cause](model)
    path = tmp_path / "damaged.onnx"
    path.write_bytes(model.SerializeToString())
    with pytest.raises(UserError, match=f"damaged.onnx.*{cause}"):
        solver.predict(mixed(0), path)


def test_export_refuses_a_net_that_rounding_ruins(solver: Solver, tmp_path: Path) -> None:
    network, output = untrained("supervised"), tmp_path / "model.onnx"
    # A huge weight on a feature that is always zero rounds all the others in its row away.
    weights = network.state_dict()
    weights["v_policy.1.weight"][0] = weights["v_policy.1.bias"][0] = 0
    weights["v_policy.2.weight"][0, 0] = 1e4
    output.write_text("earlier")
    with pytest.raises(UserError, match="not exported"):
        export.export(network, output, solver, export.built_in_probes(), quantized=True)
    assert output.read_text() == "earlier"
    assert export.export(network, output, solver, export.built_in_probes(), quantized=False) > 0.999


def test_import_is_strict(
    solver: Solver, tmp_path: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    network, source, output = untrained("reinforcement"), tmp_path / "w", tmp_path / "model.onnx"
    weights = weights_of(network)
    metadata = {"lit_dim": "32", "clause_dim": "64", "hops": "4"}
    command = ["import", str(source), "--output", str(output), "--float"]
    faults = {
        "layer_norm.bias": (
            {k: it for k, it in weights.items() if k != "layer_norm.bias"},
            metadata,
        ),
        "not finite": (weights | {"l_init": weights["l_init"] * np.nan}, metadata),
        "size mismatch": (weights, metadata | {"lit_dim": "16"}),
        "2 to 16 hops": (weights, metadata | {"hops": "1"}),
        "as metadata": (weights, {"hops": "4"}),
    }
    for cause, (arrays, notes) in faults.items():
        safetensors.numpy.save_file(arrays, source, notes)
        assert cli.main(command) == 1
        assert cause in capsys.readouterr().err
        assert not output.exists()
    safetensors.numpy.save_file(weights | {"v_value.0.bias": np.ones(3)}, source, metadata)
    assert cli.main(command) == 0
    np.testing.assert_allclose(
        solver.predict(mixed(0), output), network.predict(mixed(0)), atol=1e-3
    )
