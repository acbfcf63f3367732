"""The `state` architecture and its features, as the built library computes them."""

import numpy as np
import pytest
import torch

from neuroglue_train.architectures import graph_for, predict
from neuroglue_train.checkpoint import network_in
from neuroglue_train.features import VARIABLE_FEATURES
from neuroglue_train.formula import Formula
from neuroglue_train.model_file import serialize
from neuroglue_train.solver import Effort
from neuroglue_train.state_network import StateArchitecture, StateNetwork

from .samples import UNUSUAL, hard, untrained


def assert_agrees(network, snapshot):
    graph = graph_for(network.architecture, snapshot.formula, snapshot.features)
    np.testing.assert_allclose(snapshot.outputs, predict(network, graph), atol=1e-3)


def columns(snapshot):
    return dict(zip(VARIABLE_FEATURES, snapshot.features.variables.T, strict=True))


@pytest.mark.parametrize("case", [it for it in UNUSUAL if it != "no clause"])
def test_the_library_equals_pytorch_on_a_formula_as_given(case, solver, tmp_path):
    network, model = untrained("state"), tmp_path / "model.onnx"
    model.write_bytes(serialize(network, quantized=False))
    with solver.working_on(UNUSUAL[case]) as job:
        assert_agrees(network, job.as_given(model))


@pytest.mark.parametrize("shape", [(16, 0, 1, 16, 1), (16, 1, 1, 32, 3), (48, 3, 2, 64, 2)])
def test_the_library_equals_pytorch_during_a_search(shape, solver, tmp_path):
    torch.manual_seed(0)
    model = tmp_path / "model.onnx"
    model.write_bytes(serialize(StateNetwork(StateArchitecture(*shape)), quantized=True))
    with solver.working_on(hard(0)) as job:
        (snapshot,) = job.search(Effort(200, 60, 0, [100]), model).snapshots
    assert_agrees(network_in(model.read_bytes(), "model"), snapshot)
    assert np.ptp(snapshot.outputs[0]) > 0.01


def test_features_of_a_formula_worked_by_hand(solver):
    with solver.working_on(Formula.of(4, [[1, 2], [1, -3], [1, -2, 3, 4]])) as job:
        found = columns(job.as_given())
    np.testing.assert_allclose(found["balance"], [2, 1.2, -1.2, 2], rtol=1e-6)
    for name in ("occurrence", "binaries", "originals"):
        assert found[name][0] > found[name][1] == found[name][2] > found[name][3]
        assert found[name].mean() == pytest.approx(0, abs=1e-6)
    assert (np.diff(found["place"]) > 0).all()
    assert not any(found[it].any() for it in VARIABLE_FEATURES[VARIABLE_FEATURES.index("used") :])


def test_features_follow_the_search(solver):
    with solver.working_on(hard(0)) as job:
        (snapshot,) = job.search(Effort(200, 60, 0, [100])).snapshots
    found = columns(snapshot)
    assert (np.diff(found["glue_count"][np.argsort(snapshot.glue_counts)]) >= 0).all()
    assert all(np.ptp(found[it]) > 1 for it in ("learned", "glue_count", "recency", "saved_phase"))
    assert snapshot.features.clauses[:, 1].sum() > 30
