"""The `export` command: writes a model file, once the library is seen to agree with PyTorch."""

import tempfile
from pathlib import Path

import numpy as np

from .errors import UserError
from .formula import Formula, random_formula
from .metrics import spearman
from .model_file import serialize
from .network import Network
from .solver import Solver
from .storage import write_atomically

MIN_AGREEMENT = 0.99
# Logits that are this close are equal but for rounding.
_TIE = 1e-4


def built_in_probes() -> dict[str, Formula]:
    """Formulas of mixed lengths. With clauses of one length, the net ranks nothing."""
    random = np.random.default_rng(0)
    return {
        "a probe of short clauses": random_formula(500, random.integers(2, 4, 1500), seed=1),
        "a probe of long clauses": random_formula(500, 1 + random.geometric(0.2, 1500), seed=2),
    }


def export(
    network: Network, output: Path, solver: Solver, probes: dict[str, Formula], *, quantized: bool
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


def _agreement(network: Network, formula: Formula, solver: Solver, model: Path) -> float:
    expected, found = network.predict(formula), solver.predict(formula, model)
    if not np.isfinite(expected).all():
        return 0.0
    if formula.variables == 0 or max(np.ptp(expected), np.ptp(found)) < _TIE:
        return 1.0
    return spearman(np.round(expected / _TIE), np.round(found / _TIE))
