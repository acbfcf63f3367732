"""What the harness does for `evaluate` and `tune`. The benchmarks' tests cover the rest."""

import math
import os
import threading
from dataclasses import dataclass

import pytest

from neuroglue_train.cluster import Cluster
from neuroglue_train.errors import UserError
from neuroglue_train.harness.meter import CancelledError, Meter
from neuroglue_train.harness.runs import make_runs
from neuroglue_train.harness.stores import Folder, Ledger

SPIN = "while :; do :; done"


@dataclass
class Run:
    ticks: int


def test_a_grace_lets_a_command_finish_printing_and_then_ends():
    polite = f"trap 'echo c ticks: 7; exit 0' TERM; {SPIN}"
    usage, output = Meter(memory=False, grace=9).solve(["sh", "-c", polite], 0.1)
    assert (usage.exit_code, usage.timed_out, output.statistics) == (0, True, {"ticks": 7})
    assert 0.1 < usage.seconds < 5 and math.isnan(usage.megabytes)
    usage, _ = Meter(memory=False, grace=0.8).solve(["sh", "-c", f"trap '' TERM; {SPIN}"], 0.1)
    assert usage.exit_code < 0 and usage.timed_out and usage.seconds > 0.8


@pytest.mark.parametrize("memory", [False, True])
def test_a_cancelled_command_is_gone(memory, tmp_path):
    meter, pipe = Meter(memory), tmp_path / "pipe"
    os.mkfifo(pipe)
    said = []
    threading.Thread(target=lambda: (said.append(pipe.read_text()), meter.cancel())).start()
    with pytest.raises(CancelledError):
        meter.solve(["sh", "-c", 'echo $$ >"$0"; exec sleep 60', str(pipe)], 60)
    with pytest.raises(ProcessLookupError):
        os.kill(int(said[0]), 0)


@pytest.mark.parametrize("kind", [Ledger, Folder])
def test_runs_are_stored_but_errors_are_not_and_a_later_format_is_refused(kind, tmp_path):
    def run(key):
        if key == "bad":
            raise UserError("no")
        return Run(len(key))

    path = tmp_path / "new" / "runs"
    made = make_runs(
        ["bad", "good"], lambda key: lambda: run(key), Cluster(workers=1), kind(path, Run), ""
    )
    assert [type(it) for _, it in made] == [UserError, Run]
    assert [kind(path, Run).get(key) for key in ("bad", "good")] == [None, Run(4)]
    file = path / "good.json" if path.is_dir() else path
    file.write_text(file.read_text().replace('"format": 1', '"format": 2'))
    with pytest.raises(UserError, match="format version 2"):
        kind(path, Run).get("good")
