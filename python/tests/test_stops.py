"""Ending a solve from outside, and what other threads may do meanwhile."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from formulas import HARD, pigeons

from neuroglue import Propagator, Solver


def endless(**options):
    """It has a model if the last variable is assumed."""
    return Solver([[*clause, 1000] for clause in pigeons(14)], **HARD, **options)


def meanwhile(solver, action):
    """Runs `action` on another thread, once the solver is busy."""

    def wait_and_act():
        while not is_done.wait(0.002):
            try:
                solver.nof_clauses()
            except RuntimeError as error:
                assert "busy" in str(error)
                return action()

    is_done = threading.Event()
    threading.Thread(target=wait_and_act, daemon=True).start()
    return is_done


@pytest.mark.parametrize("timeout", [0, 0.05])
def test_a_timeout_gives_none(timeout):
    solver = endless()
    assert solver.solve([-1000], timeout=timeout) is None
    assert (solver.get_status(), solver.get_model(), solver.get_core()) == (None, None, None)
    assert solver.solve([1000], timeout=float("inf")) is True


@pytest.mark.parametrize("method", ["solve", "solve_limited"])
def test_an_interrupt_from_another_thread_holds_until_it_is_cleared(method):
    solver = endless()
    meanwhile(solver, solver.interrupt)
    assert getattr(solver, method)([-1000]) is None
    assert solver.solve_limited([1000], expect_interrupt=True) is None
    assert solver.propagate([1000]) == (True, [1000])
    solver.clear_interrupt()
    assert solver.solve([1000]) is True


@pytest.mark.parametrize("style", ["alone", "threads", "propagator", "passive"])
def test_ctrl_c_raises_and_leaves_the_solver_usable(style):
    solver = endless(threads=2 if style == "threads" else 1)
    if style in ("propagator", "passive"):
        solver.connect_propagator(Propagator() if style == "propagator" else Silent())
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    meanwhile(solver, lambda: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        solver.solve([-1000])
    signal.signal(signal.SIGINT, handler)
    assert solver.get_status() is None
    assert solver.solve([1000]) is True


class Silent:
    """It runs no Python during the search, so only the solver can give other threads a turn."""

    def check_model(self, model):
        return True


def test_a_busy_solver_is_not_freed():
    solver, errors = endless(), []

    def try_to_delete():
        try:
            solver.delete()
        except RuntimeError as error:
            errors.append(str(error))
        solver.interrupt()

    meanwhile(solver, try_to_delete)
    assert solver.solve([-1000]) is None
    assert errors == ["the solver is busy: a solve is under way"]


def test_a_program_may_end_during_a_solve_on_a_daemon_thread():
    program = """
import threading, time
from test_stops import endless
threading.Thread(target=endless().solve, args=([-1000],), daemon=True).start()
time.sleep(0.2)
"""
    ended = subprocess.run(
        [sys.executable, "-c", program], cwd=Path(__file__).parent, capture_output=True, timeout=60
    )
    assert (ended.returncode, ended.stderr) == (0, b"")
