"""Proof checking, with the `neuroglue` and `rate` that tests/run puts on PATH."""

import itertools
import re
from pathlib import Path

import pytest

from bench import command, proofs


@pytest.fixture
def arguments(tmp_path: Path) -> list[str]:
    """A data folder with the formula that seats seven pigeons in six holes, and a results file."""
    seats = [range(6 * pigeon + 1, 6 * pigeon + 7) for pigeon in range(7)]
    clauses = [" ".join(map(str, seat)) for seat in seats]
    for one, other in itertools.combinations(seats, 2):
        clauses += [f"-{a} -{b}" for a, b in zip(one, other, strict=True)]
    (tmp_path / "cnf").mkdir()
    (tmp_path / "cnf/holes.cnf").write_text(
        f"p cnf 42 {len(clauses)}\n" + "".join(f"{clause} 0\n" for clause in clauses)
    )
    (tmp_path / "cnf.tsv").write_text("file\tset\tfamily\tanswer\nholes.cnf\tdev\tf\tunsat\n")
    return [str(tmp_path), f"--results={tmp_path}/results.jsonl"]


@pytest.mark.parametrize("options", ["", "--no-binary --reduce_interval=1"])
def test_rate_accepts_our_proofs(
    arguments: list[str], capsys: pytest.CaptureFixture[str], options: str
) -> None:
    assert proofs.main([*arguments, "--solver", f"neuroglue {options}", "--seeds", "2"]) == 0
    report = capsys.readouterr().out
    assert re.search(r"\| drat +\| 2/2 +\| 0/0 +\| 2/2 ", report) and "lrat / plain" in report


def test_a_false_proof_is_a_fault(arguments: list[str], capsys: pytest.CaptureFixture[str]) -> None:
    assert command.main([*arguments, "liar=sh -c 'echo 0 >$0; exit 20' {drat}"]) == 1
    assert "PROOF NOT VERIFIED" in capsys.readouterr().err
