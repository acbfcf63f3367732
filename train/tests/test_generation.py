"""Generated families, and unrollings of circuits."""

import subprocess
from itertools import islice
from random import Random

import pytest

from neuroglue_train import cli
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.errors import UserError
from neuroglue_train.generation import unrolling
from neuroglue_train.generation.commands import FAMILIES
from neuroglue_train.generation.unrolling import Aiger, steps_of

# Two latches pass a 1 along, and the gate over both is bad: first in step 2, counted from 0.
SHIFTER = b"aig 3 0 2 1 1\n1\n2\n6\n\x02\x02"


def answer(solver, content, *options):
    command = [solver.command, "-q", "-n", *options]
    return subprocess.run(command, input=content, capture_output=True, check=False)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_not_refuted_or_solved_against_its_design(family, solver):
    content = to_dimacs(FAMILIES[family](Random(0)))
    status = answer(solver, content, "--conflicts=1500").returncode
    is_planted = family.endswith("preimage") or family in ("program", "life", "latin-square")
    assert status in ((0, 20) if "miter" in family else (0, 10) if is_planted else (0, 10, 20))


def test_generate_follows_its_seed(tmp_path):
    def contents(folder, seed):
        flags = ["--families=colouring", "--count=2", f"--seed={seed}"]
        assert cli.main(["generate", f"--output={tmp_path / folder}", *flags]) == 0
        return {it.read_bytes() for it in (tmp_path / folder / "colouring").iterdir()}

    first = contents("a", 0)
    assert len(first) == 2 and first == contents("b", 0) and first.isdisjoint(contents("c", 1))


def test_an_unrolling_is_satisfiable_from_the_first_bad_step(solver, tmp_path):
    (tmp_path / "shifter.aig").write_bytes(SHIFTER)
    steps = unrolling.steps_within(unrolling.read_aiger(tmp_path / "shifter.aig"), 1000, 3)
    found = [answer(solver, to_dimacs(unrolling.as_formula(steps[:it]))) for it in (2, 3)]
    assert [it.returncode for it in found] == [20, 10]
    replayed = answer(solver, unrolling.as_trace(steps), "--replay", "-").stdout.split()
    assert replayed[1::2] == [b"UNSATISFIABLE", b"UNSATISFIABLE", b"SATISFIABLE"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not binary AIGER"),
        (SHIFTER.replace(b"aig", b"aag"), "not binary AIGER"),
        (SHIFTER[:-1], "cut short"),
        (SHIFTER.replace(b"\n6", b"\n9"), "no signal 9"),
        (SHIFTER.replace(b"aig 3", b"aig 4"), "do not fit"),
    ],
)
def test_a_bad_circuit_is_refused_by_name(content, cause, tmp_path):
    (tmp_path / "bad.aig").write_bytes(content)
    with pytest.raises(UserError, match=f"bad.aig.*{cause}"):
        unrolling.read_aiger(tmp_path / "bad.aig")


def test_an_unrolling_ties_a_latch_to_its_reset_function():
    # Two latches keep their values, and the second starts as the first's negation.
    circuit = Aiger(0, [(2, 2), (4, 3)], [(2, 4)], 6, [])
    first, second = islice(steps_of(circuit), 2)
    assert first[0][-2:] == [[3, 2], [-3, -2]]
    assert all(len(set(map(abs, clause)) - {2, 3}) == 1 for clause in second[0])
