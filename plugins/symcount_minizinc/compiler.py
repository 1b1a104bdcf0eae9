"""Runs MiniZinc's compiler: a model and its data go in, FlatZinc and the declarations come out.

Plain FlatZinc does not say what to count. The compiler drops unconstrained variables that the
output does not show, takes tuples and records apart, and can encode one absent value in several
ways. So we ask it for the declared variables, and compile the model together with calls of
`symcount_counted_*` on integers and Booleans that match those variables' values one to one.
"""

import json
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from symcount import InputError, LimitError
from symcount_minizinc.configuration import compiler_configuration

Type = dict[str, Any]
"""As `minizinc --model-types-only` gives it, such as {"type": "int", "dim": 2}."""


class Compiled(NamedTuple):
    flatzinc: bytes
    variables: dict[str, Type]
    """Those declared at the top level of the model, without its parameters."""
    messages: str
    """The compiler's warnings, and what the model traces."""


class _Part(NamedTuple):
    """Scalars of one type in a declaration: the values of an expression in all turns of loops."""

    name: str
    type: Type
    expression: str
    loops: tuple[str, ...] = ()

    def array(self, form: str = "{}") -> str:
        loops = f" | {', '.join(self.loops)}" if self.loops else ""
        return f"[{form.format(self.expression)}{loops}]"

    def probe(self) -> str:
        """An array whose type is optional just if this is a variable, as its condition is one."""
        loops = ", ".join([*self.loops, "symcount_once in 1..1"])
        return f"[1 | {loops} where {self.expression} = {self.expression}]"


def compile_model(arguments: Sequence[str], *, timeout: float | None = None) -> Compiled:
    """The arguments are those of `minizinc`: files, and flags such as `-D` and `-I`."""
    deadline = None if timeout is None else time.monotonic() + timeout
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        added, flat = folder / "symcount_added.mzn", folder / "model.fzn"

        def run(items: Iterable[str], *flags: str) -> subprocess.CompletedProcess[str]:
            lines = ['include "symcount_counted_parts.mzn"', *items]
            added.write_text("".join(f"{line};\n" for line in lines), encoding="utf-8")
            return _run([*arguments, str(added), *flags], folder, deadline)

        def types(items: Iterable[str] = ()) -> dict[str, Type]:
            return dict(json.loads(run(items, "--model-types-only").stdout)["var_types"]["vars"])

        declared = types()
        parts = [p for name, t in declared.items() for p in _parts(_Part(name, t, _quoted(name)))]
        # The types do not tell variables from parameters, and those marked `output_only` cannot
        # stand in a constraint.
        probes = {f"symcount_probe_{k}": part for k, part in enumerate(parts)}
        found = types(f"any: {key} = {p.probe()}" for key, p in probes.items())
        parts = [part for key, part in probes.items() if found[key].get("optional")]

        calls = _counted_calls(parts, _version(folder, deadline))
        flags = ["--compile", "--no-output-ozn", "--fzn", str(flat)]
        done = run((f"constraint {call}" for call in calls), *flags)
        variables = {part.name: declared[part.name] for part in parts}
        return Compiled(flat.read_bytes(), variables, done.stdout + done.stderr)


def model_interface(arguments: Sequence[str]) -> dict[str, Any]:
    """The model's inputs, outputs and goal, as `minizinc --model-interface-only` gives them."""
    with tempfile.TemporaryDirectory() as name:
        return dict(json.loads(_run([*arguments, "--model-interface-only"], Path(name)).stdout))


def _version(folder: Path, deadline: float | None) -> tuple[int, ...]:
    found = re.search(r"version (\d+)\.(\d+)", _run(["--version"], folder, deadline).stdout)
    return tuple(map(int, found.groups())) if found else ()


def _run(
    arguments: Sequence[str], folder: Path, deadline: float | None = None
) -> subprocess.CompletedProcess[str]:
    if not (program := shutil.which("minizinc")):
        raise InputError("MiniZinc models need the program minizinc on the PATH")
    try:
        run = subprocess.run(
            [program, "--solver", str(compiler_configuration(folder)), *arguments],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=None if deadline is None else deadline - time.monotonic(),
        )
    except subprocess.TimeoutExpired:
        raise LimitError("the time limit was reached while MiniZinc compiled the model") from None
    if run.returncode:
        raise InputError(run.stderr.strip() or f"minizinc ended with status {run.returncode}")
    return run


def _parts(whole: _Part) -> Iterator[_Part]:
    name, kind, value, loops = whole
    if kind.get("dim"):
        element = f"symcount_element_{len(loops)}"
        value, loops = element, (*loops, f"{element} in {value}")
    if kind["type"] == "tuple":
        for place, field in enumerate(kind["field_types"], 1):
            yield from _parts(_Part(name, field, f"({value}).{place}", loops))
    elif kind["type"] == "record":
        for key, field in kind["field_types"].items():
            yield from _parts(_Part(name, field, f"({value}).{_quoted(key)}", loops))
    elif kind["type"] not in ("string", "ann"):
        yield _Part(name, kind, value, loops)


def _counted_calls(parts: Iterable[_Part], version: tuple[int, ...]) -> Iterator[str]:
    yield "symcount_counted_int([])"  # So the FlatZinc has a call even if nothing is declared.
    for part in parts:
        if part.type.get("set"):
            raise InputError(f"{part.name}: set variables are not supported")
        base = part.type["type"]
        # MiniZinc 2.9 warns if an enum stands for an integer, and 2.6 has no `enum2int`.
        form = "enum2int({})" if base == "int" and version >= (2, 9) else "{}"
        if part.type.get("optional"):
            yield f"symcount_counted_bool({part.array('occurs({})')})"
            form = f"symcount_or_zero_{base}({form})"
        yield f"symcount_counted_{base}({part.array(form)})"


def _quoted(name: str) -> str:
    return "'" + name.strip("'") + "'"
