"""The program that `minizinc --solver symcount` runs.

It takes the MiniZinc model and calls the compiler itself. A FlatZinc solver would come too late:
the compiler drops unconstrained variables that the output does not show, and no setting of a
solver's stops that. So we ask for the declared variables, and add an output item that shows all.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from decimal import Decimal
from pathlib import Path

import symcount
from symcount_minizinc.configuration import compiler_configuration
from symcount_minizinc.translation import read


def main() -> int:
    flags, arguments = _parser().parse_known_args()
    warnings.showwarning = lambda message, *_: print(f"Warning: {message}", file=sys.stderr)
    try:
        with tempfile.TemporaryDirectory() as folder:
            _solve(flags, arguments, Path(folder))
    except subprocess.CalledProcessError as error:
        print("=====ERROR=====")
        return error.returncode
    except (symcount.LimitError, subprocess.TimeoutExpired) as error:
        cause = error if isinstance(error, symcount.LimitError) else "the time limit was hit"
        print(f"symcount: {cause}", file=sys.stderr)
        print("=====UNKNOWN=====")
    except (symcount.InputError, OSError) as error:
        print(f"symcount: {error}", file=sys.stderr)
        print("=====ERROR=====")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("-t", type=int, dest="milliseconds")
    parser.add_argument("-p", type=int, dest="threads")
    parser.add_argument("-f", "-s", "-v", action="store_true", dest="ignored")
    return parser


def _callers_limit() -> int:
    """In milliseconds, or 0. MiniZinc 2.6 accepts its usual time flags, but neither enforces them
    nor passes them on to a solver that takes whole models. Linux shows us its command line."""
    try:
        command = Path(f"/proc/{os.getppid()}/cmdline").read_bytes()
    except OSError:
        return 0
    limits = re.findall(rb"\0(?:-t|--time-limit|--solver-time-limit)\0?(\d+)(?=\0)", command)
    return min(map(int, limits), default=0)


def _flatten(arguments: list[str], folder: Path, seconds: float | None) -> bytes:
    def run(*more: str | Path) -> bytes:
        command = ["minizinc", "--solver", compiler_configuration(folder), *arguments, *more]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=seconds).stdout

    declared = json.loads(run("--model-types-only"))["var_types"]["vars"]
    for name, kind in declared.items():
        if kind["type"] == "bool" and kind.get("optional"):
            # The compiler gives an absent one two encodings, which FlatZinc cannot tell apart.
            raise symcount.InputError(f"{name}: optional Booleans are not supported")
    output = folder / "symcount_output.mzn"
    shown = ", ".join(f"show('{name}')" for name in declared)
    output.write_text(f"output [{shown}];\n", encoding="utf-8")
    return run(output, "--compile", "--no-output-ozn", "--output-fzn-to-stdout")


def _solve(flags: argparse.Namespace, arguments: list[str], folder: Path) -> None:
    start, seconds = time.monotonic(), (flags.milliseconds or _callers_limit()) / 1000 or None
    if len(arguments) == 1 and arguments[0].endswith(".fzn"):
        model = read(Path(arguments[0]).read_bytes())
    else:
        model = read(_flatten(arguments, folder, seconds), output_only=True)
    left = seconds and max(seconds - (time.monotonic() - start), 1e-3)
    count = symcount.count(model, timeout=left, threads=flags.threads)
    # Decimal prints any number of digits, and the quotes keep MiniZinc from rounding.
    print(f'%%%mzn-stat: count="{Decimal(int(count))}"\n%%%mzn-stat-end')
    if not count:
        print("=====UNSATISFIABLE=====")


if __name__ == "__main__":
    sys.exit(main())
