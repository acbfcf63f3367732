"""Episodes through the C library, the loss, and the commands that train and measure a policy."""

import itertools
from pathlib import Path

import numpy as np
import pytest
import torch

from neuroglue_train.checkpoint import Checkpoint, weights_of
from neuroglue_train.cli import main
from neuroglue_train.dimacs import to_dimacs
from neuroglue_train.errors import UserError
from neuroglue_train.formula import Formula, random_formula
from neuroglue_train.reinforcement.environment import (
    Environment,
    Library,
    find_library,
    open_library,
)
from neuroglue_train.reinforcement.learner import MAX_IMPORTANCE, Advantages, Learner, loss_of
from neuroglue_train.reinforcement.rollout import Query, Rollout, Rules, Run, log_chances, play
from neuroglue_train.solver import Solver

Capture = pytest.CaptureFixture[str]


@pytest.fixture(scope="module")
def library() -> Library:
    return open_library(find_library())


def contradiction(variables: list[int]) -> list[list[int]]:
    """Deciding all but one of the variables gives a conflict on that many levels."""
    return [list(clause) for clause in itertools.product(*[(v, -v) for v in variables])]


def two_ways(first: int = 1) -> Formula:
    """Two variables pay 1 at once. The others, in groups of three, pay 1/4 in pairs."""
    names = [(first + offset - 1) % 32 + 1 for offset in range(32)]
    groups = [names[:2], *(names[start : start + 3] for start in range(2, 32, 3))]
    return Formula.of(32, [clause for group in groups for clause in contradiction(group)])


@pytest.fixture
def formulas(tmp_path: Path) -> Path:
    folder = tmp_path / "formulas"
    folder.mkdir()
    for first in (1, 12):
        (folder / f"{first}.cnf").write_bytes(to_dimacs(two_ways(first)))
    return folder


def train(formulas: Path, output: Path, batches: int, *more: str) -> int:
    common = ["--recipe=paper", "--workers=1", "--rollouts=2", f"--batches={batches}"]
    return main(["reinforce", str(formulas), f"--output={output}", *common, *more])


def contents(path: Path) -> object:
    checkpoint = Checkpoint.load(path)
    arrays = weights_of(checkpoint.network) | checkpoint.trainer_arrays
    return {name: it.tobytes() for name, it in arrays.items()}, checkpoint.trainer_details


def test_the_environment_shows_what_is_left_and_pays(library: Library) -> None:
    with Environment(library, Formula.of(9, [[5], *contradiction([7, 8, 9])])) as environment:
        assert environment.first_observation().variables.tolist() == [7, 8, 9]
        assert environment.step(8) == -1 / 4
        assert np.abs(environment.assigned()).tolist() == [8]
        seen = environment.observe()
        assert seen.variables.tolist() == [7, 9]
        rows = sorted(seen.formula.literals.reshape(-1, 2).tolist())
        assert rows == sorted(contradiction([1, 2]))
        with pytest.raises(UserError, match="8 is not an unassigned variable"):
            environment.step(8)
        assert (environment.step(9), environment.is_running) == (1 / 4, False)


def test_a_decision_draws_from_the_variables_that_are_left() -> None:
    logits = torch.tensor([0.5, 3.0, -1.0, 2.0, 0.0])
    chances, entropies = log_chances(logits, np.array([1, 2, 0]), np.array([2, 0, 1, 0, 2]))
    for step, (left, action) in enumerate([([0, 1, 2, 3, 4], 1), ([0, 2, 4], 1), ([0, 4], 0)]):
        expected = torch.distributions.Categorical(logits=logits[left])
        assert float(chances[step]) == pytest.approx(float(expected.logits[action]), abs=1e-6)
        assert float(entropies[step]) == pytest.approx(float(expected.entropy()), abs=1e-6)


@pytest.mark.parametrize("stride", [1, 3, 1000])
def test_a_random_policy_is_recorded_as_uniform(library: Library, stride: int) -> None:
    formula = random_formula(30, [2] * 10 + [3] * 40, seed=1)
    rollout = play(library, formula, None, Rules(5, stride), [0])
    runs = [run for query in rollout.queries for run in query.runs]
    assert sum(len(run.actions) for run in runs) == sum(rollout.lengths) > 15
    assert [run.returns[0] for run in rollout.queries[0].runs] == pytest.approx(rollout.returns)
    variables = len(np.unique(np.abs(formula.literals)))
    for run in runs:
        steps = np.arange(len(run.actions))
        assert len(steps) <= stride and (run.assigned_by[run.actions] == steps).all()
        left = (run.assigned_by[None] >= steps[:, None]).sum(axis=1)
        assert np.exp(-run.log_chances) == pytest.approx(left)
        assert np.diff(run.returns) == pytest.approx(np.full(len(steps) - 1, 1 / variables))


def test_a_discount_reaches_the_learner_but_not_the_report(library: Library) -> None:
    formula = Formula.of(4, contradiction([1, 2, 3, 4]))
    rollout = play(library, formula, None, Rules(1, stride=2, discount=0.5), [0])
    returns = np.concatenate([query.runs[0].returns for query in rollout.queries])
    assert returns == pytest.approx([-1 / 4 - 1 / 8 + 1 / 36, -1 / 4 + 1 / 18, 1 / 9])
    assert rollout.returns == pytest.approx([-1 / 2 + 1 / 9])


