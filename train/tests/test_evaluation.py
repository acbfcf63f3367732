"""`evaluate`: its figures against ones worked out by hand, and the command with real runs."""

import csv
from pathlib import Path

import numpy as np
import pytest

from neuroglue_train import cli
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.errors import UserError
from neuroglue_train.evaluation import estimates, tables
from neuroglue_train.evaluation.experiment import Experiment, Results
from neuroglue_train.evaluation.run import Run, measure
from neuroglue_train.evaluation.scores import Scores
from neuroglue_train.evaluation.verdict import verdict
from neuroglue_train.formula import random_formula
from neuroglue_train.harness import stores

from .samples import hard


def ran(answer, seconds, glr=0.5, refocuses=1):
    statistics = {"conflicts": 9, "decisions": 7 * seconds, "glr": glr, "refocuses": refocuses}
    return Run(answer, seconds, statistics, "host")


def scores_of(formulas):
    """Takes the runs of each variant for each formula. The timeout is 10."""
    seeds = range(len(formulas[0]["neural"]))
    results = Results(Experiment(Path("solver"), None, tuple(formulas[0]), seeds, 10, {}), {})
    for index, variants in enumerate(formulas):
        runs = {(name, seed): it[seed] for name, it in variants.items() for seed in seeds}
        results.runs[str(index)] = runs
    return Scores(results)


def test_figures_match_a_calculation_by_hand():
    late = ran("unknown", 10)
    scores = scores_of(
        [
            {"neural": [ran("sat", 2, glr=0.9), late], "off": [ran("sat", 4), ran("sat", 6)]},
            {"neural": [ran("unsat", 1, glr=0.1), ran("unsat", 3)], "off": [late, late]},
            {"neural": [late, late], "off": [late, late]},
        ]
    )
    table = {it.name: it.rows for it in tables.summaries(scores)}

    def par2(row):
        return [row[it].value for it in ("overall", "satisfiable", "unsatisfiable")]

    assert [par2(row) for row in table["par2-by-run"]] == [[11, 11, 2], [15, 5, 20]]
    assert [par2(row) for row in table["par2-paper"]] == [[8, 2, 2], [15, 5, 20]]
    assert par2(table["comparisons"][0]) == [11 / 15, 11 / 5, 2 / 20]
    assert table["comparisons"][0]["typical formula"].value == pytest.approx(0.22**0.5)
    assert table["pairs"][0]["higher GLR, %"].value == 50
    assert table["pairs"][0]["higher GLR, out of"] == 2
    plot = tables.cactus(scores, "decisions", scores.decisions_to_solve)
    points = [tuple(row.values()) for row in plot.rows]
    assert points == [("neural", 1, 14), ("neural", 2, 14), ("vanilla", 1, 35)]


def test_intervals_cover_the_truth_about_as_often_as_they_say():
    pairs = np.random.default_rng(0).lognormal(0, 0.5, (200, 2, 12))
    ratios = [estimates.ratio_of_means(*pair) for pair in pairs]
    assert 0.91 <= np.mean([it.low <= 1 <= it.high for it in ratios]) <= 0.99
    assert estimates.share(8, 2) == pytest.approx((0.8, 0.490, 0.943), abs=1e-3)


@pytest.mark.parametrize(
    ("headline", "formulas", "neural", "glue"),
    [
        ("The net helps", 12, ran("sat", 2), 5),
        ("not shown to beat glue", 12, ran("sat", 2), 2),
        ("slows the solver down", 12, ran("sat", 8), 5),
        ("do not show", 12, ran("sat", 4.9), 5),
        ("it takes 10 solved formulas on which the net ran, not 3", 3, ran("sat", 2), 5),
        ("never ran", 12, ran("sat", 2, refocuses=0), 5),
        ("wrong answer", 12, ran("unsat", 2), 5),
        ("wrong answer", 12, ran("wrong model", 2), 5),
    ],
)
def test_the_verdict_claims_only_what_the_runs_show(headline, formulas, neural, glue):
    runs = [
        {"neural": [neural], "off": [ran("sat", 4 + it % 3)], "glue": [ran("sat", glue)]}
        for it in range(formulas)
    ]
    assert headline in verdict(scores_of(runs))[0]


def test_formulas_that_end_before_the_net_runs_carry_no_verdict():
    runs = [
        {"neural": [ran("sat", 2, refocuses=int(it < 3))], "off": [ran("sat", 4 + it % 3)]}
        for it in range(30)
    ]
    said = verdict(scores_of(runs))
    assert said[0].endswith("not 3.") and "interval" not in " ".join(said)
    assert "does not say what it was trained on" in said[-1]


def test_a_run_that_times_out_keeps_its_statistics(solver, tmp_path):
    path = tmp_path / "hard.cnf"
    path.write_bytes(to_dimacs(random_formula(900, [3] * 4200, 0)))
    late = measure(solver.command, path, {"refocus": "off"}, 0.2)
    assert late.answer == "unknown" and late.seconds >= 0.2 and late.statistics["conflicts"] > 0
    assert measure(solver.command, path, {"conflicts": "5"}, 60).answer == "unknown"


def test_a_wrong_model_and_an_early_stop_are_noticed(tmp_path):
    path, fake = tmp_path / "a.cnf", tmp_path / "solver"
    path.write_text("p cnf 2 2\n1 0\n-2 0\n")
    fake.touch(0o700)
    for model, answer in {"1 -2": "sat", "1 2": "wrong model", "1 2 -2": "wrong model"}.items():
        fake.write_text(f"#!/bin/sh\necho v {model} 0; exit 10")
        assert measure(fake, path, {}, 60).answer == answer
    fake.write_text("#!/bin/sh\necho s UNKNOWN")
    with pytest.raises(UserError, match="stopped before"):
        measure(fake, path, {}, 60)


def test_evaluate_resumes_and_keeps_names_as_text(tmp_path, monkeypatch, capsys):
    folder, output = tmp_path / "=1+1", tmp_path / "out"
    folder.mkdir()
    for seed, name in enumerate(['<script>"a,b".cnf', "plain.cnf"]):
        (folder / name).write_bytes(to_dimacs(hard(seed)))
    (folder / "z-broken.cnf").write_text("p cnf 1 1\n<b> 0\n")
    command = ["evaluate", str(folder), "--output", str(output), "--workers=1", "--seeds=2"]
    command += ["--baselines=random", "--option=refocus_interval=20", "--option=inprocess=0"]

    def save_and_stop(path, content):
        monkeypatch.undo()
        stores.write_atomically(path, content)
        raise KeyboardInterrupt

    monkeypatch.setattr(stores, "write_atomically", save_and_stop)
    assert (cli.main(command), cli.main(command)) == (130, 0)
    said = capsys.readouterr()
    assert "17 runs to make, 1 already done" in said.out
    assert said.err.count("=1+1/z-broken.cnf: ") == 1

    page = (output / "report.html").read_text()
    assert "&lt;script&gt;" in page and "<script" not in page and "<b>" not in page
    assert page.count('src="data:image/svg') == page.count("src=") == 2
    with (output / "runs.csv").open(newline="") as file:
        runs = list(csv.DictReader(file))
    assert len(runs) == 12 and runs[0]["formula"] == '\'=1+1/<script>"a,b".cnf'
    assert {run["variant"] for run in runs if run["refocuses"] != "0"} == {"neural", "random"}

    assert cli.main([*command, "--option=nonsense=1"]) == 1
    assert "nonsense" in capsys.readouterr().err
