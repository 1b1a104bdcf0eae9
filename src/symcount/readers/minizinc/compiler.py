"""Reads a MiniZinc model by running its compiler, with no shell.

Plain FlatZinc does not say what to count. The compiler drops unconstrained variables that the
output does not show, takes tuples and records apart, and can encode one absent value in several
ways. So we ask it for the declared variables, and compile the model together with calls of
`symcount_counted_*` on integers and Booleans that match those variables' values one to one.
"""

import codecs
import json
import os
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from symcount.model.draft import IntegerDraft
from symcount.model.quantity import Quantity
from symcount.readers.text import Source
from symcount.support import machine
from symcount.support.errors import InputError, InputWarning
from symcount.support.limits import LIBRARIES, Budget

LIBRARY = Path(__file__).resolve().with_name("library")
SUFFIXES = ".mzn", ".dzn", ".json"

_Type = dict[str, Any]
"""As `minizinc --model-types-only` gives it, such as {"type": "int", "dim": 2}."""
_TICK_SECONDS = 0.05
_INCLUDE = re.compile(r'\binclude\s*"([^"\n]+)"')


class Arguments(NamedTuple):
    """A model as the command `minizinc` takes it: files, and flags such as `-D` and `-I`."""

    words: Sequence[str]


class _Part(NamedTuple):
    """Scalars of one type in a declaration: the values of an expression in all turns of loops."""

    declared: str
    type: _Type
    expression: str
    name: str
    """The inside of a MiniZinc string that names the value."""
    loops: tuple[str, ...] = ()

    def array(self, element: str) -> str:
        return f"[{element} | {', '.join(self.loops)}]" if self.loops else f"[{element}]"

    def probe(self) -> str:
        """An array whose type is optional just if this is a variable, as its condition is one."""
        loops = ", ".join([*self.loops, "symcount_once in 1..1"])
        return f"[1 | {loops} where {self.expression} = {self.expression}]"

    def mark(self, kind: str, value: str) -> str:
        names = self.array(f'"{self.name}"')
        return f"symcount_counted_{kind}({self.array(value)}, {names})"


def read_minizinc(sources: Sequence[Source], flags: Sequence[str], budget: Budget) -> IntegerDraft:
    """A model and its data files, and flags for the compiler."""
    from tempfile import TemporaryDirectory

    if all(source.suffix != ".mzn" for source in sources):
        raise sources[0].error("data goes with a MiniZinc model, which is named .mzn")
    with TemporaryDirectory() as folder:
        paths = [_as_saved_plainly(each, Path(folder, str(k))) for k, each in enumerate(sources)]
        try:
            return read_arguments(Arguments([*paths, *flags]), budget)
        except InputError as error:
            message = str(error)
            for path, source in zip(paths, sources, strict=True):
                message = message.replace(path, source.name)
            named = any(source.name in message for source in sources)
            raise InputError(message) if named else sources[0].error(message) from None


def read_arguments(arguments: Arguments, budget: Budget) -> IntegerDraft:
    from symcount.readers.minizinc.cases import define_by_cases
    from symcount.readers.minizinc.flatzinc import read_flatzinc

    flatzinc = to_flatzinc(arguments.words, budget)
    try:
        draft = read_flatzinc(flatzinc)
    except InputError as error:  # The user never sees that text, so a line in it is of no help.
        raise InputError(re.sub(r"^line \d+: ", "", str(error))) from None
    if b"symcount_counted_int" not in flatzinc:
        # The compiler has refuted the model and kept no name. Any question on it counts 0.
        anything = draft.new_variable(name="anything")
        draft.find = lambda name: anything if isinstance(name, str) else None
        if json.loads(model_interface(arguments))["method"] != "sat":
            draft.objective = Quantity
    define_by_cases(draft)
    return draft


