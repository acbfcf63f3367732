"""Batches, dropout and averaging."""

import numpy as np
import torch

from neuroglue_train.checkpoint import weights_of
from neuroglue_train.cluster import Cluster
from neuroglue_train.gradients import Task, gradient
from neuroglue_train.graph import Graph
from neuroglue_train.samples import Sample
from neuroglue_train.trainer import Recipe, Trainer

from .samples import mixed, untrained

HERE = Cluster(workers=1)


def sample(seed):
    target = torch.tensor(np.random.default_rng(seed).dirichlet([5] * 120), dtype=torch.float32)
    return Sample(str(seed), Graph.plain(mixed(seed), 2), target, torch.zeros(120))


def flat(network):
    return torch.nn.utils.parameters_to_vector(network.parameters()).detach()


def test_a_batch_descends_on_the_mean_loss():
    samples, expected = [sample(seed) for seed in range(3)], untrained("supervised")
    losses = [it.target @ -expected(it.graph).log_softmax(0) for it in samples]
    torch.stack(losses).mean().backward()
    torch.nn.utils.clip_grad_norm_(expected.parameters(), 1)
    torch.optim.SGD(expected.parameters(), lr=0.5).step()

    recipe = Recipe(optimizer="asgd", batch=3, learning_rate=0.5)
    trainer = Trainer(recipe, untrained("supervised"), {})
    trainer.train_epoch([HERE.share(it) for it in samples], HERE)
    assert (flat(expected) - flat(untrained("supervised"))).abs().max() > 5e-3
    torch.testing.assert_close(flat(trainer.network), flat(expected), rtol=1e-4, atol=1e-5)


def test_asgd_gives_the_mean_of_its_later_steps():
    recipe = Recipe(optimizer="asgd", epochs=8, learning_rate=0.1)
    trainer, visited = Trainer(recipe, untrained("supervised"), {}), []
    for _ in range(recipe.epochs):
        trainer.history.append(trainer.train_epoch([HERE.share(sample(0))], HERE))
        visited.append(flat(trainer.network))
    torch.testing.assert_close(flat(trainer.result()), torch.stack(visited[-3:]).mean(0))
    assert not torch.allclose(flat(trainer.result()), visited[-1])


def test_dropout_follows_its_seed():
    network = untrained("supervised")
    start = (0, HERE.share(sample(0)), network.architecture, weights_of(network))

    def loss(dropout, seed):
        return gradient(Task(*start, dropout, seed)).loss

    assert loss(0.15, 1) == loss(0.15, 1) != loss(0.15, 2)
    assert loss(0, 1) == loss(0, 2) != loss(0.15, 1)
