"""Finds the solver's command and its library. It needs no package, since the benchmarks use it."""

import importlib.util
import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from .errors import UserError

LIBRARY_NAMES = ("libneuroglue.so", "libneuroglue.dylib")

_ROOT = Path(__file__).resolve().parent.parent
# Where setup.py puts the solver in a wheel, and where Cargo puts it in a checkout.
_OWN_FOLDERS = (_ROOT / "neuroglue_train.native", _ROOT.parent / "target" / "release")


def find_command(given: str | None = None) -> Path:
    """Takes the given command, or `$NEUROGLUE_SOLVER`, or the PATH's, or the package's own."""
    chosen = given or os.environ.get("NEUROGLUE_SOLVER")
    name = chosen or "neuroglue"
    folders = [*os.get_exec_path(), *([] if chosen else map(str, _OWN_FOLDERS))]
    found = shutil.which(name, path=os.pathsep.join(folders))
    if found is None:
        raise UserError(
            f"cannot find the solver '{name}': build it with `cargo build --release`, "
            "and pass its path as --solver or in NEUROGLUE_SOLVER"
        )
    return Path(found).absolute()


def libraries(*commands: Path) -> Iterator[Path]:
    """Those that come with the given commands, with the default one, and with the packages."""
    with suppress(UserError):
        commands += (find_command(),)
    homes = [command.resolve().parent for command in commands]
    folders = [*(it for home in homes for it in (home, home.parent / "lib")), *_OWN_FOLDERS]
    yield from filter(Path.is_file, (it / name for it in folders for name in LIBRARY_NAMES))
    # The module of the package `neuroglue` has the whole C interface.
    if package := importlib.util.find_spec("neuroglue"):
        for folder in package.submodule_search_locations or ():
            yield from Path(folder).glob("_native.*.so")


def plain_environment() -> dict[str, str]:
    """The user's settings for the library must not reach a label or a measurement unnoticed."""
    return {key: it for key, it in os.environ.items() if not key.startswith("NEUROGLUE_")}
