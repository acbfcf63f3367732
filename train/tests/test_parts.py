"""The parts that need no solver."""

import bz2
import gzip
import lzma
from pathlib import Path

import numpy as np
import pytest
import torch

from neuroglue_train import fit, storage
from neuroglue_train.dataset import Example
from neuroglue_train.dimacs import read_dimacs, to_dimacs
from neuroglue_train.errors import UserError
from neuroglue_train.formula import Formula
from neuroglue_train.graph import Graph
from neuroglue_train.metrics import occurrence_scores, spearman, top_auc
from neuroglue_train.network import PAPER_ARCHITECTURES
from neuroglue_train.propagation import Assignment
from neuroglue_train.samples import TARGETS, target_distribution

from .samples import UNUSUAL, clauses_of, ladder, mixed, untrained

CLEAN = b"c note\np cnf 4 2\n1 -2 0\n3 0\n"
SPELLINGS = [
    CLEAN.replace(b"\n", b"\r\n"),
    CLEAN.replace(b"\n", b"\r"),
    b"\xef\xbb\xbf" + CLEAN.upper(),
    CLEAN.decode().encode("utf-16"),
    CLEAN + b"%\n0\n",
    CLEAN + b"\x1a",
    b"c 100% \xe9\n\np\tcnf 4 2\n+1 c note\n-2 0 3",
    *(module.compress(CLEAN) for module in (gzip, bz2, lzma)),
]


@pytest.mark.parametrize("index", range(len(SPELLINGS)))
def test_dimacs_as_people_save_it(index: int, tmp_path: Path) -> None:
    (tmp_path / "f").write_bytes(SPELLINGS[index])
    assert to_dimacs(read_dimacs(tmp_path / "f")) == CLEAN.removeprefix(b"c note\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "file is empty"),
        (b"p wcnf 1 1\n5 1 0\n", "WCNF"),
        (b"p cnf 1 1\n1.5 0\n", "line 2: expected a literal"),
        (b"p cnf 2 1\n1 cat 2 0\n", "line 2: expected a literal"),
        (b"p cnf 1 1\n99999999999 0\n", "too large for a literal"),
        (b"p cnf 2000000000 1\n1 0\n", "go past"),
        (gzip.compress(CLEAN)[:-9], "ended before"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_dimacs_is_refused_by_name(content: bytes, cause: str, tmp_path: Path) -> None:
    (tmp_path / "bad.cnf").write_bytes(content)
    with pytest.raises(UserError, match=f"bad.cnf.*{cause}"):
        read_dimacs(tmp_path / "bad.cnf")


def test_propagation_simplifies_and_undoes_a_conflict() -> None:
    formula = Formula.of(7, [[1], [-1, 2], [-2, 3, 4], [2, 5], [-6, 7], [-6, -7]])
    assignment = Assignment(formula)
    assert not assignment.decide(6)
    rest, old_indices = assignment.remainder()
    assert clauses_of(rest) == [[1, 2], [-3, 4], [-3, -4]]
    assert old_indices.tolist() == [2, 3, 5, 6]
    assert assignment.decide(-3)
    assert assignment.is_free().tolist() == [False] * 4 + [True] * 3


@pytest.mark.parametrize("architecture", PAPER_ARCHITECTURES)
@pytest.mark.parametrize("case", UNUSUAL)
def test_folding_changes_neither_logits_nor_gradients(architecture: str, case: str) -> None:
    formula, network = UNUSUAL[case], untrained(architecture).double()
    weights, results = torch.randn(formula.variables).double() / formula.variables, []
    for build in (Graph.plain, Graph.folded):
        network.zero_grad()
        logits = network(build(formula, network.architecture.hops))
        (logits @ weights).backward()
        results.append([logits, *(it.grad for it in network.parameters() if it.grad is not None)])
    torch.testing.assert_close(results[0], results[1], atol=1e-7, rtol=1e-7)


def test_a_regular_circuit_folds_to_a_size_that_its_length_does_not_change() -> None:
    short, long = (Graph.folded(ladder(gates), 2).row_of_variable.max() for gates in (50, 5000))
    assert short == long < 20


def test_measures_on_cases_worked_by_hand() -> None:
    counts = np.arange(40.0)
    assert (top_auc(counts, counts), top_auc(-counts, counts), top_auc(0 * counts, counts)) == (
        1,
        0,
        0.5,
    )
    # One of the top two beats all 38 others, and the other beats 10 and ties with one.
    assert top_auc(np.append(counts[:-1], 10), counts) == pytest.approx((38 + 10.5) / 76)
    assert top_auc(counts, np.append(np.zeros(39), 5)) == 1
    assert spearman(np.array([1.0, 2, 3, 4]), np.array([10.0, 30, 20, 99])) == pytest.approx(0.8)
    scores = occurrence_scores(Formula.of(4, [[1, -2], [-1, 3, 2], [1, -3]]))
    assert scores.tolist() == [0.625, 0.375, 0.375, 0]


@pytest.mark.parametrize("target", TARGETS)
def test_a_target_is_a_distribution_in_the_order_of_the_counts(target: str) -> None:
    shares = target_distribution(np.array([0, 9, 4, 0], np.float32), target).tolist()
    assert sum(shares) == pytest.approx(1)
    assert shares[1] > shares[2] > shares[0] == shares[3]


def test_validation_never_parts_a_family_or_a_formula_from_its_snapshots() -> None:
    def examples(*names: str) -> list[Example]:
        counts = np.ones(120, np.float32)
        return [
            Example(it, it[0], mixed(0), None, *[counts] * 3, at) for it in names for at in (0, 10)
        ]

    def held_out(examples: list[Example], *patterns: str) -> list[str]:
        return [example.name for example in fit.split(examples, list(patterns))[1]]

    assert held_out(examples("a1", "a2", "a3", "b1", "b2")) == ["b1", "b1", "b2", "b2"]
    assert held_out(examples("a1", "a2", "a3")) == ["a1", "a1"]
    assert held_out(examples("a1", "a2", "b1"), "*2") == ["a2", "a2"]
    with pytest.raises(UserError, match="matches no family"):
        held_out(examples("a1", "b1"), "c")
    with pytest.raises(UserError, match="nothing to train on"):
        held_out(examples("a1"))


def test_stored_files_are_checked(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    path = tmp_path / "file"
    storage.save(path, "example", {"values": np.arange(6)[::2]}, {"note": 1})
    arrays, details = storage.load(path, "example")
    assert (arrays["values"].tolist(), details) == ([0, 2, 4], {"note": 1})
    with pytest.raises(UserError, match="not a NeuroGlue checkpoint"):
        storage.load(path, "checkpoint")
    monkeypatch.setattr(storage, "FORMAT_VERSION", "0")
    with pytest.raises(UserError, match="has format version 1"):
        storage.load(path, "example")
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(UserError, match="cannot read"):
        storage.load(path, "example")