def test_importance_weights_make_up_for_a_lagging_policy() -> None:
    """Summed over what an older policy draws, the gradient is that of the present mean return."""
    rewards, old = torch.tensor([1.0, 0.25, 0.0]), np.array([0.5, 0.3, 0.2])

    def gradient(logits: torch.Tensor, action: int) -> torch.Tensor:
        paid = np.array([float(rewards[action])])
        run = Run(np.array([action]), np.zeros(3, np.int32), np.log(old[[action]]), paid)
        query = Query(Formula.of(3, []), np.zeros(3, np.float32), 0.4, [run])
        loss = loss_of(query, logits, torch.tensor(0.4), Advantages(0, 1), entropy_weight=0)
        return torch.autograd.grad(-loss, logits)[0]

    logits = torch.tensor([0.0, 0.3, 0.1], requires_grad=True)
    expected = torch.autograd.grad(logits.softmax(0) @ rewards, logits)[0]
    found = sum(chance * gradient(logits, action).numpy() for action, chance in enumerate(old))
    assert found == pytest.approx(expected.numpy(), abs=1e-6)

    far = torch.tensor([0.0, 0.0, 2.0], requires_grad=True)
    capped = torch.autograd.grad(MAX_IMPORTANCE * -0.4 * far.log_softmax(0)[2], far)[0]
    assert gradient(far, 2).numpy() == pytest.approx(capped.numpy(), abs=1e-6)


def test_advantages_are_normalised_across_the_batch(library: Library) -> None:
    batch: list[Rollout] = [play(library, two_ways(), None, Rules(6, 2), [seed]) for seed in (0, 1)]
    returns = np.concatenate([r.returns for it in batch for q in it.queries for r in q.runs])
    normalised = Advantages.of(batch).normalised(torch.tensor(returns)).numpy()
    assert (normalised.mean(), normalised.std()) == pytest.approx((0, 1), abs=1e-6)


def test_a_policy_learns_is_measured_and_is_exported(
    formulas: Path, tmp_path: Path, solver: Solver, capsys: Capture
) -> None:
    output, unseen = tmp_path / "policy.safetensors", tmp_path / "unseen.cnf"
    settings = ["--architecture=supervised", "--learning-rate=0.003", "--episodes=8", "--stride=4"]
    assert train(formulas, output, 12, *settings, "--keep-every=12") == 0
    unseen.write_bytes(to_dimacs(two_ways(25)))
    kept = sorted(map(str, tmp_path.glob("policy-*")))
    capsys.readouterr()
    assert main(["curve", str(unseen), "--workers=1", "--episodes=30", "--checkpoints", *kept]) == 0
    rows = capsys.readouterr().out.splitlines()[1:]
    random, untrained, trained = (float(row.split()[3]) for row in rows)
    assert 0.2 < random < 0.55 and untrained < 0.65 and trained > 0.9

    model = tmp_path / "policy.onnx"
    assert main(["export", str(output), f"--output={model}", "--float"]) == 0
    assert set(np.argsort(-solver.predict(two_ways(25), model))[:2] + 1) == {25, 26}
    capsys.readouterr()
    assert main(["curve", str(unseen), "--workers=1", f"--checkpoints={model}"]) == 0
    assert float(capsys.readouterr().out.splitlines()[-1].split()[3]) > 0.7


def test_an_interrupted_run_ends_as_an_unbroken_one(
    formulas: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    whole, broken = tmp_path / "whole", tmp_path / "broken"
    settings = ["--episodes=1", "--stride=3"]
    assert train(formulas, whole, 3, *settings) == 0
    learn, calls = Learner.learn, itertools.count()

    def interrupted(learner: Learner, batch: list[Rollout]) -> None:
        learn(learner, batch)
        if next(calls) == 1:
            raise KeyboardInterrupt

    monkeypatch.setattr(Learner, "learn", interrupted)
    assert train(formulas, broken, 3, *settings) == 130
    assert contents(broken) != contents(whole)
    assert train(formulas, broken, 3, *settings) == 0
    assert contents(broken) == contents(whole)


def test_bad_formulas_are_named_and_other_settings_refused(
    formulas: Path, tmp_path: Path, capsys: Capture
) -> None:
    (formulas / "torn.cnf").write_text("p cnf 2 1\n1 x 0\n")
    (formulas / "decided.cnf").write_text("p cnf 2 2\n1 0\n-1 2 0\n")
    output = tmp_path / "policy"
    assert train(formulas, output, 1, "--stride=99") == 0
    said = capsys.readouterr().err
    assert "torn.cnf" in said and "decided.cnf: unit propagation leaves nothing" in said

    before = output.read_bytes()
    assert train(formulas / "1.cnf", output, 2, "--stride=98") == 1
    assert "differs in: formulas, stride" in capsys.readouterr().err
    assert train(formulas, output, 2, f"--library={formulas / '1.cnf'}") == 1
    assert "is no NeuroGlue library" in capsys.readouterr().err
    assert output.read_bytes() == before

    later = ["--stride=98", f"--start={output}", "--keep-every=1"]
    assert train(formulas, tmp_path / "later", 1, *later) == 0
    first, begun = Checkpoint.load(output), Checkpoint.load(tmp_path / "later-000000")
    assert torch.equal(first.network.l_init, begun.network.l_init)
    assert (first.trainer_arrays["v_value.0.bias"] == begun.trainer_arrays["v_value.0.bias"]).all()
