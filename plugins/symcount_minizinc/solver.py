"""The program that `minizinc --solver symcount` runs.

It takes the MiniZinc model and calls the compiler itself. A FlatZinc solver would come too late:
the compiler drops unconstrained variables that the output item does not show, and no setting of a
solver's stops that. With `--output-mode dzn`, all the user's variables are output, and stay.
"""

import argparse
import json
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
    flags, for_compiler = _parser().parse_known_args()
    warnings.showwarning = lambda message, *_: print(f"Warning: {message}", file=sys.stderr)
    try:
        with tempfile.TemporaryDirectory() as folder:
            _solve(flags, for_compiler, Path(folder))
    except subprocess.CalledProcessError as error:
        return error.returncode
    except (symcount.LimitError, subprocess.TimeoutExpired) as error:
        cause = error if isinstance(error, symcount.LimitError) else "the time limit was hit"
        print(f"symcount: {cause}", file=sys.stderr)
        _report_status("UNKNOWN", flags.json_stream)
    except (symcount.InputError, OSError) as error:
        print(f"symcount: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("-t", "--time-limit", "--solver-time-limit", type=int, default=0)
    parser.add_argument("-p", "--parallel", type=int)
    parser.add_argument("-c", "--compile", action="store_true")
    parser.add_argument("--json-stream", action="store_true")
    # These mean nothing to a count.
    parser.add_argument("--output-mode")
    parser.add_argument(
        "-a", "--all-solutions", "-f", "--free-search", "-s", "-v", action="store_true"
    )
    return parser


def _solve(flags: argparse.Namespace, for_compiler: list[str], folder: Path) -> None:
    start, seconds = time.monotonic(), flags.time_limit / 1000 or None
    command = ["minizinc", "--solver", str(compiler_configuration(folder)), "--compile"]
    command += [*for_compiler, "--output-mode", "dzn"]
    if flags.compile:
        subprocess.run(command, check=True, timeout=seconds)
        return
    flat = folder / "model.fzn"
    if len(for_compiler) == 1 and for_compiler[0].endswith(".fzn"):
        model = read(Path(for_compiler[0]).read_bytes())
    else:
        subprocess.run(
            [*command, "--no-output-ozn", "--fzn", str(flat)], check=True, timeout=seconds
        )
        model = read(flat.read_bytes(), output_only=True)
    left = seconds and max(seconds - (time.monotonic() - start), 1e-3)
    count = symcount.count(model, timeout=left, threads=flags.parallel)
    # Decimal prints any number of digits, and the quotes keep MiniZinc from rounding.
    digits = str(Decimal(int(count)))
    if flags.json_stream:
        print(json.dumps({"type": "statistics", "statistics": {"count": digits}}))
    else:
        print(f'%%%mzn-stat: count="{digits}"\n%%%mzn-stat-end')
    if not count:
        _report_status("UNSATISFIABLE", flags.json_stream)


def _report_status(status: str, as_json: bool) -> None:
    print(json.dumps({"type": "status", "status": status}) if as_json else f"====={status}=====")


if __name__ == "__main__":
    sys.exit(main())
