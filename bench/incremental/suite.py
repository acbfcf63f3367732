"""A suite's folder: the programs in `bin/`, and for each task `WORKLOAD/NAME/`.

A task's folder holds its `input`, its `traces/` and, written last, its calibration in `task.json`.
"""

import dataclasses
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

from bench import BenchError
from neuroglue_train.files import write_atomically

_VERSION = 1


@dataclass(frozen=True)
class Task:
    """A client on an input, with as much work as the reference library did in `budget` seconds."""

    workload: str
    name: str
    input_key: str
    reference_key: str
    budget: float
    skipped: str | None = None
    """Why the input gives nothing to measure."""
    limit: str = ""
    """The option that bounds the work, if any."""
    answer: str = "unknown"
    """What is known of the input, from the table or from the reference."""
    fixed_result: float | None = None
    """The reference's value of the workload's statistic of that name."""
    traces_key: str = ""


class Suite:
    """Finds and stores what is in the folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self.results = self.folder / "results.jsonl"

    def program(self, name: str) -> Path:
        """A client, `patterns`, `replay` or `record.so`."""
        return self.folder / "bin" / name

    def build(self, target: str = "programs") -> None:
        """Brings the programs up to date."""
        sources = Path(__file__).parent / "native"
        make = ["make", "-s", "-C", str(sources), f"BUILD={self.folder / 'bin'}", target]
        if subprocess.run(make, check=False).returncode != 0:
            raise BenchError("the programs could not be built")

    def folder_of(self, task: Task) -> Path:
        """Where the task's files are."""
        return self.folder / task.workload / task.name

    def tasks(self, workload: str) -> list[Task]:
        """The calibrated tasks of a workload, skipped ones too, by name."""
        found = map(_read, (self.folder / workload).glob("*/task.json"))
        return sorted(found, key=lambda task: task.name)

    def store(self, task: Task) -> None:
        """Writes a calibration, wholly or not at all."""
        text = json.dumps({"version": _VERSION, **dataclasses.asdict(task)}, indent=1)
        write_atomically(self.folder_of(task) / "task.json", text.encode())


def _read(path: Path) -> Task:
    try:
        fields = dict(json.loads(path.read_text()))
        if fields.pop("version", None) == _VERSION:
            return Task(**fields)
    except (ValueError, TypeError):
        pass
    raise BenchError(f"{path}: not a calibration of version {_VERSION}: remove its folder")
