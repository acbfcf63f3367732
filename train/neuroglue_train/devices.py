"""Where tensors are kept while a network learns."""

import argparse
import copy
from typing import Any, TypeVar

import numpy.typing as npt
import torch
from torch import Tensor

from .errors import UserError

CPU = torch.device("cpu")

Item = TypeVar("Item")


class Movable:
    """An object whose attributes hold tensors, which `moved` takes along."""


def add_argument(parser: argparse.ArgumentParser) -> None:
    summary = "where to learn; auto takes a GPU if there is one (default: %(default)s)"
    parser.add_argument("--device", choices=("auto", "cpu", "cuda"), default="auto", help=summary)


def choose(name: str) -> torch.device:
    if name != "cpu" and torch.cuda.is_available():
        return torch.device("cuda")
    if name == "cuda":
        raise UserError("--device cuda: PyTorch finds no GPU that it can use")
    return CPU


def moved(value: Item, device: torch.device) -> Item:
    """The value with all its tensors on `device`. The original stays on the CPU."""
    result: Any = value
    if device == CPU:
        pass
    elif isinstance(value, Tensor):
        result = value.to(device)
    elif isinstance(value, list):
        result = [moved(item, device) for item in value]
    elif isinstance(value, Movable):
        result = copy.copy(value)
        vars(result).update({name: moved(item, device) for name, item in vars(result).items()})
    return result  # type: ignore[no-any-return]


def array_of(tensor: Tensor) -> npt.NDArray[Any]:
    return tensor.detach().cpu().numpy()
