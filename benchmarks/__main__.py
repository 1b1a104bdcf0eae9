"""Runs symcount beside its peers, and prints Markdown tables.

The exit status is 1 if a program failed or if two exact programs disagreed. Such a suite is not
published; each of the others is, as soon as it ends.
"""

import argparse
import sys
import tempfile
import traceback
from collections.abc import Sequence
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from benchmarks import page, report
from benchmarks.harness import compare
from benchmarks.suite import Suite, load, names

DOCS = Path(__file__).parent.parent / "docs"


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parse(argv)
    suites = [load(name) for name in arguments.suites or names()]
    if arguments.timeout:
        suites = [replace(suite, timeout=arguments.timeout) for suite in suites]
    destination = DOCS if arguments.publish else arguments.preview
    print(f"# Benchmarks\n\n{page.METHOD.format(machine=report.machine())}")
    failed = []
    for suite in suites:
        try:
            sound = run(suite, arguments.quick, destination)
        except Exception:  # One broken suite must not cost the minutes of the others.
            traceback.print_exc()
            sound = False
        if not sound:
            failed.append(suite.name)
    if failed:
        print(f"These suites failed: {' '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


def run(suite: Suite, quick: bool, destination: Path | None) -> bool:
    """Prints a suite's table a row at a time, and tells whether all went well."""
    print(f"\n{report.opening(suite)}", flush=True)
    if not suite.programs:
        return True
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        instances = suite.instances(Path(folder), quick)
        for row in compare(suite.programs, instances, suite.timeout, suite.repeats):
            print(report.line(suite, row), flush=True)
            rows.append(row)
    if problems := [problem for row in rows for problem in row.problems()]:
        print(*(f"\n**{problem}**" for problem in problems), sep="\n")
        return False
    if conclusion := suite.conclusion(rows):
        print(f"\n{conclusion}")
    if destination:
        page.publish(destination, suite, rows)
    return True


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    known = ", ".join(names())
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {known}")
    parser.add_argument("--quick", action="store_true", help="a smoke run on tiny instances")
    parser.add_argument("--timeout", type=float, metavar="S", help="seconds a run, in all suites")
    output = parser.add_mutually_exclusive_group()
    output.add_argument(
        "--publish", action="store_true", help="rewrite these suites' sections and plots in docs/"
    )
    output.add_argument("--preview", type=Path, metavar="FOLDER", help="the same, in this folder")
    arguments = parser.parse_args(argv)
    if unknown := [name for name in arguments.suites if name not in names()]:
        parser.error(f"there is no suite {unknown[0]!r}; choose from {known}")
    if arguments.quick and arguments.publish:
        parser.error("the figures of --quick are not for publishing; use --preview FOLDER")
    if (arguments.publish or arguments.preview) and not find_spec("matplotlib"):
        parser.error("the plots need matplotlib: pip install '.[benchmark]'")
    return arguments


if __name__ == "__main__":
    sys.exit(main())
