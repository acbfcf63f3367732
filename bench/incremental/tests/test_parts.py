"""Choosing limits and subsets, and the keys of libraries."""

from pathlib import Path

import pytest

from bench import BenchError
from bench.incremental.calibrate import choose_limit
from bench.incremental.libraries import Library
from bench.incremental.unrollings import last_query
from bench.incremental.workloads import Input, subset

LOG = """\
c depth 1 after 0.100 s
c lemmas 7 after 0.200 s
c depth 2 after 0.300 s
c lemmas 8 after 0.900 s
c lemmas 9 after 1.900 s
c depth 3 after 2.100 s
"""


def test_the_first_limit_that_uses_enough_of_the_budget_is_chosen() -> None:
    assert choose_limit(LOG, ["depth", "lemmas"], 1) == ("--depth=2", 0.3)
    assert choose_limit(LOG, ["depth", "lemmas"], 2) == ("--lemmas=9", 1.9)
    assert choose_limit(LOG, ["depth"], 2) == ("--depth=2", 0.3)
    assert choose_limit(LOG, ["depth"], 0.05) == ("", 0)


def test_an_unrolling_is_the_last_query_without_what_was_added_after_it() -> None:
    trace = "add 1 2 0\nassume 1\nsolve 20\nadd -1 0\nassume -3 2\nsolve 20\nadd 9 0\n"
    assert last_query(trace) == "p cnf 3 4\n1 2 0\n-1 0\n-3 0\n2 0\n"


def test_subsets_are_spread_evenly() -> None:
    items = [Input(name, Path(), "dev", "unknown") for name in "abcdefghi"]
    assert [item.name for item in subset(items, [], 3)] == ["b", "e", "h"]
    assert [item.name for item in subset(items, ["[a-b]", "i"], 5)] == ["a", "b", "i"]


def test_our_settings_leave_a_peers_key_alone(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    (tmp_path / "peer").write_bytes(b"code")
    (tmp_path / "ours").write_bytes(b"code NEUROGLUE_OPTIONS")
    peer, ours = (Library(f"a={tmp_path / name}") for name in ("peer", "ours"))
    monkeypatch.setenv("NEUROGLUE_OPTIONS", "seed=2")
    assert Library(f"b={peer.path}").key == peer.key
    assert Library(f"b={peer.path} X=1").key != peer.key
    assert Library(f"b={ours.path}").key != ours.key
    ours.path.write_bytes(b"rebuilt")
    with pytest.raises(BenchError, match="changed"):
        ours.check_unchanged()
