"""The library's DIMACS reader: its C function, and how it is found."""

import _ctypes
import ctypes
import shutil
import subprocess
from ctypes import byref, c_int32, c_size_t
from pathlib import Path

import pytest

from neuroglue_train import cli, native
from neuroglue_train.errors import UserError
from neuroglue_train.reader import Reader

NULL, ARGUMENT = -1, -3


def parse(text: bytes | None, room: int, error_size: int = 99) -> tuple[int, list[int], bytes]:
    """Both buffers end in a mark, which the call must leave alone."""
    function = ctypes.CDLL(str(Reader.find().library)).neuroglue_parse_dimacs
    numbers, error = (c_int32 * (room + 1))(), ctypes.create_string_buffer(error_size + 1)
    numbers[room], error[error_size], count = 77, b"!", c_size_t(room)
    results = byref(count), byref(c_int32()), error, c_size_t(error_size)
    status = function(text, c_size_t(len(text or b"")), numbers, *results)
    assert (numbers[room], error[error_size]) == (77, b"!")
    return status, numbers[: count.value], error.value


def test_the_promised_room_holds_the_densest_text() -> None:
    assert parse(b"1 0 2", 5 // 2 + 2)[:2] == (0, [1, 0, 2, 0])
    assert parse(b"1 0 2", 3)[0] == ARGUMENT


def test_a_failure_has_its_cause_in_the_room_that_was_given() -> None:
    assert parse(None, 1)[0] == NULL
    assert b"queries" in parse(b"p inccnf\n1 0\na 1 0\n", 9)[2]
    assert parse(b"1 0\nword", 9, error_size=7)[::2] == (ARGUMENT, b"line 2")
    assert parse(b"word", 9, error_size=0)[0] == ARGUMENT


def test_what_only_the_library_unpacks_is_read(solver, tmp_path) -> None:
    plain, packed = tmp_path / "a.cnf", tmp_path / "b.cnf.zst"
    plain.write_text("p cnf 2 900\n" + "1 2 0\n-1 -2 0\n" * 450)
    subprocess.run([solver.command, "-o", packed, plain], check=False, capture_output=True)
    assert packed.stat().st_size < 900
    assert len(Reader.find().read(packed)[1]) == 2700


@pytest.fixture
def lone_command(solver, tmp_path, monkeypatch) -> tuple[Path, Path]:
    """An installed command, and a library that no search finds."""
    library, command = Reader.find().library, tmp_path / "bin" / "neuroglue"
    command.parent.mkdir()
    shutil.copy(solver.command, command)
    monkeypatch.setenv("NEUROGLUE_SOLVER", "missing")
    monkeypatch.setenv("NEUROGLUE_LIBRARY", getattr(_ctypes, "__file__", "missing"))
    monkeypatch.setattr(native, "_OWN_FOLDERS", ())
    return command, library


def test_the_library_is_found_beside_the_given_solver(lone_command, tmp_path, capsys) -> None:
    command, library = lone_command
    (tmp_path / "a.cnf").write_text("p cnf 2 1\n1 2 0\n")
    common = [str(tmp_path / "a.cnf"), f"--solver={command}", "--workers=1"]
    commands = [[name, *common, f"--output={tmp_path / name}"] for name in ("label", "evaluate")]
    assert list(map(cli.main, commands)) == [1, 1]
    assert capsys.readouterr().err.count("NEUROGLUE_LIBRARY") == 2
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / library.name).symlink_to(library)
    assert list(map(cli.main, commands)) == [0, 0]


def test_a_file_with_no_reader_is_refused_by_name() -> None:
    with pytest.raises(UserError, match=r"test_reader\.py cannot read formulas"):
        Reader(Path(__file__))
