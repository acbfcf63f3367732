"""Times the library's net beside the same net in PyTorch, on one core, and measures its memory.

python -m bench.inference [--solver COMMAND] [--edges N...]

Needs the training package: pip install ./train
"""

import argparse
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch

from bench import BenchError
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.formula import Formula, random_formula
from neuroglue_train.graph import Graph
from neuroglue_train.harness.meter import Meter
from neuroglue_train.model_file import serialize
from neuroglue_train.network import PAPER_ARCHITECTURES, Network
from neuroglue_train.solver import Solver

_TIMEOUT = 600
# PyTorch needs gigabytes beyond this.
_MOST_EDGES_IN_PYTORCH = 2_000_000


def circuit(edges: int) -> Formula:
    """AND gates, each over two of the thousand before it."""
    random = np.random.default_rng(0)
    gates = np.arange(2, edges // 7 + 2)
    a, b = (
        random.integers(np.maximum(gates - 1000, 1), gates) * random.choice([-1, 1], len(gates))
        for _ in range(2)
    )
    literals = np.stack([-gates, a, -gates, b, gates, -a, -b], axis=1).ravel().astype(np.int32)
    return Formula(len(gates) + 1, literals, np.tile(np.array([2, 2, 3], np.int32), len(gates)))


def scattered(edges: int) -> Formula:
    """Clauses of 2 to 5 literals, drawn uniformly, with 14 edges a variable."""
    return random_formula(edges // 14 + 1, np.resize([2, 3, 4, 5], edges * 2 // 7), seed=0)


def in_library(
    command: list[str], formula: Formula, folder: Path, repeats: int
) -> tuple[float, float]:
    """The median `refocus_seconds`, as CPU time, and the command's peak memory in bytes."""
    file, output, meter = folder / "formula.cnf", folder / "output", Meter()
    file.write_bytes(to_dimacs(formula))
    results = []
    for _ in range(repeats):
        start = time.monotonic()
        usage = meter.run([*command, str(file)], output, _TIMEOUT)
        share_of_a_core = min(1, usage.seconds / (time.monotonic() - start))
        seconds = re.search(r"^c refocus_seconds: (\S+)", output.read_text(), re.MULTILINE)
        if usage.exit_code != 0 or seconds is None:
            raise BenchError(f"the solver failed: {output.read_text()[-500:]}")
        results.append((float(seconds[1]) * share_of_a_core, usage.megabytes * 2**20))
    return sorted(results)[repeats // 2]


def in_pytorch(network: Network, formula: Formula) -> float:
    """The least CPU time of a forward pass, on sparse matrices that were built beforehand."""
    graph, times = Graph.plain(formula, network.architecture.hops), []
    for _ in range(3):
        start = time.process_time()
        network.predict(graph)
        times.append(time.process_time() - start)
    return min(times)


def report(options: argparse.Namespace, folder: Path) -> None:
    torch.set_num_threads(1)
    torch.manual_seed(0)
    network, model = Network(PAPER_ARCHITECTURES[options.architecture]), folder / "model.onnx"
    model.write_bytes(serialize(network, quantized=True))
    command = [str(Solver.find(options.solver).command), "--predict", "--stats", f"--model={model}"]
    _, fixed_bytes = in_library(command, circuit(70), folder, 1)
    print("| Formula | Edges | ns an edge | PyTorch | Times as fast | Bytes an edge |")
    print("|---|---|---|---|---|---|")
    makers: list[Callable[[int], Formula]] = [circuit, scattered]
    for make in makers:
        for edges in options.edges:
            formula = make(edges)
            seconds, peak = in_library(command, formula, folder, options.repeats)
            cells = [make.__name__, f"{edges:,}", f"{seconds / formula.edges * 1e9:.0f}", "", ""]
            if edges <= _MOST_EDGES_IN_PYTORCH:
                theirs = in_pytorch(network, formula)
                cells[3:] = f"{theirs / formula.edges * 1e9:.0f}", f"{theirs / seconds:.1f}"
            cells.append(f"{(peak - fixed_bytes) / formula.edges:.0f}")
            print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    add = parser.add_argument
    add("--solver", default="target/release/neuroglue")
    add("--architecture", choices=PAPER_ARCHITECTURES, default="supervised")
    add("--edges", type=int, nargs="+", default=[1_000_000, 10_000_000])
    add("--repeats", type=int, default=5)
    options = parser.parse_args()
    if min(options.edges) < 100 or options.repeats < 1:
        parser.error("it takes at least 100 edges and one repeat")
    try:
        with tempfile.TemporaryDirectory() as folder:
            report(options, Path(folder))
    except BenchError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
