"""The report of the Python package's benchmark."""

from bench.bindings.__main__ import faults, report


def runs_of(task, *outcomes):
    names = ("cadical195", "glucose4", "neuroglue")
    return {(task, name, 1): it for name, it in zip(names, outcomes, strict=True)}


def test_each_file_is_compared_with_its_better_peer():
    runs = runs_of("a", (4, "7"), (40, None), (1, "7")) | runs_of("b", (9, "3"), (2, "3"), (2, "3"))
    runs |= runs_of("hard", *[(40, None)] * 3)
    assert "RC2 on 2 files, over the better peer on each: 0.50" in report(["a", "b"], 1, runs)
    assert not list(faults(runs))


def test_another_cost_is_a_fault():
    runs = runs_of("a", (4, "7"), (40, None), (1, "8"))
    assert list(faults(runs)) == ["a, seed 1: neuroglue gave 8, and another 7"]
