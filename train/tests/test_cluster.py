import os
import socket
import subprocess
import sys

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


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has files with no name")
def test_a_kill_during_a_write_leaves_only_the_old_file(tmp_path):
    script = """
import os, pathlib, sys
from neuroglue_train.files import write_atomically
write_atomically(pathlib.Path(sys.argv[1]), b"old")
os.fsync = lambda _: os.kill(os.getpid(), 9)
write_atomically(pathlib.Path(sys.argv[1]), b"new")
"""
    killed = subprocess.run([sys.executable, "-c", script, tmp_path / "file"], check=False)
    assert killed.returncode == -9
    assert {it.name: it.read_bytes() for it in tmp_path.iterdir()} == {"file": b"old"}
