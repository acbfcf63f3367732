"""The `export` command: writes a model file, once the library is seen to agree with PyTorch."""

import tempfile
from pathlib import Path

import numpy as np

from .architectures import AnyNetwork, graph_for, predict
from .errors import UserError
from .files import write_atomically
from .formula import Floats, Formula, random_formula
from .metrics import spearman
from .model_file import serialize
from .snapshots import Snapshot
from .solver import Effort, Solver

MIN_AGREEMENT = 0.99
# Logits that are this close are equal but for rounding.
_TIE = 1e-4
# Late enough for both modes of the search to have left their state.
_PROBING = Effort(conflicts=2100, seconds=600, seed=0, snapshots=[2000])


def built_in_probes() -> dict[str, Formula]:
    """Formulas of mixed lengths. With clauses of one length, the paper's net ranks nothing."""
    random = np.random.default_rng(0)
    return {
        "a probe of short clauses": random_formula(500, random.integers(2, 4, 1500), seed=1),
        "a probe of long clauses": random_formula(500, 1 + random.geometric(0.2, 1500), seed=2),
        "a probe that needs a search": random_formula(
            300, [2] * 30 + [3] * 1180 + [4] * 60, seed=3
        ),
    }


def export(
    network: AnyNetwork,
    output: Path,
    solver: Solver,
    probes: dict[str, Formula],
    *,
    quantized: bool,
) -> float:
    """Returns the lowest rank correlation on a probe. On refusal, `output` is left as it was."""
    content = serialize(network, quantized=quantized)
    with tempfile.TemporaryDirectory() as folder:
        candidate = Path(folder, output.name)
        candidate.write_bytes(content)
        agreements = {
            name: _agreement(network, formula, solver, candidate)
            for name, formula in probes.items()
        }
    name, lowest = min(agreements.items(), key=lambda entry: entry[1])
    if lowest < MIN_AGREEMENT:
        hint = "; --float skips the quantization" if quantized else ""
        raise UserError(
            f"not exported: on {name}, the library's ranking has a correlation of {lowest:.4f} "
            f"with the checkpoint's, below {MIN_AGREEMENT}{hint}"
        )
    write_atomically(output, content)
    return lowest


def _agreement(network: AnyNetwork, formula: Formula, solver: Solver, model: Path) -> float:
    """The lowest over both outputs, on the formula as given and during a search."""
    with solver.working_on(formula) as job:
        snapshots = [job.as_given(model), *job.search(_PROBING, model).snapshots]
    return min(_agreement_on(snapshot, network) for snapshot in snapshots)


def _agreement_on(snapshot: Snapshot, network: AnyNetwork) -> float:
    if snapshot.formula.variables == 0:
        return 1.0
    shape = network.architecture
    expected = predict(network, graph_for(shape, snapshot.formula, snapshot.features, folded=False))
    if len(snapshot.outputs) != len(expected):
        return 0.0
    return min(map(_correlation, expected, snapshot.outputs))


def _correlation(expected: Floats, found: Floats) -> float:
    if not np.isfinite(expected).all():
        return 0.0
    if max(np.ptp(expected), np.ptp(found)) < _TIE:
        return 1.0
    return spearman(np.round(expected / _TIE), np.round(found / _TIE))
