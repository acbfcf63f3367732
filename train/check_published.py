"""Checks that the library reproduces the logits of the paper's author, from his weights.

FOLDER holds satcomp.safetensors and sha1.safetensors, and in golden/ each formula NAME.cnf with its
logits, one a line, in NAME.satcomp.logits and NAME.sha1.logits.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

from neuroglue_train import cli
from neuroglue_train.dimacs import read_dimacs
from neuroglue_train.errors import UserError
from neuroglue_train.metrics import spearman
from neuroglue_train.reader import Reader
from neuroglue_train.solver import Solver

TOLERANCES = {"satcomp": 1e-4, "sha1": 1e-2}


def check(folder: Path, solver: Solver, scratch: Path) -> bool:
    formulas = sorted((folder / "golden").glob("*.cnf"))
    if not formulas:
        raise UserError(f"{folder / 'golden'} holds no formula")
    passed = True
    for net, tolerance in TOLERANCES.items():
        exact, rounded = scratch / f"{net}-f32.onnx", scratch / f"{net}-int8.onnx"
        command = ["import", str(folder / f"{net}.safetensors"), "--output"]
        if cli.main([*command, str(exact), "--float"]) or cli.main([*command, str(rounded)]):
            return False
        for path in formulas:
            formula = read_dimacs(path, Reader.find(solver.command))
            golden = np.loadtxt(path.with_suffix(f".{net}.logits"))
            gap = np.abs(solver.predict(formula, exact) - golden).max()
            agreement = spearman(solver.predict(formula, rounded), golden)
            is_near = bool(gap <= tolerance)
            passed &= is_near
            print(
                f"{'ok' if is_near else 'FAILED':7}{net:8}{path.stem:11} largest gap {gap:.1e} "
                f"(at most {tolerance:.0e}); in int8, rank correlation {agreement:.4f}"
            )
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--solver", help="its command (default: $NEUROGLUE_SOLVER, or neuroglue)")
    options = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            return 0 if check(options.folder, Solver.find(options.solver), Path(scratch)) else 1
    except (UserError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    sys.exit(main())
