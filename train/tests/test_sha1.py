"""The SHA-1 formulas, judged by hashlib and by evaluating their clauses."""

import hashlib
import itertools
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import pytest

from neuroglue_train.cli import main
from neuroglue_train.dimacs import read_dimacs
from neuroglue_train.formula import Formula
from neuroglue_train.reinforcement import sha1
from neuroglue_train.reinforcement.gates import FALSE, TRUE, Circuit


def clauses_of(formula: Formula) -> list[list[int]]:
    parts = np.split(formula.literals, np.cumsum(formula.lengths))[:-1]
    return [part.tolist() for part in parts]


def falsified_by(formula: Formula, block: bytes, free_bits: int) -> list[list[int]]:
    """Propagates the block's bits through the gates in order, which must fix every variable."""
    bits = np.unpackbits(np.frombuffer(block, np.uint8))[:free_bits]
    true = {variable if bit else -variable for variable, bit in enumerate(bits, 1)}
    waiting: list[list[int]] = []
    falsified = []
    for clause in clauses_of(formula):
        # An adder's clauses give its outputs in no fixed order.
        pending, waiting = [clause, *waiting, clause, *waiting], []
        for it in filter(true.isdisjoint, pending):
            left = [literal for literal in it if -literal not in true]
            if len(left) == 1:
                true.add(left[0])
            elif it not in (group := waiting if left else falsified):
                group.append(it)
    assert len(true) == formula.variables and not any(map(true.isdisjoint, waiting))
    return falsified


def test_the_digest_of_80_rounds_is_sha1() -> None:
    for message in (b"", b"abc", bytes(range(200, 255))):
        assert sha1.digest(sha1.padded(message), 80) == hashlib.sha1(message).digest()


@pytest.mark.parametrize("free_bits", [77, 512])
def test_the_clauses_of_80_rounds_compute_sha1(free_bits: int) -> None:
    block = sha1.padded(b"glue42")
    formula = sha1.preimage(block, free_bits, hashlib.sha1(b"glue42").digest(), 80)
    assert falsified_by(formula, block, free_bits) == []
    if free_bits < 512:
        # For another message, just those units fail in which the two digests differ.
        first, second = (int(hashlib.sha1(it).hexdigest(), 16) for it in (b"glue42", b"Glue43"))
        failed = falsified_by(formula, sha1.padded(b"Glue43"), free_bits)
        assert [len(clause) for clause in failed] == [1] * (first ^ second).bit_count()


Gate = Callable[[Circuit, Sequence[int]], list[int]]
GATES: dict[str, tuple[int, Gate, Callable[..., int]]] = {
    "parity": (3, lambda c, bits: [c.parity(*bits)], lambda x, y, z: x ^ y ^ z),
    "choice": (3, lambda c, bits: [c.choice(*bits)], lambda x, y, z: y if x else z),
    "majority": (3, lambda c, bits: [c.majority(*bits)], lambda x, y, z: (x + y + z) // 2),
    "add": (
        4,
        lambda c, bits: c.add([*bits[:2], FALSE], [*bits[2:], FALSE]),
        lambda a, b, x, y: a + x + 2 * (b + y),
    ),
}


@pytest.mark.parametrize("name", GATES)
def test_a_gate_has_one_model_for_each_input_whatever_is_constant(name: str) -> None:
    arity, gate, meaning = GATES[name]
    for constants in itertools.product([None, TRUE, FALSE], repeat=arity):
        circuit = Circuit()
        inputs = [constant or circuit.fresh() for constant in constants]
        outputs, formula = gate(circuit, inputs), circuit.formula()
        clauses, seen = clauses_of(formula), []
        for model in itertools.product(*[(v, -v) for v in range(1, formula.variables + 1)]):
            true = {*model, TRUE}
            if not any(map(true.isdisjoint, clauses)):
                seen.append(tuple(int(bit in true) for bit in inputs))
                value = sum(1 << place for place, bit in enumerate(outputs) if bit in true)
                assert value == meaning(*seen[-1])
        assert len(seen) == len(set(seen)) == 2 ** constants.count(None)


def test_generated_formulas_are_like_the_papers_and_hold_their_message(tmp_path: Path) -> None:
    assert main(["generate-sha1", "--count=2", f"--output={tmp_path}/two"]) == 0
    assert main(["generate-sha1", "--count=1", f"--output={tmp_path}/one"]) == 0
    (again,), (first, second) = (sorted((tmp_path / it).iterdir()) for it in ("one", "two"))
    assert again.read_bytes() == first.read_bytes() != second.read_bytes()
    for path in (first, second):
        formula, words = read_dimacs(path), path.read_text().split()
        message, free_bits = words[6].rstrip(","), int(words[8])
        assert 70 <= free_bits <= 90
        assert 3500 < formula.variables < 3900 and 14_500 < formula.clauses < 15_500
        assert falsified_by(formula, sha1.padded(message.encode()), free_bits) == []


def test_an_empty_range_of_free_bits_is_refused(
    tmp_path: Path, capsys: pytest.CaptureFixture[str]
) -> None:
    assert main(["generate-sha1", "--free-bits", "9", "8", f"--output={tmp_path}"]) == 1
    assert "the least is above the most" in capsys.readouterr().err
