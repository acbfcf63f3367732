"""Ray as it starts by itself on one machine. Run by name: each start takes many seconds."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil

from neuroglue_train.cluster import Cluster
from neuroglue_train.errors import UserError

from .test_reinforce import contents, formulas, train

__all__ = ["formulas"]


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
        hosts, commands = set(), ""
        for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
            # Ray ends idle workers at any time.
            with suppress(psutil.NoSuchProcess):
                hosts |= {it.laddr.ip for it in process.net_connections()}
                commands += " ".join(process.cmdline())
    assert str(results.pop(3)) == "bad formula"
    assert results == {it: (it + 10, Path(__file__).name) for it in (0, 1, 2, 4)}
    assert (tmp_path / "killed").exists()
    assert {host.removeprefix("::ffff:") for host in hosts} == {"127.0.0.1"}
    assert "raylet" in commands
    assert "dashboard.py" not in commands


def driver(work, **environment):
    script = "import time\nfrom neuroglue_train.cluster import Cluster\n"
    script += f"with Cluster(workers=2) as it:\n {work}"
    command = [sys.executable, "-u", "-c", script]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=os.environ | environment
    )


def test_a_killed_command_leaves_no_process():
    with driver("list(it.map(abs, range(4))); time.sleep(3); print(); time.sleep(99)") as command:
        command.stdout.readline()
        started = psutil.Process(command.pid).children(recursive=True)
        assert any("agent" in " ".join(it.cmdline()).lower() for it in started)
        command.kill()
    _, alive = psutil.wait_procs(started, timeout=10)
    assert [it for it in alive if it.status() != psutil.STATUS_ZOMBIE] == []


def test_a_task_that_keeps_running_out_of_memory_is_given_up():
    limits = {"RAY_memory_usage_threshold": "0.001", "RAY_task_oom_retry_delay_base_ms": "10"}
    with driver("print(dict(it.map(time.sleep, [60])))", **limits) as command:
        try:
            assert "kept running out of memory" in command.communicate(timeout=120)[0]
        finally:
            command.kill()


def test_workers_on_ray_train_the_same_network(formulas: Path, tmp_path: Path) -> None:
    settings = ["--episodes=2", "--stride=3"]
    assert train(formulas, tmp_path / "alone", 2, *settings) == 0
    assert train(formulas, tmp_path / "ray", 2, *settings, "--workers=2") == 0
    assert contents(tmp_path / "ray") == contents(tmp_path / "alone")
