import os
import signal
import socket
from pathlib import Path

import psutil
import pytest

from neuroglue_train.cluster import Cluster
from neuroglue_train.errors import UserError


def test_one_worker_runs_in_this_process():
    def halve(number):
        if number % 2:
            raise UserError("odd")
        return number // 2, os.getpid()

    with Cluster(workers=1) as cluster:
        results = dict(cluster.map(halve, [4, 5]))
    assert results[4] == (2, os.getpid())
    assert str(results[5]) == "odd"


def test_a_bad_address_is_refused_at_once():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(UserError, match="cannot join"):
            Cluster(f"127.0.0.1:{deaf.getsockname()[1]}").share(1)
    with pytest.raises(UserError, match="HOST:PORT"):
        Cluster("auto").share(1)


def test_a_local_ray_stays_on_loopback_and_survives_a_killed_worker(tmp_path):
    def task(number):
        mark = tmp_path / "killed"
        if number == 2 and not mark.exists():
            mark.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        if number == 3:
            raise UserError("bad formula")
        with file.here() as path:
            return number + offset.get(), path.name

    with Cluster(workers=2) as cluster:
        offset, file = cluster.share(10), cluster.share_file(Path(__file__))
        results = dict(cluster.map(task, range(5)))
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        alive = [it for it in processes if it.is_running() and it.status() != "zombie"]
        hosts = {it.laddr.ip for process in alive for it in process.net_connections()}
        commands = " ".join(word for process in alive for word in process.cmdline())
    assert str(results.pop(3)) == "bad formula"
    assert results == {it: (it + 10, "test_cluster.py") for it in (0, 1, 2, 4)}
    assert (tmp_path / "killed").exists()
    assert {host.removeprefix("::ffff:") for host in hosts} == {"127.0.0.1"}
    assert "raylet" in commands
    assert "dashboard.py" not in commands
