"""Runs tasks on the cores of this machine or of a Ray cluster. No other module imports Ray."""

import argparse
import logging
import os
import socket
import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from .arguments import count
from .errors import UserError
from .files import hash_file
from .progress import warn
from .sweeper import sweeping

Item = TypeVar("Item")
Result = TypeVar("Result")

# How often a task starts again after its process or node has died, or has run out of memory.
_RETRIES = 3
_RECOUNT_SECONDS = 5
_CONNECT_SECONDS = 10

_LOADED: dict[object, object] = {}


@dataclass(frozen=True)
class Shared(Generic[Item]):
    """A value that travels to each node once, however many tasks take it."""

    _held: Any
    _is_reference: bool

    def get(self) -> Item:
        """Arrays in it may be read-only."""
        return cast(Item, _ray().get(self._held) if self._is_reference else self._held)


@dataclass(frozen=True)
class SharedFile:
    """A file that a task can open on a node that lacks our file system."""

    _path: Path
    _content: Shared[bytes] | None

    @contextmanager
    def here(self) -> Iterator[Path]:
        """The file itself, or a copy of the same name that may be executed."""
        if self._content is None:
            yield self._path
            return
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder) / self._path.name
            copy.write_bytes(self._content.get())
            copy.chmod(0o700)
            yield copy


@dataclass(frozen=True)
class SharedLibrary(Generic[Item]):
    """A native library that each process loads once, since none is ever unloaded."""

    _file: SharedFile
    _digest: str
    _load: Callable[[Path], Item]

    def get(self) -> Item:
        key = self._digest, self._load
        if key not in _LOADED:
            with self._file.here() as path:
                _LOADED[key] = self._load(path)
        return cast(Item, _LOADED[key])


