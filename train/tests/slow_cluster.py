"""The commands on a head and a worker node, both on loopback. The worker is killed midway.

Run by name: it takes a few minutes.
"""

import csv
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import numpy as np
import psutil
import pytest

from neuroglue_train import cli
from neuroglue_train.checkpoint import Checkpoint, weights_of
from neuroglue_train.cluster import ray_on_loopback
from neuroglue_train.dataset import digest, load_dataset
from neuroglue_train.dimacs import to_dimacs

from .samples import hard
from .test_cubes import assert_refutes, stored_cubes, write_formula
from .test_reinforce import contents

PATIENCE_SECONDS = 600
NODE = {"num_cpus": 1, "resources": {"TPU": 0}, "include_dashboard": False}


@pytest.fixture(scope="module")
def head():
    ray_on_loopback()
    from ray.cluster_utils import Cluster

    cluster = Cluster(initialize_head=True, head_node_args=NODE)
    yield cluster
    cluster.shutdown()


@pytest.fixture
def formulas(tmp_path):
    folder = tmp_path / "formulas"
    folder.mkdir()
    for seed in range(6):
        (folder / f"{seed}.cnf").write_bytes(to_dimacs(hard(seed)))
    return folder


@pytest.fixture
def stalling_solver(solver, tmp_path):
    """Logs where it runs. On the worker node, its second run never ends."""
    script = tmp_path / "solver"
    script.write_text(f"""#!/bin/sh
        echo "$0 $*" >> {tmp_path}/calls
        if [ -n "$ON_WORKER" ] && ! mkdir {tmp_path}/first; then
            touch {tmp_path}/midway
            exec sleep {PATIENCE_SECONDS}
        fi
        exec {solver.command} "$@"
    """)
    script.chmod(0o700)
    return script


@contextmanager
def worker_node(head):
    """Adds a node, and at the end kills all its processes without warning."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ON_WORKER", "1")
        node = head.add_node(**NODE)
    raylet = psutil.Process(node.all_processes["raylet"][0].process.pid)
    try:
        yield raylet
    finally:
        for process in [raylet, *raylet.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        head.remove_node(node, allow_graceful=False)


def run_and_kill_the_worker(head, is_midway, *arguments, module="neuroglue_train", status=0):
    command = [sys.executable, "-m", module, *arguments, "--address", head.address]
    deadline = time.monotonic() + PATIENCE_SECONDS
    driver = None
    try:
        with worker_node(head) as raylet:
            driver = subprocess.Popen(command)
            while not is_midway(raylet):
                assert driver.poll() is None and time.monotonic() < deadline
                time.sleep(0.02)
            assert driver.poll() is None
        assert driver.wait(PATIENCE_SECONDS) == status
    finally:
        if driver:
            driver.kill()


def run_here(*arguments):
    assert cli.main([*map(str, arguments), "--workers=1"]) == 0


def until(mark):
    return lambda _: mark.exists()


def computing_after(checkpoint):
    def is_computing(raylet):
        with suppress(psutil.NoSuchProcess):
            titles = [word for it in raylet.children(recursive=True) for word in it.cmdline()]
            return checkpoint.exists() and any(it.startswith("ray::_attempt") for it in titles)

    return is_computing


def test_label(head, formulas, stalling_solver, tmp_path):
    there, here = tmp_path / "there", tmp_path / "here"
    label = ("label", formulas, "--conflicts=3000", "--snapshot=100", "--output")
    run_and_kill_the_worker(
        head, until(tmp_path / "midway"), *label, there, "--solver", stalling_solver
    )
    run_here(*label, here)
    assert digest(load_dataset(there)) == digest(load_dataset(here))


def test_evaluate(head, formulas, stalling_solver, tmp_path):
    command = ("evaluate", formulas, "--baselines=off", "--seeds=20", "--solver", stalling_solver)
    run_and_kill_the_worker(head, until(tmp_path / "midway"), *command, "--output", tmp_path)
    with (tmp_path / "runs.csv").open() as file:
        answers = [row["answer"] for row in csv.DictReader(file)]
    assert len(answers) == 240 and set(answers) <= {"sat", "unsat"}
    # Two calls try the settings and fetch the model. The others must do without our files.
    calls = (tmp_path / "calls").read_text().splitlines()[2:]
    assert len(calls) > 240 and not any(str(tmp_path) in call for call in calls)


def test_fit(head, formulas, tmp_path):
    data, there, here = (tmp_path / name for name in ("data", "there", "here"))
    run_here("label", formulas, "--output", data)
    # The head alone would finish a short run before the worker has imported PyTorch.
    fit = ("fit", data, "--recipe=paper", "--batch=4", "--epochs=300", "--threads=1", "--output")
    run_and_kill_the_worker(head, computing_after(there), *fit, there)
    run_here(*fit, here)
    np.testing.assert_equal(*(weights_of(Checkpoint.load(it).network) for it in (there, here)))


def test_reinforce(head, formulas, tmp_path):
    there, here = tmp_path / "there", tmp_path / "here"
    settings = ("--batches=25", "--rollouts=4", "--episodes=2", "--stride=5", "--threads=1")
    reinforce = ("reinforce", formulas, *settings, "--output")
    run_and_kill_the_worker(head, computing_after(there), *reinforce, there)
    run_here(*reinforce, here)
    assert contents(there) == contents(here)


def test_cubes(head, tmp_path):
    """First the driver is killed, and then, after it has resumed, the worker."""
    formula, folder = write_formula(tmp_path / "f.cnf", 240, 4.5), tmp_path / "cubes"
    arguments = (formula, tmp_path / "proof", "--output", folder, "--budget=100000")
    module = "neuroglue_train.cubes"
    with subprocess.Popen(
        [sys.executable, "-m", module, *arguments, "--address", head.address]
    ) as driver:
        while len(stored_cubes(folder)) < 5:
            assert driver.poll() is None
            time.sleep(0.005)
        driver.kill()
    before = stored_cubes(folder)

    def both_nodes_have_solved(_):
        return len({it["handle"] for it in stored_cubes(folder)[len(before) :]}) > 1

    run_and_kill_the_worker(head, both_nodes_have_solved, *arguments, module=module, status=20)
    cubes = stored_cubes(folder)
    assert cubes[: len(before)] == before and len({it["key"] for it in cubes}) == len(cubes)
    assert_refutes(formula, tmp_path / "proof")