def model_interface(arguments: Arguments) -> str:
    """The model's inputs, outputs and goal, as JSON."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        _set_up_solver(Path(folder))
        return _run([*arguments.words, "--model-interface-only"], Path(folder), Budget())[0]


def _as_saved_plainly(source: Source, spare: Path) -> str:
    """MiniZinc goes by suffixes, and reads only uncompressed UTF-8 without a mark.

    Any other file is copied to its own path under `spare`, with links to the files that it
    includes. To name its folder with `-I` would put the files there before MiniZinc's library.
    """
    path = Path(os.path.abspath(source.name))
    with suppress(OSError, UnicodeError):
        # To MiniZinc a lone carriage return ends no line, and so no comment.
        plain = not re.search(rb"\0|\r(?!\n)|\A" + codecs.BOM_UTF8, source.data)
        named = path.suffix in SUFFIXES and path.is_file()
        if named and plain and source.data.decode() and path.read_bytes() == source.data:
            return str(path)
    suffix = source.suffix if source.suffix in SUFFIXES else ".dzn"
    suffix = ".json" if source.text.lstrip().startswith("{") else suffix
    path = Path(os.path.realpath(path.parent), path.name + suffix)
    copy = spare / path.relative_to(path.anchor)
    copy.parent.mkdir(parents=True)
    copy.write_text(source.text, encoding="utf-8")
    for name in _INCLUDE.findall(source.text):
        included = Path(os.path.normpath(path.parent / name))
        link = spare / included.relative_to(included.anchor)
        if os.path.isfile(included) and not link.exists():
            link.parent.mkdir(parents=True, exist_ok=True)
            link.symlink_to(included)
    return str(copy)


def to_flatzinc(arguments: Sequence[str], budget: Budget) -> bytes:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as temporary:
        _set_up_solver(folder := Path(temporary))
        added, flat = folder / "symcount_added.mzn", folder / "model.fzn"

        def run(items: Iterable[str], *flags: str) -> tuple[str, str]:
            lines = ['include "symcount_counted_parts.mzn"', *items]
            added.write_text("".join(f"{line};\n" for line in lines), encoding="utf-8")
            return _run([*arguments, str(added), *flags], folder, budget)

        def types(items: Iterable[str] = ()) -> dict[str, _Type]:
            return dict(json.loads(run(items, "--model-types-only")[0])["var_types"]["vars"])

        wholes = [_Part(n, kind, _quoted(n), _escaped(n)) for n, kind in types().items()]
        # The types do not tell variables from parameters, and those marked `output_only` cannot
        # stand in a constraint.
        parts = [part for whole in wholes for part in _parts(whole)]
        probes = {f"symcount_probe_{k}": part for k, part in enumerate(parts)}
        found = types(f"any: {key} = {p.probe()}" for key, p in probes.items())
        parts = [part for key, part in probes.items() if found[key].get("optional")]

        items = (f"constraint {mark}" for mark in _marks(parts))
        if messages := "".join(
            run(items, "--compile", "--no-output-ozn", "--no-half-reifications", "--fzn", str(flat))
        ):
            warnings.warn(
                f"MiniZinc says: {' '.join(messages.split())}", InputWarning, stacklevel=2
            )
        return flat.read_bytes()


def _set_up_solver(folder: Path) -> None:
    """A solver with our library of predicates. MiniZinc wants an executable, but runs none.

    MiniZinc looks for each global, and for its reified form, in a file of that name. Our library
    has a file for each family instead, which lists the files that it replaces.
    """
    (library := folder / "library").mkdir()
    for file in LIBRARY.glob("*.mzn"):
        (library / file.name).write_text(text := file.read_text())
        for name in " ".join(re.findall(r"^% Replaces: (.*)", text, re.MULTILINE)).split():
            for suffix in ".mzn", "_reif.mzn":
                (library / f"{name}{suffix}").write_text(f'include "{file.name}";')
    solver = {"id": "org.symcount.flatten", "name": "flatten", "version": "1"}
    solver |= {"mznlib": str(library), "executable": sys.executable}
    (folder / "flatten.msc").write_bytes(os.fsencode(json.dumps(solver, ensure_ascii=False)))


def _run(arguments: Sequence[str], folder: Path, budget: Budget) -> tuple[str, str]:
    """What the compiler writes to standard output, and to standard error."""
    import shutil
    from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired

    if not (program := shutil.which("minizinc")):
        raise InputError(
            "a MiniZinc model needs the program minizinc on the PATH: install MiniZinc 2.6 or "
            "later from minizinc.org, or by `apt install minizinc` or `brew install minizinc`"
        )
    command = [program, "--solver", str(folder / "flatten.msc"), *arguments]
    with Popen(command, stdin=DEVNULL, stdout=PIPE, stderr=PIPE) as process:
        try:
            while process.returncode is None:
                with suppress(TimeoutExpired):
                    streams = process.communicate(timeout=_TICK_SECONDS)
                budget.tick()
                if machine.resident_memory_of(process.pid) > budget.memory + LIBRARIES:
                    raise budget.out_of_memory()
        finally:
            process.kill()
    out, err = (stream.decode(errors="replace") for stream in streams)
    if process.returncode:
        raise InputError(
            " ".join(err.split()).removeprefix("Error: ")
            or f"minizinc ended with status {process.returncode}"
        )
    return out, err


def _parts(whole: _Part) -> Iterator[_Part]:
    declared, kind, value, name, loops = whole
    if dimensions := kind.get("dim"):
        indices = [f"symcount_index_{len(loops) + k}" for k in range(dimensions)]
        for k, index in enumerate(indices, 1):
            axis = f"_{k}of{dimensions}" * (dimensions > 1)
            loops += (f"{index} in index_set{axis}({value})",)
        value = f"({value})[{', '.join(indices)}]"
        name += "[" + ",".join(f"\\({index})" for index in indices) + "]"
    if kind["type"] == "tuple":
        for place, field in enumerate(kind["field_types"], 1):
            yield from _parts(
                _Part(declared, field, f"({value}).{place}", f"{name}.{place}", loops)
            )
    elif kind["type"] == "record":
        for key, field in kind["field_types"].items():
            part = f"({value}).{_quoted(key)}", f"{name}.{_escaped(key)}"
            yield from _parts(_Part(declared, field, *part, loops))
    elif kind["type"] not in ("string", "ann"):
        yield _Part(declared, kind, value, name, loops)


def _marks(parts: Iterable[_Part]) -> Iterator[str]:
    yield "symcount_counted_int([], [])"  # So there is a call even if nothing is declared.
    for part in parts:
        base, value = part.type["type"], part.expression
        if part.type.get("set"):
            members = part._replace(
                name=f"\\(symcount_member) in {part.name}",
                loops=(*part.loops, f"symcount_member in ub({value})"),
            )
            yield members.mark("bool", f"symcount_member in {value}")
            continue
        if part.type.get("optional"):
            yield part.mark("occurs", f"occurs({value})")
            value = f"symcount_or_zero_{base}({value})"
        yield part.mark(base, value)


def _quoted(name: str) -> str:
    return "'" + name.strip("'") + "'"


def _escaped(name: str) -> str:
    return re.sub(r'["\\]', r"\\\g<0>", name.strip("'"))
