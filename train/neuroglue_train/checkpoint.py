"""Networks on disk: our checkpoints, and the weights that the paper's author published."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import torch

from . import model_file, storage
from .architectures import AnyArchitecture, AnyNetwork, build
from .devices import array_of
from .errors import UserError
from .features import NAMES
from .network import Architecture
from .solver import Solver
from .state_network import StateArchitecture, StateNetwork
from .storage import Arrays

EMBEDDED = Path("embedded")

_KIND = "checkpoint"
_NO_FEATURES = "none"
_NETWORK_PREFIX = "network."


@dataclass
class Checkpoint:
    network: AnyNetwork
    """The network to export."""
    trainer_arrays: Arrays = field(default_factory=dict)
    trainer_details: dict[str, Any] = field(default_factory=dict)
    """With `trainer_arrays`, what the command that wrote the file needs to resume."""

    def save(self, path: Path) -> None:
        arrays = with_prefix(_NETWORK_PREFIX, weights_of(self.network)) | self.trainer_arrays
        architecture = asdict(self.network.architecture)
        features = NAMES if isinstance(self.network, StateNetwork) else _NO_FEATURES
        details = {
            "architecture": architecture,
            "features": features,
            "trainer": self.trainer_details,
            "trained_on": sorted(self.network.trained_on),
        }
        storage.save(path, _KIND, arrays, details)

    @staticmethod
    def load(path: Path) -> "Checkpoint":
        arrays, details = storage.load(path, _KIND)
        try:
            kind = StateArchitecture if _has_state(details, path) else Architecture
            architecture, trainer = kind(**details["architecture"]), details["trainer"]
        except (KeyError, TypeError, ValueError) as error:
            raise UserError(f"{path} has damaged metadata") from error
        network = network_with(architecture, under_prefix(_NETWORK_PREFIX, arrays), path)
        network.trained_on = frozenset(details.get("trained_on", ()))
        rest = {name: it for name, it in arrays.items() if not name.startswith(_NETWORK_PREFIX)}
        return Checkpoint(network, rest, trainer)


def _has_state(metadata: dict[str, Any], source: Path | str) -> bool:
    features = metadata.get("features", _NO_FEATURES)
    if features not in (NAMES, _NO_FEATURES):
        raise UserError(f"{source} has other features than this program knows")
    return bool(features == NAMES)


def with_prefix(prefix: str, arrays: Arrays) -> Arrays:
    return {prefix + name: array for name, array in arrays.items()}


def under_prefix(prefix: str, arrays: Arrays) -> Arrays:
    return {name.removeprefix(prefix): it for name, it in arrays.items() if name.startswith(prefix)}


def weights_of(network: torch.nn.Module) -> Arrays:
    return {name: array_of(tensor) for name, tensor in network.state_dict().items()}


def tensors_of(arrays: Arrays) -> dict[str, torch.Tensor]:
    return {name: torch.tensor(array) for name, array in arrays.items()}


def network_with(architecture: AnyArchitecture, weights: Arrays, source: Path | str) -> AnyNetwork:
    """Loads strictly. A tensor that a lenient load left out would silently stay untrained."""
    for name, array in weights.items():
        if not np.isfinite(array).all():
            raise UserError(f"{source}: {name} holds a value that is not finite")
    try:
        network = build(architecture)
        network.load_state_dict(tensors_of(weights))
    except (RuntimeError, TypeError, ValueError) as error:
        cause = " ".join(str(error).split())
        raise UserError(f"{source} does not match its architecture: {cause}") from error
    return network


def load_published(path: Path) -> AnyNetwork:
    """Reads the author's weights, whose metadata gives `lit_dim`, `clause_dim` and `hops`."""
    arrays, metadata = storage.read_safetensors(path)
    # The value head serves in training only.
    weights = {name: array for name, array in arrays.items() if not name.startswith("v_value.")}
    return _network_of(weights, metadata, ("lit_dim", "clause_dim", "hops"), path)


def is_checkpoint(path: Path) -> bool:
    """A safetensors file has the length of its header, and then that header in JSON."""
    with path.open("rb") as file:
        return file.read(9)[7:] == b"\0{"


def load_network(path: Path) -> AnyNetwork:
    """Reads a checkpoint or a model file."""
    if is_checkpoint(path):
        return Checkpoint.load(path).network
    return network_in(path.read_bytes(), path)


def named_network(path: Path, solver: str | None) -> AnyNetwork:
    """As `load_network`, but `EMBEDDED` names the solver's own model."""
    if path == EMBEDDED:
        return network_in(Solver.find(solver).embedded_model(), "the embedded model")
    return load_network(path)


def network_in(content: bytes, source: Path | str) -> AnyNetwork:
    """Reads the bytes of a model file. `model_file.serialize` gives them back."""
    try:
        weights, metadata = model_file.deserialize(content)
    except ValueError as error:
        raise UserError(f"{source} is neither a checkpoint nor a model file: {error}") from error
    network = _network_of(weights, metadata, ("literal_width", "clause_width", "hops"), source)
    network.trained_on = frozenset(metadata.get("trained_on", "").split())
    return network


def _network_of(
    weights: Arrays, metadata: dict[str, str], size_keys: tuple[str, str, str], path: Path | str
) -> AnyNetwork:
    try:
        sizes = [int(metadata[key]) for key in size_keys]
    except (KeyError, ValueError) as error:
        raise UserError(f"{path} must give {', '.join(size_keys)} as metadata") from error

    def layers(stage: str) -> int:
        """Each has a weight and a bias."""
        return (len(under_prefix(f"{stage}.", weights)) + 1) // 2

    architecture: AnyArchitecture
    try:
        if _has_state(metadata, path):
            (width, _, hops), depth = sizes, layers("head")
            hidden = len(weights.get("head.0.bias", ())) if depth > 1 else width
            architecture = StateArchitecture(
                width, hops, layers("clause_stages.0") or 1, hidden, depth
            )
        else:
            architecture = Architecture(*sizes, *map(layers, ("c_update", "l_update", "v_policy")))
    except ValueError as error:
        raise UserError(f"{path} cannot become a model: {error}") from error
    return network_with(architecture, weights, path)
