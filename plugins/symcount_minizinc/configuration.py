"""The files by which MiniZinc finds the solver. They name this Python, so are made on demand."""

import hashlib
import json
import os
import shlex
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

IGNORED_OPTIONS = ["--output-mode", "--random-seed", "-O"]
IGNORED_SWITCHES = ["--free-search", "--output-objective", "--output-output-item"]
"""minizinc-python passes these, and none of them bears on a count."""

_FLAGS = [
    ["-D", "Data, as text", "string", ""],
    ["-d", "A data file", "string", ""],
    ["-I", "A folder of included files", "string", ""],
    ["--allow-multiple-assignments", "Let data repeat an assignment", "bool", "false"],
    ["--model-interface-only", "Print the model's inputs and outputs", "bool", "false"],
    ["--parallel", "Threads", "int", "0"],
    *([flag, "Ignored", "string", ""] for flag in IGNORED_OPTIONS),
    *([flag, "Ignored", "bool", "false"] for flag in IGNORED_SWITCHES),
]
"""MiniZinc passes on only the flags that a solver declares, even the compiler's own."""


def solver_folder() -> Path:
    """In the user's cache, one for each installation; a temporary one if that is read-only."""
    key = hashlib.sha256(os.fsencode(f"{sys.executable}\0{__file__}")).hexdigest()[:12]
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute()
        return _fill(cache / "symcount" / f"minizinc-{key}")
    except (OSError, RuntimeError):
        return _fill(Path(tempfile.mkdtemp(prefix="symcount-minizinc-")))


def _fill(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    launcher = folder / "solve"
    command = shlex.join([sys.executable, "-P", "-m", "symcount_minizinc.solver"])
    _write(launcher, f'#!/bin/sh\nexec {command} "$@"\n', 0o755)
    configuration = {
        "id": "org.symcount.symcount",
        "name": "symcount",
        "version": version("symcount"),
        "executable": str(launcher),
        "supportsMzn": True,
        "supportsFzn": False,
        "needsSolns2Out": False,
        "stdFlags": ["-a", "-f", "-i", "-p", "-r", "-s", "-t", "-v", "--json-stream"],
        "extraFlags": _FLAGS,
    }
    _write(folder / "symcount.msc", json.dumps(configuration, indent=2, ensure_ascii=False), 0o644)
    return folder


def _write(path: Path, text: str, mode: int) -> None:
    """In one step, as a MiniZinc that is running may read the file."""
    draft = path.with_suffix(f".{os.getpid()}")
    draft.write_bytes(os.fsencode(text))
    draft.chmod(mode)
    draft.replace(path)
