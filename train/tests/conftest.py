import pytest
import torch

from neuroglue_train.solver import Solver

torch.set_num_threads(1)


@pytest.fixture(scope="session")
def solver() -> Solver:
    return Solver.find()
