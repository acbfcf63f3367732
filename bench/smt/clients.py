"""Each client's own tests, and the problems that it is timed on."""

import re
import shlex
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from bench.smt import problems, programs, theories
from bench.smt.cases import Case

_LISTED = re.compile(r"^\s*\['([^']+)'(?:,\s*\[([^\]]*)\])?\s*\]", re.MULTILINE)


@dataclass(frozen=True)
class Client:
    tests: Callable[[Path], list[Case]]
    """Lists them, given their folder."""
    families: Mapping[str, Callable[[Random], str]] = field(default_factory=dict)
    suffix: str = "smt2"
    """That of a generated problem."""
    ways: tuple[tuple[str, ...], ...] = ((),)
    """Each problem runs with each of these lists of flags."""

    def write_problems(self, folder: Path, count: int, seed: int) -> dict[str, list[Case]]:
        folder.mkdir(parents=True, exist_ok=True)
        rows: dict[str, list[Case]] = {}
        for name, make in self.families.items():
            files = [folder.absolute() / f"{name}-s{seed}-{n}.{self.suffix}" for n in range(count)]
            for file in files:
                file.write_text(make(Random(file.stem)))
            rows[name] = list(map(Case, files))
        return rows


def _bitwuzla_tests(folder: Path) -> list[Case]:
    """Those that its build file lists, with their flags."""
    checks = ("--check-model", "--produce-unsat-cores", "--check-unsat-core")
    return [
        Case(folder / name, tuple(re.findall(r"[^\s',]+", flags)), checks)
        for name, flags in _LISTED.findall((folder / "meson.build").read_text())
    ]


def _boolector_tests(folder: Path) -> list[Case]:
    """Those that its build file lists, with their flags."""
    text = (folder.parent / "CMakeLists.txt").read_text()
    listed = re.findall(r'^"(\S+\.(?:smt2|btor))(.*)"$', text, re.MULTILINE)
    return [Case(folder / name, tuple(flags.split())) for name, flags in listed]


def _cbmc_tests(folder: Path) -> list[Case]:
    """Those that it calls its core, unless they choose a solver."""
    cases = []
    for path in sorted(folder.glob("*/*.desc")):
        tags, name, flags = path.read_text(errors="replace").splitlines()[:3]
        if tags.startswith("CORE") and not re.search("smt|z3|cvc|sat-solver|outfile|[<>|]", flags):
            cases.append(Case(path.parent / name.strip(), tuple(shlex.split(flags))))
    return cases


def _cvc5_tests(folder: Path) -> list[Case]:
    """Those that its build file lists, with their first flags, unless they choose a SAT solver."""
    listed = (folder / "CMakeLists.txt").read_text().split("set(regression_disabled_tests")[0]
    cases = []
    for name in re.findall(r"^\s*(regress\d/\S+\.smt2)$", listed, re.MULTILINE):
        if (folder / name).exists():
            text = (folder / name).read_text(errors="replace")
            flags = [*re.findall(r"^; COMMAND-LINE:(.*)", text, re.MULTILINE), ""][0]
            if "sat-solver" not in text:
                cases.append(Case(folder / name, tuple(shlex.split(flags)), ("--check-models",)))
    return cases


def _single_bit_vector_queries(folder: Path) -> list[Case]:
    """For a client that comes without tests: another's, if they ask one question in QF_BV."""
    texts = {path: path.read_text(errors="replace") for path in sorted(folder.rglob("*.smt2"))}
    return [
        Case(path)
        for path, text in texts.items()
        if "(set-logic QF_BV)" in text and text.count("(check-sat") == 1 and "(push" not in text
    ]


def _random_formula(random: Random) -> str:
    """3-SAT at the threshold, where about half have a model."""
    variables = random.randint(230, 270)
    count = round(4.26 * variables)
    clauses = (
        " ".join(
            str(random.choice([var, -var])) for var in random.sample(range(1, variables + 1), 3)
        )
        for _ in range(count)
    )
    return f"p cnf {variables} {count}\n" + "".join(f"{clause} 0\n" for clause in clauses)


CLIENTS = {
    "bitwuzla": Client(_bitwuzla_tests, problems.FAMILIES),
    "boolector": Client(_boolector_tests),
    "cbmc": Client(
        _cbmc_tests,
        programs.FAMILIES,
        "c",
        (("--sat-solver", "cadical"), ("--sat-solver", "ipasir")),
    ),
    "cvc5": Client(_cvc5_tests, theories.FAMILIES, ways=(("--sat-solver=cadical",),)),
    "hidden": Client(
        lambda _: [],
        {"random": _random_formula},
        "cnf",
        (("kept",), ("forgettable",), ("clauses",), ("lazy",)),
    ),
    "stp": Client(_single_bit_vector_queries, ways=(("--cadical",),)),
    "yices": Client(_single_bit_vector_queries, ways=(("--delegate=cadical",),)),
}
