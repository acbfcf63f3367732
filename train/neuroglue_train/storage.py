"""Files that are written atomically, carry a format version and load without pickle."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy.typing as npt
import safetensors
import safetensors.numpy

from .errors import UserError
from .files import write_atomically

FORMAT_VERSION = "1"

Arrays = dict[str, npt.NDArray[Any]]


def save(path: Path, kind: str, arrays: Arrays, details: Mapping[str, Any]) -> None:
    """Writes a safetensors file that says what kind of thing it holds."""
    metadata = {"kind": kind, "format": FORMAT_VERSION, "details": json.dumps(details)}
    # safetensors writes an array's memory as it lies, whatever its strides.
    packed = {name: array.copy(order="C") for name, array in arrays.items()}
    write_atomically(path, safetensors.numpy.save(packed, metadata))


def load(path: Path, kind: str) -> tuple[Arrays, dict[str, Any]]:
    """Reads what `save` wrote, and refuses any other kind or version."""
    arrays, metadata = read_safetensors(path)
    if metadata.get("kind") != kind:
        raise UserError(f"{path} is not a NeuroGlue {kind}")
    if metadata.get("format") != FORMAT_VERSION:
        raise UserError(
            f"{path} has format version {metadata.get('format')}, "
            f"and this program reads version {FORMAT_VERSION}"
        )
    try:
        return arrays, dict(json.loads(metadata["details"]))
    except (KeyError, TypeError, ValueError) as error:
        raise UserError(f"{path} has damaged metadata") from error


def read_safetensors(path: Path) -> tuple[Arrays, dict[str, str]]:
    """Reads the tensors and metadata of any safetensors file."""
    try:
        with safetensors.safe_open(path, framework="numpy") as file:
            names = file.keys()
            return {name: file.get_tensor(name) for name in names}, file.metadata() or {}
    except (OSError, TypeError, safetensors.SafetensorError) as error:
        raise UserError(f"cannot read {path}: {error}") from error
