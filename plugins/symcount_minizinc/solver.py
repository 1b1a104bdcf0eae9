"""The program that `minizinc --solver symcount` runs: its command line and its output.

It takes the MiniZinc model and calls the compiler itself. A FlatZinc solver would come too late:
the compiler drops unconstrained variables, and no setting of a solver's stops that.
"""

import argparse
import json
import os
import re
import sys
import warnings
from decimal import Decimal
from pathlib import Path
from typing import Any

import symcount
from symcount.readers.minizinc.compiler import Arguments, model_interface
from symcount_minizinc.configuration import IGNORED_OPTIONS, IGNORED_SWITCHES


class _Text:
    """MiniZinc's usual output."""

    def count(self, digits: str) -> None:
        # The quotes keep MiniZinc from rounding.
        print(f'%%%mzn-stat: count="{digits}"\n%%%mzn-stat-end')

    def status(self, status: str) -> None:
        print(f"====={status}=====")

    def warning(self, message: object) -> None:
        print(f"Warning: {message}", file=sys.stderr)

    def error(self, message: object) -> None:
        print(f"symcount: {message}", file=sys.stderr)
        self.status("ERROR")


class _JsonStream:
    """The output under `--json-stream`: one object a line."""

    def count(self, digits: str) -> None:
        self._send("statistics", statistics={"count": digits})

    def status(self, status: str) -> None:
        self._send("status", status=status)

    def warning(self, message: object) -> None:
        self._send("warning", message=str(message))

    def error(self, message: object) -> None:
        self._send("error", what="error", message=str(message))
        self.status("ERROR")

    def _send(self, kind: str, **fields: Any) -> None:
        print(json.dumps({"type": kind, **fields}))


def main() -> int:
    flags, arguments = _parser().parse_known_args()
    output = _JsonStream() if flags.json_stream else _Text()
    warnings.showwarning = lambda message, *_: output.warning(message)
    try:
        if flags.model_interface_only:
            print(json.dumps(json.loads(model_interface(Arguments(arguments)))))
            return 0
        count = _count(flags, arguments)
    except symcount.LimitError as error:
        print(f"symcount: {error}", file=sys.stderr)
        output.status("UNKNOWN")
        return 0
    except (symcount.InputError, OSError) as error:
        output.error(error)
        return 2
    except KeyboardInterrupt:  # Also how MiniZinc enforces --mzn-time-limit.
        output.status("UNKNOWN")
        return 130
    output.count(str(Decimal(count)))  # Decimal prints any number of digits.
    if not count:
        output.status("UNSATISFIABLE")
    return 0


def _parser() -> argparse.ArgumentParser:
    """What it does not know is for the compiler."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("-t", type=int, dest="milliseconds")
    parser.add_argument("-p", "--parallel", type=int, dest="threads")
    parser.add_argument("--json-stream", action="store_true")
    parser.add_argument("--model-interface-only", action="store_true")
    parser.add_argument("-r", *IGNORED_OPTIONS, dest="ignored")
    switches = ["-a", "-f", "-i", "-s", "-v", *IGNORED_SWITCHES]
    parser.add_argument(*switches, action="store_true", dest="ignored")
    return parser


def _callers_limit() -> int:
    """In milliseconds, or 0. MiniZinc accepts its usual time flags, but may neither enforce them
    nor pass them on to a solver that takes whole models. Linux shows us its command line."""
    try:
        command = Path(f"/proc/{os.getppid()}/cmdline").read_bytes()
    except OSError:
        return 0
    limits = re.findall(rb"\0(?:-t|--time-limit|--solver-time-limit)\0?(\d+)(?=\0)", command)
    return min(map(int, limits), default=0)


def _count(flags: argparse.Namespace, arguments: list[str]) -> int:
    seconds = (flags.milliseconds or _callers_limit()) / 1000 or None
    flat = len(arguments) == 1 and arguments[0].endswith(".fzn")
    model = arguments[0] if flat else Arguments(arguments)
    return int(symcount.count(model, timeout=seconds, threads=flags.threads))


if __name__ == "__main__":
    sys.exit(main())
