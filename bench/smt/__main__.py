"""The command line."""

import argparse
import sys
from pathlib import Path

from bench import BenchError
from bench.smt import agreement, timing
from bench.smt.clients import CLIENTS


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench.smt")
    commands = parser.add_subparsers(dest="command", required=True)
    check = commands.add_parser("check", help="compare the answers to a client's own tests")
    check.add_argument("client", choices=CLIENTS)
    time = commands.add_parser("time", help="time a client")
    time.add_argument("--client", choices=CLIENTS, default="bitwuzla")
    for command in (check, time):
        command.add_argument("tests", type=Path, help="the folder of the client's tests")
        command.add_argument("ours", type=Path, help="the client on NeuroGlue")
        command.add_argument("theirs", type=Path, help="the client on CaDiCaL")
        command.add_argument("--timeout", type=float, default=120 if command is check else 10)
    time.add_argument("--problems", type=Path, required=True, help="a folder for generated ones")
    time.add_argument("--count", type=int, default=12, help="of each generated family")
    time.add_argument("--seed", type=int, default=0, help="of the generated problems")
    options = parser.parse_args()

    programs = options.ours.absolute(), options.theirs.absolute()
    client = CLIENTS[options.client]
    try:
        tests = client.tests(options.tests.absolute())
        if options.command == "check":
            cases = [case.with_flags(way) for way in client.ways for case in tests]
            return 0 if agreement.check(cases, *programs, options.timeout) else 1
        rows = {"Its own tests": tests}
        rows |= client.write_problems(options.problems, options.count, options.seed)
        for way in client.ways:
            print(*way)
            flagged = {name: [it.with_flags(way) for it in row] for name, row in rows.items()}
            timing.report(flagged, *programs, options.timeout)
    except (BenchError, OSError) as error:
        print(f"bench.smt: {error}", file=sys.stderr)
        return 1
    return 0


sys.exit(main())