class Cluster:
    """Joins the cluster at `address`, or else starts Ray on this machine, when first used.

    `workers` limits the tasks that run at once. One worker with no address needs no Ray: its tasks
    run in this process.
    """

    def __init__(self, address: str | None = None, workers: int | None = None) -> None:
        self._address, self._workers = address, workers
        self._in_process = address is None and (workers or os.cpu_count()) == 1
        self._started, self._cleanup = False, ExitStack()

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *_: object) -> None:
        with self._cleanup:
            if self._started:
                self._started = False
                _ray().shutdown()

    @property
    def slots(self) -> int:
        """How many tasks run at once. It follows the nodes that come and go."""
        if self._in_process:
            return 1
        cores = max(int(self._connected().cluster_resources().get("CPU", 0)), 1)
        return min(cores, self._workers or cores)

    def share(self, value: Item) -> Shared[Item]:
        if self._in_process:
            return Shared(value, False)
        return Shared(self._connected().put(value), True)

    def share_file(self, path: Path) -> SharedFile:
        content = None if self._address is None else self.share(path.read_bytes())
        return SharedFile(path.absolute(), content)

    def share_library(self, path: Path, load: Callable[[Path], Item]) -> SharedLibrary[Item]:
        return SharedLibrary(self.share_file(path), hash_file(path), load)

    def map(
        self, function: Callable[[Item], Result], items: Iterable[Item]
    ) -> Iterator[tuple[Item, Result | UserError]]:
        """Yields each item with its result, in the order in which they finish.

        A task takes one core and may run more than once, so it should return what it makes and
        leave the writing to the caller. A `UserError` stands for the result of a task that raised
        it, or that kept dying. `items` is read only as cores come free.
        """
        waiting = iter(items)
        return self.feed(function, lambda: next(waiting, None))

    def feed(
        self, function: Callable[[Item], Result], take: Callable[[], Item | None]
    ) -> Generator[tuple[Item, Result | UserError], None, None]:
        """As `map`, for work that grows with its results. `take` gives `None` for nothing yet.

        Closing it ends the tasks that are running.
        """
        if self._in_process:
            yield from ((item, _attempt(function, item)) for item in iter(take, None))
            return
        running: dict[Any, Item] = {}
        try:
            while True:
                while (not running or len(running) < self.slots) and (item := take()) is not None:
                    self._connected()
                    running[self._task.remote(function, item)] = item
                if not running:
                    return
                yield from _finished(running)
        finally:
            for task in running if self._started else ():
                _ray().cancel(task, force=True)

    def _connected(self) -> Any:
        if not self._started:
            if self._address is None:
                self._cleanup.enter_context(sweeping())
                _start(self._workers)
            else:
                _join(self._address)
            self._started = True
            self._task = _ray().remote(num_cpus=1, max_retries=_RETRIES)(_attempt)
        return _ray()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declares what `Cluster(options.address, options.workers)` takes."""
    add = parser.add_argument
    add("--address", metavar="HOST:PORT", help="a Ray cluster to join (default: this machine)")
    add("--workers", type=count, help="the most tasks at once (default: one a core)")


def _attempt(function: Callable[[Item], Result], item: Item) -> Result | UserError:
    try:
        return function(item)
    except UserError as error:
        return error
    except MemoryError:
        return UserError("it ran out of memory")


def _finished(running: dict[Any, Item]) -> list[tuple[Item, Any]]:
    """Takes out the finished tasks, or gives up after a while, since a node may have joined."""
    _ray().wait(list(running), timeout=_RECOUNT_SECONDS)
    tasks, _ = _ray().wait(list(running), num_returns=len(running), timeout=0)
    return [(running.pop(task), _outcome(task)) for task in tasks]


def _outcome(task: Any) -> Any:
    ray = _ray()
    try:
        return ray.get(task)
    except ray.exceptions.RayTaskError as error:
        raise error.cause from error
    except ray.exceptions.RuntimeEnvSetupError as error:
        raise UserError(f"a node could not take the package: {error}") from error
    except ray.exceptions.OutOfMemoryError:
        return UserError("it kept running out of memory; try fewer --workers")
    except ray.exceptions.RayError as error:
        return UserError(f"its worker kept dying: {str(error).splitlines()[0]}")


def ray_on_loopback() -> Any:
    """Ray, set up so that the nodes that it starts listen on loopback only and contact nothing."""
    ray = _ray(loopback=True)
    # Without a dashboard, Ray still starts its server, only to gather usage figures. That asks the
    # clouds' metadata services where it runs even when reporting is off, and it has no switch.
    node = ray._private.node.Node
    if not hasattr(node, "start_api_server"):
        raise UserError(f"cannot keep Ray {ray.__version__} off the network; use --workers 1")
    node.start_api_server = lambda *_, **__: None
    return ray


def _start(cores: int | None) -> None:
    token = Path.home() / ".ray" / "auth_token"
    had_token = token.exists()
    ray_on_loopback().init(
        address="local",
        num_cpus=cores,
        # Tasks use no accelerator, and looking for a TPU asks a metadata service too.
        num_gpus=0,
        resources={"TPU": 0},
        include_dashboard=False,
        logging_level=logging.ERROR,
    )
    if token.exists() and not had_token:
        warn(f"Ray has written {token}, which keeps other users of this machine out of its ports")


def _join(address: str) -> None:
    host, _, port = address.rpartition(":")
    if not host or "/" in host or not port.isdecimal() or int(port) > 65535:
        raise UserError(f"--address {address} is not the HOST:PORT of a Ray cluster's head")
    try:
        # Ray would keep trying for many minutes.
        with socket.create_connection((host.strip("[]"), int(port)), _CONNECT_SECONDS) as probe:
            own = probe.getsockname()[0]
        _ray(loopback=own in ("127.0.0.1", "::1")).init(
            address=address,
            # Told its address, Ray does not look for a route to a public name server.
            _node_ip_address=own,
            # Every node runs this very code, whichever version it has installed.
            runtime_env={"py_modules": [str(Path(__file__).parent)]},
            logging_level=logging.ERROR,
        )
    # Ray has no one kind of error for a wrong version, a missing token or a missing local node.
    except Exception as error:
        raise UserError(f"cannot join the Ray cluster at {address}: {error}") from error


def _ray(loopback: bool = False) -> Any:
    """Imports Ray late, since that takes a second and it reads its settings then."""
    os.environ["RAY_USAGE_STATS_ENABLED"] = "0"
    # Its default is to try for ever.
    os.environ.setdefault("RAY_task_oom_retries", str(_RETRIES))
    if loopback:
        # Despite its name, this holds on every system. Without it, Ray trades 127.0.0.1 for the
        # address that leads to a public name server, and listens on all interfaces.
        os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"] = "0"
    import ray
    from ray._private import ray_constants

    if loopback:
        ray_constants.ENABLE_RAY_CLUSTER = False
    return ray
