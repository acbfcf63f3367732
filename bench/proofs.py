"""Checks the DRAT proof of each unsatisfiable formula, and measures what writing proofs costs."""

import argparse
import sys
from collections.abc import Sequence

from bench import command


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the benchmark with one solver three ways, and returns its exit code."""
    parser = argparse.ArgumentParser(
        prog="python3 -m bench.proofs",
        description=__doc__,
        epilog="Needs `rate` on PATH. Other flags, such as --set, go to `python3 -m bench`.",
        allow_abbrev=False,
    )
    parser.add_argument("data", help="a data folder with cnf.tsv")
    parser.add_argument(
        "--solver",
        default="target/release/neuroglue",
        help="the command, with any options (default: %(default)s)",
    )
    parser.add_argument("--no-lrat", action="store_true", help="leave out the runs with LRAT")
    options, flags = parser.parse_known_args(arguments)
    plain = f"{options.solver} --stats --seed={{seed}} {{formula}}"
    solvers = [f"plain={plain}", f"drat={plain} {{drat}}"]
    solvers += [] if options.no_lrat else [f"lrat={plain} {{proof}} --lrat"]
    return command.main([options.data, *solvers, "--answer=unsat", "--show=conflicts", *flags])


if __name__ == "__main__":
    sys.exit(main())
