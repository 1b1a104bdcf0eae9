"""Runs symcount beside its peers, and prints Markdown tables.

The exit status is 1 if a program failed or if two exact programs disagreed.
"""

import argparse
import importlib
import pkgutil
import sys
import tempfile
from pathlib import Path

from benchmarks import report, suites
from benchmarks.harness import compare

DEFAULT_TIMEOUT = 5


def main() -> int:
    names = [module.name for module in pkgutil.iter_modules(suites.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(names)}")
    parser.add_argument("--quick", action="store_true", help="a smoke run on tiny instances")
    parser.add_argument("--timeout", type=float, metavar="S", help="seconds a run, in all suites")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.suites if name not in names]:
        parser.error(f"there is no suite {unknown[0]!r}; choose from {', '.join(names)}")

    print(report.preamble())
    sound = [run(name, arguments.quick, arguments.timeout) for name in arguments.suites or names]
    return 0 if all(sound) else 1


def run(name: str, quick: bool, timeout: float | None) -> bool:
    """Prints a suite's table a row at a time, and tells whether all went well."""
    suite = importlib.import_module(f"{suites.__name__}.{name}")
    timeout = timeout or getattr(suite, "TIMEOUT", DEFAULT_TIMEOUT)
    programs = [program for program in suite.PROGRAMS if program.installed()]
    missing = [program for program in suite.PROGRAMS if program not in programs]
    print(report.heading(name, suite.__doc__ or "", timeout, programs, missing), flush=True)
    problems: list[str] = []
    with tempfile.TemporaryDirectory() as folder:
        for row in compare(programs, suite.instances(Path(folder), quick), timeout):
            print(report.line(row), flush=True)
            problems += row.problems()
    for problem in problems:
        print(f"\n**{problem}**")
    return not problems


if __name__ == "__main__":
    sys.exit(main())
