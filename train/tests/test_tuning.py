"""`tune`: its parts on a cost that is known, and the command on the solver."""

import json
import subprocess
from argparse import Namespace
from pathlib import Path

import numpy as np
import pytest

from neuroglue_train import cli
from neuroglue_train.checkpoint import network_in
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.evaluation.estimates import Estimate
from neuroglue_train.features import VARIABLE_FEATURES
from neuroglue_train.formula import random_formula
from neuroglue_train.tuning import choices, evolution, report
from neuroglue_train.tuning.command import _tuned_setting
from neuroglue_train.tuning.problems import Problem
from neuroglue_train.tuning.trials import Cost, Setting

from .samples import clauses_of, untrained

PROBLEMS = [Problem(Path(f"{number}.cnf"), 10**6, True) for number in range(12)]


class KnownCosts:
    """Stands in for the solver. The log of the ticks is a function of the setting, and noise."""

    def __init__(self, function):
        self.function, self.random = function, np.random.default_rng(0)

    def costs(self, trials, _title):
        logs = [self.function(it.setting) + self.random.normal(0, 0.1) for it in trials]
        return [Cost(int(1e6 * np.exp(it)), np.exp(it), "u") for it in logs]


def test_evolution_finds_the_weight_that_the_cost_asks_for(monkeypatch):
    place, start = VARIABLE_FEATURES.index("place"), untrained("state")
    moved = network_in(evolution.model_at(start, np.eye(13)[6]), "model").skip.weight
    assert np.flatnonzero((moved - start.skip.weight).detach().numpy()).tolist() == [place]

    monkeypatch.setattr(evolution, "model_at", lambda _, point: point)
    runner = KnownCosts(lambda it: 0.2 * (it.model[6] + 2) ** 2 + 0.05 * np.sum(it.model**2))
    found = evolution.evolve(start, {}, PROBLEMS, 30, runner, np.random.default_rng(0))
    np.testing.assert_allclose(found, -1.6 * np.eye(13)[6], atol=0.35)


def test_only_changes_that_gain_are_kept_and_fixed_options_stay():
    gains = {"a": -0.3, "b": 0.1, "c": -0.3}
    runner = KnownCosts(lambda setting: sum(gains[name] for name in setting.options))
    changes, random = [{name: "1"} for name in gains], np.random.default_rng(0)
    chosen = choices.choose(Setting(), changes, PROBLEMS, 30, runner, random, {"c": "0"})
    assert chosen.options == {"a": "1"}


def test_a_change_that_cannot_gain_gets_few_runs():
    tried = []
    runner = KnownCosts(lambda it: tried.extend(it.options) or sum(map(float, it.options.values())))
    changes, random = [{"bad": "0.3"}, {"good": "-0.3"}], np.random.default_rng(0)
    assert (
        choices.choose(Setting(), changes, PROBLEMS, 40, runner, random, {}).options == changes[1]
    )
    assert (tried.count("bad"), tried.count("good")) == (8, 8 + 16 + 32 + 40)


@pytest.mark.parametrize(
    ("of_model", "of_option", "words"),
    [(0, 0, "No gain"), (0.3, 0, "No gain"), (-0.4, 0, "without the net."), (0.1, -0.6, "alone")],
)
def test_the_verdict_credits_what_caused_the_gain(of_model, of_option, words):
    def cost(setting):
        return of_model * bool(setting.model) + of_option * ("mode" in setting.options)

    found = report.compare(Setting({"mode": "x"}, b"x"), PROBLEMS, 3, 10**9, KnownCosts(cost))
    assert words in report.verdict(found, 12) and "No verdict" in report.verdict(found, 4)
    assert ("alone" in report.verdict(found, 12)) == bool(of_option)


def test_the_verdict_says_when_the_tuned_options_leave_the_net_out():
    runner = KnownCosts(lambda setting: -0.6 * ("mode" in setting.options))
    tuned = Setting({"mode": "x", "refocus": "off"}, b"x")
    said = report.verdict(report.compare(tuned, PROBLEMS, 3, 10**9, runner), 12)
    assert "leave the net out" in said and "may" not in said


@pytest.mark.parametrize(("of_net", "refocus"), [(-0.3, "neural"), (0.2, "off")])
def test_the_net_is_kept_only_if_it_adds_to_the_options(of_net, refocus):
    def cost(setting):
        options = setting.options
        return of_net * (options["refocus"] == "neural") - 0.3 * (options.get("phase") == "0")

    arguments = Namespace(seed=0, option=[("decay", "0.9")], runs=40, steps=0)
    tuned = _tuned_setting(untrained("state"), PROBLEMS, KnownCosts(cost), arguments).options
    assert (tuned["refocus"], tuned["phase"], tuned["decay"]) == (refocus, "0", "0.9")


def test_a_gain_in_ticks_that_time_does_not_confirm_is_none():
    comparison = report.Comparison(Estimate(0.8, 0.7, 0.9), Estimate(0.9, 0.8, 1.05))
    assert "No gain" in report.verdict({"the defaults without the net": comparison}, 12)


def test_tune_takes_formulas_and_traces_and_resumes(solver, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(evolution, "PAIRS_A_STEP", 2)
    folder, output = tmp_path / "formulas", tmp_path / "tuned"
    folder.mkdir()
    formulas = [random_formula(210, [3] * 960, seed) for seed in range(3)]
    for index, formula in enumerate(formulas[:2]):
        (folder / f"{index}.cnf").write_bytes(to_dimacs(formula))
    calls = [f"add {a} {b} {c} 0\n" for a, b, c in clauses_of(formulas[2])]
    (folder / "2.trace").write_text(f"neuroglue-trace 1\n{''.join(calls)}assume 1\nsolve\nsolve\n")
    (folder / "broken.cnf").write_text("p cnf 1 1\nword 0\n")
    (folder / "easy.cnf").write_text("p cnf 1 1\n1 0\n")
    command = ["tune", str(folder), f"--output={output}", "--workers=1", "--option=decay=0.9"]
    command += ["--steps=2", "--runs=1", "--seeds=1"]

    assert cli.main(command) == 0
    printed = capsys.readouterr()
    assert "skipped broken.cnf" in printed.err and "easy.cnf: it is too easy" in printed.err
    assert "Tuned on 2 problems, and judged on 1 others" in (output / "report.md").read_text()
    model, options = (output / "model.onnx").read_bytes(), (output / "options.txt").read_text()
    assert model != solver.embedded_model() and "decay=0.9" in options
    settings = {"NEUROGLUE_OPTIONS": options.strip(), "NEUROGLUE_MODEL": output / "model.onnx"}
    run = subprocess.run([solver.command, folder / "0.cnf"], env=settings, capture_output=True)
    assert (run.returncode, run.stderr) == (20, b"")

    ledger = output / "runs.jsonl"
    lines = ledger.read_text().splitlines()
    assert any(json.loads(line)["answers"] == "uu" for line in lines[1:])
    ledger.write_text("\n".join(lines[:9])[:-5])
    assert cli.main(command) == 0
    assert (output / "model.onnx").read_bytes() == model
    assert len(ledger.read_text().splitlines()) == len(lines) + 1

    assert cli.main([*command, "--option=kapa=1"]) == 1
    assert "did you mean" in capsys.readouterr().err
